//! Turns the legs of a route into moves on tiles, always going to the nearest thing to use next.
//!
//! The search here is over tiles *and* settings of the switches, so it is not a grid flood.

use super::budget::Budget;
use super::region_graph::{PlaceId, RegionGraph, START, TileRole, TransitionId};
use super::risk::Risks;
use super::search::Leg;
use crate::base::geometry::Pos;
use crate::level::rules::Inventory;
use crate::level::stride::Stride;

const COST_PER_VISIT: usize = 1;
/// Looking through a place's transitions costs one unit of work for this many.
const TRANSITIONS_PER_UNIT: usize = 16;

#[derive(Clone, Copy)]
struct RouteVisit {
    place: PlaceId,
    tile: Pos,
    /// The visit before, by its index in the queue, and the move from there.
    parent: Option<(u32, Stride)>,
}

pub struct RouteFinder<'a> {
    graph: &'a RegionGraph<'a>,
    risks: &'a Risks,
    /// By place, where its tiles begin in `last_seen`.
    offsets: Vec<usize>,
    /// For each tile of each place, the number of the last search that reached it. Numbering the searches
    /// saves clearing this between them.
    last_seen: Vec<u32>,
    search_number: u32,
    queue: Vec<RouteVisit>,
    budget: Budget,
}

impl<'a> RouteFinder<'a> {
    pub fn new(graph: &'a RegionGraph<'a>, risks: &'a Risks, budget: Budget) -> Self {
        let mut offsets = Vec::with_capacity(graph.places.len());
        let mut total = 0;
        for place in &graph.places {
            offsets.push(total);
            total += graph.regions[place.region.index()].size;
        }
        Self { graph, risks, offsets, last_seen: vec![0; total], search_number: 0, queue: Vec::new(), budget }
    }

    /// The moves that play `legs` from the start, unless the budget runs out.
    pub fn follow(&mut self, legs: &[Leg]) -> Option<Vec<Stride>> {
        let graph = self.graph;
        let risks = self.risks;
        let mut here = RouteVisit { place: START, tile: graph.board.start, parent: None };
        let mut inventory = graph.board.empty_inventory();
        let mut moves = Vec::new();
        for (index, leg) in legs.iter().enumerate() {
            // On the last leg of a win, the goal will do as soon as it is the nearest thing.
            let may_win = index + 1 == legs.len() && graph.transition(leg.last).wins();
            let mut to_use = leg.to_use.clone();
            loop {
                to_use.retain(|&entity| !inventory.has_used(entity));
                let is_wanted = |id: TransitionId| {
                    let transition = graph.transition(id);
                    if transition.wins() {
                        may_win
                    } else if to_use.is_empty() {
                        id == leg.last
                    } else {
                        let entity = transition.interaction.entity();
                        entity.is_some_and(|entity| to_use.contains(&entity)) && !risks.is_risky(id)
                    }
                };
                let made = graph.transition(self.go_to_nearest(here, &inventory, &mut moves, is_wanted)?);
                if let Some(entity) = made.interaction.remembered_entity() {
                    graph.board.trigger(&mut inventory, entity);
                }
                let Some(place) = made.to else { return Some(moves) };
                here = RouteVisit { place, tile: made.lands, parent: None };
                if to_use.is_empty() {
                    break;
                }
            }
        }
        Some(moves)
    }

    /// Adds to `moves` the shortest way to a wanted transition, and that transition. On the way it makes
    /// no risky move and uses nothing, since either would be a choice that the search did not make.
    fn go_to_nearest(
        &mut self,
        from: RouteVisit,
        inventory: &Inventory,
        moves: &mut Vec<Stride>,
        is_wanted: impl Fn(TransitionId) -> bool,
    ) -> Option<TransitionId> {
        let graph = self.graph;
        self.search_number += 1;
        self.queue.clear();
        self.enqueue(from);
        let mut next = 0;
        while let Some(&RouteVisit { place, tile, .. }) = self.queue.get(next) {
            self.budget.spend(COST_PER_VISIT).ok()?;
            let region = graph.places[place.index()].region;
            for &dir in graph.strides {
                let parent = Some((next as u32, dir));
                match graph.tiles.get(dir.after(tile)) {
                    None | Some(TileRole::Wall) => continue,
                    Some(&TileRole::Plain(next_region, number)) if next_region == region => {
                        self.enqueue_numbered(RouteVisit { place, tile: dir.after(tile), parent }, number);
                        continue;
                    }
                    _ => {}
                }
                let mut transitions = graph.transitions_from(place);
                self.budget.spend(transitions.size_hint().0 / TRANSITIONS_PER_UNIT).ok()?;
                let Some((id, transition)) = transitions.find(|(_, way)| way.tile == tile && way.dir == dir)
                else {
                    continue;
                };
                if !transition.is_open_to(graph.board, inventory) {
                    continue;
                }
                if is_wanted(id) {
                    self.trace_back(parent, moves);
                    return Some(id);
                }
                let uses_something = transition
                    .interaction
                    .remembered_entity()
                    .is_some_and(|entity| !inventory.has_used(entity));
                if let Some(place) = transition.to
                    && !uses_something
                    && !self.risks.is_risky(id)
                {
                    self.enqueue(RouteVisit { place, tile: transition.lands, parent });
                }
            }
            next += 1;
        }
        None
    }

    /// Adds to `moves` those from the start of this search, up to and with `last`.
    fn trace_back(&self, mut last: Option<(u32, Stride)>, moves: &mut Vec<Stride>) {
        let first = moves.len();
        while let Some((before, dir)) = last {
            moves.push(dir);
            last = self.queue[before as usize].parent;
        }
        moves[first..].reverse();
    }

    fn enqueue(&mut self, visit: RouteVisit) {
        let number = match self.graph.tiles.get(visit.tile) {
            Some(&TileRole::Plain(_, number)) => number,
            _ => 0,
        };
        self.enqueue_numbered(visit, number);
    }

    /// `number` is the tile's within its region.
    fn enqueue_numbered(&mut self, visit: RouteVisit, number: u32) {
        let last_seen = &mut self.last_seen[self.offsets[visit.place.index()] + number as usize];
        if *last_seen != self.search_number {
            *last_seen = self.search_number;
            self.queue.push(visit);
        }
    }
}
