//! One walk through one level: what has been seen and done, and the words for it.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::text::counted;
use crate::dungeon::entity::{Entity, EntityId, EntityKind, Item, RoomId, list_items};
use crate::dungeon::level::Level;
use crate::dungeon::marks::Marks;
use crate::dungeon::mission::Task;
use crate::dungeon::outline::Row;
use crate::dungeon::proof::Proof;
use crate::dungeon::rules::{Board, Position, Step};
use crate::dungeon::sight;

const SIGHT: i32 = 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seen {
    Never,
    Before,
    Now,
}

pub struct Game {
    pub level: Level,
    pub proof: Proof,
    pub board: Board,
    pub marks: Marks,
    pub outline: Vec<Row>,
    pub position: Position,
    pub seen: Grid<Seen>,
    pub steps: usize,
    /// By tile, the room's place in the level's list.
    rooms: Grid<Option<u32>>,
    /// The keys, levers and monsters that a room's task consists of.
    duties: FxHashMap<RoomId, Vec<EntityId>>,
    visited: FxHashSet<RoomId>,
    in_sight: Vec<Pos>,
}

impl Game {
    pub fn new(level: Level) -> Self {
        let board = Board::new(&level);
        let mut duties: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, entity) in level.entities.iter().enumerate() {
            if let Some(room) = entity.room.as_ref().filter(|_| entity.kind.gives().is_some()) {
                duties.entry(room.clone()).or_default().push(EntityId::new(index));
            }
        }
        let mut game = Self {
            proof: level.prove(),
            marks: Marks::new(&level),
            outline: level.mission.as_ref().map(|mission| mission.outline()).unwrap_or_default(),
            position: board.begin(),
            seen: Grid::filled(0, 0, Seen::Never),
            steps: 0,
            rooms: room_of_each_tile(&level),
            duties,
            visited: FxHashSet::default(),
            in_sight: Vec::new(),
            board,
            level,
        };
        game.restart();
        game
    }

    pub fn restart(&mut self) {
        (self.position, self.steps, self.seen) = (self.board.begin(), 0, self.level.map.map(|_| Seen::Never));
        self.visited.clear();
        self.in_sight.clear();
        self.look();
    }

    /// Makes a move, and says what came of it if anything did.
    pub fn walk(&mut self, dir: Dir) -> Option<String> {
        let entity = |id: Option<EntityId>| id.map(|id| &self.level.entities[id.index()]);
        let news = match self.board.step(&mut self.position, dir) {
            Step::Blocked(blocker) => return entity(blocker).map(refusal),
            Step::Moved(met) => entity(met).and_then(deed),
        };
        self.steps += 1;
        self.look();
        if self.position.won {
            Some(format!("You reach the goal in {}!", counted(self.steps, "step")))
        } else {
            news
        }
    }

    fn look(&mut self) {
        self.in_sight.drain(..).for_each(|at| self.seen[at] = Seen::Before);
        let is_shut = |id: EntityId| {
            matches!(self.level.entities[id.index()].kind, EntityKind::Door { .. })
                && !self.position.pack.has_used(id)
        };
        let opaque = |at| self.level.terrain(at).opaque || self.board.entity_at(at).is_some_and(is_shut);
        sight::look(self.position.at, SIGHT, opaque, |at| {
            self.in_sight.extend(self.level.map.contains(at).then_some(at))
        });
        self.in_sight.iter().for_each(|&at| self.seen[at] = Seen::Now);
        self.visited.extend(self.room().cloned());
    }

    pub fn room(&self) -> Option<&RoomId> {
        self.rooms[self.position.at].map(|room| &self.level.rooms[room as usize].id)
    }

    /// A task is done once its room has been entered and what it gives has been taken.
    pub fn is_done(&self, task: &Task) -> bool {
        let all_taken =
            |room| self.duties.get(room).into_iter().flatten().all(|&duty| self.position.pack.has_used(duty));
        task.room.as_ref().is_some_and(|room| self.visited.contains(room) && all_taken(room))
    }

    /// The entities that a room's task consists of.
    pub fn duties(&self, room: &RoomId) -> impl Iterator<Item = &Entity> {
        self.duties.get(room).into_iter().flatten().map(|duty| &self.level.entities[duty.index()])
    }

    pub fn held(&self) -> impl Iterator<Item = (&Item, u32)> {
        self.board.items.iter().zip(self.position.pack.held.iter().copied()).filter(|(_, count)| *count > 0)
    }
}

/// Spreads from each room's `at`, stopping at the links' doorways, which go to the room beyond.
fn room_of_each_tile(level: &Level) -> Grid<Option<u32>> {
    let mut rooms = level.map.map(|_| None);
    let numbers: FxHashMap<_, _> = level.rooms.iter().map(|room| &room.id).zip(0..).collect();
    for link in &level.links {
        link.at.into_iter().for_each(|at| rooms[at] = numbers.get(&link.to).copied());
    }
    let mut open: VecDeque<(Pos, u32)> = level.rooms.iter().map(|room| room.at).zip(0..).collect();
    while let Some((at, room)) = open.pop_front() {
        if level.walkable(at) && rooms[at].is_none() {
            rooms[at] = Some(room);
            open.extend(at.sides().map(|side| (side, room)));
        }
    }
    rooms
}

fn refusal(entity: &Entity) -> String {
    match &entity.kind {
        EntityKind::Door { needs, .. } => {
            format!("The {} needs: {}.", entity.name.as_deref().unwrap_or("lock"), list_items(needs))
        }
        EntityKind::Barrier { channel, .. } => format!("The barrier is shut. A {channel} switch works it."),
        _ => "This door leads one way only.".to_owned(),
    }
}

fn deed(entity: &Entity) -> Option<String> {
    Some(match &entity.kind {
        EntityKind::Key { gives } => format!("You take the {gives}."),
        EntityKind::Lever { gives } => format!("You pull the {gives}."),
        EntityKind::Monster { gives: Some(item) } => {
            format!("You beat the {} and take the {item}.", entity.title())
        }
        EntityKind::Monster { gives: None } => format!("You beat the {}.", entity.title()),
        EntityKind::Door { needs, secret, .. } if needs.is_empty() => {
            secret.then_some("You find a secret door.")?.to_owned()
        }
        EntityKind::Door { needs, consumes: true, .. } => format!("You spend: {}.", list_items(needs)),
        EntityKind::Door { needs, .. } => format!("You pass with: {}.", list_items(needs)),
        EntityKind::Switch { channel } => format!("The {channel} barriers shift."),
        EntityKind::Stairs { .. } => "You take the stairs.".to_owned(),
        EntityKind::Trap => "You disarm a trap.".to_owned(),
        _ => format!("You find the {}.", entity.title()),
    })
}
