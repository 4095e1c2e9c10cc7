//! Finds the rules of an L-system that can never apply, which are most likely mistakes.

use std::collections::BTreeSet;

use super::rule::{LSystemRule, ModulePattern, WrittenModule};
use super::system::LSystem;
use crate::base::formula::Formula;

/// A warning for each rule that can never apply.
pub fn unusable_rule_warnings(system: &LSystem) -> Vec<String> {
    let reachable = reachable_modules(system);
    let mut warnings = Vec::new();
    for (index, rule) in system.rules.iter().enumerate() {
        if let Some(reason) = why_unusable(system, index, &reachable) {
            warnings.push(format!("the rule `{}` can never apply: {reason}", rule.text));
        }
    }
    warnings
}

/// The modules that may ever appear: those of the axiom, and of each rule that needs only such modules.
fn reachable_modules(system: &LSystem) -> BTreeSet<ModulePattern> {
    let mut reachable = BTreeSet::new();
    for (index, &symbol) in system.axiom.symbols.iter().enumerate() {
        reachable.insert(ModulePattern { symbol, arity: system.axiom.numbers(index).len() });
    }
    let mut waiting: Vec<&LSystemRule> = system.rules.iter().collect();
    while let Some(index) = waiting.iter().position(|rule| missing_module(rule, &reachable).is_none()) {
        let rule = waiting.swap_remove(index);
        reachable.extend(rule.successor.iter().map(WrittenModule::pattern));
    }
    reachable
}

/// The first module that `rule` needs and that is not among the `reachable`.
fn missing_module(rule: &LSystemRule, reachable: &BTreeSet<ModulePattern>) -> Option<ModulePattern> {
    let needed = rule.left_context.iter().chain([&rule.predecessor]).chain(&rule.right_context);
    needed.copied().find(|module| !reachable.contains(module))
}

fn why_unusable(system: &LSystem, index: usize, reachable: &BTreeSet<ModulePattern>) -> Option<String> {
    let rule = &system.rules[index];
    if let Some(missing) = missing_module(rule, reachable) {
        let detail = if missing.arity > 0 { " with those numbers" } else { "" };
        return Some(format!("nothing makes `{}`{detail}", system.axiom.letter(missing.symbol)));
    }
    if let Some(earlier) = system.rules[..index].iter().find(|earlier| shadows(earlier, rule)) {
        return Some(format!("`{}` always comes first; give both a probability to mix them", earlier.text));
    }
    let mut context = rule.left_context.iter().chain(&rule.right_context);
    if context.any(|module| system.ignored.contains(&module.symbol)) {
        return Some("its context is an ignored symbol".to_owned());
    }
    if rule.probability == Some(0.0) || matches!(rule.condition, Some(Formula::Number(0.0))) {
        return Some("its condition or probability is zero".to_owned());
    }
    None
}

/// Whether `earlier` matches wherever `later` does, and leaves it no chance of being drawn.
fn shadows(earlier: &LSystemRule, later: &LSystemRule) -> bool {
    let same_left_side = earlier.left_context == later.left_context
        && earlier.predecessor == later.predecessor
        && earlier.right_context == later.right_context;
    let both_are_drawn = earlier.probability.is_some() && later.probability.is_some();
    same_left_side && earlier.condition.is_none() && !both_are_drawn
}
