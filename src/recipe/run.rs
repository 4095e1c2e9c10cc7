//! Runs a recipe's steps in order, trying again when a result falls short.

use super::phase::Draw;
use super::seed_search::Genes;
use super::work::{Model, Work};
use super::{Artifact, Recipe};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::name::Symbol;
use crate::base::observer::{Event, Observer};
use crate::base::random::Seed;
use crate::base::text::pluralise;
use crate::level::Level;
use crate::level::mission::Mission;

impl Recipe {
    /// The same recipe, parameters and seed give the same result on any machine.
    ///
    /// # Errors
    /// [`ErrorKind::Unmet`] if no attempt gave a playable level; the message says what failed.
    pub fn generate(&self, seed: &Seed) -> Result<Artifact> {
        self.generate_observed(seed, &mut Observer::default())
    }

    pub(crate) fn generate_observed(&self, seed: &Seed, observer: &mut Observer<'_>) -> Result<Artifact> {
        self.generate_with_genes(seed, observer).map(|(artifact, _)| artifact)
    }

    /// With the genes that make the result again without a search.
    pub(crate) fn generate_with_genes(
        &self,
        seed: &Seed,
        observer: &mut Observer<'_>,
    ) -> Result<(Artifact, Genes)> {
        if !self.quest.is_idle() {
            return self.hunt(seed, observer);
        }
        let genes = self.genes(seed);
        Ok((self.run_with_seeds(seed, &genes, observer)?, genes))
    }

    /// Runs the steps on `genes`. `seed` is only for the record.
    pub(crate) fn run_with_seeds(
        &self,
        seed: &Seed,
        genes: &Genes,
        observer: &mut Observer<'_>,
    ) -> Result<Artifact> {
        let (mut artifact, _) = self.run_with_retries(seed, &self.rerolled(seed, genes)?, observer)?;
        match &mut artifact {
            Artifact::Dungeon(level) => self.sign(level, seed, genes),
            Artifact::Strip(strip) => strip.notes.extend(
                [("recipe", self.name.clone()), ("seed", seed.to_string())]
                    .map(|(name, value)| (name.to_owned(), value.into())),
            ),
            _ => {}
        }
        Ok(artifact)
    }

    /// The first result that does not fall short, and the number of its attempt.
    pub(super) fn run_with_retries(
        &self,
        seed: &Seed,
        draws: &[Draw],
        observer: &mut Observer<'_>,
    ) -> Result<(Artifact, u32)> {
        let mut attempt = 0;
        loop {
            match self.attempt(draws, attempt, observer) {
                Err(error) if error.kind() == ErrorKind::Unmet && attempt + 1 < self.attempts => {
                    observer.emit(Event::Retry(&error));
                    attempt += 1;
                }
                Err(error) if error.kind() == ErrorKind::Unmet => {
                    let attempts = pluralise(self.attempts as usize, "attempt");
                    return Err(
                        error.context(format_args!("seed {seed} gave no result in {attempts}; in the last"))
                    );
                }
                result => return result.map(|artifact| (artifact, attempt)),
            }
        }
    }

    pub(crate) fn makes_dungeons(&self) -> bool {
        self.yields() == Some(Model::Level)
    }

    /// Whether its levels may be unplayable.
    pub(crate) fn is_lenient(&self) -> bool {
        self.stages.last().is_some_and(|stage| stage.step.is_lenient())
    }

    pub(crate) fn makes_figures(&self) -> bool {
        matches!(self.yields(), Some(Model::Drawing | Model::Relief | Model::Rock))
    }

    /// Whether it ends in a grid, whose growth can be shown.
    pub(crate) fn makes_grids(&self) -> bool {
        matches!(self.yields(), Some(Model::Tiles | Model::Areas | Model::Strip))
    }

    fn yields(&self) -> Option<Model> {
        self.stages.last().map(|stage| stage.step.yields())
    }

    fn attempt(&self, draws: &[Draw], attempt: u32, observer: &mut Observer<'_>) -> Result<Artifact> {
        let mut work = Work::new(self.graph.as_deref().cloned().unwrap_or_default(), observer);
        for (index, stage) in self.stages.iter().enumerate() {
            work.rng = Seed::from(draws[index].gene).stream(draws[index].attempt.unwrap_or(attempt), index);
            work.observer.emit(Event::Step(index));
            let blame = |error: Error| {
                let step = if stage.kind == "prove" {
                    "the proof".to_owned()
                } else {
                    format!("step {} (`{}`)", index + 1, stage.kind)
                };
                error.context(step).at(&stage.span)
            };
            stage
                .step
                .run(&mut work)
                .map_err(|error| if self.is_import() { error.at(&stage.span) } else { blame(error) })?;
            let mut observer = std::mem::take(work.observer);
            observer.emit(Event::Done(&|| work.sketch(stage.step.yields())));
            *work.observer = observer;
        }
        Ok(match self.yields() {
            Some(Model::String) | None => {
                Artifact::Text(work.string.iter().map(Symbol::as_str).collect::<Vec<_>>().join(" "))
            }
            Some(Model::Mission) => {
                Artifact::Mission(Mission { curve_fit: work.curve_fit, ..Mission::from_graph(&work.graph) })
            }
            Some(Model::Skirmish) => {
                Artifact::Skirmish(work.skirmish.ok_or_else(|| Error::unmet("no map was made"))?)
            }
            Some(Model::Word) => Artifact::Text(work.word.into_string()),
            Some(Model::Drawing) => Artifact::Drawing(work.drawing),
            Some(Model::Relief) => Artifact::Relief(work.relief),
            Some(Model::Rock) => Artifact::Rock(work.rock.ok_or_else(|| Error::unmet("no rock was made"))?),
            Some(Model::Strip) => Artifact::Strip(work.strip),
            Some(Model::Tiles) => Artifact::Tiles(work.tiles),
            Some(Model::Areas) => Artifact::Tiles(work.land.picture(&work.graph)),
            Some(Model::Draft | Model::Level) => {
                work.level.curve_fit = work.curve_fit;
                work.level.into()
            }
        })
    }

    /// Records all that is needed to make the level again.
    fn sign(&self, level: &mut Level, seed: &Seed, genes: &Genes) {
        if *genes != self.genes(seed) {
            level.settings.insert("genes".to_owned(), genes.0.iter().map(u64::to_string).collect());
        }
        (level.recipe, level.seed) = (Some(self.name.clone()), Some(seed.to_string()));
        let changed: serde_json::Map<_, _> = self
            .params
            .iter()
            .filter_map(|param| Some((param.name().to_owned(), param.changed()?)))
            .collect();
        if !changed.is_empty() {
            level.settings.insert("params".to_owned(), changed.into());
        }
        level
            .settings
            .extend(self.wishes.rerolls().map(|(phase, turn)| (phase.name().to_owned(), turn.into())));
    }
}
