//! Standard output, standard error and the exit status. Unlike `println!`, nothing here panics.

use std::fmt::Display;
use std::io::{self, Write};

use crate::base::error::{Error, ErrorKind};
use crate::base::text::printable_lines;
use crate::files::Opened;

/// In order of gravity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    Unmet = 1,
    BadInput = 2,
}

/// Why a command ended early.
#[derive(Debug)]
pub enum Stop {
    Failed(Error),
    /// The reader has all it wants, as `head` does.
    PipeClosed,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub fn emit(bytes: &[u8]) -> Result<(), Stop> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::PipeClosed,
        _ => Error::input(format!("cannot write to standard output: {error}")).into(),
    })
}

pub fn emit_line(line: impl Display) -> Result<(), Stop> {
    emit(format!("{line}\n").as_bytes())
}

pub fn say(message: impl Display) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}", printable_lines(&message.to_string()));
}

pub fn report(error: &Error) -> Status {
    say(error);
    match error.kind() {
        ErrorKind::Unmet | ErrorKind::Cancelled => Status::Unmet,
        ErrorKind::Input => Status::BadInput,
    }
}

/// Opens a SOURCE, and shows its warnings.
pub fn open(source: &std::path::Path) -> Result<Opened, Error> {
    crate::files::open(source, &mut |warning| say(warning.as_warning()))
}
