//! A box that moves, and stops at tiles.
//!
//! ```text
//!   ┌───────┐  at.y - height      y grows downward. The right and bottom edges are
//!   │       │                     just outside the box, which is why a 1 is taken
//!   └───●───┘  at.y               from them before asking which tile they are in.
//!     at.x ± HALF_WIDTH
//! ```

use crate::base::geometry::Pos;
use crate::strip::level::StripTile;

/// Lengths are in 256ths of a pixel, and a tile is 16 pixels.
pub const PIXEL: i32 = 256;
pub const TILE: i32 = 16 * PIXEL;
pub const HALF_WIDTH: i32 = 4 * PIXEL;
/// The height of every actor, and of the player without a power-up.
pub const SMALL_HEIGHT: i32 = 12 * PIXEL;
/// Bodies are wider to each other than they are to walls.
const TOUCH_DISTANCE: i32 = 3 * HALF_WIDTH;
/// How much of its vertical speed a body keeps from one tick to the next.
const FALL_INERTIA_PERCENT: i32 = 85;

/// Anything that moves. `at` is the middle of its feet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub at: Pos,
    pub speed: Pos,
    pub height: i32,
    pub grounded: bool,
}

/// What a body ran into in one tick.
pub struct Collisions {
    pub hit_wall: bool,
    /// The tile that its head hit.
    pub ceiling: Option<Pos>,
}

/// The column or row that a coordinate is in.
pub fn cell(length: i32) -> i32 {
    length.div_euclid(TILE)
}

impl Body {
    pub fn standing_in(tile: Pos) -> Self {
        let at = Pos::new(tile.x * TILE + TILE / 2, (tile.y + 1) * TILE);
        Self { at, height: SMALL_HEIGHT, ..Self::default() }
    }

    /// The tile that its feet are in.
    pub fn tile(&self) -> Pos {
        Pos::new(cell(self.at.x), cell(self.at.y - 1))
    }

    pub fn head_tile(&self) -> Pos {
        Pos::new(cell(self.at.x), cell(self.top()))
    }

    pub fn touches(&self, other: &Self) -> bool {
        (self.at.x - other.at.x).abs() < TOUCH_DISTANCE && self.at.y > other.top() && other.at.y > self.top()
    }

    /// Moves by its speed: across, and then up or down.
    pub fn advance(&mut self, tile_at: impl Fn(Pos) -> StripTile) -> Collisions {
        let hit_wall = self.move_across(&tile_at);
        self.grounded = false;
        let mut ceiling = None;
        if self.speed.y >= 0 {
            self.move_down(&tile_at);
        } else {
            ceiling = self.move_up(&tile_at);
        }
        Collisions { hit_wall, ceiling }
    }

    pub fn apply_gravity(&mut self, gravity: i32) {
        self.speed.y = self.speed.y * FALL_INERTIA_PERCENT / 100;
        if !self.grounded {
            self.speed.y += gravity;
        }
    }

    /// Returns whether a wall stopped it.
    fn move_across(&mut self, tile_at: impl Fn(Pos) -> StripTile) -> bool {
        if self.speed.x == 0 {
            return false;
        }
        let to = self.at.x + self.speed.x;
        let goes_right = self.speed.x > 0;
        let column = if goes_right { cell(to + HALF_WIDTH - 1) } else { cell(to - HALF_WIDTH) };
        let hit_wall =
            (cell(self.top())..=cell(self.at.y - 1)).any(|y| tile_at(Pos::new(column, y)).is_solid());
        self.at.x = if !hit_wall {
            to
        } else if goes_right {
            column * TILE - HALF_WIDTH
        } else {
            (column + 1) * TILE + HALF_WIDTH
        };
        hit_wall
    }

    fn move_down(&mut self, tile_at: impl Fn(Pos) -> StripTile) {
        let to = self.at.y + self.speed.y;
        // Only rows that begin at or below the feet count, so a ledge does not catch a body halfway through.
        for y in cell(self.at.y + TILE - 1)..=cell(to) {
            if self.columns().into_iter().any(|x| tile_at(Pos::new(x, y)).is_floor()) {
                self.at.y = y * TILE;
                self.speed.y = 0;
                self.grounded = true;
                return;
            }
        }
        self.at.y = to;
    }

    /// Returns the tile that stopped it.
    fn move_up(&mut self, tile_at: impl Fn(Pos) -> StripTile) -> Option<Pos> {
        for y in (cell(self.top() + self.speed.y)..cell(self.top())).rev() {
            for x in self.columns() {
                let tile = tile_at(Pos::new(x, y));
                if tile.is_solid() || matches!(tile, StripTile::Hidden(_)) {
                    self.at.y = (y + 1) * TILE + self.height;
                    self.speed.y = 0;
                    return Some(Pos::new(x, y));
                }
            }
        }
        self.at.y += self.speed.y;
        None
    }

    fn top(&self) -> i32 {
        self.at.y - self.height
    }

    /// The middle comes first, so that a head under two boxes hits the nearer.
    fn columns(&self) -> [i32; 3] {
        [self.at.x, self.at.x - HALF_WIDTH, self.at.x + HALF_WIDTH - 1].map(cell)
    }
}
