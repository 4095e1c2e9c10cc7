//! Reading and writing level files.

use std::fs;

use mossgate::{Format, Level, Verdict};

use crate::{dungeon, export, recipe};

fn files(folder: &str) -> Vec<(String, String)> {
    let paths = fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths.map(|path| (path.display().to_string(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn each_case_gets_the_verdict_on_its_first_line() {
    assert_eq!(files("tests/cases").len(), 9);
    for (name, text) in files("tests/cases") {
        let verdict = Level::parse(&name, &text).unwrap().prove().verdict;
        assert!(text.starts_with(&format!("# {verdict}:")), "{name} is {verdict}");
    }
}

#[test]
fn the_samples_are_playable() {
    for (name, text) in files("levels") {
        assert_eq!(Level::parse(&name, &text).unwrap().prove().verdict, Verdict::Playable, "{name}");
    }
}

#[test]
fn a_level_survives_both_formats_whole() {
    let mut levels: Vec<Level> =
        files("levels").iter().map(|(name, text)| Level::parse(name, text).unwrap()).collect();
    levels.push(dungeon(&recipe("keep", &[("rooms", "40")]), 3));
    for level in levels {
        for format in [Format::Toml, Format::Json] {
            assert_eq!(Level::parse("again", &export(&level, format)).unwrap(), level);
        }
    }
}

const SMALL: &str = r#"format = 1
kind = "dungeon"
author = "the \"night\" shift"
map = ["@k,D>", "é"]
[legend]
"," = { name = "moss", walkable = true, sprite = 7 }
k = { type = "key", gives = "small", weight = 0.5 }
D = { type = "door", needs = ["small"], consumes = true }
"é" = { type = "fountain", spouts = [1, 2] }
"#;

#[test]
fn the_short_form_is_written_in_full_and_keeps_unknown_fields() {
    insta::assert_snapshot!(export(&Level::parse("small.toml", SMALL).unwrap(), Format::Toml));
}

#[test]
fn mistakes_in_a_level_are_named() {
    for (old, new, message) in [
        ("@k,", "@k;", "`;` at [2, 0] is not in the legend"),
        ("@k,", "@k@", "a second start, at [2, 0]"),
        ("D>", "D.", "the level has no goal"),
        ("consumes", "consume", "unknown key `consume`; did you mean `consumes`?"),
        ("\"door\"", "\"dor\"", "unknown type `dor`; did you mean `door`?"),
        ("gives = \"small\",", "", "`gives` is missing"),
        ("author", "entities = [{ type = 'trap', at = [1, 0] }]\nauthor", "a second entity at [1, 0]"),
        (
            "author",
            "entities = [{ type = 'trap', at = [9, 0] }]\nauthor",
            "[9, 0] is outside the map, which is 5 by 2",
        ),
        (
            "author",
            "entities = [{ type = 'stairs', at = [2, 0], to = [3, 1] }]\nauthor",
            "these stairs lead to [3, 1], which cannot be walked on",
        ),
    ] {
        assert_eq!(Level::parse("small.toml", &SMALL.replace(old, new)).unwrap_err().message(), message);
    }
}

#[test]
fn any_difficulty_that_is_written_reads_back_and_can_be_fought() {
    let text = "format = 1
        require.damage = '0..'
        step = [
          { use = 'graph', axiom = 'entrance -> boss(difficulty=1e21) -> monster(difficulty=-1e21) -> goal' },
          { use = 'shape', include = ['tasks', 'passages', 'rooms'] },
          { use = 'stock' },
        ]";
    let level = crate::dungeon(&mossgate::Recipe::from_toml("a.toml", text).unwrap(), 1);
    assert_eq!(Level::parse("a.toml", &export(&level, Format::Toml)).unwrap(), level);
}
