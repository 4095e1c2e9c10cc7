//! Tile grammars, automata, MarkovJunior models, and the levels whose map is made before their mission.

use std::collections::BTreeSet;

use mossgate::{Artifact, EdgeKind, Level, Recipe};

use crate::dungeons::assert_sound;
use crate::folder::{CommandOutput, Folder};
use crate::{dungeon, generate, generate_json, items, recipe, sweep, tiles};

/// The rows of the tile grid that a recipe makes.
fn generate_rows(recipe_text: &str) -> Vec<String> {
    let Artifact::Tiles(grid) = generate(&Recipe::from_toml("test", recipe_text).unwrap(), 0) else {
        panic!("not a tile grid")
    };
    grid.rows()
}

/// One step of the Game of Life, which turns a column of three cells into a row.
const BLINKER: &str = r##"format = 1
[[step]]
use = "canvas"
map = [".....", "..#..", "..#..", "..#..", "....."]
[[step]]
use = "automaton"
rule = "B3/S23"
alive = "#"
dead = "."
edge = "wrap"
steps = 1
"##;

#[test]
fn a_blinker_turns_within_its_mask_and_can_be_scaled() {
    assert_eq!(generate_rows(BLINKER), [".....", ".....", ".###.", ".....", "....."]);
    let masked = generate_rows(&format!("{BLINKER}mask.map = ['###', '###', '###']"));
    assert_eq!(masked, [".....", ".....", ".##..", "..#..", "....."]);
    let scaled = generate_rows(&format!("{BLINKER}[[step]]\nuse = 'scale'\nby = 2"));
    assert_eq!(scaled[4..6], ["..######..", "..######.."]);
}

#[test]
fn areas_keep_their_tiles() {
    let text = "format = 1\nstep = [{ use = 'canvas', map = ['..~~#', '..~~#'] }, { use = 'areas' }]";
    let fields = generate_json(&Recipe::from_toml("test", text).unwrap(), 0);
    let mut sizes = Vec::new();
    for area in items(&fields["areas"]) {
        sizes.push((area["kind"].as_str().unwrap(), items(&area["tiles"]).len()));
    }
    assert_eq!(sizes, [("area", 4), ("water", 4), ("rock", 2)]);
    assert_eq!(items(&fields["borders"]).len(), 2);
}

/// The width and height that an error's first line ends with, as in `40x20`.
fn suggested_size(error: &str) -> (&str, &str) {
    let last_word = error.lines().next().unwrap().rsplit(' ').next().unwrap();
    last_word.split_once('x').unwrap()
}

#[test]
fn the_size_named_in_a_refusal_works() {
    let folder = Folder::new();
    for (name, lock_counts) in [("caves", [3, 0, 12]), ("outpost", [2, 0, 8])] {
        for locks in lock_counts {
            let command = format!("generate {name} --set locks={locks}");
            for (width, height) in [(20, 10), (5, 5), (3, 20), (25, 2)] {
                let refusal = folder.run(&format!("{command} --set width={width} --set height={height}"));
                assert_eq!(refusal.status, 2, "{}", refusal.stderr);

                let (width, height) = suggested_size(&refusal.stderr);
                let count = sweep() / 30;
                let line =
                    format!("{command} --set width={width} --set height={height} --seed 1 --count {count}");
                let output = folder.run(&line);
                assert_eq!(output.status, 0, "{line}: {}", output.stderr);
            }
        }
    }
}

/// The share of a level's tiles that have the terrain of this name.
fn terrain_share(level: &Level, name: &str) -> f64 {
    let count = tiles(level).filter(|&at| level.terrain(at).name == name).count();
    count as f64 / f64::from(level.width() * level.height())
}

fn total_terrain_share(levels: &[Level], name: &str) -> f64 {
    levels.iter().map(|level| terrain_share(level, name)).sum()
}

fn outposts_in(location: &str) -> Vec<Level> {
    let outpost = recipe("outpost", &[("location", location)]);
    (0..8).map(|seed| dungeon(&outpost, seed)).collect()
}

