//! Runs, and saved games.

use super::{App, RUN_RECIPE};
use crate::base::error::Result;
use crate::base::random::Seed;
use crate::formats::game_file::SavedGame;
use crate::game::Game;
use crate::game::campaign::{Campaign, LevelSource};
use crate::recipe::Recipe;
use crate::tui::generation::{Occasion, Worker};
use crate::tui::history::LeftScreen;
use crate::tui::screens::{DungeonScreen, Screen};

impl App {
    pub(super) fn run_recipe(&self) -> Result<Recipe> {
        let own = match self.screen.dungeon().and_then(|dungeon| dungeon.run.as_ref()) {
            Some(run) => run.source.clone(),
            None => self.fresh_recipe()?,
        };
        if own.campaign_rules().is_ok() { Ok(own) } else { Recipe::builtin(RUN_RECIPE) }
    }

    pub(super) fn begin_run(&mut self, recipe: Recipe, seed: Seed) -> Result<()> {
        let (run, game) = Campaign::begin(recipe, seed, self.context.switches.adapt)?;
        self.show_run(run, game)
    }

    /// The latest run that was left, or else the one on disk.
    pub(super) fn resume_run(&mut self) -> Result<()> {
        if let Some(left) = self.history.take_run() {
            self.worker = Worker::default();
            return self.show(left, Occasion::Fresh);
        }
        if self.screen.is_run() {
            self.context.tell("You have left no other run.");
            return Ok(());
        }
        let (run, game) = self.context.save_slot.load()?;
        self.show_run(run, game)
    }

    fn show_run(&mut self, run: Campaign<Recipe>, game: Game) -> Result<()> {
        self.worker = Worker::default();
        let screen = Screen::Dungeon(Box::new(DungeonScreen::under_way(game, Some(run))));
        self.show(LeftScreen::new(screen, None, None), Occasion::Fresh)
    }

    /// Puts them behind all else in the history, once. A damaged one does not keep the others from opening.
    pub(super) fn open_saved_games(&mut self) {
        if std::mem::replace(&mut self.has_opened_games, true) {
            return;
        }
        for saved in self.context.save_slot.open_games() {
            let opened = saved.map(|SavedGame { game, is_dark }| {
                let screen = Screen::Dungeon(Box::new(DungeonScreen::under_way(game, None)));
                self.history.set_aside(LeftScreen {
                    screen,
                    origin: None,
                    file: None,
                    was_dark: Some(is_dark),
                });
            });
            self.report(opened);
        }
    }

    /// Saves the single levels that were being fought through. Returns how many had been played.
    pub fn save_games(&self) -> Result<usize> {
        let left = self.history.screens().map(|left| (&left.screen, left.was_dark == Some(true)));
        let mut games = Vec::new();
        for (screen, is_dark) in [(&self.screen, self.context.switches.dark)].into_iter().chain(left) {
            let Some(dungeon) = screen.dungeon().filter(|dungeon| dungeon.run.is_none()) else { continue };
            if dungeon.is_begun() && !dungeon.shown.game.harmless {
                games.push(SavedGame { game: dungeon.shown.game.clone(), is_dark });
            }
        }
        self.context.save_slot.store_games(&games)
    }

    /// Saves the run, if one is under way. Returns whether it did.
    pub fn save_run(&mut self) -> Result<bool> {
        let Some((run, game)) = self.screen.dungeon().and_then(DungeonScreen::run_under_way) else {
            return Ok(false);
        };
        self.context.save_slot.store(run, game)?;
        Ok(true)
    }
}
