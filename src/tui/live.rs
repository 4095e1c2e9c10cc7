//! Live editing: what is on show is made again whenever its file is saved.

use std::path::{Path, PathBuf};

use super::app::App;
use super::dialog::{Dialog, Purpose};
use super::order::Occasion;
use super::saving::toml_name;
use crate::base::error::{Error, Result};
use crate::files::{Existing, Opened, open, save};

/// Ticks of quiet before a file is read, since an editor may save in several moves.
const SETTLING: u8 = 2;

#[derive(Debug, Default)]
pub struct Live {
    pub file: Option<PathBuf>,
    /// What is wrong with the latest tuning, while the last good result is on show.
    pub fault: Option<Error>,
    /// What is wrong with the file. It stays until that is put right.
    pub flaw: Option<Error>,
    /// A file that the main loop is to open in the editor.
    pub to_edit: Option<PathBuf>,
    countdown: u8,
}

impl Live {
    pub fn follow(&mut self, file: Option<&Path>) {
        if self.file.as_deref() != file {
            (self.file, self.flaw) = (file.map(Path::to_owned), None);
        }
    }

    pub fn touch(&mut self) {
        self.countdown = SETTLING;
    }

    pub fn is_due(&self) -> bool {
        self.countdown > 0
    }
}

impl App {
    pub(super) fn reload_if_due(&mut self) {
        let is_ripe = self.live.countdown == 1;
        self.live.countdown = self.live.countdown.saturating_sub(1);
        if let Some(file) = self.live.file.clone().filter(|_| is_ripe) {
            self.live.flaw = None;
            self.reload(&file).unwrap_or_else(|error| self.live.flaw = Some(error));
        }
    }

    fn reload(&mut self, file: &Path) -> Result<()> {
        // By its path, so that a file named as a built-in recipe is not mistaken for it.
        let source = if file.extension().is_some() { file.to_owned() } else { Path::new(".").join(file) };
        match (open(&source, &mut |_| ())?, &self.origin) {
            (Opened::Recipe(mut recipe), Some((order, _))) => {
                recipe.take_over(&order.recipe)?;
                self.order(order.revised(recipe, Occasion::Reload))
            }
            (opened, _) => self.load(opened, file, self.seed()),
        }
    }

    /// A built-in recipe has to be copied out first.
    pub(super) fn edit(&mut self) -> Result<()> {
        self.live.to_edit.clone_from(&self.live.file);
        if self.live.file.is_none() {
            self.dialog = Some(Dialog::prompt(Purpose::RecipeName, format!("my-{}", self.recipe()?.name())));
        }
        Ok(())
    }

    pub(super) fn copy_out(&mut self, name: &str) -> Result<()> {
        let (original, path) = (self.recipe()?, self.folder.with_file_name(toml_name(name)));
        if original.is_import() {
            return Err(Error::input("a graph from standard input has no file to edit"));
        }
        save(&path, original.to_toml().as_bytes(), Existing::Keep)?;
        if let Opened::Recipe(mut copy) = open(&path, &mut |_| ())? {
            copy.take_over(&original)?;
            self.generate(copy, self.seed())?;
        }
        self.live.to_edit = Some(path);
        Ok(())
    }
}
