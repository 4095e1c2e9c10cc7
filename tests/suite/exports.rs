//! Tiled maps and images, read back by other people's readers.

use std::fs;
use std::io::Cursor;

use mossgate::{Artifact, Dir, Entity, EntityKind, Format, Level, Pos, Verdict};
use tiled::{Layer, Loader, Map, ObjectData, PropertyValue};

use crate::folder::Folder;
use crate::{dungeon, export, export_text, generate, recipe, tiles};

/// Pixels on a side of a tile.
const TILE_SIDE: i32 = 16;

/// Loads a Tiled map, and checks that the image of its tiles lies beside it.
fn load_map(folder: &Folder, name: &str) -> Map {
    let map = Loader::new().load_tmx_map(folder.path(name)).unwrap();
    let image = map.tilesets()[0].image.as_ref().unwrap();
    assert_eq!(png_size(&fs::read(&image.source).unwrap()), Pos::new(image.width, image.height));
    map
}

fn png_size(bytes: &[u8]) -> Pos {
    let reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
    Pos::new(reader.info().width as i32, reader.info().height as i32)
}

fn layer<'a>(map: &'a Map, name: &str) -> Layer<'a> {
    map.layers().find(|layer| layer.name == name).unwrap()
}

fn objects(map: &Map, layer_name: &str) -> Vec<ObjectData> {
    layer(map, layer_name).as_object_layer().unwrap().object_data().to_vec()
}

fn has_tile(map: &Map, layer_name: &str, at: Pos) -> bool {
    layer(map, layer_name).as_tile_layer().unwrap().get_tile(at.x, at.y).is_some()
}

fn assert_object_shows(object: &ObjectData, entity: &Entity) {
    assert_eq!(Pos::new(object.x as i32 / TILE_SIDE, object.y as i32 / TILE_SIDE), entity.at);
    assert_eq!(object.user_type, entity.kind.type_name());
    if let EntityKind::Door { needs, consumes, .. } = &entity.kind {
        let needs: Vec<&str> = needs.iter().map(|item| item.as_str()).collect();
        assert_eq!(object.properties["needs"], PropertyValue::StringValue(needs.join(",")));
        assert_eq!(object.properties["consumes"], PropertyValue::BoolValue(*consumes));
    }
}

#[test]
fn a_tiled_map_has_every_tile_and_entity_of_a_dungeon() {
    let folder = Folder::new();
    for name in ["temple", "cyclic", "outpost"] {
        folder.run(&format!("generate {name} --seed 3 -o maps/a.tmx")).assert_succeeded();
        let map = load_map(&folder, "maps/a.tmx");
        let level = dungeon(&recipe(name, &[]), 3);
        for at in tiles(&level) {
            let looks_walkable = has_tile(&map, "floor", at) && !has_tile(&map, "walls", at);
            assert_eq!(looks_walkable, level.terrain(at).walkable, "{at}");
        }
        assert_eq!(objects(&map, "rooms").len(), level.rooms().len());

        // The start and the goal come after the entities.
        let entity_objects = objects(&map, "entities");
        assert_eq!(entity_objects.len(), level.entities().len() + 2);
        for (object, entity) in entity_objects.iter().zip(level.entities()) {
            assert_object_shows(object, entity);
        }
    }
}

#[test]
fn a_tiled_map_has_the_ground_and_the_enemies_of_a_strip() {
    let folder = Folder::new();
    folder.run("generate strip --seed 1 --count 2 --format tmx -o maps");
    let map = load_map(&folder, "maps/strip-2.tmx");
    let picture = folder.run("generate strip --seed 2").stdout;
    let bottom_row = picture.lines().last().unwrap();
    for (x, glyph) in (0..).zip(bottom_row.chars()) {
        assert_eq!(has_tile(&map, "solid", Pos::new(x, 15)), matches!(glyph, 'X' | 't'));
    }
    let enemies = objects(&map, "entities").iter().filter(|object| object.user_type == "enemy").count();
    assert!(enemies > 0);
    assert_eq!(enemies, picture.matches(['g', 'r', 'k', 'K', 'y']).count());
}

