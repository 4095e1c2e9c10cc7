//! Maps that were edited in Tiled, read as levels. Tiled 1.8 saved the `level-*` files in `tests/tiled`, from
//! mossgate's own maps.

use std::io::{self, Write};
use std::path::Path;

use base64::Engine;
use mossgate::{Artifact, Format, Level, Pos, Value, Verdict};
use serde_json::json;

use crate::{dungeon, export, files_in, parse_json, recipe, repository};

const TMX: &str = include_str!("../stored/level-1.tmx");
const KEY: &str = r#"<object id="3" name="key" type="key" x="32" y="16" width="16" height="16">"#;
const START: &str = r#"<object id="6" name="start" type="start" x="16" y="16" width="16" height="16"/>"#;

fn original() -> Value {
    parse_json(include_str!("../stored/level-1.json"))
}

fn read_sample(path: &Path) -> io::Result<Vec<u8>> {
    std::fs::read(repository().join("tests/tiled").join(path))
}

/// The level, and its warnings.
fn open(name: &str, text: &str) -> (Level, String) {
    let (mut results, warnings) =
        Artifact::import_with(name, text, read_sample).unwrap_or_else(|error| panic!("{error}"));
    (results.remove(0).into_dungeon().unwrap(), warnings.join("\n"))
}

#[track_caller]
fn edited(old: &str, new: &str) -> String {
    assert!(TMX.contains(old), "{old}");
    TMX.replacen(old, new, 1)
}

fn with_object(object: &str) -> String {
    edited(START, &format!("{START}{object}"))
}

fn json_of(level: &Level) -> Value {
    parse_json(&export(level, Format::Json))
}

#[track_caller]
fn fields(text: &str) -> Value {
    let (level, warnings) = open("a.tmx", text);
    assert_eq!(warnings, "");
    json_of(&level)
}

#[track_caller]
fn assert_refused(text: &str, message: &str) {
    let error = Artifact::import_with("a.tmx", text, read_sample).map(drop).unwrap_err().to_string();
    assert!(error.contains(message), "expected `{message}`: {error}");
}

