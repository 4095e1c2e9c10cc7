//! The terminal app.
//!
//! ```text
//! main_loop ── events ──► App ── keys, clicks, ticks ──► dialog, or else tool, or else screen
//!                          ▲ │                                      │
//!                 results  │ ▼ orders                               │ requests
//!                         Worker (its own thread)        App ◄──────┘
//! ```

mod app;
mod bars;
mod component;
mod context;
mod dialogs;
mod generation;
mod history;
mod live_file;
mod main_loop;
mod saving;
mod screens;
mod settings;
mod system;
mod tabs;
#[cfg(test)]
mod tests;
mod tools;
mod widgets;

use std::io::{self, IsTerminal};

use self::app::App;
pub use self::app::{RUN_RECIPE, Start};
use self::settings::ColourDepth;
pub use self::settings::Settings;
use self::system::events;
use crate::base::error::{Error, Result};
use crate::files::{GAMES_KEPT, LEVELS, MapOptions, SaveSlot, read_settings};

/// How the game is played at first. Keys change both.
#[derive(Clone, Copy, Debug)]
pub struct PlayOptions {
    /// Walk mode, in which nothing hurts.
    pub walk: bool,
    /// Whether runs adapt to the player.
    pub adapt: bool,
}

/// `farewell` is given a last word for the user, once the screen has been handed back.
pub fn run(start: Start, options: PlayOptions, map: MapOptions, farewell: impl Fn(String)) -> Result<()> {
    if !io::stdout().is_terminal() {
        return Err(no_terminal("the app needs a terminal".to_owned()));
    }
    let mut settings = Settings::read(read_settings()?.as_ref())?;
    let detected = ColourDepth::detect(|name| std::env::var(name).ok());
    settings.theme.depth = settings.colour_depth.unwrap_or(detected);
    // The theme has dealt with `NO_COLOR`. Left to itself, crossterm would drop reverse video as well.
    crossterm::style::force_color_output(true);
    let mut app = App::new(LEVELS.into(), SaveSlot::standard(), settings, options);
    if let Start::Source(_, path, _) = &start {
        app.live_file.described = Some((path.clone(), map));
    }
    app.start(start)?;

    let ending = main_loop::run(&mut app);
    if app.save_run()? {
        let path = app.context.save_slot.path.display();
        farewell(format!("saved the run in {path}; `mossgate run --resume` goes on with it"));
    }
    for backup in app.context.save_slot.backups() {
        farewell(format!("an earlier run is kept in {}; to resume it, rename it run.json", backup.display()));
    }
    let saved = match app.save_games()? {
        0 => None,
        1 => Some("the game".to_owned()),
        count if count <= GAMES_KEPT => Some(format!("{count} games")),
        count => Some(format!("the latest {GAMES_KEPT} of {count} games")),
    };
    if let Some(saved) = saved {
        let advice = app.context.keymap.fill("in the app, {previous-seed} goes back through saved games");
        farewell(format!("saved {saved}; {advice}"));
    }
    let signal = ending.map_err(|error| no_terminal(format!("cannot use the terminal: {error}")))?;
    if let Some(signal) = signal {
        events::die_of(signal);
    }
    Ok(())
}

fn no_terminal(why: String) -> Error {
    Error::input(why).hint("to print a level instead, use `generate`, as in `mossgate generate temple`")
}
