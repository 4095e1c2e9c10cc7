//! A strategy map's genome: where its bases, resources and mountain ranges lie.

use std::iter::repeat_n;

use super::{BASES, GAS, MINERALS, MOUNTAIN, OPEN};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::random::Rng;

/// In rows, how far from its base a resource starts.
const RESOURCE_REACH: i32 = 4;
/// In rows, how far a mountain range's start is from its bend, at most.
const RANGE_REACH: i32 = 4;
/// In rows, how far a range's end strays from the straight line.
const RANGE_STRAY: i32 = 2;
/// In rows, how far a mutation moves something. Small moves keep most of what made the parent good.
const MUTATION_REACH: i32 = 2;
/// A child takes few ranges from its second parent, as they were fitted to other sites.
const CROSSOVER_CHANCE: f64 = 0.2;
/// The columns and rows of the brush that paints a range, which is too thick to leave gaps.
const BRUSH: Pos = Pos::new(3, 2);

/// The start, the bend and the end of a line of mountains.
type MountainRange = [Pos; 3];

/// What every map of a search has.
#[derive(Clone, Debug)]
pub struct MapSpec {
    pub size: Pos,
    pub players: usize,
    /// In all, not for each player. So is `gas`.
    pub minerals: usize,
    pub gas: usize,
    pub mountains: usize,
}

impl MapSpec {
    fn random_tile(&self, rng: &mut Rng) -> Pos {
        let x = rng.below(self.size.x as usize) as i32;
        let y = rng.below(self.size.y as usize) as i32;
        self.clamp(Pos::new(x, y))
    }

    /// The nearest tile that is inside the map's border.
    fn clamp(&self, at: Pos) -> Pos {
        Pos::new(at.x.clamp(1, self.size.x - 2), at.y.clamp(1, self.size.y - 2))
    }

    fn random_range(&self, rng: &mut Rng) -> MountainRange {
        let bend = self.random_tile(rng);
        let start = bend + random_offset(RANGE_REACH, rng);
        let straight_on = bend + (bend - start);
        [start, bend, straight_on + random_offset(RANGE_STRAY, rng)]
    }
}

/// Up to `rows` up or down, and twice as many columns across, since a column is half as wide.
fn random_offset(rows: i32, rng: &mut Rng) -> Pos {
    let mut up_to = |reach: i32| rng.below(2 * reach as usize + 1) as i32 - reach;
    let x = up_to(2 * rows);
    let y = up_to(rows);
    Pos::new(x, y)
}

#[derive(Clone, Debug, Hash)]
pub struct MapGenome {
    /// Bases, then minerals, then gas. They are dealt to the players in turn, so site `n` goes with base
    /// `n % players`.
    pub sites: Vec<Pos>,
    ranges: Vec<MountainRange>,
}

impl MapGenome {
    /// Each resource starts near its base, which is already roughly fair.
    pub fn random(spec: &MapSpec, rng: &mut Rng) -> Self {
        let mut sites: Vec<Pos> = (0..spec.players).map(|_| spec.random_tile(rng)).collect();
        for resource in 0..spec.minerals + spec.gas {
            let base = sites[resource % spec.players];
            sites.push(spec.clamp(base + random_offset(RESOURCE_REACH, rng)));
        }
        let ranges = (0..spec.mountains).map(|_| spec.random_range(rng)).collect();
        Self { sites, ranges }
    }

    /// A copy with one or two changes.
    pub fn mutated(&self, spec: &MapSpec, rng: &mut Rng) -> Self {
        let mut child = self.clone();
        let changes = 1 + rng.below(2);
        for _ in 0..changes {
            child.mutate(spec, rng);
        }
        child
    }

    /// Rolls a die to replace, move or bend a range, to move a player, or else to move one site.
    fn mutate(&mut self, spec: &MapSpec, rng: &mut Rng) {
        let site = rng.below(self.sites.len());
        let range = rng.below(self.ranges.len());
        let shift = random_offset(MUTATION_REACH, rng);
        let roll = rng.below(6);
        match (roll, self.ranges.get_mut(range)) {
            (0, Some(range)) => *range = spec.random_range(rng),
            (1, Some(range)) => *range = range.map(|at| at + shift),
            (2, Some(range)) => {
                let point = site % range.len();
                range[point] = spec.clamp(range[point] + shift);
            }
            (3, _) => self.move_player(site % spec.players, shift, spec),
            _ => self.sites[site] = spec.clamp(self.sites[site] + shift),
        }
    }

    /// Moves a base together with its resources.
    fn move_player(&mut self, player: usize, shift: Pos, spec: &MapSpec) {
        for at in self.sites.iter_mut().skip(player).step_by(spec.players) {
            *at = spec.clamp(*at + shift);
        }
    }

    /// The sites of one parent, under mountains from both.
    pub fn crossed(&self, other: &Self, rng: &mut Rng) -> Self {
        let mut child = self.clone();
        for (range, other_range) in child.ranges.iter_mut().zip(&other.ranges) {
            if rng.chance(CROSSOVER_CHANCE) {
                *range = *other_range;
            }
        }
        child
    }

    /// `None` if two sites share a tile.
    pub fn draw(&self, spec: &MapSpec) -> Option<Grid<char>> {
        let mut map = Grid::filled(spec.size.x, spec.size.y, OPEN);
        for &[start, bend, end] in &self.ranges {
            draw_mountains(&mut map, start, bend);
            draw_mountains(&mut map, bend, end);
        }
        let bases = BASES.into_iter().take(spec.players);
        let glyphs = bases.chain(repeat_n(MINERALS, spec.minerals)).chain(repeat_n(GAS, spec.gas));
        for (&at, glyph) in self.sites.iter().zip(glyphs) {
            if !matches!(map[at], OPEN | MOUNTAIN) {
                return None;
            }
            map[at] = glyph;
        }
        Some(map)
    }
}

fn draw_mountains(map: &mut Grid<char>, from: Pos, to: Pos) {
    let along = to - from;
    let steps = from.distance(to).max(1);
    for step in 0..=steps {
        let centre = from + Pos::new(along.x * step / steps, along.y * step / steps);
        let brush = Rect::new(centre - Pos::new(BRUSH.x / 2, 0), BRUSH.x, BRUSH.y);
        for at in brush.intersection(map.bounds()).tiles() {
            map[at] = MOUNTAIN;
        }
    }
}
