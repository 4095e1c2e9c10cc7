//! From tile layers to a grid of glyphs and its legend.

use rustc_hash::FxHashMap;

use super::fields::Properties;
use super::level::nowhere_in;
use super::map::{IGNORE, TileLayer, TiledMap};
use super::tilesets::{TileFacts, TilesetFacts};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::text::pluralise;
use crate::formats::art::built_in::Tileset;
use crate::formats::art::sheet::{LABEL_KEYS, simplified};
use crate::formats::tiled::properties::Encoding;
use crate::level::entity_table::read_name;
use crate::level::terrain::{FLOOR, Hue, Legend, Terrain, WALL};

/// Stands for the glyph of terrain that has yet to be given one.
const NO_GLYPH: char = '\0';

/// Glyphs for what has none of its own, or one that is taken: accented Latin letters, Greek and Cyrillic.
pub fn spare_glyphs() -> impl Iterator<Item = char> {
    ('\u{c0}'..='\u{24f}').chain('\u{391}'..='\u{4ff}').filter(|glyph| glyph.is_alphabetic())
}

/// Works out what tiles stand for, and adds that to a legend.
pub struct TerrainReader<'a> {
    map: &'a TiledMap,
    /// What was known beforehand, and then all that is painted.
    pub legend: Legend,
    /// By [`simplified`] name, all the terrain that a tile can name.
    named: FxHashMap<String, Terrain>,
    /// The glyphs that some tile stands for, so that their meaning is settled.
    painted: Vec<char>,
    standard: Legend,
}

impl<'a> TerrainReader<'a> {
    pub fn new(map: &'a TiledMap, legend: Legend) -> Result<Self> {
        let standard = Legend::standard()?;
        let mut named = FxHashMap::default();
        for usual in standard.iter() {
            // A level's walls may be called sandstone, and a tile for `wall` is still for them.
            let is_basic = [WALL, FLOOR].contains(&usual.glyph);
            let terrain = legend.get(usual.glyph).filter(|_| is_basic).unwrap_or(usual);
            let sprite_name = Tileset::get()?.name_for_terrain_glyph(usual.glyph);
            for name in sprite_name.into_iter().chain([usual.name.as_str()]) {
                named.insert(simplified(name), terrain.clone());
            }
        }
        named.extend(legend.iter().map(|terrain| (simplified(&terrain.name), terrain.clone())));
        Ok(Self { map, legend, named, painted: Vec::new(), standard })
    }

    /// The glyph at each tile of `area`, which holds all that is painted. Where nothing is, there is wall.
    pub fn read(&mut self, area: Rect, warn: &mut dyn FnMut(Error)) -> Result<Grid<char>> {
        limits::GRID_SIDE.check(area.width().max(area.height()) as usize)?;
        let glyphs = self.glyphs_of_tiles()?;
        let mut grid: Grid<Option<char>> = Grid::filled(area.width(), area.height(), None);
        for layer in &self.map.layers {
            let fallback = self.layer_terrain(layer)?;
            let mut unknown = (0, Pos::default());
            for (at, id) in layer.tiles() {
                let known = glyphs.get(&id).copied().flatten();
                if known.is_none() {
                    unknown = (unknown.0 + 1, if unknown.0 == 0 { at } else { unknown.1 });
                }
                let Some(glyph) = known.or(fallback) else { continue };
                let below = &mut grid[at - area.min];
                // Moss is drawn over what lies below, and makes no way through a wall.
                if *below != Some(WALL) || glyph == FLOOR || !self.legend.is_walkable(glyph) {
                    *below = Some(glyph);
                }
            }
            if unknown.0 > 0 && layer.properties.text("terrain").is_none() {
                warn(self.unknown_tiles(layer, unknown, fallback));
            }
        }
        Ok(grid.map(|glyph| glyph.unwrap_or(WALL)))
    }

