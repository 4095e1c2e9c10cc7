//! What stands on each tile as far as the player may know, and the map at full size.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::{Modifier, Style};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ShownGame;
use super::light::{LightMap, torches};
use super::looks::{Look, Weight};
use super::materials::runs_upright;
use crate::base::colour::Rgb;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::noise::{patch_noise, tile_noise};
use crate::game::appearance::meaning;
use crate::game::{Mind, Seen};
use crate::level::RoomId;
use crate::level::entity::{EntityId, EntityKind};
use crate::level::terrain::{Hue, WALL};
use crate::tui::settings::{ColourDepth, Theme, rgb};
use crate::tui::widgets::{Viewport, size_of};

/// In the dark, secret doors and traps show only from this near.
const NOTICING_DISTANCE: i32 = 3;
/// Each tile is up to this much brighter or darker than its kind.
const VARIATION: f64 = 0.07;
/// Ground that is less bright than this is a grey in 256 colours.
const DARK_GROUND: f64 = 0.2;
/// Remembered tiles are shades of this.
const MEMORY: Rgb = Rgb([104, 120, 200]);
/// The room that is pointed at is tinted with this.
pub const SPOTLIGHT: Rgb = Rgb([150, 230, 140]);
/// Lights this far outside the window still reach into it.
const LIGHT_MARGIN: i32 = 12;

/// What a tile is drawn as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Thing {
    Hero,
    /// By its index among the living.
    Monster(usize),
    Goal,
    Entity(EntityId),
    /// An open door, a pulled lever or a lowered barrier.
    Spent(EntityId),
    Torch,
    /// By its glyph in the level's map.
    Ground(char),
}

pub struct MapView<'a> {
    pub shown: &'a ShownGame,
    pub theme: Theme,
    /// Whether it keeps to what the hero has seen.
    pub is_dark: bool,
    /// Whether unseen walls are a faint plan in the dark.
    pub has_outline: bool,
    pub lit_room: Option<&'a RoomId>,
    /// Tiles to point out.
    pub marks: &'a [Pos],
    /// The part of the map that may be drawn: one floor, or all of it.
    pub bounds: Rect,
    monsters: FxHashMap<Pos, usize>,
    torches: FxHashSet<Pos>,
}

impl<'a> MapView<'a> {
    pub fn new(shown: &'a ShownGame, theme: Theme, is_dark: bool) -> Self {
        let monsters =
            shown.game.monsters.iter().enumerate().map(|(index, monster)| (monster.at, index)).collect();
        let torches = FxHashSet::default();
        let bounds = shown.game.level.map.bounds();
        Self {
            shown,
            theme,
            is_dark,
            has_outline: false,
            lit_room: None,
            marks: &[],
            bounds,
            monsters,
            torches,
        }
    }

    /// Finds the torches that matter to `region`. Without shades there are none.
    pub fn place_torches(&mut self, region: Rect) {
        if self.theme.has_shades() {
            let ShownGame { game, looks, .. } = self.shown;
            let places = torches(&game.level, region.expanded(LIGHT_MARGIN)).into_iter();
            self.torches = places.filter(|&at| looks.materials.at(at).torch_light.is_some()).collect();
        }
    }

    pub fn light_up(&mut self, region: Rect) -> LightMap {
        self.place_torches(region);
        let region = region.intersection(self.bounds);
        LightMap::new(self, if self.theme.has_shades() { region } else { Rect::default() })
    }

    pub fn seen(&self, at: Pos) -> Seen {
        match self.shown.game.seen.get(at).filter(|_| self.bounds.contains(at)) {
            None => Seen::Never,
            Some(&seen) if self.is_dark => seen,
            Some(_) => Seen::Now,
        }
    }

    /// `None` for a tile that is unseen, or is rock behind the walls.
    pub fn thing_at(&self, at: Pos) -> Option<Thing> {
        let (game, seen) = (&self.shown.game, self.seen(at));
        if seen == Seen::Never {
            return None;
        }
        let glyph = game.level.map[at];
        if at == game.state.at {
            Some(Thing::Hero)
        } else if let Some(&index) = self.monsters.get(&at).filter(|_| seen == Seen::Now) {
            Some(Thing::Monster(index))
        } else if let Some(thing) = game.board.entity_at(at).and_then(|id| self.entity_thing(id)) {
            Some(thing)
        } else if glyph == WALL {
            let thing = if self.torches.contains(&at) { Thing::Torch } else { Thing::Ground(WALL) };
            (!game.level.is_buried(at)).then_some(thing)
        } else if at == game.level.goal {
            Some(Thing::Goal)
        } else {
            Some(Thing::Ground(glyph))
        }
    }

