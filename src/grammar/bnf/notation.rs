//! Reads BNF as the chapter's figure 5.21 writes it, and as PonyGE2 does.

use std::ops::Range;

use super::{Bnf, Part};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::limits;

const MOST_REPEATS: usize = 100;

#[derive(Clone, Debug, PartialEq)]
enum Token<'a> {
    /// With its place in the text.
    Name(&'a str, usize),
    Quoted(&'a str),
    Bare(char),
    Number(i64, i64),
    /// `(a | b)`.
    Choice(Vec<&'a str>),
    Bar,
}

/// The length of a `<name>` at the start of `text`.
fn name_length(text: &str) -> Option<usize> {
    let end = text.strip_prefix('<')?.find(|letter: char| "<>|\"\n".contains(letter))? + 1;
    (text[end..].starts_with('>') && end > 1 && text[1..end].trim() == &text[1..end]).then_some(end + 1)
}

/// The token at the start of `rest`, which is at `at`, and its length.
fn token(rest: &str, at: usize) -> Option<(Token<'_>, usize)> {
    let first = rest.chars().next()?;
    let line = &rest[..rest.floor_char_boundary(500)];
    let within = |close: char| {
        line[1..]
            .find([close, '\n'])
            .filter(|&end| line[1 + end..].starts_with(close))
            .map(|end| &line[1..=end])
    };
    let special = match first {
        '|' => Some((Token::Bar, 1)),
        '<' => name_length(line).map(|length| (Token::Name(&rest[1..length - 1], at), length)),
        '"' | '\'' => within(first).map(|text| (Token::Quoted(text), text.len() + 2)),
        '[' => within(']').and_then(|text| {
            let (low, high) = text.split_once("..")?;
            Some((
                Token::Number(
                    low.trim().parse::<i32>().ok()?.into(),
                    high.trim().parse::<i32>().ok()?.into(),
                ),
                text.len() + 2,
            ))
        }),
        // Round brackets are terminals, unless they hold nothing but words to choose from.
        '(' => within(')').and_then(|text| {
            let words: Vec<&str> = text.split('|').map(str::trim).collect();
            let is_word = |word: &&str| {
                !word.is_empty()
                    && word.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter))
            };
            (words.len() > 1 && words.iter().all(is_word)).then_some((Token::Choice(words), text.len() + 2))
        }),
        'G' => line.strip_prefix("GE_RANGE:").and_then(|after| {
            let digits = &after[..after.find(|digit: char| !digit.is_ascii_digit()).unwrap_or(after.len())];
            Some((Token::Number(0, i64::from(digits.parse::<i32>().ok()?) - 1), 9 + digits.len()))
        }),
        _ => None,
    };
    special.or(Some((Token::Bare(first), first.len_utf8())))
}

/// A rule's name and its place, with its tokens.
type Written<'a> = (&'a str, Range<usize>, Vec<Token<'a>>);

/// A rule runs until the next `<name> ::=`.
fn split<'a>(node: &Node, text: &'a str) -> Result<Vec<Written<'a>>> {
    let (mut rules, mut at): (Vec<(_, _, Vec<_>)>, _) = (Vec::new(), 0);
    while let Some((next, length)) = token(&text[at..], at) {
        let (span, after) = (at..at + length, text[at + length..].trim_start_matches([' ', '\t']));
        at += length;
        match (next, rules.last_mut()) {
            (Token::Bare('#'), _) => at += text[at..].find('\n').unwrap_or(text.len() - at),
            (Token::Name(name, _), last) if matches!(after.get(..3), Some("::=")) => {
                // The chapter numbers its rules: `(2) <op> ::=`.
                let label = text[..span.start].rsplit('\n').next().unwrap_or_default();
                if let Some((.., tokens)) = last.filter(|_| {
                    label.trim().starts_with('(') && label.chars().all(|it| "() 0123456789".contains(it))
                }) {
                    tokens.truncate(tokens.len().saturating_sub(label.len()));
                }
                at = text.len() - after.len() + 3;
                rules.push((name, span, Vec::new()));
            }
            (next, Some((.., tokens))) => tokens.push(next),
            (Token::Bare(letter), None) if letter.is_whitespace() || "()0123456789".contains(letter) => {}
            (_, None) => {
                return Err(node.span_of(span).error("expected a rule, such as `<name> ::= this | that`"));
            }
        }
    }
    Ok(rules)
}

fn trimmed<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let is_solid = |token: &Token<'_>| !matches!(token, Token::Bare(letter) if letter.is_whitespace());
    &tokens[tokens.iter().position(is_solid).unwrap_or(0)
        ..tokens.iter().rposition(is_solid).map_or(0, |last| last + 1)]
}

