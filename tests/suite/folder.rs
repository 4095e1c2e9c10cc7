//! Runs the program as a user does, in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_mossgate");

/// How a command ended, and what it printed.
#[derive(Debug, PartialEq)]
pub struct CommandOutput {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl CommandOutput {
    #[track_caller]
    pub fn assert_succeeded(&self) {
        assert_eq!(self.status, 0, "{}", self.stderr);
    }

    /// Asserts that the input was refused, with `message` somewhere in the error.
    #[track_caller]
    pub fn assert_refused(&self, message: &str) {
        assert_eq!(self.status, 2, "expected `{message}`: {:.2000}", self.stderr);
        assert!(self.stderr.contains(message), "expected `{message}`: {:.2000}", self.stderr);
    }
}

/// A temporary folder, which starts empty.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Makes any folders that `name` needs.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Runs `mossgate` with the arguments in `line`, which are split as a shell would.
    pub fn run(&self, line: &str) -> CommandOutput {
        self.run_with(line, "")
    }

    /// As [`Self::run`], with `stdin` as standard input.
    pub fn run_with(&self, line: &str, stdin: &str) -> CommandOutput {
        let output = assert_cmd::Command::new(PROGRAM)
            .current_dir(self.root())
            .env("MOSSGATE_CONFIG", "config.toml")
            .args(shlex::split(line).unwrap())
            .write_stdin(stdin)
            .output()
            .unwrap();
        CommandOutput {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}
