//! Scenery as the elements of a Tiled map.

use super::element::Element;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::limits;
use crate::formats::art::Gid;
use crate::formats::scenery::{GroupStyle, ObjectShape, Scenery, SceneryGroup, SceneryLayer, SceneryObject};

/// The class of a group of layers that is one floor.
const FLOOR_CLASS: &str = "floor";
/// How strongly Tiled draws the shapes that only mark something out.
const MARKER_OPACITY: f64 = 0.4;

pub fn build(scenery: &Scenery<'_>) -> Result<Element> {
    limits::TILED_CELLS
        .check(scenery.floors.len().saturating_mul(scenery.size.x as usize * scenery.size.y as usize))?;
    let tile_size = scenery.art.tile_size();
    let mut builder = MapBuilder { scenery, tile_size, last_layer_id: 0 };
    let layers = if scenery.floors.is_empty() {
        builder.layers(None)
    } else {
        (0..scenery.floors.len()).map(|index| builder.floor(index)).collect()
    };
    let object_count: usize = scenery.groups.iter().map(|group| group.objects.len()).sum();
    let mut map = Element::new("map")
        .with("version", "1.10")
        .with("orientation", "orthogonal")
        .with("renderorder", "right-down")
        .with("width", scenery.size.x)
        .with("height", scenery.size.y)
        .with("tilewidth", tile_size.x)
        .with("tileheight", tile_size.y)
        .with("infinite", 0)
        .with("backgroundcolor", scenery.background)
        .with("nextlayerid", builder.last_layer_id + 1)
        .with("nextobjectid", object_count + 1)
        .holding(scenery.art.tileset_elements())
        .holding(layers);
    map.set_properties(&scenery.properties);
    Ok(map)
}

struct MapBuilder<'a> {
    scenery: &'a Scenery<'a>,
    /// In pixels.
    tile_size: Pos,
    /// Ids count from 1. All kinds of layer share them.
    last_layer_id: usize,
}

impl MapBuilder<'_> {
    fn new_layer(&mut self, tag: &str, name: &str) -> Element {
        self.last_layer_id += 1;
        Element::new(tag).with("id", self.last_layer_id).with("name", name)
    }

    fn floor(&mut self, index: usize) -> Element {
        let group = self.new_layer("group", &self.scenery.floors[index].name).with("class", FLOOR_CLASS);
        group.holding(self.layers(Some(index)))
    }

    /// The layers of one floor, or of the whole map.
    fn layers(&mut self, floor: Option<usize>) -> Vec<Element> {
        let mut elements = Vec::new();
        for layer in &self.scenery.layers {
            elements.push(self.tile_layer(layer, floor));
        }
        for group in &self.scenery.groups {
            elements.push(self.object_layer(group, floor));
        }
        elements
    }

    /// A tile that is on no floor goes with the first.
    fn is_on(&self, at: Pos, floor: Option<usize>) -> bool {
        let floors = &self.scenery.floors;
        floor.is_none_or(|index| {
            index == floors.iter().position(|floor| floor.bounds.contains(at)).unwrap_or(0)
        })
    }

    fn tile_layer(&mut self, layer: &SceneryLayer, floor: Option<usize>) -> Element {
        let mut csv = String::new();
        for (at, tile) in layer.tiles.iter() {
            csv.push_str(if at.x == 0 { "\n" } else { "" });
            match tile.filter(|_| self.is_on(at, floor)) {
                Some(Gid(number)) => csv.push_str(&number.to_string()),
                None => csv.push('0'),
            }
            csv.push(',');
        }
        csv.pop();
        let data = Element { text: csv + "\n", ..Element::new("data").with("encoding", "csv") };
        let size = self.scenery.size;
        self.new_layer("layer", layer.name).with("width", size.x).with("height", size.y).holding([data])
    }

    fn object_layer(&mut self, group: &SceneryGroup, floor: Option<usize>) -> Element {
        let layer = self.new_layer("objectgroup", group.name);
        let layer = match group.style {
            GroupStyle::Picture => layer.with("locked", 1),
            GroupStyle::Markers => layer.with("opacity", MARKER_OPACITY),
            GroupStyle::Hidden => layer.with("visible", 0),
        };
        let objects = group.objects.iter().filter(|object| self.is_on(object.at, floor));
        layer.holding(objects.map(|object| self.object(object)))
    }

    fn pixels(&self, tiles: Pos) -> Pos {
        Pos::new(tiles.x * self.tile_size.x, tiles.y * self.tile_size.y)
    }

    fn object(&self, object: &SceneryObject) -> Element {
        let element = Element::new("object").with("id", object.id).with("name", &object.name);
        let corner = self.pixels(object.at);
        let element = element.with("type", &object.class).with("x", corner.x).with("y", corner.y);
        let sized = |element: Element, size: Pos| element.with("width", size.x).with("height", size.y);
        let mut element = match &object.shape {
            ObjectShape::Point => element
                .with("x", corner.x + self.tile_size.x / 2)
                .with("y", corner.y + self.tile_size.y / 2)
                .holding([Element::new("point")]),
            ObjectShape::Rectangle(size) => sized(element, self.pixels(*size)),
            // Every reader places a tile object by its bottom left corner. Few heed `objectalignment`.
            ObjectShape::Sprite(gid) => sized(element, self.scenery.art.size_of(*gid))
                .with("y", corner.y + self.tile_size.y)
                .with("gid", gid.0),
            ObjectShape::Polygon(corners) => {
                let offsets = corners.iter().map(|&at| self.pixels(at - object.at));
                let points: Vec<String> = offsets.map(|Pos { x, y }| format!("{x},{y}")).collect();
                element.holding([Element::new("polygon").with("points", points.join(" "))])
            }
        };
        element.set_properties(&object.properties);
        element
    }
}
