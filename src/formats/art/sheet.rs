//! A Tiled tileset, whether the built-in one or a user's: where its tiles are, and what they are for.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::image::{Image, Rgba, resample};
use super::wang::WangSet;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::formats::tiled::element::Element;

/// The properties that, like a class, say what a tile or a Wang colour shows.
pub const LABEL_KEYS: [&str; 5] = ["terrain", "type", "entity", "sprite", "name"];

/// A tileset that has been checked against its images.
pub struct Sheet {
    /// All of it, with what only other programs use, such as animations.
    pub element: Element,
    /// Pixels across and down a tile of a map that is drawn with it.
    pub tile_size: Pos,
    /// How many pixels its tiles are moved by when drawn.
    pub offset: Pos,
    /// One more than the highest id.
    pub id_count: u32,
    /// By id, the tiles that have an element of their own.
    pub tiles: BTreeMap<u32, SheetTile>,
    pub wang_sets: Vec<WangSet>,
    /// `None` for a collection of images.
    atlas: Option<Atlas>,
    /// By `source`.
    images: FxHashMap<String, Image>,
}

pub struct SheetTile {
    pub labels: Vec<String>,
    pub properties: Vec<(String, String)>,
    /// Its weight among the tiles that would do as well.
    pub probability: f64,
    /// In a collection, its image and its part of that.
    place: Option<(String, Rect)>,
}

impl SheetTile {
    pub fn property(&self, name: &str) -> Option<&str> {
        self.properties.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }
}

/// One image with tiles in rows.
struct Atlas {
    source: String,
    tile_size: Pos,
    margin: i32,
    spacing: i32,
    columns: i32,
    rows: i32,
}

impl Atlas {
    fn read(tileset: &Element, source: &str, image_size: Pos) -> Result<Self> {
        let side = |name| tileset.require_whole(name, 1..=limits::TILE_PIXELS.max as i32);
        let gap =
            |name| tileset.whole(name, 0..=limits::IMAGE_SIDE.max as i32).map(Option::unwrap_or_default);
        let tile_size = Pos::new(side("tilewidth")?, side("tileheight")?);
        let (margin, spacing) = (gap("margin")?, gap("spacing")?);
        // Tiled asks for no margin on the far sides.
        let columns = (image_size.x - margin + spacing) / (tile_size.x + spacing);
        let rows = (image_size.y - margin + spacing) / (tile_size.y + spacing);
        if columns < 1 || rows < 1 {
            return Err(Error::input(format!("{source} is too small to hold a tile")));
        }
        if let Some(said) =
            tileset.whole("columns", 0..=i32::MAX)?.filter(|&said| said != 0 && said != columns)
        {
            return Err(Error::input(format!("{source} has {columns} columns of tiles, not {said}"))
                .hint("if the image has changed, open the tileset in Tiled and save it"));
        }
        limits::TILE_IDS.check(columns as usize * rows as usize)?;
        Ok(Self { source: source.to_owned(), tile_size, margin, spacing, columns, rows })
    }

    fn area(&self, id: u32) -> Rect {
        let x = self.margin + id as i32 % self.columns * (self.tile_size.x + self.spacing);
        let y = self.margin + id as i32 / self.columns * (self.tile_size.y + self.spacing);
        Rect::new(Pos::new(x, y), self.tile_size.x, self.tile_size.y)
    }
}

impl Sheet {
    /// `images` has each one that `element` refers to.
    pub fn new(element: Element, images: FxHashMap<String, Image>) -> Result<Self> {
        let mut sheet = Self {
            element: Element::default(),
            tile_size: Pos::default(),
            offset: read_offset(&element)?,
            id_count: 0,
            tiles: BTreeMap::new(),
            wang_sets: Vec::new(),
            atlas: None,
            images,
        };
        if let Some((source, size)) = sheet.image_of(&element) {
            let atlas = Atlas::read(&element, source, size)?;
            sheet.id_count = (atlas.columns * atlas.rows) as u32;
            sheet.atlas = Some(atlas);
        }
        limits::DESCRIBED_TILES.check(element.all("tile").count())?;
        for tile in element.all("tile") {
            let id = tile.require_whole("id", 0..=limits::TILE_IDS.max as i32)? as u32;
            sheet.add_tile(id, tile).map_err(|error| error.context(format!("tile {id}")))?;
        }
        sheet.tile_size = sheet.map_tile_size().ok_or_else(|| Error::input("the tileset has no image"))?;
        limits::TILE_PIXELS.check(sheet.tile_size.x.max(sheet.tile_size.y) as usize)?;
        sheet.wang_sets = WangSet::read_all(&element, |id| sheet.place(id).is_some())?;
        sheet.element = sheet.completed(element);
        Ok(sheet)
    }

