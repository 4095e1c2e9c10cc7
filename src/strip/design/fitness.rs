//! What a section costs. Lower is better.

use super::piece::{PieceId, Role};
use super::scatter::{GROUND_ROW, Scatter};
use super::section::{Section, Site};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::strip::glyph;

pub const COST_COUNT: usize = 4;

/// The spacing to aim for.
const COLUMNS_PER_CHUNK: f64 = 7.0;
/// More plain ground in a row than this is dull, and so are fewer kinds of chunk.
const MAX_FLAT_COLUMNS: usize = 6;
const MIN_VARIETY: usize = 4;
const REWARDS: [char; 4] = [glyph::COIN, glyph::COIN_BOX, glyph::POWER_UP_BOX, glyph::COIN_BRICK];

const COST_PER_CHUNK_OFF: f64 = 0.4;
const COST_PER_CONFLICT: f64 = 0.25;
const COST_PER_DULL_COLUMN: f64 = 0.3;
const COST_PER_MISSING_KIND: f64 = 0.5;
const COST_OF_NO_REWARD: f64 = 2.0;

/// How often the motif should come round, and an upper route.
const COLUMNS_PER_MOTIF: f64 = 30.0;
const COLUMNS_PER_ROUTE: f64 = 70.0;
/// A family seen within this many pieces is stale.
const RECENT_PIECES: usize = 3;
const COST_PER_PIECE_OFF_SCHEDULE: f64 = 2.5;
const COST_PER_REPEATED_PIECE: f64 = 0.6;
const COST_PER_STALE_FAMILY: f64 = 0.3;
const COST_OF_LEVEL_GROUND: f64 = 0.3;
const COST_PER_PADDED_COLUMN: f64 = 0.08;

/// Pacing, clashes, the given distance from the difficulty wanted, and dullness. For chunks the first two
/// are their number and their conflicts, as in Shaker and others.
pub fn costs(section: &Section, site: &Site, difficulty_cost: f64) -> [f64; COST_COUNT] {
    let (mut pacing, mut clashes) = (0.0, 0.0);
    let mut dull = COST_PER_PADDED_COLUMN * f64::from(section.padding);
    if !section.pieces.is_empty() {
        let own = section.pieces.iter().map(|placed| placed.id);
        let pieces: Vec<PieceId> = site.earlier.iter().copied().chain(own).collect();
        pacing += schedule_cost(&pieces, site, section.map.width());
        clashes += repetition_cost(&pieces, site);
        if section.pieces.iter().all(|placed| placed.step == 0) {
            dull += COST_OF_LEVEL_GROUND;
        }
    }
    if let Some(scatter) = &section.scatter {
        let chunks_wanted = (f64::from(scatter.map.width()) / COLUMNS_PER_CHUNK).round();
        pacing += COST_PER_CHUNK_OFF * (scatter.placed as f64 - chunks_wanted).abs();
        clashes += COST_PER_CONFLICT * scatter.conflicts as f64;
        dull += dullness(scatter);
    }
    [pacing, clashes, difficulty_cost, dull]
}

/// For too few or too many of the motif and of upper routes, by the end of a section of this width.
fn schedule_cost(pieces: &[PieceId], site: &Site, width: i32) -> f64 {
    let columns = f64::from(site.left + width - site.motif_left);
    let motifs = pieces.iter().filter(|id| id.family == site.motif).count();
    let routes = pieces.iter().filter(|id| id.role() == Role::Route).count();
    // The nearest whole number to what is due costs nothing.
    let off = |count: usize, due: f64| ((count as f64 - due).abs() - 0.5).max(0.0);
    let pieces_off = off(motifs, columns / COLUMNS_PER_MOTIF) + off(routes, columns / COLUMNS_PER_ROUTE);
    COST_PER_PIECE_OFF_SCHEDULE * pieces_off
}

fn repetition_cost(pieces: &[PieceId], site: &Site) -> f64 {
    let mut cost = 0.0;
    for (index, id) in pieces.iter().enumerate().skip(site.earlier.len()) {
        let before = &pieces[..index];
        if before.contains(id) {
            cost += COST_PER_REPEATED_PIECE;
        }
        let stale_within = if id.family == site.motif { 1 } else { RECENT_PIECES };
        if before.iter().rev().take(stale_within).any(|other| other.family == id.family) {
            cost += COST_PER_STALE_FAMILY;
        }
    }
    cost
}

fn dullness(scatter: &Scatter) -> f64 {
    let missing_kinds = MIN_VARIETY.saturating_sub(scatter.variety);
    let mut cost = COST_PER_DULL_COLUMN * count_dull_columns(&scatter.map) as f64
        + COST_PER_MISSING_KIND * missing_kinds as f64;
    if !scatter.map.cells().iter().any(|glyph| REWARDS.contains(glyph)) {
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
