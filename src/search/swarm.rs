//! Particle swarm optimisation (Kennedy and Eberhart), with the constriction of Clerc and Kennedy.
//!
//! Each particle flies through the unit cube, and is drawn towards the best point that it has been at and the
//! best that its two neighbours in a ring have. A ring passes news on slowly, so the swarm does not gather at
//! the first good point.

use super::evaluator::Evaluator;
use super::{Problem, Scored};
use crate::base::error::Result;
use crate::base::random::Rng;

/// The share of its velocity that a particle keeps.
const INERTIA: f64 = 0.7298;
/// The most that either best point pulls, for each unit of distance.
const PULL: f64 = 1.4962;
/// The longest move along one axis.
const MAX_SPEED: f64 = 0.25;

struct Particle<G> {
    point: Vec<f64>,
    velocity: Vec<f64>,
    best: Scored<G>,
    best_point: Vec<f64>,
}

/// Flies a swarm of `size` until the search is over. The evaluator keeps the best.
pub fn fly<P: Problem>(evaluator: &mut Evaluator<'_, '_, P>, size: usize, rng: &mut Rng) -> Result<()> {
    let mut swarm = Vec::new();
    while swarm.len() < size && evaluator.should_continue() {
        let best = evaluator.evaluate_random(rng)?;
        let point = evaluator.problem().to_point(&best.genome);
        let velocity = point.iter().map(|_| MAX_SPEED * (rng.unit() - 0.5)).collect();
        swarm.push(Particle { best_point: point.clone(), point, velocity, best });
    }
    let mut index = 0;
    while evaluator.should_continue() {
        let leader = &swarm[leader_of(&swarm, index)];
        let (lead_point, lead_genome) = (leader.best_point.clone(), leader.best.genome.clone());
        let particle = &mut swarm[index];
        particle.step(&lead_point, rng);
        // Whatever in a genome is not a number comes from the leader.
        let genome = evaluator.problem().moved_to(&lead_genome, &particle.point);
        let scored = evaluator.evaluate(genome)?;
        if scored.total <= particle.best.total {
            particle.best = scored;
            particle.best_point.clone_from(&particle.point);
        }
        index = (index + 1) % swarm.len();
    }
    Ok(())
}

/// Of a particle and its two neighbours, the one that has done best.
fn leader_of<G>(swarm: &[Particle<G>], index: usize) -> usize {
    let near = [index, (index + 1) % swarm.len(), (index + swarm.len() - 1) % swarm.len()];
    near.into_iter()
        .min_by(|&one, &other| swarm[one].best.compare_totals(&swarm[other].best))
        .unwrap_or(index)
}

impl<G> Particle<G> {
    fn step(&mut self, lead_point: &[f64], rng: &mut Rng) {
        for (axis, &lead) in lead_point.iter().enumerate().take(self.point.len()) {
            let here = self.point[axis];
            let pull = rng.unit() * (self.best_point[axis] - here) + rng.unit() * (lead - here);
            let speed = (INERTIA * self.velocity[axis] + PULL * pull).clamp(-MAX_SPEED, MAX_SPEED);
            self.point[axis] = (here + speed).clamp(0.0, 1.0);
            // It stops at a wall, rather than pressing on it for several turns.
            self.velocity[axis] = self.point[axis] - here;
        }
    }
}
