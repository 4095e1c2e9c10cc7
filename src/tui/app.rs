//! The app's state, and what each key does to it.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::dialog::{Answer, Dialog, Purpose};
use super::film::Film;
use super::game::Game;
use super::keys::{self, Action};
use super::maker::{Made, Maker, Order};
use super::theme::Theme;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Seed;
use crate::files::{Existing, Opened, file_stem, open, save};
use crate::formats::{Format, ascii};
use crate::recipe::{Artifact, Recipe};

const PACE: Duration = Duration::from_millis(45);
const HISTORY: usize = 200;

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

#[derive(Clone, Copy, Debug)]
pub struct Switches {
    pub reveal: bool,
    pub outline: bool,
    pub overview: bool,
    pub mission: bool,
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
    /// The moves that autoplay has still to make.
    pub script: VecDeque<Dir>,
    /// What was generated, oldest first.
    history: Vec<Order>,
    folder: PathBuf,
}

impl App {
    /// `folder` is where levels are saved.
    pub fn new(source: Opened, seed: Seed, folder: PathBuf, theme: Theme) -> Result<Self> {
        let mut app = Self {
            scene: Scene::Sheet { lines: Vec::new(), scroll: Pos::default() },
            origin: None,
            dialog: None,
            message: None,
            switches: Switches { reveal: false, outline: true, overview: false, mission: true },
            theme,
            maker: Maker::default(),
            script: VecDeque::new(),
            history: Vec::new(),
            folder,
        };
        match source {
            Opened::Recipe(recipe) => app.receive(Some(Order { recipe, seed }.make()))?,
            levels @ Opened::Levels(_) => app.load(levels)?,
        }
        Ok(app)
    }

    /// How soon it wants a tick. With nothing moving, it wants none.
    pub fn pace(&self) -> Option<Duration> {
        let grows = matches!(&self.scene, Scene::Growth { film, .. } if film.is_playing());
        (grows || self.maker.is_busy() || !self.script.is_empty()).then_some(PACE)
    }

    pub fn tick(&mut self) {
        if let Some(dir) = self.script.pop_front() {
            self.walk(dir);
        }
        if let Scene::Growth { film, .. } = &mut self.scene {
            film.advance();
        }
        let made = self.maker.poll();
        let outcome = self.receive(made);
        self.complain(outcome);
    }

    pub fn press(&mut self, key: KeyEvent) -> Flow {
        match (key.code, key.modifiers) {
            _ if key.kind == KeyEventKind::Release => return Flow::Continue,
            (KeyCode::Char('c'), KeyModifiers::CONTROL) => return Flow::Quit,
            (KeyCode::Char('z'), KeyModifiers::CONTROL) => return Flow::Suspend,
            (KeyCode::Char('l'), KeyModifiers::CONTROL) => return Flow::Redraw,
            _ => {}
        }
        let outcome = match (&mut self.dialog, keys::action(key)) {
            (Some(dialog), _) => dialog.press(key).map_or(Ok(()), |answer| self.answer(answer)),
            (None, Some(Action::Quit)) => return Flow::Quit,
            (None, Some(action)) => self.act(action),
            (None, None) => {
                self.script.clear();
                Ok(())
            }
        };
        self.complain(outcome);
        Flow::Continue
    }