    /// The source and size of the image that is a child of `parent`.
    fn image_of<'a>(&self, parent: &'a Element) -> Option<(&'a str, Pos)> {
        let source = parent.all("image").next()?.get("source")?;
        Some((source, self.images.get(source)?.size))
    }

    fn add_tile(&mut self, id: u32, tile: &Element) -> Result<()> {
        let mut place = None;
        if self.atlas.is_none() {
            let (source, size) = self.image_of(tile).ok_or_else(|| Error::input("it has no image"))?;
            place = Some((source.to_owned(), read_part(tile, size)?));
            self.id_count = self.id_count.max(id + 1);
        } else if id >= self.id_count {
            return Err(Error::input(format!("the image has only {} tiles", self.id_count)));
        }
        let probability = match tile.get("probability").map(str::parse::<f64>) {
            None => 1.0,
            Some(Ok(weight)) if weight.is_finite() && weight >= 0.0 => weight,
            Some(_) => return Err(Error::input("`probability` should be a number, 0 or more")),
        };
        let properties: Vec<_> =
            tile.properties().map(|(name, text)| (name.to_owned(), text.to_owned())).collect();
        limits::TILE_PROPERTIES.check(properties.len())?;
        self.tiles.insert(id, SheetTile { labels: labels(tile), properties, probability, place });
        Ok(())
    }

    /// A collection's own tile size is that of its largest image, so its floor or commonest size is used.
    fn map_tile_size(&self) -> Option<Pos> {
        if let Some(atlas) = &self.atlas {
            return Some(atlas.tile_size);
        }
        if let Some(floor) = self.labelled("floor").next() {
            return Some(self.place(floor)?.1.size());
        }
        let mut counts: BTreeMap<Pos, usize> = BTreeMap::new();
        for (_, area) in self.tiles.values().filter_map(|tile| tile.place.as_ref()) {
            *counts.entry(area.size()).or_default() += 1;
        }
        counts.into_iter().rev().max_by_key(|&(_, count)| count).map(|(size, _)| size)
    }

    /// Adds the counts that a file may leave out and engines need.
    fn completed(&self, mut element: Element) -> Element {
        // Sprites are placed by the default corner, and the versions are the map's.
        element
            .attributes
            .retain(|(name, _)| !["objectalignment", "version", "tiledversion"].contains(&name.as_str()));
        let count = if self.atlas.is_some() { self.id_count as usize } else { self.tiles.len() };
        let defaults = [("tilewidth", self.tile_size.x), ("tileheight", self.tile_size.y)];
        for (name, pixels) in defaults {
            if element.get(name).is_none() {
                element.set(name, pixels);
            }
        }
        element.with("tilecount", count).with("columns", self.atlas.as_ref().map_or(0, |atlas| atlas.columns))
    }

    /// A tile's image and its part of that, if there is such a tile.
    fn place(&self, id: u32) -> Option<(&str, Rect)> {
        match &self.atlas {
            Some(atlas) => (id < self.id_count).then(|| (atlas.source.as_str(), atlas.area(id))),
            None => self.tiles.get(&id)?.place.as_ref().map(|(source, area)| (source.as_str(), *area)),
        }
    }

    /// The pixels that a tile covers when it is drawn.
    pub fn size_of(&self, id: u32) -> Pos {
        match self.place(id) {
            Some((_, area)) if self.element.get("tilerendersize") != Some("grid") => area.size(),
            _ => self.tile_size,
        }
    }

    /// A tile's pixels, scaled to `size`.
    pub fn picture(&self, id: u32, size: Pos) -> Grid<Rgba> {
        let Some((source, area)) = self.place(id) else { return Grid::default() };
        self.images.get(source).map(|image| resample(&image.pixels, area, size)).unwrap_or_default()
    }

    pub fn probability(&self, id: u32) -> f64 {
        self.tiles.get(&id).map_or(1.0, |tile| tile.probability)
    }

    /// The ids of the tiles with a label, which must be [`simplified`].
    pub fn labelled<'a>(&'a self, label: &'a str) -> impl Iterator<Item = u32> + 'a {
        self.tiles
            .iter()
            .filter(move |(_, tile)| tile.labels.iter().any(|own| own == label))
            .map(|(&id, _)| id)
    }
}

fn read_offset(tileset: &Element) -> Result<Pos> {
    let Some(offset) = tileset.all("tileoffset").next() else { return Ok(Pos::default()) };
    let most = limits::IMAGE_SIDE.max as i32;
    let part = |name| offset.whole(name, -most..=most).map(Option::unwrap_or_default);
    Ok(Pos::new(part("x")?, part("y")?))
}

/// A tile of a collection is all of its image, unless it says otherwise.
fn read_part(tile: &Element, size: Pos) -> Result<Rect> {
    let x = tile.whole("x", 0..=size.x - 1)?.unwrap_or(0);
    let y = tile.whole("y", 0..=size.y - 1)?.unwrap_or(0);
    let width = tile.whole("width", 1..=size.x - x)?.unwrap_or(size.x - x);
    let height = tile.whole("height", 1..=size.y - y)?.unwrap_or(size.y - y);
    Ok(Rect::new(Pos::new(x, y), width, height))
}

/// What a tile or a Wang colour is called: its name, its class and its [`LABEL_KEYS`].
pub fn labels(element: &Element) -> Vec<String> {
    // A Wang set's `type` is not its class.
    let class_key = if element.tag == "tile" { "type" } else { "name" };
    let attributes = [class_key, "class"].into_iter().filter_map(|key| element.get(key));
    let properties = element.properties().filter(|(name, _)| LABEL_KEYS.contains(name)).map(|(_, text)| text);
    attributes.chain(properties).map(simplified).filter(|label| !label.is_empty()).collect()
}

/// Makes `Deep_Water`, `DeepWater` and `deep water` the same.
pub fn simplified(name: &str) -> String {
    name.to_lowercase().replace([' ', '_', '-'], "")
}
