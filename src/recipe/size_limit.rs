//! Keeps a recipe small enough to be read quickly, however its parts and parameters multiply it.

use crate::base::document::{Node, Value};
use crate::base::error::Result;
use crate::base::limits;

/// What a step has under these keys has limits of its own, and is quick to read.
const DISCOUNTED_KEYS: [&str; 3] = ["map", "text", "grammar"];
/// This many bytes of such text count as one, so that the largest file still fits.
const DISCOUNT: usize = 64;

/// How a string counts toward the limit.
#[derive(Clone, Copy)]
enum TextCost {
    Full,
    Discounted,
}

/// A running total of a recipe's size, which fails once it passes the limit.
#[derive(Default)]
pub struct SizeCounter {
    bytes: usize,
}

impl SizeCounter {
    /// An error points at `node`.
    pub fn add_bytes(&mut self, bytes: usize, node: &Node) -> Result<()> {
        self.bytes += bytes;
        limits::RECIPE_TEXT.check(self.bytes).map_err(|error| error.at(&node.span))
    }

    /// Adds `node` and all that is under it.
    pub fn add_node(&mut self, node: &Node) -> Result<()> {
        self.visit(node, TextCost::Full)
    }

    fn visit(&mut self, node: &Node, cost: TextCost) -> Result<()> {
        // Even an empty value takes time to read.
        self.add_bytes(1, node)?;
        match &node.value {
            Value::List(items) => {
                for item in items {
                    self.visit(item, cost)?;
                }
            }
            Value::Table(entries) => {
                let is_step = node.get("use").is_some();
                for entry in entries {
                    self.add_bytes(entry.key.len(), node)?;
                    let is_discounted = is_step && DISCOUNTED_KEYS.contains(&entry.key.as_str());
                    self.visit(
                        &entry.node,
                        if is_discounted { TextCost::Discounted } else { TextCost::Full },
                    )?;
                }
            }
            Value::Text(text) => match cost {
                TextCost::Discounted => self.add_bytes(text.len() / DISCOUNT, node)?,
                TextCost::Full => {
                    limits::RULE_TEXT.check(text.len()).map_err(|error| error.at(&node.span))?;
                    self.add_bytes(text.len(), node)?;
                }
            },
            Value::Null | Value::Bool(_) | Value::Integer(_) | Value::Unsigned(_) | Value::Float(_) => {}
        }
        Ok(())
    }
}
