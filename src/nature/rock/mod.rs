//! Rocks by SpeedRock's method (Dart, De Rossi and Togelius, 2011): a cube is rewritten into eight,
//! again and again; the voxels implode toward the centre planes; the heap is eroded and skinned.

mod blocks;
mod evolve;
mod growth;
mod rules;
mod skin;
mod voxels;

use glam::IVec3;

pub use self::evolve::RockEvolver;
use self::growth::{Growth, Stage};
use self::rules::RockGenome;
pub use self::voxels::Voxels;
use super::drawing::Page;
use super::mesh::Mesh;
use super::picture::{CHARACTER_ASPECT, Camera, Picture, shade};
use crate::base::colour::Rgb;
use crate::base::geometry::Pos;

pub const STONE: Rgb = Rgb([175, 168, 155]);

/// A heap of voxels in a closed skin. Coordinates are `[x, y, z]` with y up.
#[derive(Clone, Debug, PartialEq)]
pub struct Rock {
    pub(crate) voxels: Voxels,
    pub(crate) skin: Mesh,
    genome: RockGenome,
    stage: Stage,
    growth: Box<Growth>,
}

impl Rock {
    /// The number of voxels along each edge of the cube that holds the rock.
    pub fn side(&self) -> i32 {
        self.voxels.side
    }

    /// Whether a voxel is rock. None outside the cube is.
    pub fn is_solid(&self, at: [i32; 3]) -> bool {
        self.voxels.is_solid(IVec3::from_array(at))
    }

    /// The solid voxels. x varies fastest, then y.
    pub fn voxels(&self) -> impl Iterator<Item = [i32; 3]> {
        self.voxels.solid_positions().map(|at| at.to_array())
    }

    /// The width, height and length of the skin, in units of half the cube's edge.
    pub fn size(&self) -> [f64; 3] {
        self.skin.extent().to_array()
    }

    /// The points of the skin, in the units of [`Self::size`], with the rock's centre of mass at zero.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = [f64; 3]> {
        self.skin.vertices.iter().map(|vertex| vertex.to_array())
    }

    /// The faces of the skin as indices into [`Self::vertices`], anticlockwise as seen from outside.
    pub fn triangles(&self) -> impl ExactSizeIterator<Item = [usize; 3]> {
        self.skin.triangles.iter().copied()
    }

    /// As the `rock` step reads them.
    pub(crate) fn rules(&self) -> String {
        rules::write(&self.genome)
    }

    pub(crate) fn page(&self) -> Page {
        self.growth.page
    }

    pub(crate) fn picture(&self, camera: Camera, size: Pos) -> Picture {
        let lighting = self.skin.shaded(camera, size, CHARACTER_ASPECT);
        lighting.map(|cell| cell.map(|brightness| (shade(brightness), STONE)))
    }
}

#[cfg(feature = "app")]
impl Rock {
    pub(crate) fn stage_name(&self) -> &'static str {
        Stage::NAMES.iter().find(|(_, stage)| *stage == self.stage).map_or("", |(name, _)| name)
    }

    /// After the finished rock, the stages begin again.
    pub(crate) fn show_next_stage(&mut self) {
        let next = match self.stage {
            Stage::Structure => Stage::Imploded,
            Stage::Imploded => Stage::Rock,
            Stage::Rock => Stage::Structure,
        };
        *self = self.growth.grow(&self.genome, next);
    }

    pub(crate) fn show_stage_of(&mut self, other: &Self) {
        if self.stage != other.stage {
            *self = self.growth.grow(&self.genome, other.stage);
        }
    }
}
