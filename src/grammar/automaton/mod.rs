//! Cellular automata: two-state rules such as `B3/S23`, and counting rules over any glyphs.

mod bits;
mod counting;
mod life_rule;
#[cfg(test)]
mod tests;

pub use self::counting::Counting;

use self::bits::Colony;
use self::life_rule::LifeRule;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::observer::{Event, Observer, Preview};
use crate::base::random::Rng;

/// What lies beyond the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Wrap,
    Dead,
    Alive,
}

impl Edge {
    fn read(node: &Node) -> Result<Self> {
        let choices = [("wrap", Self::Wrap), ("dead", Self::Dead), ("alive", Self::Alive)];
        Ok(node.optional("edge", |edge| edge.choice("edge", &choices))?.unwrap_or(Self::Dead))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbours {
    Moore,
    VonNeumann,
}

impl Neighbours {
    fn read(node: &Node) -> Result<Self> {
        let choices = [("moore", Self::Moore), ("von-neumann", Self::VonNeumann)];
        Ok(node.optional("neighbours", |it| it.choice("neighbourhood", &choices))?.unwrap_or(Self::Moore))
    }
}

#[derive(Clone, Debug)]
struct TwoState {
    rule: LifeRule,
    edge: Edge,
    alive: char,
    dead: char,
    /// Further glyphs that count as alive. Like all others, they never change.
    also_alive: Vec<char>,
    /// The chance that a cell is alive to begin with, if the grid is not to be taken as it is.
    noise: Option<f64>,
}

#[derive(Clone, Debug)]
enum Kind {
    TwoState(TwoState),
    Counting(Counting),
}

/// The `automaton` step.
#[derive(Clone, Debug)]
pub struct Automaton {
    kind: Kind,
    steps: usize,
}

impl Automaton {
    pub const KEYS: &[&str] =
        &["rule", "rules", "alive", "dead", "also_alive", "noise", "edge", "neighbours", "steps"];

    pub fn read(step: &Node) -> Result<Self> {
        let steps = step.optional("steps", |steps| steps.integer(0..=1_000_000))?.unwrap_or(1);
        if let Some(rules) = step.get("rules") {
            if let Some(stray) =
                ["rule", "alive", "dead", "also_alive", "noise"].iter().find_map(|key| step.get(key))
            {
                return Err(stray.error("this is for a two-state `rule`, and the step has counting `rules`"));
            }
            return Ok(Self { kind: Kind::Counting(Counting::read(rules, step)?), steps });
        }
        let (alive, dead) = (
            step.optional("alive", Node::glyph)?.unwrap_or('#'),
            step.optional("dead", Node::glyph)?.unwrap_or('.'),
        );
        if alive == dead {
            return Err(step.error(format!("`{alive}` cannot be both alive and dead")));
        }
        let two_state = TwoState {
            rule: LifeRule::read(step.require("rule")?, Neighbours::read(step)?)?,
            edge: Edge::read(step)?,
            alive,
            dead,
            also_alive: step.optional("also_alive", Node::text)?.unwrap_or_default().chars().collect(),
            noise: step.optional("noise", |noise| noise.number(0.0..=1.0))?,
        };
        Ok(Self { kind: Kind::TwoState(two_state), steps })
    }

    /// Only the cells of `mask`, if there is one, may change.
    pub fn run(
        &self,
        grid: &mut Grid<char>,
        mask: Option<&Grid<bool>>,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        let cells = grid.cells().len();
        match &self.kind {
            Kind::TwoState(two_state) => {
                limits::TWO_STATE_WORK
                    .check((grid.width() as usize + 64) * grid.height() as usize * self.steps)?;
                two_state.run(grid, mask, self.steps, rng, observer);
            }
            Kind::Counting(counting) => {
                limits::COUNTING_WORK.check(cells * self.steps * counting.len())?;
                for _ in 0..self.steps {
                    let changes = counting.changes(grid.cells(), grid.bounds().max, |glyph| glyph, rng);
                    if changes.is_empty() && counting.is_certain() {
                        break;
                    }
                    let allowed =
                        changes.into_iter().filter(|&(index, _)| mask.is_none_or(|mask| mask.cells()[index]));
                    allowed.for_each(|(index, glyph)| grid.cells_mut()[index] = glyph);
                    observer.emit(Event::Frame(&|| Preview::Grid(grid.clone())));
                }
            }
        }
        Ok(())
    }
}

impl TwoState {
    fn run(
        &self,
        grid: &mut Grid<char>,
        mask: Option<&Grid<bool>>,
        steps: usize,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) {
        let (live, dead) = (self.alive, self.dead);
        let mut free = grid.map(|&glyph| (glyph == live) | (glyph == dead));
        if let Some(mask) = mask {
            free.cells_mut().iter_mut().zip(mask.cells()).for_each(|(free, allowed)| *free &= allowed);
        }
        let mut alive = grid.map(|&glyph| glyph == live);
        for also in &self.also_alive {
            alive.cells_mut().iter_mut().zip(grid.cells()).for_each(|(alive, glyph)| *alive |= glyph == also);
        }
        if let Some(noise) = self.noise {
            let cells = alive.cells_mut().iter_mut().zip(free.cells()).filter(|(_, free)| **free);
            cells.for_each(|(alive, _)| *alive = rng.chance(noise));
        }
        let mut colony = Colony::new(&alive, &free, self.edge);
        let paint = |colony: &Colony, grid: &mut Grid<char>| {
            for ((glyph, &free), &alive) in
                grid.cells_mut().iter_mut().zip(free.cells()).zip(colony.cells().cells())
            {
                let new = if alive { live } else { dead };
                *glyph = if free { new } else { *glyph };
            }
        };
        let mut show = |colony: &Colony| {
            observer.emit(Event::Frame(&|| {
                let mut frame = grid.clone();
                paint(colony, &mut frame);
                Preview::Grid(frame)
            }));
        };
        if self.noise.is_some() {
            show(&colony);
        }
        for _ in 0..steps {
            if !colony.step(self.rule) {
                break;
            }
            show(&colony);
        }
        paint(&colony, grid);
    }
}
