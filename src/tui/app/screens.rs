//! Changing the screen.

use std::path::Path;

use super::App;
use crate::base::error::{Error, Result};
use crate::base::random::Seed;
use crate::base::text::printable;
use crate::files::Opened;
use crate::recipe::Recipe;
use crate::tui::context::Origin;
use crate::tui::generation::{self, Finished, Occasion, Order, Product, Worker};
use crate::tui::history::LeftScreen;
use crate::tui::screens::{DungeonScreen, Screen};
use crate::tui::tabs::Tab;

impl App {
    pub(super) fn recipe(&self) -> Result<Recipe> {
        match &self.last_recipe {
            Some(recipe) => Ok(recipe.clone()),
            None => generation::recipe_named(self.screen.recipe_name()),
        }
    }

    /// The recipe in use, for another seed.
    pub(super) fn fresh_recipe(&self) -> Result<Recipe> {
        generation::without_rerolls(self.recipe()?)
    }

    pub(super) fn place(&mut self, order: Order) -> Result<()> {
        let finished = self.worker.request(order);
        self.receive(finished)
    }

    pub(super) fn receive(&mut self, finished: Option<Finished>) -> Result<()> {
        let Some(Finished { order, result, film, took, notice }) = finished else { return Ok(()) };
        let mut screen = match result {
            Err(error) => return self.note_failure(order.occasion, error),
            Ok(Product::One(artifact)) if order.recipe.makes_l_strings() => Screen::figures(vec![artifact]),
            Ok(Product::One(artifact)) => Screen::new(artifact, film, &self.context),
            Ok(Product::Row(figures)) => Screen::figures(figures),
            Ok(Product::Generation(candidates)) => Screen::breeding(candidates),
            Ok(Product::ForTool(product)) => {
                // If the tool has since been closed, this is dropped.
                if let Some(tool) = &mut self.tool {
                    tool.receive(product);
                }
                return Ok(());
            }
        };
        if order.occasion != Occasion::Fresh {
            screen.keep_view_of(&self.screen, &order);
        }
        let (file, occasion) = (order.recipe.file.clone(), order.occasion);
        let next = order.follow_up(took)?;
        self.show(LeftScreen::new(screen, Some(Origin { order, took }), file), occasion)?;
        self.worker.plan_ahead(next);
        if notice.is_some() {
            self.context.message = notice;
        }
        Ok(())
    }

    fn note_failure(&mut self, occasion: Occasion, error: Error) -> Result<()> {
        match occasion {
            Occasion::Fresh | Occasion::Tweak => return Err(error),
            Occasion::Typing => self.context.message = Some(error.message().to_owned()),
            Occasion::Tuning => self.context.tuning_error = Some(error),
            Occasion::Reload => self.live_file.error = Some(error),
        }
        Ok(())
    }

    /// Of several finished levels, the first is shown.
    pub(super) fn load(&mut self, opened: Opened, source: &Path, seed: Seed) -> Result<()> {
        let results = match opened {
            Opened::Recipe(recipe) => return self.place(Order::first(recipe, seed)),
            Opened::Results(results) => results,
        };
        let Some(artifact) = results.into_iter().next() else { return Ok(()) };
        self.worker = Worker::default();
        let screen = Screen::new(artifact, Default::default(), &self.context);
        let file = source.is_file().then(|| source.to_owned());
        self.show(LeftScreen::new(screen, None, file), Occasion::Fresh)
    }

    pub(super) fn reload(&mut self, file: &Path) -> Result<()> {
        let mut warnings = Vec::new();
        match (self.live_file.reopen(file, &mut |warning| warnings.push(warning))?, self.context.order()) {
            (Opened::Recipe(mut recipe), Some(order)) => {
                recipe.take_over(&order.recipe)?;
                self.place(order.revised(recipe, Occasion::Reload))?;
            }
            (opened, _) => self.load(opened, file, self.context.seed())?,
        }
        if let Some(warning) = warnings.first() {
            self.context.message = Some(printable(warning.message()));
        }
        Ok(())
    }

    /// The screen that is left can be gone back to, unless it is only an untouched draft of the new one.
    pub(super) fn show(&mut self, next: LeftScreen, occasion: Occasion) -> Result<()> {
        let left = self.swap_screen(next)?;
        if left.screen.is_under_way() && self.context.message.is_none() {
            self.context.tell("{previous-seed} brings back the game that you left.");
        }
        if left.screen.is_under_way() || (occasion == Occasion::Fresh && !left.screen.is_empty()) {
            self.history.push(left);
        }
        self.refresh_tool()
    }

    /// Before the first screen come the games that were under way when the app closed.
    pub(super) fn go_back(&mut self) -> Result<()> {
        self.open_saved_games();
        let Some(earlier) = self.history.pop() else {
            self.context.tell("There is nothing earlier.");
            return Ok(());
        };
        self.worker = Worker::default();
        let left = self.swap_screen(earlier)?;
        if left.screen.is_under_way() {
            self.history.set_aside(left);
        }
        self.refresh_tool()
    }

    /// Goes back to the tab as it was left, or makes its first result.
    pub(super) fn open_tab(&mut self, tab: Tab) -> Result<()> {
        self.tool = None;
        if Tab::of(&self.screen) == Some(tab) {
            return Ok(());
        }
        match self.history.take_latest(tab) {
            Some(left) => {
                self.worker = Worker::default();
                self.show(left, Occasion::Fresh)
            }
            None => self.place(Order::first(Recipe::builtin(tab.recipe_name())?, Seed::random())),
        }
    }

    fn swap_screen(&mut self, next: LeftScreen) -> Result<LeftScreen> {
        self.context.message = None;
        self.context.tuning_error = None;
        if self.save_run()? {
            self.context.tell("The run that you left is saved; {resume-run} goes back to it.");
        }
        let was_dark = self.screen.is_under_way().then_some(self.context.switches.dark);
        self.context.switches.dark = next.was_dark.unwrap_or(self.context.switches.dark);
        if let Some((run, game)) = next.screen.dungeon().and_then(DungeonScreen::run_under_way) {
            self.context.switches.adapt = run.record.adapts;
            self.context.switches.walk = game.harmless;
        }
        // A tool that was opened for another level might give away a game in the dark.
        if next.screen.is_under_way() {
            self.tool = None;
        }
        self.screen.pause();
        if let Some(origin) = &next.origin {
            self.last_recipe = Some(origin.order.recipe.clone());
        }
        let file = self.live_file.path().map(Path::to_owned);
        self.live_file.follow(next.file.as_deref());
        Ok(LeftScreen {
            screen: std::mem::replace(&mut self.screen, next.screen),
            origin: std::mem::replace(&mut self.context.origin, next.origin),
            file,
            was_dark,
        })
    }
}
