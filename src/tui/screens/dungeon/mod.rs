//! A dungeon being played, alone or as a depth of a run.

mod chart;
mod hud;
mod legend;
mod map;
mod mission;
mod overview;
mod pilot;
mod shown;
mod view;

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

pub use self::legend::legend;
pub use self::map::MapView;
use self::pilot::Pilot;
pub use self::shown::ShownGame;
pub use self::view::draw_thumbnail;
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::base::random::Seed;
use crate::game::campaign::{Campaign, TurnOutcome};
use crate::game::{Command, Game, TravelGoal};
use crate::level::Level;
use crate::recipe::Recipe;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::dialogs::{Ending, Log};
use crate::tui::settings::Action;

pub struct DungeonScreen {
    pub shown: ShownGame,
    pub run: Option<Campaign<Recipe>>,
    pilot: Option<Pilot>,
}

impl DungeonScreen {
    pub fn new(level: Level, context: &Context) -> Self {
        // Tests need the same fights every time.
        let luck = if cfg!(test) { 0 } else { Seed::random().number() };
        let mut game = Game::new(level, luck);
        game.harmless = context.switches.walk;
        Self { shown: ShownGame::new(game), run: None, pilot: None }
    }

    pub fn in_run(run: Campaign<Recipe>, game: Game) -> Self {
        Self { shown: ShownGame::new(game), run: Some(run), pilot: None }
    }

    pub fn run_under_way(&self) -> Option<(&Campaign<Recipe>, &Game)> {
        let game = &self.shown.game;
        self.run.as_ref().filter(|_| !game.is_over()).map(|run| (run, game))
    }

    pub fn pause(&mut self) {
        self.pilot = None;
    }

    fn take_turn(&mut self, command: Command, context: &mut Context) -> Result<Reply> {
        let game = &mut self.shown.game;
        if game.is_over() {
            return Ok(Reply::Handled);
        }
        context.message = None;
        let outcome = match &mut self.run {
            Some(run) => run.play(game, command)?,
            None => {
                game.play(command);
                outcome_of(game)
            }
        };
        match outcome {
            TurnOutcome::None => return Ok(Reply::Handled),
            // The run has put another game in its place.
            TurnOutcome::Checkpoint | TurnOutcome::Deeper | TurnOutcome::Revived => {
                context.switches.walk = game.harmless;
                self.shown = ShownGame::new(game.clone());
            }
            TurnOutcome::Won | TurnOutcome::Lost if self.run.is_some() => context.save_slot.discard(),
            TurnOutcome::Won | TurnOutcome::Lost => {}
        }
        self.pilot = None;
        // A walk is only a look at the layout, and ends with no fanfare.
        let is_walk = self.shown.game.harmless && self.run.is_none();
        if is_walk || matches!(outcome, TurnOutcome::Checkpoint | TurnOutcome::Deeper) {
            return Ok(Reply::Handled);
        }
        Ok(Reply::dialog(Ending::new(&self.shown.game, self.run.as_ref())))
    }

    /// Starts the level again, and plays `moves` by itself.
    fn restart(&mut self, moves: Vec<Dir>, context: &mut Context) {
        if self.run_under_way().is_some() {
            return context.tell("Not during a run.");
        }
        context.message = None;
        let mut game = Game::new(self.shown.game.level.clone(), 0);
        // The proof's moves assume that monsters stand still.
        game.harmless = context.switches.walk || !moves.is_empty();
        self.shown.game = game;
        self.run = None;
        self.pilot = (!moves.is_empty()).then(|| Pilot::Script(moves.into()));
    }

    fn replay(&mut self, moves: Option<Vec<Dir>>, excuse: &str, context: &mut Context) {
        match moves {
            Some(moves) => self.restart(moves, context),
            None => context.tell(excuse),
        }
    }

    fn toggle_walk(&mut self, context: &mut Context) {
        let walks = !self.shown.game.harmless;
        self.shown.game.harmless = walks;
        context.switches.walk = walks;
        context.tell(if walks { "Walk mode: nothing can hurt you." } else { "The monsters are awake." });
    }

    fn toggle_adaptation(&mut self, context: &mut Context) {
        let adapts = !context.switches.adapt;
        context.switches.adapt = adapts;
        if let Some(run) = &mut self.run {
            run.record.adapts = adapts;
        }
        context.tell(if adapts {
            "Runs now adapt to how you play."
        } else {
            "Runs no longer adapt to how you play."
        });
    }
}

fn outcome_of(game: &Game) -> TurnOutcome {
    if game.state.won {
        TurnOutcome::Won
    } else if game.is_over() {
        TurnOutcome::Lost
    } else {
        TurnOutcome::None
    }
}

impl Component for DungeonScreen {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        self.draw_in_play(frame, area, context);
    }

    fn press(&mut self, key: KeyPress, _area: Rect, context: &mut Context) -> Result<Reply> {
        // A change of view leaves the pilot at work. Any other key stops it.
        if let Some(switch) = key.action.and_then(|action| context.switches.for_action(action)) {
            *switch = !*switch;
            return Ok(Reply::Handled);
        }
        let was_piloted = self.pilot.take().is_some();
        let proof = &self.shown.proof;
        match key.action {
            Some(Action::Play(command)) => return self.take_turn(command, context),
            Some(Action::Explore | Action::Autoplay | Action::ReplayTrap) if was_piloted => {}
            Some(Action::Explore) => self.pilot = Some(Pilot::Travel(TravelGoal::Explore)),
            Some(Action::Autoplay) => {
                self.replay(proof.solution.clone(), "No winning moves are known.", context);
            }
            Some(Action::ReplayTrap) => {
                self.replay(proof.trap.clone(), "There is no softlock to show.", context);
            }
            Some(Action::Restart) => self.restart(Vec::new(), context),
            Some(Action::Walk) => self.toggle_walk(context),
            Some(Action::Adapt) => self.toggle_adaptation(context),
            Some(Action::Log) => {
                return Ok(Reply::dialog(Log::new(&self.shown.game, self.run.as_ref(), context.theme)));
            }
            _ => return Ok(Reply::Ignored),
        }
        Ok(Reply::Handled)
    }

    fn click(&mut self, cell: Position, area: Rect, context: &mut Context) -> Result<Reply> {
        if let Some(tile) = self.viewport(area, context).and_then(|viewport| viewport.tile_at(cell)) {
            self.pilot = Some(Pilot::Travel(TravelGoal::GoTo(tile)));
        }
        Ok(Reply::Handled)
    }

    fn is_moving(&self) -> bool {
        self.pilot.is_some()
    }

    fn tick(&mut self, context: &mut Context) -> Result<Reply> {
        let Some(pilot) = &mut self.pilot else { return Ok(Reply::Handled) };
        let game = &self.shown.game;
        let Some(dir) = pilot.next_move(game, context.switches.reveal) else {
            context.message = pilot.why_it_stopped(game).map(str::to_owned);
            self.pilot = None;
            return Ok(Reply::Handled);
        };
        let (from, damage) = (game.state.at, game.hero.damage);
        let reply = self.take_turn(Command::Move(dir), context)?;
        self.pilot.take_if(|pilot| pilot.is_interrupted(&self.shown.game, from, dir, damage));
        Ok(reply)
    }

    fn status_line(&self, width: u16, context: &Context) -> Line<'static> {
        hud::status_line(&self.shown, self.run.as_ref().map(Campaign::lives), width, context.theme)
    }
}
