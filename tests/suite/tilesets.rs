//! `--tileset`, and the edges of the built-in tileset.

use std::fs;

use mossgate::Value;
use serde_json::json;

use crate::folder::Folder;
use crate::tiled_maps::{named, pixels, properties};

const POND: &str = "format = 1
kind = 'dungeon'
map = ['#######', '#@....#', '#.~~~.#', '#.~~~k#', '#.~~~j#', '#....>#', '#######']
legend.'~' = { name = 'deep water', walkable = false, opaque = false, colour = 'blue' }
legend.k = { type = 'chest', loot = 'rare' }
legend.j = { type = 'chest', loot = 'junk' }";

const PLAIN_TILES: &str = r#"<tile id="0" class="Floor"/><tile id="1" type="wall"/>
<tile id="2"><properties><property name="terrain" value="Deep_Water"/></properties></tile>
<tile id="3" type="chest"/>
<tile id="4" type="chest"><properties><property name="loot" value="rare"/></properties></tile>
<tile id="5" type="player"/><tile id="6" type="goal"/>"#;

/// Each pixel's red is its column and its green its row, so an export shows where it came from.
fn write_image(folder: &Folder, name: &str, width: u8, height: u8) {
    let samples: Vec<u8> = (0..height).flat_map(|y| (0..width).flat_map(move |x| [x, y, 0])).collect();
    fs::create_dir_all(folder.path("art")).unwrap();
    let mut encoder =
        png::Encoder::new(fs::File::create(folder.path(name)).unwrap(), width.into(), height.into());
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header().unwrap().write_image_data(&samples).unwrap();
}

/// A folder with the pond, and a tileset of 8 by 3 tiles of 6 by 4 pixels.
fn folder_with(tiles: &str) -> Folder {
    let folder = Folder::new();
    write_image(&folder, "art/a.png", 59, 18);
    let head =
        r#"<tileset name="a" tilewidth="6" tileheight="4" margin="2" spacing="1"><image source="a.png"/>"#;
    folder.write("art/a.tsx", format!("{head}{tiles}</tileset>"));
    folder.write("pond.toml", POND);
    folder
}

/// The map, and what was said about it.
fn draw(folder: &Folder, source: &str) -> (Value, String) {
    let run = folder.run(&format!("generate {source} --tileset art/a.tsx -o maps/new/a.tmj"));
    run.assert_succeeded();
    let as_json = |file: &str| folder.run(&format!("generate {file} --format json"));
    assert_eq!(as_json("maps/new/a.tmj"), as_json(source), "whatever its art, a map reads back");
    (serde_json::from_slice(&fs::read(folder.path("maps/new/a.tmj")).unwrap()).unwrap(), run.stderr)
}

fn gid_at(map: &Value, layer: &str, x: usize, y: usize) -> u64 {
    named(&map["layers"], layer)["data"][y * map["width"].as_u64().unwrap() as usize + x].as_u64().unwrap()
}

