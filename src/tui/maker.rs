//! Generates off the main thread, so that a slow recipe never freezes the app.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::brood::Candidate;
use super::film::Film;
use super::game::Game;
use crate::base::error::{Error, Result};
use crate::base::random::Seed;
use crate::base::watch::{Event, Progress, Watch};
use crate::dungeon::game::Adventure;
use crate::recipe::quest::Genes;
use crate::recipe::{Artifact, Recipe};

/// Most results come sooner than this, and then no frame is spent on saying that one is coming.
const PATIENCE: Duration = if cfg!(test) { Duration::from_secs(60) } else { Duration::from_millis(60) };

/// What to generate.
#[derive(Clone, Debug)]
pub struct Order {
    pub recipe: Recipe,
    pub seed: Seed,
    /// Several candidates to choose from, if any, in place of the seed's one result.
    pub brood: Vec<Genes>,
    /// How many figures to set side by side, from this seed on.
    pub count: u64,
    /// Whether it is the figure on show, changed.
    pub is_edit: bool,
}

pub enum Product {
    One(Artifact, Film),
    Brood(Vec<Candidate>),
    Row(Vec<Artifact>),
}

pub struct Made {
    pub order: Order,
    pub result: Result<Product>,
    pub took: Duration,
    pub notice: Option<String>,
}

/// What the worker and the app share.
#[derive(Default)]
struct Desk {
    stop: AtomicBool,
    progress: Mutex<Option<Progress>>,
}

impl Order {
    pub fn new(recipe: Recipe, seed: Seed) -> Self {
        Self { recipe, seed, brood: Vec::new(), count: 1, is_edit: false }
    }

    fn make(self, desk: &Desk) -> Made {
        let began = Instant::now();
        let (mut film, mut notice) = (Film::default(), None);
        let mut observer = |event: Event<'_>| match event {
            Event::Frame(frame) if !self.recipe.makes_dungeons() => film.offer(frame),
            Event::Notice(text) => notice = Some(text.to_owned()),
            Event::Retry(_) => film = Film::default(),
            Event::Progress(progress) => {
                desk.progress.lock().into_iter().for_each(|mut shown| *shown = Some(progress))
            }
            _ => {}
        };
        let mut watch = Watch::new(&mut observer).stopped_by(&desk.stop);
        let result = if self.count > 1 {
            (0..self.count)
                .map(|index| self.recipe.generate_watched(&self.seed.plus(index), &mut watch))
                .collect::<Result<_>>()
                .map(Product::Row)
        } else if self.brood.is_empty() {
            self.recipe.generate_watched(&self.seed, &mut watch).map(|artifact| Product::One(artifact, film))
        } else {
            let candidate = |genes: &Genes| {
                let level = self.recipe.express(&self.seed, genes, &mut watch)?.into_dungeon();
                let level = level.ok_or_else(|| Error::input("only dungeons can be bred"))?;
                Ok(Candidate {
                    genes: genes.clone(),
                    game: Game::new(Adventure::new(level, 0)),
                    picked: false,
                })
            };
            self.brood.iter().map(candidate).collect::<Result<_>>().map(Product::Brood)
        };
        Made { result, took: began.elapsed(), notice, order: self }
    }
}

/// Works on one order at a time. Of those that come meanwhile, only the last is kept.
#[derive(Default)]
pub struct Maker {
    running: Option<Receiver<Made>>,
    next: Option<Order>,
    desk: Arc<Desk>,
}

impl Maker {
    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn progress(&self) -> Option<Progress> {
        self.desk.progress.lock().ok().and_then(|progress| *progress).filter(|_| self.is_busy())
    }

    /// A search ends with the best that it has.
    pub fn stop(&self) {
        self.desk.stop.store(true, Ordering::Relaxed);
    }

    pub fn request(&mut self, order: Order) -> Option<Made> {
        if self.is_busy() {
            self.stop();
            self.next = Some(order);
            return None;
        }
        self.desk = Arc::default();
        let ((sender, receiver), desk) = (channel(), Arc::clone(&self.desk));
        std::thread::spawn(move || _ = sender.send(order.make(&desk)));
        let made = receiver.recv_timeout(PATIENCE).ok();
        self.running = made.is_none().then_some(receiver);
        made
    }

    pub fn poll(&mut self) -> Option<Made> {
        let made = self.running.as_ref()?.try_recv().ok()?;
        self.running = None;
        match self.next.take() {
            Some(order) => self.request(order),
            None => Some(made),
        }
    }
}

impl Drop for Maker {
    fn drop(&mut self) {
        self.stop();
    }
}
