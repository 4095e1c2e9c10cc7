//! Expands deterministic systems without context or numbers.
//!
//! What a symbol becomes after so many steps, its *block*, is always the same. So each block is written
//! once, and copied from earlier in the result whenever it is needed again. With `A -> AB` and `B -> A`,
//! and `A3` for the block of `A` after three steps:
//!
//! ```text
//!   A4 = A3          B3
//!      = A2    B2    A2        the second A2 is a copy of the first
//!      = A1 B1 A1    A2        and so is the second A1
//!        AB A  AB    ABA
//! ```
//!
//! With `F -> FF`, each level of depth is one copy that doubles the result. The strings of the depths in
//! between are never built, and nearly all of the time goes into copying memory.

use std::ops::Range;

use super::word::SYMBOL_COUNT;
use crate::base::error::{Error, Result};
use crate::base::limits;

/// By symbol, the length of its block at some depth.
type BlockLengths = [usize; SYMBOL_COUNT];

/// By symbol, its successor. A symbol without one stays as it is.
#[derive(Clone, Debug)]
pub struct Table(Vec<Option<Vec<u8>>>);

impl Default for Table {
    fn default() -> Self {
        Self(vec![None; SYMBOL_COUNT])
    }
}

impl Table {
    /// The entry for `symbol`, to set or to add to.
    pub fn successor(&mut self, symbol: u8) -> &mut Option<Vec<u8>> {
        &mut self.0[usize::from(symbol)]
    }

    /// The length of the result at each depth from 0 on, without writing anything out.
    pub fn lengths(&self, axiom: &[u8]) -> impl Iterator<Item = usize> {
        std::iter::successors(Some([1; SYMBOL_COUNT]), move |lengths| Some(self.one_step_deeper(lengths)))
            .map(move |lengths| total_length(axiom, &lengths))
    }

    fn one_step_deeper(&self, lengths: &BlockLengths) -> BlockLengths {
        std::array::from_fn(|symbol| match &self.0[symbol] {
            Some(successor) => total_length(successor, lengths),
            None => 1,
        })
    }

    /// What `axiom` becomes after `depth` steps, unless that is longer than `max_length`.
    pub fn expand(&self, axiom: &[u8], depth: usize, max_length: usize) -> Result<Vec<u8>> {
        if let Err(too_deep) = limits::DEPTH.check(depth) {
            // The error about length is the more useful, since it names a depth that works.
            return Err(self.too_long_error(axiom, depth, max_length).unwrap_or(too_deep));
        }
        let length = self.lengths(axiom).nth(depth).unwrap_or(0);
        if length > max_length
            && let Some(error) = self.too_long_error(axiom, depth, max_length)
        {
            return Err(error);
        }
        let mut writer = BlockWriter {
            table: self,
            result: Vec::with_capacity(length),
            blocks: vec![None; SYMBOL_COUNT * depth],
        };
        writer.write(axiom, depth);
        Ok(writer.result)
    }

    /// An error that names the largest depth that fits, if some depth up to `depth` does not.
    fn too_long_error(&self, axiom: &[u8], depth: usize, max_length: usize) -> Option<Error> {
        let deepest = depth.min(limits::DEPTH.max);
        let first_too_long = self.lengths(axiom).take(deepest + 1).position(|length| length > max_length)?;
        Some(Error::input(format!(
            "depth {depth} would give more than {max_length} symbols; the largest depth that fits is {}",
            first_too_long.saturating_sub(1)
        )))
    }
}

fn total_length(symbols: &[u8], lengths: &BlockLengths) -> usize {
    symbols.iter().map(|&symbol| lengths[usize::from(symbol)]).fold(0, usize::saturating_add)
}

/// Writes the result from left to right, and remembers where each block is.
struct BlockWriter<'a> {
    table: &'a Table,
    result: Vec<u8>,
    /// By depth from 1 on, and then by symbol: where its block is in `result`, once it has been written.
    blocks: Vec<Option<Range<usize>>>,
}

impl BlockWriter<'_> {
    /// Appends what `symbols` become after `depth` steps.
    fn write(&mut self, symbols: &[u8], depth: usize) {
        if depth == 0 {
            self.result.extend_from_slice(symbols);
            return;
        }
        for &symbol in symbols {
            let Some(successor) = &self.table.0[usize::from(symbol)] else {
                self.result.push(symbol);
                continue;
            };
            let index = SYMBOL_COUNT * (depth - 1) + usize::from(symbol);
            if let Some(block) = &self.blocks[index] {
                self.result.extend_from_within(block.clone());
            } else {
                let start = self.result.len();
                self.write(successor, depth - 1);
                self.blocks[index] = Some(start..self.result.len());
            }
        }
    }
}
