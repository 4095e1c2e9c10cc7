//! The `areas` step: reads a finished map as a graph of areas, for a graph grammar to plot a mission on.
//!
//! 1. Each tile is classed as walkable, water or impassable, and `grammar::region` splits the tiles of
//!    each class into areas. Those with open ground between them may be joined again, as [`caverns`].
//! 2. The borders between areas are measured. The widest between walkable areas form a [`tree`], whose
//!    edges are the ways of the mission. All other neighbours only border each other.
//! 3. The tree's longest path is the [`main_line`]. Narrow places on it are marked for gates, and each
//!    area is told how it lies, in attributes that the grammar's rules can test.
//!
//! ```text
//!         F
//!         │                            ─── a way, in the tree
//!   A ─── B ──[1]── C ─── D ─── E      ┄┄┄ only a border
//!                   │     ┆            [1] gate 1, at a narrow place
//!                   G ┄┄┄┄┘            A to E is the main line
//!   └ zone 0 ┘      └── zone 1 ──┘
//! ```

mod caverns;
mod main_line;
mod tree;

use std::collections::BTreeMap;

use petgraph::stable_graph::NodeIndex;
use serde_json::{Value, json};

use self::caverns::join_caverns;
use self::main_line::{AreaFacts, describe_areas};
use self::tree::{AreaBorder, AreaTree};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::grammar::canvas::Tiles;
use crate::grammar::graph::{Attribute, Attributes, Edge, EdgeKind, Graph, Vertex};
use crate::grammar::region::{Labels, letter, split};
use crate::level::terrain::Legend;

/// The symbol of a walkable area that is joined to the rest, and the attribute that ties any node to its
/// tiles.
pub const AREA: &str = "area";
const DEFAULT_AREA_SIZE: usize = 100;
const DEFAULT_WATER: &str = "~";

/// What all the tiles of an area have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum AreaClass {
    Walkable,
    Water,
    Impassable,
}

impl AreaClass {
    /// The symbol of an area that is not in the tree.
    fn symbol(self) -> &'static str {
        match self {
            Self::Walkable => "island",
            Self::Water => "water",
            Self::Impassable => "rock",
        }
    }
}

/// A map, with the area that each tile is in.
#[derive(Clone, Debug, Default)]
pub struct AreaMap {
    pub map: Grid<char>,
    pub legend: Legend,
    pub areas: Labels,
    /// The entities that tile rules have stacked on it, by their types.
    pub things: Vec<(Pos, Symbol)>,
    /// What earlier steps recorded about it.
    pub notes: serde_json::Map<String, Value>,
}

/// The settings of an `areas` step.
#[derive(Clone, Debug)]
pub struct AreaSplitter {
    legend: Legend,
    /// The glyphs that count as water, unless they can be walked on.
    water: Vec<char>,
    /// The glyphs that stand for entities, with their types.
    things: Vec<(char, Symbol)>,
    /// The tiles to aim for in an area.
    area_size: usize,
    /// Walkable areas with a border of this many tiles are one.
    open_width: Option<usize>,
    gate_count: usize,
}

impl AreaSplitter {
    pub const KEYS: &[&str] = &["legend", "water", "things", "size", "open", "gates"];

    pub fn read(step: &Node) -> Result<Self> {
        let thing_entries = step.table("things")?;
        let legend = Legend::for_step(step)?;
        let water = step.optional("water", Node::text)?.unwrap_or(DEFAULT_WATER).chars().collect();
        let mut things = Vec::new();
        for entry in thing_entries {
            things.push((entry.glyph()?, entry.node.text()?.into()));
        }
        Ok(Self {
            legend,
            water,
            things,
            area_size: step.optional("size", |size| size.integer(10..=100_000))?.unwrap_or(DEFAULT_AREA_SIZE),
            open_width: step.optional("open", |open| open.integer(1..=100_000))?,
            gate_count: step.optional("gates", |gates| gates.integer(0..=1000))?.unwrap_or(0),
        })
    }

    /// The areas of `tiles`, and their graph, in which node n is area n.
    pub fn run(&self, tiles: &Tiles, rng: &mut Rng) -> Result<(AreaMap, Graph)> {
        let mut map = tiles.top();
        let things = self.take_things(&mut map, &tiles.ground);
        self.legend.check(&map)?;
        let tile_classes = map.map(|&glyph| self.class_of(glyph));
        let mut areas = split(&tile_classes, self.area_size);
        if let Some(open_width) = self.open_width {
            let borders = crossable(&measure_borders(&areas), &classes_by_area(&tile_classes, &areas));
            let ground = tile_classes.cells().iter().filter(|&&class| class == AreaClass::Walkable).count();
            areas = join_caverns(&areas, &borders, open_width, ground);
        }
        let graph = self.build_graph(&tile_classes, &areas, rng)?;
        Ok((AreaMap { map, legend: self.legend.clone(), areas, things, notes: tiles.notes.clone() }, graph))
    }

    /// Takes the glyphs that stand for entities off the map, uncovering the ground beneath.
    fn take_things(&self, map: &mut Grid<char>, ground: &Grid<char>) -> Vec<(Pos, Symbol)> {
        let mut things = Vec::new();
        for (at, &beneath) in ground.iter() {
            if let Some((_, type_name)) = self.things.iter().find(|(glyph, _)| *glyph == map[at]) {
                things.push((at, type_name.clone()));
                map[at] = beneath;
            }
        }
        things
    }

    fn class_of(&self, glyph: char) -> AreaClass {
        if self.legend.is_walkable(glyph) {
            AreaClass::Walkable
        } else if self.water.contains(&glyph) {
            AreaClass::Water
        } else {
            AreaClass::Impassable
        }
    }