    fn complain(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.dialog = Some(Dialog::Notice(error.to_string()));
        }
    }

    fn act(&mut self, action: Action) -> Result<()> {
        let switches = &mut self.switches;
        match action {
            Action::Move(dir) => {
                self.script.clear();
                self.walk(dir);
            }
            Action::NewSeed => self.generate(self.recipe()?, Seed::random())?,
            Action::PreviousSeed => self.go_back()?,
            Action::TypeSeed => {
                self.dialog = Some(Dialog::Prompt { purpose: Purpose::Seed, text: String::new() })
            }
            Action::PickRecipe => {
                self.dialog =
                    Some(Dialog::recipes(self.origin.as_ref().map(|(order, _)| order.recipe.name())))
            }
            Action::Autoplay | Action::ReplayTrap if !self.script.is_empty() => self.script.clear(),
            Action::Restart | Action::Autoplay | Action::ReplayTrap => self.replay(action),
            Action::Reveal => switches.reveal ^= true,
            Action::Outline => switches.outline ^= true,
            Action::Overview => switches.overview ^= true,
            Action::Mission => switches.mission ^= true,
            Action::Save => {
                self.dialog = Some(Dialog::Prompt { purpose: Purpose::FileName, text: self.file_name()? })
            }
            Action::Open => self.dialog = Some(Dialog::levels(&self.folder)),
            Action::Help => self.dialog = Some(Dialog::Help { scroll: 0 }),
            Action::Quit => {}
        }
        Ok(())
    }

    fn answer(&mut self, answer: Answer) -> Result<()> {
        self.dialog = None;
        match answer {
            Answer::Nothing => {}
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
            Answer::Open(source) => self.load(open(&source, &mut |_| ())?)?,
        }
        Ok(())
    }

    fn walk(&mut self, dir: Dir) {
        match &mut self.scene {
            Scene::Dungeon(game) if game.position.won => {}
            Scene::Dungeon(game) => {
                self.message = game.walk(dir).or(self.message.take().filter(|_| !self.script.is_empty()))
            }
            Scene::Sheet { scroll, .. } | Scene::Growth { scroll, .. } => {
                *scroll = scroll.step(dir).step(dir)
            }
        }
    }

    /// Starts the level again, and sets autoplay going if `action` asks for it.
    fn replay(&mut self, action: Action) {
        let game = match &mut self.scene {
            Scene::Dungeon(game) => game,
            Scene::Growth { film, .. } => return film.skip_or_rewind(),
            Scene::Sheet { .. } => return,
        };
        let moves = match action {
            Action::Autoplay => game.proof.solution.clone().ok_or("No winning moves are known."),
            Action::ReplayTrap => game.proof.trap.clone().ok_or("There is no softlock to show."),
            _ => Ok(Vec::new()),
        };
        self.message = moves.as_ref().err().map(|why| (*why).to_owned());
        if let Ok(moves) = moves {
            game.restart();
            self.script = moves.into();
        }
    }

    /// The recipe last used; before any, the one that the level names, or the default.
    fn recipe(&self) -> Result<Recipe> {
        let named = match &self.scene {
            Scene::Dungeon(game) => game.level.recipe.as_deref(),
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
        let made = self.maker.request(Order { recipe, seed });
        self.receive(made)
    }

    fn go_back(&mut self) -> Result<()> {
        // The last in the history is the one on show, unless a file was opened since.
        let Some(earlier) = self.history.len().checked_sub(1 + usize::from(self.origin.is_some())) else {
            self.message = Some("There is no earlier seed.".to_owned());
            return Ok(());
        };
        let Order { recipe, seed } = self.history[earlier].clone();
        self.history.truncate(earlier);
        self.generate(recipe, seed)
    }

    fn receive(&mut self, made: Option<Made>) -> Result<()> {
        let Some(Made { order, result, took, film, notice }) = made else { return Ok(()) };
        self.show(result?, film);
        self.message = notice;
        self.history.drain(..self.history.len().saturating_sub(HISTORY));
        self.history.push(order.clone());
        self.origin = Some((order, took));
        Ok(())
    }

    fn load(&mut self, opened: Opened) -> Result<()> {
        match opened {
            Opened::Recipe(recipe) => self.generate(recipe, Seed::random())?,
            Opened::Levels(levels) => {
                (self.origin, self.maker) = (None, Maker::default());
                levels
                    .into_iter()
                    .take(1)
                    .for_each(|level| self.show(Artifact::Dungeon(Box::new(level)), Film::default()));
            }
        }
        Ok(())
    }

    fn show(&mut self, artifact: Artifact, mut film: Film) {
        self.script.clear();
        self.message = None;
        self.scene = match artifact {
            Artifact::Dungeon(level) => Scene::Dungeon(Box::new(Game::new(*level))),
            Artifact::Tiles(tiles) => {
                film.end_with(tiles.top());
                Scene::Growth { film, scroll: Pos::default() }
            }
            other => Scene::Sheet {
                lines: ascii::write(&other).lines().map(str::to_owned).collect(),
                scroll: Pos::default(),
            },
        };
    }

    fn game(&self) -> Result<&Game> {
        match &self.scene {
            Scene::Dungeon(game) => Ok(game),
            _ => Err(Error::input("only levels can be saved here").hint("use `mossgate generate` with `-o`")),
        }
    }

    fn file_name(&self) -> Result<String> {
        let level = &self.game()?.level;
        Ok(file_stem(&format!(
            "{}-{}",
            level.recipe.as_deref().unwrap_or("level"),
            level.seed.as_deref().unwrap_or("1")
        )))
    }

    fn save(&mut self, path: &Path, existing: Existing) -> Result<()> {
        save(path, &Artifact::Dungeon(Box::new(self.game()?.level.clone())).export(Format::Toml)?, existing)?;
        self.message = Some(format!("Saved {}.", path.display()));
        Ok(())
    }
}
