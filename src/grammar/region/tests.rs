//! Checks labelling, culling, tunnelling and splitting on small maps.

use super::*;
use crate::base::document::toml;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::random::Rng;

/// Runs the step on a map. Both the map and the result have a space between their rows.
fn run(map: &str, step: &str) -> String {
    let rows: Vec<Vec<char>> = map.split(' ').map(|row| row.chars().collect()).collect();
    let mut grid = Grid::from_rows(&rows, '#');
    Regions::read(&toml(step)).unwrap().run(&mut grid, &mut Rng::new(0));
    grid.rows().map(String::from_iter).collect::<Vec<_>>().join(" ")
}

#[test]
fn regions_join_by_sides_and_not_by_corners() {
    assert_eq!(run(".#.#. ...#. ###.#", "label = true"), "a#a#b aaa#b ###c#");
}

#[test]
fn small_regions_are_culled() {
    assert_eq!(run("...#..#.", "least = 2\nfill = '~'"), "...#..#~");
    assert_eq!(run("...#..#.", "largest = true"), "...#####");
}

#[test]
fn tunnels_go_only_through_what_may_be_dug() {
    assert_eq!(run("####### .##.#X. #######", "tunnel = 'o'\nthrough = '#'"), "####### .oo.#X. #######");
}

#[test]
fn tunnels_join_every_region() {
    let mut rng = Rng::new(1);
    let mut grid = Grid::from_fn(60, 40, |at| {
        let is_inside = (1..59).contains(&at.x);
        if is_inside && rng.chance(0.3) { '.' } else { '#' }
    });
    Regions::read(&toml("tunnel = '.'")).unwrap().run(&mut grid, &mut rng);
    let floor = grid.map(|&glyph| (glyph == '.').then_some(()));
    assert_eq!(Labels::new(&floor).sizes.len(), 1);
}

#[test]
fn open_ground_is_split_into_connected_areas_of_about_the_size() {
    let areas = split(&Grid::filled(120, 80, ()), 100);
    let sizes = &areas.sizes;
    assert!((75..=125).contains(&sizes.len()), "{sizes:?}");
    assert!(sizes.iter().all(|size| (25..250).contains(size)), "{sizes:?}");
    let connected_pieces = Labels::new(&areas.grid).sizes.len();
    assert_eq!(connected_pieces, sizes.len());
}

#[test]
fn a_border_falls_in_the_narrow_place() {
    let left_hall = Rect::new(Pos::new(0, 0), 10, 10);
    let right_hall = Rect::new(Pos::new(13, 0), 10, 10);
    let corridor_row = 5;
    let floor =
        Grid::from_fn(23, 10, |at| left_hall.contains(at) || right_hall.contains(at) || at.y == corridor_row);
    let areas = split(&floor, 100).grid;
    for hall in [left_hall, right_hall] {
        assert!(hall.tiles().all(|at| areas[at] == areas[hall.min]));
    }
    assert_ne!(areas[left_hall.min], areas[right_hall.min]);
}
