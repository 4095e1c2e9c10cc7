//! The cells being rewritten, with a log of those that have changed.

use super::rule::{Alphabet, Code, Place};
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::grammar::canvas::{NOTHING, Tiles};

pub struct Field<'a> {
    pub size: Pos,
    /// Cells in a layer.
    pub area: usize,
    /// The ground, then each of the grammar's layers.
    pub cells: Vec<Code>,
    pub alphabet: Alphabet,
    /// Where writing is allowed, if not everywhere.
    pub mask: Option<&'a [bool]>,
    log: Vec<u32>,
    /// Changes dropped from the start of the log.
    forgotten: usize,
    /// Cells looked at, which bounds a run that would never end.
    pub work: usize,
}

impl<'a> Field<'a> {
    /// Adds to `tiles` the layers that it lacks.
    pub fn new(tiles: &mut Tiles, mut alphabet: Alphabet, mask: Option<&'a Grid<bool>>) -> Result<Self> {
        let (size, area) = (tiles.ground.bounds().max, tiles.ground.cells().len());
        let (mut cells, mut ascii) = (Vec::with_capacity(area * (1 + alphabet.layers.len())), [None; 128]);
        for layer in 0..=alphabet.layers.len() {
            for &glyph in grid_of(tiles, &alphabet, layer).cells() {
                cells.push(match ascii.get_mut(glyph as usize) {
                    Some(Some(code)) => *code,
                    Some(unknown) => *unknown.insert(alphabet.code(glyph)?),
                    None => alphabet.code(glyph)?,
                });
            }
        }
        Ok(Self {
            size,
            area,
            cells,
            alphabet,
            mask: mask.map(Grid::cells),
            log: Vec::new(),
            forgotten: 0,
            work: 0,
        })
    }

    pub fn store(&self, tiles: &mut Tiles) {
        for (layer, codes) in self.cells.chunks(self.area.max(1)).enumerate() {
            let glyphs = grid_of(tiles, &self.alphabet, layer).cells_mut().iter_mut().zip(codes);
            glyphs.for_each(|(glyph, &code)| *glyph = self.alphabet.glyphs[usize::from(code)]);
        }
    }

    pub fn offset(&self, place: Place) -> usize {
        place.layer * self.area + (place.at.y * self.size.x + place.at.x) as usize
    }

    pub fn place(&self, index: u32) -> Place {
        let (layer, within) = (index / self.area as u32, (index % self.area as u32) as i32);
        Place { layer: layer as usize, at: Pos::new(within % self.size.x, within / self.size.x) }
    }

    pub fn allows(&self, index: usize) -> bool {
        self.mask.is_none_or(|mask| mask[index % self.area])
    }

    /// Tells whether that changed the cell.
    pub fn set(&mut self, index: usize, code: Code) -> bool {
        if std::mem::replace(&mut self.cells[index], code) == code {
            return false;
        }
        if self.log.len() > 2 * self.area {
            self.forgotten += self.log.drain(..self.area).len();
        }
        self.log.push(index as u32);
        true
    }

    /// A mark in the log.
    pub fn now(&self) -> usize {
        self.forgotten + self.log.len()
    }

    /// The cells changed since `mark`, unless they are so many that a fresh scan is quicker.
    pub fn changes_since(&self, mark: usize) -> Option<&[u32]> {
        self.log.get(mark.checked_sub(self.forgotten)?..).filter(|changes| changes.len() <= self.area / 3)
    }
}

fn grid_of<'t>(tiles: &'t mut Tiles, alphabet: &Alphabet, layer: usize) -> &'t mut Grid<char> {
    let Some(name) = layer.checked_sub(1).map(|index| &alphabet.layers[index]) else {
        return &mut tiles.ground;
    };
    let index = tiles.layers.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
        tiles.layers.push((name.clone(), tiles.ground.map(|_| NOTHING)));
        tiles.layers.len() - 1
    });
    &mut tiles.layers[index].1
}
