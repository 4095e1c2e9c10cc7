//! The polygons round a set of tiles.

use rustc_hash::FxHashSet;

use crate::base::geometry::{Dir, Pos};

/// A polygon for each connected piece, clockwise from its top left corner. Holes are filled in. A corner
/// is named by the tile to its lower right.
pub fn outlines(tiles: &[Pos]) -> Vec<Vec<Pos>> {
    let inside: FxHashSet<Pos> = tiles.iter().copied().collect();
    let mut in_reading_order = tiles.to_vec();
    in_reading_order.sort_by_key(|at| (at.y, at.x));

    let mut traced_tops = FxHashSet::default();
    let mut polygons = Vec::new();
    for at in in_reading_order {
        if !inside.contains(&at.step(Dir::North)) && !traced_tops.contains(&at) {
            let polygon = trace(at, &inside, &mut traced_tops);
            if is_clockwise(&polygon) {
                polygons.push(polygon);
            }
        }
    }
    polygons
}

/// Walks along the edge from the top of `first`, with the tiles on the right hand, and returns the corners.
/// Round a hole, that goes anticlockwise.
fn trace(first: Pos, inside: &FxHashSet<Pos>, traced_tops: &mut FxHashSet<Pos>) -> Vec<Pos> {
    let mut corners = Vec::new();
    let mut tile = first;
    let mut heading = Dir::East;
    loop {
        if heading == Dir::East {
            traced_tops.insert(tile);
        }
        let corner = tile + end_of_side(heading);
        let [right, left] = heading.perpendicular();
        let ahead = tile.step(heading);
        if !inside.contains(&ahead) {
            corners.push(corner);
            heading = right;
        } else if inside.contains(&ahead.step(left)) {
            corners.push(corner);
            tile = ahead.step(left);
            heading = left;
        } else {
            tile = ahead;
        }
        if tile == first && heading == Dir::East {
            // The walk ends at the corner that should come first.
            corners.rotate_right(1);
            return corners;
        }
    }
}

/// From a tile's top left corner to the end of the side that is walked along in this direction.
fn end_of_side(heading: Dir) -> Pos {
    match heading {
        Dir::East => Pos::new(1, 0),
        Dir::South => Pos::new(1, 1),
        Dir::West => Pos::new(0, 1),
        Dir::North => Pos::new(0, 0),
    }
}

/// By the sign of its area in the shoelace formula.
fn is_clockwise(polygon: &[Pos]) -> bool {
    let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
    sides.map(|(from, to)| i64::from(from.x * to.y - to.x * from.y)).sum::<i64>() > 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grid::Grid;

    fn outlines_of(picture: &str) -> Vec<String> {
        let rows: Vec<Vec<char>> = picture.split(' ').map(|row| row.chars().collect()).collect();
        let grid = Grid::from_rows(&rows, '.');
        let tiles: Vec<Pos> = grid.iter().filter(|(_, glyph)| **glyph == 'x').map(|(at, _)| at).collect();
        let text = |polygon: &Vec<Pos>| polygon.iter().map(|at| format!("{}{} ", at.x, at.y)).collect();
        outlines(&tiles).iter().map(text).collect()
    }

    #[test]
    fn an_outline_has_only_the_corners_of_the_outer_edge() {
        assert_eq!(outlines_of("x.. xxx"), ["00 10 11 31 32 02 "]);
        assert_eq!(outlines_of("xxx x.x xxx"), ["00 30 33 03 "]);
    }

    #[test]
    fn tiles_that_touch_at_a_corner_are_separate_pieces() {
        assert_eq!(outlines_of("x. .x"), ["00 10 11 01 ", "11 21 22 12 "]);
    }
}
