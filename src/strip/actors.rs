//! Everything that moves besides the player.

use super::level::Strip;
use super::physics::{Body, Course, PIXEL, TILE, World, cell};
use crate::base::geometry::Pos;

/// Enemies come on when the player is this near, in tiles, and are gone when twice as far.
const STAGE: i32 = 14;
const MOST_ON_STAGE: usize = 40;
const RELOAD: u32 = 100;
const BITE: u32 = 90;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breed {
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

impl Breed {
    pub fn is_winged(glyph: char) -> bool {
        "GKRY".contains(glyph)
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

    pub fn of(glyph: char) -> Option<Self> {
        Some(match glyph {
            'g' | 'G' | 'E' => Self::Walker,
            'k' | 'K' => Self::Turtle { careful: false },
            'r' | 'R' => Self::Turtle { careful: true },
            'y' | 'Y' => Self::Spiky,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Actor {
    pub breed: Breed,
    pub body: Body,
    /// -1 or 1; a shell at rest has 0.
    pub facing: i32,
    pub winged: bool,
    /// Ticks for which a shell that was just touched is harmless.
    dazed: u8,
}

impl Actor {
    pub fn new(breed: Breed, tile: Pos, facing: i32) -> Self {
        Self { breed, body: Body::standing_in(tile), facing, winged: false, dazed: 0 }
    }
}

/// What a strip has in store, each list from left to right.
#[derive(Clone, Debug, Default)]
pub struct Cast {
    pub enemies: Vec<Actor>,
    /// The top left tiles of pipes with a biting plant, and the muzzles of cannons.
    pub biters: Vec<Pos>,
    pub cannons: Vec<Pos>,
}

impl Cast {
    pub fn new(strip: &Strip) -> Self {
        let mut cast = Self::default();
        for at in (0..strip.map.width()).flat_map(|x| (0..strip.map.height()).map(move |y| Pos::new(x, y))) {
            let (glyph, is_top) = (strip.map[at], strip.map.get(at - Pos::new(0, 1)) != Some(&strip.map[at]));
            match (glyph, Breed::of(glyph)) {
                ('T', _)
                    if is_top
                        && cast.biters.iter().rev().take(8).all(|other| *other != at - Pos::new(1, 0)) =>
                {
                    cast.biters.push(at)
                }
                ('B', _) | ('*', _) if is_top => cast.cannons.push(at),
                (_, Some(breed)) => {
                    cast.enemies.push(Actor { winged: Breed::is_winged(glyph), ..Actor::new(breed, at, -1) })
                }
                _ => {}
            }
        }
        cast
    }

    /// Those of `places` that are on stage.
    pub fn near(places: &[Pos], column: i32) -> &[Pos] {
        &places[places.partition_point(|at| at.x < column - STAGE)
            ..places.partition_point(|at| at.x <= column + STAGE)]
    }

    /// The plant of the pipe at `pipe`, if it is out. It rises, waits, sinks, and hides for longer.
    pub fn biter(pipe: Pos, tick: u32) -> Option<Body> {
        let phase = (tick.wrapping_add(pipe.x as u32 * 17) % BITE) as i32;
        let height = phase.min(40 - phase).min(10) * 2 * PIXEL;
        (height > 0).then_some(Body {
            at: Pos::new((pipe.x + 1) * TILE, pipe.y * TILE),
            height,
            ..Body::default()
        })
    }
}

impl Course {
    /// Moves the actors, and settles their meetings with the player, who was `before` a tick ago.
    pub(super) fn act(&self, world: &mut World, before: &Body) {
        let (column, mut actors) = (cell(world.player.at.x), std::mem::take(&mut world.actors));
        world.horizon = world.horizon.max(column + STAGE);
        while let Some(enemy) =
            self.cast.enemies.get(world.cue).filter(|enemy| enemy.body.tile().x <= world.horizon)
        {
            actors.push(*enemy);
            world.cue += 1;
        }
        for &cannon in Cast::near(&self.cast.cannons, column) {
            // It holds its fire at point-blank range.
            if world.tick.wrapping_add(cannon.x as u32 * 29).is_multiple_of(RELOAD)
                && (cannon.x - column).abs() > 2
            {
                actors.push(Actor::new(Breed::Bullet, cannon, (column - cannon.x).signum()));
            }
        }
        actors.truncate(MOST_ON_STAGE);
        actors.iter_mut().for_each(|actor| self.walk(actor, world));
        let shells: Vec<Body> =
            actors.iter().filter(|it| it.breed == Breed::Shell && it.facing != 0).map(|it| it.body).collect();
        actors.retain_mut(|actor| {
            let is_mown = !matches!(actor.breed, Breed::Shell | Breed::PowerUp)
                && shells.iter().any(|shell| shell.touches(&actor.body));
            let is_gone = actor.body.tile().y > self.strip.map.height()
                || (actor.body.tile().x - column).abs() > 2 * STAGE;
            !is_mown && !is_gone && (!actor.body.touches(&world.player) || self.meet(actor, world, before))
        });
        world.actors = actors;
        if self.plants(world).any(|plant| plant.touches(&world.player)) {
            world.hurt();
        }
    }

    /// The biting plants that are out of their pipes.
    pub fn plants(&self, world: &World) -> impl Iterator<Item = Body> {
        Cast::near(&self.cast.biters, cell(world.player.at.x))
            .iter()
            .filter_map(|&pipe| Cast::biter(pipe, world.tick))
    }

    fn walk(&self, actor: &mut Actor, world: &World) {
        let body = &mut actor.body;
        actor.dazed = actor.dazed.saturating_sub(1);
        body.speed.x = actor.facing
            * match actor.breed {
                Breed::Shell => 11 * PIXEL,
                Breed::Bullet => 4 * PIXEL,
                _ => 7 * PIXEL / 4,
            };
        if actor.breed == Breed::Bullet {
            body.at.x += body.speed.x;
            return;
        }
        if actor.winged && body.grounded {
            body.speed.y = -10 * PIXEL;
        }
        let (blocked, _) = body.advance(|at| self.tile(world, at));
        body.fall(if actor.winged { 3 * PIXEL / 5 } else { 2 * PIXEL });
        let step = Pos::new(cell(body.at.x + actor.facing * TILE / 3), cell(body.at.y));
        if blocked
            || (actor.breed == Breed::Turtle { careful: true }
                && body.grounded
                && !self.tile(world, step).bears())
        {
            actor.facing = -actor.facing;
        }
    }

    /// Tells whether the actor stays.
    fn meet(&self, actor: &mut Actor, world: &mut World, before: &Body) -> bool {
        let stomps = before.speed.y > 0 && before.at.y < actor.body.at.y && actor.breed != Breed::Spiky;
        match actor.breed {
            Breed::PowerUp => {
                let has_headroom = [-1, 1].iter().all(|side| {
                    let head = Pos::new(
                        cell(world.player.at.x + side * (super::physics::HALF_WIDTH - 1)),
                        cell(world.player.at.y - 24 * PIXEL),
                    );
                    !self.tile(world, head).is_solid()
                });
                world.player.height = if has_headroom { 24 * PIXEL } else { world.player.height };
                return !has_headroom;
            }
            Breed::Shell if actor.dazed > 0 => return true,
            Breed::Shell if actor.facing == 0 => {
                (actor.facing, actor.dazed) = (if actor.body.at.x < world.player.at.x { -1 } else { 1 }, 6)
            }
            _ if !stomps => world.hurt(),
            _ if actor.winged => actor.winged = false,
            Breed::Shell | Breed::Turtle { .. } => {
                (actor.breed, actor.facing, actor.dazed) = (Breed::Shell, 0, 6)
            }
            _ => {
                world.bounce();
                return false;
            }
        }
        if stomps {
            world.bounce();
        }
        true
    }
}
