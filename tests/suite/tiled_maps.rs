//! What a Tiled map holds of a level, and where. The places are those at which Tiled 1.8, pytmx and
//! Phaser 3 all show an object on its tile.

use mossgate::{Artifact, Format, Level, Value};
use serde_json::json;
use tiled::{Loader, ObjectShape, PropertyValue};

use crate::export;
use crate::folder::Folder;

const TOWER: &str = r#"format = 2
kind = "dungeon"
map = [
  '#######.#####',
  '#@.#..#.#..>#',
  '#=....#.#.%.#',
  '#.....#.#...#',
  '#######.#####',
]
floors = [{ name = "top", bounds = [0, 0, 8, 5] }, { name = "cellar", bounds = [8, 0, 5, 5] }]
legend."=" = { name = "lava", walkable = true, colour = "red", damage = 3 }
legend."%" = { name = "acid", walkable = true, colour = "red", glyph = "mine" }
entities = [
  { type = "door", at = [3, 2], size = [1, 2], needs = ["red"] },
  { type = "key", at = [2, 1], gives = "red", tags = ["a", "b"], odds = [1, 2.5], stats = { hp = 1 }, width = 2 },
  { type = "stairs", at = [5, 1], to = [9, 1] },
  { type = "monster", at = [9, 3], name = "monster", says = "a,b\nc" },
]
rooms = [
  { id = "a", at = [1, 3], bounds = [1, 1, 2, 3], tiles = [[1, 1, 2], [1, 2, 2], [1, 3, 1]] },
  { id = "b", at = [4, 1] },
  { id = "c", at = [10, 1] },
]
links = [
  { from = "a", to = "b", gated = true, at = [3, 2], size = [1, 2], facing = "E" },
  { from = "b", to = "c", gated = false, stairs = true },
]"#;

fn tower() -> Level {
    Level::parse("tower.toml", TOWER).unwrap()
}

pub fn named<'a>(list: &'a Value, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|item| item["name"] == name).unwrap()
}

pub fn properties(owner: &Value) -> Value {
    let list = owner["properties"].as_array().unwrap().iter();
    list.map(|property| (property["name"].as_str().unwrap(), property["value"].clone())).collect()
}

fn tmj(level: &Level) -> Value {
    serde_json::from_str(&export(level, Format::Tmj)).unwrap()
}

fn objects<'a>(map: &'a Value, floor: &str, layer: &str) -> &'a Value {
    &named(&named(&map["layers"], floor)["layers"], layer)["objects"]
}

fn place(object: &Value) -> Value {
    json!([object["x"], object["y"], object["width"], object["height"]])
}

#[test]
fn an_entity_is_placed_by_its_top_and_its_sprites_by_their_bottom() {
    let map = tmj(&tower());
    let door = named(objects(&map, "top", "entities"), "door");
    assert_eq!(place(door), json!([48, 32, 16, 32]));
    assert!(door.get("gid").is_none());
    let sprites = objects(&map, "top", "sprites");
    assert_eq!([place(&sprites[0]), place(&sprites[1])], [json!([48, 48, 16, 16]), json!([48, 64, 16, 16])]);
    assert_eq!(properties(&sprites[1])["entity"], door["id"]);
    assert!(map["tilesets"][0].get("objectalignment").is_none());
}

#[test]
fn rooms_have_outlines_and_links_their_doorways() {
    let map = tmj(&tower());
    let outline = &objects(&map, "top", "outlines")[0];
    assert_eq!(place(outline), json!([16, 16, 0, 0]));
    let corners = [(0, 0), (32, 0), (32, 32), (16, 32), (16, 48), (0, 48)];
    assert_eq!(outline["polygon"], json!(corners.map(|(x, y)| json!({ "x": x, "y": y }))));
    assert_eq!(properties(outline), json!({ "room": "a", "bounds": "1,1,2,3" }));

    let links = objects(&map, "top", "links");
    assert_eq!(place(&links[0]), json!([48, 32, 16, 32]));
    assert_eq!(properties(&links[0]), json!({ "from": "a", "to": "b", "gated": true, "facing": "E" }));
    assert_eq!(links[1]["point"], true);
    assert_eq!(properties(&map)["format"], 2);
}

