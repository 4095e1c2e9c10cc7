//! How narrow a route gets.

use std::f64::consts::SQRT_2;

use super::is_walkable;
use super::land::as_vector;
use super::routes::Route;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// In tiles, ground too wide to hold. No width is measured further.
pub const OPEN_GROUND: f64 = 12.0;
/// A pass is measured over this many tiles of a route, so that one stray gap does not make one.
const PASS_LENGTH: usize = 8;
/// The lines along which width is measured: a step, and its length.
const AXES: [(Pos, f64); 4] =
    [(Pos::new(1, 0), 1.0), (Pos::new(0, 1), 1.0), (Pos::new(1, 1), SQRT_2), (Pos::new(1, -1), SQRT_2)];
/// A line crosses a route if the cosine of the angle between them is less than this.
const CROSSWISE: f64 = 0.6;

/// The widths of one route, in tiles.
pub struct Widths {
    /// At its narrowest place.
    pub least: f64,
    /// At its narrowest near a base, which is the way into that main.
    pub ramp: f64,
    /// The mean over its narrowest tiles away from the bases.
    pub pass: f64,
}

impl Widths {
    pub fn of(route: &Route, map: &Grid<char>, is_near_base: impl Fn(Pos) -> bool) -> Self {
        let mut ramp = OPEN_GROUND;
        let mut abroad = vec![OPEN_GROUND; PASS_LENGTH];
        for &[before, _, at, _, after] in route.tiles.array_windows() {
            let width = width_across(map, at, after - before);
            if is_near_base(at) {
                ramp = ramp.min(width);
            } else if width < OPEN_GROUND {
                abroad.push(width);
            }
        }
        abroad.sort_by(f64::total_cmp);
        let pass = abroad[..PASS_LENGTH].iter().sum::<f64>() / PASS_LENGTH as f64;
        Self { least: ramp.min(abroad[0]), ramp, pass }
    }
}

/// The shortest line of open ground through a tile that crosses the way that a route is going. A line along
/// the route would take a bay in a cliff for a pass.
fn width_across(map: &Grid<char>, at: Pos, going: Pos) -> f64 {
    let going = as_vector(going).normalize_or_zero();
    let mut narrowest = OPEN_GROUND;
    for (axis, step_length) in AXES {
        if going.dot(as_vector(axis)).abs() >= CROSSWISE * step_length {
            continue;
        }
        let mut width = step_length;
        for step in [axis, Pos::default() - axis] {
            let mut next = at + step;
            while width < narrowest && is_walkable(map, next) {
                width += step_length;
                next = next + step;
            }
        }
        narrowest = narrowest.min(width);
    }
    narrowest
}
