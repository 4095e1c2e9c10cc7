//! What a section costs. Lower is better.

use super::section::{GROUND_ROW, Section};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::strip::glyph;
use crate::strip::measure::difficulty;

pub const COST_COUNT: usize = 4;

/// The spacing to aim for.
const COLUMNS_PER_CHUNK: f64 = 7.0;
/// More plain ground in a row than this is dull, and so are fewer kinds of chunk.
const MAX_FLAT_COLUMNS: usize = 6;
const MIN_VARIETY: usize = 4;
const REWARDS: [char; 4] = [glyph::COIN, glyph::COIN_BOX, glyph::POWER_UP_BOX, glyph::COIN_BRICK];

// The default search stops at a total of 0.3. So it lets pass one conflict, one flat column too many or
// 1.5 points of difficulty, and none of the other faults.
const COST_PER_CHUNK_OFF: f64 = 0.4;
const COST_PER_CONFLICT: f64 = 0.25;
const DIFFICULTY_OFF_PER_COST: f64 = 5.0;
const COST_PER_DULL_COLUMN: f64 = 0.3;
const COST_PER_MISSING_KIND: f64 = 0.5;
const COST_OF_NO_REWARD: f64 = 2.0;

/// The number of chunks and their conflicts, as in Shaker and others; then the distance from the
/// difficulty wanted, and dullness.
pub fn costs(section: &Section, target_difficulty: Option<f64>) -> [f64; COST_COUNT] {
    let chunks_wanted = (f64::from(section.map.width()) / COLUMNS_PER_CHUNK).round();
    let difficulty_off = target_difficulty.map_or(0.0, |target| (difficulty(&section.map) - target).abs());
    [
        COST_PER_CHUNK_OFF * (section.placed as f64 - chunks_wanted).abs(),
        COST_PER_CONFLICT * section.conflicts as f64,
        difficulty_off / DIFFICULTY_OFF_PER_COST,
        dullness(section),
    ]
}

fn dullness(section: &Section) -> f64 {
    let missing_kinds = MIN_VARIETY.saturating_sub(section.variety);
    let mut cost = COST_PER_DULL_COLUMN * count_dull_columns(&section.map) as f64
        + COST_PER_MISSING_KIND * missing_kinds as f64;
    if !section.map.cells().iter().any(|glyph| REWARDS.contains(glyph)) {
        cost += COST_OF_NO_REWARD;
    }
    cost
}

/// The columns by which flat stretches are too long.
fn count_dull_columns(map: &Grid<char>) -> usize {
    let is_flat: Vec<bool> = (0..map.width()).map(|x| is_flat_column(map, x)).collect();
    let runs: Vec<&[bool]> = is_flat.chunk_by(bool::eq).collect();
    let mut count = 0;
    for (index, run) in runs.iter().enumerate() {
        // A run at either end may join one in the next section, so it gets half the allowance.
        let is_at_end = index == 0 || index + 1 == runs.len();
        let allowance = if is_at_end { MAX_FLAT_COLUMNS / 2 } else { MAX_FLAT_COLUMNS };
        if run[0] {
            count += run.len().saturating_sub(allowance);
        }
    }
    count
}

/// Plain ground, with nothing on it but perhaps an enemy.
fn is_flat_column(map: &Grid<char>, x: i32) -> bool {
    (0..map.height()).all(|y| match map[Pos::new(x, y)] {
        glyph::GROUND => y >= GROUND_ROW,
        glyph::AIR | glyph::WALKER | glyph::CAREFUL_TURTLE => y < GROUND_ROW,
        _ => false,
    })
}
