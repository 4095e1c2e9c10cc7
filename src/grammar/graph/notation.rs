//! Reads graph rules such as `1:* -> 2:T => 1 -> 4:lock ->> 2, 1 -> 3:key, 3 ~> 4`.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use winnow::ascii::digit1;

use super::model::EdgeKind;
use super::rule::{
    EdgePattern, NewEdge, NewNode, NodePattern, Origin, Pattern, Replacement, Rule, Setting, Test,
};
use crate::base::error::{Error, Result, Span};
use crate::base::formula::Formula;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::scanner::Scanner;

const ARROWS: [(&str, EdgeKind); 5] = [
    ("->>", EdgeKind::Tight),
    ("->", EdgeKind::Follows),
    ("~>", EdgeKind::Unlocks),
    ("+>", EdgeKind::Contains),
    ("--", EdgeKind::Borders),
];

type Accepts = fn(Option<Ordering>) -> bool;
const DIFFERS: Accepts = |order| order != Some(Equal);
const EQUALS: Accepts = |order| order == Some(Equal);
const COMPARISONS: [(&str, Accepts); 7] = [
    ("<=", |order| matches!(order, Some(Less | Equal))),
    (">=", |order| matches!(order, Some(Greater | Equal))),
    ("<", |order| order == Some(Less)),
    (">", |order| order == Some(Greater)),
    ("!=", DIFFERS),
    ("==", EQUALS),
    ("=", EQUALS),
];

/// One side as written. `A` is what stands in round brackets: tests or settings.
struct Side<'a, A> {
    nodes: Vec<Written<'a, A>>,
    edges: Vec<(usize, usize, EdgeKind, Vec<A>)>,
}

struct Written<'a, A> {
    number: Option<&'a str>,
    symbols: Vec<Symbol>,
    bracketed: Vec<A>,
    span: Span,
}

pub fn rule(scanner: &mut Scanner<'_>) -> Result<Rule> {
    let weight = scanner.weight(&[])?.eval(&[]);
    let mut names = Vec::new();
    let left = side(scanner, &mut |scanner| test(scanner, &mut names))?;
    if !scanner.eat("=>") {
        return Err(scanner
            .expected("`=>`, `,` or an arrow")
            .hint("the arrows are `->`, `->>`, `~>`, `+>` and `--`"));
    }
    let numbers: Vec<_> = left.nodes.iter().map(|node| node.number).collect();
    let mut inputs = names
        .iter()
        .map(|name| input(name, &numbers))
        .collect::<Result<Vec<_>>>()
        .map_err(|error| error.at(&scanner.last_span()))?;
    let reads = inputs.clone();
    let rights = scanner.separated("|", |scanner| replacement(scanner, &numbers, &mut inputs))?;
    let nodes =
        left.nodes.into_iter().map(|node| NodePattern { symbols: node.symbols, tests: node.bracketed });
    let edges = left.edges.into_iter().map(|(from, to, kind, tests)| EdgePattern { from, to, kind, tests });
    Ok(Rule {
        weight,
        left: Pattern { nodes: nodes.collect(), edges: edges.collect(), reads },
        rights,
        inputs,
    })
}

/// An axiom is a right side with nothing matched.
pub fn axiom(scanner: &mut Scanner<'_>) -> Result<Replacement> {
    replacement(scanner, &[], &mut Vec::new())
}

fn replacement(
    scanner: &mut Scanner<'_>,
    left: &[Option<&str>],
    inputs: &mut Vec<(usize, Symbol)>,
) -> Result<Replacement> {
    let matched = |number: &str| left.iter().position(|known| *known == Some(number));
    let mut resolve = |name: &str| {
        inputs.push(input(name, left)?);
        Ok(inputs.len() - 1)
    };
    let mut weight = Formula::Number(1.0);
    if scanner.eat("[") {
        weight = Formula::parse_with(scanner, &mut resolve)?;
        scanner.require("]")?;
    }
    if scanner.is_done() || scanner.next_is("|") {
        return Ok(Replacement { weight, nodes: Vec::new(), edges: Vec::new() });
    }
    let side = side(scanner, &mut |scanner| setting(scanner, &mut resolve))?;
    let nodes = side.nodes.into_iter().map(|Written { number, mut symbols, bracketed, span }| {
        if symbols.len() > 1 {
            return Err(span
                .error("a node on the right side has one symbol")
                .hint("part alternatives with `|`"));
        }
        let origin = match (number.and_then(matched), symbols.pop()) {
            (Some(index), symbol) => Origin::Matched(index, symbol),
            (None, Some(symbol)) => Origin::Added(symbol),
            (None, None) => {
                return Err(span.error("this node is new, so it needs a symbol").hint("as in `3:key`"));
            }
        };
        Ok(NewNode { origin, settings: bracketed })
    });
    let edges = side.edges.into_iter().map(|(from, to, kind, settings)| NewEdge { from, to, kind, settings });
    Ok(Replacement { weight, nodes: nodes.collect::<Result<_>>()?, edges: edges.collect() })
}

