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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Bot;
    use crate::game::campaign::TurnOutcome;

    /// Saves are made in every doorway, and this often elsewhere.
    const TURNS_BETWEEN_SAVES: u32 = 40;

    /// It compares the games themselves, since two snapshots would agree on whatever both leave out.
    fn assert_same(resumed: &Game, game: &Game) {
        assert_eq!((&resumed.state, resumed.hero, &resumed.pack), (&game.state, game.hero, &game.pack));
        assert_eq!(format!("{:?}", resumed.monsters), format!("{:?}", game.monsters));
        assert_eq!((resumed.last_room(), &resumed.visited), (game.last_room(), &game.visited));
        assert!(resumed.seen == game.seen && resumed.log == game.log);
        assert_eq!(resumed.level.entities, game.level.entities);
    }

    #[test]
    fn a_run_resumes_exactly_as_it_was_left() {
        let (mut run, mut game) = Campaign::begin(Recipe::builtin("ruins").unwrap(), 1.into(), true).unwrap();
        let mut bot = Bot::new(1.0, 0);
        let mut saves_in_doorways = 0;
        while bot.play(&mut game) {
            let outcome = run.after_turn(&mut game).unwrap();
            let is_in_doorway = game.room().is_none();
            if is_in_doorway || outcome != TurnOutcome::None || game.hero.turns % TURNS_BETWEEN_SAVES == 0 {
                let text = String::from_utf8(write(&run, &game).unwrap()).unwrap();
                let (resumed_run, resumed) = read("run.json", &text).unwrap();
                assert_eq!(resumed_run.record, run.record);
                assert_same(&resumed, &game);
                saves_in_doorways += u32::from(is_in_doorway);
            }
            if !matches!(outcome, TurnOutcome::None | TurnOutcome::Checkpoint) {
                break;
            }
        }
        assert!(saves_in_doorways > 10 && !run.record.decisions.is_empty(), "{saves_in_doorways}");
    }
}
