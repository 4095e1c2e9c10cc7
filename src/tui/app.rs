//! The app: which components are open, where input goes, and the actions that work on every screen.

use std::path::{Path, PathBuf};

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::Frame;
use ratatui::layout::{Position, Rect};

use super::PlayOptions;
use super::bars::{self, Areas};
use super::component::{Component, KeyPress, Reply, Request};
use super::context::{Context, Origin, Switches};
use super::dialogs::{ConfirmOverwrite, Help, Notice, Picker, Prompt, PromptFor, RecipePicker};
use super::generation::{self, Finished, Occasion, Order, Product, Worker};
use super::history::{History, LeftScreen};
use super::live_file::LiveFile;
use super::saving::{copy_recipe, toml_name};
use super::screens::{DungeonScreen, Screen};
use super::settings::{Action, Settings};
use super::tabs::Tab;
use super::tools::{Tool, ToolKind};
use crate::base::error::{Error, Result};
use crate::base::geometry::Dir;
use crate::base::random::Seed;
use crate::base::text::printable;
use crate::files::{Existing, Opened, SaveSlot, file_stem, open, save};
use crate::formats::game_file::SavedGame;
use crate::game::Game;
use crate::game::campaign::{Campaign, LevelSource};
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

/// Input and drawing.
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

    pub fn press(&mut self, event: KeyEvent) -> Flow {
        let key = KeyPress { event, action: self.context.keymap.action(event, self.screen.scope()) };
        if event.kind == KeyEventKind::Release {
            self.screen.release(key);
            return Flow::Continue;
        }
        match (event.code, event.modifiers) {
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

/// Requests, and the actions that no component has taken.
impl App {
    fn carry_out(&mut self, request: Request) -> Result<()> {
        match request {
            Request::Order(order) => self.place(*order),
            Request::Generate(seed) => self.place(Order::first(self.fresh_recipe()?, seed)),
            Request::Open(source) => self.load(open(&source, &mut |_warning| ())?, &source, Seed::random()),
            Request::Restart(screen) => {
                let file = self.live_file.path().map(Path::to_owned);
                self.show(LeftScreen::new(*screen, self.context.origin.clone(), file), Occasion::Tweak)
            }
            Request::Press(key) => self.route(key),
            Request::SaveAs(name) => self.save(self.levels_folder.join(toml_name(&name)), Existing::Keep),
            Request::Overwrite(path) => self.save(path, Existing::Replace),
            Request::CopyRecipe(name) => {
                let path = self.levels_folder.with_file_name(toml_name(&name));
                let copy = copy_recipe(&self.recipe()?, &path)?;
                self.flow = Flow::Edit(path);
                self.place(Order::first(copy, self.context.seed()))
            }
            Request::SetParameter(value) => {
                let Some(Tool::Tune(tune)) = &mut self.tool else { return Ok(()) };
                tune.set(&value, &mut self.context).map_or(Ok(()), |order| self.place(order))
            }
            Request::Dialog(dialog) => {
                self.screen.pause();
                self.dialog = Some(dialog);
                Ok(())
            }
        }
    }

    fn act(&mut self, action: Action) -> Result<()> {
        match action {
            Action::NewSeed => {
                let finished = self.worker.request_any(Order::first(self.fresh_recipe()?, Seed::random()));
                self.receive(finished)?;
            }
            Action::PreviousSeed => self.go_back()?,
            Action::Reroll(phase) => match self.context.order() {
                Some(order) => self.place(order.rerolled(phase)?)?,
                None => self.context.tell("Only a level that was generated here can be rerolled."),
            },
            Action::Breed => {
                self.place(Order::first_generation(
                    self.fresh_recipe()?,
                    self.screen.seed_to_offer(&self.context),
                ))?;
            }
            Action::Tool(kind) => self.toggle_tool(kind)?,
            Action::Tab(tab) => self.open_tab(tab)?,
            Action::NextTab => self.open_tab(Tab::after(&self.screen))?,
            Action::NewRun => self.begin_run(self.run_recipe()?, Seed::random())?,
            Action::ResumeRun => self.resume_run()?,
            Action::Edit => match self.live_file.path() {
                Some(file) => self.flow = Flow::Edit(file.to_owned()),
                // A built-in recipe has to be copied out first.
                None => {
                    let name = format!("my-{}", self.recipe()?.name());
                    self.open_dialog(Prompt::new(PromptFor::RecipeName, name));
                }
            },
            Action::Save => {
                let name = file_stem(&self.screen.saved_file(&self.context)?.name);
                self.open_dialog(Prompt::new(PromptFor::FileName, name));
            }
            Action::Open => match Picker::levels(&self.levels_folder) {
                Some(picker) => self.open_dialog(picker),
                None => {
                    let folder = self.levels_folder.display();
                    self.open_dialog(Notice::new(format!("There are no levels in {folder}/ yet.")));
                }
            },
            Action::TypeSeed => self.open_dialog(Prompt::new(PromptFor::Seed, String::new())),
            Action::PickRecipe => self.open_dialog(RecipePicker::new(&self.screen, &self.context)?),
            Action::Help => self.open_dialog(Help::new(&self.screen, &self.context)),
            Action::Quit => self.flow = Flow::Quit,
            _ => {}
        }
        Ok(())
    }

    fn save(&mut self, path: PathBuf, existing: Existing) -> Result<()> {
        if matches!(existing, Existing::Keep) && path.exists() {
            self.open_dialog(ConfirmOverwrite::new(path));
            return Ok(());
        }
        save(&path, &self.screen.saved_file(&self.context)?.bytes, existing)?;
        self.context.message = Some(format!("Saved {}.", path.display()));
        Ok(())
    }

    fn toggle_tool(&mut self, kind: ToolKind) -> Result<()> {
        self.screen.pause();
        self.context.message = None;
        if self.tool.take().is_some_and(|open| open.kind() == kind) {
            return Ok(());
        }
        let recipe = self.fresh_recipe()?;
        self.tool = Tool::open(kind, &self.screen, recipe, &mut self.context);
        self.refresh_tool()
    }

    /// Brings the open tool up to date with the screen, or closes it if it has no use there.
    fn refresh_tool(&mut self) -> Result<()> {
        if self.tool.is_none() {
            return Ok(());
        }
        let recipe = self.fresh_recipe()?;
        match self.tool.as_mut().map(|tool| tool.refresh(&self.screen, recipe, &self.context)) {
            Some(Reply::Ask(request)) => return self.carry_out(request),
            Some(Reply::Close) => self.tool = None,
            _ => {}
        }
        Ok(())
    }
}

/// Changing the screen.
impl App {
    fn recipe(&self) -> Result<Recipe> {
        match &self.last_recipe {
            Some(recipe) => Ok(recipe.clone()),
            None => generation::recipe_named(self.screen.recipe_name()),
        }
    }

    /// The recipe in use, for another seed.
    fn fresh_recipe(&self) -> Result<Recipe> {
        generation::without_rerolls(self.recipe()?)
    }

    fn place(&mut self, order: Order) -> Result<()> {
        let finished = self.worker.request(order);
        self.receive(finished)
    }

    fn receive(&mut self, finished: Option<Finished>) -> Result<()> {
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
    fn load(&mut self, opened: Opened, source: &Path, seed: Seed) -> Result<()> {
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

    fn reload(&mut self, file: &Path) -> Result<()> {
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
    fn show(&mut self, next: LeftScreen, occasion: Occasion) -> Result<()> {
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
    fn go_back(&mut self) -> Result<()> {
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
    fn open_tab(&mut self, tab: Tab) -> Result<()> {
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

/// Runs, and saved games.
impl App {
    fn run_recipe(&self) -> Result<Recipe> {
        let own = match self.screen.dungeon().and_then(|dungeon| dungeon.run.as_ref()) {
            Some(run) => run.source.clone(),
            None => self.fresh_recipe()?,
        };
        if own.campaign_rules().is_ok() { Ok(own) } else { Recipe::builtin(RUN_RECIPE) }
    }

    fn begin_run(&mut self, recipe: Recipe, seed: Seed) -> Result<()> {
        let (run, game) = Campaign::begin(recipe, seed, self.context.switches.adapt)?;
        self.show_run(run, game)
    }

    /// The latest run that was left, or else the one on disk.
    fn resume_run(&mut self) -> Result<()> {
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
    fn open_saved_games(&mut self) {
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
