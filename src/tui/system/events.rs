//! Everything that can wake the app, gathered into one channel by threads that sleep until then.

use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use crossterm::event::{self, KeyEvent, MouseButton, MouseEventKind};

use super::keyboard;
use crate::base::geometry::Dir;

#[derive(Clone, Copy, Debug)]
pub struct Signal(i32);

impl Signal {
    /// Whether it is SIGINT or SIGQUIT, which have these numbers everywhere.
    pub fn is_typed(self) -> bool {
        matches!(self.0, 2 | 3)
    }
}

/// While one is held, no more input is read.
#[derive(Debug)]
pub struct InputHold {
    _sender: Sender<()>,
}

#[derive(Debug)]
#[cfg_attr(not(unix), allow(dead_code))]
pub enum AppEvent {
    Key {
        key: KeyEvent,
        _hold: Option<InputHold>,
    },
    Click(ratatui::layout::Position),
    Hover(ratatui::layout::Position),
    Wheel(Dir),
    Paste(String),
    Tick,
    Resized,
    Suspend,
    Resumed,
    Killed(Signal),
    /// The file on show has been written.
    Saved,
    EditorClosed,
    /// The terminal is gone.
    Closed,
}

/// Starts catching signals. Call it before the terminal is changed, so that none can leave it so.
pub fn listen() -> io::Result<(Sender<AppEvent>, Receiver<AppEvent>)> {
    let (sender, receiver) = channel();
    #[cfg(unix)]
    unix::listen(&sender)?;
    Ok((sender, receiver))
}

/// A key that `may_edit` comes with an [`InputHold`], so that nothing typed for the editor is taken from it.
pub fn read_input(sender: Sender<AppEvent>, may_edit: impl Fn(KeyEvent) -> bool + Send + 'static) {
    thread::spawn(move || {
        while let Ok(input) = event::read() {
            let mut release = None;
            let event = match input {
                event::Event::Key(key) => match keyboard::normalise(key, cfg!(windows)) {
                    Some(key) if may_edit(key) => {
                        let (hold, released) = channel();
                        release = Some(released);
                        AppEvent::Key { key, _hold: Some(InputHold { _sender: hold }) }
                    }
                    Some(key) => AppEvent::Key { key, _hold: None },
                    None => continue,
                },
                event::Event::Resize(..) => AppEvent::Resized,
                event::Event::Mouse(mouse) => match mouse.kind {
                    MouseEventKind::Down(MouseButton::Left) => {
                        AppEvent::Click((mouse.column, mouse.row).into())
                    }
                    MouseEventKind::Moved => AppEvent::Hover((mouse.column, mouse.row).into()),
                    MouseEventKind::ScrollUp => AppEvent::Wheel(Dir::North),
                    MouseEventKind::ScrollDown => AppEvent::Wheel(Dir::South),
                    _ => continue,
                },
                event::Event::Paste(text) => AppEvent::Paste(text),
                _ => continue,
            };
            if sender.send(event).is_err() {
                return;
            }
            if let Some(release) = release {
                // Nothing is ever sent: this returns when the hold is dropped.
                let _ = release.recv();
            }
        }
        let _ = sender.send(AppEvent::Closed);
    });
}

/// Stops the process until the shell resumes it.
pub fn suspend() {
    #[cfg(unix)]
    die_of(Signal(signal_hook::consts::SIGTSTP));
}

/// Does what the signal would have done uncaught, so that the parent process sees the true cause.
pub fn die_of(signal: Signal) {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal.0);
    #[cfg(not(unix))]
    std::process::exit(128 + signal.0);
}

#[cfg(unix)]
mod unix {
    use std::io::IsTerminal;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

    use super::{AppEvent, Sender, Signal, io, thread};

    /// How often a terminal that cannot be polled is looked at.
    const HANG_UP_CHECK: Duration = Duration::from_secs(1);

    pub fn listen(sender: &Sender<AppEvent>) -> io::Result<()> {
        let mut signals =
            signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
        let (signalled, hung_up) = (sender.clone(), sender.clone());
        thread::spawn(move || {
            for signal in signals.forever() {
                let event = match signal {
                    SIGTSTP => AppEvent::Suspend,
                    SIGCONT => AppEvent::Resumed,
                    _ => AppEvent::Killed(Signal(signal)),
                };
                if signalled.send(event).is_err() {
                    return;
                }
            }
        });
        // A terminal that is not the controlling one sends no SIGHUP, and crossterm spins on it.
        thread::spawn(move || {
            wait_for_hang_up();
            hung_up.send(AppEvent::Closed)
        });
        Ok(())
    }

    fn wait_for_hang_up() {
        let terminal = io::stdout();
        let mut watched = [PollFd::new(&terminal, PollFlags::HUP)];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        while !has_hung_up(watched[0].revents(), terminal.is_terminal()) {
            thread::sleep(HANG_UP_CHECK);
        }
    }

    /// On macOS, `poll` returns at once with `NVAL` for /dev/tty, which is no hang-up.
    fn has_hung_up(polled: PollFlags, is_still_terminal: bool) -> bool {
        !is_still_terminal || (polled.contains(PollFlags::HUP) && !polled.contains(PollFlags::NVAL))
    }

    #[test]
    fn a_terminal_that_cannot_be_polled_has_not_hung_up() {
        assert!(!has_hung_up(PollFlags::NVAL, true));
        assert!(has_hung_up(PollFlags::NVAL, false));
        assert!(has_hung_up(PollFlags::HUP | PollFlags::ERR, true));
    }
}
