//! The diagram of a level's mission as it was built.
//!
//! A box is a room with its tasks, and a line is a real way between two rooms, marked with what stands in
//! its doorway. The mission's own edges would miss the loops that layout adds.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::{Badge, BadgeKind, Caption, Diagram, DiagramEdge, DiagramNode, EdgeTarget, LineKind};
use crate::base::colour::Rgb;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::grammar::graph::EdgeKind;
use crate::level::entity::{Channel, Entity, EntityId, EntityKind, Item};
use crate::level::mission::Mission;
use crate::level::terrain::Hue;
use crate::level::{Level, Link, RoomId};

/// With more pairs of a key and a lock for one item, lines would hide the rest. The letters still pair them.
const MAX_LINES_FOR_ITEM: usize = 16;

/// An entity's glyph and colour on the map.
pub struct EntityMark {
    pub glyph: char,
    pub hue: Option<Hue>,
    pub shade: Option<Rgb>,
}

impl EntityMark {
    fn into_badge(self, kind: BadgeKind) -> Badge {
        let Self { glyph, hue, shade } = self;
        // A bare `-` or `=` would be taken for part of the line.
        let text = if matches!(glyph, '-' | '=') { format!("[{glyph}]") } else { glyph.to_string() };
        let mut badge = Badge::new(kind, &text, hue);
        badge.shade = shade;
        badge
    }
}

pub type EntityLook<'a> = &'a dyn Fn(&Entity) -> EntityMark;

/// Where an edge is in the level.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EdgeSite {
    /// The doorway, the stairs, the window or the key.
    pub tiles: Option<Rect>,
    /// What stands in the doorway.
    pub gates: Vec<EntityId>,
    /// A tile of the doorway whose terrain needs items, as deep water needs flippers.
    pub ford: Option<Pos>,
}

/// A diagram, and what its parts are in the level.
#[derive(Clone, Debug, Default)]
pub struct LevelDiagram {
    pub diagram: Diagram,
    /// By node. A task that was never given a room has a node with none.
    pub rooms: Vec<Option<RoomId>>,
    /// By edge.
    pub sites: Vec<EdgeSite>,
    /// An empty area that is left out has the node that it lies beyond.
    nodes: FxHashMap<RoomId, usize>,
}

impl LevelDiagram {
    /// It is empty if the level has no mission.
    pub fn new(level: &Level, look: EntityLook<'_>) -> Self {
        let Some(mission) = &level.mission else { return Self::default() };
        let mut builder = LevelDiagramBuilder {
            level,
            mission,
            look,
            duties: level.duties(),
            owners: level.room_of_each_tile(),
            made: Self::default(),
        };
        let mut ways = builder.ways();
        let absorbed = absorb_empty_areas(mission, &mut ways);
        builder.add_nodes(&absorbed);
        for way in ways {
            builder.add_way(way);
        }
        builder.mark_main_route();
        builder.add_windows();
        builder.add_key_lines();
        builder.made
    }

    fn add_edge(&mut self, edge: DiagramEdge, site: EdgeSite) {
        self.diagram.edges.push(edge);
        self.sites.push(site);
    }

    pub fn node_of(&self, room: &RoomId) -> Option<usize> {
        self.nodes.get(room).copied()
    }
}

/// A way between two rooms.
struct RoomWay<'a> {
    ends: [&'a RoomId; 2],
    site: EdgeSite,
    has_stairs: bool,
}

/// What ties a key to its locks, or a switch to its barriers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Opener<'a> {
    Item(&'a Item),
    Channel(&'a Channel),
}

impl<'a> Opener<'a> {
    fn given_by(entity: &'a Entity) -> Option<Self> {
        match &entity.kind {
            EntityKind::Switch { channel } => Some(Self::Channel(channel)),
            kind => kind.gives().map(Self::Item),
        }
    }

    fn needed_by(entity: &'a Entity) -> Vec<Self> {
        match &entity.kind {
            EntityKind::Barrier { channel, .. } => vec![Self::Channel(channel)],
            kind => kind.needs().iter().map(Self::Item).collect(),
        }
    }
}

struct LevelDiagramBuilder<'a> {
    level: &'a Level,
    mission: &'a Mission,
    look: EntityLook<'a>,
    /// By task.
    duties: Vec<Vec<EntityId>>,
    /// By tile, the index of its room.
    owners: Grid<Option<u32>>,
    made: LevelDiagram,
}

