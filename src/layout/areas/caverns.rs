//! Joins areas that only open ground parts, so that a cavern is one room and not several.

use std::cmp::Reverse;

use petgraph::unionfind::UnionFind;

use super::tree::AreaBorder;
use crate::grammar::region::Labels;

/// No cavern takes more of the walkable ground than this, or a mission would have too few rooms.
const MAX_SHARE_OF_GROUND: f64 = 0.25;

/// Joins areas across the widest `borders` first, down to those of `min_width`. `borders` are those between
/// walkable areas, which have `ground` tiles in all.
pub fn join_caverns(areas: &Labels, borders: &[AreaBorder], min_width: usize, ground: usize) -> Labels {
    let max_size = (MAX_SHARE_OF_GROUND * ground as f64) as usize;
    let mut wide: Vec<AreaBorder> =
        borders.iter().copied().filter(|border| border.width >= min_width).collect();
    wide.sort_by_key(|border| Reverse(border.width));

    let mut caverns = UnionFind::new(areas.sizes.len());
    // A cavern's size is kept at its representative.
    let mut sizes = areas.sizes.clone();
    for AreaBorder { a, b, .. } in wide {
        let joined_size = sizes[caverns.find_mut(a)] + sizes[caverns.find_mut(b)];
        if joined_size <= max_size && caverns.union(a, b) {
            sizes[caverns.find_mut(a)] = joined_size;
        }
    }
    Labels::new(&areas.grid.map(|area| area.map(|area| caverns.find(area.index()))))
}
