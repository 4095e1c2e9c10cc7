//! The neighbours of a recipe's result: those in which one choice is drawn again, and the rest are kept.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Recipe;
use super::step_seeds::Genes;
use crate::base::choices::{Choice, Redraw};
use crate::base::random::Rng;

/// A kind of choice in one step, such as the shortcuts of the layout.
type ChoiceGroup = (usize, &'static str);

/// How much a redraw that changes the cost counts towards its group's weight, and one that lowers it.
const CHANGE_CREDIT: f64 = 0.1;
const GAIN_CREDIT: f64 = 1.0;
/// A group starts as if it had had this many redraws, and this much credit for them.
const PRIOR: GroupRecord = GroupRecord { tries: 1.0, credit: 0.4 };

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
    pub choices: Vec<Vec<Choice>>,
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
        let mut groups: Vec<ChoiceGroup> = Vec::new();
        for (step, choices) in outcome.choices.iter().enumerate() {
            for choice in choices {
                if !groups.contains(&(step, choice.kind)) {
                    groups.push((step, choice.kind));
                }
            }
        }
        let weights = groups.iter().map(|group| self.records.get(group).unwrap_or(&PRIOR));
        let (step, kind) = groups[rng.weighted(weights.map(|record| record.credit / record.tries))?];
        let choices: Vec<&Choice> =
            outcome.choices[step].iter().filter(|choice| choice.kind == kind).collect();
        let choice = **rng.pick(&choices)?;

        let mut genes = parent.genes.clone();
        for (gene, _) in genes.0.iter_mut().zip(recipe.steps.iter()).filter(|(_, loaded)| loaded.is_retried) {
            gene.first_attempt = gene.first_attempt.wrapping_add(outcome.attempt);
        }
        let redraws = genes.0[step].redraws.as_mut()?;
        redraws.retain(|redraw| redraw.choice != choice);
        redraws.push(Redraw { choice, variant: 1 + rng.below(u16::MAX.into()) as u32 });
        Some(Candidate { change: Some(((step, kind), outcome.cost)), ..genes.into() })
    }

    /// Notes how a candidate fared.
    pub fn record(&mut self, candidate: &Candidate, outcome: Outcome) {
        if let Some((group, cost_before)) = candidate.change {
            let record = self.records.entry(group).or_insert(PRIOR);
            record.tries += 1.0;
            if outcome.cost < cost_before {
                record.credit += GAIN_CREDIT;
            } else if outcome.cost > cost_before {
                record.credit += CHANGE_CREDIT;
            }
        }
        candidate.outcome.get_or_init(|| Rc::new(outcome));
    }
}
