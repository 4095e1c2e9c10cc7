//! The turned and mirrored variants of a rule.

use super::rule::TileRule;
use crate::base::document::Node;
use crate::base::error::Result;

/// Which of the square's eight symmetries apply, one bit each:
///
/// ```text
/// bit             7  6   5  4   3  2   1  0
/// quarter turns   3  3   2  2   1  1   0  0
/// then mirrored   x      x      x      x
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TileSymmetry(u8);

/// MarkovJunior's names for the groups of symmetries.
const NAMES: [(&str, TileSymmetry); 6] = [
    ("()", TileSymmetry(0b00_00_00_01)),
    ("(x)", TileSymmetry(0b00_00_00_11)),
    ("(y)", TileSymmetry(0b00_10_00_01)),
    ("(x)(y)", TileSymmetry(0b00_11_00_11)),
    ("(xy+)", TileSymmetry(0b01_01_01_01)),
    ("(xy)", TileSymmetry::ALL),
];

impl TileSymmetry {
    pub const ALL: Self = Self(0b11_11_11_11);

    /// The `symmetry` of `node`, or else the one inherited.
    pub fn read(node: &Node, inherited: Self) -> Result<Self> {
        Ok(node.optional("symmetry", |name| name.choice("symmetry", &NAMES))?.unwrap_or(inherited))
    }

    /// The rule in each orientation that applies. Variants that come out alike count once.
    pub fn variants(self, rule: &TileRule) -> Vec<TileRule> {
        let mut variants = Vec::new();
        let mut turned = rule.sorted();
        for turns in 0..4 {
            for (bit, variant) in [(2 * turns, turned.clone()), (2 * turns + 1, turned.mirrored())] {
                if self.0 >> bit & 1 == 1 && !variants.contains(&variant) {
                    variants.push(variant);
                }
            }
            turned = turned.rotated();
        }
        variants
    }
}