#[test]
fn custom_fields_say_how_they_are_to_be_read() {
    let map = tmj(&tower());
    let expected = json!({
        "gives": "red", "tags": "a,b", "odds": "1,2.5", "stats": r#"{"hp":1}"#, "field:width": 2,
        "mossgate:types": r#"{"tags":"strings","odds":"values","stats":"json"}"#,
    });
    assert_eq!(properties(named(objects(&map, "top", "entities"), "key")), expected);
    let monster = named(objects(&map, "cellar", "entities"), "monster");
    assert_eq!(properties(monster), json!({ "field:name": "monster", "says": "a,b\nc" }));
}

#[test]
fn each_floor_is_a_group_with_its_own_tiles_and_objects() {
    let folder = Folder::new();
    folder.run_with("generate - -o a.tmx", TOWER).assert_succeeded();
    let map = Loader::new().load_tmx_map(folder.path("a.tmx")).unwrap();
    let layer = |floor: usize, name: &str| {
        let group = map.get_layer(floor).unwrap().as_group_layer().unwrap();
        group.layers().find(|layer| layer.name == name).unwrap()
    };
    let detail = |floor, x, y| layer(floor, "details").as_tile_layer().unwrap().get_tile(x, y);
    let lava = detail(0, 1, 2).unwrap().get_tile().unwrap();
    assert_eq!(lava.properties["damage"], PropertyValue::IntValue(3));
    let acid = detail(1, 10, 2).unwrap().get_tile().unwrap();
    assert_eq!(acid.properties["terrain"], PropertyValue::StringValue("acid".into()));
    assert_eq!(acid.properties["field:glyph"], PropertyValue::StringValue("mine".into()));
    assert!(detail(1, 1, 2).is_none() && detail(0, 10, 2).is_none());

    let monster = layer(1, "entities").as_object_layer().unwrap().get_object(0).unwrap();
    assert_eq!(monster.shape, ObjectShape::Rect { width: 16.0, height: 16.0 });
    assert_eq!(monster.properties["says"], PropertyValue::StringValue("a,b\nc".into()));
}

#[test]
fn any_number_of_look_alikes_keep_their_names() {
    let glyphs = "abcdefghijk";
    let mut text = format!("format = 1\nkind = 'dungeon'\nmap = ['{glyphs}@>']\n");
    for glyph in glyphs.chars() {
        text += &format!("legend.{glyph} = {{ name = 'goo {glyph}', walkable = true }}\n");
    }
    let folder = Folder::new();
    folder.run_with("generate - -o a.tmx", &text).assert_succeeded();
    let map = Loader::new().load_tmx_map(folder.path("a.tmx")).unwrap();
    let details = map.get_layer(1).unwrap().as_tile_layer().unwrap();
    for (x, glyph) in (0..).zip(glyphs.chars()) {
        let tile = details.get_tile(x, 0).unwrap().get_tile().unwrap();
        assert_eq!(tile.properties["terrain"], PropertyValue::StringValue(format!("goo {glyph}")));
    }
}

/// The pixels of a PNG, row by row.
pub fn pixels(bytes: &[u8]) -> Vec<Vec<[u8; 3]>> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut samples).unwrap().width as usize;
    samples.as_chunks().0.chunks(width).map(<[_]>::to_vec).collect()
}

#[test]
fn text_and_images_show_floors_and_wide_gates() {
    let text = export(&tower(), Format::Ascii);
    assert!(text.starts_with("top, from [0, 0]:\n#######.\n#@r#.<#.\n#=.R..#.\n#..R..#.\n"), "{text}");
    assert!(text.contains("\n\ncellar, from [8, 0]:\n#####\n#..>#\n"), "{text}");

    let image = pixels(&Artifact::from(tower()).export(Format::Png).unwrap());
    let middle_row_of = |x: usize, y: usize| &image[y * 16 + 8][x * 16..][..16];
    assert_eq!(middle_row_of(3, 2), middle_row_of(3, 3));
    assert_ne!(middle_row_of(3, 3), middle_row_of(2, 3));
}
