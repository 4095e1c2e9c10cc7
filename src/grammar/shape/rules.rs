//! The rules of a shape grammar, such as `lock = "[3] way hall +trap | way vault"`.

use super::template::{Stretch, Template};
use crate::base::document::{Entry, Node};
use crate::base::error::{Error, Result};
use crate::base::formula::Formula;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

/// The rule for a symbol that has none of its own.
const FALLBACK: &str = "any";

#[derive(Clone, Debug)]
enum Part {
    Shape(usize),
    Rule(usize),
    Thing(Symbol),
}

#[derive(Clone, Debug)]
struct Rule {
    name: Symbol,
    /// The part that stands for this rule.
    call: Part,
    choices: Vec<(Formula, Vec<Part>)>,
}

/// What weights can depend on.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShapeContext {
    /// From 0 at the first room to 1 at the deepest.
    pub progress: f64,
    pub difficulty: f64,
    /// The rooms that lead on from this one.
    pub exits: usize,
}

/// One outcome of a rule: passages, then the room, and the things to put in it.
#[derive(Debug, Default)]
pub struct ShapeDerivation<'a> {
    pub shapes: Vec<(&'a Template, Stretch)>,
    pub things: Vec<&'a Symbol>,
    pub rules: Vec<&'a Symbol>,
}

#[derive(Clone, Debug)]
pub struct ShapeGrammar {
    templates: Vec<Template>,
    rules: Vec<Rule>,
    registers: Vec<Formula>,
}

impl ShapeGrammar {
    pub fn read(step: &Node, walkable: &dyn Fn(char) -> Option<bool>) -> Result<Self> {
        let (shapes, rules) = (step.table("shapes")?, step.table("rules")?);
        let mut variables = vec!["progress", "difficulty", "exits"];
        let mut registers = Vec::new();
        for register in step.table("registers")? {
            registers.push(register.node.formula(&variables)?);
            variables.push(&register.key);
        }
        let part = |name: &str| {
            let find = |entries: &[Entry]| entries.iter().position(|entry| entry.key == name);
            let known = rules.iter().chain(shapes).map(|entry| entry.key.as_str());
            find(rules)
                .map(Part::Rule)
                .or(find(shapes).map(Part::Shape))
                .ok_or_else(|| Error::unknown("shape or rule", name, known))
        };
        let choice = |scanner: &mut Scanner<'_>| {
            let (weight, mut parts) = (scanner.weight(&variables)?, Vec::new());
            while !scanner.is_done() && !scanner.next_is("|") {
                parts.push(match scanner.eat("+") {
                    true => Part::Thing(scanner.require_word("a thing such as `monster`")?.into()),
                    false => part(scanner.require_word("a shape, a rule or `|`")?)
                        .map_err(|error| error.at(&scanner.last_span()))?,
                });
            }
            Ok((weight, parts))
        };
        let rule = |entry: &Entry| {
            if shapes.iter().any(|shape| shape.key == entry.key) {
                return Err(entry
                    .key_span
                    .error(format!("`{}` is both a rule and a shape", entry.key))
                    .hint("rename one of them"));
            }
            let choices = entry.node.scanner()?.parse_all(|scanner| scanner.separated("|", choice))?;
            Ok(Rule { name: entry.key.as_str().into(), call: part(&entry.key)?, choices })
        };
        let templates = shapes.iter().map(|entry| Template::read(entry, walkable)).collect::<Result<_>>()?;
        Ok(Self { templates, rules: rules.iter().map(rule).collect::<Result<_>>()?, registers })
    }

    pub fn derive(
        &self,
        symbol: &Symbol,
        context: ShapeContext,
        rng: &mut Rng,
    ) -> Result<ShapeDerivation<'_>> {
        let mut values = vec![context.progress, context.difficulty, context.exits as f64];
        for register in &self.registers {
            values.push(register.eval(&values));
        }
        let find = |name: &str| self.rules.iter().position(|rule| rule.name.as_str() == name);
        let first = find(symbol.as_str()).or_else(|| find(FALLBACK)).ok_or_else(|| {
            Error::input(format!("no shape rule for `{symbol}`"))
                .hint(format!("add a rule named `{symbol}`, or `{FALLBACK}` for all the rest"))
        })?;
        let (mut derivation, mut pending) = (ShapeDerivation::default(), vec![&self.rules[first].call]);
        while let Some(part) = pending.pop() {
            match part {
                Part::Shape(index) => {
                    derivation.shapes.push((&self.templates[*index], self.templates[*index].stretch(rng)))
                }
                Part::Thing(thing) => derivation.things.push(thing),
                Part::Rule(index) => {
                    let Rule { name, choices, .. } = &self.rules[*index];
                    derivation.rules.push(name);
                    limits::SHAPE_RULES
                        .check(derivation.rules.len())
                        .map_err(|error| error.context(format_args!("rule `{name}`")))?;
                    let chosen = rng.weighted(choices.iter().map(|(weight, _)| weight.eval(&values)));
                    pending.extend(chosen.into_iter().flat_map(|chosen| choices[chosen].1.iter().rev()));
                }
            }
        }
        Ok(derivation)
    }
}
