//! Parses a DOT file to plain lists of nodes and arcs, with subgraphs and defaults resolved.
//!
//! The crates for this are under the GPL or refuse common forms such as `a -- { b c }`, and none
//! says where in the file a label stood.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::graph::{DotArc, DotAttribute, DotAttributes, DotGraph, DotNode, DotSubgraph};
use super::scanner::DotScanner;
use super::warnings::DotWarnings;
use crate::base::error::{Result, Source};
use crate::base::limits;

/// The graph itself is the first of its subgraphs.
const ROOT: usize = 0;

/// This attribute names an arc, so that a later statement can add to it.
const ARC_KEY: &str = "key";

pub fn parse(source: &Arc<Source>, warnings: &mut DotWarnings) -> Result<DotGraph> {
    limits::DOT_BYTES.check(source.text.len())?;
    let parser = DotParser {
        scanner: DotScanner::new(source),
        graph: DotGraph { subgraphs: vec![DotSubgraph::default()], ..DotGraph::default() },
        is_strict: false,
        node_indices: FxHashMap::default(),
        subgraph_indices: FxHashMap::default(),
        arc_indices: FxHashMap::default(),
        arcs_written: 0,
        warnings,
    };
    parser.file()
}

/// What holds inside one pair of braces.
#[derive(Clone, Default)]
struct DotScope {
    subgraph: usize,
    /// The subgraph's own, over those of the graphs around it.
    node_defaults: DotAttributes,
    arc_defaults: DotAttributes,
    /// How many subgraphs are open.
    depth: usize,
}

/// What stands on one side of `--`.
enum NodeGroup {
    List(Vec<usize>),
    Subgraph(usize),
}

/// Two statements with the same identity speak of one arc.
#[derive(PartialEq, Eq, Hash)]
struct ArcIdentity {
    ends: (usize, usize),
    key: Option<Rc<str>>,
}

/// A recursive-descent parser, with a method for each rule:
///
/// ```text
/// file      = ["strict"] ("graph" | "digraph") [id] block
/// block     = "{" statement* "}"
/// statement = ("node" | "edge" | "graph") attributes | id "=" id | chain
/// chain     = group (("--" | "->") group)* attributes
/// group     = node ("," node)* | ["subgraph" [id]] block
/// node      = id (":" id)*
/// ```
struct DotParser<'a> {
    scanner: DotScanner<'a>,
    graph: DotGraph,
    /// Whether two nodes can have only one arc between them, or one each way in a `digraph`.
    is_strict: bool,
    node_indices: FxHashMap<String, usize>,
    /// By parent and name.
    subgraph_indices: FxHashMap<(usize, String), usize>,
    arc_indices: FxHashMap<ArcIdentity, usize>,
    /// Counts those that were merged, too.
    arcs_written: usize,
    warnings: &'a mut DotWarnings,
}

