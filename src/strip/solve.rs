//! Looks for inputs that win, by best-first search over the game's own step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::actors::Cast;
use super::physics::{Course, Fate, Input, PIXEL, TILE, World};
use crate::base::verdict::Verdict;

/// How finely the player is allowed to play.
#[derive(Clone, Copy, Debug)]
pub struct Skill {
    /// Buttons change only this many ticks apart.
    hold: usize,
    runs: bool,
    /// Positions to look at.
    budget: usize,
}

/// No running, and no change of buttons within 4 ticks. What this can win has a margin.
pub const EASY: Skill = Skill { hold: 4, runs: false, budget: 30_000 };
const GOOD: Skill = Skill { hold: 3, runs: true, budget: 150_000 };
const PERFECT: Skill = Skill { hold: 1, runs: true, budget: 300_000 };

pub struct Outcome {
    pub verdict: Verdict,
    pub solution: Option<Vec<Input>>,
    pub reason: Option<String>,
}

impl Course {
    /// Never `softlock`: a strip can always be tried again.
    pub fn prove(&self) -> Outcome {
        if let Some(reason) = self.obstacle() {
            return Outcome { verdict: Verdict::Unwinnable, solution: None, reason: Some(reason) };
        }
        let own = self.strip.solution.clone().filter(|inputs| self.replay(inputs).fate == Fate::Won);
        match own.or_else(|| [EASY, GOOD, PERFECT].into_iter().find_map(|skill| self.solve(skill))) {
            None => Outcome {
                verdict: Verdict::Unknown,
                solution: None,
                reason: Some("the solver found no way, but cannot rule one out".to_owned()),
            },
            solution => Outcome { verdict: Verdict::Playable, solution, reason: None },
        }
    }

    /// Worlds with the same key count as one, which is why finding nothing proves nothing.
    fn key(&self, world: &World, hold: i32) -> [i32; 6] {
        let (player, column) = (&world.player, world.player.tile().x);
        let is_close = |x: i32| (-2..7).contains(&(x - column));
        let threatened = world.actors.iter().any(|it| is_close(it.body.tile().x))
            || Cast::near(&self.cast.biters, column).iter().any(|pipe| is_close(pipe.x));
        let flags = i32::from(world.may_jump) + 2 * i32::from(world.is_big()) + 4 * world.lift;
        let time = if threatened { (world.tick / 8 % 12) as i32 } else { -1 };
        [
            player.at.x / (2 * hold * PIXEL),
            player.at.y / (2 * hold * PIXEL),
            player.speed.x / (hold * PIXEL),
            player.speed.y / (4 * PIXEL),
            flags,
            time,
        ]
    }

    pub fn solve(&self, skill: Skill) -> Option<Vec<Input>> {
        let (flight, run) = (self.flight(), if skill.runs { Input::RUN } else { 0 });
        let choices = [Input::RIGHT | run, 0, Input::LEFT | run]
            .into_iter()
            .flat_map(|held| [Input(held), Input(held | Input::JUMP)]);
        let (mut worlds, mut trail) = (vec![Some(self.begin())], vec![None::<(usize, Input)>]);
        let (mut open, mut seen) = (BinaryHeap::from([Reverse((0, 0))]), FxHashSet::default());
        for _ in 0..skill.budget + 40 * self.strip.map.width() as usize {
            let Reverse((_, index)) = open.pop()?;
            let from = worlds[index].take()?;
            // In the air with no lift left, the jump button does nothing.
            for input in
                choices.clone().filter(|input| !input.has(Input::JUMP) || from.may_jump || from.lift > 0)
            {
                let mut world = from.clone();
                (0..skill.hold).for_each(|_| self.step(&mut world, input));
                if world.fate == Fate::Won {
                    let back = std::iter::successors(Some((index, input)), |&(index, _)| trail[index]);
                    let mut inputs: Vec<Input> =
                        back.flat_map(|(_, input)| vec![input; skill.hold]).collect();
                    inputs.reverse();
                    inputs.truncate(world.tick as usize);
                    return Some(inputs);
                }
                let Some(steps) = flight(world.player.tile()).filter(|_| world.fate == Fate::Playing) else {
                    continue;
                };
                if seen.insert(self.key(&world, skill.hold as i32)) {
                    // Distance counts for more than time, and a needless jump for a little.
                    let left = 24 * steps as i32 - 24 * world.player.at.x.rem_euclid(TILE) / TILE;
                    open.push(Reverse((
                        left + 2 * world.tick as i32 + 6 * i32::from(!world.player.grounded),
                        worlds.len(),
                    )));
                    worlds.push(Some(world));
                    trail.push(Some((index, input)));
                }
            }
        }
        None
    }
}
