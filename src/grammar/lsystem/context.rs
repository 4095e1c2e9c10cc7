//! Matches the context of a rule such as `A < B > C`.
//!
//! Context follows the plant, not the string. To the left it is the path to the root. To the right it
//! skips side branches and ends at the tip.
//!
//! ```text
//!   A[BC]D        C          left of B:  A         right of A:  D, or [B], or [B]D
//!                  \         left of D:  A         right of B:  C
//!                   B  D                           right of C:  nothing
//!                    \ |
//!                      A
//! ```
//!
//! In a right context, `[` enters the branch that comes next, and `]` skips the rest of the branch that
//! it is in. Ignored symbols, such as the turtle's turns, are passed over in both directions.

use super::rule::ModulePattern;
use super::word::LString;

/// Stands for no symbol. It is past the end of any string, so nothing matches there.
const NONE: u32 = u32::MAX;

/// The neighbours of every symbol in a string. With these, no match has to walk over a side branch.
pub struct ContextIndex<'a> {
    word: &'a LString,
    /// By symbol, the one before it on the way to the root.
    towards_root: Vec<u32>,
    /// By symbol.
    right_links: Vec<RightLinks>,
}

/// Where a right context can go from one symbol.
#[derive(Clone, Copy)]
struct RightLinks {
    /// The next symbol on the same branch.
    towards_tip: u32,
    /// The next in the string, which may be a bracket.
    adjacent: u32,
    /// The `]` that ends the branch.
    branch_end: u32,
}

impl RightLinks {
    const EMPTY: Self = Self { towards_tip: NONE, adjacent: NONE, branch_end: NONE };
}

impl<'a> ContextIndex<'a> {
    pub fn new(word: &'a LString, ignored: &[u8]) -> Self {
        Self {
            word,
            towards_root: link_towards_root(&word.symbols, ignored),
            right_links: link_rightwards(&word.symbols, ignored),
        }
    }

    /// Whether `context` stands to the left of `index`. If so, its numbers have been added to `values`.
    pub fn match_left(&self, mut index: usize, context: &[ModulePattern], values: &mut Vec<f64>) -> bool {
        // The walk goes from right to left, so the numbers are gathered backwards and then turned round.
        let start = values.len();
        for &pattern in context.iter().rev() {
            index = self.towards_root[index] as usize;
            if !self.matches(index, pattern) {
                return false;
            }
            values.extend(self.word.numbers(index).iter().rev());
        }
        values[start..].reverse();
        true
    }

    /// As [`Self::match_left`], to the right.
    pub fn match_right(&self, mut index: usize, context: &[ModulePattern], values: &mut Vec<f64>) -> bool {
        for &pattern in context {
            let links = self.right_links[index];
            let next = match pattern.symbol {
                b'[' => links.adjacent,
                b']' => links.branch_end,
                _ => links.towards_tip,
            };
            index = next as usize;
            if !self.matches(index, pattern) {
                return false;
            }
            values.extend(self.word.numbers(index));
        }
        true
    }

    fn matches(&self, index: usize, pattern: ModulePattern) -> bool {
        self.word.symbols.get(index) == Some(&pattern.symbol)
            && self.word.numbers(index).len() == pattern.arity
    }
}

/// One pass from left to right. The end of a branch goes back to the symbol that it forked from.
fn link_towards_root(symbols: &[u8], ignored: &[u8]) -> Vec<u32> {
    let mut links = Vec::with_capacity(symbols.len());
    let mut previous = NONE;
    let mut forks = Vec::new();
    for (index, &symbol) in symbols.iter().enumerate() {
        links.push(previous);
        match symbol {
            b'[' => forks.push(previous),
            b']' => previous = forks.pop().unwrap_or(NONE),
            _ if ignored.contains(&symbol) => {}
            _ => previous = index as u32,
        }
    }
    links
}

/// One pass from right to left, which enters each branch at its `]` and leaves it at its `[`.
fn link_rightwards(symbols: &[u8], ignored: &[u8]) -> Vec<RightLinks> {
    let mut links = vec![RightLinks::EMPTY; symbols.len()];
    let mut current = RightLinks::EMPTY;
    let mut outer_branches = Vec::new();
    for (index, &symbol) in symbols.iter().enumerate().rev() {
        links[index] = current;
        match symbol {
            b']' => {
                outer_branches.push(current);
                current.towards_tip = NONE;
                current.branch_end = index as u32;
            }
            b'[' => current = outer_branches.pop().unwrap_or(RightLinks::EMPTY),
            _ if ignored.contains(&symbol) => continue,
            _ => current.towards_tip = index as u32,
        }
        current.adjacent = index as u32;
    }
    links
}
