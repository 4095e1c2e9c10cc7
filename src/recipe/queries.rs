//! What the commands and the app ask about a recipe.

use super::load::LoadedStep;
use super::model::Model;
use super::{Recipe, builtin};
use crate::base::document::Node;

impl Recipe {
    /// The name of the recipe that the app opens when none is given.
    pub(crate) const DEFAULT: &str = builtin::RECIPES[0].0;
    /// The one that `mossgate new` copies when none is given.
    pub(crate) const STARTER: &str = "temple";

    /// The `use` name of each step, for people to read.
    pub(crate) fn step_names(&self) -> impl Iterator<Item = &'static str> {
        self.steps.iter().map(|loaded| loaded.name)
    }

    /// The name of each of its own rules, with the index of the rule's step.
    pub(crate) fn own_rules(&self) -> impl Iterator<Item = (usize, &str)> {
        let steps = self.steps.iter().enumerate();
        steps.flat_map(|(index, loaded)| loaded.own_rules.iter().map(move |rule| (index, rule.name.as_str())))
    }

    /// The `palette` of the built-in recipe with this name.
    pub(crate) fn builtin_palette(name: &str) -> Option<serde_json::Value> {
        Some(Self::builtin(name).ok()?.document.get("palette")?.to_json())
    }

    /// Whether the user is to pick among its results.
    pub(crate) fn is_interactive(&self) -> bool {
        self.search_spec.interactive
    }

    /// Whether its levels may be unplayable.
    pub(crate) fn is_lenient(&self) -> bool {
        self.steps.last().is_some_and(|loaded| loaded.step.is_lenient())
    }

    /// Whether its result, written as TOML, is itself a recipe.
    pub(crate) fn exports_recipes(&self) -> bool {
        self.steps.iter().any(|loaded| loaded.step.is_exported_as_recipe())
    }

    /// Whether it ends in a drawing, a height map or a rock.
    pub(crate) fn makes_figures(&self) -> bool {
        matches!(self.yields(), Model::Drawing | Model::HeightMap | Model::Rock)
    }

    /// Whether it ends in an L-system's string, which no turtle draws.
    pub(crate) fn makes_l_strings(&self) -> bool {
        self.yields() == Model::LString
    }

    /// Whether it ends in a grid, whose growth can be shown.
    pub(crate) fn makes_grids(&self) -> bool {
        matches!(self.yields(), Model::Tiles | Model::Areas | Model::Strip)
    }
}

impl LoadedStep {
    /// Notes where its rules stand in `written`, which is the step before its parts were merged in.
    pub fn with_own_rules(self, written: &Node) -> Self {
        Self { own_rules: self.step.own_rules(written, &self.node), ..self }
    }

    /// An automaton's one rule. It is applied everywhere at once, and so no event reports it.
    pub fn sole_rule(&self) -> Option<String> {
        self.node.get("rule")?.text().ok().map(str::to_owned)
    }
}