    fn unknown_tiles(
        &self,
        layer: &TileLayer,
        (count, first): (usize, Pos),
        fallback: Option<char>,
    ) -> Error {
        let outcome = fallback
            .map_or("left out".to_owned(), |glyph| format!("taken for {}", self.legend.terrain(glyph).name));
        let tiles = pluralise(count, "tile");
        Error::input(format!(
            "layer `{}`: {tiles} of no known terrain, the first at {first}: {outcome}",
            layer.path
        ))
        .hint(format!("give the tiles or the layer a `terrain` property, or the layer `{IGNORE}`"))
    }

    /// What a layer's tiles are if they do not say.
    fn layer_terrain(&mut self, layer: &TileLayer) -> Result<Option<char>> {
        let Some(name) = layer.properties.text("terrain") else {
            return Ok(match simplified(&layer.name).as_str() {
                "wall" | "walls" => Some(WALL),
                "floor" | "ground" => Some(FLOOR),
                _ => None,
            });
        };
        let terrain =
            self.by_name(name).map_err(|error| error.context(format_args!("layer `{}`", layer.path)))?;
        self.settle(terrain).map(Some)
    }

    fn by_name(&self, name: &str) -> Result<Terrain> {
        let names = self.legend.iter().chain(self.standard.iter()).map(|terrain| terrain.name.as_str());
        self.named.get(&simplified(name)).cloned().ok_or_else(|| Error::unknown("terrain", name, names))
    }

    /// By id, for each tile that is painted somewhere.
    fn glyphs_of_tiles(&mut self) -> Result<FxHashMap<u32, Option<char>>> {
        let mut glyphs = FxHashMap::default();
        let mut terrains = Vec::new();
        for layer in &self.map.layers {
            let mut last_id = 0;
            for (at, id) in layer.tiles() {
                if std::mem::replace(&mut last_id, id) == id || glyphs.contains_key(&id) {
                    continue;
                }
                glyphs.insert(id, None);
                let terrain = limits::DESCRIBED_TILES.check(glyphs.len()).and_then(|()| self.terrain_of(id));
                let terrain = terrain
                    .map_err(|error| error.context(format_args!("layer `{}`, at {at}", layer.path)))?;
                terrains.extend(terrain.map(|terrain| (id, terrain)));
            }
        }
        // If only some of a terrain's tiles have been changed, the others keep its glyph.
        terrains.sort_by_key(|(id, terrain)| (self.legend.get(terrain.glyph) != Some(terrain), *id));
        for (id, terrain) in terrains {
            glyphs.insert(id, Some(self.settle(terrain)?));
        }
        Ok(glyphs)
    }

    /// Puts a terrain in the legend, under another glyph if its own is for something else.
    fn settle(&mut self, mut terrain: Terrain) -> Result<char> {
        let is_same = |known: &&Terrain| Terrain { glyph: terrain.glyph, ..(*known).clone() } == terrain;
        let holder = self.legend.get(terrain.glyph);
        if !holder.is_some_and(|known| is_same(&known)) {
            let is_basic = [WALL, FLOOR].contains(&terrain.glyph);
            let is_taken = self.painted.contains(&terrain.glyph)
                || terrain.check_wall_and_floor().is_err()
                || holder.is_some_and(|known| known.name != terrain.name && !is_basic);
            if is_taken || terrain.glyph == NO_GLYPH {
                let earlier = self.legend.iter().filter(|known| known.name == terrain.name).find(is_same);
                let spare = || spare_glyphs().find(|&glyph| self.legend.get(glyph).is_none());
                let glyph = earlier.map(|known| known.glyph).or_else(spare);
                terrain.glyph = glyph.ok_or_else(|| Error::input("there are too many kinds of terrain"))?;
            }
        }
        let glyph = terrain.glyph;
        if !self.painted.contains(&glyph) {
            self.painted.push(glyph);
            limits::PAINTED_TERRAIN.check(self.painted.len())?;
            self.legend.insert(terrain);
        }
        Ok(glyph)
    }

    fn terrain_of(&self, id: u32) -> Result<Option<Terrain>> {
        let (tileset, Some(tile)) = self.map.tilesets.find(id)? else { return Ok(None) };
        self.described(tile, tileset)
            .map_err(|error| error.context(format_args!("its tile in `{}`", tileset.name)))
    }

