//! A map as the shape of a room.

use super::map::TiledMap;
use super::object::{MapObject, SPRITE_CLASS};
use super::terrain::TerrainReader;
use crate::base::document::Fields;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::level::terrain::{Legend, WALL};

const CONNECTOR_CLASS: &str = "connector";
const SPOT_CLASS: &str = "spot";
/// Objects of these classes lie over the columns and the rows that repeat.
const WIDER_CLASS: &str = "wider";
const TALLER_CLASS: &str = "taller";

/// What is on one tile of a shape.
#[derive(Clone, Copy, PartialEq)]
pub enum ShapeTile {
    /// By its glyph in the shape's legend.
    Terrain(char),
    Connector,
    Spot,
    /// By its index in the shape's entities.
    Entity(usize),
}

pub struct DrawnShape {
    pub tiles: Grid<ShapeTile>,
    pub legend: Legend,
    /// The title of each one's object, and its fields.
    pub entities: Vec<(String, Fields)>,
    pub marked_columns: Vec<bool>,
    pub marked_rows: Vec<bool>,
}

impl DrawnShape {
    /// `legend` is the recipe's, whose terrain the tiles may name.
    pub fn read(map: &TiledMap, legend: Legend, warn: &mut dyn FnMut(Error)) -> Result<Self> {
        let painted = map.painted_area().ok_or_else(|| Error::input("no tile is painted"))?;
        limits::SHAPE_SIDE.check(painted.width().max(painted.height()) as usize)?;
        let canvas = painted.expanded(1);
        let mut terrain = TerrainReader::new(map, legend)?;
        let glyphs = terrain.read(canvas, warn)?;

        // Floor that reaches the edge of what is painted gets a wall, unless a connector is to go there.
        let connectors: Vec<Rect> = map
            .objects
            .iter()
            .filter(|object| object.class == CONNECTOR_CLASS)
            .map(|object| object.area)
            .collect();
        let is_inner = |at: &Pos| {
            terrain.legend.is_walkable(glyphs[*at - canvas.min])
                && !connectors.iter().any(|area| area.contains(*at))
        };
        let inner = Rect::bounding(painted.tiles().filter(is_inner))
            .ok_or_else(|| Error::input("it has no floor"))?;
        let area = painted.union(inner.expanded(1));
        let glyph_at = |at: Pos| glyphs.get(at + area.min - canvas.min).copied().unwrap_or(WALL);
        let mut shape = Self {
            tiles: Grid::from_fn(area.width(), area.height(), |at| ShapeTile::Terrain(glyph_at(at))),
            legend: terrain.legend,
            entities: Vec::new(),
            marked_columns: vec![false; area.width() as usize],
            marked_rows: vec![false; area.height() as usize],
        };
        for object in &map.objects {
            shape.add(object, area.min, warn)?;
        }
        Ok(shape)
    }

    /// `origin` is the map's tile at the shape's top left corner.
    fn add(&mut self, object: &MapObject, origin: Pos, warn: &mut dyn FnMut(Error)) -> Result<()> {
        let area = object.area.shifted(Pos::default() - origin);
        match object.class.as_str() {
            WIDER_CLASS => mark(&mut self.marked_columns, area.min.x..area.max.x),
            TALLER_CLASS => mark(&mut self.marked_rows, area.min.y..area.max.y),
            CONNECTOR_CLASS => {
                for at in area.tiles() {
                    self.put(object, at, ShapeTile::Connector)?;
                }
            }
            SPOT_CLASS => self.put(object, object.tile() - origin, ShapeTile::Spot)?,
            SPRITE_CLASS => {}
            "start" | "goal" | "room" | "link" | "outline" => {
                warn(object.error("this is for a whole level, so it is left out of the shape"));
            }
            _ if object.is_classless(warn) => {}
            _ => {
                self.put(object, object.tile() - origin, ShapeTile::Entity(self.entities.len()))?;
                self.entities.push((object.title.clone(), object.entity_fields(warn)));
            }
        }
        Ok(())
    }

    fn put(&mut self, object: &MapObject, at: Pos, tile: ShapeTile) -> Result<()> {
        match self.tiles.get(at) {
            None => Err(object.error("it is outside the room")),
            Some(&ShapeTile::Terrain(glyph))
                if tile != ShapeTile::Connector && !self.legend.is_walkable(glyph) =>
            {
                Err(object.error("it is on a tile that cannot be walked on"))
            }
            Some(ShapeTile::Terrain(_)) => {
                self.tiles[at] = tile;
                Ok(())
            }
            Some(_) => Err(object.error("it shares a tile with another object")),
        }
    }
}

fn mark(marks: &mut [bool], span: std::ops::Range<i32>) {
    for (index, is_marked) in (0..).zip(marks) {
        *is_marked |= span.contains(&index);
    }
}
