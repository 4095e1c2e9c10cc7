//! What the glyphs of a map stand for.

use std::sync::LazyLock;

use serde::Serialize;

use super::entity::Item;
use super::entity_table::read_name;
use super::fields::custom_fields;
use super::{NEWEST_FORMAT, keys};
use crate::base::document::{Entry, FORMAT, Fields, Node};
use crate::base::error::{Error, Result, Source};
use crate::base::grid::Grid;
use crate::base::limits;

pub const WALL: char = '#';
pub const FLOOR: char = '.';
/// In a drawn map, these stand for floor with the start or the goal on it.
pub const START: char = '@';
pub const GOAL: char = '>';

/// The colours that every terminal has, and that read on both light and dark themes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Hue {
    Red,
    Green,
    Yellow,
    Blue,
    Magenta,
    Cyan,
    Grey,
}

impl Hue {
    pub const NAMES: [(&str, Self); 7] = [
        ("red", Self::Red),
        ("green", Self::Green),
        ("yellow", Self::Yellow),
        ("blue", Self::Blue),
        ("magenta", Self::Magenta),
        ("cyan", Self::Cyan),
        ("grey", Self::Grey),
    ];
}

/// One kind of ground or wall.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Terrain {
    /// What stands for it in the map.
    pub glyph: char,
    /// Such as `deep water`.
    pub name: String,
    /// Whether the player can stand on it.
    pub walkable: bool,
    /// Whether it blocks sight.
    pub opaque: bool,
    /// Items that open it: though it is not `walkable`, it can be entered while all these are held.
    pub needs: Vec<Item>,
    pub(crate) colour: Option<Hue>,
    pub(crate) extra: Fields,
}

custom_fields!(Terrain, settable);

impl Terrain {
    /// Terrain that blocks sight if it cannot be walked on. For water or glass, clear `opaque` afterwards.
    pub fn new(glyph: char, name: &str, walkable: bool) -> Self {
        Self {
            glyph,
            name: name.to_owned(),
            walkable,
            opaque: !walkable,
            needs: Vec::new(),
            colour: None,
            extra: Fields::new(),
        }
    }

    /// `format` is that of the level that it is for.
    pub(crate) fn read(entry: &Entry, format: i64) -> Result<Self> {
        let node = &entry.node;
        let walkable = node.require("walkable")?.boolean()?;
        let mut terrain = Self {
            glyph: entry.glyph()?,
            name: node.require("name")?.text()?.to_owned(),
            walkable,
            opaque: node.optional("opaque", Node::boolean)?.unwrap_or(!walkable),
            colour: node.optional("colour", |colour| colour.choice("colour", &Hue::NAMES))?,
            needs: Vec::new(),
            extra: node.custom_fields(&keys::TERRAIN, &keys::TERRAIN_OPTIONAL)?,
        };
        // In format 1, `needs` is a custom field like any other.
        if format > FORMAT && terrain.extra.shift_remove("needs").is_some() {
            terrain.needs = node.list_of("needs", read_name)?;
            terrain.check_needs().map_err(|error| error.at(&node.span))?;
        }
        Ok(terrain)
    }

    pub(crate) fn check_needs(&self) -> Result<()> {
        limits::NEEDS.check(self.needs.len())?;
        if !self.needs.is_empty() && (self.walkable || self.glyph == WALL) {
            return Err(Error::input(format!("`{}` cannot have `needs`", self.glyph))
                .hint("that is for terrain with `walkable = false`, other than `#`"));
        }
        Ok(())
    }

    /// The generators dig with `.` and fill with `#`, so those two may be renamed but not turned round.
    pub(crate) fn check_wall_and_floor(&self) -> Result<()> {
        match (self.glyph, self.walkable) {
            (WALL, true) | (FLOOR, false) => Err(Error::input("`#` is never walkable, and `.` always is")),
            _ => Ok(()),
        }
    }
}

/// Terrain by glyph. Wall and floor are always in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Legend {
    kinds: Vec<Terrain>,
    /// One bit for each ASCII glyph, since walkability is asked of every tile many times.
    walkable_ascii: u128,
}

