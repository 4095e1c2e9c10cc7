//! Interactive evolution: the user is the fitness function.

use super::game::ShownGame;
use crate::base::random::Rng;
use crate::recipe::Recipe;
use crate::recipe::seed_search::Genes;

pub const BROOD: usize = 6;

pub struct Candidate {
    pub genes: Genes,
    pub game: ShownGame,
    pub picked: bool,
}

/// The favourites, and then children of theirs.
pub fn next_generation(recipe: &Recipe, favourites: &[Genes], rng: &mut Rng) -> Vec<Genes> {
    let mut brood: Vec<Genes> = favourites.iter().take(BROOD / 2).cloned().collect();
    while let (Some(first), Some(second), true) =
        (rng.pick(favourites), rng.pick(favourites), brood.len() < BROOD)
    {
        brood.push(first.crossed(second, rng).mutated(recipe, rng));
    }
    brood
}
