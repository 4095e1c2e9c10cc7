//! Where a run waits until it is resumed.

use std::fs;
use std::path::PathBuf;

use etcetera::BaseStrategy;

use super::open::read;
use super::save::{Existing, save};
use crate::base::error::{Error, Result};
use crate::formats::run_file;
use crate::game::Game;
use crate::game::campaign::Campaign;
use crate::recipe::Recipe;

#[derive(Debug)]
pub struct SaveSlot {
    pub path: PathBuf,
    /// Whether the file is that of the run now being played.
    is_ours: bool,
}

impl SaveSlot {
    pub fn at(path: PathBuf) -> Self {
        Self { path, is_ours: false }
    }

    /// In the platform's data folder, or the current one if there is no home.
    pub fn standard() -> Self {
        let folder = etcetera::base_strategy::choose_native_strategy()
            .map(|places| places.data_dir().join("mossgate"));
        Self::at(folder.unwrap_or_default().join("run.json"))
    }

    pub fn load(&mut self) -> Result<(Campaign<Recipe>, Game)> {
        if !self.path.exists() {
            return Err(
                Error::input("there is no saved run").hint("`mossgate run`, or n in the app, starts one")
            );
        }
        let name = self.path.to_string_lossy();
        let loaded = run_file::read(&name, &read(&name, fs::File::open(&self.path))?)?;
        self.is_ours = true;
        Ok(loaded)
    }

    /// Another run's file is first copied aside, under a name that is free.
    pub fn store(&mut self, run: &Campaign<Recipe>, game: &Game) -> Result<()> {
        if let Some(old) = fs::read(&self.path).ok().filter(|_| !self.is_ours) {
            let aside = (1..)
                .map(|number| self.path.with_file_name(format!("run-{number}.json")))
                .find(|path| !path.exists());
            aside.iter().try_for_each(|path| save(path, &old, Existing::Keep))?;
        }
        save(&self.path, &run_file::write(run, game)?, Existing::Replace)?;
        self.is_ours = true;
        Ok(())
    }

    /// A new run begins, to which the file does not belong.
    pub fn release(&mut self) {
        self.is_ours = false;
    }

    /// The run is over.
    pub fn discard(&mut self) {
        if std::mem::take(&mut self.is_ours) {
            // If it cannot be removed, the worst is that a finished run can be resumed.
            let _ = fs::remove_file(&self.path);
        }
    }
}