#[test]
fn each_location_has_the_most_of_its_own_terrain() {
    let locations =
        [("forest", "tree"), ("hills", "crag"), ("lake", "deep water"), ("town", "wall"), ("plain", "grass")];
    let outposts = locations.map(|(location, _)| outposts_in(location));
    for (own, (location, terrain)) in locations.into_iter().enumerate() {
        let totals = outposts.each_ref().map(|levels| total_terrain_share(levels, terrain));
        for (other, total) in totals.into_iter().enumerate() {
            assert!(other == own || 1.4 * total < totals[own], "{location}: {totals:?}");
        }
    }
}

#[test]
fn every_task_of_an_outpost_is_contained_in_an_area() {
    let level = dungeon(&recipe("outpost", &[]), 2);
    let mission = level.mission().unwrap();
    let contained: BTreeSet<_> =
        mission.edges.iter().filter(|edge| edge.kind == EdgeKind::Contains).map(|edge| &edge.to).collect();
    assert!(contained.len() > 8);
    for task in &mission.nodes {
        let is_area = task.label.as_str() == "area";
        assert_eq!(contained.contains(&task.id), !is_area, "{task:?}");
    }
}

#[test]
fn no_decoration_however_wild_can_spoil_a_level() {
    for name in ["keep", "caves"] {
        let plain_recipe = recipe(name, &[]);
        let plain_text = plain_recipe.to_toml().replace("attempts = 100\n", "");
        for rule in ["# => .", ". => #", "* => . | # | ~ | O"] {
            let decoration =
                format!("[[step]]\nuse = 'tiles'\nsequence = [{{ parallel = '{rule}', steps = 1 }}]");
            let wild_recipe = Recipe::from_toml("wild", &format!("{plain_text}\n{decoration}")).unwrap();
            for seed in 0..6 {
                let plain = dungeon(&plain_recipe, seed);
                let wild = dungeon(&wild_recipe, seed);
                assert_sound(&wild);
                assert_eq!(wild.entities(), plain.entities(), "{name} {seed} was tried again after `{rule}`");
                assert!(tiles(&wild).any(|at| wild.terrain(at) != plain.terrain(at)));
            }
        }
    }
}

fn run_model(xml: &str, options: &str) -> CommandOutput {
    Folder::new().run_with(&format!("generate - --seed 1 {options}"), xml)
}

#[test]
fn a_markovjunior_model_runs() {
    let lattice = r#"<sequence values="BWR" origin="True">
        <union symbol="?" values="BR"/>
        <all in="W?B" out="**W" comment="every other cell"/>
        <convolution neighborhood="VonNeumann"><rule in="B" out="R" values="W" sum="0"/></convolution>
    </sequence>"#;
    assert_eq!(run_model(lattice, "--set width=5 --set height=3").stdout, "BRBRB\nWBWBW\nBRBRB\n");
}

#[test]
fn an_endless_model_stops_at_steps_or_says_where_it_did() {
    let endless = r#"<markov values="BW"><one in="B" out="W"/><one in="W" out="B"/></markov>"#;
    let limited = run_model(endless, "--set steps=7");
    limited.assert_succeeded();
    assert_eq!(limited.stdout.matches('W').count(), 7);
    assert_eq!(limited.stderr, "");
    assert!(run_model(endless, "").stderr.contains("stopped after 80420 steps"));
}

#[test]
fn what_would_change_a_models_result_is_refused_by_name() {
    for (xml, message) in [
        (
            r#"<one values="BW" in="B" out="W"><field for="W" to="B" on="B"/></one>"#,
            "`<field>` is not supported",
        ),
        (r#"<wfc values="BW"/>"#, "`<wfc>` is not supported"),
        (r#"<one values="BW" file="room"/>"#, "the attribute `file` is not supported"),
        (r#"<one values="BW" in="B B" out="W W"/>"#, "only 2D models"),
        (r#"<one values="BW" in="B" out="R"/>"#, "`R` is not among the model's `values`"),
        (r#"<one values="BW" in="B" out="W" stpes="1"/>"#, "did you mean `steps`?"),
        (r#"<one values="BW" in="B" out="W" symmetry="(xyz)"/>"#, "unknown symmetry `(xyz)`"),
        ("<one values=", "not valid XML"),
        (&"<markov a='/>'>".repeat(100_000), "past the limit of 32 levels"),
    ] {
        run_model(xml, "").assert_refused(message);
    }
}
