//! The rules of a shape grammar, such as `lock = "[3] way hall +trap | way vault"`.

use std::sync::Arc;

use super::inset::Insets;
use super::template::{ShapeSettings, Stretch, Template};
use crate::base::document::{Entry, Node};
use crate::base::error::{Error, Result};
use crate::base::formula::Formula;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

/// The rule for a symbol that has none of its own.
const FALLBACK_RULE: &str = "any";
/// How many of the latest rooms `reuse` looks back over: about as many as a player keeps in mind.
const REMEMBERED_ROOMS: usize = 24;
/// A shape must keep some weight, or a rule could be left with no alternative.
const MIN_REUSE: f64 = 0.01;

/// What weights can depend on.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShapeContext {
    /// From 0 at the first room to 1 at the deepest.
    pub progress: f64,
    pub difficulty: f64,
    /// The rooms that lead on from this one.
    pub exits: usize,
    /// By its index in [`ShapeSettings::regions`].
    pub region: Option<usize>,
}

impl ShapeContext {
    /// What formulas call the fields, in the order of [`Self::values`].
    const VARIABLES: [&str; 3] = ["progress", "difficulty", "exits"];

    fn values(self) -> [f64; 3] {
        [self.progress, self.difficulty, self.exits as f64]
    }
}

/// What the word after a `+` names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PlusWord {
    /// Something to put in the room.
    Thing,
    /// The rule that rewrites the new connectors.
    Rule,
}

/// One outcome of a rule.
#[derive(Debug, Default)]
pub struct ShapeDerivation<'a> {
    /// Passages, and then the room.
    pub shapes: Vec<(&'a Template, Stretch)>,
    /// The words after a `+`, such as what to put in the room.
    pub things: Vec<&'a Symbol>,
    /// The names of the rules that were applied.
    pub rules: Vec<&'a Symbol>,
}

/// The shapes of a level's rooms so far, and of its passages if they have a `limit`, once for each use.
#[derive(Clone, Debug, Default)]
pub struct ShapeUses<'a> {
    used: Vec<&'a Template>,
}

impl<'a> ShapeUses<'a> {
    pub fn add(&mut self, derivation: &ShapeDerivation<'a>) {
        let Some((&(room, _), passages)) = derivation.shapes.split_last() else { return };
        let passages = passages.iter().map(|&(template, _)| template);
        self.used.extend(passages.filter(|template| template.limit.is_some()).chain([room]));
    }

    fn recent_count(&self, template: &Template) -> usize {
        self.used.iter().rev().take(REMEMBERED_ROOMS).filter(|&&used| std::ptr::eq(used, template)).count()
    }

    /// A mark to [`truncate`](Self::truncate) back to.
    pub fn count(&self) -> usize {
        self.used.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.used.truncate(count);
    }

    /// With the uses in a derivation that is under way.
    fn is_used_up(&self, template: &Template, derivation: &ShapeDerivation<'_>) -> bool {
        let all = self.used.iter().chain(derivation.shapes.iter().map(|(template, _)| template));
        template.limit.is_some_and(|limit| all.filter(|used| used.name == template.name).count() >= limit)
    }
}

/// Shapes, and the rules that choose among them.
#[derive(Clone, Debug)]
pub struct ShapeGrammar {
    templates: Vec<Template>,
    /// The indices of those that have a `limit`.
    limited: Vec<usize>,
    rules: Vec<ShapeRule>,
    contents: Vec<Symbol>,
    region_count: usize,
    /// What an alternative's weight is multiplied by for each recent room with a shape that it names.
    reuse: f64,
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
#[derive(Clone, Copy, Debug, PartialEq)]
enum ShapePart {
    /// The template with this index.
    Shape(usize),
    /// The rule with this index.
    Rule(usize),
    /// Something to put in the room, written as `+trap`, by its index in the grammar's `contents`.
    Content(usize),
}

impl ShapeGrammar {
    pub fn read(step: &Node, settings: &ShapeSettings<'_>) -> Result<Self> {
        Self::read_with(step, settings, &ShapeContext::VARIABLES, PlusWord::Thing)
    }

