//! A strip, two cells to a tile, scrolling with the player.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{StripMode, StripScreen};
use crate::base::geometry::{self, Pos};
use crate::base::grid::Grid;
use crate::level::terrain::Hue;
use crate::strip::ActorKind;
use crate::strip::level::StripTile;
use crate::strip::physics::{Body, Fate, TILE, cell};
use crate::tui::component::Component;
use crate::tui::settings::Theme;
use crate::tui::widgets::{inside, panel, size_of};
use ratatui::buffer::Buffer;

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

fn sprite(breed: ActorKind, facing: i32) -> (&'static str, Hue) {
    match breed {
        ActorKind::Walker => ("ôô", Hue::Red),
        ActorKind::Turtle { .. } => (if facing < 0 { "_@" } else { "@_" }, Hue::Magenta),
        ActorKind::Spiky => ("MM", Hue::Red),
        ActorKind::Shell => ("@)", Hue::Magenta),
        ActorKind::Bullet => (if facing < 0 { "<=" } else { "=>" }, Hue::Red),
        ActorKind::PowerUp => ("♣♣", Hue::Green),
    }
}

/// The part of a strip that is on show. A tile is two cells wide.
struct StripCanvas<'a> {
    buffer: &'a mut Buffer,
    area: Rect,
    /// In cells.
    corner: Pos,
}

impl StripCanvas<'_> {
    /// Spaces are transparent.
    fn put(&mut self, at: Pos, text: &str, style: Style) {
        let window = geometry::Rect::new(Pos::default(), self.area.width.into(), self.area.height.into());
        for (offset, glyph) in (0..).zip(text.chars()) {
            let at = at - self.corner + Pos::new(offset, 0);
            if glyph != ' ' && window.contains(at) {
                let cell = &mut self.buffer[(self.area.x + at.x as u16, self.area.y + at.y as u16)];
                cell.reset();
                cell.set_char(glyph).set_style(style);
            }
        }
    }
}

/// The first cell of a body whose feet are `at`.
fn cell_of(at: Pos) -> Pos {
    Pos::new((at.x - TILE / 4).div_euclid(TILE / 2), cell(at.y - TILE / 2))
}

pub fn draw(frame: &mut Frame<'_>, area: Rect, screen: &StripScreen, theme: Theme) {
    let [head, field] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(inside(area));
    frame.render_widget(panel("", theme), area);
    frame.render_widget(headline(screen, theme), head);
    let film_frame = screen.film.frame().filter(|_| screen.mode == StripMode::Evolution);
    let map = film_frame.unwrap_or(&screen.course.strip.map);
    let window = size_of(field);
    // More is shown ahead than behind.
    let behind = window.x * 2 / 5;
    let focus = match film_frame {
        Some(map) => Pos::new(2 * last_built_column(map) - behind, map.height()),
        None => cell_of(screen.world.player.at),
    };
    let corner = Pos::new(
        (focus.x - behind).min(2 * map.width() - window.x).max(0),
        (focus.y - window.y / 2).max(0).min(map.height() - window.y),
    );
    let mut canvas = StripCanvas { buffer: frame.buffer_mut(), area: field, corner };
    if screen.shows_path && film_frame.is_none() {
        for &at in &screen.path {
            canvas.put(cell_of(at), "·", theme.hue(Some(Hue::Cyan)));
        }
    }
    let exit = screen.course.exit;
    for (up, text) in (0..).zip(["│", "│", "│", "│►"]) {
        canvas.put(Pos::new(2 * exit.x, exit.y - up), text, theme.accent());
    }
    draw_tiles(&mut canvas, map, screen, theme);
    if film_frame.is_none() {
        draw_actors(&mut canvas, screen, theme);
    }
}

/// The last that differs from plain ground.
fn last_built_column(map: &Grid<char>) -> i32 {
    let built = map.iter().filter(|&(at, glyph)| at.y < map.height() - 2 && !"-F".contains(*glyph));
    built.map(|(at, _)| at.x).max().unwrap_or(0)
}

fn draw_tiles(canvas: &mut StripCanvas<'_>, map: &Grid<char>, screen: &StripScreen, theme: Theme) {
    let (world, is_film) = (&screen.world, screen.mode == StripMode::Evolution);
    let columns = i32::from(canvas.area.width) / 2 + 2;
    let shown = geometry::Rect::new(Pos::new(canvas.corner.x / 2, 0), columns, map.height());
    for at in shown.intersection(map.bounds()).tiles() {
        let glyph = match screen.course.tile(world, at) {
            _ if is_film || !world.has_spent(at) => map[at],
            StripTile::Solid => 'D',
            _ => '-',
        };
        let (text, style) = match ActorKind::of(glyph) {
            Some(breed) if is_film || at.x > world.horizon => {
                let (text, hue) = sprite(breed, -1);
                (text, theme.strong(Some(hue)))
            }
            _ => look(glyph, map.get(at - Pos::new(0, 1)).copied(), theme),
        };
        canvas.put(Pos::new(2 * at.x, at.y), text, style);
    }
}

fn draw_actors(canvas: &mut StripCanvas<'_>, screen: &StripScreen, theme: Theme) {
    let (world, up) = (&screen.world, Pos::new(0, -1));
    for actor in &world.actors {
        let (text, hue) = sprite(actor.kind, actor.facing);
        canvas.put(cell_of(actor.body.at), text, theme.strong(Some(hue)));
        if actor.winged {
            canvas.put(cell_of(actor.body.at) + up, "\\/", theme.hue(None));
        }
    }
    for Body { at, .. } in screen.course.plants(world) {
        canvas.put(cell_of(at), "VV", theme.strong(Some(Hue::Red)));
    }
    let face = match world.fate {
        Fate::Dead => "xx",
        _ if world.player.speed.x < 0 => "°°",
        _ => "••",
    };
    let style = theme.solid(Some(if world.safe_ticks_left % 4 < 2 { Hue::Blue } else { Hue::Red }));
    let feet = cell_of(world.player.at);
    if world.is_big() {
        canvas.put(feet + up, face, style);
        canvas.put(feet, "/\\", style);
    } else {
        canvas.put(feet, face, style);
    }
}

fn headline(screen: &StripScreen, theme: Theme) -> Line<'static> {
    let world = &screen.world;
    let along = 100 * world.player.tile().x / screen.course.exit.x.max(1);
    let figures = format!(
        " coins {}   time {:.1}   {along}%   {}   ",
        world.coins,
        f64::from(world.tick) / 30.0,
        if screen.gamepad.runs { "running" } else { "walking" }
    );
    let news = match world.fate {
        Fate::Won => Span::styled("You made it!", theme.accent()),
        Fate::Dead => Span::styled("Ouch. A jump tries again.", theme.strong(Some(Hue::Red))),
        Fate::Playing if screen.is_moving() => Span::raw(""),
        Fate::Playing => {
            Span::styled(format!("{}; move to start", screen.verdict), theme.hue(Some(Hue::Green)))
        }
    };
    Line::from_iter([Span::raw(figures), news])
}
