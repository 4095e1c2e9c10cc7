//! The terminal app.

mod actions;
mod app;
mod breeding;
mod dialog;
mod editor;
mod events;
mod file_watcher;
mod film;
mod game;
mod garden;
mod keys;
mod live;
mod making;
mod order;
mod playing;
mod runner;
mod saving;
mod settings;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod tools;
mod view;
mod worker;

use std::io::{self, IsTerminal};
use std::sync::mpsc::RecvTimeoutError;
use std::time::Instant;

use crossterm::event::KeyCode;

use self::actions::{Action, Scope};
use self::app::{App, Flow};
pub use self::app::{RUN_RECIPE, Start};
use self::events::Event;
use self::file_watcher::FileWatcher;
pub use self::settings::Settings;
use self::terminal::Screen;
use crate::base::error::{Error, Result};
use crate::files::{LEVELS, SaveSlot, read_settings};

/// `farewell` is given a last word for the user, once the screen has been handed back.
pub fn run(start: Start, walk: bool, adapt: bool, farewell: impl FnOnce(String)) -> Result<()> {
    let no_terminal = |why: String| {
        Error::input(why).hint("to print a level instead, use `generate`, as in `mossgate generate temple`")
    };
    if !io::stdout().is_terminal() {
        return Err(no_terminal("the app needs a terminal".to_owned()));
    }
    let mut app = App::new(LEVELS.into(), SaveSlot::standard(), Settings::read(read_settings()?.as_ref())?);
    app.theme.colourless = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    (app.switches.walk, app.switches.adapt) = (walk, adapt);
    app.start(start)?;
    let ending = drive(&mut app);
    if app.shelve_run()? {
        farewell(format!(
            "saved the run in {}; `mossgate run --resume` goes on with it",
            app.shelf.path.display()
        ));
    }
    ending
        .map_err(|error| no_terminal(format!("cannot use the terminal: {error}")))?
        .into_iter()
        .for_each(events::die_of);
    Ok(())
}

/// Draws only after something has happened. Returns the signal that ended it, if one did.
fn drive(app: &mut App) -> io::Result<Option<events::Signal>> {
    let (sender, events) = events::listen()?;
    let mut screen = Screen::enter()?;
    let keymap = app.keymap.clone();
    events::read_input(sender.clone(), move |key| {
        key.code == KeyCode::Enter || keymap.action(key, Scope::Any) == Some(Action::Edit)
    });
    let (mut last_tick, mut vigil) = (Instant::now(), FileWatcher::new(sender.clone()));
    loop {
        let watching = vigil.keep(app.live.file.as_deref());
        app.complain(watching);
        screen.draw(|frame| view::draw(frame, app))?;
        app.maker.work_ahead();
        let first = match app.pace() {
            Some(pace) => events.recv_timeout(pace.saturating_sub(last_tick.elapsed())),
            None => events.recv().map_err(RecvTimeoutError::from),
        };
        let first = first.unwrap_or_else(|error| {
            if error == RecvTimeoutError::Timeout { Event::Tick } else { Event::Closed }
        });
        // A burst of keys costs one frame, not one each.
        for event in [first].into_iter().chain(events.try_iter().take(64)) {
            let flow = match event {
                Event::Key(key, ref _hold) => app.press(key),
                Event::Saved => {
                    app.live.touch();
                    Flow::Continue
                }
                Event::Tick => {
                    // Ticks keep to their beat however long a frame takes, but none is made up after a stall.
                    last_tick = app
                        .pace()
                        .map(|pace| last_tick + pace)
                        .filter(|due| due.elapsed() < app::PACE)
                        .unwrap_or_else(Instant::now);
                    app.tick();
                    Flow::Continue
                }
                Event::Click(cell) => {
                    app.click(cell);
                    Flow::Continue
                }
                Event::Resized | Event::EditorClosed => Flow::Continue,
                Event::Suspend => Flow::Suspend,
                Event::Resumed => Flow::Redraw,
                Event::Killed(signal) => return Ok(Some(signal)),
                Event::Closed => Flow::Quit,
            };
            match flow {
                Flow::Continue => {}
                Flow::Redraw => screen.reenter()?,
                Flow::Suspend => screen.while_away(events::suspend)?,
                Flow::Edit(file) => {
                    let outcome = vigil
                        .keep(Some(&file))
                        .and(screen.while_away(|| editor::edit(&file, &sender, &events))?);
                    app.complain(outcome);
                }
                Flow::Quit => return Ok(None),
            }
        }
    }
}
