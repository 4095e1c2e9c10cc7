//! The `populate` step: builds a plotted mission into its terrain.
//!
//! A lock must be the only way into what it guards. So wherever two zones meet, the deeper one's edge
//! is walled, but for one doorway.

use std::collections::{BTreeSet, VecDeque};

use petgraph::Direction::Incoming;

use super::areas::{AREA, AreaMap};
use super::blueprint::{Blueprint, PlanId, Way};
use super::build_order::Order;
use super::draft::Draft;
use super::furnish::{Floor, furnish};
use super::placement::Ward;
use super::tasks::Tasks;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Rng;
use crate::grammar::graph::{EdgeKind, Graph};
use crate::grammar::region::Labels;
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::WALL;

#[derive(Clone, Debug)]
pub struct Populate {
    tasks: Tasks,
}

struct Gate<'a> {
    way: &'a Way,
    at: Pos,
    /// The tiles that it is entered from and left by.
    before: Pos,
    after: Pos,
}

impl Populate {
    pub const KEYS: &[&str] = &["tasks"];

    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self { tasks: Tasks::read(step)? })
    }

    pub fn run(&self, land: &AreaMap, graph: &Graph, rng: &mut Rng) -> Result<Draft> {
        // The mission is the areas that ways lead through, and what they contain.
        let mut graph = graph.clone();
        graph.retain_edges(|graph, edge| graph[edge].kind != EdgeKind::Borders);
        graph.retain_nodes(|graph, node| {
            graph[node].symbol.as_str() == AREA || graph.neighbors_undirected(node).next().is_some()
        });
        let blueprint = Blueprint::new(&graph, &self.tasks)?;
        let mut room_of = vec![None; land.areas.sizes.len()];
        let homes = graph.node_indices().filter(|&node| {
            graph.edges_directed(node, Incoming).all(|edge| edge.weight().kind != EdgeKind::Contains)
        });
        for (index, node) in homes.enumerate() {
            let slot = graph[node].attributes.number(AREA).and_then(|area| room_of.get_mut(area as usize));
            let outside = || {
                Error::input(format!("`{}` is in no area", graph[node].symbol))
                    .hint("put it in one with `+>`")
            };
            *slot.ok_or_else(outside)? = Some(PlanId::new(index));
        }
        let order = Order::new(&blueprint, false)?;
        let mut zones = vec![Ward::new(0); blueprint.rooms.len()];
        order.plans.iter().zip(&order.wards).for_each(|(room, ward)| zones[room.index()] = *ward);

        let mut draft = Draft::new(&blueprint, &land.legend, land.map.width(), land.map.height());
        for (at, &glyph) in land.map.iter() {
            match land.areas.grid[at].and_then(|area| room_of[area.index()]) {
                Some(room) => draft.dig(at, glyph, room),
                None if !land.legend.is_walkable(glyph) => draft.level.map[at] = glyph,
                None => {}
            }
        }
        let locked = blueprint.ways.iter().filter(|way| !way.is_open());
        let gates = locked.map(|way| gate(&draft, way, &zones)).collect::<Result<Vec<_>>>()?;
        seal(&mut draft, &gates, &zones);
        mend(&mut draft, &gates, &zones);
        link(&mut draft, &gates)?;
        place(&mut draft, &blueprint, land, rng)?;
        draft.level.extra.extend(land.notes.clone());
        Ok(draft)
    }
}

/// Whether any of `near` is in a zone that is entered earlier than that of `at`.
fn is_frontier(draft: &Draft, at: Pos, near: &[Pos], zones: &[Ward]) -> bool {
    let zone = |at: &Pos| draft.owner(*at).map(|room| zones[room.index()]);
    zone(&at).is_some_and(|own| near.iter().filter_map(zone).any(|other| other < own))
}

/// The tile on the border that is most like a doorway already, and nearest its middle.
fn gate<'a>(draft: &Draft, way: &'a Way, zones: &[Ward]) -> Result<Gate<'a>> {
    let sides_in =
        |at: Pos, room| at.neighbours4().into_iter().filter(move |&side| draft.owner(side) == Some(room));
    let tiles = draft.owners.iter().filter(|(_, owner)| **owner == Some(way.to)).map(|(at, _)| at);
    let border: Vec<(Pos, Pos)> =
        tiles.flat_map(|at| sides_in(at, way.from).map(move |before| (before, at))).collect();
    let gates = border
        .iter()
        .flat_map(|&(before, at)| sides_in(at, way.to).map(move |after| Gate { way, at, before, after }));
    let is_sound = |&Gate { before, after, .. }: &Gate<'_>| {
        !is_frontier(draft, after, &after.neighbours4(), zones)
            && !is_frontier(draft, before, &before.neighbours8(), zones)
    };
    let cost = |&Gate { before, at, after, .. }: &Gate<'_>| {
        let is_wide = at.neighbours4().iter().filter(|&&side| draft.owner(side).is_some()).count() > 2;
        (
            after - at != at - before,
            is_wide,
            border.iter().map(|(_, other)| at.distance(*other).pow(2)).sum::<i32>(),
        )
    };
    gates.filter(is_sound).min_by_key(cost).ok_or_else(|| Error::unmet("a lock has no place for its door"))
}

