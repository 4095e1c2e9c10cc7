//! The strings of L-systems: a byte for each symbol, and numbers only where a system has them.

use std::fmt::{self, Write};

use crate::base::error::{Error, Result};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct LString {
    /// ASCII as itself; from 128 on, a place in `foreign`.
    pub symbols: Vec<u8>,
    pub foreign: Vec<char>,
    /// Where each symbol's numbers end in `numbers`. It may stop short of those that have none.
    ends: Vec<u32>,
    numbers: Vec<f64>,
}

impl LString {
    pub fn plain(symbols: Vec<u8>, foreign: Vec<char>) -> Self {
        Self { symbols, foreign, ..Self::default() }
    }

    pub fn push(&mut self, symbol: u8, numbers: impl IntoIterator<Item = f64>) {
        let before = self.numbers.len();
        self.numbers.extend(numbers);
        if self.numbers.len() > before {
            self.ends.resize(self.symbols.len(), before as u32);
            self.ends.push(self.numbers.len() as u32);
        }
        self.symbols.push(symbol);
    }

    /// Symbols and numbers together.
    pub fn size(&self) -> usize {
        self.symbols.len() + self.numbers.len()
    }

    pub fn numbers(&self, index: usize) -> &[f64] {
        let start = || index.checked_sub(1).map_or(0, |before| self.ends[before] as usize);
        self.ends.get(index).map_or(&[], |&end| &self.numbers[start()..end as usize])
    }

    pub fn letter(&self, symbol: u8) -> char {
        symbol
            .checked_sub(128)
            .and_then(|index| self.foreign.get(usize::from(index)).copied())
            .unwrap_or(symbol.into())
    }

    pub fn check_brackets(&self) -> Result<()> {
        stray_bracket(&self.symbols).map_or(Ok(()), |index| {
            Err(Error::input(format!("symbol {} of the result is a `]` with no `[` before it", index + 1))
                .hint("look for a rule with more `]` than `[`"))
        })
    }

    pub fn into_string(self) -> String {
        if self.numbers.is_empty() && self.foreign.is_empty() {
            String::from_utf8(self.symbols).unwrap_or_default()
        } else {
            self.to_string()
        }
    }
}

pub fn stray_bracket(symbols: &[u8]) -> Option<usize> {
    let mut depth = 0i64;
    symbols.iter().position(|&symbol| {
        depth += i64::from(symbol == b'[') - i64::from(symbol == b']');
        depth < 0
    })
}

impl fmt::Display for LString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, &symbol) in self.symbols.iter().enumerate() {
            f.write_char(self.letter(symbol))?;
            let numbers = self.numbers(index);
            for (place, number) in numbers.iter().enumerate() {
                write!(f, "{}{}", if place == 0 { '(' } else { ',' }, number + 0.0)?;
            }
            f.write_str(if numbers.is_empty() { "" } else { ")" })?;
        }
        Ok(())
    }
}
