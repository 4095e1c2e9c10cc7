//! How the player moves, and what that does to coins, boxes and bricks.

use super::actors::{Actor, ActorKind, RIGHT};
use super::body::{HALF_WIDTH, PIXEL, SMALL_HEIGHT, cell};
use super::{Course, Fate, StripInput, World};
use crate::base::geometry::{Dir, Pos};
use crate::strip::level::{BoxPrize, StripTile};

const BIG_HEIGHT: i32 = 24 * PIXEL;
/// With the inertia, these give top speeds of 0.34 and 0.68 tiles a tick.
const WALK_ACCELERATION: i32 = 154;
const RUN_ACCELERATION: i32 = 2 * WALK_ACCELERATION;
/// How much of its speed across the player keeps from one tick to the next.
const INERTIA_PERCENT: i32 = 89;
/// Below this the player stops, rather than creep on.
const MIN_SPEED: i32 = PIXEL / 2;
const GRAVITY: i32 = 3 * PIXEL;
/// For how long holding jump adds height: after a take-off, and after a stomp.
const JUMP_TICKS: i32 = 7;
const BOUNCE_TICKS: i32 = JUMP_TICKS + 1;
/// Upward speed for each of those ticks that is left.
const LIFT_PER_TICK: i32 = 486;
/// About a second, to get clear of what did the damage.
const SAFE_TICKS_AFTER_HIT: u32 = 32;

impl World {
    /// Sets the player's speed for this tick.
    pub(super) fn apply_input(&mut self, input: StripInput) {
        if !input.jump() {
            self.jump_ticks_left = 0;
        } else if self.may_jump {
            self.take_off(JUMP_TICKS);
        } else if self.jump_ticks_left > 0 {
            self.player.speed.y = -self.jump_ticks_left * LIFT_PER_TICK;
            self.jump_ticks_left -= 1;
        }

        let acceleration = if input.run() { RUN_ACCELERATION } else { WALK_ACCELERATION };
        let speed = &mut self.player.speed.x;
        if input.right() {
            *speed += acceleration;
        }
        if input.left() {
            *speed -= acceleration;
        }
        if speed.abs() < MIN_SPEED {
            *speed = 0;
        }
    }

    /// Off the back of an enemy. Holding jump makes it higher.
    pub(super) fn bounce(&mut self) {
        self.take_off(BOUNCE_TICKS);
    }

    pub(super) fn hurt(&mut self) {
        if self.safe_ticks_left > 0 {
            return;
        }
        if self.is_big() {
            self.player.height = SMALL_HEIGHT;
            self.safe_ticks_left = SAFE_TICKS_AFTER_HIT;
        } else {
            self.fate = Fate::Dead;
        }
    }

    fn take_off(&mut self, ticks: i32) {
        self.jump_ticks_left = ticks;
        self.player.speed.y = -ticks * LIFT_PER_TICK;
    }
}

impl Course {
    pub(super) fn move_player(&self, world: &mut World, input: StripInput) {
        let mut player = world.player;
        let collisions = player.advance(|at| self.tile(world, at));
        player.speed.x = if collisions.hit_wall { 0 } else { player.speed.x * INERTIA_PERCENT / 100 };
        player.apply_gravity(GRAVITY);
        world.player = player;
        world.may_jump = player.grounded && !input.jump();
        if let Some(ceiling) = collisions.ceiling {
            self.bump(world, ceiling);
        }
    }

    pub(super) fn collect_coins(&self, world: &mut World) {
        for at in [world.player.tile(), world.player.head_tile()] {
            if self.tile(world, at) == StripTile::Coin {
                world.spend(at);
                world.coins += 1;
            }
        }
    }

    /// Makes the player big, if there is the headroom. Returns whether there was.
    pub(super) fn try_to_grow(&self, world: &mut World) -> bool {
        let at = world.player.at;
        let head_row = cell(at.y - BIG_HEIGHT);
        let sides = [at.x - (HALF_WIDTH - 1), at.x + (HALF_WIDTH - 1)];
        if sides.into_iter().any(|x| self.tile(world, Pos::new(cell(x), head_row)).is_solid()) {
            return false;
        }
        world.player.height = BIG_HEIGHT;
        true
    }

    /// The player's head hits a tile. If that is a box or a brick, an enemy on top of it dies.
    fn bump(&self, world: &mut World, at: Pos) {
        world.jump_ticks_left = 0;
        let above = at.step(Dir::North);
        let tile = self.tile(world, at);
        match tile {
            StripTile::Box(BoxPrize::Coin) | StripTile::Hidden(_) => world.coins += 1,
            StripTile::Box(BoxPrize::PowerUp) => {
                world.actors.push(Actor::new(ActorKind::PowerUp, above, RIGHT));
            }
            StripTile::Brick => {}
            _ => return,
        }
        world.actors.retain(|actor| actor.kind == ActorKind::PowerUp || actor.body.tile() != above);
        if tile != StripTile::Brick || world.is_big() {
            world.spend(at);
        }
    }
}
