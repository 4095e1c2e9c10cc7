//! Measures how deep XML tags nest. The XML parser recurses, so this is checked before it sees the text.

use crate::base::error::{Result, Source};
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
        let end = find_tag_end(tag);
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

/// The offset of the first `>` that is not in quotes.
fn find_tag_end(tag: &str) -> Option<usize> {
    let mut open_quote = None;
    for (offset, letter) in tag.char_indices() {
        match (open_quote, letter) {
            (None, '>') => return Some(offset),
            (None, '"' | '\'') => open_quote = Some(letter),
            (Some(quote), _) if quote == letter => open_quote = None,
            _ => {}
        }
    }
    None
}
