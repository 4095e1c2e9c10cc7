//! A recipe as the user called it up: its overrides and changed parameters, and the command line for them.

use super::phase::Phase;
use super::search_spec::SearchSpec;
use super::{Overrides, Param, Recipe};
use crate::base::error::Result;

impl Recipe {
    pub(crate) fn overrides(&self) -> &Overrides {
        &self.overrides
    }

    pub(crate) fn set_overrides(&mut self, overrides: Overrides) -> Result<()> {
        self.search_spec = SearchSpec::load(&self.document, &self.params, &overrides)?;
        self.overrides = overrides;
        Ok(())
    }

    /// Copies the parameters and overrides that were set on an earlier version of this recipe, where
    /// they still make sense.
    pub(crate) fn take_over(&mut self, earlier: &Self) -> Result<()> {
        let mut kept = Vec::new();
        for param in earlier.changed_params() {
            let value = param.value();
            if self.params.iter().any(|own| own.name() == param.name() && own.accepts(&value)) {
                kept.push((param.name(), value));
            }
        }
        self.set_all(kept.iter().map(|(name, value)| (*name, value.as_str())))?;

        let mut overrides = earlier.overrides.clone();
        if self.steps_of(Phase::Layout).is_empty() {
            overrides.layout = 0;
        }
        if self.steps_of(Phase::Decoration).is_empty() {
            overrides.decoration = 0;
        }
        self.set_overrides(overrides)
    }

    /// Whether a command line can name it: it is built in, or in a file.
    pub(crate) fn has_source(&self) -> bool {
        self.file.is_some() || Self::builtin_names().any(|name| name == self.name)
    }

    /// The arguments after `mossgate generate` that make the same result, but for the seed.
    pub(crate) fn arguments(&self) -> Vec<String> {
        let source = match &self.file {
            Some(file) => file.display().to_string(),
            None => self.name.clone(),
        };
        let mut arguments = vec![source];
        for param in self.changed_params() {
            arguments.extend(["--set".to_owned(), format!("{}={}", param.name(), param.value())]);
        }
        for (name, value) in &self.edits {
            arguments.extend(["--set".to_owned(), format!("{name}={value}")]);
        }
        for requirement in &self.overrides.requirements {
            arguments.extend(["--require".to_owned(), requirement.to_string()]);
        }
        if let Some(budget) = self.overrides.budget {
            arguments.extend(["--budget".to_owned(), budget.to_string()]);
        }
        for (phase, variant) in self.overrides.rerolls() {
            arguments.extend([format!("--{}", phase.name()), variant.to_string()]);
        }
        arguments
    }

    /// The parameters that are not at their defaults.
    fn changed_params(&self) -> impl Iterator<Item = &Param> {
        self.params.iter().filter(|param| param.changed().is_some())
    }
}
