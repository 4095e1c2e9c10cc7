//! Reads rules such as `twig = "[3] line twig(x=1, turn=30, scale=0.6, mirror) | leaf"`.

use super::outline::Outline;
use super::{Alternative, Argument, Part, RescalingGrammar, Rule, Target};
use crate::base::document::{Entry, Node};
use crate::base::error::{Error, Result};
use crate::base::formula::Formula;
use crate::base::limits;
use crate::base::scanner::Scanner;

/// What formulas can read, before the attributes and the registers.
const VARIABLES: [&str; 3] = ["random", "size", "depth"];
const ARGUMENTS: [(&str, Argument); 10] = [
    ("x", Argument::X),
    ("y", Argument::Y),
    ("turn", Argument::Turn),
    ("scale", Argument::Scale),
    ("wide", Argument::Wide),
    ("flip", Argument::Flip),
    ("mirror", Argument::Mirror),
    ("copies", Argument::Copies),
    ("vary", Argument::Vary),
    ("colour", Argument::Colour),
];
/// The one argument that is a shape's name and no formula.
const ALONG: &str = "along";
const DEFAULT_DEPTH: usize = 5;
const DEFAULT_SMALLEST: f64 = 0.005;
const MAX_ATTRIBUTE: f64 = 1e15;
/// Every marker carries them all.
const MAX_NAMES: usize = 32;

impl RescalingGrammar {
    pub const KEYS: &[&str] =
        &["axiom", "rules", "shapes", "ends", "attributes", "registers", "depth", "smallest"];

    pub fn read(step: &Node) -> Result<Self> {
        let mut parser = RescaleParser {
            shapes: step.table("shapes")?,
            rules: step.table("rules")?,
            variables: VARIABLES.to_vec(),
            arguments: ARGUMENTS.to_vec(),
        };
        let mut attributes = Vec::new();
        for (index, entry) in step.table("attributes")?.iter().enumerate() {
            attributes.push(entry.node.number(-MAX_ATTRIBUTE..=MAX_ATTRIBUTE)?);
            parser.declare(entry)?;
            parser.arguments.push((&entry.key, Argument::Attribute(index)));
        }
        let mut registers = Vec::new();
        for entry in step.table("registers")? {
            registers.push(entry.node.formula(&parser.variables)?);
            parser.declare(entry)?;
        }
        let mut rules: Vec<Rule> =
            parser.rules.iter().map(|entry| parser.read_rule(entry)).collect::<Result<_>>()?;
        for entry in step.table("ends")? {
            let rule = find("rule", &entry.key, parser.rules).map_err(|error| error.at(&entry.key_span))?;
            let shape = find("shape", entry.node.text()?, parser.shapes);
            rules[rule].end = Some(shape.map_err(|error| error.at(&entry.node.span))?);
        }
        let outlines = parser.shapes.iter().map(|shape| shape.node.scanner()?.parse_all(Outline::parse));
        Ok(Self {
            axiom: parser.read_alternatives(step.require("axiom")?)?,
            rules,
            outlines: outlines.collect::<Result<_>>()?,
            attributes,
            registers,
            depth: step
                .optional("depth", |depth| depth.integer(0..=limits::DEPTH.max))?
                .unwrap_or(DEFAULT_DEPTH),
            smallest: step.optional("smallest", |size| size.number(0.0..=1.0))?.unwrap_or(DEFAULT_SMALLEST),
        })
    }
}

fn find(what: &str, name: &str, entries: &[Entry]) -> Result<usize> {
    let names = entries.iter().map(|entry| entry.key.as_str());
    names.clone().position(|known| known == name).ok_or_else(|| Error::unknown(what, name, names))
}

/// Parses right sides, knowing the names that they may use.
struct RescaleParser<'a> {
    shapes: &'a [Entry],
    rules: &'a [Entry],
    variables: Vec<&'a str>,
    arguments: Vec<(&'a str, Argument)>,
}

impl<'a> RescaleParser<'a> {
    /// Makes an attribute or a register known to formulas.
    fn declare(&mut self, entry: &'a Entry) -> Result<()> {
        let name = entry.key.as_str();
        if name == ALONG
            || self.variables.contains(&name)
            || ARGUMENTS.iter().any(|(known, _)| *known == name)
        {
            return Err(entry.key_span.error(format!("`{name}` already has a meaning")).hint("rename it"));
        }
        if self.variables.len() >= VARIABLES.len() + MAX_NAMES {
            return Err(entry
                .key_span
                .error(format!("past the limit of {MAX_NAMES} attributes and registers")));
        }
        self.variables.push(name);
        Ok(())
    }

    fn read_rule(&self, entry: &Entry) -> Result<Rule> {
        if self.shapes.iter().any(|shape| shape.key == entry.key) {
            return Err(entry
                .key_span
                .error(format!("the rule `{}` has the name of a shape", entry.key))
                .hint("rename one of them"));
        }
        Ok(Rule {
            name: entry.key.as_str().into(),
            alternatives: self.read_alternatives(&entry.node)?,
            end: None,
        })
    }

    fn read_alternatives(&self, node: &Node) -> Result<Vec<Alternative>> {
        node.scanner()?.parse_all(|scanner| {
            scanner.separated("|", |scanner| {
                let mut alternative =
                    Alternative { weight: scanner.weight(&self.variables)?, parts: Vec::new() };
                while !scanner.is_done() && !scanner.next_is("|") {
                    alternative.parts.push(self.parse_part(scanner)?);
                }
                Ok(alternative)
            })
        })
    }

    fn parse_part(&self, scanner: &mut Scanner<'_>) -> Result<Part> {
        let name = scanner.require_word("a shape, a rule or `|`")?;
        let place = |entries: &[Entry]| entries.iter().position(|entry| entry.key == name);
        let Some(target) = place(self.rules).map(Target::Rule).or(place(self.shapes).map(Target::Outline))
        else {
            let known = self.rules.iter().chain(self.shapes).map(|entry| entry.key.as_str());
            return Err(Error::unknown("shape or rule", name, known).at(&scanner.last_span()));
        };
        let mut part = Part { target, arguments: Vec::new(), along: None };
        if scanner.eat("(") {
            scanner.separated(",", |scanner| self.parse_argument(scanner, &mut part))?;
            scanner.require(")")?;
        }
        Ok(part)
    }

    fn parse_argument(&self, scanner: &mut Scanner<'_>, part: &mut Part) -> Result<()> {
        let name = scanner.require_word("an argument such as `scale=0.5`")?;
        if name == ALONG {
            scanner.require("=")?;
            let shape = find("shape", scanner.require_word("a shape")?, self.shapes);
            part.along = Some(shape.map_err(|error| error.at(&scanner.last_span()))?);
            return Ok(());
        }
        let Some(&(_, argument)) = self.arguments.iter().find(|(known, _)| *known == name) else {
            let known = self.arguments.iter().map(|(known, _)| *known).chain([ALONG]);
            return Err(Error::unknown("argument", name, known).at(&scanner.last_span()));
        };
        if part.arguments.iter().any(|(given, _)| *given == argument) {
            return Err(scanner.last_span().error(format!("`{name}` is given twice")));
        }
        let is_switch = matches!(argument, Argument::Flip | Argument::Mirror | Argument::Vary);
        let formula = if is_switch && !scanner.next_is("=") {
            Formula::Number(1.0)
        } else {
            scanner.require("=")?;
            Formula::parse(scanner, &self.variables)?
        };
        part.arguments.push((argument, formula));
        Ok(())
    }
}
