//! String grammars: a row of words, rewritten at one place at a time.

use std::ops::Range;

use super::schedule::{Rewriter, RuleId, Schedule};
use super::syntax::{BRACKETS, parse_fixed_weight, take_symbol};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::observer::{Observer, Preview, PreviewWord};
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

/// The rules of a `string` step, and the order in which they apply.
#[derive(Clone, Debug)]
pub struct StringGrammar {
    pub axiom: Option<Vec<Symbol>>,
    rules: Vec<StringRule>,
    pub schedule: Schedule,
}

impl StringGrammar {
    pub const KEYS: &[&str] = &["axiom", "apply", "rules"];

    pub fn read(step: &Node) -> Result<Self> {
        let axiom =
            step.optional("axiom", |node| node.scanner()?.parse_all(|scanner| Ok(parse_symbols(scanner))))?;
        let mut rules = Vec::new();
        for entry in step.table("rules")? {
            rules.push(entry.node.scanner()?.parse_all(parse_rule)?);
        }
        Ok(Self { axiom, rules, schedule: Schedule::read(step)? })
    }

    /// Rewrites the axiom, or `earlier` if there is none.
    pub fn run(&self, earlier: &[Symbol], rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Vec<Symbol>> {
        let string = self.axiom.as_deref().unwrap_or(earlier).to_vec();
        let mut rewriter = StringRewriter { rules: &self.rules, string, comparisons: 0, last_written: 0..0 };
        self.schedule.run(&mut rewriter, earlier, rng, observer)?;
        Ok(rewriter.string)
    }
}

/// A rule such as `[2] a B => [3] a b | c`.
#[derive(Clone, Debug)]
struct StringRule {
    weight: f64,
    /// Never empty.
    left: Vec<Symbol>,
    alternatives: Vec<StringAlternative>,
}

/// One right side of a rule.
#[derive(Clone, Debug)]
struct StringAlternative {
    weight: f64,
    symbols: Vec<Symbol>,
}

fn parse_rule(scanner: &mut Scanner<'_>) -> Result<StringRule> {
    let weight = parse_fixed_weight(scanner)?;
    let left = parse_symbols(scanner);
    if left.is_empty() {
        return Err(scanner.expected("a symbol to rewrite"));
    }
    let has_arrow = scanner.eat("=>") || scanner.eat("->") || scanner.eat("→");
    if !has_arrow {
        return Err(scanner.expected("`=>`"));
    }
    Ok(StringRule { weight, left, alternatives: scanner.separated("|", parse_alternative)? })
}

fn parse_alternative(scanner: &mut Scanner<'_>) -> Result<StringAlternative> {
    let weight = parse_fixed_weight(scanner)?;
    Ok(StringAlternative { weight, symbols: parse_symbols(scanner) })
}

fn parse_symbols(scanner: &mut Scanner<'_>) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    while let Some(symbol) = take_symbol(scanner) {
        symbols.push(symbol.into());
    }
    symbols
}

/// A string as one line of words, with those in `marked` highlighted.
pub fn sketch(string: &[Symbol], marked: Range<usize>) -> Preview {
    let mut words = Vec::new();
    for (index, symbol) in string.iter().enumerate() {
        words.push(PreviewWord { text: symbol.to_string(), marked: marked.contains(&index) });
    }
    Preview::Text(vec![words])
}

/// A string while it is rewritten.
struct StringRewriter<'a> {
    rules: &'a [StringRule],
    string: Vec<Symbol>,
    /// The work done so far, for [`limits::MATCHING`].
    comparisons: usize,
    last_written: Range<usize>,
}

impl StringRewriter<'_> {
    /// Every index at which `pattern` starts.
    fn find_matches(&self, pattern: &[Symbol]) -> Vec<usize> {
        let windows = self.string.windows(pattern.len()).enumerate();
        windows.filter(|(_, window)| *window == pattern).map(|(start, _)| start).collect()
    }
}

impl Rewriter for StringRewriter<'_> {
    fn weight(&self, rule: RuleId) -> f64 {
        self.rules[rule.index()].weight
    }

    fn apply(&mut self, rule: RuleId, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<bool> {
        let StringRule { left, alternatives, .. } = &self.rules[rule.index()];
        self.comparisons += self.string.len() + alternatives.len();
        limits::MATCHING.check(self.comparisons)?;

        let matches = self.find_matches(left);
        let Some(&start) = rng.pick(&matches) else { return Ok(false) };
        let weights = alternatives.iter().map(|alternative| alternative.weight);
        let Some(chosen) = rng.weighted(weights) else { return Ok(false) };
        let matched = start..start + left.len();
        observer.emit(|listener| listener.on_match(&|| sketch(&self.string, matched.clone())));

        let replacement = &alternatives[chosen].symbols;
        self.string.splice(matched, replacement.iter().cloned());
        self.last_written = start..start + replacement.len();
        limits::SYMBOLS.check(self.string.len())?;
        Ok(true)
    }

    fn preview(&self) -> Preview {
        sketch(&self.string, self.last_written.clone())
    }

    /// Brackets do not count.
    fn size(&self) -> usize {
        self.string.iter().filter(|symbol| !BRACKETS.contains(&symbol.as_str())).count()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::base::document::toml;

    fn derive(step: &str, seed: u64) -> Result<String> {
        let string =
            StringGrammar::read(&toml(step))?.run(&[], &mut Rng::new(seed), &mut Observer::default())?;
        Ok(string.iter().map(Symbol::as_str).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn left_sides_of_several_symbols_derive_a_context_sensitive_language() {
        let step = "axiom = 'S'
            apply = ['grow x2', 'stop', 'swap *', 'b *']
            [rules]
            grow = 'S => a S B c'
            stop = 'S => a b c'
            swap = 'c B => B c'
            b = 'b B -> b b'";
        for seed in 0..5 {
            assert_eq!(derive(step, seed).unwrap(), "a a a b b b c c c");
        }
    }

    #[test]
    fn alternatives_follow_their_weights() {
        let step = "axiom = 'S'\nrules.s = 'S => [3] often | seldom | [0] never'";
        let results: Vec<_> = (0..1000).map(|seed| derive(step, seed).unwrap()).collect();
        let often = results.iter().filter(|result| *result == "often").count();
        assert!((700..800).contains(&often), "{often}");
        assert!(!results.contains(&"never".to_owned()));
    }

    #[test]
    fn counts_ranges_and_sizes_are_honoured() {
        let run = |apply, seed| {
            derive(&format!("axiom = 'a'\napply = '{apply}'\nrules.r = 'a => a a'"), seed).unwrap()
        };
        assert_eq!(run("r until 4", 0), "a a a a");
        let lengths: BTreeSet<_> = (0..50).map(|seed| run("r x1..(1+2)", seed).len()).collect();
        assert_eq!(Vec::from_iter(lengths), [3, 5, 7]);
    }

    #[test]
    fn a_list_within_apply_goes_round_until_nothing_applies() {
        let step = "axiom = 'S'\napply = [['a x2 until 7', 'b x1 until 7']]\nrules = { a = 'S => a S', b = 'S => b S' }";
        assert_eq!(derive(step, 0).unwrap(), "a a b a a b S");
    }

    #[test]
    fn an_endless_rule_is_named() {
        let error = derive("axiom = 'a'\nrules.spin = 'a => a'", 0).unwrap_err();
        assert!(error.message().starts_with("rule `spin`: past the limit"), "{error}");
    }
}
