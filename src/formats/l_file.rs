//! Reads a Fractint `.l` file as a recipe whose `entry` parameter picks among its systems.

use std::sync::Arc;

use serde_json::json;

use super::translation::{escape_parameters, to_recipe};
use crate::base::document::Node;
use crate::base::error::{Error, Result, Source, Span};
use crate::base::limits;
use crate::nature::fractint::entries;
use crate::recipe::Recipe;

pub fn read(source: &Arc<Source>) -> Result<Recipe> {
    limits::L_FILE_BYTES.check(source.text.len())?;
    let names: Vec<String> = entries(&source.text).into_iter().map(|(name, _)| name).collect();
    let Some(first) = names.first() else {
        let error = Error::input(format!("{} has no entries", source.name));
        return Err(error.hint("an entry looks like `Name { ... }`"));
    };
    let params = json!({
        "entry": { "default": first, "choices": names, "help": "which system to draw" },
        "depth": {
            "default": -1,
            "min": -1,
            "max": 1_000_000_000,
            "help": "rewritings; -1 picks a depth that suits",
        },
        "columns": { "default": 78, "min": 1, "max": 1000, "help": "columns of text" },
        "rows": { "default": 30, "min": 1, "max": 1000, "help": "rows of text" },
        "style": { "default": "ascii", "choices": ["ascii", "braille"], "help": "how lines are drawn as text" },
    });
    let step = json!({
        "use": "fractint",
        "entry": "$entry",
        "depth": "$depth",
        "columns": "$columns",
        "rows": "$rows",
        "style": "$style",
        "text": escape_parameters(&source.text),
    });
    let recipe = json!({ "format": 1, "params": params, "step": [step] });
    to_recipe(Node::from_value(recipe, &Span::new(source, 0..0)), source)
}
