//! Evens out how terminals, systems and keyboard layouts report the same key.

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

/// The letters of a layout, and what the same keys type on a US keyboard. The kitty protocol can report
/// that itself, but crossterm does not pass it on.
const LAYOUTS: [(&str, &str); 5] = [
    // Russian, then the letters in which Ukrainian and Belarusian differ.
    ("йцукенгшщзхъфывапролджэячсмитьбюё", "qwertyuiop[]asdfghjkl;'zxcvbnm,.`"),
    ("іїєў", "s]'o"),
    // With Shift, these keys are signs and not capitals.
    ("БЮХЪ", "<>{}"),
    // Greek and Hebrew.
    ("ςερτυθιοπασδφγηξκλζχψωβνμ", "wertyuiopasdfghjklzxcvbnm"),
    ("קראטוןםפשדגכעיחלךףזסבהנמצתץ", "ertyuiopasdfghjkl;zxcvbnm,."),
];

/// The key as a US keyboard would type it, if it is a letter of another script.
pub fn in_latin(code: KeyCode) -> KeyCode {
    let KeyCode::Char(letter) = code else { return code };
    let on_same_key = |letter: char| {
        let mut keys = LAYOUTS.iter().flat_map(|(own, latin)| own.chars().zip(latin.chars()));
        keys.find(|&(own, _)| own == letter).map(|(_, latin)| latin)
    };
    let as_capital = || Some(on_same_key(letter.to_lowercase().next()?)?.to_ascii_uppercase());
    KeyCode::Char(on_same_key(letter).or_else(as_capital).unwrap_or(letter))
}

/// `None` for a key that only changes others, such as Shift.
pub fn normalise(mut key: KeyEvent, is_windows: bool) -> Option<KeyEvent> {
    let letter = match key.code {
        KeyCode::Modifier(_) | KeyCode::CapsLock | KeyCode::NumLock | KeyCode::ScrollLock => return None,
        KeyCode::Char(letter) => letter,
        _ => return Some(key),
    };
    // Windows reports AltGr as Ctrl and Alt, along with the character that it typed.
    let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
    if is_windows && key.modifiers.contains(alt_gr) && !letter.is_ascii_alphanumeric() {
        key.modifiers -= alt_gr;
    }
    if key.kind == KeyEventKind::Release {
        // A modifier that went down while a key was held must not hide that it is let go.
        key.code = KeyCode::Char(letter.to_lowercase().next().unwrap_or(letter));
        key.modifiers = KeyModifiers::NONE;
    } else if key.modifiers == KeyModifiers::SHIFT {
        // Not every terminal says what a key types with Shift.
        key.code = KeyCode::Char(letter.to_ascii_uppercase());
    }
    Some(key)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_of_another_script_is_the_latin_one_on_its_key() {
        for (own, latin) in LAYOUTS {
            assert_eq!(own.chars().count(), latin.len(), "{own}");
        }
        for (typed, latin) in "йсЙЮψבé".chars().zip("qcQ>ccé".chars()) {
            assert_eq!(in_latin(KeyCode::Char(typed)), KeyCode::Char(latin));
        }
    }

    #[test]
    fn alt_gr_types_its_character_on_windows_only() {
        let both = KeyModifiers::CONTROL | KeyModifiers::ALT;
        let held = |letter, is_windows| {
            normalise(KeyEvent::new(KeyCode::Char(letter), both), is_windows).unwrap().modifiers
        };
        assert_eq!([held('[', true), held('[', false), held('c', true)], [KeyModifiers::NONE, both, both]);
    }

    #[test]
    fn a_release_is_heard_whatever_is_held_with_it() {
        let release = KeyEvent::new_with_kind(KeyCode::Char('D'), KeyModifiers::SHIFT, KeyEventKind::Release);
        assert_eq!(normalise(release, false).unwrap().code, KeyCode::Char('d'));
        assert_eq!(normalise(KeyCode::CapsLock.into(), false), None);
    }
}
