//! Best-first search over solutions that are not yet finished.
//!
//! This is not a path search, and `base::frontier` does not suit it: that keeps every state for the way
//! back, while this has to forget its worst candidates to stay within memory.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::base::observer::Observer;

/// More unfinished candidates than this are not kept; the least promising go.
const MAX_QUEUED: usize = 2_000;

/// A solution that is built step by step.
pub trait PartialSolution: Sized {
    /// The ways to take it one step further.
    fn expand(&self) -> Vec<Self>;

    /// Zero or more; lower is more promising.
    fn estimate(&self) -> f64;

    /// Its cost, if it is finished.
    fn cost(&self) -> Option<f64>;
}

/// The finished candidate of least cost, after `budget` expansions.
pub fn best_first<P: PartialSolution>(root: P, budget: usize, observer: &mut Observer<'_>) -> Option<P> {
    let mut queue = BoundedQueue { entries: BTreeMap::new(), pushed: 0 };
    queue.push(root, 0.0);
    let mut best = None;
    let mut best_cost = f64::INFINITY;
    for done in 1..=budget {
        // A search that is told to stop goes on until it has something to show.
        if best.is_some() && observer.is_stopped() {
            break;
        }
        let Some(partial) = queue.pop() else { break };
        for next in partial.expand() {
            let Some(cost) = next.cost() else {
                let estimate = next.estimate();
                queue.push(next, estimate);
                continue;
            };
            if best.is_none() || cost < best_cost {
                best = Some(next);
                best_cost = cost;
            }
        }
        observer.emit(|listener| listener.on_progress(done, budget, best_cost));
    }
    best
}

/// A priority queue that keeps its best [`MAX_QUEUED`] entries. Of equals, the newest comes first.
struct BoundedQueue<P> {
    /// By estimate, then by age. The bits of a float that is not negative sort as the float does.
    entries: BTreeMap<(u64, Reverse<usize>), P>,
    pushed: usize,
}

impl<P> BoundedQueue<P> {
    fn push(&mut self, candidate: P, estimate: f64) {
        self.entries.insert((estimate.to_bits(), Reverse(self.pushed)), candidate);
        self.pushed += 1;
        if self.entries.len() > MAX_QUEUED {
            self.entries.pop_last();
        }
    }

    fn pop(&mut self) -> Option<P> {
        self.entries.pop_first().map(|(_, candidate)| candidate)
    }
}
