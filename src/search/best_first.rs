//! Best-first search over things that are not yet finished.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::base::observer::{Event, Observer, Progress};

/// More unfinished candidates than this are not kept; the least promising go.
const MOST_OPEN: usize = 2_000;

pub trait Partial: Sized {
    /// The ways to take it one step further.
    fn expand(&self) -> Vec<Self>;
    /// Zero or more; lower is more promising.
    fn estimate(&self) -> f64;
    /// Its cost, if it is finished.
    fn cost(&self) -> Option<f64>;
}

/// The finished candidate of least cost, after `budget` expansions.
pub fn best_first<P: Partial>(root: P, budget: usize, observer: &mut Observer<'_>) -> Option<P> {
    // The bits of a float that is not negative sort as it does. Of equals, the newest goes first.
    let mut open = BTreeMap::from([((0, Reverse(0)), root)]);
    let (mut best, mut made): (Option<(f64, P)>, usize) = (None, 0);
    for done in 1..=budget {
        let Some((_, partial)) = open.pop_first().filter(|_| best.is_none() || !observer.is_stopped()) else {
            break;
        };
        for next in partial.expand() {
            made += 1;
            match next.cost() {
                Some(cost) if best.as_ref().is_none_or(|best| cost < best.0) => best = Some((cost, next)),
                Some(_) => {}
                None => _ = open.insert((next.estimate().to_bits(), Reverse(made)), next),
            }
        }
        while open.len() > MOST_OPEN {
            open.pop_last();
        }
        observer.emit(Event::Progress(Progress {
            done,
            total: budget,
            best: best.as_ref().map_or(f64::INFINITY, |best| best.0),
        }));
    }
    best.map(|best| best.1)
}
