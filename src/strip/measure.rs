//! Measures of a strip, after Smith and Whitehead (2010) and Shaker and others (2012).

use super::glyph;
use super::level::{Strip, StripTile};
use super::physics::ActorKind;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;

/// What each hazard adds to difficulty. An open column adds 1, so a wide gap is harder than a narrow one.
const GAP_DIFFICULTY: f64 = 2.0;
const ENEMY_DIFFICULTY: f64 = 2.5;
const ATTACKER_DIFFICULTY: f64 = 4.0;
pub const MAX_DIFFICULTY: f64 = 100.0;
/// Keeps the slope finite when only one column can be stood in.
const MIN_VARIANCE: f64 = 1e-9;

#[derive(Clone, Copy, Default)]
struct HazardCounts {
    /// Columns with no floor in the bottom row, and no ledge.
    open_columns: f64,
    /// Runs of open columns, each counted at its first.
    gaps: f64,
    enemies: f64,
    /// Cannons and biting plants.
    attackers: f64,
}

impl HazardCounts {
    fn by_column(map: &Grid<char>) -> Vec<Self> {
        let mut columns = vec![Self { open_columns: 1.0, ..Self::default() }; map.width() as usize];
        for (y, row) in (0..).zip(map.rows()) {
            for (x, &tile) in row.iter().enumerate() {
                if tile != glyph::AIR {
                    columns[x].add_tile(map, Pos::new(x as i32, y), tile);
                }
            }
        }
        let mut was_open = 0.0;
        for column in &mut columns {
            column.gaps = (column.open_columns - was_open).max(0.0);
            was_open = column.open_columns;
        }
        columns
    }

    fn add_tile(&mut self, map: &Grid<char>, at: Pos, tile: char) {
        let is_lowest = at.y + 1 == map.height();
        if tile == glyph::LEDGE || (is_lowest && StripTile::of(tile).is_some_and(StripTile::is_floor)) {
            self.open_columns = 0.0;
        }
        if ActorKind::of(tile).is_some() {
            self.enemies += 1.0;
        }
        // An attacker covers several tiles, and is counted at its top left one.
        if matches!(tile, glyph::PIPE_WITH_PLANT | glyph::CANNON | glyph::CANNON_MUZZLE)
            && map.get(at.step(Dir::West)) != Some(&tile)
            && map.get(at.step(Dir::North)) != Some(&tile)
        {
            self.attackers += 1.0;
        }
    }

    fn difficulty(self) -> f64 {
        self.open_columns
            + GAP_DIFFICULTY * self.gaps
            + ENEMY_DIFFICULTY * self.enemies
            + ATTACKER_DIFFICULTY * self.attackers
    }

    fn harshness(self) -> f64 {
        self.enemies + 0.5 * (self.open_columns + self.gaps + self.attackers)
    }
}

/// The hazard in each column, scaled so that the mean over a stretch is its difficulty.
pub fn hazards(map: &Grid<char>) -> Vec<f64> {
    HazardCounts::by_column(map).iter().map(|column| 100.0 * column.difficulty()).collect()
}

/// From 0 for no danger. 100 is about a hazard every three columns.
pub fn difficulty(map: &Grid<char>) -> f64 {
    (hazards(map).iter().sum::<f64>() / f64::from(map.width())).min(MAX_DIFFICULTY)
}

impl Strip {
    /// 1 / (1 + the mean distance of each column's highest standing place from the least-squares line).
    pub(crate) fn linearity(&self) -> f64 {
        let mut tops = Vec::new();
        for x in 0..self.width() {
            if let Some(y) = self.standing_rows(x).next() {
                tops.push((f64::from(x), f64::from(y)));
            }
        }
        let mean_x = mean_over(&tops, |x, _| x);
        let mean_y = mean_over(&tops, |_, y| y);
        let covariance = mean_over(&tops, |x, y| (x - mean_x) * (y - mean_y));
        let variance = mean_over(&tops, |x, _| (x - mean_x) * (x - mean_x));
        let slope = covariance / variance.max(MIN_VARIANCE);
        1.0 / (1.0 + mean_over(&tops, |x, y| (y - mean_y - slope * (x - mean_x)).abs()))
    }

    /// For each 100 columns: power-ups, less enemies and half of each gap, open column and attacker.
    pub(crate) fn leniency(&self) -> f64 {
        let harshness: f64 = HazardCounts::by_column(&self.map).iter().map(|column| column.harshness()).sum();
        100.0 * (self.count_power_ups() as f64 - harshness) / f64::from(self.width())
    }

    /// The mean number of places to stand in a column.
    pub(crate) fn density(&self) -> f64 {
        let places: usize = (0..self.width()).map(|x| self.standing_rows(x).count()).sum();
        places as f64 / f64::from(self.width())
    }

    /// From the top down.
    fn standing_rows(&self, x: i32) -> impl Iterator<Item = i32> {
        (0..self.height()).filter(move |&y| self.can_stand_at(Pos::new(x, y)))
    }
}

fn mean_over(points: &[(f64, f64)], value: impl Fn(f64, f64) -> f64) -> f64 {
    points.iter().map(|&(x, y)| value(x, y)).sum::<f64>() / points.len().max(1) as f64
}
