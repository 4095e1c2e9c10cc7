//! Hands the terminal to the user's editor.

use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{Receiver, Sender};

use super::events::{self, AppEvent};
use crate::base::error::{Error, Result};

const DEFAULT_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// Returns once it has closed. Events that came meanwhile are sent again, but for the editor's own keys.
pub fn edit(file: &Path, sender: &Sender<AppEvent>, receiver: &Receiver<AppEvent>) -> Result<()> {
    let line = editor_line();
    let failed = |error| {
        Error::input(format!("cannot start `{line}`: {error}"))
            .hint("set EDITOR to the editor of your choice")
    };
    // With `./` before it, a name that starts with a hyphen is not taken for an option.
    let mut child = command(&line).arg(Path::new(".").join(file)).spawn().map_err(failed)?;
    let closed = sender.clone();
    std::thread::spawn(move || {
        let _ = child.wait();
        let _ = closed.send(AppEvent::EditorClosed);
    });

    let mut deferred = Vec::new();
    for event in receiver {
        match event {
            AppEvent::EditorClosed => break,
            // The shell takes the terminal back only when both have stopped.
            AppEvent::Suspend => events::suspend(),
            AppEvent::Killed(signal) if signal.is_typed() => {}
            other => deferred.push(other),
        }
    }
    for event in deferred {
        // This cannot fail while `receiver` lives.
        let _ = sender.send(event);
    }
    Ok(())
}

fn editor_line() -> String {
    let named = |variable: &&str| std::env::var(variable).ok().filter(|line| !line.trim().is_empty());
    ["VISUAL", "EDITOR"].iter().find_map(named).unwrap_or_else(|| DEFAULT_EDITOR.to_owned())
}

fn command(line: &str) -> Command {
    // A path with spaces or backslashes in it would not survive being split.
    if !Path::new(line).is_file()
        && let Some(words) = shlex::split(line)
        && let Some((program, arguments)) = words.split_first()
    {
        let mut command = Command::new(program);
        command.args(arguments);
        return command;
    }
    Command::new(line)
}
