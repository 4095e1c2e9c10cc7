//! The midpoint L-system.
//!
//! Each symbol stands for a square. A step raises the square's centre by the symbol's height, and
//! rewrites it into four. Heights shrink by a factor, the decay, at each step.
//!
//! ```text
//! A       B      A   e   B     e: the mean of the two corners beside it
//!            ->  e   m   e     m: the mean of all four corners, plus the symbol's height
//! C       D      C   e   D
//! ```

use crate::base::document::{Entry, Node};
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// A symbol is a byte.
pub const MAX_SYMBOLS: usize = 255;
/// A rule's height is a whole number of these, so that a genome can be hashed.
const HEIGHT_UNIT: f64 = 0.001;

#[derive(Clone, Copy, Debug, Hash)]
pub struct MidpointRule {
    /// The symbols that the square becomes, row by row.
    pub quarters: [u8; 4],
    /// In thousandths.
    pub height: i32,
}

#[derive(Clone, Debug, Hash)]
pub struct MidpointSystem {
    /// By symbol. The first is the axiom.
    pub rules: Vec<MidpointRule>,
}

impl MidpointSystem {
    /// The step's `rules` and `heights`, if it has any rules.
    pub fn read(step: &Node) -> Result<Option<Self>> {
        let entries = step.table("rules")?;
        let letters = entries.iter().take(MAX_SYMBOLS).map(Entry::glyph).collect::<Result<Vec<_>>>()?;
        let mut rules = Vec::new();
        for entry in entries {
            let quarters = parse_quarters(entry.node.text()?, &letters)
                .ok_or_else(|| entry.node.expected("four symbols that have rules, as in \"AB/BA\""))?;
            let height = step.require("heights")?.require(&entry.key)?.number(-1000.0..=1000.0)?;
            rules.push(MidpointRule { quarters, height: (height * HEIGHT_UNIT.recip()) as i32 });
        }
        Ok(if rules.is_empty() { None } else { Some(Self { rules }) })
    }

    /// The heights after `detail` steps, on a grid with `2^detail + 1` points a side.
    pub fn expand(&self, detail: usize, decay: f64) -> Grid<f64> {
        let mut side = 1 << detail;
        let mut heights = Grid::filled(side + 1, side + 1, 0.0);
        let mut symbols = Grid::filled(1, 1, 0u8);
        let mut scale = HEIGHT_UNIT;
        for step in 0..detail {
            if step > 0 {
                symbols = self.rewrite(&symbols);
            }
            for (square, &symbol) in symbols.iter() {
                let lift = scale * f64::from(self.rules[usize::from(symbol)].height);
                set_midpoints(&mut heights, Pos::new(square.x * side, square.y * side), side, lift);
            }
            side /= 2;
            scale *= decay;
        }
        heights
    }

    fn rewrite(&self, symbols: &Grid<u8>) -> Grid<u8> {
        Grid::from_fn(2 * symbols.width(), 2 * symbols.height(), |at| {
            let parent = symbols[Pos::new(at.x / 2, at.y / 2)];
            let quarter = 2 * (at.y % 2) + at.x % 2;
            self.rules[usize::from(parent)].quarters[quarter as usize]
        })
    }
}

fn parse_quarters(text: &str, letters: &[char]) -> Option<[u8; 4]> {
    let mut quarters = Vec::new();
    for letter in text.chars().filter(|letter| !matches!(letter, ' ' | '/')) {
        quarters.push(letters.iter().position(|&known| known == letter)? as u8);
    }
    quarters.try_into().ok()
}

/// Sets the five midpoints of the square whose top left is `corner`.
fn set_midpoints(heights: &mut Grid<f64>, corner: Pos, side: i32, lift: f64) {
    let point = |x, y| corner + Pos::new(x * side / 2, y * side / 2);
    let top_left = heights[point(0, 0)];
    let top_right = heights[point(2, 0)];
    let bottom_left = heights[point(0, 2)];
    let bottom_right = heights[point(2, 2)];
    heights[point(1, 0)] = (top_left + top_right) / 2.0;
    heights[point(0, 1)] = (top_left + bottom_left) / 2.0;
    heights[point(2, 1)] = (top_right + bottom_right) / 2.0;
    heights[point(1, 2)] = (bottom_left + bottom_right) / 2.0;
    heights[point(1, 1)] = (top_left + top_right + bottom_left + bottom_right) / 4.0 + lift;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn centres_rise_by_their_symbols_decayed_height_and_more_detail_only_adds() {
        let rules = vec![
            MidpointRule { quarters: [0, 1, 1, 0], height: 800 },
            MidpointRule { quarters: [1, 1, 1, 1], height: 200 },
        ];
        let system = MidpointSystem { rules };
        let coarse = system.expand(2, 0.5);
        let fine = system.expand(5, 0.5);
        let thousandths = |x, y| (coarse[Pos::new(x, y)] * 1000.0).round();
        assert_eq!(
            [thousandths(2, 2), thousandths(2, 1), thousandths(1, 1), thousandths(3, 1)],
            [800.0, 400.0, 600.0, 300.0]
        );
        assert!(coarse.iter().all(|(at, height)| fine[Pos::new(8 * at.x, 8 * at.y)] == *height));
    }
}
