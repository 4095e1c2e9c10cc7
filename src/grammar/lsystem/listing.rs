//! Finds the rules in a listing, as people type one or paste it from a book, a web page or another tool.
//!
//! Any sign can be a symbol, so text that is a sound rule as it stands is never tidied. It is only cut,
//! and only where a whole second rule begins.

use super::heading::Heading;
use super::notation::LSystemParser;
use super::rule_text::{ARROWS, replace_typeset_signs};
use crate::base::error::{Result, Span};

/// How far before an arrow its rule may begin. It bounds the work on a very long line.
const MAX_LEFT_SIDE_BYTES: usize = 120;
/// Arrows that are read only in text that is no rule without them.
const OTHER_ARROWS: [&str; 10] = ["::=", "==>", "—>", "-&gt;", "\\rightarrow", "\\to", "↦", "⟹", "➔", "⇾"];
const COMMENT_MARKS: [&str; 3] = ["#", "//", "/*"];
/// After a comment's mark, these show it to be the symbol that a faulty rule rewrites.
const AFTER_PREDECESSOR: [&str; 4] = ["(", "<", "->", "→"];
/// What may stand before a rule's number, as in `Rule 1:`. Longer ones come first.
const LABEL_WORDS: [&str; 5] = ["production", "rule", "p", "r", ""];
const BULLETS: [&str; 3] = ["- ", "* ", "• "];

/// Cuts up the text of `rules`.
pub struct ListingReader<'a> {
    /// For trying out pieces of text, so that the system's own alphabet stays clean.
    pub parser: LSystemParser<'a>,
    pub span: &'a Span,
    /// What the user should hear about lines that were left out.
    pub notes: &'a mut Vec<String>,
}

impl ListingReader<'_> {
    /// The text of each rule in `item`, which is a line or what stands between two `; `.
    pub fn rules_in(&mut self, item: &str) -> Result<Vec<String>> {
        let item = without_leading_comment(item.trim());
        if self.is_rule(item) {
            // `-` and `>` are common symbols, and spaces between symbols are common too. `→` is not.
            let cuts_at_spaces = item.matches('→').count() > 1 && !item.contains("->");
            let parts = self.cut(item, &ARROWS, cuts_at_spaces);
            return Ok(parts.into_iter().map(|part| self.tidied(part)).collect());
        }
        let mut item = item;
        match Heading::split(item) {
            Some((Heading::Rules, rest)) => item = rest,
            Some((heading, _)) => {
                self.notes.extend(heading.leave_out(item)?);
                return Ok(Vec::new());
            }
            None if is_comment(item) => return Ok(Vec::new()),
            None => {}
        }
        let item = with_usual_arrows(&without_wrapping(item));
        let arrows: &[&str] = match (has_arrow(&item), item.contains('=')) {
            (true, _) => &ARROWS,
            (false, true) => &["="],
            (false, false) => &[":"],
        };
        let parts = self.cut(&item, arrows, true);
        Ok(parts.into_iter().filter(|part| !part.is_empty()).map(|part| self.tidied(part)).collect())
    }

    fn is_rule(&self, text: &str) -> bool {
        self.parser.clone().parse_rule(text, self.span).is_ok()
    }

    /// One rule without its label and brackets, and with an arrow in place of the colon of `F:FF`.
    fn tidied(&self, text: &str) -> String {
        if self.is_rule(text) {
            return text.to_owned();
        }
        let bare = without_wrapping(without_label(text));
        if has_arrow(&bare) || bare.contains('=') {
            return bare;
        }
        bare.replacen(':', " -> ", 1)
    }

    /// Cuts `text` before each left side but the first.
    fn cut<'t>(&self, text: &'t str, arrows: &[&str], cuts_at_spaces: bool) -> Vec<&'t str> {
        let mut found: Vec<_> = arrows.iter().flat_map(|&arrow| text.match_indices(arrow)).collect();
        found.sort_unstable();
        let mut parts = Vec::new();
        let mut start = 0;
        for (&(earlier, arrow), &(later, _)) in found.iter().zip(found.iter().skip(1)) {
            let from = earlier + arrow.len();
            let between = text.get(from..later).unwrap_or_default();
            let cut =
                self.find_comma(between).or_else(|| self.find_space(between).filter(|_| cuts_at_spaces));
            if let Some(cut) = cut {
                parts.push(text[start..from + cut].trim());
                start = from + cut + 1;
            }
        }
        parts.push(text[start..].trim());
        parts
    }

    /// In the text between two arrows, the comma or semicolon before the second one's left side.
    fn find_comma(&self, between: &str) -> Option<usize> {
        last_places_of(between, [',', ';']).find(|&index| self.is_left_side(&between[index + 1..]))
    }

    /// Likewise, a space. The first rule must keep a successor, and a left context is one word.
    fn find_space(&self, between: &str) -> Option<usize> {
        last_places_of(between, [' ', '\t']).find(|&index| {
            let left_side = &between[index + 1..];
            let modules = without_label_of_rule(left_side.trim()).split(':').next().unwrap_or_default();
            let context = modules.split_once('<').map_or("", |(context, _)| context);
            !between[..index].trim().is_empty()
                && !context.trim().contains(' ')
                && self.is_left_side(left_side)
        })
    }

    fn is_left_side(&self, text: &str) -> bool {
        let text = text.trim();
        let bare = without_label_of_rule(text).trim_start_matches(['(', '"']);
        !text.is_empty() && [text, bare].iter().any(|left| self.is_rule(&format!("{left} →")))
    }
}

