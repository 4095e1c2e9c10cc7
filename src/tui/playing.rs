//! What the app does with a dungeon on show: turns, travel, autoplay and runs.

use std::collections::VecDeque;

use super::actions::Action;
use super::app::{App, Scene};
use super::dialog::Dialog;
use super::game::ShownGame;
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::base::random::Seed;
use crate::game::campaign::{Campaign, TurnOutcome};
use crate::game::{Command, Game, TravelGoal};
use crate::level::Level;
use crate::recipe::Recipe;

/// What moves the hero when the player does not.
pub enum Pilot {
    Script(VecDeque<Dir>),
    Errand(TravelGoal),
}

impl App {
    pub(super) fn set_out(&self, level: Level) -> Scene {
        let mut play = Game::new(level, Seed::random().number() * u64::from(!cfg!(test)));
        play.harmless = self.switches.walk;
        Scene::Dungeon(Box::new(ShownGame::new(play)))
    }

    fn adopt(&mut self, play: Game) {
        (self.pilot, self.switches.walk) = (None, play.harmless);
        self.scene = Scene::Dungeon(Box::new(ShownGame::new(play)));
    }

    pub(super) fn command(&mut self, command: Command) -> Result<()> {
        let Scene::Dungeon(game) = &mut self.scene else { return Ok(()) };
        if game.play.is_over() {
            return Ok(());
        }
        self.message = None;
        let turning = match &mut self.run {
            Some(run) => run.play(&mut game.play, command)?,
            None if !game.play.play(command) || !game.play.is_over() => TurnOutcome::None,
            None if game.play.state.won => TurnOutcome::Won,
            None => TurnOutcome::Lost,
        };
        match turning {
            TurnOutcome::None => {}
            TurnOutcome::Checkpoint | TurnOutcome::Deeper | TurnOutcome::Revived => {
                let play = game.play.clone();
                self.adopt(play);
                self.dialog = (turning == TurnOutcome::Revived).then_some(Dialog::Ending {
                    won: false,
                    lives: self.run.as_ref().map_or(0, Campaign::lives),
                });
            }
            TurnOutcome::Won | TurnOutcome::Lost => {
                // A walk is only a look at the layout, and ends with no fanfare.
                let is_game = !game.play.harmless || self.run.is_some();
                (self.pilot, self.dialog) =
                    (None, is_game.then_some(Dialog::Ending { won: turning == TurnOutcome::Won, lives: 0 }));
                self.run.iter().for_each(|_| self.shelf.discard());
            }
        }
        Ok(())
    }

    /// Makes the pilot's next move. An errand is dropped at the first sign of danger.
    pub(super) fn steer(&mut self) -> Result<()> {
        let Scene::Dungeon(game) = &self.scene else { return Ok(()) };
        let (play, errand) = (&game.play, matches!(self.pilot, Some(Pilot::Errand(_))));
        let (next, damage) = match &mut self.pilot {
            None => return Ok(()),
            Some(Pilot::Script(moves)) => (moves.pop_front(), 0),
            Some(Pilot::Errand(errand)) => (play.next_move(*errand, self.switches.reveal), play.hero.damage),
        };
        let Some(dir) = next else {
            self.message = match self.pilot.take() {
                Some(Pilot::Errand(TravelGoal::Explore)) => {
                    Some("Nothing more to explore without a choice of yours.")
                }
                Some(Pilot::Errand(TravelGoal::GoTo(at))) if at != play.state.at => {
                    Some("No way there is known.")
                }
                _ => None,
            }
            .map(str::to_owned);
            return Ok(());
        };
        let before = play.state.at;
        self.command(Command::Move(dir))?;
        if let Scene::Dungeon(game) = &self.scene
            && errand
            && (game.play.threats().next().is_some()
                || game.play.hero.damage > damage
                || game.play.state.at == before
                || matches!(self.pilot, Some(Pilot::Errand(TravelGoal::GoTo(at))) if at == before.step(dir)))
        {
            self.pilot = None;
        }
        Ok(())
    }

    /// Starts the level again, and sets autoplay going if `action` asks for it.
    pub(super) fn replay(&mut self, action: Action) {
        let game = match &mut self.scene {
            Scene::Dungeon(game) => game,
            Scene::Growth { film, .. } => return film.skip_or_rewind(),
            Scene::Garden(garden) => return garden.skip_or_rewind(),
            _ => return,
        };
        let moves = match action {
            _ if self.run.is_some() && !game.play.is_over() => Err("Not during a run."),
            Action::Autoplay => game.proof.solution.clone().ok_or("No winning moves are known."),
            Action::ReplayTrap => game.proof.trap.clone().ok_or("There is no softlock to show."),
            _ => Ok(Vec::new()),
        };
        self.message = moves.as_ref().err().map(|why| (*why).to_owned());
        if let Ok(moves) = moves {
            // The proof's moves assume that monsters stand still.
            game.play = Game::new(game.play.level.clone(), 0);
            game.play.harmless = self.switches.walk || action != Action::Restart;
            (self.run, self.pilot) = (None, (!moves.is_empty()).then(|| Pilot::Script(moves.into())));
        }
    }

    pub(super) fn toggle_walk(&mut self) {
        let Scene::Dungeon(game) = &mut self.scene else { return };
        game.play.harmless ^= true;
        (self.switches.walk, self.pilot) = (game.play.harmless, None);
        self.message = Some(
            if self.switches.walk { "Walk mode: nothing can hurt you." } else { "The monsters are awake." }
                .to_owned(),
        );
    }

    pub(super) fn toggle_adaptation(&mut self) {
        self.switches.adapt ^= true;
        self.run.iter_mut().for_each(|run| run.record.adapts = self.switches.adapt);
        self.message = Some(format!(
            "Runs {} adapt to how you play.",
            if self.switches.adapt { "now" } else { "no longer" }
        ));
    }

    pub(super) fn begin_run(&mut self, recipe: Recipe, seed: Seed) -> Result<()> {
        let (run, play) = Campaign::begin(recipe, seed, self.switches.adapt)?;
        self.shelve_run()?;
        self.shelf.release();
        self.embark(run, play);
        Ok(())
    }

    pub(super) fn resume_run(&mut self) -> Result<()> {
        self.shelve_run()?;
        let (run, play) = self.shelf.load()?;
        self.embark(run, play);
        Ok(())
    }

    fn embark(&mut self, run: Campaign<Recipe>, play: Game) {
        (self.switches.adapt, self.origin, self.message, self.maker) =
            (run.record.adapts, None, None, Default::default());
        (self.run, self.tool, self.live) = (Some(run), None, Default::default());
        self.adopt(play);
    }

    /// Saves the run, if one is under way, and leaves it. Tells whether it did.
    pub(super) fn shelve_run(&mut self) -> Result<bool> {
        let saved = match (&self.run, &self.scene) {
            (Some(run), Scene::Dungeon(game)) if !game.play.is_over() => {
                self.shelf.store(run, &game.play).map(|()| true)?
            }
            _ => false,
        };
        self.run = None;
        Ok(saved)
    }
}
