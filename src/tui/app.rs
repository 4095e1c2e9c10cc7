//! The app's state, and where each key goes.

use std::path::PathBuf;
use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::layout::{Position, Rect};

use super::actions::{Action, Scope};
use super::breeding::Candidate;
use super::dialog::{Answer, Dialog, Purpose};
use super::film::Film;
use super::game::ShownGame;
use super::garden::Garden;
use super::keys::Keymap;
use super::live::Live;
use super::order::Order;
use super::playing::Pilot;
use super::runner::Runner;
use super::settings::Settings;
use super::theme::Theme;
use super::tools::Tool;
use super::worker::Worker;
use crate::base::document::Value;
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos};
use crate::base::random::{Rng, Seed};
use crate::files::{Existing, Opened, SaveSlot, open};
use crate::game::campaign::Campaign;
use crate::game::campaign::LevelSource;
use crate::game::{Command, TravelGoal};
use crate::recipe::Recipe;
use crate::skirmish::Skirmish;

/// The strips' 30 ticks a second serve for everything else that moves.
pub const PACE: Duration = Duration::from_micros(33_333);
/// The recipe that runs are played on, unless the one in use has a `[run]` of its own.
pub const RUN_RECIPE: &str = "ascent";

/// What the main loop should do next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Redraw,
    Suspend,
    Edit(PathBuf),
    Quit,
}

