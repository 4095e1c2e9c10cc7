//! A [`dungeon`] or a [`strip`] as layers of tiles and groups of objects, for both PNG and Tiled.

mod dungeon;
mod outline;
mod strip;
mod tint;

#[cfg(feature = "app")]
pub use self::dungeon::starter_shape;
pub use self::tint::Tint;
use super::art::{Art, Gid};
use super::tiled::element::Element;
use super::tiled::properties::{Owner, properties};
use crate::base::colour::Rgb;
use crate::base::document::Fields;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::level::Floor;

/// All that is drawn of a map, in the terms of Tiled.
pub struct Scenery<'a> {
    /// In tiles.
    pub size: Pos,
    pub background: Rgb,
    /// The tilesets that its tiles are from.
    pub art: Art<'a>,
    /// Lowest first.
    pub layers: Vec<SceneryLayer>,
    /// These lie above the layers.
    pub groups: Vec<SceneryGroup>,
    /// Empty if there is only one.
    pub floors: Vec<Floor>,
    /// The letters that tie keys to their locks in an image.
    pub letters: Vec<(Pos, char)>,
    /// Those of the whole map.
    pub properties: Vec<Element>,
}

/// A grid of tiles, with gaps.
pub struct SceneryLayer {
    pub name: &'static str,
    pub tiles: Grid<Option<Gid>>,
    /// For images only, since Tiled cannot tint a single tile. It may be empty.
    pub tints: Grid<Option<Tint>>,
}

impl SceneryLayer {
    fn new(name: &'static str, size: Pos, tile_at: impl FnMut(Pos) -> Option<Gid>) -> Self {
        Self { name, tiles: Grid::from_fn(size.x, size.y, tile_at), tints: Grid::default() }
    }
}

/// What Tiled calls an object layer.
pub struct SceneryGroup {
    pub name: &'static str,
    pub style: GroupStyle,
    pub objects: Vec<SceneryObject>,
}

/// How Tiled shows an object layer.
#[derive(Clone, Copy)]
pub enum GroupStyle {
    /// It is only to be looked at, so it is locked.
    Picture,
    /// Faintly.
    Markers,
    Hidden,
}

/// Something on the map that has properties of its own.
pub struct SceneryObject {
    /// Unique in the map, and counted from 1.
    pub id: usize,
    /// Its top left tile.
    pub at: Pos,
    pub shape: ObjectShape,
    /// Its type, such as `door`.
    pub class: String,
    pub name: String,
    pub properties: Vec<Element>,
}

pub enum ObjectShape {
    /// In the middle of the tile.
    Point,
    /// Of this many tiles across and down.
    Rectangle(Pos),
    Sprite(Gid),
    /// Each corner is the top left one of a tile.
    Polygon(Vec<Pos>),
}

impl SceneryObject {
    /// An object that is named after its class. [`ObjectLayers`] gives it its id.
    fn new(at: Pos, shape: ObjectShape, class: &str) -> Self {
        Self { id: 0, at, shape, class: class.to_owned(), name: class.to_owned(), properties: Vec::new() }
    }

    fn covering(area: Rect, class: &str) -> Self {
        Self::new(area.min, ObjectShape::Rectangle(area.size()), class)
    }

    fn named(self, name: impl ToString) -> Self {
        Self { name: name.to_string(), ..self }
    }

    fn with_fields(self, own: &Fields, custom: &Fields) -> Self {
        Self { properties: properties(Owner::Object, own, custom), ..self }
    }
}

/// Collects the object layers, and numbers their objects in the order that they are added.
#[derive(Default)]
struct ObjectLayers {
    last_id: usize,
    entities: Vec<SceneryObject>,
    /// For each tile of an entity: the tile, its picture and the entity's id.
    sprites: Vec<(Pos, Gid, usize)>,
    others: Vec<SceneryGroup>,
}

impl ObjectLayers {
    /// An entity is a plain shape, since those are placed by their top left corner in every program. Its
    /// picture is another object.
    fn add_entity(&mut self, entity: SceneryObject, sprite: Option<Gid>) {
        let entity = self.numbered(entity);
        if let (Some(gid), ObjectShape::Rectangle(size)) = (sprite, &entity.shape) {
            self.sprites.extend(Rect::new(entity.at, size.x, size.y).tiles().map(|at| (at, gid, entity.id)));
        }
        self.entities.push(entity);
    }

    fn add_group(&mut self, name: &'static str, style: GroupStyle, objects: Vec<SceneryObject>) {
        let objects = objects.into_iter().map(|object| self.numbered(object)).collect();
        self.others.push(SceneryGroup { name, style, objects });
    }

    fn numbered(&mut self, object: SceneryObject) -> SceneryObject {
        self.last_id += 1;
        SceneryObject { id: self.last_id, ..object }
    }

    /// The sprites go lowest, so that a click in Tiled finds the entity.
    fn finish(mut self) -> Vec<SceneryGroup> {
        let mut sprites = Vec::new();
        for (at, gid, entity_id) in std::mem::take(&mut self.sprites) {
            let mut sprite = SceneryObject::new(at, ObjectShape::Sprite(gid), "sprite").named("");
            let reference = Element::new("property").with("name", "entity").with("type", "object");
            sprite.properties.push(reference.with("value", entity_id));
            sprites.push(self.numbered(sprite));
        }
        let mut groups = vec![
            SceneryGroup { name: "sprites", style: GroupStyle::Picture, objects: sprites },
            SceneryGroup { name: "entities", style: GroupStyle::Markers, objects: self.entities },
        ];
        groups.extend(self.others);
        groups
    }
}
