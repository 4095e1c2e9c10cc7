//! The tiles of each kind of chunk.

use std::ops::Range;

use super::chunk::{Chunk, ChunkKind, GROUND_Y};
use super::scatter::GROUND_ROW;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::strip::glyph;
use crate::strip::level::{ROWS, StripTile};

/// As high as a jump can land on. Boxes hang here too, with room to walk beneath.
const JUMP_HEIGHT: i32 = 4;
/// A gap with at least this `y` has stairs on both sides.
const MIN_Y_FOR_STAIRS: i32 = 4;
/// A pipe of at least this `size` has a biting plant.
const MIN_SIZE_FOR_PLANT: i32 = 4;

pub fn paint(map: &mut Grid<char>, chunk: &Chunk) {
    match chunk.kind {
        ChunkKind::Gap => paint_gap(map, chunk),
        ChunkKind::Platform => paint_platform(map, chunk),
        ChunkKind::Hill => paint_hill(map, chunk),
        ChunkKind::Blaster => paint_upright(map, chunk, 0, glyph::CANNON),
        ChunkKind::BlasterHill => paint_upright(map, chunk, chunk.y - GROUND_Y, glyph::CANNON),
        ChunkKind::Tube => paint_upright(map, chunk, 0, pipe_glyph(chunk)),
        ChunkKind::TubeHill => paint_upright(map, chunk, chunk.y - GROUND_Y, pipe_glyph(chunk)),
        ChunkKind::Coin => paint_floating(map, chunk, chunk.y - 1, glyph::COIN),
        ChunkKind::Box(glyph) => paint_floating(map, chunk, JUMP_HEIGHT, glyph),
        // These are placed once all the ground is known.
        ChunkKind::Enemy(_) => {}
    }
}

/// ```text
///   ##   ##
///  ###   ###
/// XXXX   XXXX
/// ```
fn paint_gap(map: &mut Grid<char>, chunk: &Chunk) {
    let gap = chunk.core_columns();
    fill(map, gap.clone(), GROUND_ROW..ROWS, glyph::AIR);
    if chunk.y < MIN_Y_FOR_STAIRS {
        return;
    }
    let steps = (chunk.y - GROUND_Y).min(chunk.before).min(chunk.after);
    for step in 0..steps {
        let row = GROUND_ROW - 1 - step;
        let length = steps - step;
        fill_row(map, gap.start - length..gap.start, row, glyph::STAIR);
        fill_row(map, gap.end..gap.end + length, row, glyph::STAIR);
    }
}

/// One that would be out of reach is lowered, and gets coins on top instead.
fn paint_platform(map: &mut Grid<char>, chunk: &Chunk) {
    let row = GROUND_ROW - chunk.y.min(JUMP_HEIGHT);
    fill_row(map, chunk.columns(), row, glyph::BRICK);
    if chunk.y > JUMP_HEIGHT {
        fill_row(map, chunk.columns(), row - 1, glyph::COIN);
    }
}

/// A ledge, with scenery down to the ground that hides nothing already there.
fn paint_hill(map: &mut Grid<char>, chunk: &Chunk) {
    let top = GROUND_ROW - chunk.y + 1;
    fill_row(map, chunk.columns(), top, glyph::LEDGE);
    for at in tiles_on_map(map, chunk.columns(), top + 1..GROUND_ROW) {
        if StripTile::of(map[at]) == Some(StripTile::Air) {
            map[at] = glyph::BACKDROP;
        }
    }
}

/// A cannon or a pipe, on a mound of ground.
fn paint_upright(map: &mut Grid<char>, chunk: &Chunk, mound_height: i32, glyph: char) {
    let base = GROUND_ROW - mound_height;
    fill(map, chunk.columns(), base..GROUND_ROW, glyph::GROUND);
    // The grammar's heights include the ground, and so leave a tile to spare in a jump.
    let height = (chunk.size - 1).max(1);
    fill(map, chunk.core_columns(), base - height..base, glyph);
}

fn pipe_glyph(chunk: &Chunk) -> char {
    if chunk.size >= MIN_SIZE_FOR_PLANT { glyph::PIPE_WITH_PLANT } else { glyph::PIPE }
}

/// A row that hangs `height` above the highest hill under it, or above the ground.
fn paint_floating(map: &mut Grid<char>, chunk: &Chunk, height: i32, glyph: char) {
    let has_ledge = |row: i32| chunk.columns().any(|x| map[Pos::new(x, row)] == glyph::LEDGE);
    let floor = (0..ROWS).find(|&row| has_ledge(row)).unwrap_or(GROUND_ROW);
    fill_row(map, chunk.columns(), floor - height, glyph);
}

fn fill_row(map: &mut Grid<char>, columns: Range<i32>, row: i32, glyph: char) {
    fill(map, columns, row..row + 1, glyph);
}

fn fill(map: &mut Grid<char>, columns: Range<i32>, rows: Range<i32>, glyph: char) {
    for at in tiles_on_map(map, columns, rows) {
        map[at] = glyph;
    }
}

fn tiles_on_map(
    map: &Grid<char>,
    columns: Range<i32>,
    rows: Range<i32>,
) -> impl Iterator<Item = Pos> + use<> {
    let area = Rect { min: Pos::new(columns.start, rows.start), max: Pos::new(columns.end, rows.end) };
    area.intersection(map.bounds()).tiles()
}
