//! A map as flat lists of tile layers and objects, with its groups, offsets and templates worked out.

use std::collections::hash_map::Entry;
use std::path::Path;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::fields::Properties;
use super::object::{self, MapObject, ObjectSetting, Template};
use super::tilesets::Tilesets;
use super::{Reader, beside, measure, tile_data};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::formats::tiled::element::Element;

/// A layer or a group with this property set is only there to be looked at.
pub const IGNORE: &str = "mossgate:ignore";

pub struct TiledMap {
    /// Its width and height. An infinite map, or a layer with an offset, may have tiles outside this.
    pub bounds: Rect,
    pub properties: Properties,
    pub tilesets: Tilesets,
    /// Lowest first.
    pub layers: Vec<TileLayer>,
    /// In the order of their ids, which is that in which they were made.
    pub objects: Vec<MapObject>,
}

pub struct TileLayer {
    pub name: String,
    /// With the names of its groups, such as `floor 1/walls`.
    pub path: String,
    pub properties: Properties,
    /// Each has an id for every tile of its rectangle.
    chunks: Vec<(Rect, Vec<u32>)>,
}

impl TileLayer {
    /// The place and id of each tile that is not empty.
    pub fn tiles(&self) -> impl Iterator<Item = (Pos, u32)> {
        self.chunks
            .iter()
            .flat_map(|(area, ids)| area.tiles().zip(ids.iter().copied()))
            .filter(|&(_, id)| id != 0)
    }
}

impl TiledMap {
    /// `file` is where `root` is from.
    pub fn read(root: &Element, file: &Path, reader: &mut Reader<'_>) -> Result<Self> {
        if let Some(orientation) = root.get("orientation").filter(|&name| name != "orthogonal") {
            return Err(Error::input(format!("the map is {orientation}, not orthogonal"))
                .hint("change that in Map Properties"));
        }
        let bounds = read_size(root)?;
        let pixels = |name| root.require_whole(name, 1..=limits::IMAGE_SIDE.max as i32).map(f64::from);
        // All the sizes are checked before any layer is unpacked.
        reader.cells = reader.cells.saturating_add(count_cells(root)?);
        limits::LAYER_CELLS.check(reader.cells)?;
        let map = Self {
            bounds,
            properties: Properties::read(root)?,
            tilesets: Tilesets::read(root, file, reader)?,
            layers: Vec::new(),
            objects: Vec::new(),
        };
        let tile_size = DVec2::new(pixels("tilewidth")?, pixels("tileheight")?);
        let mut walker = LayerWalker { map, file, reader, tile_size, templates: FxHashMap::default() };
        walker.add_children(root, &LayerPlace::default())?;
        walker.map.objects.sort_by_key(|object| object.id.unwrap_or(i32::MAX));
        Ok(walker.map)
    }

    /// Its `bounds`, grown to hold any tiles outside them.
    pub fn full_area(&self) -> Rect {
        let mut chunks = self.layers.iter().flat_map(|layer| &layer.chunks);
        if chunks.all(|(area, _)| area.is_within(self.bounds)) {
            return self.bounds;
        }
        self.painted_area().map_or(self.bounds, |painted| painted.union(self.bounds))
    }

    /// The rectangle round all the tiles that are not empty.
    pub fn painted_area(&self) -> Option<Rect> {
        Rect::bounding(self.layers.iter().flat_map(TileLayer::tiles).map(|(at, _)| at))
    }
}

fn read_size(element: &Element) -> Result<Rect> {
    let side = |name| {
        let tiles = element.require_whole(name, 0..=i32::MAX)?;
        limits::GRID_SIDE.check(tiles as usize).map(|()| tiles)
    };
    Ok(Rect::new(Pos::default(), side("width")?, side("height")?))
}

/// The elements of a tile layer that have a size: its chunks, or else the layer itself.
fn sized_parts(layer: &Element) -> Vec<&Element> {
    let Some(data) = layer.all("data").next() else { return Vec::new() };
    // An empty layer of an infinite map has neither chunks nor tiles.
    if data.all("chunk").next().is_some() || (data.children.is_empty() && data.text.trim().is_empty()) {
        return data.all("chunk").collect();
    }
    vec![layer]
}

fn count_cells(parent: &Element) -> Result<usize> {
    // However small a chunk is, it takes as long to unpack as this many tiles.
    const LEAST_COST: usize = 256;
    let mut cells = 0usize;
    for group in parent.all("group") {
        cells = cells.saturating_add(count_cells(group)?);
    }
    for layer in parent.all("layer") {
        for part in sized_parts(layer) {
            let name = layer.get("name").unwrap_or_default();
            let size = read_size(part).map_err(|error| error.context(format_args!("layer `{name}`")))?.size();
            cells = cells.saturating_add(LEAST_COST.max(size.x as usize * size.y as usize));
        }
    }
    Ok(cells)
}

