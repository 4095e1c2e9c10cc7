//! Strategy maps by multi-objective search, after Togelius, Preuss and Yannakakis (2010).
//!
//! A `genome` gives a `plan` of clearings and passes, `terrain` and `sites` turn that into tiles, `survey`
//! scores the tiles, and `evolve` searches. `land` colours the result.

mod evolve;
mod front;
mod genome;
pub mod land;
mod objectives;
mod passes;
mod plan;
mod routes;
mod sites;
mod spec;
mod survey;
mod symmetry;
mod terrain;
#[cfg(test)]
mod tests;
mod walk;

pub use self::evolve::SkirmishEvolver;
pub use self::objectives::Objective;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

pub const OPEN: char = '.';
pub const MOUNTAIN: char = '^';
pub const MINERALS: char = '*';
pub const GAS: char = '%';
/// By player.
const BASES: [char; 4] = ['1', '2', '3', '4'];

/// Strategy maps of which none is better than another on every objective.
#[derive(Clone, Debug, PartialEq)]
pub struct Skirmish {
    /// The Pareto front, with the best all-rounder first. Never empty.
    pub(crate) front: Vec<Battlefield>,
}

impl Skirmish {
    /// The maps, with the best all-rounder first. There is at least one.
    pub fn maps(&self) -> &[Battlefield] {
        &self.front
    }

    /// The names of the objectives on which `maps()[index]` is the best of the front. There are none for
    /// most maps, which are compromises.
    pub fn best_at(&self, index: usize) -> Vec<&'static str> {
        let ends = self.ends().into_iter().filter(|&(_, end)| end == index);
        ends.map(|(objective, _)| objective.name()).collect()
    }
}

/// One strategy map of a [`Skirmish`].
#[derive(Clone, Debug, PartialEq)]
pub struct Battlefield {
    pub(crate) map: Grid<char>,
    pub(crate) bases: Vec<Pos>,
    /// In the order of [`Objective::ALL`]. A map from an older file has only the first few.
    pub(crate) scores: Vec<f64>,
}

impl Battlefield {
    /// The number of columns.
    pub fn width(&self) -> i32 {
        self.map.width()
    }

    /// The number of rows.
    pub fn height(&self) -> i32 {
        self.map.height()
    }

    /// The glyph of a tile, or `None` off the map: `.` is open ground, `^` a mountain, `*` minerals, `%`
    /// gas, and a digit from 1 that player's base.
    pub fn glyph(&self, at: Pos) -> Option<char> {
        self.map.get(at).copied()
    }

    /// The glyphs, a string for each row.
    pub fn rows(&self) -> Vec<String> {
        self.map.rows().map(String::from_iter).collect()
    }

    /// Whether a unit can stand on a tile: it is on the map, and is no mountain.
    pub fn is_walkable(&self, at: Pos) -> bool {
        is_walkable(&self.map, at)
    }

    /// Each player's base, the first player's first.
    pub fn bases(&self) -> &[Pos] {
        &self.bases
    }

    /// The tiles with minerals, row by row.
    pub fn minerals(&self) -> impl Iterator<Item = Pos> {
        self.tiles_with(MINERALS)
    }

    /// The tiles with gas, row by row.
    pub fn gas(&self) -> impl Iterator<Item = Pos> {
        self.tiles_with(GAS)
    }

    /// The name of each objective with the map's score on it, from 0 to 1. Higher is better.
    pub fn scores(&self) -> impl Iterator<Item = (&'static str, f64)> {
        Objective::ALL.into_iter().map(Objective::name).zip(self.scores.iter().copied())
    }

    /// 0 if the map has no such score.
    pub(crate) fn score(&self, objective: Objective) -> f64 {
        self.scores.get(objective as usize).copied().unwrap_or(0.0)
    }

    fn tiles_with(&self, wanted: char) -> impl Iterator<Item = Pos> {
        self.map.iter().filter(move |&(_, &glyph)| glyph == wanted).map(|(at, _)| at)
    }
}

fn is_walkable(map: &Grid<char>, at: Pos) -> bool {
    map.get(at).is_some_and(|&glyph| glyph != MOUNTAIN)
}
