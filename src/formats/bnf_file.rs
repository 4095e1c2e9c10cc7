//! Reads a `.bnf` file as a recipe that samples it.

use std::sync::Arc;

use serde_json::json;

use super::translation::{escape_parameters, to_recipe};
use crate::base::document::{Node, Value};
use crate::base::error::{Result, Source, Span};
use crate::recipe::Recipe;

/// Sizes that a `GE_RANGE` can name. PonyGE2 takes them from a data set, and here they are parameters.
const DATA_SET_SIZES: [&str; 3] = ["dataset_n_vars", "dataset_n_is", "dataset_n_os"];

pub fn read(source: &Arc<Source>) -> Result<Recipe> {
    let mut params = json!({
        "codons": { "default": "", "help": "such as 4,5,8,11; random if left out" },
        "wraps": { "default": 2, "min": 0, "max": 1000, "help": "how often the codons may be used again" },
        "mapping": {
            "default": "chapter",
            "choices": ["chapter", "ponyge"],
            "help": "ponyge reads a codon even where there is one choice",
        },
    });
    let mut grammar = escape_parameters(&source.text);
    for name in DATA_SET_SIZES {
        grammar = grammar.replace(&format!("GE_RANGE:{name}"), &format!("GE_RANGE:${name}"));
        params[name] = json!({ "default": 4, "min": 1, "max": 1_000_000, "help": "the size of that range" });
    }
    let recipe = json!({
        "format": 1,
        "params": params,
        "step": {
            "use": "bnf",
            "grammar": grammar,
            "codons": "$codons",
            "wraps": "$wraps",
            "mapping": "$mapping",
        },
    });
    let mut document = Node::from_value(recipe, &Span::new(source, 0..0));
    // With the whole file as its span, a mistake in the grammar is shown on its own line.
    if let Some(step) = child_mut(&mut document, "step")
        && let Some(grammar) = child_mut(step, "grammar")
    {
        grammar.span = Span::new(source, 0..source.text.len());
    }
    to_recipe(document, source)
}

fn child_mut<'a>(table: &'a mut Node, key: &str) -> Option<&'a mut Node> {
    let Value::Table(entries) = &mut table.value else { return None };
    entries.iter_mut().find(|entry| entry.key == key).map(|entry| &mut entry.node)
}
