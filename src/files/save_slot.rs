//! The file in which a run is saved until it is resumed.

use std::fs;
use std::path::PathBuf;

use etcetera::BaseStrategy;
use etcetera::base_strategy::choose_native_strategy;

use super::open::read_file;
use super::save::{Existing, save};
use crate::base::error::{Error, Result};
use crate::formats::game_file::{self, SavedGame};
use crate::formats::run_file;
use crate::game::Game;
use crate::game::campaign::Campaign;
use crate::recipe::Recipe;

/// Holds one saved run. It never overwrites or removes the file of a run other than the current one.
#[derive(Debug)]
pub struct SaveSlot {
    pub path: PathBuf,
    /// Whether the file is that of the run being played.
    holds_current_run: bool,
}

impl SaveSlot {
    pub fn at(path: PathBuf) -> Self {
        Self { path, holds_current_run: false }
    }

    /// In the platform's data folder, or the current one if there is no home.
    pub fn standard() -> Self {
        let folder = choose_native_strategy().map(|folders| folders.data_dir().join("mossgate"));
        Self::at(folder.unwrap_or_default().join("run.json"))
    }

    /// Reads the saved run, which becomes the current one.
    pub fn load(&mut self) -> Result<(Campaign<Recipe>, Game)> {
        if !self.path.exists() {
            let error = Error::input("there is no saved run");
            return Err(error.hint("`mossgate run`, or Q in the app, starts one"));
        }
        let loaded = run_file::read(&self.path.to_string_lossy(), &read_file(&self.path)?)?;
        self.holds_current_run = true;
        Ok(loaded)
    }

    /// Saves the current run. Another run's file is backed up first.
    pub fn store(&mut self, run: &Campaign<Recipe>, game: &Game) -> Result<()> {
        if !self.holds_current_run {
            self.back_up()?;
        }
        save(&self.path, &run_file::write(run, game)?, Existing::Replace)?;
        self.holds_current_run = true;
        Ok(())
    }

    /// Copies the file, if there is one, to the first free name of `run-1.json`, `run-2.json` and so on.
    fn back_up(&self) -> Result<()> {
        let Ok(bytes) = fs::read(&self.path) else { return Ok(()) };
        let mut number = 1;
        loop {
            let backup = self.path.with_file_name(format!("run-{number}.json"));
            if !backup.exists() {
                return save(&backup, &bytes, Existing::Keep);
            }
            number += 1;
        }
    }

    /// Beside the run's file is one for the single level that was being played when the app last closed.
    fn game_path(&self) -> PathBuf {
        self.path.with_file_name("game.json")
    }

    pub fn store_game(&self, game: &SavedGame) -> Result<()> {
        save(&self.game_path(), &game_file::write(game)?, Existing::Replace)
    }

    pub fn load_game(&self) -> Result<Option<SavedGame>> {
        let path = self.game_path();
        if !path.exists() {
            return Ok(None);
        }
        game_file::read(&path.to_string_lossy(), &read_file(&path)?).map(Some)
    }

    /// Notes that a new run begins, to which the file does not belong.
    pub fn release(&mut self) {
        self.holds_current_run = false;
    }

    /// Removes the file of the current run, which is over.
    pub fn discard(&mut self) {
        if self.holds_current_run {
            // If it cannot be removed, the worst is that a finished run can be resumed.
            let _ = fs::remove_file(&self.path);
            self.holds_current_run = false;
        }
    }
}
