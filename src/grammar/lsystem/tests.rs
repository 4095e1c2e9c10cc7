//! Tests of L-systems, from their text to the grown string.

use super::*;
use crate::base::document::toml;
use crate::base::error::Result;
use crate::base::observer::{Event, Observer};
use crate::base::random::Rng;

/// What a system gave.
#[derive(Debug)]
struct Grown {
    text: String,
    notices: Vec<String>,
}

fn run(axiom: &str, rules: &str, depth: usize, other_keys: &str) -> Result<Grown> {
    let step = toml(&format!("axiom = '{axiom}'\nrules = '{rules}'\ndepth = {depth}\n{other_keys}"));
    let mut notices = Vec::new();
    let mut collect_notices = |event: Event<'_>| {
        if let Event::Notice(text) = event {
            notices.push(text.to_owned());
        }
    };
    let word = LSystem::read(&step)?.run(&mut Rng::new(0), &mut Observer::new(&mut collect_notices))?;
    Ok(Grown { text: word.into_string(), notices })
}

fn grow(axiom: &str, rules: &str, depth: usize) -> String {
    run(axiom, rules, depth, "").unwrap().text
}

#[test]
fn known_strings_and_lengths() {
    assert_eq!(
        (0..8).map(|depth| grow("A", "A→AB; B→A", depth).len()).collect::<Vec<_>>(),
        [1, 2, 3, 5, 8, 13, 21, 34]
    );
    assert_eq!(grow("A", "A→AB; B→A", 32).len(), 5_702_887);
    assert_eq!(grow("A", "A→AB; B→b", 3), "ABbb");
    assert_eq!(grow("A", "A→[AB]; B→[A]", 3), "[[[AB][A]][[AB]]]");
    assert_eq!(grow("F", "F→F+F-F-F+F", 2).len(), 49);
    assert_eq!(grow("F", "F→F[-F]F[+F][F]", 9).len(), 5_859_373);
    assert_eq!(grow("ABC", "A→[; B→F; C→]", 1), "[F]");
}

#[test]
fn every_way_of_writing_a_rule_is_the_same() {
    for rule in [
        "F->F-é",
        "F → F − é",
        "F=F-é",
        "F => F-é",
        "F --> F-é",
        "F>F-é",
        "p1 : F → F−é",
        "* < F > * : * -> F-é",
        "F -(1)-> F-é",
        "F (1.0) = F-é",
        "F -1.0-> F-é",
        "F → F-é : 3/3",
    ] {
        assert_eq!(grow("F", rule, 2), "F-é-é", "{rule}");
    }
    assert_eq!(grow("+-=", "+ -> -; * < - > * -> +; ==x", 1), "-+x");
}

#[test]
fn context_follows_the_plant() {
    for (word, context, matches) in [
        ("A[B]C", "A < C", true),
        ("A[B]C", "A < B", true),
        ("A[B]C", "A > C", true),
        ("A[B]C", "B > C", false),
        ("A[B]C", "B < C", false),
        ("ABC[DE][SG[HI[JK]L]MNO]", "BC < S > G[H]M", true),
        ("ABC[DE][SG[HI[JK]L]MNO]", "BC < S > G[I]M", false),
    ] {
        assert_eq!(grow(word, &format!("{context} -> x"), 1).contains('x'), matches, "{context}");
    }
}

#[test]
fn context_passes_over_ignored_symbols() {
    let rules = [
        "0 < 0 > 0 -> 0",
        "0 < 0 > 1 -> 1[+F1F1]",
        "0 < 1 > 0 -> 1",
        "0 < 1 > 1 -> 1",
        "1 < 0 > 0 -> 0",
        "1 < 0 > 1 -> 1F1",
        "1 < 1 > 0 -> 0",
        "1 < 1 > 1 -> 0",
        "+ -> -",
        "- -> +",
    ];
    let grown = run("F1F1F1", &rules.join("; "), 30, "ignore = '+-F'").unwrap();
    assert_eq!(grown.text.len(), 6_910);
}

#[test]
fn parametric_rules_test_and_compute() {
    let rules = "A(x,y): y<=3 → A(x*2,x+y); A(x,y): y>3 → B(x)A(x/y,0); B(x): x<1 → C; B(x): x>=1 = B(x-1)";
    assert_eq!(
        [1, 2, 3].map(|depth| grow("B(2)A(4,4)", rules, depth)),
        ["B(1)B(4)A(1,0)", "B(0)B(3)A(2,1)", "CB(2)A(4,3)"]
    );
    let with_context = "A(a,b) < B(c) > C(d) : c = 3 & a < b -> B(a,b,c,d,r)";
    let grown = run("A(1,2)B(3)C(r)", with_context, 1, "define.r = 0.5").unwrap();
    assert_eq!(grown.text, "A(1,2)B(1,2,3,0.5,0.5)C(0.5)");
}

#[test]
fn probabilities_set_the_odds() {
    let result = grow(&"F".repeat(2000), "F -> a : 0.7; F -> b : 0.2", 1);
    assert!((1330..1470).contains(&result.matches('a').count()));
    assert!((150..250).contains(&result.matches('F').count()));
}

#[test]
fn errors_are_reported() {
    for (rules, depth, message) in [
        ("F -> FF", 99, "the largest depth that fits is 26"),
        ("F -> FF", 999_999_999, "the largest depth that fits is 26"),
        (
            "F -> FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF : 1",
            9,
            "stopped at depth 4 of 9: past the limit",
        ),
        ("F -> F]", 1, "symbol 2 of the result is a `]` with no `[`"),
        ("FF -> F", 1, "exactly one symbol"),
        ("F F", 1, "has no arrow"),
    ] {
        let error = run("F", rules, depth, "").unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn rules_that_can_never_apply_are_pointed_out() {
    let notices = run("F", "F -> G; F -> H; X -> F", 1, "").unwrap().notices;
    assert_eq!(notices.len(), 2);
    assert!(notices[0].contains("`F -> G` always comes first"));
    assert!(notices[1].contains("nothing makes `X`"));
}
