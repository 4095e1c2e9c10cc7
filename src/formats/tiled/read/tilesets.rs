//! What a map's tilesets say about each tile. No image is needed.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::fields::Properties;
use super::{Reader, beside, class_of};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::formats::art::sheet::labels;
use crate::formats::tiled::element::Element;

/// The name of the built-in tileset. Its further copies have a number after that.
const BUILT_IN: &str = "mossgate";

/// What is said of one tile.
#[derive(Default)]
pub struct TileFacts {
    pub class: Option<String>,
    pub properties: Properties,
    /// See [`labels`].
    pub labels: Vec<String>,
    /// The indices in [`TilesetFacts::colours`] of its Wang colours.
    pub colours: Vec<usize>,
}

pub struct TilesetFacts {
    pub name: String,
    first_id: u32,
    /// Only an image that is cut into tiles has them all in a row.
    count: Option<u32>,
    /// The point of a tile object that its `x` and `y` give, in shares of its width and height.
    pub anchor: [f64; 2],
    /// The labels of each colour of its Wang sets.
    pub colours: Vec<Vec<String>>,
    tiles: FxHashMap<u32, TileFacts>,
}

impl TilesetFacts {
    pub fn is_built_in(&self) -> bool {
        self.name == BUILT_IN
            || self.name.strip_prefix("mossgate-").is_some_and(|copy| copy.parse::<u32>().is_ok())
    }

    fn read(element: &Element, first_id: u32) -> Result<Self> {
        let is_cut = element.whole("columns", 0..=i32::MAX)?.is_some_and(|columns| columns > 0);
        let mut tileset = Self {
            name: element.get("name").unwrap_or_default().to_owned(),
            first_id,
            count: element.whole("tilecount", 0..=i32::MAX)?.filter(|_| is_cut).map(|count| count as u32),
            anchor: read_anchor(element.get("objectalignment").unwrap_or("unspecified"))?,
            colours: Vec::new(),
            tiles: FxHashMap::default(),
        };
        for tile in element.all("tile") {
            let id = tile.require_whole("id", 0..=i32::MAX)? as u32;
            let properties =
                Properties::read(tile).map_err(|error| error.context(format_args!("tile {id}")))?;
            let class = class_of(tile).map(str::to_owned);
            tileset
                .tiles
                .insert(id, TileFacts { class, properties, labels: labels(tile), colours: Vec::new() });
        }
        for set in element.all("wangsets").flat_map(|sets| sets.all("wangset")) {
            tileset.add_wang_set(set)?;
        }
        Ok(tileset)
    }

    fn add_wang_set(&mut self, set: &Element) -> Result<()> {
        const SIDES_AND_CORNERS: usize = 8;
        let earlier = self.colours.len();
        self.colours.extend(set.all("wangcolor").map(labels));
        let known = 1..=self.colours.len() - earlier;
        for tile in set.all("wangtile") {
            let id = tile.require_whole("tileid", 0..=i32::MAX)? as u32;
            let numbers = tile.get("wangid").unwrap_or_default().split(',').take(SIDES_AND_CORNERS);
            let numbers =
                numbers.filter_map(|text| text.trim().parse().ok()).filter(|number| known.contains(number));
            self.tiles.entry(id).or_default().colours.extend(numbers.map(|number| earlier + number - 1));
        }
        Ok(())
    }
}

fn read_anchor(alignment: &str) -> Result<[f64; 2]> {
    const ANCHORS: [(&str, [f64; 2]); 10] = [
        ("unspecified", [0.0, 1.0]),
        ("topleft", [0.0, 0.0]),
        ("top", [0.5, 0.0]),
        ("topright", [1.0, 0.0]),
        ("left", [0.0, 0.5]),
        ("center", [0.5, 0.5]),
        ("right", [1.0, 0.5]),
        ("bottomleft", [0.0, 1.0]),
        ("bottom", [0.5, 1.0]),
        ("bottomright", [1.0, 1.0]),
    ];
    let found = ANCHORS.iter().find(|(name, _)| *name == alignment).map(|&(_, anchor)| anchor);
    found.ok_or_else(|| Error::unknown("object alignment", alignment, ANCHORS.map(|(name, _)| name)))
}

/// The tilesets of a map or a template, in the order of their ids.
pub struct Tilesets(Vec<TilesetFacts>);

impl Tilesets {
    /// `file` is the one that `owner` is from.
    pub fn read(owner: &Element, file: &Path, reader: &mut Reader<'_>) -> Result<Self> {
        limits::LINKED_FILES.check(owner.all("tileset").count())?;
        let mut tilesets = Vec::new();
        for element in owner.all("tileset") {
            let name = element.get("source").or(element.get("name")).unwrap_or_default();
            let mut read_one = || {
                let first_id = element.require_whole("firstgid", 1..=i32::MAX)? as u32;
                match element.get("source") {
                    Some(source) => {
                        TilesetFacts::read(&reader.open(&beside(file, source), "tileset")?, first_id)
                    }
                    None => TilesetFacts::read(element, first_id),
                }
            };
            tilesets.push(read_one().map_err(|error| error.context(format_args!("tileset `{name}`")))?);
        }
        tilesets.sort_by_key(|tileset| tileset.first_id);
        Ok(Self(tilesets))
    }

    /// The tileset that has the tile with this global id, and whatever it says of it.
    pub fn find(&self, id: u32) -> Result<(&TilesetFacts, Option<&TileFacts>)> {
        let earlier = &self.0[..self.0.partition_point(|tileset| tileset.first_id <= id)];
        match earlier.last() {
            Some(tileset) if tileset.count.is_none_or(|count| id - tileset.first_id < count) => {
                Ok((tileset, tileset.tiles.get(&(id - tileset.first_id))))
            }
            _ => Err(Error::input(format!("no tileset has tile {id}"))),
        }
    }

    /// Only that release placed the built-in tiles by their top left corner.
    pub fn is_from_first_release(&self) -> bool {
        self.0.iter().any(|tileset| tileset.is_built_in() && tileset.anchor == [0.0, 0.0])
    }
}
