//! The `areas` step: reads terrain as a graph of areas, for a graph grammar to plot a mission on.

use std::collections::BTreeMap;

use petgraph::stable_graph::NodeIndex;
use petgraph::unionfind::UnionFind;

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::grammar::canvas::Tiles;
use crate::grammar::graph::{Attribute, Attributes, Edge, EdgeKind, Graph, Vertex};
use crate::grammar::region::{Labels, letter, split};
use crate::level::terrain::Legend;

/// The attribute that ties a node to its tiles.
pub const AREA: &str = "area";
/// A chokepoint this much wider is worth being one area further from an even share.
const TILES_PER_AREA: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Class {
    Walkable,
    Water,
    Impassable,
}

/// Terrain, with the area that each tile is in.
#[derive(Clone, Debug, Default)]
pub struct AreaMap {
    pub map: Grid<char>,
    pub legend: Legend,
    pub areas: Labels,
    /// The entities that tile rules have stacked on it.
    pub things: Vec<(Pos, Symbol)>,
    pub notes: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Debug)]
pub struct AreaSplitter {
    legend: Legend,
    water: Vec<char>,
    things: Vec<(char, Symbol)>,
    size: usize,
    gates: usize,
}

/// The walkable areas as a tree. Lists are by area.
struct Tree {
    /// From the root outward.
    order: Vec<usize>,
    parents: Vec<Option<usize>>,
    depths: Vec<usize>,
}

impl Tree {
    fn new(root: usize, joins: &[Vec<usize>]) -> Self {
        let mut tree =
            Self { order: vec![root], parents: vec![None; joins.len()], depths: vec![0; joins.len()] };
        let mut next = 0;
        while let Some(&area) = tree.order.get(next) {
            let parent = tree.parents[area];
            for &child in joins[area].iter().filter(|&&other| Some(other) != parent) {
                (tree.parents[child], tree.depths[child]) = (Some(area), tree.depths[area] + 1);
                tree.order.push(child);
            }
            next += 1;
        }
        tree
    }

    fn deepest(&self) -> usize {
        self.order[self.order.len() - 1]
    }
}

fn set(attributes: &mut Attributes, name: &str, value: usize) {
    attributes.set(&name.into(), Attribute::Number(value as f64));
}

impl AreaSplitter {
    pub const KEYS: &[&str] = &["legend", "water", "things", "size", "gates"];

    pub fn read(step: &Node) -> Result<Self> {
        let things =
            step.table("things")?.iter().map(|thing| Ok((thing.glyph()?, thing.node.text()?.into())));
        Ok(Self {
            legend: Legend::for_step(step)?,
            water: step.optional("water", Node::text)?.unwrap_or("~").chars().collect(),
            things: things.collect::<Result<_>>()?,
            size: step.optional("size", |size| size.integer(10..=100_000))?.unwrap_or(100),
            gates: step.optional("gates", |gates| gates.integer(0..=1000))?.unwrap_or(0),
        })
    }

    pub fn run(&self, tiles: &Tiles, rng: &mut Rng) -> Result<(AreaMap, Graph)> {
        let (mut map, mut things) = (tiles.top(), Vec::new());
        for (at, &ground) in tiles.ground.iter() {
            if let Some((_, thing)) = self.things.iter().find(|(glyph, _)| *glyph == map[at]) {
                things.push((at, thing.clone()));
                map[at] = ground;
            }
        }
        self.legend.check(&map)?;
        let classes = map.map(|&glyph| match self.legend.is_walkable(glyph) {
            true => Class::Walkable,
            false if self.water.contains(&glyph) => Class::Water,
            false => Class::Impassable,
        });
        let areas = split(&classes, self.size);
        let graph = self.graph(&classes, &areas, rng)?;
        Ok((AreaMap { map, legend: self.legend.clone(), areas, things, notes: tiles.notes.clone() }, graph))
    }

