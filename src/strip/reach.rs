//! What the terrain alone allows. Every bound here is on the generous side, so a "no" is certain.

use std::collections::VecDeque;

use super::level::{Prize, Tile};
use super::physics::Course;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// A full jump lifts the feet 4.16 tiles, into the fourth cell above the one they left.
const RISE: i32 = 4;
/// Rows of sky above the map that count.
const SKY: i32 = RISE + 2;

/// The most columns between a take-off and a cell that is `drop` rows lower. A flat-out jump clears a
/// gap of 10 on the level, and a fall covers under 0.7 of a column for each row.
fn span(drop: i32) -> i32 {
    12 + drop.max(0)
}

impl Course {
    fn is_passable(&self, at: Pos, can_break: bool) -> bool {
        let tile = self.strip.tile(at);
        (-SKY..self.strip.map.height()).contains(&at.y)
            && (!tile.is_solid() || (can_break && tile == Tile::Brick))
    }

    fn can_break(&self) -> bool {
        self.strip.map.cells().iter().any(|&glyph| Tile::of(glyph) == Some(Tile::Box(Prize::PowerUp)))
    }

    /// By cell, shifted down by the sky: the steps to the exit's column for something that can fly.
    pub(super) fn flight(&self) -> impl Fn(Pos) -> Option<u32> + use<> {
        let (can_break, sky) = (self.can_break(), Pos::new(0, SKY));
        let mut steps = Grid::filled(self.strip.map.width(), self.strip.map.height() + SKY, None);
        let mut open: VecDeque<(Pos, u32)> =
            steps.bounds().tiles().filter(|at| at.x >= self.exit.x).map(|at| (at, 0)).collect();
        while let Some((at, count)) = open.pop_front() {
            if steps.get(at) == Some(&None) && self.is_passable(at - sky, can_break) {
                steps[at] = Some(count);
                open.extend(at.neighbours4().map(|side| (side, count + 1)));
            }
        }
        move |at| steps.get(Pos::new(at.x, at.y.max(-SKY)) + sky).copied().flatten()
    }

    /// Why the terrain forbids a win, if it does. Where there is anything to bounce off, only a solid
    /// wall is certain.
    pub(super) fn obstacle(&self) -> Option<String> {
        let (start, can_break) = (self.strip.start(), self.can_break());
        if self.flight()(start).is_none() && !self.strip.tile(start).is_solid() {
            return Some("solid ground shuts the start off from the exit".to_owned());
        }
        if !self.cast.enemies.is_empty() || !self.cast.cannons.is_empty() {
            return None;
        }
        let (mut known, mut footings, mut furthest) =
            (rustc_hash::FxHashSet::from_iter([start]), vec![start], start.x);
        while let Some(from) = footings.pop() {
            let (mut seen, mut open) = (rustc_hash::FxHashSet::from_iter([from]), vec![from]);
            while let Some(at) = open.pop() {
                furthest = furthest.max(at.x);
                if at.x >= self.exit.x {
                    return None;
                }
                let below = self.strip.tile(at + Pos::new(0, 1));
                if (below.bears() || matches!(below, Tile::Hidden(_))) && known.insert(at) {
                    footings.push(at);
                }
                let in_reach =
                    |to: &Pos| to.y >= from.y - RISE && (to.x - from.x).abs() <= span(to.y - from.y);
                open.extend(
                    at.neighbours4()
                        .into_iter()
                        .filter(|to| in_reach(to) && self.is_passable(*to, can_break) && seen.insert(*to)),
                );
            }
        }
        Some(format!("no jump gets past column {}", furthest + 1))
    }
}
