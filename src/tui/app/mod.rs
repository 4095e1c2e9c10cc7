//! The app: which components are open, where input goes, and what is drawn.

mod actions;
mod runs;
mod screens;

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::Frame;
use ratatui::layout::{Position, Rect};

use super::PlayOptions;
use super::bars::{self, Areas};
use super::component::{Component, KeyPress, Reply};
use super::context::{Context, Switches};
use super::dialogs::Notice;
use super::generation::Worker;
use super::history::History;
use super::live_file::LiveFile;
use super::screens::Screen;
use super::settings::Settings;
use super::system::keyboard::in_latin;
use super::tools::Tool;
use crate::base::error::{Error, Result};
use crate::base::geometry::Dir;
use crate::base::random::Seed;
use crate::files::{Opened, SaveSlot};
use crate::recipe::Recipe;

/// The recipe that runs are played on, unless the one in use has a `[run]` of its own.
pub const RUN_RECIPE: &str = "ruins";

/// What the main loop should do next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    Continue,
    Redraw,
    Suspend,
    Edit(PathBuf),
    Quit,
}

/// What the app opens on.
pub enum Start {
    /// With the SOURCE that it was opened from.
    Source(Opened, PathBuf, Seed),
    Run(Recipe, Seed),
    Resume,
}

/// The components lie on top of each other, and the top one gets the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Layer {
    Dialog,
    Tool,
    Screen,
}

pub struct App {
    pub screen: Screen,
    pub tool: Option<Tool>,
    dialog: Option<Box<dyn Component>>,
    pub context: Context,
    pub worker: Worker,
    pub live_file: LiveFile,
    /// The terminal's size.
    pub window: Rect,
    history: History,
    /// It outlasts its result, when a file is opened or a run begins.
    last_recipe: Option<Recipe>,
    /// Whether the games from earlier times have been put into the history.
    has_opened_games: bool,
    levels_folder: PathBuf,
    /// For the main loop, once the key at hand has been dealt with.
    flow: Flow,
}

impl App {
    pub fn new(levels_folder: PathBuf, save_slot: SaveSlot, settings: Settings, play: PlayOptions) -> Self {
        let Settings { keymap, theme, .. } = settings;
        let switches = Switches { mission: true, walk: play.walk, adapt: play.adapt, ..Switches::default() };
        let context =
            Context { theme, keymap, switches, origin: None, message: None, tuning_error: None, save_slot };
        Self {
            screen: Screen::default(),
            tool: None,
            dialog: None,
            context,
            worker: Worker::default(),
            live_file: LiveFile::default(),
            window: Rect::default(),
            history: History::default(),
            last_recipe: None,
            has_opened_games: false,
            levels_folder,
            flow: Flow::Continue,
        }
    }

    pub fn start(&mut self, start: Start) -> Result<()> {
        match start {
            Start::Source(opened, path, seed) => self.load(opened, &path, seed),
            Start::Run(recipe, seed) => self.begin_run(recipe, seed),
            Start::Resume => self.resume_run(),
        }
    }

    pub fn draw(&self, frame: &mut Frame<'_>) {
        let (areas, context) = (self.areas(frame.area()), &self.context);
        bars::draw_title(frame, areas.title, self);
        if let Some(error) = self.standing_error() {
            bars::draw_error(frame, areas.error, error, context.theme);
        }
        let shown = match &self.tool {
            Some(tool) => tool.component(),
            None => self.screen.component(),
        };
        match self.worker.evolution().filter(|_| self.tool.is_none()) {
            Some(evolution) => evolution.draw(frame, areas.body, evolution.len() - 1, context.theme),
            None => shown.draw(frame, areas.body, context),
        }
        if let Some(rest) = self.tool.as_ref().and_then(|tool| tool.area_left_over(areas.body, context)) {
            self.screen.draw_whole(frame, rest, context);
        }
        frame.render_widget(shown.status_line(areas.status.width, context), areas.status);
        bars::draw_foot(frame, areas.foot, self);
        if let Some(dialog) = &self.dialog {
            dialog.draw(frame, frame.area(), context);
        }
        context.theme.fit_to_terminal(frame.buffer_mut());
    }

    fn areas(&self, window: Rect) -> Areas {
        Areas::new(window, self.standing_error())
    }

    /// An error that is shown beside the last good result.
    fn standing_error(&self) -> Option<&Error> {
        self.context.tuning_error.as_ref().or(self.live_file.error.as_ref())
    }

