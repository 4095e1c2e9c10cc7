//! A saved run, as JSON. It holds its recipe and its level whole, so a later release can go on with it.

use serde::{Deserialize, Serialize};

use super::{json, level_file};
use crate::base::document::{FORMAT, Node};
use crate::base::error::{Error, Result, Source};
use crate::game::campaign::{Campaign, CampaignRecord};
use crate::game::{Game, Snapshot};
use crate::recipe::{Artifact, Recipe};

#[derive(Serialize, Deserialize)]
struct RunFile {
    format: i64,
    kind: String,
    seed: String,
    name: String,
    recipe: String,
    params: Vec<(String, String)>,
    record: CampaignRecord,
    state: Snapshot,
    walking: bool,
    level: json::Fields,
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
        level: json::fields(&Artifact::from(game.level.clone())),
    };
    serde_json::to_vec(&file).map_err(|error| Error::input(format!("cannot save the run: {error}")))
}

pub fn read(name: &str, text: &str) -> Result<(Campaign<Recipe>, Game)> {
    let document = Node::from_json(&Source::new(name, text))?;
    document.check_format()?;
    document.require("kind")?.choice("kind of file", &[("run", ())])?;
    let file: RunFile =
        serde_json::from_str(text).map_err(|error| Error::input(format!("{name} is damaged: {error}")))?;
    let mut recipe = Recipe::from_toml(&format!("{}.toml", file.name), &file.recipe)?;
    recipe.set_all(file.params.iter().map(|(name, value)| (name.as_str(), value.as_str())))?;
    let mut game = Game::restore(level_file::read(document.require("level")?)?, &file.state)?;
    game.harmless = file.walking;
    Ok((Campaign::resume(recipe, file.seed.parse()?, file.record)?, game))
}
