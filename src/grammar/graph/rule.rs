//! A parsed graph rule. Nodes are referred to by their index within a side.

use std::cmp::Ordering;

use super::model::{Attribute, EdgeKind};
use crate::base::formula::Formula;
use crate::base::name::Symbol;

#[derive(Clone, Debug)]
pub struct Rule {
    pub weight: f64,
    pub left: Pattern,
    pub rights: Vec<Replacement>,
    /// The attributes of matched nodes that the right sides' formulas read, as their variables.
    pub inputs: Vec<(usize, Symbol)>,
}

#[derive(Clone, Debug, Default)]
pub struct Pattern {
    pub nodes: Vec<NodePattern>,
    pub edges: Vec<EdgePattern>,
    /// The attributes of matched nodes that its own tests read.
    pub reads: Vec<(usize, Symbol)>,
}

#[derive(Clone, Debug)]
pub struct NodePattern {
    /// Empty for the wildcard.
    pub symbols: Vec<Symbol>,
    pub tests: Vec<Test>,
}

#[derive(Clone, Debug)]
pub struct EdgePattern {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
    pub tests: Vec<Test>,
}

/// A condition on an attribute. An absent attribute counts as 0.
#[derive(Clone, Debug)]
pub struct Test {
    pub name: Symbol,
    pub accepts: fn(Option<Ordering>) -> bool,
    pub value: Setting,
}

impl Test {
    /// One that reads other nodes holds until there are `inputs` to judge it by.
    pub fn holds(&self, actual: Option<&Attribute>, inputs: Option<&[f64]>) -> bool {
        (self.accepts)(match (actual.unwrap_or(&Attribute::Number(0.0)), &self.value) {
            (_, Setting::Formula(formula)) if inputs.is_none() && !matches!(formula, Formula::Number(_)) => {
                return true;
            }
            (Attribute::Number(actual), Setting::Formula(value)) => {
                actual.partial_cmp(&value.eval(inputs.unwrap_or_default()))
            }
            (Attribute::Word(actual), Setting::Word(value)) => (actual == value).then_some(Ordering::Equal),
            _ => None,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Replacement {
    pub weight: Formula,
    pub nodes: Vec<NewNode>,
    pub edges: Vec<NewEdge>,
}

#[derive(Clone, Debug)]
pub struct NewNode {
    pub origin: Origin,
    pub settings: Vec<(Symbol, Setting)>,
}

#[derive(Clone, Debug)]
pub enum Origin {
    /// A node of the left side, with its new symbol if it gets one.
    Matched(usize, Option<Symbol>),
    Added(Symbol),
}

#[derive(Clone, Debug)]
pub struct NewEdge {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
    pub settings: Vec<(Symbol, Setting)>,
}

#[derive(Clone, Debug)]
pub enum Setting {
    Word(Symbol),
    Formula(Formula),
}
