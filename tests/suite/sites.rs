//! Bounds, floors, wide doors and a designer's shapes, checked from a level's public fields.

use std::collections::{BTreeSet, HashSet};

use mossgate::{EntityKind, Format, Level, Pos, Recipe, Rect, Room, RoomId};

use crate::dungeons::{assert_links_match_tiles, assert_sound};
use crate::{dungeon, export, parse_json, recipe, sweep, tiles};

const RECIPES: [&str; 3] = ["temple", "keep", "cyclic"];

/// Each option gets a tenth of the seeds that the plain recipes do.
fn seeds() -> std::ops::Range<u64> {
    0..(sweep() / 10).max(1)
}

fn room<'a>(level: &'a Level, id: &RoomId) -> &'a Room {
    level.rooms().iter().find(|room| room.id == *id).unwrap()
}

/// A mission laid out with the built-in rooms, and with more `keys` for its `shape` step.
fn laid_out(axiom: &str, keys: &str) -> Recipe {
    let text = format!(
        "format = 1\n[[step]]\nuse = 'graph'\naxiom = '{axiom}'\n\
         [[step]]\nuse = 'shape'\ninclude = ['tasks', 'passages', 'rooms']\n{keys}"
    );
    Recipe::from_toml("own", &text).unwrap()
}

fn assert_floors_line_up(level: &Level, count: usize) {
    let floors = level.floors();
    assert_eq!(floors.len(), count);
    let size = |bounds: Rect| (bounds.width(), bounds.height());
    assert!(floors.iter().all(|floor| size(floor.bounds) == size(floors[0].bounds)));
    for at in tiles(level).filter(|&at| level.terrain(at).walkable) {
        let floor = level.floor_at(at);
        assert!(floor.is_some() && level.floor_at(at + Pos::new(0, 1)) == floor, "{at}");
    }
    let within_floor = |at: Pos| at - floors[level.floor_at(at).unwrap()].bounds.min;
    for entity in level.entities() {
        if let EntityKind::Stairs { to } = entity.kind {
            assert_ne!(level.floor_at(entity.at), level.floor_at(to));
            assert_eq!(within_floor(entity.at), within_floor(to));
        }
    }
    for room in level.rooms() {
        assert!(room.tiles().all(|at| level.floor_at(at) == level.floor_at(room.at)), "{}", room.id);
    }
    let in_use: BTreeSet<_> = level.rooms().iter().map(|room| level.floor_at(room.at)).collect();
    assert_eq!(in_use.len(), count);
}

/// Slides a square from the start, and by any stairs that it touches, until it has been on every tile.
fn assert_body_goes_everywhere(level: &Level, side: i32) {
    let body = |corner: Pos| Rect::new(corner, side, side).tiles();
    let corners_over = |tile: Pos| body(tile - Pos::new(side - 1, side - 1));
    let mut stack: Vec<Pos> = corners_over(level.start()).collect();
    let (mut visited, mut covered) = (HashSet::new(), HashSet::new());
    while let Some(corner) = stack.pop() {
        if !visited.insert(corner) || !body(corner).all(|at| level.terrain(at).walkable) {
            continue;
        }
        stack.extend(mossgate::Dir::ALL.map(|dir| corner.step(dir)));
        for at in body(corner).filter(|&at| covered.insert(at)) {
            if let Some(EntityKind::Stairs { to }) = level.entity_at(at).map(|entity| &entity.kind) {
                stack.extend(corners_over(*to));
            }
        }
    }
    let missed = tiles(level).find(|at| level.terrain(*at).walkable && !covered.contains(at));
    assert_eq!(missed, None, "{}", export(level, Format::Ascii));
}

#[test]
fn the_usual_screens_are_never_overrun() {
    for name in RECIPES {
        for (rooms, width, height) in [(22, 79, 29), (12, 78, 19)] {
            let [rooms_text, width_text, height_text] =
                [rooms, width, height].map(|number| number.to_string());
            let bounded =
                recipe(name, &[("rooms", &rooms_text), ("width", &width_text), ("height", &height_text)]);
            for seed in seeds() {
                let level = dungeon(&bounded, seed);
                assert_sound(&level);
                assert!(level.width() <= width && level.height() <= height, "{name} {seed}");
                assert!(level.rooms().len() as i32 >= rooms - 2, "{name} {seed}");
            }
        }
    }
}

