//! What the tiles alone allow. Every bound here is on the generous side, so a "no" is certain.

use rustc_hash::FxHashSet;

use super::level::{Strip, StripTile};
use super::physics::Course;
use crate::base::flood::Flood;
use crate::base::geometry::{Dir, Pos};

/// A full jump lifts the feet 4.16 tiles, into the fourth tile above the one they left.
const JUMP_ROWS: i32 = 4;
/// A flat-out jump covers 175 pixels on the level. From the very edge that clears a gap of 11, which needs
/// 168, and lands in this column. A gap of 12 needs 184.
const JUMP_COLUMNS: i32 = 12;
/// Rows of sky above the map that count. A flood's grid begins at the top of them.
const SKY_ROWS: i32 = JUMP_ROWS + 2;
/// Added to a position on the map, it gives the position in a flood.
const SKY_OFFSET: Pos = Pos::new(0, SKY_ROWS);

/// The tiles that the player might ever be in.
struct OpenSpace<'a> {
    strip: &'a Strip,
    can_break_bricks: bool,
}

impl<'a> OpenSpace<'a> {
    fn new(strip: &'a Strip) -> Self {
        Self { strip, can_break_bricks: strip.count_power_ups() > 0 }
    }

    fn new_flood(&self) -> Flood {
        Flood::new(self.strip.map.size() + SKY_OFFSET)
    }

    fn contains(&self, at: Pos) -> bool {
        let tile = self.strip.tile(at);
        !tile.is_solid() || (self.can_break_bricks && tile == StripTile::Brick)
    }
}

/// How far each tile is from the exit's column, for something that can fly.
pub struct ExitDistances(Flood);

impl ExitDistances {
    pub fn new(course: &Course) -> Self {
        let space = OpenSpace::new(&course.strip);
        let mut flood = space.new_flood();
        for y in -SKY_ROWS..course.strip.height() {
            for x in course.exit.x..course.strip.width() {
                if space.contains(Pos::new(x, y)) {
                    flood.start_at(Pos::new(x, y) + SKY_OFFSET);
                }
            }
        }
        flood.spread(|at| space.contains(at - SKY_OFFSET));
        Self(flood)
    }

    /// `None` if not even flying gets there.
    pub fn get(&self, at: Pos) -> Option<u32> {
        self.0.steps(Pos::new(at.x, at.y.max(-SKY_ROWS)) + SKY_OFFSET)
    }
}

impl Course {
    /// Why the tiles forbid a win, if they do.
    pub(super) fn why_unwinnable(&self) -> Option<String> {
        let start = self.strip.start();
        if ExitDistances::new(self).get(start).is_none() && !self.strip.tile(start).is_solid() {
            return Some("solid ground shuts the start off from the exit".to_owned());
        }
        // Bouncing off an enemy or a bullet goes further than any jump.
        if !self.spawns.enemies.is_empty() || !self.spawns.cannons.is_empty() {
            return None;
        }
        let furthest = self.furthest_column_by_jumping();
        (furthest < self.exit.x).then(|| format!("no jump gets past column {}", furthest + 1))
    }

    /// Floods the range of a jump from the start, then from each place to stand that this finds, and so
    /// on. It stops early at the exit.
    fn furthest_column_by_jumping(&self) -> i32 {
        let space = OpenSpace::new(&self.strip);
        let start = self.strip.start();
        let mut flood = space.new_flood();
        let mut known = FxHashSet::from_iter([start]);
        let mut take_offs = vec![start];
        let mut furthest = start.x;
        while furthest < self.exit.x
            && let Some(from) = take_offs.pop()
        {
            flood.clear();
            flood.start_at(from + SKY_OFFSET);
            flood.spread(|at| is_in_jump_range(from, at - SKY_OFFSET) && space.contains(at - SKY_OFFSET));
            for at in flood.tiles().map(|at| at - SKY_OFFSET) {
                furthest = furthest.max(at.x);
                // A hidden box is a floor once it has been hit.
                let below = self.strip.tile(at.step(Dir::South));
                if (below.is_floor() || matches!(below, StripTile::Hidden(_))) && known.insert(at) {
                    take_offs.push(at);
                }
            }
        }
        furthest
    }
}

/// A fall covers under 0.7 of a column for each row, so the range widens by one to be safe:
///
/// ```text
///     ┌───────────┐     JUMP_ROWS up
///     │     @     │     JUMP_COLUMNS to each side
///    ╱             ╲    and one more for each row down
/// ```
fn is_in_jump_range(from: Pos, to: Pos) -> bool {
    let drop = to.y - from.y;
    drop >= -JUMP_ROWS && (to.x - from.x).abs() <= JUMP_COLUMNS + drop.max(0)
}
