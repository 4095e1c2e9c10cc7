//! Parses a DOT file to plain lists of nodes and arcs, with subgraphs and defaults resolved.
//!
//! The crates for this are under the GPL or refuse common forms such as `a -- { b c }`, and none
//! says where in the file a label stood.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::scanner::DotScanner;
use crate::base::error::{Result, Source, Span};
use crate::base::limits;

/// One `name=value`.
#[derive(Debug)]
pub struct DotAttribute {
    pub name: String,
    pub value: String,
    /// Where the value stands.
    pub span: Span,
}

/// The attributes of a node, an arc or the graph. They are shared, since one statement can give the
/// same ones to thousands of arcs.
#[derive(Clone, Debug, Default)]
pub struct DotAttributes(Vec<Rc<DotAttribute>>);

impl DotAttributes {
    pub fn iter(&self) -> impl Iterator<Item = &DotAttribute> {
        self.0.iter().map(Rc::as_ref)
    }

    pub fn find(&self, name: &str) -> Option<&DotAttribute> {
        self.iter().find(|attribute| attribute.name == name)
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.find(name).map(|attribute| attribute.value.as_str())
    }

    /// Adds an attribute, in place of any earlier one with its name.
    fn set(&mut self, attribute: Rc<DotAttribute>) -> Result<()> {
        self.0.retain(|earlier| earlier.name != attribute.name);
        limits::DOT_ATTRIBUTES.check(self.0.len() + 1).map_err(|error| error.at(&attribute.span))?;
        self.0.push(attribute);
        Ok(())
    }

    fn set_all(&mut self, others: &Self) -> Result<()> {
        for attribute in &others.0 {
            self.set(Rc::clone(attribute))?;
        }
        Ok(())
    }
}

/// A node, with the attributes from all of its mentions.
#[derive(Debug)]
pub struct DotNode {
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

/// All that a DOT file says.
#[derive(Debug, Default)]
pub struct DotGraph {
    /// Whether it is a `digraph`.
    pub directed: bool,
    pub attributes: DotAttributes,
    /// In order of first mention.
    pub nodes: Vec<DotNode>,
    pub arcs: Vec<DotArc>,
}

pub fn parse(source: &Arc<Source>) -> Result<DotGraph> {
    limits::DOT_BYTES.check(source.text.len())?;
    let parser = DotParser {
        scanner: DotScanner::new(source),
        graph: DotGraph::default(),
        node_indices: FxHashMap::default(),
    };
    parser.file()
}

/// What holds inside one pair of braces.
#[derive(Clone, Default)]
struct DotScope {
    /// Set by `node [...]`.
    node_defaults: DotAttributes,
    /// Set by `edge [...]`.
    arc_defaults: DotAttributes,
    /// How many braces are open.
    depth: usize,
}

/// A recursive-descent parser, with a method for each rule:
///
/// ```text
/// file      = ["strict"] ("graph" | "digraph") [id] block
/// block     = "{" statement* "}"
/// statement = ("node" | "edge" | "graph") attributes | id "=" id | chain
/// chain     = group (("--" | "->") group)* attributes
/// group     = id (":" id)* | ["subgraph" [id]] block
/// ```
///
/// From `block` down, each returns the indices of the nodes that it mentions.
struct DotParser<'a> {
    scanner: DotScanner<'a>,
    graph: DotGraph,
    node_indices: FxHashMap<String, usize>,
}

