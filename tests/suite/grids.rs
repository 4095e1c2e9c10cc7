//! The `grid` step and the `screens` recipe.

use std::collections::BTreeSet;

use mossgate::{EntityKind, Level, Pos, Recipe, Rect};

use crate::dungeons::assert_sound;
use crate::{dungeon, recipe, sweep};

fn on_grid(axiom: &str, keys: &str) -> Recipe {
    let text =
        format!("format = 1\n[[step]]\nuse = 'graph'\naxiom = '{axiom}'\n[[step]]\nuse = 'grid'\n{keys}");
    Recipe::from_toml("grid.toml", &text).unwrap()
}

/// Every room fills its cell, and every doorway is the middle of a wall between two of them.
fn assert_equal_rooms(level: &Level, door_width: i32) {
    let (width, height) = (13 * door_width, 7 * door_width);
    for room in level.rooms() {
        let cell = room.cell.unwrap();
        let corner = Pos::new(1 + cell.x * (width + 1), 1 + cell.y * (height + 1));
        assert_eq!(room.bounds(), Some(Rect::new(corner, width, height)));
    }
    for link in level.links() {
        let room = level.rooms().iter().find(|room| room.id == link.from).unwrap().bounds().unwrap();
        let doorway = link.doorway().unwrap();
        assert_eq!(doorway.width() * doorway.height(), door_width);
        let off_centre = doorway.min + doorway.max - room.min - room.max;
        assert!(
            [(0, height + 1), (width + 1, 0)].contains(&(off_centre.x.abs(), off_centre.y.abs())),
            "{link:?}"
        );
    }
}

#[test]
fn screens_are_equal_at_every_size_and_door_width() {
    for rooms in (8..=30).chain([50, 64]) {
        let door_width = 1 + rooms % 3;
        let screens =
            recipe("screens", &[("rooms", &rooms.to_string()), ("door_width", &door_width.to_string())]);
        for seed in 0..(sweep() / 100).max(1) {
            let level = dungeon(&screens, seed);
            assert_sound(&level);
            assert_equal_rooms(&level, door_width);
            assert_eq!(level.rooms().len(), rooms as usize);
        }
    }
}

#[test]
fn screens_have_loops_keys_secrets_and_varied_rooms() {
    let screens = recipe("screens", &[]);
    let mut shapes = BTreeSet::new();
    for seed in 0..20 {
        let level = dungeon(&screens, seed);
        let has =
            |wanted: &dyn Fn(&EntityKind) -> bool| level.entities().iter().any(|entity| wanted(&entity.kind));
        assert!(level.links().len() >= level.rooms().len(), "seed {seed} has no loop");
        assert!(has(&|kind| matches!(kind, EntityKind::Door { consumes: true, .. })));
        assert!(has(&|kind| matches!(kind, EntityKind::Door { secret: true, .. })));
        assert!(has(&|kind| kind.needs().iter().any(|item| item.as_str() == "big key")));
        assert!(has(&|kind| *kind == EntityKind::Treasure));
        shapes.extend(level.rooms().iter().map(|room| room.shape.clone()));
    }
    assert!(shapes.len() >= 20, "{shapes:?}");
}

#[test]
fn screens_keep_within_bounds_or_say_how_many_would() {
    let bounded = |rooms| recipe("screens", &[("rooms", rooms), ("width", "79"), ("height", "29")]);
    for seed in 0..10 {
        let level = dungeon(&bounded("12"), seed);
        assert!(level.width() <= 79 && level.height() <= 29);
    }
    let error = bounded("16").generate(&1.into()).unwrap_err().to_string();
    assert!(error.contains("at most 15 would"), "{error}");
}

#[test]
fn odd_loops_get_corridors_and_crossings_get_stairs() {
    let triangle = "1:entrance ->> 2:key ->>(valve) 3:hall ->> 4:goal, 1 ->> 3, 2 ~> 4";
    let all_to_all = "1:entrance ->> 2:hall ->> 3:hall ->> 4:hall ->> 5:goal, 1 ->> 3, 1 ->> 4, 1 ->>(valve) 5, \
                      2 ->>(secret) 4, 2 ->> 5, 3 ->> 5";
    for door_width in 1..=3 {
        let keys = format!("include = ['tasks', 'passages', 'rooms']\nloops = 0\ndoor_width = {door_width}");
        for seed in 0..4 {
            for (axiom, ways, has_stairs) in [(triangle, 4, false), (all_to_all, 10, true)] {
                let level = dungeon(&on_grid(axiom, &keys), seed);
                assert_sound(&level);
                assert_eq!(level.links().len(), ways);
                assert_eq!(level.links().iter().any(|link| link.stairs), has_stairs);
            }
        }
    }
    let side_by_side = on_grid(triangle, "include = ['tasks', 'screens']\ncorridors = false");
    assert!(side_by_side.generate(&1.into()).unwrap_err().to_string().contains("found no cells"));
}

#[test]
fn a_room_cannot_have_five_ways() {
    let star = "1:entrance ->> goal, 1 ->> hall, 1 ->> hall, 1 ->> hall, 1 ->> hall";
    let error = on_grid(star, "include = ['tasks', 'screens']").generate(&1.into()).unwrap_err();
    assert!(error.to_string().contains("has 5 ways"), "{error}");
}

#[test]
fn wide_connectors_make_wide_doors() {
    let keys = "include = 'tasks'\nrules.any = 'bay'\n\
                shapes.bay.map = ['##++##', '#....#', '+....+', '+....+', '#....#', '##++##']";
    let level = dungeon(&on_grid("entrance -> hall -> hall -> goal", keys), 1);
    assert_sound(&level);
    for doorway in level.links().iter().map(|link| link.doorway().unwrap()) {
        assert_eq!(doorway.width() * doorway.height(), 2);
    }
}