/// What a layer takes from the groups that it is in.
#[derive(Default)]
struct LayerPlace {
    path: String,
    /// In pixels.
    offset: DVec2,
    is_locked: bool,
}

struct LayerWalker<'a, 'b> {
    map: TiledMap,
    file: &'a Path,
    reader: &'a mut Reader<'b>,
    tile_size: DVec2,
    /// By their paths.
    templates: FxHashMap<String, Template>,
}

impl LayerWalker<'_, '_> {
    fn add_children(&mut self, parent: &Element, outer: &LayerPlace) -> Result<()> {
        for layer in parent
            .children
            .iter()
            .filter(|child| ["group", "layer", "objectgroup"].contains(&child.tag.as_str()))
        {
            let name = layer.get("name").unwrap_or_default();
            let path = if outer.path.is_empty() {
                format!("{name:.80}")
            } else {
                format!("{}/{name:.80}", outer.path)
            };
            let in_layer = |error: Error| error.context(format_args!("layer `{path}`"));
            let properties = Properties::read(layer).map_err(in_layer)?;
            if properties.values.get(IGNORE).is_some_and(|value| value != false) {
                continue;
            }
            let [x, y] = ["offsetx", "offsety"].map(|name| measure(layer, name).map_err(in_layer));
            let is_locked = outer.is_locked || matches!(layer.get("locked"), Some("1" | "true"));
            let place =
                LayerPlace { path: path.clone(), offset: outer.offset + DVec2::new(x?, y?), is_locked };
            match layer.tag.as_str() {
                "group" => self.add_children(layer, &place)?,
                "objectgroup" => self.add_objects(layer, &place)?,
                _ => {
                    let chunks = self.read_chunks(layer, &place).map_err(in_layer)?;
                    self.map.layers.push(TileLayer { name: name.to_owned(), path, properties, chunks });
                }
            }
        }
        Ok(())
    }

    fn read_chunks(&mut self, layer: &Element, place: &LayerPlace) -> Result<Vec<(Rect, Vec<u32>)>> {
        let Some(data) = layer.all("data").next() else { return Err(Error::input("it has no data")) };
        let exact = place.offset / self.tile_size;
        let shift = Pos::new(exact.x.round() as i32, exact.y.round() as i32);
        if exact != exact.round() {
            let message =
                format!("layer `{}` is offset by part of a tile; that is rounded to {shift}", place.path);
            self.reader.warn(Error::input(message).context(self.file.display()));
        }
        let mut chunks = Vec::new();
        for part in sized_parts(layer) {
            let corner = Pos::new(measure(part, "x")? as i32, measure(part, "y")? as i32);
            let area = read_size(part)?.shifted(corner + shift);
            let holder = if part.tag == "chunk" { part } else { data };
            chunks.push((
                area,
                tile_data::decode(data, holder, area.width() as usize * area.height() as usize)?,
            ));
        }
        Ok(chunks)
    }

    fn add_objects(&mut self, layer: &Element, place: &LayerPlace) -> Result<()> {
        for element in layer.all("object") {
            limits::TILED_OBJECTS.check(self.map.objects.len() + 1)?;
            let object = self.read_object(element, place);
            self.map
                .objects
                .push(object.map_err(|error| error.context(object::title(element, &place.path)))?);
        }
        Ok(())
    }

    fn read_object(&mut self, element: &Element, place: &LayerPlace) -> Result<MapObject> {
        let template = match element.get("template").map(|path| self.templates.entry(path.to_owned())) {
            None => None,
            Some(Entry::Occupied(known)) => Some(&*known.into_mut()),
            Some(Entry::Vacant(new)) => {
                let template = Template::open(&beside(self.file, new.key()), self.reader)?;
                Some(&*new.insert(template))
            }
        };
        let setting = ObjectSetting {
            layer: &place.path,
            is_locked: place.is_locked,
            offset: place.offset,
            tile_size: self.tile_size,
            tilesets: &self.map.tilesets,
        };
        let object = MapObject::read(element, template, &setting)?;
        // A few bytes can ask for a copy of a large template or of a tile's properties.
        self.reader.copied +=
            template.map_or(0, Template::weight) + object.class.len() + object.properties.weight();
        limits::OBJECT_BYTES.check(self.reader.copied)?;
        Ok(object)
    }
}