impl DotParser<'_> {
    fn file(mut self) -> Result<DotGraph> {
        self.is_strict = self.scanner.accept_keyword("strict");
        self.graph.directed = self.scanner.accept_keyword("digraph");
        if !self.graph.directed && !self.scanner.accept_keyword("graph") {
            return Err(self.scanner.expected("`graph` or `digraph`"));
        }
        self.graph.name = self.name()?.unwrap_or_default();
        self.block(DotScope::default())?;
        self.scanner.accept(";");
        if !self.scanner.is_at_end() {
            return Err(self.scanner.expected("nothing after the graph").hint("keep one graph to a file"));
        }
        self.graph.attributes = self.graph.subgraphs[ROOT].attributes.clone();
        self.graph.check_size()?;
        Ok(self.graph)
    }

    fn name(&mut self) -> Result<Option<String>> {
        let name = self.scanner.identifier()?.map(|text| text.raw);
        limits::DOT_NAME.check(name.as_ref().map_or(0, String::len))?;
        Ok(name)
    }

    fn block(&mut self, mut scope: DotScope) -> Result<()> {
        limits::NESTING.check(scope.depth + 1)?;
        if !self.scanner.accept("{") {
            return Err(self.scanner.expected("`{`"));
        }
        while !self.scanner.accept("}") {
            self.statement(&mut scope)?;
            self.scanner.skip_separator();
        }
        Ok(())
    }

    fn statement(&mut self, scope: &mut DotScope) -> Result<()> {
        let scanner = &mut self.scanner;
        let subgraph = &mut self.graph.subgraphs[scope.subgraph];
        if scanner.accept_keyword("node") {
            let defaults = read_attributes(scanner)?;
            subgraph.node_defaults.set_all(&defaults)?;
            scope.node_defaults.set_all(&defaults)
        } else if scanner.accept_keyword("edge") {
            let mut defaults = read_attributes(scanner)?;
            defaults.remove(ARC_KEY);
            subgraph.arc_defaults.set_all(&defaults)?;
            scope.arc_defaults.set_all(&defaults)
        } else if scanner.accept_keyword("graph") {
            subgraph.attributes.set_all(&read_attributes(scanner)?)
        } else if let Some(attribute) = read_assignment(scanner)? {
            subgraph.attributes.set(attribute)
        } else {
            self.chain(scope)
        }
    }

    /// The attributes go to the arcs between the groups or, if there is only a list of nodes, to those.
    fn chain(&mut self, scope: &DotScope) -> Result<()> {
        let mut groups = vec![self.group(scope)?];
        while self.accept_arc_sign() {
            groups.push(self.group(scope)?);
        }
        let attributes = read_attributes(&mut self.scanner)?;
        match (groups.as_slice(), attributes.iter().next()) {
            ([NodeGroup::List(nodes)], _) => {
                for &node in nodes {
                    self.graph.nodes[node].attributes.set_all(&attributes)?;
                }
            }
            ([NodeGroup::Subgraph(_)], Some(first)) => {
                let message = "attributes after `}` apply to nothing, as in Graphviz".to_owned();
                self.warnings.add_first(&first.span, message, "list the nodes with no braces: `a, b [...]`");
            }
            _ => {}
        }
        for pair in groups.windows(2) {
            self.add_arcs(&pair[0], &pair[1], scope, &attributes)?;
        }
        Ok(())
    }

    fn accept_arc_sign(&mut self) -> bool {
        let sign = self.graph.arc_sign();
        if self.scanner.accept(sign) {
            return true;
        }
        let start = self.scanner.offset();
        let has_wrong_sign = self.scanner.accept("--") || self.scanner.accept("->");
        if has_wrong_sign {
            let message = format!("Graphviz would refuse this sign; it is read as `{sign}`");
            let hint = "a `graph` has `--` and a `digraph` has `->`; `dir` sets the direction of one edge";
            self.warnings.add_first(&self.scanner.span_from(start), message, hint);
        }
        has_wrong_sign
    }

    fn group(&mut self, scope: &DotScope) -> Result<NodeGroup> {
        if self.scanner.accept_keyword("subgraph") || self.scanner.is_at("{") {
            return self.subgraph(scope).map(NodeGroup::Subgraph);
        }
        let mut nodes = vec![self.node(scope)?];
        while self.is_list_continued()? {
            self.scanner.accept(",");
            nodes.push(self.node(scope)?);
        }
        Ok(NodeGroup::List(nodes))
    }

    /// Whether a comma and a node come next. A comma before anything else is taken to end the statement.
    fn is_list_continued(&self) -> Result<bool> {
        let mut ahead = self.scanner;
        Ok(ahead.accept(",") && !ahead.is_at_keyword() && ahead.identifier()?.is_some() && !ahead.is_at("="))
    }

    fn subgraph(&mut self, outer: &DotScope) -> Result<usize> {
        let name = self.name()?;
        let new_index = self.graph.subgraphs.len();
        let index = match name.clone() {
            Some(name) => *self.subgraph_indices.entry((outer.subgraph, name)).or_insert(new_index),
            None => new_index,
        };
        if index == new_index {
            let (name, parent) = (name.unwrap_or_default(), Some(outer.subgraph));
            self.graph.subgraphs.push(DotSubgraph { name, parent, ..DotSubgraph::default() });
        }
        let mut scope = DotScope { subgraph: index, depth: outer.depth + 1, ..outer.clone() };
        scope.node_defaults.set_all(&self.graph.subgraphs[index].node_defaults)?;
        scope.arc_defaults.set_all(&self.graph.subgraphs[index].arc_defaults)?;
        self.block(scope)?;
        Ok(index)
    }

    fn node(&mut self, scope: &DotScope) -> Result<usize> {
        let is_numbered = self.scanner.is_at_numbered_name();
        let start = self.scanner.offset();
        let name = self.name()?.ok_or_else(|| self.scanner.expected("a node or `}`"))?;
        if is_numbered {
            let message =
                format!("`{name}` is read as one node, but Graphviz would split it after the number");
            self.warnings.add_first(&self.scanner.span_from(start), message, "put such names in quotes");
        }
        // A port says only where Graphviz should attach the edge.
        while self.scanner.accept(":") {
            let _port = self.scanner.identifier()?;
        }
        let index = self.find_or_add_node(name, scope)?;
        let mut holder = Some(scope.subgraph);
        while let Some(subgraph) = holder.map(|holder| &mut self.graph.subgraphs[holder]) {
            let is_new = subgraph.nodes.insert(index);
            holder = subgraph.parent.filter(|_| is_new);
        }
        Ok(index)
    }

    fn find_or_add_node(&mut self, name: String, scope: &DotScope) -> Result<usize> {
        if let Some(&index) = self.node_indices.get(&name) {
            return Ok(index);
        }
        let index = self.graph.nodes.len();
        limits::NODES.check(index + 1)?;
        self.node_indices.insert(name.clone(), index);
        self.graph.nodes.push(DotNode { name, attributes: scope.node_defaults.clone() });
        Ok(index)
    }

    fn members(&self, group: &NodeGroup) -> Vec<usize> {
        match group {
            NodeGroup::List(nodes) => nodes.clone(),
            NodeGroup::Subgraph(index) => self.graph.subgraphs[*index].nodes.iter().copied().collect(),
        }
    }

    fn is_empty(&self, group: &NodeGroup) -> bool {
        matches!(group, NodeGroup::Subgraph(index) if self.graph.subgraphs[*index].nodes.is_empty())
    }

    /// Adds an arc from each of `sources` to each of `targets`.
    fn add_arcs(
        &mut self,
        sources: &NodeGroup,
        targets: &NodeGroup,
        scope: &DotScope,
        attributes: &DotAttributes,
    ) -> Result<()> {
        if self.is_empty(sources) || self.is_empty(targets) {
            return Ok(());
        }
        let (sources, targets) = (self.members(sources), self.members(targets));
        self.arcs_written = self.arcs_written.saturating_add(sources.len().saturating_mul(targets.len()));
        limits::EDGES.check(self.arcs_written)?;
        limits::DOT_NAME.check(attributes.value(ARC_KEY).map_or(0, str::len))?;
        let key = attributes.value(ARC_KEY).map(Rc::<str>::from);
        for &from in &sources {
            for &to in &targets {
                let new_index = self.graph.arcs.len();
                let index = self.find_or_add_arc(from, to, key.as_ref(), scope);
                let arc = &mut self.graph.arcs[index];
                // A strict graph has no room for a second arc under another key, and Graphviz ignores it.
                if index == new_index || key.is_none() || arc.attributes.value(ARC_KEY) == key.as_deref() {
                    arc.attributes.set_all(attributes)?;
                }
            }
        }
        Ok(())
    }

    /// An arc that is already there keeps its direction, and the defaults that it was made with.
    fn find_or_add_arc(&mut self, from: usize, to: usize, key: Option<&Rc<str>>, scope: &DotScope) -> usize {
        let new_index = self.graph.arcs.len();
        let mut index = new_index;
        if self.is_strict || key.is_some() {
            let ends = if self.graph.directed { (from, to) } else { (from.min(to), from.max(to)) };
            let key = key.filter(|_| !self.is_strict).cloned();
            index = *self.arc_indices.entry(ArcIdentity { ends, key }).or_insert(new_index);
        }
        if index == new_index {
            self.graph.arcs.push(DotArc { from, to, attributes: scope.arc_defaults.clone() });
        }
        index
    }
}

/// Reads any number of lists such as `[a=1, b=2]`.
fn read_attributes(scanner: &mut DotScanner<'_>) -> Result<DotAttributes> {
    let mut attributes = DotAttributes::default();
    while scanner.accept("[") {
        while !scanner.accept("]") {
            let Some(name) = scanner.identifier()? else {
                let error = scanner.expected("an attribute or `]`");
                return Err(error.hint("put a label of several words in quotes"));
            };
            if !scanner.accept("=") {
                return Err(scanner.expected("`=`").hint("put a label with spaces or hyphens in quotes"));
            }
            attributes.set(read_value(scanner, name.raw)?)?;
            scanner.skip_separator();
        }
    }
    Ok(attributes)
}

/// Reads `name=value` if that comes next, and otherwise nothing.
fn read_assignment(scanner: &mut DotScanner<'_>) -> Result<Option<Rc<DotAttribute>>> {
    let start = *scanner;
    if let Some(name) = scanner.identifier()?
        && scanner.accept("=")
    {
        return read_value(scanner, name.raw).map(Some);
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
    limits::DOT_NAME.check(name.len()).map_err(|error| error.at(&span))?;
    Ok(Rc::new(DotAttribute { name, value, span }))
}
