//! What the app can ask to have generated.

use std::time::Duration;

use super::without_rerolls;
use crate::base::error::Result;
use crate::base::observer::Observer;
use crate::base::random::Seed;
use crate::recipe::phase::Phase;
use crate::recipe::seed_search::Genes;
use crate::recipe::{Artifact, Recipe};
use crate::tui::screens::{Candidate, GENERATION_SIZE};
use crate::tui::tools::{ToolProduct, gallery};

/// A recipe that takes longer is not run unasked.
const QUICK: Duration = Duration::from_secs(1);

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
    /// Candidates to breed from.
    Generation(Vec<Genes>),
    /// This many figures side by side, from the seed on.
    Row(u64),
    Gallery,
    /// This frame of the result's making, or the last.
    Story(usize),
    Origins,
}

/// Why an order was placed. All but the first change the result on show, and they differ in where a
/// failure is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    Fresh,
    /// By a key. In a dialog.
    Tweak,
    /// By a rule, which is often wrong halfway through typing it. In the prompt.
    Typing,
    /// By a parameter. Beside the last good result.
    Tuning,
    /// By its file. Beside the last good result, until the file is put right.
    Reload,
}

pub enum Product {
    One(Artifact),
    Generation(Vec<Candidate>),
    Row(Vec<Artifact>),
    ForTool(ToolProduct),
}

impl Order {
    pub fn new(recipe: Recipe, seed: Seed) -> Self {
        Self { recipe, seed, genes: None, job: Job::One, occasion: Occasion::Fresh }
    }

    /// What a recipe opens with: its result, or candidates if it leaves the choosing to the user.
    pub fn first(recipe: Recipe, seed: Seed) -> Self {
        if recipe.is_interactive() { Self::first_generation(recipe, seed) } else { Self::new(recipe, seed) }
    }

    /// Unrelated candidates, which begin with the seed's own result.
    pub fn first_generation(recipe: Recipe, seed: Seed) -> Self {
        let genes = (0..GENERATION_SIZE as u64).map(|index| recipe.genes(&seed.plus(index))).collect();
        Self { job: Job::Generation(genes), ..Self::new(recipe, seed) }
    }

    /// The same result, for another purpose.
    pub fn with_job(&self, job: Job) -> Self {
        Self { job, occasion: Occasion::Fresh, ..self.clone() }
    }

    /// The same seed through a changed recipe.
    pub fn revised(&self, recipe: Recipe, occasion: Occasion) -> Self {
        let stays_a_row = matches!(self.job, Job::Row(_)) && recipe.makes_figures();
        let job = if stays_a_row { self.job.clone() } else { Job::One };
        Self { job, occasion, ..Self::new(recipe, self.seed.clone()) }
    }

    /// The next variant of `phase`, with all before it kept.
    pub fn rerolled(&self, phase: Phase) -> Result<Self> {
        let mut overrides = self.recipe.overrides().clone();
        if phase == Phase::Decoration {
            overrides.decoration = overrides.decoration.wrapping_add(1);
        } else {
            overrides.layout = overrides.layout.wrapping_add(1);
            overrides.decoration = 0;
        }
        let mut order = self.with_job(self.job.clone());
        order.recipe.set_overrides(overrides)?;
        Ok(order)
    }

    /// The next dungeon, to be made while this one is played. None if its recipe is slow or being worked on.
    pub fn follow_up(&self, took: Duration) -> Result<Option<Self>> {
        if self.occasion != Occasion::Fresh || !self.recipe.makes_dungeons() || took >= QUICK {
            return Ok(None);
        }
        Ok(Some(Self::first(without_rerolls(self.recipe.clone())?, Seed::random())))
    }

    /// Does the work, and notes the genes that a search finds.
    pub fn fill(&mut self, observer: &mut Observer<'_>) -> Result<Product> {
        let (recipe, seed) = (&self.recipe, &self.seed);
        let known_genes = || self.genes.clone().unwrap_or_else(|| recipe.genes(seed));
        Ok(match &self.job {
            Job::One if let Some(genes) = &self.genes => {
                Product::One(recipe.run_with_seeds(seed, genes, observer)?)
            }
            Job::One => {
                let (artifact, genes) = recipe.generate_with_genes(seed, observer)?;
                self.genes = Some(genes);
                Product::One(artifact)
            }
            Job::Row(count) => {
                let figures = (0..*count).map(|index| recipe.generate_observed(&seed.plus(index), observer));
                Product::Row(figures.collect::<Result<_>>()?)
            }
            Job::Generation(all_genes) => {
                let candidates = all_genes.iter().map(|genes| Candidate::grow(recipe, seed, genes, observer));
                Product::Generation(candidates.collect::<Result<_>>()?)
            }
            Job::Gallery => {
                Product::ForTool(ToolProduct::Gallery(gallery::make_page(recipe, seed, observer)))
            }
            Job::Story(wanted) => {
                let mut story = recipe.story(seed, &known_genes(), *wanted)?;
                if *wanted >= story.length {
                    story = recipe.story(seed, &known_genes(), story.length.saturating_sub(1))?;
                }
                Product::ForTool(ToolProduct::Story(Box::new(story)))
            }
            Job::Origins => Product::ForTool(ToolProduct::Origins(recipe.origins(seed, &known_genes())?)),
        })
    }
}
