//! Finds text in a grammar that is read as a terminal, but looks as if it was meant as something else.

use std::collections::BTreeSet;

use super::tokens::{BnfToken, WrittenBnfRule};

/// PonyGE2's commands. What is left of them as text was not understood.
const PONYGE_COMMANDS: [&str; 2] = ["GE_RANGE:", "GE_GENERATE:"];

/// At most one for each rule.
pub fn warnings(rules: &[WrittenBnfRule<'_>]) -> Vec<String> {
    let bare_names: BTreeSet<&str> =
        rules.iter().filter(|rule| rule.is_bare()).map(|rule| rule.name).collect();
    let mut warnings = Vec::new();
    for rule in rules {
        let text: String = rule.tokens.iter().map(|token| token.bare().unwrap_or(' ')).collect();
        let doubt = swallowed_by_quotes(&rule.tokens)
            .or_else(|| extended_notation(&rule.tokens))
            .or_else(|| unknown_command(&text))
            .or_else(|| name_without_brackets(&text, &bare_names));
        warnings.extend(doubt.map(|doubt| format!("in the rule `<{}>`, {doubt}", rule.name)));
    }
    warnings
}

/// Quotes that touch a word on their outside, as in `5" nail | 6" nail`, may not be meant as a pair.
fn swallowed_by_quotes(tokens: &[BnfToken<'_>]) -> Option<String> {
    let is_letter =
        |index: usize| tokens.get(index).and_then(BnfToken::bare).is_some_and(char::is_alphanumeric);
    for (index, token) in tokens.iter().enumerate() {
        if let BnfToken::Quoted(text) = token
            && text.contains(['|', '<'])
            && text.contains(char::is_alphanumeric)
            && (index.checked_sub(1).is_some_and(is_letter) || is_letter(index + 1))
        {
            return Some(format!(
                "`{text}` stands between two quotes or apostrophes, so it is all one terminal: \
                 write an apostrophe as `\"'\"`"
            ));
        }
    }
    None
}

/// EBNF's groups and repeats, which are only text here.
fn extended_notation(tokens: &[BnfToken<'_>]) -> Option<String> {
    for alternative in tokens.split(|token| *token == BnfToken::Bar) {
        // A rule's name stands as `<`, and any other token as `"`.
        let sketch = |token: &BnfToken<'_>| {
            token.bare().unwrap_or(if matches!(token, BnfToken::Name(..)) { '<' } else { '"' })
        };
        let text: String = alternative.iter().map(sketch).collect();
        let text = text.trim();
        if text.len() > 1
            && text.matches('(').count() > text.matches(')').count()
            && tokens.contains(&BnfToken::Bar)
        {
            return Some(
                "a `|` within brackets parts the whole rule: give the group a rule of its own".to_owned(),
            );
        }
        let has_braces = text.split_once("{ ").is_some_and(|(_, rest)| rest.contains("< }"));
        if has_braces || ["<*", "<+", "<?"].iter().any(|repeat| text.ends_with(repeat)) {
            return Some(
                "EBNF's repeats are read as text: use a rule that names itself, or quote the sign".to_owned(),
            );
        }
    }
    None
}

fn unknown_command(text: &str) -> Option<String> {
    let command = PONYGE_COMMANDS.iter().find(|command| text.contains(**command))?;
    Some(format!("`{command}` is read as text: only a whole number is understood, as in `GE_RANGE:4`"))
}

fn name_without_brackets(text: &str, bare_names: &BTreeSet<&str>) -> Option<String> {
    let mut words = text.split(|letter: char| !letter.is_alphanumeric() && !matches!(letter, '_' | '-'));
    let name = words.find(|word| bare_names.contains(word))?;
    Some(format!("`{name}` is read as text: write `<{name}>` for the rule, or quote it"))
}
