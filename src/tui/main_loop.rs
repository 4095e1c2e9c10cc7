//! Waits for events, hands them to the app, and draws only after something has happened.

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crossterm::event::KeyCode;

use super::app::{App, Flow};
use super::generation::prepare_recipes;
use super::settings::{Action, Scope};
use super::system::editor;
use super::system::events::{self, AppEvent, Signal};
use super::system::file_watcher::FileWatcher;
use super::system::terminal::TerminalGuard;

/// The strips' 30 ticks a second serve for everything else that moves.
const TICK: Duration = Duration::from_micros(33_333);
/// A burst of keys costs one frame, not one each. Past this many, a frame is drawn all the same.
const MOST_EVENTS_A_FRAME: usize = 64;

/// Returns the signal that ended it, if one did.
pub fn run(app: &mut App) -> io::Result<Option<Signal>> {
    let (sender, receiver) = events::listen()?;
    let terminal = TerminalGuard::enter()?;
    let keymap = app.context.keymap.clone();
    events::read_input(sender.clone(), move |key| {
        key.code == KeyCode::Enter || keymap.action(key, Scope::Any) == Some(Action::Edit)
    });
    let watcher = FileWatcher::new(sender.clone());
    MainLoop { app, terminal, watcher, sender, receiver, last_tick: Instant::now() }.run()
}

struct MainLoop<'a> {
    app: &'a mut App,
    terminal: TerminalGuard,
    watcher: FileWatcher,
    sender: Sender<AppEvent>,
    receiver: Receiver<AppEvent>,
    last_tick: Instant,
}

impl MainLoop<'_> {
    fn run(&mut self) -> io::Result<Option<Signal>> {
        loop {
            self.watcher.follow(self.app.live_file.watched());
            self.terminal.report_all_keys(self.app.wants_releases());
            self.app.window = self.terminal.draw(|frame| self.app.draw(frame))?;
            if !self.app.worker.is_busy() {
                prepare_recipes();
            }
            self.app.worker.work_ahead();

            let mut event = self.wait();
            for handled in 1.. {
                if let AppEvent::Killed(signal) = event {
                    return Ok(Some(signal));
                }
                let flow = self.dispatch(&event);
                if flow == Flow::Quit {
                    return Ok(None);
                }
                self.follow(flow)?;
                // Only now may more input be read: see `InputHold`.
                drop(event);
                if handled == MOST_EVENTS_A_FRAME {
                    break;
                }
                let Ok(next) = self.receiver.try_recv() else { break };
                event = next;
            }
        }
    }

    fn wait(&self) -> AppEvent {
        if !self.app.is_moving() {
            return self.receiver.recv().unwrap_or(AppEvent::Closed);
        }
        match self.receiver.recv_timeout(TICK.saturating_sub(self.last_tick.elapsed())) {
            Ok(event) => event,
            Err(RecvTimeoutError::Timeout) => AppEvent::Tick,
            Err(RecvTimeoutError::Disconnected) => AppEvent::Closed,
        }
    }

    fn dispatch(&mut self, event: &AppEvent) -> Flow {
        match event {
            AppEvent::Key { key, .. } => return self.app.press(*key),
            AppEvent::Suspend => return Flow::Suspend,
            AppEvent::Resumed => return Flow::Redraw,
            AppEvent::Closed | AppEvent::Killed(_) => return Flow::Quit,
            AppEvent::Click(cell) => self.app.click(*cell),
            AppEvent::Hover(cell) => self.app.hover(*cell),
            AppEvent::Wheel(dir) => self.app.wheel(*dir),
            AppEvent::Paste(text) => self.app.paste(text),
            AppEvent::Saved => self.app.live_file.touch(),
            AppEvent::Tick => {
                // Ticks keep to their beat however long a frame takes, but none is made up after a stall.
                let due = self.last_tick + TICK;
                self.last_tick = if due.elapsed() < TICK { due } else { Instant::now() };
                self.app.tick();
            }
            AppEvent::Resized | AppEvent::EditorClosed => {}
        }
        Flow::Continue
    }

    fn follow(&mut self, flow: Flow) -> io::Result<()> {
        match flow {
            Flow::Continue | Flow::Quit => {}
            Flow::Redraw => self.terminal.reenter()?,
            Flow::Suspend => self.terminal.while_away(events::suspend)?,
            Flow::Edit(file) => {
                // Watch first, so that a save from the editor is not missed.
                let mut files = self.app.live_file.watched();
                files.push(file.clone());
                self.watcher.follow(files);
                let editing =
                    self.terminal.while_away(|| editor::edit(&file, &self.sender, &self.receiver))?;
                self.app.report(editing);
            }
        }
        Ok(())
    }
}