    /// Node n is area n.
    fn graph(&self, classes: &Grid<Class>, areas: &Labels, rng: &mut Rng) -> Result<Graph> {
        let (mut class_of, mut widths) = (vec![Class::Impassable; areas.sizes.len()], BTreeMap::new());
        let area_at = |at| areas.grid.get(at).copied().flatten().map(|area| area.index());
        for (at, area) in classes.bounds().tiles().filter_map(|at| Some((at, area_at(at)?))) {
            class_of[area] = classes[at];
            for other in [Dir::East, Dir::South]
                .into_iter()
                .filter_map(|dir| area_at(at.step(dir)))
                .filter(|&other| other != area)
            {
                *widths.entry((area.min(other), area.max(other))).or_insert(0usize) += 1;
            }
        }
        let mut ways: Vec<_> = widths.iter().map(|(&pair, &width)| (pair, width)).collect();
        ways.retain(|&((a, b), _)| class_of[a] == Class::Walkable && class_of[b] == Class::Walkable);
        let tree = span(&ways, &class_of, rng)?;

        let mut graph = Graph::default();
        for (area, class) in class_of.iter().enumerate() {
            let mut node = Vertex::new(["island", "water", "rock"][*class as usize].into());
            set(&mut node.attributes, AREA, area);
            set(&mut node.attributes, "size", areas.sizes[area]);
            graph.add_node(node);
        }
        for (&(a, b), &width) in &widths {
            let ends = [(a, b), (b, a)];
            let down = ends.into_iter().find(|&(from, to)| tree.parents[to] == Some(from));
            for (from, to) in ends.into_iter().filter(|ends| down.is_none_or(|down| down == *ends)) {
                let mut edge = Edge::from(if down.is_some() { EdgeKind::Follows } else { EdgeKind::Borders });
                set(&mut edge.attributes, "width", width);
                graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), edge);
            }
        }
        self.annotate(&mut graph, &tree, &cuts(&tree, &ways))?;
        Ok(graph)
    }

    /// Marks the main line, the best places on it for gates, and the zones between them.
    fn annotate(&self, graph: &mut Graph, tree: &Tree, cuts: &[usize]) -> Result<()> {
        let (count, mut beyond) = (tree.order.len(), vec![1; cuts.len()]);
        tree.order.iter().rev().for_each(|&area| {
            tree.parents[area].into_iter().for_each(|parent| beyond[parent] += beyond[area])
        });
        let mut line: Vec<usize> =
            std::iter::successors(Some(tree.deepest()), |&area| tree.parents[area]).collect();
        line.reverse();
        let (mut gates, mut last) = (vec![0; cuts.len()], 0);
        for gate in 1..=self.gates {
            let (left, ahead) = (self.gates - gate, beyond[line[last]]);
            let leaves_room = |&index: &usize| {
                ahead - beyond[line[index]] >= 2
                    && beyond[line[index]] > 2 * left
                    && index + left < line.len()
            };
            let uneven = |index: usize| {
                ((ahead - beyond[line[index]]) as f64 - ahead as f64 / (left + 2) as f64).abs()
            };
            let cost = |index: usize| {
                cuts[line[index]] as f64 + TILES_PER_AREA * uneven(index) * (16.0 / count as f64).min(1.0)
            };
            let best =
                (last + 1..line.len()).filter(leaves_room).min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
            last = best
                .ok_or_else(|| Error::unmet(format!("{count} areas are too few for {} gates", self.gates)))?;
            gates[line[last]] = gate;
        }
        let (mut zones, mut off_line) = (vec![0; cuts.len()], vec![1; cuts.len()]);
        line.iter().for_each(|&area| off_line[area] = 0);
        for (&area, parent) in tree.order.iter().filter_map(|area| Some((area, tree.parents[*area]?))) {
            zones[area] = gates[area].max(zones[parent]);
            off_line[area] *= off_line[parent] + 1;
        }
        let mut ranked = tree.order.clone();
        ranked.sort_by_key(|&area| (zones[area], area == tree.order[0], std::cmp::Reverse(off_line[area])));
        for (rank, &area) in
            ranked.chunk_by(|&a, &b| zones[a] == zones[b]).flat_map(|zone| zone.iter().enumerate())
        {
            let node = &mut graph[NodeIndex::new(area)];
            node.symbol = AREA.into();
            let (depth, main, last) =
                (tree.depths[area], usize::from(off_line[area] == 0), usize::from(area == tree.deepest()));
            let facts = [
                ("depth", depth),
                ("main", main),
                ("last", last),
                ("cut", cuts[area]),
                ("gate", gates[area]),
                ("zone", zones[area]),
                ("remote", rank + 1),
            ];
            facts.into_iter().for_each(|(name, value)| set(&mut node.attributes, name, value));
        }
        Ok(())
    }
}

