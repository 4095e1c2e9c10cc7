//! Reads a `.bnf` file as a recipe that samples it.

use std::sync::Arc;

use serde_json::json;

use crate::base::document::{Node, Value};
use crate::base::error::{Result, Source, Span};
use crate::recipe::Recipe;

pub fn read(source: &Arc<Source>) -> Result<Recipe> {
    let mut params = json!({
        "codons": { "default": "", "help": "such as 4,5,8,11; random if left out" },
        "wraps": { "default": 2, "min": 0, "max": 1000, "help": "how often the codons may be used again" },
        "mapping": { "default": "chapter", "choices": ["chapter", "ponyge"], "help": "ponyge reads a codon even where there is one choice" },
    });
    // PonyGE2 takes these from a data set. Here they are parameters.
    let mut grammar = source.text.replace('$', "$$");
    for name in ["dataset_n_vars", "dataset_n_is", "dataset_n_os"] {
        grammar = grammar.replace(&format!("GE_RANGE:{name}"), &format!("GE_RANGE:${name}"));
        params[name] = json!({ "default": 4, "min": 1, "max": 1_000_000, "help": "the size of that range" });
    }
    let step = json!({ "use": "bnf", "grammar": grammar, "codons": "$codons", "wraps": "$wraps", "mapping": "$mapping" });
    let mut document =
        Node::from_value(json!({ "format": 1, "params": params, "step": step }), &Span::new(source, 0..0));
    // The grammar's faults are shown in the file itself.
    if let Value::Table(top) = &mut document.value
        && let Some(Value::Table(keys)) = top.last_mut().map(|step| &mut step.node.value)
    {
        keys.iter_mut()
            .filter(|key| key.key == "grammar")
            .for_each(|key| key.node.span = Span::new(source, 0..source.text.len()));
    }
    let text = document.to_toml();
    Recipe::from_document(document, Source::new(&source.name, &text))
}
