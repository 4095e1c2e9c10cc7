//! Rocks by SpeedRock's method (Dart, De Rossi and Togelius, 2011): a cube is rewritten into eight,
//! again and again; the voxels implode toward the centre planes; the heap is eroded and skinned.

mod evolve;
mod skin;
mod voxels;

use glam::IVec3;

pub use self::evolve::RockEvolver;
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
    pub(crate) page: Page,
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

    pub(crate) fn picture(&self, camera: Camera, size: Pos) -> Picture {
        let lighting = self.skin.shaded(camera, size, CHARACTER_ASPECT);
        lighting.map(|cell| cell.map(|brightness| (shade(brightness), STONE)))
    }
}
