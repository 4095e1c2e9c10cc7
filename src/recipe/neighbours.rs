//! The neighbours of a recipe's result: those in which one choice is drawn again, and the rest are kept.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Recipe;
use super::step_seeds::Genes;
use crate::base::choices::{Choice, ChoiceStreams};
use crate::base::random::Rng;

/// A kind of choice in one step, such as the shortcuts of the layout.
type ChoiceGroup = (usize, &'static str);

/// A group starts as if it had had this many redraws, and this many of them had lowered the cost.
const PRIOR: GroupRecord = GroupRecord { tries: 1.0, gains: 0.4 };

/// A point in the search.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub genes: Genes,
    /// What was changed to get here, and the cost before that.
    change: Option<(ChoiceGroup, f64)>,
    /// Known once it has been run with success.
    outcome: OnceCell<Rc<Outcome>>,
}

#[derive(Debug)]
pub struct Outcome {
    pub attempt: u32,
    pub cost: f64,
    /// By step.
    pub choices: Vec<Option<ChoiceStreams>>,
}

impl From<Genes> for Candidate {
    fn from(genes: Genes) -> Self {
        Self { genes, change: None, outcome: OnceCell::new() }
    }
}

impl Hash for Candidate {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.genes.hash(state);
    }
}

#[derive(Clone, Copy)]
struct GroupRecord {
    tries: f64,
    gains: f64,
}

/// Picks choices to draw again. It learns which kinds matter, so that a search for a long route does not spend
/// its budget on moving the furniture.
#[derive(Default)]
pub struct Neighbourhood {
    records: FxHashMap<ChoiceGroup, GroupRecord>,
}

impl Neighbourhood {
    /// `None` if the candidate's choices are not known, as when it gave no result.
    pub fn neighbour(&self, parent: &Candidate, recipe: &Recipe, rng: &mut Rng) -> Option<Candidate> {
        let outcome = parent.outcome.get()?;
        let mut groups: BTreeMap<ChoiceGroup, Vec<Choice>> = BTreeMap::new();
        for (step, streams) in outcome.choices.iter().enumerate() {
            for &choice in streams.iter().flat_map(|streams| &streams.made) {
                groups.entry((step, choice.kind)).or_default().push(choice);
            }
        }
        // A large group has more to gain, but less from each of its choices.
        let weights = groups.iter().map(|(group, choices)| {
            let record = self.records.get(group).unwrap_or(&PRIOR);
            record.gains / record.tries * libm::sqrt(choices.len() as f64)
        });
        let (&(step, kind), choices) = groups.iter().nth(rng.weighted(weights)?)?;
        let choice = *rng.pick(choices)?;

        let mut genes = parent.genes.clone();
        for (index, gene) in genes.0.iter_mut().enumerate() {
            gene.plan = outcome.choices[index].as_ref().map(|streams| streams.plan.clone());
            if recipe.steps[index].is_retried {
                gene.first_attempt = gene.first_attempt.wrapping_add(outcome.attempt);
            }
        }
        genes.0[step].plan.as_mut()?.redraw(choice, 1 + rng.below(u16::MAX.into()) as u32);
        Some(Candidate { change: Some(((step, kind), outcome.cost)), ..genes.into() })
    }

    /// Notes how a candidate fared.
    pub fn record(&mut self, candidate: &Candidate, outcome: Outcome) {
        if let Some((group, cost_before)) = candidate.change {
            let record = self.records.entry(group).or_insert(PRIOR);
            record.tries += 1.0;
            if outcome.cost < cost_before {
                record.gains += 1.0;
            }
        }
        candidate.outcome.get_or_init(|| Rc::new(outcome));
    }
}
