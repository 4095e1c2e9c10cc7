//! The landscapes that a height map can evolve toward. Each seed has a hill or a crater of its own.
//!
//! Points are measured from the middle of the map, in half sides.

use std::f64::consts::TAU;
use std::ops::Range;

use glam::DVec2;

use crate::base::grid::Grid;
use crate::base::random::Rng;

/// A hill is a summit of height 1, with lower shoulders round it.
const SUMMIT_OFFSETS: Range<f64> = 0.0..0.3;
const SUMMIT_RADII: Range<f64> = 0.3..0.65;
const MAX_SHOULDERS: usize = 4;
const SHOULDER_OFFSETS: Range<f64> = 0.4..0.65;
const SHOULDER_RADII: Range<f64> = 0.18..0.42;
const SHOULDER_HEIGHTS: Range<f64> = 0.35..0.8;

const CRATER_OFFSETS: Range<f64> = 0.0..0.14;
const CRATER_RADII: Range<f64> = 0.48..0.68;
/// The plain is at 0.
const RIM_HEIGHT: f64 = 0.45;
const FLOOR_HEIGHTS: Range<f64> = -0.36..-0.2;
/// How much higher one side of the rim is than its mean, as a share.
const RIM_TILTS: Range<f64> = 0.05..0.25;
/// In radii. Outside the rim, the ground falls by a factor of e in this distance.
const APRON_WIDTHS: Range<f64> = 0.22..0.38;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LandformKind {
    Hill,
    Crater,
}

impl LandformKind {
    pub const NAMES: &[(&str, Option<Self>)] =
        &[("none", None), ("hill", Some(Self::Hill)), ("crater", Some(Self::Crater))];
}

pub enum Landform {
    Hill(Vec<Mound>),
    Crater(Crater),
}

impl Landform {
    pub fn random(kind: LandformKind, rng: &mut Rng) -> Self {
        match kind {
            LandformKind::Hill => {
                let mut mounds = vec![Mound::random(SUMMIT_OFFSETS, SUMMIT_RADII, 1.0, rng)];
                for _ in 0..=rng.below(MAX_SHOULDERS) {
                    let height = between(SHOULDER_HEIGHTS, rng);
                    mounds.push(Mound::random(SHOULDER_OFFSETS, SHOULDER_RADII, height, rng));
                }
                Self::Hill(mounds)
            }
            LandformKind::Crater => Self::Crater(Crater::random(rng)),
        }
    }

    /// On a grid with `2^detail + 1` points a side.
    pub fn heights(&self, detail: usize) -> Grid<f64> {
        let side = 1 << detail;
        let half_side = f64::from(side) / 2.0;
        Grid::from_fn(side + 1, side + 1, |at| {
            let point = DVec2::new(at.x.into(), at.y.into()) / half_side - 1.0;
            match self {
                // Mounds add as squares, so that they merge into ridges rather than pile up.
                Self::Hill(mounds) => {
                    let heights = mounds.iter().map(|mound| mound.height_at(point));
                    heights.map(|height| height * height).sum::<f64>().sqrt()
                }
                Self::Crater(crater) => crater.height_at(point),
            }
        })
    }
}

/// A bell curve on an oval base.
pub struct Mound {
    centre: DVec2,
    /// Along the first of its radii.
    axis: DVec2,
    radii: DVec2,
    height: f64,
}

impl Mound {
    fn random(offsets: Range<f64>, radii: Range<f64>, height: f64, rng: &mut Rng) -> Self {
        let centre = direction(rng) * between(offsets, rng);
        let radii = DVec2::new(between(radii.clone(), rng), between(radii, rng));
        Self { centre, axis: direction(rng), radii, height }
    }

    fn height_at(&self, point: DVec2) -> f64 {
        let offset = point - self.centre;
        let in_radii = DVec2::new(self.axis.dot(offset), self.axis.perp_dot(offset)) / self.radii;
        self.height * libm::exp(-in_radii.length_squared())
    }
}

/// A bowl with a flat floor below the plain, a raised rim, and an apron of debris.
pub struct Crater {
    centre: DVec2,
    radius: f64,
    floor: f64,
    tilt: DVec2,
    apron: f64,
}

impl Crater {
    fn random(rng: &mut Rng) -> Self {
        Self {
            centre: direction(rng) * between(CRATER_OFFSETS, rng),
            radius: between(CRATER_RADII, rng),
            floor: between(FLOOR_HEIGHTS, rng),
            tilt: direction(rng) * between(RIM_TILTS, rng),
            apron: between(APRON_WIDTHS, rng),
        }
    }

    fn height_at(&self, point: DVec2) -> f64 {
        let offset = (point - self.centre) / self.radius;
        let distance = offset.length();
        let rim = RIM_HEIGHT * (1.0 + self.tilt.dot(offset.normalize_or_zero()));
        if distance < 1.0 {
            self.floor + (rim - self.floor) * distance * distance * distance
        } else {
            rim * libm::exp((1.0 - distance) / self.apron)
        }
    }
}

fn between(range: Range<f64>, rng: &mut Rng) -> f64 {
    range.start + (range.end - range.start) * rng.unit()
}

fn direction(rng: &mut Rng) -> DVec2 {
    let (sin, cos) = libm::sincos(TAU * rng.unit());
    DVec2::new(cos, sin)
}
