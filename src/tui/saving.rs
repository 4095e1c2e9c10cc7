//! Saving what is on show.

use std::path::Path;

use super::app::{App, Scene};
use super::dialog::Dialog;
use crate::base::error::{Error, Result};
use crate::files::{Existing, file_stem, save};
use crate::formats::Format;
use crate::recipe::Artifact;
use crate::skirmish::Skirmish;

/// A name as it was typed, made safe.
pub fn toml_name(typed: &str) -> String {
    file_stem(typed.trim().strip_suffix(".toml").unwrap_or(typed.trim())) + ".toml"
}

impl App {
    /// What saving would write, and a name for it: the level, the one map of a front that is on show,
    /// or the recipe of a figure.
    fn keepsake(&self) -> Result<(Vec<u8>, String)> {
        let own = self
            .origin
            .as_ref()
            .map(|(order, _)| format!("{}-{}", order.recipe.name(), order.seed))
            .unwrap_or_default();
        Ok(match &self.scene {
            Scene::Dungeon(game) => {
                let level = &game.play.level;
                let name = format!(
                    "{}-{}",
                    level.recipe.as_deref().unwrap_or("level"),
                    level.seed.as_deref().unwrap_or("1")
                );
                (Artifact::from(level.clone()).export(Format::Toml)?, name)
            }
            Scene::Front { maps, shown } => (
                Artifact::Skirmish(Skirmish { front: vec![maps.front[*shown].clone()] })
                    .export(Format::Toml)?,
                format!("{own}-{}", shown + 1),
            ),
            Scene::Strip(runner) => (Artifact::Strip(runner.course.strip.clone()).export(Format::Toml)?, own),
            Scene::Garden(garden) => {
                match garden.drawing(garden.chosen()).and_then(|drawing| drawing.genome.as_ref()) {
                    Some(genome) => (genome.recipe().into_bytes(), own),
                    None => (self.recipe()?.to_toml().into_bytes(), own),
                }
            }
            _ => {
                return Err(
                    Error::input("this cannot be saved here").hint("use `mossgate generate` with `-o`")
                );
            }
        })
    }

    pub(super) fn file_name(&self) -> Result<String> {
        Ok(file_stem(&self.keepsake()?.1))
    }

    pub(super) fn save_as(&mut self, name: &str) -> Result<()> {
        let path = self.folder.join(toml_name(name));
        if !path.exists() {
            return self.save(&path, Existing::Keep);
        }
        self.dialog = Some(Dialog::Overwrite(path));
        Ok(())
    }

    pub(super) fn save(&mut self, path: &Path, existing: Existing) -> Result<()> {
        save(path, &self.keepsake()?.0, existing)?;
        self.message = Some(format!("Saved {}.", path.display()));
        Ok(())
    }
}
