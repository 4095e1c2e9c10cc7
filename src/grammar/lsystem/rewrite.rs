//! Expands any L-system, by rewriting the whole string once for each level of depth.

use super::context::ContextIndex;
use super::rule::LSystemRule;
use super::system::LSystem;
use super::word::{LString, SYMBOL_COUNT};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::random::Rng;

/// Probabilities that fall short of 1 by more than this leave a chance that no rule applies. A smaller gap
/// is taken for rounding, as in three rules of 0.33.
const ROUNDING_GAP: f64 = 0.02;

pub fn rewrite_to_depth(system: &LSystem, rng: &mut Rng) -> Result<LString> {
    limits::DEPTH.check(system.depth)?;
    let mut word = system.axiom.clone();
    let mut work = 0;
    for depth in 1..=system.depth {
        word = rewrite_once(system, &word, &mut work, rng, |_rule, _next| Ok(()))
            .map_err(|error| error.context(format_args!("stopped at depth {depth} of {}", system.depth)))?;
    }
    Ok(word)
}

/// The string after `word`. After each symbol, `note` is given its rule, if any, and the new string so far.
pub fn rewrite_once(
    system: &LSystem,
    word: &LString,
    work: &mut usize,
    rng: &mut Rng,
    note: impl FnMut(Option<&LSystemRule>, &LString) -> Result<()>,
) -> Result<LString> {
    let mut rules_by_symbol = vec![Vec::new(); SYMBOL_COUNT];
    for rule in &system.rules {
        rules_by_symbol[usize::from(rule.predecessor.symbol)].push(rule);
    }
    LSystemPass::new(system, word).rewrite(&rules_by_symbol, work, rng, note)
}

/// One rewriting of every symbol. Rules see only the old string, so they all apply as if at once.
struct LSystemPass<'a> {
    word: &'a LString,
    /// Built only if some rule has a context.
    context: Option<ContextIndex<'a>>,
    constants: &'a [f64],
    /// The variables of the rule that was tried last.
    values: Vec<f64>,
}

impl<'a> LSystemPass<'a> {
    fn new(system: &'a LSystem, word: &'a LString) -> Self {
        let needs_context = system.rules.iter().any(LSystemRule::has_context);
        let context = needs_context.then(|| ContextIndex::new(word, &system.ignored));
        Self { word, context, constants: &system.constants, values: Vec::new() }
    }

    /// The next string. `work` counts the symbols and rules looked at in all passes.
    fn rewrite(
        mut self,
        rules_by_symbol: &[Vec<&LSystemRule>],
        work: &mut usize,
        rng: &mut Rng,
        mut note: impl FnMut(Option<&LSystemRule>, &LString) -> Result<()>,
    ) -> Result<LString> {
        let mut next = LString::plain(Vec::new(), self.word.non_ascii.clone());
        for (index, &symbol) in self.word.symbols.iter().enumerate() {
            let rules = &rules_by_symbol[usize::from(symbol)];
            let chosen = self.choose_rule(rules, index, rng);
            if let Some(rule) = chosen {
                for module in &rule.successor {
                    next.push(
                        module.symbol,
                        module.arguments.iter().map(|formula| formula.eval(&self.values)),
                    );
                }
            } else {
                next.push(symbol, self.word.numbers(index).iter().copied());
            }
            note(chosen, &next)?;
            *work += 1 + rules.len();
            limits::L_MODULES.check(next.size())?;
            limits::L_WORK.check(*work)?;
        }
        Ok(next)
    }

    /// The first rule that matches at `index`. If that has a probability, one is drawn from all that match.
    /// Leaves the chosen rule's variables in `values`.
    fn choose_rule<'r>(
        &mut self,
        rules: &[&'r LSystemRule],
        index: usize,
        rng: &mut Rng,
    ) -> Option<&'r LSystemRule> {
        for (place, &rule) in rules.iter().enumerate() {
            if !self.try_match(rule, index) {
                continue;
            }
            if rule.probability.is_none() {
                return Some(rule);
            }
            return self.draw_rule(&rules[place..], index, rng);
        }
        None
    }

    /// Draws among the `rules` that match, as the first does. If that has a context, it takes precedence
    /// over those without one, and they are left out.
    fn draw_rule<'r>(
        &mut self,
        rules: &[&'r LSystemRule],
        index: usize,
        rng: &mut Rng,
    ) -> Option<&'r LSystemRule> {
        let mut candidates = Vec::new();
        for &rule in rules {
            if rule.has_context() == rules[0].has_context() && self.try_match(rule, index) {
                candidates.push(rule);
            }
        }
        let probabilities = candidates.iter().map(|rule| rule.probability.unwrap_or(0.0));
        let gap = 1.0 - probabilities.clone().sum::<f64>();
        let chance_of_none = if gap > ROUNDING_GAP { gap } else { 0.0 };
        let drawn = rng.weighted(probabilities.chain([chance_of_none]))?;
        let rule = *candidates.get(drawn)?;
        // Later candidates have overwritten its variables.
        self.try_match(rule, index);
        Some(rule)
    }

    /// Whether `rule` applies at `index`. If so, `values` holds the variables for its formulas.
    fn try_match(&mut self, rule: &LSystemRule, index: usize) -> bool {
        let numbers = self.word.numbers(index);
        if numbers.len() != rule.predecessor.arity {
            return false;
        }
        self.values.clear();
        if let Some(context) = &self.context
            && !context.match_left(index, &rule.left_context, &mut self.values)
        {
            return false;
        }
        self.values.extend(numbers);
        if let Some(context) = &self.context
            && !context.match_right(index, &rule.right_context, &mut self.values)
        {
            return false;
        }
        self.values.extend(self.constants);
        rule.condition.as_ref().is_none_or(|condition| condition.eval(&self.values) != 0.0)
    }
}
