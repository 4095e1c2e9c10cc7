//! Light. Lights add up, fade with distance, stop at walls, and multiply a tile's colours.
//!
//! It is for the eye only: what the hero can see does not depend on it. Nothing flickers, so an idle app
//! draws nothing, and nothing is kept between frames, so a huge level costs no more than its part on show.

use glam::DVec3;

use super::map::{MapView, Thing};
use crate::base::colour::Rgb;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::base::noise::tile_noise;
use crate::game::sight;
use crate::level::Level;
use crate::level::terrain::WALL;

/// In columns.
const LANTERN_RADIUS: i32 = 13;
const TORCH_RADIUS: i32 = 10;
const GLOW_RADIUS: i32 = 5;
/// A cell is about twice as tall as wide. Counting a row for more keeps a pool of light round.
const ROW_LENGTH: f64 = 1.5;
/// The ambient light in the dark, where the lantern should matter.
const AMBIENT_IN_THE_DARK: f64 = 0.7;
/// The most that many lights together add. They come near it smoothly, so walls never outshine the locks
/// in them.
const MOST_ADDED: f64 = 0.8;
/// Floors are nearly black, so multiplying alone would barely show on them. This share is added too.
const HAZE: f64 = 0.17;
/// The map is cut into blocks of this size, each with at most one torch.
const TORCH_BLOCK: Pos = Pos::new(11, 8);

pub struct LightMap {
    region: Rect,
    /// For each tile of `region`, and for any other.
    ambient: Grid<DVec3>,
    ambient_elsewhere: DVec3,
    /// What the lights add, for each tile of `region`.
    added: Grid<DVec3>,
}

impl LightMap {
    /// The lights that reach `region`. With an empty one there is only the ambient light.
    pub fn new(view: &MapView<'_>, region: Rect) -> Self {
        let (game, palette) = (&view.shown.game, &view.shown.looks.palette);
        let dimming = if view.is_dark { AMBIENT_IN_THE_DARK } else { 1.0 };
        let added = Grid::filled(region.width().max(0), region.height().max(0), DVec3::ZERO);
        let materials = &view.shown.looks.materials;
        let ambient = Grid::from_fn(added.width(), added.height(), |at| {
            strength(materials.at(region.min + at).ambient) * dimming
        });
        let mut map = Self { region, ambient, ambient_elsewhere: strength(palette.ambient) * dimming, added };
        if map.added.cells().is_empty() {
            return map;
        }
        map.shine(view, game.state.at, palette.lantern, LANTERN_RADIUS);
        for at in region.expanded(TORCH_RADIUS).intersection(game.level.map.bounds()).tiles() {
            match view.thing_at(at) {
                Some(Thing::Torch) => {
                    if let (Some(front), Some(colour)) =
                        (torch_front(&game.level, at), materials.at(at).torch_light)
                    {
                        map.shine(view, front, colour, TORCH_RADIUS);
                    }
                }
                // In a lake of glowing tiles, every third is enough.
                Some(Thing::Ground(glyph))
                    if game.level.map.get(at.step(Dir::West)) == Some(&glyph) && (at.x + at.y) % 3 != 0 => {}
                Some(thing) if let Some(colour) = view.look_at(at, thing).light => {
                    map.shine(view, at, colour, GLOW_RADIUS);
                }
                _ => {}
            }
        }
        map
    }

    fn shine(&mut self, view: &MapView<'_>, from: Pos, colour: Rgb, radius: i32) {
        let mut lit = Vec::new();
        sight::look(from, radius, |at| view.shown.game.blocks_sight(at), |at| lit.push(at));
        // Sight visits some tiles twice.
        lit.sort_unstable();
        lit.dedup();
        for at in lit {
            let distance = f64::from(at.x - from.x).hypot(ROW_LENGTH * f64::from(at.y - from.y));
            let nearness = (1.0 - distance / f64::from(radius)).max(0.0);
            if let Some(added) = self.added.get_mut(at - self.region.min) {
                *added += strength(colour) * nearness * nearness.sqrt();
            }
        }
    }

    pub fn lit(&self, colour: Rgb, at: Pos) -> Rgb {
        let added = self.added.get(at - self.region.min).copied().unwrap_or_default();
        let added = added / (1.0 + added.max_element() / MOST_ADDED);
        let ambient = self.ambient.get(at - self.region.min).copied().unwrap_or(self.ambient_elsewhere);
        let lit = strength(colour) * (ambient + added) + added * HAZE;
        Rgb(lit.to_array().map(|part| (part * 255.0) as u8))
    }
}

/// From 0 to 1 in each part.
fn strength(colour: Rgb) -> DVec3 {
    DVec3::from_array(colour.0.map(f64::from)) / 255.0
}

/// The torches of the blocks that `region` touches.
pub fn torches(level: &Level, region: Rect) -> Vec<Pos> {
    let region = region.intersection(level.map.bounds());
    let mut torches = Vec::new();
    for row in region.min.y / TORCH_BLOCK.y..=region.max.y / TORCH_BLOCK.y {
        for column in region.min.x / TORCH_BLOCK.x..=region.max.x / TORCH_BLOCK.x {
            // A margin keeps the torches of neighbouring blocks apart.
            let corner = Pos::new(column * TORCH_BLOCK.x, row * TORCH_BLOCK.y);
            let block = Rect::new(corner, TORCH_BLOCK.x - 3, TORCH_BLOCK.y - 2);
            let walls = block.tiles().filter(|&at| torch_front(level, at).is_some());
            torches.extend(walls.min_by(|&one, &other| tile_noise(one).total_cmp(&tile_noise(other))));
        }
    }
    torches
}

/// The tile that a torch on this wall would light, if the wall is a straight one that faces open floor.
fn torch_front(level: &Level, at: Pos) -> Option<Pos> {
    let is_wall = |at: Pos| level.map.get(at) == Some(&WALL);
    if !is_wall(at) {
        return None;
    }
    let faces_room = |dir: &Dir| {
        let front = at.step(*dir);
        let is_flanked = |side: Dir| is_wall(at.step(side)) && level.is_walkable(front.step(side));
        level.is_walkable(front)
            && level.is_walkable(front.step(*dir))
            && dir.perpendicular().into_iter().all(is_flanked)
    };
    Dir::ALL.into_iter().find(faces_room).map(|dir| at.step(dir))
}
