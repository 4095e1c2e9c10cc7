//! Reads BNF as the chapter's figure 5.21 writes it, and as PonyGE2 does.

use std::ops::{Range, RangeInclusive};

use super::escapes::unescape;
use super::mapping::ponyge_totals;
use super::tokens::{BnfToken, WrittenBnfRule, split_rules};
use super::warnings::warnings;
use super::{Bnf, BnfAlternative, BnfPart};
use crate::base::document::Node;
use crate::base::error::{Error, Result, Span};
use crate::base::limits;

/// The highest count in `<box>2 | ... | <box>6`. Each count becomes an alternative, written out in full.
const MAX_REPEATS: usize = 100;
const SUPERSCRIPT_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

impl Bnf {
    /// Reads the grammar in a text value.
    pub fn read(node: &Node) -> Result<Self> {
        limits::BNF_BYTES.check(node.text()?.len())?;
        let written = split_rules(node)?;
        limits::BNF_RULES.check(written.len())?;
        if written.is_empty() {
            return Err(node.error("the grammar has no rules"));
        }
        let mut builder =
            BnfBuilder { node, written: &written, rules: vec![Vec::new(); written.len()], size: 0 };
        for rule in &written {
            builder.add_rule(rule)?;
        }
        builder.finish()
    }
}

/// Turns written rules into a grammar.
struct BnfBuilder<'a> {
    node: &'a Node,
    written: &'a [WrittenBnfRule<'a>],
    /// One for each written rule, and then one for each `(a | b)`. Rules that share a name all add to the
    /// first of them, and the others stay empty.
    rules: Vec<Vec<BnfAlternative>>,
    /// An upper bound on the tokens written out so far, for [`limits::BNF_SIZE`].
    size: usize,
}

impl BnfBuilder<'_> {
    fn add_rule(&mut self, rule: &WrittenBnfRule<'_>) -> Result<()> {
        let alternatives: Vec<&[BnfToken<'_>]> =
            rule.tokens.split(|token| *token == BnfToken::Bar).map(trim_spaces).collect();
        let is_dots = |index: usize| alternatives.get(index).is_some_and(|tokens| is_ellipsis(tokens));
        if is_dots(0) || (0..alternatives.len()).any(|index| is_dots(index) && is_dots(index + 2)) {
            return Err(self.misplaced_ellipsis(rule));
        }
        for (index, &tokens) in alternatives.iter().enumerate() {
            // A series, `x2 | ... | x6`, is added whole at its first alternative.
            if is_dots(index) || (index > 0 && is_dots(index - 1)) {
                continue;
            }
            let repeated = if is_dots(index + 1) {
                let series = alternatives.get(index + 2).and_then(|last| parse_series(tokens, last));
                series.ok_or_else(|| self.misplaced_ellipsis(rule))?
            } else {
                RepeatedTokens { tokens, counts: 1..=1 }
            };
            self.add_alternatives(rule, repeated)?;
        }
        Ok(())
    }

    /// Adds an alternative for each count, with spaces between its copies.
    fn add_alternatives(&mut self, rule: &WrittenBnfRule<'_>, repeated: RepeatedTokens<'_>) -> Result<()> {
        let RepeatedTokens { tokens, counts } = repeated;
        let parts = self.build_parts(rule, tokens)?;
        self.size += tokens.len() * counts.end() * counts.clone().count();
        limits::BNF_SIZE.check(self.size).map_err(|error| error.at(&self.span_of(rule)))?;

        let index = self.find_rule(rule.name, &rule.name_range)?;
        let space = BnfPart::Text(" ".to_owned());
        for count in counts {
            // No copies at all is a choice of nothing, and not a blank alternative.
            let nothing = vec![BnfPart::Text(String::new())];
            self.rules[index].push(if count == 0 {
                nothing
            } else {
                vec![parts.clone(); count].join(&space)
            });
        }
        Ok(())
    }

    fn build_parts(&mut self, rule: &WrittenBnfRule<'_>, tokens: &[BnfToken<'_>]) -> Result<BnfAlternative> {
        let mut parts = Vec::new();
        for run in tokens.chunk_by(|left, right| left.bare().is_some() && right.bare().is_some()) {
            match &run[0] {
                BnfToken::Bare(_) => parts.push(BnfPart::Text(bare_text(run))),
                BnfToken::Quoted(text) => parts.push(BnfPart::Text(unescape(text))),
                BnfToken::Name(name, range) => parts.push(BnfPart::Rule(self.find_rule(name, range)?)),
                BnfToken::Numbers { low, high } if low > high => return Err(self.empty_range(rule)),
                BnfToken::Below(0) => return Err(self.empty_range(rule)),
                BnfToken::Below(count) => parts.push(BnfPart::Below(*count)),
                BnfToken::Numbers { low, high } => parts.push(BnfPart::Number(*low..=*high)),
                BnfToken::Choice(words) => parts.push(BnfPart::Rule(self.add_choice_rule(words))),
                // Bars stand between alternatives, never within one.
                BnfToken::Bar => {}
            }
        }
        Ok(parts)
    }

    /// Adds a rule without a name that gives one of `words`, and returns its index.
    fn add_choice_rule(&mut self, words: &[&str]) -> usize {
        self.rules.push(words.iter().map(|&word| vec![BnfPart::Text(word.to_owned())]).collect());
        self.rules.len() - 1
    }

    /// `range` is where the name is written, for the error.
    fn find_rule(&self, name: &str, range: &Range<usize>) -> Result<usize> {
        let names = self.written.iter().map(|rule| rule.name);
        match names.clone().position(|known| known == name) {
            Some(index) => Ok(index),
            None => Err(Error::unknown("rule", name, names).at(&self.node.span_of(range.clone()))),
        }
    }

    /// Checks that every rule can end.
    fn finish(self) -> Result<Bnf> {
        let quickest = quickest_alternatives(&self.rules);
        // The last endless rule is more often the cause than those that merely use it.
        if let Some(index) = quickest[..self.written.len()].iter().rposition(Option::is_none) {
            let rule = &self.written[index];
            return Err(self
                .span_of(rule)
                .error(format!("the rule `<{}>` can never end", rule.name))
                .hint("give it an alternative that does not lead back to it"));
        }
        Ok(Bnf {
            quickest: quickest.into_iter().flatten().collect(),
            ponyge_totals: self.rules.iter().map(|alternatives| ponyge_totals(alternatives)).collect(),
            warnings: warnings(self.written),
            rules: self.rules,
        })
    }

    fn empty_range(&self, rule: &WrittenBnfRule<'_>) -> Error {
        self.span_of(rule).error("this rule has a range with nothing in it")
    }

    fn span_of(&self, rule: &WrittenBnfRule<'_>) -> Span {
        self.node.span_of(rule.name_range.clone())
    }

    fn misplaced_ellipsis(&self, rule: &WrittenBnfRule<'_>) -> Error {
        self.span_of(rule)
            .error(format!("`...` stands between two counts of up to {MAX_REPEATS}"))
            .hint("as in `<box>2 | ... | <box>6`")
    }
}