/// Where the `signs` are in the end of `text` that could be a left side.
fn last_places_of(text: &str, signs: [char; 2]) -> impl Iterator<Item = usize> {
    let first = text.len().saturating_sub(MAX_LEFT_SIDE_BYTES);
    text.match_indices(signs).map(|(index, _)| index).filter(move |&index| index >= first)
}

fn has_arrow(text: &str) -> bool {
    ARROWS.iter().any(|arrow| text.contains(arrow))
}

/// A comment that is closed may have a rule after it.
fn without_leading_comment(text: &str) -> &str {
    let comment = text.strip_prefix("/*").and_then(|rest| rest.split_once("*/"));
    comment.map_or(text, |(_, rest)| rest.trim_start())
}

fn is_comment(text: &str) -> bool {
    let rest = COMMENT_MARKS.iter().find_map(|mark| text.strip_prefix(mark));
    rest.is_some_and(|rest| !AFTER_PREDECESSOR.iter().any(|sign| rest.trim_start().starts_with(sign)))
}

fn with_usual_arrows(text: &str) -> String {
    // The long arrow of the book's stochastic rules is copied as two signs.
    let mut text = replace_typeset_signs(text).replace("-→", "→");
    for arrow in OTHER_ARROWS {
        if !text.contains('→') && !text.contains("->") {
            text = text.replace(arrow, "→");
        }
    }
    text
}

/// Takes off the brackets of Wikipedia's `(F → FF),` and the braces and quotes of `{"F": "FF"}`.
fn without_wrapping(text: &str) -> String {
    let text = text.trim();
    let closed = text.trim_end_matches([',', ';', '.']);
    let inner = match closed {
        "{" | "}" => "",
        _ if closed.starts_with('(') && closes_at_end(closed) => &closed[1..closed.len() - 1],
        _ => closed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text),
    };
    let inner = inner.trim();
    match inner.chars().next() {
        Some(quote @ ('"' | '\'')) if inner.matches(quote).count().is_multiple_of(2) => {
            inner.trim_end_matches(',').replace(quote, "")
        }
        _ => inner.to_owned(),
    }
}

/// Whether the round bracket that opens `text` is closed by its last character.
fn closes_at_end(text: &str) -> bool {
    let mut depth = 0;
    for (index, letter) in text.char_indices() {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        if depth == 0 {
            return index + 1 == text.len();
        }
    }
    false
}

/// As [`without_label_of_rule`], unless nothing like a rule would be left: `1:11` rewrites `1`.
fn without_label(text: &str) -> &str {
    let rest = without_label_of_rule(text);
    if has_arrow(rest) || rest.contains(['=', ':']) { rest } else { text }
}

/// Takes off a bullet, or a label such as `Rule 1:`, `P2:`, `3.` or `(4)`.
fn without_label_of_rule(text: &str) -> &str {
    if let Some(rest) = BULLETS.iter().find_map(|bullet| text.strip_prefix(bullet)) {
        return rest;
    }
    let Some((label, rest)) = text.split_once([':', '.', ')']) else { return text };
    let label = label.trim_start_matches('(').to_lowercase();
    let number = LABEL_WORDS.iter().find_map(|word| label.strip_prefix(word)).unwrap_or_default();
    let number = number.trim_matches([' ', '_']);
    let is_number = !number.is_empty() && number.chars().all(char::is_numeric);
    // The point of `0.5` ends no label.
    if is_number && !rest.starts_with(|letter: char| letter.is_ascii_digit()) {
        rest.trim_start()
    } else {
        text
    }
}