    /// Reads a grammar whose weights are formulas over `variables`, then the regions and the registers.
    pub(super) fn read_with(
        step: &Node,
        settings: &ShapeSettings<'_>,
        variables: &[&str],
        plus_word: PlusWord,
    ) -> Result<Self> {
        let mut parser = ShapeRuleParser {
            shapes: step.table("shapes")?,
            rules: step.table("rules")?,
            variables: variables.to_vec(),
            plus_word,
            contents: Vec::new(),
        };
        parser.variables.extend(settings.regions);
        let mut registers = Vec::new();
        for register in step.table("registers")? {
            registers.push(register.node.formula(&parser.variables)?);
            parser.variables.push(&register.key);
        }
        let insets = Arc::new(Insets::read(step)?);
        let templates: Vec<Template> = parser
            .shapes
            .iter()
            .map(|entry| Template::read(entry, settings, &insets))
            .collect::<Result<_>>()?;
        let rules = parser.rules.iter().map(|entry| parser.read_rule(entry)).collect::<Result<_>>()?;
        let limited = (0..templates.len()).filter(|&index| templates[index].limit.is_some()).collect();
        Ok(Self {
            templates,
            limited,
            rules,
            contents: parser.contents,
            region_count: settings.regions.len(),
            reuse: step.optional("reuse", |share| share.number(MIN_REUSE..=1.0))?.unwrap_or(1.0),
            registers,
        })
    }

    /// Expands the rule for `symbol`, from left to right, until only shapes and contents are left.
    ///
    /// It is an unmet error if that cannot be done without a shape that `uses` has used up.
    pub fn derive(
        &self,
        symbol: &Symbol,
        context: ShapeContext,
        uses: &ShapeUses<'_>,
        rng: &mut Rng,
    ) -> Result<ShapeDerivation<'_>> {
        self.derive_with(symbol, self.variable_values(context), uses, rng)
    }

    /// The same, given the `values` of the variables that come before the registers.
    pub(super) fn derive_with(
        &self,
        symbol: &Symbol,
        mut values: Vec<f64>,
        uses: &ShapeUses<'_>,
        rng: &mut Rng,
    ) -> Result<ShapeDerivation<'_>> {
        for register in &self.registers {
            values.push(register.eval(&values));
        }
        let mut derivation = ShapeDerivation::default();
        let first = ShapePart::Rule(self.rule_for(symbol)?);
        let used_up = || {
            Error::unmet(format!("the shapes for `{symbol}` have reached their `limit`"))
                .hint("raise it, or give the rule a shape that has none")
        };
        // What is still to be expanded, with the leftmost part on top.
        let mut stack: Vec<&ShapePart> = Vec::new();
        let mut next = Some(&first);
        while let Some(part) = next {
            let barred = self.barred_parts(uses, &derivation, &values);
            if barred.contains(part) {
                return Err(used_up());
            }
            match *part {
                ShapePart::Shape(index) => {
                    let template = &self.templates[index];
                    derivation.shapes.push((template, template.random_stretch(rng)));
                }
                ShapePart::Content(index) => derivation.things.push(&self.contents[index]),
                ShapePart::Rule(index) => {
                    let weight = |alternative: &ShapeAlternative| {
                        alternative.weight(&values, &barred) * self.freshness(alternative, uses)
                    };
                    let parts = self.rules[index].apply(weight, &mut derivation, rng)?;
                    stack.extend(parts.iter().rev());
                }
            }
            next = stack.pop();
        }
        Ok(derivation)
    }

    /// 1 if no recent room has one of its shapes, and less for each that does.
    fn freshness(&self, alternative: &ShapeAlternative, uses: &ShapeUses<'_>) -> f64 {
        let mut freshness = 1.0;
        for part in alternative.parts.iter().filter(|_| self.reuse < 1.0) {
            if let ShapePart::Shape(index) = *part {
                for _ in 0..uses.recent_count(&self.templates[index]) {
                    freshness *= self.reuse;
                }
            }
        }
        freshness
    }

    /// The shapes that are used up, and the rules that cannot do without them.
    fn barred_parts(
        &self,
        uses: &ShapeUses<'_>,
        derivation: &ShapeDerivation<'_>,
        values: &[f64],
    ) -> Vec<ShapePart> {
        let used_up =
            self.limited.iter().filter(|&&index| uses.is_used_up(&self.templates[index], derivation));
        let mut barred: Vec<ShapePart> = used_up.map(|&index| ShapePart::Shape(index)).collect();
        let mut known = 0;
        while known < barred.len() {
            known = barred.len();
            for (index, rule) in self.rules.iter().enumerate() {
                if !barred.contains(&ShapePart::Rule(index)) && rule.needs_any_of(&barred, values) {
                    barred.push(ShapePart::Rule(index));
                }
            }
        }
        barred
    }

    /// The context's values, and then one for each region.
    fn variable_values(&self, context: ShapeContext) -> Vec<f64> {
        let mut values = context.values().to_vec();
        values.extend(
            (0..self.region_count).map(|region| if context.region == Some(region) { 1.0 } else { 0.0 }),
        );
        values
    }

    fn rule_for(&self, symbol: &Symbol) -> Result<usize> {
        let find = |name: &str| self.rules.iter().position(|rule| rule.name.as_str() == name);
        find(symbol.as_str()).or_else(|| find(FALLBACK_RULE)).ok_or_else(|| {
            Error::input(format!("no shape rule for `{symbol}`"))
                .hint(format!("add a rule named `{symbol}`, or `{FALLBACK_RULE}` for all the rest"))
        })
    }
}