/// What a run of bare characters writes. A line break is kept, and the spaces round it are not.
fn bare_text(run: &[BnfToken<'_>]) -> String {
    let written: String = run.iter().filter_map(BnfToken::bare).collect();
    let mut lines: Vec<&str> = written.split('\n').collect();
    for index in 1..lines.len() {
        lines[index - 1] = lines[index - 1].trim_end_matches(' ');
        lines[index] = lines[index].trim_start_matches(' ');
    }
    unescape(&lines.join("\n"))
}

/// By rule, the first of the alternatives with the shallowest derivation, or `None` if it cannot end.
///
/// A rule ends if one of its alternatives needs only rules that were found to end in an earlier round.
fn quickest_alternatives(rules: &[Vec<BnfAlternative>]) -> Vec<Option<usize>> {
    // An empty rule is the second of its name. Nothing refers to it, so it must not count as endless.
    let mut quickest: Vec<Option<usize>> = rules.iter().map(|rule| rule.is_empty().then_some(0)).collect();
    loop {
        let earlier = quickest.clone();
        for (known, alternatives) in quickest.iter_mut().zip(rules) {
            if known.is_none() {
                *known = alternatives.iter().position(|parts| can_end(parts, &earlier));
            }
        }
        if quickest == earlier {
            return quickest;
        }
    }
}

fn can_end(parts: &[BnfPart], quickest: &[Option<usize>]) -> bool {
    parts.iter().all(|part| match part {
        BnfPart::Rule(rule) => quickest[*rule].is_some(),
        BnfPart::Text(_) | BnfPart::Number(_) | BnfPart::Below(_) => true,
    })
}

/// Tokens that stand for one alternative for each of `counts`, repeated so many times.
struct RepeatedTokens<'a> {
    tokens: &'a [BnfToken<'a>],
    counts: RangeInclusive<usize>,
}

/// Reads the two ends of `x2 | ... | x6`, which is x, from two to six times over.
fn parse_series<'a>(first: &'a [BnfToken<'a>], last: &[BnfToken<'_>]) -> Option<RepeatedTokens<'a>> {
    let (tokens, least) = split_count(first)?;
    let (_, most) = split_count(last)?;
    (least <= most && most <= MAX_REPEATS).then_some(RepeatedTokens { tokens, counts: least..=most })
}

/// Splits `x2`, `x^2` or `x²` into the `x` and the count.
fn split_count<'a>(tokens: &'a [BnfToken<'a>]) -> Option<(&'a [BnfToken<'a>], usize)> {
    let last_of_body = tokens.iter().rposition(|token| digit_value(token).is_none())?;
    let (body, digits) = tokens.split_at(last_of_body + 1);
    if digits.is_empty() {
        return None;
    }
    let mut count = 0usize;
    for digit in digits.iter().filter_map(digit_value) {
        count = count.saturating_mul(10).saturating_add(digit);
    }
    Some((body.strip_suffix(&[BnfToken::Bare('^')]).unwrap_or(body), count))
}

fn digit_value(token: &BnfToken<'_>) -> Option<usize> {
    let BnfToken::Bare(character) = *token else { return None };
    match character.to_digit(10) {
        Some(digit) => Some(digit as usize),
        None => SUPERSCRIPT_DIGITS.chars().position(|digit| digit == character),
    }
}

fn is_ellipsis(tokens: &[BnfToken<'_>]) -> bool {
    use BnfToken::Bare;
    matches!(tokens, [Bare('.'), Bare('.'), Bare('.')] | [Bare('…')])
}

fn trim_spaces<'a>(tokens: &'a [BnfToken<'a>]) -> &'a [BnfToken<'a>] {
    let start = tokens.iter().position(|token| !is_space(token)).unwrap_or(0);
    let end = tokens.iter().rposition(|token| !is_space(token)).map_or(0, |last| last + 1);
    &tokens[start..end]
}

fn is_space(token: &BnfToken<'_>) -> bool {
    matches!(token, BnfToken::Bare(character) if character.is_whitespace())
}
