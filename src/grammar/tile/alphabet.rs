//! Numbers the glyphs of a tile grammar, so that a cell is one byte and a set of glyphs is one word.

use crate::base::error::Result;
use crate::base::limits;
use crate::base::name::Symbol;

/// A glyph's index in a [`TileAlphabet`].
pub type GlyphCode = u8;

/// A set of codes, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CodeSet(u64);

impl CodeSet {
    /// Every code is below this. [`limits::GLYPHS`] sees to that.
    pub const CAPACITY: usize = u64::BITS as usize;
    pub const ALL: Self = Self(u64::MAX);

    pub fn contains(self, code: GlyphCode) -> bool {
        self.0 >> code & 1 == 1
    }
}

/// The glyphs, sets and layers that a grammar names.
#[derive(Clone, Debug)]
pub struct TileAlphabet {
    /// By code.
    glyphs: Vec<char>,
    /// The glyphs that stand for a set of others in a pattern.
    sets: Vec<(char, CodeSet)>,
    /// The names of layers 1 and up. The ground is layer 0, and has no name.
    pub layers: Vec<Symbol>,
}

impl TileAlphabet {
    pub fn new(layers: Vec<Symbol>) -> Self {
        Self { glyphs: Vec::new(), sets: Vec::new(), layers }
    }

    /// Every code given out so far.
    pub fn codes(&self) -> impl Iterator<Item = GlyphCode> {
        0..self.glyphs.len() as GlyphCode
    }

    pub fn glyph(&self, code: GlyphCode) -> char {
        self.glyphs[usize::from(code)]
    }

    /// The code of a glyph, if it has one.
    pub fn code(&self, glyph: char) -> Option<GlyphCode> {
        self.glyphs.iter().position(|&known| known == glyph).map(|index| index as GlyphCode)
    }

    /// The code of a glyph. A new glyph gets the next free one.
    pub fn intern(&mut self, glyph: char) -> Result<GlyphCode> {
        if let Some(code) = self.code(glyph) {
            return Ok(code);
        }
        limits::GLYPHS.check(self.glyphs.len() + 1)?;
        let code = self.glyphs.len() as GlyphCode;
        self.glyphs.push(glyph);
        Ok(code)
    }

    /// The codes of `glyphs`, with the name of a set standing for its members.
    pub fn intern_all(&mut self, glyphs: impl IntoIterator<Item = char>) -> Result<CodeSet> {
        let mut bits = 0;
        for glyph in glyphs {
            bits |= match self.set_named(glyph) {
                Some(members) => members.0,
                None => 1 << self.intern(glyph)?,
            };
        }
        Ok(CodeSet(bits))
    }

    pub fn define_set(&mut self, name: char, members: CodeSet) {
        self.sets.push((name, members));
    }

    pub fn set_named(&self, name: char) -> Option<CodeSet> {
        self.sets.iter().find(|(known, _)| *known == name).map(|&(_, members)| members)
    }
}
