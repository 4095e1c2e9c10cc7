//! The tiles that a landmark covers.
//!
//! Every form but the moat is a few thick strokes. A tile's *depth* is its distance from the nearest of them,
//! in that stroke's radius and roughened by noise. The outline grows from the middle, the lowest depth first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::anchor::{Anchor, COLUMN_SCALE};
use super::kind::{Form, LandmarkKind};
use super::limits::{Limit, Limits};
use crate::base::flood::Flood;
use crate::base::geometry::{Pos, Rect};
use crate::base::noise::Noise;
use crate::base::random::Rng;
use crate::layout::draft::Draft;

/// No landmark covers more of its floor than this, so it shrinks with the level.
const MAX_SHARE_OF_FLOOR: f64 = 0.2;
/// How much noise changes a depth, as a share of it.
const ROUGHNESS: f64 = 0.7;
const NOISE_PATCH: Pos = Pos::new(5, 3);
/// Depths are compared as whole numbers, in steps of one over this.
const DEPTH_STEPS: f64 = 1000.0;
/// Pieces that walls cut off from the rest are dropped if they are smaller than this.
const MIN_PIECE: usize = 8;

// A pool has bays, and an arm toward each sight. These are shares of its radius.
const BAYS: usize = 2;
const BAY_DISTANCE: f64 = 0.9;
const BAY_RADIUS: f64 = 0.6;
const ARM_RADIUS: f64 = 0.5;
/// The rows of water round a ford.
const FORD_RADIUS: f64 = 3.5;
/// The rows of water round an island.
const ISLAND_MOAT: f64 = 3.5;

/// The rows between a river's bends, and the most that it turns at each, in radians.
const RIVER_REACH: f64 = 3.0;
const RIVER_TURN: f64 = 0.8;
/// A river takes whichever of this many courses runs over most floor.
const RIVER_COURSES: usize = 6;
/// A river or a drawing ends where no room is within this many tiles, since nobody would see the rest.
const MAX_STRAY: i32 = 3;
/// The thinnest stroke that still leaves an unbroken line of tiles.
const MIN_RADIUS: f64 = 0.55;

/// A line with round ends. Its units are rows.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub from: DVec2,
    pub to: DVec2,
    pub radius: f64,
}

impl Stroke {
    fn disc(centre: DVec2, radius: f64) -> Self {
        Self { from: centre, to: centre, radius }
    }

