//! Parses graph rules such as `1:* -> 2:T => 1 -> 4:lock ->> 2, 1 -> 3:key, 3 ~> 4`.

use super::chains::{WrittenNode, WrittenSide, parse_side};
use super::rule::{
    AttributeAssignment, AttributeExpr, AttributeRef, AttributeTest, EdgePattern, GraphPattern,
    GraphReplacement, GraphRule, NodeOrigin, NodePattern, ReplacementEdge, ReplacementNode, TestOperator,
};
use crate::base::error::{Error, Result};
use crate::base::formula::Formula;
use crate::base::name::Symbol;
use crate::base::scanner::Scanner;
use crate::grammar::syntax::parse_fixed_weight;

/// A spelling comes before those that are its prefix.
const OPERATORS: [(&str, TestOperator); 7] = [
    ("<=", TestOperator::LessOrEqual),
    (">=", TestOperator::GreaterOrEqual),
    ("<", TestOperator::Less),
    (">", TestOperator::Greater),
    ("!=", TestOperator::NotEqual),
    ("==", TestOperator::Equal),
    ("=", TestOperator::Equal),
];

pub fn parse_rule(scanner: &mut Scanner<'_>) -> Result<GraphRule> {
    let weight = parse_fixed_weight(scanner)?;

    // A test may read a node that is written after it, so its variables are looked up after the side ends.
    let mut variables = Vec::new();
    let left = parse_side(scanner, &mut |scanner| parse_test(scanner, &mut variables))?;
    if !scanner.eat("=>") {
        return Err(scanner
            .expected("`=>`, `,` or an arrow")
            .hint("the arrows are `->`, `->>`, `~>`, `+>` and `--`"));
    }
    let numbers = left.nodes.iter().map(|node| node.number).collect();
    let mut scope = MatchScope { numbers, inputs: Vec::new() };
    for variable in &variables {
        scope.add_input(variable).map_err(|error| error.at(&scanner.last_span()))?;
    }
    let left = to_pattern(left, scope.inputs.clone());

    let alternatives = scanner.separated("|", |scanner| parse_replacement(scanner, &mut scope))?;
    Ok(GraphRule { weight, left, alternatives, inputs: scope.inputs })
}

/// An axiom is a right side with nothing matched.
pub fn parse_axiom(scanner: &mut Scanner<'_>) -> Result<GraphReplacement> {
    parse_replacement(scanner, &mut MatchScope::default())
}

/// The nodes of a left side, as the rest of the rule refers to them.
#[derive(Default)]
struct MatchScope<'a> {
    /// By slot, the number that the node is written with.
    numbers: Vec<Option<&'a str>>,
    /// The attributes that the formulas parsed so far read.
    inputs: Vec<AttributeRef>,
}

impl MatchScope<'_> {
    fn slot_of(&self, number: &str) -> Option<usize> {
        self.numbers.iter().position(|known| *known == Some(number))
    }

    /// Adds a variable such as `@1.depth`, and returns its index.
    fn add_input(&mut self, variable: &str) -> Result<usize> {
        let Some(input) = self.look_up(variable) else {
            return Err(Error::input(format!("`{variable}` is not an attribute of a matched node"))
                .hint("`@1.depth` is the `depth` of the left side's node 1"));
        };
        self.inputs.push(input);
        Ok(self.inputs.len() - 1)
    }

    fn look_up(&self, variable: &str) -> Option<AttributeRef> {
        let (number, name) = variable.strip_prefix('@')?.split_once('.')?;
        Some(AttributeRef { slot: self.slot_of(number)?, name: name.into() })
    }
}

fn to_pattern(side: WrittenSide<'_, AttributeTest>, inputs: Vec<AttributeRef>) -> GraphPattern {
    let mut pattern = GraphPattern { nodes: Vec::new(), edges: Vec::new(), inputs };
    for node in side.nodes {
        pattern.nodes.push(NodePattern { symbols: node.symbols, tests: node.attributes });
    }
    for edge in side.edges {
        pattern.edges.push(EdgePattern {
            from: edge.from,
            to: edge.to,
            kind: edge.kind,
            tests: edge.attributes,
        });
    }
    pattern
}

