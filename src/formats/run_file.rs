//! A saved run, as JSON. It holds its recipe and its level whole, so a later release can go on with it.

use serde::{Deserialize, Serialize};

use super::{json, level_file};
use crate::base::document::{FORMAT, Fields, Node};
use crate::base::error::{Error, Result, Source};
use crate::game::campaign::{Campaign, CampaignRecord};
use crate::game::{Game, Snapshot};
use crate::recipe::Recipe;

/// The fields of the file.
#[derive(Serialize, Deserialize)]
struct RunFile {
    format: i64,
    /// Always `run`.
    kind: String,
    seed: String,
    /// The recipe's name.
    name: String,
    /// The recipe, as TOML.
    recipe: String,
    /// The name and value of each of the recipe's parameters.
    params: Vec<(String, String)>,
    /// How the depths so far went.
    record: CampaignRecord,
    /// How play stands on the current level.
    state: Snapshot,
    /// Whether the player only walks, and nothing does harm.
    walking: bool,
    /// The current level, as in a level file.
    level: Fields,
}

pub fn write(run: &Campaign<Recipe>, game: &Game) -> Result<Vec<u8>> {
    let file = RunFile {
        format: FORMAT,
        kind: "run".to_owned(),
        seed: run.seed.to_string(),
        name: run.source.name().to_owned(),
        recipe: run.source.to_toml(),
        params: run.source.params().iter().map(|param| (param.name().to_owned(), param.value())).collect(),
        record: run.record.clone(),
        state: game.snapshot(),
        walking: game.harmless,
        level: json::level_fields(&game.level),
    };
    serde_json::to_vec(&file).map_err(|error| Error::input(format!("cannot save the run: {error}")))
}

/// `name` appears in errors.
pub fn read(name: &str, text: &str) -> Result<(Campaign<Recipe>, Game)> {
    // The text is parsed twice: as a document, which checks its size and format, and then by serde.
    let document = Node::from_json(&Source::new(name, text))?;
    document.check_format()?;
    document.require("kind")?.choice("kind of file", &[("run", ())])?;
    let file: RunFile =
        serde_json::from_str(text).map_err(|error| Error::input(format!("{name} is damaged: {error}")))?;

    let mut recipe = Recipe::from_toml(&format!("{}.toml", file.name), &file.recipe)?;
    recipe.set_all(file.params.iter().map(|(name, value)| (name.as_str(), value.as_str())))?;
    let level = level_file::read(document.require("level")?)?;
    let mut game = Game::restore(level, &file.state)?;
    game.harmless = file.walking;
    let run = Campaign::resume(recipe, file.seed.parse()?, file.record)?;
    Ok((run, game))
}
