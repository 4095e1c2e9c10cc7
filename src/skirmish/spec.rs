//! What all the maps of one search share: the recipe's settings, and the lie of the land that the seed gives.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use glam::DVec2;

use super::symmetry::Symmetry;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::noise::Noise;
use crate::base::random::Rng;

/// A player has at least a main, a natural expansion and one more clearing.
const FEWEST_CLEARINGS_EACH: usize = 3;
/// There are no more clearings than leave each this many tiles.
const TILES_PER_CLEARING: usize = 90;
/// The waves that bend straight ridges, broad and then fine: their length and their height in tiles.
const WAVES: [(i32, f64); 2] = [(11, 6.0), (4, 2.4)];

/// In tiles, the mountains round the map on average. They are never less than one, so no way skirts the map.
const RIM: f64 = 1.2;

/// What a recipe asks for.
#[derive(Clone, Copy, Debug)]
pub struct MapSettings {
    pub size: Pos,
    pub players: usize,
    /// For each player. So is `gas`.
    pub minerals: usize,
    pub gas: usize,
    /// About how many clearings the mountains enclose. With 0 the map is a plain.
    pub mountains: usize,
}

#[derive(Clone, Debug)]
pub struct MapSpec {
    pub settings: MapSettings,
    pub symmetry: Symmetry,
    /// How many clearings each player has, besides the one that all may share in the centre.
    pub clearings_each: usize,
    /// The usual distance in tiles between neighbouring clearings.
    pub spacing: f64,
    /// Roughly the angle at which the first base lies. Left to the search, it would be a corner every time.
    pub bearing: f64,
    /// By tile, the point of the plan that it shows (*domain warping*).
    pub warped: Grid<DVec2>,
    /// By tile, the first tile that is its exact image, and so can be copied.
    pub twins: Grid<Pos>,
    pub samples: Samples,
    /// For each player after the first, what each tile is an image of. Empty unless the symmetry is exact.
    pub originals: Vec<Grid<Pos>>,
}

/// The tiles inside the rim, which a plan decides.
#[derive(Clone, Debug, Default)]
pub struct Samples {
    /// Those that are worked out, and the coordinates of their points in the plan.
    pub tiles: Vec<Pos>,
    pub xs: Vec<f32>,
    pub ys: Vec<f32>,
    /// Each of the rest, and its twin to copy.
    pub copies: Vec<(Pos, Pos)>,
}

impl Samples {
    fn new(symmetry: &Symmetry, warped: &Grid<DVec2>, twins: &Grid<Pos>) -> Self {
        let mut samples = Self::default();
        for tile in warped.bounds().expanded(-1).tiles() {
            if twins[tile] != tile {
                samples.copies.push((tile, twins[tile]));
            } else if symmetry.outwardness(warped[tile], RIM) < 1.0 {
                samples.tiles.push(tile);
                samples.xs.push(warped[tile].x as f32);
                samples.ys.push(warped[tile].y as f32);
            }
        }
        samples
    }
}

impl MapSpec {
    pub fn new(settings: MapSettings, rng: &mut Rng) -> Self {
        let MapSettings { size, players, mountains, .. } = settings;
        let symmetry = Symmetry::new(players, size);
        let area = symmetry.land_area();
        let clearings_each =
            (mountains.min(area as usize / TILES_PER_CLEARING) / players).max(FEWEST_CLEARINGS_EACH);
        let warped = warped_points(&symmetry, size, rng);
        let twins = Grid::from_fn(size.x, size.y, |tile| first_twin(&symmetry, tile));
        let originals_for = |player| {
            Grid::from_fn(size.x, size.y, |tile| {
                symmetry.tile(symmetry.original(symmetry.point(tile), player))
            })
        };
        Self {
            settings,
            symmetry,
            clearings_each,
            spacing: (area / (clearings_each * players + 1) as f64).sqrt(),
            // A base on a mirror's axis would meet its own image.
            bearing: if symmetry.is_mirrored() { PI + FRAC_PI_4 } else { TAU * rng.unit() },
            samples: Samples::new(&symmetry, &warped, &twins),
            warped,
            twins,
            originals: (1..players).filter(|_| symmetry.is_exact()).map(originals_for).collect(),
        }
    }

    /// The side of a square map of the same area.
    pub fn side(&self) -> f64 {
        f64::from(self.settings.size.x * self.settings.size.y).sqrt()
    }

    /// Roughly where on the map a point of the plan ends up.
    pub fn unwarped(&self, point: DVec2) -> DVec2 {
        let tile = self.symmetry.tile(point);
        self.warped.get(tile).map_or(point, |&warped| point - (warped - self.symmetry.point(tile)))
    }
}

/// Noise is summed over a tile's images, so that the bends are as symmetric as the plan.
fn warped_points(symmetry: &Symmetry, size: Pos, rng: &mut Rng) -> Grid<DVec2> {
    let waves = WAVES
        .map(|(length, height)| ([(); 2].map(|()| Noise::new(rng.bits(), Pos::new(length, length))), height));
    // A small map has no room for large bends.
    let strength = (symmetry.half.min_element() / 24.0).min(1.0) / (symmetry.players as f64).sqrt();
    Grid::from_fn(size.x, size.y, |tile| {
        let point = symmetry.point(tile);
        let mut shift = DVec2::ZERO;
        for player in 0..symmetry.players {
            let image = symmetry.tile(symmetry.image(point, player));
            for ([across, down], height) in waves {
                let wave = (DVec2::new(across.at(image), down.at(image)) - 0.5) * height;
                shift += symmetry.original(wave, player);
            }
        }
        point + shift * strength
    })
}

fn first_twin(symmetry: &Symmetry, tile: Pos) -> Pos {
    if !symmetry.is_exact() {
        return tile;
    }
    let images =
        (0..symmetry.players).map(|player| symmetry.tile(symmetry.image(symmetry.point(tile), player)));
    images.min_by_key(|image| (image.y, image.x)).unwrap_or(tile)
}
