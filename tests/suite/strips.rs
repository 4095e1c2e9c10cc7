//! Platform strips and BNF grammars, through the program.

use serde_json::Value;

use crate::commands::Folder;
use crate::sweep;

fn strips(options: &str) -> Vec<Value> {
    let (status, lines, said) = Folder::new().run(&format!("generate strip --format json {options}"));
    assert_eq!(status, 0, "{said}");
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn median(options: &str, metric: &str) -> f64 {
    let report = Folder::new().run(&format!("analyze strip --count 9 --json {options}")).1;
    serde_json::from_str::<Value>(&report).unwrap()["metrics"][metric]["median"].as_f64().unwrap()
}

#[test]
fn no_seed_fails_and_each_solution_replays() {
    let count = sweep().min(1000) as usize;
    let made = strips(&format!("--seed 0 --count {count}"));
    let lines: String = made.iter().map(|strip| format!("{strip}\n")).collect();
    let (status, verdicts, _) = Folder::new().run_with("check - --json", &lines);
    assert_eq!((status, verdicts.lines().count()), (0, count));
    // `check` keeps a strip's own solution only if it wins.
    for (strip, verdict) in made.iter().zip(verdicts.lines()) {
        assert_eq!(serde_json::from_str::<Value>(verdict).unwrap()["solution"], strip["solution"]);
    }
    let tiles: String = made.iter().map(|strip| strip["map"].to_string()).collect();
    assert!("%#tT*oQ@CSgr".chars().all(|glyph| tiles.contains(glyph)));
}

#[test]
fn any_length_is_met() {
    for length in [40, 41, 81, 2000] {
        let strip = strips(&format!("--seed 1 --set length={length}")).remove(0);
        assert!(strip["map"].as_array().unwrap().iter().all(|row| row.as_str().unwrap().len() == length));
    }
}

#[test]
fn difficulty_is_followed() {
    for wanted in [10.0, 40.0, 80.0] {
        let found = median(&format!("--set difficulty={wanted}"), "difficulty");
        assert!((found - wanted).abs() < 3.0 + wanted / 8.0, "{found} for {wanted}");
    }
    assert!(median("--set difficulty=10", "leniency") > median("--set difficulty=80", "leniency"));
    let strip = strips("--seed 1 --set curve=sigmoid --set length=500").remove(0);
    assert!(strip["error"].as_f64().unwrap() < 0.06, "{}", strip["difficulties"]);
}

#[test]
fn a_strip_survives_every_format_that_can_be_read() {
    let folder = Folder::new();
    folder.run("generate strip --seed 3 -o a.toml");
    assert_eq!(
        folder.run("generate a.toml --format json").1,
        folder.run("generate strip --seed 3 --format json").1
    );
    let text = folder.run("generate a.toml --format mario-ai").1;
    assert_eq!((text.lines().count(), text.matches(['M', 'F']).count()), (16, 2));
    assert_eq!(folder.run_with("generate - --format mario-ai", &text).1, text);
}

#[test]
fn a_wall_too_high_is_unwinnable_and_is_named() {
    let text = "--------\n".to_owned() + &"----X---\n".repeat(5) + "XXXXXXXX\n";
    let (status, line, _) = Folder::new().run_with("check -", &text);
    assert_eq!((status, line.as_str()), (1, "-: unwinnable: no jump gets past column 4\n"));
}

#[test]
fn a_bnf_file_is_sampled_or_mapped() {
    let (folder, grammar) =
        (Folder::new(), "<e> ::= <e><op><e> | (<e><op><e>) | <v>\n<op> ::= + | - | * | /\n<v> ::= X\n");
    assert_eq!(folder.run_with("generate - --seed 1 --set codons=4,5,8,11", grammar).1, "(X+X)\n");
    let samples = folder.run_with("generate - --seed 1 --count 20", grammar).1;
    assert!(samples.split_whitespace().collect::<std::collections::BTreeSet<_>>().len() > 5, "{samples}");
}
