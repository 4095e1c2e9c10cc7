//! Everything that can wake the app, gathered into one channel by threads that sleep until then.

use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use crossterm::event::{self, KeyEvent, MouseButton, MouseEventKind};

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
pub struct Hold {
    _release: Sender<()>,
}

#[derive(Debug)]
#[cfg_attr(not(unix), allow(dead_code))]
pub enum Event {
    Key(KeyEvent, Option<Hold>),
    Click(ratatui::layout::Position),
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
pub fn listen() -> io::Result<(Sender<Event>, Receiver<Event>)> {
    let (sender, receiver) = channel();
    #[cfg(unix)]
    unix::listen(&sender)?;
    Ok((sender, receiver))
}

/// A key that `may_edit` comes with a [`Hold`], so that nothing typed for the editor is taken from it.
pub fn read_input(sender: Sender<Event>, may_edit: impl Fn(KeyEvent) -> bool + Send + 'static) {
    thread::spawn(move || {
        loop {
            let mut released = None;
            let event = match event::read() {
                Ok(event::Event::Key(key)) => {
                    let hold;
                    (hold, released) = may_edit(key).then(channel).unzip();
                    Event::Key(key, hold.map(|_release| Hold { _release }))
                }
                Ok(event::Event::Resize(..)) => Event::Resized,
                Ok(event::Event::Mouse(mouse)) if mouse.kind == MouseEventKind::Down(MouseButton::Left) => {
                    Event::Click((mouse.column, mouse.row).into())
                }
                Ok(_) => continue,
                Err(_) => Event::Closed,
            };
            let is_last = matches!(event, Event::Closed);
            if sender.send(event).is_err() || is_last {
                break;
            }
            released.iter().for_each(|released| _ = released.recv());
        }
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
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

    use super::{Event, Sender, Signal, io, thread};

    pub fn listen(sender: &Sender<Event>) -> io::Result<()> {
        let mut signals =
            signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
        let (signalled, hung_up) = (sender.clone(), sender.clone());
        thread::spawn(move || {
            let event = |signal| match signal {
                SIGTSTP => Event::Suspend,
                SIGCONT => Event::Resumed,
                _ => Event::Killed(Signal(signal)),
            };
            signals.forever().try_for_each(|signal| signalled.send(event(signal)))
        });
        // A terminal that is not the controlling one sends no SIGHUP, and crossterm spins on it.
        thread::spawn(move || {
            let terminal = io::stdout();
            while poll(&mut [PollFd::new(&terminal, PollFlags::HUP)], None) == Err(rustix::io::Errno::INTR) {}
            hung_up.send(Event::Closed)
        });
        Ok(())
    }
}
