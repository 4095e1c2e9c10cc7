//! Python's backslash escapes, which PonyGE2 reads in every terminal.

const SIMPLE: [(char, char); 10] = [
    ('n', '\n'),
    ('t', '\t'),
    ('r', '\r'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('v', '\x0b'),
    ('\\', '\\'),
    ('\'', '\''),
    ('"', '"'),
];
/// The letters that start a character's number in hexadecimal, and how many digits follow each.
const HEXADECIMAL: [(char, usize); 3] = [('x', 2), ('u', 4), ('U', 8)];
const MAX_OCTAL_DIGITS: usize = 3;

/// A backslash that starts no escape, as in `\d`, stands for itself.
pub fn unescape(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape_at_start(after).unwrap_or(('\\', 0));
        plain.push_str(before);
        plain.push(character);
        rest = &after[length..];
    }
    plain + rest
}

/// The character that the text after a backslash names, and how many bytes name it.
fn escape_at_start(text: &str) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    if let Some(&(_, character)) = SIMPLE.iter().find(|(letter, _)| *letter == first) {
        return Some((character, 1));
    }
    let (digits, radix) = match HEXADECIMAL.iter().find(|(letter, _)| *letter == first) {
        Some((_, count)) => (1..1 + count, 16),
        None => (0..text.chars().take(MAX_OCTAL_DIGITS).take_while(|digit| digit.is_digit(8)).count(), 8),
    };
    let number = u32::from_str_radix(text.get(digits.clone())?, radix).ok()?;
    Some((char::from_u32(number)?, digits.end))
}
