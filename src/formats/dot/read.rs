//! Reads a designer's graph as a mission, and makes a recipe that lays it out.

use std::sync::Arc;

use super::graph::{DotAttributes, DotGraph};
use super::warnings::DotWarnings;
use super::{connections, rooms, syntax, visible};
use crate::base::error::{Error, Result, Source, Span};
use crate::grammar::graph::{Attribute, Attributes, Graph};
use crate::layout::GraphPart;
use crate::recipe::Recipe;

/// These say how Graphviz should draw a thing, or are read separately.
const UNCOPIED_ATTRIBUTES: [&str; 10] =
    ["label", "shape", "style", "color", "constraint", "arrowhead", "dir", "kind", "task", "id"];

/// Graphviz adds these when it lays a graph out.
const POSITION_ATTRIBUTES: [&str; 6] = ["pos", "lp", "xlp", "head_lp", "tail_lp", "rects"];

/// These name things, so they stay words even where they look like numbers.
const NAMING_ATTRIBUTES: [&str; 6] = ["item", "needs", "spends", "barrier", ROOM_NAME, LINK_NAME];

/// The attributes that keep the words of a label that are not in the vocabulary.
pub const ROOM_NAME: &str = "room_name";
pub const LINK_NAME: &str = "link_name";

/// Returns the recipe, and a warning for each thing that was not understood.
pub fn read(source: &Arc<Source>) -> Result<(Recipe, Vec<Error>)> {
    let in_file = |error: Error| error.at(&Span::new(source, 0..0));
    let mut warnings = DotWarnings::default();
    let mut dot = syntax::parse(source, &mut warnings).map_err(in_file)?;
    warn_of_misspelt_attributes(&dot, &mut warnings);
    visible::keep_the_map(&mut dot, &mut warnings);
    let mut mission = Graph::default();
    let needed = connections::needed_items(&dot);
    rooms::add_rooms(&dot, &needed, &mut mission, &mut warnings).map_err(in_file)?;
    connections::add_connections(&dot, &mut mission, &mut warnings).map_err(in_file)?;
    let recipe = Recipe::for_graph(&source.name, mission)?;
    Ok((recipe, warnings.finish().into_iter().map(in_file).collect()))
}

/// Any name is allowed, as a designer's data. But `lable` would quietly take a lock away.
fn warn_of_misspelt_attributes(dot: &DotGraph, warnings: &mut DotWarnings) {
    const ON_NODES: &[&str] = &["label", "xlabel", "style"];
    const ON_ARCS: &[&str] =
        &["label", "xlabel", "headlabel", "taillabel", "style", "dir", "arrowhead", "arrowtail"];
    let nodes = dot.nodes.iter().map(|node| (&node.attributes, ON_NODES));
    let arcs = dot.arcs.iter().map(|arc| (&arc.attributes, ON_ARCS));
    for (attributes, known) in nodes.chain(arcs).chain([(&dot.attributes, &["arcs"][..])]) {
        for attribute in attributes.iter().filter(|attribute| !known.contains(&attribute.name.as_str())) {
            let name = attribute.name.to_lowercase();
            let is_near = |meant: &&&str| {
                name.len().abs_diff(meant.len()) <= 1 && strsim::osa_distance(&name, meant) <= 1
            };
            if let Some(meant) = known.iter().find(is_near) {
                let message =
                    format!("nothing reads the attribute `{}`; did you mean `{meant}`?", attribute.name);
                return warnings.add_first(&attribute.span, message, "capitals count in an attribute's name");
            }
        }
    }
}

pub fn set_word(attributes: &mut Attributes, name: &str, value: &str) {
    attributes.set(&name.into(), Attribute::Word(value.into()));
}

/// Keeps the `words` of a label that mean nothing to us under `name`, unless the file sets that itself.
pub fn keep_name(attributes: &mut Attributes, name: &str, words: &[String], separator: &str) {
    if !words.is_empty() && attributes.get(name).is_none() {
        set_word(attributes, name, &words.join(separator));
    }
}

/// Copies the attributes of a task or an edge from one of our own files, which carry them as they are.
pub fn copy_attributes(from: &DotAttributes, to: &mut Attributes, part: GraphPart) {
    let has_drawn_size = part == GraphPart::Node && from.mentions("pos");
    copy_chosen(from, to, |name| {
        let is_drawing = POSITION_ATTRIBUTES.contains(&name)
            || name.ends_with("draw_")
            || (has_drawn_size && matches!(name, "width" | "height"));
        !is_drawing && !UNCOPIED_ATTRIBUTES.contains(&name)
    });
}

/// Copies a designer's data from a node or an arc whose label says what it is, with any wish for a floor.
pub fn copy_data(from: &DotAttributes, to: &mut Attributes, part: GraphPart) {
    let (floor_wish, title) = match part {
        GraphPart::Node => ("floor", ROOM_NAME),
        GraphPart::Edge => ("stairs", LINK_NAME),
    };
    let is_denied = from.value(floor_wish) == Some("false");
    copy_chosen(from, to, |name| part.is_data(name) || name == title || (name == floor_wish && !is_denied));
}

fn copy_chosen(from: &DotAttributes, to: &mut Attributes, is_chosen: impl Fn(&str) -> bool) {
    for attribute in from.iter().filter(|attribute| is_chosen(&attribute.name)) {
        let name = attribute.name.as_str();
        let value = attribute.value.as_data();
        match value.parse::<f64>() {
            Ok(number) if number.is_finite() && !NAMING_ATTRIBUTES.contains(&name) => {
                to.set(&name.into(), Attribute::Number(number));
            }
            _ => set_word(to, name, &value),
        }
    }
}
