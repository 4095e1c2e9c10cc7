//! The app's state, and what each key does to it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::layout::{Position, Rect};

use super::brood::{BROOD, Candidate, next_generation};
use super::dialog::{Answer, Dialog, Purpose};
use super::film::Film;
use super::game::Game;
use super::garden::Garden;
use super::keys::{self, Action};
use super::maker::{Made, Maker, Order, Product};
use super::playing::Pilot;
use super::runner::Runner;
use super::theme::Theme;
use crate::base::document::Value;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos};
use crate::base::random::{Rng, Seed};
use crate::dungeon::game::{Command, Errand};
use crate::files::{Existing, Opened, Shelf, file_stem, open, save};
use crate::formats::{Format, ascii};
use crate::recipe::expedition::Expedition;
use crate::recipe::quest::Genes;
use crate::recipe::{Artifact, Recipe};
use crate::skirmish::Skirmish;

/// The strips' 30 ticks a second serve for everything else that moves.
pub const PACE: Duration = Duration::from_micros(33_333);
const HISTORY: usize = 200;
/// The recipe that runs are played on, unless the one in use has a `[run]` of its own.
pub const RUN_RECIPE: &str = "ascent";

/// What the main loop should do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Redraw,
    Suspend,
    Quit,
}

/// What is on show.
pub enum Scene {
    Dungeon(Box<Game>),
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
    Source(Opened, Seed),
    Run(Recipe, Seed),
    Resume,
}

pub struct App {
    pub scene: Scene,
    /// What made the scene, and how long that took. A level from a file has neither.
    pub origin: Option<(Order, Duration)>,
    pub dialog: Option<Dialog>,
    pub message: Option<String>,
    pub switches: Switches,
    pub theme: Theme,
    pub maker: Maker,
    pub pilot: Option<Pilot>,
    pub run: Option<Expedition>,
    pub shelf: Shelf,
    /// Where the map was last drawn, and the tile in its corner.
    pub viewport: Option<(Rect, Pos)>,
    /// What was generated, oldest first.
    history: Vec<Order>,
    /// Where levels are saved.
    folder: PathBuf,
}

impl App {
    pub fn new(folder: PathBuf, shelf: Shelf, theme: Theme) -> Self {
        let scene = Scene::Sheet { lines: Vec::new(), scroll: Pos::default() };
        let switches = Switches { outline: true, mission: true, adapt: true, ..Switches::default() };
        let (origin, dialog, message, maker, pilot, run, viewport, history) = Default::default();
        Self {
            scene,
            origin,
            dialog,
            message,
            switches,
            theme,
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
            Start::Source(source, seed) => self.load(source, seed),
            Start::Run(recipe, seed) => self.begin_run(recipe, seed),
            Start::Resume => self.resume_run(),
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
        (moves || self.maker.is_busy()).then_some(PACE)
    }

    pub fn tick(&mut self) {
        match &mut self.scene {
            Scene::Growth { film, .. } => film.advance(),
            Scene::Garden(garden) => garden.grow(),
            Scene::Strip(runner) if self.dialog.is_some() => runner.pause(),
            Scene::Strip(runner) => runner.tick(),
            _ => {}
        }
        let made = self.maker.poll();
        let outcome = self.receive(made).and_then(|()| self.steer());
        self.complain(outcome);
    }

    pub fn click(&mut self, cell: Position) {
        if let Some((area, corner)) =
            self.viewport.filter(|(area, _)| area.contains(cell) && self.dialog.is_none())
        {
            self.pilot = Some(Pilot::Errand(Errand::GoTo(
                corner + Pos::new((cell.x - area.x).into(), (cell.y - area.y).into()),
            )));
        }
    }

    pub fn press(&mut self, key: KeyEvent) -> Flow {
        if let (Scene::Strip(runner), None) = (&mut self.scene, &self.dialog)
            && !key.modifiers.contains(KeyModifiers::CONTROL)
            && !self.maker.is_busy()
            && runner.press(key)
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
        let action = keys::action(key);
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
            (None, Some(action)) => self.act(action),
            (None, None) => self.unbound(key.code),
        };
        self.complain(outcome);
        Flow::Continue
    }

    fn complain(&mut self, outcome: Result<()>) {
        match (outcome, &self.dialog) {
            (Ok(()), _) => {}
            // A rule is often wrong halfway through typing it, and the last good figure stays.
            (Err(error), Some(Dialog::Prompt { purpose: Purpose::Rules, .. })) => {
                self.message = Some(error.message().to_owned())
            }
            (Err(error), _) => (self.pilot, self.dialog) = (None, Some(Dialog::Notice(error.to_string()))),
        }
    }