    fn entity_thing(&self, id: EntityId) -> Option<Thing> {
        let game = &self.shown.game;
        let entity = game.entity(id);
        let is_far =
            self.is_dark && entity.area().tiles().all(|at| at.distance(game.state.at) > NOTICING_DISTANCE);
        let is_hidden = || is_far && !game.carried().any(|gear| gear.reveals);
        match entity.kind {
            EntityKind::Barrier { .. } if game.board.is_shut_barrier(id, game.state.channels) => {
                Some(Thing::Entity(id))
            }
            EntityKind::Barrier { .. } => Some(Thing::Spent(id)),
            _ if game.state.inventory.has_used(id) => {
                self.shown.looks.spent(entity).map(|_| Thing::Spent(id))
            }
            EntityKind::Door { secret: true, .. } if is_hidden() => Some(Thing::Ground(WALL)),
            EntityKind::Trap if is_hidden() => None,
            _ => Some(Thing::Entity(id)),
        }
    }

    pub fn look(&self, thing: Thing) -> Look {
        let ShownGame { game, looks, .. } = self.shown;
        match thing {
            Thing::Hero => looks.hero(),
            Thing::Monster(index) => {
                let monster = &game.monsters[index];
                let awake = looks.monster(monster, game.entity(monster.entity));
                if monster.mind == Mind::Asleep && !game.harmless { looks.asleep(awake) } else { awake }
            }
            Thing::Goal => looks.goal(),
            Thing::Entity(id) if let Some(flight) = game.level.flight_of(game.entity(id)) => {
                looks.flight(flight.way)
            }
            Thing::Entity(id) => looks.entity(game.entity(id)),
            Thing::Spent(id) => looks.spent(game.entity(id)).unwrap_or_else(|| looks.entity(game.entity(id))),
            Thing::Torch => looks.torch(),
            Thing::Ground(glyph) => looks.terrain(glyph),
        }
    }

    /// How it looks on the tile `at`: in that region's materials, and as it lies among its neighbours.
    pub fn look_at(&self, at: Pos, thing: Thing) -> Look {
        let (level, materials) = (&self.shown.game.level, self.shown.looks.materials.at(at));
        let look = match thing {
            Thing::Ground(glyph) => materials.terrain(glyph),
            Thing::Torch => return materials.torch,
            _ => return self.look(thing),
        };
        let is_brink = || level.map.get(at.step(Dir::North)) != level.map.get(at);
        if let Some(glyph) = look.upright.filter(|_| runs_upright(level, at)) {
            Look { glyph, plain_glyph: glyph, ..look }
        } else {
            Look { glyph: look.brink.filter(|_| is_brink()).unwrap_or(look.glyph), ..look }
        }
    }

    pub fn name(&self, thing: Thing) -> String {
        let game = &self.shown.game;
        match thing {
            Thing::Hero => "you".to_owned(),
            Thing::Monster(index) => {
                let monster = &game.monsters[index];
                let entity = game.entity(monster.entity);
                let name = entity.name.as_deref().unwrap_or(&monster.species.name);
                entity.kind.gives().map_or_else(|| name.to_owned(), |item| format!("{name} with {item}"))
            }
            Thing::Goal => "the goal".to_owned(),
            Thing::Entity(id) if let Some(channel) = barrier_channel(&game.entity(id).kind) => {
                format!("{channel} barrier")
            }
            Thing::Entity(id) if let Some(flight) = game.level.flight_of(game.entity(id)) => {
                format!("stairs {} to {}", flight.way, flight.to.name)
            }
            Thing::Entity(id) => meaning(game.entity(id)),
            Thing::Spent(id) => match game.entity(id).kind {
                EntityKind::Door { .. } => "open door".to_owned(),
                EntityKind::Lever { .. } => "pulled lever".to_owned(),
                EntityKind::Barrier { .. } => "lowered barrier".to_owned(),
                _ => meaning(game.entity(id)),
            },
            Thing::Torch => "a light".to_owned(),
            Thing::Ground(glyph) => game.level.legend.terrain(glyph).name.clone(),
        }
    }

    /// The colours of a tile's glyph and background, in its light.
    pub fn shade(&self, at: Pos, thing: Thing, light: &LightMap) -> (Rgb, Rgb) {
        let ground = self.ground_colour(at);
        let look = self.look_at(at, thing);
        let (mut fg, mut bg) = look.colours(ground);
        let is_ground = matches!(thing, Thing::Ground(_));
        if thing == Thing::Ground(self.shown.game.level.map[at]) {
            bg = ground;
        }
        if self.seen(at) == Seen::Before {
            // A lock or a key that has been found must still be easy to find again.
            let fading = if is_ground { 0.85 } else { 0.3 };
            let faded = |colour: Rgb| colour.toward(Rgb::BLACK.toward(MEMORY, colour.brightness()), fading);
            return (faded(fg), faded(bg));
        }
        // With 256 colours a small difference would be either lost or loud.
        if is_ground && self.theme.depth == ColourDepth::Full {
            let factor = 1.0 + VARIATION * (2.0 * tile_noise(at) - 1.0);
            fg = fg.scaled(factor);
            bg = bg.scaled(factor);
        }
        // Whatever can be taken or fought keeps its colour in any light, since it is known by that.
        // With 256 colours only the greys have fine steps, so light shows on dark floors and not on walls.
        let takes_light = self.theme.depth == ColourDepth::Full || bg.brightness() < DARK_GROUND;
        if is_ground && takes_light {
            fg = light.lit(fg, at);
        }
        if is_ground || (look.bg.is_none() && look.weight != Weight::Block) {
            if takes_light {
                bg = light.lit(bg, at);
            }
            if self.is_in_lit_room(at) {
                bg = bg.toward(SPOTLIGHT, 0.35);
            }
        }
        (fg, bg)
    }

