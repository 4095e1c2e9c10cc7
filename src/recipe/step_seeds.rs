//! A seed for each step, so that one step's random choices can change while the others' stay.

use super::Recipe;
use super::phase::Phase;
use crate::base::choices::ChoicePlan;
use crate::base::random::{Rng, Seed};

/// A seed for each step of a recipe. A plain run gives every step the same one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Genes(pub Vec<StepGene>);

/// What decides one step's random numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StepGene {
    pub seed: u64,
    /// The attempt that it begins with. A neighbour begins where its parent succeeded.
    pub first_attempt: u32,
    /// If the step's choices are kept apart, how they are made.
    pub plan: Option<ChoicePlan>,
}

impl StepGene {
    fn plain(seed: u64) -> Self {
        Self { seed, first_attempt: 0, plan: None }
    }
}

impl Genes {
    /// A copy with a new seed for one step.
    pub fn mutated(&self, recipe: &Recipe, rng: &mut Rng) -> Self {
        // The phase is drawn first, so that many steps of decoration do not crowd out the mission.
        let phases = Phase::ALL.map(|phase| recipe.steps_of(phase));
        let weights = phases.iter().map(|steps| if steps.is_empty() { 0.0 } else { 1.0 });
        let steps = &phases[rng.weighted(weights).unwrap_or(0)];
        let new_seed = random_step_seed(rng);
        let step = steps.start + rng.below(steps.len());

        let mut mutated = self.clone();
        mutated.0[step] = StepGene::plain(new_seed);
        mutated
    }

    /// The early steps of one parent, and the late ones of the other.
    pub fn crossed(&self, other: &Self, rng: &mut Rng) -> Self {
        let cut = 1 + rng.below(self.0.len() - 1);
        Self([&self.0[..cut], &other.0[cut..]].concat())
    }

    /// The streams of a run in which nothing is rerolled.
    pub(super) fn streams(&self) -> Vec<StepStream> {
        self.0.iter().map(|gene| StepStream { gene: gene.clone(), fixed_attempt: None }).collect()
    }

    /// The same seeds, with each step's choices kept apart. That gives another result.
    pub(super) fn with_separate_choices(mut self) -> Self {
        for gene in &mut self.0 {
            gene.plan.get_or_insert_default();
        }
        self
    }

    /// For the record: each step's seed.
    pub(super) fn seeds(&self) -> Vec<String> {
        self.0.iter().map(|gene| gene.seed.to_string()).collect()
    }
}

/// A seed of 32 bits.
pub(super) fn random_step_seed(rng: &mut Rng) -> u64 {
    rng.bits() >> 32
}

/// Where one step gets its random numbers.
#[derive(Clone, Debug)]
pub(super) struct StepStream {
    gene: StepGene,
    /// The attempt whose numbers it repeats, however often later steps fail.
    fixed_attempt: Option<u32>,
}

impl StepStream {
    pub fn rng(&self, attempt: u32, step_index: usize) -> Rng {
        let attempt = self.gene.first_attempt.wrapping_add(self.fixed_attempt.unwrap_or(attempt));
        let rng = Seed::from(self.gene.seed).stream(attempt, step_index);
        match &self.gene.plan {
            Some(plan) => rng.with_separate_choices(plan.clone()),
            None => rng,
        }
    }

    /// Makes every attempt repeat this one, unless an attempt is fixed already.
    pub fn fix_attempt(&mut self, attempt: u32) {
        self.fixed_attempt.get_or_insert(attempt);
    }

    /// Changes to another stream for each `variant` but 0, and for each try at that variant.
    pub fn reroll(&mut self, variant: u32, tried: usize) {
        // The variant goes in the high half, so that it does not give the stream of a nearby seed.
        self.gene.seed ^= u64::from(variant) << 32;
        if tried > 0 {
            self.gene.seed = Seed::from(self.gene.seed).stream(0, tried).bits();
        }
        // The choices that a search kept would bring the old result back.
        self.gene.plan = None;
    }
}

impl Recipe {
    /// The step seeds of a plain run.
    pub(crate) fn genes(&self, seed: &Seed) -> Genes {
        Genes(vec![StepGene::plain(seed.number()); self.steps.len()])
    }
}
