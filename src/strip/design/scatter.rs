//! Scatters chunks over level ground, and settles their conflicts.

use super::chunk::{Chunk, ChunkKind, spread_over};
use super::paint::paint;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::strip::glyph;
use crate::strip::level::ROWS;

/// The row of the ground's surface.
pub const GROUND_ROW: i32 = ROWS - 2;
/// An enemy stands no higher than this row, which is above the tallest hill.
const TOP_ENEMY_ROW: i32 = GROUND_ROW - 10;

/// A stretch of level ground, and how well its chunks went onto it.
pub struct Scatter {
    pub map: Grid<char>,
    /// How many chunks it has. All its boxes count as one, and enemies do not count.
    pub placed: usize,
    /// How many chunks were dropped.
    pub conflicts: usize,
    /// How many kinds of chunk it has.
    pub variety: usize,
}

impl Scatter {
    /// No enemy stands in the first `safe_columns`.
    pub fn build(written: &[Chunk], width: i32, safe_columns: i32) -> Self {
        let mut chunks = spread_over(written, width);
        chunks.sort();
        let (enemies, chunks): (Vec<Chunk>, Vec<Chunk>) =
            chunks.into_iter().partition(|chunk| matches!(chunk.kind, ChunkKind::Enemy(_)));
        let kept = drop_conflicts(&chunks, width);

        let mut map = flat_ground(width);
        for chunk in &kept {
            paint(&mut map, chunk);
        }
        place_enemies(&mut map, &enemies, safe_columns);

        // Sorting has put chunks of one kind next to each other.
        let mut kinds: Vec<_> = kept.iter().map(|chunk| std::mem::discriminant(&chunk.kind)).collect();
        kinds.dedup();
        let placed = kept.chunk_by(|chunk, next| chunk.is_box() && next.is_box()).count();
        Self { map, placed, conflicts: chunks.len() - kept.len(), variety: kinds.len() }
    }
}

fn flat_ground(width: i32) -> Grid<char> {
    Grid::from_fn(width, ROWS, |at| if at.y >= GROUND_ROW { glyph::GROUND } else { glyph::AIR })
}

/// `chunks` are in order of priority. A column at each end is kept clear, so that sections always join.
fn drop_conflicts(chunks: &[Chunk], width: i32) -> Vec<Chunk> {
    let mut kept: Vec<Chunk> = Vec::new();
    for chunk in chunks {
        let fits = chunk.x >= 1 && chunk.columns().end < width;
        if fits && !kept.iter().any(|earlier| earlier.conflicts_with(chunk)) {
            kept.push(*chunk);
        }
    }
    kept
}

fn place_enemies(map: &mut Grid<char>, enemies: &[Chunk], safe_columns: i32) {
    let area = Rect { min: Pos::new(safe_columns, TOP_ENEMY_ROW), max: Pos::new(map.width(), GROUND_ROW) };
    let places: Vec<Pos> = area.tiles().filter(|&at| has_room_to_walk(map, at)).collect();
    if places.is_empty() {
        return;
    }
    for enemy in enemies {
        if let ChunkKind::Enemy(glyph) = enemy.kind {
            map[places[enemy.x as usize % places.len()]] = glyph;
        }
    }
}

/// Whether the tile is empty, with ground under it and to both sides of that.
fn has_room_to_walk(map: &Grid<char>, at: Pos) -> bool {
    let is_ground = |at: Pos| matches!(map.get(at), Some(&(glyph::GROUND | glyph::LEDGE | glyph::STAIR)));
    matches!(map.get(at), Some(&(glyph::AIR | glyph::BACKDROP)))
        && (-1..=1).all(|side| is_ground(at + Pos::new(side, 1)))
}
