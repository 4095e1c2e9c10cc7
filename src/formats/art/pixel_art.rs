//! The pictures in `config/tileset.toml`, which are drawn in letters.

use super::image::{CLEAR, Rgba};
use super::wang::covered_places;
use crate::base::colour::Rgb;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// Dots on a side of a picture.
pub const DOTS: i32 = 8;

const WHITE: Rgb = Rgb([255; 3]);
const BLACK: Rgb = Rgb([0; 3]);
/// How far a `+` dot is from the ink toward white.
const HIGHLIGHT: f64 = 0.25;
/// How far a `-` dot is from the ink toward black.
const SHADOW: f64 = 0.3;
/// The same for a `*` dot.
const DEEP_SHADOW: f64 = 0.7;

/// Where the lower right quarter of a tile starts. The lower ones are taller, to hold the face of a wall.
const QUARTER_SPLIT: Pos = Pos::new(4, 3);

pub fn read_dots(node: &Node) -> Result<Grid<char>> {
    let rows: Vec<Vec<char>> = node.text()?.split(' ').map(|row| row.chars().collect()).collect();
    if rows.len() != DOTS as usize || rows.iter().any(|row| row.len() != DOTS as usize) {
        return Err(node.error("a picture is eight rows of eight"));
    }
    Ok(Grid::from_rows(&rows, '.'))
}

/// The colours of one picture.
#[derive(Clone, Copy)]
pub struct Inks {
    pub ink: Rgb,
    paper: Option<Rgb>,
    accent: Option<Rgb>,
    /// Whether a tint colours the paper and the accent too.
    tints_all: bool,
}

impl Inks {
    pub fn read(node: &Node) -> Result<Self> {
        Ok(Self {
            ink: Rgb::read(node.require("ink")?)?,
            paper: node.optional("paper", Rgb::read)?,
            accent: node.optional("accent", Rgb::read)?,
            tints_all: node.optional("tint_all", Node::boolean)?.unwrap_or(false),
        })
    }

    pub fn tinted(self, hue: Rgb, share: f64) -> Self {
        let other_share = if self.tints_all { share } else { 0.0 };
        // The hue is darkened for these, so that they stay darker than the ink.
        let tint = |colour: Rgb, shade: f64| colour.toward(hue.toward(BLACK, shade), other_share);
        Self {
            ink: self.ink.toward(hue, share),
            paper: self.paper.map(|paper| tint(paper, SHADOW)),
            accent: self.accent.map(|accent| tint(accent, 2.0 * SHADOW)),
            ..self
        }
    }

    pub fn paint(self, dots: &Grid<char>) -> Grid<Rgba> {
        dots.map(|dot| {
            let colour = match dot {
                '#' => Some(self.ink),
                '+' => Some(self.ink.toward(WHITE, HIGHLIGHT)),
                '-' => Some(self.ink.toward(BLACK, SHADOW)),
                '*' => Some(self.ink.toward(BLACK, DEEP_SHADOW)),
                'o' => self.accent,
                _ => self.paper,
            };
            colour.map_or(CLEAR, |Rgb([red, green, blue])| [red, green, blue, u8::MAX])
        })
    }
}

/// The five pictures from whose quarters every shape of a terrain is put together.
pub struct EdgePictures {
    alone: Grid<char>,
    across: Grid<char>,
    down: Grid<char>,
    nooks: Grid<char>,
    inside: Grid<char>,
}

impl EdgePictures {
    pub fn read(node: &Node) -> Result<Self> {
        let picture = |key| read_dots(node.require(key)?);
        Ok(Self {
            alone: picture("alone")?,
            across: picture("across")?,
            down: picture("down")?,
            nooks: picture("nooks")?,
            inside: picture("inside")?,
        })
    }

    /// The 47 shapes, as [`covered_places`]. The first is that of a tile on its own.
    pub fn shapes() -> impl Iterator<Item = [bool; 8]> {
        let all = (0..=u8::MAX).map(|bits| std::array::from_fn(|place| bits >> place & 1 == 1));
        all.filter(|&shape| covered_places(shape) == shape)
    }

    pub fn dots(&self, shape: [bool; 8]) -> Grid<char> {
        let [north, north_east, east, south_east, south, south_west, west, north_west] = shape;
        Grid::from_fn(DOTS, DOTS, |at| {
            let (goes_up_or_down, goes_sideways, fills_corner) =
                match (at.x < QUARTER_SPLIT.x, at.y < QUARTER_SPLIT.y) {
                    (true, true) => (north, west, north_west),
                    (false, true) => (north, east, north_east),
                    (true, false) => (south, west, south_west),
                    (false, false) => (south, east, south_east),
                };
            match (goes_up_or_down, goes_sideways) {
                (false, false) => self.alone[at],
                (false, true) => self.across[at],
                (true, false) => self.down[at],
                (true, true) if fills_corner => self.inside[at],
                (true, true) => self.nooks[at],
            }
        })
    }
}
