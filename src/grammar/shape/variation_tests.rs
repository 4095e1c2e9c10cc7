//! Tests of what differs between uses of a shape: `vary`, insets, rings, `movable` and `reuse`.

use std::collections::BTreeSet;

use super::*;
use crate::base::document::toml;
use crate::base::error::Result;
use crate::base::flood::Flood;
use crate::base::random::Rng;

const SOLID: [char; 2] = ['~', 'X'];

fn grammar(step: &str, door_width: i32) -> Result<ShapeGrammar> {
    let glyph_kind = &|glyph| match glyph {
        '.' | ',' | ':' => Some(GlyphKind::Walkable),
        '~' => Some(GlyphKind::Solid),
        'X' => Some(GlyphKind::Movable),
        _ => None,
    };
    ShapeGrammar::read(&toml(step), &ShapeSettings { glyph_kind, door_width, regions: &[] })
}

/// The first orientation of each of many uses of the shape `room`, which `keys` begin with.
fn uses(keys: &str, door_width: i32) -> Vec<Variant> {
    let grammar = grammar(&format!("rules.any = 'room'\n[shapes.room]\n{keys}"), door_width).unwrap();
    let mut rng = Rng::new(1);
    let draw = |_| {
        let derivation =
            grammar.derive(&"x".into(), ShapeContext::default(), &ShapeUses::default(), &mut rng);
        let (template, stretch) = derivation.unwrap().shapes[0];
        template.variants(stretch)[0].clone()
    };
    (0..100).map(draw).collect()
}

/// The different results, each with its rows joined.
fn pictures(keys: &str) -> BTreeSet<String> {
    uses(keys, 1).iter().map(|variant| variant.tiles.iter().map(|&(_, glyph)| glyph).collect()).collect()
}

#[test]
fn a_glyph_is_drawn_for_each_place_or_once_for_all() {
    let each = pictures("map = ['.aaaaaaaaaa']\nvary.a = ',,,:'");
    let count = |glyph| each.iter().map(|picture| picture.matches(glyph).count()).sum::<usize>();
    assert!(each.len() > 8 && count(',') > 2 * count(':'), "{each:?}");
    assert_eq!(Vec::from_iter(pictures("map = ['.aaa']\nvary.a = { all = ',:' }")), [".,,,", ".:::"]);
}

#[test]
fn a_count_is_exact() {
    let all = pictures("map = ['.aaaaa']\nvary.a = { count = 2, of = ',', rest = ':' }");
    assert!(all.len() > 3);
    assert!(all.iter().all(|picture| picture.matches(',').count() == 2 && picture.matches(':').count() == 3));
}

#[test]
fn insets_nest_and_are_centred_and_those_too_large_are_passed_over() {
    let all = pictures(
        "map = ['.aaaaa']\nvary.a = { hold = 'either | [9] long' }\n[insets]\neither = 'dot | frame'\n\
         dot.map = [',']\nlong.map = [',,,,,,']\nframe = { map = [':b:'], vary.b = { hold = 'dot' } }",
    );
    assert_eq!(Vec::from_iter(all), ["...,..", "..:,:."]);
}

#[test]
fn the_floor_stays_in_one_piece_however_thickly_it_is_strewn() {
    for keys in [
        "map = ['.aaa.', '.aaa.', '  ^']\nwider = '0..4'\nvary.a = '~..'",
        "cave = { width = '9..14', height = '6..8', rings = '.a' }\nvary.a = '~.'",
    ] {
        let all = uses(keys, 1);
        assert!(all.iter().any(|variant| variant.tiles.iter().any(|&(_, glyph)| glyph == '~')));
        for variant in all {
            let open = variant.tiles.iter().filter(|(_, glyph)| !SOLID.contains(glyph));
            let open: Vec<_> = open.map(|&(at, _)| at).collect();
            assert_eq!(
                Flood::fill(variant.size, [open[0]], |at| open.contains(&at)).tiles().len(),
                open.len()
            );
        }
    }
}

#[test]
fn rings_run_inward_from_a_caves_wall() {
    for variant in uses("cave = { width = 14, height = 8, rings = '.,~' }", 1) {
        let glyph = |at| variant.tiles.iter().find(|&&(own, _)| own == at).map(|&(_, glyph)| glyph);
        for &(at, own) in &variant.tiles {
            let round = at.neighbours8().map(glyph);
            assert_eq!(own == '.', round.contains(&None));
            assert!(own != '~' || !round.contains(&Some('.')));
        }
    }
}

#[test]
fn movable_furniture_makes_way_for_wide_doors() {
    let widened = |glyph: &str| {
        let map = "map = ['??....??', '........', '..???...', '.......?']".replace('?', glyph);
        uses(&map, 2).swap_remove(0)
    };
    let (fixed, movable) = (widened("~"), widened("X"));
    assert!(movable.size.x < fixed.size.x);
    assert!(movable.tiles.iter().filter(|&&(_, glyph)| glyph == 'X').count() >= 5);
}

#[test]
fn a_low_reuse_spreads_the_rooms_over_the_shapes() {
    let repeats = |reuse: f64| {
        let step =
            format!("reuse = {reuse}\nrules.any = 'a | b'\nshapes.a.map = ['.']\nshapes.b.map = ['..']");
        let grammar = grammar(&step, 1).unwrap();
        let is_repeated = |&seed: &u64| {
            let (mut uses, mut rng) = (ShapeUses::default(), Rng::new(seed));
            let first = grammar.derive(&"x".into(), ShapeContext::default(), &uses, &mut rng).unwrap();
            uses.add(&first);
            let second = grammar.derive(&"x".into(), ShapeContext::default(), &uses, &mut rng).unwrap();
            first.shapes[0].0.name == second.shapes[0].0.name
        };
        (0..200).filter(is_repeated).count()
    };
    assert!(repeats(1.0) > 70 && repeats(0.05) < 25);
}

#[test]
fn mistakes_are_explained() {
    for (keys, message) in [
        ("vary.b = '.'", "no `b` to vary"),
        ("vary.a = ''", "one glyph or more"),
        ("vary.a = '.?'", "`?` is not a terrain glyph"),
        ("vary.a = '~'", "more than one part"),
        ("vary.a = { count = 1 }", "`of`"),
        ("vary.a = { hold = 'pnod' }\n[insets]\npond.map = [',']", "did you mean `pond`?"),
        ("vary.a = { hold = 'pond' }\n[insets]\npond.map = ['?']", "`?` is not a terrain glyph"),
        ("vary.a = '.'\n[insets]\none = 'other'\nother = 'one'", "holds itself"),
    ] {
        let error = grammar(&format!("[shapes.room]\nmap = ['.a.']\n{keys}"), 1).unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
}
