//! The side bar: the hero, what is carried, what is in sight, and the ground on show.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Padding, Paragraph};

use super::legend::{legend_line, things_in};
use super::looks::{Look, Weight};
use super::map::{MapView, Thing};
use crate::base::colour::Rgb;
use crate::base::geometry;
use crate::base::text::{pluralise, printable};
use crate::game::{GameConfig, Gear, Loot, Mind, Seen};
use crate::level::entity::EntityKind;
use crate::level::terrain::Hue;
use crate::tui::settings::{Theme, rgb};
use crate::tui::widgets::wrap;

const HEALTHY: Rgb = Rgb([48, 128, 64]);
const HURT: Rgb = Rgb([168, 120, 24]);
const DYING: Rgb = Rgb([176, 40, 36]);

/// `on_show` is the part of the map that is drawn. `lives` are those of a run.
pub fn draw(
    frame: &mut Frame<'_>,
    area: Rect,
    view: &MapView<'_>,
    on_show: geometry::Rect,
    lives: Option<u32>,
) {
    let block =
        Block::new().borders(Borders::RIGHT).border_style(view.theme.faint()).padding(Padding::left(1));
    let inner = block.inner(area);
    let mut bar = SideBar { view, width: usize::from(inner.width.saturating_sub(1)), lines: Vec::new() };
    bar.add_hero(lives);
    bar.add_in_sight();
    bar.add_carried();
    if bar.lines.len() + 3 <= inner.height.into() {
        bar.add_ground(on_show);
    }
    frame.render_widget(Paragraph::new(bar.lines).block(block), area);
}

struct SideBar<'a> {
    view: &'a MapView<'a>,
    width: usize,
    lines: Vec<Line<'static>>,
}

