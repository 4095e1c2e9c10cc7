//! One tick of play, in whole numbers, for the game and the solver alike. There are 30 to a second.

use std::sync::Arc;

use super::actors::{Actor, Breed, Cast};
use super::level::{Prize, Strip, Tile};
use crate::base::geometry::Pos;

/// Lengths are in 256ths of a pixel, and a tile is 16 pixels.
pub const PIXEL: i32 = 256;
pub const TILE: i32 = 16 * PIXEL;
pub const HALF_WIDTH: i32 = 4 * PIXEL;
const WALK: i32 = 154;
/// The top speed in the air. Any more, and a perfect take-off would clear a gap of 11.
const GLIDE: i32 = TILE * 65 / 100;
const JUMP_TICKS: i32 = 7;
/// Upward speed for each tick of the hold that is left.
const LIFT: i32 = 486;

/// The buttons held in one tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Input(pub u8);

impl Input {
    pub const LEFT: u8 = 1;
    pub const RIGHT: u8 = 2;
    pub const JUMP: u8 = 4;
    pub const RUN: u8 = 8;

    pub fn has(self, button: u8) -> bool {
        self.0 & button != 0
    }

    /// A hexadecimal digit for each tick.
    pub fn spell(inputs: &[Self]) -> String {
        inputs.iter().filter_map(|input| char::from_digit(input.0.into(), 16)).collect()
    }

    pub fn parse(text: &str) -> Option<Vec<Self>> {
        text.chars().map(|digit| Some(Self(digit.to_digit(16)? as u8))).collect()
    }
}

/// Anything that moves. `at` is the middle of its feet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub at: Pos,
    pub speed: Pos,
    pub height: i32,
    pub grounded: bool,
}

pub fn cell(length: i32) -> i32 {
    length.div_euclid(TILE)
}

impl Body {
    pub fn standing_in(tile: Pos) -> Self {
        Self {
            at: Pos::new(tile.x * TILE + TILE / 2, (tile.y + 1) * TILE),
            height: 12 * PIXEL,
            ..Self::default()
        }
    }

    pub fn tile(&self) -> Pos {
        Pos::new(cell(self.at.x), cell(self.at.y - 1))
    }

    pub fn touches(&self, other: &Self) -> bool {
        (self.at.x - other.at.x).abs() < 3 * HALF_WIDTH
            && self.at.y > other.at.y - other.height
            && other.at.y > self.at.y - self.height
    }

    /// Moves across and then up or down. Returns whether it met a wall, and the tile that its head hit.
    pub fn advance(&mut self, tile: impl Fn(Pos) -> Tile) -> (bool, Option<Pos>) {
        let (ahead, mut bumped) = (self.speed.x.signum(), None);
        let column = cell(self.at.x + self.speed.x + ahead * HALF_WIDTH - i32::from(ahead > 0));
        let blocked = ahead != 0
            && (cell(self.at.y - self.height)..=cell(self.at.y - 1))
                .any(|y| tile(Pos::new(column, y)).is_solid());
        self.at.x = if blocked {
            (column + i32::from(ahead < 0)) * TILE - ahead * HALF_WIDTH
        } else {
            self.at.x + self.speed.x
        };
        let columns = [self.at.x, self.at.x - HALF_WIDTH, self.at.x + HALF_WIDTH - 1].map(cell);
        let mut to = self.at.y + self.speed.y;
        self.grounded = false;
        if self.speed.y >= 0 {
            let floor = (cell(self.at.y + TILE - 1)..=cell(to))
                .find(|&y| columns.iter().any(|&x| tile(Pos::new(x, y)).bears()));
            floor.into_iter().for_each(|y| (to, self.speed.y, self.grounded) = (y * TILE, 0, true));
        } else {
            let rows = (cell(to - self.height)..cell(self.at.y - self.height)).rev();
            bumped = rows
                .flat_map(|y| columns.map(|x| Pos::new(x, y)))
                .find(|&at| tile(at).is_solid() || matches!(tile(at), Tile::Hidden(_)));
            bumped.into_iter().for_each(|at| (to, self.speed.y) = ((at.y + 1) * TILE + self.height, 0));
        }
        self.at.y = to;
        (blocked, bumped)
    }

    pub fn fall(&mut self, gravity: i32) {
        self.speed.y = self.speed.y * 85 / 100 + if self.grounded { 0 } else { gravity };
    }
}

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
    pub cast: Cast,
    pub exit: Pos,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct World {
    pub player: Body,
    pub fate: Fate,
    pub tick: u32,
    pub coins: u32,
    pub actors: Vec<Actor>,
    /// Ticks of a jump's hold that are left, and of safety after a hit.
    pub lift: i32,
    pub mercy: u32,
    /// A jump needs a fresh press.
    pub may_jump: bool,
    /// The last column whose enemies have come on.
    pub horizon: i32,
    /// The next of the cast to come on.
    pub(super) cue: usize,
    /// Coins taken, boxes emptied and bricks broken, sorted. Shared, since the solver copies worlds.
    spent: Arc<Vec<Pos>>,
}

