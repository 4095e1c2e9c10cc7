//! Gives each node a slot on a lattice that has a fixed number of columns and grows downward.
//!
//! It is a beam search: the nodes are placed one at a time, and only the few cheapest arrangements so far
//! are carried on. An edge between slots that are not side by side reserves those on its way, so that
//! the router will find room for it.

use super::model::Diagram;
use super::order::{Adjacency, PlacingTurn, placing_order};
use crate::base::geometry::{Dir, Pos};

/// A row's slots are the bits of a `u64`.
pub const MAX_COLUMNS: i32 = 64;
/// Twice as many arrangements take twice the time, and seldom find a better one.
const MAX_BEAM: usize = 20;
/// The beam narrows for large graphs, so that its width times the nodes is at most this.
const BEAM_BUDGET: usize = 4_000;
/// How far from its parent a node is tried, in slots.
const REACH: i32 = 2;
/// Only this many of a node's edges, and of the nodes that wait for neighbours, count toward a cost.
const MAX_CONSIDERED: usize = 10;
/// A branch of this many nodes needs a way out to the empty rows below.
const LARGE_BRANCH: usize = 5;

// What each flaw costs. Only their ratios matter.
const EXTRA_LENGTH: i32 = 10;
const BEND: i32 = 4;
const BLOCKED_EDGE: i32 = 30;
/// Such an edge can still slip between the boxes.
const BLOCKED_DIAGONAL: i32 = 14;
const TURN_IN_CHAIN: i32 = 2;
const KEY_DISTANCE: i32 = 1;
const NEW_ROW: i32 = 4;
const INDENTED_START: i32 = 3;
const MISSING_EXIT: i32 = 14;
const WALLED_IN: i32 = 14;

/// Which way a drawing runs from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    /// Like lines of text, for a wide page.
    Across,
    #[cfg(feature = "app")]
    Down,
}

impl Heading {
    fn cost(self, dir: Dir) -> i32 {
        let [north, east, south, west] = match self {
            Self::Across => [2, 0, 1, 1],
            #[cfg(feature = "app")]
            Self::Down => [5, 1, 0, 1],
        };
        match dir {
            Dir::North => north,
            Dir::East => east,
            Dir::South => south,
            Dir::West => west,
        }
    }

    /// Where the first node is tried. Lower down, it leaves room for branches above.
    fn first_slots(self, columns: i32) -> Vec<Pos> {
        match self {
            Self::Across => {
                (0..3).flat_map(|row| (0..columns.min(2)).map(move |column| Pos::new(column, row))).collect()
            }
            #[cfg(feature = "app")]
            Self::Down => (0..columns.min(4)).map(|column| Pos::new(column, 0)).collect(),
        }
    }
}

/// By node, its column and row. Some rows and columns may be empty.
pub fn assign_slots(diagram: &Diagram, columns: i32, heading: Heading) -> Vec<Pos> {
    if diagram.nodes.is_empty() {
        return Vec::new();
    }
    let search = SlotSearch::new(diagram, columns.clamp(1, MAX_COLUMNS), heading);
    let width = (BEAM_BUDGET / diagram.nodes.len()).clamp(1, MAX_BEAM);
    let mut beam = Vec::new();
    for slot in heading.first_slots(search.columns) {
        let mut first =
            Arrangement { slots: Vec::new(), taken: Vec::new(), top: slot.y, cost: slot.x * INDENTED_START };
        first.place(slot);
        beam.push(first);
    }
    for turn in 1..search.turns.len() {
        beam = search.advance(&beam, turn, width);
    }
    search.turn_of.iter().map(|&turn| beam[0].slots[turn]).collect()
}

/// The nodes placed so far.
#[derive(Clone)]
struct Arrangement {
    /// By turn.
    slots: Vec<Pos>,
    /// By row, a bit for each slot that holds a node or is reserved for an edge.
    taken: Vec<u64>,
    /// The first row in use.
    top: i32,
    cost: i32,
}

impl Arrangement {
    fn is_taken(&self, slot: Pos) -> bool {
        self.taken.get(slot.y as usize).is_some_and(|row| (row >> slot.x) & 1 == 1)
    }

    fn reserve(&mut self, slot: Pos) {
        let row = slot.y as usize;
        self.taken.resize(self.taken.len().max(row + 1), 0);
        self.taken[row] |= 1 << slot.x;
    }

    fn place(&mut self, slot: Pos) {
        self.slots.push(slot);
        self.top = self.top.min(slot.y);
        self.reserve(slot);
    }

    /// The slot under the lowest one that is taken in a column.
    fn below_all(&self, column: i32) -> Pos {
        let lowest = self.taken.iter().rposition(|row| (row >> column) & 1 == 1);
        Pos::new(column, lowest.map_or(self.top, |row| row as i32 + 1))
    }

