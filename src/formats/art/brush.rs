//! Autotiling: picking, for each place of a terrain, the tile whose edges fit its neighbours.
//!
//! A border is drawn within the tiles of the terrain that lies on top, so a wall or a pool never spreads
//! over a tile that can be walked on.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::gid::{Flips, Gid};
use super::sheet::{Sheet, simplified};
use super::wang::{Colour, NO_COLOUR, WangId, WangKind, WangSet, WangTile, covered_places};
use crate::level::terrain::{FLOOR, Terrain, WALL};

// What counts against a tile. Each outweighs all of those after it together.
const WRONG_EDGE: u32 = 512;
const WRONG_CORNER: u32 = 64;
const BORDERS_OTHER_TERRAIN: u32 = 4;
const BORDERS_NOTHING: u32 = 2;
const FLIPPED: u32 = 1;

/// Tiles that would do equally well, each with the sum of the weights up to its own.
#[derive(Clone, Default)]
pub struct Variants(Vec<(Gid, f64)>);

impl Variants {
    /// Tiles of no weight are used only if all are so.
    pub fn new(tiles: &[(Gid, f64)]) -> Self {
        let heaviest = tiles.iter().map(|&(_, weight)| weight).fold(0.0, f64::max);
        let mut variants = Vec::new();
        let mut sum = 0.0;
        for &(gid, weight) in tiles.iter().filter(|(_, weight)| *weight > 0.0 || heaviest == 0.0) {
            sum += if heaviest == 0.0 { 1.0 } else { weight / heaviest };
            variants.push((gid, sum));
        }
        Self(variants)
    }

    /// `roll` gives a number from 0 to 1.
    pub fn pick(&self, roll: impl FnOnce() -> f64) -> Option<Gid> {
        let &(last, total) = self.0.last()?;
        if self.0.len() == 1 {
            return Some(last);
        }
        let mark = roll() * total;
        Some(self.0.get(self.0.partition_point(|&(_, sum)| sum <= mark)).map_or(last, |&(gid, _)| gid))
    }
}

/// A terrain, and the tiles and Wang colours of a sheet that have been found to show it.
pub struct Match<'a> {
    pub terrain: &'a Terrain,
    pub tiles: Vec<u32>,
    /// By the index of the set.
    pub colours: BTreeMap<usize, Colour>,
}

impl Match<'_> {
    /// Of two terrains that meet in a tile, the lesser lies on top.
    fn depth(&self) -> (bool, bool, bool, char) {
        let Terrain { glyph, walkable, .. } = *self.terrain;
        (glyph != WALL, walkable, glyph == FLOOR, glyph)
    }
}

/// Paints one terrain.
#[derive(Default)]
pub struct Brush {
    /// Every tile that it may paint.
    pub tiles: Vec<Gid>,
    /// For a terrain with no edges, and for a place that is joined to no other.
    plain: Variants,
    edges: Option<Edges>,
}

/// The tiles of a Wang set that belong to one terrain.
struct Edges {
    kind: WangKind,
    colour: Colour,
    /// Each with its weight.
    tiles: Vec<(Gid, WangId, f64)>,
    /// The glyphs that it has no edge against.
    joins: Vec<char>,
    /// The set's colours for other terrain.
    colours: FxHashMap<char, Colour>,
    best_for_shape: FxHashMap<WangId, Variants>,
    lacks_a_shape: bool,
}

impl Brush {
    pub fn of_tile(gid: Gid) -> Self {
        Self { tiles: vec![gid], plain: Variants::new(&[(gid, 1.0)]), edges: None }
    }

