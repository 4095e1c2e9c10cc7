//! Reading and writing level files, levels through serde, and reading strips.

use std::fs;

use mossgate::{Artifact, Format, Level, Recipe, Strip, Verdict};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{dungeon, export, export_text, files_in, generate, recipe};

/// The name and text of each file in one of the repository's folders.
fn read_files(folder: &str) -> Vec<(String, String)> {
    let paths = files_in(folder).into_iter();
    paths.map(|path| (path.display().to_string(), fs::read_to_string(path).unwrap())).collect()
}

/// The sample levels, and a generated one.
fn varied_levels() -> Vec<Level> {
    let mut levels = Vec::new();
    for (name, text) in read_files("levels") {
        levels.push(Level::parse(&name, &text).unwrap());
    }
    levels.push(dungeon(&recipe("keep", &[("rooms", "40")]), 3));
    levels
}

#[test]
fn each_case_gets_the_verdict_on_its_first_line() {
    let cases = read_files("tests/cases");
    assert_eq!(cases.len(), 9);
    for (name, text) in cases {
        let verdict = Level::parse(&name, &text).unwrap().prove().verdict;
        assert!(text.starts_with(&format!("# {verdict}:")), "{name} is {verdict}");
    }
}

#[test]
fn the_samples_are_playable() {
    for (name, text) in read_files("levels") {
        assert_eq!(Level::parse(&name, &text).unwrap().prove().verdict, Verdict::Playable, "{name}");
    }
}

#[test]
fn a_level_survives_both_formats_whole() {
    for level in varied_levels() {
        for format in [Format::Toml, Format::Json] {
            assert_eq!(Level::parse("again", &export(&level, format)).unwrap(), level);
        }
    }
}

const WIDE_LOCK: &str = r#"kind = "dungeon"
map = ["@..>", "...."]
entities = [{ type = "door", at = [2, 0], size = [1, 2], needs = ["nothing"] }]
"#;

#[test]
fn size_is_a_rule_in_format_2_and_a_custom_field_in_format_1() {
    for (format, verdict) in [(1, Verdict::Playable), (2, Verdict::Unwinnable)] {
        let level = Level::parse("wide.toml", &format!("format = {format}\n{WIDE_LOCK}")).unwrap();
        assert_eq!(level.prove().verdict, verdict);
        let written = crate::parse_json(&export(&level, Format::Json));
        assert_eq!((&written["format"], &written["entities"][0]["size"]), (&json!(format), &json!([1, 2])));
    }
}

#[test]
fn a_gate_must_cover_tiles_of_the_map() {
    for (size, message) in
        [("[0, 2]", "covers no tile"), ("[1, 3]", "outside the map"), ("[1, 2147483647]", "")]
    {
        let error = Level::parse("wide.toml", &format!("format = 2\n{}", WIDE_LOCK.replace("[1, 2]", size)));
        assert!(error.unwrap_err().to_string().contains(message), "{size}");
    }
}

#[test]
fn fields_that_only_share_a_name_with_ours_are_kept() {
    let text = r#"{"format": 1, "kind": "dungeon", "map": ["@>"], "floors": 3,
        "rooms": [{"id": "a", "at": [0, 0], "bounds": [0, 0, 99, 99], "tiles": "blue", "cell": 7}],
        "links": [{"from": "a", "to": "a", "gated": false, "facing": "n", "size": [9, 9]}]}"#;
    let given = crate::parse_json(text);
    let written = crate::parse_json(&export(&Level::parse("own.json", text).unwrap(), Format::Json));
    for key in ["floors", "rooms", "links"] {
        assert_eq!(written[key], given[key]);
    }
}

/// A level in short form, with custom fields on itself, its terrain and its entities.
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
    let level = dungeon(&Recipe::from_toml("a.toml", text).unwrap(), 1);
    assert_eq!(Level::parse("a.toml", &export(&level, Format::Toml)).unwrap(), level);
}

/// A game's own file, with a level inside it.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct SavedGame {
    turn: u32,
    level: Level,
}

#[test]
fn serde_writes_the_json_file() {
    for level in varied_levels() {
        assert_eq!(serde_json::to_string(&level).unwrap(), export(&level, Format::Json).trim_end());
    }
}

#[test]
fn a_level_survives_serde_inside_a_games_own_file() {
    let mut levels = varied_levels();
    levels.push(Level::parse("small.toml", SMALL).unwrap());
    for level in levels {
        let saved = SavedGame { turn: 7, level };
        let as_json = serde_json::to_string(&saved).unwrap();
        assert_eq!(serde_json::from_str::<SavedGame>(&as_json).unwrap(), saved);
        let as_toml = toml::to_string(&saved).unwrap();
        assert_eq!(toml::from_str::<SavedGame>(&as_toml).unwrap(), saved);
    }
}

#[test]
fn serde_reads_the_short_form_and_the_string_that_binary_formats_hold() {
    let level = Level::parse("small.toml", SMALL).unwrap();
    assert_eq!(toml::from_str::<Level>(SMALL).unwrap(), level);
    assert_eq!(serde_json::from_value::<Level>(export(&level, Format::Json).into()).unwrap(), level);
}

#[test]
fn serde_refuses_what_the_level_reader_refuses() {
    let mut too_deep = json!(0);
    for _ in 0..100 {
        too_deep = json!([too_deep]);
    }
    for (key, value, message) in [
        ("map", json!(["@.."]), "the level has no goal; put `>` in the map"),
        ("entities", json!([{ "type": "stairs", "at": [1, 0], "to": [3, 0] }]), "cannot be walked on"),
        ("kind", json!("strip"), "unknown kind of level `strip`"),
        ("format", json!(3), "newer than this mossgate"),
        ("notes", too_deep, "levels of nesting"),
    ] {
        let mut file = json!({ "format": 1, "kind": "dungeon", "map": ["@.>#"] });
        file[key] = value;
        let error = serde_json::from_value::<Level>(file).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert!(serde_json::from_str::<Level>("7").is_err());
}

#[test]
fn a_strip_is_parsed_from_each_format_that_holds_one() {
    let artifact = generate(&recipe("strip", &[]), 3);
    let Artifact::Strip(strip) = &artifact else { panic!("not a strip") };
    for format in [Format::Toml, Format::Json] {
        assert_eq!(Strip::parse("again", &export_text(&artifact, format)).unwrap(), *strip);
    }
    // This one holds only the tiles.
    let text = export_text(&artifact, Format::MarioAi);
    assert_eq!(Strip::parse("again", &text).unwrap().rows(), strip.rows());
    let as_saved_on_windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_eq!(Strip::parse("again", &as_saved_on_windows).unwrap().rows(), strip.rows());
}

#[test]
fn mistakes_in_a_strip_are_named() {
    for (text, message) in [
        ("M-~F\nXXXX\n", "hills: `~` in row 1, column 3 is not a strip's tile"),
        ("", "hills: a strip needs at least two columns"),
        (SMALL, "unknown kind of strip `dungeon`"),
        ("format = 1\nkind = 'strip'", "`map` is missing"),
        (r#"{"format": 3}"#, "newer than this mossgate"),
    ] {
        let error = Strip::parse("hills", text).unwrap_err();
        assert!(error.message().contains(message), "{error}");
        assert!(error.to_string().contains("hills"), "{error}");
    }
}
