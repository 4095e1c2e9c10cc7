//! Finds a path of cells for each edge, round the boxes, by A*.
//!
//! Lines cross only at right angles, and run together only if they are of one bundle. So a line can
//! always be followed by eye, and a junction always means that the lines are joined.

use rustc_hash::FxHashMap;

use super::boxes::{BoxForm, axis};
use super::model::{Badge, Diagram, DiagramEdge, EdgeTarget, LineKind};
use crate::base::frontier::Frontier;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;

/// The states that one edge's search may look at, and that all of a diagram's may.
const EDGE_BUDGET: usize = 12_000;
const DIAGRAM_BUDGET: usize = 1_500_000;

// What each part of a path costs. A cell is about twice as tall as it is wide.
const STEP_ACROSS: i32 = 2;
const STEP_DOWN: i32 = 4;
const BEND: i32 = 14;
const CROSSING: i32 = 16;
/// For a cell that touches a box or a badge, or is right beside an upright line. A line there is hard to
/// see, and blocks other lines' ends.
const CROWDED: i32 = 3;
/// For each cell between a way's end and the middle of the box's side.
const OFF_CENTRE: i32 = 5;
/// For an arrowhead straight after a bend.
const BENT_ARROWHEAD: i32 = 24;
/// The estimate of the cost to come is raised by this many quarters. Paths are then found several times
/// sooner, and are hardly longer.
const GREED: i32 = 5;

/// The way that one edge is drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct EdgePath {
    /// Each beside the last. The first and the last lie in what the edge joins.
    pub cells: Vec<Pos>,
    /// Where its badges are, and which way it runs there.
    pub badges: Option<(Rect, Dir)>,
}

impl EdgePath {
    /// Its two ends, and the cells between at which it bends.
    pub fn corners(&self) -> Vec<Pos> {
        let is_corner = |&index: &usize| !Arms::in_path(&self.cells, index).is_straight();
        (0..self.cells.len()).filter(is_corner).map(|index| self.cells[index]).collect()
    }

    pub fn last_step(&self) -> Dir {
        match self.cells[..] {
            [.., before, last] => step_between(before, last),
            _ => Dir::East,
        }
    }

    /// Whether there is no bend in the cell of its arrowhead.
    pub fn ends_straight(&self) -> bool {
        Arms::in_path(&self.cells, self.cells.len().saturating_sub(2)).is_straight()
    }
}

/// The direction from a cell to one beside it.
pub fn step_between(from: Pos, to: Pos) -> Dir {
    Dir::ALL.into_iter().find(|&dir| from.step(dir) == to).unwrap_or(Dir::East)
}

/// A set of directions as bits, for the lines that leave a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Arms(pub u8);

impl Arms {
    pub fn of(dirs: impl IntoIterator<Item = Dir>) -> Self {
        Self(dirs.into_iter().fold(0, |bits, dir| bits | (1 << dir as u8)))
    }

