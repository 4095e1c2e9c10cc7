//! The scenery of a platform level.

use serde_json::{Value, json};

use super::{ObjectLayers, ObjectShape, Scenery, SceneryLayer, SceneryObject};
use crate::base::document::Fields;
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::formats::art::{Art, Gid};
use crate::formats::json::present_fields;
use crate::formats::strip_file::strip_fields;
use crate::formats::tiled::properties::{Owner, properties};
use crate::strip::ActorKind;
use crate::strip::level::{BoxPrize, Strip, StripTile};

impl Scenery {
    pub fn of_strip(strip: &Strip) -> Result<Self> {
        let mut art = Art::new()?;
        let layers = vec![
            layer("backdrop", strip, &mut art, |tile| tile == StripTile::Air),
            layer("ledges", strip, &mut art, |tile| tile == StripTile::Ledge),
            layer("solid", strip, &mut art, StripTile::is_solid),
        ];
        let mut objects = ObjectLayers::default();
        for at in strip.map.bounds().tiles() {
            if let Some((object, sprite)) = object_at(strip, at, &mut art) {
                objects.add_entity(object, sprite);
            }
        }
        for (at, class, sprite) in [(strip.start(), "start", "start"), (strip.goal(), "goal", "flag")] {
            objects.add_entity(SceneryObject::covering(Rect::new(at, 1, 1), class), art.sprite(sprite, None));
        }

        let mut fields = strip_fields(strip);
        fields.shift_remove("map");
        Ok(Self {
            size: strip.map.size(),
            background: art.built_in.sky,
            art,
            layers,
            groups: objects.finish(),
            floors: Vec::new(),
            letters: Vec::new(),
            properties: properties(Owner::Map, &Fields::new(), &fields),
        })
    }
}

/// The layer of those of a strip's tiles that `belongs` accepts.
fn layer(name: &'static str, strip: &Strip, art: &mut Art, belongs: fn(StripTile) -> bool) -> SceneryLayer {
    SceneryLayer::new(name, strip.map.size(), |at| {
        if belongs(strip.tile(at)) { tile_at(strip, at, art) } else { None }
    })
}

/// The top of the ground has turf on it.
fn tile_at(strip: &Strip, at: Pos, art: &mut Art) -> Option<Gid> {
    const GROUND: char = 'X';
    let glyph = strip.map[at];
    let is_surface = glyph == GROUND && strip.map.get(at.step(Dir::North)) != Some(&GROUND);
    let name = if is_surface { "turf" } else { art.built_in.name_for_strip_glyph(glyph)? };
    art.sprite(name, None)
}

/// The enemy, coin, box, cannon or biting plant on a tile, and its picture if the layers have none.
fn object_at(strip: &Strip, at: Pos, art: &mut Art) -> Option<(SceneryObject, Option<Gid>)> {
    let square = |class: &str, fields: Value| {
        SceneryObject::covering(Rect::new(at, 1, 1), class)
            .with_fields(&present_fields(fields), &Fields::new())
    };
    let point = |class: &str| Some((SceneryObject::new(at, ObjectShape::Point, class), None));
    let prize_box = |prize: BoxPrize, is_hidden: bool| {
        square("box", json!({ "gives": prize.name(), "hidden": is_hidden }))
    };

    let glyph = strip.map[at];
    if let Some(breed) = ActorKind::of(glyph) {
        let enemy = square("enemy", json!({ "breed": breed.name(), "winged": ActorKind::is_winged(glyph) }));
        return Some((enemy, art.sprite(breed.name(), None)));
    }
    // A cannon or a pipe covers several tiles, and its object goes on the top left one.
    let is_top_left =
        [Dir::West, Dir::North].into_iter().all(|dir| strip.map.get(at.step(dir)) != Some(&glyph));
    let object = match strip.tile(at) {
        StripTile::Coin => square("coin", Value::Null),
        StripTile::Box(prize) => prize_box(prize, false),
        StripTile::Hidden(prize) => prize_box(prize, true),
        _ if is_top_left && matches!(glyph, '*' | 'B') => return point("cannon"),
        _ if is_top_left && glyph == 'T' => return point("plant"),
        _ => return None,
    };
    Some((object, tile_at(strip, at, art)))
}
