//! A strip, two cells to a tile, scrolling with the player.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::panel;
use crate::base::geometry::Pos;
use crate::level::terrain::Hue;
use crate::strip::Breed;
use crate::strip::level::Tile;
use crate::strip::physics::{Body, Fate, TILE, cell};
use crate::tui::runner::Runner;
use crate::tui::theme::Theme;

fn look(glyph: char, above: Option<char>, theme: Theme) -> (&'static str, Style) {
    let (text, hue) = match glyph {
        'X' if above != Some('X') => ("▓▓", Hue::Green),
        'X' => ("▒▒", Hue::Yellow),
        '#' | 'D' => return ("▓▓", theme.hue(None)),
        'S' | 'C' | 'U' | 'L' => ("▞▞", Hue::Red),
        'Q' | '!' | '?' | '@' => return ("??", theme.solid(Some(Hue::Yellow))),
        'o' => ("()", Hue::Yellow),
        '%' => ("▀▀", Hue::Green),
        '|' => (" :", Hue::Grey),
        't' | 'T' | '<' | '>' | '[' | ']' => ("██", Hue::Cyan),
        '*' | 'B' if above != Some(glyph) => return ("<>", theme.solid(None)),
        '*' | 'B' | 'b' => return ("▐▌", theme.hue(None)),
        _ => ("  ", Hue::Grey),
    };
    (text, theme.hue(Some(hue)))
}

fn sprite(breed: Breed, facing: i32) -> (&'static str, Hue) {
    match breed {
        Breed::Walker => ("ôô", Hue::Red),
        Breed::Turtle { .. } => (if facing < 0 { "_@" } else { "@_" }, Hue::Magenta),
        Breed::Spiky => ("MM", Hue::Red),
        Breed::Shell => ("@)", Hue::Magenta),
        Breed::Bullet => (if facing < 0 { "<=" } else { "=>" }, Hue::Red),
        Breed::PowerUp => ("♣♣", Hue::Green),
    }
}

/// Returns a line on what the keys do here.
pub fn draw(frame: &mut Frame<'_>, area: Rect, runner: &Runner, theme: Theme) -> &'static str {
    let (Runner { course, world, .. }, block) = (runner, panel("", theme));
    let [head, field] =
        Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(block.inner(area));
    frame.render_widget(block, area);
    frame.render_widget(headline(runner, theme), head);
    let map = runner.film.frame().filter(|_| runner.shows_film).unwrap_or(&course.strip.map);
    let half = |at: Pos| Pos::new((at.x - TILE / 4).div_euclid(TILE / 2), cell(at.y - TILE / 2));
    // The film follows the last column that differs from plain ground.
    let frontier = || {
        map.iter()
            .filter(|&(at, glyph)| at.y < map.height() - 2 && !"-F".contains(*glyph))
            .map(|(at, _)| 2 * at.x - i32::from(field.width) * 2 / 5)
            .max()
    };
    let focus = if runner.shows_film {
        Pos::new(frontier().unwrap_or(0), map.height())
    } else {
        half(world.player.at)
    };
    let (width, height) = (i32::from(field.width), i32::from(field.height));
    let corner = Pos::new(
        (focus.x - width * 2 / 5).min(2 * map.width() - width).max(0),
        (focus.y - height / 2).max(0).min(map.height() - height),
    );
    let mut put = |at: Pos, text: &str, style| {
        for (at, glyph) in (0..)
            .map(|x| at - corner + Pos::new(x, 0))
            .zip(text.chars())
            .filter(|(at, glyph)| *glyph != ' ' && (0..width).contains(&at.x) && (0..height).contains(&at.y))
        {
            let cell = &mut frame.buffer_mut()[(field.x + at.x as u16, field.y + at.y as u16)];
            cell.reset();
            cell.set_char(glyph).set_style(style);
        }
    };
    runner
        .path
        .iter()
        .filter(|_| runner.shows_path && !runner.shows_film)
        .for_each(|&at| put(half(at), "·", theme.hue(Some(Hue::Cyan))));
    (2..=5).for_each(|up| {
        put(
            Pos::new(2 * course.exit.x, course.exit.y + 2 - up),
            ["│", "│►"][usize::from(up == 5)],
            theme.accent(),
        )
    });
    for at in crate::base::geometry::Rect::new(Pos::new(corner.x / 2, 0), width / 2 + 2, map.height())
        .intersection(map.bounds())
        .tiles()
    {
        let glyph = match course.tile(world, at) {
            _ if runner.shows_film || !world.has_spent(at) => map[at],
            Tile::Solid => 'D',
            _ => '-',
        };
        let waiting = Breed::of(glyph)
            .filter(|_| runner.shows_film || at.x > world.horizon)
            .map(|breed| sprite(breed, -1));
        let (text, style) = waiting.map_or_else(
            || look(glyph, map.get(at - Pos::new(0, 1)).copied(), theme),
            |(text, hue)| (text, theme.strong(Some(hue))),
        );
        put(Pos::new(2 * at.x, at.y), text, style);
    }
    if runner.shows_film {
        return "Each section's best so far, as it evolved. {explain} or a move goes back to playing.";
    }
    for actor in &world.actors {
        let (text, hue) = sprite(actor.breed, actor.facing);
        put(half(actor.body.at), text, theme.strong(Some(hue)));
        put(half(actor.body.at) - Pos::new(0, 1), if actor.winged { "\\/" } else { "" }, theme.hue(None));
    }
    course.plants(world).for_each(|Body { at, .. }| put(half(at), "VV", theme.strong(Some(Hue::Red))));
    let body = if world.fate == Fate::Dead {
        "xx"
    } else if world.player.speed.x < 0 {
        "°°"
    } else {
        "••"
    };
    let style = theme.solid(Some(if world.mercy % 4 < 2 { Hue::Blue } else { Hue::Red }));
    put(half(world.player.at) - Pos::new(0, i32::from(world.is_big())), body, style);
    put(half(world.player.at), if world.is_big() { "/\\" } else { "" }, style);
    match runner.has_releases {
        true => {
            "{west}{east} move  {jump} jump  {sprint} run  {restart} retry  {autoplay} autoplay  {reveal} path  {explain} evolution  Esc pause"
        }
        false => {
            "{west}{east} go {south} stop  {jump} jump  {hop} hop  {sprint} run  {restart} retry  {autoplay} autoplay  {reveal} path  {explain} evolve"
        }
    }
}

fn headline(runner: &Runner, theme: Theme) -> Line<'static> {
    let world = &runner.world;
    let along = 100 * world.player.tile().x / runner.course.exit.x.max(1);
    let figures = format!(
        " coins {}   time {:.1}   {along}%   {}   ",
        world.coins,
        f64::from(world.tick) / 30.0,
        if runner.runs { "running" } else { "walking" }
    );
    let news = match world.fate {
        Fate::Won => Span::styled("You made it!", theme.accent()),
        Fate::Dead => Span::styled("Ouch. A jump tries again.", theme.strong(Some(Hue::Red))),
        Fate::Playing if runner.is_moving() => Span::raw(""),
        Fate::Playing => {
            Span::styled(format!("{}; move to start", runner.verdict), theme.hue(Some(Hue::Green)))
        }
    };
    Line::from_iter([Span::raw(figures), news])
}
