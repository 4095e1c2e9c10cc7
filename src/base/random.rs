//! Seeds and random streams that give the same numbers on every machine.
//!
//! `rand` may change its range, shuffle and weighted algorithms between versions, so only its raw
//! PCG output is used and the rest is pinned here.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use rand::{Rng as _, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::choices::{ChoicePlan, ChoiceStreams};
use super::error::{Error, Result};

/// What makes a result repeatable: a number, or any word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Seed {
    number: u64,
    word: Option<String>,
}

impl Seed {
    /// Short enough to read out and type in.
    #[cfg(feature = "app")]
    pub(crate) fn random() -> Self {
        const BOUND: u64 = 1_000_000_000;
        (rand::rng().next_u64() % BOUND).into()
    }

    /// The seed `count` places on. A word counts on from the number it stands for.
    #[must_use]
    pub fn plus(&self, count: u64) -> Self {
        if count == 0 { self.clone() } else { self.number.wrapping_add(count).into() }
    }

    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// An independent stream, so that a change to one step leaves the others' draws alone.
    pub(crate) fn stream(&self, attempt: u32, step: usize) -> Rng {
        Rng::new(mix(mix(self.number) ^ (u64::from(attempt) << 32 | step as u64)))
    }
}

impl From<u64> for Seed {
    fn from(number: u64) -> Self {
        Self { number, word: None }
    }
}

impl FromStr for Seed {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.is_empty() || text.contains(char::is_control) {
            return Err(Error::input("a seed is a number or a word"));
        }
        if !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self { number: hash(text.bytes()), word: Some(text.to_owned()) });
        }
        let too_large = |_| Error::input(format!("a numeric seed is at most {}", u64::MAX));
        text.parse::<u64>().map(Self::from).map_err(too_large)
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.word {
            Some(word) => word.fmt(f),
            None => self.number.fmt(f),
        }
    }
}

/// FNV-1a, which unlike the standard hasher is fixed for good.
pub fn hash(bytes: impl Iterator<Item = u8>) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    bytes.fold(OFFSET_BASIS, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(PRIME))
}

/// The SplitMix64 finaliser: neighbouring inputs give unrelated outputs.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

/// A place in a stream.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bookmark(Pcg64Mcg);

impl Bookmark {
    /// A stream of the numbers from here on.
    pub fn reopen(&self) -> Rng {
        Rng { generator: self.0.clone(), choices: None }
    }
}

/// A stream of random numbers.
#[derive(Clone, Debug)]
pub struct Rng {
    generator: Pcg64Mcg,
    /// Only a search that moves from result to result keeps its choices apart.
    choices: Option<Box<ChoiceStreams>>,
}

impl Rng {
    pub fn new(seed: u64) -> Self {
        let state = u128::from(mix(seed)) << 64 | u128::from(mix(!seed));
        Self { generator: Pcg64Mcg::from_seed(state.to_le_bytes()), choices: None }
    }

    /// A stream in which each [choice](super::choices) draws apart.
    pub fn with_separate_choices(mut self, plan: ChoicePlan) -> Self {
        self.choices = Some(Box::new(ChoiceStreams::new(self.bits(), plan)));
        self.begin_choice("step", 0);
        self
    }

    /// Says that the draws from here on make one choice, which a search may draw again. In a plain stream it
    /// does nothing.
    pub fn begin_choice(&mut self, kind: &'static str, index: usize) {
        if let Some(choices) = &mut self.choices {
            self.generator = Self::new(choices.begin(kind, index as u32)).generator;
        }
    }

    /// Its choices, if it keeps them apart.
    pub fn choices(&mut self) -> Option<&mut ChoiceStreams> {
        self.choices.as_deref_mut()
    }

    pub fn bookmark(&self) -> Bookmark {
        Bookmark(self.generator.clone())
    }

    pub fn bits(&mut self) -> u64 {
        self.generator.next_u64()
    }

    /// A number in `0..bound`, or 0 if that is empty. The bias is under `bound / 2^64`.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    pub fn in_range(&mut self, range: &RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end().saturating_sub(*range.start()) + 1)
    }

    /// A number from 0 up to, but not including, 1.
    pub fn unit(&mut self) -> f64 {
        // As many random bits as a float holds exactly.
        (self.bits() >> (u64::BITS - f64::MANTISSA_DIGITS)) as f64 / (1u64 << f64::MANTISSA_DIGITS) as f64
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// The index of a weight drawn in proportion to its size; `None` if none is above zero.
    pub fn weighted(&mut self, weights: impl Iterator<Item = f64> + Clone) -> Option<usize> {
        let usable = weights.enumerate().filter(|(_, weight)| *weight > 0.0 && weight.is_finite());
        let mut left = self.unit() * usable.clone().map(|(_, weight)| weight).sum::<f64>();
        // Rounding may leave a little over at the end, and then the last is chosen.
        let mut chosen = None;
        for (index, weight) in usable {
            chosen = Some(index);
            left -= weight;
            if left < 0.0 {
                break;
            }
        }
        chosen
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seeds_are_numbers_or_words() {
        assert_eq!("18446744073709551615".parse::<Seed>().unwrap().plus(1), Seed::from(0));
        assert!("18446744073709551616".parse::<Seed>().is_err());
        let word: Seed = "a".parse().unwrap();
        assert_eq!(word.to_string(), "a");
        assert_eq!(word.plus(1), Seed::from(0xaf63_dc4c_8601_ec8d), "FNV-1a of `a`, plus one");
    }

    #[test]
    fn weights_set_the_odds_and_zero_is_never_drawn() {
        let mut rng = Rng::new(1);
        let mut counts = [0; 4];
        for _ in 0..8000 {
            counts[rng.weighted([1.0, 0.0, 3.0, f64::NAN].into_iter()).unwrap()] += 1;
        }
        assert!((1850..2150).contains(&counts[0]), "{counts:?}");
        assert_eq!(counts[1] + counts[3], 0);
        assert_eq!(rng.weighted([0.0, -1.0].into_iter()), None);
    }
}
