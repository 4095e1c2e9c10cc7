//! The garden: figures to watch, turn, edit and breed.

use super::actions::Action;
use super::app::{App, Scene};
use super::dialog::{Choice, Dialog, Purpose};
use super::order::{Job, Occasion, Order};
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos};
use crate::base::random::{Rng, Seed};
use crate::nature::drawing::Drawing;
use crate::nature::picture::{Camera, Picture};
use crate::nature::plant::{Freedom, Genome};
use crate::recipe::{Artifact, Recipe};

/// A drawing grows in this many ticks.
const GROWING: usize = 60;
const SIBLINGS: u64 = 4;
const SEEDLINGS: usize = 6;
const TURN: f64 = 10.0;

pub struct Garden {
    /// One, or several side by side.
    pub figures: Vec<Artifact>,
    /// While breeding: which are the favourites.
    pub picked: Option<Vec<bool>>,
    pub camera: Camera,
    pub braille: bool,
    pub age: usize,
}

impl Garden {
    pub fn new(figures: Vec<Artifact>) -> Self {
        let (camera, braille, age) = match figures.first() {
            Some(Artifact::Drawing(drawing)) => (drawing.camera(), drawing.page.braille, 0),
            _ => (Camera::OBLIQUE, false, GROWING),
        };
        Self { figures, picked: None, camera, braille, age }
    }

    pub fn grown(figure: Artifact) -> Self {
        Self { age: GROWING, ..Self::new(vec![figure]) }
    }

    pub fn is_growing(&self) -> bool {
        self.age < GROWING
    }

    pub fn grow(&mut self) {
        self.age += usize::from(self.is_growing());
    }

    pub fn skip_or_rewind(&mut self) {
        self.age = if self.is_growing() { GROWING } else { 0 };
    }

    pub fn turn(&mut self, dir: Dir) {
        self.camera.yaw += TURN * f64::from(dir.offset().x);
        self.camera.pitch += TURN * f64::from(dir.offset().y);
    }

    pub fn picture(&self, figure: &Artifact, size: Pos) -> Picture {
        match figure {
            Artifact::Drawing(drawing) => {
                drawing.picture(self.camera, size, self.braille, drawing.segments.len() * self.age / GROWING)
            }
            Artifact::Relief(relief) => relief.picture(size),
            Artifact::Rock(rock) => rock.picture(self.camera, size),
            _ => Picture::default(),
        }
    }

    pub fn drawing(&self, index: usize) -> Option<&Drawing> {
        if let Artifact::Drawing(drawing) = self.figures.get(index)? { Some(drawing) } else { None }
    }

    /// The first favourite, or else the first.
    pub fn chosen(&self) -> usize {
        self.picked.iter().flatten().position(|&picked| picked).unwrap_or(0)
    }

    /// Goes on looking as `before` did, if this is the same figure changed.
    pub fn inherit(&mut self, before: &Self) {
        (self.camera, self.braille, self.age) = (before.camera, before.braille, GROWING);
    }

    /// The favourites and their children. With none, children of all; from a plant with no genome, of
    /// the slides' first plant.
    pub fn breed(&mut self, rng: &mut Rng) {
        let genomes = |only_picked: bool| -> Vec<Genome> {
            let wanted = (0..self.figures.len())
                .filter(|&index| !only_picked || self.picked.as_ref().is_none_or(|picked| picked[index]));
            wanted.filter_map(|index| self.drawing(index)?.genome.as_deref().cloned()).collect()
        };
        let mut brood = genomes(true);
        let parents = [brood.clone(), genomes(false)]
            .into_iter()
            .find(|it| !it.is_empty())
            .unwrap_or_else(|| vec![Genome::default()]);
        brood.truncate(SEEDLINGS / 2);
        let freedom = Freedom { angle: true, ..Freedom::default() };
        brood.resize_with(SEEDLINGS, || {
            let [first, second] = [(); 2].map(|()| &parents[rng.below(parents.len())]);
            first.crossed(second, rng).mutated(freedom, rng).mutated(freedom, rng)
        });
        let figures = brood.iter().map(|genome| Artifact::Drawing(genome.grow(Default::default()))).collect();
        *self = Self { picked: Some(vec![false; SEEDLINGS]), braille: self.braille, ..Self::new(figures) };
    }
}

