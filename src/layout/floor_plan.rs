//! Decides which floor each room is on.
//!
//! The rooms are first dealt out in the order of building, so that each floor gets a connected stretch of
//! the mission. Simulated annealing then moves one room at a time, toward floors of equal size with few
//! and simple staircases between them. A staircase on a loop costs less than half of any other, so a loop
//! tends to run through two floors.

use petgraph::algo::bridges;
use petgraph::graph::UnGraph;
use petgraph::visit::EdgeRef;

use super::blueprint::{Blueprint, PlanId, Way, WayKind};
use super::build_order::BuildOrder;
use super::placement::FloorId;
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::text::pluralise;

// What a plan costs. One staircase off the loops is the unit.
const STAIRS_ON_LOOP: f64 = 0.3;
/// Gates need a spur, which is harder to place.
const GATED_STAIRS: f64 = 0.5;
const LOST_VIEW: f64 = 0.5;
const PER_FLOOR_SKIPPED: f64 = 4.0;
const START_BELOW_TOP: f64 = 6.0;
const GOAL_ABOVE_BOTTOM: f64 = 1.5;
/// For a floor with twice its share of the rooms. It grows with the square of the difference.
const UNEVEN_FLOOR: f64 = 12.0;
/// For an empty floor, a window between floors, or a way that lacks the stairs that it asks for.
const FORBIDDEN: f64 = 1000.0;

const MOVES_PER_ROOM: usize = 120;
/// It falls evenly to 0.
const FIRST_TEMPERATURE: f64 = 0.5;
/// How often a move is to any floor, and not to that of a neighbour.
const JUMP_CHANCE: f64 = 0.2;

/// By room, its floor.
pub fn plan_floors(
    blueprint: &Blueprint,
    order: &BuildOrder,
    count: usize,
    rng: &mut Rng,
) -> Result<Vec<FloorId>> {
    let rooms = blueprint.rooms.len();
    if count == 1 {
        return Ok(vec![FloorId::new(0); rooms]);
    }
    if rooms < count {
        return Err(Error::input(format!("{} cannot fill {count} floors", pluralise(rooms, "room"))));
    }
    let mut plan = FloorPlan::dealt(blueprint, order, count)?;
    let moves = MOVES_PER_ROOM * rooms;
    for done in 0..moves {
        plan.try_move(FIRST_TEMPERATURE * (moves - done) as f64 / moves as f64, rng);
    }
    plan.check()?;
    Ok(plan.floors.into_iter().map(FloorId::new).collect())
}

struct FloorPlan<'a> {
    blueprint: &'a Blueprint,
    /// By room.
    floors: Vec<usize>,
    /// By floor: how many rooms it has.
    sizes: Vec<usize>,
    /// By room: the indices of its ways.
    ways: Vec<Vec<usize>>,
    /// By way.
    is_on_loop: Vec<bool>,
}

impl<'a> FloorPlan<'a> {
    fn dealt(blueprint: &'a Blueprint, order: &BuildOrder, count: usize) -> Result<Self> {
        let rooms = blueprint.rooms.len();
        let mut plan = Self {
            blueprint,
            floors: vec![0; rooms],
            sizes: vec![0; count],
            ways: vec![Vec::new(); rooms],
            is_on_loop: vec![true; blueprint.ways.len()],
        };
        for (index, room) in order.rooms.iter().enumerate() {
            let floor = pinned_floor(blueprint, room.plan, count)?.unwrap_or(index * count / rooms);
            plan.floors[room.plan.index()] = floor;
            plan.sizes[floor] += 1;
        }
        for (index, way) in blueprint.ways.iter().enumerate() {
            plan.ways[way.from.index()].push(index);
            plan.ways[way.to.index()].push(index);
        }
        let ends = blueprint.ways.iter().map(|way| (way.from.index() as u32, way.to.index() as u32));
        for bridge in bridges(&UnGraph::<(), ()>::from_edges(ends)) {
            plan.is_on_loop[bridge.id().index()] = false;
        }
        Ok(plan)
    }

