//! What passes from one step to the next during an attempt.

use std::any::Any;

use super::Artifact;
use super::model::{Model, ModelValue, SymbolString};
use crate::base::error::{Error, Result};
use crate::base::name::Symbol;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::lsystem::LString;
use crate::layout::AreaMap;
use crate::level::Level;
use crate::level::mission::Mission;
use crate::search::curve::CurveFit;

/// All that one step works with.
pub struct Work<'w, 'o> {
    pub models: &'w mut ModelStore,
    /// The step's own random stream.
    pub rng: Rng,
    pub observer: &'w mut Observer<'o>,
}

/// The latest value of each model that has been made, found by its type.
///
/// Loading has checked that no step reads a model before it is made. So one can be missing only if a
/// step's `needs` is wrong, and that gives an error rather than a panic.
#[derive(Default)]
pub struct ModelStore {
    /// No two are of the same type.
    values: Vec<Box<dyn Any>>,
    /// How well the mission follows its difficulty curve, if it was made for one.
    pub curve_fit: Option<CurveFit>,
}

impl ModelStore {
    /// Stores `value` in place of any earlier one of its type.
    pub fn insert<T: ModelValue>(&mut self, value: T) {
        self.values.retain(|stored| !stored.is::<T>());
        self.values.push(Box::new(value));
    }

    pub fn get<T: ModelValue>(&self) -> Result<&T> {
        self.find().ok_or_else(missing::<T>)
    }

    pub fn get_mut<T: ModelValue>(&mut self) -> Result<&mut T> {
        self.values.iter_mut().find_map(|stored| stored.downcast_mut()).ok_or_else(missing::<T>)
    }

    /// Removes a model, for a step that uses it up or makes the next from it.
    pub fn take<T: ModelValue>(&mut self) -> Result<T> {
        let index = self.values.iter().position(|stored| stored.is::<T>()).ok_or_else(missing::<T>)?;
        let value = self.values.swap_remove(index).downcast().map_err(|_| missing::<T>())?;
        Ok(*value)
    }

    /// The latest string, for a grammar that may or may not read one. It is empty if none has been made.
    pub fn symbols(&self) -> &[Symbol] {
        match self.find() {
            Some(SymbolString(symbols)) => symbols,
            None => &[],
        }
    }

    fn find<T: ModelValue>(&self) -> Option<&T> {
        self.values.iter().find_map(|stored| stored.downcast_ref())
    }

    /// The result of a recipe whose last step yields `model`.
    pub fn into_artifact(mut self, model: Model) -> Result<Artifact> {
        Ok(match model {
            Model::String => {
                let words: Vec<&str> = self.symbols().iter().map(Symbol::as_str).collect();
                Artifact::Text(words.join(" "))
            }
            Model::Mission => {
                let mut mission = Mission::from_graph(self.get()?);
                mission.curve_fit = self.curve_fit;
                Artifact::Mission(mission)
            }
            Model::Tiles => Artifact::Tiles(self.take()?),
            Model::Areas => Artifact::Tiles(self.get::<AreaMap>()?.picture(self.get()?)),
            Model::Skirmish => Artifact::Skirmish(self.take()?),
            Model::LString => Artifact::Text(self.take::<LString>()?.into_string()),
            Model::Drawing => Artifact::Drawing(self.take()?),
            Model::HeightMap => Artifact::Relief(self.take()?),
            Model::Rock => Artifact::Rock(self.take()?),
            Model::Strip => Artifact::Strip(self.take()?),
            // No recipe ends in a draft, since loading adds a proof.
            Model::Draft | Model::Level => {
                let mut level = self.take::<Level>()?;
                level.curve_fit = self.curve_fit;
                Artifact::from(level)
            }
        })
    }
}

fn missing<T: ModelValue>() -> Error {
    Error::input(format!("no step has made {}", T::MODEL.noun()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::graph::Graph;

    #[test]
    fn the_store_holds_the_latest_of_each_model() {
        let mut models = ModelStore::default();
        models.insert(SymbolString(vec!["old".into()]));
        models.insert(Graph::default());
        models.insert(SymbolString(vec!["new".into()]));
        assert_eq!(models.symbols(), [Symbol::from("new")]);

        assert!(models.take::<SymbolString>().is_ok());
        assert!(models.symbols().is_empty());
        assert!(models.get::<Graph>().is_ok());
    }

    #[test]
    fn a_missing_model_is_an_error() {
        let mut models = ModelStore::default();
        assert_eq!(models.get::<Graph>().unwrap_err().message(), "no step has made a mission graph");
        assert!(models.get_mut::<Graph>().is_err());
        assert!(models.take::<Graph>().is_err());
        assert!(models.into_artifact(Model::Level).is_err());
    }
}
