//! Turning bytes into text, and users' text into something safe to show.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, IBM866, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{Error, Result};
use super::limits;

/// A code page is guessed from so many bytes at most, so that a huge file stays quick.
const MAX_BYTES_SAMPLED: usize = 1 << 16;
/// With fewer different bytes past ASCII, they are likelier glyphs of a Latin-1 map than words.
const MIN_LETTERS_TO_GUESS: usize = 3;

/// Decodes the file `name`, then [`normalise`]s. If it is in a code page that may not be Latin-1, a note
/// names the one that it was read in.
pub fn decode_file(name: &str, bytes: &[u8], warn: &mut dyn FnMut(Error)) -> Result<String> {
    decode(bytes, &mut |note| warn(note.context(name))).map_err(|error| error.context(name))
}

fn decode(bytes: &[u8], warn: &mut dyn FnMut(Error)) -> Result<String> {
    limits::FILE_BYTES.check(bytes.len())?;
    let not_text = || Error::input("not a text file").hint("save it as UTF-8");
    // With no byte-order mark, a zero among the first two bytes gives UTF-16 away.
    let (encoding, mark) = match (Encoding::for_bom(bytes), bytes) {
        (Some(marked), _) => marked,
        (None, [0, 1..=255, ..]) => (UTF_16BE, 0),
        (None, [1..=255, 0, ..]) => (UTF_16LE, 0),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ if bytes.contains(&0) => return Err(not_text()),
        _ => (choose_code_page(bytes, warn)?, 0),
    };
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) if !text.contains('\0') => Ok(normalise(&text)),
        _ => Err(not_text()),
    }
}

fn choose_code_page(bytes: &[u8], warn: &mut dyn FnMut(Error)) -> Result<&'static Encoding> {
    if is_dos_picture(bytes) {
        // It has the blocks and boxes of code page 437, at the same bytes.
        return Ok(IBM866);
    }
    refuse_damaged_utf8(bytes)?;
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(MAX_BYTES_SAMPLED).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < MAX_BYTES_SAMPLED);
    let guess = detector.guess(None, Utf8Detection::Deny);
    if guess.decode_without_bom_handling(&sample).0 == WINDOWS_1252.decode_without_bom_handling(&sample).0 {
        return Ok(WINDOWS_1252);
    }
    let letters = (0x80..=u8::MAX).filter(|byte| sample.contains(byte)).count();
    let encoding = if letters < MIN_LETTERS_TO_GUESS { WINDOWS_1252 } else { guess };
    let note = Error::note(format!("not in UTF-8, so it was read as {}", encoding.name()));
    warn(note.hint("if its letters come out wrong, save it as UTF-8"));
    Ok(encoding)
}

/// Whether it is a map drawn in the blocks, boxes and dots of DOS, with at least one stretch of wall.
fn is_dos_picture(bytes: &[u8]) -> bool {
    let is_drawing = |byte: &u8| matches!(byte, 0xb0..=0xdf | 0xf9 | 0xfa | 0xfe);
    let is_wall = |run: &[u8]| matches!(run[0], 0xb0..=0xb2 | 0xc4 | 0xcd | 0xdb) && run == [run[0]; 3];
    let is_code = bytes.contains(&b'=') || bytes.contains(&b'{');
    !is_code && bytes.iter().all(|byte| byte.is_ascii() || is_drawing(byte)) && bytes.windows(3).any(is_wall)
}

/// A code page hardly ever has a sequence that is valid in UTF-8, so a file of mostly such is damaged UTF-8.
fn refuse_damaged_utf8(bytes: &[u8]) -> Result<()> {
    let mut valid_letters = 0;
    let mut invalid_sequences = 0;
    let mut first_bad_line = 1;
    for chunk in bytes.utf8_chunks() {
        valid_letters += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        if invalid_sequences == 0 {
            first_bad_line += chunk.valid().matches('\n').count();
        }
        if !chunk.invalid().is_empty() {
            invalid_sequences += 1;
        }
    }
    if valid_letters < invalid_sequences {
        return Ok(());
    }
    Err(Error::input(format!("line {first_bad_line} is not in UTF-8, as the rest is"))
        .hint("save the file in one encoding"))
}

/// Drops a byte-order mark and a DOS end-of-file mark, and makes every line end in `\n`.
pub fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    let text = text.trim_end().strip_suffix('\u{1a}').unwrap_or(text);
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Replaces control characters, with which a name from a file could drive the terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|letter| if letter.is_control() { '\u{fffd}' } else { letter }).collect()
}

/// The same for a text of several lines, which keeps its line ends and tabs.
pub fn printable_lines(text: &str) -> String {
    let is_harmful = |letter: char| letter.is_control() && !matches!(letter, '\n' | '\t');
    // An L-system's string may be a hundred million letters, all of them plain.
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        text.to_owned()
    } else {
        text.replace(is_harmful, "\u{fffd}")
    }
}

/// "1 room", "2 rooms".
pub fn pluralise(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// With at most three decimals.
pub fn short_decimal(value: f64) -> String {
    format!("{value:.3}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// Breaks only between words.
#[cfg(feature = "app")]
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    use unicode_width::UnicodeWidthStr;

    let mut rows = vec![String::new()];
    for word in text.split_whitespace() {
        match rows.last_mut() {
            Some(row) if row.is_empty() => row.push_str(word),
            Some(row) if row.width() + 1 + word.width() <= width => row.extend([" ", word]),
            _ => rows.push(word.to_owned()),
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let little: Vec<u8> = "clé\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = "\u{feff}clé\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [&little[..], &big, b"cl\xe9\r", "\u{feff}clé\n".as_bytes(), b"cl\xe9\n\x1a"] {
            assert_eq!(decode(bytes, &mut drop).unwrap(), "clé\n");
        }
        assert!(decode(b"cl\xc3\xa9\ncl\xe9", &mut drop).unwrap_err().message().starts_with("line 2 is not"));
        assert!(decode(b"\x89PNG\r\n\x1a\n\0\0", &mut drop).is_err());
    }
}
