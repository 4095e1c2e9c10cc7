//! Reads rules as books and web pages print them: `p1: A(x) < B > C : x > 1 → B(x - 1)C : 0.5`.

use winnow::token::any;

use crate::base::error::{Error, Result, Span};
use crate::base::formula::Formula;
use crate::base::scanner::Scanner;

/// A symbol on the left of a rule, with how many numbers it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub symbol: u8,
    pub arity: usize,
}

pub type Successor = Vec<(u8, Vec<Formula>)>;

/// Its formulas' variables are the numbers of `left`, `own` and `right`, then the system's constants.
#[derive(Clone, Debug)]
pub struct Rule {
    pub text: String,
    pub left: Vec<Pattern>,
    pub own: Pattern,
    pub right: Vec<Pattern>,
    pub condition: Option<Formula>,
    pub successor: Successor,
    pub weight: Option<f64>,
}

pub struct Reader<'a> {
    pub foreign: Vec<char>,
    pub constants: Vec<&'a str>,
}

/// Typeset signs as they are typed.
fn plain(text: &str) -> String {
    let signs = [
        ("−", "-"),
        ("–", "-"),
        ("∗", "*"),
        ("×", "*"),
        ("≤", "<="),
        ("≥", ">="),
        ("≠", "!="),
        ("∧", "^"),
        ("′", "'"),
        ("’", "'"),
        ("⟶", "→"),
        ("⇒", "→"),
    ];
    signs.iter().fold(text.to_owned(), |text, (typeset, typed)| text.replace(typeset, typed))
}

/// The two sides of the arrow.
fn sides(text: &str) -> Option<(&str, &str)> {
    let is_arrow =
        |&(at, _): &(usize, &str)| !text[..at].trim().is_empty() && !text[..at].trim_end().ends_with('<');
    let is_lone = |&(at, _): &(usize, &str)| {
        !text[..at].ends_with(['<', '>', '=', '!']) && !text[at + 1..].starts_with('=')
            || text[..at].trim().len() == 1
    };
    let found = ["→", "->", "=>"].iter().find_map(|arrow| text.match_indices(arrow).find(is_arrow));
    let (at, arrow) = found
        .or_else(|| text.rmatch_indices('=').find(is_lone))
        .or_else(|| text.match_indices('>').find(is_arrow))?;
    Some((text[..at].trim(), text[at + arrow.len()..].trim()))
}

/// A probability at the end of the left side, as in `F (0.3)`, `F -(0.3)->` or `F -0.3->`.
fn split_weight(left: &str) -> (&str, Option<f64>) {
    let inner = left.strip_suffix(')').unwrap_or(left);
    let head = inner.trim_end_matches(|digit: char| digit.is_ascii_digit() || digit == '.');
    let weight = inner[head.len()..]
        .parse()
        .ok()
        .filter(|_| inner.len() < left.len() || inner[head.len()..].contains('.'));
    match (weight, if inner.len() < left.len() { head.strip_suffix('(') } else { Some(head) }) {
        (Some(weight), Some(head)) if !head.trim().is_empty() && !head.contains(':') => {
            (head.trim_end(), Some(weight))
        }
        _ => (left, None),
    }
}

