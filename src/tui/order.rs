//! What the app can ask to have generated.

use super::breeding::Candidate;
use super::game::ShownGame;
use super::tools::gallery::{self, Exhibit};
use crate::base::error::{Error, Result};
use crate::base::observer::Observer;
use crate::base::random::Seed;
use crate::game::Game;
use crate::recipe::seed_search::Genes;
use crate::recipe::story::{Origins, Story};
use crate::recipe::{Artifact, Recipe};

#[derive(Clone, Debug)]
pub struct Order {
    pub recipe: Recipe,
    pub seed: Seed,
    /// Once they are known, the result is made again without a search.
    pub genes: Option<Genes>,
    pub job: Job,
    pub occasion: Occasion,
}

#[derive(Clone, Debug)]
pub enum Job {
    One,
    /// Candidates to choose from.
    Brood(Vec<Genes>),
    /// This many figures side by side, from the seed on.
    Row(u64),
    Gallery,
    /// This moment of the result's making, or the last.
    Story(usize),
    Origins,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    Fresh,
    /// The result on show, changed by a key.
    Tweak,
    /// The same, changed by tuning. A fault is shown beside the last good result.
    Revision,
    /// The same, changed in its file.
    Reload,
}

pub enum Product {
    One(Artifact),
    Brood(Vec<Candidate>),
    Row(Vec<Artifact>),
    Gallery(Vec<(Seed, Exhibit)>),
    Story(Story),
    Origins(Origins),
}

impl Order {
    pub fn new(recipe: Recipe, seed: Seed) -> Self {
        Self { recipe, seed, genes: None, job: Job::One, occasion: Occasion::Fresh }
    }

    /// The same seed through a changed recipe.
    pub fn revised(&self, recipe: Recipe, occasion: Occasion) -> Self {
        let job = if matches!(self.job, Job::Row(_)) && recipe.makes_figures() {
            self.job.clone()
        } else {
            Job::One
        };
        Self { job, occasion, ..Self::new(recipe, self.seed.clone()) }
    }

    pub fn fill(&mut self, observer: &mut Observer<'_>) -> Result<Product> {
        let Self { recipe, seed, genes, job, .. } = self;
        let known = || genes.clone().unwrap_or_else(|| recipe.genes(seed));
        Ok(match job {
            Job::One if genes.is_some() => Product::One(recipe.run_with_seeds(seed, &known(), observer)?),
            Job::One => {
                let (artifact, found) = recipe.generate_with_genes(seed, observer)?;
                *genes = Some(found);
                Product::One(artifact)
            }
            Job::Row(count) => Product::Row(
                (0..*count)
                    .map(|index| recipe.generate_observed(&seed.plus(index), observer))
                    .collect::<Result<_>>()?,
            ),
            Job::Brood(brood) => {
                let candidate = |genes: &Genes| {
                    let level = recipe.run_with_seeds(seed, genes, observer)?.into_dungeon();
                    let level = level.ok_or_else(|| Error::input("only dungeons can be bred"))?;
                    Ok(Candidate {
                        genes: genes.clone(),
                        game: ShownGame::new(Game::new(level, 0)),
                        picked: false,
                    })
                };
                Product::Brood(brood.iter().map(candidate).collect::<Result<_>>()?)
            }
            Job::Gallery => Product::Gallery(gallery::hang(recipe, seed, observer)),
            Job::Story(moment) => Product::Story(match recipe.story(seed, &known(), *moment)? {
                story if *moment >= story.length => recipe.story(seed, &known(), story.length - 1)?,
                story => story,
            }),
            Job::Origins => Product::Origins(recipe.origins(seed, &known())?),
        })
    }
}
