//! Recipes: loading, checking and running them.

mod artifact;
mod builtin;
mod edit;
mod level_source;
#[cfg(feature = "app")]
pub mod lint;
pub mod measure;
mod overrides;
mod params;
mod parts;
pub mod phase;
mod run;
pub mod seed_search;
mod size_limit;
mod steps;
pub mod story;
#[cfg(test)]
mod tests;
mod work;

use std::path::PathBuf;
use std::sync::Arc;

pub use self::artifact::Artifact;
pub use self::overrides::Overrides;
pub use self::params::Param;
use self::seed_search::SearchSpec;
use self::size_limit::Bulk;
use self::steps::LoadedStep;
use self::work::Model;
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source, Span};
use crate::base::text::normalise;
use crate::game::CampaignRules;
use crate::grammar::graph::Graph;

/// A list of steps that turns a seed into a level, with parameters that can be set.
#[derive(Clone, Debug)]
pub struct Recipe {
    name: String,
    about: String,
    source: Arc<Source>,
    document: Arc<Node>,
    params: Vec<Param>,
    /// A mission from elsewhere, for the first step to work on.
    graph: Option<Arc<Graph>>,
    attempts: u32,
    stages: Arc<[LoadedStep]>,
    quest: SearchSpec,
    wishes: Overrides,
    /// Where it was read from, for the app to watch.
    pub(crate) file: Option<PathBuf>,
}

impl Recipe {
    pub(crate) const DEFAULT: &str = builtin::RECIPES[0].0;

    /// The names of the recipes that come with mossgate. The first is the default.
    pub fn builtin_names() -> impl Iterator<Item = &'static str> {
        builtin::RECIPES.iter().map(|(name, _)| *name)
    }

    /// One of the recipes that come with mossgate, such as `temple`.
    pub fn builtin(name: &str) -> Result<Self> {
        let found = builtin::RECIPES.iter().find(|(known, _)| *known == name);
        let (_, text) = found.ok_or_else(|| Error::unknown("recipe", name, Self::builtin_names()))?;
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
        let document = Node::from_value(Node::from_toml(&source)?.to_json(), &Span::new(&source, 0..0));
        Self::compile(document, source, Some(Arc::new(graph)))
    }

    pub(crate) fn from_document(document: Node, source: Arc<Source>) -> Result<Self> {
        Self::compile(document, source, None)
    }

    fn compile(document: Node, source: Arc<Source>, graph: Option<Arc<Graph>>) -> Result<Self> {
        document.check_format()?;
        document.allow_keys(&[
            "format", "about", "from", "attempts", "params", "step", "part", "require", "search", "run",
        ])?;
        Bulk::default().weigh(&document)?;
        let inherits = document.get("from").is_some();
        let document = parts::inherit(document)?;
        // A copy of it must be whole, so its text is that of the two together.
        let source = if inherits { Source::new(&source.name, &document.to_toml()) } else { source };
        document.optional("run", CampaignRules::read)?;
        let params = document.table("params")?.iter().map(Param::read).collect::<Result<Vec<_>>>()?;
        let stem = std::path::Path::new(&source.name).file_stem().unwrap_or_default();
        Ok(Self {
            name: stem.to_string_lossy().into_owned(),
            about: document.optional("about", Node::text)?.unwrap_or_default().to_owned(),
            attempts: document.optional("attempts", |node| node.integer(1..=10_000))?.unwrap_or(40) as u32,
            stages: steps::compile(&document, &params, graph.is_some().then_some(Model::Mission))?.into(),
            graph,
            quest: Self::quest(&document, &params, &Overrides::default())?,
            wishes: Overrides::default(),
            file: None,
            document: Arc::new(document),
            source,
            params,
        })
    }

    fn quest(document: &Node, params: &[Param], wishes: &Overrides) -> Result<SearchSpec> {
        let entries =
            document.entries()?.iter().filter(|entry| ["require", "search"].contains(&entry.key.as_str()));
        let mut tables =
            Node { span: document.span.clone(), value: Value::Table(entries.cloned().collect()) };
        params::fill(&mut tables, params)?;
        let mut quest = SearchSpec::read(&tables)?;
        quest.requirements.extend(&wishes.requirements);
        quest.search.budget = wishes.budget.map_or(quest.search.budget, |budget| budget as usize);
        Ok(quest)
    }

    /// Whether the user is to pick among its results.
    pub(crate) fn is_interactive(&self) -> bool {
        self.quest.interactive
    }

    /// With their steps. Those of included parts are left out.
    pub(crate) fn own_rules(&self) -> impl Iterator<Item = (usize, &str)> {
        self.stages
            .iter()
            .enumerate()
            .flat_map(|(step, stage)| stage.own_rules.iter().map(move |(name, _)| (step, name.as_str())))
    }

    /// What each step is a `use` of.
    pub(crate) fn step_kinds(&self) -> impl Iterator<Item = &'static str> {
        self.stages.iter().map(|stage| stage.kind)
    }

    pub(crate) fn is_import(&self) -> bool {
        self.graph.is_some()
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

    /// Sets several at once, so that only the final combination has to make sense.
    pub(crate) fn set_all<'a>(
        &mut self,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<()> {
        let mut params = self.params.clone();
        for (name, value) in settings {
            let unknown = || Error::unknown("parameter", name, self.params.iter().map(Param::name));
            params.iter_mut().find(|param| param.name() == name).ok_or_else(unknown)?.set(value)?;
        }
        if params != self.params {
            let quest = Self::quest(&self.document, &params, &self.wishes)?;
            self.stages =
                steps::compile(&self.document, &params, self.graph.is_some().then_some(Model::Mission))?
                    .into();
            self.quest = quest;
            self.params = params;
        }
        Ok(())
    }

    /// Its text followed by that of the parts it includes, so that all of it can be edited.
    pub fn to_toml(&self) -> String {
        let mut text = self.source.text.clone();
        for part in parts::included(&self.document) {
            text.push('\n');
            text.push_str(part);
        }
        text
    }
}
