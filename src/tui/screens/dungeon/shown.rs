//! A game, with what the screen needs to show it.

use std::cell::OnceCell;

use super::graph::MissionGraph;
use super::looks::Looks;
use crate::base::geometry::Pos;
use crate::game::{Game, Seen};
use crate::level::RoomId;
use crate::level::entity::{EntityId, Item};
use crate::level::mission::Task;
use crate::proof::Proof;

#[derive(Clone)]
pub struct ShownGame {
    pub game: Game,
    pub proof: Proof,
    pub looks: Looks,
    /// Made when it is first drawn.
    graph: OnceCell<MissionGraph>,
    /// By task, the keys, levers and monsters that it consists of.
    duties: Vec<Vec<EntityId>>,
    /// The room that the hero was in before the latest turn, or before the passage.
    room_left: Option<RoomId>,
}

impl ShownGame {
    pub fn new(game: Game) -> Self {
        let level = &game.level;
        Self {
            proof: level.prove(),
            looks: Looks::new(level),
            graph: OnceCell::new(),
            duties: level.duties(),
            room_left: None,
            game,
        }
    }

    pub fn graph(&self) -> &MissionGraph {
        self.graph.get_or_init(|| MissionGraph::new(&self.game.level, &self.looks))
    }

    /// To be called before each turn, which may lead into a passage that is in no room.
    pub fn remember_room(&mut self) {
        self.room_left = self.latest_room().cloned();
    }

    pub fn room_left(&self) -> Option<&RoomId> {
        self.room_left.as_ref()
    }

    pub fn latest_room(&self) -> Option<&RoomId> {
        self.game.room().or(self.room_left.as_ref())
    }

    /// A tile of a room. In the dark there is none until the room has been entered.
    pub fn tile_of(&self, room: &RoomId, is_dark: bool) -> Option<Pos> {
        let found = self.game.level.rooms.iter().find(|other| other.id == *room)?;
        (!is_dark || self.game.visited.contains(room)).then_some(found.at)
    }

    /// The task with this index in the mission, if its room has been entered.
    fn reached_task(&self, index: usize) -> Option<&Task> {
        let task = self.game.level.mission.as_ref()?.nodes.get(index)?;
        self.game.visited.contains(task.room.as_ref()?).then_some(task)
    }

    /// A task is done once its room has been entered and all in it that is the task's has been taken,
    /// beaten or switched on. The goal is done when the game is won.
    pub fn is_done(&self, task: usize) -> bool {
        let Game { board, state, .. } = &self.game;
        let is_met = |&duty: &EntityId| state.inventory.has_used(duty) || board.is_on(duty, state.channels);
        self.reached_task(task)
            .is_some_and(|found| (state.won || !found.is_goal()) && self.duties[task].iter().all(is_met))
    }

    /// To enter a large room, such as a cave, is not yet to see all that is in it.
    pub fn has_seen_task(&self, task: usize) -> bool {
        let game = &self.game;
        let has_seen = |at| game.seen.get(at).is_some_and(|&seen| seen != Seen::Never);
        let is_found =
            |&duty: &EntityId| game.state.inventory.has_used(duty) || has_seen(game.entity(duty).at);
        self.reached_task(task).is_some_and(|found| match &self.duties[task][..] {
            _ if found.is_goal() => has_seen(game.level.goal),
            [] => true,
            duties => duties.iter().any(is_found),
        })
    }

    pub fn held(&self) -> impl Iterator<Item = (&Item, u32)> {
        self.game.board.held(&self.game.state.inventory)
    }
}
