//! Keeps a recipe small enough to be read quickly, however its parts and parameters multiply it.

use crate::base::document::{Node, Value};
use crate::base::error::Result;
use crate::base::limits;

/// What a step has under these keys has limits of its own, and is quick to read.
const LIGHT: [&str; 3] = ["map", "text", "grammar"];
/// So that the largest file still fits.
const DISCOUNT: usize = 64;

#[derive(Default)]
pub struct Bulk(usize);

impl Bulk {
    pub fn add(&mut self, bytes: usize, node: &Node) -> Result<()> {
        self.0 += bytes;
        limits::RECIPE_TEXT.check(self.0).map_err(|error| error.at(&node.span))
    }

    pub fn weigh(&mut self, node: &Node) -> Result<()> {
        self.visit(node, false)
    }

    fn visit(&mut self, node: &Node, is_light: bool) -> Result<()> {
        self.add(1, node)?;
        match &node.value {
            Value::List(items) => items.iter().try_for_each(|item| self.visit(item, is_light)),
            Value::Table(entries) => {
                let is_step = node.get("use").is_some();
                entries.iter().try_for_each(|entry| {
                    self.add(entry.key.len(), node)?;
                    self.visit(&entry.node, LIGHT.contains(&entry.key.as_str()) && is_step)
                })
            }
            Value::Text(text) if is_light => self.add(text.len() / DISCOUNT, node),
            Value::Text(text) => {
                limits::RULE_TEXT.check(text.len()).map_err(|error| error.at(&node.span))?;
                self.add(text.len(), node)
            }
            Value::Bool(_) | Value::Integer(_) | Value::Float(_) => Ok(()),
        }
    }
}
