//! The `path` instruction: draws a shortest path between two kinds of cell.
//!
//! It floods outward from every goal at once until it meets a start, and then walks from that start down
//! the distances:
//!
//! ```text
//! grid        distances   drawn
//! a#b.        4#01        a#b.
//! ...#        321#        ooo#
//! ```

use super::alphabet::{CodeSet, GlyphCode, TileAlphabet};
use super::code_grid::CodeGrid;
use super::rule::LayerPos;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::flood::Flood;
use crate::base::geometry::{Pos, Rect};
use crate::base::random::Rng;

/// The rough cost of a search, in the unit of `CodeGrid::work`: a cell has up to eight neighbours.
const WORK_PER_CELL: usize = 8;

/// Draws paths on the ground layer.
#[derive(Clone, Debug)]
pub struct PathDrawer {
    starts: CodeSet,
    goals: CodeSet,
    /// What a path may cross.
    passable: CodeSet,
    /// What a path is drawn with.
    path_code: GlyphCode,
    /// Whether a path keeps its heading where it can.
    straight: bool,
    /// Whether a path begins at the start that is furthest from a goal, and not at the nearest.
    longest: bool,
    /// Whether a path may step to a corner.
    diagonal: bool,
}

/// The starts that are nearest to a goal or, for `longest`, furthest from one.
struct PathStarts {
    tiles: Vec<Pos>,
    distance: u32,
}

impl PathDrawer {
    pub fn read(node: &Node, alphabet: &mut TileAlphabet) -> Result<Self> {
        node.allow_keys(&["from", "to", "on", "draw", "straight", "longest", "diagonal"])?;
        Ok(Self {
            starts: alphabet.intern_all(node.require("from")?.text()?.chars())?,
            goals: alphabet.intern_all(node.require("to")?.text()?.chars())?,
            passable: alphabet.intern_all(node.require("on")?.text()?.chars())?,
            path_code: alphabet.intern(node.require("draw")?.glyph()?)?,
            straight: node.optional("straight", Node::boolean)?.unwrap_or(false),
            longest: node.optional("longest", Node::boolean)?.unwrap_or(false),
            diagonal: node.optional("diagonal", Node::boolean)?.unwrap_or(false),
        })
    }

    /// Draws one path, without its ends, and tells whether that changed anything.
    pub fn draw(&self, grid: &mut CodeGrid<'_>, rng: &mut Rng) -> bool {
        grid.work += WORK_PER_CELL * grid.layer_area;
        let mut flood = self.flood_at_goals(grid);
        let starts = self.spread_to_starts(&mut flood, grid);
        let Some(&start) = rng.pick(&starts.tiles) else {
            return false;
        };
        let mut changed = false;
        for at in self.walk_to_goal(start, starts.distance, &flood, rng) {
            changed |= grid.set(ground_index(grid, at), self.path_code);
        }
        changed
    }

    fn flood_at_goals(&self, grid: &CodeGrid<'_>) -> Flood {
        let mut flood = Flood::new(grid.size);
        for at in Rect::new(Pos::default(), grid.size.x, grid.size.y).tiles() {
            if self.goals.contains(grid.cells[ground_index(grid, at)]) {
                flood.start_at(at);
            }
        }
        flood
    }

    /// Spreads `flood` as far as is needed to know the best starts.
    fn spread_to_starts(&self, flood: &mut Flood, grid: &CodeGrid<'_>) -> PathStarts {
        let mut best = PathStarts { tiles: Vec::new(), distance: 0 };
        while let Some(at) = flood.next_tile() {
            let distance = flood.steps(at).unwrap_or(0);
            let has_all_nearest = !best.tiles.is_empty() && distance >= best.distance;
            if has_all_nearest && !self.longest {
                break;
            }
            // The flood reaches a start that cannot be crossed, but goes no further from it.
            let is_goal = distance == 0;
            if !is_goal && !self.can_cross(grid, at) {
                continue;
            }
            for next in self.neighbours(at) {
                if !flood.is_unreached(next) {
                    continue;
                }
                let is_start = self.starts.contains(grid.cells[ground_index(grid, next)]);
                if is_start || self.can_cross(grid, next) {
                    flood.reach(at, next);
                }
                if is_start {
                    best.add(next, distance + 1);
                }
            }
        }
        best
    }

    /// The tiles between `start` and a goal that is `length` steps from it.
    fn walk_to_goal(&self, start: Pos, length: u32, flood: &Flood, rng: &mut Rng) -> Vec<Pos> {
        let mut path = Vec::new();
        let mut at = start;
        let mut heading = Pos::default();
        for distance in (1..length).rev() {
            let nearer: Vec<Pos> =
                self.neighbours(at).filter(|&next| flood.steps(next) == Some(distance)).collect();
            let ahead = at + heading;
            let chosen =
                if self.straight && nearer.contains(&ahead) { Some(&ahead) } else { rng.pick(&nearer) };
            let Some(&next) = chosen else { break };
            heading = next - at;
            at = next;
            path.push(at);
        }
        path
    }

    fn can_cross(&self, grid: &CodeGrid<'_>, at: Pos) -> bool {
        let index = ground_index(grid, at);
        self.passable.contains(grid.cells[index]) && grid.is_writable(index)
    }

    fn neighbours(&self, at: Pos) -> impl Iterator<Item = Pos> + use<> {
        // Every second one of the eight is a side.
        let stride = if self.diagonal { 1 } else { 2 };
        at.neighbours8().into_iter().step_by(stride)
    }
}

impl PathStarts {
    /// Starts are met nearest first, so one at a new distance replaces all those before it.
    fn add(&mut self, at: Pos, distance: u32) {
        if distance != self.distance {
            self.tiles.clear();
            self.distance = distance;
        }
        self.tiles.push(at);
    }
}

fn ground_index(grid: &CodeGrid<'_>, at: Pos) -> usize {
    grid.index_of(LayerPos::on_ground(at))
}
