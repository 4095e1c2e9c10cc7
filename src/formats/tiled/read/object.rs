//! An object of a map: what it is, and which tiles it is on.

use std::path::Path;

use glam::DVec2;

use super::fields::Properties;
use super::tile_data::parse_id;
use super::tilesets::Tilesets;
use super::{Reader, class_of, measure};
use crate::base::document::Fields;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::formats::tiled::element::Element;
use crate::formats::tiled::properties::Encoding;
use crate::formats::tiled::tmx::is_allowed;
use crate::level::entity::{EntityType, ONE_TILE};

#[derive(Clone, Copy, PartialEq)]
pub enum Outline {
    Point,
    /// A rectangle, an ellipse or a polygon.
    Area,
    Tile,
    Text,
}

pub struct MapObject {
    pub id: Option<i32>,
    /// How a message names it.
    pub title: String,
    pub layer: String,
    pub is_locked: bool,
    pub name: String,
    /// Its own, or that of its template or tile. Empty if none has one.
    pub class: String,
    pub outline: Outline,
    /// The tiles that it most nearly covers. There is at least one.
    pub area: Rect,
    pub is_rotated: bool,
    pub properties: Properties,
}

/// An object that others are made from, with the tileset of its tile.
pub struct Template {
    object: Element,
    properties: Properties,
    tilesets: Tilesets,
}

impl Template {
    pub fn open(path: &Path, reader: &mut Reader<'_>) -> Result<Self> {
        let root = reader.open(path, "template")?;
        let mut read = || {
            let object = root.all("object").next().ok_or_else(|| Error::input("it has no object"))?.clone();
            let tilesets = Tilesets::read(&root, path, reader)?;
            Ok(Self { properties: Properties::read(&object)?, object, tilesets })
        };
        read().map_err(|error: Error| error.context(path.display()))
    }

    /// How many bytes each object that is made from it may copy.
    pub fn weight(&self) -> usize {
        weight(&self.object)
    }
}

fn weight(element: &Element) -> usize {
    let attributes = element.attributes.iter().map(|(name, value)| name.len() + value.len());
    size_of::<Element>()
        + element.text.len()
        + attributes.chain(element.children.iter().map(weight)).sum::<usize>()
}

/// Where the objects of a layer are.
pub struct ObjectSetting<'a> {
    pub layer: &'a str,
    pub is_locked: bool,
    /// In pixels, as is the next.
    pub offset: DVec2,
    pub tile_size: DVec2,
    pub tilesets: &'a Tilesets,
}

/// Such as "object 12 (`red key`) in layer `entities`".
pub fn title(element: &Element, layer: &str) -> String {
    let name = element.get("name").filter(|name| !name.is_empty()).or(class_of(element));
    let name = name.map(|name| format!(" (`{name:.40}`)")).unwrap_or_default();
    format!("object {:.20}{name} in layer `{layer:.80}`", element.get("id").unwrap_or("with no id"))
}

impl MapObject {
    pub fn read(own: &Element, template: Option<&Template>, setting: &ObjectSetting<'_>) -> Result<Self> {
        let mut properties = Properties::read(own)?;
        let mut element = own.clone();
        let mut tilesets = setting.tilesets;
        if let Some(template) = template {
            let lacking = template.object.attributes.iter().filter(|(name, _)| own.get(name).is_none());
            element.attributes.extend(lacking.cloned());
            element.children.extend(template.object.children.iter().cloned());
            properties.inherit(&template.properties)?;
            if own.get("gid").is_none() {
                tilesets = &template.tilesets;
            }
        }
        let mut class = class_of(&element);
        let mut outline = outline_of(&element);
        let mut anchor = DVec2::ZERO;
        if let Some(id) = element.get("gid") {
            let (tileset, tile) = tilesets.find(parse_id(id)?)?;
            (outline, anchor) = (Outline::Tile, tileset.anchor.into());
            // A sprite is only a picture, so it need not have what its tile has.
            if let Some(tile) = tile.filter(|_| class != Some(SPRITE_CLASS)) {
                let mut inherited = tile.properties.clone();
                let label =
                    ["type", "entity", "sprite"].into_iter().find_map(|key| tile.properties.text(key));
                inherited.values.retain(|key, _| !["type", "entity", "sprite"].contains(&key.as_str()));
                class = class.or(tile.class.as_deref()).or(label);
                properties.inherit(&inherited)?;
            }
        }
        Ok(Self {
            id: own.whole("id", 0..=i32::MAX)?,
            title: title(&element, setting.layer),
            layer: setting.layer.chars().take(80).collect(),
            is_locked: setting.is_locked,
            name: element.get("name").unwrap_or_default().to_owned(),
            class: class.unwrap_or_default().to_owned(),
            outline,
            area: area_of(&element, anchor, setting)?,
            is_rotated: measure(&element, "rotation")? != 0.0,
            properties,
        })
    }