impl App {
    /// Opens the favourite of a brood as a recipe of its own.
    pub(super) fn open_seedling(&mut self) -> Result<()> {
        let Scene::Garden(garden) = &self.scene else { return Ok(()) };
        let genome =
            garden.drawing(garden.chosen()).and_then(|drawing| drawing.genome.clone()).unwrap_or_default();
        self.order(Order::new(Recipe::from_toml("bred.toml", &genome.recipe())?, self.seed()))
    }

    /// The actions that only the garden has.
    pub(super) fn tend(&mut self, action: Action) -> Result<()> {
        let (Scene::Garden(garden), Some((Order { recipe, seed, .. }, _))) =
            (&mut self.scene, self.origin.clone())
        else {
            return Ok(());
        };
        let number = |kind, key| recipe.setting(kind, key).and_then(|node| node.number(-1e9..=1e9).ok());
        let siblings = garden.figures.len() as u64;
        match action {
            Action::Siblings => self.order(Order {
                job: if siblings == 1 { Job::Row(SIBLINGS) } else { Job::One },
                ..Order::new(recipe, seed)
            })?,
            Action::Deeper | Action::Shallower => {
                let dials =
                    [("lsystem", "depth"), ("fractint", "depth"), ("terrain", "detail"), ("rock", "depth")];
                let (kind, key, now) = dials
                    .iter()
                    .find_map(|&(kind, key)| Some((kind, key, number(kind, key)?)))
                    .ok_or_else(|| missing("depth"))?;
                let now =
                    garden.drawing(0).and_then(|drawing| drawing.depth).map_or(now, |depth| depth as f64)
                        as i64;
                self.alter(
                    kind,
                    key,
                    Value::Integer((now + if action == Action::Shallower { -1 } else { 1 }).max(0)),
                )?;
            }
            Action::Narrower | Action::Wider => {
                let now = number("turtle", "angle")
                    .or(recipe.has_step("turtle").then_some(90.0))
                    .ok_or_else(|| missing("angle"))?;
                self.alter(
                    "turtle",
                    "angle",
                    Value::Float(now + if action == Action::Narrower { -1.0 } else { 1.0 }),
                )?;
            }
            Action::EditRules if recipe.has_step("fractint") => {
                let entry = recipe
                    .params()
                    .iter()
                    .find(|param| param.name() == "entry")
                    .ok_or_else(|| missing("entry"))?;
                let selected = entry.choices().iter().position(|name| *name == entry.value()).unwrap_or(0);
                let choices: Vec<Choice> = entry
                    .choices()
                    .iter()
                    .map(|name| Choice { name: name.clone(), note: String::new(), source: None })
                    .collect();
                self.dialog =
                    (!choices.is_empty()).then_some(Dialog::Picker { title: "Entries", choices, selected });
            }
            Action::EditRules => {
                let rules = recipe.setting("lsystem", "rules").ok_or_else(|| missing("rule"))?;
                let lines = rules
                    .items()
                    .iter()
                    .filter_map(|rule| Node::text(rule).ok())
                    .flat_map(str::lines)
                    .map(str::trim);
                self.dialog = Some(Dialog::prompt(
                    Purpose::Rules,
                    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("; "),
                ));
            }
            _ => {}
        }
        Ok(())
    }

    /// Makes the figure again with one key of one step changed.
    pub(super) fn alter(&mut self, kind: &str, key: &str, value: Value) -> Result<()> {
        let Some((order, _)) = &self.origin else { return Ok(()) };
        self.order(order.revised(order.recipe.with_setting(kind, key, value)?, Occasion::Tweak))
    }

    pub(super) fn choose_entry(&mut self, name: &str) -> Result<()> {
        let mut recipe = self.recipe()?;
        recipe.set("entry", name)?;
        self.order(Order::new(recipe.with_setting("fractint", "depth", Value::Integer(-1))?, Seed::from(0)))
    }
}

fn missing(what: &str) -> Error {
    Error::input(format!("this figure has no {what} to change"))
}