impl<'a> LevelDiagramBuilder<'a> {
    fn entity(&self, id: EntityId) -> &'a Entity {
        &self.level.entities[id.index()]
    }

    fn room_at(&self, at: Pos) -> Option<&'a RoomId> {
        Some(&self.level.rooms[(*self.owners.get(at)?)? as usize].id)
    }

    /// The rooms at the ends of the mission's edges of the kinds wanted.
    fn mission_pairs(&self, wants: impl Fn(EdgeKind) -> bool) -> Vec<[&'a RoomId; 2]> {
        let tasks = self.mission.nodes.iter();
        let rooms: FxHashMap<_, _> = tasks.filter_map(|task| Some((&task.id, task.room.as_ref()?))).collect();
        let edges = self.mission.edges.iter().filter(|edge| wants(edge.kind));
        edges.filter_map(|edge| Some([*rooms.get(&edge.from)?, *rooms.get(&edge.to)?])).collect()
    }

    /// In the open, every area touches several others and that tells a player nothing. So between areas
    /// only the gates are taken, and the ways that the mission was plotted along.
    fn ways(&self) -> Vec<RoomWay<'a>> {
        let planned = self.mission_pairs(EdgeKind::is_way);
        if self.level.links.is_empty() {
            return planned
                .into_iter()
                .map(|ends| RoomWay { ends, site: EdgeSite::default(), has_stairs: false })
                .collect();
        }
        let planned: FxHashSet<_> = planned.into_iter().collect();
        let is_on_areas = self.mission.is_on_areas();
        let mut by_tile = FxHashMap::default();
        let mut by_rooms = FxHashMap::<_, Vec<_>>::default();
        // By tile, the corner of the doorway that it is in.
        let mut doorways = FxHashMap::default();
        for doorway in self.level.links.iter().filter_map(Link::doorway) {
            doorways.extend(doorway.tiles().map(|at| (at, doorway.min)));
        }
        for (index, entity) in self.level.entities.iter().enumerate() {
            match &entity.between {
                _ if let Some(&corner) = doorways.get(&entity.at) => {
                    by_tile.insert(corner, EntityId::new(index));
                }
                Some([from, to]) => {
                    by_rooms.entry([from.min(to), from.max(to)]).or_default().push(EntityId::new(index));
                }
                None => {}
            }
        }

        let mut ways = Vec::new();
        for link in &self.level.links {
            let Link { from, to, gated, at, .. } = link;
            if is_on_areas && !gated && !planned.contains(&[from, to]) && !planned.contains(&[to, from]) {
                continue;
            }
            let mut gates = by_rooms.remove(&[from.min(to), from.max(to)]).unwrap_or_default();
            gates.extend(at.and_then(|at| by_tile.get(&at)));
            let first_gate = gates.first().map(|&gate| self.entity(gate).area());
            let tiles = link.doorway().or(first_gate).or_else(|| self.stairs_of(link));
            let mut doorway = link.doorway().into_iter().flat_map(Rect::tiles);
            let ford = doorway.find(|&at| !self.level.terrain(at).needs.is_empty());
            let site = EdgeSite { tiles, gates, ford };
            ways.push(RoomWay { ends: [from, to], site, has_stairs: link.stairs });
        }
        ways
    }

    /// The tile of the stairs by which a link leaves its `from`.
    fn stairs_of(&self, link: &Link) -> Option<Rect> {
        if !link.stairs {
            return None;
        }
        let leads_along = |entity: &&Entity| {
            matches!(entity.kind, EntityKind::Stairs { to } if self.room_at(to) == Some(&link.to))
                && self.room_at(entity.at) == Some(&link.from)
        };
        self.level.entities.iter().find(leads_along).map(Entity::area)
    }

    fn add_node(&mut self, room: Option<&RoomId>) -> usize {
        if let Some(node) = room.and_then(|room| self.made.node_of(room)) {
            return node;
        }
        let node = self.made.rooms.len();
        self.made.nodes.extend(room.map(|room| (room.clone(), node)));
        self.made.rooms.push(room.cloned());
        self.made.diagram.nodes.push(DiagramNode::default());
        node
    }

    /// `absorbed` has each room that is left out, with the one that stands for it.
    fn add_nodes(&mut self, absorbed: &[[&RoomId; 2]]) {
        for (index, task) in self.mission.things_to_do() {
            let mut caption = Caption::of_task(task.label.as_str(), index);
            for entity in self.duties[index].iter().map(|&duty| self.entity(duty)) {
                if Opener::given_by(entity).is_some() {
                    self.item_badge(entity).add_to(&mut caption.badges);
                }
            }
            let node = self.add_node(task.room.as_ref());
            self.made.diagram.nodes[node].captions.push(caption);
        }
        let left_out: FxHashSet<_> = absorbed.iter().map(|[room, _]| *room).collect();
        for room in self.level.rooms.iter().filter(|room| !left_out.contains(&room.id)) {
            let node = self.add_node(Some(&room.id));
            let captions = &mut self.made.diagram.nodes[node].captions;
            if captions.is_empty() {
                captions.push(Caption::new(if self.mission.is_on_areas() { "fork" } else { "room" }));
            }
            captions[0].badges.extend(self.level.floor_at(room.at).map(Badge::floor));
        }
        // The last to be absorbed went into a room that is still there.
        for [room, into] in absorbed.iter().rev() {
            if let Some(node) = self.made.node_of(into) {
                self.made.nodes.insert((*room).clone(), node);
            }
        }
        let node_at = |at| self.made.node_of(self.room_at(at)?);
        let (start, goal) = (node_at(self.level.start), node_at(self.level.goal));
        for node in start.into_iter().chain(goal) {
            self.made.diagram.nodes[node].hue = Some(Hue::Green);
        }
        (self.made.diagram.start, self.made.diagram.goal) = (start.unwrap_or(0), goal);
    }

    /// A monster's own glyph would not say which lock its item opens, so it is shown as a key.
    fn item_badge(&self, giver: &Entity) -> Badge {
        let mark = match &giver.kind {
            EntityKind::Monster { gives: Some(item) } => {
                (self.look)(&Entity::new(giver.at, EntityKind::Key { gives: item.clone() }))
            }
            _ => (self.look)(giver),
        };
        mark.into_badge(BadgeKind::Item)
    }

    /// A letter for each item that a door needs, or a barrier's own glyph.
    fn lock_badges(&self, gate: &Entity) -> Vec<Badge> {
        match gate.kind {
            EntityKind::Barrier { .. } => vec![(self.look)(gate).into_badge(BadgeKind::Lock)],
            _ => gate.kind.needs().iter().map(|item| self.lock_badge(item)).collect(),
        }
    }

    /// Whatever needs an item is shown as a door that needs only that.
    fn lock_badge(&self, item: &Item) -> Badge {
        let lock = EntityKind::Door { needs: vec![item.clone()], consumes: false, secret: false };
        (self.look)(&Entity::new(Pos::default(), lock)).into_badge(BadgeKind::Lock)
    }

    fn ford_needs(&self, site: &EdgeSite) -> &'a [Item] {
        site.ford.map_or(&[], |at| &self.level.terrain(at).needs)
    }

    fn add_way(&mut self, way: RoomWay<'_>) {
        let [Some(mut from), Some(mut to)] = way.ends.map(|room| self.made.node_of(room)) else { return };
        let mut badges = Vec::from_iter(way.has_stairs.then(Badge::stairs));
        let mut kind = LineKind::Plain;
        for gate in way.site.gates.iter().map(|&gate| self.entity(gate)) {
            match gate.kind {
                EntityKind::Valve { dir } if !badges.contains(&Badge::one_way()) => {
                    let behind = self.room_at(gate.area().edge(dir.opposite()).min.step(dir.opposite()));
                    let ahead = self.room_at(gate.area().edge(dir).min.step(dir));
                    let is_reversed = match &gate.between {
                        _ if behind != ahead => behind == Some(way.ends[1]),
                        Some([first, _]) => first == way.ends[1],
                        None => false,
                    };
                    if is_reversed {
                        std::mem::swap(&mut from, &mut to);
                    }
                    Badge::one_way().add_to(&mut badges);
                }
                EntityKind::Door { secret: true, .. } => {
                    kind = LineKind::Dotted;
                    Badge::secret().add_to(&mut badges);
                }
                _ => {}
            }
            for badge in self.lock_badges(gate) {
                badge.add_to(&mut badges);
            }
        }
        for item in self.ford_needs(&way.site) {
            self.lock_badge(item).add_to(&mut badges);
        }
        self.made
            .add_edge(DiagramEdge { badges, ..DiagramEdge::new(from, EdgeTarget::Node(to), kind) }, way.site);
    }

    /// Draws heavily the fewest open ways from the start to the goal, as if every lock were undone.
    fn mark_main_route(&mut self) {
        let diagram = &mut self.made.diagram;
        let Some(goal) = diagram.goal else { return };
        let mut exits = vec![Vec::new(); diagram.nodes.len()];
        for (index, edge) in diagram.edges.iter().enumerate().filter(|(_, edge)| edge.kind == LineKind::Plain)
        {
            let [from, to] = diagram.ends(edge);
            exits[from].push((index, to));
            if !edge.badges.contains(&Badge::one_way()) {
                exits[to].push((index, from));
            }
        }
        let mut reached_by = vec![None; diagram.nodes.len()];
        let mut queue = VecDeque::from([diagram.start]);
        while let Some(node) = queue.pop_front() {
            for &(edge, next) in &exits[node] {
                if next != diagram.start && reached_by[next].is_none() {
                    reached_by[next] = Some((edge, node));
                    queue.push_back(next);
                }
            }
        }
        for (edge, _) in std::iter::successors(reached_by[goal], |&(_, node)| reached_by[node]) {
            diagram.edges[edge].kind = LineKind::Heavy;
        }
    }

    fn add_windows(&mut self) {
        for window in &self.level.windows {
            if let (Some(from), Some(to)) = (self.made.node_of(&window.from), self.made.node_of(&window.to)) {
                let edge = DiagramEdge::new(from, EdgeTarget::Node(to), LineKind::Dotted);
                let site = EdgeSite { tiles: Some(Rect::new(window.at, 1, 1)), ..EdgeSite::default() };
                self.made.add_edge(DiagramEdge { badges: vec![Badge::window()], ..edge }, site);
            }
        }
    }

    /// Each opener in the order first met, with the entities that give it and the edges that need it.
    fn openers(&self) -> Vec<(Vec<&'a Entity>, Vec<usize>)> {
        let mut indices = FxHashMap::default();
        let mut openers: Vec<(Vec<&Entity>, Vec<usize>)> = Vec::new();
        for entity in &self.level.entities {
            let Some(opener) = Opener::given_by(entity) else { continue };
            let index = *indices.entry(opener).or_insert(openers.len());
            openers.resize_with(openers.len().max(index + 1), Default::default);
            openers[index].0.push(entity);
        }
        for (edge, site) in self.made.sites.iter().enumerate() {
            let for_gates = site.gates.iter().flat_map(|&gate| Opener::needed_by(self.entity(gate)));
            for opener in for_gates.chain(self.ford_needs(site).iter().map(Opener::Item)) {
                if let Some(&index) = indices.get(&opener)
                    && openers[index].1.last() != Some(&edge)
                {
                    openers[index].1.push(edge);
                }
            }
        }
        openers
    }

    fn add_key_lines(&mut self) {
        let node_pair = |[from, to]: [&RoomId; 2]| Some([self.made.node_of(from)?, self.made.node_of(to)?]);
        let meant: FxHashSet<_> =
            self.mission_pairs(|kind| kind == EdgeKind::Unlocks).into_iter().filter_map(node_pair).collect();
        let mut lines = Vec::new();
        for (bundle, (givers, ways)) in self.openers().into_iter().enumerate() {
            if givers.len() * ways.len() > MAX_LINES_FOR_ITEM * MAX_LINES_FOR_ITEM {
                continue;
            }
            // Any small key fits any of their locks, so each is joined only to the one that it was meant for.
            let is_any_for_any = givers.len() > 1 && ways.len() > 1;
            let first = lines.len();
            for giver in &givers {
                let Some(from) = giver.room.as_ref().and_then(|room| self.made.node_of(room)) else {
                    continue;
                };
                for &way in &ways {
                    let ends = self.made.diagram.ends(&self.made.diagram.edges[way]);
                    // A lock on the key's own room is right beside it, and needs no line, unless it
                    // has other keys, whose lines would seem to be all.
                    let locks = self.made.diagram.edges[way].badges.iter();
                    let has_one_key = locks.filter(|badge| badge.kind == BadgeKind::Lock).count() <= 1;
                    if (has_one_key && ends.contains(&from))
                        || (is_any_for_any && !meant.contains(&[from, ends[1]]))
                    {
                        continue;
                    }
                    let line = DiagramEdge::new(from, EdgeTarget::Gate(way), LineKind::Dashed);
                    let Badge { hue, shade, .. } = self.item_badge(giver);
                    let bundle = (!is_any_for_any).then_some(bundle);
                    lines.push((
                        DiagramEdge { has_arrowhead: true, hue, shade, bundle, ..line },
                        giver.area(),
                    ));
                }
            }
            if lines.len() - first > MAX_LINES_FOR_ITEM {
                lines.truncate(first);
            }
        }
        for (line, key) in lines {
            self.made.add_edge(line, EdgeSite { tiles: Some(key), ..EdgeSite::default() });
        }
    }
}

