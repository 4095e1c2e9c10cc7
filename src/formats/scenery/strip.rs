//! The scenery of a platform level.

use serde_json::{Value, json};

use super::{ObjectLayers, ObjectShape, Scenery, SceneryLayer, SceneryObject};
use crate::base::document::Fields;
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::formats::art::sheet::Sheet;
use crate::formats::art::{Art, Gid, Subject};
use crate::formats::json::{present_fields, unquoted};
use crate::formats::strip_file::strip_fields;
use crate::formats::tiled::properties::{Owner, properties};
use crate::strip::ActorKind;
use crate::strip::level::{BoxPrize, Strip, StripTile};

impl<'a> Scenery<'a> {
    /// `own` is a user's tileset.
    pub fn of_strip(strip: &Strip, own: Option<&'a Sheet>) -> Result<Self> {
        let mut art = Art::new(own, &strip.notes.get("seed").map(unquoted).unwrap_or_default())?;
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
        for (at, class, names) in
            [(strip.start(), "start", ["start", "player"]), (strip.goal(), "goal", ["flag", "goal"])]
        {
            objects.add_entity(
                SceneryObject::covering(Rect::new(at, 1, 1), class),
                sprite(&names, at, &mut art),
            );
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
fn layer(
    name: &'static str,
    strip: &Strip,
    art: &mut Art<'_>,
    belongs: fn(StripTile) -> bool,
) -> SceneryLayer {
    SceneryLayer::new(name, strip.map.size(), |at| {
        if belongs(strip.tile(at)) { tile_at(strip, at, art) } else { None }
    })
}

/// The top of the ground has turf on it.
fn tile_at(strip: &Strip, at: Pos, art: &mut Art<'_>) -> Option<Gid> {
    const GROUND: char = 'X';
    let glyph = strip.map[at];
    let is_surface = glyph == GROUND && strip.map.get(at.step(Dir::North)) != Some(&GROUND);
    let name = art.built_in.name_for_strip_glyph(glyph)?;
    if is_surface { sprite(&["turf", name], at, art) } else { sprite(&[name], at, art) }
}

/// The first of `names` is that of a built-in sprite.
fn sprite(names: &[&str], at: Pos, art: &mut Art<'_>) -> Option<Gid> {
    let built_in = art.built_in.named(names.first()?, None);
    art.sprite(&Subject { names: names.to_vec(), fields: Fields::new(), built_in }, at)
}

/// The enemy, coin, box, cannon or biting plant on a tile, and its picture if the layers have none.
fn object_at(strip: &Strip, at: Pos, art: &mut Art<'_>) -> Option<(SceneryObject, Option<Gid>)> {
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
        return Some((enemy, sprite(&[breed.name(), "enemy"], at, art)));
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