#[test]
fn a_map_is_drawn_at_16_pixels_a_tile() {
    let level = dungeon(&recipe("keep", &[]), 1);
    let image = Artifact::from(level.clone()).export(Format::Png).unwrap();
    assert_eq!(png_size(&image), Pos::new(TILE_SIDE * level.width(), TILE_SIDE * level.height()));
    for name in ["strip", "maze"] {
        let artifact = generate(&recipe(name, &[]), 1);
        let rows = export_text(&artifact, Format::Ascii).lines().count() as i32;
        assert_eq!(png_size(&artifact.export(Format::Png).unwrap()).y, TILE_SIDE * rows);
    }
}

/// A level whose names would be markup in DOT, in XML and in a terminal.
const MARKUP_IN_NAMES: &str = r#"format = 1
kind = "dungeon"
map = ["@k>"]
rooms = [{ id = "\"]; x -> y [\\", at = [0, 0] }]
legend.k = { type = "key", gives = "\u001b[2J\uffff", name = "\"/><object & more" }"#;

#[test]
fn names_stay_plain_text() {
    let folder = Folder::new();
    folder.run_with("generate - -o a.tmx", MARKUP_IN_NAMES);
    let entity_objects = objects(&load_map(&folder, "a.tmx"), "entities");
    assert_eq!(entity_objects.len(), 3);
    assert_eq!(entity_objects[0].name, "\"/><object & more");

    let level = Level::parse("a.toml", MARKUP_IN_NAMES).unwrap();
    assert!(!export(&level, Format::Ascii).contains('\u{1b}'));
    let dot = export(&level, Format::Dot);
    assert!(dot.contains(r#""\"]; x -> y [\\";"#), "{dot}");

    // A spreadsheet would take this file's name for a formula.
    folder.write("many/=a,b.toml", MARKUP_IN_NAMES);
    assert!(folder.run("analyze many --csv").stdout.contains("\n\"'=a,b.toml\","));
}

#[test]
fn an_empty_result_is_written_or_refused_in_every_format() {
    let formats = ["ascii", "toml", "json", "dot", "png", "svg", "tmx", "tmj", "obj", "mario-ai"];
    for artifact in [
        Artifact::from(Level::default()),
        Artifact::Mission(Default::default()),
        Artifact::Tiles(Default::default()),
        Artifact::Drawing(Default::default()),
        Artifact::Relief(Default::default()),
        Artifact::Strip(Default::default()),
    ] {
        let written = formats.iter().filter(|name| artifact.export(name.parse().unwrap()).is_ok());
        assert!(written.count() >= 3);
    }
    assert!(!Level::default().walk().step(Dir::North).allowed);
    assert_eq!(Level::default().prove().verdict, Verdict::Unwinnable);
}

#[test]
fn a_room_and_its_outlines_carry_its_region() {
    let folder = Folder::new();
    let artifact = generate(&recipe("ruins", &[]), 1);
    let (image_name, image) = Format::Tmx.companion().unwrap().unwrap();
    fs::write(folder.path(&image_name), image).unwrap();
    fs::write(folder.path("map.tmx"), artifact.export(Format::Tmx).unwrap()).unwrap();
    let map = load_map(&folder, "map.tmx");

    let json: serde_json::Value = serde_json::from_slice(&artifact.export(Format::Json).unwrap()).unwrap();
    let text = |value: &serde_json::Value| Some(PropertyValue::StringValue(value.as_str()?.to_owned()));
    let outlines = objects(&map, "outlines");
    for (room, point) in json["rooms"].as_array().unwrap().iter().zip(objects(&map, "rooms")) {
        let region = text(&room["region"]).unwrap();
        let outline =
            outlines.iter().find(|outline| outline.properties.get("room") == text(&room["id"]).as_ref());
        assert_eq!(point.properties["region"], region);
        assert_eq!(outline.unwrap().properties["region"], region);
    }
}
