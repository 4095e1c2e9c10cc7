//! Finds the names in a palette that name nothing. They are no error, since any name may be a designer's.

use std::collections::BTreeSet;

use super::GameConfig;
use super::item_colours::{BUILT_IN_PALETTES, DEFAULT_PALETTE, item_names, words_of, written_palette};
use super::palette::Palette;
use crate::base::document::{Entry, Node};
use crate::base::error::{Error, nearest};
use crate::level::Level;
use crate::level::entity::EntityKind;

/// The names that some levels have for a palette to refer to.
#[derive(Default)]
pub struct PaletteNames {
    terrain: BTreeSet<String>,
    entities: BTreeSet<String>,
    items: BTreeSet<String>,
}

/// A key of a palette's table that nothing answers to.
struct StrayName<'a> {
    table: &'static str,
    entry: &'a Entry,
    nearest: Option<String>,
}

impl StrayName<'_> {
    fn message(&self) -> String {
        let advice =
            self.nearest.as_ref().map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
        format!("the palette's `{}.{}` matches nothing{advice}", self.table, self.entry.key)
    }
}

impl PaletteNames {
    pub fn add(&mut self, level: &Level) {
        self.terrain.extend(level.legend.iter().map(|terrain| terrain.name.clone()));
        for entity in &level.entities {
            self.entities.extend(entity.name.clone());
            if matches!(entity.kind, EntityKind::Other { .. }) {
                self.entities.insert(entity.kind.type_name().to_owned());
            }
        }
        self.items.extend(item_names(level).flat_map(words_of).map(str::to_owned));
    }

    /// For a recipe's palette, once its sample levels have been added. A colour under `items` needs no item
    /// of its name, since it is also shared out.
    pub fn warnings(&self, palette: &Node) -> Vec<Error> {
        let mut strays = self.strays(palette);
        strays.retain(|stray| stray.table != "items" || stray.nearest.is_some());
        strays.iter().map(|stray| stray.entry.key_span.error(stray.message())).collect()
    }

    fn strays<'a>(&self, palette: &'a Node) -> Vec<StrayName<'a>> {
        let standard = BUILT_IN_PALETTES.as_ref().ok().and_then(|all| all.get(DEFAULT_PALETTE));
        let mut strays = Vec::new();
        for (table, own) in [("terrain", &self.terrain), ("entities", &self.entities), ("items", &self.items)]
        {
            let built_in = standard.and_then(|standard| standard.table(table).ok()).unwrap_or_default();
            let mut known: Vec<&str> = built_in.iter().map(|entry| entry.key.as_str()).collect();
            known.extend(own.iter().map(String::as_str));
            if table == "entities" {
                known.extend(GameConfig::get().monster.iter().map(|species| species.name.as_str()));
            }
            for entry in palette.table(table).unwrap_or_default() {
                if !known.contains(&entry.key.as_str()) {
                    let nearest = nearest(&entry.key, known.iter().copied()).map(str::to_owned);
                    strays.push(StrayName { table, entry, nearest });
                }
            }
        }
        strays
    }
}

/// One level need not have all that its palette names, so only likely misspellings are reported.
pub fn level_warnings(level: &Level) -> Vec<Error> {
    let Some(palette) = level.field("palette").cloned().map(written_palette) else { return Vec::new() };
    if let Err(error) = Palette::read(&palette) {
        return vec![Error::input(format!("the app cannot use the palette: {}", error.message()))];
    }
    let mut names = PaletteNames::default();
    names.add(level);
    let strays = names.strays(&palette);
    strays.iter().filter(|stray| stray.nearest.is_some()).map(|stray| Error::input(stray.message())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::recipe::Recipe;
    use crate::recipe::lint::lint;

    #[test]
    fn a_recipe_is_warned_of_each_name_that_matches_nothing() {
        let text = "format = 1\nfrom = 'temple'\n[palette]\nterrain.flor = {}\nterrain.sandstone = {}\n\
                    terrain.lava = {}\nentities.wardrobe = {}\nitems.plasma = '#ff60ff'\nitems.ambre = '#ff6000'";
        let report = lint(&Recipe::from_toml("mine.toml", text).unwrap());
        assert_eq!(
            Vec::from_iter(report.warnings.iter().map(Error::message)),
            [
                "the palette's `terrain.flor` matches nothing; did you mean `floor`?",
                "the palette's `entities.wardrobe` matches nothing",
                "the palette's `items.ambre` matches nothing; did you mean `amber`?",
            ]
        );
    }

    #[test]
    fn a_level_is_warned_of_misspellings_and_of_a_palette_that_cannot_be_read() {
        let warnings = |palette: &str| {
            let text = format!(
                "format = 1\nkind = 'dungeon'\nmap = ['..']\nstart = [0, 0]\ngoal = [1, 0]\n{palette}"
            );
            level_warnings(&Level::parse("own.toml", &text).unwrap())
        };
        assert!(warnings("palette.entities.tresure = {}")[0].message().contains("`treasure`?"));
        assert!(warnings("palette.terrain.wall.fg = 'hot'")[0].message().contains("expected a colour"));
        assert!(warnings("palette.terrain.quicksand = {}").is_empty());
    }
}