impl ShapeAlternative {
    fn weight(&self, values: &[f64], barred: &[ShapePart]) -> f64 {
        if self.parts.iter().any(|part| barred.contains(part)) { 0.0 } else { self.weight.eval(values) }
    }
}

impl ShapeRule {
    /// Whether it has alternatives with some weight, and each of them has one of these parts.
    fn needs_any_of(&self, parts: &[ShapePart], values: &[f64]) -> bool {
        let has_choice =
            |barred| self.alternatives.iter().any(|alternative| alternative.weight(values, barred) > 0.0);
        has_choice(&[]) && !has_choice(parts)
    }

    /// Notes the rule in `derivation` and draws an alternative. If none has any weight, there are no parts.
    fn apply<'a>(
        &'a self,
        weight: impl Fn(&ShapeAlternative) -> f64,
        derivation: &mut ShapeDerivation<'a>,
        rng: &mut Rng,
    ) -> Result<&'a [ShapePart]> {
        derivation.rules.push(&self.name);
        limits::SHAPE_RULES
            .check(derivation.rules.len())
            .map_err(|error| error.context(format_args!("rule `{}`", self.name)))?;
        match rng.weighted(self.alternatives.iter().map(&weight)) {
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
    plus_word: PlusWord,
    contents: Vec<Symbol>,
}

impl ShapeRuleParser<'_> {
    fn read_rule(&mut self, entry: &Entry) -> Result<ShapeRule> {
        if self.shapes.iter().any(|shape| shape.key == entry.key) {
            let message = format!("`{}` is both a rule and a shape", entry.key);
            return Err(entry.key_span.error(message).hint("rename one of them"));
        }
        let scanner = entry.node.scanner()?;
        let alternatives =
            scanner.parse_all(|scanner| scanner.separated("|", |scanner| self.parse_alternative(scanner)))?;
        Ok(ShapeRule { name: entry.key.as_str().into(), alternatives })
    }

    fn parse_alternative(&mut self, scanner: &mut Scanner<'_>) -> Result<ShapeAlternative> {
        let weight = scanner.weight(&self.variables)?;
        let mut parts = Vec::new();
        while !scanner.is_done() && !scanner.next_is("|") {
            parts.push(self.parse_part(scanner)?);
        }
        Ok(ShapeAlternative { weight, parts })
    }

    fn parse_plus_word<'s>(&self, scanner: &mut Scanner<'s>) -> Result<&'s str> {
        if self.plus_word == PlusWord::Thing {
            return scanner.require_word("a thing such as `monster`");
        }
        let name = scanner.require_word("the rule for the new connectors")?;
        let known = self.rules.iter().map(|rule| rule.key.as_str());
        if known.clone().any(|rule| rule == name) {
            return Ok(name);
        }
        Err(Error::unknown("rule", name, known).at(&scanner.last_span()))
    }

    fn parse_part(&mut self, scanner: &mut Scanner<'_>) -> Result<ShapePart> {
        if scanner.eat("+") {
            let word = self.parse_plus_word(scanner)?;
            self.contents.push(word.into());
            return Ok(ShapePart::Content(self.contents.len() - 1));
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
