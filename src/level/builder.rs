//! The one way to a finished level, for the parsers, the generators and the library's users alike.

use super::Level;
use super::validate::{self, Flaw};

/// A level under construction.
#[derive(Clone, Debug)]
pub struct LevelBuilder {
    level: Level,
}

impl LevelBuilder {
    /// Takes over a level that a parser or a generator has put together.
    pub(crate) fn from_parts(level: Level) -> Self {
        Self { level }
    }

    /// Checks the level, and says which part of it is at fault.
    pub(crate) fn finish(self) -> Result<Level, Flaw> {
        validate::check(&self.level)?;
        Ok(self.level)
    }
}
