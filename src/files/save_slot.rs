//! The files in which a run and the latest unfinished games are kept until they are resumed.

use std::fs;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use etcetera::base_strategy::choose_native_strategy;

use super::open::read_file;
use super::save::{Existing, save};
use crate::base::error::{Error, Result};
use crate::base::random::Seed;
use crate::formats::game_file::{self, SavedGame};
use crate::formats::run_file;
use crate::game::Game;
use crate::game::campaign::Campaign;
use crate::recipe::Recipe;

/// How many unfinished games are kept.
pub const GAMES_KEPT: usize = 5;

/// Holds the latest run, with the earlier ones and the games beside it. A run's file is overwritten or
/// removed only for that run's own sake. While the app is open, a run is known by its seed.
#[derive(Debug)]
pub struct SaveSlot {
    pub path: PathBuf,
    /// The run that the file holds, if it is one that has been open.
    holder: Option<Seed>,
    /// The runs that have had to make way, and where each is now.
    moved_runs: Vec<(Option<Seed>, PathBuf)>,
    /// The contents of the game files that have been opened. Those games are now the app's to keep or drop.
    opened_games: Vec<Vec<u8>>,
}

impl SaveSlot {
    pub fn at(path: PathBuf) -> Self {
        Self { path, holder: None, moved_runs: Vec::new(), opened_games: Vec::new() }
    }

    /// In the platform's data folder, or the current one if there is no home.
    pub fn standard() -> Self {
        let folder = choose_native_strategy().map(|folders| folders.data_dir().join("mossgate"));
        Self::at(folder.unwrap_or_default().join("run.json"))
    }

    /// Reads the saved run.
    pub fn load(&mut self) -> Result<(Campaign<Recipe>, Game)> {
        if !self.path.exists() {
            let error = Error::input("there is no saved run");
            return Err(error.hint("`mossgate run`, or Q in the app, starts one"));
        }
        let (run, game) = run_file::read(&self.path.to_string_lossy(), &read_file(&self.path)?)?;
        self.holder = Some(run.seed.clone());
        Ok((run, game))
    }

    /// Saves a run. Another run's file is backed up first.
    pub fn store(&mut self, run: &Campaign<Recipe>, game: &Game) -> Result<()> {
        if self.holder.as_ref() != Some(&run.seed) {
            self.back_up()?;
        }
        save(&self.path, &run_file::write(run, game)?, Existing::Replace)?;
        self.holder = Some(run.seed.clone());
        self.remove_backup(&run.seed);
        Ok(())
    }

    /// Copies the file, if there is one, to the first free name of `run-1.json`, `run-2.json` and so on.
    fn back_up(&mut self) -> Result<()> {
        let Ok(bytes) = fs::read(&self.path) else { return Ok(()) };
        let mut number = 1;
        loop {
            let backup = self.path.with_file_name(format!("run-{number}.json"));
            if !backup.exists() {
                save(&backup, &bytes, Existing::Keep)?;
                self.moved_runs.push((self.holder.clone(), backup));
                return Ok(());
            }
            number += 1;
        }
    }

    fn remove_backup(&mut self, run: &Seed) {
        for (_, backup) in self.moved_runs.extract_if(.., |(moved, _)| moved.as_ref() == Some(run)) {
            let _ = fs::remove_file(backup);
        }
    }

    /// The files of the runs that have had to make way for another.
    pub fn backups(&self) -> impl Iterator<Item = &Path> {
        self.moved_runs.iter().map(|(_, backup)| backup.as_path())
    }

    /// Removes the file of a run that is over.
    pub fn discard(&mut self, run: &Seed) {
        if self.holder.take_if(|holder| holder == run).is_some() {
            // If it cannot be removed, the worst is that a finished run can be resumed.
            let _ = fs::remove_file(&self.path);
        }
        self.remove_backup(run);
    }

    /// `game.json`, `game-2.json` and so on, from the latest game to the oldest.
    fn game_paths(&self) -> Vec<PathBuf> {
        let name = |number| if number == 1 { "game.json".to_owned() } else { format!("game-{number}.json") };
        (1..=GAMES_KEPT).map(|number| self.path.with_file_name(name(number))).collect()
    }

    /// The games that are kept, the latest first. A file that cannot be read stays where it is.
    pub fn open_games(&mut self) -> Vec<Result<SavedGame>> {
        let mut games = Vec::new();
        for path in self.game_paths().into_iter().filter(|path| path.exists()) {
            games.push(read_file(&path).and_then(|text| {
                let game = game_file::read(&path.to_string_lossy(), &text)?;
                self.opened_games.push(text.into_bytes());
                Ok(game)
            }));
        }
        games
    }

    /// Keeps `games`, of which the latest is first, ahead of those on disk that have not been opened.
    /// Returns how many of them have been played since they were last kept.
    pub fn store_games(&self, games: &[SavedGame]) -> Result<usize> {
        if games.is_empty() && self.opened_games.is_empty() {
            return Ok(0);
        }
        let written = games.iter().map(game_file::write).collect::<Result<Vec<_>>>()?;
        let (unplayed, mut files): (Vec<_>, Vec<_>) =
            written.into_iter().partition(|bytes| self.opened_games.contains(bytes));
        let played = files.len();
        let paths = self.game_paths();
        let on_disk = paths.iter().filter_map(|path| fs::read(path).ok());
        files.extend(on_disk.filter(|bytes| unplayed.contains(bytes) || !self.opened_games.contains(bytes)));
        // From the oldest on, so that a game is in its new file before its old one is replaced.
        for (index, path) in paths.iter().enumerate().rev() {
            match files.get(index) {
                Some(bytes) => save(path, bytes, Existing::Replace)?,
                None => drop(fs::remove_file(path)),
            }
        }
        Ok(played)
    }
}
