//! What the user asks of a recipe beyond its parameters.

use super::phase::Phase;
use super::requirement::Requirement;

/// The options `--require`, `--budget`, `--layout` and `--decoration`.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// On top of the recipe's own.
    pub requirements: Vec<Requirement>,
    /// The most candidates to try, in place of the recipe's budget.
    pub budget: Option<u32>,
    /// Which layout of the seed's mission. 0 is the seed's own.
    pub layout: u32,
    /// Which decoration of that layout. 0 is the seed's own.
    pub decoration: u32,
}

impl Overrides {
    /// The phases to reroll, in order, each with the variant that is wanted.
    pub fn rerolls(&self) -> impl Iterator<Item = (Phase, u32)> {
        let variants = [(Phase::Layout, self.layout), (Phase::Decoration, self.decoration)];
        variants.into_iter().filter(|(_, variant)| *variant > 0)
    }
}
