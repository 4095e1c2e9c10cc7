//! Joins the regions of a grid with short tunnels.
//!
//! All regions flood outward at once, and each claims the rock that it reaches first. Where the floods of
//! two regions meet that are not yet joined, the way back to each is dug:
//!
//! ```text
//! regions         claimed         dug
//! AA######BB      AAaaabbbBB      AA......BB
//! ```
//!
//! That gives a spanning tree of tunnels, each within a tile of the shortest.

use petgraph::unionfind::UnionFind;

use super::label::Labels;
use crate::base::flood::Flood;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::random::Rng;

/// Digs with the glyph `tunnel`, through the glyphs of `diggable` or, if that is empty, through any.
/// The outermost tiles are never dug.
pub fn dig_tunnels(grid: &mut Grid<char>, regions: Labels, tunnel: char, diggable: &[char], rng: &mut Rng) {
    let interior = grid.bounds().expanded(-1);
    let mut joined = UnionFind::new(regions.sizes.len());
    let mut dug = grid.map(|_| false);
    let mut owners = regions.grid;
    let mut flood = Flood::new(grid.size());
    for (at, owner) in owners.iter() {
        if owner.is_some() {
            flood.start_at(at);
        }
    }

    while let Some(at) = flood.next_tile() {
        let Some(region) = owners[at] else { continue };
        // Starting from a random side keeps the tunnels from all bending the same way.
        let mut neighbours = at.neighbours4();
        neighbours.rotate_left(rng.below(4));
        for next in neighbours {
            let Some(&owner) = owners.get(next) else { continue };
            if let Some(other) = owner {
                let is_new_link = other != region && joined.union(region.index(), other.index());
                if is_new_link {
                    dig_back(grid, &flood, &mut dug, at, tunnel);
                    dig_back(grid, &flood, &mut dug, next, tunnel);
                }
            } else if interior.contains(next) && (diggable.is_empty() || diggable.contains(&grid[next])) {
                owners[next] = Some(region);
                flood.reach(at, next);
            }
        }
    }
}

/// Digs from `end` back to the region that claimed it, or to an earlier tunnel that leads there.
fn dig_back(grid: &mut Grid<char>, flood: &Flood, dug: &mut Grid<bool>, end: Pos, tunnel: char) {
    for at in flood.path_back(end) {
        let is_in_region = flood.steps(at) == Some(0);
        if is_in_region || dug[at] {
            break;
        }
        grid[at] = tunnel;
        dug[at] = true;
    }
}
