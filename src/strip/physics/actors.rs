//! Everything that moves besides the player, and what happens when they meet.

use super::body::{Body, PIXEL, TILE, cell};
use super::spawns::ACTIVE_RANGE;
use super::{Course, World};
use crate::base::geometry::Pos;

/// The values of [`Actor::facing`], each the sign of a speed.
pub const LEFT: i32 = -1;
pub const RIGHT: i32 = 1;
const AT_REST: i32 = 0;

/// Well beyond where enemies spawn, so that a step back does not make them vanish.
const DESPAWN_RANGE: i32 = 2 * ACTIVE_RANGE;
const WALK_SPEED: i32 = 7 * PIXEL / 4;
const SHELL_SPEED: i32 = 11 * PIXEL;
const BULLET_SPEED: i32 = 4 * PIXEL;
const GRAVITY: i32 = 2 * PIXEL;
/// A winged enemy moves in slow hops.
const WINGED_GRAVITY: i32 = 3 * PIXEL / 5;
const HOP_SPEED: i32 = 10 * PIXEL;
/// How far ahead a careful turtle looks for floor.
const EDGE_LOOKAHEAD: i32 = TILE / 3;
/// Long enough for the player and a shell that was just stomped or kicked to separate.
const SHELL_HARMLESS_TICKS: u8 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActorKind {
    /// Dies when stomped.
    Walker,
    /// Leaves a shell. A careful one turns back at edges.
    Turtle {
        careful: bool,
    },
    /// Cannot be stomped.
    Spiky,
    Shell,
    Bullet,
    PowerUp,
}

impl ActorKind {
    /// The enemy that a glyph stands for.
    pub fn of(glyph: char) -> Option<Self> {
        Some(match glyph {
            'g' | 'G' | 'E' => Self::Walker,
            'k' | 'K' => Self::Turtle { careful: false },
            'r' | 'R' => Self::Turtle { careful: true },
            'y' | 'Y' => Self::Spiky,
            _ => return None,
        })
    }

    pub fn is_winged(glyph: char) -> bool {
        matches!(glyph, 'G' | 'K' | 'R' | 'Y')
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Walker => "walker",
            Self::Turtle { .. } => "turtle",
            Self::Spiky => "spiky",
            Self::Shell => "shell",
            Self::Bullet => "bullet",
            Self::PowerUp => "power-up",
        }
    }

    fn speed(self) -> i32 {
        match self {
            Self::Shell => SHELL_SPEED,
            Self::Bullet => BULLET_SPEED,
            _ => WALK_SPEED,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Actor {
    pub kind: ActorKind,
    pub body: Body,
    /// [`LEFT`] or [`RIGHT`]. Only a shell can be [`AT_REST`].
    pub facing: i32,
    pub winged: bool,
    harmless_ticks_left: u8,
}

impl Actor {
    pub fn new(kind: ActorKind, tile: Pos, facing: i32) -> Self {
        Self { kind, body: Body::standing_in(tile), facing, winged: false, harmless_ticks_left: 0 }
    }

    pub fn is_sliding_shell(&self) -> bool {
        self.kind == ActorKind::Shell && self.facing != AT_REST
    }

    fn is_hit_by(&self, shells: &[Body]) -> bool {
        !matches!(self.kind, ActorKind::Shell | ActorKind::PowerUp)
            && shells.iter().any(|shell| shell.touches(&self.body))
    }

    /// Wings go first, then a turtle draws into its shell. Returns whether the actor survives.
    fn take_stomp(&mut self) -> bool {
        if self.winged {
            self.winged = false;
        } else if matches!(self.kind, ActorKind::Shell | ActorKind::Turtle { .. }) {
            self.kind = ActorKind::Shell;
            self.facing = AT_REST;
            self.harmless_ticks_left = SHELL_HARMLESS_TICKS;
        } else {
            return false;
        }
        true
    }

    fn kick_away_from(&mut self, player: &Body) {
        self.facing = if self.body.at.x < player.at.x { LEFT } else { RIGHT };
        self.harmless_ticks_left = SHELL_HARMLESS_TICKS;
    }
}

impl Course {
    /// Moves the actors and settles their collisions. `player_before` is from before this tick's move.
    pub(super) fn update_actors(&self, world: &mut World, player_before: &Body) {
        self.spawn_actors(world);
        let mut actors = std::mem::take(&mut world.actors);
        for actor in &mut actors {
            self.move_actor(actor, world);
        }
        let shells: Vec<Body> =
            actors.iter().filter(|actor| actor.is_sliding_shell()).map(|shell| shell.body).collect();
        actors.retain(|actor| !actor.is_hit_by(&shells) && !self.is_out_of_play(actor, world));
        actors.retain_mut(|actor| self.collide_with_player(actor, world, player_before));
        world.actors = actors;
        if self.plants(world).any(|plant| plant.touches(&world.player)) {
            world.hurt();
        }
    }

    fn is_out_of_play(&self, actor: &Actor, world: &World) -> bool {
        let tile = actor.body.tile();
        tile.y > self.strip.height() || (tile.x - cell(world.player.at.x)).abs() > DESPAWN_RANGE
    }

    fn move_actor(&self, actor: &mut Actor, world: &World) {
        actor.harmless_ticks_left = actor.harmless_ticks_left.saturating_sub(1);
        let body = &mut actor.body;
        body.speed.x = actor.facing * actor.kind.speed();
        // A bullet flies level, and through walls.
        if actor.kind == ActorKind::Bullet {
            body.at.x += body.speed.x;
            return;
        }
        if actor.winged && body.grounded {
            body.speed.y = -HOP_SPEED;
        }
        let collisions = body.advance(|at| self.tile(world, at));
        body.apply_gravity(if actor.winged { WINGED_GRAVITY } else { GRAVITY });

        let floor_ahead = Pos::new(cell(body.at.x + actor.facing * EDGE_LOOKAHEAD), cell(body.at.y));
        let stops_at_edge = actor.kind == ActorKind::Turtle { careful: true }
            && body.grounded
            && !self.tile(world, floor_ahead).is_floor();
        if collisions.hit_wall || stops_at_edge {
            actor.facing = -actor.facing;
        }
    }

    /// Does nothing unless the two touch. Returns whether the actor stays.
    fn collide_with_player(&self, actor: &mut Actor, world: &mut World, player_before: &Body) -> bool {
        if !actor.body.touches(&world.player) || actor.harmless_ticks_left > 0 {
            return true;
        }
        if actor.kind == ActorKind::PowerUp {
            let is_taken = self.try_to_grow(world);
            return !is_taken;
        }
        let falls_onto_it = player_before.speed.y > 0 && player_before.at.y < actor.body.at.y;
        let stomps = falls_onto_it && actor.kind != ActorKind::Spiky;
        if stomps {
            world.bounce();
        }
        if actor.kind == ActorKind::Shell && actor.facing == AT_REST {
            actor.kick_away_from(&world.player);
            true
        } else if stomps {
            actor.take_stomp()
        } else {
            world.hurt();
            true
        }
    }
}
