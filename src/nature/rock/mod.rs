//! Rocks by SpeedRock's method (Dart, De Rossi and Togelius, 2011): a cube is rewritten into eight,
//! again and again; the bricks implode toward the centre planes; the heap is eroded and skinned.

use std::collections::BTreeMap;

use glam::{DVec3, IVec3};

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::nature::drawing::Page;
use crate::nature::mesh::Mesh;
use crate::nature::picture::{Camera, Picture, Rgb, shade};
use crate::search::{Method, Problem, Search};

const RULES: usize = 4;
pub const STONE: Rgb = Rgb([175, 168, 155]);
const SIDES: [IVec3; 6] = [IVec3::X, IVec3::NEG_X, IVec3::Y, IVec3::NEG_Y, IVec3::Z, IVec3::NEG_Z];

/// A heap of voxels in a closed skin.
#[derive(Clone, Debug, PartialEq)]
pub struct Rock {
    pub(crate) voxels: Voxels,
    pub(crate) skin: Mesh,
    pub(crate) page: Page,
}

impl Rock {
    pub(crate) fn picture(&self, camera: Camera, size: Pos) -> Picture {
        self.skin.shaded(camera, size, 2.0).map(|light| light.map(|light| (shade(light), STONE)))
    }
}

/// The axiom, then the rules. In each of the eight places, 0 is empty and the rest name a rule.
type Genome = [[u8; 8]; 1 + RULES];

#[derive(Clone, Debug, PartialEq)]
pub struct Voxels {
    pub side: i32,
    /// x varies fastest, then y.
    pub solid: Vec<bool>,
}

impl Voxels {
    fn places(side: i32) -> impl Iterator<Item = IVec3> {
        (0..side).flat_map(move |z| (0..side).flat_map(move |y| (0..side).map(move |x| IVec3::new(x, y, z))))
    }

    fn has(&self, at: IVec3) -> bool {
        at.min_element() >= 0
            && at.max_element() < self.side
            && self.solid[((at.z * self.side + at.y) * self.side + at.x) as usize]
    }

    fn expand(genome: &Genome, depth: usize) -> Self {
        let octant = |at: IVec3, level: usize| {
            ((at.x >> level & 1) | (at.y >> level & 1) << 1 | (at.z >> level & 1) << 2) as usize
        };
        let is_solid = |at| {
            (0..depth)
                .rev()
                .try_fold(0, |rule, level| {
                    Some(usize::from(genome[rule][octant(at, level)])).filter(|&rule| rule > 0)
                })
                .is_some()
        };
        Self { side: 1 << depth, solid: Self::places(1 << depth).map(is_solid).collect() }
    }

    /// Along each axis in turn, every brick slides toward the centre plane until it rests.
    fn implode(&mut self) {
        let (side, half) = (self.side as usize, self.side as usize / 2);
        for stride in [1, side, side * side] {
            for start in (0..self.solid.len()).filter(|index| (index / stride).is_multiple_of(side)) {
                let [low, high] = [0, half].map(|first| {
                    (first..first + half).filter(|step| self.solid[start + step * stride]).count()
                });
                (0..side).for_each(|step| {
                    self.solid[start + step * stride] = (half - low..half + high).contains(&step)
                });
            }
        }
    }

    /// Bricks with three or more bare faces may break off.
    fn erode(&mut self, rng: &mut Rng) {
        let stays = |at: IVec3| {
            self.has(at)
                && (SIDES.iter().filter(|&&side| !self.has(at + side)).count() < 3 || rng.chance(0.3))
        };
        self.solid = Self::places(self.side).map(stays).collect();
    }

    /// Shrinks a sphere of triangles onto the heap. Each vertex moves only along its own ray from the
    /// middle, so the skin stays closed and never crosses itself.
    fn skin(&self, sphere: &Mesh) -> Mesh {
        let bricks = || {
            Self::places(self.side)
                .zip(&self.solid)
                .filter(|(_, solid)| **solid)
                .map(|(at, _)| at.as_dvec3() + 0.5)
        };
        let middle = bricks().sum::<DVec3>() / bricks().count().max(1) as f64;
        let reach = |ray: &DVec3| {
            (1..4 * self.side)
                .map(|step| f64::from(step) / 4.0)
                .take_while(|&far| self.has((middle + ray * far).floor().as_ivec3()))
                .last()
                .unwrap_or(0.25)
        };
        let mut radii: Vec<f64> = sphere.vertices.iter().map(reach).collect();
        for _ in 0..sphere.vertices.len().isqrt() / 2 {
            let mut near = vec![(0.0, 0.0); radii.len()];
            for &[a, b, c] in &sphere.triangles {
                [(a, b), (b, c), (c, a)]
                    .into_iter()
                    .for_each(|(own, other)| near[own] = (near[own].0 + radii[other], near[own].1 + 1.0));
            }
            // Like cling film, it spans hollows much more than it flattens ridges.
            for (radius, (sum, count)) in radii.iter_mut().zip(near) {
                *radius += (sum / count - *radius) * if sum / count > *radius { 0.7 } else { 0.12 };
            }
        }
        let place = |(ray, radius): (&DVec3, f64)| ray * radius * 2.0 / f64::from(self.side);
        Mesh {
            vertices: sphere.vertices.iter().zip(radii).map(place).collect(),
            triangles: sphere.triangles.clone(),
        }
    }
}

