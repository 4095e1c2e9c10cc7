//! Reads a designer's graph as a mission, and makes a recipe that lays it out.

use std::sync::Arc;

use super::syntax::{self, DotAttributes};
use super::{connections, rooms};
use crate::base::error::{Error, Result, Source, Span};
use crate::grammar::graph::{Attribute, Attributes, Graph};
use crate::layout::GraphPart;
use crate::recipe::Recipe;

/// These say how Graphviz should draw a thing, or are read separately.
const UNCOPIED_ATTRIBUTES: [&str; 10] =
    ["label", "shape", "style", "color", "constraint", "arrowhead", "dir", "kind", "task", "id"];

/// These name items and channels, so they stay words even where they look like numbers.
const NAMING_ATTRIBUTES: [&str; 4] = ["item", "needs", "spends", "barrier"];

/// A graph that was drawn for another purpose may have an unknown label on every node.
const MAX_WARNINGS: usize = 50;

/// Returns the recipe, and a warning for each thing that was not understood.
pub fn read(source: &Arc<Source>) -> Result<(Recipe, Vec<Error>)> {
    let in_file = |error: Error| error.at(&Span::new(source, 0..0));
    let dot = syntax::parse(source).map_err(in_file)?;
    let mut mission = Graph::default();
    let mut warnings = DotWarnings::default();
    rooms::add_rooms(&dot, &mut mission, &mut warnings).map_err(in_file)?;
    connections::add_connections(&dot, &mut mission, &mut warnings).map_err(in_file)?;
    let recipe = Recipe::for_graph(&source.name, mission)?;
    Ok((recipe, warnings.0.into_iter().map(in_file).collect()))
}

/// What was not understood in a file, in the order found.
#[derive(Default)]
pub struct DotWarnings(Vec<Error>);

impl DotWarnings {
    pub fn add(&mut self, message: String) {
        self.0.push(Error::input(message));
    }

    /// Warns of a `word` in the label among `attributes`. `place` names the room or the edge.
    pub fn add_unknown_word<'a>(
        &mut self,
        place: &str,
        attributes: &DotAttributes,
        word: &str,
        suggestions: impl IntoIterator<Item = &'a str>,
    ) {
        if self.0.len() >= MAX_WARNINGS {
            return;
        }
        let mut warning = Error::unknown("label", word, suggestions).context(place);
        if let Some(label) = attributes.find("label") {
            warning = warning.at(&label.span);
        }
        self.0.push(warning);
    }
}

pub fn set_word(attributes: &mut Attributes, name: &str, value: &str) {
    attributes.set(&name.into(), Attribute::Word(value.into()));
}

/// Copies the attributes of a task or an edge from one of our own files, which carry them as they are.
pub fn copy_attributes(from: &DotAttributes, to: &mut Attributes) {
    copy_chosen(from, to, |name| !UNCOPIED_ATTRIBUTES.contains(&name));
}

/// Copies a designer's data from a node or an arc whose label says what it is, with any wish for a floor.
pub fn copy_data(from: &DotAttributes, to: &mut Attributes, part: GraphPart) {
    let floor_wish = match part {
        GraphPart::Node => "floor",
        GraphPart::Edge => "stairs",
    };
    let is_denied = from.value(floor_wish) == Some("false");
    copy_chosen(from, to, |name| part.is_data(name) || (name == floor_wish && !is_denied));
}

fn copy_chosen(from: &DotAttributes, to: &mut Attributes, is_chosen: impl Fn(&str) -> bool) {
    for attribute in from.iter().filter(|attribute| is_chosen(&attribute.name)) {
        let name = attribute.name.as_str();
        match attribute.value.parse::<f64>() {
            Ok(number) if number.is_finite() && !NAMING_ATTRIBUTES.contains(&name) => {
                to.set(&name.into(), Attribute::Number(number));
            }
            _ => set_word(to, name, &attribute.value),
        }
    }
}