impl DotParser<'_> {
    fn file(mut self) -> Result<DotGraph> {
        self.scanner.accept_keyword("strict");
        self.graph.directed = self.scanner.accept_keyword("digraph");
        if !self.graph.directed && !self.scanner.accept_keyword("graph") {
            return Err(self.scanner.expected("`graph` or `digraph`"));
        }
        let _name = self.scanner.identifier()?;
        self.block(&DotScope::default())?;
        self.scanner.accept(";");
        if !self.scanner.is_at_end() {
            return Err(self.scanner.expected("nothing after the graph"));
        }
        Ok(self.graph)
    }

    fn block(&mut self, outer: &DotScope) -> Result<Vec<usize>> {
        let mut scope = DotScope { depth: outer.depth + 1, ..outer.clone() };
        limits::NESTING.check(scope.depth)?;
        if !self.scanner.accept("{") {
            return Err(self.scanner.expected("`{`"));
        }
        let mut mentioned = Vec::new();
        while !self.scanner.accept("}") {
            mentioned.extend(self.statement(&mut scope)?);
            self.scanner.skip_separator();
        }
        mentioned.sort_unstable();
        mentioned.dedup();
        Ok(mentioned)
    }

    fn statement(&mut self, scope: &mut DotScope) -> Result<Vec<usize>> {
        let scanner = &mut self.scanner;
        if scanner.accept_keyword("node") {
            read_attributes(scanner, &mut scope.node_defaults)?;
        } else if scanner.accept_keyword("edge") {
            read_attributes(scanner, &mut scope.arc_defaults)?;
        } else if scanner.accept_keyword("graph") {
            read_attributes(scanner, &mut self.graph.attributes)?;
        } else if let Some(attribute) = read_assignment(scanner)? {
            self.graph.attributes.set(attribute)?;
        } else {
            return self.chain(scope);
        }
        Ok(Vec::new())
    }

    /// The attributes go to the arcs between the groups or, if there is only one group, to its nodes.
    fn chain(&mut self, scope: &DotScope) -> Result<Vec<usize>> {
        let mut groups = vec![self.group(scope)?];
        while self.scanner.accept("--") || self.scanner.accept("->") {
            groups.push(self.group(scope)?);
        }
        if let [nodes] = groups.as_slice() {
            let mut attributes = DotAttributes::default();
            read_attributes(&mut self.scanner, &mut attributes)?;
            for &node in nodes {
                self.graph.nodes[node].attributes.set_all(&attributes)?;
            }
        } else {
            let mut attributes = scope.arc_defaults.clone();
            read_attributes(&mut self.scanner, &mut attributes)?;
            for pair in groups.windows(2) {
                self.add_arcs(&pair[0], &pair[1], &attributes)?;
            }
        }
        Ok(groups.concat())
    }

    fn group(&mut self, scope: &DotScope) -> Result<Vec<usize>> {
        if self.scanner.accept_keyword("subgraph") {
            let _name = self.scanner.identifier()?;
        }
        if let Some(name) = self.scanner.identifier()? {
            // A port says only where Graphviz should attach the edge.
            while self.scanner.accept(":") {
                let _port = self.scanner.identifier()?;
            }
            return Ok(vec![self.find_or_add_node(name, scope)?]);
        }
        if !self.scanner.is_at("{") {
            return Err(self.scanner.expected("a node or `}`"));
        }
        self.block(scope)
    }

    fn find_or_add_node(&mut self, name: String, scope: &DotScope) -> Result<usize> {
        limits::DOT_TEXT.check(name.len())?;
        if let Some(&index) = self.node_indices.get(&name) {
            return Ok(index);
        }
        let index = self.graph.nodes.len();
        limits::NODES.check(index + 1)?;
        self.node_indices.insert(name.clone(), index);
        self.graph.nodes.push(DotNode { name, attributes: scope.node_defaults.clone() });
        Ok(index)
    }

    /// Adds an arc from each of `sources` to each of `targets`.
    fn add_arcs(&mut self, sources: &[usize], targets: &[usize], attributes: &DotAttributes) -> Result<()> {
        limits::EDGES.check(self.graph.arcs.len() + sources.len() * targets.len())?;
        for &from in sources {
            for &to in targets {
                self.graph.arcs.push(DotArc { from, to, attributes: attributes.clone() });
            }
        }
        Ok(())
    }
}

/// Reads any number of lists such as `[a=1, b=2]` into `attributes`.
fn read_attributes(scanner: &mut DotScanner<'_>, attributes: &mut DotAttributes) -> Result<()> {
    while scanner.accept("[") {
        while !scanner.accept("]") {
            let Some(name) = scanner.identifier()? else {
                let error = scanner.expected("an attribute or `]`");
                return Err(error.hint("put a label of several words in quotes"));
            };
            if !scanner.accept("=") {
                return Err(scanner.expected("`=`").hint("put a label with spaces or hyphens in quotes"));
            }
            attributes.set(read_value(scanner, name)?)?;
            scanner.skip_separator();
        }
    }
    Ok(())
}

/// Reads `name=value` if that comes next, and otherwise nothing.
fn read_assignment(scanner: &mut DotScanner<'_>) -> Result<Option<Rc<DotAttribute>>> {
    let start = *scanner;
    if let Some(name) = scanner.identifier()?
        && scanner.accept("=")
    {
        return read_value(scanner, name).map(Some);
    }
    *scanner = start;
    Ok(None)
}

/// Reads what follows `name=`.
fn read_value(scanner: &mut DotScanner<'_>, name: String) -> Result<Rc<DotAttribute>> {
    scanner.skip_space();
    let start = scanner.offset();
    let value = scanner.identifier()?.ok_or_else(|| scanner.expected("a value"))?;
    let span = scanner.span_from(start);
    limits::DOT_TEXT.check(name.len().max(value.len())).map_err(|error| error.at(&span))?;
    Ok(Rc::new(DotAttribute { name, value, span }))
}
