//! One tick of play, in whole numbers, for the game and the solver alike. There are 30 to a second.
//!
//! A [`Course`] is what never changes and a [`World`] what does. Speeds are lengths for each tick, chosen
//! to follow the Mario AI Framework.

mod actors;
mod body;
mod input;
mod player;
mod spawns;

use std::sync::Arc;

use self::actors::Actor;
pub use self::actors::ActorKind;
#[cfg(feature = "app")]
pub use self::body::cell;
pub use self::body::{Body, PIXEL, TILE};
pub use self::input::StripInput;
use self::spawns::Spawns;
use super::level::{Strip, StripTile};
use crate::base::geometry::{Dir, Pos};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Playing,
    Won,
    Dead,
}

/// A strip with what is worked out from it once.
#[derive(Clone, Debug)]
pub struct Course {
    pub strip: Strip,
    pub spawns: Spawns,
    pub exit: Pos,
}

/// Everything that changes in play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct World {
    pub player: Body,
    pub fate: Fate,
    pub tick: u32,
    pub coins: u32,
    pub actors: Vec<Actor>,
    /// For how much longer holding jump lifts the player.
    pub jump_ticks_left: i32,
    /// For how much longer the player is safe after a hit.
    pub safe_ticks_left: u32,
    /// A jump needs ground, and a fresh press.
    pub may_jump: bool,
    /// The last column whose enemies have spawned.
    pub horizon: i32,
    /// An index into [`Spawns::enemies`].
    next_enemy: usize,
    /// Coins taken, boxes emptied and bricks broken, sorted. Shared, since the solver copies worlds.
    spent: Arc<Vec<Pos>>,
}

impl Course {
    pub fn new(mut strip: Strip) -> Self {
        strip.make_room_for_flagpole();
        Self { spawns: Spawns::new(&strip), exit: strip.goal(), strip }
    }

    pub fn begin(&self) -> World {
        let start = self.strip.start();
        let grounded = self.strip.tile(start.step(Dir::South)).is_floor();
        World {
            player: Body { grounded, ..Body::standing_in(start) },
            fate: Fate::Playing,
            tick: 0,
            coins: 0,
            actors: Vec::new(),
            jump_ticks_left: 0,
            safe_ticks_left: 0,
            may_jump: grounded,
            horizon: -1,
            next_enemy: 0,
            spent: Arc::default(),
        }
    }

    /// The tile as play has left it.
    pub fn tile(&self, world: &World, at: Pos) -> StripTile {
        match self.strip.tile(at) {
            StripTile::Coin | StripTile::Brick if world.has_spent(at) => StripTile::Air,
            StripTile::Box(_) | StripTile::Hidden(_) if world.has_spent(at) => StripTile::Solid,
            tile => tile,
        }
    }

    pub fn step(&self, world: &mut World, input: StripInput) {
        if world.fate != Fate::Playing {
            return;
        }
        world.tick = world.tick.saturating_add(1);
        world.safe_ticks_left = world.safe_ticks_left.saturating_sub(1);
        world.apply_input(input);
        let player_before = world.player;
        self.move_player(world, input);
        self.collect_coins(world);
        self.update_actors(world, &player_before);

        let bottom = self.strip.height() * TILE;
        let at = world.player.at;
        if at.y > bottom + TILE {
            world.fate = Fate::Dead;
        } else if world.fate == Fate::Playing && at.x > self.exit.x * TILE && at.y <= bottom {
            world.fate = Fate::Won;
        }
    }

    pub fn replay(&self, inputs: &[StripInput]) -> World {
        let mut world = self.begin();
        for &input in inputs {
            self.step(&mut world, input);
        }
        world
    }
}

impl World {
    pub fn is_big(&self) -> bool {
        self.player.height > TILE
    }

    pub fn has_spent(&self, at: Pos) -> bool {
        self.spent.binary_search(&at).is_ok()
    }

    fn spend(&mut self, at: Pos) {
        let index = self.spent.partition_point(|other| *other < at);
        Arc::make_mut(&mut self.spent).insert(index, at);
    }
}
