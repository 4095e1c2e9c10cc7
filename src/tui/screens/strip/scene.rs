//! Which figures stand where in a strip, however they are then drawn.

use std::ops::Range;

use super::sprites::Figure;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::strip::ActorKind;
use crate::strip::glyph::{BACKDROP, GROUND};
use crate::strip::level::StripTile;
use crate::strip::physics::{Body, Course, Fate, TILE, World};

const TICKS_A_FRAME: u32 = 5;
/// The hero blinks after a hit, this many ticks on and as many off.
const BLINK_TICKS: u32 = 2;
/// In tiles, under the flag.
const POLE_HEIGHT: i32 = 3;
/// So that a map full of pipes takes no longer to draw. It is even, as a pipe is two tiles wide.
const MOST_PIPE_TILES_IN_A_ROW: i32 = 16;

/// A figure in its place.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    pub figure: Figure,
    /// The middle of its feet, in the lengths of the physics.
    pub feet: Pos,
    pub is_mirrored: bool,
    pub frame: usize,
}

impl Placed {
    fn at(figure: Figure, feet: Pos) -> Self {
        Self { figure, feet, is_mirrored: false, frame: 0 }
    }

    fn in_tile(figure: Figure, tile: Pos) -> Self {
        Self::at(figure, Body::standing_in(tile).at)
    }
}

pub struct Scene<'a> {
    pub course: &'a Course,
    pub world: &'a World,
    /// A stage of its evolution, shown in place of the strip and all that moves in it.
    pub draft: Option<&'a Grid<char>>,
    /// The solver's, if it is on show.
    pub path: &'a [Pos],
}

impl Scene<'_> {
    pub fn map(&self) -> &Grid<char> {
        self.draft.unwrap_or(&self.course.strip.map)
    }

    /// What the view follows, in the lengths of the physics: the hero, or the end of a draft.
    pub fn focus(&self) -> Pos {
        let Some(map) = self.draft else { return self.world.player.at };
        let built = map.iter().filter(|&(at, glyph)| at.y < map.height() - 2 && !"-F".contains(*glyph));
        let last_column = built.map(|(at, _)| at.x).max().unwrap_or(0);
        Pos::new(last_column * TILE, map.height() * TILE)
    }

    /// The tiles of these columns and all that moves, from the back to the front.
    pub fn figures(&self, columns: Range<i32>) -> Vec<Placed> {
        let map = self.map();
        let shown = Rect::new(Pos::new(columns.start, 0), columns.len() as i32, map.height());
        let mut figures = Vec::new();
        for at in shown.intersection(map.bounds()).tiles() {
            self.add_tile(at, &mut figures);
        }
        for up in 0..=POLE_HEIGHT {
            let figure = if up == POLE_HEIGHT { Figure::Flag } else { Figure::Pole };
            figures.push(Placed::in_tile(figure, self.course.exit - Pos::new(0, up)));
        }
        if self.draft.is_none() {
            figures.extend(self.path.iter().map(|&feet| Placed::at(Figure::Path, feet)));
            self.add_actors(&mut figures);
        }
        let frame = (self.world.tick / TICKS_A_FRAME) as usize;
        for placed in &mut figures {
            placed.frame = frame;
        }
        figures.extend(self.hero(frame));
        figures.sort_by_key(|placed| layer(placed.figure));
        figures
    }

    fn add_tile(&self, at: Pos, figures: &mut Vec<Placed>) {
        let map = self.map();
        // A hill goes on behind whatever stands in front of it.
        let is_hill = |side: Dir| map.get(at.step(side)) == Some(&BACKDROP);
        let is_ledge = figure_at(map, at) == Some(Figure::Ledge);
        if (is_ledge && is_hill(Dir::South))
            || is_hill(Dir::North)
            || (is_hill(Dir::West) && is_hill(Dir::East))
        {
            figures.push(Placed::in_tile(Figure::Hill, at));
        }
        if self.draft.is_none() && self.world.has_spent(at) {
            if self.course.tile(self.world, at) == StripTile::Solid {
                figures.push(Placed::in_tile(Figure::Block, at));
            }
        } else if let Some(kind) = ActorKind::of(map[at]) {
            if self.draft.is_some() || at.x > self.world.horizon {
                let placed = Placed { is_mirrored: true, ..Placed::in_tile(actor_figure(kind), at) };
                figures.push(placed);
                figures.extend(ActorKind::is_winged(map[at]).then(|| wings_of(placed)));
            }
        } else if let Some(figure) = figure_at(map, at) {
            figures.push(Placed { is_mirrored: is_right_of_pipe(map, at), ..Placed::in_tile(figure, at) });
        }
    }

    fn add_actors(&self, figures: &mut Vec<Placed>) {
        for actor in &self.world.actors {
            let placed = Placed {
                is_mirrored: actor.facing < 0,
                ..Placed::at(actor_figure(actor.kind), actor.body.at)
            };
            figures.push(placed);
            figures.extend(actor.winged.then(|| wings_of(placed)));
        }
        for plant in self.course.plants(self.world) {
            // It is as tall as it can ever be, with the rest of it hidden in the pipe.
            let feet = Pos::new(plant.at.x, plant.at.y - plant.height + TILE + TILE / 4);
            figures.push(Placed::at(Figure::Plant, feet));
        }
    }

    fn hero(&self, frame: usize) -> Option<Placed> {
        let (world, body) = (self.world, self.world.player);
        let is_blinking = world.fate == Fate::Playing && (world.safe_ticks_left / BLINK_TICKS) % 2 == 1;
        let figure = match world.fate {
            _ if self.draft.is_some() || is_blinking => return None,
            Fate::Dead => Figure::Fallen,
            _ if world.is_big() => Figure::BigHero,
            _ => Figure::Hero,
        };
        // The first frame stands, and the second strides or leaps.
        let frame = if body.grounded && body.speed.x != 0 { frame } else { usize::from(!body.grounded) };
        Some(Placed { figure, feet: body.at, is_mirrored: body.speed.x < 0, frame })
    }
}

