//! Shortens corridors by seam carving: takes one tile out of every row, along a seam that runs only
//! through rock and across level corridors. All that lies beyond it moves up as one.
//!
//! ```text
//!   ...##x#####        ...#######
//!   .....x.....   ─►   ..........
//!   ...##xx##..        ...#####..
//! ```

use super::network::Connection;
use crate::base::geometry::{Pos, Rect};
use crate::grammar::shape::template::Piece;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cell {
    Rock,
    /// `anchor` marks the first tile of the room's shape.
    Room {
        index: u32,
        anchor: bool,
    },
    /// `spare` if the corridor can do without it.
    Way {
        index: u32,
        step: u32,
        spare: bool,
    },
}

/// What taking out a tile would do, given that the one after it stays.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cut {
    Barred,
    Rock,
    Corridor,
}

/// `kept` is, by outcome, how many tiles at its end must stay.
pub fn squeeze(rooms: &mut [Piece<'_>], outcomes: &mut [Connection], kept: &[usize], work: &mut usize) {
    let dug = outcomes.iter().flat_map(Connection::tiles).map(|&at| Rect::new(at, 1, 1));
    let Some(bounds) =
        rooms.iter().map(Piece::bounds).chain(dug).reduce(Rect::union).map(|it| it.expanded(2))
    else {
        return;
    };
    let mut rows = vec![vec![Cell::Rock; bounds.width() as usize]; bounds.height() as usize];
    let mut put = |at: Pos, cell| rows[(at.y - bounds.min.y) as usize][(at.x - bounds.min.x) as usize] = cell;
    for (index, room) in (0..).zip(rooms.iter()) {
        room.tiles()
            .enumerate()
            .for_each(|(number, (at, _))| put(at, Cell::Room { index, anchor: number == 0 }));
    }
    for ((index, outcome), kept) in (0..).zip(outcomes.iter()).zip(kept) {
        let spare = if matches!(outcome, Connection::Corridor(_)) {
            outcome.tiles().len().saturating_sub(*kept)
        } else {
            0
        };
        (0..)
            .zip(outcome.tiles())
            .for_each(|(step, &at)| put(at, Cell::Way { index, step, spare: (step as usize) < spare }));
    }
    for _ in 0..2 {
        rows = (0..rows[0].len()).map(|x| rows.iter().map(|row| row[x]).collect()).collect();
        carve(&mut rows, work);
    }

    let mut ways = vec![Vec::new(); outcomes.len()];
    for (y, row) in (0..).zip(&rows) {
        for (at, cell) in (0..).map(|x| bounds.min + Pos::new(x, y)).zip(row) {
            match *cell {
                Cell::Room { index, anchor: true } => {
                    rooms[index as usize].origin = at - rooms[index as usize].variant.tiles[0].0
                }
                Cell::Way { index, step, .. } => ways[index as usize].push((step, at)),
                _ => {}
            }
        }
    }
    for (Connection::Corridor(tiles) | Connection::Stairs(tiles), mut way) in outcomes.iter_mut().zip(ways) {
        way.sort_unstable();
        *tiles = way.into_iter().map(|(_, at)| at).collect();
    }
}

fn cut(pair: &[Cell]) -> Cut {
    match *pair {
        [Cell::Rock, Cell::Rock] => Cut::Rock,
        [Cell::Way { index, spare, .. }, Cell::Way { index: other, spare: also, .. }]
            if index == other && (spare || also) =>
        {
            Cut::Corridor
        }
        _ => Cut::Barred,
    }
}

fn carve(rows: &mut [Vec<Cell>], work: &mut usize) {
    let mut cuts: Vec<Vec<Cut>> = rows.iter().map(|row| row.windows(2).map(cut).collect()).collect();
    while *work > 0 {
        *work = work.saturating_sub(cuts.len() * cuts[0].len());
        let Some(seam) = best_seam(&cuts) else { break };
        // The same seam often serves several times.
        while serves(&cuts, &seam) {
            for ((row, cuts), &x) in rows.iter_mut().zip(&mut cuts).zip(&seam) {
                row.remove(x + usize::from(matches!(row[x], Cell::Way { spare: false, .. })));
                cuts.remove(x);
                (x.saturating_sub(1)..cuts.len().min(x + 1)).for_each(|x| cuts[x] = cut(&row[x..x + 2]));
            }
        }
    }
}

/// A seam may step sideways only where both rows are rock all the way.
fn serves(cuts: &[Vec<Cut>], seam: &[usize]) -> bool {
    let here = || cuts.iter().zip(seam).map(|(row, &x)| row.get(x).copied().unwrap_or(Cut::Barred));
    let is_rock = |rows: &[Vec<Cut>], xs: &[usize]| {
        rows.iter().all(|row| row[xs[0].min(xs[1])..=xs[0].max(xs[1])].iter().all(|it| *it == Cut::Rock))
    };
    here().all(|cut| cut != Cut::Barred)
        && here().any(|cut| cut == Cut::Corridor)
        && cuts.windows(2).zip(seam.windows(2)).all(|(rows, xs)| xs[0] == xs[1] || is_rock(rows, xs))
}

/// The one that crosses the most corridors, if it crosses any.
fn best_seam(cuts: &[Vec<Cut>]) -> Option<Vec<usize>> {
    let width = cuts[0].len();
    // 0 where no seam reaches, else one more than the corridors crossed.
    let mut scores = vec![0u16; width * cuts.len()];
    scores[..width].fill(1);
    let run = |y: usize, x: usize| {
        let is_rock = |x: &usize| cuts[y][*x] == Cut::Rock && cuts[y - 1][*x] == Cut::Rock;
        (x..width).take_while(is_rock).count()
    };
    for y in 1..cuts.len() {
        let (above, row) = scores[(y - 1) * width..].split_at_mut(width);
        let mut x = 0;
        while x < width {
            let end = x + run(y, x).max(1);
            let best =
                above[x..end].iter().copied().max().filter(|&best| best > 0 && cuts[y][x] != Cut::Barred);
            row[x..end]
                .fill(best.map_or(0, |best| best.saturating_add(u16::from(cuts[y][x] == Cut::Corridor))));
            x = end;
        }
    }
    let last = &scores[(cuts.len() - 1) * width..];
    let mut seam = vec![(0..width).rev().max_by_key(|&x| last[x]).filter(|&x| last[x] > 1)?; cuts.len()];
    for y in (1..cuts.len()).rev() {
        let (x, above) = (seam[y], &scores[(y - 1) * width..]);
        let start = (0..x)
            .rev()
            .take_while(|&left| cuts[y][left] == Cut::Rock && cuts[y - 1][left] == Cut::Rock)
            .last()
            .unwrap_or(x);
        let reach = if run(y, x) > 0 { start..x + run(y, x) } else { x..x + 1 };
        seam[y - 1] = if above[x] == scores[y * width + x] {
            x
        } else {
            reach.rev().max_by_key(|&other| above[other])?
        };
    }
    Some(seam)
}
