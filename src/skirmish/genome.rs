//! A strategy map's genome: where its bases, resources and mountain ranges lie.

use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::random::Rng;

pub const OPEN: char = '.';
pub const MOUNTAIN: char = '^';
pub const MINERALS: char = '*';
pub const GAS: char = '%';

#[derive(Clone, Debug)]
pub struct Brief {
    pub size: Pos,
    pub players: usize,
    /// In all, not for each player.
    pub minerals: usize,
    pub gas: usize,
    pub mountains: usize,
}

#[derive(Clone, Debug, Hash)]
pub struct Plan {
    /// Bases, then minerals, then gas.
    pub sites: Vec<Pos>,
    /// The start, the bend and the end of each.
    ranges: Vec<[Pos; 3]>,
}

fn near(at: Pos, reach: i32, rng: &mut Rng) -> Pos {
    at + Pos::new(
        rng.below(4 * reach as usize + 1) as i32 - 2 * reach,
        rng.below(2 * reach as usize + 1) as i32 - reach,
    )
}

impl Brief {
    fn anywhere(&self, rng: &mut Rng) -> Pos {
        self.inside(Pos::new(rng.below(self.size.x as usize) as i32, rng.below(self.size.y as usize) as i32))
    }

    fn inside(&self, at: Pos) -> Pos {
        Pos::new(at.x.clamp(1, self.size.x - 2), at.y.clamp(1, self.size.y - 2))
    }

    fn range(&self, rng: &mut Rng) -> [Pos; 3] {
        let bend = self.anywhere(rng);
        let start = near(bend, 4, rng);
        [start, bend, near(bend + (bend - start), 2, rng)]
    }
}

impl Plan {
    /// Each resource starts near one base after another, which is already roughly fair.
    pub fn random(brief: &Brief, rng: &mut Rng) -> Self {
        let mut sites: Vec<Pos> = (0..brief.players).map(|_| brief.anywhere(rng)).collect();
        for index in 0..brief.minerals + brief.gas {
            sites.push(brief.inside(near(sites[index % brief.players], 4, rng)));
        }
        Self { sites, ranges: (0..brief.mountains).map(|_| brief.range(rng)).collect() }
    }

    pub fn mutated(&self, brief: &Brief, rng: &mut Rng) -> Self {
        let mut plan = self.clone();
        for _ in 0..=rng.below(2) {
            let (site, range, shift) =
                (rng.below(plan.sites.len()), rng.below(plan.ranges.len()), near(Pos::default(), 2, rng));
            match (rng.below(6), plan.ranges.get_mut(range)) {
                (0, Some(range)) => *range = brief.range(rng),
                (1, Some(range)) => *range = range.map(|at| at + shift),
                (2, Some(range)) => range[site % 3] = brief.inside(range[site % 3] + shift),
                // A base moves with its resources.
                (3, _) => plan
                    .sites
                    .iter_mut()
                    .skip(site % brief.players)
                    .step_by(brief.players)
                    .for_each(|at| *at = brief.inside(*at + shift)),
                _ => plan.sites[site] = brief.inside(plan.sites[site] + shift),
            }
        }
        plan
    }

    /// The sites of one parent, under mountains from both.
    pub fn crossed(&self, other: &Self, rng: &mut Rng) -> Self {
        let ranges = self
            .ranges
            .iter()
            .zip(&other.ranges)
            .map(|(own, other)| if rng.chance(0.2) { *other } else { *own });
        Self { sites: self.sites.clone(), ranges: ranges.collect() }
    }

    /// `None` if two sites share a tile.
    pub fn draw(&self, brief: &Brief) -> Option<Grid<char>> {
        let mut map = Grid::filled(brief.size.x, brief.size.y, OPEN);
        for leg in self.ranges.iter().flat_map(|range| range.windows(2)) {
            let (along, steps) = (leg[1] - leg[0], leg[0].distance(leg[1]).max(1));
            for at in
                (0..=steps).map(|step| leg[0] + Pos::new(along.x * step / steps, along.y * step / steps))
            {
                Rect::new(at - Pos::new(1, 0), 3, 2)
                    .intersection(map.bounds())
                    .tiles()
                    .for_each(|at| map[at] = MOUNTAIN);
            }
        }
        let glyphs = "1234"
            .chars()
            .take(brief.players)
            .chain(vec![MINERALS; brief.minerals])
            .chain(vec![GAS; brief.gas]);
        for (&at, glyph) in self.sites.iter().zip(glyphs) {
            [OPEN, MOUNTAIN].contains(&std::mem::replace(&mut map[at], glyph)).then_some(())?;
        }
        Some(map)
    }
}
