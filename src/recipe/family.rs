//! The groups that recipes are listed in.

use std::sync::LazyLock;

use super::Recipe;
use super::model::Model;
use crate::base::error::{Error, Result};

/// In the order that they are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Dungeons,
    Strips,
    Terrain,
    Garden,
    /// Strings, graphs and grids that are not yet levels.
    Grammars,
}

impl Family {
    pub fn title(self) -> &'static str {
        match self {
            Self::Dungeons => "Dungeons",
            Self::Strips => "Strips",
            Self::Terrain => "Terrain",
            Self::Garden => "Garden",
            Self::Grammars => "Grammars",
        }
    }
}

impl Recipe {
    /// It goes by what the last step yields.
    pub(crate) fn family(&self) -> Family {
        match self.yields() {
            Model::Level | Model::Draft => Family::Dungeons,
            Model::Strip => Family::Strips,
            Model::HeightMap | Model::Rock | Model::Skirmish => Family::Terrain,
            Model::Drawing | Model::LString => Family::Garden,
            Model::String | Model::Mission | Model::Tiles | Model::Areas => Family::Grammars,
        }
    }

    /// The built-in recipes, with each family's together. They are parsed once.
    pub(crate) fn builtins_by_family() -> Result<&'static [Self]> {
        static RECIPES: LazyLock<Result<Vec<Recipe>>> = LazyLock::new(|| {
            let mut recipes = Recipe::builtin_names().map(Recipe::builtin).collect::<Result<Vec<_>>>()?;
            recipes.sort_by_key(Recipe::family);
            Ok(recipes)
        });
        RECIPES.as_deref().map_err(Error::clone)
    }
}