/// What is on show.
pub enum Scene {
    Dungeon(Box<ShownGame>),
    Brood(Vec<Candidate>),
    Garden(Garden),
    Strip(Box<Runner>),
    Front {
        maps: Skirmish,
        shown: usize,
    },
    Growth {
        film: Film,
        scroll: Pos,
    },
    /// Any other result, as text to scroll through.
    Sheet {
        lines: Vec<String>,
        scroll: Pos,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Switches {
    pub reveal: bool,
    pub outline: bool,
    pub overview: bool,
    pub mission: bool,
    pub walk: bool,
    pub adapt: bool,
}

/// What the app opens on.
pub enum Start {
    /// With the SOURCE that it was opened from.
    Source(Opened, PathBuf, Seed),
    Run(Recipe, Seed),
    Resume,
}

pub struct App {
    pub scene: Scene,
    /// What made the scene, and how long that took. A level from a file has neither.
    pub origin: Option<(Order, Duration)>,
    pub tool: Option<Tool>,
    pub dialog: Option<Dialog>,
    pub message: Option<String>,
    pub live: Live,
    pub switches: Switches,
    pub theme: Theme,
    pub keymap: Keymap,
    pub maker: Worker,
    pub pilot: Option<Pilot>,
    pub run: Option<Campaign<Recipe>>,
    pub shelf: SaveSlot,
    /// Where the map was last drawn, and the tile in its corner.
    pub viewport: Option<(Rect, Pos)>,
    /// What was generated, oldest first.
    pub(super) history: Vec<Order>,
    /// Where levels are saved.
    pub(super) folder: PathBuf,
}

impl App {
    pub fn new(folder: PathBuf, shelf: SaveSlot, Settings { keymap, theme }: Settings) -> Self {
        let scene = Scene::Sheet { lines: Vec::new(), scroll: Pos::default() };
        let switches = Switches { outline: true, mission: true, adapt: true, ..Switches::default() };
        let (origin, tool, dialog, message, live, maker, pilot, run, viewport, history) = Default::default();
        Self {
            scene,
            origin,
            tool,
            dialog,
            message,
            live,
            switches,
            theme,
            keymap,
            maker,
            pilot,
            run,
            shelf,
            viewport,
            history,
            folder,
        }
    }

    pub fn start(&mut self, start: Start) -> Result<()> {
        match start {
            Start::Source(source, path, seed) => self.load(source, &path, seed),
            Start::Run(recipe, seed) => self.begin_run(recipe, seed),
            Start::Resume => self.resume_run(),
        }
    }

    pub fn scope(&self) -> Scope {
        match self.scene {
            Scene::Dungeon(_) => Scope::Dungeon,
            Scene::Garden(_) => Scope::Garden,
            Scene::Strip(_) => Scope::Strip,
            _ => Scope::Any,
        }
    }

    /// How soon it wants a tick. With nothing moving, it wants none.
    pub fn pace(&self) -> Option<Duration> {
        let moves = match &self.scene {
            Scene::Growth { film, .. } => film.is_playing(),
            Scene::Garden(garden) => garden.is_growing(),
            Scene::Strip(runner) => runner.is_moving(),
            _ => self.pilot.is_some(),
        };
        (moves
            || self.maker.is_busy()
            || self.live.is_due()
            || self.tool.as_ref().is_some_and(Tool::is_moving))
        .then_some(PACE)
    }

    pub fn tick(&mut self) {
        match &mut self.scene {
            Scene::Growth { film, .. } => film.advance(),
            Scene::Garden(garden) => garden.grow(),
            Scene::Strip(runner) if self.dialog.is_some() || self.tool.is_some() => runner.pause(),
            Scene::Strip(runner) => runner.tick(),
            _ => {}
        }
        self.reload_if_due();
        let made = self.maker.poll();
        let outcome = self.receive(made).and_then(|()| self.advance_tool()).and_then(|()| self.steer());
        self.complain(outcome);
    }

    pub fn click(&mut self, cell: Position) {
        let viewport = self.viewport.filter(|(area, _)| area.contains(cell));
        let tile = viewport
            .map(|(area, corner)| corner + Pos::new((cell.x - area.x).into(), (cell.y - area.y).into()));
        if self.dialog.is_some() {
            return;
        }
        if self.tool.is_some() {
            let outcome = self.click_tool(cell, tile);
            self.complain(outcome);
        } else if let Some(tile) = tile {
            self.pilot = Some(Pilot::Errand(TravelGoal::GoTo(tile)));
        }
    }

    pub fn press(&mut self, key: KeyEvent) -> Flow {
        let action = self.keymap.action(key, self.scope());
        if let (Scene::Strip(runner), None, None) = (&mut self.scene, &self.dialog, &self.tool)
            && !self.maker.is_busy()
            && runner.press(key, action)
        {
            self.message = None;
            return Flow::Continue;
        }
        match (key.code, key.modifiers) {
            _ if key.kind == KeyEventKind::Release => return Flow::Continue,
            (KeyCode::Char('c'), KeyModifiers::CONTROL) => return Flow::Quit,
            (KeyCode::Char('z'), KeyModifiers::CONTROL) => return Flow::Suspend,
            (KeyCode::Char('l'), KeyModifiers::CONTROL) => return Flow::Redraw,
            _ => {}
        }
        // The last screen of a game offers these, so they act at once.
        if let Some(Dialog::Ending { lives, .. }) = self.dialog
            && (action == Some(Action::Quit)
                || (lives == 0 && matches!(action, Some(Action::NewSeed | Action::Restart | Action::NewRun))))
        {
            self.dialog = None;
        }
        let outcome = match (&mut self.dialog, action) {
            (Some(dialog), _) => match (dialog.press(key), dialog) {
                (Some(answer), _) => self.answer(answer),
                (None, Dialog::Prompt { purpose: Purpose::Rules, text, rest }) => {
                    let rules = Value::Text(format!("{text}{rest}"));
                    self.alter("lsystem", "rules", rules)
                }
                (None, _) => Ok(()),
            },
            (None, Some(Action::Quit)) => return Flow::Quit,
            (None, _) if self.tool.is_some() => self.press_tool(key.code, action),
            (None, Some(action)) => self.act(action),
            (None, None) => self.unbound(key.code),
        };
        self.complain(outcome);
        self.live.to_edit.take().map_or(Flow::Continue, Flow::Edit)
    }

    /// Shows `text`, with the key of each `{action}` in it.
    pub(super) fn tell(&mut self, text: &str) {
        self.message = Some(self.keymap.fill(text));
    }

    pub(super) fn complain(&mut self, outcome: Result<()>) {
        match (outcome, &self.dialog) {
            (Ok(()), _) => {}
            // A rule is often wrong halfway through typing it, and the last good figure stays.
            (Err(error), Some(Dialog::Prompt { purpose: Purpose::Rules, .. })) => {
                self.message = Some(error.message().to_owned())
            }
            (Err(error), _) => (self.pilot, self.dialog) = (None, Some(Dialog::Notice(error.to_string()))),
        }
    }

    pub(super) fn act(&mut self, action: Action) -> Result<()> {
        let switches = &mut self.switches;
        match action {
            Action::Play(command) => self.turn(command)?,
            Action::Explore => {
                self.pilot = self.pilot.is_none().then_some(Pilot::Errand(TravelGoal::Explore))
            }
            Action::NewSeed => self.generate_another()?,
            Action::PreviousSeed => self.go_back()?,
            Action::TypeSeed => self.dialog = Some(Dialog::prompt(Purpose::Seed, String::new())),
            Action::PickRecipe => {
                self.dialog =
                    Some(Dialog::recipes(self.origin.as_ref().map(|(order, _)| order.recipe.name())))
            }
            Action::Reroll(phase) => self.reroll(phase)?,
            Action::Explain | Action::Inspect | Action::Gallery | Action::Tune => self.open_tool(action)?,
            Action::Edit => self.edit()?,
            Action::Breed if let Scene::Garden(garden) = &mut self.scene => {
                garden.breed(&mut Rng::new(Seed::random().number()))
            }
            Action::Reveal if let Scene::Garden(garden) = &mut self.scene => garden.braille ^= true,
            Action::Deeper
            | Action::Shallower
            | Action::Narrower
            | Action::Wider
            | Action::EditRules
            | Action::Siblings => self.tend(action)?,
            Action::Breed => self.breed()?,
            Action::Autoplay | Action::ReplayTrap if self.pilot.is_some() => self.pilot = None,
            Action::Restart | Action::Autoplay | Action::ReplayTrap => self.replay(action),
            Action::Walk => self.toggle_walk(),
            Action::Adapt => self.toggle_adaptation(),
            Action::NewRun => {
                let own =
                    self.run.as_ref().map_or_else(|| self.unrolled_recipe(), |run| Ok(run.source.clone()))?;
                self.begin_run(
                    if own.campaign_rules().is_ok() { own } else { Recipe::builtin(RUN_RECIPE)? },
                    Seed::random(),
                )?;
            }
            Action::ResumeRun => self.resume_run()?,
            Action::Reveal => switches.reveal ^= true,
            Action::Outline => switches.outline ^= true,
            Action::Overview => switches.overview ^= true,
            Action::Mission => switches.mission ^= true,
            Action::Save => self.dialog = Some(Dialog::prompt(Purpose::FileName, self.file_name()?)),
            Action::Open => self.dialog = Some(Dialog::levels(&self.folder)),
            Action::Log => self.dialog = Some(Dialog::Log { scroll: u16::MAX }),
            Action::Help => self.dialog = Some(Dialog::Help { scroll: 0 }),
            Action::Jump | Action::Hop | Action::Sprint | Action::Quit => {}
        }
        Ok(())
    }

    /// Digits and Enter choose from a brood. Any key stops whatever is going on by itself.
    fn unbound(&mut self, key: KeyCode) -> Result<()> {
        self.pilot = None;
        let place = |digit: char| digit as usize - '1' as usize;
        match (&mut self.scene, key) {
            (_, KeyCode::Esc) => {
                self.maker.stop();
                self.live.fault = None;
            }
            (Scene::Brood(brood), KeyCode::Char(digit @ '1'..='9')) => {
                brood.get_mut(place(digit)).into_iter().for_each(|candidate| candidate.picked ^= true)
            }
            (Scene::Garden(Garden { picked: Some(picked), .. }), KeyCode::Char(digit @ '1'..='9')) => {
                picked.get_mut(place(digit)).into_iter().for_each(|picked| *picked ^= true)
            }
            (Scene::Garden(Garden { picked: Some(_), .. }), KeyCode::Enter) => self.open_seedling()?,
            (Scene::Brood(brood), KeyCode::Enter) => {
                let genes = brood
                    .iter()
                    .find(|candidate| candidate.picked)
                    .or(brood.first())
                    .map(|it| it.genes.clone());
                self.order(Order { genes, ..Order::new(self.recipe()?, self.seed()) })?;
            }
            _ => {}
        }
        Ok(())
    }

    fn turn(&mut self, command: Command) -> Result<()> {
        self.pilot = None;
        match (&mut self.scene, command) {
            (Scene::Sheet { scroll, .. } | Scene::Growth { scroll, .. }, Command::Move(dir)) => {
                *scroll = scroll.step(dir).step(dir)
            }
            (Scene::Front { maps, shown }, Command::Move(dir)) => {
                let count = maps.front.len();
                *shown = (*shown + if matches!(dir, Dir::East | Dir::South) { 1 } else { count - 1 }) % count;
            }
            (Scene::Garden(garden), Command::Move(dir)) => garden.turn(dir),
            _ => self.command(command)?,
        }
        Ok(())
    }

    fn answer(&mut self, answer: Answer) -> Result<()> {
        self.dialog = None;
        match answer {
            Answer::Nothing | Answer::Text(Purpose::Rules, _) => Ok(()),
            Answer::Entry(name) => self.choose_entry(&name),
            Answer::Text(Purpose::Value, text) => self.set_parameter(&text),
            Answer::Text(_, text) if text.trim().is_empty() => Ok(()),
            Answer::Text(Purpose::Seed, text) => self.generate(self.unrolled_recipe()?, text.parse()?),
            Answer::Text(Purpose::FileName, name) => self.save_as(&name),
            Answer::Text(Purpose::RecipeName, name) => self.copy_out(&name),
            Answer::Overwrite(path) => self.save(&path, Existing::Replace),
            Answer::Open(source) => self.load(open(&source, &mut |_| ())?, &source, Seed::random()),
        }
    }
}
