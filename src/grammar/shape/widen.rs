//! Makes a shape roomy enough for wide doors, by repeating the rows and columns that are too narrow.
//!
//! ```text
//!   #######          ##########
//!   #.....#          #........#
//!   #.O.O.#    ─►    #........#      every aisle is now two tiles wide
//!   #.....#          #..O..O..#
//!   #######          #........#
//!                    #........#
//!                    ##########
//! ```

use super::variant::{FLOOR, is_wall};
use crate::base::body::Body;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// What a shape's glyphs mean for a body.
#[derive(Clone, Debug, Default)]
pub struct GlyphRoles {
    /// Terrain that cannot be walked on, walls aside.
    pub solid: Vec<char>,
    /// Those of `solid` that may be taken away to make room.
    pub movable: Vec<char>,
    /// Floor with something on it, which must not be repeated.
    pub single: Vec<char>,
}

impl GlyphRoles {
    pub fn is_open(&self, glyph: char) -> bool {
        !is_wall(glyph) && !self.solid.contains(&glyph)
    }
}

/// `picture`, changed as little as may be so that a body of `width` can go everywhere in it.
pub fn widened(picture: Grid<char>, width: i32, roles: &GlyphRoles) -> Grid<char> {
    if width == 1 || is_roomy(&picture, width, roles) {
        return picture;
    }
    let open = picture.map(|&glyph| roles.is_open(glyph));
    let transposed = Grid::from_fn(open.height(), open.width(), |at| open[Pos::new(at.y, at.x)]);
    let wider = repeated(&picture, &column_copies(&open, width), &column_copies(&transposed, width), roles);
    // Obstacles that stand diagonally to each other can still leave too small a gap.
    if is_roomy(&wider, width, roles) {
        return wider;
    }
    thinned(&wider, width, roles).unwrap_or_else(|| enlarged(&picture, width, roles))
}

/// `picture` without the furniture that is in the way, if that makes room enough. All of it is taken out,
/// and then each piece that leaves room is put back.
fn thinned(picture: &Grid<char>, width: i32, roles: &GlyphRoles) -> Option<Grid<char>> {
    let mut taken: Vec<Pos> =
        picture.bounds().tiles().filter(|&at| roles.movable.contains(&picture[at])).collect();
    let mut room = picture.map(|&glyph| if roles.movable.contains(&glyph) { FLOOR } else { glyph });
    if taken.is_empty() || !is_roomy(&room, width, roles) {
        return None;
    }
    // A piece may fit once its neighbour has filled the gap behind it, so the second pass runs backward.
    for _ in 0..2 {
        taken.retain(|&at| {
            room[at] = picture[at];
            let is_in_the_way = !is_roomy(&room, width, roles);
            if is_in_the_way {
                room[at] = FLOOR;
            }
            is_in_the_way
        });
        taken.reverse();
    }
    Some(room)
}

/// Every tile made a square of `width`, which always gives room enough.
pub fn enlarged(picture: &Grid<char>, width: i32, roles: &GlyphRoles) -> Grid<char> {
    repeated(picture, &vec![width; picture.width() as usize], &vec![width; picture.height() as usize], roles)
}

fn is_roomy(picture: &Grid<char>, width: i32, roles: &GlyphRoles) -> bool {
    let is_open = |at| picture.get(at).is_some_and(|&glyph| roles.is_open(glyph));
    Body { side: width, is_open }.goes_everywhere(picture.bounds())
}

/// How often each column must appear for no open stretch of a row to be narrower than `width`.
fn column_copies(open: &Grid<bool>, width: i32) -> Vec<i32> {
    let mut stretches = Vec::new();
    for row in open.rows() {
        let mut start = 0;
        for run in row.chunk_by(bool::eq) {
            if run[0] {
                stretches.push(start..start + run.len());
            }
            start += run.len();
        }
    }
    // A short stretch leaves least choice, and what is done for it may serve the longer ones too.
    stretches.sort_by_key(ExactSizeIterator::len);

    let mut copies = vec![1; open.width() as usize];
    // Going by the distance from the middle keeps a symmetrical shape so.
    let from_middle = |column: usize| (2 * column + 1).abs_diff(open.width() as usize);
    for stretch in stretches {
        while copies[stretch.clone()].iter().sum::<i32>() < width {
            let least_used = stretch.clone().min_by_key(|&column| (copies[column], from_middle(column)));
            copies[least_used.unwrap_or(stretch.start)] += 1;
        }
    }
    copies
}

fn repeated(
    picture: &Grid<char>,
    column_copies: &[i32],
    row_copies: &[i32],
    roles: &GlyphRoles,
) -> Grid<char> {
    let (columns, rows) = (sources(column_copies), sources(row_copies));
    Grid::from_fn(columns.len() as i32, rows.len() as i32, |at| {
        let (column, row) = (columns[at.x as usize], rows[at.y as usize]);
        let glyph = picture[Pos::new(column.index, row.index)];
        if (column.is_extra || row.is_extra) && roles.single.contains(&glyph) { FLOOR } else { glyph }
    })
}

/// The line of the picture that a new column or row copies.
#[derive(Clone, Copy)]
struct SourceLine {
    index: i32,
    /// True for all its copies but the middle one.
    is_extra: bool,
}

fn sources(copies: &[i32]) -> Vec<SourceLine> {
    let mut lines = Vec::new();
    for (index, &count) in (0..).zip(copies) {
        lines.extend((0..count).map(|copy| SourceLine { index, is_extra: copy != count / 2 }));
    }
    lines
}
