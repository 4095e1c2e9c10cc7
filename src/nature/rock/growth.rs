//! From rules to a rock, or to a stage on the way.

use glam::DVec3;

use super::rules::RockGenome;
use super::voxels::Voxels;
use super::{Rock, blocks, skin};
use crate::base::random::{Rng, hash};
use crate::nature::drawing::Page;
use crate::nature::mesh::Mesh;

/// No side is squeezed to less than this share. A flatter rock would have too few voxels to have a shape.
const MIN_SQUEEZE: f64 = 0.125;
/// How many chips each round of erosion knocks off.
const CHIPS_PER_ROUND: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The voxels as the rules leave them.
    Structure,
    Imploded,
    /// Eroded, skinned, chipped and squeezed.
    Rock,
}

impl Stage {
    pub const NAMES: &[(&str, Self)] =
        &[("structure", Self::Structure), ("imploded", Self::Imploded), ("rock", Self::Rock)];
}

/// All but the rules that decides what a rock is like.
#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    /// Scaled so that the largest is 1. Without them a rock is not squeezed.
    pub proportions: Option<DVec3>,
    pub depth: usize,
    pub erosion_rounds: usize,
    pub sphere: Mesh,
    pub page: Page,
}

impl Growth {
    pub fn grow(&self, genome: &RockGenome, stage: Stage) -> Rock {
        let (voxels, skin) = if stage == Stage::Rock {
            let (voxels, mut skin) = self.skinned_heap(genome);
            // Seeded by the rules, so that they alone decide the rock.
            let mut rng = Rng::new(hash(genome.as_flattened().iter().copied()));
            skin::chip(&mut skin, CHIPS_PER_ROUND * self.erosion_rounds, &mut rng);
            self.squeezed(voxels, skin)
        } else {
            let mut voxels = Voxels::expand(genome, self.depth);
            if stage == Stage::Imploded {
                voxels.implode();
            }
            let blocks = blocks::mesh(&voxels);
            (voxels, blocks)
        };
        Rock { voxels, skin, genome: *genome, stage, growth: Box::new(self.clone()) }
    }

    /// The rock before it is chipped and squeezed.
    pub fn skinned_heap(&self, genome: &RockGenome) -> (Voxels, Mesh) {
        let mut voxels = Voxels::expand(genome, self.depth);
        voxels.implode();
        // The seed is fixed, so that a genome always gives the rock that it was scored on.
        let mut rng = Rng::new(0);
        for _ in 0..self.erosion_rounds {
            voxels.erode(&mut rng);
        }
        let skin = skin::shrink_wrap(&voxels, &self.sphere);
        (voxels, skin)
    }

    fn squeezed(&self, voxels: Voxels, mut skin: Mesh) -> (Voxels, Mesh) {
        let Some(proportions) = self.proportions else { return (voxels, skin) };
        let needed = proportions / skin.extent();
        let squeeze = (needed / needed.max_element()).max(DVec3::splat(MIN_SQUEEZE));
        for vertex in &mut skin.vertices {
            *vertex *= squeeze;
        }
        (voxels.squeezed(squeeze), skin)
    }
}
