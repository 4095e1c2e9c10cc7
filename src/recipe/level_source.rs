//! A recipe as the source of a campaign's levels.

use super::Recipe;
use crate::base::error::{Error, Result};
use crate::base::random::Seed;
use crate::game::CampaignRules;
use crate::game::campaign::LevelSource;
use crate::level::Level;

impl LevelSource for Recipe {
    fn campaign_rules(&self) -> Result<CampaignRules> {
        let Some(rules) = self.document.optional("run", CampaignRules::read)? else {
            let message = format!("`{}` has no `[run]` table", self.name);
            return Err(Error::input(message).hint("`ascent` has one, and shows how"));
        };
        Ok(rules)
    }

    fn level_for(&self, curve: &str, shift: f64, seed: &Seed) -> Result<Level> {
        let mut recipe = self.clone();
        recipe.set_all([("curve", curve), ("shift", &format!("{shift:.0}"))])?;
        let artifact = recipe.generate(seed)?;
        artifact.into_dungeon().ok_or_else(|| Error::input("a run needs a recipe that makes dungeons"))
    }
}
