//! A cube of voxels: how it is grown from rules, imploded and eroded.

use glam::{DVec3, IVec3};

use super::rules::{EMPTY, RockGenome};
use crate::base::random::Rng;

pub const FACES: [IVec3; 6] = [IVec3::X, IVec3::NEG_X, IVec3::Y, IVec3::NEG_Y, IVec3::Z, IVec3::NEG_Z];
/// A voxel with this many bare faces is a corner or a spike, and may break off.
const EXPOSED_FACES: usize = 3;
/// The chance that such a voxel lasts a round of erosion, which keeps the wear uneven.
const SURVIVAL_CHANCE: f64 = 0.3;

#[derive(Clone, Debug, PartialEq)]
pub struct Voxels {
    pub side: i32,
    /// x varies fastest, then y.
    pub solid: Vec<bool>,
}

/// Every position in a cube, in the order of [`Voxels::solid`].
pub fn cube_positions(side: i32) -> impl Iterator<Item = IVec3> {
    (0..side).flat_map(move |z| (0..side).flat_map(move |y| (0..side).map(move |x| IVec3::new(x, y, z))))
}

/// Follows the rules down from the whole cube to one voxel. Each bit of its coordinates, from the
/// highest, says which half it is in at that level.
fn is_filled(genome: &RockGenome, depth: usize, at: IVec3) -> bool {
    let mut rule = &genome[0];
    for level in (0..depth).rev() {
        let half = |coordinate: i32| (coordinate >> level) as usize % 2;
        let symbol = rule[half(at.x) + 2 * half(at.y) + 4 * half(at.z)];
        if symbol == EMPTY {
            return false;
        }
        rule = &genome[usize::from(symbol)];
    }
    true
}

impl Voxels {
    /// Rewrites a cube into eight, `depth` times over.
    pub fn expand(genome: &RockGenome, depth: usize) -> Self {
        let side = 1 << depth;
        Self { side, solid: cube_positions(side).map(|at| is_filled(genome, depth, at)).collect() }
    }

    pub fn is_solid(&self, at: IVec3) -> bool {
        let is_inside = at.min_element() >= 0 && at.max_element() < self.side;
        is_inside && self.solid[self.index(at)]
    }

    pub fn solid_positions(&self) -> impl Iterator<Item = IVec3> {
        cube_positions(self.side).zip(&self.solid).filter(|&(_, &solid)| solid).map(|(at, _)| at)
    }

    pub fn solid_count(&self) -> usize {
        self.solid.iter().filter(|&&solid| solid).count()
    }

    /// Along each axis in turn, every voxel slides toward the centre plane until it rests.
    ///
    /// ```text
    /// #.#.|.#.#   becomes   ..##|##..
    /// ```
    pub fn implode(&mut self) {
        let side = self.side as usize;
        for stride in [1, side, side * side] {
            for index in 0..self.solid.len() {
                let starts_line = (index / stride).is_multiple_of(side);
                if starts_line {
                    self.implode_line(index, stride);
                }
            }
        }
    }

    /// The line's voxels are `stride` apart in `solid`.
    fn implode_line(&mut self, start: usize, stride: usize) {
        let side = self.side as usize;
        let centre = side / 2;
        let index = |step: usize| start + step * stride;
        let before = (0..centre).filter(|&step| self.solid[index(step)]).count();
        let after = (centre..side).filter(|&step| self.solid[index(step)]).count();
        let packed = centre - before..centre + after;
        for step in 0..side {
            self.solid[index(step)] = packed.contains(&step);
        }
    }

    /// One round of wear, in which exposed voxels may break off.
    pub fn erode(&mut self, rng: &mut Rng) {
        let mut remaining = Vec::with_capacity(self.solid.len());
        for at in cube_positions(self.side) {
            remaining.push(self.is_solid(at) && (!self.is_exposed(at) || rng.chance(SURVIVAL_CHANCE)));
        }
        self.solid = remaining;
    }

    /// Scaled about the middle of the cube by factors of at most 1.
    pub fn squeezed(&self, factors: DVec3) -> Self {
        let middle = f64::from(self.side) / 2.0;
        let mut solid = vec![false; self.solid.len()];
        for from in self.solid_positions() {
            let to = ((from.as_dvec3() + 0.5 - middle) * factors + middle).as_ivec3();
            solid[self.index(to)] = true;
        }
        Self { side: self.side, solid }
    }

    fn index(&self, at: IVec3) -> usize {
        ((at.z * self.side + at.y) * self.side + at.x) as usize
    }

    fn is_exposed(&self, at: IVec3) -> bool {
        FACES.iter().filter(|&&face| !self.is_solid(at + face)).count() >= EXPOSED_FACES
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn implosion_keeps_every_voxel_and_leaves_no_gap_toward_the_centre() {
        let mut rng = Rng::new(4);
        let genome = RockGenome::default().map(|rule| rule.map(|_| rng.below(5) as u8));
        let mut voxels = Voxels::expand(&genome, 4);
        let before = voxels.solid_count();
        assert!(before > 500);

        voxels.implode();
        assert_eq!(voxels.solid_count(), before);
        for at in voxels.solid_positions() {
            for axis in IVec3::AXES {
                let place = at.dot(axis);
                let inward = axis * (8 - place).signum();
                assert!((7..=8).contains(&place) || voxels.is_solid(at + inward), "{at}");
            }
        }
    }
}
