//! Measures of a strip, after Smith and Whitehead (2010) and Shaker and others (2012).

use super::actors::Breed;
use super::level::{Prize, Strip, Tile};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// Columns with no ground, gaps, enemies, and pipes or cannons that attack.
fn hazards(map: &Grid<char>) -> [f64; 4] {
    let is_open = |x: i32| x >= 0 && !Tile::of(map[Pos::new(x, map.height() - 1)]).is_some_and(Tile::bears);
    let open = (0..map.width()).filter(|&x| is_open(x));
    let is_first =
        |at: Pos| [Pos::new(1, 0), Pos::new(0, 1)].iter().all(|&back| map.get(at - back) != Some(&map[at]));
    let armed = map.iter().filter(|&(at, glyph)| matches!(glyph, 'T' | '*' | 'B') && is_first(at)).count();
    let enemies = map.cells().iter().filter(|&&glyph| Breed::of(glyph).is_some()).count();
    [open.clone().count(), open.filter(|&x| !is_open(x - 1)).count(), enemies, armed]
        .map(|count| count as f64)
}

/// From 0 for no danger. 100 is about a hazard every three columns.
pub fn difficulty(map: &Grid<char>) -> f64 {
    let [open, gaps, enemies, armed] = hazards(map);
    (100.0 * (open + 2.0 * gaps + 2.5 * enemies + 4.0 * armed) / f64::from(map.width())).min(100.0)
}

impl Strip {
    fn footings(&self, x: i32) -> impl Iterator<Item = i32> {
        (0..self.map.height()).filter(move |&y| self.is_footing(Pos::new(x, y)))
    }

    /// 1 / (1 + the mean distance of each column's highest footing from the best straight line).
    pub(crate) fn linearity(&self) -> f64 {
        let tops: Vec<(f64, f64)> =
            (0..self.map.width()).filter_map(|x| Some((x.into(), self.footings(x).next()?.into()))).collect();
        let mean = |value: &dyn Fn(f64, f64) -> f64| {
            tops.iter().map(|&(x, y)| value(x, y)).sum::<f64>() / tops.len().max(1) as f64
        };
        let (middle, level) = (mean(&|x, _| x), mean(&|_, y| y));
        let slope =
            mean(&|x, y| (x - middle) * (y - level)) / mean(&|x, _| (x - middle) * (x - middle)).max(1e-9);
        1.0 / (1.0 + mean(&|x, y| (y - level - slope * (x - middle)).abs()))
    }

    /// For each 100 columns: power-ups, less enemies and half of each gap, open column and attacker.
    pub(crate) fn leniency(&self) -> f64 {
        let [open, gaps, enemies, armed] = hazards(&self.map);
        let help = self
            .map
            .cells()
            .iter()
            .filter(|&&glyph| Tile::of(glyph) == Some(Tile::Box(Prize::PowerUp)))
            .count() as f64;
        100.0 * (help - enemies - 0.5 * (open + gaps + armed)) / f64::from(self.map.width())
    }

    /// The mean number of places to stand in a column.
    pub(crate) fn density(&self) -> f64 {
        (0..self.map.width()).map(|x| self.footings(x).count()).sum::<usize>() as f64
            / f64::from(self.map.width())
    }
}

/// The normalised compression distance of two maps, read column by column: near 0 if they are alike,
/// and near 1 if neither helps to compress the other.
pub fn compression_distance(first: &Grid<char>, second: &Grid<char>) -> f64 {
    let [first, second] = [first, second].map(|map| map.rotated().cells().iter().collect::<String>());
    let size = |text: &str| miniz_oxide::deflate::compress_to_vec(text.as_bytes(), 9).len() as f64;
    let (a, b) = (size(&first), size(&second));
    (size(&(first + &second)) - a.min(b)) / a.max(b)
}
