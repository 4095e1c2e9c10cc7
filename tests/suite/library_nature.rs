//! Reading rocks and strategy maps through the library.

use mossgate::{Artifact, Battlefield, Format, Pos, Rock, Skirmish};
use serde_json::{Value, json};

use crate::{export_text, generate, items, parse_json, recipe};

fn rock() -> Rock {
    let settings = [("x", "2"), ("y", "1"), ("z", "2"), ("depth", "3"), ("facets", "3"), ("erosion", "1")];
    let Artifact::Rock(rock) = generate(&recipe("rock", &settings), 1) else { panic!("not a rock") };
    rock
}

fn three_player_maps() -> Skirmish {
    let recipe = recipe("skirmish", &[("players", "3"), ("width", "56"), ("height", "52"), ("tries", "300")]);
    let Artifact::Skirmish(skirmish) = generate(&recipe, 1) else { panic!("not strategy maps") };
    skirmish
}

fn exported(artifact: &Artifact) -> Value {
    parse_json(&export_text(artifact, Format::Json))
}

#[test]
fn a_rocks_voxels_are_those_of_its_file() {
    let rock = rock();
    let file = exported(&Artifact::Rock(rock.clone()));
    let mut solid = Vec::new();
    for (slice, z) in items(&file["voxels"]).iter().zip(0..) {
        for (row, y) in items(slice).iter().zip(0..) {
            for (glyph, x) in row.as_str().unwrap().chars().zip(0..) {
                assert_eq!(rock.is_solid([x, y, z]), glyph == '#');
                if glyph == '#' {
                    solid.push([x, y, z]);
                }
            }
        }
    }
    assert_eq!(rock.side(), 8);
    assert!(!solid.is_empty());
    assert_eq!(rock.voxels().collect::<Vec<_>>(), solid);
    for outside in [[-1, 4, 4], [4, 8, 4], [i32::MAX; 3], [i32::MIN; 3]] {
        assert!(!rock.is_solid(outside));
    }
}

#[test]
fn a_rocks_size_is_that_of_its_skin() {
    let rock = rock();
    for (axis, size) in rock.size().into_iter().enumerate() {
        let low = rock.vertices().map(|vertex| vertex[axis]).fold(f64::MAX, f64::min);
        let high = rock.vertices().map(|vertex| vertex[axis]).fold(f64::MIN, f64::max);
        assert_eq!(size, high - low);
    }
    let [width, height, length] = rock.size();
    assert!(height < width && height < length, "a flat rock was asked for");
    assert_eq!(rock.triangles().len(), 8 * 3 * 3);
    assert_eq!(rock.triangles().flatten().max(), Some(rock.vertices().len() - 1));
}

fn glyphs_at(map: &Battlefield, tiles: impl Iterator<Item = Pos>) -> String {
    tiles.map(|at| map.glyph(at).unwrap()).collect()
}

#[test]
fn a_strategy_map_lists_its_bases_and_resources() {
    let skirmish = three_player_maps();
    let map = &skirmish.maps()[0];
    assert_eq!((map.width(), map.height()), (56, 52));
    assert_eq!(glyphs_at(map, map.bases().iter().copied()), "123");
    assert_eq!(glyphs_at(map, map.minerals()), "*".repeat(48));
    assert_eq!(glyphs_at(map, map.gas()), "%".repeat(12));
}

#[test]
fn only_mountains_and_the_edge_stop_a_unit() {
    let skirmish = three_player_maps();
    let map = &skirmish.maps()[0];
    assert!(map.rows().concat().contains('^'));
    for (row, y) in map.rows().iter().zip(0..) {
        for (glyph, x) in row.chars().zip(0..) {
            assert_eq!(map.is_walkable(Pos::new(x, y)), glyph != '^');
        }
    }
    for outside in [Pos::new(-1, 0), Pos::new(56, 0), Pos::new(i32::MAX, i32::MIN)] {
        assert_eq!(map.glyph(outside), None);
        assert!(!map.is_walkable(outside));
    }
}

#[test]
fn strategy_maps_and_their_scores_are_those_of_the_file() {
    let skirmish = three_player_maps();
    let file = exported(&Artifact::Skirmish(skirmish.clone()));
    let front = items(&file["front"]);
    assert_eq!(skirmish.maps().len(), front.len());
    let tightest = file["ends"]["chokepoints"].as_u64().unwrap() as usize;
    assert!(skirmish.best_at(tightest).contains(&"chokepoints"));
    for (map, written) in skirmish.maps().iter().zip(front) {
        assert_eq!(json!(map.rows()), written["map"]);
        assert_eq!(map.scores().count(), 7);
        for (name, score) in map.scores() {
            let written_score = written["objectives"][name.replace(' ', "_")].as_f64().unwrap();
            assert!((score - written_score).abs() < 1e-9, "{name}");
        }
    }
}
