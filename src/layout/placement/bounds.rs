//! Keeping a level within a width and a height.
//!
//! The bounds have no fixed place. A room may go wherever the level would still be small enough, so the
//! level can use their whole length whichever way it happens to grow. Where space is short, each room also
//! takes the smallest of several shapes that its rule gives.

use std::fmt;

use super::request::RoomRequest;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::random::Rng;
use crate::base::text::pluralise;
use crate::grammar::shape::rules::ShapeDerivation;
use crate::grammar::shape::{ShapeGrammar, ShapeUses};

/// The most shapes that a room chooses the smallest from, before it meets a dead end.
const MAX_THRIFT: usize = 8;
// Shares of the bounds that the rooms' own rectangles take up, set by measuring how often they fit.
const EASY_COVER: f64 = 0.6;
const RELIABLE_COVER: f64 = 0.62;
/// What the reliable share loses, as a share of itself, for each loop to a room.
const LOSS_PER_LOOP: f64 = 0.6;
const HOPELESS_COVER: f64 = 0.85;

/// The most tiles that a floor may span, walls included.
#[derive(Clone, Copy, Debug, Default)]
pub struct SizeBounds {
    pub width: Option<i32>,
    pub height: Option<i32>,
}

impl SizeBounds {
    pub fn is_bounded(self) -> bool {
        self.width.is_some() || self.height.is_some()
    }

    pub fn admits(self, size: Pos) -> bool {
        self.width.is_none_or(|width| size.x <= width) && self.height.is_none_or(|height| size.y <= height)
    }

    /// `level` with `margin` rows of rock round it and as much across, or with what the bounds leave.
    pub fn with_margin(self, level: Rect, margin: i32) -> Rect {
        let spare = |bound: Option<i32>, used: i32, wanted: i32| {
            bound.map_or(2 * wanted, |bound| (bound - used).clamp(0, 2 * wanted))
        };
        let extra = Pos::new(
            spare(self.width, level.width(), margin * 5 / 3),
            spare(self.height, level.height(), margin),
        );
        Rect::new(
            level.min - Pos::new(extra.x / 2, extra.y / 2),
            level.width() + extra.x,
            level.height() + extra.y,
        )
    }

    /// Width over height, if both are bounded.
    pub(super) fn aspect(self) -> Option<f64> {
        Some(f64::from(self.width?) / f64::from(self.height?))
    }

    /// The part of `board` that a level can still grow into.
    pub(super) fn window(self, level: Rect, board: Rect) -> Rect {
        let size = Pos::new(self.width.unwrap_or(board.width()), self.height.unwrap_or(board.height()));
        Rect { min: level.max - size, max: level.min + size }.intersection(board)
    }

    /// Rooms share their walls, so a rectangle counts those on two of its sides.
    fn area(self) -> Option<f64> {
        Some(f64::from(self.width? - 1) * f64::from(self.height? - 1))
    }

    /// The area that a derivation's shapes need. It is infinite if one of them cannot fit at all.
    pub(super) fn footprint(self, derivation: &ShapeDerivation<'_>) -> f64 {
        let mut area = 0.0;
        for &(template, stretch) in &derivation.shapes {
            let mut sizes = template.variants(stretch).iter().map(|variant| variant.size);
            area += sizes
                .find(|&size| self.admits(size))
                .map_or(f64::INFINITY, |size| f64::from((size.x - 1) * (size.y - 1)));
        }
        area
    }
}

impl fmt::Display for SizeBounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.width, self.height) {
            (Some(width), Some(height)) => write!(f, "{width}×{height}"),
            (Some(width), None) => write!(f, "a width of {width}"),
            (None, Some(height)) => write!(f, "a height of {height}"),
            (None, None) => write!(f, "any size"),
        }
    }
}

/// How much space a mission's rooms need, beside what there is.
pub struct SpaceEstimate {
    bounds: SizeBounds,
    floors: usize,
    rooms: usize,
    loops: usize,
    /// The area of all the rooms if each takes the smallest of 1 shape, of 2 shapes, and so on.
    areas: [f64; MAX_THRIFT],
    /// The least area of each room, the largest first.
    smallest_areas: Vec<f64>,
}

impl SpaceEstimate {
    /// Fails if the rooms are far too many, or one of them is too large.
    pub fn new(
        grammar: &ShapeGrammar,
        requests: &[RoomRequest],
        bounds: SizeBounds,
        floors: usize,
        rng: &mut Rng,
    ) -> Result<Self> {
        let loops = requests.iter().map(RoomRequest::loop_count).sum();
        let mut estimate = Self {
            bounds,
            floors,
            rooms: requests.len(),
            loops,
            areas: [0.0; MAX_THRIFT],
            smallest_areas: Vec::new(),
        };
        if !bounds.is_bounded() {
            return Ok(estimate);
        }
        for request in requests {
            let mut smallest = f64::INFINITY;
            for area in &mut estimate.areas {
                let derivation =
                    grammar.derive(&request.symbol, request.context, &ShapeUses::default(), rng)?;
                smallest = smallest.min(bounds.footprint(&derivation));
                *area += smallest;
            }
            estimate.smallest_areas.push(smallest);
            if smallest.is_infinite() {
                return Err(Error::unmet(format!(
                    "no rooms fit in {bounds}, since `{}` alone is too large",
                    request.symbol
                ))
                .hint("raise `width` or `height`, or give its rule a smaller shape"));
            }
        }
        estimate.smallest_areas.sort_by(|one, other| other.total_cmp(one));
        if estimate.cover(MAX_THRIFT) > HOPELESS_COVER {
            return Err(estimate.explain(Error::input));
        }
        Ok(estimate)
    }

    /// How many shapes each room should take the smallest of.
    pub fn thrift(&self) -> usize {
        (1..MAX_THRIFT).find(|&thrift| self.cover(thrift) <= EASY_COVER).unwrap_or(MAX_THRIFT)
    }

    /// Whether a lack of space is the likely cause, if the rooms cannot be placed.
    pub fn is_tight(&self) -> bool {
        self.cover(MAX_THRIFT) > self.reliable_cover()
    }

    /// The error for rooms that have not been made to fit.
    pub fn explain(&self, new_error: fn(String) -> Error) -> Error {
        // A smaller mission keeps its hub and its bosses, so it is the small rooms that it would do without.
        let mut space = self.reliable_cover() * self.bounds.area().unwrap_or(0.0) * self.floors as f64;
        let mut would_fit = 0;
        for area in &self.smallest_areas {
            space -= area;
            would_fit += usize::from(space >= 0.0);
        }
        let floors = if self.floors > 1 { format!("{} floors of ", self.floors) } else { String::new() };
        let rooms = pluralise(self.rooms, "room");
        new_error(format!("{rooms} do not fit in {floors}{}; about {would_fit} would", self.bounds))
            .hint("ask for fewer `rooms`, or raise `width`, `height` or `floors`")
    }

    fn reliable_cover(&self) -> f64 {
        let loops_per_room = (self.loops as f64 / self.rooms as f64).min(1.0);
        RELIABLE_COVER * (1.0 - LOSS_PER_LOOP * loops_per_room)
    }

    /// The share of the bounds that the rooms would take up.
    fn cover(&self, thrift: usize) -> f64 {
        self.bounds.area().map_or(0.0, |area| self.areas[thrift - 1] / (area * self.floors as f64))
    }
}
