//! The neighbours of a recipe's result: those in which one choice is drawn again, and the rest are kept.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Recipe;
use super::phase::Phase;
use super::step_seeds::Genes;
use crate::base::choices::{Choice, ChoiceStreams};
use crate::base::random::Rng;

/// A kind of choice in one step, such as the shortcuts of the layout.
type ChoiceGroup = (usize, &'static str);

/// What a group is credited with for a redraw that changes the cost, and as well for one that lowers it.
const CHANGE_CREDIT: f64 = 0.3;
const GAIN_CREDIT: f64 = 1.0;
/// A group starts as if it had had one redraw, with some credit.
const PRIOR: GroupRecord = GroupRecord { tries: 1.0, credit: 0.4 };
/// A change to a dungeon's mission has the whole level laid out again, so it is hardly a neighbour.
const MISSION_WEIGHT: f64 = 0.05;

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
    credit: f64,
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
        let layout = recipe.steps_of(Phase::Layout);
        let weights = groups.iter().map(|(group @ (step, _), choices)| {
            let record = self.records.get(group).unwrap_or(&PRIOR);
            let weight = if *step < layout.start { MISSION_WEIGHT } else { 1.0 };
            weight * choices.len() as f64 * record.credit / record.tries
        });
        let (&(step, kind), choices) = groups.iter().nth(rng.weighted(weights)?)?;
        let choice = *rng.pick(choices)?;

        let mut genes = parent.genes.clone();
        for (index, gene) in genes.0.iter_mut().enumerate() {
            gene.plan = outcome.choices[index].as_ref().map(|streams| streams.plan.inherited());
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
            if outcome.cost != cost_before {
                record.credit += CHANGE_CREDIT;
            }
            if outcome.cost < cost_before {
                record.credit += GAIN_CREDIT;
            }
        }
        candidate.outcome.get_or_init(|| Rc::new(outcome));
    }
}
