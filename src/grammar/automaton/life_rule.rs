//! Two-state rules, and the ways to write one: `B3/S23`, `b3s23`, `S23/B3`, `23/3`, `B2`, `/2`, `B1/S1V`.

use super::neighbourhood::Neighbourhood;
use crate::base::document::Node;
use crate::base::error::{Error, Result};

/// The neighbour counts at which a cell is alive in the next generation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LifeRule {
    /// Bit n is set if a dead cell with n live neighbours is born.
    pub birth: u16,
    /// Bit n is set if a live cell with n live neighbours survives.
    pub survival: u16,
    pub neighbourhood: Neighbourhood,
}

/// The two halves of a rule's text, each with its letter if it has one.
struct LifeRuleHalves<'a> {
    birth: &'a str,
    survival: &'a str,
}

impl LifeRule {
    /// A closing `V` overrides `neighbourhood`.
    pub fn read(node: &Node, mut neighbourhood: Neighbourhood) -> Result<Self> {
        let mut text = node.text()?.split_whitespace().collect::<String>().to_ascii_uppercase();
        if text.ends_with('V') {
            text.pop();
            neighbourhood = Neighbourhood::VonNeumann;
        }
        let Some(LifeRuleHalves { birth, survival }) = split_halves(&text) else {
            let message = format!("`{text}` does not say which counts are for birth and which for survival");
            return Err(rule_error(node, message));
        };
        Ok(Self {
            birth: parse_counts(birth.strip_prefix('B').unwrap_or(birth), neighbourhood, node)?,
            survival: parse_counts(survival.strip_prefix('S').unwrap_or(survival), neighbourhood, node)?,
            neighbourhood,
        })
    }
}

/// Splits at the slash, or else before the second letter. Without letters, survival comes first.
fn split_halves(text: &str) -> Option<LifeRuleHalves<'_>> {
    let second_letter = text.rfind(['B', 'S']).filter(|&index| index > 0);
    let halves = text.split_once('/').or_else(|| second_letter.map(|index| text.split_at(index)));
    match halves {
        Some((first, second)) if first.starts_with('B') || second.starts_with('S') => {
            Some(LifeRuleHalves { birth: first, survival: second })
        }
        Some((first, second)) => Some(LifeRuleHalves { birth: second, survival: first }),
        None if text.starts_with('B') => Some(LifeRuleHalves { birth: text, survival: "" }),
        None if text.starts_with('S') => Some(LifeRuleHalves { birth: "", survival: text }),
        None => None,
    }
}

/// Sets bit n for each digit n. Errors point at `node`.
fn parse_counts(digits: &str, neighbourhood: Neighbourhood, node: &Node) -> Result<u16> {
    let neighbours = neighbourhood.size();
    let mut counts = 0;
    for digit in digits.chars() {
        let Some(count) = digit.to_digit(10) else {
            return Err(rule_error(node, format!("`{digit}` has no meaning here in a rule")));
        };
        if count > neighbours {
            let message = format!("a cell has {neighbours} neighbours, so it cannot count {count}");
            return Err(rule_error(node, message));
        }
        counts |= 1 << count;
    }
    Ok(counts)
}

fn rule_error(node: &Node, message: String) -> Error {
    node.error(message).hint("write a rule as in `B3/S23`, with a closing `V` for four neighbours")
}
