//! The colours of a strategy map at any point: meadows, roads and shaded mountains. The app and the PNG
//! writer sample them, each at its own scale, and draw the sites on top.

use glam::DVec2;

use super::walk::Walk;
use super::{BASES, Battlefield, GAS, MINERALS, MOUNTAIN, routes};
use crate::base::colour::Rgb;
use crate::base::flood::Flood;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::noise::Noise;
use crate::base::shading::{hill_shaded, interpolated};

pub const MEADOW: [Rgb; 2] = [Rgb([78, 132, 62]), Rgb([122, 156, 76])];
pub const ROAD: Rgb = Rgb([206, 182, 128]);
pub const CRAG: Rgb = Rgb([120, 102, 84]);
const SUMMIT: Rgb = Rgb([176, 168, 162]);
const SHADE: Rgb = Rgb([18, 38, 34]);
/// By player.
const BANNERS: [Rgb; 4] = [Rgb([240, 64, 56]), Rgb([72, 128, 255]), Rgb([224, 96, 232]), Rgb([255, 160, 40])];
const CRYSTAL: Rgb = Rgb([110, 236, 255]);
const VAPOUR: Rgb = Rgb([240, 240, 90]);
/// In tiles: how far from its foot a mountain is at half the greatest height, and that greatest height.
const HALF_HEIGHT_AT: f64 = 3.0;
const MOUNTAIN_HEIGHT: f64 = 4.5;
/// Noise is read at this many points to a tile.
const GRAIN: i32 = 16;
const PEAKS: Noise = Noise::new(1, Pos::new(3 * GRAIN, 3 * GRAIN));
const RUBBLE: Noise = Noise::new(2, Pos::new(GRAIN * 3 / 4, GRAIN * 3 / 4));
const PASTURE: Noise = Noise::new(3, Pos::new(6 * GRAIN, 6 * GRAIN));
/// In tiles, how far a base's colour reaches over the ground, and a road's.
const BASE_GLOW: f64 = 7.0;
const ROAD_REACH: f64 = 1.5;
const ROAD_SMOOTHING_ROUNDS: usize = 10;

/// The colour of a base or a resource.
pub fn site_colour(glyph: char) -> Option<Rgb> {
    match glyph {
        MINERALS => Some(CRYSTAL),
        GAS => Some(VAPOUR),
        _ => Some(BANNERS[BASES.iter().position(|&base| base == glyph)?]),
    }
}

/// The bases and resources of a map, with the bases last, since they are drawn on top.
pub fn sites(map: &Grid<char>) -> Vec<(Pos, char)> {
    let tiles = map.iter().map(|(at, &glyph)| (at, glyph));
    let mut sites: Vec<(Pos, char)> = tiles.filter(|&(_, glyph)| site_colour(glyph).is_some()).collect();
    sites.sort_by_key(|(_, glyph)| glyph.is_ascii_digit());
    sites
}

pub fn as_vector(at: Pos) -> DVec2 {
    DVec2::new(at.x.into(), at.y.into())
}

pub struct Land {
    /// 1 on a mountain and 0 off it, so that blending between tiles rounds its outline.
    mountains: Grid<f64>,
    /// From 0 to 1.
    heights: Grid<f64>,
    /// 1 on the middle of a road, and falling to 0 beside it.
    roads: Grid<f64>,
    bases: Vec<DVec2>,
}

impl Land {
    /// `None` for a map with no tiles.
    pub fn new(field: &Battlefield) -> Option<Self> {
        let map = &field.map;
        map.cells().first()?;
        let mountains = map.map(|&glyph| f64::from(glyph == MOUNTAIN));
        let lowland = map.bounds().tiles().filter(|&at| map[at] != MOUNTAIN);
        let climb = Flood::fill(map.size(), lowland, |_| true);
        let heights = Grid::from_fn(map.width(), map.height(), |at| {
            climb.steps(at).map_or(1.0, |steps| f64::from(steps) / (f64::from(steps) + HALF_HEIGHT_AT))
        });
        let bases = &field.bases[..field.bases.len().min(BASES.len())];
        let walks: Vec<Walk> = bases.iter().map(|&base| Walk::new(map, base)).collect();
        let mut roads = Grid::filled(map.width(), map.height(), 0.0);
        for route in routes::between_neighbours(map.size(), &walks).flatten() {
            lay_road(&mut roads, &smoothed(&route.tiles, &mountains));
        }
        Some(Self { mountains, heights, roads, bases: bases.iter().copied().map(as_vector).collect() })
    }

    /// `point` is in tiles, and whole numbers are their middles.
    pub fn colour(&self, point: DVec2) -> Rgb {
        let rubble = noise(RUBBLE, point) - 0.5;
        // The rubble frays outlines, but too little to change the middle of a tile.
        if interpolated(&self.mountains, point) + 0.35 * rubble >= 0.5 {
            let rise = |axis: DVec2| self.height(point + axis / 4.0) - self.height(point - axis / 4.0);
            let slope = DVec2::new(rise(DVec2::X), rise(DVec2::Y)) * 2.0 * MOUNTAIN_HEIGHT;
            return hill_shaded(CRAG.toward(SUMMIT, 2.2 * (self.height(point) - 0.25)), slope);
        }
        let mut colour = MEADOW[0].toward(MEADOW[1], noise(PASTURE, point) + 0.3 * rubble);
        for (&base, banner) in self.bases.iter().zip(BANNERS) {
            colour = colour.toward(banner, 0.6 * (1.0 - point.distance(base) / BASE_GLOW));
        }
        let wear = interpolated(&self.roads, point) + 0.25 * rubble;
        colour = colour.toward(ROAD, (3.0 * (wear - 0.4)).min(0.7));
        // Mountains cast a short shadow to the south-east.
        colour.toward(SHADE, 0.5 * interpolated(&self.mountains, point - DVec2::splat(0.6)))
    }

    fn height(&self, point: DVec2) -> f64 {
        // Folding the noise makes sharp crests.
        let crest = 1.0 - (2.0 * noise(PEAKS, point) - 1.0).abs();
        interpolated(&self.heights, point) * (0.65 + 0.35 * crest) + 0.06 * noise(RUBBLE, point)
    }
}

fn noise(noise: Noise, point: DVec2) -> f64 {
    let fine = (point * f64::from(GRAIN)).floor();
    noise.at(Pos::new(fine.x as i32, fine.y as i32))
}

/// A shortest path has sharp bends and hugs the cliffs. This rounds it, and eases it away from them.
fn smoothed(tiles: &[Pos], mountains: &Grid<f64>) -> Vec<DVec2> {
    let mut points: Vec<DVec2> = tiles.iter().copied().map(as_vector).collect();
    for _ in 0..ROAD_SMOOTHING_ROUNDS {
        for index in 2..points.len() {
            let point = points[index - 2].midpoint(points[index]);
            let rise = |axis| interpolated(mountains, point + axis) - interpolated(mountains, point - axis);
            points[index - 1] = point - 0.4 * DVec2::new(rise(1.5 * DVec2::X), rise(1.5 * DVec2::Y));
        }
    }
    points
}

fn lay_road(roads: &mut Grid<f64>, points: &[DVec2]) {
    for &[from, to] in points.array_windows() {
        for point in [from, from.midpoint(to)] {
            let around = Rect::new(Pos::new(point.x as i32, point.y as i32), 1, 1).expanded(2);
            for at in around.intersection(roads.bounds()).tiles() {
                roads[at] = roads[at].max(1.0 - point.distance(as_vector(at)) / ROAD_REACH);
            }
        }
    }
}
