//! Parses what the two sides of a graph rule have in common: chains of nodes and arrows, separated by
//! commas, such as `1:A/B(depth<4) ->(hidden) 2:*, 2 ~> key`.
//!
//! The sides differ in what stands in round brackets: tests on the left, assignments on the right. That
//! is the `T` of the types here.

use winnow::ascii::digit1;

use super::model::EdgeKind;
use crate::base::error::{Result, Span};
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::scanner::Scanner;

/// The order in which arrows are tried: `->>` before `->`, which is its prefix.
const ARROW_ORDER: [EdgeKind; 5] =
    [EdgeKind::Tight, EdgeKind::Follows, EdgeKind::Unlocks, EdgeKind::Contains, EdgeKind::Borders];

/// One side of a rule, as written.
pub struct WrittenSide<'a, T> {
    pub nodes: Vec<WrittenNode<'a, T>>,
    pub edges: Vec<WrittenEdge<T>>,
}

/// All that a side says of one node, which it may mention several times by its number.
pub struct WrittenNode<'a, T> {
    pub number: Option<&'a str>,
    /// Empty for `*`, or for a bare number.
    pub symbols: Vec<Symbol>,
    pub attributes: Vec<T>,
    /// Its first mention.
    pub span: Span,
}

/// An arrow between two slots.
pub struct WrittenEdge<T> {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
    pub attributes: Vec<T>,
}

/// `parse_attribute` parses one item in round brackets.
pub fn parse_side<'a, T>(
    scanner: &mut Scanner<'a>,
    parse_attribute: &mut dyn FnMut(&mut Scanner<'a>) -> Result<T>,
) -> Result<WrittenSide<'a, T>> {
    let side = WrittenSide { nodes: Vec::new(), edges: Vec::new() };
    let mut parser = ChainParser { side, parse_attribute };
    scanner.separated(",", |scanner| parser.parse_chain(scanner))?;
    Ok(parser.side)
}

/// Adds chains to a side.
struct ChainParser<'a, 'p, T> {
    side: WrittenSide<'a, T>,
    parse_attribute: &'p mut dyn FnMut(&mut Scanner<'a>) -> Result<T>,
}

impl<'a, T> ChainParser<'a, '_, T> {
    fn parse_chain(&mut self, scanner: &mut Scanner<'a>) -> Result<()> {
        let first = self.parse_node(scanner)?;
        let mut from = self.add_node(first)?;
        while let Some(kind) = take_arrow(scanner) {
            let attributes = self.parse_attributes(scanner)?;
            let next = self.parse_node(scanner)?;
            let to = self.add_node(next)?;
            self.side.edges.push(WrittenEdge { from, to, kind, attributes });
            from = to;
        }
        Ok(())
    }

    /// One mention of a node: `1`, `1:key`, `1:*`, `key` or `*`, and then any attributes.
    fn parse_node(&mut self, scanner: &mut Scanner<'a>) -> Result<WrittenNode<'a, T>> {
        let number = scanner.take(digit1);
        let has_symbols = number.is_none() || scanner.eat(":");
        let symbols = if has_symbols { parse_symbols(scanner)? } else { Vec::new() };
        let span = scanner.last_span();
        let attributes = self.parse_attributes(scanner)?;
        Ok(WrittenNode { number, symbols, attributes, span })
    }

    fn parse_attributes(&mut self, scanner: &mut Scanner<'a>) -> Result<Vec<T>> {
        if !scanner.eat("(") {
            return Ok(Vec::new());
        }
        let attributes = scanner.separated(",", &mut self.parse_attribute)?;
        scanner.require(")")?;
        Ok(attributes)
    }

    /// Adds a node, or merges it into an earlier mention of its number. Returns its slot.
    fn add_node(&mut self, node: WrittenNode<'a, T>) -> Result<usize> {
        let nodes = &mut self.side.nodes;
        let earlier = nodes.iter().position(|known| node.number.is_some() && known.number == node.number);
        let Some(slot) = earlier else {
            limits::RULE_NODES.check(nodes.len() + 1).map_err(|error| error.at(&node.span))?;
            nodes.push(node);
            return Ok(nodes.len() - 1);
        };
        let known = &mut nodes[slot];
        if known.symbols.is_empty() {
            known.symbols = node.symbols;
        } else if !node.symbols.is_empty() && node.symbols != known.symbols {
            return Err(node.span.error(format!("this node is already `{}`", known.symbols[0])));
        }
        known.attributes.extend(node.attributes);
        Ok(slot)
    }
}

/// `key`, or `key/lever` for either, or `*`, which gives none.
fn parse_symbols(scanner: &mut Scanner<'_>) -> Result<Vec<Symbol>> {
    if scanner.eat("*") {
        return Ok(Vec::new());
    }
    scanner.separated("/", |scanner| Ok(scanner.require_word("a node such as `1:key`")?.into()))
}

fn take_arrow(scanner: &mut Scanner<'_>) -> Option<EdgeKind> {
    let kind = ARROW_ORDER.into_iter().find(|kind| scanner.next_is(kind.arrow()))?;
    scanner.eat(kind.arrow());
    Some(kind)
}
