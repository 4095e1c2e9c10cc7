//! The graphs that grammars rewrite.

use petgraph::stable_graph::StableDiGraph;

pub use crate::base::edge_kind::EdgeKind;
use crate::base::name::Symbol;

/// A directed graph whose nodes keep their indices when others are removed.
pub type Graph = StableDiGraph<Vertex, Edge>;

/// What a node of a [`Graph`] holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub symbol: Symbol,
    pub attributes: Attributes,
}

impl Vertex {
    pub fn new(symbol: Symbol) -> Self {
        Self { symbol, attributes: Attributes::default() }
    }
}

/// What an edge of a [`Graph`] holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub kind: EdgeKind,
    pub attributes: Attributes,
}

impl From<EdgeKind> for Edge {
    fn from(kind: EdgeKind) -> Self {
        Self { kind, attributes: Attributes::default() }
    }
}

/// The value of an attribute, such as the 2 of `depth=2` or the `red` of `hue=red`.
#[derive(Clone, Debug, PartialEq)]
pub enum Attribute {
    Number(f64),
    Word(Symbol),
}

/// Named values on a node or an edge, in the order they were first set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes(Vec<(Symbol, Attribute)>);

impl Attributes {
    pub fn get(&self, name: &str) -> Option<&Attribute> {
        self.0.iter().find(|(known, _)| known.as_str() == name).map(|(_, value)| value)
    }

    /// The value of `name`, if it is there and is a number.
    pub fn number(&self, name: &str) -> Option<f64> {
        match self.get(name)? {
            Attribute::Number(number) => Some(*number),
            Attribute::Word(_) => None,
        }
    }

    /// The value of `name`, if it is there and is a word.
    pub fn word(&self, name: &str) -> Option<&Symbol> {
        match self.get(name)? {
            Attribute::Word(word) => Some(word),
            Attribute::Number(_) => None,
        }
    }

    /// Whether `name` is there and not zero.
    pub fn flag(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| *value != Attribute::Number(0.0))
    }

    pub fn set(&mut self, name: &Symbol, value: Attribute) {
        match self.0.iter_mut().find(|(known, _)| known == name) {
            Some((_, old)) => *old = value,
            None => self.0.push((name.clone(), value)),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Symbol, Attribute)> {
        self.0.iter()
    }
}
