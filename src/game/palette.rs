//! Palettes: the glyphs, colours and lights with which the app draws a level.

use super::item_colours::{BUILT_IN_PALETTES, DEFAULT_PALETTE};
use crate::base::colour::Rgb;
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result};

const KEYS: [&str; 7] = ["from", "ambient", "lantern", "torch", "terrain", "entities", "items"];

/// What a palette says about one kind of terrain or entity. What it leaves out has a default.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Paint {
    pub glyph: Option<char>,
    /// Its glyph where it runs north and south.
    pub upright: Option<char>,
    /// Its glyph just south of other terrain, where the far wall of a drop shows.
    pub brink: Option<char>,
    pub fg: Option<Rgb>,
    pub bg: Option<Rgb>,
    /// A second background, which terrain drifts toward in broad patches.
    pub patches: Option<Rgb>,
    /// The light that it gives off.
    pub light: Option<Rgb>,
}

impl Paint {
    fn read(node: &Node) -> Result<Self> {
        node.allow_keys(&["glyph", "upright", "brink", "fg", "bg", "patches", "light"])?;
        Ok(Self {
            glyph: node.optional("glyph", read_glyph)?,
            upright: node.optional("upright", read_glyph)?,
            brink: node.optional("brink", read_glyph)?,
            fg: node.optional("fg", Rgb::read)?,
            bg: node.optional("bg", Rgb::read)?,
            patches: node.optional("patches", Rgb::read)?,
            light: node.optional("light", Rgb::read)?,
        })
    }

    /// With what it leaves out taken from `under`.
    pub fn over(self, under: Self) -> Self {
        Self {
            glyph: self.glyph.or(under.glyph),
            // A new glyph does not go with the old one's other forms.
            upright: self.upright.or(under.upright.filter(|_| self.glyph.is_none())),
            brink: self.brink.or(under.brink.filter(|_| self.glyph.is_none())),
            fg: self.fg.or(under.fg),
            bg: self.bg.or(under.bg),
            patches: self.patches.or(under.patches),
            light: self.light.or(under.light),
        }
    }
}

fn read_glyph(node: &Node) -> Result<char> {
    let glyph = node.glyph()?;
    if unicode_width::UnicodeWidthChar::width(glyph) != Some(1) {
        return Err(node.expected("a character that is one column wide"));
    }
    Ok(glyph)
}

#[derive(Clone, Debug, Default)]
pub struct Palette {
    /// The light that is everywhere.
    pub ambient: Rgb,
    /// The hero's.
    pub lantern: Rgb,
    /// That of the torches on the walls, if there are any.
    pub torch: Option<Rgb>,
    /// By name. A later entry lies over an earlier one.
    terrain: Vec<(String, Paint)>,
    entities: Vec<(String, Paint)>,
}

impl Palette {
    pub fn standard() -> Result<Self> {
        Self::named(DEFAULT_PALETTE)
    }

    pub fn named(name: &str) -> Result<Self> {
        let all = BUILT_IN_PALETTES.as_ref().map_err(Error::clone)?;
        let Some(table) = all.get(name) else {
            return Err(Error::unknown(
                "palette",
                name,
                all.entries()?.iter().map(|entry| entry.key.as_str()),
            ));
        };
        let mut palette = if name == DEFAULT_PALETTE { Self::default() } else { Self::standard()? };
        palette.apply(table)?;
        Ok(palette)
    }

    /// With what the built-in palette `name` itself says laid over it.
    pub fn under(&self, name: &str) -> Result<Self> {
        let mut palette = self.clone();
        palette.apply(BUILT_IN_PALETTES.as_ref().map_err(Error::clone)?.require(name)?)?;
        Ok(palette)
    }

    /// A built-in palette's name, or a table that is laid over the one that its `from` names.
    pub fn read(node: &Node) -> Result<Self> {
        let by_name = |name: &Node| Self::named(name.text()?).map_err(|error| error.at(&name.span));
        if !matches!(node.value, Value::Table(_)) {
            return by_name(node);
        }
        let mut palette = node.get("from").map_or_else(Self::standard, by_name)?;
        palette.apply(node)?;
        Ok(palette)
    }

    fn apply(&mut self, table: &Node) -> Result<()> {
        table.allow_keys(&KEYS)?;
        self.ambient = table.optional("ambient", Rgb::read)?.unwrap_or(self.ambient);
        self.lantern = table.optional("lantern", Rgb::read)?.unwrap_or(self.lantern);
        if let Some(torch) = table.get("torch") {
            let is_off = matches!(torch.boolean(), Ok(false));
            self.torch = if is_off { None } else { Some(Rgb::read(torch)?) };
        }
        for (key, paints) in [("terrain", &mut self.terrain), ("entities", &mut self.entities)] {
            for entry in table.table(key)? {
                paints.push((entry.key.clone(), Paint::read(&entry.node)?));
            }
        }
        // `ItemColours` gives these out.
        for entry in table.table("items")? {
            Rgb::read(&entry.node)?;
        }
        Ok(())
    }

    pub fn terrain(&self, name: &str) -> Option<Paint> {
        merged(&self.terrain, name)
    }

    pub fn entity(&self, name: &str) -> Option<Paint> {
        merged(&self.entities, name)
    }
}

fn merged(paints: &[(String, Paint)], name: &str) -> Option<Paint> {
    let named = paints.iter().filter(|(own, _)| own == name).map(|(_, paint)| *paint);
    named.reduce(|under, paint| paint.over(under))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::document::toml;

    #[test]
    fn every_built_in_palette_has_walls_far_brighter_than_its_floor() {
        for entry in BUILT_IN_PALETTES.as_ref().unwrap().entries().unwrap() {
            let palette = Palette::named(&entry.key).unwrap();
            let brightness = |name| palette.terrain(name).unwrap().bg.unwrap().brightness();
            assert!(brightness("wall") > 2.0 * brightness("floor"), "{}", entry.key);
        }
    }

    #[test]
    fn a_table_changes_only_what_it_names() {
        let own = Palette::read(&toml("from = 'temple'\ntorch = false\nterrain.wall.glyph = '%'")).unwrap();
        let temple = Palette::named("temple").unwrap().terrain("wall").unwrap();
        assert_eq!(own.terrain("wall"), Some(Paint { glyph: Some('%'), ..temple }));
        assert_eq!(own.torch, None);
    }

    #[test]
    fn mistakes_are_explained() {
        for (text, message) in [
            ("from = 'tempel'", "did you mean `temple`?"),
            ("terrain.lava.fg = 'hot'", "expected a colour"),
            ("entities.chest.glyph = '箱'", "one column wide"),
            ("entities.chest.colour = '#ffffff'", "unknown key"),
        ] {
            let error = Palette::read(&toml(text)).unwrap_err();
            assert!(error.message().contains(message), "{error}");
        }
    }
}
