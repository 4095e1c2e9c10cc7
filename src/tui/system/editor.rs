//! Hands the terminal to the user's editor.

use std::io;
use std::path::Path;
use std::process::{Child, Command};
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
    let mut child = spawn(&line, &Path::new(".").join(file)).map_err(failed)?;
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

fn spawn(line: &str, file: &Path) -> io::Result<Child> {
    let (program, arguments) = split_command(line, cfg!(windows), |path| Path::new(path).is_file());
    let start = |program: &str| Command::new(program).args(&arguments).arg(file).spawn();
    match start(&program) {
        // Only `.exe` is tried for us, and `code` is a batch file.
        Err(error) if cfg!(windows) && error.kind() == io::ErrorKind::NotFound => {
            start(&format!("{program}.cmd"))
        }
        started => started,
    }
}

/// The program and its arguments.
fn split_command(line: &str, is_windows: bool, is_file: impl Fn(&str) -> bool) -> (String, Vec<String>) {
    let split = |text: &str| if is_windows { Some(split_as_windows(text)) } else { shlex::split(text) };
    let line = line.trim();
    // A path with spaces in it is often left without quotes.
    let word_ends = line.match_indices(' ').map(|(offset, _)| offset).chain([line.len()]);
    if let Some((program, rest)) = word_ends.map(|end| line.split_at(end)).rfind(|(path, _)| is_file(path)) {
        return (program.to_owned(), split(rest).unwrap_or_default());
    }
    match split(line).unwrap_or_default().split_first() {
        Some((program, arguments)) => (program.clone(), arguments.to_vec()),
        None => (line.to_owned(), Vec::new()),
    }
}

/// Double quotes group words, and a backslash is part of a path.
fn split_as_windows(text: &str) -> Vec<String> {
    let mut is_quoted = false;
    let words = text.split(|letter: char| {
        is_quoted ^= letter == '"';
        letter.is_whitespace() && !is_quoted
    });
    words.filter(|word| !word.is_empty()).map(|word| word.replace('"', "")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_editor_keeps_the_backslashes_and_spaces_of_its_path() {
        const PATH: &str = r"C:\Program Files\O'Neil\edit.exe";
        for (line, is_windows, program) in [
            (format!("\"{PATH}\" -w"), true, PATH),
            (format!("{PATH} -w"), true, PATH),
            (r"C:\bin\vim -w".to_owned(), true, r"C:\bin\vim"),
            (r"my\ editor '-w'".to_owned(), false, "my editor"),
        ] {
            let split = split_command(&line, is_windows, |path| path == PATH);
            assert_eq!(split, (program.to_owned(), vec!["-w".to_owned()]));
        }
    }
}