impl Default for Legend {
    fn default() -> Self {
        let kinds = vec![Terrain::new(WALL, "wall", false), Terrain::new(FLOOR, "floor", true)];
        Self { kinds, walkable_ascii: 1 << FLOOR as u32 }
    }
}

static STANDARD: LazyLock<Result<Legend>> = LazyLock::new(|| {
    let file = Node::from_toml(&Source::new("terrain.toml", include_str!("../../config/terrain.toml")))?;
    Ok(Legend::default()
        .with(file.entries()?.iter().map(|entry| Terrain::read(entry, FORMAT)).collect::<Result<_>>()?))
});

impl Legend {
    /// The built-in terrain, from `config/terrain.toml`.
    pub fn standard() -> Result<Self> {
        STANDARD.clone()
    }

    /// The built-in terrain, with a step's `legend` on top.
    pub fn for_step(step: &Node) -> Result<Self> {
        Ok(Self::standard()?.with(Self::additions(step)?))
    }

    /// The same for a step with shapes, whose `legend` also has entities: the entries with a `type`.
    pub fn for_shapes(step: &Node) -> Result<Self> {
        let terrain = step.table("legend")?.iter().filter(|entry| entry.node.get("type").is_none());
        Ok(Self::standard()?.with(terrain.map(Self::read_addition).collect::<Result<_>>()?))
    }

    /// A step's own `legend`.
    pub fn additions(step: &Node) -> Result<Vec<Terrain>> {
        step.table("legend")?.iter().map(Self::read_addition).collect()
    }

    fn read_addition(entry: &Entry) -> Result<Terrain> {
        entry.node.allow_keys(&[&keys::TERRAIN[..], &["needs"]].concat())?;
        let terrain = Terrain::read(entry, NEWEST_FORMAT)?;
        terrain.check_wall_and_floor().map_err(|error| error.at(&entry.node.span))?;
        Ok(terrain)
    }

    fn with(mut self, kinds: Vec<Terrain>) -> Self {
        for terrain in kinds {
            self.insert(terrain);
        }
        self
    }

    /// Checks that it knows every glyph of `map`.
    pub fn check(&self, map: &Grid<char>) -> Result<()> {
        match map.cells().iter().find(|&&glyph| !self.knows(glyph)) {
            Some(stray) => Err(Error::input(format!("`{stray}` is not a terrain glyph"))
                .hint("add it to the step's `legend`")),
            None => Ok(()),
        }
    }

    pub fn knows(&self, glyph: char) -> bool {
        // The first two settle most tiles without a look through the list.
        glyph == WALL || self.is_walkable(glyph) || self.get(glyph).is_some()
    }

    /// Replaces any terrain with the same glyph.
    pub fn insert(&mut self, terrain: Terrain) {
        if terrain.glyph.is_ascii() {
            let bit = 1 << terrain.glyph as u32;
            if terrain.walkable {
                self.walkable_ascii |= bit;
            } else {
                self.walkable_ascii &= !bit;
            }
        }
        match self.kinds.iter_mut().find(|known| known.glyph == terrain.glyph) {
            Some(known) => *known = terrain,
            None => self.kinds.push(terrain),
        }
    }

    pub fn get(&self, glyph: char) -> Option<&Terrain> {
        self.kinds.iter().find(|terrain| terrain.glyph == glyph)
    }

    /// Wall, for a glyph that is not known.
    pub fn terrain(&self, glyph: char) -> &Terrain {
        self.get(glyph).unwrap_or(&self.kinds[0])
    }

    pub fn is_walkable(&self, glyph: char) -> bool {
        if glyph.is_ascii() {
            self.walkable_ascii & (1 << glyph as u32) != 0
        } else {
            self.terrain(glyph).walkable
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Terrain> {
        self.kinds.iter()
    }

    /// Without the terrain that `tiles` does not use.
    pub fn trimmed(&self, tiles: &[char]) -> Self {
        let mut trimmed = Self::default();
        for terrain in self.kinds.iter().filter(|terrain| tiles.contains(&terrain.glyph)) {
            trimmed.insert(terrain.clone());
        }
        trimmed
    }
}
