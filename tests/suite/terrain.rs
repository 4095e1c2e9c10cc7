//! Tile grammars, automata, MarkovJunior models, and the levels that are built terrain first.

use std::collections::BTreeSet;

use mossgate::{Artifact, EdgeKind, Format, Level, Pos, Recipe};

use crate::commands::Folder;
use crate::dungeons::assert_sound;
use crate::{dungeon, recipe, sweep};

fn rows(text: &str) -> Vec<String> {
    let Artifact::Tiles(tiles) = Recipe::from_toml("test", text).unwrap().generate(&0.into()).unwrap() else {
        panic!()
    };
    tiles.rows()
}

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
    assert_eq!(rows(BLINKER), [".....", ".....", ".###.", ".....", "....."]);
    assert_eq!(
        rows(&format!("{BLINKER}mask.map = ['###', '###', '###']")),
        [".....", ".....", ".##..", "..#..", "....."]
    );
    assert_eq!(
        rows(&format!("{BLINKER}[[step]]\nuse = 'scale'\nby = 2"))[4..6],
        ["..######..", "..######.."]
    );
}

#[test]
fn areas_keep_their_tiles() {
    let text = "format = 1\nstep = [{ use = 'canvas', map = ['..~~#', '..~~#'] }, { use = 'areas' }]";
    let json =
        Recipe::from_toml("test", text).unwrap().generate(&0.into()).unwrap().export(Format::Json).unwrap();
    let fields: serde_json::Value = serde_json::from_slice(&json).unwrap();
    let areas = fields["areas"]
        .as_array()
        .unwrap()
        .iter()
        .map(|area| (area["kind"].as_str().unwrap(), area["tiles"].as_array().unwrap().len()));
    assert_eq!(Vec::from_iter(areas), [("area", 4), ("water", 4), ("rock", 2)]);
    assert_eq!(fields["borders"].as_array().unwrap().len(), 2);
}

#[test]
fn the_size_named_in_a_refusal_works() {
    for (name, locks) in [
        ("caves", "3"),
        ("caves", "0"),
        ("caves", "12"),
        ("outpost", "2"),
        ("outpost", "0"),
        ("outpost", "8"),
    ] {
        for (width, height) in [(20, 10), (5, 5), (3, 20), (25, 2)] {
            let settings = |width, height| {
                format!("generate {name} --set locks={locks} --set width={width} --set height={height}")
            };
            let (status, _, said) = Folder::new().run(&settings(width, height));
            assert_eq!(status, 2, "{said}");
            let (width, height) =
                said.lines().next().unwrap().rsplit(' ').next().unwrap().split_once('x').unwrap();
            let line = format!(
                "{} --seed 1 --count {}",
                settings(width.parse().unwrap(), height.parse().unwrap()),
                sweep() / 30
            );
            let (status, _, said) = Folder::new().run(&line);
            assert_eq!(status, 0, "{line}: {said}");
        }
    }
}

fn share(level: &Level, name: &str) -> f64 {
    let tiles = (0..level.height()).flat_map(|y| (0..level.width()).map(move |x| Pos::new(x, y)));
    tiles.filter(|&at| level.terrain(at).name == name).count() as f64
        / f64::from(level.width() * level.height())
}

#[test]
fn each_location_has_the_most_of_its_own_terrain() {
    let kinds =
        [("forest", "tree"), ("hills", "crag"), ("lake", "deep water"), ("town", "wall"), ("plain", "grass")];
    let levels = kinds.map(|(place, _)| {
        (0..8).map(|seed| dungeon(&recipe("outpost", &[("location", place)]), seed)).collect::<Vec<_>>()
    });
    for (index, (place, terrain)) in kinds.into_iter().enumerate() {
        let totals =
            levels.each_ref().map(|levels| levels.iter().map(|level| share(level, terrain)).sum::<f64>());
        assert!(
            totals.iter().enumerate().all(|(other, total)| other == index || 1.4 * total < totals[index]),
            "{place}: {totals:?}"
        );
    }
}

#[test]
fn every_task_of_an_outpost_is_contained_in_an_area() {
    let level = dungeon(&recipe("outpost", &[]), 2);
    let mission = level.mission().unwrap();
    let contained: BTreeSet<_> =
        mission.edges.iter().filter(|edge| edge.kind == EdgeKind::Contains).map(|edge| &edge.to).collect();
    assert!(
        contained.len() > 8
            && mission
                .nodes
                .iter()
                .all(|task| (task.label.as_str() == "area") != contained.contains(&task.id))
    );
}

#[test]
fn no_decoration_however_wild_can_spoil_a_level() {
    for base in ["keep", "caves"] {
        let own = Recipe::builtin(base).unwrap().to_toml().replace("attempts = 100\n", "");
        for paint in ["# => .", ". => #", "* => . | # | ~ | O"] {
            let wild = Recipe::from_toml(
                "wild",
                &format!(
                    "{own}\n[[step]]\nuse = 'tiles'\nsequence = [{{ parallel = '{paint}', steps = 1 }}]"
                ),
            )
            .unwrap();
            for seed in 0..6 {
                let (plain, level) = (dungeon(&recipe(base, &[]), seed), dungeon(&wild, seed));
                assert_sound(&level);
                assert_eq!(
                    level.entities(),
                    plain.entities(),
                    "{base} {seed} needed another attempt after `{paint}`"
                );
                assert_ne!(share(&level, "floor"), share(&plain, "floor"));
            }
        }
    }
}

fn model(xml: &str, settings: &str) -> (i32, String, String) {
    Folder::new().run_with(&format!("generate - --seed 1 {settings}"), xml)
}

#[test]
fn a_markovjunior_model_runs() {
    let lattice = r#"<sequence values="BWR" origin="True">
        <union symbol="?" values="BR"/>
        <all in="W?B" out="**W" comment="every other cell"/>
        <convolution neighborhood="VonNeumann"><rule in="B" out="R" values="W" sum="0"/></convolution>
    </sequence>"#;
    assert_eq!(model(lattice, "--set width=5 --set height=3").1, "BRBRB\nWBWBW\nBRBRB\n");
}

#[test]
fn an_endless_model_stops_at_steps_or_says_where_it_did() {
    let endless = r#"<markov values="BW"><one in="B" out="W"/><one in="W" out="B"/></markov>"#;
    let (status, grid, said) = model(endless, "--set steps=7");
    assert_eq!((status, grid.matches('W').count(), said.as_str()), (0, 7, ""));
    assert!(model(endless, "").2.contains("stopped after 80420 steps"));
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
        let (status, _, said) = model(xml, "");
        assert!(status == 2 && said.contains(message), "{said}");
    }
}
