//! Recipes: loading, checking and running them.
//!
//! ```text
//! TOML --parts, substitute--> step tables --load--> steps --run--> Artifact
//!      `from`, `include`, `$name`                     |
//!                                        each reads and writes models in `work`
//! ```
//!
//! `run` tries again when a result is rejected, and `seed_search` repeats whole runs to meet requirements.

mod artifact;
mod builtin;
#[cfg(feature = "app")]
pub mod edit;
#[cfg(feature = "app")]
mod family;
#[cfg(feature = "app")]
pub mod generations;
#[cfg(feature = "app")]
mod invocation;
#[cfg(feature = "app")]
mod level_source;
#[cfg(feature = "app")]
pub mod lint;
mod load;
pub mod measure;
mod model;
#[cfg(feature = "app")]
mod name_lint;
mod neighbours;
#[cfg(feature = "app")]
mod origins;
mod overrides;
mod painter;
mod params;
mod parts;
pub mod phase;
mod place;
mod preview;
pub mod progress;
#[cfg(feature = "app")]
mod queries;
pub mod requirement;
mod run;
mod search_spec;
pub mod seed_search;
mod size_limit;
mod step;
mod step_seeds;
mod steps;
#[cfg(feature = "app")]
pub mod story;
mod substitute;
#[cfg(test)]
mod tests;
#[cfg(feature = "app")]
pub mod word_lint;
mod work;

use std::path::Path;
use std::sync::Arc;

pub use self::artifact::Artifact;
use self::load::{LoadedStep, load_steps};
use self::model::Model;
pub use self::overrides::Overrides;
pub use self::params::Param;
use self::search_spec::SearchSpec;
use self::size_limit::SizeCounter;
use crate::base::document::Node;
use crate::base::error::{Error, Result, Source, Span};
use crate::base::text::normalise;
use crate::grammar::graph::Graph;

const KEYS: &[&str] = &[
    "format", "about", "from", "attempts", "params", "step", "part", "require", "prefer", "search", "run",
    "palette",
];
/// How many attempts a seed gets, unless the recipe says.
const DEFAULT_ATTEMPTS: usize = 40;
/// So that a recipe that can never succeed still ends.
const MAX_ATTEMPTS: usize = 10_000;

/// A list of steps that turns a seed into a level, with parameters that can be set.
#[derive(Clone, Debug)]
pub struct Recipe {
    name: String,
    about: String,
    source: Arc<Source>,
    /// As written, so that the steps can be loaded again when a parameter changes.
    document: Arc<Node>,
    params: Vec<Param>,
    /// A mission from a graph file, for the first step to work on.
    imported_graph: Option<Arc<Graph>>,
    /// The most attempts for one seed.
    attempts: u32,
    /// Loaded with the present values of `params`. Never empty.
    steps: Arc<[LoadedStep]>,
    /// With `overrides` applied.
    search_spec: SearchSpec,
    overrides: Overrides,
    /// The settings that were changed in `document`, each as the `STEP.KEY` and the value of a `--set`.
    #[cfg(feature = "app")]
    edits: std::collections::BTreeMap<String, String>,
    /// Where it was read from, for the app to watch.
    #[cfg(feature = "app")]
    pub(crate) file: Option<std::path::PathBuf>,
}

