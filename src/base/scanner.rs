//! The tokens shared by the rule notations, with errors that underline the place in the file.

use std::ops::RangeInclusive;

use winnow::Parser;
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, opt, repeat};
use winnow::error::EmptyError;
use winnow::token::{one_of, take_while};

use super::error::{Error, Result, Span};
use super::formula::Formula;

/// Reads a text from left to right. A copy can look ahead without moving the original.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    whole: &'a str,
    rest: &'a str,
    /// The token taken last.
    last: &'a str,
    span: &'a Span,
}

impl<'a> Scanner<'a> {
    /// `span` is where `text` is spelled.
    pub fn new(text: &'a str, span: &'a Span) -> Self {
        Self { whole: text, rest: text, last: &text[..0], span }
    }

    /// Runs `parse`, which must use up the text.
    pub fn parse_all<T>(mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let parsed = parse(&mut self)?;
        if self.is_done() { Ok(parsed) } else { Err(self.expected("nothing more")) }
    }

    pub fn is_done(&self) -> bool {
        self.rest.trim_start().is_empty()
    }

    /// Skips space and takes whatever `token` recognises.
    pub fn take<O>(&mut self, token: impl Parser<&'a str, O, EmptyError>) -> Option<&'a str> {
        let (rest, taken) = token.take().parse_peek(self.rest.trim_start()).ok()?;
        self.rest = rest;
        self.last = taken;
        Some(taken)
    }

    pub fn next_is(&self, literal: &str) -> bool {
        self.rest.trim_start().starts_with(literal)
    }

    /// Takes `literal` if it comes next.
    pub fn eat(&mut self, literal: &str) -> bool {
        self.take(literal).is_some()
    }

    pub fn require(&mut self, literal: &str) -> Result<()> {
        if self.eat(literal) { Ok(()) } else { Err(self.expected(&format!("`{literal}`"))) }
    }

    /// Letters, digits and `_`, with single hyphens inside: `mini-boss`, but not the `-` of `a->b`.
    pub fn word(&mut self) -> Option<&'a str> {
        let part = || take_while(1.., |letter: char| letter.is_alphanumeric() || letter == '_');
        self.take((part(), repeat::<_, _, (), _, _>(0.., ('-', part()))))
    }

    pub fn require_word(&mut self, what: &str) -> Result<&'a str> {
        self.word().ok_or_else(|| self.expected(what))
    }

    /// Whatever stands before the next space.
    pub fn glyphs(&mut self) -> Result<&'a str> {
        self.take(take_while(1.., |glyph: char| !glyph.is_whitespace()))
            .ok_or_else(|| self.expected("a pattern"))
    }

    /// A number without a sign. The dots of `2..3` are left alone.
    pub fn number(&mut self) -> Option<f64> {
        let mantissa = alt(((digit0, '.', digit1).void(), digit1.void()));
        let exponent = opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1));
        self.take((mantissa, exponent))?.parse().ok()
    }

    /// A number or a bracketed formula, rounded; below zero counts as zero.
    pub fn count(&mut self) -> Result<usize> {
        let count = if self.eat("(") {
            let formula = Formula::parse(self, &[])?;
            self.require(")")?;
            formula.eval(&[])
        } else {
            self.number().ok_or_else(|| self.expected("a number, or a formula in brackets"))?
        };
        Ok(libm::round(count).min(f64::from(u32::MAX)) as usize)
    }

    /// `3`, or `2..5` with both ends included.
    pub fn range(&mut self) -> Result<RangeInclusive<usize>> {
        let least = self.count()?;
        let most = if self.eat("..") { self.count()? } else { least };
        if most < least {
            return Err(self.last_span().error(format!("the range {least}..{most} runs backwards")));
        }
        Ok(least..=most)
    }

    /// A weight in square brackets, or 1 if there is none.
    pub fn weight(&mut self, variables: &[&str]) -> Result<Formula> {
        if !self.eat("[") {
            return Ok(Formula::Number(1.0));
        }
        let weight = Formula::parse(self, variables)?;
        if matches!(weight, Formula::Number(fixed) if fixed < 0.0 || !fixed.is_finite()) {
            return Err(self.last_span().error("a weight is a number, zero or more"));
        }
        self.require("]")?;
        Ok(weight)
    }

    /// Parses one or more items with `separator` between them.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The text that has been taken since this was a copy of `earlier`.
    #[cfg(feature = "app")]
    pub fn taken_since(&self, earlier: &Self) -> &'a str {
        earlier.rest[..earlier.rest.len().saturating_sub(self.rest.len())].trim()
    }

    /// The place of the token taken last.
    pub fn last_span(&self) -> Span {
        let end = self.whole.len() - self.rest.len();
        self.span.narrow(self.whole, end - self.last.len()..end)
    }

    /// An error at the next token.
    pub fn expected(&self, what: &str) -> Error {
        let mut ahead = *self;
        match ahead.word().or_else(|| ahead.take(take_while(1.., |letter: char| !letter.is_whitespace()))) {
            Some(found) => ahead.last_span().error(format!("expected {what}, found `{found}`")),
            None => self.last_span().error(format!("expected {what} after this")),
        }
    }
}