/// A set whose tiles have the ids from 8.
fn water_set(kind: &str, wang_ids: &[&str]) -> String {
    let tile = |(id, colours)| format!(r#"<wangtile tileid="{id}" wangid="{colours}"/>"#);
    let tiles: String = (8..).zip(wang_ids).map(tile).collect();
    let colours = r#"<wangcolor name="deep water"/><wangcolor name="floor"/>"#;
    format!(r#"<wangsets><wangset name="shore" type="{kind}">{colours}{tiles}</wangset></wangsets>"#)
}

#[test]
fn tiles_are_found_by_class_and_properties() {
    let folder = folder_with(PLAIN_TILES);
    let (map, notes) = draw(&folder, "pond.toml");
    assert_eq!(notes, "");
    assert_eq!([&map["tilewidth"], &map["tileheight"]], [6, 4]);
    assert_eq!(
        [gid_at(&map, "floor", 1, 1), gid_at(&map, "walls", 0, 0), gid_at(&map, "walls", 2, 2)],
        [1, 2, 3]
    );
    let sprites = named(&map["layers"], "sprites")["objects"].as_array().unwrap();
    assert_eq!(sprites.iter().map(|sprite| sprite["gid"].clone()).collect::<Value>(), json!([5, 4, 6, 7]));
    assert_eq!(map["tilesets"].as_array().unwrap().len(), 1);
    assert_eq!(map["tilesets"][0]["image"], "../../art/a.png");
    assert_eq!(properties(&map["tilesets"][0]["tiles"][2])["glyph"], "~");
    assert_eq!(fs::read_dir(folder.path("maps/new")).unwrap().count(), 1);

    folder.run("generate pond.toml --tileset art/a.tsx -o a.png").assert_succeeded();
    let image = pixels(&fs::read(folder.path("a.png")).unwrap());
    assert_eq!([image[0].len(), image.len()], [42, 28]);
    assert_eq!([image[0][0], image[8][12], image[11][17]], [[9, 2, 0], [16, 2, 0], [21, 5, 0]]);
}

#[test]
fn what_is_missing_is_named_and_drawn_with_built_in_tiles_of_that_size() {
    let folder = folder_with(r#"<tile id="0" type="floor"/><tile id="1" type="wall"/>"#);
    let (map, notes) = draw(&folder, "pond.toml");
    for name in ["chest", "deep water"] {
        assert_eq!(notes.matches(&format!("art/a.tsx has no tile for `{name}`")).count(), 1, "{notes}");
    }
    let built_in = named(&map["tilesets"], "mossgate");
    assert_eq!([&built_in["firstgid"], &built_in["tilewidth"]], [25, 6]);
    assert!(gid_at(&map, "walls", 2, 2) >= 25);
    assert!(folder.path(&format!("maps/new/{}", built_in["image"].as_str().unwrap())).is_file());
}

#[test]
fn shores_come_from_every_kind_of_wang_set() {
    // The top left of the pond, its top, and its middle.
    let sets = [
        ("corner", ["0,2,0,1,0,2,0,2", "0,2,0,1,0,1,0,2", "0,1,0,1,0,1,0,1"]),
        ("edge", ["2,0,1,0,1,0,2,0", "2,0,1,0,1,0,1,0", "1,0,1,0,1,0,1,0"]),
        ("mixed", ["2,2,1,1,1,2,2,2", "2,2,1,1,1,1,1,2", "1,1,1,1,1,1,1,1"]),
    ];
    for (kind, wang_ids) in sets {
        let tiles = format!("{PLAIN_TILES}{}", water_set(kind, &wang_ids));
        let (map, notes) = draw(&folder_with(&tiles), "pond.toml");
        assert_eq!([(2, 2), (3, 2), (3, 3)].map(|(x, y)| gid_at(&map, "walls", x, y)), [9, 10, 11], "{kind}");
        assert_eq!(gid_at(&map, "floor", 1, 2), 1);
        assert!(notes.contains("no Wang tile for some edges of deep water"), "{notes}");

        let (map, notes) =
            draw(&folder_with(&format!(r#"<transformations rotate="1"/>{tiles}"#)), "pond.toml");
        // A quarter turn clockwise is a diagonal flip and then a horizontal one.
        assert_eq!(gid_at(&map, "walls", 4, 3), 0xa000_0000 + 10, "{kind}");
        assert_eq!(notes, "");
    }
}

#[test]
fn variants_follow_their_probabilities_and_the_seed() {
    let folder = folder_with(
        r#"<tile id="0" type="floor"/><tile id="1" type="floor" probability="0.25"/>
        <tile id="2" type="floor" probability="0"/>"#,
    );
    let floor_for = |seed: u8| {
        let rows = format!("'{}',", ".".repeat(40)).repeat(50);
        let ends = "start = [0, 0]\ngoal = [1, 0]";
        folder.write(
            "hall.toml",
            format!("format = 1\nkind = 'dungeon'\nseed = '{seed}'\n{ends}\nmap = [{rows}]"),
        );
        named(&draw(&folder, "hall.toml").0["layers"], "floor")["data"].as_array().unwrap().clone()
    };
    let floor = floor_for(1);
    let count = |gid: u8| floor.iter().filter(|tile| **tile == gid).count();
    assert!((340..460).contains(&count(2)), "{}", count(2));
    assert_eq!(count(1) + count(2), 2000);
    assert_eq!(floor, floor_for(1));
    assert_ne!(floor, floor_for(2));
}

#[test]
fn a_collection_has_the_size_of_its_floor_and_tall_sprites_stand_on_their_tile() {
    let folder = folder_with("");
    write_image(&folder, "art/floor.png", 5, 5);
    write_image(&folder, "art/tall.png", 5, 9);
    folder.write(
        "art/a.tsx",
        r#"<tileset name="a" tilewidth="5" tileheight="9">
        <tile id="3" type="floor"><image source="floor.png"/></tile>
        <tile id="7" type="start"><image source="tall.png"/></tile></tileset>"#,
    );
    let (map, _) = draw(&folder, "pond.toml");
    assert_eq!(map["tilesets"][0]["tiles"][1]["image"], "../../art/tall.png");
    let start = &named(&map["layers"], "sprites")["objects"][2];
    assert_eq!([&start["gid"], &start["y"], &start["height"], &map["tileheight"]], [8, 10, 9, 5]);
    folder.run("generate pond.toml --tileset art/a.tsx -o a.png").assert_succeeded();
    assert_eq!(pixels(&fs::read(folder.path("a.png")).unwrap())[9][5], [0, 8, 0]);
}

#[test]
fn a_bad_tileset_is_refused_with_its_reason() {
    let cases = [
        ("<tile", "not XML"),
        (r#"<tile id="24"/>"#, "tile 24: the image has only 24 tiles"),
        (r#"<tile id="x"/>"#, "`id` of `<tile>` should be a whole number"),
        (r#"<tile id="1" probability="NaN"/>"#, "`probability` should be"),
        (r#"<tile id="1"><image source="gone.png"/></tile>"#, "gone.png"),
        (r#"<tile id="1"><image source="."/></tile>"#, "is not a file"),
        (r#"<tile id="1"><image source="a.tsx"/></tile>"#, "it is not a PNG"),
        (&water_set("edge", &["3,0,0,0,0,0,0,0"]), "Wang set `shore`: tile 8: `wangid` should be eight"),
        (&"<a>".repeat(100), "levels of nesting"),
    ];
    for (tiles, reason) in cases {
        let said = folder_with(tiles).run("generate pond.toml --tileset art/a.tsx -o a.png").stderr;
        assert!(said.starts_with("error: art/a.tsx: ") && said.contains(reason), "{said}");
    }
    let said = folder_with("").run("generate pond.toml --tileset art/a.tsx -o a.json").stderr;
    assert!(said.contains("`--tileset` is for tmx, tmj and png"), "{said}");
}

/// A map in the built-in tileset.
fn built_in_map(level: &str) -> Value {
    serde_json::from_str(&Folder::new().run_with("generate - --format tmj", level).stdout).unwrap()
}

#[test]
fn the_built_in_walls_and_shores_are_whole_wang_sets() {
    let map = built_in_map(POND);
    let tinted =
        built_in_map(&format!("{POND}\nlegend.'#' = {{ name = 'hull', walkable = false, colour = 'red' }}"));
    let red_wall = named(&tinted["tilesets"][0]["wangsets"], "red wall")["wangtiles"].as_array().unwrap();
    assert!(red_wall.iter().any(|tile| tile["tileid"] == gid_at(&tinted, "walls", 3, 0) - 1));
    let colours_at = |set: &str, x, y| {
        let set = named(&map["tilesets"][0]["wangsets"], set);
        // Tiled's brush never paints a colour whose probability is 0, as it is if the XML gives none.
        assert_eq!(set["colors"][0]["probability"], 1);
        let tiles = set["wangtiles"].as_array().unwrap();
        assert_eq!(tiles.len(), 46);
        tiles.iter().find(|tile| tile["tileid"] == gid_at(&map, "walls", x, y) - 1).unwrap()["wangid"].clone()
    };
    assert_eq!(colours_at("wall", 0, 0), json!([1, 1, 1, 0, 1, 1, 1, 1]));
    assert_eq!(colours_at("wall", 3, 0), json!([1, 1, 1, 0, 0, 0, 1, 1]));
    assert_eq!(colours_at("deep water", 4, 4), json!([1, 0, 0, 0, 0, 0, 1, 1]));
}

#[test]
fn every_species_has_a_sprite_of_its_own() {
    let config: toml::Table = include_str!("../../config/game.toml").parse().unwrap();
    let species =
        config["monster"].as_array().unwrap().iter().map(|species| species["name"].as_str().unwrap());
    let monster = |(x, name)| json!({ "type": "monster", "at": [x, 0], "name": name });
    let entities: Vec<Value> = (2..).zip(species.chain(["of no known species"])).map(monster).collect();
    let row = format!("@>{}", ".".repeat(entities.len()));
    let map = built_in_map(
        &json!({ "format": 1, "kind": "dungeon", "map": [row], "entities": entities }).to_string(),
    );
    let sprites = named(&map["layers"], "sprites")["objects"].as_array().unwrap();
    let gids: std::collections::BTreeSet<_> = sprites.iter().map(|sprite| sprite["gid"].as_u64()).collect();
    assert_eq!(gids.len(), entities.len() + 2);
}
