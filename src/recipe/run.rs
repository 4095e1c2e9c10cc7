//! Runs a recipe's steps in order, trying again when a result falls short.

use super::Recipe;
use super::quest::Genes;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::name::Symbol;
use crate::base::random::{Rng, Seed};
use crate::base::text::counted;
use crate::base::watch::{Event, Watch};
use crate::dungeon::build::{Draft, Land};
use crate::dungeon::level::Level;
use crate::dungeon::mission::Mission;
use crate::grammar::canvas::Tiles;
use crate::grammar::graph::Graph;
use crate::grammar::lsystem::Word;
use crate::nature::drawing::Drawing;
use crate::nature::relief::Relief;
use crate::nature::rock::Rock;
use crate::skirmish::Skirmish;
use crate::strip::level::Strip;

/// What a recipe makes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Artifact {
    /// A level. A generated one is proven playable, unless its recipe waives that.
    Dungeon(Box<Level>),
    /// A graph of tasks, not laid out.
    Mission(Mission),
    /// A grammar's string.
    Text(String),
    /// A grid of glyphs.
    Tiles(Tiles),
    /// Strategy maps.
    Skirmish(Skirmish),
    /// A turtle's lines.
    Drawing(Drawing),
    /// A height map.
    Relief(Relief),
    /// A solid.
    Rock(Rock),
    /// A platform level.
    Strip(Strip),
}

impl Artifact {
    /// The level, if that is what it is.
    pub fn into_dungeon(self) -> Option<Level> {
        match self {
            Self::Dungeon(level) => Some(*level),
            _ => None,
        }
    }
}

/// The kinds of thing that pass between steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    String,
    Mission,
    Tiles,
    /// Terrain, and a mission graph of its areas.
    Areas,
    Skirmish,
    Word,
    Drawing,
    Relief,
    Rock,
    Strip,
    Draft,
    Level,
}

impl Model {
    pub fn noun(self) -> &'static str {
        match self {
            Self::String => "a string",
            Self::Mission => "a mission graph",
            Self::Tiles => "a grid of tiles",
            Self::Areas => "a graph of areas",
            Self::Draft => "a dungeon that is not yet proven",
            Self::Level => "a dungeon",
            Self::Skirmish => "strategy maps",
            Self::Word => "an L-system's string",
            Self::Drawing => "a drawing",
            Self::Relief => "a height map",
            Self::Rock => "a rock",
            Self::Strip => "a strip",
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Self::String => "start with a `string` step that has an `axiom`",
            Self::Mission => "start with a `graph` step that has an `axiom`",
            Self::Tiles => "start with a `canvas` step",
            Self::Areas => "split the terrain first, with an `areas` step",
            Self::Skirmish => "start with a `skirmish` step",
            Self::Word => "start with an `lsystem` step",
            Self::Drawing => "draw one first, with a `turtle` step",
            Self::Relief => "start with a `terrain` step",
            Self::Rock => "start with a `rock` step",
            Self::Strip => "start with a `strip` step",
            Self::Draft | Self::Level => "lay the mission out first, with a `shape` step",
        }
    }
}

/// The latest of each model. Loading has checked that no step reads one before it is made.
pub struct Work<'w, 'o> {
    pub string: Vec<Symbol>,
    pub graph: Graph,
    pub tiles: Tiles,
    pub land: Land,
    pub draft: Draft,
    pub level: Level,
    pub word: Word,
    pub drawing: Drawing,
    pub relief: Relief,
    pub rock: Option<Rock>,
    pub strip: Strip,
    pub skirmish: Option<Skirmish>,
    /// Fields for the result's file.
    pub notes: serde_json::Map<String, serde_json::Value>,
    pub rng: Rng,
    pub watch: &'w mut Watch<'o>,
}

impl Recipe {
    /// The same recipe, parameters and seed give the same result on any machine.
    ///
    /// # Errors
    /// [`ErrorKind::Unmet`] if no attempt gave a playable level; the message says what failed.
    pub fn generate(&self, seed: &Seed) -> Result<Artifact> {
        self.generate_watched(seed, &mut Watch::default())
    }

    pub(crate) fn generate_watched(&self, seed: &Seed, watch: &mut Watch<'_>) -> Result<Artifact> {
        if self.quest.is_idle() {
            self.express(seed, &self.genes(seed), watch)
        } else {
            self.hunt(seed, watch)
        }
    }

