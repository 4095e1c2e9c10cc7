//! Derivations as genomes: what they cost, and how they are changed.

use std::ops::RangeInclusive;

use super::fit::CurveSearch;
use super::report::CurveFit;
use crate::base::error::Result;
use crate::base::observer::Specimen;
use crate::base::random::Rng;
use crate::grammar::derivation::Derivation;
use crate::search::Problem;

/// What it costs to be one room from the size asked for, in the units of a curve's error.
const COST_PER_ROOM_OFF: f64 = 0.1;
/// Without a size, each room beyond some limit costs as much, or a mission would grow to hug its curve. A
/// search that snaps always grows to its limit, so each seed draws its own.
const MAX_ROOMS: RangeInclusive<usize> = 28..=42;
/// The most that one mutation changes a difficulty by.
const MAX_NUDGE: usize = 3;

#[derive(Clone, Copy)]
enum Mutation {
    Regrow,
    Rechoose,
    Wrap,
    Hoist,
    Nudge,
}

/// A search that snaps can change only the tree.
const TREE_MUTATIONS: &[Mutation] = &[Mutation::Regrow, Mutation::Rechoose, Mutation::Wrap, Mutation::Hoist];
const ALL_MUTATIONS: &[Mutation] = {
    use Mutation::{Hoist, Nudge, Rechoose, Regrow, Wrap};
    &[Regrow, Rechoose, Rechoose, Wrap, Wrap, Hoist, Nudge, Nudge, Nudge, Nudge]
};

/// One run of a [`CurveSearch`].
pub struct CurveProblem<'a> {
    pub settings: &'a CurveSearch,
    pub max_rooms: usize,
    /// Gives each task's offset from the curve. These stay the same throughout, or the search would pick the
    /// smallest and every seed would end alike.
    slack_rng: Rng,
    evaluations: usize,
    /// The best of the first generation, with its cost.
    first: Option<(Derivation, f64)>,
}

impl<'a> CurveProblem<'a> {
    pub fn new(settings: &'a CurveSearch, rng: &mut Rng) -> Self {
        let max_rooms = if settings.snaps { rng.in_range(&MAX_ROOMS) } else { *MAX_ROOMS.end() };
        Self { settings, max_rooms, slack_rng: Rng::new(rng.bits()), evaluations: 0, first: None }
    }

    pub fn kind_count(&self) -> usize {
        self.settings.targets.curves.len()
    }

    /// By kind, its share of the error and of a charge for having the wrong number of rooms.
    pub fn costs_of(&self, derivation: &Derivation) -> Vec<f64> {
        let rooms = derivation.room_count();
        let rooms_off = match self.settings.size {
            Some(size) => size.abs_diff(rooms),
            None => rooms.saturating_sub(self.max_rooms),
        };
        let mut costs = Vec::new();
        for (kind, curve) in self.settings.targets.curves.iter().enumerate() {
            let error = curve.error(&derivation.difficulties(kind), self.settings.fitness);
            costs.push((error + COST_PER_ROOM_OFF * rooms_off as f64) / self.kind_count() as f64);
        }
        costs
    }

    /// If the search snaps, gives each task the difficulty nearest the curve that its terminal allows. A change
    /// of length moves every task along the curve, and without this it nearly always looks worse.
    pub fn snapped(&self, mut derivation: Derivation) -> Derivation {
        if !self.settings.snaps {
            return derivation;
        }
        let count = derivation.task_count();
        let mut rng = self.slack_rng.clone();
        for (kind, curve) in self.settings.targets.curves.iter().enumerate() {
            for (index, difficulty) in derivation.difficulties_mut(kind).enumerate() {
                let offset = self.settings.slack * (2.0 * rng.unit() - 1.0);
                difficulty.set_nearest(curve.for_task(index, count) + offset);
            }
        }
        derivation
    }

    /// How well it follows the curves, and how well the first generation did.
    pub fn fit(&self, derivation: &Derivation) -> CurveFit {
        let fit_of = |derivation: &Derivation| {
            let by_kind: Vec<_> = (0..self.kind_count()).map(|kind| derivation.difficulties(kind)).collect();
            self.settings.targets.fit(&by_kind, self.settings.fitness)
        };
        match &self.first {
            Some((first, _)) => fit_of(derivation).after(fit_of(first)),
            None => fit_of(derivation),
        }
    }

    /// Returns false if the task that it picked has only one difficulty to take.
    fn nudge(&self, derivation: &mut Derivation, rng: &mut Rng) -> bool {
        let (kind, task) = (rng.below(self.kind_count()), rng.below(derivation.task_count()));
        let Some(difficulty) = derivation.difficulties_mut(kind).nth(task) else { return false };
        let size = (1 + rng.below(MAX_NUDGE)) as f64;
        difficulty.set_nearest(difficulty.value() + if rng.chance(0.5) { size } else { -size });
        difficulty.can_vary()
    }
}

impl Problem for CurveProblem<'_> {
    type Genome = Derivation;

    fn random(&mut self, rng: &mut Rng) -> Derivation {
        self.snapped(self.settings.grammar.derive(rng))
    }

    fn mutate(&self, genome: &Derivation, rng: &mut Rng) -> Derivation {
        let grammar = &self.settings.grammar;
        let mut mutant = genome.clone();
        let mutations = if self.settings.snaps { TREE_MUTATIONS } else { ALL_MUTATIONS };
        let mutation = mutations[rng.below(mutations.len())];
        if matches!(mutation, Mutation::Nudge) && self.nudge(&mut mutant, rng) {
            return mutant;
        }
        let Some(node) = genome.random_node(rng) else { return mutant };
        match mutation {
            Mutation::Regrow => grammar.regrow(&mut mutant, node, rng),
            Mutation::Rechoose | Mutation::Nudge => grammar.rechoose(&mut mutant, node, rng),
            Mutation::Wrap => grammar.wrap(&mut mutant, node, rng),
            Mutation::Hoist => mutant.hoist(node, rng),
        }
        self.snapped(mutant)
    }

    fn cross(&self, first: &Derivation, second: &Derivation, rng: &mut Rng) -> Derivation {
        self.snapped(first.crossover(second, rng))
    }

    fn costs(&mut self, genome: &Derivation) -> Result<Vec<f64>> {
        let costs = self.costs_of(genome);
        let total = costs.iter().sum();
        self.evaluations += 1;
        let is_in_first_generation = self.evaluations <= self.settings.search.first_generation_size();
        if is_in_first_generation && self.first.as_ref().is_none_or(|&(_, best)| total < best) {
            self.first = Some((genome.clone(), total));
        }
        Ok(costs)
    }

    fn specimen(&self, genome: &Derivation) -> Option<Specimen> {
        Some(Box::new(self.fit(genome)))
    }
}
