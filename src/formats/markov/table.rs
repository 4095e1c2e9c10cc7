//! Builds the tables of a recipe's document in code.

use crate::base::document::{Entry, Node, Value};
use crate::base::error::Span;

/// A table under construction. Its keys, and the values that have no span of their own, point at `span`.
pub struct TableBuilder {
    span: Span,
    entries: Vec<Entry>,
}

impl TableBuilder {
    pub fn new(span: Span) -> Self {
        Self { span, entries: Vec::new() }
    }

    pub fn node(mut self, key: &str, node: Node) -> Self {
        self.entries.push(Entry { key: key.to_owned(), key_span: self.span.clone(), node });
        self
    }

    /// Leaves the key out if there is no node.
    pub fn optional(self, key: &str, node: Option<Node>) -> Self {
        match node {
            Some(node) => self.node(key, node),
            None => self,
        }
    }

    pub fn value(self, key: &str, value: Value) -> Self {
        let span = self.span.clone();
        self.node(key, Node { span, value })
    }

    pub fn text(self, key: &str, text: &str) -> Self {
        self.value(key, Value::Text(text.to_owned()))
    }

    pub fn build(self) -> Node {
        Node { span: self.span, value: Value::Table(self.entries) }
    }
}
