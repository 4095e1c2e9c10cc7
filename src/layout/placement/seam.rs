//! Finds and removes the seams of a [squeeze](super::squeeze).
//!
//! A seam has one *cut* in each row. Cut `x` makes one cell out of cells `x` and `x + 1`, which is safe
//! only if they are alike: both rock, or both the same corridor. So no room loses a tile, and things that
//! had rock between them still do.
//!
//! From one row to the next a seam may jump sideways by any distance, but only where both rows are rock
//! all the way. The part of one row that it jumps over slides past the other row, and must tear nothing.
//!
//! ```text
//!   ..#x#########
//!   ...x.......##      a corridor is crossed, and gets shorter
//!   ###x#########   ┐  both rows are rock from one x to the other,
//!   #########x###   ┘  so the seam may jump
//!   ##.....##x#..      and pass this room on its other side
//! ```

use std::ops::Range;

/// What a tile belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SeamCell {
    Rock,
    Room {
        room: u32,
        /// Whether it is the first tile of the room's shape, by which the room is found again.
        is_anchor: bool,
    },
    Corridor {
        connection: u32,
        /// Its place along the corridor.
        step: u32,
        /// Whether the corridor can do without it.
        is_removable: bool,
    },
}

/// What a cut would take a tile from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SeamCut {
    Forbidden,
    Rock,
    Corridor,
}

impl SeamCut {
    fn between(left: SeamCell, right: SeamCell) -> Self {
        match (left, right) {
            (SeamCell::Rock, SeamCell::Rock) => Self::Rock,
            (
                SeamCell::Corridor { connection, is_removable, .. },
                SeamCell::Corridor { connection: other, is_removable: other_is_removable, .. },
            ) if connection == other && (is_removable || other_is_removable) => Self::Corridor,
            _ => Self::Forbidden,
        }
    }
}

/// Removes seams that shorten a corridor, until there are none or `budget` is spent.
pub fn remove_seams(rows: &mut [Vec<SeamCell>], budget: &mut usize) {
    let mut cuts: Vec<Vec<SeamCut>> = Vec::new();
    for row in rows.iter() {
        cuts.push(row.windows(2).map(|pair| SeamCut::between(pair[0], pair[1])).collect());
    }
    while *budget > 0 {
        *budget = budget.saturating_sub(cuts.len() * cuts[0].len());
        let Some(seam) = best_seam(&cuts) else { break };
        // The same seam can often be removed several times, and testing it is cheaper than a search.
        while is_useful(&cuts, &seam) {
            for (y, &x) in seam.iter().enumerate() {
                make_cut(&mut rows[y], &mut cuts[y], x);
            }
        }
    }
}

/// Removes cell `x`, or the next if that one must stay, and updates the cuts on either side.
fn make_cut(row: &mut Vec<SeamCell>, cuts: &mut Vec<SeamCut>, x: usize) {
    let must_stay = matches!(row[x], SeamCell::Corridor { is_removable: false, .. });
    row.remove(if must_stay { x + 1 } else { x });
    cuts.remove(x);
    for changed in x.saturating_sub(1)..cuts.len().min(x + 1) {
        cuts[changed] = SeamCut::between(row[changed], row[changed + 1]);
    }
}

/// Whether `seam`, a cut for each row, is allowed and shortens a corridor.
fn is_useful(cuts: &[Vec<SeamCut>], seam: &[usize]) -> bool {
    let mut crosses_corridor = false;
    for (row, &x) in cuts.iter().zip(seam) {
        match row.get(x) {
            None | Some(SeamCut::Forbidden) => return false,
            Some(SeamCut::Corridor) => crosses_corridor = true,
            Some(SeamCut::Rock) => {}
        }
    }
    crosses_corridor && (1..cuts.len()).all(|y| can_jump(&cuts[y - 1], &cuts[y], seam[y - 1], seam[y]))
}

/// Whether a seam can go from cut `from` in one row to cut `to` in the row below.
fn can_jump(above: &[SeamCut], row: &[SeamCut], from: usize, to: usize) -> bool {
    from == to || (from.min(to)..=from.max(to)).all(|x| is_rock_in_both(above, row, x))
}

fn is_rock_in_both(above: &[SeamCut], row: &[SeamCut], x: usize) -> bool {
    row[x] == SeamCut::Rock && above[x] == SeamCut::Rock
}

/// The end of the run of cuts from `x` that are rock in both rows. It is `x` if there are none.
fn rock_run_end(above: &[SeamCut], row: &[SeamCut], x: usize) -> usize {
    x + (x..row.len()).take_while(|&x| is_rock_in_both(above, row, x)).count()
}

/// The cuts in the row above from which a seam can come to cut `x`.
fn reachable_from(above: &[SeamCut], row: &[SeamCut], x: usize) -> Range<usize> {
    if !is_rock_in_both(above, row, x) {
        return x..x + 1;
    }
    let to_the_left = (0..x).rev().take_while(|&left| is_rock_in_both(above, row, left)).count();
    x - to_the_left..rock_run_end(above, row, x)
}

/// The score of a cut that no seam reaches.
const UNREACHED: u16 = 0;
/// The score of a seam that has crossed no corridor. Each one crossed adds 1.
const NO_CORRIDORS: u16 = 1;

/// The seam that crosses the most corridors, if any crosses one. It is found by dynamic programming:
/// cuts are scored from the top row down, and the best in the bottom row is traced back up.
fn best_seam(cuts: &[Vec<SeamCut>]) -> Option<Vec<usize>> {
    let width = cuts[0].len();
    let scores = score_cuts(cuts);
    let scores_in_row = |y: usize| &scores[y * width..(y + 1) * width];

    let bottom = cuts.len() - 1;
    let mut x = leftmost_best(scores_in_row(bottom), 0..width)?;
    if scores_in_row(bottom)[x] <= NO_CORRIDORS {
        return None;
    }
    let mut seam = vec![x; cuts.len()];
    for y in (1..cuts.len()).rev() {
        // The seam goes straight up wherever that is as good.
        if scores_in_row(y - 1)[x] != scores_in_row(y)[x] {
            x = leftmost_best(scores_in_row(y - 1), reachable_from(&cuts[y - 1], &cuts[y], x))?;
        }
        seam[y - 1] = x;
    }
    Some(seam)
}

/// For each cut, row by row: the score of the best seam from the top row to it.
fn score_cuts(cuts: &[Vec<SeamCut>]) -> Vec<u16> {
    let width = cuts[0].len();
    let mut scores = vec![UNREACHED; width * cuts.len()];
    // The top row is margin, so a seam may start anywhere.
    scores[..width].fill(NO_CORRIDORS);
    for y in 1..cuts.len() {
        let (scores_above, row_scores) = scores[(y - 1) * width..].split_at_mut(width);
        let mut x = 0;
        while x < width {
            // All the cuts in a run of rock can be reached from each other, so they share a score.
            let end = rock_run_end(&cuts[y - 1], &cuts[y], x).max(x + 1);
            let best_above = scores_above[x..end].iter().copied().max().unwrap_or(UNREACHED);
            let score = match cuts[y][x] {
                SeamCut::Forbidden => UNREACHED,
                SeamCut::Corridor if best_above != UNREACHED => best_above.saturating_add(1),
                SeamCut::Corridor | SeamCut::Rock => best_above,
            };
            row_scores[x..end].fill(score);
            x = end;
        }
    }
    scores
}

fn leftmost_best(scores: &[u16], among: Range<usize>) -> Option<usize> {
    // Of equal scores, `max_by_key` returns the last.
    among.rev().max_by_key(|&x| scores[x])
}
