//! Reading a grid of heights between its points, and lighting it from the north-west.

use glam::{DVec2, DVec3};

use super::colour::Rgb;
use super::geometry::Pos;
use super::grid::Grid;

/// x is east, y south and z up.
const TOWARD_LIGHT: DVec3 = DVec3::new(-0.65, -0.35, 0.67);
/// A slope that faces away from the light keeps this much of its colour, and turns toward blue.
const AMBIENT_LIGHT: f64 = 0.5;
const DIRECT_LIGHT: f64 = 0.78;
const SHADOW: Rgb = Rgb([30, 36, 72]);

/// `colour` on ground that rises by `slope` for each step east and south.
pub fn hill_shaded(colour: Rgb, slope: DVec2) -> Rgb {
    let facing = (-slope).extend(1.0).normalize().dot(TOWARD_LIGHT).max(0.0);
    let light = AMBIENT_LIGHT + DIRECT_LIGHT * facing;
    if light < 1.0 { SHADOW.toward(colour, light) } else { colour.scaled(light) }
}

/// The value at a point between those of a grid, which must not be empty. Past its edges they go on.
pub fn interpolated(grid: &Grid<f64>, point: DVec2) -> f64 {
    let (corner, share) = (point.floor(), point - point.floor());
    let value = |across: i32, down: i32| {
        let x = (corner.x as i32 + across).clamp(0, grid.width() - 1);
        grid[Pos::new(x, (corner.y as i32 + down).clamp(0, grid.height() - 1))]
    };
    let row = |down| value(0, down) + (value(1, down) - value(0, down)) * share.x;
    row(0) + (row(1) - row(0)) * share.y
}
