//! Fractint reads the axiom and each rule on its own, before any rewriting. So a number belongs to the
//! command that it is written after, no rule rewrites its digits, and a branch ends with its rule.

/// The commands that take a number.
const NUMBERED: &[u8] = b"\\/@C<>";
/// Set in each byte of a command's number. No such byte has a rule.
const IN_NUMBER: u8 = 0x80;
/// `Q` for the square root and `I` for the inverse.
const MAX_PREFIXES: usize = 2;

/// An axiom or a successor, ready to be expanded.
pub struct Commands {
    pub symbols: Vec<u8>,
    /// What was wrong with its brackets.
    pub fault: Option<&'static str>,
}

impl Commands {
    pub fn read(text: &str) -> Self {
        let mut symbols = Vec::new();
        let mut open = 0;
        let mut rest = text.as_bytes();
        while let Some((&symbol, after)) = rest.split_first() {
            rest = after;
            match symbol {
                b'[' => open += 1,
                b']' if open == 0 => {
                    return Self { symbols, fault: Some("has a `]` with no `[` before it, and ends there") };
                }
                b']' => open -= 1,
                _ if !symbol.is_ascii() => continue,
                _ => {}
            }
            symbols.push(symbol);
            if NUMBERED.contains(&symbol) {
                let prefixes = count_prefixes(rest);
                let (number, after) = rest.split_at(prefixes + count_digits(&rest[prefixes..]));
                symbols.extend(number.iter().map(|byte| byte | IN_NUMBER));
                rest = after;
            }
        }
        symbols.resize(symbols.len() + open, b']');
        Self { symbols, fault: (open > 0).then_some("has a `[` with no `]`, so the branch ends with it") }
    }
}

/// Takes the number of the command just before `rest`.
pub fn take_argument(rest: &mut &[u8]) -> f64 {
    let (marked, after) = rest.split_at(rest.iter().take_while(|&byte| byte & IN_NUMBER != 0).count());
    *rest = after;
    let text: Vec<u8> = marked.iter().map(|byte| byte & !IN_NUMBER).collect();
    let (prefixes, digits) = text.split_at(count_prefixes(&text));
    let mut number = leading_number(digits);
    if prefixes.contains(&b'Q') {
        number = number.sqrt();
    }
    if prefixes.contains(&b'I') && number > 0.0 {
        number = 1.0 / number;
    }
    number
}

/// A missing number is 0, and a second point ends it.
pub fn leading_number(text: &[u8]) -> f64 {
    let mut digits = str::from_utf8(&text[..count_digits(text)]).unwrap_or_default();
    if let Some((second_point, _)) = digits.match_indices('.').nth(1) {
        digits = &digits[..second_point];
    }
    digits.parse().unwrap_or(0.0)
}

fn count_prefixes(text: &[u8]) -> usize {
    text.iter().take(MAX_PREFIXES).take_while(|letter| matches!(letter, b'I' | b'Q')).count()
}

fn count_digits(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count()
}
