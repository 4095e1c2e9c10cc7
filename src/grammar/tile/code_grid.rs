//! The grid that a tile grammar rewrites: the codes of all layers, in one array.

use super::alphabet::{GlyphCode, TileAlphabet};
use super::change_log::ChangeLog;
use super::rule::LayerPos;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::grammar::canvas::{NOTHING, Tiles};

/// The cells being rewritten, with a log of those that have changed.
pub struct CodeGrid<'a> {
    pub size: Pos,
    /// Cells in one layer.
    pub layer_area: usize,
    /// The ground and then each of the grammar's layers, row by row. Write to it with [`Self::set`].
    pub cells: Vec<GlyphCode>,
    pub alphabet: TileAlphabet,
    pub changes: ChangeLog,
    /// About how many cells have been looked at. A limit on it stops a run that would never end.
    pub work: usize,
    /// Where writing is allowed, if not everywhere. It holds for every layer.
    mask: Option<&'a [bool]>,
}

impl<'a> CodeGrid<'a> {
    /// Encodes `tiles`, and adds to them the layers of `alphabet` that they lack.
    pub fn new(tiles: &mut Tiles, mut alphabet: TileAlphabet, mask: Option<&'a Grid<bool>>) -> Result<Self> {
        let layer_area = tiles.ground.cells().len();
        let layer_count = 1 + alphabet.layers.len();
        let mut cells = Vec::with_capacity(layer_area * layer_count);
        // Nearly all glyphs are ASCII, and this saves searching the alphabet for each.
        let mut ascii_codes = [None; 128];
        for layer in 0..layer_count {
            for &glyph in find_or_add_layer(tiles, &alphabet, layer).cells() {
                let code = match ascii_codes.get_mut(glyph as usize) {
                    Some(Some(code)) => *code,
                    Some(empty_slot) => *empty_slot.insert(alphabet.intern(glyph)?),
                    None => alphabet.intern(glyph)?,
                };
                cells.push(code);
            }
        }
        Ok(Self {
            size: tiles.ground.size(),
            layer_area,
            cells,
            alphabet,
            changes: ChangeLog::new(layer_area),
            work: 0,
            mask: mask.map(Grid::cells),
        })
    }

    /// A copy of `original` with the cells as they are now.
    pub fn to_tiles(&self, original: &Tiles) -> Tiles {
        let mut tiles = original.clone();
        for (layer, codes) in self.cells.chunks(self.layer_area.max(1)).enumerate() {
            let glyphs = find_or_add_layer(&mut tiles, &self.alphabet, layer).cells_mut();
            for (glyph, &code) in glyphs.iter_mut().zip(codes) {
                *glyph = self.alphabet.glyph(code);
            }
        }
        tiles
    }

    /// Where a cell is in [`Self::cells`]. For a cell of a rule, how far it is from the rule's corner.
    pub fn index_of(&self, cell: LayerPos) -> usize {
        cell.layer * self.layer_area + (cell.at.y * self.size.x + cell.at.x) as usize
    }

    /// The reverse of [`Self::index_of`].
    pub fn position_of(&self, index: u32) -> LayerPos {
        let layer = index / self.layer_area as u32;
        let in_layer = (index % self.layer_area as u32) as i32;
        LayerPos { layer: layer as usize, at: Pos::new(in_layer % self.size.x, in_layer / self.size.x) }
    }

    pub fn has_mask(&self) -> bool {
        self.mask.is_some()
    }

    pub fn is_writable(&self, index: usize) -> bool {
        self.mask.is_none_or(|mask| mask[index % self.layer_area])
    }

    /// Writes a cell, and tells whether that changed it.
    pub fn set(&mut self, index: usize, code: GlyphCode) -> bool {
        if self.cells[index] == code {
            return false;
        }
        self.cells[index] = code;
        self.changes.push(index);
        true
    }
}

/// The grid of `tiles` that the grammar numbers `layer`. If there is none, an empty one is added on top.
fn find_or_add_layer<'t>(tiles: &'t mut Tiles, alphabet: &TileAlphabet, layer: usize) -> &'t mut Grid<char> {
    if layer == 0 {
        return &mut tiles.ground;
    }
    let name = &alphabet.layers[layer - 1];
    let found = tiles.layers.iter().position(|(known, _)| known == name);
    let index = found.unwrap_or(tiles.layers.len());
    if found.is_none() {
        tiles.layers.push((name.clone(), tiles.ground.map(|_| NOTHING)));
    }
    &mut tiles.layers[index].1
}
