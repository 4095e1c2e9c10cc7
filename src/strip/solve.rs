//! Looks for inputs that win, by best-first search over the game's own step.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::physics::{Course, Fate, PIXEL, StripInput, TILE, World};
use super::reach::ExitDistances;
use crate::base::frontier::{Frontier, StateId};

/// Added to a skill's budget, so that a long strip does not fail for its length alone.
const BUDGET_PER_COLUMN: usize = 40;
/// The weights of a world's priority. Distance counts for more than time, which makes the search greedy,
/// and being in the air for a little, which spares needless jumps.
const COST_PER_TILE_LEFT: i32 = 24;
const COST_PER_TICK: i32 = 2;
const COST_OF_BEING_AIRBORNE: i32 = 6;
/// The columns, counted from the player's, in which a danger makes timing matter.
const DANGER_COLUMNS: Range<i32> = -2..7;
/// Near a danger, time is told apart in slots, which come round about as often as a plant bites.
const TICKS_PER_TIME_SLOT: u32 = 8;
const TIME_SLOTS: u32 = 12;
/// How coarsely a [`WorldKey`] sees the player. The first two grow with [`Skill::hold_ticks`].
const POSITION_GRAIN: i32 = 2 * PIXEL;
const SPEED_ACROSS_GRAIN: i32 = PIXEL;
const SPEED_DOWN_GRAIN: i32 = 4 * PIXEL;

/// How finely the player is allowed to play.
#[derive(Clone, Copy, Debug)]
pub struct Skill {
    /// Buttons change only this many ticks apart.
    hold_ticks: usize,
    runs: bool,
    /// How many worlds to expand.
    budget: usize,
}

impl Skill {
    /// What this can win has a margin.
    pub const EASY: Self = Self { hold_ticks: 4, runs: false, budget: 30_000 };
    pub const GOOD: Self = Self { hold_ticks: 3, runs: true, budget: 150_000 };
    pub const PERFECT: Self = Self { hold_ticks: 1, runs: true, budget: 300_000 };

    /// Right, still and left, each without and with jump.
    fn inputs(self) -> [StripInput; 6] {
        let run = if self.runs { StripInput::RUN } else { 0 };
        let (right, left, jump) = (StripInput::RIGHT | run, StripInput::LEFT | run, StripInput::JUMP);
        [right, right | jump, 0, jump, left, left | jump].map(StripInput)
    }
}

/// A world, blurred. Those with the same key count as one, which is why finding nothing proves nothing.
#[derive(PartialEq, Eq, Hash)]
struct WorldKey {
    position: [i32; 2],
    speed: [i32; 2],
    may_jump: bool,
    is_big: bool,
    jump_ticks_left: i32,
    /// Only near a danger, where waiting can help.
    time_slot: Option<u32>,
}

/// A world that the search has found.
struct FoundWorld {
    /// Dropped once it is expanded, to save memory.
    world: Option<World>,
    /// What was held to get here. The start has none.
    input: Option<StripInput>,
}

impl Course {
    pub fn solve(&self, skill: Skill) -> Option<Vec<StripInput>> {
        let distances = ExitDistances::new(self);
        let mut frontier = Frontier::new();
        frontier.push(FoundWorld { world: Some(self.begin()), input: None }, 0, None);
        let mut seen = FxHashSet::default();
        for _ in 0..skill.budget + BUDGET_PER_COLUMN * self.strip.width() as usize {
            let parent = frontier.pop()?;
            let from = frontier.state_mut(parent).world.take()?;
            let jump_has_effect = from.may_jump || from.jump_ticks_left > 0;
            for input in skill.inputs() {
                if input.jump() && !jump_has_effect {
                    continue;
                }
                let mut world = from.clone();
                for _ in 0..skill.hold_ticks {
                    self.step(&mut world, input);
                }
                if world.fate == Fate::Won {
                    let mut inputs = inputs_up_to(parent, &frontier, skill);
                    inputs.extend(std::iter::repeat_n(input, skill.hold_ticks));
                    // The win may come partway through the last hold.
                    inputs.truncate(world.tick as usize);
                    return Some(inputs);
                }
                if world.fate == Fate::Playing
                    && let Some(tiles_left) = distances.get(world.player.tile())
                    && seen.insert(self.key(&world, skill))
                {
                    let rank = priority(&world, tiles_left);
                    frontier.push(FoundWorld { world: Some(world), input: Some(input) }, rank, Some(parent));
                }
            }
        }
        None
    }

    fn key(&self, world: &World, skill: Skill) -> WorldKey {
        let (at, speed) = (world.player.at, world.player.speed);
        let hold = skill.hold_ticks as i32;
        WorldKey {
            position: [at.x / (hold * POSITION_GRAIN), at.y / (hold * POSITION_GRAIN)],
            speed: [speed.x / (hold * SPEED_ACROSS_GRAIN), speed.y / SPEED_DOWN_GRAIN],
            may_jump: world.may_jump,
            is_big: world.is_big(),
            jump_ticks_left: world.jump_ticks_left,
            time_slot: self.is_near_danger(world).then_some(world.tick / TICKS_PER_TIME_SLOT % TIME_SLOTS),
        }
    }

    fn is_near_danger(&self, world: &World) -> bool {
        let column = world.player.tile().x;
        let is_near = |x: i32| DANGER_COLUMNS.contains(&(x - column));
        world.actors.iter().any(|actor| is_near(actor.body.tile().x))
            || self.spawns.plant_pipes_near(column).iter().any(|pipe| is_near(pipe.x))
    }
}

/// The lowest is expanded first.
fn priority(world: &World, tiles_left: u32) -> i32 {
    let progress_in_tile = COST_PER_TILE_LEFT * world.player.at.x.rem_euclid(TILE) / TILE;
    let distance = COST_PER_TILE_LEFT * tiles_left as i32 - progress_in_tile;
    let airborne = if world.player.grounded { 0 } else { COST_OF_BEING_AIRBORNE };
    distance + COST_PER_TICK * world.tick as i32 + airborne
}

/// An input for each tick, from the start to the world `last`.
fn inputs_up_to(last: StateId, frontier: &Frontier<FoundWorld, i32>, skill: Skill) -> Vec<StripInput> {
    let mut inputs = Vec::new();
    for input in frontier.path_back(last).filter_map(|found| found.input) {
        inputs.extend(std::iter::repeat_n(input, skill.hold_ticks));
    }
    inputs.reverse();
    inputs
}
