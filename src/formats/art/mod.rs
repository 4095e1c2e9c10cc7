//! The tiles that one map is drawn with: a user's where there are any, and otherwise the built-in ones.
//!
//! Both are a [`Sheet`]. [`matching`] finds the tiles for each thing, and a [`Brush`] paints each terrain.

mod brush;
pub mod built_in;
mod gid;
pub mod image;
mod matching;
mod pixel_art;
pub mod sheet;
mod terrain;
mod wang;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde_json::json;

use self::brush::{Brush, Variants};
use self::built_in::{TileId, Tileset};
pub use self::gid::Gid;
use self::image::Rgba;
use self::matching::{REQUIRED_FIELDS, match_sprite};
use self::sheet::{Sheet, simplified};
use super::json::present_fields;
use super::tiled::element::Element;
use super::tiled::properties::{Owner, properties};
use crate::base::document::Fields;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::random::{Rng, hash};
use crate::level::terrain::Terrain;

/// Something to be drawn that is not terrain.
pub struct Subject<'a> {
    /// What a user's tile for it may be called, from the most exact.
    pub names: Vec<&'a str>,
    /// What the properties of that tile must agree with.
    pub fields: Fields,
    pub built_in: Option<TileId>,
}

impl Subject<'_> {
    /// Its most general name, unless `own` has tiles of that name which are all for something else.
    fn name_to_ask_for(&self, own: &Sheet) -> String {
        let general = self.names.last().copied().unwrap_or_default();
        if own.labelled(&simplified(general)).next().is_none() {
            return format!("`{general}`");
        }
        let mut details = Vec::new();
        for key in REQUIRED_FIELDS.into_iter().filter(|&key| key != "species") {
            details.extend(self.fields.get(key).map(|value| format!("{key} {value}")));
        }
        if details.is_empty() {
            format!("a plain `{general}`")
        } else {
            format!("`{general}` with {}", details.join(", "))
        }
    }
}

/// The tilesets of a map, and what their tiles stand for.
///
/// The user's tiles have the first ids. Then come those of the built-in tileset, and of any further copies.
pub struct Art<'a> {
    pub built_in: &'static Tileset,
    own: Option<&'a Sheet>,
    /// With a tile's place, it settles which variant goes there.
    seed: u64,
    /// By glyph.
    brushes: FxHashMap<char, Brush>,
    terrains: Vec<Terrain>,
    /// An index of `terrains`. No tile stands for two.
    terrain_of_tile: BTreeMap<Gid, usize>,
    /// The user's tiles for each kind of [`Subject`] so far.
    sprites: FxHashMap<String, Variants>,
    /// What the user's tileset has no tile for.
    missing: BTreeSet<String>,
}

impl<'a> Art<'a> {
    pub fn new(own: Option<&'a Sheet>, seed: &str) -> Result<Self> {
        Ok(Self {
            built_in: Tileset::get()?,
            own,
            seed: hash(seed.bytes()),
            brushes: FxHashMap::default(),
            terrains: Vec::new(),
            terrain_of_tile: BTreeMap::new(),
            sprites: FxHashMap::default(),
            missing: BTreeSet::new(),
        })
    }

    /// Pixels across and down a tile of the map.
    pub fn tile_size(&self) -> Pos {
        self.own.unwrap_or(&self.built_in.sheet).tile_size
    }

    fn built_in_gid(&self, copy: u32, tile: TileId) -> Gid {
        let own_count = self.own.map_or(0, |own| own.id_count);
        Gid(1 + own_count + copy * self.built_in.sheet.id_count + tile.index() as u32)
    }

    /// The user's sheet and the tile's id in it, if it is theirs.
    fn own_tile(&self, gid: Gid) -> Option<(&'a Sheet, u32)> {
        let id = gid.unflipped().0 - 1;
        self.own.filter(|own| id < own.id_count).map(|own| (own, id))
    }

    /// The pixels that a tile covers. The built-in tiles are scaled to the map's.
    pub fn size_of(&self, gid: Gid) -> Pos {
        let size = self.own_tile(gid).map_or(self.tile_size(), |(own, id)| own.size_of(id));
        if gid.flips().exchanges_sides() { Pos::new(size.y, size.x) } else { size }
    }

    /// How far a tile is moved from the bottom left corner of its place.
    pub fn offset_of(&self, gid: Gid) -> Pos {
        self.own_tile(gid).map(|(own, _)| own.offset).unwrap_or_default()
    }

