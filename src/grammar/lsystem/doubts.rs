//! Finds text that is read as symbols, but looks as if it was meant as something else.
//!
//! Each message names the cause first, since the app has one line for it.

use super::heading::Heading;
use super::rule_text::{ARROWS, LSystemRuleText, replace_typeset_signs};
use crate::base::error::Span;
use crate::base::formula::Formula;
use crate::base::scanner::Scanner;

/// Signs that are easily taken for the turtle's, and what to type for each.
const LOOKALIKES: [(char, char); 7] =
    [('—', '-'), ('‐', '-'), ('‑', '-'), ('＋', '+'), ('ˆ', '^'), ('∣', '|'), ('‘', '\'')];
const COMPARISONS: [char; 3] = ['<', '>', '='];
const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];
/// Symbols are seldom so many different small letters in a row, and words seldom fewer.
const MIN_WORD_LETTERS: usize = 3;

/// What the successor is checked for, in order: a test, what it finds, and what to do about it.
type Doubt = (fn(&str) -> bool, &'static str, &'static str);

const COMMENT: Doubt = (has_comment, "a comment", "give it a line of its own that starts with `#`");
const DOUBTS: [Doubt; 8] = [
    COMMENT,
    (has_second_rule, "a second rule", "put `; ` between rules"),
    (has_condition, "a condition", "it goes before the arrow, as in `A(x) : x > 1 -> B`"),
    (has_probability, "a probability", "write it as in `F -> FF : 0.5`"),
    (has_second_equation, "a second rule", "put `; ` between rules"),
    (has_alternatives, "a choice", "`|` turns about; give each choice a rule, as in `F -> FF : 0.5`"),
    (has_prose, "a word or a comment", "a symbol is one character, and a comment needs a line of its own"),
    (is_quoted, "quoting", "leave the quotes out"),
];

/// A note on a sound rule that may not mean what it seems to.
pub fn doubt_about_rule(written: &str, span: &Span, constants: &[(&str, f64)]) -> Option<String> {
    let typed = replace_typeset_signs(written);
    let parts = LSystemRuleText::split(&typed, span)?;
    if is_fixed_number(parts.condition, span, constants) {
        let number = parts.condition.trim();
        return Some(format!(
            "`{number}` is a condition that always holds, not a probability, in `{written}`: \
             a probability goes last, as in `F -> FF : {number}`"
        ));
    }
    if parts.probability.is_none() && ends_in_bracketed_fraction(parts.successor) {
        return Some(format!(
            "the last number belongs to the symbol before it, and is no probability, in `{written}`: \
             write one as in `F -> FF : 0.5`"
        ));
    }
    first_doubt(&DOUBTS, parts.successor, written)
}

pub fn doubt_about_axiom(written: &str) -> Option<String> {
    if let Some((Heading::Axiom, rest)) = Heading::split(written)
        && !rest.is_empty()
    {
        return Some(format!("a heading is read as symbols in the axiom `{written}`: give only `{rest}`"));
    }
    first_doubt(&[(COMMENT.0, COMMENT.1, "take it out of the axiom")], written, written)
}

/// A note on a rule whose last symbol looks like the end of an item in a list.
pub fn doubt_about_ending(written: &str, is_used_elsewhere: impl Fn(char) -> bool) -> Option<String> {
    let last =
        written.chars().last().filter(|&last| matches!(last, ',' | ';') && !is_used_elsewhere(last))?;
    Some(format!(
        "the last `{last}` is read as a symbol in `{written}`: leave it out if it only ends the rule"
    ))
}

fn first_doubt(doubts: &[Doubt], symbols: &str, written: &str) -> Option<String> {
    let symbols = without_arguments(symbols.trim());
    if let Some((_, what, advice)) = doubts.iter().find(|(applies, ..)| applies(&symbols)) {
        return Some(format!("what looks like {what} is read as symbols in `{written}`: {advice}"));
    }
    let (sign, plain) = LOOKALIKES.iter().find(|(sign, _)| symbols.contains(*sign))?;
    Some(format!("`{sign}` is not the turtle's `{plain}`, but a symbol of its own, in `{written}`"))
}

/// The text without whatever stands in round brackets.
fn without_arguments(text: &str) -> String {
    let mut depth = 0;
    let mut outside = String::new();
    for letter in text.chars() {
        match letter {
            '(' => depth += 1,
            ')' => depth -= 1,
            _ if depth == 0 => outside.push(letter),
            _ => {}
        }
    }
    outside
}