fn seal(draft: &mut Draft, gates: &[Gate<'_>], zones: &[Ward]) {
    let frontier: Vec<Pos> = draft
        .owners
        .bounds()
        .tiles()
        .filter(|&at| is_frontier(draft, at, &at.neighbours8(), zones))
        .collect();
    for at in frontier.into_iter().filter(|at| gates.iter().all(|gate| ![gate.at, gate.after].contains(at))) {
        draft.fill(at, WALL);
    }
}

/// Walls cut scraps off areas. A scrap goes to a neighbour in its zone, or else is filled.
fn mend(draft: &mut Draft, gates: &[Gate<'_>], zones: &[Ward]) {
    gates.iter().for_each(|gate| draft.owners[gate.at] = None);
    let pieces = Labels::new(&draft.owners);
    let mut largest = vec![None; zones.len()];
    for (room, piece) in
        draft.owners.cells().iter().zip(pieces.grid.cells()).filter_map(|(room, piece)| room.zip(*piece))
    {
        largest[room.index()] = largest[room.index()].max(Some((pieces.sizes[piece.index()], piece)));
    }
    let is_scrap = |at: Pos| {
        draft.owners[at].is_some_and(|room| largest[room.index()].map(|(_, piece)| piece) != pieces.grid[at])
    };
    let mut scraps = crate::base::grid::Grid::from_fn(draft.owners.width(), draft.owners.height(), is_scrap);
    let mut open: VecDeque<Pos> =
        draft.owners.iter().filter(|&(at, owner)| owner.is_some() && !scraps[at]).map(|(at, _)| at).collect();
    while let Some(at) = open.pop_front() {
        for next in
            at.neighbours4().into_iter().filter(|&next| scraps.get_mut(next).is_some_and(std::mem::take))
        {
            draft.owners[next] = draft.owners[at];
            open.push_back(next);
        }
    }
    scraps.iter().filter(|(_, scrap)| **scrap).for_each(|(at, _)| draft.fill(at, WALL));
}

fn link(draft: &mut Draft, gates: &[Gate<'_>]) -> Result<()> {
    let mut touching = BTreeSet::new();
    for (at, room) in draft.owners.iter().filter_map(|(at, room)| Some((at, (*room)?))) {
        let others = [Dir::East, Dir::South].into_iter().filter_map(|dir| draft.owner(at.step(dir)));
        touching
            .extend(others.filter(|&other| other != room).map(|other| (room.min(other), room.max(other))));
    }
    touching.into_iter().for_each(|(from, to)| draft.adjoin(from, to));
    for &Gate { way, at, before, after } in gates {
        if (draft.owner(before), draft.owner(after)) != (Some(way.from), Some(way.to)) {
            return Err(Error::unmet("a lock's walls cut off its own door"));
        }
        draft.connect(way.single()?, (way.from, way.to), &[at], false);
    }
    Ok(())
}

fn place(draft: &mut Draft, blueprint: &Blueprint, land: &AreaMap, rng: &mut Rng) -> Result<()> {
    let mut taken = draft.level.map.map(|_| false);
    draft.level.entities.iter().for_each(|door| taken[door.at] = true);
    for (at, thing) in &land.things {
        if let Some(room) = draft.owner(*at).filter(|_| !std::mem::replace(&mut taken[*at], true)) {
            let room = Some(blueprint.rooms[room.index()].id.clone());
            draft
                .level
                .entities
                .push(Entity { room, ..Entity::new(*at, EntityKind::from_type_name(thing.as_str())) });
        }
    }
    let mut floors = vec![Vec::new(); blueprint.rooms.len()];
    draft
        .owners
        .iter()
        .filter(|&(at, _)| !taken[at])
        .for_each(|(at, room)| room.iter().for_each(|room| floors[room.index()].push(at)));
    for (index, tiles) in floors.into_iter().enumerate() {
        furnish(draft, blueprint, Floor::new(PlanId::new(index), tiles), Vec::new(), rng)?;
    }
    Ok(())
}
