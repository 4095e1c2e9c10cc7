//! Maps and level files as other programs write them.

use serde_json::{Value, json};

use crate::folder::Folder;
use crate::parse_json;

/// The level that `generate` makes of a file, and what it says meanwhile.
fn convert(contents: impl AsRef<[u8]>, flags: &str) -> (Value, String) {
    let folder = Folder::new();
    folder.write("in.txt", contents);
    let output = folder.run(&format!("generate in.txt --format json {flags}"));
    output.assert_succeeded();
    (parse_json(&output.stdout), output.stderr)
}

#[test]
fn one_corridor_is_read_from_every_dialect() {
    for (map, flags, note) in [
        ("#####\n#...#\n#####", "", "note: in.txt: chose the start at [1, 1] and the goal at [3, 1]"),
        ("11111\n10001\n11111", "", "`1` as wall, `0` as floor"),
        ("#####\n\n#@.>#\n\n#####", "", ""),
        ("00000\n01110\n00000", "", "`0` as wall, `1` as floor"),
        ("1,1,1,1,1\n1,2,0,3,1\n1,1,1,1,1", "", "`2` as the start, `3` as the goal"),
        ("[[1, 1, 1, 1, 1], [1, 0, 0, 0, 1], [1, 1, 1, 1, 1]]", "", "`1` as wall"),
        ("type octile\nheight 3\nwidth 5\nmap\n@@@@@\n@.GS@\n@@O@@", "", "chose"),
        ("█████\n█S E█\n█████", "", "spaces as floor, `S` as the start, `E` as the goal"),
        ("┌───┐\n│···│\n└───┘", "", "`·` as floor"),
        ("+-+-+\n|   |\n+-+-+", "", "`+` `-` `|` as wall"),
        ("# # # # #\n# S . G #\n# # # # #", "", "`G` as the goal"),
        ("#####\n#@ >#\n#####", "--floor ' '", ""),
        ("wvwvw\nvaobv\nwvwvw", "--floor o --start a --goal b", "`v` `w` as wall"),
        ("#####\n#>.@#\n#####", "--start 1,1 --goal 3,1", ""),
    ] {
        let (level, said) = convert(map, flags);
        assert_eq!(level["map"], json!(["#####", "#...#", "#####"]), "{map}");
        assert_eq!([&level["start"], &level["goal"]], [&json!([1, 1]), &json!([3, 1])], "{map}");
        assert!(said.contains(note), "{map}\n{said}");
    }
}

#[test]
fn ends_are_chosen_in_the_largest_area_and_the_rest_is_counted() {
    let (level, said) = convert("#########\n#..#....#\n#########", "");
    assert_eq!(level["solution"], "EEE");
    assert!(said.contains("2 of its floor tiles cannot be reached"), "{said}");
}

#[test]
fn an_open_field_of_zeros_is_floor() {
    let (level, _) = convert("0 0 1 0\n0 1 0 0\n0 0 0 0", "");
    assert_eq!(level["map"], json!(["..#.", ".#..", "...."]));
}

#[test]
fn what_cannot_be_read_is_named() {
    let folder = Folder::new();
    for (text, command, words) in [
        ("Dear diary,\ntoday I made a dungeon.", "check -", "cannot tell what kind of file"),
        ("format = 1\nkind = dungeon", "check -", "kind = dungeon"),
        ("11111\n10001\n11111", "check -", "the level has no start"),
        ("111111\n102201\n100001\n111111", "generate -", "cannot read `2`"),
        ("type octile\nheight 3\nwidth 3\nmap\n...\n...", "generate -", "height of 3"),
        ("#####\n#...#\n#####", "generate - --start 0,0", "not floor"),
        ("", "generate temple --floor .", "are for plain maps"),
    ] {
        folder.run_with(command, text).assert_refused(words);
    }
}

#[test]
fn an_unwinnable_map_is_told_what_would_join_it() {
    let folder = Folder::new();
    for (map, remedy) in [
        ("#######\n#@   >#\n#######", "taking the spaces as floor"),
        ("#####\n#@~>#\n#####", "taking `~` (deep water) as floor"),
        ("#####\n#@###\n##.>#\n#####", "a diagonal step from [1, 1] to [2, 2]"),
        ("@..\n...\n\n..>", "taking the spaces as floor"),
        ("@###>\n.###.\n..#..", "digging 1 tile would join them: [2, 2]"),
    ] {
        let output = folder.run_with("check -", map);
        assert_eq!(output.status, 1, "{map}");
        assert!(output.stdout.contains(remedy), "{}", output.stdout);
    }
}

#[test]
fn a_whole_number_may_have_a_point() {
    let (level, _) = convert(
        r#"{"format": 1.0, "kind": "dungeon", "map": ["...."], "start": [0.0, 0.0], "goal": [3.0, 0.0],
            "seed": 7.0, "rooms": [{"id": 1.0, "at": [1.0, 0.0], "bounds": [0.0, 0.0, 4.0, 1.0]}]}"#,
        "",
    );
    assert_eq!(level["seed"], "7");
    assert_eq!(level["rooms"], json!([{"id": "1", "at": [1, 0], "bounds": [0, 0, 4, 1]}]));
    let half = r#"{"format": 1, "kind": "dungeon", "map": ["@..."], "goal": [2.5, 0]}"#;
    Folder::new().run_with("check -", half).assert_refused("expected a whole number");
}

#[test]
fn nothing_is_lost_on_the_way_through_any_format() {
    let mut level = json!({
        "format": 1, "kind": "dungeon", "map": ["@=%&$>"], "seed": null, "palette": null,
        "mine": [1, null, {"a": null}], "big": u64::MAX, "none": null,
        "entities": [{"type": "chest", "at": [1, 0], "owner": null}],
        "links": [{"from": "a", "to": "b", "gated": false, "at": [1, 0]}],
    });
    for (glyph, name) in [("=", "lava"), ("%", "acid"), ("&", "moss"), ("$", "acid")] {
        level["legend"][glyph] = json!({"name": name, "walkable": true, "colour": "red", "hurts": glyph});
    }
    let folder = Folder::new();
    folder.write("in.json", level.to_string());
    for format in ["json", "toml", "tmx", "tmj"] {
        folder.run(&format!("generate in.json -o out.{format}")).assert_succeeded();
        let again = parse_json(&folder.run(&format!("generate out.{format} --format json")).stdout);
        for key in ["mine", "big", "none", "entities", "links", "legend"] {
            assert_eq!(again.get(key), level.get(key), "{key} through {format}");
        }
    }
}

#[test]
fn a_legacy_code_page_is_detected_and_named() {
    for (encoding, title) in [
        (encoding_rs::WINDOWS_1251, "Подземелье старого короля"),
        (encoding_rs::SHIFT_JIS, "古い王の地下迷宮と表の鍵"),
        (encoding_rs::WINDOWS_1250, "Świątynia złego księcia, żółty klucz"),
        (encoding_rs::WINDOWS_1252, "La crypte du vieux château, à côté de la rivière"),
    ] {
        let text = format!("format = 1\nkind = \"dungeon\"\nmap = [\"@.>\"]\ntitle = \"{title}\"\n");
        let (level, said) = convert(encoding.encode(&text).0, "");
        assert_eq!(level["title"], title);
        assert_eq!(said.contains(encoding.name()), encoding != encoding_rs::WINDOWS_1252, "{said}");
    }
    let (level, _) = convert(b"\xc9\xcd\xcd\xcd\xbb\r\n\xba@\xfa>\xba\r\n\xc8\xcd\xcd\xcd\xbc", "");
    assert_eq!(level["map"], json!(["#####", "#...#", "#####"]));
}
