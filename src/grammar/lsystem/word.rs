//! The strings of L-systems: a byte for each symbol, and numbers only where a system has them.

use std::fmt::{self, Write};

use crate::base::error::{Error, Result};

/// How many different symbols there can be.
pub const SYMBOL_COUNT: usize = 256;
/// The byte that stands for the first letter beyond ASCII that a system uses.
pub const FIRST_NON_ASCII: u8 = 128;

/// A string of symbols, each of which may have numbers.
///
/// ```text
///   A(1,2)BC(3)D      symbols      A  B  C  D
///                     number_ends  2  2  3
///                     numbers      1  2  3
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LString {
    /// ASCII as itself; from [`FIRST_NON_ASCII`] on, a place in `non_ascii`.
    pub symbols: Vec<u8>,
    pub non_ascii: Vec<char>,
    /// Where each symbol's numbers end in `numbers`. It stops at the last symbol that has any, so a string
    /// without numbers takes one byte a symbol.
    number_ends: Vec<u32>,
    numbers: Vec<f64>,
}

impl LString {
    /// A string without numbers.
    pub fn plain(symbols: Vec<u8>, non_ascii: Vec<char>) -> Self {
        Self { symbols, non_ascii, ..Self::default() }
    }

    pub fn push(&mut self, symbol: u8, numbers: impl IntoIterator<Item = f64>) {
        let start = self.numbers.len();
        self.numbers.extend(numbers);
        if self.numbers.len() > start {
            self.number_ends.resize(self.symbols.len(), start as u32);
            self.number_ends.push(self.numbers.len() as u32);
        }
        self.symbols.push(symbol);
    }

    /// The count of symbols and numbers together.
    pub fn size(&self) -> usize {
        self.symbols.len() + self.numbers.len()
    }

    pub fn has_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }

    /// The numbers of the symbol at `index`.
    pub fn numbers(&self, index: usize) -> &[f64] {
        let Some(&end) = self.number_ends.get(index) else { return &[] };
        let start = if index == 0 { 0 } else { self.number_ends[index - 1] };
        &self.numbers[start as usize..end as usize]
    }

    /// The character that a symbol is written as.
    pub fn letter(&self, symbol: u8) -> char {
        if let Some(index) = symbol.checked_sub(FIRST_NON_ASCII)
            && let Some(&letter) = self.non_ascii.get(usize::from(index))
        {
            return letter;
        }
        symbol.into()
    }

    /// Refuses a `]` that closes nothing. A `[` may stay open.
    pub fn check_brackets(&self) -> Result<()> {
        let Some(index) = first_unmatched_close(&self.symbols) else { return Ok(()) };
        Err(Error::input(format!("symbol {} of the result is a `]` with no `[` before it", index + 1))
            .hint("look for a rule with more `]` than `[`"))
    }

    /// As `to_string`, but without a copy where the symbols already are the text.
    pub fn into_string(self) -> String {
        if self.has_numbers() || !self.non_ascii.is_empty() {
            return self.to_string();
        }
        String::from_utf8(self.symbols).unwrap_or_default()
    }
}

impl fmt::Display for LString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, &symbol) in self.symbols.iter().enumerate() {
            f.write_char(self.letter(symbol))?;
            let Some((first, rest)) = self.numbers(index).split_first() else { continue };
            // Adding zero turns -0 into 0.
            write!(f, "({}", first + 0.0)?;
            for number in rest {
                write!(f, ",{}", number + 0.0)?;
            }
            f.write_char(')')?;
        }
        Ok(())
    }
}

/// Whether every `[` has a `]` after it, and every `]` a `[` before it.
pub fn is_balanced(symbols: &[u8]) -> bool {
    let count = |bracket: u8| symbols.iter().filter(|&&symbol| symbol == bracket).count();
    first_unmatched_close(symbols).is_none() && count(b'[') == count(b']')
}

fn first_unmatched_close(symbols: &[u8]) -> Option<usize> {
    let mut depth = 0i64;
    for (index, &symbol) in symbols.iter().enumerate() {
        // Arithmetic rather than branches, since this loop may see a hundred million symbols.
        depth += i64::from(symbol == b'[') - i64::from(symbol == b']');
        if depth < 0 {
            return Some(index);
        }
    }
    None
}
