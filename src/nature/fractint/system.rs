//! The body of an entry: its angle, axiom and rules.

use crate::base::error::{Error, Result};
use crate::grammar::lsystem::Table;

/// Finer turns could not be seen.
const MAX_TURNS_PER_CIRCLE: i64 = 1_000_000;
/// With no depth given, the deepest within these is drawn: detailed, but still quick and legible.
const DEFAULT_MAX_SYMBOLS: usize = 12_000;
const DEFAULT_MAX_DEPTH: usize = 12;

#[derive(Clone, Debug, Default)]
pub struct FractintSystem {
    /// What the file calls `Angle`.
    pub turns_per_circle: i64,
    pub axiom: Vec<u8>,
    pub rules: Table,
}

impl FractintSystem {
    pub fn read(body: &[&str]) -> Result<Self> {
        let mut system = Self::default();
        for line in body {
            system.read_line(&line.to_ascii_uppercase())?;
        }
        if system.axiom.is_empty() || system.turns_per_circle < 1 {
            return Err(Error::input("it needs an `Angle` and an `Axiom`"));
        }
        Ok(system)
    }

    fn read_line(&mut self, line: &str) -> Result<()> {
        if let Some(turns) = value_after(line, "ANGLE") {
            self.turns_per_circle = (take_number(&mut turns.as_bytes()) as i64).min(MAX_TURNS_PER_CIRCLE);
        } else if let Some(axiom) = value_after(line, "AXIOM") {
            self.axiom = first_word(axiom).to_vec();
        } else if let Some((left, right)) = line.split_once('=')
            && let &[symbol] = left.trim().as_bytes()
        {
            // Several rules for one symbol are joined end to end.
            self.rules.successor(symbol).get_or_insert_default().extend(first_word(right));
        } else if line.contains(char::is_alphanumeric) {
            return Err(Error::input(format!("`{line}` is not an angle, an axiom or a rule for one symbol")));
        }
        Ok(())
    }

    /// At least 1.
    pub fn default_depth(&self) -> usize {
        let rewritten_lengths = self.rules.lengths(&self.axiom).take(1 + DEFAULT_MAX_DEPTH);
        let fitting = rewritten_lengths.take_while(|&length| length <= DEFAULT_MAX_SYMBOLS).count();
        // The first length is the axiom's, at depth 0.
        fitting.saturating_sub(1).max(1)
    }
}

fn value_after<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let rest = line.strip_prefix(keyword)?;
    Some(rest.trim_start_matches(|letter: char| letter == '=' || letter.is_whitespace()))
}

fn first_word(text: &str) -> &[u8] {
    text.split_whitespace().next().unwrap_or_default().as_bytes()
}

/// Takes the digits and points at the start. A missing number is 0, and a second point ends it.
pub fn take_number(rest: &mut &[u8]) -> f64 {
    let length = rest.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count();
    let mut digits = str::from_utf8(&rest[..length]).unwrap_or_default();
    *rest = &rest[length..];
    if let Some((second_point, _)) = digits.match_indices('.').nth(1) {
        digits = &digits[..second_point];
    }
    digits.parse().unwrap_or(0.0)
}
