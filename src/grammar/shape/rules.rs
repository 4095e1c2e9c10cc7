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
const FALLBACK_RULE: &str = "any";

/// What weights can depend on.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShapeContext {
    /// From 0 at the first room to 1 at the deepest.
    pub progress: f64,
    pub difficulty: f64,
    /// The rooms that lead on from this one.
    pub exits: usize,
}

impl ShapeContext {
    /// What formulas call the fields, in the order of [`Self::values`].
    const VARIABLES: [&str; 3] = ["progress", "difficulty", "exits"];

    fn values(self) -> [f64; 3] {
        [self.progress, self.difficulty, self.exits as f64]
    }
}

/// One outcome of a rule.
#[derive(Debug, Default)]
pub struct ShapeDerivation<'a> {
    /// Passages, and then the room.
    pub shapes: Vec<(&'a Template, Stretch)>,
    /// What to put in the room.
    pub things: Vec<&'a Symbol>,
    /// The names of the rules that were applied.
    pub rules: Vec<&'a Symbol>,
}

/// Shapes, and the rules that choose among them.
#[derive(Clone, Debug)]
pub struct ShapeGrammar {
    templates: Vec<Template>,
    rules: Vec<ShapeRule>,
    /// Named formulas for weights to read. Each may read the context and the registers before it.
    registers: Vec<Formula>,
}

#[derive(Clone, Debug)]
struct ShapeRule {
    name: Symbol,
    alternatives: Vec<ShapeAlternative>,
}

/// One right side of a rule.
#[derive(Clone, Debug)]
struct ShapeAlternative {
    weight: Formula,
    parts: Vec<ShapePart>,
}

/// One word of a right side.
#[derive(Clone, Debug)]
enum ShapePart {
    /// The template with this index.
    Shape(usize),
    /// The rule with this index.
    Rule(usize),
    /// Something to put in the room, written as `+trap`.
    Content(Symbol),
}

impl ShapeGrammar {
    /// `walkable` tells whether the terrain with some glyph can be walked on, or `None` if there is none.
    pub fn read(step: &Node, walkable: &dyn Fn(char) -> Option<bool>) -> Result<Self> {
        let mut parser = ShapeRuleParser {
            shapes: step.table("shapes")?,
            rules: step.table("rules")?,
            variables: ShapeContext::VARIABLES.to_vec(),
        };
        let mut registers = Vec::new();
        for register in step.table("registers")? {
            registers.push(register.node.formula(&parser.variables)?);
            parser.variables.push(&register.key);
        }
        let templates =
            parser.shapes.iter().map(|entry| Template::read(entry, walkable)).collect::<Result<_>>()?;
        let rules = parser.rules.iter().map(|entry| parser.read_rule(entry)).collect::<Result<_>>()?;
        Ok(Self { templates, rules, registers })
    }

    /// Expands the rule for `symbol`, from left to right, until only shapes and contents are left.
    pub fn derive(
        &self,
        symbol: &Symbol,
        context: ShapeContext,
        rng: &mut Rng,
    ) -> Result<ShapeDerivation<'_>> {
        let values = self.variable_values(context);
        let mut derivation = ShapeDerivation::default();
        let first_parts = self.rule_for(symbol)?.apply(&values, &mut derivation, rng)?;
        // What is still to be expanded, with the leftmost part on top.
        let mut stack: Vec<&ShapePart> = first_parts.iter().rev().collect();
        while let Some(part) = stack.pop() {
            match part {
                ShapePart::Shape(index) => {
                    let template = &self.templates[*index];
                    let stretch = template.random_stretch(rng);
                    derivation.shapes.push((template, stretch));
                }
                ShapePart::Content(name) => derivation.things.push(name),
                ShapePart::Rule(index) => {
                    let parts = self.rules[*index].apply(&values, &mut derivation, rng)?;
                    stack.extend(parts.iter().rev());
                }
            }
        }
        Ok(derivation)
    }

    /// The context's values, and then the registers'.
    fn variable_values(&self, context: ShapeContext) -> Vec<f64> {
        let mut values = context.values().to_vec();
        for register in &self.registers {
            values.push(register.eval(&values));
        }
        values
    }

    fn rule_for(&self, symbol: &Symbol) -> Result<&ShapeRule> {
        let find = |name: &str| self.rules.iter().find(|rule| rule.name.as_str() == name);
        find(symbol.as_str()).or_else(|| find(FALLBACK_RULE)).ok_or_else(|| {
            Error::input(format!("no shape rule for `{symbol}`"))
                .hint(format!("add a rule named `{symbol}`, or `{FALLBACK_RULE}` for all the rest"))
        })
    }
}

impl ShapeRule {
    /// Notes the rule in `derivation` and draws an alternative. If none has any weight, there are no parts.
    fn apply<'a>(
        &'a self,
        values: &[f64],
        derivation: &mut ShapeDerivation<'a>,
        rng: &mut Rng,
    ) -> Result<&'a [ShapePart]> {
        derivation.rules.push(&self.name);
        limits::SHAPE_RULES
            .check(derivation.rules.len())
            .map_err(|error| error.context(format_args!("rule `{}`", self.name)))?;
        let weights = self.alternatives.iter().map(|alternative| alternative.weight.eval(values));
        match rng.weighted(weights) {
            Some(chosen) => Ok(&self.alternatives[chosen].parts),
            None => Ok(&[]),
        }
    }
}

/// Parses rules, knowing the names that they may use.
struct ShapeRuleParser<'a> {
    shapes: &'a [Entry],
    rules: &'a [Entry],
    variables: Vec<&'a str>,
}

impl ShapeRuleParser<'_> {
    fn read_rule(&self, entry: &Entry) -> Result<ShapeRule> {
        if self.shapes.iter().any(|shape| shape.key == entry.key) {
            let message = format!("`{}` is both a rule and a shape", entry.key);
            return Err(entry.key_span.error(message).hint("rename one of them"));
        }
        let scanner = entry.node.scanner()?;
        let alternatives =
            scanner.parse_all(|scanner| scanner.separated("|", |scanner| self.parse_alternative(scanner)))?;
        Ok(ShapeRule { name: entry.key.as_str().into(), alternatives })
    }

    fn parse_alternative(&self, scanner: &mut Scanner<'_>) -> Result<ShapeAlternative> {
        let weight = scanner.weight(&self.variables)?;
        let mut parts = Vec::new();
        while !scanner.is_done() && !scanner.next_is("|") {
            parts.push(self.parse_part(scanner)?);
        }
        Ok(ShapeAlternative { weight, parts })
    }

    fn parse_part(&self, scanner: &mut Scanner<'_>) -> Result<ShapePart> {
        if scanner.eat("+") {
            return Ok(ShapePart::Content(scanner.require_word("a thing such as `monster`")?.into()));
        }
        let name = scanner.require_word("a shape, a rule or `|`")?;
        if let Some(index) = self.rules.iter().position(|rule| rule.key == name) {
            return Ok(ShapePart::Rule(index));
        }
        if let Some(index) = self.shapes.iter().position(|shape| shape.key == name) {
            return Ok(ShapePart::Shape(index));
        }
        let known = self.rules.iter().chain(self.shapes).map(|entry| entry.key.as_str());
        Err(Error::unknown("shape or rule", name, known).at(&scanner.last_span()))
    }
}
