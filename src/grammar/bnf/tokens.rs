//! Splits the text of a BNF grammar into rules, and each rule into tokens.
//!
//! Terminals need no quotes, so whatever is not a well-formed token of another kind stands for itself.

use std::ops::Range;

use crate::base::document::Node;
use crate::base::error::Result;

/// How far to look for the end of a token, so that many unclosed brackets cannot make reading slow.
const MAX_TOKEN_BYTES: usize = 500;
/// What stands between a rule's name and its alternatives.
const DEFINES: &str = "::=";
/// PonyGE2 writes the numbers from 0 to 3 as `GE_RANGE:4`.
const GE_RANGE: &str = "GE_RANGE:";

/// What follows the apostrophe in `it's`, `don't` and the like.
const CONTRACTIONS: [&str; 7] = ["s", "t", "d", "m", "ll", "re", "ve"];

/// A piece of a rule's right side.
#[derive(Clone, Debug, PartialEq)]
pub enum BnfToken<'a> {
    /// `<name>`, with where it is in the text.
    Name(&'a str, Range<usize>),
    /// `"text"` or `'text'`.
    Quoted(&'a str),
    /// `[5..95]`. Both ends are included.
    Numbers { low: i64, high: i64 },
    /// `GE_RANGE:4`.
    Below(u64),
    /// `(a | b)`.
    Choice(Vec<&'a str>),
    /// The `|` between alternatives.
    Bar,
    /// Any other character, spaces included.
    Bare(char),
}

impl BnfToken<'_> {
    pub fn bare(&self) -> Option<char> {
        if let Self::Bare(character) = self { Some(*character) } else { None }
    }
}

/// A rule as written.
pub struct WrittenBnfRule<'a> {
    pub name: &'a str,
    /// Where its `<name>` is in the text.
    pub name_range: Range<usize>,
    pub tokens: Vec<BnfToken<'a>>,
}

impl WrittenBnfRule<'_> {
    /// Whether its name is written without angle brackets.
    pub fn is_bare(&self) -> bool {
        self.name_range.len() == self.name.len()
    }
}

/// A rule runs until the next `<name> ::=`, and a comment from `#` to the end of its line.
pub fn split_rules(node: &Node) -> Result<Vec<WrittenBnfRule<'_>>> {
    let text = node.text()?;
    let mut rules: Vec<WrittenBnfRule<'_>> = Vec::new();
    let mut offset = 0;
    while let Some((token, length)) = token_at(text, offset) {
        let start = offset;
        offset += length;
        if token == BnfToken::Bare('#') {
            offset += text[offset..].find('\n').unwrap_or(text.len() - offset);
        } else if let BnfToken::Name(name, name_range) = &token
            && let Some(body) = text[offset..].trim_start_matches([' ', '\t']).strip_prefix(DEFINES)
        {
            if let Some(previous) = rules.last_mut() {
                drop_label(&mut previous.tokens, &text[..start]);
            }
            rules.push(WrittenBnfRule { name, name_range: name_range.clone(), tokens: Vec::new() });
            offset = text.len() - body.len();
        } else if let Some(rule) = rules.last_mut() {
            rule.tokens.push(token);
        } else if !may_precede_first_rule(&token) {
            return Err(node
                .span_of(start..offset)
                .error("expected a rule, such as `<name> ::= this | that`"));
        }
    }
    Ok(rules)
}

/// The chapter numbers its rules: `(2) <op> ::=`. By the time that the name is found, such a label has
/// gone into the `tokens` of the rule before, one for each character. `before_name` is all the text so far.
fn drop_label(tokens: &mut Vec<BnfToken<'_>>, before_name: &str) {
    let label = before_name.rsplit('\n').next().unwrap_or_default();
    if label.trim().starts_with('(') && label.chars().all(is_label_character) {
        tokens.truncate(tokens.len().saturating_sub(label.len()));
    }
}

fn is_label_character(character: char) -> bool {
    character.is_ascii_digit() || matches!(character, '(' | ')' | ' ')
}

fn may_precede_first_rule(token: &BnfToken<'_>) -> bool {
    matches!(*token, BnfToken::Bare(character) if character.is_whitespace() || is_label_character(character))
}

/// A token, and its length in bytes.
type SizedToken<'a> = (BnfToken<'a>, usize);

