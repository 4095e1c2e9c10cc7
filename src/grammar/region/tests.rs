use super::*;
use crate::base::document::toml;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::random::Rng;

fn picture(map: &str) -> Grid<char> {
    Grid::from_rows(&map.split(' ').map(|row| row.chars().collect()).collect::<Vec<_>>(), '#')
}

fn run(map: &str, step: &str) -> String {
    let mut grid = picture(map);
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
fn tunnels_join_everything_that_they_may_reach() {
    assert_eq!(run("####### .##.#X. #######", "tunnel = 'o'\nthrough = '#'"), "####### .oo.#X. #######");
    let mut rng = Rng::new(1);
    let mut grid = Grid::from_fn(60, 40, |at| if at.x % 59 > 0 && rng.chance(0.3) { '.' } else { '#' });
    Regions::read(&toml("tunnel = '.'")).unwrap().run(&mut grid, &mut rng);
    assert_eq!(Labels::new(&grid.map(|&glyph| (glyph == '.').then_some(()))).sizes.len(), 1);
}

#[test]
fn open_ground_is_split_into_connected_areas_of_about_the_size() {
    let areas = split(&Grid::filled(120, 80, ()), 100);
    assert!(
        (75..=125).contains(&areas.sizes.len()) && areas.sizes.iter().all(|size| (25..250).contains(size)),
        "{:?}",
        areas.sizes
    );
    assert_eq!(Labels::new(&areas.grid).sizes.len(), areas.sizes.len());
}

#[test]
fn a_border_falls_in_the_narrow_place() {
    let halls = Grid::from_fn(23, 10, |at| !(10..13).contains(&at.x) || at.y == 5);
    let areas = split(&halls, 100).grid;
    let is_whole =
        |left| (0..10).all(|y| (left..left + 10).all(|x| areas[Pos::new(x, y)] == areas[Pos::new(left, 0)]));
    assert!(is_whole(0) && is_whole(13) && areas[Pos::new(0, 0)] != areas[Pos::new(13, 0)]);
}
