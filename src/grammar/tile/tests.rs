use std::collections::BTreeSet;

use super::*;
use crate::base::document::toml;
use crate::base::error::Result;
use crate::base::observer::{Event, Observer};
use crate::base::random::Rng;
use crate::grammar::canvas::Tiles;

fn rewrite(map: &str, step: &str, seed: u64) -> Result<String> {
    let mut tiles =
        Tiles::new(toml(&format!("map = {:?}", map.split(' ').collect::<Vec<_>>())).require("map")?.grid()?);
    TileGrammar::read(&toml(step))?.run(&mut tiles, None, &mut Rng::new(seed), &mut Observer::default())?;
    Ok(tiles.rows().join(" "))
}

fn outcomes(map: &str, step: &str) -> Vec<String> {
    (0..60).map(|seed| rewrite(map, step, seed).unwrap()).collect::<BTreeSet<_>>().into_iter().collect()
}

#[test]
fn one_all_and_parallel_differ_in_how_many_matches_they_take() {
    let step = |manner| format!("symmetry = '()'\nsequence = [{{ {manner} = 'aa => bc', steps = 1 }}]");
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
    let knights = |symmetry| {
        let step = format!("sequence = [{{ all = 'x**/**. => ***/**o', symmetry = '{symmetry}' }}]");
        rewrite("..... ..... ..x.. ..... .....", &step, 0).unwrap().matches('o').count()
    };
    assert_eq!((knights("(xy+)"), knights("(xy)")), (4, 8));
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
    let result =
        rewrite(&"ab#".repeat(400), "sets.'?' = 'ab'\nsequence = [{ all = '? => [3] x | y | [0] z' }]", 0)
            .unwrap();
    assert!((560..640).contains(&result.matches('x').count()) && !result.contains(['z', 'a', 'b']));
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
    let (mut tiles, mut notices) = (Tiles::new(crate::base::grid::Grid::filled(2, 1, 'a')), Vec::new());
    let mut observer = |event: Event<'_>| {
        notices.extend(if let Event::Notice(text) = event { Some(text.to_owned()) } else { None })
    };
    let grammar = TileGrammar::read(&toml("sequence = [{ one = ['a => b', 'b => a'] }]")).unwrap();
    grammar.run(&mut tiles, None, &mut Rng::new(0), &mut Observer::new(&mut observer)).unwrap();
    assert!(notices.len() == 1 && notices[0].starts_with("stopped after 50040 steps"), "{notices:?}");
}

#[test]
fn mistakes_are_explained() {
    for (instruction, message) in [
        ("one = 'ab => c'", "every pattern of a rule has the same size, here 2 by 1"),
        ("one = 'ab/c => ab/c'", "the rows of a pattern have the same length, and `/` parts them"),
        ("one = 'a -> b'", "expected ` => ` or ` | ` before this"),
        ("one = 'a => ?'", "`?` is a set, so it can be matched but not written"),
        ("all = '[0.5] a => b'", "only a `parallel` rule can have a chance"),
        ("paralel = 'a => b'", "unknown key `paralel`; did you mean `parallel`?"),
    ] {
        assert_eq!(
            rewrite("a", &format!("sets.'?' = 'ab'\nsequence = [{{ {instruction} }}]"), 0)
                .unwrap_err()
                .message(),
            message
        );
    }
}