    fn depth(&self, point: DVec2) -> f64 {
        let along = self.to - self.from;
        let share =
            ((point - self.from).dot(along) / along.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        (point - self.from - share * along).length() / self.radius
    }
}

fn point_of(at: Pos) -> DVec2 {
    DVec2::new(COLUMN_SCALE * f64::from(at.x), f64::from(at.y))
}

fn heading(angle: f64) -> DVec2 {
    DVec2::new(libm::cos(angle), libm::sin(angle))
}

pub fn outline(
    draft: &Draft,
    kind: &LandmarkKind,
    anchor: &Anchor,
    limits: &Limits,
    drawing: &[Stroke],
    rng: &mut Rng,
) -> Vec<Pos> {
    let floor = draft.level.floor_bounds_at(anchor.centre);
    let max_size = (MAX_SHARE_OF_FLOOR * f64::from(floor.width() * floor.height())) as usize;
    let size = rng.in_range(&kind.size);
    let centre = point_of(anchor.centre);
    let grower =
        OutlineGrower { draft, limits, noise: Noise::new(rng.bits(), NOISE_PATCH), start: anchor.centre };
    let tiles = match kind.form {
        Form::Pool => grower.fill(&pool(draft, anchor, size.min(max_size), rng), size.min(max_size)),
        Form::River => {
            let courses = (0..RIVER_COURSES).map(|_| river(centre, kind.girth, size, rng));
            let mut strokes = courses.max_by_key(|course| grower.floor_along(course)).unwrap_or_default();
            strokes.extend(fords(anchor, kind.girth));
            grower.trace(&strokes, max_size)
        }
        Form::Drawing => grower.trace(&planted(drawing, centre, size as f64, kind.girth, rng), max_size),
        Form::Moat => grower.moat(anchor, kind.girth),
        Form::Hall => Vec::new(),
    };
    without_small_pieces(draft, &tiles)
}

fn pool(draft: &Draft, anchor: &Anchor, size: usize, rng: &mut Rng) -> Vec<Stroke> {
    let centre = point_of(anchor.centre);
    let radius = libm::sqrt(COLUMN_SCALE * size as f64 / PI).max(1.0);
    let mut strokes = vec![Stroke::disc(centre, radius)];
    for _ in 0..BAYS {
        let bay = centre + BAY_DISTANCE * radius * heading(TAU * rng.unit());
        strokes.push(Stroke::disc(bay, BAY_RADIUS * radius));
    }
    for &sight in anchor.sights.iter().chain(&anchor.islands) {
        let to = point_of(draft.centre_of(sight));
        strokes.push(Stroke { from: centre, to, radius: ARM_RADIUS * radius });
    }
    strokes.extend(fords(anchor, ARM_RADIUS * radius));
    for &island in &anchor.islands {
        let bounds = draft.room_bounds[island.index()].unwrap_or_default();
        let shore = (point_of(bounds.max) - point_of(bounds.min)).length() / 2.0;
        strokes.push(Stroke::disc(point_of(bounds.centre()), shore + ISLAND_MOAT));
    }
    strokes
}

/// An arm of `radius` to each ford, which widens there so that the way must really be swum.
fn fords(anchor: &Anchor, radius: f64) -> impl Iterator<Item = Stroke> {
    let from = point_of(anchor.centre);
    anchor.fords.iter().flat_map(move |&ford| {
        let to = point_of(ford);
        [Stroke { from, to, radius }, Stroke::disc(to, radius.max(FORD_RADIUS))]
    })
}

/// It winds away from `centre` in two opposite directions, until it would cover about `size` tiles.
fn river(centre: DVec2, girth: f64, size: usize, rng: &mut Rng) -> Vec<Stroke> {
    let length = COLUMN_SCALE * size as f64 / (2.0 * girth);
    let course = TAU * rng.unit();
    let mut strokes = Vec::new();
    for course in [course, course + PI] {
        let (mut from, mut swerve) = (centre, 0.0);
        for _ in 0..(length / 2.0 / RIVER_REACH).ceil() as usize {
            // It forgets a third of its swerve at each bend, and so keeps to its course.
            swerve = swerve * 2.0 / 3.0 + RIVER_TURN * (2.0 * rng.unit() - 1.0);
            let to = from + RIVER_REACH * heading(course + swerve);
            strokes.push(Stroke { from, to, radius: girth * (0.8 + 0.5 * rng.unit()) });
            from = to;
        }
    }
    strokes
}

fn planted(drawing: &[Stroke], root: DVec2, reach: f64, girth: f64, rng: &mut Rng) -> Vec<Stroke> {
    let turn = reach * heading(TAU * rng.unit());
    let place = |point: DVec2| root + turn.rotate(point);
    let planted = |stroke: &Stroke| Stroke {
        from: place(stroke.from),
        to: place(stroke.to),
        radius: (girth * stroke.radius).max(MIN_RADIUS),
    };
    drawing.iter().map(planted).collect()
}

struct OutlineGrower<'a> {
    draft: &'a Draft,
    limits: &'a Limits,
    noise: Noise,
    start: Pos,
}