impl SideBar<'_> {
    fn add_hero(&mut self, lives: Option<u32>) {
        let (shown, theme) = (self.view.shown, self.view.theme);
        let (hero, most) = (shown.game.hero, GameConfig::get().health.max(1));
        self.lines.push(Line::default());
        if shown.game.harmless {
            let steps = Span::raw(format!(" {}", pluralise(hero.turns as usize, "step")));
            self.lines
                .push(Line::from_iter([Span::styled("Walk mode", theme.strong(Some(Hue::Cyan))), steps]));
        } else {
            let colour = [DYING, HURT, HEALTHY][(3 * hero.health / most).min(2) as usize];
            let label = format!("Health {}/{most}", hero.health);
            self.lines.push(gauge(&label, hero.health, most, self.width, colour, theme));
        }
        let mut counts = Line::default();
        for (name, count) in [("potion", hero.potions), ("treasure", hero.gold)] {
            counts.extend([
                shown.looks.named(name, Weight::Bold).span(theme),
                Span::raw(format!(" {count}   ")),
            ]);
        }
        if let Some(lives) = lives {
            counts.extend([Span::styled("♥", theme.strong(Some(Hue::Red))), Span::raw(format!(" {lives}"))]);
        }
        self.lines.push(counts);
        self.add_footing();
    }

    /// What the hero's tile does. It always takes a line, so that the rest does not jump at each step.
    fn add_footing(&mut self) {
        let (game, theme) = (&self.view.shown.game, self.view.theme);
        let (look, words, style) = match game.hero_ground() {
            _ if game.harmless => return,
            _ if game.is_marked(game.state.at) => {
                (self.view.shown.looks.marked(), "Step clear!", theme.strong(Some(Hue::Yellow)))
            }
            Some(ground) => (
                self.view.look(Thing::Ground(game.level.map[game.state.at])),
                ground.about.as_str(),
                Style::new(),
            ),
            None => return self.lines.push(Line::default()),
        };
        self.lines.push(Line::from_iter([look.span(theme), Span::styled(format!(" {words}"), style)]));
    }

    /// Monsters first, and of each sort the nearest first.
    fn add_in_sight(&mut self) {
        let game = &self.view.shown.game;
        let places = game.monsters.iter().map(|monster| monster.at);
        let places = places
            .chain(game.level.entities.iter().flat_map(|entity| entity.area().tiles()))
            .chain([game.level.goal]);
        let mut in_sight: Vec<_> = places.filter(|&at| game.seen[at] == Seen::Now).collect();
        in_sight.sort_by_key(|&at| (game.monster_at(at).is_none(), at.distance(game.state.at), at));
        in_sight.dedup();

        let mut listed = Vec::new();
        for thing in in_sight.into_iter().filter_map(|at| self.view.thing_at(at)) {
            let name = self.view.name(thing);
            let is_worth_a_line = match thing {
                Thing::Monster(_) | Thing::Goal => true,
                Thing::Entity(id) => {
                    game.entity(id).kind != EntityKind::door(false) && !listed.contains(&name)
                }
                _ => false,
            };
            if is_worth_a_line {
                if listed.is_empty() {
                    self.add_heading("In sight");
                }
                self.add_thing(thing, &name);
                listed.push(name);
            }
        }
    }

    fn add_thing(&mut self, thing: Thing, name: &str) {
        let (shown, theme) = (self.view.shown, self.view.theme);
        let mut glyph = self.view.look(thing).span(theme);
        for row in wrap(&printable(name), self.width.saturating_sub(2)) {
            self.lines.push(Line::from_iter([glyph, Span::raw(format!(" {row}"))]));
            glyph = Span::raw(" ");
        }
        if let Thing::Entity(id) = thing
            && let Some(gear) = Loot::of(shown.game.entity(id)).and_then(|loot| loot.gear)
        {
            self.add_note(&gear.about);
        }
        if let Thing::Monster(index) = thing
            && !shown.game.harmless
        {
            let monster = &shown.game.monsters[index];
            let state = match monster.mind {
                Mind::Asleep => "asleep",
                Mind::Watching => "unaware",
                Mind::Hunting if !monster.marks.is_empty() => "striking!",
                Mind::Hunting if monster.dazed > 0 => "off guard",
                Mind::Hunting => "hunting",
            };
            let label = format!("{}/{} {state}", monster.health, monster.full_health);
            let mut line = gauge(
                &label,
                monster.health,
                monster.full_health,
                self.width.saturating_sub(2),
                DYING,
                theme,
            );
            line.spans.insert(0, Span::raw("  "));
            self.lines.push(line);
        }
    }

    fn add_carried(&mut self) {
        let (shown, theme) = (self.view.shown, self.view.theme);
        if shown.held().next().is_some() || shown.game.carried().next().is_some() {
            self.add_heading("Carrying");
        }
        for gear in shown.game.found_gear() {
            self.add_gear(shown.looks.named("gear", Weight::Bold), gear);
        }
        for (item, count) in shown.held() {
            let count = if count > 1 { format!(" ×{count}") } else { String::new() };
            let name = Span::raw(format!(" {}{count} ", printable(item.as_str())));
            self.lines.push(Line::from_iter([
                shown.looks.key(item).span(theme),
                name,
                shown.looks.lock(item).span(theme),
            ]));
            if let Some(gear) = GameConfig::get().gear_named(item.as_str()) {
                self.add_effect(gear);
            }
        }
    }

    fn add_gear(&mut self, look: Look, gear: &Gear) {
        self.lines.push(Line::from_iter([look.span(self.view.theme), Span::raw(format!(" {}", gear.name))]));
        self.add_effect(gear);
    }

    /// What carried gear does, or else why it does nothing just now.
    fn add_effect(&mut self, gear: &Gear) {
        let game = &self.view.shown.game;
        let is_wielded = game.weapon().is_some_and(|weapon| weapon.name == gear.name);
        match game.recharge_left(gear) {
            0 if gear.damage.is_some() && !is_wielded => self.add_note("not in hand"),
            0 => self.add_note(&gear.about),
            turns => self.add_note(&format!("ready in {turns}")),
        }
    }

    fn add_note(&mut self, words: &str) {
        for row in wrap(words, self.width.saturating_sub(2)) {
            self.lines.push(Line::styled(format!("  {row}"), self.view.theme.faint()));
        }
    }

    fn add_ground(&mut self, on_show: geometry::Rect) {
        /// More than a large window shows. A level that is shrunk from more is sampled in its middle.
        const WIDEST: i32 = 100;
        let middle = geometry::Rect::new(on_show.centre(), 0, 0).expanded(WIDEST);
        self.add_heading("Ground");
        for thing in things_in(self.view, on_show.intersection(middle)) {
            if matches!(thing, Thing::Ground(_) | Thing::Torch) {
                self.lines.push(legend_line(self.view, thing));
            }
        }
    }

    fn add_heading(&mut self, title: &'static str) {
        self.lines.extend([Line::default(), Line::styled(title, self.view.theme.faint())]);
    }
}

/// A bar with its label written over it.
fn gauge(label: &str, value: u32, most: u32, width: usize, colour: Rgb, theme: Theme) -> Line<'static> {
    let text: Vec<char> = format!(" {label:width$}").chars().take(width).collect();
    let full = (value as usize * width).div_ceil(most.max(1) as usize).min(width);
    let (full_style, empty_style) = if theme.has_shades() {
        let on = |colour| Style::new().fg(rgb(Rgb::WHITE)).bg(rgb(colour));
        (on(colour), on(Theme::PAPER.toward(colour, 0.25)))
    } else {
        (theme.ink(colour).reversed(), Style::new())
    };
    Line::from_iter([
        Span::styled(String::from_iter(&text[..full]), full_style),
        Span::styled(String::from_iter(&text[full..]), empty_style),
    ])
}
