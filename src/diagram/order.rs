//! The order in which nodes are placed.
//!
//! Loops are the hardest to fit, so each is placed whole as soon as it is reached, by its shortest way
//! round. Then come the branches that hang from it, the smallest first, so that they stay near. The branch
//! with the goal is last, and has the rest of the page.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::model::{Diagram, LineKind};

/// A search for a loop gives up after this many nodes, and takes what it saw for a large branch.
const MAX_EXPLORED: usize = 120;

/// One node's turn.
#[derive(Clone, Copy, Debug)]
pub struct PlacingTurn {
    pub node: usize,
    /// The earlier node that it is reached from. The first of a connected piece has none.
    pub parent: Option<usize>,
    /// On a loop, the earlier node at which that closes, and how many edges are left to there.
    pub closes: Option<(usize, i32)>,
}

/// By node, the other nodes that it is joined to, each once.
pub struct Adjacency {
    pub ways: Vec<Vec<usize>>,
    /// By dashed lines.
    pub keys: Vec<Vec<usize>>,
}

impl Adjacency {
    pub fn new(diagram: &Diagram) -> Self {
        let mut ways = vec![Vec::new(); diagram.nodes.len()];
        let mut keys = ways.clone();
        for edge in &diagram.edges {
            let [from, to] = diagram.ends(edge);
            let lists = if edge.kind == LineKind::Dashed { &mut keys } else { &mut ways };
            if from != to {
                lists[from].push(to);
                lists[to].push(from);
            }
        }
        for list in ways.iter_mut().chain(&mut keys) {
            list.sort_unstable();
            list.dedup();
        }
        Self { ways, keys }
    }
}

/// A turn for every node of a diagram, which has at least one.
pub fn placing_order(diagram: &Diagram, adjacency: &Adjacency) -> Vec<PlacingTurn> {
    let count = diagram.nodes.len();
    let mut walk = OrderWalk {
        ways: &adjacency.ways,
        goal: diagram.goal,
        is_placed: vec![false; count],
        turns: Vec::new(),
    };
    for root in std::iter::once(diagram.start).chain(0..count) {
        let mut stack = vec![PlacingTurn { node: root, parent: None, closes: None }];
        while let Some(turn) = stack.pop() {
            if !walk.is_placed[turn.node] {
                stack.extend(walk.place_with_loops(turn));
            }
        }
    }
    walk.turns
}

struct OrderWalk<'a> {
    ways: &'a [Vec<usize>],
    goal: Option<usize>,
    is_placed: Vec<bool>,
    turns: Vec<PlacingTurn>,
}

/// What lies beyond an edge that leaves the placed nodes.
enum Beyond {
    /// A way back to them.
    Loop(Vec<PlacingTurn>),
    Branch {
        has_goal: bool,
        size: usize,
    },
}

impl OrderWalk<'_> {
    /// Places a node and all the loops that can be reached from it by loops. Returns the first turn of each
    /// branch that hangs from those, the largest first.
    fn place_with_loops(&mut self, first: PlacingTurn) -> Vec<PlacingTurn> {
        let mut branches: Vec<(bool, usize, usize, usize)> = Vec::new();
        let mut queue = VecDeque::from([first.node]);
        self.place(first);
        while let Some(node) = queue.pop_front() {
            for &next in &self.ways[node] {
                if self.is_placed[next] {
                    continue;
                }
                match self.explore(node, next) {
                    Beyond::Loop(turns) => {
                        for turn in turns {
                            self.place(turn);
                            queue.push_back(turn.node);
                        }
                    }
                    Beyond::Branch { has_goal, size } => branches.push((has_goal, size, node, next)),
                }
            }
        }
        branches.sort_by_key(|&branch| Reverse(branch));
        let turn = |(_, _, parent, node)| PlacingTurn { node, parent: Some(parent), closes: None };
        branches.into_iter().map(turn).collect()
    }

    fn place(&mut self, turn: PlacingTurn) {
        self.is_placed[turn.node] = true;
        self.turns.push(turn);
    }

    /// Searches breadth first from `first`, through the nodes that are not placed.
    fn explore(&self, parent: usize, first: usize) -> Beyond {
        // Each node with the index here of the one that it was reached from.
        let mut found: Vec<(usize, Option<usize>)> = vec![(first, None)];
        let mut index = 0;
        while let Some(&(node, _)) = found.get(index) {
            for &next in self.ways[node].iter().take(MAX_EXPLORED) {
                if self.is_placed[next] {
                    if (node, next) != (first, parent) {
                        return Beyond::Loop(loop_turns(&found, index, parent, next));
                    }
                } else if found.len() < MAX_EXPLORED && found.iter().all(|&(known, _)| known != next) {
                    found.push((next, Some(index)));
                }
            }
            index += 1;
        }
        let has_goal = found.iter().any(|&(node, _)| Some(node) == self.goal);
        Beyond::Branch { has_goal: has_goal || found.len() == MAX_EXPLORED, size: found.len() }
    }
}

/// The turns from `parent` to `found[last]`, which is joined to the placed node `end`.
fn loop_turns(found: &[(usize, Option<usize>)], last: usize, parent: usize, end: usize) -> Vec<PlacingTurn> {
    let mut turns = Vec::new();
    for (index, edges_left) in std::iter::successors(Some(last), |&index| found[index].1).zip(1..) {
        let (node, before) = found[index];
        let parent = before.map_or(parent, |before| found[before].0);
        turns.push(PlacingTurn { node, parent: Some(parent), closes: Some((end, edges_left)) });
    }
    turns.reverse();
    turns
}
