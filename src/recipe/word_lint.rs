//! Warns of words in a recipe that nothing reads: a misspelt `needs` would quietly remove a lock.

use std::collections::BTreeSet;

use super::load::LoadedStep;
use super::params::is_name_char;
use super::{Recipe, parts};
use crate::base::document::Node;
use crate::base::error::{Error, Span, nearest};
use crate::grammar::graph::words::{Access, AttributeUse};
use crate::layout::GraphPart;

/// What a rule can test without any rule having set it: counts of edges, and what `areas` measures.
const MEASURED: [&str; 14] = [
    "in", "out", "keys", "locks", "holds", "size", "depth", "main", "last", "cut", "gate", "zone", "remote",
    "width",
];

/// `entity_fields` are the custom fields that were seen on the results' entities.
pub fn attribute_warnings(recipe: &Recipe, entity_fields: &BTreeSet<String>) -> Vec<Error> {
    let mut uses = Vec::new();
    let mut kept_back = Vec::new();
    for loaded in recipe.steps.iter() {
        uses.extend(loaded.step.attribute_uses().into_iter().map(|mention| (loaded, mention)));
        let lists = loaded
            .node
            .table("tasks")
            .unwrap_or_default()
            .iter()
            .filter_map(|task| task.node.get("bookkeeping"));
        kept_back.extend(lists.flat_map(Node::items).filter_map(|name| name.text().ok()));
    }
    let names = |is_read: bool| -> Vec<&str> {
        let mentions = uses.iter().filter(|(_, mention)| (mention.access == Access::Read) == is_read);
        mentions.map(|(_, mention)| mention.name.as_str()).collect()
    };
    let (read, written) = (names(true), names(false));

    let mut warnings = Vec::new();
    let mut reported = BTreeSet::new();
    for (loaded, mention) in &uses {
        let name = mention.name.as_str();
        let Some(span) = own_span(loaded, mention) else { continue };
        let warning = match mention.access {
            Access::Read => never_set(name, &written),
            _ if read.contains(&name) || kept_back.contains(&name) => None,
            access => {
                let part = if access == Access::SetOnNode { GraphPart::Node } else { GraphPart::Edge };
                never_read(name, part, &read, recipe.makes_dungeons() && !entity_fields.contains(name))
            }
        };
        warnings.extend(warning.filter(|_| reported.insert(name)).map(|warning| warning.at(span)));
    }
    warnings
}

/// Where it is written, unless that is in a part.
fn own_span<'a>(loaded: &'a LoadedStep, mention: &AttributeUse<'_>) -> Option<&'a Span> {
    match mention.rule {
        Some(name) => loaded.own_rules.iter().find(|rule| rule.name == name.as_str()).map(|rule| &rule.span),
        None => loaded.node.get("axiom").map(|axiom| &axiom.span),
    }
}

/// A designer's own data is no mistake, unless it is nearly a word that is read or it `reaches_nothing`.
fn never_read(name: &str, part: GraphPart, read: &[&str], reaches_nothing: bool) -> Option<Error> {
    if !part.is_data(name) {
        return None;
    }
    let place = if part == GraphPart::Node { "a node" } else { "an edge" };
    let message = format!("nothing reads `{name}` on {place}");
    // What an entity gets is likely to be meant, so then it takes more than `loot` being like `floor`.
    let is_suspect = |meant: &&str| reaches_nothing || strsim::osa_distance(&name.to_lowercase(), meant) <= 1;
    if let Some(meant) = nearest(name, part.own_attributes().chain(read.iter().copied())).filter(is_suspect) {
        return Some(Error::input(format!("{message}; did you mean `{meant}`?")).hint(SILENCING_HINT));
    }
    reaches_nothing.then(|| Error::input(format!("{message}, and no entity gets it")).hint(SILENCING_HINT))
}

const SILENCING_HINT: &str = "if it is meant, list it in the layout step's `tasks.\"*\".bookkeeping`";

/// A test may be for what a graph file or a later version of the recipe sets, so only a near miss is reported.
fn never_set(name: &str, written: &[&str]) -> Option<Error> {
    let known = || {
        written
            .iter()
            .copied()
            .chain(MEASURED)
            .chain(GraphPart::Node.own_attributes())
            .chain(GraphPart::Edge.own_attributes())
    };
    let meant = nearest(name, known()).filter(|_| known().all(|word| word != name))?;
    Some(Error::input(format!("nothing sets `{name}`; did you mean `{meant}`?")))
}

/// A parameter that no step or table mentions, so that setting it does nothing.
pub struct UnusedParam {
    pub warning: Error,
    /// Whether it is nearly one that is used. That is worth saying whenever the recipe is opened.
    pub is_misspelt: bool,
}

pub fn unused_params(recipe: &Recipe) -> Vec<UnusedParam> {
    let document = &recipe.document;
    let steps = parts::written_steps(document).iter().filter_map(|step| parts::expand(step, document).ok());
    let tables = ["require", "prefer", "search"].into_iter().filter_map(|key| document.get(key).cloned());
    let text: String = steps.chain(tables).map(|node| node.to_json().to_string()).collect();
    let used: BTreeSet<&str> = text
        .split('$')
        .skip(1)
        .filter_map(|rest| rest.split(|letter| !is_name_char(letter)).next())
        .collect();
    let params = document.table("params").unwrap_or_default();
    let known = || params.iter().map(|param| param.key.as_str()).filter(|name| used.contains(name));
    let mut unused = Vec::new();
    // Those of a file that was translated from another notation are written nowhere.
    for param in
        params.iter().filter(|param| !used.contains(param.key.as_str()) && !param.key_span.is_empty())
    {
        let message = format!("nothing reads the parameter `{}`", param.key);
        let meant = nearest(&param.key, known());
        let warning = match meant {
            Some(meant) => param.key_span.error(format!("{message}; did you mean `{meant}`?")),
            None => param.key_span.error(message).hint(format!("use it in a step as `${}`", param.key)),
        };
        unused.push(UnusedParam { warning, is_misspelt: meant.is_some() });
    }
    unused
}