/// The token that starts at `offset`, unless the text ends there.
fn token_at(text: &str, offset: usize) -> Option<SizedToken<'_>> {
    let rest = &text[offset..];
    let rest = &rest[..rest.floor_char_boundary(MAX_TOKEN_BYTES)];
    let first = rest.chars().next()?;
    let before = &text[..offset];
    let token = match first {
        _ if first.is_alphabetic()
            && let Some(name) = bare_name_token(before, rest) =>
        {
            Some(name)
        }
        '\'' if is_apostrophe(before, &rest[1..]) => None,
        '|' => Some((BnfToken::Bar, 1)),
        '<' => name_token(rest, offset),
        '"' | '\'' => enclosed(rest, first).map(|quoted| (BnfToken::Quoted(quoted), quoted.len() + 2)),
        '[' => range_token(rest),
        '(' => choice_token(rest),
        'G' => ge_range_token(rest),
        _ => None,
    };
    Some(token.unwrap_or((BnfToken::Bare(first), first.len_utf8())))
}

/// A word that starts its line and stands before `::=` names a rule, even without angle brackets.
fn bare_name_token<'a>(before: &str, text: &'a str) -> Option<SizedToken<'a>> {
    let before_indent = before.trim_end_matches([' ', '\t']);
    if !before_indent.is_empty() && !before_indent.ends_with('\n') {
        return None;
    }
    let name = text.split_once(DEFINES)?.0.trim_end_matches([' ', '\t']);
    is_word(name).then_some((BnfToken::Name(name, before.len()..before.len() + name.len()), name.len()))
}

/// Whether the `'` between these is that of `it's` or `<name>'s`, and so opens no quotation.
fn is_apostrophe(before: &str, after: &str) -> bool {
    let mut endings = CONTRACTIONS.iter().filter_map(|ending| after.strip_prefix(ending));
    before.ends_with(|letter: char| letter.is_alphanumeric() || letter == '>')
        && endings.any(|rest| !rest.starts_with(|letter: char| letter.is_alphanumeric() || letter == '\''))
}

/// What stands between the opening character of `text` and `close`, if that is on the same line.
fn enclosed(text: &str, close: char) -> Option<&str> {
    let inner = &text[1..];
    let end = inner.find([close, '\n'])?;
    inner[end..].starts_with(close).then_some(&inner[..end])
}

/// A name has no space at its ends, so the signs in `a < b > c` are terminals.
fn name_token(text: &str, offset: usize) -> Option<SizedToken<'_>> {
    let inner = &text[1..];
    let (name, after) = inner.split_at(inner.find(['<', '>', '|', '"', '\n'])?);
    if !after.starts_with('>') || name.is_empty() || name.trim() != name {
        return None;
    }
    let length = name.len() + 2;
    Some((BnfToken::Name(name, offset..offset + length), length))
}

fn range_token(text: &str) -> Option<SizedToken<'_>> {
    let inner = enclosed(text, ']')?;
    let (low, high) = inner.split_once("..")?;
    Some((BnfToken::Numbers { low: parse_integer(low)?, high: parse_integer(high)? }, inner.len() + 2))
}

fn ge_range_token(text: &str) -> Option<SizedToken<'_>> {
    let after = text.strip_prefix(GE_RANGE)?;
    let digits = after.bytes().take_while(u8::is_ascii_digit).count();
    let count = parse_integer(&after[..digits])?;
    Some((BnfToken::Below(count.unsigned_abs()), GE_RANGE.len() + digits))
}

/// Only 32 bits are accepted, so that arithmetic on a range cannot overflow.
fn parse_integer(text: &str) -> Option<i64> {
    text.trim().parse::<i32>().ok().map(i64::from)
}

/// Round brackets are terminals, unless they hold nothing but words to choose from.
fn choice_token(text: &str) -> Option<SizedToken<'_>> {
    let inner = enclosed(text, ')')?;
    let words: Vec<&str> = inner.split('|').map(str::trim).collect();
    if words.len() < 2 || !words.iter().all(|word| is_word(word)) {
        return None;
    }
    Some((BnfToken::Choice(words), inner.len() + 2))
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|letter| letter.is_alphanumeric() || matches!(letter, '_' | '-'))
}
