//! What was not understood in a DOT file. However large the file, each kind of fault is one warning.

use rustc_hash::FxHashSet;

use super::label::LabelWord;
use crate::base::error::{Error, Span, nearest};

/// The most names that one warning lists.
const MAX_LISTED: usize = 8;
/// A label may be a whole paragraph.
const MAX_QUOTED_LETTERS: usize = 40;

/// The first use of a word that is not in the vocabulary.
struct UnknownWord {
    text: String,
    /// The room or the edge.
    place: String,
    span: Span,
    suggestion: Option<String>,
}

impl UnknownWord {
    fn message(&self) -> String {
        let message = format!("{}: unknown label `{}`", self.place, self.text);
        match &self.suggestion {
            Some(suggestion) => format!("{message}; did you mean `{suggestion}`?"),
            None => format!("{message}, which is kept as a name"),
        }
    }
}

#[derive(Default)]
pub struct DotWarnings {
    warnings: Vec<Error>,
    /// The hints of `warnings`, which tell one kind from another.
    hints: Vec<&'static str>,
    unknown_words: Vec<UnknownWord>,
    seen_words: FxHashSet<String>,
}

impl DotWarnings {
    pub fn add(&mut self, message: String) {
        self.warnings.push(Error::input(message));
    }

    /// Warns of a fault at `span`, unless one with the same `hint` came before.
    pub fn add_first(&mut self, span: &Span, message: String, hint: &'static str) {
        if !self.hints.contains(&hint) {
            self.hints.push(hint);
            self.warnings.push(span.error(message).hint(hint));
        }
    }

    /// `place` names the room or the edge. A node's name is no mistake, whatever it is.
    pub fn add_unknown_word(&mut self, place: String, word: &LabelWord<'_>, known: &[&str]) {
        let Some(span) = word.span else { return };
        let suggestion = suggest(&word.text, known);
        // A word that is harmless on a room may be a misspelling on an edge.
        if self.seen_words.insert(format!("{}\n{suggestion:?}", word.text)) {
            let text = shorten(&word.text);
            self.unknown_words.push(UnknownWord { text, place, span: span.clone(), suggestion });
        }
    }

    pub fn finish(mut self) -> Vec<Error> {
        self.unknown_words.sort_by_key(|word| word.suggestion.is_none());
        self.warnings.extend(sum_up(&self.unknown_words));
        self.warnings
    }
}

/// One warning for all of `words`, in which the likely misspellings come first.
fn sum_up(words: &[UnknownWord]) -> Option<Error> {
    let first = words.first()?;
    if words.len() == 1 {
        return Some(first.span.error(first.message()));
    }
    let quoted: Vec<String> = words.iter().map(|word| format!("`{}`", word.text)).collect();
    let message = format!("{} unknown labels are kept as names: {}", words.len(), list(&quoted));
    let misspelt = words.iter().filter(|word| word.suggestion.is_some()).take(MAX_LISTED);
    let hints: Vec<String> = misspelt.map(UnknownWord::message).collect();
    let warning = Error::input(message);
    Some(if hints.is_empty() { warning } else { warning.at(&first.span).hint(hints.join(" ")) })
}

/// The known word that is nearest to `word` or, as in `lok red`, to its start.
fn suggest(word: &str, known: &[&str]) -> Option<String> {
    if let Some(near) = nearest(word, known.iter().copied()) {
        return Some(near.to_owned());
    }
    let (start, argument) = word.split_once(' ')?;
    let near = nearest(start, super::vocabulary::WORDS_WITH_ARGUMENT)?;
    known.contains(&near).then(|| shorten(&format!("{near} {argument}")))
}

fn shorten(word: &str) -> String {
    match word.char_indices().nth(MAX_QUOTED_LETTERS) {
        Some((end, _)) => format!("{}…", &word[..end]),
        None => word.to_owned(),
    }
}

/// The first few of `names`, and how many more there are.
pub fn list(names: &[String]) -> String {
    let (listed, rest) = names.split_at(names.len().min(MAX_LISTED));
    let listed = listed.join(", ");
    if rest.is_empty() { listed } else { format!("{listed} and {} more", rest.len()) }
}
