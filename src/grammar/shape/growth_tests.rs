use super::growth::ConnectorGrammar;
use super::{GlyphKind, ShapeSettings};
use crate::base::document::toml;
use crate::base::error::Result;
use crate::base::flood::Flood;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::canvas::Tiles;

const SHAPES: &str = "
    [shapes]
    corridor = { map = ['+...+'] }
    fork = { map = ['##+##', '+...+'] }
    room = { map = ['##+##', '#...#', '+...+', '#...#', '##+##'] }
    vault = { map = ['##+##', '#...#', '#.0.#', '#...#'], limit = 1 }
    wide = { map = ['#++#', '#..#', '#..#', '#++#'] }
    crooked = { map = ['+...', '###.'] }";
const BRANCHING: &str = "axiom = 'start'
    width = 41
    height = 31
    rules = { start = 'room +way', way = 'corridor +way | fork +way | corridor room +way | vault' }";

fn grow(step: &str, seed: u64) -> Result<Tiles> {
    let glyph_kind = |glyph| Some(if glyph == '.' { GlyphKind::Walkable } else { GlyphKind::Solid });
    let settings = ShapeSettings { glyph_kind: &glyph_kind, door_width: 1, regions: &[] };
    ConnectorGrammar::read(&toml(&format!("{step}\n{SHAPES}")), &settings)?
        .run(&mut Rng::new(seed), &mut Observer::default())
}

fn tiles_of(map: &Grid<char>, glyph: char) -> Vec<Pos> {
    map.bounds().tiles().filter(|&at| map[at] == glyph).collect()
}

#[test]
fn a_connector_becomes_a_shape_or_a_wall() {
    let step = "axiom = 'a'\nwidth = 15\nheight = 3\nrules = { a = 'corridor +b', b = '[depth<2] corridor +b | [depth>1]' }";
    assert_eq!(grow(step, 0).unwrap().rows(), [" ############# ", " #...........# ", " ############# "]);
    let wide = grow("axiom = 'a'\nrules = { a = 'wide +b', b = 'corridor | wide' }", 0).unwrap();
    assert_eq!(tiles_of(&wide.ground, '.').len(), 3 * 4 + 2 * 2, "only connectors of one width are joined");
}

#[test]
fn a_plan_is_in_one_piece_and_keeps_to_its_settings() {
    for seed in 0..12 {
        let is_mirrored = seed % 2 == 0;
        let map = grow(&format!("mirror = {is_mirrored}\nloops = 0.5\ndead_ends = false\n{BRANCHING}"), seed)
            .unwrap()
            .ground;
        let floor = tiles_of(&map, '.');
        assert_eq!(Flood::fill(map.size(), [floor[0]], |at| map[at] == '.').tiles().len(), floor.len());
        for at in floor {
            assert!(at.neighbours8().into_iter().all(|near| map[near] != ' '), "it has walls all round");
            assert!(Dir::ALL.into_iter().filter(|&dir| map[at.step(dir)] != '#').count() > 1);
        }
        assert_eq!(map == map.mirrored(), is_mirrored);
        assert!(tiles_of(&map, '0').len() <= 1 + usize::from(is_mirrored));
    }
}

#[test]
fn the_count_and_the_chance_of_loops_are_honoured() {
    let note = |settings: &str, name: &str, seed| {
        grow(&format!("{settings}\n{BRANCHING}"), seed).unwrap().notes[name].as_u64().unwrap()
    };
    assert!((0..5).all(|seed| (5..=6).contains(&note("count = 5", "shapes", seed))));
    assert_eq!(note("loops = 0", "loops", 1), 0);
    assert!(note("loops = 1", "loops", 1) > 0);
}

#[test]
fn mistakes_are_explained() {
    for (step, message) in [
        ("axiom = 'strat'\nrules.start = 'room'", "did you mean `start`?"),
        ("axiom = 'start'\nrules.start = 'room +strat'", "did you mean `start`?"),
        ("axiom = 'a'\nrules.a = '[exits] room'", "`exits`"),
        ("axiom = 'a'\nrules.a = 'room'\nwidth = 4", "no shape that fits in 4 by 31"),
        ("axiom = 'a'\nrules.a = 'crooked'\nmirror = true", "its own mirror image"),
        ("axiom = 'a'\nrules.a = 'a'", "rule `a`: past the limit"),
    ] {
        let error = grow(step, 0).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
