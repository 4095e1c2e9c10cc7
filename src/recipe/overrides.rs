//! What the user asks of a recipe beyond its parameters.

use super::Recipe;
use super::measure::Requirement;
use super::phase::Phase;
use crate::base::error::Result;

#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// On top of the recipe's own.
    pub requirements: Vec<Requirement>,
    pub budget: Option<u32>,
    /// Which layout of the seed's mission, and which decoration of that. 0 is the seed's own.
    pub layout: u32,
    pub decoration: u32,
}

impl Overrides {
    pub fn rerolls(&self) -> impl Iterator<Item = (Phase, u32)> {
        [(Phase::Layout, self.layout), (Phase::Decoration, self.decoration)]
            .into_iter()
            .filter(|(_, turn)| *turn > 0)
    }
}

impl Recipe {
    pub(crate) fn wishes(&self) -> &Overrides {
        &self.wishes
    }

    pub(crate) fn set_overrides(&mut self, wishes: Overrides) -> Result<()> {
        self.quest = Self::quest(&self.document, &self.params, &wishes)?;
        self.wishes = wishes;
        Ok(())
    }

    /// Takes over what was set on an earlier version of itself, where that still makes sense.
    pub(crate) fn take_over(&mut self, earlier: &Self) -> Result<()> {
        let changed: Vec<_> = earlier
            .params
            .iter()
            .filter(|param| param.changed().is_some())
            .map(|param| (param.name(), param.value()))
            .collect();
        let fits = |(name, value): &&(&str, String)| {
            self.params.iter().any(|param| param.name() == *name && param.clone().set(value).is_ok())
        };
        let kept: Vec<_> = changed.iter().filter(fits).map(|(name, value)| (*name, value.as_str())).collect();
        self.set_all(kept)?;
        let mut wishes = earlier.wishes.clone();
        wishes.layout *= u32::from(!self.steps_of(Phase::Layout).is_empty());
        wishes.decoration *= u32::from(!self.steps_of(Phase::Decoration).is_empty());
        self.set_overrides(wishes)
    }

    /// The arguments after `mossgate generate` that make the same result, but for the seed.
    pub(crate) fn arguments(&self) -> Vec<String> {
        let source = self.file.as_ref().map_or_else(|| self.name.clone(), |file| file.display().to_string());
        let changed = self.params.iter().filter(|param| param.changed().is_some());
        let options = changed
            .map(|param| ("set", format!("{}={}", param.name(), param.value())))
            .chain(self.wishes.requirements.iter().map(|requirement| ("require", requirement.to_string())))
            .chain(self.wishes.budget.map(|budget| ("budget", budget.to_string())))
            .chain(self.wishes.rerolls().map(|(phase, turn)| (phase.name(), turn.to_string())));
        [source].into_iter().chain(options.flat_map(|(name, value)| [format!("--{name}"), value])).collect()
    }
}
