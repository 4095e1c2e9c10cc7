//! Errors that point at the text that caused them.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::text::printable;

pub type Result<T> = std::result::Result<T, Error>;

/// A named text that errors can quote.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Arc<Self> {
        Arc::new(Self { name: name.to_owned(), text: text.to_owned() })
    }
}

/// A stretch of a source.
#[derive(Clone)]
pub struct Span {
    source: Arc<Source>,
    range: Range<usize>,
}

impl Span {
    #[cfg(feature = "app")]
    pub fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    pub fn new(source: &Arc<Source>, range: Range<usize>) -> Self {
        let text = &source.text;
        let start = text.floor_char_boundary(range.start);
        Self { source: Arc::clone(source), range: start..text.ceil_char_boundary(range.end.max(start)) }
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    /// Narrows to `part` of `value`, the string that this span spells. Escapes and parameters make
    /// the two differ; then the part is looked for by its text.
    pub fn narrow(&self, value: &str, part: Range<usize>) -> Self {
        let fragment = value.get(part.clone()).filter(|fragment| !fragment.is_empty());
        let found = self.text().find(value).map(|start| start + part.start);
        match found.or_else(|| self.text().find(fragment?)) {
            Some(offset) => {
                let start = self.range.start + offset;
                Self::new(&self.source, start..start + part.len().max(1))
            }
            None => self.clone(),
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.source.name, self.range)
    }
}

/// What sort of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A recipe, level or value is wrong; trying another seed will not help.
    Input,
    /// The input is well formed, but no result met its requirements.
    Unmet,
    /// The caller asked for the work to stop.
    Cancelled,
}

/// What went wrong. Displays as a report with the file, the line, the text underlined and a hint.
#[derive(Clone, Debug)]
pub struct Error(Box<ErrorDetails>);

#[derive(Clone, Debug)]
struct ErrorDetails {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    is_note: bool,
    span: Option<Span>,
}

impl Error {
    fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(ErrorDetails { kind, message, hint: None, is_note: false, span: None }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message.into())
    }

    pub(crate) fn unmet(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unmet, message.into())
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "cancelled".to_owned())
    }

    /// A name that is none of `known`, with the nearest as a suggestion.
    pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        let message = format!("unknown {what} `{name}`");
        match nearest(name, known.iter().copied()) {
            Some(near) => Self::input(format!("{message}; did you mean `{near}`?")),
            None if known.is_empty() => Self::input(message).hint("there is none to choose from"),
            None => Self::input(message).hint(format!("choose from: {}", known.join(", "))),
        }
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Points at `span`, unless the error already points somewhere more exact.
    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.0.span.get_or_insert_with(|| span.clone());
        self
    }

    pub(crate) fn context(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// What sort of failure it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message alone, without the quoted text or the hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The message and the hint, on one line.
    pub(crate) fn one_line(&self) -> String {
        match &self.0.hint {
            Some(hint) => format!("{}; {hint}", self.0.message),
            None => self.0.message.clone(),
        }
    }

    /// Not a failure or a mistake: it tells the user of a guess that was made for them.
    pub(crate) fn note(message: impl Into<String>) -> Self {
        let mut note = Self::input(message);
        note.0.is_note = true;
        note
    }

    pub(crate) fn is_note(&self) -> bool {
        self.0.is_note
    }

    /// The same report under the heading `warning`, or `note`.
    pub(crate) fn as_warning(&self) -> String {
        self.report(if self.0.is_note { Level::NOTE } else { Level::WARNING })
    }

    fn report(&self, level: Level<'_>) -> String {
        let ErrorDetails { message, hint, span, .. } = &*self.0;
        let mut group = Group::with_title(level.primary_title(printable(message)));
        match span {
            Some(Span { source, range }) if !range.is_empty() => {
                group = group.element(quote_first_line(source, range));
            }
            Some(span) => {
                group = group.element(annotate_snippets::Origin::path(printable(&span.source.name)));
            }
            None => {}
        }
        if let Some(hint) = hint {
            group = group.element(Level::HELP.message(printable(hint)));
        }
        Renderer::plain().render(&[group])
    }
}

/// The line where `range` begins, with the range underlined. A whole table is thus shown by its header.
fn quote_first_line<'a>(source: &'a Source, range: &Range<usize>) -> Snippet<'a, Annotation<'a>> {
    let line_start = source.text[..range.start].rfind('\n').map_or(0, |end| end + 1);
    let (before, rest) = source.text.split_at(line_start);
    let line = rest.split_inclusive('\n').next().unwrap_or_default();
    let underlined =
        range.start - line_start..(range.end - line_start).min(line.trim_end_matches('\n').len());
    Snippet::source(line)
        .line_start(before.matches('\n').count() + 1)
        .path(printable(&source.name))
        .annotation(AnnotationKind::Primary.span(underlined))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report(Level::ERROR))
    }
}

impl std::error::Error for Error {}

/// The known name that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // With more edits than these, two different words would pass for one.
    const LETTERS_PER_EDIT: usize = 4;
    const MAX_EDITS: usize = 3;

    let name = name.to_lowercase();
    known
        .into_iter()
        .filter(|other| other.len().abs_diff(name.len()) <= MAX_EDITS)
        .map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other))
        .filter(|(edits, other)| {
            *edits <= other.len().max(name.len()).div_ceil(LETTERS_PER_EDIT).min(MAX_EDITS)
        })
        .min_by_key(|(edits, _)| *edits)
        .map(|(_, other)| other)
}