/// A layer above the others, with one tile.
fn with_tile(attributes: &str, x: usize, y: usize, id: u32) -> String {
    let mut ids = vec!["0".to_owned(); 14 * 5];
    ids[y * 14 + x] = id.to_string();
    let data = format!(r#"<data encoding="csv">{}</data>"#, ids.join(","));
    edited("</map>", &format!(r#"<layer {attributes} width="14" height="5">{data}</layer></map>"#))
}

#[test]
fn a_generated_level_reads_back_byte_for_byte() {
    let tower = recipe("keep", &[("floors", "2"), ("door_width", "2"), ("rooms", "12")]);
    for recipe in [recipe("temple", &[]), recipe("caves", &[]), tower] {
        let level = dungeon(&recipe, 1);
        for format in [Format::Tmx, Format::Tmj] {
            // The text alone tells the format.
            let again = Artifact::import("map", export(&level, format)).unwrap().remove(0);
            assert_eq!(export(&again.into_dungeon().unwrap(), Format::Json), export(&level, Format::Json));
        }
        // What is mended after an edit is already right in a generated level.
        assert_eq!(
            fields(
                &export(&level, Format::Tmx)
                    .replace("mossgate:digest\" type=\"string\" value=\"", "mossgate:digest\" value=\"x")
            ),
            json_of(&level)
        );
    }
}

#[test]
fn odd_names_and_rooms_read_back() {
    let text = r#"format = 1
        kind = "dungeon"
        map = ['@.....>']
        width = 3
        entities = [
          { type = "start", at = [1, 0], name = "a\tb" },
          { type = "room", at = [2, 0], name = "", "field:x" = [" a"], none = [] },
          { type = "door", at = [3, 0], size = [9, 9], between = ["p", "q"] },
          { type = "sprite", at = [4, 0], to = "1,2", room = "q" },
        ]
        rooms = [{ id = "p", at = [0, 0], tiles = [[0, 0, 1]], cell = "A3" }]
        links = [{ from = "p", to = "q", gated = true, at = [5, 0] }]"#;
    let level = Level::parse("odd.toml", text).unwrap();
    for format in [Format::Tmx, Format::Tmj] {
        assert_eq!(fields(&export(&level, format)), json_of(&level));
    }
}

#[test]
fn every_encoding_that_tiled_saves_gives_the_same_level() {
    let mut count = 0;
    for path in files_in("tests/tiled") {
        let name = path.file_name().unwrap().to_str().unwrap();
        if name.starts_with("level") && !name.contains("released") {
            assert_eq!(
                json_of(&open(name, &std::fs::read_to_string(&path).unwrap()).0),
                original(),
                "{name}"
            );
            count += 1;
        }
    }
    assert_eq!(count, 4);
    assert_eq!(fields(&TMX.replace("\" type=\"key\"", "\" class=\"key\"")), original());
}

#[test]
fn a_map_from_the_first_release_opens() {
    let level = fields(include_str!("../tiled/level-released-xml.tmx"));
    assert_eq!(level["map"], json!(["#######", "#..,..#", "#######"]));
    assert_eq!(
        level["entities"][0],
        json!({ "type": "key", "at": [1, 1], "gives": "red", "stats": { "hp": 1 } })
    );
    assert_eq!([&level["odds"], &level["solution"]], [&json!([1, 2]), &json!("WEEEE")]);
}

#[test]
fn a_key_that_is_moved_off_the_grid_changes_its_room_and_the_verdict() {
    let (level, _) = open("a.tmx", &edited(KEY, &KEY.replace(r#"x="32" y="16""#, r#"x="69.5" y="43""#)));
    assert_eq!(level.solution(), None);
    assert_eq!(level.entities()[2].at, Pos::new(4, 3));
    assert_eq!(level.prove().reason.unwrap(), "the key in room b lies behind the door a–b that needs it");
}

#[test]
fn a_painted_wall_is_a_wall_however_it_is_flipped_or_offset() {
    const FLIPPED_WALL: u32 = 0xa000_0000 + 258;
    let level = fields(&with_tile(r#"name="more" offsetx="32" offsety="-16""#, 2, 4, FLIPPED_WALL));
    assert_eq!(level["map"][3], "#...#.###...##");
    assert_eq!(level["rooms"][1]["tiles"], json!([[4, 1, 2], [4, 2, 2], [5, 3, 1]]));
    assert_eq!(level["solution"], original()["solution"]);

    let under_moss = fields(&edited("201,203,1,1,1,1,202", "201,203,258,1,1,1,202"));
    assert_eq!(under_moss["map"][2], "#=#...###.~.##");
}

#[test]
fn tiles_past_the_left_edge_move_every_coordinate() {
    let level = fields(&with_tile(r#"name="more" offsetx="-32""#, 0, 1, 1));
    assert_eq!(level["map"][1], ".##..#..###...##");
    assert_eq!([&level["start"], &level["entities"][3]["to"]], [&json!([3, 1]), &json!([11, 1])]);
    assert_eq!(level["floors"][1]["bounds"], json!([9, 0, 7, 5]));
    assert_eq!(level["solution"], original()["solution"]);
}

#[test]
fn when_all_is_moved_as_by_a_resize_so_are_the_tiles_that_properties_name() {
    let level = fields(&TMX.replace("<group ", r#"<group offsety="32" "#));
    assert_eq!([&level["start"], &level["entities"][3]["to"]], [&json!([1, 3]), &json!([9, 3])]);
    assert_eq!(level["rooms"][1]["bounds"], json!([4, 3, 2, 3]));
    assert_eq!(Level::parse("a.json", &level.to_string()).unwrap().prove().verdict, Verdict::Playable);
}

#[test]
fn new_objects_of_every_form_are_entities() {
    let level = fields(&with_object(
        r##"<object id="30" name="box" class="chest" x="70" y="40"><point/><properties>
          <property name="n" type="int" value="3"/><property name="tint" type="color" value="#ff00ff00"/>
          <property name="text">a
b</property><property name="near" type="object" value="3"/>
          <property name="stats" type="class"><properties><property name="f" type="float" value="0.5"/></properties></property>
        </properties></object>
        <object id="31" type="potion" gid="2147483690" x="80" y="48" width="16" height="32"/>
        <object id="32" template="key.tx" x="32" y="64"/>
        <object id="33" type="door" x="160" y="64" width="16" height="32" rotation="-90"><properties>
          <property name="needs" value="red, blue"/><property name="between" value="a,b"/>
        </properties></object>
        <object id="34" x="0" y="0" width="90" height="20"><text>a note</text></object>"##,
    ));
    let expected = json!([
        { "type": "chest", "at": [4, 2], "name": "box", "n": 3, "tint": "#ff00ff00", "text": "a\nb", "near": 3, "stats": { "f": 0.5 } },
        { "type": "potion", "at": [5, 2] },
        { "type": "key", "at": [2, 3], "gives": "blue" },
        { "type": "door", "at": [10, 3], "size": [2, 1], "needs": ["red", "blue"], "consumes": false, "secret": false },
    ]);
    assert_eq!(level["entities"].as_array().unwrap()[5..], expected.as_array().unwrap()[..]);
}

#[test]
fn stairs_can_lead_to_an_object() {
    let level =
        fields(&edited(r#"name="to" type="string" value="9,1""#, r#"name="to" type="object" value="10""#));
    assert_eq!(level["entities"][3]["to"], json!([10, 1]));
}

#[test]
fn a_map_made_from_nothing_is_read_by_the_labels_of_its_tiles() {
    let level = fields(
        r#"<map width="6" height="1" tilewidth="24" tileheight="32"><tileset firstgid="1" name="ship">
          <tile id="0" class="Floor"/>
          <tile id="1"><properties><property name="terrain" value="Deep_Water"/><property name="sound" value="x"/></properties></tile>
          <tile id="2"><properties><property name="terrain" value="grate"/><property name="walkable" type="bool" value="true"/></properties></tile>
          <tile id="4" type="start"/>
          <wangsets><wangset><wangcolor name="floor"/><wangcolor name="moss"/><wangtile tileid="3" wangid="0,1,0,2,0,1,0,1"/></wangset></wangsets>
        </tileset>
        <layer name="a" width="6" height="1"><data encoding="csv">1,2,3,4,0,1</data></layer>
        <objectgroup><object id="1" gid="5" x="0" y="32" width="24" height="32"/><object id="2" type="goal" x="130" y="9"/></objectgroup></map>"#,
    );
    assert_eq!(level["map"], json!([".~À,#."]));
    assert_eq!(level["legend"]["À"], json!({ "name": "grate", "walkable": true }));
    assert_eq!(level["legend"]["~"].get("sound"), None);
    assert_eq!([&level["start"], &level["goal"]], [&json!([0, 0]), &json!([5, 0])]);
}

#[test]
fn what_is_passed_over_is_named() {
    let stairs = r#"type="stairs" x="80" y="16""#;
    let cases = [
        (
            with_tile(r#"name="rugs""#, 2, 3, 39),
            "layer `rugs`: 1 tile of no known terrain, the first at [2, 3]: left out",
        ),
        (with_tile(r#"name="Walls""#, 2, 3, 39), "taken for wall"),
        (with_tile(r#"name="a" offsetx="5""#, 2, 3, 1), "layer `a` is offset by part of a tile"),
        (
            with_object(r#"<object id="30" x="64" y="32"/>"#),
            "object 30 in layer `top/entities`: it has no class",
        ),
        (edited(KEY, &KEY.replace(r#"width="16""#, r#"width="32""#)), "only a gate covers several tiles"),
        (edited(stairs, &stairs.replace("16", "48")), "set their `to` to 5,3"),
        (
            edited(r#"x="32" y="32" width"#, r#"x="64" y="32" width"#).replace(" locked=\"1\"", ""),
            "not on its entity",
        ),
    ];
    for (text, message) in cases {
        let (_, warnings) = open("a.tmx", &text);
        assert!(warnings.contains(message), "expected `{message}`: {warnings}");
        // With no way to report it, it is an error.
        assert!(Artifact::import("a.tmx", &text).unwrap_err().to_string().contains(message));
    }
    let ignored = r#"<properties><property name="mossgate:ignore" type="bool" value="true"/></properties>"#;
    assert_eq!(
        fields(&with_tile("", 2, 3, 258).replace("</layer></map>", &format!("{ignored}</layer></map>"))),
        original()
    );
}

#[test]
fn mistakes_name_their_layer_or_object() {
    let cases = [
        (edited(START, ""), "the level has no start"),
        (with_object(&START.replace('6', "9")), "object 9 (`start`) in layer `top/entities`: a second start"),
        (
            with_object(r#"<object id="30" type="key" x="64" y="32"/>"#),
            "object 30 (`key`) in layer `top/entities`",
        ),
        (with_object(r#"<object id="30" type="trap" x="32" y="16"/>"#), "a second entity at [2, 1]"),
        (with_object(r#"<object id="30" type="trap" x="-32" y="16"/>"#), "[-2, 1] is outside the map"),
        (with_object(r#"<object id="30" template="lost.tx"/>"#), "cannot read lost.tx"),
        (edited("1,2.5", "1,x"), "object 3 (`key`) in layer `top/entities`: property `odds`"),
        (edited("0,18,28,", "0,18,"), "layer `top/details`: its size calls for 70 tiles, and it has 69"),
        (edited("0,18,28,", "0,18,9999,"), "layer `top/details`, at [2, 2]: no tileset has tile 9999"),
        (edited("orthogonal", "hexagonal"), "the map is hexagonal"),
        (
            crate::export_text(
                &Artifact::Strip(mossgate::Strip::parse("a", "M--F\nXXXX").unwrap()),
                Format::Tmx,
            ),
            "this is a strip",
        ),
    ];
    for (text, message) in cases {
        assert_refused(&text, message);
    }
    let error = Artifact::import("a.tmx", include_str!("../tiled/level-gzip.tmx")).unwrap_err();
    assert!(error.message().ends_with("cannot read tiles.tsx: `import` opens no file, so use `import_with`"));
}

#[test]
fn huge_maps_and_bombs_are_refused() {
    let map = |body: &str| format!(r#"<map width="9" height="9" tilewidth="8" tileheight="8">{body}</map>"#);
    let layer = |side: usize, data: &str| {
        format!(
            r#"<layer width="{side}" height="{side}"><data encoding="base64" compression="zlib">{data}</data></layer>"#
        )
    };
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&vec![0; 1 << 20]).unwrap();
    let bomb = base64::engine::general_purpose::STANDARD.encode(packer.finish().unwrap());
    assert_refused(&map(&layer(9, &bomb)), "calls for 81 tiles, and it has more");
    assert_refused(&map(&layer(4096, &bomb).repeat(2)), "tiles in all the layers");
    assert_refused(&map(&layer(5000, &bomb)), "tiles on a side");
    assert_refused(&with_tile(r#"offsetx="9000000""#, 0, 0, 1), "tiles on a side");
    assert_refused(&map(&"<group>".repeat(99)), "levels of nesting");
    assert_refused(&format!("{}{}", r#"{"layers":["#.repeat(99), "]}".repeat(99)), "levels of nesting");
    assert_refused(&format!("<!DOCTYPE map [<!ENTITY a 'b'>]>{}", map("")), "not valid XML");
}

#[test]
fn the_rules_of_format_2_are_kept_and_can_be_added() {
    let text = r#"format = 2
        kind = "dungeon"
        map = ['@k~>']
        legend.k = { type = "key", gives = "raft", flips = "tide" }
        legend."~" = { name = "deep water", walkable = false, needs = ["raft"] }"#;
    let level = Level::parse("a.toml", text).unwrap();
    let map = export(&level, Format::Tmx);
    assert_eq!(fields(&map), json_of(&level));
    assert_eq!(
        fields(&map.replace(r#"value="raft""#, r#"value="oar""#))["legend"]["~"]["needs"],
        json!(["oar"])
    );

    let plain =
        Level::parse("a.toml", &text.replace(r#", flips = "tide""#, "").replace(r#", needs = ["raft"]"#, ""));
    let gives = r#"<property name="gives""#;
    let map = export(&plain.unwrap(), Format::Tmx)
        .replace(gives, &format!(r#"<property name="flips" value="x"/>{gives}"#));
    assert!(open("a.tmx", &map).1.contains("has no effect in format 1"));
}