    /// The corner of a free path between two slots with at most one bend.
    fn free_corner(&self, from: Pos, to: Pos) -> Option<Pos> {
        let corners = [Pos::new(to.x, from.y), Pos::new(from.x, to.y)];
        corners.into_iter().find(|&corner| slots_between(from, corner, to).all(|slot| !self.is_taken(slot)))
    }

    fn edge_cost(&self, from: Pos, to: Pos) -> i32 {
        let length = EXTRA_LENGTH * (from.distance(to) - 1);
        if length == 0 {
            0
        } else if self.free_corner(from, to).is_none() {
            let is_diagonal = (to.x - from.x).abs() == 1 && (to.y - from.y).abs() == 1;
            length + if is_diagonal { BLOCKED_DIAGONAL } else { BLOCKED_EDGE }
        } else if from.x != to.x && from.y != to.y {
            length + BEND
        } else {
            length
        }
    }
}

/// The slots on the way from `from` by `corner` to `to`, without the two ends.
fn slots_between(from: Pos, corner: Pos, to: Pos) -> impl Iterator<Item = Pos> {
    let mut target = corner;
    let mut at = from;
    std::iter::from_fn(move || {
        if at == corner {
            target = to;
        }
        at = at.step(direction(at, target));
        (at != to).then_some(at)
    })
}

/// The main direction from one slot to another.
fn direction(from: Pos, to: Pos) -> Dir {
    let Pos { x, y } = to - from;
    match (x.abs() > y.abs(), x > 0, y > 0) {
        (true, true, _) => Dir::East,
        (true, false, _) => Dir::West,
        (false, _, true) => Dir::South,
        (false, _, false) => Dir::North,
    }
}

/// What a turn's cost depends on. Nodes are given by their turns.
struct TurnPlan {
    /// It is tried round this node.
    anchor: usize,
    /// If it carries on the longest chain through its parent, the node before that parent.
    chain_from: Option<usize>,
    ways: Vec<usize>,
    keys: Vec<usize>,
    closes: Option<(usize, i32)>,
    /// The nodes that still have neighbours to come after this turn.
    waiting: Vec<WaitingNode>,
}

#[derive(Clone, Copy)]
struct WaitingNode {
    turn: usize,
    neighbours: usize,
    /// The last turn at which a large branch begins from it.
    large_branch: usize,
}

struct SlotSearch {
    turns: Vec<TurnPlan>,
    /// By node.
    turn_of: Vec<usize>,
    columns: i32,
    heading: Heading,
}

impl SlotSearch {
    fn new(diagram: &Diagram, columns: i32, heading: Heading) -> Self {
        let adjacency = Adjacency::new(diagram);
        let order = placing_order(diagram, &adjacency);
        let mut turn_of = vec![0; order.len()];
        for (turn, step) in order.iter().enumerate() {
            turn_of[step.node] = turn;
        }
        Self { turns: plan_turns(&order, &turn_of, &adjacency), turn_of, columns, heading }
    }

    fn is_free(&self, arrangement: &Arrangement, slot: Pos) -> bool {
        (0..self.columns).contains(&slot.x) && slot.y >= 0 && !arrangement.is_taken(slot)
    }

    /// The best `width` ways to add one more node, the best first.
    fn advance(&self, beam: &[Arrangement], turn: usize, width: usize) -> Vec<Arrangement> {
        let plan = &self.turns[turn];
        let mut options = Vec::new();
        for (index, arrangement) in beam.iter().enumerate() {
            for slot in self.candidates(arrangement, arrangement.slots[plan.anchor]) {
                let cost = arrangement.cost + self.cost(arrangement, plan, slot);
                options.push((cost + loop_shortfall(arrangement, plan, slot), index, slot.y, slot.x, cost));
            }
        }
        // Looking ahead takes longer, so only those that are cheap so far are judged by it.
        let shortlist = (3 * width).max(MAX_BEAM);
        if options.len() > shortlist {
            options.select_nth_unstable(shortlist);
            options.truncate(shortlist);
        }
        options.sort_unstable();

        let mut next = Vec::new();
        for (estimate, index, row, column, cost) in options {
            let slot = Pos::new(column, row);
            let mut arrangement = Arrangement { cost, ..beam[index].clone() };
            arrangement.place(slot);
            for &other in &plan.ways {
                let end = arrangement.slots[other];
                let Some(corner) = arrangement.free_corner(end, slot) else { continue };
                for between in slots_between(end, corner, slot) {
                    arrangement.reserve(between);
                }
            }
            next.push((estimate + self.crowding(&arrangement, turn), arrangement));
        }
        next.sort_by_key(|(estimate, _)| *estimate);
        next.into_iter().take(width).map(|(_, arrangement)| arrangement).collect()
    }

