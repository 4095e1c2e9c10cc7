//! Turns the legs of a route into moves on tiles, always going to the nearest errand next.

use super::region_graph::{Chart, Gate, Ground, MoveId, PlaceId, START};
use super::risk::Risks;
use super::search::Leg;
use crate::base::geometry::{Dir, Pos};
use crate::level::rules::Inventory;

#[derive(Clone, Copy)]
struct Visit {
    place: PlaceId,
    tile: Pos,
    /// The visit before, by its place in the queue, and the move from there.
    origin: Option<(u32, Dir)>,
}

pub struct Walker<'a> {
    chart: &'a Chart<'a>,
    risks: &'a Risks,
    /// Where each place's tiles begin in `seen`.
    offsets: Vec<usize>,
    /// The number of the last search that reached a tile, which saves clearing between searches.
    seen: Vec<u32>,
    searches: u32,
    queue: Vec<Visit>,
}

impl<'a> Walker<'a> {
    pub fn new(chart: &'a Chart<'a>, risks: &'a Risks) -> Self {
        let mut total = 0;
        let sizes = chart.places.iter().map(|place| chart.areas[place.area.index()].size);
        let offsets = sizes.map(|size| (total, total += size).0).collect();
        Self { chart, risks, offsets, seen: vec![0; total], searches: 0, queue: Vec::new() }
    }

    pub fn follow(&mut self, legs: &[Leg]) -> Option<Vec<Dir>> {
        let (chart, risks, board) = (self.chart, self.risks, self.chart.board);
        let (mut here, mut inventory, mut moves) =
            ((START, board.start), board.initial_state().inventory, Vec::new());
        for (index, leg) in legs.iter().enumerate() {
            let mut errands = leg.errands.clone();
            let wins = index + 1 == legs.len() && chart.get(leg.last).to.is_none();
            loop {
                errands.retain(|&errand| !inventory.has_used(errand));
                let made = self.go(here, &inventory, &mut moves, |id| {
                    let step = chart.get(id);
                    let is_errand = step.gate.entity().is_some_and(|entity| errands.contains(&entity));
                    match step.to {
                        None => wins,
                        Some(_) if errands.is_empty() => id == leg.last,
                        Some(_) => is_errand && !risks.is_risky(id),
                    }
                })?;
                let step = chart.get(made);
                if let Gate::Pickup(entity) | Gate::Toll(entity) = step.gate {
                    board.trigger(&mut inventory, entity);
                }
                let Some(to) = step.to else { return Some(moves) };
                here = (to, step.lands);
                if errands.is_empty() {
                    break;
                }
            }
        }
        Some(moves)
    }

    /// Adds the shortest way to a move that is `wanted`, and that move. Commits to nothing on the way.
    fn go(
        &mut self,
        from: (PlaceId, Pos),
        inventory: &Inventory,
        moves: &mut Vec<Dir>,
        wanted: impl Fn(MoveId) -> bool,
    ) -> Option<MoveId> {
        let chart = self.chart;
        self.searches += 1;
        self.queue.clear();
        self.visit(Visit { place: from.0, tile: from.1, origin: None });
        let mut next = 0;
        while let Some(&Visit { place, tile, .. }) = self.queue.get(next) {
            let (on_plain, first) =
                (matches!(chart.ground.get(tile), Some(Ground::Plain(..))), self.offsets[place.index()]);
            for dir in Dir::ALL {
                let origin = Some((next as u32, dir));
                match chart.ground.get(tile.step(dir)) {
                    None | Some(Ground::Wall) => continue,
                    Some(Ground::Plain(_, within)) if on_plain => {
                        self.enter(first + *within as usize, Visit { place, tile: tile.step(dir), origin });
                        continue;
                    }
                    _ => {}
                }
                let Some((id, step)) =
                    chart.moves_from(place).find(|(_, step)| (step.tile, step.dir) == (tile, dir))
                else {
                    continue;
                };
                if step.gate.entity().is_some_and(|entity| !chart.board.admits(inventory, entity)) {
                    continue;
                }
                if wanted(id) {
                    let first = moves.len();
                    let trail =
                        std::iter::successors(origin, |(before, _)| self.queue[*before as usize].origin);
                    moves.extend(trail.map(|(_, dir)| dir));
                    moves[first..].reverse();
                    return Some(id);
                }
                let commits = matches!(step.gate, Gate::Pickup(entity) | Gate::Toll(entity) if !inventory.has_used(entity));
                if let Some(place) = step.to.filter(|_| !commits && !self.risks.is_risky(id)) {
                    self.visit(Visit { place, tile: step.lands, origin });
                }
            }
            next += 1;
        }
        None
    }

    fn visit(&mut self, visit: Visit) {
        let within = match self.chart.ground.get(visit.tile) {
            Some(Ground::Plain(_, number)) => *number as usize,
            _ => 0,
        };
        self.enter(self.offsets[visit.place.index()] + within, visit);
    }

    /// `slot` is its place in `seen`.
    fn enter(&mut self, slot: usize, visit: Visit) {
        if std::mem::replace(&mut self.seen[slot], self.searches) != self.searches {
            self.queue.push(visit);
        }
    }
}
