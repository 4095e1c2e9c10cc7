//! Terrain that an item opens, and the rooms that it may touch.
//!
//! Whoever has the flippers can swim to every shore of the lake. So it may touch only the rooms that such a
//! player could get to anyway: those that the flippers open, together with the items that nobody gets the
//! flippers without. The rest keep their walls, and no later lock is bypassed.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::geometry::Pos;
use crate::layout::blueprint::PlanId;
use crate::layout::draft::Draft;
use crate::level::RoomId;
use crate::level::entity::{Entity, EntityKind, Item};

pub struct OpenedTerrain {
    pub glyph: char,
    name: String,
    item: Item,
    /// By room.
    pub may_touch: Vec<bool>,
}

impl OpenedTerrain {
    /// Those of `glyphs` that some gate stands for. Each is given the `needs` of that gate.
    pub fn find_all(draft: &mut Draft, glyphs: impl Iterator<Item = char>) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for glyph in glyphs {
            let mut terrain = draft.level.legend.terrain(glyph).clone();
            let item =
                draft.level.entities.iter().find_map(|gate| item_to_cross(gate, &terrain.name)).cloned();
            let Some(item) =
                item.filter(|_| !terrain.walkable && all.iter().all(|known| known.glyph != glyph))
            else {
                continue;
            };
            let may_touch = RoomGraph::new(draft).open_with(&item);
            terrain.needs = vec![item.clone()];
            all.push(Self { glyph, name: terrain.name.clone(), item, may_touch });
            draft.level.legend.insert(terrain);
        }
        all
    }

    /// The places of the gates that it can replace, on the ways out of `room`.
    pub fn gates_out_of(&self, draft: &Draft, room: PlanId) -> Vec<Pos> {
        let leads_out =
            |gate: &Entity| gate.between.as_ref().is_some_and(|[from, _]| from == draft.room_id(room));
        let gates = draft.level.entities.iter().filter(|gate| leads_out(gate) && self.replaces(gate));
        gates.map(|gate| gate.at).collect()
    }

    /// Whether the terrain can take the place of a gate.
    pub fn replaces(&self, gate: &Entity) -> bool {
        item_to_cross(gate, &self.name) == Some(&self.item)
    }
}

fn item_to_cross<'a>(gate: &'a Entity, terrain_name: &str) -> Option<&'a Item> {
    match &gate.kind {
        EntityKind::Door { needs, consumes: false, .. } if gate.crosses.as_deref() == Some(terrain_name) => {
            needs.first().filter(|_| needs.len() == 1)
        }
        _ => None,
    }
}

/// A level as rooms, for a player who never spends anything. A channel counts as an item that its switch gives.
struct RoomGraph<'a> {
    start: Option<PlanId>,
    ways: Vec<RoomWay<'a>>,
    /// By room.
    gives: Vec<Vec<&'a str>>,
}

struct RoomWay<'a> {
    ends: [PlanId; 2],
    needs: Vec<&'a str>,
    is_one_way: bool,
}

impl<'a> RoomGraph<'a> {
    fn new(draft: &'a Draft) -> Self {
        let mut gives = vec![Vec::new(); draft.level.rooms.len()];
        let mut gates: FxHashMap<&[RoomId; 2], Vec<&EntityKind>> = FxHashMap::default();
        for entity in &draft.level.entities {
            if let Some(between) = &entity.between {
                gates.entry(between).or_default().push(&entity.kind);
            } else if let Some(room) = draft.owner(entity.at) {
                gives[room.index()].extend(entity.kind.gives().map(Item::as_str));
                gives[room.index()].extend(entity.channel().map(|channel| channel.as_str()));
            }
        }
        let mut ways = Vec::new();
        for (link, ends) in draft.level.links.iter().zip(draft.link_ends()) {
            let mut way = RoomWay { ends, needs: Vec::new(), is_one_way: false };
            for gate in gates.get(&[link.from.clone(), link.to.clone()]).into_iter().flatten() {
                match gate {
                    EntityKind::Valve { .. } => way.is_one_way = true,
                    EntityKind::Barrier { channel, open_when: true } => way.needs.push(channel.as_str()),
                    door => way.needs.extend(door.needs().iter().map(Item::as_str)),
                }
            }
            ways.push(way);
        }
        Self { start: draft.owner(draft.level.start), ways, gives }
    }

    /// By room: whether `item` and all that must be taken before it lead there.
    fn open_with(&self, item: &Item) -> Vec<bool> {
        let all: FxHashSet<&str> = self.gives.iter().flatten().copied().collect();
        let is_found_without = |banned: &str| {
            let reached = self.reach(|other| other != banned);
            self.gives
                .iter()
                .zip(reached)
                .any(|(gives, is_reached)| is_reached && gives.contains(&item.as_str()))
        };
        let certain: FxHashSet<&str> = all.into_iter().filter(|other| !is_found_without(other)).collect();
        self.reach(|other| other == item.as_str() || certain.contains(other))
    }

    /// By room: whether it can be reached by a player who takes only the items that are allowed.
    fn reach(&self, is_allowed: impl Fn(&str) -> bool) -> Vec<bool> {
        let mut reached = vec![false; self.gives.len()];
        let mut held = FxHashSet::default();
        let mut entered: Vec<PlanId> = self.start.into_iter().collect();
        while !entered.is_empty() {
            for room in entered.drain(..) {
                reached[room.index()] = true;
                held.extend(self.gives[room.index()].iter().copied().filter(|item| is_allowed(item)));
            }
            for way in self.ways.iter().filter(|way| way.needs.iter().all(|item| held.contains(item))) {
                match way.ends.map(|room| reached[room.index()]) {
                    [true, false] => entered.push(way.ends[1]),
                    [false, true] if !way.is_one_way => entered.push(way.ends[0]),
                    _ => {}
                }
            }
        }
        reached
    }
}
