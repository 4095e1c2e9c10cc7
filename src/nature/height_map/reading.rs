//! Reads the letters of a [`SquareSystem`] as heights. Each step divides every square into four.
//!
//! ```text
//! midpoint   o       o      o   .   o      corners   a       b      a   .   b
//!                A      ->  .   a   .                   A B     ->  .   .   .
//!            o       o      o   .   o                   C D         c   .   d
//!                                                    c       d
//! ```
//!
//! A small letter is a point raised by its capital's height, and a dot lies between its neighbours.

use super::system::SquareSystem;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// A smooth midpoint map always takes this many steps that move old points too. Less detail picks from
/// its points and more only adds to them, so that maps of any detail agree.
const SPREADING_STEPS: usize = 6;
/// The weight of the two outer points in the four-point subdivision of Dyn, Levin and Gregory.
const CURVE_TENSION: f64 = 1.0 / 16.0;
const DAMPING: f64 = 0.35;

/// What a letter's height raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Raised {
    /// The centre of its square, as Ashlock, Gent and Bryden have it.
    Midpoint,
    /// One corner of the square that it was rewritten from.
    Corners,
}

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub raised: Raised,
    /// Whether the ground curves between points. Straight lines leave a crease along every square's edge.
    pub is_smooth: bool,
    /// The factor by which heights shrink at each step.
    pub decay: f64,
    /// After this many steps, heights shrink once more, by [`DAMPING`].
    pub damped_after: Option<usize>,
}

impl Reading {
    /// On a grid with `2^detail + 1` points a side.
    pub fn heights(self, system: &SquareSystem, detail: usize) -> Grid<f64> {
        let spreads = self.is_smooth && self.raised == Raised::Midpoint;
        if !spreads || detail >= SPREADING_STEPS {
            return self.after_steps(system, detail);
        }
        let fine = self.after_steps(system, SPREADING_STEPS);
        let stride = 1 << (SPREADING_STEPS - detail);
        let side = (1 << detail) + 1;
        Grid::from_fn(side, side, |at| fine[Pos::new(at.x * stride, at.y * stride)])
    }

    /// As [`Self::heights`], but with nothing of any later step.
    pub fn after_steps(self, system: &SquareSystem, steps: usize) -> Grid<f64> {
        let mut heights = Grid::filled(2, 2, 0.0);
        let mut symbols = SquareSystem::axiom();
        let mut scale = 1.0;
        for step in 0..steps {
            if step > 0 || self.raised == Raised::Corners {
                symbols = system.rewrite(&symbols);
            }
            let lifts = system.lifts(&symbols, scale);
            if self.raised == Raised::Corners {
                raise_corners(&mut heights, &lifts);
            }
            heights = self.divided(&heights);
            match self.raised {
                Raised::Midpoint if self.is_smooth && step < SPREADING_STEPS => {
                    raise_squares(&mut heights, &lifts);
                }
                Raised::Midpoint => raise_centres(&mut heights, &lifts),
                Raised::Corners => {}
            }
            scale *= self.decay;
            if self.damped_after == Some(step + 1) {
                scale *= DAMPING;
            }
        }
        heights
    }

    /// With a new point between each two.
    fn divided(self, heights: &Grid<f64>) -> Grid<f64> {
        let tension = if self.is_smooth { CURVE_TENSION } else { 0.0 };
        rows_as_finer_columns(&rows_as_finer_columns(heights, tension), tension)
    }
}

/// Puts a point between each two in every row, and transposes the grid. Twice over, that does both axes.
fn rows_as_finer_columns(heights: &Grid<f64>, tension: f64) -> Grid<f64> {
    let mut finer = Grid::filled(heights.height(), 2 * heights.width() - 1, 0.0);
    let stride = heights.height() as usize;
    let cells = finer.cells_mut();
    for (y, row) in heights.rows().enumerate() {
        let last = row.len() - 1;
        for x in 0..last {
            let inner = row[x] + row[x + 1];
            let outer = row[x.saturating_sub(1)] + row[last.min(x + 2)];
            cells[2 * x * stride + y] = row[x];
            cells[(2 * x + 1) * stride + y] = inner / 2.0 + tension * (inner - outer);
        }
        cells[2 * last * stride + y] = row[last];
    }
    finer
}