/// One right side, which may be empty.
fn parse_replacement(scanner: &mut Scanner<'_>, scope: &mut MatchScope<'_>) -> Result<GraphReplacement> {
    let mut weight = Formula::Number(1.0);
    if scanner.eat("[") {
        weight = Formula::parse_with(scanner, &mut |variable| scope.add_input(variable))?;
        scanner.require("]")?;
    }
    let mut replacement = GraphReplacement { weight, nodes: Vec::new(), edges: Vec::new() };
    if scanner.is_done() || scanner.next_is("|") {
        return Ok(replacement);
    }
    let side = parse_side(scanner, &mut |scanner| parse_assignment(scanner, scope))?;
    for node in side.nodes {
        replacement.nodes.push(to_replacement_node(node, scope)?);
    }
    for edge in side.edges {
        let assignments = edge.attributes;
        replacement.edges.push(ReplacementEdge {
            from: edge.from,
            to: edge.to,
            kind: edge.kind,
            assignments,
        });
    }
    Ok(replacement)
}

fn to_replacement_node(
    mut node: WrittenNode<'_, AttributeAssignment>,
    scope: &MatchScope<'_>,
) -> Result<ReplacementNode> {
    if node.symbols.len() > 1 {
        return Err(node
            .span
            .error("a node on the right side has one symbol")
            .hint("part alternatives with `|`"));
    }
    let matched_slot = node.number.and_then(|number| scope.slot_of(number));
    let symbol = node.symbols.pop();
    let origin = match (matched_slot, symbol) {
        (Some(slot), None) => NodeOrigin::Kept(slot),
        (Some(slot), Some(symbol)) => NodeOrigin::Renamed(slot, symbol),
        (None, Some(symbol)) => NodeOrigin::Added(symbol),
        (None, None) => {
            return Err(node.span.error("this node is new, so it needs a symbol").hint("as in `3:key`"));
        }
    };
    Ok(ReplacementNode { origin, assignments: node.attributes })
}

/// `depth<4`, `hidden` or `!hidden`. Adds to `variables` those that the test reads.
fn parse_test(scanner: &mut Scanner<'_>, variables: &mut Vec<String>) -> Result<AttributeTest> {
    let negated = scanner.eat("!");
    let name = parse_attribute_name(scanner)?;
    if negated {
        return Ok(AttributeTest { name, operator: TestOperator::Equal, value: AttributeExpr::FALSE });
    }
    let Some(operator) = take_operator(scanner) else {
        return Ok(AttributeTest { name, operator: TestOperator::NotEqual, value: AttributeExpr::FALSE });
    };
    let value = parse_value(scanner, &mut |variable| {
        variables.push(variable.to_owned());
        Ok(variables.len() - 1)
    })?;
    Ok(AttributeTest { name, operator, value })
}

/// `depth=4`, `hidden` or `!hidden`.
fn parse_assignment(scanner: &mut Scanner<'_>, scope: &mut MatchScope<'_>) -> Result<AttributeAssignment> {
    let negated = scanner.eat("!");
    let name = parse_attribute_name(scanner)?;
    let value = if negated {
        AttributeExpr::FALSE
    } else if scanner.eat("=") {
        parse_value(scanner, &mut |variable| scope.add_input(variable))?
    } else {
        AttributeExpr::TRUE
    };
    Ok(AttributeAssignment { name, value })
}

/// A test or an assignment, as it is written.
#[cfg(feature = "app")]
pub fn parse_attribute_text(scanner: &mut Scanner<'_>) -> Result<String> {
    let start = *scanner;
    parse_test(scanner, &mut Vec::new())?;
    Ok(scanner.taken_since(&start).to_owned())
}

fn parse_attribute_name(scanner: &mut Scanner<'_>) -> Result<Symbol> {
    Ok(scanner.require_word("an attribute's name")?.into())
}

fn take_operator(scanner: &mut Scanner<'_>) -> Option<TestOperator> {
    let (spelling, operator) = OPERATORS.into_iter().find(|(spelling, _)| scanner.next_is(spelling))?;
    scanner.eat(spelling);
    Some(operator)
}

/// A value that starts with a letter is a word, unless it calls a function or is `true` or `false`. Any
/// other is a formula, and `resolve` gives the index of each of its variables.
fn parse_value(
    scanner: &mut Scanner<'_>,
    resolve: &mut dyn FnMut(&str) -> Result<usize>,
) -> Result<AttributeExpr> {
    let mut ahead = *scanner;
    if let Some(word) = ahead.word()
        && word.starts_with(char::is_alphabetic)
        && !ahead.next_is("(")
        && !matches!(word, "true" | "false")
    {
        *scanner = ahead;
        return Ok(AttributeExpr::Word(word.into()));
    }
    Ok(AttributeExpr::Formula(Formula::parse_with(scanner, resolve)?))
}