    fn act(&mut self, action: Action) -> Result<()> {
        let switches = &mut self.switches;
        match action {
            Action::Play(command) => self.turn(command)?,
            Action::Explore => {
                self.pilot = (self.pilot.is_none() && matches!(self.scene, Scene::Dungeon(_)))
                    .then_some(Pilot::Errand(Errand::Explore))
            }
            Action::NewSeed => self.generate(self.recipe()?, Seed::random())?,
            Action::PreviousSeed => self.go_back()?,
            Action::TypeSeed => self.dialog = Some(Dialog::prompt(Purpose::Seed, String::new())),
            Action::PickRecipe => {
                self.dialog =
                    Some(Dialog::recipes(self.origin.as_ref().map(|(order, _)| order.recipe.name())))
            }
            Action::Breed if let Scene::Garden(garden) = &mut self.scene => {
                garden.breed(&mut Rng::new(Seed::random().number()))
            }
            Action::Reveal if let Scene::Garden(garden) = &mut self.scene => garden.braille ^= true,
            Action::Breed => self.breed()?,
            Action::Autoplay | Action::ReplayTrap if self.pilot.is_some() => self.pilot = None,
            Action::Restart | Action::Autoplay | Action::ReplayTrap => self.replay(action),
            Action::Walk => self.toggle_walk(),
            Action::Adapt => self.toggle_adaptation(),
            Action::NewRun => {
                let own = self.run.as_ref().map_or_else(|| self.recipe(), |run| Ok(run.recipe.clone()))?;
                self.begin_run(
                    if own.policy().is_ok() { own } else { Recipe::builtin(RUN_RECIPE)? },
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
            Action::Quit => {}
        }
        Ok(())
    }

    /// The keys that only one scene has. Any other stops whatever is going on by itself.
    fn unbound(&mut self, key: KeyCode) -> Result<()> {
        self.pilot = None;
        match (&mut self.scene, key) {
            (_, KeyCode::Esc) => self.maker.stop(),
            (Scene::Brood(brood), KeyCode::Char(digit @ '1'..='9')) => {
                brood
                    .get_mut(digit as usize - '1' as usize)
                    .into_iter()
                    .for_each(|candidate| candidate.picked ^= true);
            }
            (Scene::Garden(_), _) => self.tend(key)?,
            (Scene::Brood(brood), KeyCode::Enter) => {
                let chosen =
                    brood.swap_remove(brood.iter().position(|candidate| candidate.picked).unwrap_or(0));
                self.set_out(chosen.game.play.level);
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
            Answer::Nothing | Answer::Text(Purpose::Rules, _) => {}
            Answer::Entry(name) => self.choose_entry(&name)?,
            Answer::Text(_, text) if text.trim().is_empty() => {}
            Answer::Text(Purpose::Seed, text) => self.generate(self.recipe()?, text.parse()?)?,
            Answer::Text(Purpose::FileName, name) => {
                let name = name.trim();
                match self.folder.join(file_stem(name.strip_suffix(".toml").unwrap_or(name)) + ".toml") {
                    path if path.exists() => self.dialog = Some(Dialog::Overwrite(path)),
                    path => self.save(&path, Existing::Keep)?,
                }
            }
            Answer::Overwrite(path) => self.save(&path, Existing::Replace)?,
            Answer::Open(source) => self.load(open(&source, &mut |_| ())?, Seed::random())?,
        }
        Ok(())
    }

    /// The recipe last used; before any, the one that the level names, or the default.
    pub(super) fn recipe(&self) -> Result<Recipe> {
        let named = match &self.scene {
            Scene::Dungeon(game) => game.play.level.recipe.as_deref(),
            Scene::Strip(_) => Some("strip"),
            _ => None,
        };
        let fresh = || {
            named
                .and_then(|name| Recipe::builtin(name).ok())
                .map_or_else(|| Recipe::builtin(Recipe::DEFAULT), Ok)
        };
        self.history.last().map_or_else(fresh, |order| Ok(order.recipe.clone()))
    }

    fn generate(&mut self, recipe: Recipe, seed: Seed) -> Result<()> {
        let brood = if recipe.quest.interactive { strangers(&recipe, &seed) } else { Vec::new() };
        self.order(Order { brood, ..Order::new(recipe, seed) })
    }

    pub(super) fn order(&mut self, order: Order) -> Result<()> {
        let made = self.maker.request(order);
        self.receive(made)
    }

    /// The next generation from the favourites, or with none, a first.
    fn breed(&mut self) -> Result<()> {
        let (recipe, seed) =
            (self.recipe()?, self.origin.as_ref().map_or_else(Seed::random, |(order, _)| order.seed.clone()));
        let brood = match &self.scene {
            Scene::Brood(brood) if brood.iter().all(|it| !it.picked) => strangers(&recipe, &Seed::random()),
            Scene::Brood(brood) => {
                let favourites: Vec<Genes> =
                    brood.iter().filter(|it| it.picked).map(|it| it.genes.clone()).collect();
                next_generation(&recipe, &favourites, &mut Rng::new(Seed::random().number()))
            }
            _ => strangers(&recipe, &seed),
        };
        self.order(Order { brood, ..Order::new(recipe, seed) })
    }

    fn go_back(&mut self) -> Result<()> {
        // The last in the history is the one on show, unless a file was opened since.
        let Some(earlier) = self.history.len().checked_sub(1 + usize::from(self.origin.is_some())) else {
            self.message = Some("There is no earlier seed.".to_owned());
            return Ok(());
        };
        let order = self.history[earlier].clone();
        self.history.truncate(earlier);
        self.order(order)
    }

    fn receive(&mut self, made: Option<Made>) -> Result<()> {
        let Some(Made { order, result, took, notice }) = made else { return Ok(()) };
        let product = result?;
        let before = if let Scene::Garden(garden) = &mut self.scene {
            Some(Garden { figures: Vec::new(), picked: None, ..*garden })
        } else {
            None
        };
        self.show(product)?;
        if let (Scene::Garden(garden), Some(before), true) = (&mut self.scene, before, order.is_edit) {
            garden.inherit(&before);
            self.history.pop();
        }
        self.message = notice.or(self.message.take());
        self.history.drain(..self.history.len().saturating_sub(HISTORY));
        self.history.push(order.clone());
        self.origin = Some((order, took));
        Ok(())
    }

    fn load(&mut self, opened: Opened, seed: Seed) -> Result<()> {
        match opened {
            Opened::Recipe(recipe) => self.generate(recipe, seed),
            Opened::Strips(strips) => {
                (self.origin, self.maker) = (None, Maker::default());
                strips
                    .into_iter()
                    .take(1)
                    .try_for_each(|strip| self.show(Product::One(Artifact::Strip(strip), Film::default())))
            }
            Opened::Levels(levels) => {
                (self.origin, self.maker) = (None, Maker::default());
                levels.into_iter().take(1).try_for_each(|level| {
                    self.show(Product::One(Artifact::Dungeon(Box::new(level)), Film::default()))
                })
            }
        }
    }

    fn show(&mut self, product: Product) -> Result<()> {
        (self.pilot, self.message) =
            (None, self.shelve_run()?.then(|| "The run is saved; N resumes it.".to_owned()));
        match product {
            Product::Brood(brood) => self.scene = Scene::Brood(brood),
            Product::One(Artifact::Strip(strip), film) => {
                self.scene = Scene::Strip(Box::new(Runner::new(strip, film)))
            }
            Product::Row(figures) => self.scene = Scene::Garden(Garden::new(figures)),
            Product::One(figure @ (Artifact::Drawing(_) | Artifact::Relief(_) | Artifact::Rock(_)), _) => {
                self.scene = Scene::Garden(Garden::new(vec![figure]))
            }
            Product::One(Artifact::Dungeon(level), _) => self.set_out(*level),
            Product::One(Artifact::Skirmish(maps), _) => self.scene = Scene::Front { maps, shown: 0 },
            Product::One(Artifact::Tiles(tiles), mut film) => {
                film.end_with(tiles.top());
                self.scene = Scene::Growth { film, scroll: Pos::default() };
            }
            Product::One(other, _) => {
                self.scene = Scene::Sheet {
                    lines: ascii::write(&other).lines().map(str::to_owned).collect(),
                    scroll: Pos::default(),
                }
            }
        }
        Ok(())
    }

    /// What saving would write, and a name for it: the level, the one map of a front that is on show,
    /// or the recipe of a figure.
    fn keepsake(&self) -> Result<(Vec<u8>, String)> {
        let own = self
            .origin
            .as_ref()
            .map(|(order, _)| format!("{}-{}", order.recipe.name(), order.seed))
            .unwrap_or_default();
        Ok(match &self.scene {
            Scene::Dungeon(game) => {
                let level = &game.play.level;
                let name = format!(
                    "{}-{}",
                    level.recipe.as_deref().unwrap_or("level"),
                    level.seed.as_deref().unwrap_or("1")
                );
                (Artifact::Dungeon(Box::new(level.clone())).export(Format::Toml)?, name)
            }
            Scene::Front { maps, shown } => (
                Artifact::Skirmish(Skirmish { front: vec![maps.front[*shown].clone()] })
                    .export(Format::Toml)?,
                format!("{own}-{}", shown + 1),
            ),
            Scene::Strip(runner) => (Artifact::Strip(runner.course.strip.clone()).export(Format::Toml)?, own),
            Scene::Garden(garden) => {
                match garden.drawing(garden.chosen()).and_then(|drawing| drawing.genome.as_ref()) {
                    Some(genome) => (genome.recipe().into_bytes(), own),
                    None => (self.recipe()?.to_toml().into_bytes(), own),
                }
            }
            _ => {
                return Err(
                    Error::input("this cannot be saved here").hint("use `mossgate generate` with `-o`")
                );
            }
        })
    }

    fn file_name(&self) -> Result<String> {
        Ok(file_stem(&self.keepsake()?.1))
    }

    fn save(&mut self, path: &Path, existing: Existing) -> Result<()> {
        save(path, &self.keepsake()?.0, existing)?;
        self.message = Some(format!("Saved {}.", path.display()));
        Ok(())
    }
}

/// A first generation, which begins with the seed's own result.
fn strangers(recipe: &Recipe, seed: &Seed) -> Vec<Genes> {
    (0..BROOD as u64).map(|index| recipe.genes(&seed.plus(index))).collect()
}
