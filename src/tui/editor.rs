//! Hands the terminal to the user's editor.

use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{Receiver, Sender};

use super::events::{self, Event};
use crate::base::error::{Error, Result};

/// Returns once it has closed. Events that came meanwhile are sent again, but for the editor's own keys.
pub fn edit(file: &Path, sender: &Sender<Event>, events: &Receiver<Event>) -> Result<()> {
    let named = ["VISUAL", "EDITOR"]
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|line| !line.trim().is_empty()));
    let line = named.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.to_owned());
    // A path with spaces or backslashes in it would not survive being split.
    let words = shlex::split(&line)
        .filter(|words| !words.is_empty() && !Path::new(&line).is_file())
        .unwrap_or_else(|| vec![line.clone()]);
    let failed = |error| {
        Error::input(format!("cannot start `{line}`: {error}"))
            .hint("set EDITOR to the editor of your choice")
    };
    let mut child =
        Command::new(&words[0]).args(&words[1..]).arg(Path::new(".").join(file)).spawn().map_err(failed)?;
    let closed = sender.clone();
    std::thread::spawn(move || (child.wait(), closed.send(Event::EditorClosed)));
    let mut put_off = Vec::new();
    for event in events {
        match event {
            Event::EditorClosed => break,
            // The shell takes the terminal back only when both have stopped.
            Event::Suspend => events::suspend(),
            Event::Killed(signal) if signal.is_typed() => {}
            other => put_off.push(other),
        }
    }
    put_off.into_iter().for_each(|event| _ = sender.send(event));
    Ok(())
}
