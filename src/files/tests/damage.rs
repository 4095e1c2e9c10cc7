//! Random damage to the text of a file.

use proptest::prelude::*;
use proptest::sample::Index;

/// Numbers at and past limits, signs that some format gives a meaning, and letters of several bytes.
#[rustfmt::skip]
const AWKWARD_TOKENS: [&str; 44] = [
    "0", "1", "2", "-1", "7", "63", "64", "65", "4294967296", "99999999999999999999",
    "1e308", "0.0", "nan", "(0/0)", "(1/0)",
    "", " ", "\n", "\"", "'", "\\", "[", "]", "(", ")", "{", "}", "<", ">",
    "|", "*", "$", "@", "#", "/", "..", "->", "=>", ":", ",",
    "é", "🌿", "\u{202e}", "true",
];

/// What is done at one token.
#[derive(Clone, Debug)]
enum TokenEdit {
    /// Replaces it with one of the awkward tokens.
    Replace(Index),
    /// Puts one of the awkward tokens before it.
    Insert(Index),
    /// Replaces it with tokens from elsewhere in the text.
    Copy { from: Index, count: usize },
    /// Removes this many tokens.
    Delete(usize),
    /// Ends the text there.
    Truncate,
}

/// Copies of `text` with one to three edits each.
pub fn damaged_copies(text: &str) -> impl Strategy<Value = String> {
    let edit = prop_oneof![
        8 => any::<Index>().prop_map(TokenEdit::Replace),
        4 => any::<Index>().prop_map(TokenEdit::Insert),
        6 => (any::<Index>(), 1..2usize).prop_map(|(from, count)| TokenEdit::Copy { from, count }),
        2 => (any::<Index>(), 2..30usize).prop_map(|(from, count)| TokenEdit::Copy { from, count }),
        4 => (1..12usize).prop_map(TokenEdit::Delete),
        1 => Just(TokenEdit::Truncate),
    ];
    prop::collection::vec((any::<Index>(), edit), 1..4).prop_map(|edits| apply_edits(text, &edits))
}

/// A token is a whole word or number, or any other one character. Changing those gets further into a
/// parser than changing single bytes does.
fn split_tokens(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.chars().collect();
    let tokens = letters.chunk_by(|left, right| left.is_alphanumeric() && right.is_alphanumeric());
    tokens.map(String::from_iter).collect()
}

fn apply_edits(text: &str, edits: &[(Index, TokenEdit)]) -> String {
    let mut tokens = split_tokens(text);
    for (place, edit) in edits {
        // This lets an edit fall at the very end, even of a text that an earlier one emptied.
        tokens.push(String::new());
        let at = place.index(tokens.len());
        match *edit {
            TokenEdit::Replace(which) => tokens[at] = which.get(&AWKWARD_TOKENS).to_string(),
            TokenEdit::Insert(which) => tokens.insert(at, which.get(&AWKWARD_TOKENS).to_string()),
            TokenEdit::Copy { from, count } => {
                tokens[at] = tokens.iter().skip(from.index(tokens.len())).take(count).cloned().collect();
            }
            TokenEdit::Delete(count) => {
                let end = (at + count).min(tokens.len());
                tokens.drain(at..end);
            }
            TokenEdit::Truncate => tokens.truncate(at),
        }
    }
    tokens.concat()
}
