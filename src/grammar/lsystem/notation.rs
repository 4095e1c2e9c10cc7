//! Parses rules as books and web pages print them: `p1: A(x) < B > C : x > 1 → B(x - 1)C : 0.5`.

use winnow::token::any;

use super::rule::{LSystemRule, ModulePattern, WrittenModule};
use super::rule_text::{LSystemRuleText, replace_typeset_signs};
use super::word::FIRST_NON_ASCII;
use crate::base::error::{Error, Result, Span};
use crate::base::formula::Formula;
use crate::base::scanner::Scanner;

/// Parses the axiom and the rules of one system, which share an alphabet and constants.
#[derive(Clone)]
pub struct LSystemParser<'a> {
    constant_names: Vec<&'a str>,
    /// The letters beyond ASCII met so far.
    non_ascii: Vec<char>,
}

impl<'a> LSystemParser<'a> {
    pub fn new(constant_names: Vec<&'a str>) -> Self {
        Self { constant_names, non_ascii: Vec::new() }
    }

    /// The letters that the symbols from [`FIRST_NON_ASCII`] on stand for.
    pub fn into_non_ascii(self) -> Vec<char> {
        self.non_ascii
    }

    pub fn parse_rule(&mut self, written: &str, span: &Span) -> Result<LSystemRule> {
        let typed = replace_typeset_signs(written);
        let text = written.trim();
        let Some(parts) = LSystemRuleText::split(&typed, span) else {
            let hint = "write a rule as `F -> F[+F]F`, on one line, and start a comment's line with `#`";
            return Err(span.error(format!("`{text}` has no arrow")).hint(hint));
        };

        let mut parameters = Vec::new();
        let left_context = self.parse_patterns(parts.left_context, span, &mut parameters)?;
        let predecessors = self.parse_patterns(parts.predecessor, span, &mut parameters)?;
        let right_context = self.parse_patterns(parts.right_context, span, &mut parameters)?;
        let [predecessor] = predecessors[..] else {
            let hint = "give a name such as `Fl` one letter, and write a context as in `A < B > C -> X`";
            let message = format!("`{text}` must rewrite exactly one symbol, which is one character");
            return Err(span.error(message).hint(hint));
        };

        let parameters: Vec<&str> = parameters.iter().map(String::as_str).collect();
        let condition = self.parse_condition(parts.condition, span, &parameters)?;
        if parts.probability.is_some_and(|probability| probability < 0.0 || !probability.is_finite()) {
            return Err(span.error("a probability is a number, zero or more"));
        }
        Ok(LSystemRule {
            index: 0,
            text: text.to_owned(),
            left_context,
            predecessor,
            right_context,
            condition,
            successor: self.parse_word(parts.successor, span, &parameters)?,
            probability: parts.probability,
        })
    }

    /// A successor or an axiom, whose formulas may read `parameters`. `ε` and `λ` are the empty word.
    pub fn parse_word(
        &mut self,
        text: &str,
        span: &Span,
        parameters: &[&str],
    ) -> Result<Vec<WrittenModule<Formula>>> {
        let text = replace_typeset_signs(text);
        if matches!(text.trim(), "ε" | "λ") {
            return Ok(Vec::new());
        }
        let variables = [parameters, &self.constant_names].concat();
        self.parse_modules(&text, span, |scanner| {
            Formula::parse(scanner, &variables).map_err(|error| error.context("in a symbol's round brackets"))
        })
    }

    /// Modules such as `A(x,y)B`. Adds the names of their numbers to `parameters`.
    fn parse_patterns(
        &mut self,
        text: &str,
        span: &Span,
        parameters: &mut Vec<String>,
    ) -> Result<Vec<ModulePattern>> {
        let mut patterns = Vec::new();
        for module in self.parse_modules(text, span, parse_parameter)? {
            patterns.push(module.pattern());
            parameters.extend(module.arguments);
        }
        Ok(patterns)
    }

    fn parse_condition(&self, text: &str, span: &Span, parameters: &[&str]) -> Result<Option<Formula>> {
        if text.trim().is_empty() {
            return Ok(None);
        }
        let text = double_logical_operators(text);
        let variables = [parameters, &self.constant_names].concat();
        Scanner::new(&text, span).parse_all(|scanner| Formula::parse(scanner, &variables)).map(Some)
    }

    /// Symbols, each with whatever stands in round brackets after it.
    fn parse_modules<T>(
        &mut self,
        text: &str,
        span: &Span,
        mut parse_argument: impl FnMut(&mut Scanner<'_>) -> Result<T>,
    ) -> Result<Vec<WrittenModule<T>>> {
        let mut scanner = Scanner::new(text, span);
        let mut modules = Vec::new();
        while let Some(letter) = scanner.take(any).and_then(|taken| taken.chars().next()) {
            if matches!(letter, '(' | ')') {
                return Err(scanner
                    .last_span()
                    .error("round brackets hold the numbers of the symbol before them")
                    .hint("a branch is written `[F]`, and a probability as in `F -> FF : 0.5`"));
            }
            let mut arguments = Vec::new();
            if scanner.eat("(") {
                arguments = scanner.separated(",", &mut parse_argument)?;
                scanner.require(")")?;
            }
            modules.push(WrittenModule { symbol: self.intern(letter)?, arguments });
        }
        Ok(modules)
    }

    /// The byte that stands for `letter`. A new letter beyond ASCII gets the next one that is free.
    fn intern(&mut self, letter: char) -> Result<u8> {
        if letter.is_ascii() {
            return Ok(letter as u8);
        }
        let index = self.non_ascii.iter().position(|&known| known == letter).unwrap_or(self.non_ascii.len());
        if index == self.non_ascii.len() {
            self.non_ascii.push(letter);
        }
        u8::try_from(usize::from(FIRST_NON_ASCII) + index)
            .map_err(|_| Error::input("past the limit of 128 symbols beyond ASCII"))
    }
}

fn parse_parameter(scanner: &mut Scanner<'_>) -> Result<String> {
    Ok(scanner.require_word("a name for the number")?.to_owned())
}

/// The book writes `=`, `&` and `|` where formulas here double them. Both spellings are accepted.
fn double_logical_operators(condition: &str) -> String {
    let all_single = condition.replace("==", "=").replace("&&", "&").replace("||", "|");
    let all_double = all_single.replace('=', "==").replace('&', "&&").replace('|', "||");
    // That also doubled the `=` of these three.
    all_double.replace("<==", "<=").replace(">==", ">=").replace("!==", "!=")
}