/// The matched node and the attribute that a name such as `@1.depth` stands for.
fn input(name: &str, left: &[Option<&str>]) -> Result<(usize, Symbol)> {
    let parts = name.strip_prefix('@').and_then(|rest| rest.split_once('.'));
    let slot = |number| left.iter().position(|known| *known == Some(number));
    parts.and_then(|(number, attribute)| Some((slot(number)?, attribute.into()))).ok_or_else(|| {
        Error::input(format!("`{name}` is not an attribute of a matched node"))
            .hint("`@1.depth` is the `depth` of the left side's node 1")
    })
}

type Bracketed<'r, 'a, A> = &'r mut dyn FnMut(&mut Scanner<'a>) -> Result<A>;

/// Chains of nodes and arrows, parted by commas.
fn side<'a, A>(scanner: &mut Scanner<'a>, item: Bracketed<'_, 'a, A>) -> Result<Side<'a, A>> {
    let mut side = Side { nodes: Vec::new(), edges: Vec::new() };
    scanner.separated(",", |scanner| {
        let mut from = node(scanner, &mut side.nodes, item)?;
        while let Some(&(_, kind)) = ARROWS.iter().find(|(arrow, _)| scanner.eat(arrow)) {
            let bracketed = brackets(scanner, item)?;
            let to = node(scanner, &mut side.nodes, item)?;
            side.edges.push((from, to, kind, bracketed));
            from = to;
        }
        Ok(())
    })?;
    Ok(side)
}

fn node<'a, A>(
    scanner: &mut Scanner<'a>,
    nodes: &mut Vec<Written<'a, A>>,
    item: Bracketed<'_, 'a, A>,
) -> Result<usize> {
    let number = scanner.take(digit1);
    let mut symbols = Vec::new();
    if (number.is_none() || scanner.eat(":")) && !scanner.eat("*") {
        symbols =
            scanner.separated("/", |scanner| Ok(scanner.require_word("a node such as `1:key`")?.into()))?;
    }
    let span = scanner.last_span();
    let bracketed = brackets(scanner, item)?;
    let Some(index) = nodes.iter().position(|known| number.is_some() && known.number == number) else {
        limits::RULE_NODES.check(nodes.len() + 1).map_err(|error| error.at(&span))?;
        nodes.push(Written { number, symbols, bracketed, span });
        return Ok(nodes.len() - 1);
    };
    let known = &mut nodes[index];
    if known.symbols.is_empty() {
        known.symbols = symbols;
    } else if !symbols.is_empty() && symbols != known.symbols {
        return Err(span.error(format!("this node is already `{}`", known.symbols[0])));
    }
    known.bracketed.extend(bracketed);
    Ok(index)
}

fn brackets<'a, A>(scanner: &mut Scanner<'a>, item: Bracketed<'_, 'a, A>) -> Result<Vec<A>> {
    if !scanner.eat("(") {
        return Ok(Vec::new());
    }
    let items = scanner.separated(",", item)?;
    scanner.require(")")?;
    Ok(items)
}

/// A value that starts with a letter is a word, unless it calls a function.
fn word_value(scanner: &mut Scanner<'_>) -> Option<Symbol> {
    let mut ahead = *scanner;
    let word = ahead.word().filter(|word| word.starts_with(char::is_alphabetic))?;
    (!ahead.next_is("(") && !matches!(word, "true" | "false")).then(|| {
        *scanner = ahead;
        word.into()
    })
}

/// Adds to `names` the attributes of other nodes that the test reads.
fn test(scanner: &mut Scanner<'_>, names: &mut Vec<String>) -> Result<Test> {
    let negated = scanner.eat("!");
    let name = scanner.require_word("an attribute's name")?.into();
    let Some(&(_, accepts)) = COMPARISONS.iter().find(|(sign, _)| !negated && scanner.eat(sign)) else {
        return Ok(Test {
            name,
            accepts: if negated { EQUALS } else { DIFFERS },
            value: Setting::Formula(Formula::Number(0.0)),
        });
    };
    let value = match word_value(scanner) {
        Some(word) => Setting::Word(word),
        None => Setting::Formula(Formula::parse_with(scanner, &mut |name| {
            names.push(name.to_owned());
            Ok(names.len() - 1)
        })?),
    };
    Ok(Test { name, accepts, value })
}

fn setting(
    scanner: &mut Scanner<'_>,
    resolve: &mut dyn FnMut(&str) -> Result<usize>,
) -> Result<(Symbol, Setting)> {
    let negated = scanner.eat("!");
    let name = scanner.require_word("an attribute's name")?.into();
    let value = if negated || !scanner.eat("=") {
        Setting::Formula(Formula::Number(f64::from(!negated)))
    } else if let Some(word) = word_value(scanner) {
        Setting::Word(word)
    } else {
        Setting::Formula(Formula::parse_with(scanner, resolve)?)
    };
    Ok((name, value))
}
