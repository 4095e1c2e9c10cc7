//! Measures how deep XML tags nest. The XML parser recurses, so this is checked before it sees the text.

use std::sync::Arc;

use crate::base::error::{Error, Result, Source, Span};
use crate::base::limits;

/// How comments, character data and processing instructions open, after their `<`, and close. What looks
/// like a tag inside one of them is none.
const NON_TAGS: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];

pub fn check_depth(source: &Source) -> Result<()> {
    let mut depth = 0usize;
    let mut rest = source.text.as_str();
    while let Some((_, tag)) = rest.split_once('<') {
        if let Some(after) = after_non_tag(tag) {
            rest = after;
            continue;
        }
        let (end, attributes) = scan_tag(tag);
        // The parser compares each attribute with all those before it.
        limits::XML_ATTRIBUTES.check(attributes).map_err(|error| error.context(&source.name))?;
        let is_self_closing = end.is_some_and(|end| tag[..end].ends_with('/'));
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !is_self_closing {
            depth += 1;
        }
        limits::NESTING.check(depth).map_err(|error| error.context(&source.name))?;
        rest = &tag[end.unwrap_or(tag.len())..];
    }
    Ok(())
}

/// If `text` starts with one of the [`NON_TAGS`], what follows it.
fn after_non_tag(text: &str) -> Option<&str> {
    NON_TAGS.into_iter().find_map(|(opener, closer)| {
        let inside = text.strip_prefix(opener)?;
        Some(inside.split_once(closer).map_or("", |(_skipped, rest)| rest))
    })
}

/// The offset of the first `>` that is not in quotes, and the number of attributes before it.
fn scan_tag(tag: &str) -> (Option<usize>, usize) {
    let mut attributes = 0;
    let mut open_quote = None;
    for (offset, letter) in tag.char_indices() {
        match (open_quote, letter) {
            (None, '>') => return (Some(offset), attributes),
            (None, '=') => attributes += 1,
            (None, '"' | '\'') => open_quote = Some(letter),
            (Some(quote), _) if quote == letter => open_quote = None,
            _ => {}
        }
    }
    (None, attributes)
}

/// Points at the place where the parser stopped.
pub fn syntax_error(source: &Arc<Source>, error: &roxmltree::Error) -> Error {
    // Rows and columns count from 1.
    let position = error.pos();
    let lines_before = source.text.split_inclusive('\n').take(position.row as usize - 1);
    let offset = lines_before.map(str::len).sum::<usize>() + position.col as usize - 1;
    let start = offset.min(source.text.len().saturating_sub(1));
    Span::new(source, start..start + 1).error(format!("not valid XML: {error}"))
}