fn raise_centres(heights: &mut Grid<f64>, lifts: &Grid<f64>) {
    for (square, lift) in lifts.iter() {
        heights[Pos::new(2 * square.x + 1, 2 * square.y + 1)] += lift;
    }
}

/// Raises each centre, the middles of the edges by half as much and the corners by a quarter. So squares
/// of one letter rise as a level plain, where centres alone would make a waffle.
fn raise_squares(heights: &mut Grid<f64>, lifts: &Grid<f64>) {
    let stride = heights.width() as usize;
    let cells = heights.cells_mut();
    for (y, row) in lifts.rows().enumerate() {
        for (down, share) in [(0, 0.5), (1, 1.0), (2, 0.5)] {
            let points = &mut cells[(2 * y + down) * stride..];
            for (x, lift) in row.iter().enumerate() {
                points[2 * x] += share * lift / 2.0;
                points[2 * x + 1] += share * lift;
                points[2 * x + 2] += share * lift / 2.0;
            }
        }
    }
}

/// There are four lifts to a square. A corner that squares share rises by the mean of theirs.
fn raise_corners(heights: &mut Grid<f64>, lifts: &Grid<f64>) {
    let last = heights.width() - 1;
    let share = |place: i32| if place == 0 || place == last { 1.0 } else { 0.5 };
    for (letter, lift) in lifts.iter() {
        let corner = Pos::new((letter.x + 1) / 2, (letter.y + 1) / 2);
        heights[corner] += lift * share(corner.x) * share(corner.y);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::document::toml;

    fn system(step: &str) -> SquareSystem {
        SquareSystem::read(&toml(step)).unwrap().unwrap()
    }

    fn thousandths<const N: usize>(heights: &Grid<f64>, points: [(i32, i32); N]) -> [i32; N] {
        points.map(|(x, y)| (heights[Pos::new(x, y)] * 1000.0).round() as i32)
    }

    const PAPERS: &str = "rules = { A = 'AB/BA', B = 'BB/BB' }\nheights = { A = 0.8, B = 0.2 }";

    #[test]
    fn centres_rise_by_their_symbols_decayed_height() {
        let heights = Reading { raised: Raised::Midpoint, is_smooth: false, decay: 0.5, damped_after: None }
            .heights(&system(PAPERS), 2);
        assert_eq!(thousandths(&heights, [(2, 2), (2, 1), (1, 1), (3, 1)]), [800, 400, 600, 300]);
    }

    #[test]
    fn more_detail_only_adds_midpoints() {
        for is_smooth in [false, true] {
            let reading = Reading { raised: Raised::Midpoint, is_smooth, decay: 0.5, damped_after: None };
            let [coarse, fine] = [4, 7].map(|detail| reading.heights(&system(PAPERS), detail));
            assert!(coarse.iter().all(|(at, height)| fine[Pos::new(8 * at.x, 8 * at.y)] == *height));
        }
    }

    #[test]
    fn four_letters_raise_the_corners_of_a_square() {
        let slides = system("rules = { A = 'AB/BA', B = 'AA/BB' }\nheights = { A = 0.5, B = -0.5 }");
        let reading = Reading { raised: Raised::Corners, is_smooth: false, decay: 0.5, damped_after: None };
        assert_eq!(thousandths(&reading.heights(&slides, 1), [(0, 0), (2, 0), (1, 1)]), [500, -500, 0]);
        // The letters are now ABAA/BABB/AAAB/BBBA, and the middle is the corner of three As and a B.
        assert_eq!(thousandths(&reading.heights(&slides, 2), [(0, 0), (4, 0), (2, 2)]), [750, -250, 125]);
    }

    #[test]
    fn smooth_ground_has_no_crease_between_squares() {
        let one_hill = system("rules = { A = 'BB/BB', B = 'BB/BB' }\nheights = { A = 1, B = 0 }");
        let sharpest_bend = |is_smooth| {
            let heights = Reading { raised: Raised::Midpoint, is_smooth, decay: 0.5, damped_after: None }
                .heights(&one_hill, 6);
            let triples = heights.rows().flat_map(|row| row.windows(3));
            triples.map(|row| (row[0] - 2.0 * row[1] + row[2]).abs()).fold(0.0, f64::max)
        };
        assert!(sharpest_bend(true) < sharpest_bend(false) / 10.0);
    }
}