    /// Whether it wants ticks. With nothing moving, it sleeps.
    pub fn is_moving(&self) -> bool {
        let top_moves = match (&self.dialog, &self.tool) {
            (Some(dialog), _) => dialog.is_moving(),
            (None, Some(tool)) => tool.component().is_moving(),
            (None, None) => self.screen.component().is_moving(),
        };
        top_moves || self.worker.is_busy() || self.live_file.is_settling()
    }

    pub fn tick(&mut self) {
        if let Some(file) = self.live_file.tick() {
            self.live_file.error = None;
            if let Err(error) = self.reload(&file) {
                self.live_file.error = Some(error);
            }
        }
        let finished = self.worker.poll();
        let mut outcome = self.receive(finished);
        // A tool that plays by itself waits for the frame that it has asked for.
        if outcome.is_ok() && !(self.tool.is_some() && self.worker.is_busy()) {
            outcome = self.send(|top, _area, context| top.tick(context)).map(drop);
        }
        self.report(outcome);
    }

    pub fn click(&mut self, cell: Position) {
        let outcome = match bars::tab_at(cell, self) {
            Some(tab) if self.dialog.is_none() => self.open_tab(tab),
            _ => self.send(|top, area, context| top.click(cell, area, context)).map(drop),
        };
        self.report(outcome);
    }

    pub fn hover(&mut self, cell: Position) {
        let outcome = self.send(|top, area, context| top.hover(cell, area, context));
        self.report(outcome.map(drop));
    }

    pub fn wheel(&mut self, dir: Dir) {
        let outcome = self.send(|top, area, context| top.wheel(dir, area, context));
        self.report(outcome.map(drop));
    }

    pub fn paste(&mut self, text: &str) {
        let outcome = self.send(|top, _area, context| top.paste(text, context));
        self.report(outcome.map(drop));
    }

    /// Whether keys are now held to play, and not typed.
    pub fn wants_releases(&self) -> bool {
        matches!(self.screen, Screen::Strip(_)) && self.dialog.is_none() && self.tool.is_none()
    }

    pub fn press(&mut self, event: KeyEvent) -> Flow {
        let key = KeyPress { event, action: self.context.keymap.action(event, self.screen.scope()) };
        if event.kind == KeyEventKind::Release {
            self.screen.release(key);
            return Flow::Continue;
        }
        match (in_latin(event.code), event.modifiers) {
            (KeyCode::Char('c'), KeyModifiers::CONTROL) => return Flow::Quit,
            (KeyCode::Char('z'), KeyModifiers::CONTROL) => return Flow::Suspend,
            (KeyCode::Char('l'), KeyModifiers::CONTROL) => return Flow::Redraw,
            _ => {}
        }
        let outcome = self.route(key);
        self.report(outcome);
        std::mem::take(&mut self.flow)
    }

    fn route(&mut self, key: KeyPress) -> Result<()> {
        if key.code() == KeyCode::Esc && self.dialog.is_none() {
            self.context.tuning_error = None;
            let was_searching = self.worker.progress().is_some();
            if was_searching || self.tool.is_none() {
                self.worker.stop();
            }
            if was_searching {
                return Ok(());
            }
        }
        let was_used = self.send(|top, area, context| top.press(key, area, context))?;
        match key.action {
            Some(action) if !was_used => self.act(action),
            _ => Ok(()),
        }
    }

    /// Gives input to the top component and follows its reply. Returns whether it had a use for it.
    fn send(
        &mut self,
        input: impl FnOnce(&mut dyn Component, Rect, &mut Context) -> Result<Reply>,
    ) -> Result<bool> {
        let body = self.areas(self.window).body;
        let (layer, reply) = match (&mut self.dialog, &mut self.tool) {
            (Some(dialog), _) => (Layer::Dialog, input(dialog.as_mut(), self.window, &mut self.context)),
            (None, Some(tool)) => (Layer::Tool, input(tool.component_mut(), body, &mut self.context)),
            (None, None) => (Layer::Screen, input(self.screen.component_mut(), body, &mut self.context)),
        };
        match reply? {
            Reply::Ignored => return Ok(false),
            Reply::Handled => {}
            Reply::Close => self.close(layer),
            Reply::Ask(request) => self.carry_out(request)?,
            Reply::CloseAnd(request) => {
                self.close(layer);
                self.carry_out(request)?;
            }
        }
        Ok(true)
    }

    fn close(&mut self, layer: Layer) {
        match layer {
            Layer::Dialog => self.dialog = None,
            Layer::Tool => self.tool = None,
            Layer::Screen => {}
        }
    }

    fn open_dialog(&mut self, dialog: impl Component + 'static) {
        self.screen.pause();
        self.dialog = Some(Box::new(dialog));
    }

    /// Shows the error, if it is one.
    pub fn report(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.open_dialog(Notice::new(error.to_string()));
        }
    }
}
