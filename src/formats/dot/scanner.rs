//! The tokens of DOT: keywords, signs and identifiers, with the space and comments between them.

use std::sync::Arc;

use super::text::DotText;
use crate::base::error::{Error, Result, Source, Span};

/// How each kind of comment opens and closes.
const COMMENTS: [(&str, &str); 3] = [("/*", "*/"), ("//", "\n"), ("#", "\n")];

/// A name must be in quotes to be one of these.
const KEYWORDS: [&str; 4] = ["node", "edge", "graph", "subgraph"];

/// A position in a DOT file. Copy it to come back to the position later.
#[derive(Clone, Copy)]
pub struct DotScanner<'a> {
    source: &'a Arc<Source>,
    /// The text that is still to be read.
    rest: &'a str,
}

impl<'a> DotScanner<'a> {
    pub fn new(source: &'a Arc<Source>) -> Self {
        Self { source, rest: &source.text }
    }

    /// How many bytes have been read.
    pub fn offset(&self) -> usize {
        self.source.text.len() - self.rest.len()
    }

    /// The text read since the offset `start`, without the space at its end.
    pub fn span_from(&self, start: usize) -> Span {
        let end = self.source.text[..self.offset()].trim_end().len();
        Span::new(self.source, start..end)
    }

    /// An error that points at the next character, or at the last one if the file has ended.
    pub fn expected(&self, what: &str) -> Error {
        let last = self.source.text.trim_end().len().saturating_sub(1);
        let start = self.offset().min(last);
        Span::new(self.source, start..start + 1).error(format!("not valid DOT: expected {what}"))
    }

    /// Skips space and comments. A comment that is never closed runs to the end of the file.
    pub fn skip_space(&mut self) {
        self.rest = self.rest.trim_start();
        while let Some(rest) = after_comment(self.rest) {
            self.rest = rest.trim_start();
        }
    }

    pub fn is_at_end(&mut self) -> bool {
        self.skip_space();
        self.rest.is_empty()
    }

    /// Whether `sign` comes next. It is left unread.
    pub fn is_at(&mut self, sign: &str) -> bool {
        self.skip_space();
        self.rest.starts_with(sign)
    }

    /// Reads `sign` if it comes next, and tells whether it did.
    pub fn accept(&mut self, sign: &str) -> bool {
        let found = self.is_at(sign);
        if found {
            self.rest = &self.rest[sign.len()..];
        }
        found
    }

    /// Reads the whole word `keyword`, in any case, if it comes next, and tells whether it did.
    pub fn accept_keyword(&mut self, keyword: &str) -> bool {
        self.skip_space();
        let (name, rest) = self.rest.split_at(name_length(self.rest));
        let found = name.eq_ignore_ascii_case(keyword);
        if found {
            self.rest = rest;
        }
        found
    }

    /// Whether a keyword that opens a statement comes next.
    pub fn is_at_keyword(mut self) -> bool {
        KEYWORDS.into_iter().any(|keyword| self.accept_keyword(keyword))
    }

    /// Whether a name such as `2b` comes next, which Graphviz would split after its number.
    pub fn is_at_numbered_name(&mut self) -> bool {
        self.skip_space();
        let name = &self.rest[..name_length(self.rest)];
        name.starts_with(|letter: char| letter.is_ascii_digit())
            && name.contains(|letter: char| !letter.is_ascii_digit() && letter != '.')
    }

    /// Reads one `;` or `,`, if there is one.
    pub fn skip_separator(&mut self) {
        if !self.accept(";") {
            self.accept(",");
        }
    }

    /// Reads an identifier if one comes next: a name, a number, text in quotes or HTML in angle brackets.
    pub fn identifier(&mut self) -> Result<Option<DotText>> {
        if !self.is_at("<") && !self.is_at("\"") {
            return Ok(self.name_or_number().map(|raw| DotText { raw, is_html: false }));
        }
        // Pieces may be joined, as in `"one-" + "way"`, and the whole is then plain text.
        let mut text = DotText { raw: String::new(), is_html: self.is_at("<") };
        loop {
            if self.accept("<") {
                self.append_html(&mut text.raw)?;
            } else if self.accept("\"") {
                self.append_quoted(&mut text.raw)?;
            } else {
                return Err(self.expected("text in quotes after `+`"));
            }
            if !self.accept("+") {
                return Ok(Some(text));
            }
            text.is_html = false;
        }
    }

    /// Reads from after a `<` through its matching `>`.
    fn append_html(&mut self, text: &mut String) -> Result<()> {
        let end = find_closing_bracket(self.rest).ok_or_else(|| self.expected("a closing `>`"))?;
        text.push_str(&self.rest[..end]);
        self.rest = &self.rest[end + 1..];
        Ok(())
    }

    /// Reads from after a `"` through the closing one. Most escapes stay, since only labels have them.
    fn append_quoted(&mut self, text: &mut String) -> Result<()> {
        let mut letters = self.rest.chars();
        loop {
            match letters.next().ok_or_else(|| self.expected("a closing `\"` for this"))? {
                '"' => break,
                '\\' => match letters.next() {
                    Some('"') => text.push('"'),
                    Some('\n') | None => {}
                    Some(other) => text.extend(['\\', other]),
                },
                letter => text.push(letter),
            }
        }
        self.rest = letters.as_str();
        Ok(())
    }

    fn name_or_number(&mut self) -> Option<String> {
        // A `-` may be a minus sign, or the start of `--` or `->`.
        let length = match self.rest.strip_prefix('-') {
            Some(unsigned) if unsigned.starts_with(is_name_letter) => 1 + name_length(unsigned),
            _ => name_length(self.rest),
        };
        if length == 0 {
            return None;
        }
        let (name, rest) = self.rest.split_at(length);
        self.rest = rest;
        Some(name.to_owned())
    }
}

/// If `text` starts with a comment, what follows it.
fn after_comment(text: &str) -> Option<&str> {
    COMMENTS.into_iter().find_map(|(opener, closer)| {
        let inside = text.strip_prefix(opener)?;
        Some(inside.split_once(closer).map_or("", |(_comment, rest)| rest))
    })
}

fn is_name_letter(letter: char) -> bool {
    if letter.is_ascii() {
        letter.is_ascii_alphanumeric() || matches!(letter, '_' | '.')
    } else {
        !letter.is_whitespace()
    }
}

/// The length in bytes of the name that `text` starts with.
fn name_length(text: &str) -> usize {
    text.find(|letter| !is_name_letter(letter)).unwrap_or(text.len())
}

/// The offset of the `>` that matches a `<` just before `text`.
fn find_closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 1;
    for (offset, letter) in text.char_indices() {
        match letter {
            '<' => depth += 1,
            '>' if depth == 1 => return Some(offset),
            '>' => depth -= 1,
            _ => {}
        }
    }
    None
}
