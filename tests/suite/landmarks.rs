//! Landmarks, regions and set pieces, checked from a level's public fields.

use std::collections::{BTreeMap, BTreeSet};

use mossgate::{EntityKind, Format, Level, Recipe, Verdict};

use crate::dungeons::assert_sound;
use crate::{dungeon, export, generate_json, parse_json, recipe, tiles};

const THEMES: [&str; 6] = ["lake", "rift", "volcano", "grove", "citadel", "clockwork"];

/// The glyph and tile count of the commonest of water, chasm and lava.
fn main_landmark(level: &Level) -> (char, usize) {
    let mut counts = BTreeMap::new();
    for glyph in tiles(level).map(|at| level.terrain(at).glyph).filter(|glyph| "~'(".contains(*glyph)) {
        *counts.entry(glyph).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).unwrap_or_default()
}

#[test]
fn the_route_runs_by_a_large_landmark() {
    for name in ["temple", "keep", "cyclic", "caves", "ruins"] {
        let recipe = recipe(name, &[]);
        let mut good = 0;
        for seed in 0..10 {
            let level = dungeon(&recipe, seed);
            let (glyph, size) = main_landmark(&level);
            let mut walk = level.walk();
            let is_met = level.solution().unwrap().iter().any(|&dir| {
                walk.step(dir);
                mossgate::Dir::ALL.iter().any(|&side| level.terrain(walk.at().step(side)).glyph == glyph)
            });
            good += usize::from(size >= 120 && is_met);
        }
        assert!(good >= 8, "{name}: {good} of 10");
    }
}

#[test]
fn the_released_recipes_still_write_format_1() {
    for name in ["temple", "keep", "cyclic", "caves", "outpost", "ascent", "gauntlet"] {
        let recipe = recipe(name, &[]);
        for seed in 0..5 {
            assert_eq!(parse_json(&export(&dungeon(&recipe, seed), Format::Json))["format"], 1, "{name}");
        }
    }
}

#[test]
fn in_every_theme_an_item_opens_the_terrain_and_neither_boss_can_be_skipped() {
    for theme in THEMES {
        let ruins = recipe("ruins", &[("theme", theme)]);
        for seed in 0..3 {
            let level = dungeon(&ruins, seed);
            assert_sound(&level);
            assert!(tiles(&level).any(|at| !level.terrain(at).needs.is_empty()), "{theme} {seed}");
            let regions: BTreeSet<_> =
                level.rooms().iter().map(|room| room.region.as_ref().unwrap()).collect();
            assert!(regions.len() >= 3, "{theme} {seed}");
            for boss in ["mini-boss", "boss"] {
                let is_boss = |entity: &&mossgate::Entity| {
                    entity.name.as_deref() == Some(boss) && matches!(entity.kind, EntityKind::Monster { .. })
                };
                let at = level.entities().iter().find(is_boss).unwrap().at;
                let without = level.edit().remove_entity(at).build().unwrap();
                assert_eq!(without.prove().verdict, Verdict::Unwinnable, "{theme} {seed} {boss}");
            }
        }
    }
}

#[test]
fn set_pieces_vary_and_some_change_the_level() {
    let ruins = recipe("ruins", &[]);
    let mut pieces = BTreeSet::new();
    let mut flipping = 0;
    for seed in 0..30 {
        let level = dungeon(&ruins, seed);
        let tasks = &level.mission().unwrap().nodes;
        pieces.extend(tasks.iter().filter_map(|task| task.field("piece")).map(ToString::to_string));
        flipping += usize::from(level.entities().iter().any(|entity| entity.flips.is_some()));
    }
    assert!(pieces.len() >= 20 && flipping >= 10, "{pieces:?}, {flipping} with a key that flips");
}

#[test]
fn caves_have_closets_beside_caverns() {
    let caves = recipe("caves", &[]);
    let mut scales = Vec::new();
    for seed in 0..11 {
        let mut sizes: Vec<usize> =
            dungeon(&caves, seed).rooms().iter().map(|room| room.tiles().count()).collect();
        sizes.sort_unstable();
        scales.push(sizes[sizes.len() - 1] / sizes[sizes.len() / 2]);
    }
    scales.sort_unstable();
    assert!(scales[5] >= 3, "{scales:?}");
}

/// How often water touches a standing stone, in a field of them that a river runs through.
fn stones_by_the_river(spares: &str) -> usize {
    let text = format!(
        "format = 1\nstep = [\
         {{ use = 'canvas', width = 60, height = 30, fill = {{ '.' = 99, '0' = 1 }}, border = '#' }},\
         {{ use = 'areas' }}, {{ use = 'string', axiom = 'boss' }}, {{ use = 'graph', include = 'plot' }},\
         {{ use = 'populate', include = 'tasks' }},\
         {{ use = 'landmarks', kinds.river = {{ form = 'river', size = 200, terrain = '~', crossing = '[', spares = [{spares}] }} }}]"
    );
    let recipe = Recipe::from_toml("own.toml", &text).unwrap();
    let mut count = 0;
    for seed in 0..5 {
        let level = dungeon(&recipe, seed);
        assert!(main_landmark(&level).1 > 50, "{seed}");
        for at in tiles(&level).filter(|&at| level.terrain(at).glyph == '0') {
            count +=
                usize::from(mossgate::Dir::ALL.iter().any(|&side| level.terrain(at.step(side)).glyph == '~'));
        }
    }
    count
}

#[test]
fn a_river_keeps_clear_of_what_it_spares() {
    assert!(stones_by_the_river("") > 0);
    assert_eq!(stones_by_the_river("'0'"), 0);
}

#[test]
fn a_step_that_is_not_retried_is_not_biased_by_later_rejections() {
    let text = "format = 1\nattempts = 200\nprefer.size = '>= 3'\nstep = [\
        { use = 'string', retry = false, axiom = 'S', rules.S = 'S => easy | hard' },\
        { use = 'graph', axiom = 'a', apply = '@string', rules.easy = '1:a => 1 -> b -> easy', \
          rules.hard = '1:a => [9] 1 -> hard | 1 -> b -> hard' }]";
    let count_hard = |text: &str| {
        let recipe = Recipe::from_toml("own.toml", text).unwrap();
        (0..100).filter(|&seed| generate_json(&recipe, seed).to_string().contains("hard")).count()
    };
    assert!(count_hard(text) >= 40 && count_hard(&text.replace("retry = false,", "")) <= 20);
}

#[test]
fn loot_and_monsters_are_in_the_rooms_that_they_name() {
    for name in ["caves", "ruins"] {
        let level = dungeon(&recipe(name, &[]), 1);
        for room in level.rooms() {
            for entity in level.entities().iter().filter(|entity| room.tiles().any(|at| at == entity.at)) {
                assert!(entity.room.as_ref().is_none_or(|id| *id == room.id), "{name}: {entity:?}");
            }
        }
    }
}
