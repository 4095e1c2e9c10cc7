//! Generates off the main thread, so that a slow recipe never freezes the app.

use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use super::film::Film;
use crate::base::error::Result;
use crate::base::random::Seed;
use crate::base::watch::{Event, Watch};
use crate::recipe::{Artifact, Recipe};

/// Most results come sooner than this, and then no frame is spent on saying that one is coming.
const PATIENCE: Duration = if cfg!(test) { Duration::from_secs(60) } else { Duration::from_millis(60) };

/// What to generate.
#[derive(Clone, Debug)]
pub struct Order {
    pub recipe: Recipe,
    pub seed: Seed,
}

pub struct Made {
    pub order: Order,
    pub result: Result<Artifact>,
    pub took: Duration,
    pub film: Film,
    pub notice: Option<String>,
}

impl Order {
    pub fn make(self) -> Made {
        let began = Instant::now();
        let (mut film, mut notice) = (Film::default(), None);
        let mut observer = |event: Event<'_>| match event {
            Event::Frame(frame) if !self.recipe.makes_dungeons() => film.offer(frame),
            Event::Notice(text) => notice = Some(text.to_owned()),
            Event::Retry(_) => film = Film::default(),
            _ => {}
        };
        let result = self.recipe.generate_watched(&self.seed, &mut Watch::new(&mut observer));
        Made { result, took: began.elapsed(), film, notice, order: self }
    }
}

/// Works on one order at a time. Of those that come meanwhile, only the last is kept.
#[derive(Default)]
pub struct Maker {
    running: Option<Receiver<Made>>,
    next: Option<Order>,
}

impl Maker {
    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn request(&mut self, order: Order) -> Option<Made> {
        if self.is_busy() {
            self.next = Some(order);
            return None;
        }
        let (sender, receiver) = channel();
        std::thread::spawn(move || _ = sender.send(order.make()));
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