    /// The terrain that a tile names, with whatever else the tile says of it.
    fn described(&self, tile: &TileFacts, tileset: &TilesetFacts) -> Result<Option<Terrain>> {
        let mut properties = tile.properties.clone();
        let mut flag = |key: &str| match properties.take(key) {
            Some(value) if !value.is_boolean() => {
                Err(Error::input(format!("`{key}` should be a bool property")))
            }
            value => Ok(value.and_then(|value| value.as_bool())),
        };
        let (walkable, opaque) = (flag("walkable")?, flag("opaque")?);
        let glyph = tile.properties.text("glyph").and_then(|text| text.parse().ok());
        let name = tile.properties.text("terrain");
        let known = self.known_terrain(tile, tileset, glyph, name);
        let is_new = known.is_none();
        let mut terrain = match (known, name.or(tile.class.as_deref()), walkable) {
            (Some(known), ..) => known,
            (None, Some(name), Some(walkable)) => Terrain::new(glyph.unwrap_or(NO_GLYPH), name, walkable),
            (None, None, Some(walkable)) => self.legend.terrain(if walkable { FLOOR } else { WALL }).clone(),
            (None, ..) => {
                let hint = "for terrain of your own, give the tile `walkable` too";
                return name.map(|name| self.by_name(name).map_err(|error| error.hint(hint))).transpose();
            }
        };
        terrain.walkable = walkable.unwrap_or(terrain.walkable);
        terrain.opaque = opaque.unwrap_or(terrain.opaque);

        // In format 1, `needs` may be a custom field.
        if !terrain.extra.contains_key("needs") {
            take_needs(&mut properties, tileset, &mut terrain)?;
        }

        // The tiles of a user's tileset have properties for their game, which are not the terrain's.
        let speaks_for_terrain = tileset.is_built_in() || (is_new && name.is_some());
        let colour = Hue::NAMES.iter().find(|(known, _)| properties.text("colour") == Some(known));
        if speaks_for_terrain && let Some(&(_, hue)) = colour {
            terrain.colour = Some(hue);
        }
        properties
            .values
            .retain(|key, _| !LABEL_KEYS.contains(&key.as_str()) && key != "glyph" && key != "colour");
        for (key, value) in properties.into_fields() {
            if speaks_for_terrain || terrain.extra.contains_key(&key) {
                terrain.extra.insert(key, value);
            }
        }
        Ok(Some(terrain))
    }

    /// By its glyph, its labels or its Wang colours.
    fn known_terrain(
        &self,
        tile: &TileFacts,
        tileset: &TilesetFacts,
        glyph: Option<char>,
        name: Option<&str>,
    ) -> Option<Terrain> {
        if let Some(glyph) = glyph {
            let mut holders = [self.legend.get(glyph), self.standard.get(glyph)].into_iter().flatten();
            return holders.find(|known| name.is_none_or(|name| name == known.name)).cloned();
        }
        if let Some(name) = name {
            return self.named.get(&simplified(name)).cloned();
        }
        let find = |labels: &[String]| labels.iter().find_map(|label| self.named.get(label));
        // A shore or the edge of a wall has floor in it too.
        let colours = tile.colours.iter().filter_map(|&colour| find(&tileset.colours[colour]));
        find(&tile.labels).or(colours.min_by_key(|terrain| terrain.glyph == FLOOR)).cloned()
    }
}

/// A tile of the built-in tileset says all that its terrain needs. A user's may leave that to the legend.
fn take_needs(properties: &mut Properties, tileset: &TilesetFacts, terrain: &mut Terrain) -> Result<()> {
    properties.split("needs", Encoding::Strings, |_| true);
    match properties.take("needs") {
        Some(needs) => {
            let needs = Node::from_value(needs, &nowhere_in("property `needs`"));
            terrain.needs = needs.items().iter().map(read_name).collect::<Result<_>>()?;
        }
        None if tileset.is_built_in() => terrain.needs.clear(),
        None => {}
    }
    terrain.check_needs()
}