    /// A tile's pixels, scaled to `size`.
    pub fn picture(&self, gid: Gid, size: Pos) -> Grid<Rgba> {
        let built_in = &self.built_in.sheet;
        let first_built_in = self.built_in_gid(0, TileId::new(0));
        let (sheet, id) =
            self.own_tile(gid).unwrap_or_else(|| (built_in, (gid.0 - first_built_in.0) % built_in.id_count));
        let flips = gid.flips();
        let upright =
            sheet.picture(id, if flips.exchanges_sides() { Pos::new(size.y, size.x) } else { size });
        Grid::from_fn(size.x, size.y, |at| {
            upright.get(flips.source_of(at, size)).copied().unwrap_or_default()
        })
    }

    /// The tile for something at a place.
    pub fn sprite(&mut self, subject: &Subject<'_>, at: Pos) -> Option<Gid> {
        if let Some(own) = self.own {
            let key = json!([subject.names, subject.fields]).to_string();
            let variants = self.sprites.entry(key).or_insert_with(|| {
                let is_free = |id: u32| !self.terrain_of_tile.contains_key(&Gid(id + 1));
                let ids = match_sprite(own, &subject.names, &subject.fields, is_free);
                Variants::new(&ids.iter().map(|&id| (Gid(id + 1), own.probability(id))).collect::<Vec<_>>())
            });
            if let Some(gid) = variants.pick(|| roll(self.seed, at, ' ')) {
                return Some(gid);
            }
            self.missing.insert(subject.name_to_ask_for(own));
        }
        subject.built_in.map(|tile| self.built_in_gid(0, tile))
    }

    /// Whether the map needs the image of the built-in tileset.
    pub fn uses_built_in(&self) -> bool {
        self.own.is_none() || !self.missing.is_empty()
    }

    /// What the user's tileset has been found to lack, and what stands in for it.
    #[cfg(feature = "app")]
    pub fn shortfalls(&self) -> Vec<String> {
        let mut lines: Vec<String> =
            self.missing.iter().map(|what| format!("no tile for {what}; a built-in one stands in")).collect();
        for terrain in &self.terrains {
            if self.brushes.get(&terrain.glyph).is_some_and(Brush::lacks_a_shape) {
                lines.push(format!("no Wang tile for some edges of {}; the nearest stands in", terrain.name));
            }
        }
        lines
    }

    /// The tilesets to embed in a map.
    pub fn tileset_elements(&self) -> Vec<Element> {
        let mut tilesets = Vec::new();
        if let Some(own) = self.own {
            tilesets.push(self.embedded(own.element.clone(), Gid(1), own.id_count));
        }
        let last_used = self.terrain_of_tile.keys().last().copied();
        for copy in 0.. {
            let first = self.built_in_gid(copy, TileId::new(0));
            if !self.uses_built_in() || (copy > 0 && last_used.is_none_or(|last| last < first)) {
                break;
            }
            let is_used = |tile| self.terrain_of_tile.contains_key(&self.built_in_gid(copy, tile));
            let element = self.built_in.element(copy, self.tile_size(), is_used);
            tilesets.push(self.embedded(element, first, self.built_in.sheet.id_count));
        }
        tilesets
    }

    /// Gives a tileset its first id, and its tiles the properties of their terrain.
    fn embedded(&self, mut tileset: Element, first: Gid, id_count: u32) -> Element {
        tileset.attributes.retain(|(name, _)| name != "firstgid");
        tileset.attributes.insert(0, ("firstgid".to_owned(), first.0.to_string()));
        let (tiles, others): (Vec<_>, Vec<_>) =
            tileset.children.drain(..).partition(|child| child.tag == "tile");
        let mut tiles: BTreeMap<u32, Element> =
            tiles.into_iter().filter_map(|tile| Some((tile.get("id")?.parse().ok()?, tile))).collect();
        for (gid, &index) in self.terrain_of_tile.range(first..Gid(first.0 + id_count)) {
            let id = gid.0 - first.0;
            let tile = tiles.entry(id).or_insert_with(|| Element::new("tile").with("id", id));
            tile.set_properties(&terrain_properties(&self.terrains[index]));
        }
        let (wang_sets, others): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|child| child.tag == "wangsets");
        tileset.holding(others).holding(tiles.into_values()).holding(wang_sets)
    }
}

/// A number from 0 to 1 that depends on nothing else, so that editing one place changes no other.
fn roll(seed: u64, at: Pos, glyph: char) -> f64 {
    let place = [at.x as u32, at.y as u32, u32::from(glyph)];
    Rng::new(seed ^ hash(place.into_iter().flat_map(u32::to_le_bytes))).unit()
}

fn terrain_properties(terrain: &Terrain) -> Vec<Element> {
    let own = present_fields(json!({
        "terrain": terrain.name,
        "glyph": terrain.glyph,
        "walkable": terrain.walkable,
        "opaque": terrain.opaque,
        "needs": (!terrain.needs.is_empty()).then_some(&terrain.needs),
        "colour": terrain.colour,
    }));
    properties(Owner::Tile, &own, &terrain.extra)
}
