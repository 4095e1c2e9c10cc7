//! Strategy maps by multi-objective search, after Togelius, Preuss and Yannakakis (2010).
//!
//! `genome` says where things lie, `objectives` scores the map that it draws, and `evolve` searches.

mod evolve;
mod genome;
mod objectives;

pub use self::evolve::SkirmishEvolver;
pub use self::objectives::OBJECTIVES;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

const OPEN: char = '.';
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
}

/// One strategy map of a [`Skirmish`].
#[derive(Clone, Debug, PartialEq)]
pub struct Battlefield {
    pub(crate) map: Grid<char>,
    pub(crate) bases: Vec<Pos>,
    /// In the order of [`OBJECTIVES`].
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
        OBJECTIVES.into_iter().zip(self.scores.iter().copied())
    }

    fn tiles_with(&self, wanted: char) -> impl Iterator<Item = Pos> {
        self.map.iter().filter(move |&(_, &glyph)| glyph == wanted).map(|(at, _)| at)
    }
}

fn is_walkable(map: &Grid<char>, at: Pos) -> bool {
    map.get(at).is_some_and(|&glyph| glyph != MOUNTAIN)
}
