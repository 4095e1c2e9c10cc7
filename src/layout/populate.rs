//! The `populate` step: builds a mission into the map whose areas it was plotted on.
//!
//! The areas are the rooms, so nothing has to be placed. [Walls](super::zone_walls) are added where the
//! mission has gates.

use std::collections::BTreeSet;

use super::areas::{AREA, AreaMap};
use super::blueprint::{Blueprint, PlanId, container_of};
use super::build_order::{Attachment, BuildOrder};
use super::draft::{DoorwayStyle, Draft, WayPath};
use super::furnish::{RoomFloor, furnish};
use super::regions::RegionTable;
use super::tasks::TaskTable;
use super::zone_walls::{GateSite, build_zone_walls};
use crate::base::document::Node;
use crate::base::error::{Error, Result, Span};
use crate::base::geometry::{Dir, Rect};
use crate::base::grid::Grid;
use crate::base::random::Rng;
use crate::grammar::graph::{EdgeKind, Graph};
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::WALL;

/// The settings of a `populate` step.
#[derive(Clone, Debug)]
pub struct Populate {
    tasks: TaskTable,
    regions: RegionTable,
    /// What parts the lock zones, where there is no wall near to go on from.
    fence: Option<(char, Span)>,
}

impl Populate {
    pub const KEYS: &[&str] = &["tasks", "regions", "fence"];

    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self {
            tasks: TaskTable::read(step)?,
            regions: RegionTable::read(step)?,
            fence: step.optional("fence", |fence| Ok((fence.glyph()?, fence.span.clone())))?,
        })
    }

    /// `graph` is the graph of the map's areas, with tasks put in them.
    pub fn run(&self, area_map: &AreaMap, graph: &Graph, rng: &mut Rng) -> Result<Draft> {
        let mission = extract_mission(graph);
        let blueprint = Blueprint::new(&mission, &self.tasks)?;
        let room_of_area = rooms_by_area(&mission, area_map)?;
        let order = BuildOrder::new(&blueprint, Attachment::ParentOnly)?;
        let zones = order.zones_by_plan();

        let mut draft = paint_areas(&blueprint, area_map, &room_of_area);
        self.regions.record(&self.regions.assign(&blueprint, &order)?, &mut draft.level);
        let gate_sites = build_zone_walls(&mut draft, &blueprint.ways, &zones)?;
        link_touching_rooms(&mut draft);
        add_gates(&mut draft, &gate_sites)?;
        if let Some((glyph, span)) = &self.fence {
            if draft.level.legend.get(*glyph).is_none_or(|terrain| terrain.walkable) {
                return Err(span.error("expected terrain that cannot be walked on"));
            }
            turn_new_walls_into(*glyph, &mut draft, &area_map.map);
        }
        furnish_rooms(&mut draft, &blueprint, area_map, rng)?;
        draft.level.extra.extend(area_map.notes.clone());
        Ok(draft)
    }
}

/// The mission is the areas that ways lead through, and what they contain.
fn extract_mission(graph: &Graph) -> Graph {
    let mut mission = graph.clone();
    mission.retain_edges(|graph, edge| graph[edge].kind != EdgeKind::Borders);
    mission.retain_nodes(|graph, node| {
        graph[node].symbol.as_str() == AREA || graph.neighbors_undirected(node).next().is_some()
    });
    mission
}

/// By area: its room, if it is part of the mission.
fn rooms_by_area(mission: &Graph, area_map: &AreaMap) -> Result<Vec<Option<PlanId>>> {
    let mut rooms = vec![None; area_map.areas.sizes.len()];
    let room_nodes = mission.node_indices().filter(|&node| container_of(mission, node).is_none());
    for (index, node) in room_nodes.enumerate() {
        let area = mission[node].attributes.number(AREA);
        let Some(room) = area.and_then(|area| rooms.get_mut(area as usize)) else {
            return Err(Error::input(format!("`{}` is in no area", mission[node].symbol))
                .hint("put it in one with `+>`"));
        };
        *room = Some(PlanId::new(index));
    }
    Ok(rooms)
}

/// Copies the map. Walkable ground that is in no room could not be reached, so it is left as wall.
fn paint_areas(blueprint: &Blueprint, area_map: &AreaMap, room_of_area: &[Option<PlanId>]) -> Draft {
    let AreaMap { map, legend, areas, .. } = area_map;
    let mut draft = Draft::new(blueprint, legend, map.width(), map.height());
    for (at, &glyph) in map.iter() {
        if let Some(room) = areas.grid[at].and_then(|area| room_of_area[area.index()]) {
            draft.dig(at, glyph, room);
        } else if !legend.is_walkable(glyph) {
            draft.level.map[at] = glyph;
        }
    }
    draft
}

/// A wall stays one if it goes on from a wall of the `original` map, or is a gate's post.
fn turn_new_walls_into(fence: char, draft: &mut Draft, original: &Grid<char>) {
    for at in original.bounds().tiles() {
        let is_new_wall = draft.level.map[at] == WALL && original[at] != WALL;
        let is_by_wall = || at.neighbours8().iter().any(|&near| original.get(near) == Some(&WALL));
        let is_post = || at.neighbours4().iter().any(|&side| draft.level.entity_at(side).is_some());
        if is_new_wall && !is_by_wall() && !is_post() {
            draft.level.map[at] = fence;
        }
    }
}

fn link_touching_rooms(draft: &mut Draft) {
    let mut touching = BTreeSet::new();
    for (at, &owner) in draft.owners.iter() {
        let Some(room) = owner else { continue };
        for dir in [Dir::East, Dir::South] {
            if let Some(other) = draft.owner(at.step(dir))
                && other != room
            {
                touching.insert((room.min(other), room.max(other)));
            }
        }
    }
    for (from, to) in touching {
        draft.add_open_link(from, to);
    }
}

fn add_gates(draft: &mut Draft, sites: &[GateSite<'_>]) -> Result<()> {
    for site in sites {
        let way = site.way;
        if draft.owner(site.before) != Some(way.from) || draft.owner(site.after) != Some(way.to) {
            return Err(Error::unmet("a lock's walls cut off its own door"));
        }
        way.check_fits_doorway()?;
        draft.connect(
            way,
            &WayPath { from: way.from, to: way.to, sections: &[Rect::new(site.at, 1, 1)] },
            DoorwayStyle::Bare,
        );
    }
    Ok(())
}

/// Adds the entities that came with the map, and then furnishes each room with the tiles that are left.
fn furnish_rooms(draft: &mut Draft, blueprint: &Blueprint, area_map: &AreaMap, rng: &mut Rng) -> Result<()> {
    let mut taken = draft.level.map.map(|_| false);
    for gate in &draft.level.entities {
        taken[gate.at] = true;
    }
    for &(at, ref type_name) in &area_map.things {
        if let Some(room) = draft.owner(at)
            && !taken[at]
        {
            taken[at] = true;
            draft.add_entity(Entity::new(at, EntityKind::from_type_name(type_name.as_str())), room);
        }
    }

    let mut free_tiles = vec![Vec::new(); blueprint.rooms.len()];
    for (at, &owner) in draft.owners.iter() {
        if let Some(room) = owner
            && !taken[at]
        {
            free_tiles[room.index()].push(at);
        }
    }
    for (index, tiles) in free_tiles.into_iter().enumerate() {
        furnish(draft, blueprint, RoomFloor::new(PlanId::new(index), tiles), &[], rng)?;
    }
    Ok(())
}