/// Whether a condition compares nothing, reads no symbol's number, and is neither false (0) nor true (1).
fn is_fixed_number(condition: &str, span: &Span, constants: &[(&str, f64)]) -> bool {
    let (names, values): (Vec<&str>, Vec<f64>) = constants.iter().copied().unzip();
    let formula = Scanner::new(condition, span).parse_all(|scanner| Formula::parse(scanner, &names));
    formula.is_ok_and(|formula| ![0.0, 1.0].contains(&formula.eval(&values)))
}

/// As in `FF (0.5)`, where the space sets the number apart.
fn ends_in_bracketed_fraction(successor: &str) -> bool {
    let Some((before, number)) = successor.strip_suffix(')').and_then(|rest| rest.rsplit_once(" (")) else {
        return false;
    };
    !before.contains(" (") && number.starts_with(['0', '.', '1']) && number.contains(['.', '/'])
}

/// `#` widens the line in some tools and `/` rolls the turtle, so each needs more to be a comment.
fn has_comment(symbols: &str) -> bool {
    let text_after = |mark| symbols.split_once(mark).map(|(_, text)| text);
    let has_spaced_slashes = text_after(" // ").is_some_and(|text| {
        text.contains(|letter: char| letter.is_lowercase() && letter != 'f')
            || !text.contains(['[', ']', '/'])
    });
    let starts_with_word = |text: &str| text.trim_start_matches('/').split_whitespace().take(2).any(is_word);
    [" #", "\t#", "# ", "/*"].iter().any(|mark| symbols.contains(mark))
        || has_spaced_slashes
        || ["#", "//", "%", ";"].into_iter().filter_map(text_after).any(starts_with_word)
}

fn has_prose(symbols: &str) -> bool {
    symbols.split_whitespace().skip(1).any(is_word)
}

fn is_word(text: &str) -> bool {
    let text = text.trim_matches(|letter: char| !letter.is_alphabetic());
    let mut letters: Vec<char> = text.chars().collect();
    let is_spelt_as_word = letters.iter().skip(1).all(|letter| letter.is_lowercase());
    letters.sort_unstable();
    letters.dedup();
    is_spelt_as_word && letters.len() >= MIN_WORD_LETTERS
}

/// An arrow after a letter or a space. That of `[->F]` is more likely two symbols.
fn has_second_rule(symbols: &str) -> bool {
    let mut places = ARROWS.iter().flat_map(|&arrow| symbols.match_indices(arrow));
    places.any(|(index, arrow)| {
        let before = symbols[..index].trim_end_matches('-');
        arrow == "→" || before.ends_with(|letter: char| letter.is_alphanumeric() || letter.is_whitespace())
    })
}

/// A lone letter after a separator and before a sign that can be an arrow, as in `FF, X=F`.
fn has_second_equation(symbols: &str) -> bool {
    symbols.match_indices(['=', '>', ':']).any(|(index, _)| {
        let before = symbols[..index].trim_end().strip_suffix(char::is_alphanumeric);
        before.is_some_and(|before| before.ends_with(SEPARATORS))
    })
}

/// The word `if`, a comparison after a colon, or one of a small letter with a number.
fn has_condition(symbols: &str) -> bool {
    let is_introduced = symbols.contains(" if ")
        || symbols.split_once(':').is_some_and(|(_, rest)| rest.contains(COMPARISONS));
    let compares_number = symbols.match_indices(['<', '>']).any(|(index, _)| {
        let after = symbols[index + 1..].trim_start_matches(['=', ' ']);
        symbols[..index].trim_end().ends_with(char::is_lowercase) && after.starts_with(char::is_numeric)
    });
    is_introduced || compares_number
}

/// A number such as `0.5`, `50%` or `1/3`, or a colon that is set apart.
fn has_probability(symbols: &str) -> bool {
    let has_fraction = symbols.as_bytes().windows(3).any(|bytes| {
        matches!(
            bytes,
            [b'0' | b' ', b'.', b'0'..=b'9']
                | [_, b'0'..=b'9', b'%']
                | [b'1', b'/', b'2'..=b'9']
                | [b':', b'0', b',']
        )
    });
    has_fraction || symbols.contains(" : ")
}

/// Bars that are set apart, where the other symbols are not.
fn has_alternatives(symbols: &str) -> bool {
    symbols.contains(" | ") && !symbols.replace(" | ", "").contains(' ')
}

fn is_quoted(symbols: &str) -> bool {
    symbols.len() > 2 && symbols.starts_with('"') && symbols.trim_end_matches(',').ends_with('"')
}
