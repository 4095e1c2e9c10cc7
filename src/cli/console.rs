//! Standard output, standard error and the exit status. Unlike `println!`, nothing here panics.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use crate::base::error::{Error, ErrorKind};
use crate::base::text::printable_lines;
use crate::base::verdict::Verdict;
use crate::files::{self, MapOptions, Opened};

/// In order of severity, so that `max` gives the status of several results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ExitStatus {
    Success = 0,
    /// A level is not playable, or no result met the requirements.
    Unmet = 1,
    BadInput = 2,
}

impl From<Verdict> for ExitStatus {
    fn from(verdict: Verdict) -> Self {
        if verdict == Verdict::Playable { Self::Success } else { Self::Unmet }
    }
}

/// Why a command ended early.
#[derive(Debug)]
pub enum CommandError {
    Failed(Error),
    /// The reader has all it wants, as `head` does.
    PipeClosed,
}

impl From<Error> for CommandError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub fn stdout_is_terminal() -> bool {
    io::stdout().is_terminal()
}

/// Writes to standard output.
pub fn print_bytes(bytes: &[u8]) -> Result<(), CommandError> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(CommandError::PipeClosed),
        Err(error) => Err(Error::input(format!("cannot write to standard output: {error}")).into()),
    }
}

/// Writes a line to standard output.
pub fn print_line(line: impl Display) -> Result<(), CommandError> {
    print_bytes(format!("{line}\n").as_bytes())
}

/// Writes a line to standard error, with control characters made harmless.
pub fn print_message(message: impl Display) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}", printable_lines(&message.to_string()));
}

/// Shows an error, and gives the status that it calls for.
pub fn report_error(error: &Error) -> ExitStatus {
    print_message(error);
    match error.kind() {
        ErrorKind::Unmet | ErrorKind::Cancelled => ExitStatus::Unmet,
        ErrorKind::Input => ExitStatus::BadInput,
    }
}

/// Opens a SOURCE argument, and shows its warnings.
pub fn open_source(source: &Path, options: &MapOptions) -> Result<Opened, Error> {
    files::open_noting_links(source, options, &mut Vec::new(), &mut |warning| {
        print_message(warning.as_warning());
    })
}

/// What to call the result at `index` of the `count` that a source holds: `name`, or such as `name:3`.
pub fn result_label(name: &str, index: usize, count: usize) -> String {
    if count > 1 { format!("{name}:{}", index + 1) } else { name.to_owned() }
}
