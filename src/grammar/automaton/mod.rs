//! Cellular automata: two-state rules such as `B3/S23`, and counting rules over any glyphs.

mod bits;
mod counting;
mod life_rule;
mod neighbourhood;
#[cfg(test)]
mod tests;
mod two_state;

pub use self::counting::CountingAutomaton;

use self::two_state::TwoStateAutomaton;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::observer::Observer;
use crate::base::random::Rng;

/// The `automaton` step.
#[derive(Clone, Debug)]
pub struct Automaton {
    kind: AutomatonKind,
    generations: usize,
}

#[derive(Clone, Debug)]
enum AutomatonKind {
    TwoState(TwoStateAutomaton),
    Counting(CountingAutomaton),
}

impl Automaton {
    pub const KEYS: &[&str] =
        &["rule", "rules", "alive", "dead", "also_alive", "noise", "edge", "neighbours", "steps"];

    pub fn read(step: &Node) -> Result<Self> {
        let generations = step.optional("steps", |steps| steps.integer(0..=1_000_000))?.unwrap_or(1);
        Ok(Self { kind: AutomatonKind::read(step)?, generations })
    }

    /// Only the cells of `mask`, if there is one, may change.
    pub fn run(
        &self,
        grid: &mut Grid<char>,
        mask: Option<&Grid<bool>>,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        match &self.kind {
            AutomatonKind::TwoState(automaton) => automaton.run(grid, mask, self.generations, rng, observer),
            AutomatonKind::Counting(automaton) => automaton.run(grid, mask, self.generations, rng, observer),
        }
    }
}

impl AutomatonKind {
    fn read(step: &Node) -> Result<Self> {
        let Some(rules) = step.get("rules") else {
            return Ok(Self::TwoState(TwoStateAutomaton::read(step)?));
        };
        let two_state_keys = ["rule", "alive", "dead", "also_alive", "noise"];
        if let Some(stray) = two_state_keys.iter().find_map(|key| step.get(key)) {
            return Err(stray.error("this is for a two-state `rule`, and the step has counting `rules`"));
        }
        Ok(Self::Counting(CountingAutomaton::read(rules, step)?))
    }
}
