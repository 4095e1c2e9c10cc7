//! The built-in part `places`, in each of its regions.

use std::collections::BTreeSet;

use mossgate::{Format, Recipe};

use crate::dungeons::assert_sound;
use crate::{dungeon, export, sweep};

const REGIONS: [&str; 11] = [
    "halls", "crypt", "library", "forge", "prison", "barracks", "sanctum", "grove", "caves", "grotto", "mine",
];

/// Twelve rooms of `region`, with `keys` for the `shape` step.
fn recipe(region: &str, keys: &str) -> Recipe {
    let text = format!(
        "format = 1\n[[step]]\nuse = 'graph'\n\
         axiom = '''entrance(region={region}) -> 1:hub -> 2:lock -> trap -> 5:guardian -> boss -> goal,
           1 -> monster -> 3:key, 1 -> rest -> 4:lever, 5 -> treasure, 3 ~> 2, 4 ~> 2'''\n\
         [[step]]\nuse = 'shape'\ninclude = ['tasks', 'passages', 'rooms', 'places']\n{keys}"
    );
    Recipe::from_toml("own", &text).unwrap()
}

fn seeds() -> std::ops::Range<u64> {
    0..(sweep() / 50).max(1)
}

#[test]
fn every_region_furnishes_its_rooms_and_varies_them() {
    for region in REGIONS {
        let recipe = recipe(region, "");
        for seed in seeds() {
            let level = dungeon(&recipe, seed);
            assert_sound(&level);
            let shapes: BTreeSet<_> = level.rooms().iter().map(|room| room.shape.clone()).collect();
            assert!(shapes.len() >= 7, "{region} {seed}: {shapes:?}");
            let furnished =
                level.rooms().iter().filter(|room| room.tiles().any(|at| level.terrain(at).glyph != '.'));
            assert!(furnished.count() >= level.rooms().len() - 1, "{region} {seed}");
        }
    }
}

#[test]
fn every_region_fits_a_small_screen_with_wide_doors_and_has_room_for_stairs() {
    for region in REGIONS {
        for keys in ["width = 78\nheight = 19\ndoor_width = 2", "floors = 3"] {
            let recipe = recipe(region, keys);
            for seed in seeds() {
                assert_sound(&dungeon(&recipe, seed));
            }
        }
    }
}

#[test]
fn a_level_does_not_depend_on_those_made_before_it() {
    let used = recipe("crypt", "");
    dungeon(&used, 1);
    assert_eq!(
        export(&dungeon(&used, 2), Format::Json),
        export(&dungeon(&recipe("crypt", ""), 2), Format::Json)
    );
}
