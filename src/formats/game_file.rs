//! A saved game of one level, as JSON.

use serde::{Deserialize, Serialize};

use super::{json, level_file};
use crate::base::document::{FORMAT, Fields, Node};
use crate::base::error::{Error, Result, Source};
use crate::game::{Game, Snapshot};

const KIND: &str = "game";

#[derive(Serialize, Deserialize)]
struct GameFile {
    format: i64,
    kind: String,
    state: Snapshot,
    dark: bool,
    /// As in a level file.
    level: Fields,
}

pub struct SavedGame {
    pub game: Game,
    /// Whether it was played in the dark.
    pub is_dark: bool,
}

pub fn write(SavedGame { game, is_dark }: &SavedGame) -> Result<Vec<u8>> {
    let file = GameFile {
        format: FORMAT,
        kind: KIND.to_owned(),
        state: game.snapshot(),
        dark: *is_dark,
        level: json::level_fields(&game.level),
    };
    serde_json::to_vec(&file).map_err(|error| Error::input(format!("cannot save the game: {error}")))
}

/// `name` appears in errors.
pub fn read(name: &str, text: &str) -> Result<SavedGame> {
    let document = Node::from_json(&Source::new(name, text))?;
    document.check_format()?;
    document.require("kind")?.choice("kind of file", &[(KIND, ())])?;
    let file: GameFile =
        serde_json::from_str(text).map_err(|error| Error::input(format!("{name} is damaged: {error}")))?;
    let game = Game::restore(level_file::read(document.require("level")?)?, &file.state)?;
    Ok(SavedGame { game, is_dark: file.dark })
}
