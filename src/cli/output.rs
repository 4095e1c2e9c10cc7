//! Where `mossgate generate` writes its results: a file, a folder or standard output.

use std::path::Path;

use super::console::{CommandError, print_bytes, print_message};
use crate::files::{Existing, save};
use crate::formats::Format;

/// Where results go.
#[derive(Clone, Copy)]
pub enum OutputTarget<'a> {
    /// One result, to this file.
    File(&'a Path),
    /// A file for each result, in this folder.
    Folder(&'a Path),
    /// One result, to standard output.
    Stdout,
    /// Results one after another, to standard output.
    StdoutSeries,
}

impl<'a> OutputTarget<'a> {
    pub fn for_one(path: Option<&'a Path>) -> Self {
        path.map_or(Self::Stdout, Self::File)
    }

    pub fn for_several(path: Option<&'a Path>) -> Self {
        path.map_or(Self::StdoutSeries, Self::Folder)
    }
}

/// Writes results, and with the first of them any file that their format needs beside it.
pub struct ResultWriter<'a> {
    pub format: Format,
    target: OutputTarget<'a>,
    has_written: bool,
}

impl<'a> ResultWriter<'a> {
    pub fn new(format: Format, target: OutputTarget<'a>) -> Self {
        Self { format, target, has_written: false }
    }

    pub fn uses_stdout(&self) -> bool {
        matches!(self.target, OutputTarget::Stdout | OutputTarget::StdoutSeries)
    }

    /// `stem` names the result's file in a folder.
    pub fn write(&mut self, stem: &str, bytes: &[u8]) -> Result<(), CommandError> {
        match self.target {
            OutputTarget::File(file) => save(file, bytes, Existing::Replace)?,
            OutputTarget::Folder(folder) => {
                let file = folder.join(format!("{stem}.{}", self.format.extension()));
                save(&file, bytes, Existing::Replace)?;
            }
            // An empty line separates results. JSON has a line for each, and images need no separator.
            OutputTarget::StdoutSeries if !matches!(self.format, Format::Json | Format::Png) => {
                print_bytes(&[bytes, b"\n"].concat())?;
            }
            OutputTarget::Stdout | OutputTarget::StdoutSeries => print_bytes(bytes)?,
        }
        if !self.has_written {
            self.has_written = true;
            self.write_companion()?;
        }
        Ok(())
    }

    /// Writes the file that all results of the format refer to, such as Tiled's tileset.
    fn write_companion(&self) -> Result<(), CommandError> {
        let Some((name, bytes)) = self.format.companion()? else { return Ok(()) };
        match self.target {
            OutputTarget::File(file) => save(&file.with_file_name(name), &bytes, Existing::Replace)?,
            OutputTarget::Folder(folder) => save(&folder.join(name), &bytes, Existing::Replace)?,
            OutputTarget::Stdout | OutputTarget::StdoutSeries => {
                print_message(format_args!(
                    "note: the map needs {name}, which is written beside it if `-o` is given"
                ));
            }
        }
        Ok(())
    }
}