    /// Runs the steps on `genes`. `seed` is only for the record.
    pub(crate) fn express(&self, seed: &Seed, genes: &Genes, watch: &mut Watch<'_>) -> Result<Artifact> {
        let mut attempt = 0;
        loop {
            match self.attempt(seed, genes, attempt, watch) {
                Err(error) if error.kind() == ErrorKind::Unmet && attempt + 1 < self.attempts => {
                    watch.tell(Event::Retry(&error));
                    attempt += 1;
                }
                Err(error) if error.kind() == ErrorKind::Unmet => {
                    let attempts = counted(self.attempts as usize, "attempt");
                    return Err(
                        error.context(format_args!("seed {seed} gave no result in {attempts}; in the last"))
                    );
                }
                result => return result,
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

    fn yields(&self) -> Option<Model> {
        self.stages.last().map(|stage| stage.step.yields())
    }

    fn attempt(&self, seed: &Seed, genes: &Genes, attempt: u32, watch: &mut Watch<'_>) -> Result<Artifact> {
        let (string, tiles, land, draft, level, skirmish, notes, word, drawing, relief, rock, strip) =
            Default::default();
        let (graph, rng) = (self.graph.as_deref().cloned().unwrap_or_default(), Rng::new(0));
        let mut work = Work {
            string,
            graph,
            tiles,
            land,
            draft,
            level,
            skirmish,
            notes,
            word,
            drawing,
            relief,
            rock,
            strip,
            rng,
            watch,
        };
        for (index, stage) in self.stages.iter().enumerate() {
            work.rng = Seed::from(genes.0[index]).stream(attempt, index);
            work.watch.tell(Event::Step(index));
            let blame = |error: Error| {
                error.context(format_args!("step {} (`{}`)", index + 1, stage.kind)).at(&stage.span)
            };
            stage
                .step
                .run(&mut work)
                .map_err(|error| if self.is_import() { error.at(&stage.span) } else { blame(error) })?;
        }
        Ok(match self.yields() {
            Some(Model::String) | None => {
                Artifact::Text(work.string.iter().map(Symbol::as_str).collect::<Vec<_>>().join(" "))
            }
            Some(Model::Mission) => {
                Artifact::Mission(Mission { notes: work.notes, ..Mission::from_graph(&work.graph) })
            }
            Some(Model::Skirmish) => {
                Artifact::Skirmish(work.skirmish.ok_or_else(|| Error::unmet("no map was made"))?)
            }
            Some(Model::Word) => Artifact::Text(work.word.into_string()),
            Some(Model::Drawing) => Artifact::Drawing(work.drawing),
            Some(Model::Relief) => Artifact::Relief(work.relief),
            Some(Model::Rock) => Artifact::Rock(work.rock.ok_or_else(|| Error::unmet("no rock was made"))?),
            Some(Model::Strip) => {
                work.strip.notes.extend(
                    [("recipe", self.name.clone()), ("seed", seed.to_string())]
                        .map(|(name, value)| (name.to_owned(), value.into())),
                );
                Artifact::Strip(work.strip)
            }
            Some(Model::Tiles) => Artifact::Tiles(work.tiles),
            Some(Model::Areas) => Artifact::Tiles(work.land.picture(&work.graph)),
            Some(Model::Draft | Model::Level) => {
                work.level.extra.extend(work.notes);
                work.level.extra.extend(
                    (*genes != self.genes(seed))
                        .then(|| ("genes".to_owned(), genes.0.iter().map(u64::to_string).collect())),
                );
                Artifact::Dungeon(Box::new(self.sign(work.level, seed)))
            }
        })
    }

    /// Records all that is needed to make the level again.
    fn sign(&self, mut level: Level, seed: &Seed) -> Level {
        (level.recipe, level.seed) = (Some(self.name.clone()), Some(seed.to_string()));
        let changed: serde_json::Map<_, _> = self
            .params
            .iter()
            .filter_map(|param| Some((param.name().to_owned(), param.changed()?)))
            .collect();
        if !changed.is_empty() {
            level.extra.insert("params".to_owned(), changed.into());
        }
        level
    }
}
