//! What a DOT file says, as plain lists of nodes and arcs.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::text::DotText;
use crate::base::error::{Result, Span};
use crate::base::limits;

/// One `name=value`.
#[derive(Debug)]
pub struct DotAttribute {
    pub name: String,
    pub value: DotText,
    /// Where the value stands.
    pub span: Span,
}

/// The attributes of a node, an arc or a graph. They are shared, since one statement can give the
/// same ones to thousands of arcs.
///
/// To Graphviz an empty value is no value, and it writes `hp=""` to undo a default.
#[derive(Clone, Debug, Default)]
pub struct DotAttributes(Vec<Rc<DotAttribute>>);

impl DotAttributes {
    /// Those that have a value.
    pub fn iter(&self) -> impl Iterator<Item = &DotAttribute> {
        self.0.iter().map(Rc::as_ref).filter(|attribute| !attribute.value.raw.is_empty())
    }

    pub fn find(&self, name: &str) -> Option<&DotAttribute> {
        self.iter().find(|attribute| attribute.name == name)
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.find(name).map(|attribute| attribute.value.raw.as_str())
    }

    /// Whether it is set at all, even to `""`.
    pub fn mentions(&self, name: &str) -> bool {
        self.0.iter().any(|attribute| attribute.name == name)
    }

    pub fn remove(&mut self, name: &str) {
        self.0.retain(|attribute| attribute.name != name);
    }

    /// Adds an attribute, in place of any earlier one with its name.
    pub fn set(&mut self, attribute: Rc<DotAttribute>) -> Result<()> {
        self.remove(&attribute.name);
        limits::DOT_ATTRIBUTES.check(self.0.len() + 1).map_err(|error| error.at(&attribute.span))?;
        self.0.push(attribute);
        Ok(())
    }

    pub fn set_all(&mut self, others: &Self) -> Result<()> {
        for attribute in &others.0 {
            self.set(Rc::clone(attribute))?;
        }
        Ok(())
    }
}

/// A node, with the attributes from all of its mentions.
#[derive(Debug)]
pub struct DotNode {
    /// As it is written, with its escapes.
    pub name: String,
    pub attributes: DotAttributes,
}

/// An edge as it is written. Its ends are indices into [`DotGraph::nodes`].
#[derive(Debug)]
pub struct DotArc {
    pub from: usize,
    pub to: usize,
    pub attributes: DotAttributes,
}

/// The graph itself, or a subgraph. One that has a name can be opened again, and goes on where it left off.
#[derive(Debug, Default)]
pub struct DotSubgraph {
    pub name: String,
    /// An index into [`DotGraph::subgraphs`].
    pub parent: Option<usize>,
    pub attributes: DotAttributes,
    /// Set by its own `node [...]`.
    pub node_defaults: DotAttributes,
    /// Set by its own `edge [...]`.
    pub arc_defaults: DotAttributes,
    /// With those of the subgraphs inside it.
    pub nodes: BTreeSet<usize>,
}

/// All that a DOT file says.
#[derive(Debug, Default)]
pub struct DotGraph {
    pub name: String,
    /// Whether it is a `digraph`.
    pub directed: bool,
    pub attributes: DotAttributes,
    /// In order of first mention.
    pub nodes: Vec<DotNode>,
    pub arcs: Vec<DotArc>,
    pub subgraphs: Vec<DotSubgraph>,
}

impl DotGraph {
    /// The sign between the ends of an arc.
    pub fn arc_sign(&self) -> &'static str {
        if self.directed { "->" } else { "--" }
    }

    /// Names an arc in a message.
    pub fn describe(&self, arc: &DotArc) -> String {
        format!("edge {}–{}", self.nodes[arc.from].name, self.nodes[arc.to].name)
    }

    /// Bounds the text there is to read, which defaults and escapes make far longer than the file.
    pub fn check_size(&self) -> Result<()> {
        let name_length = |node: usize| self.nodes[node].name.len();
        let nodes = self.nodes.iter().map(|node| (&node.attributes, node.name.len()));
        let arcs = self.arcs.iter().map(|arc| (&arc.attributes, name_length(arc.from) + name_length(arc.to)));
        let mut total = 0;
        for (attributes, names) in nodes.chain(arcs) {
            for attribute in attributes.iter() {
                let text = &attribute.value.raw;
                let escapes = text.matches('\\').count();
                total += text.len() + escapes.saturating_mul(names + self.name.len());
                limits::DOT_VALUES.check(total).map_err(|error| error.at(&attribute.span))?;
            }
        }
        Ok(())
    }
}
