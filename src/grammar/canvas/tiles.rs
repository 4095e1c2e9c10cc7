//! A grid of glyphs, with named layers stacked on it.

use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::name::Symbol;

/// What an upper layer holds where nothing is stacked.
pub const NOTHING: char = '-';

/// A grid of glyphs, as tile grammars and automata leave it.
///
/// The ground has a glyph on every tile. A tile grammar may stack named layers on it, for props and the
/// like, which cover only some tiles.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tiles {
    pub(crate) ground: Grid<char>,
    /// Stacked on the ground, lowest first.
    pub(crate) layers: Vec<(Symbol, Grid<char>)>,
    /// Extra fields that the steps add to its JSON file.
    pub(crate) notes: serde_json::Map<String, serde_json::Value>,
}

impl Tiles {
    /// The number of columns.
    pub fn width(&self) -> i32 {
        self.ground.width()
    }

    /// The number of rows.
    pub fn height(&self) -> i32 {
        self.ground.height()
    }

    /// The glyphs as seen from above, a string for each row.
    pub fn rows(&self) -> Vec<String> {
        self.top().rows().map(String::from_iter).collect()
    }

    /// The glyph of a tile as seen from above, or `None` off the grid.
    pub fn glyph(&self, at: Pos) -> Option<char> {
        let highest = self.layers.iter().rev().find_map(|(_, layer)| stacked_glyph(layer, at));
        highest.or(self.ground_glyph(at))
    }

    /// The glyph under all the layers, or `None` off the grid.
    pub fn ground_glyph(&self, at: Pos) -> Option<char> {
        self.ground.get(at).copied()
    }

    /// The names of the layers above the ground, lowest first.
    pub fn layer_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.layers.iter().map(|(name, _)| name.as_str())
    }

    /// What the named layer stacks on a tile. `None` where it stacks nothing, off the grid, and if there is
    /// no such layer.
    pub fn layer_glyph(&self, layer: &str, at: Pos) -> Option<char> {
        let (_, grid) = self.layers.iter().find(|(name, _)| name.as_str() == layer)?;
        stacked_glyph(grid, at)
    }

    pub(crate) fn new(ground: Grid<char>) -> Self {
        Self { ground, ..Self::default() }
    }

    /// The glyphs as seen from above.
    pub(crate) fn top(&self) -> Grid<char> {
        let mut view = self.ground.clone();
        for (_, layer) in &self.layers {
            for (shown, &glyph) in view.cells_mut().iter_mut().zip(layer.cells()) {
                if glyph != NOTHING {
                    *shown = glyph;
                }
            }
        }
        view
    }

    /// Rebuilds the ground and every layer at a new size. `source` maps a new tile to the old one to copy.
    pub(super) fn resample(&mut self, size: Pos, source: impl Fn(Pos) -> Pos) {
        let layers = self.layers.iter_mut().map(|(_, layer)| layer);
        for grid in layers.chain([&mut self.ground]) {
            *grid = Grid::from_fn(size.x, size.y, |at| grid[source(at)]);
        }
    }
}

fn stacked_glyph(layer: &Grid<char>, at: Pos) -> Option<char> {
    layer.get(at).copied().filter(|&glyph| glyph != NOTHING)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(text: &str) -> Grid<char> {
        Grid::from_rows(&[text.chars().collect()], ' ')
    }

    fn stacked_tiles() -> Tiles {
        let mut tiles = Tiles::new(row("#.."));
        tiles.layers.push(("props".into(), row("-kk")));
        tiles.layers.push(("roofs".into(), row("--^")));
        tiles
    }

    #[test]
    fn the_highest_glyph_on_a_tile_shows() {
        let tiles = stacked_tiles();
        assert_eq!((tiles.width(), tiles.height()), (3, 1));
        let glyphs = [-1, 0, 1, 2, 3].map(|x| tiles.glyph(Pos::new(x, 0)));
        assert_eq!(glyphs, [None, Some('#'), Some('k'), Some('^'), None]);
        assert_eq!(tiles.rows(), ["#k^"]);
    }

    #[test]
    fn covered_glyphs_can_be_read() {
        let tiles = stacked_tiles();
        let covered = Pos::new(2, 0);
        assert_eq!(tiles.layer_names().collect::<Vec<_>>(), ["props", "roofs"]);
        assert_eq!(tiles.ground_glyph(covered), Some('.'));
        assert_eq!(tiles.layer_glyph("props", covered), Some('k'));
        assert_eq!(tiles.layer_glyph("props", Pos::new(0, 0)), None);
        assert_eq!(tiles.layer_glyph("props", Pos::new(0, 1)), None);
        assert_eq!(tiles.layer_glyph("cellars", covered), None);
    }
}
