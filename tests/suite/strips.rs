//! Platform strips and BNF grammars, through the program.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::folder::Folder;
use crate::{items, parse_json, sweep};

fn generate_strips(options: &str) -> Vec<Value> {
    let output = Folder::new().run(&format!("generate strip --format json {options}"));
    output.assert_succeeded();
    output.stdout.lines().map(parse_json).collect()
}

/// The median of a metric over nine strips made for `difficulty`.
fn median(metric: &str, difficulty: f64) -> f64 {
    let report = Folder::new().run(&format!("analyze strip --count 9 --json --set difficulty={difficulty}"));
    parse_json(&report.stdout)["metrics"][metric]["median"].as_f64().unwrap()
}

#[test]
fn no_seed_fails_and_each_solution_replays() {
    let count = sweep().min(1000) as usize;
    let strips = generate_strips(&format!("--seed 0 --count {count}"));
    let lines: String = strips.iter().map(|strip| format!("{strip}\n")).collect();
    let check = Folder::new().run_with("check - --json", &lines);
    check.assert_succeeded();
    assert_eq!(check.stdout.lines().count(), count);
    // `check` keeps a strip's own solution only if it wins.
    for (strip, verdict) in strips.iter().zip(check.stdout.lines()) {
        assert_eq!(parse_json(verdict)["solution"], strip["solution"]);
    }

    let all_tiles: String = strips.iter().map(|strip| strip["map"].to_string()).collect();
    for glyph in "%#tT*oQ@CSgr".chars() {
        assert!(all_tiles.contains(glyph), "no strip has `{glyph}`");
    }
}

#[test]
fn any_length_is_met() {
    for length in [40, 41, 81, 2000] {
        let strip = generate_strips(&format!("--seed 1 --set length={length}")).remove(0);
        for row in items(&strip["map"]) {
            assert_eq!(row.as_str().unwrap().len(), length);
        }
    }
}

#[test]
fn difficulty_is_followed() {
    for wanted in [10.0, 40.0, 80.0] {
        let found = median("difficulty", wanted);
        assert!((found - wanted).abs() < 3.0 + wanted / 8.0, "{found} for {wanted}");
    }
    assert!(median("leniency", 10.0) > median("leniency", 80.0));
}

#[test]
fn four_swings_are_followed_in_the_default_length() {
    for curve in ["10,90,10,90", "10,90,10,90,10", "sine-sine", "sigmoid --set length=500"] {
        for strip in generate_strips(&format!("--seed 1 --count 3 --set curve={curve}")) {
            assert!(strip["error"].as_f64().unwrap() <= 0.2, "{curve}: {}", strip["difficulties"]);
        }
    }
}

#[test]
fn a_curve_too_fine_is_warned_of_with_a_length_that_would_do() {
    let warning = |options: &str| Folder::new().run(&format!("generate strip --seed 1 {options}")).stderr;
    let fine = "--set curve=10,90,10,90,10,90,10,90,10,90,10,90,10";
    let text = warning(fine);
    assert!(text.contains("too fine to follow in 150 columns"), "{text}");
    let length = text.split_whitespace().last().unwrap();
    assert_eq!(warning(&format!("{fine} --set length={length}")), "");
    assert_eq!(warning("--set curve=sine-sine"), "");
}

#[test]
fn a_strip_survives_every_format_that_can_be_read() {
    let folder = Folder::new();
    folder.run("generate strip --seed 3 -o a.toml");
    let direct = folder.run("generate strip --seed 3 --format json").stdout;
    assert_eq!(folder.run("generate a.toml --format json").stdout, direct);

    let text = folder.run("generate a.toml --format mario-ai").stdout;
    assert_eq!(text.lines().count(), 16);
    assert_eq!(text.matches(['M', 'F']).count(), 2);
    assert_eq!(folder.run_with("generate - --format mario-ai", &text).stdout, text);
}

#[test]
fn a_wall_too_high_is_unwinnable_and_is_named() {
    let text = format!("--------\n{}XXXXXXXX\n", "----X---\n".repeat(5));
    let check = Folder::new().run_with("check -", &text);
    assert_eq!(check.status, 1);
    assert_eq!(check.stdout, "-: unwinnable: no jump gets past column 4\n");
}

#[test]
fn a_bnf_file_is_sampled_or_mapped() {
    let folder = Folder::new();
    let grammar = "<e> ::= <e><op><e> | (<e><op><e>) | <v>\n<op> ::= + | - | * | /\n<v> ::= X\n";
    assert_eq!(folder.run_with("generate - --seed 1 --set codons=4,5,8,11", grammar).stdout, "(X+X)\n");
    let samples = folder.run_with("generate - --seed 1 --count 20", grammar).stdout;
    let distinct: BTreeSet<&str> = samples.split_whitespace().collect();
    assert!(distinct.len() > 5, "{samples}");
}
