//! How the app comes by what it shows: placing orders, and putting their results on the screen.

use std::path::Path;
use std::time::Duration;

use super::app::{App, Scene};
use super::breeding::{BROOD, next_generation};
use super::film::Film;
use super::garden::Garden;
use super::order::{Job, Occasion, Order, Product};
use super::runner::Runner;
use super::worker::{Made, Worker};
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::random::{Rng, Seed};
use crate::files::{Opened, file_stem, open};
use crate::formats::ascii;
use crate::recipe::phase::Phase;
use crate::recipe::seed_search::Genes;
use crate::recipe::{Artifact, Overrides, Recipe};

const HISTORY: usize = 200;
/// A recipe that takes longer is not run unasked.
const BRISK: Duration = Duration::from_secs(1);

impl App {
    /// The recipe last used; before any, the one that the level names, built in or in the current folder,
    /// or else the default.
    pub(super) fn recipe(&self) -> Result<Recipe> {
        let named = match &self.scene {
            Scene::Dungeon(game) => game.play.level.recipe.as_deref(),
            Scene::Strip(_) => Some("strip"),
            _ => None,
        };
        let own = |name: &str| match open(Path::new(&file_stem(name)), &mut |_| ()) {
            Ok(Opened::Recipe(recipe)) => Some(recipe),
            _ => None,
        };
        // A stem of one hyphen would be standard input.
        let fresh = || {
            named
                .filter(|name| file_stem(name) != "-")
                .and_then(own)
                .map_or_else(|| Recipe::builtin(Recipe::DEFAULT), Ok)
        };
        self.history.last().map_or_else(fresh, |order| Ok(order.recipe.clone()))
    }

    /// The same, for another seed, which has no use for this one's rerolls.
    pub(super) fn unrolled_recipe(&self) -> Result<Recipe> {
        let mut recipe = self.recipe()?;
        recipe
            .set_overrides(Overrides { layout: 0, decoration: 0, ..recipe.wishes().clone() })
            .map(|()| recipe)
    }

    pub(super) fn seed(&self) -> Seed {
        self.origin.as_ref().map_or_else(Seed::random, |(order, _)| order.seed.clone())
    }

    pub(super) fn generate(&mut self, recipe: Recipe, seed: Seed) -> Result<()> {
        self.order(first_order(recipe, seed))
    }

    pub(super) fn generate_another(&mut self) -> Result<()> {
        let made = self.maker.request_any(first_order(self.unrolled_recipe()?, Seed::random()));
        self.receive(made)
    }

    pub(super) fn order(&mut self, order: Order) -> Result<()> {
        let made = self.maker.request(order);
        self.receive(made)
    }

    /// The next generation from the favourites, or with none, a first.
    pub(super) fn breed(&mut self) -> Result<()> {
        let (recipe, seed) = (self.unrolled_recipe()?, self.seed());
        let brood = match &self.scene {
            Scene::Brood(brood) if brood.iter().all(|it| !it.picked) => strangers(&recipe, &Seed::random()),
            Scene::Brood(brood) => {
                let favourites: Vec<Genes> =
                    brood.iter().filter(|it| it.picked).map(|it| it.genes.clone()).collect();
                next_generation(&recipe, &favourites, &mut Rng::new(Seed::random().number()))
            }
            _ => strangers(&recipe, &seed),
        };
        self.order(Order { job: Job::Brood(brood), ..Order::new(recipe, seed) })
    }

    pub(super) fn reroll(&mut self, phase: Phase) -> Result<()> {
        let Some((order, _)) = &self.origin else {
            self.tell("Only a level that was generated here can be rerolled.");
            return Ok(());
        };
        let (mut order, mut wishes) = (order.clone(), order.recipe.wishes().clone());
        match phase {
            Phase::Decoration => wishes.decoration = wishes.decoration.wrapping_add(1),
            _ => (wishes.layout, wishes.decoration) = (wishes.layout.wrapping_add(1), 0),
        }
        order.recipe.set_overrides(wishes)?;
        self.order(Order { occasion: Occasion::Fresh, ..order })
    }

    pub(super) fn go_back(&mut self) -> Result<()> {
        // The last in the history is the one on show, unless a file was opened since.
        let Some(earlier) = self.history.len().checked_sub(1 + usize::from(self.origin.is_some())) else {
            self.tell("There is no earlier seed.");
            return Ok(());
        };
        let order = self.history[earlier].clone();
        self.history.truncate(earlier);
        self.order(Order { occasion: Occasion::Fresh, ..order })
    }

