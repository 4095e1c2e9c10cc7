//! The ways of writing a two-state rule: `B3/S23`, `b3s23`, `S23/B3`, `23/3`, `B2`, `/2`, `B1/S1V`.

use super::Neighbours;
use crate::base::document::Node;
use crate::base::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LifeRule {
    /// Bit n is set if a dead cell with n live neighbours is born.
    pub birth: u16,
    pub survival: u16,
    pub neighbours: Neighbours,
}

impl LifeRule {
    /// A closing `V` overrides `neighbours`.
    pub fn read(node: &Node, neighbours: Neighbours) -> Result<Self> {
        let wrong = |why: String| {
            node.error(why).hint("write a rule as in `B3/S23`, with a closing `V` for four neighbours")
        };
        let text: String = node.text()?.split_whitespace().collect::<String>().to_ascii_uppercase();
        let (text, neighbours) =
            text.strip_suffix('V').map_or((&*text, neighbours), |text| (text, Neighbours::VonNeumann));
        let most = if neighbours == Neighbours::Moore { 8 } else { 4 };
        let parts: Vec<&str> = match text.split_once('/') {
            Some((first, second)) => vec![first, second],
            None => text
                .rfind(['B', 'S'])
                .filter(|&at| at > 0)
                .map_or(vec![text], |at| vec![&text[..at], &text[at..]]),
        };
        let (birth, survival) = match parts[..] {
            [first, second] if first.starts_with('B') || second.starts_with('S') => (first, second),
            [first, second] => (second, first),
            [only] if only.starts_with('B') => (only, ""),
            [only] if only.starts_with('S') => ("", only),
            _ => {
                return Err(wrong(format!(
                    "`{text}` does not say which counts are for birth and which for survival"
                )));
            }
        };
        let counts = |part: &str, letter| {
            part.strip_prefix(letter).unwrap_or(part).chars().try_fold(0, |counts, digit| {
                match digit.to_digit(10) {
                    Some(count) if count <= most => Ok(counts | 1 << count),
                    Some(count) => {
                        Err(wrong(format!("a cell has {most} neighbours, so it cannot count {count}")))
                    }
                    None => Err(wrong(format!("`{digit}` has no meaning here in a rule"))),
                }
            })
        };
        Ok(Self { birth: counts(birth, 'B')?, survival: counts(survival, 'S')?, neighbours })
    }
}