impl Course {
    pub fn new(strip: Strip) -> Self {
        Self { cast: Cast::new(&strip), exit: strip.exit(), strip }
    }

    pub fn begin(&self) -> World {
        let (player, (actors, spent)) =
            (Body { grounded: true, ..Body::standing_in(self.strip.start()) }, Default::default());
        World {
            player,
            fate: Fate::Playing,
            tick: 0,
            coins: 0,
            actors,
            lift: 0,
            mercy: 0,
            may_jump: true,
            horizon: -1,
            cue: 0,
            spent,
        }
    }

    pub fn tile(&self, world: &World, at: Pos) -> Tile {
        match self.strip.tile(at) {
            Tile::Coin | Tile::Brick if world.has_spent(at) => Tile::Air,
            Tile::Box(_) | Tile::Hidden(_) if world.has_spent(at) => Tile::Solid,
            tile => tile,
        }
    }

    pub fn step(&self, world: &mut World, input: Input) {
        if world.fate != Fate::Playing {
            return;
        }
        (world.tick, world.mercy) = (world.tick.saturating_add(1), world.mercy.saturating_sub(1));
        let mut player = world.player;
        if !input.has(Input::JUMP) {
            world.lift = 0;
        } else if world.may_jump {
            (world.lift, player.speed.y) = (JUMP_TICKS, -JUMP_TICKS * LIFT);
        } else if world.lift > 0 {
            (player.speed.y, world.lift) = (-world.lift * LIFT, world.lift - 1);
        }
        let push = i32::from(input.has(Input::RIGHT)) - i32::from(input.has(Input::LEFT));
        player.speed.x += push * WALK * if input.has(Input::RUN) { 2 } else { 1 };
        if player.speed.x.abs() < PIXEL / 2 {
            player.speed.x = 0;
        }
        if !player.grounded {
            player.speed.x = player.speed.x.clamp(-GLIDE, GLIDE);
        }
        let before = player;
        let (blocked, bumped) = player.advance(|at| self.tile(world, at));
        player.speed.x = if blocked { 0 } else { player.speed.x * 89 / 100 };
        player.fall(3 * PIXEL);
        (world.player, world.may_jump) = (player, player.grounded && !input.has(Input::JUMP));
        bumped.into_iter().for_each(|at| self.bump(world, at));
        for at in [player.tile(), Pos::new(player.tile().x, cell(player.at.y - player.height))] {
            if self.tile(world, at) == Tile::Coin {
                world.spend(at);
                world.coins += 1;
            }
        }
        self.act(world, &before);
        if world.player.at.y > (self.strip.map.height() + 1) * TILE {
            world.fate = Fate::Dead;
        } else if world.fate == Fate::Playing
            && world.player.at.x > self.exit.x * TILE
            && world.player.at.y <= self.strip.map.height() * TILE
        {
            world.fate = Fate::Won;
        }
    }

    fn bump(&self, world: &mut World, at: Pos) {
        let above = at - Pos::new(0, 1);
        world.lift = 0;
        match self.tile(world, at) {
            Tile::Box(Prize::Coin) | Tile::Hidden(_) => world.coins += 1,
            Tile::Box(Prize::PowerUp) => world.actors.push(Actor::new(Breed::PowerUp, above, 1)),
            Tile::Brick => {}
            _ => return,
        }
        world.actors.retain(|actor| actor.breed == Breed::PowerUp || actor.body.tile() != above);
        if self.tile(world, at) != Tile::Brick || world.is_big() {
            world.spend(at);
        }
    }

    pub fn replay(&self, inputs: &[Input]) -> World {
        let mut world = self.begin();
        inputs.iter().for_each(|&input| self.step(&mut world, input));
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
        let place = self.spent.partition_point(|other| *other < at);
        Arc::make_mut(&mut self.spent).insert(place, at);
    }

    /// Off the back of an enemy. Holding jump makes it higher.
    pub(super) fn bounce(&mut self) {
        (self.lift, self.player.speed.y) = (JUMP_TICKS + 1, -(JUMP_TICKS + 1) * LIFT);
    }

    pub(super) fn hurt(&mut self) {
        match (self.mercy, self.is_big()) {
            (0, true) => (self.player.height, self.mercy) = (12 * PIXEL, 32),
            (0, false) => self.fate = Fate::Dead,
            _ => {}
        }
    }
}
