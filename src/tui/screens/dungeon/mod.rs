//! A dungeon being played, alone or as a depth of a run.

mod chart;
mod floors;
mod graph;
mod legend;
mod light;
mod looks;
mod map;
mod materials;
mod messages;
mod mission;
mod overview;
mod pilot;
mod place;
mod plan;
mod shown;
mod side_bar;
mod view;

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

pub use self::floors::nearest_within;
pub use self::graph::GraphView;
pub use self::legend::legend;
pub use self::map::{MapView, Thing};
pub use self::mission::MissionPane;
use self::pilot::Pilot;
pub use self::shown::ShownGame;
#[cfg(test)]
pub use self::view::Zoom;
pub use self::view::{Framing, draw_thumbnail};
use super::Screen;
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Seed;
use crate::game::Seen;
use crate::game::campaign::{Campaign, TurnOutcome};
use crate::game::{Command, Game, TravelGoal};
use crate::level::Level;
use crate::level::RoomId;
use crate::recipe::Recipe;
use crate::tui::component::{Component, KeyPress, Reply, Request};
use crate::tui::context::Context;
use crate::tui::dialogs::{Ending, Log};
use crate::tui::settings::Action;
use crate::tui::tools::ToolKind;

pub struct DungeonScreen {
    pub shown: ShownGame,
    pub run: Option<Campaign<Recipe>>,
    pilot: Option<Pilot>,
    /// All of the level, shrunk if need be, or else the hero's surroundings at full size.
    shows_whole: bool,
    /// Under the mouse, on the map or in the mission.
    pointed_room: Option<RoomId>,
    /// A tile of that room while its task is pointed at, which a map that scrolls must show.
    pointed_tile: Option<Pos>,
    /// A tile of another floor, while that is on show in place of the hero's.
    paged_to: Option<Pos>,
    /// The choices that travel has stopped for.
    marks: Vec<Pos>,
}

impl DungeonScreen {
    pub fn new(level: Level, context: &Context) -> Self {
        // Tests need the same fights every time.
        let luck = if cfg!(test) { 0 } else { Seed::random().number() };
        let mut game = Game::new(level, luck);
        game.harmless = context.switches.walk;
        Self { shows_whole: !context.switches.dark, ..Self::under_way(game, None) }
    }

    pub fn under_way(game: Game, run: Option<Campaign<Recipe>>) -> Self {
        Self {
            shown: ShownGame::new(game),
            run,
            pilot: None,
            shows_whole: false,
            pointed_room: None,
            pointed_tile: None,
            paged_to: None,
            marks: Vec::new(),
        }
    }

    /// Whether only what the hero has seen may be shown. The end of a game reveals all.
    pub fn is_dark(&self, context: &Context) -> bool {
        (context.switches.dark || self.run.is_some()) && !self.shown.game.is_over()
    }

    /// Whether there is a game to lose by leaving it.
    pub fn is_begun(&self) -> bool {
        self.shown.game.hero.turns > 0 && !self.shown.game.is_over()
    }

    pub fn run_under_way(&self) -> Option<(&Campaign<Recipe>, &Game)> {
        let game = &self.shown.game;
        self.run.as_ref().filter(|_| !game.is_over()).map(|run| (run, game))
    }

    pub fn pause(&mut self) {
        self.pilot = None;
    }