    fn build_graph(&self, tile_classes: &Grid<AreaClass>, areas: &Labels, rng: &mut Rng) -> Result<Graph> {
        let classes = classes_by_area(tile_classes, areas);
        let is_walkable: Vec<bool> = classes.iter().map(|&class| class == AreaClass::Walkable).collect();
        let borders = measure_borders(areas);
        let crossable = crossable(&borders, &classes);
        let tree = AreaTree::spanning(&crossable, &is_walkable, rng)?;

        let mut graph = Graph::default();
        for (area, class) in classes.iter().enumerate() {
            let mut node = Vertex::new(class.symbol().into());
            set_number(&mut node.attributes, AREA, area);
            set_number(&mut node.attributes, "size", areas.sizes[area]);
            graph.add_node(node);
        }
        for border in borders {
            add_border_edges(&mut graph, border, &tree);
        }
        for facts in describe_areas(&tree, &crossable, self.gate_count)? {
            mark_as_joined(&mut graph[NodeIndex::new(facts.area)], &facts);
        }
        Ok(graph)
    }
}

fn classes_by_area(tile_classes: &Grid<AreaClass>, areas: &Labels) -> Vec<AreaClass> {
    let mut classes = vec![AreaClass::Impassable; areas.sizes.len()];
    for (at, &class) in tile_classes.iter() {
        if let Some(area) = area_at(areas, at) {
            classes[area] = class;
        }
    }
    classes
}

/// The borders between walkable areas. `classes` is by area.
fn crossable(borders: &[AreaBorder], classes: &[AreaClass]) -> Vec<AreaBorder> {
    let is_walkable = |area: usize| classes[area] == AreaClass::Walkable;
    borders.iter().copied().filter(|border| is_walkable(border.a) && is_walkable(border.b)).collect()
}

fn area_at(areas: &Labels, at: Pos) -> Option<usize> {
    areas.grid.get(at).copied().flatten().map(|area| area.index())
}

/// Every border, sorted by its areas.
fn measure_borders(areas: &Labels) -> Vec<AreaBorder> {
    let mut widths: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    for at in areas.grid.bounds().tiles() {
        let Some(area) = area_at(areas, at) else { continue };
        for dir in [Dir::East, Dir::South] {
            if let Some(other) = area_at(areas, at.step(dir))
                && other != area
            {
                *widths.entry((area.min(other), area.max(other))).or_default() += 1;
            }
        }
    }
    widths.into_iter().map(|((a, b), width)| AreaBorder { a, b, width }).collect()
}

/// A border in the tree is one way from parent to child. Any other gets an edge in each direction.
fn add_border_edges(graph: &mut Graph, AreaBorder { a, b, width }: AreaBorder, tree: &AreaTree) {
    let mut add_edge = |from: usize, to: usize, kind: EdgeKind| {
        let mut edge = Edge::from(kind);
        set_number(&mut edge.attributes, "width", width);
        graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), edge);
    };
    if tree.parents[b] == Some(a) {
        add_edge(a, b, EdgeKind::Follows);
    } else if tree.parents[a] == Some(b) {
        add_edge(b, a, EdgeKind::Follows);
    } else {
        add_edge(a, b, EdgeKind::Borders);
        add_edge(b, a, EdgeKind::Borders);
    }
}

/// Gives the node of an area in the tree its symbol and attributes.
fn mark_as_joined(node: &mut Vertex, facts: &AreaFacts) {
    node.symbol = AREA.into();
    let attributes = &mut node.attributes;
    set_number(attributes, "depth", facts.depth);
    set_number(attributes, "main", usize::from(facts.is_on_main_line));
    set_number(attributes, "last", usize::from(facts.ends_main_line));
    set_number(attributes, "cut", facts.cut_width);
    set_number(attributes, "gate", facts.gate);
    set_number(attributes, "zone", facts.zone);
    set_number(attributes, "remote", facts.remoteness_rank);
}

fn set_number(attributes: &mut Attributes, name: &str, value: usize) {
    attributes.set(&name.into(), Attribute::Number(value as f64));
}

impl AreaMap {
    /// The map with its walkable areas lettered. The notes hold each area's tiles, and the borders.
    pub fn picture(&self, graph: &Graph) -> Tiles {
        let mut picture = Tiles::new(self.map.clone());
        let mut tiles_by_area = vec![Vec::new(); self.areas.sizes.len()];
        for (at, &area) in self.areas.grid.iter() {
            let Some(area) = area else { continue };
            tiles_by_area[area.index()].push(at);
            if self.legend.is_walkable(self.map[at]) {
                picture.ground[at] = letter(area);
            }
        }
        let nodes = graph.node_weights().zip(tiles_by_area);
        let areas = nodes.map(|(node, tiles)| json!({ "kind": node.symbol, "tiles": tiles }));
        picture.notes.insert("areas".to_owned(), areas.collect());
        picture.notes.insert("borders".to_owned(), borders_as_json(graph));
        picture
    }
}

/// Lists each border once, though one that is not a way has two edges.
fn borders_as_json(graph: &Graph) -> Value {
    let mut borders = Vec::new();
    for edge in graph.edge_indices() {
        let Some((from, to)) = graph.edge_endpoints(edge) else { continue };
        let Some(width) = graph[edge].attributes.number("width") else { continue };
        if from < to || graph[edge].kind.is_way() {
            borders.push(json!({ "from": from.index(), "to": to.index(), "width": width as u64 }));
        }
    }
    Value::Array(borders)
}