    /// The brush for `own`, which is one of `all`. It has only the tiles that are `free`, and may have none.
    pub fn new(
        sheet: &Sheet,
        first: Gid,
        own: &Match<'_>,
        all: &[Match<'_>],
        free: impl Fn(Gid) -> bool,
    ) -> Self {
        let gid = |id: u32| Gid(first.0 + id);
        let mut plain_ids = own.tiles.clone();
        let mut edges: Option<Edges> = None;
        for (&index, &colour) in &own.colours {
            let set = &sheet.wang_sets[index];
            let mut tiles = tiles_on_top(set, index, own, all);
            tiles.retain(|tile| free(gid(tile.id)));
            if tiles.iter().all(|tile| set.only_colour(tile).is_some()) {
                plain_ids.extend(tiles.iter().map(|tile| tile.id));
            } else if edges.as_ref().is_none_or(|best| best.tiles.len() < tiles.len()) {
                let weighted = |tile: &WangTile| {
                    (gid(tile.id).flipped(tile.flips), tile.colours, sheet.probability(tile.id))
                };
                let tiles = tiles.iter().map(weighted).collect();
                edges = Some(Edges { tiles, ..Edges::new(set, index, colour, own, all) });
            }
        }
        plain_ids.sort_unstable();
        plain_ids.dedup();
        // A tile that shows a border is no plain tile, whatever its label.
        for set in own.colours.keys().map(|&index| &sheet.wang_sets[index]) {
            for tile in set.tiles.iter().filter(|tile| tile.colours != [NO_COLOUR; 8]) {
                if (edges.is_some() || set.only_colour(tile).is_none())
                    && let Ok(position) = plain_ids.binary_search(&tile.id)
                {
                    plain_ids.remove(position);
                }
            }
        }
        plain_ids.retain(|&id| free(gid(id)));

        let plain: Vec<_> = plain_ids.iter().map(|&id| (gid(id), sheet.probability(id))).collect();
        let edged = edges.iter().flat_map(|edges| &edges.tiles).map(|(gid, ..)| gid.unflipped());
        let tiles = plain_ids.iter().map(|&id| gid(id)).chain(edged).collect();
        Self { tiles, plain: Variants::new(&plain), edges }
    }

    /// The tiles for a place with these glyphs round it.
    pub fn variants(&mut self, neighbours: impl FnOnce() -> [char; 8]) -> &Variants {
        let Some(edges) = &mut self.edges else { return &self.plain };
        let mut shape = edges.shape(neighbours());
        if edges.kind.places().all(|place| shape[place] != edges.colour) {
            if !self.plain.0.is_empty() {
                return &self.plain;
            }
            shape = [edges.colour; 8];
        }
        if !edges.best_for_shape.contains_key(&shape) {
            let best = edges.best_for(shape);
            edges.best_for_shape.insert(shape, best);
        }
        &edges.best_for_shape[&shape]
    }

    /// Whether it has had to paint a tile whose edges are not quite right.
    #[cfg(feature = "app")]
    pub fn lacks_a_shape(&self) -> bool {
        self.edges.as_ref().is_some_and(|edges| edges.lacks_a_shape)
    }
}

/// The tiles of a set in which `own` is the topmost terrain.
fn tiles_on_top(set: &WangSet, index: usize, own: &Match<'_>, all: &[Match<'_>]) -> Vec<WangTile> {
    let colour_of = |found: &Match<'_>| found.colours.get(&index).copied();
    let above: Vec<Colour> =
        all.iter().filter(|other| other.depth() < own.depth()).filter_map(colour_of).collect();
    let is_on_top = |tile: &&WangTile| {
        let colours = || set.kind.places().map(|place| tile.colours[place]);
        // Even a colour that is no terrain of this level lies on the floor.
        let is_above = |colour| match own.terrain.glyph {
            FLOOR => colour != NO_COLOUR && Some(colour) != colour_of(own),
            _ => above.contains(&colour),
        };
        colours().any(|colour| Some(colour) == colour_of(own)) && !colours().any(is_above)
    };
    set.tiles.iter().filter(is_on_top).copied().collect()
}

impl Edges {
    /// With no tiles yet.
    fn new(set: &WangSet, index: usize, colour: Colour, own: &Match<'_>, all: &[Match<'_>]) -> Self {
        let named_joins = &set.colours[usize::from(colour) - 1].joins;
        let mut joins = Vec::new();
        let mut colours = FxHashMap::default();
        for other in all {
            let glyph = other.terrain.glyph;
            let other_colour = other.colours.get(&index);
            colours.extend(other_colour.map(|&colour| (glyph, colour)));
            // The floor runs under everything, and a wall's own border meets the floor and not a shore.
            let lies_under = match own.terrain.glyph {
                FLOOR => glyph != WALL || other_colour.is_some(),
                _ => other_colour.is_some() && other.depth() <= own.depth(),
            };
            if lies_under || named_joins.contains(&simplified(&other.terrain.name)) {
                joins.push(glyph);
            }
        }
        let best_for_shape = FxHashMap::default();
        Self {
            kind: set.kind,
            colour,
            tiles: Vec::new(),
            joins,
            colours,
            best_for_shape,
            lacks_a_shape: false,
        }
    }

    /// The colours that a tile with these neighbours should have. It borders on the first that is unlike it.
    fn shape(&self, neighbours: [char; 8]) -> WangId {
        let unlike = neighbours.iter().find(|glyph| !self.joins.contains(glyph));
        let border = unlike.and_then(|glyph| self.colours.get(glyph).or(self.colours.get(&FLOOR)));
        let border = border.copied().filter(|&colour| colour != self.colour).unwrap_or(NO_COLOUR);
        let covered = covered_places(neighbours.map(|glyph| self.joins.contains(&glyph)));
        covered.map(|is_covered| if is_covered { self.colour } else { border })
    }

    fn best_for(&mut self, shape: WangId) -> Variants {
        let costs: Vec<u32> =
            self.tiles.iter().map(|&(gid, colours, _)| self.cost(gid, colours, shape)).collect();
        let least = costs.iter().copied().min().unwrap_or(0);
        self.lacks_a_shape |= least >= WRONG_CORNER;
        let best = self.tiles.iter().zip(costs).filter(|&(_, cost)| cost == least);
        Variants::new(&best.map(|(&(gid, _, weight), _)| (gid, weight)).collect::<Vec<_>>())
    }

    fn cost(&self, gid: Gid, colours: WangId, shape: WangId) -> u32 {
        let place_cost = |place: usize| match (colours[place], shape[place]) {
            (has, wants) if has == wants => 0,
            (has, wants) if has == self.colour || wants == self.colour => {
                if place.is_multiple_of(2) {
                    WRONG_EDGE
                } else {
                    WRONG_CORNER
                }
            }
            (NO_COLOUR, _) => BORDERS_NOTHING,
            _ => BORDERS_OTHER_TERRAIN,
        };
        let flip_cost = if gid.flips() == Flips::default() { 0 } else { FLIPPED };
        self.kind.places().map(place_cost).sum::<u32>() + flip_cost
    }
}