#[test]
fn a_refusal_names_a_number_of_rooms_that_does_fit() {
    for name in RECIPES {
        let with_rooms = |rooms| recipe(name, &[("rooms", rooms), ("width", "50"), ("height", "24")]);
        let refusal = with_rooms("60").generate(&1.into()).unwrap_err().to_string();
        let would_fit = refusal.split("about ").nth(1).unwrap().split(' ').next().unwrap();
        assert!(would_fit.parse::<u32>().unwrap() >= 8, "{refusal}");
        assert_sound(&dungeon(&with_rooms(would_fit), 1));
    }
    let small_caves = recipe("caves", &[]).set("width", "40");
    assert!(small_caves.unwrap_err().to_string().contains("fewer `locks`"));
}

#[test]
fn floors_line_up_and_share_keys_and_loops() {
    for name in RECIPES {
        let (mut with_far_key, mut with_loop) = (0, 0);
        for seed in seeds() {
            let floors = 2 + seed as usize % 3;
            let level = dungeon(&recipe(name, &[("floors", &floors.to_string())]), seed);
            assert_sound(&level);
            assert_floors_line_up(&level, floors);
            assert_eq!(parse_json(&export(&level, Format::Json))["format"], 1);
            with_far_key += u64::from(has_key_on_another_floor(&level));
            with_loop += u64::from(has_loop_through_stairs(&level));
        }
        println!("{name}: of {:?}, {with_far_key} have a key on another floor, {with_loop} a loop", seeds());
        assert!(3 * with_far_key >= seeds().end && 8 * with_loop >= seeds().end, "{name}");
    }
}

fn has_key_on_another_floor(level: &Level) -> bool {
    level.entities().iter().any(|key| {
        let locks = level
            .entities()
            .iter()
            .filter(|lock| key.kind.gives().is_some_and(|item| lock.kind.needs().contains(item)));
        locks.map(|lock| level.floor_at(lock.at)).any(|floor| floor != level.floor_at(key.at))
    })
}

/// Whether some stairs join rooms that are joined without them.
fn has_loop_through_stairs(level: &Level) -> bool {
    let index = |id: &RoomId| level.rooms().iter().position(|room| room.id == *id).unwrap();
    let mut joined = petgraph::unionfind::UnionFind::new(level.rooms().len());
    let (stairs, doors): (Vec<_>, Vec<_>) = level.links().iter().partition(|link| link.stairs);
    for link in doors {
        joined.union(index(&link.from), index(&link.to));
    }
    stairs.into_iter().any(|link| !joined.union(index(&link.from), index(&link.to)))
}

#[test]
fn a_mission_can_pin_tasks_and_ask_for_stairs() {
    let axiom = "1:entrance -> 2:lock(floor=3) -> goal(floor=1), 1 ->(stairs, valve) 3:monster -> 4:key(floor=2), \
                 4 ->(free) 1, 4 ~> 2";
    for seed in seeds() {
        let level = dungeon(&laid_out(axiom, "floors = 3"), seed);
        assert_sound(&level);
        assert_floors_line_up(&level, 3);
        let of_task = |task: &str| {
            level.rooms().iter().find(|room| room.task.as_ref().unwrap().as_str() == task).unwrap()
        };
        assert_eq!(["lock", "goal", "key"].map(|task| level.floor_at(of_task(task).at)), [2, 0, 1].map(Some));
        assert!(
            level.links().iter().any(|link| link.stairs && link.gated && link.to == of_task("monster").id)
        );
    }
    let error = laid_out(axiom, "floors = 2").generate(&1.into()).unwrap_err();
    assert!(error.to_string().contains("asks for floor 3, but the floors are 1 to 2"), "{error}");
}

