//! Cuts the text of a rule into its parts, in any of the spellings that books and web pages use.
//!
//! ```text
//!   p1:    A(x)  <  B            >  C     :  x > 1      →  B(x - 1)C  :  0.5
//!   label  left     predecessor     right    condition     successor     probability
//! ```
//!
//! Nearly any character can be a symbol, these signs included. So a sign separates two parts only where it
//! could not be a symbol itself: `+ -> -` and `==x` are both rules.

use crate::base::error::Span;
use crate::base::formula::Formula;
use crate::base::scanner::Scanner;

/// Signs that come with text copied from print, and what is typed for each.
const TYPESET_SIGNS: [(&str, &str); 12] = [
    ("−", "-"),
    ("–", "-"),
    ("∗", "*"),
    ("×", "*"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("∧", "^"),
    ("′", "'"),
    ("’", "'"),
    ("⟶", "→"),
    ("⇒", "→"),
];

/// The arrows that are looked for first, in this order. A rule with none may use `=`, or else `>`.
pub const ARROWS: [&str; 3] = ["→", "->", "=>"];

pub fn replace_typeset_signs(text: &str) -> String {
    let mut text = text.to_owned();
    for (typeset, typed) in TYPESET_SIGNS {
        text = text.replace(typeset, typed);
    }
    text
}

/// The parts of a rule. Those that are left out, or written as `*`, are empty.
pub struct LSystemRuleText<'a> {
    pub left_context: &'a str,
    pub predecessor: &'a str,
    pub right_context: &'a str,
    pub condition: &'a str,
    pub successor: &'a str,
    pub probability: Option<f64>,
}

impl<'a> LSystemRuleText<'a> {
    /// `None` if the rule has no arrow.
    pub fn split(text: &'a str, span: &Span) -> Option<Self> {
        let (left, right) = split_at_arrow(strip_label(text))?;
        let (left, probability_before) = match split_probability_before_arrow(left) {
            Some((rest, probability)) => (rest, Some(probability)),
            None => (left, None),
        };
        let (successor, probability_after) = match split_final_probability(right, span) {
            Some((rest, probability)) => (rest, Some(probability)),
            None => (right, None),
        };
        let left = strip_arrow_shaft(left);

        let (left, condition) = match left.split_once(':') {
            Some((modules, condition)) if !modules.is_empty() => (modules, condition),
            _ => (left, ""),
        };
        let (left_context, rest) = match left.split_once('<') {
            Some((context, rest)) if !context.is_empty() => (context, rest),
            _ => ("", left),
        };
        let (predecessor, right_context) = match rest.split_once('>') {
            Some((predecessor, context)) if !predecessor.trim().is_empty() => (predecessor, context),
            _ => (rest, ""),
        };
        Some(Self {
            left_context: empty_if_wildcard(left_context),
            predecessor,
            right_context: empty_if_wildcard(right_context),
            condition: empty_if_wildcard(condition),
            successor,
            probability: probability_after.or(probability_before),
        })
    }
}

/// Takes off a label such as `p1:` or `p_2:`.
fn strip_label(text: &str) -> &str {
    if let Some((label, rest)) = text.split_once(':')
        && let Some(number) = label.trim().strip_prefix('p')
        && !number.is_empty()
        && number.trim_start_matches('_').chars().all(char::is_numeric)
    {
        return rest;
    }
    text
}

/// The two sides of the arrow, trimmed.
fn split_at_arrow(text: &str) -> Option<(&str, &str)> {
    let sides = ARROWS.iter().find_map(|arrow| split_at_first(text, arrow));
    let (left, right) = sides.or_else(|| split_at_equals(text)).or_else(|| split_at_first(text, ">"))?;
    Some((left.trim(), right.trim()))
}

/// Skips an `arrow` that stands where the predecessor must be: at the start, or straight after `<`.
fn split_at_first<'a>(text: &'a str, arrow: &str) -> Option<(&'a str, &'a str)> {
    for (index, _) in text.match_indices(arrow) {
        let before = text[..index].trim();
        if !before.is_empty() && !before.ends_with('<') {
            return Some((before, &text[index + arrow.len()..]));
        }
    }
    None
}

/// Splits at the last `=` that is not part of a comparison such as `<=`. After a single symbol there is no
/// condition, so there any `=` will do.
fn split_at_equals(text: &str) -> Option<(&str, &str)> {
    for (index, _) in text.rmatch_indices('=') {
        let before = &text[..index];
        let after = &text[index + 1..];
        let is_comparison = before.ends_with(['<', '>', '=', '!']) || after.starts_with('=');
        if !is_comparison || before.trim().len() == 1 {
            return Some((before, after));
        }
    }
    None
}

/// Splits off a probability at the end of the left side, as in `F (0.3) ->`, `F -(0.3)->` or `F -0.3->`.
fn split_probability_before_arrow(left: &str) -> Option<(&str, f64)> {
    let bracketed = left.strip_suffix(')');
    let text = bracketed.unwrap_or(left);
    let mut rest = text.trim_end_matches(|character: char| character.is_ascii_digit() || character == '.');
    let number = &text[rest.len()..];
    if bracketed.is_some() {
        rest = rest.strip_suffix('(')?;
    } else if !number.contains('.') {
        // Bare digits are symbols, as in `0 < 1 > 0`.
        return None;
    }
    // After a colon, the number is the end of a condition.
    if rest.trim().is_empty() || rest.contains(':') {
        return None;
    }
    Some((rest.trim_end(), number.parse().ok()?))
}

/// Splits off a probability after the successor, as in `FF : 1/3`. Any other colon is a symbol.
fn split_final_probability<'a>(right: &'a str, span: &Span) -> Option<(&'a str, f64)> {
    let (successor, text) = right.rsplit_once(':')?;
    let probability = Scanner::new(text, span).parse_all(|scanner| Formula::parse(scanner, &[])).ok()?;
    Some((successor, probability.eval(&[])))
}

/// Takes off what is left of a long arrow, `-->`, unless that `-` has to be a symbol.
fn strip_arrow_shaft(left: &str) -> &str {
    match left.strip_suffix('-').map(str::trim_end) {
        Some(rest) if !rest.is_empty() && !rest.ends_with(['<', '>']) => rest,
        _ => left,
    }
}

fn empty_if_wildcard(part: &str) -> &str {
    if part.trim() == "*" { "" } else { part }
}
