use super::{RescalingGrammar, Stroke};
use crate::base::document::toml;
use crate::base::error::Result;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;

fn draw(step: &str, seed: u64) -> Result<Vec<Stroke>> {
    let grammar = RescalingGrammar::read(&toml(&format!("shapes.line = 'M 0,0 L 1,0'\n{step}")))?;
    grammar.run(&mut Rng::new(seed), &mut Observer::default(), &|_| Preview::Text(Vec::new()))
}

/// Where each stroke ends, in tenths.
fn ends(step: &str) -> Vec<[i32; 2]> {
    let strokes = draw(step, 0).unwrap();
    strokes.iter().map(|stroke| stroke.to.to_array().map(|part| (part * 10.0).round() as i32)).collect()
}

#[test]
fn a_right_side_is_moved_turned_and_resized_to_its_marker() {
    assert_eq!(ends("axiom = 'a(x=1, turn=90, scale=2)'\nrules.a = 'line(y=1, scale=0.5)'"), [[-10, 10]]);
    assert_eq!(ends("axiom = 'a(flip, wide=2)'\nrules.a = 'line(turn=90)'"), [[0, -20]]);
    assert_eq!(ends("axiom = 'line(y=1, mirror, copies=2)'"), [[10, 10], [10, -10], [-10, -10], [-10, 10]]);
    let counted =
        "attributes.n = 0\nregisters.left = '3-n'\naxiom = 'a'\nrules.a = '[left] line a(x=1, n=n+1)'";
    assert_eq!(ends(counted), [[10, 0], [20, 0], [30, 0]]);
    assert_eq!(ends("shapes.arc = 'M 0 0 Q 1 2 2 0 Z'\naxiom = 'arc'")[6], [10, 10]);
}

#[test]
fn kochs_curve_grows_by_a_third_at_each_depth_until_it_is_too_small() {
    let koch = "shapes.peak = 'M 0,0 L .3333333,0 .5,.2886751 .6666667,0 1,0'
        axiom = 'edge'\nends.edge = 'line'\nrules.edge = 'edge(along=peak)'";
    for (limit, levels) in [("depth = 0", 1), ("depth = 2", 3), ("smallest = 0.2", 2)] {
        let strokes = draw(&format!("{limit}\n{koch}"), 0).unwrap();
        let length: f64 = strokes.iter().map(|stroke| stroke.from.distance(stroke.to)).sum();
        assert_eq!(strokes.len(), 4usize.pow(levels));
        assert!((length - libm::pow(4.0 / 3.0, levels.into())).abs() < 1e-4);
        assert!(strokes.windows(2).all(|pair| pair[0].to.distance(pair[1].from) < 1e-9));
    }
}

#[test]
fn copies_make_the_same_choices_unless_they_vary_and_depth_only_adds() {
    let step =
        |more: &str| format!("axiom = 'a(copies=2{more})'\nrules.a = 'line(scale=random) a(x=1, scale=0.5)'");
    let alike = draw(&step(""), 1).unwrap();
    assert_eq!(alike[0].size, alike[1].size);
    assert_ne!(alike, draw(&step(""), 2).unwrap());
    let varied = draw(&step(", vary"), 1).unwrap();
    assert_ne!(varied[0].size, varied[1].size);
    assert_eq!(draw(&format!("depth = 1\n{}", step("")), 1).unwrap(), alike[..4]);
}

#[test]
fn mistakes_are_explained() {
    for (step, message) in [
        ("axiom = 'lien'", "did you mean `line`?"),
        ("axiom = 'line(sclae=2)'", "did you mean `scale`?"),
        ("axiom = 'line(x=1, x=2)'", "given twice"),
        ("axiom = 'line(x)'", "expected `=`"),
        ("axiom = 'line(x=1/depth)'", "division by zero"),
        ("axiom = 'line(copies=-1)'", "`copies` is from 0"),
        ("axiom = 'line(along=ring)'", "shape `ring`"),
        ("axiom = 'line'\nends.a = 'line'", "rule `a`"),
        ("axiom = 'line'\nattributes.size = 1", "already has a meaning"),
        ("axiom = 'line'\nrules.line = ''", "the name of a shape"),
        ("axiom = 'a'\nshapes.a = 'M 0 0 A 1 1'", "expected a coordinate, found `A`"),
        ("axiom = 'a'\nshapes.a = 'M 0 0'", "a line to another point"),
        ("axiom = 'a'\nrules.a = 'a'", "rule `a`: it still recurses"),
        ("axiom = 'a(copies=1000)'\nrules.a = 'a(copies=1000)'", "rule `a`: past the limit"),
        ("axiom = 'a'\ndepth = 99\nrules.a = 'a(scale=100)'", "too large"),
    ] {
        let error = draw(step, 0).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
