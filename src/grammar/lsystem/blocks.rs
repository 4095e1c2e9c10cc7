//! Deterministic systems without context or numbers. What a symbol becomes after so many steps is
//! always the same, so it is written once and then copied.

use std::ops::Range;

use crate::base::error::{Error, Result};
use crate::base::limits;

/// By symbol, its successor.
#[derive(Clone, Debug)]
pub struct Table(Vec<Option<Vec<u8>>>);

impl Default for Table {
    fn default() -> Self {
        Self(vec![None; 256])
    }
}

impl Table {
    pub fn successor(&mut self, symbol: u8) -> &mut Option<Vec<u8>> {
        &mut self.0[usize::from(symbol)]
    }

    /// The length at each depth from 0 on, without writing anything out.
    pub fn lengths(&self, axiom: &[u8]) -> impl Iterator<Item = usize> {
        let total = |symbols: &[u8], sizes: &[usize; 256]| {
            symbols.iter().fold(0usize, |sum, &symbol| sum.saturating_add(sizes[usize::from(symbol)]))
        };
        let next = move |sizes: &[usize; 256]| {
            Some(std::array::from_fn(|symbol| {
                self.0[symbol].as_ref().map_or(1, |successor| total(successor, sizes))
            }))
        };
        std::iter::successors(Some([1; 256]), next).map(move |sizes| total(axiom, &sizes))
    }

    pub fn expand(&self, axiom: &[u8], depth: usize, most: usize) -> Result<Vec<u8>> {
        limits::DEPTH.check(depth).map_err(|error| self.refusal(axiom, depth, most).unwrap_or(error))?;
        let length = self.lengths(axiom).nth(depth).unwrap_or(0);
        if let Some(refusal) = self.refusal(axiom, depth, most).filter(|_| length > most) {
            return Err(refusal);
        }
        let (mut result, mut written) = (Vec::with_capacity(length), vec![None; 256 * depth]);
        self.write(axiom, depth, &mut result, &mut written);
        Ok(result)
    }

    fn refusal(&self, axiom: &[u8], depth: usize, most: usize) -> Option<Error> {
        let first =
            self.lengths(axiom).take(depth.min(limits::DEPTH.max) + 1).position(|length| length > most)?;
        Some(Error::input(format!(
            "depth {depth} would give more than {most} symbols; the largest depth that fits is {}",
            first.saturating_sub(1)
        )))
    }

    fn write(
        &self,
        symbols: &[u8],
        depth: usize,
        result: &mut Vec<u8>,
        written: &mut [Option<Range<usize>>],
    ) {
        let Some(below) = depth.checked_sub(1) else { return result.extend_from_slice(symbols) };
        for &symbol in symbols {
            let (slot, start) = (256 * below + usize::from(symbol), result.len());
            match (&self.0[usize::from(symbol)], written[slot].clone()) {
                (None, _) => result.push(symbol),
                (_, Some(block)) => result.extend_from_within(block),
                (Some(successor), None) => {
                    self.write(successor, below, result, written);
                    written[slot] = Some(start..result.len());
                }
            }
        }
    }
}