/// The widest borders that join the largest piece of land, so that those left out are cheap to close.
/// It is rooted at one end of its longest line.
fn span(ways: &[((usize, usize), usize)], classes: &[Class], rng: &mut Rng) -> Result<Tree> {
    let mut ways = ways.to_vec();
    rng.shuffle(&mut ways);
    ways.sort_by_key(|&(_, width)| std::cmp::Reverse(width));
    let (mut joined, mut joins) = (UnionFind::new(classes.len()), vec![Vec::new(); classes.len()]);
    for ((a, b), _) in ways.into_iter().filter(|&((a, b), _)| joined.union(a, b)) {
        joins[a].push(b);
        joins[b].push(a);
    }
    let (pieces, mut sizes) = (joined.into_labeling(), vec![0; classes.len()]);
    pieces.iter().for_each(|&piece| sizes[piece] += 1);
    let walkable = (0..classes.len()).filter(|&area| classes[area] == Class::Walkable);
    let root = walkable
        .max_by_key(|&area| sizes[pieces[area]])
        .ok_or_else(|| Error::unmet("no ground can be walked on"))?;
    let tree = Tree::new(Tree::new(root, &joins).deepest(), &joins);
    Ok(if rng.chance(0.5) { Tree::new(tree.deepest(), &joins) } else { tree })
}

/// By area: the tiles of border that would have to close to shut off all that lies beyond its way in.
fn cuts(tree: &Tree, ways: &[((usize, usize), usize)]) -> Vec<usize> {
    let mut cuts = vec![0; tree.parents.len()];
    for &((mut a, mut b), width) in ways {
        while a != b {
            if tree.depths[a] < tree.depths[b] {
                std::mem::swap(&mut a, &mut b);
            }
            cuts[a] += width;
            a = tree.parents[a].unwrap_or(b);
        }
    }
    cuts
}

impl AreaMap {
    /// The walkable areas lettered, with `graph` and each area's tiles in the notes.
    pub fn picture(&self, graph: &Graph) -> Tiles {
        let mut tiles = Tiles::new(self.map.clone());
        let mut members = vec![Vec::new(); self.areas.sizes.len()];
        for (at, area) in self.areas.grid.iter().filter_map(|(at, area)| Some((at, (*area)?))) {
            members[area.index()].push(at);
            if self.legend.is_walkable(self.map[at]) {
                tiles.ground[at] = letter(area);
            }
        }
        let area =
            |(node, tiles): (&Vertex, Vec<Pos>)| serde_json::json!({ "kind": node.symbol, "tiles": tiles });
        let borders = graph.edge_indices().filter_map(|edge| {
            let (from, to) = graph.edge_endpoints(edge).filter(|(from, to)| from < to || graph[edge].kind.is_way())?;
            Some(serde_json::json!({ "from": from.index(), "to": to.index(), "width": graph[edge].attributes.number("width")? as u64 }))
        });
        tiles.notes.insert("areas".to_owned(), graph.node_weights().zip(members).map(area).collect());
        tiles.notes.insert("borders".to_owned(), borders.collect());
        tiles
    }
}