    pub(super) fn receive(&mut self, made: Option<Made>) -> Result<()> {
        let Some(Made { order, result, film, took, notice }) = made else { return Ok(()) };
        let before = match &self.scene {
            Scene::Garden(garden) => Some(Garden { figures: Vec::new(), picked: None, ..*garden }),
            _ => None,
        };
        let scene = match result {
            Err(error) if order.occasion == Occasion::Revision => {
                self.live.fault = Some(error);
                return Ok(());
            }
            Err(error) if order.occasion == Occasion::Reload => {
                self.live.flaw = Some(error);
                return Ok(());
            }
            Err(error) => return Err(error),
            Ok(Product::One(artifact)) => self.stage(artifact, film),
            Ok(Product::Brood(brood)) => Scene::Brood(brood),
            Ok(Product::Row(figures)) => Scene::Garden(Garden::new(figures)),
            Ok(for_tool) => {
                self.tool.iter_mut().zip([for_tool]).for_each(|(tool, product)| tool.receive(product));
                return Ok(());
            }
        };
        self.show(scene)?;
        if order.occasion != Occasion::Fresh {
            if let (Scene::Garden(garden), Some(before)) = (&mut self.scene, before) {
                garden.inherit(&before);
            }
            self.history.pop();
        }
        self.message = notice.or(self.message.take());
        self.history.drain(..self.history.len().saturating_sub(HISTORY));
        self.history.push(order.clone());
        self.live.follow(order.recipe.file.as_deref());
        // The next dungeon is made while this one is played, unless its recipe is being worked on.
        let next = (order.occasion == Occasion::Fresh && order.recipe.makes_dungeons() && took < BRISK)
            .then(|| self.unrolled_recipe())
            .transpose()?;
        self.maker.prepare(next.map(|recipe| first_order(recipe, Seed::random())));
        self.origin = Some((order, took));
        self.refresh_tool()
    }

    /// Of several finished levels, the first is shown.
    pub(super) fn load(&mut self, opened: Opened, source: &Path, seed: Seed) -> Result<()> {
        let first = match opened {
            Opened::Recipe(recipe) => return self.generate(recipe, seed),
            Opened::Results(results) => results.into_iter().next(),
        };
        (self.origin, self.maker) = (None, Worker::default());
        self.live.follow(source.is_file().then_some(source));
        first.into_iter().try_for_each(|artifact| self.show(self.stage(artifact, Film::default())))?;
        self.refresh_tool()
    }

    fn show(&mut self, scene: Scene) -> Result<()> {
        (self.pilot, self.message, self.live.fault) = (None, None, None);
        if self.shelve_run()? {
            self.tell("The run is saved; {resume-run} resumes it.");
        }
        self.scene = scene;
        Ok(())
    }

    fn stage(&self, artifact: Artifact, mut film: Film) -> Scene {
        match artifact {
            Artifact::Strip(strip) => Scene::Strip(Box::new(Runner::new(strip, film))),
            Artifact::Drawing(_) | Artifact::Relief(_) | Artifact::Rock(_) => {
                Scene::Garden(Garden::new(vec![artifact]))
            }
            Artifact::Dungeon(level) => self.set_out(*level),
            Artifact::Skirmish(maps) => Scene::Front { maps, shown: 0 },
            Artifact::Tiles(tiles) => {
                film.end_with(tiles.top());
                Scene::Growth { film, scroll: Pos::default() }
            }
            Artifact::Mission(_) | Artifact::Text(_) => Scene::Sheet {
                lines: ascii::write(&artifact).lines().map(|line| line.replace('\t', "    ")).collect(),
                scroll: Pos::default(),
            },
        }
    }
}

fn first_order(recipe: Recipe, seed: Seed) -> Order {
    let job = if recipe.is_interactive() { Job::Brood(strangers(&recipe, &seed)) } else { Job::One };
    Order { job, ..Order::new(recipe, seed) }
}

/// A first generation, which begins with the seed's own result.
fn strangers(recipe: &Recipe, seed: &Seed) -> Vec<Genes> {
    (0..BROOD as u64).map(|index| recipe.genes(&seed.plus(index))).collect()
}
