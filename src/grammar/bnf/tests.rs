//! Tests of reading BNF and of mapping codons through it.

use super::*;
use crate::base::document::toml;
use crate::base::error::{ErrorKind, Result};
use crate::base::random::Rng;

const SUMS: &str = "\
(1) <exp> ::= <exp> <op> <exp>
 | ( <exp> <op> <exp> )
 | <var>
(2) <op> ::= + | - | * | /
(3) <var> ::= X";

/// Runs a `bnf` step. The grammar starts on line 2 of its file.
fn map(grammar: &str, other_keys: &str) -> Result<String> {
    let step = toml(&format!("grammar = '''\n{grammar} '''\n{other_keys}"));
    BnfSampler::read(&step)?.run(&mut Rng::new(0), &mut Observer::default())
}

#[test]
fn codons_map_as_in_the_chapter_or_as_in_ponyge() {
    assert_eq!(map(SUMS, "codons = '4,5,8,11'").unwrap(), "( X + X )");
    assert_eq!(map(SUMS, "codons = [4, 5, 0, 11, 2, 0]\nmapping = 'ponyge'").unwrap(), "( X / X )");
    assert_eq!(map(SUMS, "codons = [0, 2, 1]").unwrap_err().kind(), ErrorKind::Unmet);
    assert_eq!(map("<s> ::= <d><d><d>\n<d> ::= 0|1|2", "codons = [1, 2]").unwrap(), "121");
    assert!(map("<s> ::= <d><d><d>\n<d> ::= 0|1|2", "codons = [1, 2]\nwraps = 0").is_err());
}

#[test]
fn ranges_choices_repetition_and_quotes() {
    let enemies = "<e> ::= (koopa | goomba) (<pos>)2 | ...\n | (koopa | goomba) (<pos>)10\n<pos> ::= [5..95]";
    assert_eq!(map(enemies, "codons = [1, 0, 0, 1, 90, 1, 91]").unwrap(), "koopa (5) goomba (95) goomba (5)");
    assert_eq!(
        map("# note\n<s> ::= \"<\"x[<n>]'|'\" \"\\( # note\n<n> ::= GE_RANGE:4", "codons = 7").unwrap(),
        "<x[3]| \\("
    );
}

#[test]
fn errors_are_shown_on_their_lines() {
    for (grammar, message, place) in [
        ("<a> ::= x\n<b> ::= <c>", "unknown rule `c`", ":3:9"),
        ("<a> ::= x | <b>\n<b> ::= <b>y", "`<b>` can never end", ":3:1"),
        ("<a> ::= ... | x4", "stands between two counts", ":2:1"),
        ("<a> ::= x1 | ... | x2 | ... | x4", "stands between two counts", ":2:1"),
        ("a = x", "expected a rule", ":2:1"),
    ] {
        let report = map(grammar, "").unwrap_err().to_string();
        assert!(report.contains(message) && report.contains(place), "{report}");
    }
}
