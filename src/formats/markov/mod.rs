//! Reads a MarkovJunior model as a recipe of two steps: a canvas and a tile grammar.
//!
//! The recipe is built as a document whose values point into the XML, so that a mistake which only the
//! tile grammar finds is still shown in the designer's own file.

mod element;
mod table;
mod translate;

use std::sync::Arc;

use roxmltree::Document;

use self::element::ModelElement;
use self::table::TableBuilder;
use self::translate::ModelTranslator;
use super::translation;
use super::xml_nesting;
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source};
use crate::base::limits;
use crate::recipe::Recipe;

/// A model leaves these to whoever runs it.
const PARAMS: &str = r#"
width = { default = 39, min = 1, max = 4096, help = "cells across" }
height = { default = 39, min = 1, max = 4096, help = "cells down" }
steps = { default = 0, min = 0, max = 2000000000, help = "the most turns to take; 0 runs to the end" }
"#;

pub fn read(source: &Arc<Source>, warn: &mut dyn FnMut(Error)) -> Result<Recipe> {
    xml_nesting::check_depth(source)?;
    limits::XML_BYTES.check(source.text.len())?;
    // A declaration may have nothing before it, even a blank line. Under another name it is ignored,
    // and a name of the same length keeps the offsets right.
    let text = source.text.replacen("<?xml", "<?old", 1);
    let document = Document::parse(&text).map_err(|error| xml_nesting::syntax_error(source, &error))?;
    let root = ModelElement::new(source, document.root_element());
    for element in root.descendants() {
        element.check_supported()?;
    }

    let translator = ModelTranslator::new(root)?;
    let steps = vec![translator.canvas_step()?, translator.tiles_step()?];
    check_is_flat(root, warn)?;
    let recipe = TableBuilder::new(root.span())
        .value("format", Value::Integer(1))
        .node("params", Node::from_toml(&Source::new(&source.name, PARAMS))?)
        .value("step", Value::List(steps))
        .build();
    translation::to_recipe(recipe, source)
}

/// Warns of the first rule that has layers, and refuses a model that has no other kind.
fn check_is_flat(root: ModelElement<'_>, warn: &mut dyn FnMut(Error)) -> Result<()> {
    let Some(layered) = root.descendants().find(|element| element.is_layered()) else { return Ok(()) };
    let warning = layered.span().error(
        "a rule with layers never matches: a space separates the layers of a 3D pattern, \
         and only 2D models are supported",
    );
    let mut actions =
        root.descendants().filter(|element| element.tag() == "path" || element.attribute("in").is_some());
    if actions.all(ModelElement::is_layered) {
        return Err(warning);
    }
    warn(warning);
    Ok(())
}