    fn ground_colour(&self, at: Pos) -> Rgb {
        let look = self.shown.looks.materials.at(at).terrain(self.shown.game.level.map[at]);
        let colour = look.bg.unwrap_or(Theme::PAPER);
        match look.patches {
            Some(other) if self.theme.depth == ColourDepth::Full => colour.toward(other, patch_noise(at)),
            _ => colour,
        }
    }

    pub fn is_in_lit_room(&self, at: Pos) -> bool {
        self.lit_room.is_some() && self.shown.game.room_at(at) == self.lit_room
    }

    /// Whether a tile is part of the faint plan of what has not been seen.
    pub fn is_outlined(&self, at: Pos) -> bool {
        let game = &self.shown.game;
        let is_secret = |id| matches!(game.entity(id).kind, EntityKind::Door { secret: true, .. });
        let is_wall = || game.level.map.get(at) == Some(&WALL) && !game.level.is_buried(at);
        self.has_outline
            && self.bounds.contains(at)
            && (is_wall() || game.board.entity_at(at).is_some_and(is_secret))
    }

    pub fn styled(&self, at: Pos, thing: Thing, light: &LightMap) -> (char, Style) {
        let (glyph, style) = self.look_at(at, thing).styled(self.theme);
        if self.theme.has_shades() {
            let (fg, bg) = self.shade(at, thing, light);
            (glyph, style.fg(rgb(fg)).bg(rgb(bg)))
        } else if self.seen(at) == Seen::Before {
            (glyph, style.remove_modifier(Modifier::BOLD).add_modifier(Modifier::DIM))
        } else if matches!(thing, Thing::Ground(_)) && self.is_in_lit_room(at) {
            ('•', self.theme.accent())
        } else {
            (glyph, style)
        }
    }

    pub fn draw(&mut self, viewport: Viewport, buffer: &mut Buffer) {
        let window = size_of(viewport.area);
        let light = self.light_up(Rect::new(viewport.corner, window.x, window.y));
        for (cell, at) in viewport.cells() {
            if let Some(thing) = self.thing_at(at) {
                let (glyph, style) = self.styled(at, thing, &light);
                buffer[cell].set_char(glyph).set_style(style);
            } else if self.is_outlined(at) {
                buffer[cell].set_char('░').set_style(self.theme.faint());
            }
        }
        self.draw_blows(viewport, buffer);
        for (cell, at) in viewport.cells() {
            if self.marks.contains(&at) && self.bounds.contains(at) {
                self.point_out(cell, viewport.area, buffer);
            }
        }
    }

    /// Marks the tiles that signalled blows will land on. Whoever stands there keeps their glyph.
    fn draw_blows(&self, viewport: Viewport, buffer: &mut Buffer) {
        let game = &self.shown.game;
        let marked: FxHashSet<Pos> = game.marked_tiles().filter(|&at| self.seen(at) != Seen::Never).collect();
        let (cross, style) = self.shown.looks.marked().styled(self.theme);
        for (cell, at) in viewport.cells().filter(|(_, at)| marked.contains(at)) {
            let glyph = match self.thing_at(at) {
                Some(thing @ (Thing::Hero | Thing::Monster(_))) => self.look(thing).glyph,
                _ => cross,
            };
            buffer[cell].reset();
            buffer[cell].set_char(glyph).set_style(style);
        }
    }

    /// Puts an arrow on either side of a cell.
    pub fn point_out(&self, cell: Position, area: ratatui::layout::Rect, buffer: &mut Buffer) {
        for (x, arrow) in [(cell.x.wrapping_sub(1), '►'), (cell.x + 1, '◄')] {
            let side = Position::new(x, cell.y);
            if area.contains(side) {
                buffer[side].reset();
                buffer[side].set_char(arrow).set_style(self.theme.strong(Some(Hue::Yellow)));
            }
        }
    }
}

fn barrier_channel(kind: &EntityKind) -> Option<&str> {
    let EntityKind::Barrier { channel, .. } = kind else { return None };
    Some(channel.as_str())
}
