//! The tiles that a landmark must leave alone.

use super::anchor::Anchor;
use super::kind::{Form, LandmarkKind};
use super::shores::OpenedTerrain;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::layout::blueprint::PlanId;
use crate::layout::draft::{Draft, TileUse};
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::WALL;

/// The tiles left round spared terrain: enough for the inside of a house, and a way past it.
const SPARED_MARGIN: i32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    None,
    /// It stays as it is, but the landmark may go on beyond it.
    Kept,
    /// The landmark stops here.
    Barred,
}

pub struct Limits {
    tiles: Grid<Limit>,
}

impl Limits {
    pub fn new(draft: &Draft, kind: &LandmarkKind, anchor: &Anchor, opened: Option<&OpenedTerrain>) -> Self {
        let level = &draft.level;
        let inside = level.floor_bounds_at(anchor.centre).expanded(-1);
        let tiles = Grid::from_fn(level.width(), level.height(), |at| {
            if inside.contains(at) { Limit::None } else { Limit::Barred }
        });
        let mut limits = Self { tiles };

        let is_shut_out = shut_out_rooms(draft, opened);
        for at in inside.tiles() {
            let is_other_landmark =
                draft.uses[at] == TileUse::Landmark && Some(level.map[at]) != kind.terrain;
            let is_shut_out = draft.owners[at].is_some_and(|room| is_shut_out[room.index()]);
            if is_shut_out || is_other_landmark || draft.uses[at] == TileUse::Spur {
                limits.raise(Rect::new(at, 1, 1).expanded(1), Limit::Barred);
            }
            if kind.spares.contains(&level.map[at]) {
                limits.raise(Rect::new(at, 1, 1).expanded(SPARED_MARGIN), Limit::Kept);
            }
        }
        let outside = (kind.form == Form::Moat).then_some(&anchor.room);
        for &room in anchor.sights.iter().chain(&anchor.islands).chain(outside) {
            limits.keep_floor(draft, room);
        }
        for entity in &level.entities {
            if opened.is_none_or(|opened| !opened.replaces(entity)) {
                limits.keep_fixture(draft, entity);
            }
        }
        for window in &level.windows {
            limits.raise(Rect::new(window.at, 1, 1), Limit::Kept);
        }
        for at in [level.start, level.goal] {
            limits.keep_ground_round(draft, at);
        }
        limits
    }

    pub fn at(&self, at: Pos) -> Limit {
        self.tiles.get(at).copied().unwrap_or(Limit::Barred)
    }

    fn raise(&mut self, area: Rect, limit: Limit) {
        for at in area.intersection(self.tiles.bounds()).tiles() {
            self.tiles[at] = self.tiles[at].max(limit);
        }
    }

    fn keep_floor(&mut self, draft: &Draft, room: PlanId) {
        let bounds = draft.room_bounds[room.index()].unwrap_or_default();
        for at in bounds.tiles().filter(|&at| draft.owner(at) == Some(room)) {
            self.raise(Rect::new(at, 1, 1), Limit::Kept);
        }
    }

    /// A lock keeps its doorposts, and what cannot be walked through keeps the way round it.
    fn keep_fixture(&mut self, draft: &Draft, entity: &Entity) {
        match &entity.kind {
            EntityKind::Door { needs, secret, .. } if *secret || !needs.is_empty() => {
                for side in Dir::ALL.map(|dir| entity.area().shifted(dir.offset())) {
                    for at in side.tiles().filter(|&at| draft.level.map.get(at) == Some(&WALL)) {
                        self.raise(Rect::new(at, 1, 1), Limit::Kept);
                    }
                }
            }
            EntityKind::Barrier { .. } => self.raise(entity.area(), Limit::Kept),
            EntityKind::Switch { .. } | EntityKind::Stairs { .. } => self.keep_ground_round(draft, entity.at),
            _ => {}
        }
    }

    fn keep_ground_round(&mut self, draft: &Draft, at: Pos) {
        for near in Rect::new(at, 1, 1)
            .expanded(draft.door_width)
            .tiles()
            .filter(|&near| draft.level.is_walkable(near))
        {
            self.raise(Rect::new(near, 1, 1), Limit::Kept);
        }
    }
}

/// By room: whether it must keep all its walls. A view into a secret room would give it away.
fn shut_out_rooms(draft: &Draft, opened: Option<&OpenedTerrain>) -> Vec<bool> {
    let mut is_shut_out = match opened {
        Some(opened) => opened.may_touch.iter().map(|may_touch| !may_touch).collect(),
        None => vec![false; draft.level.rooms.len()],
    };
    for room in draft.secret_rooms() {
        is_shut_out[room.index()] = true;
    }
    is_shut_out
}
