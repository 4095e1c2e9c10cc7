//! Reads a Fractint `.l` file as a recipe whose `entry` parameter picks among its systems.

use std::sync::Arc;

use serde_json::json;

use crate::base::document::Node;
use crate::base::error::{Error, Result, Source, Span};
use crate::base::limits;
use crate::nature::fractint::entries;
use crate::recipe::Recipe;

pub fn read(source: &Arc<Source>) -> Result<Recipe> {
    limits::L_FILE_BYTES.check(source.text.len())?;
    let names: Vec<String> = entries(&source.text).into_iter().map(|(name, _)| name).collect();
    let first = names.first().ok_or_else(|| {
        Error::input(format!("{} has no entries", source.name)).hint("an entry looks like `Name { ... }`")
    })?;
    let recipe = json!({
        "format": 1,
        "params": {
            "entry": { "default": first, "choices": names, "help": "which system to draw" },
            "depth": { "default": -1, "min": -1, "max": 1_000_000_000, "help": "rewritings; -1 picks a depth that suits" },
            "columns": { "default": 78, "min": 1, "max": 1000, "help": "columns of text" },
            "rows": { "default": 30, "min": 1, "max": 1000, "help": "rows of text" },
            "style": { "default": "ascii", "choices": ["ascii", "braille"], "help": "how lines are drawn as text" },
        },
        "step": [{
            "use": "fractint", "entry": "$entry", "depth": "$depth", "columns": "$columns", "rows": "$rows", "style": "$style",
            "text": source.text.replace('$', "$$"),
        }],
    });
    let document = Node::from_value(recipe, &Span::new(source, 0..0));
    let text = document.to_toml();
    Recipe::from_document(document, Source::new(&source.name, &text))
}
