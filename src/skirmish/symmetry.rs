//! How one player's part of a map is repeated for the others, which is what makes the map fair.

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use crate::base::geometry::Pos;

/// Points are measured in tiles from the middle of the map.
#[derive(Clone, Copy, Debug)]
pub struct Symmetry {
    pub players: usize,
    /// Half the map's width and height.
    pub half: DVec2,
    /// For each player, where the x and y axes go, on a map that is squeezed into a square.
    axes: [[DVec2; 2]; 4],
}

impl Symmetry {
    /// Each player's part is the last one's, turned. An oblong has no quarter turn, so there four players
    /// are mirrored. Either way, players with consecutive numbers are neighbours.
    pub fn new(players: usize, size: Pos) -> Self {
        let mut axes = std::array::from_fn(|player| {
            let x_axis = heading(TAU * player as f64 / players as f64);
            [x_axis, x_axis.perp()]
        });
        if players == 4 && size.x != size.y {
            axes[1] = [DVec2::NEG_X, DVec2::Y];
            axes[3] = [DVec2::X, DVec2::NEG_Y];
        }
        Self { players, half: DVec2::new(size.x.into(), size.y.into()) / 2.0, axes }
    }

    pub fn is_mirrored(&self) -> bool {
        self.players == 4 && self.half.x != self.half.y
    }

    /// Whether tiles fall exactly on tiles. A third of a turn does not, and it fits only a round map.
    pub fn is_exact(&self) -> bool {
        self.players != 3
    }

    /// How many pairs of neighbours, from the first, differ in the land between them.
    pub fn distinct_pairs(&self) -> usize {
        if self.is_exact() { 1 + usize::from(self.is_mirrored()) } else { self.players }
    }

    /// What is to `player` as `point` is to the first player.
    pub fn image(&self, point: DVec2, player: usize) -> DVec2 {
        let [x_axis, y_axis] = self.axes[player];
        let squeezed = point / self.half;
        (x_axis * squeezed.x + y_axis * squeezed.y) * self.half
    }

    /// The inverse of [`Self::image`].
    pub fn original(&self, point: DVec2, player: usize) -> DVec2 {
        let [x_axis, y_axis] = self.axes[player];
        let squeezed = point / self.half;
        DVec2::new(x_axis.dot(squeezed), y_axis.dot(squeezed)) * self.half
    }

    /// How far out a point is: 0 in the middle, and 1 at `margin` tiles from the edge of the land.
    pub fn outwardness(&self, point: DVec2, margin: f64) -> f64 {
        let squeezed = point / (self.half - margin).max(DVec2::ONE);
        if self.is_exact() { squeezed.abs().max_element() } else { squeezed.length() }
    }

    /// In tiles: the whole map, or the round part of it.
    pub fn land_area(&self) -> f64 {
        self.half.element_product() * if self.is_exact() { 4.0 } else { PI }
    }

    /// The middle of a tile.
    pub fn point(&self, tile: Pos) -> DVec2 {
        DVec2::new(tile.x.into(), tile.y.into()) + 0.5 - self.half
    }

    pub fn tile(&self, point: DVec2) -> Pos {
        let from_corner = (point + self.half).floor();
        Pos::new(from_corner.x as i32, from_corner.y as i32)
    }
}

/// The unit vector at an angle in radians, clockwise from east.
pub fn heading(angle: f64) -> DVec2 {
    DVec2::new(libm::cos(angle), libm::sin(angle))
}