/// An octahedron with each edge cut into `cuts`, blown up to a sphere.
fn sphere(cuts: i32) -> Mesh {
    let (mut mesh, mut known) = (Mesh::default(), BTreeMap::new());
    for signs in Voxels::places(2).map(|at| 2 * at - 1) {
        let mut vertex = |x: i32, y: i32| {
            let point = IVec3::new(x, y, cuts - x - y) * signs;
            *known
                .entry(point.to_array())
                .or_insert_with(|| (mesh.vertices.len(), mesh.vertices.push(point.as_dvec3().normalize())).0)
        };
        let mut triangles = Vec::new();
        for (x, y) in (0..cuts).flat_map(|x| (0..cuts - x).map(move |y| (x, y))) {
            triangles.push([vertex(x, y), vertex(x + 1, y), vertex(x, y + 1)]);
            triangles.extend(
                (x + y + 1 < cuts).then(|| [vertex(x + 1, y), vertex(x + 1, y + 1), vertex(x, y + 1)]),
            );
        }
        mesh.triangles.extend(
            triangles
                .into_iter()
                .map(|[a, b, c]| if signs.element_product() > 0 { [a, b, c] } else { [a, c, b] }),
        );
    }
    mesh
}

/// The `rock` step.
#[derive(Clone, Debug)]
pub struct RockEvolver {
    proportions: DVec3,
    depth: usize,
    erosion: usize,
    sphere: Mesh,
    search: Search,
    page: Page,
}

impl RockEvolver {
    pub const KEYS: &[&str] =
        &["proportions", "depth", "erosion", "facets", "method", "budget", "population", "columns", "rows"];

    pub fn read(step: &Node) -> Result<Self> {
        let whole = |key, range, default| {
            step.optional(key, |node| node.integer(range)).map(|value| value.unwrap_or(default))
        };
        let proportions = match step.list_of("proportions", |part| part.number(0.01..=100.0))?[..] {
            [] => DVec3::ONE,
            [x, y, z] => DVec3::new(x, y, z),
            _ => return Err(step.require("proportions")?.expected("`[width, height, length]`")),
        };
        Ok(Self {
            proportions: proportions / proportions.max_element(),
            depth: whole("depth", 3..=6, 4)?,
            erosion: whole("erosion", 0..=10, 2)?,
            sphere: sphere(whole("facets", 2..=40, 7)? as i32),
            search: Search { method: Method::Genetic, budget: 800, population: 20, enough: 0.015 }
                .read(step, false)?,
            page: Page::read(step)?,
        })
    }

    fn carve(&self, genome: &Genome) -> Rock {
        let (mut voxels, mut rng) = (Voxels::expand(genome, self.depth), Rng::new(0));
        voxels.implode();
        (0..self.erosion).for_each(|_| voxels.erode(&mut rng));
        Rock { skin: voxels.skin(&self.sphere), voxels, page: self.page }
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Rock> {
        Ok(self.carve(
            &self
                .search
                .run(&mut &*self, rng, observer)?
                .first()
                .ok_or_else(|| Error::unmet("no rock was tried"))?
                .genome,
        ))
    }
}

impl Problem for &RockEvolver {
    type Genome = Genome;

    fn random(&mut self, rng: &mut Rng) -> Genome {
        Genome::default().map(|rule| rule.map(|_| rng.below(RULES + 1) as u8))
    }

    fn mutate(&self, genome: &Genome, rng: &mut Rng) -> Genome {
        let mut next = *genome;
        (0..2).for_each(|_| {
            next[rng.below(RULES + 1)][rng.below(8)] = rng.below(RULES + 2).saturating_sub(1) as u8
        });
        next
    }

    fn cross(&self, first: &Genome, second: &Genome, rng: &mut Rng) -> Genome {
        std::array::from_fn(|rule| [first, second][rng.below(2)][rule])
    }

    /// How far its skin is from the proportions wanted. A pebble has too few bricks to have a shape,
    /// and a thin cross of slabs is no rock.
    fn costs(&mut self, genome: &Genome) -> Result<Vec<f64>> {
        let rock = self.carve(genome);
        let (extent, bricks) = (rock.skin.extent(), rock.voxels.solid.iter().filter(|solid| **solid).count());
        let fullness = 8.0 * bricks as f64 / rock.voxels.solid.len() as f64 / extent.element_product();
        Ok(vec![
            (extent / extent.max_element() - self.proportions).length()
                + (1.2 - extent.max_element()).max(0.0)
                + (0.4 - fullness).max(0.0),
        ])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn implosion_keeps_every_brick_and_leaves_no_gap_toward_the_centre() {
        let mut rng = Rng::new(4);
        let mut voxels = Voxels::expand(&Genome::default().map(|rule| rule.map(|_| rng.below(5) as u8)), 4);
        let bricks = |voxels: &Voxels| Voxels::places(16).filter(|&at| voxels.has(at)).collect::<Vec<_>>();
        let before = bricks(&voxels).len();
        voxels.implode();
        assert!(before > 500 && bricks(&voxels).len() == before);
        for (at, axis) in bricks(&voxels).into_iter().flat_map(|at| IVec3::AXES.map(|axis| (at, axis))) {
            let place = at.dot(axis);
            assert!((7..=8).contains(&place) || voxels.has(at + axis * (8 - place).signum()), "{at}");
        }
    }
}