    /// Those of the cell at `index` in a path.
    pub fn in_path(cells: &[Pos], index: usize) -> Self {
        let beside = [index.checked_sub(1), Some(index + 1)].into_iter().flatten();
        Self::of(beside.filter_map(|other| Some(step_between(cells[index], *cells.get(other)?))))
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn is_vertical(self) -> bool {
        self == Self::of([Dir::North, Dir::South])
    }

    pub fn is_straight(self) -> bool {
        self.is_vertical() || self == Self::of([Dir::East, Dir::West])
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Occupant {
    Nothing {
        is_crowded: bool,
    },
    Line {
        arms: Arms,
        bundle: Option<u32>,
    },
    /// Only its own bundle may share it, and only to end there too.
    Arrowhead {
        bundle: Option<u32>,
    },
    /// A box, a badge, or two lines that cross.
    Solid,
}

/// By edge, its path on a page of `size`, if one was found.
pub fn route_edges(diagram: &Diagram, boxes: &[Rect], size: Pos, form: BoxForm) -> Vec<Option<EdgePath>> {
    let mut router = EdgeRouter::new(boxes, size, form);
    // Short ways have the least choice, so they go first. Gates have no place until their ways do.
    let mut order: Vec<usize> = (0..diagram.edges.len()).collect();
    order.sort_by_cached_key(|&index| {
        let edge = &diagram.edges[index];
        let [from, to] = diagram.ends(edge).map(|node| Pos::new(axis(boxes[node]), boxes[node].min.y));
        let is_straight = from != to && (from.x == to.x || from.y == to.y);
        (edge.kind == LineKind::Dashed, !is_straight, travel_cost(from - to))
    });

    let mut paths: Vec<Option<EdgePath>> = vec![None; diagram.edges.len()];
    for index in order {
        let edge = &diagram.edges[index];
        let target = match edge.to {
            EdgeTarget::Node(node) => Some(boxes[node]),
            EdgeTarget::Gate(way) => paths[way].as_ref().and_then(|path| Some(path.badges?.0)),
        };
        if let Some(cells) = target.and_then(|target| router.search(edge, boxes[edge.from], target)) {
            paths[index] = Some(router.occupy(edge, cells));
        }
    }
    paths
}

fn travel_cost(offset: Pos) -> i32 {
    STEP_ACROSS * offset.x.abs() + STEP_DOWN * offset.y.abs()
}

/// A line's head in the search: its cell, the way it came in, and its cost so far.
#[derive(Clone, Copy)]
struct LineHead {
    at: Pos,
    dir: Dir,
    cost: i32,
}

struct EdgeRouter {
    cells: Grid<Occupant>,
    form: BoxForm,
    budget: usize,
    /// The lowest cost at which the search under way has reached each cell in each direction.
    cheapest: FxHashMap<(Pos, Dir), i32>,
}

impl EdgeRouter {
    fn new(boxes: &[Rect], size: Pos, form: BoxForm) -> Self {
        let mut cells = Grid::filled(size.x, size.y, Occupant::Nothing { is_crowded: false });
        for area in boxes {
            for at in area.expanded(1).intersection(cells.bounds()).tiles() {
                if area.contains(at) {
                    cells[at] = Occupant::Solid;
                } else if cells[at] != Occupant::Solid {
                    cells[at] = Occupant::Nothing { is_crowded: true };
                }
            }
        }
        Self { cells, form, budget: DIAGRAM_BUDGET, cheapest: FxHashMap::default() }
    }

    fn search(&mut self, edge: &DiagramEdge, source: Rect, target: Rect) -> Option<Vec<Pos>> {
        self.cheapest.clear();
        let mut frontier = Frontier::new();
        for at in source.border() {
            for dir in Dir::ALL.into_iter().filter(|&dir| !source.contains(at.step(dir))) {
                if let Some(cost) = self.port_cost(edge, source, at, dir) {
                    frontier.push(LineHead { at, dir, cost }, rank(cost, at, target), None);
                }
            }
        }
        for _ in 0..EDGE_BUDGET.min(self.budget) {
            self.budget -= 1;
            let id = frontier.pop()?;
            let head = *frontier.state(id);
            let has_left = frontier.parent(id).is_some();
            if has_left && target.contains(head.at) {
                let mut cells: Vec<Pos> = frontier.path_back(id).map(|head| head.at).collect();
                cells.reverse();
                return Some(cells);
            }
            if has_left && self.cheapest.get(&(head.at, head.dir)).is_some_and(|&cost| cost < head.cost) {
                continue;
            }
            let [left, right] = head.dir.perpendicular();
            let choices = if has_left && self.can_turn(edge, head.at) { 3 } else { 1 };
            for dir in [head.dir, left, right].into_iter().take(choices) {
                let at = head.at.step(dir);
                let step = if has_left && target.contains(at) {
                    self.arrival_cost(edge, target, head, dir)
                } else {
                    self.step_cost(edge, at, dir, target)
                };
                let Some(step) = step else { continue };
                let cost = head.cost + step + if dir == head.dir { 0 } else { BEND };
                let known = self.cheapest.entry((at, dir)).or_insert(i32::MAX);
                if cost < *known {
                    *known = cost;
                    frontier.push(LineHead { at, dir, cost }, rank(cost, at, target), Some(id));
                }
            }
        }
        None
    }

    /// The cost of a line through a box's edge at `at`, in the direction `dir` or against it.
    fn port_cost(&self, edge: &DiagramEdge, area: Rect, at: Pos, dir: Dir) -> Option<i32> {
        let padding = self.form.padding();
        let is_vertical = dir.offset().x == 0;
        let (place, side, centre) = if is_vertical {
            (at.x, area.min.x + 1..area.max.x - 1, axis(area))
        } else {
            (at.y, area.min.y + padding.y..area.max.y - padding.y, area.min.y + padding.y)
        };
        let off_centre = if edge.kind == LineKind::Dashed { 0 } else { OFF_CENTRE * (place - centre).abs() };
        side.contains(&place).then_some(off_centre)
    }

    fn can_turn(&self, edge: &DiagramEdge, at: Pos) -> bool {
        match self.cells[at] {
            Occupant::Nothing { .. } => true,
            Occupant::Line { bundle, .. } | Occupant::Arrowhead { bundle } => is_of_bundle(edge, bundle),
            Occupant::Solid => false,
        }
    }

    fn step_cost(&self, edge: &DiagramEdge, at: Pos, dir: Dir, target: Rect) -> Option<i32> {
        let travel = travel_cost(dir.offset());
        match *self.cells.get(at)? {
            Occupant::Nothing { is_crowded: true } => Some(travel + CROWDED),
            Occupant::Nothing { is_crowded: false } => Some(travel),
            Occupant::Line { bundle, .. } if is_of_bundle(edge, bundle) => Some(travel / 2),
            Occupant::Line { arms, .. } if arms == Arms::of(dir.perpendicular()) => Some(travel + CROSSING),
            Occupant::Arrowhead { bundle } if is_of_bundle(edge, bundle) && gap_to(at, target) == 1 => {
                Some(0)
            }
            _ => None,
        }
    }

    /// The cost of the last step, from `head` into the target.
    fn arrival_cost(&self, edge: &DiagramEdge, target: Rect, head: LineHead, dir: Dir) -> Option<i32> {
        if edge.has_arrowhead && matches!(self.cells[head.at], Occupant::Line { .. }) {
            return None;
        }
        let port = match edge.to {
            EdgeTarget::Node(_) => self.port_cost(edge, target, head.at.step(dir), dir)?,
            EdgeTarget::Gate(_) => 0,
        };
        Some(port + if edge.has_arrowhead && dir != head.dir { BENT_ARROWHEAD } else { 0 })
    }

    /// Marks a path's cells as taken, and finds a place on it for the badges.
    fn occupy(&mut self, edge: &DiagramEdge, cells: Vec<Pos>) -> EdgePath {
        let badges = self.badge_site(edge, &cells);
        let bundle = edge.bundle.map(|bundle| bundle as u32);
        for index in 1..cells.len() - 1 {
            let own = Arms::in_path(&cells, index);
            let cell = &mut self.cells[cells[index]];
            *cell = match *cell {
                _ if edge.has_arrowhead && index + 2 == cells.len() => Occupant::Arrowhead { bundle },
                Occupant::Nothing { .. } => Occupant::Line { arms: own, bundle },
                Occupant::Line { arms, bundle } if is_of_bundle(edge, bundle) => {
                    Occupant::Line { arms: arms.with(own), bundle }
                }
                _ => Occupant::Solid,
            };
        }
        for pair in cells.windows(2).filter(|pair| pair[0].x == pair[1].x) {
            self.crowd([Dir::East, Dir::West].map(|side| pair[0].step(side)));
        }
        if let Some((area, _)) = badges {
            self.crowd(area.expanded(1).border());
            for at in area.intersection(self.cells.bounds()).tiles() {
                self.cells[at] = Occupant::Solid;
            }
        }
        EdgePath { cells, badges }
    }

    fn crowd(&mut self, cells: impl IntoIterator<Item = Pos>) {
        for at in cells {
            if let Some(Occupant::Nothing { is_crowded }) = self.cells.get_mut(at) {
                *is_crowded = true;
            }
        }
    }

    /// The place nearest the middle of a path where the badges cover least: no box or other line, and if
    /// possible no bend.
    fn badge_site(&self, edge: &DiagramEdge, cells: &[Pos]) -> Option<(Rect, Dir)> {
        let width = Badge::width_of(&edge.badges);
        if width == 0 {
            return None;
        }
        let arrowhead = edge.has_arrowhead.then(|| cells[cells.len() - 2]);
        let area_at = |index: usize| {
            let left = (cells[index].x - width / 2).min(self.cells.width() - width).max(0);
            Rect::new(Pos::new(left, cells[index].y), width, 1)
        };
        let is_clear =
            |at| matches!(self.cells.get(at), Some(Occupant::Nothing { .. })) && Some(at) != arrowhead;
        let best = (1..cells.len() - 1).min_by_key(|&index| {
            let covered = area_at(index).tiles().filter(|&at| !is_clear(at)).count();
            (covered, !Arms::in_path(cells, index).is_straight(), index.abs_diff((cells.len() - 1) / 2))
        })?;
        Some((area_at(best), step_between(cells[best], cells[best + 1])))
    }
}

fn is_of_bundle(edge: &DiagramEdge, bundle: Option<u32>) -> bool {
    bundle.is_some_and(|bundle| edge.bundle == Some(bundle as usize))
}

/// From a cell to the nearest one of a rectangle.
fn offset_to(at: Pos, area: Rect) -> Pos {
    Pos::new(at.x.clamp(area.min.x, area.max.x - 1), at.y.clamp(area.min.y, area.max.y - 1)) - at
}

fn gap_to(at: Pos, area: Rect) -> i32 {
    offset_to(at, area).distance(Pos::default())
}

fn rank(cost: i32, at: Pos, target: Rect) -> i32 {
    let offset = offset_to(at, target);
    let bend = if offset.x != 0 && offset.y != 0 { BEND } else { 0 };
    cost + travel_cost(offset) * GREED / 4 + bend
}
