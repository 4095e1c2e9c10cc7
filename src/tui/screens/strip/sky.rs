//! What lies behind a strip: a sun, clouds and two ranges of hills, which pass more slowly the further off.
//!
//! Lengths are in tiles, so that it looks the same at every size. Colours are flat along a row, which leaves
//! few cells to send to the terminal when the view moves.

use glam::DVec2;

use super::sprites::SPRITES;
use crate::base::colour::Rgb;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::noise::tile_noise;
use crate::tui::widgets::Pixels;

/// Above the foot of the strip, where the sky is palest and where it is deepest.
const HORIZON: f64 = 3.0;
const ZENITH: f64 = 12.0;
/// From the right edge of the view, and above the foot of the strip.
const SUN: DVec2 = DVec2::new(3.5, 8.9);
const SUN_RADIUS: f64 = 0.8;
/// Each stretch of sky this long has one cloud, at a height between these two.
const CLOUD_SPACING: f64 = 8.0;
const CLOUD_HEIGHTS: (f64, f64) = (6.8, 10.0);
/// A cloud is three half discs on a flat base: how far along each is, and its radius.
const PUFFS: [(f64, f64); 3] = [(-1.0, 0.6), (0.0, 1.0), (1.1, 0.7)];
/// How fast each layer passes, as a share of the strip's own speed.
const CLOUD_SPEED: f64 = 0.15;
const FAR_SPEED: f64 = 0.25;
const NEAR_SPEED: f64 = 0.5;

/// `left` and `top` are the view's edges in pixels, from the start of the strip and above its foot.
pub fn backdrop(size: Pos, tile: i32, left: i32, top: i32) -> Pixels {
    let colours = &SPRITES.sky;
    let tiles = |pixels: i32| f64::from(pixels) / f64::from(tile);
    let sun = DVec2::new(tiles(size.x) - SUN.x, SUN.y);
    let mut pixels = Grid::filled(size.x, size.y, None);
    for x in 0..size.x {
        // A layer moves by whole pixels, or its outline would shimmer.
        let along = |speed: f64| tiles(x + (f64::from(left) * speed) as i32);
        let (far, near) = (mountain_height(along(FAR_SPEED)), hill_height(along(NEAR_SPEED)));
        let (cloud_base, cloud_top) = cloud_at(along(CLOUD_SPEED));
        for y in 0..size.y {
            let height = tiles(top - y);
            pixels[Pos::new(x, y)] = Some(if height < near {
                // Darker toward the foot, so that a gap looks deep.
                colours.near.scaled((0.3 + 0.35 * height).min(1.0))
            } else if height < far {
                colours.horizon.toward(colours.far, 0.8 + (height - HORIZON) / 12.0)
            } else if (cloud_base..cloud_top).contains(&height) {
                air(height).toward(colours.cloud, 0.6 + height - cloud_base)
            } else {
                let beyond_sun = DVec2::new(tiles(x), height).distance(sun) - SUN_RADIUS;
                air(height).toward(colours.sun, if beyond_sun < 0.0 { 1.0 } else { 0.4 - 0.5 * beyond_sun })
            });
        }
    }
    pixels
}

/// The clear sky at a height above the foot of the strip.
pub fn air(height: f64) -> Rgb {
    SPRITES.sky.horizon.toward(SPRITES.sky.zenith, (height - HORIZON) / (ZENITH - HORIZON))
}

/// Zigzags of unrelated lengths, so that the peaks do not repeat.
fn mountain_height(along: f64) -> f64 {
    let zigzag = |length: f64| ((along / length).rem_euclid(1.0) - 0.5).abs();
    3.9 + 4.2 * zigzag(9.7) + 1.3 * zigzag(3.7)
}

fn hill_height(along: f64) -> f64 {
    3.5 + 0.55 * (along * 0.55).sin() + 0.25 * (along * 1.3).sin()
}

/// The heights of the base and the top of the cloud here. They are equal where there is none.
fn cloud_at(along: f64) -> (f64, f64) {
    let stretch = (along / CLOUD_SPACING).floor();
    let chance = |which| tile_noise(Pos::new(stretch as i32, which));
    let centre = (stretch + 0.3 + 0.4 * chance(0)) * CLOUD_SPACING;
    let base = CLOUD_HEIGHTS.0 + (CLOUD_HEIGHTS.1 - CLOUD_HEIGHTS.0) * chance(1);
    let mut thickness: f64 = 0.0;
    for (offset, radius) in PUFFS {
        thickness = thickness.max((radius * radius - (along - centre - offset).powi(2)).max(0.0).sqrt());
    }
    (base, base + thickness)
}