/// Leaves out the areas with no task that are a dead end or only lie on the way. Returns each, with the
/// neighbour that took over its ways.
fn absorb_empty_areas<'a>(mission: &'a Mission, ways: &mut Vec<RoomWay<'a>>) -> Vec<[&'a RoomId; 2]> {
    if !mission.is_on_areas() {
        return Vec::new();
    }
    let rooms_of = |is_area| {
        mission
            .nodes
            .iter()
            .filter(move |task| task.is_area() == is_area)
            .filter_map(|task| task.room.as_ref())
    };
    let with_tasks: FxHashSet<_> = rooms_of(false).collect();
    let mut ways_at = FxHashMap::<&RoomId, Vec<usize>>::default();
    for (index, way) in ways.iter().enumerate() {
        for room in way.ends {
            ways_at.entry(room).or_default().push(index);
        }
    }
    let is_empty: FxHashSet<_> = rooms_of(true).filter(|room| !with_tasks.contains(room)).collect();
    let mut pending: Vec<_> = rooms_of(true).filter(|room| is_empty.contains(room)).collect();
    let mut is_dropped = vec![false; ways.len()];
    let mut absorbed = Vec::new();
    while let Some(room) = pending.pop() {
        let mut own = ways_at.get(room).cloned().unwrap_or_default();
        own.retain(|&way| !is_dropped[way]);
        let is_open = |way: &RoomWay<'_>| {
            way.site.gates.is_empty() && way.site.ford.is_none() && way.ends[0] != way.ends[1]
        };
        let Some(&open) = own.iter().find(|&&way| is_open(&ways[way])).filter(|_| own.len() <= 2) else {
            continue;
        };
        let [first, second] = ways[open].ends;
        let into = if first == room { second } else { first };
        is_dropped[open] = true;
        ways_at.remove(room);
        for way in own.into_iter().filter(|&way| way != open) {
            ways[way].ends = ways[way].ends.map(|end| if end == room { into } else { end });
            ways_at.entry(into).or_default().push(way);
        }
        absorbed.push([room, into]);
        if is_empty.contains(into) {
            pending.push(into);
        }
    }
    let mut dropped = is_dropped.into_iter();
    ways.retain(|_| dropped.next() == Some(false));
    absorbed
}
