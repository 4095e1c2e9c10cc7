//! A game, with what the screen needs to show it.

use rustc_hash::FxHashMap;

use super::looks::Looks;
use crate::game::Game;
use crate::grammar::graph::outline::Row;
use crate::level::RoomId;
use crate::level::entity::{Entity, EntityId, Item};
use crate::level::mission::Task;
use crate::proof::Proof;

#[derive(Clone)]
pub struct ShownGame {
    pub game: Game,
    pub proof: Proof,
    pub looks: Looks,
    pub outline: Vec<Row>,
    /// The keys, levers and monsters that a room's task consists of.
    duties: FxHashMap<RoomId, Vec<EntityId>>,
}

impl ShownGame {
    pub fn new(game: Game) -> Self {
        let (level, mut duties) = (&game.level, FxHashMap::<_, Vec<_>>::default());
        for (index, entity) in level.entities.iter().enumerate() {
            if let Some(room) = entity.room.as_ref().filter(|_| entity.kind.gives().is_some()) {
                duties.entry(room.clone()).or_default().push(EntityId::new(index));
            }
        }
        let outline = level.mission.as_ref().map(|mission| mission.outline()).unwrap_or_default();
        Self { proof: level.prove(), looks: Looks::new(level), outline, duties, game }
    }

    /// A task is done once its room has been entered and what it gives has been taken.
    pub fn is_done(&self, task: &Task) -> bool {
        let all_taken = |room| {
            self.duties.get(room).into_iter().flatten().all(|&duty| self.game.state.inventory.has_used(duty))
        };
        task.room.as_ref().is_some_and(|room| self.game.visited.contains(room) && all_taken(room))
    }

    pub fn duties(&self, room: &RoomId) -> impl Iterator<Item = &Entity> {
        self.duties.get(room).into_iter().flatten().map(|duty| &self.game.level.entities[duty.index()])
    }

    pub fn held(&self) -> impl Iterator<Item = (&Item, u32)> {
        self.game.board.held(&self.game.state.inventory)
    }
}
