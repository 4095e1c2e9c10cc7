//! Warns of names in a dungeon's recipe that nothing answers to, such as a landmark `at` a misspelt task.
//!
//! None of them is an error, since a part that is shared may name what only some recipes have. So only what
//! the recipe itself says is looked at.

use std::collections::BTreeSet;

use super::{Recipe, parts};
use crate::base::document::Node;
use crate::base::error::{Error, nearest};
use crate::game::GameConfig;
use crate::game::item_colours::BUILT_IN_PALETTES;
use crate::level::Level;

/// The names that a recipe's levels have been seen to have.
#[derive(Default)]
pub struct SeenNames {
    /// Of tasks and regions.
    places: BTreeSet<String>,
    terrains: BTreeSet<String>,
}

impl SeenNames {
    pub fn add(&mut self, level: &Level) {
        let tasks = level.mission.iter().flat_map(|mission| &mission.nodes);
        self.places.extend(tasks.map(|task| task.label.to_string()));
        self.places.extend(level.regions.iter().map(|region| region.name.to_string()));
        self.terrains.extend(level.legend.iter().map(|terrain| terrain.name.clone()));
    }

    pub fn warnings(&self, recipe: &Recipe) -> Vec<Error> {
        let places: Vec<&str> = self.places.iter().map(String::as_str).collect();
        let terrains: Vec<&str> = self.terrains.iter().map(String::as_str).collect();
        let species: Vec<&str> =
            GameConfig::get().monster.iter().map(|species| species.name.as_str()).collect();
        let palettes = BUILT_IN_PALETTES.as_ref().ok().and_then(|all| all.entries().ok()).unwrap_or_default();
        let palettes: Vec<&str> = palettes.iter().map(|entry| entry.key.as_str()).collect();

        let mut warnings = Vec::new();
        for step in parts::written_steps(&recipe.document) {
            let under = |table, key| {
                step.table(table).unwrap_or_default().iter().filter_map(move |entry| entry.node.get(key))
            };
            // A task may be too rare to have been seen, so only what is nearly another name is taken for a mistake.
            for name in under("kinds", "at").chain(step.get("sights")).flat_map(Node::items) {
                let is_near = name.text().is_ok_and(|name| nearest(name, places.iter().copied()).is_some());
                warnings.extend(unknown(name, "task or region", &places).filter(|_| is_near));
            }
            for (table, key, what, known) in [
                ("tasks", "crosses", "terrain", &terrains),
                ("regions", "monsters", "monster", &species),
                ("regions", "palette", "palette", &palettes),
            ] {
                warnings.extend(
                    under(table, key).flat_map(Node::items).filter_map(|name| unknown(name, what, known)),
                );
            }
        }
        warnings
    }
}

/// A parameter's value is not judged.
fn unknown(name: &Node, what: &str, known: &[&str]) -> Option<Error> {
    let text = name.text().ok().filter(|text| !text.contains('$') && !known.contains(text))?;
    Some(Error::unknown(what, text, known.iter().copied()).at(&name.span))
}
