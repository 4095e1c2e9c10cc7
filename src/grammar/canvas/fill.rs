//! The `canvas` step: starts a grid from a drawn map, from one glyph, or from a random mix of glyphs.

use super::Tiles;
use super::size::read_size;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::random::Rng;

/// How to make the first grid of a recipe.
#[derive(Clone, Debug)]
pub struct Canvas {
    content: CanvasContent,
    /// Written over the outermost tiles.
    border: Option<char>,
    /// Written over the middle tile.
    centre: Option<char>,
}

#[derive(Clone, Debug)]
enum CanvasContent {
    Map(Grid<char>),
    Fill { size: Pos, shares: Vec<GlyphShare> },
}

/// A glyph, and how often it comes up compared with the others.
#[derive(Clone, Copy, Debug)]
struct GlyphShare {
    glyph: char,
    share: f64,
}

impl Canvas {
    pub const KEYS: &[&str] =
        &["map", "width", "height", "fill", "border", "centre", "least_tiles", "least_side", "least_hint"];

    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self {
            content: CanvasContent::read(step)?,
            border: step.optional("border", Node::glyph)?,
            centre: step.optional("centre", Node::glyph)?,
        })
    }

    pub fn run(&self, rng: &mut Rng) -> Tiles {
        let mut grid = match &self.content {
            CanvasContent::Map(map) => map.clone(),
            CanvasContent::Fill { size, shares } => fill(*size, shares, rng),
        };
        if let Some(glyph) = self.border {
            for at in grid.bounds().border() {
                grid[at] = glyph;
            }
        }
        if let Some(glyph) = self.centre {
            let centre = grid.bounds().centre();
            grid[centre] = glyph;
        }
        Tiles::new(grid)
    }
}

impl CanvasContent {
    fn read(step: &Node) -> Result<Self> {
        let Some(map) = step.optional("map", Node::grid)? else {
            let shares = step.optional("fill", read_shares)?;
            let shares = shares.unwrap_or_else(|| vec![GlyphShare { glyph: '.', share: 1.0 }]);
            return Ok(Self::Fill { size: read_size(step)?, shares });
        };
        if let Some(stray) = ["width", "height", "fill"].iter().find_map(|key| step.get(key)) {
            return Err(stray.error("a canvas has either a `map`, or a `width`, a `height` and a `fill`"));
        }
        Ok(Self::Map(map))
    }
}

/// Reads one glyph, or a table from glyphs to their shares.
fn read_shares(fill: &Node) -> Result<Vec<GlyphShare>> {
    let Ok(entries) = fill.entries() else {
        return Ok(vec![GlyphShare { glyph: fill.glyph()?, share: 1.0 }]);
    };
    let mut shares = Vec::new();
    for entry in entries {
        shares.push(GlyphShare { glyph: entry.glyph()?, share: entry.node.number(0.0..=1e9)? });
    }
    if shares.iter().all(|entry| entry.share == 0.0) {
        return Err(fill.error("some glyph needs a share above zero"));
    }
    Ok(shares)
}

fn fill(size: Pos, shares: &[GlyphShare], rng: &mut Rng) -> Grid<char> {
    match *shares {
        [only] => Grid::filled(size.x, size.y, only.glyph),
        [first, second] => mix_two(size, first, second, rng),
        _ => mix_many(size, shares, rng),
    }
}

/// The fast path for the noise that a cave starts from.
fn mix_two(size: Pos, first: GlyphShare, second: GlyphShare, rng: &mut Rng) -> Grid<char> {
    let chance_of_first = first.share / (first.share + second.share);
    // The hot loop indexes, because a branch on a random draw cannot be predicted.
    let glyphs = [second.glyph, first.glyph];
    let mut grid = Grid::filled(size.x, size.y, first.glyph);
    for cell in grid.cells_mut() {
        *cell = glyphs[usize::from(rng.chance(chance_of_first))];
    }
    grid
}

fn mix_many(size: Pos, shares: &[GlyphShare], rng: &mut Rng) -> Grid<char> {
    // The shares lie end to end from 0 to 1. These are the points where one ends and the next begins.
    let total: f64 = shares.iter().map(|entry| entry.share).sum();
    let mut boundaries = Vec::new();
    let mut sum = 0.0;
    for entry in &shares[..shares.len() - 1] {
        sum += entry.share / total;
        boundaries.push(sum);
    }
    Grid::from_fn(size.x, size.y, |_| {
        let draw = rng.unit();
        let passed = boundaries.iter().filter(|&&boundary| boundary <= draw).count();
        shares[passed].glyph
    })
}
