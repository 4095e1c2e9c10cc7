//! Changing a recipe's parameters, and seeing the result at once.

use super::Nudge;
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::base::random::Seed;
use crate::recipe::{Param, Recipe};

pub struct Tune {
    /// With the latest values, whether or not they gave a result.
    pub recipe: Recipe,
    pub selected: usize,
}

impl Tune {
    pub fn new(recipe: Recipe) -> Self {
        Self { recipe, selected: 0 }
    }

    pub fn follow(&mut self, recipe: Recipe) {
        self.selected = self.selected.min(recipe.params().len().saturating_sub(1));
        self.recipe = recipe;
    }

    pub fn param(&self) -> Option<&Param> {
        self.recipe.params().get(self.selected)
    }

    /// Moves the selection, or gives the value to set.
    pub fn nudge(&mut self, nudge: Nudge) -> Option<String> {
        let (param, count) = (self.param()?, self.recipe.params().len());
        match nudge {
            Nudge::Step(Dir::North) => self.selected = (self.selected + count - 1) % count,
            Nudge::Step(Dir::South) => self.selected = (self.selected + 1) % count,
            Nudge::Step(dir) => return param.nudged(dir.offset().x.into()),
            Nudge::Leap(way) => return param.nudged(-10 * i64::from(way)),
            Nudge::Clear => return Some(param.usual()),
            Nudge::End(_) | Nudge::Accept => {}
        }
        None
    }

    pub fn set(&mut self, value: &str) -> Result<()> {
        self.param().map(|param| param.name().to_owned()).map_or(Ok(()), |name| self.recipe.set(&name, value))
    }

    /// What makes the same result from a shell.
    pub fn command_line(&self, seed: &Seed) -> String {
        let mut arguments = self.recipe.arguments();
        let seed = seed.to_string();
        arguments.splice(
            1..1,
            if seed.starts_with('-') {
                vec![format!("--seed={seed}")]
            } else {
                vec!["--seed".to_owned(), seed]
            },
        );
        let is_plain =
            |word: &str| word.chars().all(|letter| letter.is_alphanumeric() || "-_=./".contains(letter));
        let quoted = |word: String| {
            if is_plain(&word) { word } else { shlex::try_quote(&word).map(Into::into).unwrap_or_default() }
        };
        format!("mossgate generate {}", arguments.into_iter().map(quoted).collect::<Vec<_>>().join(" "))
    }
}
