//! Tests of templates and shape rules.

use super::template::Template;
use super::*;
use crate::base::document::toml;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::random::Rng;

fn walkable(glyph: char) -> Option<bool> {
    "#.~".contains(glyph).then_some(glyph == '.')
}

fn template(body: &str) -> Result<Template> {
    Template::read(&toml(&format!("[shape]\n{body}")).entries()?[0], &walkable)
}

/// The rows of a variant, separated by spaces.
fn draw(variant: &Variant) -> String {
    let piece = Piece { variant, origin: Pos::default() };
    let mut grid = Grid::filled(variant.size.x, variant.size.y, '#');
    for (at, glyph) in piece.tiles() {
        grid[at] = glyph;
    }
    for connector in piece.connectors() {
        grid[connector.at] = '+';
    }
    grid.rows().map(String::from_iter).collect::<Vec<_>>().join(" ")
}

/// Every orientation of a template, at one size.
fn pictures(body: &str) -> Vec<String> {
    let template = template(body).unwrap();
    let stretch = template.random_stretch(&mut Rng::new(0));
    template.variants(stretch).iter().map(draw).collect()
}

#[test]
fn marked_rows_and_columns_repeat() {
    let body = "map = ['+.~.#', '#...# <', '  ^']\nwider = 2\ntaller = 1\nturn = false";
    assert_eq!(pictures(body)[0], "####### +.~~~.# #.....# #.....# #######");
}

#[test]
fn orientations_that_look_alike_count_once() {
    assert_eq!(pictures("map = ['+..+']"), ["#### +..+ ####", "#+# #.# #.# #+#"]);
    assert_eq!(pictures("map = ['+...', '###.']").len(), 8);
}

#[test]
fn without_connectors_any_outer_wall_next_to_floor_serves() {
    assert_eq!(pictures("map = ['..~']\nturn = false")[0], "#++## +..~# #++##");
}

#[test]
fn unusable_shapes_are_refused() {
    for (body, message) in [
        ("map = ['.#.']", "its floor is in more than one part"),
        ("map = ['+#.']", "it has no usable connector"),
        ("map = []", "it has no usable connector"),
        ("map = ['.?']", "`?` is not a terrain glyph"),
        ("map = ['.']\nwider = 2", "`wider` needs a `^`"),
        ("map = ['.....', '^^^^^']\nwider = 20", "past the limit of 60"),
    ] {
        let error = template(body).unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
}

/// `rules` over the shapes `box` and `hall`, with the register `late`.
pub fn grammar(rules: &str) -> ShapeGrammar {
    let step = format!(
        "shapes.box.map = ['...', '...']\nshapes.hall.map = ['+..+']\nregisters.late = 'progress > 0.5'\n[rules]\n{rules}"
    );
    ShapeGrammar::read(&toml(&step), &walkable).unwrap()
}

#[test]
fn registers_shift_the_weights() {
    let grammar = grammar("any = '[1 - late] box +trap | [late] box +monster'");
    let content_at = |progress| {
        let context = ShapeContext { progress, ..ShapeContext::default() };
        grammar.derive(&"x".into(), context, &mut Rng::new(0)).unwrap().things[0].to_string()
    };
    assert_eq!([content_at(0.2), content_at(0.9)], ["trap", "monster"]);
}

#[test]
fn endless_recursion_names_its_rule() {
    let error = grammar("any = 'hall any'")
        .derive(&"x".into(), ShapeContext::default(), &mut Rng::new(0))
        .unwrap_err();
    assert!(error.message().starts_with("rule `any`: past the limit"), "{error}");
}
