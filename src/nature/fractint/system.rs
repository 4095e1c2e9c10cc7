//! The body of an entry: its angle, axiom and rules.

use std::collections::BTreeMap;

use super::commands::{Commands, leading_number};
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
    /// About text that was left out or mended.
    pub notes: Vec<String>,
}

/// The axiom and the successors, as text.
#[derive(Default)]
struct WrittenStrings {
    axiom: String,
    successors: BTreeMap<u8, String>,
}

impl FractintSystem {
    pub fn read(body: &[&str]) -> Result<Self> {
        let mut system = Self::default();
        let mut written = WrittenStrings::default();
        for line in body {
            system.read_line(&line.to_ascii_uppercase(), &mut written)?;
        }
        if written.axiom.is_empty() || system.turns_per_circle < 1 {
            return Err(Error::input("it needs an `Angle` and an `Axiom`"));
        }
        system.axiom = system.read_commands(&written.axiom, "the axiom");
        for (symbol, text) in written.successors {
            let successor = system.read_commands(&text, &format!("the rule for `{}`", char::from(symbol)));
            *system.rules.successor(symbol) = Some(successor);
        }
        Ok(system)
    }

    fn read_commands(&mut self, text: &str, name: &str) -> Vec<u8> {
        let Commands { symbols, fault } = Commands::read(text);
        self.notes.extend(fault.map(|fault| format!("{name} {fault}")));
        symbols
    }

    fn read_line(&mut self, line: &str, written: &mut WrittenStrings) -> Result<()> {
        let (name, value) = line.split_once(is_separator).unwrap_or((line, ""));
        if let Some(turns) = line.strip_prefix("ANGLE") {
            let turns = leading_number(self.first_word(turns, line).as_bytes());
            self.turns_per_circle = (turns as i64).min(MAX_TURNS_PER_CIRCLE);
        } else if let Some(axiom) = line.strip_prefix("AXIOM") {
            self.first_word(axiom, line).clone_into(&mut written.axiom);
        } else if let &[symbol] = name.as_bytes()
            && (line.contains('=') || symbol.is_ascii_alphanumeric())
        {
            // Several rules for one symbol are joined end to end.
            written.successors.entry(symbol).or_default().push_str(self.first_word(value, line));
        } else if line.contains(char::is_alphanumeric) {
            return Err(Error::input(format!("`{line}` is not an angle, an axiom or a rule for one symbol")));
        }
        Ok(())
    }

    /// A value is one word. Any more of its `line` gets a note.
    fn first_word<'a>(&mut self, text: &'a str, line: &str) -> &'a str {
        let text = text.trim_start_matches(is_separator);
        let (word, extra) = text.split_once(is_separator).unwrap_or((text, ""));
        let extra = extra.trim();
        if !extra.is_empty() {
            self.notes
                .push(format!("`{extra}` is left out of `{line}`: a space or a second `=` ends the line"));
        }
        word
    }

    /// At least 1.
    pub fn default_depth(&self) -> usize {
        let rewritten_lengths = self.rules.lengths(&self.axiom).take(1 + DEFAULT_MAX_DEPTH);
        let fitting = rewritten_lengths.take_while(|&length| length <= DEFAULT_MAX_SYMBOLS).count();
        // The first length is the axiom's, at depth 0.
        fitting.saturating_sub(1).max(1)
    }
}

fn is_separator(letter: char) -> bool {
    letter == '=' || letter.is_whitespace()
}
