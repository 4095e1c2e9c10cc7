//! The neighbours of a recipe's result: those in which one choice is drawn again, and the rest are kept.

use std::cell::OnceCell;
use std::cmp::Ordering;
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
/// A choice, after the index of its step.
type StepChoice = (usize, Choice);

// By how a redraw came out: what its group is credited with, and what the choice's own weight is multiplied by.
const AFTER_GAIN: (f64, f64) = (1.3, 1.5);
const AFTER_NO_CHANGE: (f64, f64) = (0.0, 0.3);
const AFTER_LOSS: (f64, f64) = (0.3, 0.7);
/// The least and the most that a choice's own weight becomes.
const CHOICE_WEIGHTS: (f64, f64) = (0.02, 2.0);
/// A group starts as if it had had one redraw, with some credit.
const PRIOR: GroupRecord = GroupRecord { tries: 1.0, credit: 0.4 };
/// A change to a dungeon's mission has the whole level laid out again, so it is hardly a neighbour.
const MISSION_WEIGHT: f64 = 0.05;

/// A point in the search.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub genes: Genes,
    /// What was changed to get here, and the cost before that.
    change: Option<(StepChoice, f64)>,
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
    groups: FxHashMap<ChoiceGroup, GroupRecord>,
    /// Of the choices that have been tried.
    weights: FxHashMap<StepChoice, f64>,
}

impl Neighbourhood {
    /// `None` if the candidate's choices are not known, as when it gave no result.
    pub fn neighbour(&self, parent: &Candidate, recipe: &Recipe, rng: &mut Rng) -> Option<Candidate> {
        let outcome = parent.outcome.get()?;
        let layout = recipe.steps_of(Phase::Layout);
        let mut choices: Vec<(StepChoice, f64)> = Vec::new();
        for (step, streams) in outcome.choices.iter().enumerate() {
            for &choice in streams.iter().flat_map(|streams| &streams.made) {
                let record = self.groups.get(&(step, choice.kind)).unwrap_or(&PRIOR);
                let own_weight = self.weights.get(&(step, choice)).unwrap_or(&1.0);
                let phase_weight = if step < layout.start { MISSION_WEIGHT } else { 1.0 };
                choices.push(((step, choice), own_weight * phase_weight * record.credit / record.tries));
            }
        }
        let ((step, choice), _) = choices[rng.weighted(choices.iter().map(|&(_, weight)| weight))?];

        let mut genes = parent.genes.clone();
        for (index, gene) in genes.0.iter_mut().enumerate() {
            gene.plan = outcome.choices[index].as_ref().map(|streams| streams.plan.inherited());
            if recipe.steps[index].is_retried {
                gene.first_attempt = gene.first_attempt.wrapping_add(outcome.attempt);
            }
        }
        genes.0[step].plan.as_mut()?.redraw(choice, 1 + rng.below(u16::MAX.into()) as u32);
        Some(Candidate { change: Some(((step, choice), outcome.cost)), ..genes.into() })
    }

    /// Notes how a candidate fared.
    pub fn record(&mut self, candidate: &Candidate, outcome: Outcome) {
        if let Some(((step, choice), cost_before)) = candidate.change {
            let (credit, factor) = match outcome.cost.total_cmp(&cost_before) {
                Ordering::Less => AFTER_GAIN,
                Ordering::Equal => AFTER_NO_CHANGE,
                Ordering::Greater => AFTER_LOSS,
            };
            let record = self.groups.entry((step, choice.kind)).or_insert(PRIOR);
            record.tries += 1.0;
            record.credit += credit;
            let weight = self.weights.entry((step, choice)).or_insert(1.0);
            *weight = (*weight * factor).clamp(CHOICE_WEIGHTS.0, CHOICE_WEIGHTS.1);
        }
        candidate.outcome.get_or_init(|| Rc::new(outcome));
    }
}
