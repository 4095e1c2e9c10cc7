//! The tiles that one map is drawn with.

pub mod built_in;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde_json::json;

use self::built_in::{COLUMNS, TILE_SIDE, TileId, TileImage, Tileset};
use super::json::present_fields;
use super::tiled::element::Element;
use super::tiled::properties::{Owner, properties};
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::level::terrain::{Hue, Legend, Terrain};

/// Tiled's "global id" for a tile, which counts from 1 through all the tilesets of a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Gid(pub u32);

/// The tilesets of a map, and what their tiles stand for.
pub struct Art {
    pub built_in: &'static Tileset,
    /// No tile stands for two kinds of terrain.
    terrain_of_tile: BTreeMap<Gid, Terrain>,
}

impl Art {
    pub fn new() -> Result<Self> {
        Ok(Self { built_in: Tileset::get()?, terrain_of_tile: BTreeMap::new() })
    }

    /// Pixels across and down a tile of the map.
    pub fn tile_size(&self) -> Pos {
        Pos::new(TILE_SIDE, TILE_SIDE)
    }

    pub fn size_of(&self, gid: Gid) -> Pos {
        self.picture(gid).size()
    }

    pub fn picture(&self, Gid(number): Gid) -> &TileImage {
        &self.built_in.tiles[((number - 1) % self.tile_count()) as usize]
    }

    fn tile_count(&self) -> u32 {
        (self.built_in.rows() * COLUMNS) as u32
    }

    fn gid(&self, copy: u32, tile: TileId) -> Gid {
        Gid(copy * self.tile_count() + tile.index() as u32 + 1)
    }

    pub fn sprite(&mut self, name: &str, hue: Option<Hue>) -> Option<Gid> {
        self.built_in.named(name, hue).map(|tile| self.gid(0, tile))
    }

    /// Gives each terrain a tile of its own, by glyph. When those that suit it are all taken, it gets one
    /// from a further copy of the tileset.
    pub fn terrain_tiles(&mut self, legend: &Legend) -> Result<FxHashMap<char, Gid>> {
        let standard = Legend::standard()?;
        // The standard terrain that the level lacks is there to be painted with in Tiled.
        let unused = standard.iter().filter(|terrain| legend.get(terrain.glyph).is_none());
        let mut tiles = FxHashMap::default();
        for terrain in legend.iter().chain(unused) {
            let suitable = self.built_in.for_terrain(terrain, standard.get(terrain.glyph));
            let copies = 0..=self.terrain_of_tile.len() as u32;
            let choices = copies.flat_map(|copy| suitable.iter().map(move |&tile| (copy, tile)));
            let mut gids = choices.map(|(copy, tile)| self.gid(copy, tile));
            if let Some(gid) = gids.find(|gid| !self.terrain_of_tile.contains_key(gid)) {
                self.terrain_of_tile.insert(gid, terrain.clone());
                tiles.insert(terrain.glyph, gid);
            }
        }
        Ok(tiles)
    }

    pub fn tileset_elements(&self) -> Vec<Element> {
        let count = self.tile_count();
        let last_copy = self.terrain_of_tile.keys().last().map_or(0, |gid| (gid.0 - 1) / count);
        let mut tilesets = Vec::new();
        for copy in 0..=last_copy {
            let first = copy * count + 1;
            let name = if copy == 0 { "mossgate".to_owned() } else { format!("mossgate-{}", copy + 1) };
            let image = Element::new("image")
                .with("source", Tileset::file_name())
                .with("width", COLUMNS * TILE_SIDE as usize)
                .with("height", self.built_in.rows() * TILE_SIDE as usize);
            let mut tileset = Element::new("tileset")
                .with("firstgid", first)
                .with("name", name)
                .with("tilewidth", TILE_SIDE)
                .with("tileheight", TILE_SIDE)
                .with("tilecount", count)
                .with("columns", COLUMNS)
                .holding([image]);
            for (gid, terrain) in self.terrain_of_tile.range(Gid(first)..Gid(first + count)) {
                let mut tile = Element::new("tile").with("id", gid.0 - first);
                tile.set_properties(&terrain_properties(terrain));
                tileset.children.push(tile);
            }
            tilesets.push(tileset);
        }
        tilesets
    }
}

fn terrain_properties(terrain: &Terrain) -> Vec<Element> {
    let own = present_fields(json!({
        "terrain": terrain.name,
        "glyph": terrain.glyph,
        "walkable": terrain.walkable,
        "opaque": terrain.opaque,
        "colour": terrain.colour,
    }));
    properties(Owner::Tile, &own, &terrain.extra)
}
