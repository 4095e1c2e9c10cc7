//! Splits a `.l` file into its entries, each written `Name { lines }`.

/// Bounds the work on a huge file. Real collections are far shorter.
const MAX_LINES: usize = 200_000;

/// A name as written, and the lines between the braces.
type Block<'a> = (&'a str, Vec<&'a str>);

/// The name and the body of each entry. A name that is used again gets `#2`, `#3` and so on.
pub fn entries(text: &str) -> Vec<(String, Vec<&str>)> {
    let mut entries: Vec<(String, Vec<&str>)> = Vec::new();
    for (name, body) in blocks(text) {
        let is_prose = name.is_empty() || name.eq_ignore_ascii_case("comment");
        if is_prose {
            continue;
        }
        let earlier =
            entries.iter().filter(|(known, _)| before(known, '#').eq_ignore_ascii_case(name)).count();
        let unique_name = if earlier == 0 { name.to_owned() } else { format!("{name}#{}", earlier + 1) };
        entries.push((unique_name, body));
    }
    entries
}

fn blocks(text: &str) -> Vec<Block<'_>> {
    let mut blocks: Vec<Block<'_>> = Vec::new();
    let mut is_open = false;
    for line in text.lines().take(MAX_LINES) {
        let mut line = before(line, ';');
        // A new block also ends one that was never closed, so that a broken one spoils no other.
        if let Some((head, rest)) = line.split_once('{')
            && starts_block(head, is_open)
        {
            blocks.push((head.split_whitespace().next().unwrap_or_default(), Vec::new()));
            is_open = true;
            line = rest;
        }
        if is_open && let Some((_, body)) = blocks.last_mut() {
            body.push(before(line, '}').trim());
            is_open = !line.contains('}');
        }
    }
    blocks
}

/// Whether a `{` after `head` starts a block. It may instead be a symbol in a rule, or part of some prose.
fn starts_block(head: &str, is_in_block: bool) -> bool {
    !head.contains('=') && (!is_in_block || head.split_whitespace().count() == 1)
}

/// The text up to the first `mark`, or all of it.
fn before(text: &str, mark: char) -> &str {
    text.split_once(mark).map_or(text, |(start, _)| start)
}