    /// The one tile that it stands on: that of its middle or, if it is a tall picture, of its feet.
    pub fn tile(&self) -> Pos {
        let Rect { min, max } = self.area;
        let y = if self.outline == Outline::Tile { max.y - 1 } else { min.y + (max.y - min.y - 1) / 2 };
        Pos::new(min.x + (max.x - min.x - 1) / 2, y)
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).context(&self.title)
    }

    /// Whether it is passed over for having no class. A text is taken for a note, and needs no warning.
    pub fn is_classless(&self, warn: &mut dyn FnMut(Error)) -> bool {
        if self.class.is_empty() && self.outline != Outline::Text {
            warn(
                self.error("it has no class, so it is left out")
                    .hint("give it one, such as `key` or `chest`"),
            );
        }
        self.class.is_empty()
    }

    /// Its fields as an entity, apart from `at`.
    pub fn entity_fields(&self, warn: &mut dyn FnMut(Error)) -> Fields {
        let mut properties = self.properties.clone();
        let kind = EntityType::named(&self.class);
        let is_gate = matches!(kind, Some(EntityType::Door | EntityType::Valve | EntityType::Barrier));
        match kind {
            Some(EntityType::Door) => properties.split("needs", Encoding::Strings, |_| true),
            Some(EntityType::Stairs) => properties.split("to", Encoding::Values, |_| true),
            Some(EntityType::Valve) if self.is_rotated => {
                warn(self.error("it is rotated, but only its `dir` says which way it leads"));
            }
            _ => {}
        }
        if is_gate {
            properties.split("between", Encoding::Strings, |rooms| rooms.len() == 2);
        } else if self.area.size() != ONE_TILE && self.outline != Outline::Tile {
            warn(self.error("only a gate covers several tiles, so it is put on the middle one"));
        }
        let mut fields = properties.into_fields();
        if !fields
            .get("type")
            .and_then(|class| class.as_str())
            .is_some_and(|class| is_stand_in(class, &self.class))
        {
            fields.insert("type".to_owned(), self.class.as_str().into());
        }
        let has_own_name = !self.name.is_empty() && self.name != self.class;
        if has_own_name
            && !fields
                .get("name")
                .and_then(|name| name.as_str())
                .is_some_and(|name| is_stand_in(name, &self.name))
        {
            fields.insert("name".to_owned(), self.name.as_str().into());
        }
        if is_gate && self.area.size() != ONE_TILE {
            fields.insert("size".to_owned(), serde_json::json!(self.area.size()));
        }
        fields
    }
}

/// The class of an object that is only the picture of another.
pub const SPRITE_CLASS: &str = "sprite";

/// Whether `written` is what Tiled was given for `exact`, which may have letters that XML cannot hold.
pub fn is_stand_in(exact: &str, written: &str) -> bool {
    let replaced =
        exact.chars().map(|letter| if is_allowed(letter) { letter } else { char::REPLACEMENT_CHARACTER });
    exact == written || replaced.eq(written.chars())
}

fn outline_of(element: &Element) -> Outline {
    let has = |tag| element.all(tag).next().is_some();
    if has("text") {
        Outline::Text
    } else if has("point") {
        Outline::Point
    } else {
        Outline::Area
    }
}

/// An object need not be on the grid: it gets the tiles that are nearest to its box.
fn area_of(element: &Element, anchor: DVec2, setting: &ObjectSetting<'_>) -> Result<Rect> {
    let place = DVec2::new(measure(element, "x")?, measure(element, "y")?) + setting.offset;
    let (sine, cosine) = libm::sincos(measure(element, "rotation")?.to_radians());
    let (mut min, mut max) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    for corner in corners_of(element, anchor)? {
        let corner = (place + DVec2::new(cosine, sine).rotate(corner)) / setting.tile_size;
        (min, max) = (min.min(corner), max.max(corner));
    }
    let size = (max - min).round().max(DVec2::ONE);
    limits::GRID_SIDE.check(size.max_element() as usize)?;
    let first = ((min + max - size) / 2.0 + 0.5).floor();
    Ok(Rect::new(Pos::new(first.x as i32, first.y as i32), size.x as i32, size.y as i32))
}

/// From its `x` and `y`, before it is rotated.
fn corners_of(element: &Element, anchor: DVec2) -> Result<Vec<DVec2>> {
    if let Some(points) = element.children.iter().find_map(|child| child.get("points")) {
        let read_point = |pair: &str| {
            let (x, y) = pair.split_once(',').unwrap_or((pair, ""));
            let point = Element::new("point").with("x", x).with("y", y);
            Ok(DVec2::new(measure(&point, "x")?, measure(&point, "y")?))
        };
        let corners: Vec<DVec2> = points.split_whitespace().map(read_point).collect::<Result<_>>()?;
        return Ok(if corners.is_empty() { vec![DVec2::ZERO] } else { corners });
    }
    let size = DVec2::new(measure(element, "width")?, measure(element, "height")?);
    // A tile object with no size still lies above its place, not below.
    let size = if anchor == DVec2::ZERO { size } else { size.max(DVec2::ONE) };
    Ok([DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE].map(|corner| (corner - anchor) * size).to_vec())
}
