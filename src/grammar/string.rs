//! String grammars: sequential rewriting of a row of words.

use std::ops::Range;

use super::schedule::{Rewriter, RuleId, Schedule};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::observer::{Event, Observer, Preview, PreviewWord};
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

#[derive(Clone, Debug)]
struct Rule {
    weight: f64,
    left: Vec<Symbol>,
    rights: Vec<(f64, Vec<Symbol>)>,
}

#[derive(Clone, Debug)]
pub struct StringGrammar {
    pub axiom: Option<Vec<Symbol>>,
    rules: Vec<Rule>,
    pub schedule: Schedule,
}

impl StringGrammar {
    pub const KEYS: &[&str] = &["axiom", "apply", "rules"];

    pub fn read(step: &Node) -> Result<Self> {
        let axiom =
            step.optional("axiom", |node| node.scanner()?.parse_all(|scanner| Ok(symbols(scanner))))?;
        let rules = step.table("rules")?.iter().map(|entry| entry.node.scanner()?.parse_all(rule));
        Ok(Self { axiom, rules: rules.collect::<Result<_>>()?, schedule: Schedule::read(step)? })
    }

    /// Rewrites the axiom, or `earlier` if there is none.
    pub fn run(&self, earlier: &[Symbol], rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Vec<Symbol>> {
        let string = self.axiom.as_deref().unwrap_or(earlier).to_vec();
        let mut derivation = Derivation { rules: &self.rules, string, compared: 0, written: 0..0 };
        self.schedule.run(&mut derivation, earlier, rng, observer)?;
        Ok(derivation.string)
    }
}

/// Words, and round brackets as symbols of their own.
fn symbols(scanner: &mut Scanner<'_>) -> Vec<Symbol> {
    std::iter::from_fn(|| scanner.word().or_else(|| scanner.take("(")).or_else(|| scanner.take(")")))
        .map(Symbol::from)
        .collect()
}

fn rule(scanner: &mut Scanner<'_>) -> Result<Rule> {
    let weight = scanner.weight(&[])?.eval(&[]);
    let left = symbols(scanner);
    if left.is_empty() {
        return Err(scanner.expected("a symbol to rewrite"));
    }
    if !["=>", "->", "→"].iter().any(|arrow| scanner.eat(arrow)) {
        return Err(scanner.expected("`=>`"));
    }
    let rights = scanner.separated("|", |scanner| Ok((scanner.weight(&[])?.eval(&[]), symbols(scanner))))?;
    Ok(Rule { weight, left, rights })
}

struct Derivation<'a> {
    rules: &'a [Rule],
    string: Vec<Symbol>,
    compared: usize,
    written: Range<usize>,
}

pub fn sketch(string: &[Symbol], marked: Range<usize>) -> Preview {
    let word = |(index, symbol): (usize, &Symbol)| PreviewWord {
        text: symbol.to_string(),
        marked: marked.contains(&index),
    };
    Preview::Text(vec![string.iter().enumerate().map(word).collect()])
}

impl Rewriter for Derivation<'_> {
    fn weight(&self, rule: RuleId) -> f64 {
        self.rules[rule.index()].weight
    }

    fn sketch(&self) -> Preview {
        sketch(&self.string, self.written.clone())
    }

    fn apply(&mut self, rule: RuleId, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<bool> {
        let Rule { left, rights, .. } = &self.rules[rule.index()];
        self.compared += self.string.len() + rights.len();
        limits::MATCHING.check(self.compared)?;
        let windows = self.string.windows(left.len()).enumerate();
        let matches: Vec<usize> = windows.filter(|(_, window)| window == left).map(|(at, _)| at).collect();
        let Some(&at) = rng.pick(&matches) else { return Ok(false) };
        let Some(right) = rng.weighted(rights.iter().map(|right| right.0)) else { return Ok(false) };
        observer.emit(Event::Match(&|| sketch(&self.string, at..at + left.len())));
        self.written = at..at + rights[right].1.len();
        self.string.splice(at..at + left.len(), rights[right].1.iter().cloned());
        limits::SYMBOLS.check(self.string.len())?;
        Ok(true)
    }

    fn size(&self) -> usize {
        self.string.iter().filter(|symbol| !matches!(symbol.as_str(), "(" | ")")).count()
    }
}

#[cfg(test)]
mod tests {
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
        let lengths: std::collections::BTreeSet<_> =
            (0..50).map(|seed| run("r x1..(1+2)", seed).len()).collect();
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
