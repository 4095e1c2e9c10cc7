//! The text that Graphviz draws for a string: its escapes, HTML tags, entities and record fields.

/// The tags that change how text looks, and so do not end a line.
const INLINE_TAGS: [&str; 8] = ["b", "i", "u", "o", "s", "sub", "sup", "font"];

/// The named entities that can bear on the words of a label. Any other stays as it is written.
const ENTITIES: [(&str, char); 6] =
    [("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\''), ("nbsp", ' ')];

/// The longest entity is `&#x10FFFF;`.
const MAX_ENTITY_BYTES: usize = 10;

/// A string as Graphviz stores it: only `\"` and a backslash at the end of a line are resolved.
#[derive(Debug)]
pub struct DotText {
    pub raw: String,
    /// Whether it stood in angle brackets.
    pub is_html: bool,
}

/// What the escapes such as `\N` stand for in one label, each under its letter.
pub type EscapedNames<'a> = [(char, &'a str)];

impl DotText {
    /// As a designer's data, in which a backslash that starts no escape is just a backslash.
    pub fn as_data(&self) -> String {
        if self.is_html { self.as_label(&[]).trim().to_owned() } else { unescape(&self.raw) }
    }

    /// The lines that are drawn for it.
    pub fn as_label(&self, names: &EscapedNames<'_>) -> String {
        let text = if self.is_html { strip_tags(&self.raw) } else { self.raw.clone() };
        decode_entities(&resolve_escapes(&text, names, UnknownEscape::DropBackslash))
    }

    /// As [`Self::as_label`] for a node with the shape `record`, with a line for each field.
    pub fn as_record(&self, names: &EscapedNames<'_>) -> String {
        if self.is_html {
            return self.as_label(names);
        }
        Self { raw: split_fields(&self.raw), is_html: false }.as_label(names)
    }
}

/// Resolves line breaks and `\\`.
pub fn unescape(raw: &str) -> String {
    resolve_escapes(raw, &[], UnknownEscape::Keep)
}

#[derive(Clone, Copy, PartialEq)]
enum UnknownEscape {
    Keep,
    DropBackslash,
}

fn resolve_escapes(raw: &str, names: &EscapedNames<'_>, unknown: UnknownEscape) -> String {
    let mut text = String::new();
    let mut letters = raw.chars();
    while let Some(letter) = letters.next() {
        if letter != '\\' {
            text.push(letter);
            continue;
        }
        match letters.next() {
            // Graphviz's line breaks: centred, aligned left and aligned right.
            Some('n' | 'l' | 'r') => text.push('\n'),
            Some('\\') | None => text.push('\\'),
            Some(escaped) => match names.iter().find(|(known, _)| *known == escaped) {
                Some((_, name)) => text += &unescape(name),
                None if unknown == UnknownEscape::Keep => text.extend(['\\', escaped]),
                None => text.push(escaped),
            },
        }
    }
    text
}

/// Turns `{<port> a | b}` into lines, and leaves the escapes in.
fn split_fields(record: &str) -> String {
    let mut text = String::new();
    let mut letters = record.chars();
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => text.extend([letter].into_iter().chain(letters.next())),
            '{' | '|' | '}' => text.push('\n'),
            '<' => _ = letters.find(|&in_port| in_port == '>'),
            _ => text.push(letter),
        }
    }
    text
}

/// Only tags such as `<br/>` and `<td>` break lines; a line break in the source is a space.
fn strip_tags(html: &str) -> String {
    let html = html.replace('\n', " ");
    let mut text = String::new();
    let mut rest = html.as_str();
    while let Some((before, opened)) = rest.split_once('<') {
        text += before;
        let is_comment = opened.starts_with("!--");
        let (tag, after) = opened.split_once(if is_comment { "-->" } else { ">" }).unwrap_or((opened, ""));
        let name = tag.trim_matches('/').split_whitespace().next().unwrap_or_default();
        if !is_comment && !INLINE_TAGS.iter().any(|inline| inline.eq_ignore_ascii_case(name)) {
            text.push('\n');
        }
        rest = after;
    }
    text + rest
}

fn decode_entities(encoded: &str) -> String {
    let mut parts = encoded.split('&');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let entity = part.split_once(';').and_then(|(name, rest)| Some((entity_letter(name)?, rest)));
        let (letter, rest) = entity.unwrap_or(('&', part));
        text.push(letter);
        text += rest;
    }
    text
}

/// The letter for what stands between `&` and `;`.
fn entity_letter(name: &str) -> Option<char> {
    let Some(number) = name.strip_prefix('#').filter(|_| name.len() <= MAX_ENTITY_BYTES) else {
        return ENTITIES.into_iter().find(|(known, _)| *known == name).map(|(_, letter)| letter);
    };
    let code = match number.strip_prefix(['x', 'X']) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => number.parse(),
    };
    char::from_u32(code.ok()?).filter(|letter| letter.is_whitespace() || !letter.is_control())
}
