//! Evolves plants as Gabriela Ochoa did (1998): the genome is the right side of the one rule for `F`.

mod crown;
mod evolve;
mod fitness;
mod genome;

pub use self::evolve::PlantEvolver;
pub use self::fitness::{TRAITS, traits};
#[cfg(feature = "app")]
pub use self::genome::Freedom;
pub use self::genome::Genome;
