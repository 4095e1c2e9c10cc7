//! An L-system in two dimensions: each letter stands for a square, has a height, and is rewritten into four.

use crate::base::document::{Entry, Node};
use crate::base::error::Result;
use crate::base::grid::Grid;

/// A symbol is a byte.
pub const MAX_SYMBOLS: usize = 255;
/// A rule's height is a whole number of these, so that a genome can be hashed.
const HEIGHT_UNIT: f64 = 0.001;

#[derive(Clone, Copy, Debug, Hash)]
pub struct SquareRule {
    pub letter: char,
    /// The symbols that the square becomes, row by row.
    pub quarters: [u8; 4],
    /// In thousandths.
    pub height: i32,
}

#[derive(Clone, Debug, Hash)]
pub struct SquareSystem {
    /// By symbol. The first is the axiom.
    pub rules: Vec<SquareRule>,
}

impl SquareSystem {
    /// The step's `rules` and `heights`, if it has any rules.
    pub fn read(step: &Node) -> Result<Option<Self>> {
        let entries = step.table("rules")?;
        let letters = entries.iter().take(MAX_SYMBOLS).map(Entry::glyph).collect::<Result<Vec<_>>>()?;
        let mut rules = Vec::new();
        for (entry, &letter) in entries.iter().zip(&letters) {
            let quarters = parse_quarters(entry.node.text()?, &letters)
                .ok_or_else(|| entry.node.expected("four symbols that have rules, as in \"AB/BA\""))?;
            let height = step.require("heights")?.require(&entry.key)?.number(-1000.0..=1000.0)?;
            rules.push(SquareRule { letter, quarters, height: (height * HEIGHT_UNIT.recip()) as i32 });
        }
        Ok(if rules.is_empty() { None } else { Some(Self { rules }) })
    }

    pub fn axiom() -> Grid<u8> {
        Grid::filled(1, 1, 0)
    }

    pub fn rewrite(&self, symbols: &Grid<u8>) -> Grid<u8> {
        let side = symbols.width() as usize;
        Grid::from_fn(2 * symbols.width(), 2 * symbols.height(), |at| {
            let (x, y) = (at.x as usize, at.y as usize);
            let parent = symbols.cells()[y / 2 * side + x / 2];
            self.rules[usize::from(parent)].quarters[2 * (y % 2) + x % 2]
        })
    }

    /// The height of each symbol, times `scale`.
    pub fn lifts(&self, symbols: &Grid<u8>, scale: f64) -> Grid<f64> {
        symbols.map(|&symbol| scale * HEIGHT_UNIT * f64::from(self.rules[usize::from(symbol)].height))
    }

    /// What the axiom becomes in that many rewritings.
    pub fn letters(&self, rewritings: usize) -> Grid<char> {
        let mut symbols = Self::axiom();
        for _ in 0..rewritings {
            symbols = self.rewrite(&symbols);
        }
        symbols.map(|&symbol| self.rules[usize::from(symbol)].letter)
    }
}

/// Names for symbols that nobody named: the Latin letters, and then those with accents.
pub fn alphabet() -> impl Iterator<Item = char> {
    ('A'..='ɏ').filter(|letter| letter.is_ascii_alphabetic() || (*letter >= 'À' && letter.is_alphabetic()))
}

fn parse_quarters(text: &str, letters: &[char]) -> Option<[u8; 4]> {
    let mut quarters = Vec::new();
    for letter in text.chars().filter(|letter| !matches!(letter, ' ' | '/')) {
        quarters.push(letters.iter().position(|&known| known == letter)? as u8);
    }
    quarters.try_into().ok()
}