    fn take_turn(&mut self, command: Command, context: &mut Context) -> Result<Reply> {
        self.shown.remember_room();
        let game = &mut self.shown.game;
        if game.is_over() {
            return Ok(Reply::Handled);
        }
        context.message = None;
        self.shows_whole = false;
        self.marks.clear();
        (self.pointed_room, self.pointed_tile, self.paged_to) = (None, None, None);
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
            TurnOutcome::Won | TurnOutcome::Lost if let Some(run) = &self.run => {
                context.save_slot.discard(&run.seed);
            }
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

    /// The second step is left out if the first ends in anything but a plain turn, or a blow is to land there.
    fn step_diagonally(&mut self, one: Dir, other: Dir, context: &mut Context) -> Result<Reply> {
        let Some([first, second]) = self.shown.game.diagonal_steps(one, other) else {
            return Ok(Reply::Handled);
        };
        let between = self.shown.game.state.at.step(first);
        match self.take_turn(Command::Move(first), context)? {
            Reply::Handled
                if self.shown.game.state.at == between
                    && !self.shown.game.is_marked(between.step(second)) =>
            {
                self.take_turn(Command::Move(second), context)
            }
            reply => Ok(reply),
        }
    }

    /// The level from its start, playing `moves` by itself.
    fn restart(&self, moves: Vec<Dir>, context: &mut Context) -> Reply {
        if self.run_under_way().is_some() {
            context.tell("Not during a run.");
            return Reply::Handled;
        }
        let mut again = Self::new(self.shown.game.level.clone(), context);
        if !moves.is_empty() {
            // The proof's moves assume that monsters stand still.
            again.shown.game.harmless = true;
            again.pilot = Some(Pilot::Script(moves.into()));
        }
        Reply::Ask(Request::Restart(Box::new(Screen::Dungeon(Box::new(again)))))
    }

    fn replay(&self, moves: Option<&Vec<Dir>>, excuse: &str, context: &mut Context) -> Reply {
        let Some(moves) = moves else {
            context.tell(excuse);
            return Reply::Handled;
        };
        self.restart(moves.clone(), context)
    }

    fn go_to_goal(&mut self, context: &mut Context) {
        let game = &self.shown.game;
        if self.is_dark(context) && game.seen[game.level.goal] == Seen::Never {
            context.tell("You have not found the goal yet.");
        } else {
            self.pilot = Some(Pilot::Travel(TravelGoal::GoTo(game.level.goal)));
        }
    }

    /// Says what is left to the player where travel has ended, and shows where.
    fn show_choices(&mut self, context: &mut Context) {
        let choices = self.shown.game.choices(!self.is_dark(context));
        let (text, marks) = messages::describe_choices(&self.map_view(context), &choices);
        context.tell(&text);
        self.shows_whole = !marks.is_empty();
        let floor = self.shown.game.level.floor_bounds_at(self.shown.game.state.at);
        self.paged_to = marks.first().copied().filter(|_| !marks.iter().any(|&at| floor.contains(at)));
        self.marks = marks;
    }

    fn show_next_floor(&mut self, context: &mut Context) {
        let Some(next) = self.shown.on_next_floor(self.focus(), self.is_dark(context)) else {
            context.tell("You know of no other floor.");
            return;
        };
        let floor = self.shown.game.level.floor_bounds_at(self.shown.game.state.at);
        self.paged_to = Some(next).filter(|&at| !floor.contains(at));
        (self.pointed_tile, self.shows_whole) = (None, true);
    }

    /// Returns whether the action is one that changes only the view.
    fn change_view(&mut self, action: Action, context: &mut Context) -> bool {
        match action {
            Action::Reveal | Action::Outline if self.run_under_way().is_some() => {
                context.tell("A run is played in the dark.");
            }
            Action::Reveal => {
                context.switches.dark = !context.switches.dark;
                self.shows_whole = !context.switches.dark;
                self.paged_to = None;
                context.message = None;
            }
            Action::NextFloor => self.show_next_floor(context),
            Action::Outline => context.switches.outline = !context.switches.outline,
            Action::Overview => self.shows_whole = !self.shows_whole,
            _ => return false,
        }
        true
    }

    /// Where there is no room beside the map, the mission gets the whole screen.
    fn toggle_mission(&self, key: KeyPress, area: Rect, context: &mut Context) -> Reply {
        context.switches.mission = self.areas(area, context).mission.is_empty();
        if context.switches.mission && self.areas(area, context).mission.is_empty() {
            let action = Some(Action::Tool(ToolKind::Mission));
            return Reply::Ask(Request::Press(KeyPress { action, ..key }));
        }
        Reply::Handled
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

    fn press(&mut self, key: KeyPress, area: Rect, context: &mut Context) -> Result<Reply> {
        // A change of view leaves the pilot at work. Any other key stops it.
        if key.action == Some(Action::Mission) {
            return Ok(self.toggle_mission(key, area, context));
        }
        if key.action.is_some_and(|action| self.change_view(action, context)) {
            return Ok(Reply::Handled);
        }
        let was_piloted = self.pilot.take().is_some();
        let proof = &self.shown.proof;
        match key.action {
            Some(Action::Play(command)) => return self.take_turn(command, context),
            Some(Action::Diagonal(one, other)) => return self.step_diagonally(one, other, context),
            Some(Action::Explore | Action::Autoplay | Action::ReplayTrap) if was_piloted => {}
            Some(Action::Explore) => self.pilot = Some(Pilot::Travel(TravelGoal::Explore)),
            Some(Action::GoToGoal) => self.go_to_goal(context),
            Some(Action::Autoplay) => {
                return Ok(self.replay(proof.solution.as_ref(), "No winning moves are known.", context));
            }
            Some(Action::ReplayTrap) => {
                return Ok(self.replay(proof.trap.as_ref(), "There is no softlock to show.", context));
            }
            Some(Action::Restart) => return Ok(self.restart(Vec::new(), context)),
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
        if let Some(tile) = self.framing(area, context).tile_at(cell, &self.shown) {
            self.pilot = Some(Pilot::Travel(TravelGoal::GoTo(tile)));
        }
        Ok(Reply::Handled)
    }

    fn hover(&mut self, cell: Position, area: Rect, context: &mut Context) -> Result<Reply> {
        let tile = self.framing(area, context).tile_at(cell, &self.shown);
        let known = tile.filter(|&at| self.map_view(context).seen(at) != Seen::Never);
        let on_map = known.and_then(|at| self.shown.game.room_at(at));
        let of_task = self.mission_pane(area, context).room_at(cell);
        let task_tile = of_task.and_then(|room| self.shown.tile_of(room, self.is_dark(context)));
        (self.pointed_room, self.pointed_tile) = (on_map.or(of_task).cloned(), task_tile);
        Ok(Reply::Handled)
    }

    fn is_moving(&self) -> bool {
        self.pilot.is_some()
    }

    fn tick(&mut self, context: &mut Context) -> Result<Reply> {
        let all_known = !self.is_dark(context);
        let Some(pilot) = &mut self.pilot else { return Ok(Reply::Handled) };
        let game = &self.shown.game;
        let Some(dir) = pilot.next_move(game, all_known) else {
            match self.pilot.take() {
                _ if game.is_over() => {}
                Some(Pilot::Travel(TravelGoal::GoTo(at))) if at == game.state.at => {}
                Some(Pilot::Travel(TravelGoal::GoTo(at))) if at != game.level.goal => {
                    context.tell("No way there is known.");
                }
                Some(Pilot::Travel(_)) => self.show_choices(context),
                Some(Pilot::Script(_)) | None => {}
            }
            return Ok(Reply::Handled);
        };
        let (from, damage) = (game.state.at, game.hero.damage);
        let met_before = game.monsters_met();
        let reply = self.take_turn(Command::Move(dir), context)?;
        let game = &mut self.shown.game;
        // A sleeper is a choice: to slip past it, or to strike first.
        if !game.harmless && game.monsters_met() > met_before && !game.is_threatened() {
            self.pilot = None;
            context.tell("You stop: there is a monster that has not noticed you.");
        }
        if self.pilot.take_if(|pilot| pilot.is_interrupted(game, from, dir, damage)).is_some() {
            let threat = game.threats().next().map(|monster| monster.species.name.as_str());
            if let Some(name) =
                threat.filter(|_| game.log.last().is_none_or(|(turn, _)| *turn < game.hero.turns))
            {
                context.message = Some(format!("You stop: the {name} has seen you."));
            }
        }
        Ok(reply)
    }

    fn status_line(&self, width: u16, context: &Context) -> Line<'static> {
        self.message_rows(width, context).pop().unwrap_or_default()
    }
}
