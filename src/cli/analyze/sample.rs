//! One result's measures, and what it took to make.

use std::time::{Duration, Instant};

use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::base::observer::{Event, Observer};
use crate::base::random::Seed;
use crate::recipe::measure::Metric;
use crate::recipe::{Artifact, Recipe};

pub struct Sample {
    pub values: Vec<(&'static str, f64)>,
    pub map: Option<Grid<char>>,
}

#[derive(Default)]
pub struct Effort {
    /// By step, over all attempts.
    pub times: Vec<Duration>,
    /// Step, name and count, in the attempt that succeeded.
    pub rules: Vec<(usize, String, usize)>,
    /// The cause of each attempt that fell short.
    pub retries: Vec<String>,
}

impl Sample {
    pub fn of(artifact: Artifact) -> Self {
        let values = Metric::ALL
            .iter()
            .filter_map(|(name, metric)| Some((*name, metric.of(&artifact).ok()?)))
            .collect();
        let map = match artifact {
            Artifact::Dungeon(level) => Some(level.map),
            Artifact::Strip(strip) => Some(strip.map),
            Artifact::Tiles(tiles) => Some(tiles.top()),
            _ => None,
        };
        Self { values, map }
    }
}

pub fn generate(recipe: &Recipe, seed: &Seed) -> (Result<Sample>, Effort) {
    let mut effort = Effort { times: vec![Duration::ZERO; recipe.step_kinds().count()], ..Effort::default() };
    let (mut step, mut began) = (0, Instant::now());
    let mut observer = |event: Event<'_>| match event {
        Event::Step(index) => (step, began) = (index, Instant::now()),
        Event::Done(_) => effort.times[step] += began.elapsed(),
        Event::Rule(name) => match effort.rules.iter_mut().rfind(|rule| rule.0 == step && rule.1 == name) {
            Some(rule) => rule.2 += 1,
            None => effort.rules.push((step, name.to_owned(), 1)),
        },
        Event::Retry(error) => {
            effort.times[step] += began.elapsed();
            effort.rules.clear();
            effort.retries.push(cause(error));
        }
        _ => {}
    };
    let artifact = recipe.generate_observed(seed, &mut Observer::new(&mut observer));
    (artifact.map(Sample::of), effort)
}

/// The message without the numbers after its step's, which tell one case from another.
fn cause(error: &Error) -> String {
    let (step, why) = error.message().split_at(error.message().find(':').unwrap_or(0));
    let word = |word| {
        if str::contains(word, |letter: char| letter.is_ascii_digit()) && !word.ends_with('%') {
            "N"
        } else {
            word
        }
    };
    step.to_owned() + &why.split(' ').map(word).collect::<Vec<_>>().join(" ")
}
