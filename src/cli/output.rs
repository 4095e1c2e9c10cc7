//! Where `mossgate generate` writes its results: a file, a folder or standard output.

use std::collections::BTreeSet;
use std::path::Path;

use super::console::{CommandError, print_bytes, print_message};
use super::export::Export;
use crate::base::geometry::Pos;
use crate::base::text::printable;
use crate::files::{Existing, save};
use crate::formats::{Format, png};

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

    /// The folder that the results will lie in. For standard output it is taken to be the current one.
    pub fn folder(self) -> &'a Path {
        match self {
            Self::File(file) => file.parent().unwrap_or(file),
            Self::Folder(folder) => folder,
            Self::Stdout | Self::StdoutSeries => Path::new("."),
        }
    }
}

/// Writes results, and once each the image and the notes that go with them.
pub struct ResultWriter<'a> {
    format: Format,
    target: OutputTarget<'a>,
    has_written_tileset: bool,
    notes_shown: BTreeSet<String>,
}

impl<'a> ResultWriter<'a> {
    pub fn new(format: Format, target: OutputTarget<'a>) -> Self {
        Self { format, target, has_written_tileset: false, notes_shown: BTreeSet::new() }
    }

    pub fn uses_stdout(&self) -> bool {
        matches!(self.target, OutputTarget::Stdout | OutputTarget::StdoutSeries)
    }

    /// `stem` names the result's file in a folder.
    pub fn write(&mut self, stem: &str, export: Export) -> Result<(), CommandError> {
        let bytes = export.bytes.as_slice();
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
        for note in export.notes {
            if self.notes_shown.insert(note.clone()) {
                print_message(format_args!("note: {}", printable(&note)));
            }
        }
        if let Some(tile_size) = export.built_in_tile_size.filter(|_| !self.has_written_tileset) {
            self.has_written_tileset = true;
            self.write_tileset(tile_size)?;
        }
        Ok(())
    }

    /// Writes the image of the built-in tileset, which Tiled's maps share.
    fn write_tileset(&self, tile_size: Pos) -> Result<(), CommandError> {
        let (name, bytes) = png::write_tileset(tile_size)?;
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