#[test]
fn a_graph_that_is_not_planar_gets_a_real_second_floor() {
    let five = "graph { a -- b -- c -- d -- e -- a -- c -- e -- b -- d -- a }";
    let utilities = "graph { a -- x -- b -- y -- c -- z -- a -- y; b -- z; c -- x }";
    for (text, edges) in [(five, 10), (utilities, 9)] {
        let (mut graph, _warnings) = Recipe::import("tangle.dot", text).unwrap();
        graph.set("floors", "2").unwrap();
        for seed in seeds() {
            graph.set("door_width", if seed % 2 == 0 { "1" } else { "2" }).unwrap();
            let level = dungeon(&graph, seed);
            assert_links_match_tiles(&level);
            assert_floors_line_up(&level, 2);
            assert_eq!(level.links().len(), edges);
        }
    }
}

#[test]
fn a_wide_body_goes_everywhere() {
    for name in RECIPES {
        for seed in seeds() {
            let (side, floors) = [(2, "1"), (3, "1"), (2, "2")][seed as usize % 3];
            let level =
                dungeon(&recipe(name, &[("door_width", &side.to_string()), ("floors", floors)]), seed);
            assert_sound(&level);
            assert_body_goes_everywhere(&level, side);
            for doorway in level.links().iter().filter_map(|link| link.doorway()) {
                assert_eq!(doorway.tiles().count(), side as usize);
            }
            assert_eq!(parse_json(&export(&level, Format::Json))["format"], 2);
            assert_eq!(Level::parse("again", &export(&level, Format::Toml)).unwrap(), level);
        }
    }
}

#[test]
fn several_gates_in_one_way_are_met_in_order() {
    let axiom = "1:entrance -> 2:key, 1 ->(valve) 3:lock -> goal, 2 ~> 3, 3 ->(valve, free) 2";
    for seed in seeds() {
        let keys = format!("door_width = {}\nfloors = {}", 1 + seed % 3, 1 + seed % 2);
        assert_sound(&dungeon(&laid_out(axiom, &keys), seed));
    }
}

const RING: &str =
    "1:entrance -> 2:hall -> 3:bay -> 4:hall -> 5:bay -> 6:hall -> goal, 2 -> 7:hall -> 3, 1 -> hall";

#[test]
fn every_door_of_a_shape_is_on_a_connector_and_as_wide() {
    let keys = "loops = 1\nrules.goal = 'way vault'\nrules.bay = 'way dock'\n[step.shapes.dock]\nturn = false\n\
                map = ['###++###', '#......#', '+......+', '+......+', '#......#', '###++###']";
    for seed in seeds() {
        let level = dungeon(&laid_out(RING, keys), seed);
        assert_sound(&level);
        for bay in level.rooms().iter().filter(|room| room.shape.as_ref().unwrap().as_str() == "dock") {
            // Its bounds take in the corridors that lead out of it, so it is found by its own 6×4 of floor.
            let is_corner =
                |at: &Pos| Rect::new(*at, 6, 4).tiles().all(|tile| bay.tiles().any(|own| own == tile));
            let corner = bay.tiles().find(is_corner).unwrap();
            let is_open = |x, y| level.terrain(corner + Pos::new(x, y)).walkable;
            for y in [-1, 4] {
                let wall: Vec<bool> = (0..6).map(|x| is_open(x, y)).collect();
                assert!(
                    wall == [false; 6] || wall == [false, false, true, true, false, false],
                    "seed {seed}"
                );
            }
            for x in [-1, 6] {
                let wall: Vec<bool> = (0..4).map(|y| is_open(x, y)).collect();
                assert!(wall == [false; 4] || wall == [false, true, true, false], "seed {seed}");
            }
        }
    }
}

#[test]
fn a_glyph_in_a_shape_is_an_entity_and_a_shape_can_be_limited() {
    let keys = "legend.C = { type = 'crate', hp = 3 }\nrules.hall = '[99] way store | way chamber'\n\
                shapes.store = { map = ['C....', '.....', '....C'], limit = 2 }";
    for seed in seeds() {
        let level = dungeon(&laid_out(RING, keys), seed);
        assert_sound(&level);
        let crates: Vec<_> =
            level.entities().iter().filter(|entity| entity.kind.type_name() == "crate").collect();
        assert_eq!(crates.len(), 4);
        for entity in crates {
            assert_eq!(entity.field("hp"), Some(&3.into()));
            assert_eq!(room(&level, entity.room.as_ref().unwrap()).shape.as_ref().unwrap().as_str(), "store");
        }
    }
}
