//! Reading and proving strips through the library's API.

use mossgate::{Artifact, BoxPrize, ErrorKind, Format, Pos, Strip, StripTile, Verdict};

use crate::{export_text, generate, recipe};

fn strip(rows: &[&str]) -> Strip {
    Strip::parse("strip.txt", &rows.join("\n")).unwrap()
}

/// Flat ground with a gap of this width, under an open sky.
fn gap(width: usize) -> Strip {
    let ground = "X".repeat(20);
    strip(&["-", "-", &format!("{ground}{}XXXX", "-".repeat(width))])
}

#[test]
fn tiles_are_read_by_how_they_act() {
    let strip = strip(&["-oX%SQ@1g", "XXXXXXXXX"]);
    assert_eq!((strip.width(), strip.height()), (9, 2));
    let tiles: Vec<StripTile> = (0..strip.width()).map(|x| strip.tile(Pos::new(x, 0))).collect();
    let expected = [
        StripTile::Air,
        StripTile::Coin,
        StripTile::Solid,
        StripTile::Ledge,
        StripTile::Brick,
        StripTile::Box(BoxPrize::Coin),
        StripTile::Box(BoxPrize::PowerUp),
        StripTile::Hidden(BoxPrize::Coin),
        StripTile::Air,
    ];
    assert_eq!(tiles, expected);
    assert!(StripTile::Ledge.is_floor() && !StripTile::Ledge.is_solid());
}

#[test]
fn every_position_off_the_map_has_a_tile() {
    let strip = strip(&["-X", "XX"]);
    for (x, y) in [(-1, 0), (2, 0), (i32::MIN, i32::MAX)] {
        assert_eq!(strip.tile(Pos::new(x, y)), StripTile::Solid, "{x}, {y}");
    }
    for (x, y) in [(0, -1), (1, -1), (1, i32::MIN), (0, 2), (1, i32::MAX)] {
        assert_eq!(strip.tile(Pos::new(x, y)), StripTile::Air, "{x}, {y}");
    }
}

#[test]
fn the_start_and_goal_are_at_their_marks_or_else_at_the_ends() {
    let marked = strip(&["-M-F-", "XXXXX"]);
    assert_eq!((marked.start(), marked.goal()), (Pos::new(1, 0), Pos::new(3, 0)));
    let unmarked = strip(&["-----", "----X", "XXXXX"]);
    assert_eq!((unmarked.start(), unmarked.goal()), (Pos::new(0, 1), Pos::new(4, 0)));
}

#[test]
fn a_proof_has_the_buttons_that_win() {
    let proof = gap(9).prove();
    assert_eq!((proof.verdict, proof.reason), (Verdict::Playable, None));
    // Only a running jump clears so wide a gap.
    assert!(proof.solution.unwrap().iter().any(|input| input.right() && input.run() && input.jump()));
}

#[test]
fn an_unwinnable_strip_has_a_reason() {
    let proof = gap(30).prove();
    assert_eq!((proof.verdict, proof.solution), (Verdict::Unwinnable, None));
    assert!(proof.reason.unwrap().starts_with("no jump gets past column"));
    let walled = strip(&["XXX--", "M-X-F", "XXXXX"]).prove();
    assert_eq!(walled.reason.as_deref(), Some("solid ground shuts the start off from the exit"));
}

#[test]
fn a_generated_strip_is_proven_by_the_solution_in_its_file() {
    let artifact = generate(&recipe("strip", &[]), 1);
    let Artifact::Strip(generated) = &artifact else { panic!("not a strip") };
    let parsed = Strip::parse("strip.json", &export_text(&artifact, Format::Json)).unwrap();
    let proof = parsed.prove();
    assert_eq!(proof.verdict, Verdict::Playable);
    assert_eq!(proof.solution.as_deref(), generated.solution());
}

#[test]
fn a_stored_solution_is_not_taken_on_trust() {
    let text = "format = 1\nkind = 'strip'\nsolution = '11'\nmap = '''\nM---F\nXXXXX\n'''";
    let strip = Strip::parse("strip.toml", text).unwrap();
    assert!(strip.solution().unwrap().iter().all(|input| input.left()));
    assert!(strip.prove().solution.unwrap().iter().any(|input| input.right()));
}

#[test]
fn bad_text_is_an_error_that_says_where() {
    let error = Strip::parse("bad.txt", "M--F\nXX~X").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().contains("`~` in row 2, column 3"), "{error}");
    assert!(Strip::parse("empty.txt", "").is_err());
}

#[test]
fn the_empty_default_strip_is_not_playable() {
    assert_ne!(Strip::default().prove().verdict, Verdict::Playable);
}
