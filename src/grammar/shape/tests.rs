//! Tests of templates and shape rules.

use super::template::Template;
use super::*;
use crate::base::document::toml;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::random::Rng;

fn settings(door_width: i32) -> ShapeSettings<'static> {
    let glyph_kind = &|glyph| match glyph {
        '.' => Some(GlyphKind::Walkable),
        '~' => Some(GlyphKind::Solid),
        'C' => Some(GlyphKind::Entity),
        _ => None,
    };
    ShapeSettings { glyph_kind, door_width, regions: &[] }
}

fn template_for_doors(body: &str, door_width: i32) -> Result<Template> {
    Template::read(
        &toml(&format!("[shape]\n{body}")).entries()?[0],
        &settings(door_width),
        &Default::default(),
    )
}

fn template(body: &str) -> Result<Template> {
    template_for_doors(body, 1)
}

/// The rows of a variant, separated by spaces.
fn draw(variant: &Variant) -> String {
    let piece = Piece { variant, origin: Pos::default() };
    let mut grid = Grid::filled(variant.size.x, variant.size.y, '#');
    for (at, glyph) in piece.tiles() {
        grid[at] = glyph;
    }
    for connector in piece.connectors() {
        for at in connector.doorway(connector.width).tiles() {
            grid[at] = '+';
        }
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
    assert_eq!(pictures("map = ['+...', '###.']\nmirror = false").len(), 4);
    assert_eq!(pictures("map = ['+...', '###.']\nmirror = false\nturn = false").len(), 1);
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

/// `rules` over the shapes `box`, `hall` and `rare`, with the register `late`.
pub fn grammar(rules: &str) -> ShapeGrammar {
    let step = format!(
        "shapes.box.map = ['...', '...']\nshapes.hall.map = ['+..+']\nshapes.rare = {{ map = ['..'], limit = 2 }}\nregisters.late = 'progress > 0.5'\n[rules]\n{rules}"
    );
    ShapeGrammar::read(&toml(&step), &settings(1)).unwrap()
}

#[test]
fn registers_shift_the_weights() {
    let grammar = grammar("any = '[1 - late] box +trap | [late] box +monster'");
    let content_at = |progress| {
        let context = ShapeContext { progress, ..ShapeContext::default() };
        grammar.derive(&"x".into(), context, &ShapeUses::default(), &mut Rng::new(0)).unwrap().things[0]
            .to_string()
    };
    assert_eq!([content_at(0.2), content_at(0.9)], ["trap", "monster"]);
}

#[test]
fn endless_recursion_names_its_rule() {
    let error = grammar("any = 'hall any'")
        .derive(&"x".into(), ShapeContext::default(), &ShapeUses::default(), &mut Rng::new(0))
        .unwrap_err();
    assert!(error.message().starts_with("rule `any`: past the limit"), "{error}");
}

#[test]
fn shapes_are_widened_only_where_a_wide_body_needs_it() {
    for (map, door_width, expected) in [
        ("['+.+']", 2, "#### +..+ +..+ ####"),
        ("['##+##', '#...#', '#...#', '#.C.#']", 3, "#+++# #...# #...# #.C.# #####"),
        ("['#+###', '#.~.#', '#..C#']", 2, "#++#### #..~..# #.....# #....C# #######"),
    ] {
        let template = template_for_doors(&format!("map = {map}"), door_width).unwrap();
        assert_eq!(draw(&template.variants(template.random_stretch(&mut Rng::new(0)))[0]), expected);
    }
}

#[test]
fn two_or_three_connectors_in_a_line_are_one_wide_one() {
    for (wall, widths) in
        [("#++##", vec![2]), ("#+++#", vec![3]), ("+#++#", vec![1, 2]), ("++++#", vec![1; 4])]
    {
        let template = template(&format!("map = ['{wall}', '.....']")).unwrap();
        let variant = &template.variants(template.random_stretch(&mut Rng::new(0)))[0];
        assert_eq!(variant.connectors[0].iter().map(|connector| connector.width).collect::<Vec<_>>(), widths);
    }
}

#[test]
fn a_shape_is_passed_over_once_it_has_reached_its_limit() {
    let grammar = grammar("any = '[1000] special | box'\nspecial = 'rare'");
    let (mut uses, mut rng) = (ShapeUses::default(), Rng::new(0));
    let mut names = Vec::new();
    for _ in 0..4 {
        let derivation = grammar.derive(&"x".into(), ShapeContext::default(), &uses, &mut rng).unwrap();
        uses.add(&derivation);
        names.push(derivation.shapes[0].0.name.as_str());
    }
    assert_eq!(names, ["rare", "rare", "box", "box"]);
    let error = grammar.derive(&"special".into(), ShapeContext::default(), &uses, &mut rng).unwrap_err();
    assert!(error.message().contains("reached their `limit`"), "{error}");
}