    /// Moves a random room to another floor, and keeps that by the Metropolis rule.
    fn try_move(&mut self, temperature: f64, rng: &mut Rng) {
        let room = rng.below(self.floors.len());
        let old = self.floors[room];
        let new = match rng.pick(&self.ways[room]) {
            Some(&way) if !rng.chance(JUMP_CHANCE) => {
                let (from, to) = self.floors_of(&self.blueprint.ways[way]);
                if from == old { to } else { from }
            }
            _ => rng.below(self.sizes.len()),
        };
        if new == old || self.blueprint.rooms[room].floor.is_some() {
            return;
        }
        let before = self.cost_near(room);
        self.put(room, new);
        if !rng.chance(libm::exp((before - self.cost_near(room)) / temperature)) {
            self.put(room, old);
        }
    }

    fn put(&mut self, room: usize, floor: usize) {
        self.sizes[self.floors[room]] -= 1;
        self.sizes[floor] += 1;
        self.floors[room] = floor;
    }

    /// Those parts of the cost that moving `room` can change.
    fn cost_near(&self, room: usize) -> f64 {
        let share = self.floors.len() as f64 / self.sizes.len() as f64;
        let mut cost = self.ways[room].iter().map(|&way| self.way_cost(way)).sum();
        for &size in &self.sizes {
            let excess = size as f64 / share - 1.0;
            cost += if size == 0 { FORBIDDEN } else { UNEVEN_FLOOR * excess * excess };
        }
        if self.floors[self.blueprint.start.index()] > 0 {
            cost += START_BELOW_TOP;
        }
        if self.floors[self.blueprint.goal.index()] + 1 < self.sizes.len() {
            cost += GOAL_ABOVE_BOTTOM;
        }
        cost
    }

    fn way_cost(&self, index: usize) -> f64 {
        let way = &self.blueprint.ways[index];
        let (from, to) = self.floors_of(way);
        if from == to {
            return if way.wants_stairs { FORBIDDEN } else { 0.0 };
        }
        match way.kind {
            WayKind::Window => return FORBIDDEN,
            WayKind::View => return LOST_VIEW,
            WayKind::Loose | WayKind::Tight => {}
        }
        let stairs = if self.is_on_loop[index] { STAIRS_ON_LOOP } else { 1.0 };
        let gates = if way.gates.is_empty() { 0.0 } else { GATED_STAIRS };
        stairs + gates + PER_FLOOR_SKIPPED * (from.abs_diff(to) - 1) as f64
    }

    fn floors_of(&self, way: &Way) -> (usize, usize) {
        (self.floors[way.from.index()], self.floors[way.to.index()])
    }

    fn check(&self) -> Result<()> {
        let hint = "change `floors`, or the `floor` of a task";
        if let Some(empty) = self.sizes.iter().position(|&size| size == 0) {
            return Err(Error::unmet(format!("no room is left for floor {}", empty + 1)).hint(hint));
        }
        let Some(index) = (0..self.blueprint.ways.len()).find(|&way| self.way_cost(way) >= FORBIDDEN) else {
            return Ok(());
        };
        let way = &self.blueprint.ways[index];
        let (from, to) = (&self.blueprint.room(way.from).id, &self.blueprint.room(way.to).id);
        let need = if way.is_window() {
            "one floor, for their window"
        } else {
            "different floors, for their stairs"
        };
        Err(Error::unmet(format!("could not put rooms {from} and {to} on {need}")).hint(hint))
    }
}

/// A task's `floor` counts from 1.
fn pinned_floor(blueprint: &Blueprint, plan: PlanId, count: usize) -> Result<Option<usize>> {
    let room = blueprint.room(plan);
    match room.floor {
        Some(floor) if floor.fract() != 0.0 || !(1.0..=count as f64).contains(&floor) => {
            Err(Error::input(format!(
                "room {} (`{}`) asks for floor {floor}, but the floors are 1 to {count}",
                room.id, room.symbol
            )))
        }
        floor => Ok(floor.map(|floor| floor as usize - 1)),
    }
}
