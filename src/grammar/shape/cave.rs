//! Shapes that are grown and not drawn: a few overlapping ovals, roughened by noise.

use std::ops::RangeInclusive;

use glam::DVec2;

use super::variant::{FLOOR, WALL};
use super::vary::read_glyphs;
use crate::base::body::Body;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::flood::Flood;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::noise::Noise;
use crate::base::random::Rng;

/// How many different caves one template has. Each can also be mirrored.
pub const CAVE_VARIATIONS: usize = 64;
const MIN_SIDE: usize = 4;
const LOBES: usize = 4;
// In units where the cave's box runs from -1 to 1.
const CORE_RADIUS: f64 = 0.72;
const LOBE_RADIUS: RangeInclusive<f64> = 0.35..=0.6;
/// How much noise moves the walls, as a share of a radius.
const ROUGHNESS: f64 = 0.55;
const NOISE_PATCH: Pos = Pos::new(3, 2);

#[derive(Clone, Debug)]
pub struct CaveShape {
    width: RangeInclusive<usize>,
    height: RangeInclusive<usize>,
    /// The glyph of the floor beside the wall, that of the next ring, and so on. The last fills the rest.
    pub rings: Vec<char>,
}

impl CaveShape {
    /// Reads `{ width, height, rings }`. The sizes are of the floor's box.
    pub fn read(node: &Node) -> Result<Self> {
        node.allow_keys(&["width", "height", "rings"])?;
        let side = |key| {
            let side = node.require(key)?;
            let range = side.range(limits::SHAPE_SIDE.max)?;
            if *range.start() < MIN_SIDE {
                Err(side.error(format!("a cave is at least {MIN_SIDE} tiles each way")))
            } else {
                Ok(range)
            }
        };
        let rings = node.optional("rings", read_glyphs)?.unwrap_or_else(|| vec![FLOOR]);
        Ok(Self { width: side("width")?, height: side("height")?, rings })
    }

    /// One piece of floor, in all of which a body of `door_width` can move.
    pub fn picture(&self, variation: usize, door_width: i32) -> Grid<char> {
        let mut rng = Rng::new(
            (variation + CAVE_VARIATIONS * (self.width.end() + limits::SHAPE_SIDE.max * self.height.end()))
                as u64,
        );
        let size = Pos::new(rng.in_range(&self.width) as i32, rng.in_range(&self.height) as i32);
        let mut ovals = vec![(DVec2::ZERO, CORE_RADIUS)];
        for _ in 0..LOBES {
            let radius = LOBE_RADIUS.start() + (LOBE_RADIUS.end() - LOBE_RADIUS.start()) * rng.unit();
            let direction = DVec2::new(rng.unit() - 0.5, rng.unit() - 0.5);
            // It touches the side of the box.
            ovals.push((
                direction / direction.abs().max_element().max(f64::MIN_POSITIVE) * (1.0 - radius),
                radius,
            ));
        }
        let noise = Noise::new(rng.bits(), NOISE_PATCH);
        // A body two tiles wide leaves out the single tiles, which would look like flaws and not like rock.
        let side = door_width.max(2);
        let core = Rect::new(Pos::new((size.x - side) / 2, (size.y - side) / 2), side, side);
        let rough = Grid::from_fn(size.x, size.y, |at| {
            let point = DVec2::new(
                f64::from(2 * at.x + 1) / f64::from(size.x),
                f64::from(2 * at.y + 1) / f64::from(size.y),
            ) - 1.0;
            let scale = 1.0 + ROUGHNESS * (0.5 - noise.at(at));
            core.contains(at)
                || ovals.iter().any(|&(centre, radius)| (point - centre).length() <= radius * scale)
        });

        let body = Body { side, is_open: |at| rough.get(at) == Some(&true) };
        let reached = Flood::fill(size, [core.min], |at| body.fits(at));
        let is_floor = |at| body.positions_over(at).any(|position| reached.steps(position).is_some());
        self.in_rings(&Grid::from_fn(size.x, size.y, is_floor))
    }

    fn in_rings(&self, floor: &Grid<bool>) -> Grid<char> {
        Grid::from_fn(floor.width(), floor.height(), |at| {
            let is_clear = |reach: usize| {
                Rect::new(at, 1, 1).expanded(reach as i32).tiles().all(|near| floor.get(near) == Some(&true))
            };
            let ring = (0..self.rings.len()).take_while(|&reach| is_clear(reach)).last();
            ring.map_or(WALL, |ring| self.rings[ring])
        })
    }
}