impl OutlineGrower<'_> {
    /// The `size` lowest tiles that can be reached without crossing one that is barred.
    fn fill(&self, strokes: &[Stroke], size: usize) -> Vec<Pos> {
        self.grow(strokes, size, |at, _| self.limits.at(at) != Limit::Barred)
    }

    /// The tiles within the strokes. It goes on beyond any that are barred, as a stream goes under a wall.
    fn trace(&self, strokes: &[Stroke], size: usize) -> Vec<Pos> {
        let floor = self.draft.level.floor_bounds_at(self.start);
        let is_near_room =
            |at| Rect::new(at, 1, 1).expanded(MAX_STRAY).tiles().any(|near| self.draft.owner(near).is_some());
        self.grow(strokes, size, |at, depth| depth <= 1.0 && floor.contains(at) && is_near_room(at))
    }

    /// How many of the strokes end on floor that may be flooded.
    fn floor_along(&self, strokes: &[Stroke]) -> usize {
        let ends =
            strokes.iter().map(|stroke| Pos::new((stroke.to.x / COLUMN_SCALE) as i32, stroke.to.y as i32));
        ends.filter(|&at| self.draft.level.is_walkable(at) && self.limits.at(at) == Limit::None).count()
    }

    fn grow(&self, strokes: &[Stroke], size: usize, can_enter: impl Fn(Pos, f64) -> bool) -> Vec<Pos> {
        let mut is_queued = self.draft.level.map.map(|_| false);
        is_queued[self.start] = true;
        let mut queue = BinaryHeap::from([(Reverse(0), self.start)]);
        let mut tiles = Vec::new();
        while let Some((_, at)) = queue.pop().filter(|_| tiles.len() < size) {
            if self.limits.at(at) == Limit::None {
                tiles.push(at);
            }
            for next in at.neighbours8() {
                let Some(is_queued) = is_queued.get_mut(next).filter(|is_queued| !**is_queued) else {
                    continue;
                };
                *is_queued = true;
                let nearest =
                    strokes.iter().map(|stroke| stroke.depth(point_of(next))).fold(f64::MAX, f64::min);
                let depth = nearest * self.roughness(next);
                if can_enter(next, depth) {
                    queue.push((Reverse((DEPTH_STEPS * depth) as u32), next));
                }
            }
        }
        tiles
    }

    fn roughness(&self, at: Pos) -> f64 {
        1.0 + ROUGHNESS * (self.noise.at(at) - 0.5)
    }

    /// All that lies just beyond the outer walls of the rooms, other than the anchor's.
    fn moat(&self, anchor: &Anchor, girth: f64) -> Vec<Pos> {
        let draft = self.draft;
        let floor = draft.level.floor_bounds_at(anchor.centre);
        let reach = Pos::new(1 + (2.0 * girth / COLUMN_SCALE) as i32, 1 + (2.0 * girth) as i32);
        let mut is_near = draft.owners.map(|_| false);
        let mut is_built = is_near.clone();
        let is_inside = |at: Pos| draft.owner(at).is_some_and(|room| room != anchor.room);
        for at in floor.tiles().filter(|&at| is_inside(at)) {
            for wall in Rect::new(at, 1, 1).expanded(1).tiles() {
                is_built[wall] = true;
            }
            if at.neighbours4().into_iter().all(is_inside) {
                continue;
            }
            for near in Rect::new(at - reach, 2 * reach.x + 1, 2 * reach.y + 1).intersection(floor).tiles() {
                is_near[near] |= (point_of(near) - point_of(at)).length() <= 1.5 + 2.0 * girth;
            }
        }
        floor
            .tiles()
            .filter(|&at| is_near[at] && !is_built[at] && self.limits.at(at) == Limit::None)
            .collect()
    }
}

fn without_small_pieces(draft: &Draft, tiles: &[Pos]) -> Vec<Pos> {
    let mut is_left = draft.level.map.map(|_| false);
    for &at in tiles {
        is_left[at] = true;
    }
    let mut kept = Vec::new();
    let mut flood = Flood::new(is_left.size());
    for &first in tiles {
        let earlier = flood.tiles().len();
        if !flood.start_at(first) {
            continue;
        }
        // A thin line holds together by its corners.
        while let Some(at) = flood.next_tile() {
            for next in at.neighbours8().into_iter().filter(|&next| is_left.get(next) == Some(&true)) {
                flood.reach(at, next);
            }
        }
        if flood.tiles().len() - earlier >= MIN_PIECE {
            kept.extend(flood.tiles().skip(earlier));
        }
    }
    kept
}
