//! Where enemies, bullets and biting plants come from, and when.

use super::actors::{Actor, ActorKind, LEFT};
use super::body::{Body, PIXEL, TILE, cell};
use super::{Course, World};
use crate::base::geometry::{Dir, Pos};
use crate::strip::glyph;
use crate::strip::level::Strip;

/// Enemies spawn, cannons fire and plants bite when the player is this many columns away or fewer.
pub const ACTIVE_RANGE: i32 = 14;
/// Bounds the cost of a tick, whatever a file holds.
const MAX_ACTORS: usize = 40;
const CANNON_PERIOD: u32 = 100;
/// A cannon holds its fire this near, where a bullet could not be dodged.
const POINT_BLANK_RANGE: i32 = 2;
/// Of each period, a plant is out for the first part: rising, waiting, then sinking.
const PLANT_PERIOD: u32 = 90;
const PLANT_TICKS_OUT: i32 = 40;
const PLANT_TICKS_RISING: i32 = 10;
const PLANT_SPEED: i32 = 2 * PIXEL;
/// Each column is this many ticks ahead of the last, so that neighbours do not act together.
const CANNON_PHASE_PER_COLUMN: u32 = 29;
const PLANT_PHASE_PER_COLUMN: u32 = 17;
/// How many of the latest pipes may be the left half of this one. It bounds the work on a map full of them.
const PIPES_TO_LOOK_BACK: usize = 8;

/// Each list runs from left to right.
#[derive(Clone, Debug, Default)]
pub struct Spawns {
    pub enemies: Vec<Actor>,
    /// The top left tiles of pipes with a biting plant.
    plant_pipes: Vec<Pos>,
    /// The top tiles of cannons.
    pub cannons: Vec<Pos>,
}

impl Spawns {
    pub fn new(strip: &Strip) -> Self {
        let mut spawns = Self::default();
        for x in 0..strip.width() {
            for y in 0..strip.height() {
                spawns.add_tile(strip, Pos::new(x, y));
            }
        }
        spawns
    }

    pub fn plant_pipes_near(&self, column: i32) -> &[Pos] {
        in_active_range(&self.plant_pipes, column)
    }

    fn add_tile(&mut self, strip: &Strip, at: Pos) {
        let glyph = strip.map[at];
        let is_top = strip.map.get(at.step(Dir::North)) != Some(&glyph);
        if let Some(kind) = ActorKind::of(glyph) {
            let mut enemy = Actor::new(kind, at, LEFT);
            enemy.winged = ActorKind::is_winged(glyph);
            self.enemies.push(enemy);
        } else if is_top && matches!(glyph, glyph::CANNON | glyph::CANNON_MUZZLE) {
            self.cannons.push(at);
        } else if is_top && glyph == glyph::PIPE_WITH_PLANT {
            let mut latest = self.plant_pipes.iter().rev().take(PIPES_TO_LOOK_BACK);
            let is_right_half = latest.any(|&pipe| pipe == at.step(Dir::West));
            if !is_right_half {
                self.plant_pipes.push(at);
            }
        }
    }
}

impl Course {
    /// Adds the enemies that have come into range, and the bullets fired in this tick.
    pub(super) fn spawn_actors(&self, world: &mut World) {
        let column = cell(world.player.at.x);
        world.horizon = world.horizon.max(column + ACTIVE_RANGE);
        while let Some(enemy) = self.spawns.enemies.get(world.next_enemy)
            && enemy.body.tile().x <= world.horizon
        {
            world.actors.push(*enemy);
            world.next_enemy += 1;
        }
        for &cannon in in_active_range(&self.spawns.cannons, column) {
            let time = world.tick.wrapping_add(cannon.x as u32 * CANNON_PHASE_PER_COLUMN);
            let to_player = column - cannon.x;
            if time.is_multiple_of(CANNON_PERIOD) && to_player.abs() > POINT_BLANK_RANGE {
                world.actors.push(Actor::new(ActorKind::Bullet, cannon, to_player.signum()));
            }
        }
        world.actors.truncate(MAX_ACTORS);
    }

    /// The biting plants that are out of their pipes.
    pub fn plants(&self, world: &World) -> impl Iterator<Item = Body> {
        let pipes = self.spawns.plant_pipes_near(cell(world.player.at.x));
        pipes.iter().filter_map(|&pipe| plant_in(pipe, world.tick))
    }
}

/// `places` must run from left to right.
fn in_active_range(places: &[Pos], column: i32) -> &[Pos] {
    let start = places.partition_point(|at| at.x < column - ACTIVE_RANGE);
    let end = places.partition_point(|at| at.x <= column + ACTIVE_RANGE);
    &places[start..end]
}

/// The pipe's plant, if it is out. It stands between the pipe's two columns.
fn plant_in(pipe: Pos, tick: u32) -> Option<Body> {
    let phase = (tick.wrapping_add(pipe.x as u32 * PLANT_PHASE_PER_COLUMN) % PLANT_PERIOD) as i32;
    let ticks_from_hiding = phase.min(PLANT_TICKS_OUT - phase);
    if ticks_from_hiding <= 0 {
        return None;
    }
    let height = ticks_from_hiding.min(PLANT_TICKS_RISING) * PLANT_SPEED;
    Some(Body { at: Pos::new((pipe.x + 1) * TILE, pipe.y * TILE), height, ..Body::default() })
}
