//! Tiled maps and images, read back by other people's readers.

use mossgate::{Artifact, EntityKind, Format, Level, Pos};
use tiled::{Loader, Map, ObjectData, PropertyValue};

use crate::commands::Folder;
use crate::{dungeon, recipe};

fn load(folder: &Folder, name: &str) -> Map {
    let map = Loader::new().load_tmx_map(folder.0.path().join(name)).unwrap();
    let image = map.tilesets()[0].image.as_ref().unwrap();
    assert_eq!(size_of(&std::fs::read(&image.source).unwrap()), (image.width, image.height));
    map
}

fn size_of(image: &[u8]) -> (i32, i32) {
    let reader = png::Decoder::new(std::io::Cursor::new(image)).read_info().unwrap();
    (reader.info().width as i32, reader.info().height as i32)
}

fn objects(map: &Map, name: &str) -> Vec<ObjectData> {
    map.layers().find(|layer| layer.name == name).unwrap().as_object_layer().unwrap().object_data().to_vec()
}

fn has_tile(map: &Map, name: &str, at: Pos) -> bool {
    map.layers()
        .find(|layer| layer.name == name)
        .unwrap()
        .as_tile_layer()
        .unwrap()
        .get_tile(at.x, at.y)
        .is_some()
}

#[test]
fn a_tiled_map_has_every_tile_and_entity_of_a_dungeon() {
    let folder = Folder::new();
    for name in ["temple", "cyclic", "outpost"] {
        assert_eq!(folder.run(&format!("generate {name} --seed 3 -o maps/a.tmx")).0, 0);
        let (level, map) = (dungeon(&recipe(name, &[]), 3), load(&folder, "maps/a.tmx"));
        for at in (0..level.height()).flat_map(|y| (0..level.width()).map(move |x| Pos::new(x, y))) {
            assert_eq!(
                has_tile(&map, "floor", at) && !has_tile(&map, "walls", at),
                level.terrain(at).walkable,
                "{at}"
            );
        }
        let things = objects(&map, "entities");
        assert_eq!(
            (things.len(), objects(&map, "rooms").len()),
            (level.entities().len() + 2, level.rooms().len())
        );
        for (entity, object) in level.entities().iter().zip(&things) {
            assert_eq!(
                (Pos::new(object.x as i32 / 16, object.y as i32 / 16), &*object.user_type),
                (entity.at, entity.kind.type_name())
            );
            assert!(object.tile_data().is_some());
            if let EntityKind::Door { needs, consumes, .. } = &entity.kind {
                let needs: Vec<_> = needs.iter().map(|item| item.as_str()).collect();
                assert_eq!(object.properties["needs"], PropertyValue::StringValue(needs.join(",")));
                assert_eq!(object.properties["consumes"], PropertyValue::BoolValue(*consumes));
            }
        }
    }
}

#[test]
fn a_tiled_map_has_the_ground_and_the_enemies_of_a_strip() {
    let folder = Folder::new();
    folder.run("generate strip --seed 1 --count 2 --format tmx -o maps");
    let (text, map) = (folder.run("generate strip --seed 2").1, load(&folder, "maps/strip-2.tmx"));
    for (x, glyph) in (0..).zip(text.lines().last().unwrap().chars()) {
        assert_eq!(has_tile(&map, "solid", Pos::new(x, 15)), glyph == 'X');
    }
    let enemies = objects(&map, "entities").iter().filter(|it| it.user_type == "enemy").count();
    assert!(enemies > 0 && enemies == text.matches(['g', 'r']).count());
}

#[test]
fn a_map_is_drawn_at_16_pixels_a_tile() {
    let level = dungeon(&recipe("keep", &[]), 1);
    assert_eq!(
        size_of(&Artifact::from(level.clone()).export(Format::Png).unwrap()),
        (16 * level.width(), 16 * level.height())
    );
    for name in ["strip", "maze"] {
        let artifact = recipe(name, &[]).generate(&1.into()).unwrap();
        let rows = String::from_utf8(artifact.export(Format::Ascii).unwrap()).unwrap().lines().count();
        assert_eq!(size_of(&artifact.export(Format::Png).unwrap()).1, 16 * rows as i32);
    }
}

#[test]
fn names_stay_plain_text() {
    let text = r#"format = 1
kind = "dungeon"
map = ["@k>"]
rooms = [{ id = "\"]; x -> y [\\", at = [0, 0] }]
legend.k = { type = "key", gives = "\u001b[2J\uffff", name = "\"/><object & more" }"#;
    let folder = Folder::new();
    folder.run_with("generate - -o a.tmx", text);
    let things = objects(&load(&folder, "a.tmx"), "entities");
    assert_eq!((things.len(), &*things[0].name), (3, "\"/><object & more"));
    let level = Artifact::from(Level::parse("a.toml", text).unwrap());
    assert!(!level.export(Format::Ascii).unwrap().contains(&0x1b));
    let dot = String::from_utf8(level.export(Format::Dot).unwrap()).unwrap();
    assert!(dot.contains(r#""\"]; x -> y [\\";"#), "{dot}");
    std::fs::create_dir(folder.0.path().join("many")).unwrap();
    std::fs::write(folder.0.path().join("many/=a,b.toml"), text).unwrap();
    assert!(folder.run("analyze many --csv").1.contains("\n\"'=a,b.toml\","));
}

#[test]
fn an_empty_result_is_written_or_refused_in_every_format() {
    let empty = [
        Artifact::from(Level::default()),
        Artifact::Mission(Default::default()),
        Artifact::Tiles(Default::default()),
        Artifact::Drawing(Default::default()),
        Artifact::Relief(Default::default()),
        Artifact::Strip(Default::default()),
    ];
    for artifact in empty {
        let formats = ["ascii", "toml", "json", "dot", "png", "svg", "tmx", "obj", "mario-ai"];
        assert!(formats.iter().filter(|name| artifact.export(name.parse().unwrap()).is_ok()).count() >= 3);
    }
    assert!(!Level::default().walk().step(mossgate::Dir::North).allowed);
    assert_eq!(Level::default().prove().verdict, mossgate::Verdict::Unwinnable);
}
