//! Finds the ways that an army could take between neighbouring bases, from the tiles alone.
//!
//! The tiles that two players reach at the same time are their *front line*. Mountains break it into
//! stretches, and the shortest way through each stretch is a route.

use super::walk::Walk;
use crate::base::flood::Flood;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;

/// No army takes a route that is more than this many times as long as the shortest.
const LONGEST_DETOUR: f64 = 1.7;
/// A route that runs beside earlier ones for more than this share only goes round a boulder.
const MOST_SHARED: f64 = 0.65;
/// A front line ends where a third player is this many tiles nearer.
const THIRD_PLAYER_LEAD: f64 = 4.0;
const MOST_ROUTES: usize = 8;

pub struct Route {
    /// From one base to the other.
    pub tiles: Vec<Pos>,
    /// Where it meets the front line.
    pub crossing: Pos,
    pub length: f64,
    /// The share of it that runs on or beside a shorter route.
    pub shared: f64,
}

/// The routes from each player to the next, shortest first. Two players are one pair.
pub fn between_neighbours(size: Pos, walks: &[Walk]) -> impl Iterator<Item = Vec<Route>> {
    let pairs = if walks.len() > 2 { walks.len() } else { walks.len() / 2 };
    (0..pairs).map(move |one| between(size, &walks[one], &walks[(one + 1) % walks.len()], walks))
}

fn between(size: Pos, one: &Walk, other: &Walk, all: &[Walk]) -> Vec<Route> {
    let length_through = |at: Pos| one.distance(at) + other.distance(at);
    let mut front_line = one.level_with(other);
    front_line
        .retain(|&at| all.iter().all(|third| third.distance(at) + THIRD_PLAYER_LEAD >= one.distance(at)));
    // The bits of a positive number sort as it does.
    front_line.sort_by_cached_key(|&at| length_through(at).to_bits());
    let mut is_front_line = Grid::filled(size.x, size.y, false);
    for &at in &front_line {
        is_front_line[at] = true;
    }

    let mut routes: Vec<Route> = Vec::new();
    let mut stretches = Flood::new(size);
    let mut is_trodden = Grid::filled(size.x, size.y, false);
    for &crossing in &front_line {
        let length = length_through(crossing);
        if routes.len() == MOST_ROUTES || length > LONGEST_DETOUR * length_through(front_line[0]) {
            break;
        }
        if !stretches.start_at(crossing) {
            continue;
        }
        fill_stretch(&mut stretches, &is_front_line);
        let mut tiles: Vec<Pos> = one.path_from(crossing).collect();
        tiles.reverse();
        tiles.extend(other.path_from(crossing).skip(1));
        let shared = tiles.iter().filter(|&&at| is_trodden[at]).count() as f64 / tiles.len() as f64;
        if shared <= MOST_SHARED {
            tread(&mut is_trodden, &tiles);
            routes.push(Route { tiles, crossing, length, shared });
        }
    }
    routes
}

fn fill_stretch(stretches: &mut Flood, is_front_line: &Grid<bool>) {
    while let Some(at) = stretches.next_tile() {
        for next in at.neighbours8() {
            if is_front_line.get(next) == Some(&true) {
                stretches.reach(at, next);
            }
        }
    }
}

/// Marks a route and the tiles beside it.
fn tread(is_trodden: &mut Grid<bool>, tiles: &[Pos]) {
    for &at in tiles {
        for near in Rect::new(at, 1, 1).expanded(1).intersection(is_trodden.bounds()).tiles() {
            is_trodden[near] = true;
        }
    }
}
