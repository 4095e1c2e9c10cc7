//! What is shared by the readers that translate another program's file into a recipe.

use crate::base::document::Node;
use crate::base::error::{Result, Source};
use crate::recipe::Recipe;

/// Makes `text` mean itself in a recipe, where `$` starts a parameter.
pub fn escape_parameters(text: &str) -> String {
    text.replace('$', "$$")
}

/// Loads the `document` that was made from the file `original`. The recipe's own text is the document
/// as TOML, which is what `mossgate new` copies out.
pub fn to_recipe(document: Node, original: &Source) -> Result<Recipe> {
    let as_toml = Source::new(&original.name, &document.to_toml());
    Recipe::from_document(document, as_toml)
}