/// Lower ones are drawn first.
fn layer(figure: Figure) -> u8 {
    match figure {
        Figure::Hill => 0,
        Figure::Path | Figure::Plant | Figure::Flag | Figure::Pole => 1,
        _ => 2,
    }
}

fn wings_of(owner: Placed) -> Placed {
    Placed { figure: Figure::Wings, feet: owner.feet - Pos::new(0, TILE * 3 / 4), ..owner }
}

fn actor_figure(kind: ActorKind) -> Figure {
    match kind {
        ActorKind::Walker => Figure::Walker,
        ActorKind::Turtle { careful: false } => Figure::Turtle,
        ActorKind::Turtle { careful: true } => Figure::CarefulTurtle,
        ActorKind::Spiky => Figure::Spiky,
        ActorKind::Shell => Figure::Shell,
        ActorKind::Bullet => Figure::Bullet,
        ActorKind::PowerUp => Figure::PowerUp,
    }
}

fn is_pipe(map: &Grid<char>, at: Pos) -> bool {
    map.get(at).is_some_and(|&glyph| "tT<>[]".contains(glyph))
}

fn is_right_of_pipe(map: &Grid<char>, at: Pos) -> bool {
    let leftward = (0..MOST_PIPE_TILES_IN_A_ROW).take_while(|&back| is_pipe(map, at - Pos::new(back, 0)));
    is_pipe(map, at) && leftward.count().is_multiple_of(2)
}

/// What a tile shows before play has changed it.
pub fn figure_at(map: &Grid<char>, at: Pos) -> Option<Figure> {
    let (glyph, above) = (*map.get(at)?, map.get(at.step(Dir::North)).copied());
    Some(match glyph {
        GROUND if above == Some(GROUND) => Figure::Earth,
        GROUND => Figure::Grass,
        BACKDROP => Figure::Hill,
        '#' | 'D' => Figure::Block,
        'S' | 'C' | 'U' | 'L' => Figure::Brick,
        'Q' | '!' | '?' | '@' => Figure::Box,
        'o' => Figure::Coin,
        '%' => Figure::Ledge,
        '*' | 'B' if above != Some(glyph) => Figure::Cannon,
        '*' | 'B' | 'b' => Figure::CannonBase,
        _ if is_pipe(map, at) && is_pipe(map, at.step(Dir::North)) => Figure::Pipe,
        _ if is_pipe(map, at) => Figure::PipeMouth,
        _ => actor_figure(ActorKind::of(glyph)?),
    })
}