impl Recipe {
    /// The names of the recipes that come with mossgate. The first is the default.
    pub fn builtin_names() -> impl Iterator<Item = &'static str> {
        builtin::RECIPES.iter().map(|(name, _)| *name)
    }

    /// One of the recipes that come with mossgate, such as `temple`.
    pub fn builtin(name: &str) -> Result<Self> {
        let text =
            builtin::recipe(name).ok_or_else(|| Error::unknown("recipe", name, Self::builtin_names()))?;
        Self::from_toml(&format!("{name}.toml"), text)
    }

    /// Reads a recipe. `file_name` appears in errors, and its stem is the recipe's name.
    pub fn from_toml(file_name: &str, text: &str) -> Result<Self> {
        let source = Source::new(file_name, &normalise(text));
        Self::from_document(Node::from_toml(&source)?, source)
    }

    /// A recipe that lays out `graph`, whether or not it can be won.
    pub(crate) fn for_graph(file_name: &str, graph: Graph) -> Result<Self> {
        let source = Source::new(file_name, builtin::IMPORTED);
        // Its faults are the graph's, so they point at that file and at no line of this recipe.
        let no_line = Span::new(&source, 0..0);
        let document = Node::from_value(Node::from_toml(&source)?.to_json(), &no_line);
        Self::load(document, source, Some(Arc::new(graph)))
    }

    /// Reads a recipe that is already parsed.
    pub(crate) fn from_document(document: Node, source: Arc<Source>) -> Result<Self> {
        Self::load(document, source, None)
    }

    fn load(mut document: Node, mut source: Arc<Source>, imported_graph: Option<Arc<Graph>>) -> Result<Self> {
        document.check_format()?;
        document.allow_keys(KEYS)?;
        SizeCounter::default().add_node(&document)?;
        if document.get("from").is_some() {
            document = parts::inherit(document)?;
            // A copy of the recipe must be whole, so its text is that of the two together.
            source = Source::new(&source.name, &document.to_toml());
        }
        // Only the app uses these two, but their mistakes are reported with all the others.
        #[cfg(feature = "app")]
        document.optional("run", crate::game::CampaignRules::read)?;
        #[cfg(feature = "app")]
        document.optional("palette", crate::game::palette::Palette::read)?;

        let params: Vec<Param> = document.table("params")?.iter().map(Param::read).collect::<Result<_>>()?;
        let about = document.optional("about", Node::text)?.unwrap_or_default().to_owned();
        let attempts = document.optional("attempts", |attempts| attempts.integer(1..=MAX_ATTEMPTS))?;
        let steps = load_steps(&document, &params, given_model(imported_graph.as_deref()))?;
        let overrides = Overrides::default();
        let search_spec = SearchSpec::load(&document, &params, &overrides)?;
        Ok(Self {
            name: Path::new(&source.name).file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            about,
            source,
            document: Arc::new(document),
            params,
            imported_graph,
            attempts: attempts.unwrap_or(DEFAULT_ATTEMPTS) as u32,
            steps: steps.into(),
            search_spec,
            overrides,
            #[cfg(feature = "app")]
            edits: Default::default(),
            #[cfg(feature = "app")]
            file: None,
        })
    }

    /// Such as `temple`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it makes, in a line.
    pub fn about(&self) -> &str {
        &self.about
    }

    /// What can be set.
    pub fn params(&self) -> &[Param] {
        &self.params
    }

    /// Sets a parameter, from text as on the command line. On an error nothing changes.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.set_all([(name, value)])
    }

    /// Sets several parameters at once, so that only the final combination has to make sense.
    pub(crate) fn set_all<'a>(
        &mut self,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<()> {
        let mut params = self.params.clone();
        for (name, value) in settings {
            let Some(param) = params.iter_mut().find(|param| param.name() == name) else {
                return Err(Error::unknown("parameter", name, self.params.iter().map(Param::name)));
            };
            param.set(value)?;
        }
        if params == self.params {
            return Ok(());
        }
        // All that can fail comes before the first change.
        let search_spec = SearchSpec::load(&self.document, &params, &self.overrides)?;
        let steps = load_steps(&self.document, &params, given_model(self.imported_graph.as_deref()))?;
        self.search_spec = search_spec;
        self.steps = steps.into();
        self.params = params;
        Ok(())
    }

    /// Its text followed by that of the parts it includes, so that all of it can be edited.
    pub fn to_toml(&self) -> String {
        let mut text = self.source.text.clone();
        for part in parts::included_builtin_texts(&self.document) {
            text.push('\n');
            text.push_str(part);
        }
        text
    }
}

/// Questions about what a recipe does.
impl Recipe {
    /// Whether it stands for a graph file, which it lays out.
    pub(crate) fn is_import(&self) -> bool {
        self.imported_graph.is_some()
    }

    pub(crate) fn makes_dungeons(&self) -> bool {
        self.yields() == Model::Level
    }

    /// What its last step yields.
    fn yields(&self) -> Model {
        self.steps.last().map_or(Model::String, |loaded| loaded.step.yields())
    }
}

/// The model that exists before the first step, if any.
fn given_model(imported_graph: Option<&Graph>) -> Option<Model> {
    imported_graph.map(|_| Model::Mission)
}