/// An alternative without the count at its end, and that count.
fn counted<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(&'t [Token<'a>], usize)> {
    let digit = |token: &Token<'_>| match token {
        Token::Bare(letter) => letter
            .to_digit(10)
            .map(|digit| digit as usize)
            .or("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == *letter)),
        _ => None,
    };
    let (body, digits) = tokens.split_at(tokens.iter().rposition(|token| digit(token).is_none())? + 1);
    let count = digits
        .iter()
        .filter_map(digit)
        .fold(0usize, |count, digit| count.saturating_mul(10).saturating_add(digit));
    (!digits.is_empty()).then(|| (body.strip_suffix(&[Token::Bare('^')]).unwrap_or(body), count))
}

impl Bnf {
    pub fn read(node: &Node) -> Result<Self> {
        limits::BNF_BYTES.check(node.text()?.len())?;
        let written = split(node, node.text()?)?;
        limits::BNF_RULES.check(written.len())?;
        if written.is_empty() {
            return Err(node.error("the grammar has no rules"));
        }
        let (mut rules, mut size) = (vec![Vec::new(); written.len()], 0);
        let names = || written.iter().map(|rule| rule.0);
        let find = |name: &str, at: usize| {
            names().position(|known| known == name).ok_or_else(|| {
                Error::unknown("rule", name, names()).at(&node.span_of(at..at + name.len() + 2))
            })
        };
        for (name, span, tokens) in &written {
            let alternatives: Vec<&[Token<'_>]> =
                tokens.split(|token| *token == Token::Bar).map(trimmed).collect();
            let is_dots = |index: usize| {
                alternatives
                    .get(index)
                    .is_some_and(|it| *it == vec![Token::Bare('.'); 3] || *it == [Token::Bare('…')])
            };
            let misplaced = || {
                node.span_of(span.clone())
                    .error(format!("`...` stands between two counts of up to {MOST_REPEATS}"))
                    .hint("as in `<box>2 | ... | <box>6`")
            };
            if is_dots(0) || (0..alternatives.len()).any(|index| is_dots(index) && is_dots(index + 2)) {
                return Err(misplaced());
            }
            for index in
                (0..alternatives.len()).filter(|&index| !is_dots(index) && !is_dots(index.wrapping_sub(1)))
            {
                // `x2 | ... | x6` is x, from two to six times over.
                let (body, times) = match (
                    is_dots(index + 1),
                    counted(alternatives[index]),
                    alternatives.get(index + 2).and_then(|it| counted(it)),
                ) {
                    (false, ..) => (alternatives[index], 1..=1),
                    (_, Some((body, least)), Some((_, most))) if least <= most && most <= MOST_REPEATS => {
                        (body, least..=most)
                    }
                    _ => return Err(misplaced()),
                };
                let mut parts = Vec::new();
                for token in body {
                    match (token, parts.last_mut()) {
                        (Token::Bare(letter), Some(Part::Text(text))) => text.push(*letter),
                        (Token::Bare(letter), _) => parts.push(Part::Text(letter.to_string())),
                        (Token::Quoted(text), _) => parts.push(Part::Text((*text).to_owned())),
                        (Token::Name(name, at), _) => parts.push(Part::Rule(find(name, *at)?)),
                        (Token::Number(low, high), _) if low <= high => {
                            parts.push(Part::Number(*low..=*high))
                        }
                        (Token::Choice(words), _) => {
                            parts.push(Part::Rule(rules.len()));
                            rules.push(
                                words.iter().map(|word| vec![Part::Text((*word).to_owned())]).collect(),
                            );
                        }
                        _ => {
                            return Err(node
                                .span_of(span.clone())
                                .error("this rule has a range with nothing in it"));
                        }
                    }
                }
                size += body.len() * times.end() * times.clone().count();
                limits::BNF_SIZE.check(size).map_err(|error| error.at(&node.span_of(span.clone())))?;
                rules[find(name, 0)?]
                    .extend(times.map(|times| vec![parts.clone(); times].join(&Part::Text(" ".to_owned()))));
            }
        }
        // A rule finishes if one of its alternatives needs only rules that finished in an earlier round.
        let mut quickest: Vec<Option<usize>> =
            rules.iter().map(|choices| choices.is_empty().then_some(0)).collect();
        loop {
            let ends = |parts: &Vec<Part>| {
                parts.iter().all(|part| !matches!(part, Part::Rule(rule) if quickest[*rule].is_none()))
            };
            let next: Vec<_> = rules
                .iter()
                .zip(&quickest)
                .map(|(choices, known)| known.or_else(|| choices.iter().position(ends)))
                .collect();
            if std::mem::replace(&mut quickest, next) == quickest {
                break;
            }
        }
        // The last such rule is more often the cause than those that merely use it.
        if let Some(((name, span, _), _)) =
            written.iter().zip(&quickest).rfind(|(_, quickest)| quickest.is_none())
        {
            return Err(node
                .span_of(span.clone())
                .error(format!("the rule `<{name}>` can never end"))
                .hint("give it an alternative that does not lead back to it"));
        }
        Ok(Self { rules, quickest: quickest.into_iter().flatten().collect() })
    }
}
