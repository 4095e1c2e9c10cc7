//! Small pictures of recipes, made one at a time off the main thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once};
use std::thread::JoinHandle;

use rustc_hash::FxHashMap;

use super::worker::lower_priority;
use crate::base::observer::{Event, Observer};
use crate::base::random::Seed;
use crate::recipe::Recipe;
use crate::tui::screens::Thumbnail;

/// By the recipe's name. Dropping this stops the one that is being made.
#[derive(Default)]
pub struct Previews {
    made: FxHashMap<String, Thumbnail>,
    making: Option<PreviewThread>,
}

struct PreviewThread {
    name: String,
    handle: JoinHandle<Thumbnail>,
    stop: StopOnDrop,
}

#[derive(Default)]
struct StopOnDrop(Arc<AtomicBool>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Previews {
    pub fn get(&self, recipe: &Recipe) -> Option<&Thumbnail> {
        self.made.get(recipe.name())
    }

    pub fn is_busy(&self) -> bool {
        self.making.is_some()
    }

    /// Brings the preview of `recipe` nearer, and never waits. It is to be called on every tick.
    pub fn work_toward(&mut self, recipe: &Recipe, seed: &Seed) {
        if let Some(PreviewThread { name, handle, stop }) =
            self.making.take_if(|thread| thread.handle.is_finished())
        {
            // A search that was cut short has not found what the recipe would.
            if !stop.0.load(Ordering::Relaxed) {
                let failure = |_| Thumbnail::Text("There is no preview.".to_owned());
                self.made.insert(name, handle.join().unwrap_or_else(failure));
            }
        }
        match &self.making {
            Some(thread) if thread.name != recipe.name() => thread.stop.0.store(true, Ordering::Relaxed),
            None if self.get(recipe).is_none() => self.making = Some(start(recipe.clone(), seed.clone())),
            _ => {}
        }
    }
}

/// Parses the built-in recipes on the side, once, so that they are ready when the picker opens.
pub fn prepare_recipes() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        std::thread::spawn(|| {
            lower_priority();
            Recipe::builtins_by_family()
        });
    });
}

fn start(recipe: Recipe, seed: Seed) -> PreviewThread {
    let (name, stop) = (recipe.name().to_owned(), StopOnDrop::default());
    let is_stopped = Arc::clone(&stop.0);
    let handle = std::thread::spawn(move || {
        lower_priority();
        let mut listener = |_: Event<'_>| {};
        Thumbnail::new(
            recipe.generate_observed(&seed, &mut Observer::new(&mut listener).stopped_by(&is_stopped)),
        )
    });
    PreviewThread { name, handle, stop }
}
