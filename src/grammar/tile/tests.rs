//! Checks each kind of instruction on small maps.

use std::collections::BTreeSet;

use super::*;
use crate::base::document::toml;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::observer::{Event, Observer};
use crate::base::random::Rng;
use crate::grammar::canvas::Tiles;

/// Runs the step on a map. Both the map and the result have a space between their rows.
fn rewrite(map: &str, step: &str, seed: u64) -> Result<String> {
    let rows: Vec<Vec<char>> = map.split(' ').map(|row| row.chars().collect()).collect();
    let mut tiles = Tiles::new(Grid::from_rows(&rows, ' '));
    TileGrammar::read(&toml(step))?.run(&mut tiles, None, &mut Rng::new(seed), &mut Observer::default())?;
    Ok(tiles.rows().join(" "))
}

/// The different results of many seeds, sorted.
fn outcomes(map: &str, step: &str) -> Vec<String> {
    let results: BTreeSet<String> = (0..60).map(|seed| rewrite(map, step, seed).unwrap()).collect();
    results.into_iter().collect()
}

#[test]
fn one_all_and_parallel_differ_in_how_many_matches_they_take() {
    let step = |mode| format!("symmetry = '()'\nsequence = [{{ {mode} = 'aa => bc', steps = 1 }}]");
    assert_eq!(outcomes("aaaa", &step("one")), ["aabc", "abca", "bcaa"]);
    assert_eq!(outcomes("aaaa", &step("all")), ["abca", "bcbc"]);
    assert_eq!(outcomes("aaaa", &step("parallel")), ["bbbc"]);
}

#[test]
fn each_symmetry_gives_its_own_variants() {
    for (symmetry, result) in [
        ("()", "... .x. ..o"),
        ("(x)", "... .x. o.o"),
        ("(y)", "..o .x. ..o"),
        ("(x)(y)", "o.o .x. o.o"),
        ("(xy+)", "o.o .x. o.o"),
    ] {
        let step = format!("symmetry = '{symmetry}'\nsequence = [{{ all = 'x*/*. => **/*o' }}]");
        assert_eq!(rewrite("... .x. ...", &step, 0).unwrap(), result, "{symmetry}");
    }
    let knight_moves = |symmetry| {
        let step = format!("sequence = [{{ all = 'x**/**. => ***/**o', symmetry = '{symmetry}' }}]");
        rewrite("..... ..... ..x.. ..... .....", &step, 0).unwrap().matches('o').count()
    };
    assert_eq!((knight_moves("(xy+)"), knight_moves("(xy)")), (4, 8));
}

#[test]
fn priority_goes_back_to_its_first_child_and_a_sequence_does_not() {
    let children = "[{ one = 'b => c' }, { one = 'a => b' }]";
    assert_eq!(outcomes("aa", &format!("priority = {children}")), ["cc"]);
    assert_eq!(outcomes("aa", &format!("sequence = {children}")), ["bb"]);
    assert_eq!(
        outcomes("aa", &format!("sequence = [{{ sequence = {children} }}]")),
        ["cc"],
        "an inner one repeats"
    );
}

#[test]
fn sets_match_and_weights_choose() {
    let step = "sets.'?' = 'ab'\nsequence = [{ all = '? => [3] x | y | [0] z' }]";
    let result = rewrite(&"ab#".repeat(400), step, 0).unwrap();
    assert!((560..640).contains(&result.matches('x').count()), "about three quarters of 800");
    assert!(!result.contains(['z', 'a', 'b']));
    assert_eq!(result.matches('#').count(), 400);
}

#[test]
fn a_rule_stacks_a_tile_on_another() {
    let step = "layers = ['props']\nsequence = [{ all = '#. props:*- => props:*k' }, { all = '. props:k => , props:-' }]";
    assert_eq!(outcomes("#..", step), ["#,."]);
    assert_eq!(outcomes("#..", &step.replace("props:-'", "props:*'")), ["#k."]);
}

#[test]
fn a_path_is_shortest_and_leaves_its_ends() {
    let step = "sequence = [{ path = { from = 'a', to = 'b', on = '.', draw = 'o' }, steps = 1 }]";
    assert_eq!(outcomes("a#b.. ...#. .....", step), ["a#b.. ooo#. ....."]);
    assert_eq!(outcomes("a#b", step), ["a#b"]);
}

#[test]
fn a_grammar_that_never_ends_is_stopped_and_says_so() {
    let mut tiles = Tiles::new(Grid::filled(2, 1, 'a'));
    let mut notices = Vec::new();
    let mut observer = |event: Event<'_>| {
        if let Event::Notice(text) = event {
            notices.push(text.to_owned());
        }
    };
    let grammar = TileGrammar::read(&toml("sequence = [{ one = ['a => b', 'b => a'] }]")).unwrap();
    grammar.run(&mut tiles, None, &mut Rng::new(0), &mut Observer::new(&mut observer)).unwrap();
    assert_eq!(notices.len(), 1, "{notices:?}");
    assert!(notices[0].starts_with("stopped after 50040 steps"), "{notices:?}");
}

#[test]
fn mistakes_are_explained() {
    for (instruction, message) in [
        ("one = 'ab => c'", "every pattern of a rule has the same size, here 2 by 1"),
        ("one = 'ab/c => ab/c'", "the rows of a pattern have the same length, and `/` separates them"),
        ("one = 'a -> b'", "expected ` => ` or ` | ` before this"),
        ("one = 'a => ?'", "`?` is a set, so it can be matched but not written"),
        ("all = '[0.5] a => b'", "only a `parallel` rule can have a chance"),
        ("paralel = 'a => b'", "unknown key `paralel`; did you mean `parallel`?"),
    ] {
        let step = format!("sets.'?' = 'ab'\nsequence = [{{ {instruction} }}]");
        assert_eq!(rewrite("a", &step, 0).unwrap_err().message(), message);
    }
}