    /// The free slots near `anchor`. If there are few, those at the foot of each column are added.
    fn candidates(&self, arrangement: &Arrangement, anchor: Pos) -> Vec<Pos> {
        let mut slots = Vec::with_capacity(12);
        for down in -REACH..=REACH {
            let across = REACH - down.abs();
            let row = (-across..=across).map(|right| anchor + Pos::new(right, down));
            slots.extend(row.filter(|&slot| self.is_free(arrangement, slot)));
        }
        if slots.len() < 3 {
            for foot in (0..self.columns).map(|column| arrangement.below_all(column)) {
                if !slots.contains(&foot) {
                    slots.push(foot);
                }
            }
        }
        slots
    }

    fn cost(&self, arrangement: &Arrangement, plan: &TurnPlan, slot: Pos) -> i32 {
        let anchor = arrangement.slots[plan.anchor];
        let dir = direction(anchor, slot);
        let new_rows = (slot.y + 1 - arrangement.taken.len() as i32).max(arrangement.top - slot.y).max(0);
        let mut cost = self.heading.cost(dir) + NEW_ROW * new_rows;
        if plan.chain_from.is_some_and(|before| direction(arrangement.slots[before], anchor) != dir) {
            cost += TURN_IN_CHAIN;
        }
        if plan.ways.is_empty() {
            cost += anchor.distance(slot);
        }
        for &other in &plan.ways {
            cost += arrangement.edge_cost(arrangement.slots[other], slot);
        }
        for &other in &plan.keys {
            cost += KEY_DISTANCE * arrangement.slots[other].distance(slot);
        }
        cost
    }

    /// What it will cost later that nodes are left without room for their neighbours.
    fn crowding(&self, arrangement: &Arrangement, turn: usize) -> i32 {
        let mut cost = 0;
        for waiting in &self.turns[turn].waiting {
            let around = arrangement.slots[waiting.turn].neighbours4();
            let exits = || around.iter().filter(|&&slot| self.is_free(arrangement, slot));
            cost += MISSING_EXIT * waiting.neighbours.saturating_sub(exits().count()) as i32;
            if waiting.large_branch > turn && exits().all(|exit| arrangement.below_all(exit.x).y > exit.y) {
                cost += WALLED_IN;
            }
        }
        cost
    }
}

/// What it will cost later that a loop has strayed too far to be closed by short edges.
fn loop_shortfall(arrangement: &Arrangement, plan: &TurnPlan, slot: Pos) -> i32 {
    match plan.closes {
        // With one edge left the loop is closed, and that edge is paid for.
        Some((end, edges_left)) if edges_left > 1 => {
            EXTRA_LENGTH * (arrangement.slots[end].distance(slot) - edges_left).max(0)
        }
        _ => 0,
    }
}

fn plan_turns(order: &[PlacingTurn], turn_of: &[usize], adjacency: &Adjacency) -> Vec<TurnPlan> {
    let parents: Vec<_> = order.iter().map(|step| step.parent.map(|node| turn_of[node])).collect();
    let mut sizes = vec![1; order.len()];
    let mut largest_child: Vec<Option<usize>> = vec![None; order.len()];
    let mut large_branch = vec![0; order.len()];
    for turn in (0..order.len()).rev() {
        let Some(parent) = parents[turn] else { continue };
        sizes[parent] += sizes[turn];
        if largest_child[parent].is_none_or(|child| sizes[turn] > sizes[child]) {
            largest_child[parent] = Some(turn);
        }
        if sizes[turn] >= LARGE_BRANCH {
            large_branch[parent] = large_branch[parent].max(turn);
        }
    }

    let mut plans = Vec::new();
    let mut waiting: Vec<WaitingNode> = Vec::new();
    for (turn, step) in order.iter().enumerate() {
        let earlier = |nodes: &[usize]| -> Vec<usize> {
            nodes.iter().map(|&node| turn_of[node]).filter(|&other| other < turn).collect()
        };
        let mut ways = earlier(&adjacency.ways[step.node]);
        let mut keys = earlier(&adjacency.keys[step.node]);
        for node in waiting.iter_mut().filter(|node| ways.contains(&node.turn)) {
            node.neighbours -= 1;
        }
        let neighbours = adjacency.ways[step.node].len() - ways.len();
        waiting.push(WaitingNode { turn, neighbours, large_branch: large_branch[turn] });
        waiting.retain(|node| node.neighbours > 0);
        waiting.drain(..waiting.len().saturating_sub(MAX_CONSIDERED));
        ways.truncate(MAX_CONSIDERED);
        keys.truncate(MAX_CONSIDERED);

        let chain_parent = parents[turn].filter(|&parent| largest_child[parent] == Some(turn));
        plans.push(TurnPlan {
            anchor: parents[turn].or(keys.first().copied()).unwrap_or(turn.saturating_sub(1)),
            chain_from: chain_parent.and_then(|parent| parents[parent]),
            ways,
            keys,
            closes: step.closes.map(|(end, edges_left)| (turn_of[end], edges_left)),
            waiting: waiting.clone(),
        });
    }
    plans
}