impl Reader<'_> {
    pub fn symbol(&mut self, letter: char) -> Result<u8> {
        if letter.is_ascii() {
            return Ok(letter as u8);
        }
        let index = self
            .foreign
            .iter()
            .position(|&known| known == letter)
            .unwrap_or_else(|| (self.foreign.len(), self.foreign.push(letter)).0);
        u8::try_from(128 + index).map_err(|_| Error::input("past the limit of 128 symbols beyond ASCII"))
    }

    /// Symbols, each with whatever stands in round brackets after it.
    fn modules<T>(
        &mut self,
        text: &str,
        span: &Span,
        mut item: impl FnMut(&mut Scanner<'_>) -> Result<T>,
    ) -> Result<Vec<(u8, Vec<T>)>> {
        let (mut scanner, mut modules) = (Scanner::new(text, span), Vec::new());
        while let Some(letter) = scanner.take(any).and_then(|letter| letter.chars().next()) {
            if "()".contains(letter) {
                return Err(scanner
                    .last_span()
                    .error("round brackets hold the numbers of the symbol before them"));
            }
            let items = if scanner.eat("(") {
                (scanner.separated(",", &mut item)?, scanner.require(")")?).0
            } else {
                Vec::new()
            };
            modules.push((self.symbol(letter)?, items));
        }
        Ok(modules)
    }

    pub fn successor(&mut self, text: &str, span: &Span, names: &[&str]) -> Result<Successor> {
        let (text, variables) = (plain(text), [names, &self.constants].concat());
        self.modules(if ["ε", "λ"].contains(&text.trim()) { "" } else { &text }, span, |scanner| {
            Formula::parse(scanner, &variables)
        })
    }

    pub fn rule(&mut self, written: &str, span: &Span) -> Result<Rule> {
        let text = plain(written);
        let is_label = |label: &str| {
            label.trim().strip_prefix('p').is_some_and(|number| {
                !number.is_empty() && number.trim_start_matches('_').chars().all(char::is_numeric)
            })
        };
        let text = text.split_once(':').filter(|(label, _)| is_label(label)).map_or(&*text, |(_, rest)| rest);
        let (left, right) = sides(text).ok_or_else(|| {
            span.error(format!("`{}` has no arrow", written.trim())).hint("write a rule as `F -> F[+F]F`")
        })?;
        let (left, before) = split_weight(left);
        // What is left of a long arrow, `-->`.
        let left = left
            .strip_suffix('-')
            .map(str::trim_end)
            .filter(|rest| !rest.is_empty() && !rest.ends_with(['<', '>']))
            .unwrap_or(left);
        let after = right.rsplit_once(':').and_then(|(right, weight)| {
            let weight = Scanner::new(weight, span).parse_all(|scanner| Formula::parse(scanner, &[])).ok()?;
            Some((right, Some(weight.eval(&[]))))
        });
        let (right, after) = after.unwrap_or((right, None));
        let (left, condition) =
            left.split_once(':').filter(|(left, _)| !left.is_empty()).unwrap_or((left, ""));
        let (context_left, rest) =
            left.split_once('<').filter(|(context, _)| !context.is_empty()).unwrap_or(("", left));
        let (own, context_right) =
            rest.split_once('>').filter(|(own, _)| !own.trim().is_empty()).unwrap_or((rest, ""));

        let mut names = Vec::new();
        let mut patterns = |text: &str| -> Result<Vec<Pattern>> {
            let name = |scanner: &mut Scanner<'_>| {
                scanner.require_word("a name for the number").map(|name| names.push(name.to_owned()))
            };
            Ok(self
                .modules(text, span, name)?
                .into_iter()
                .map(|(symbol, names)| Pattern { symbol, arity: names.len() })
                .collect())
        };
        let or_none = |text: &'_ str| if text.trim() == "*" { String::new() } else { text.to_owned() };
        let (left, own, context_right) =
            (patterns(&or_none(context_left))?, patterns(own)?, patterns(&or_none(context_right))?);
        let [own] = own[..] else {
            return Err(span.error(format!("`{}` must rewrite exactly one symbol", written.trim())));
        };
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let (condition, variables) = (logic(&or_none(condition)), [&names[..], &self.constants].concat());
        let condition = (!condition.trim().is_empty())
            .then(|| Scanner::new(&condition, span).parse_all(|scanner| Formula::parse(scanner, &variables)))
            .transpose()?;
        let weight = after.or(before);
        if weight.is_some_and(|weight| weight < 0.0 || !weight.is_finite()) {
            return Err(span.error("a probability is a number, zero or more"));
        }
        Ok(Rule {
            text: written.trim().to_owned(),
            left,
            own,
            right: context_right,
            condition,
            successor: self.successor(right, span, &names)?,
            weight,
        })
    }
}

/// The book writes `=`, `&` and `|` where formulas here double them.
fn logic(condition: &str) -> String {
    let single = condition.replace("==", "=").replace("&&", "&").replace("||", "|");
    single
        .replace('=', "==")
        .replace('&', "&&")
        .replace('|', "||")
        .replace("<==", "<=")
        .replace(">==", ">=")
        .replace("!==", "!=")
}
