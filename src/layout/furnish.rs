//! Chooses the tiles for what a room holds.

use super::blueprint::{Blueprint, PlanId};
use super::decorate::ways_meeting;
use super::draft::Draft;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::grammar::shape::Piece;
use crate::level::Level;
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::FLOOR;

/// A room's free tiles.
pub struct Floor {
    pub room: PlanId,
    tiles: Vec<Pos>,
    /// Those that its shape sets aside for its content.
    spots: Vec<Pos>,
    /// What cannot be walked through: switches, stairs and the goal.
    obstacles: Vec<Pos>,
    shape: Option<Symbol>,
}

impl Floor {
    pub fn new(room: PlanId, tiles: Vec<Pos>) -> Self {
        Self { room, tiles, spots: Vec::new(), obstacles: Vec::new(), shape: None }
    }

    /// `corner` is where the map begins on the piece's board.
    pub fn of(piece: &Piece<'_>, room: PlanId, corner: Pos) -> Self {
        let spots = piece.variant.spots.iter().map(|&spot| piece.origin + spot - corner).collect();
        Self {
            spots,
            shape: Some(piece.variant.name.clone()),
            ..Self::new(room, piece.tiles().map(|(at, _)| at - corner).collect())
        }
    }

    /// A tile for an obstacle: one with a way all round it, or failing that, one that cuts nothing off.
    pub fn take_open(&mut self, level: &Level) -> Option<Pos> {
        let is_free = |at: Pos| level.is_walkable(at) && !self.obstacles.contains(&at);
        let is_apart =
            |at: Pos| is_free(at) && at.neighbours4().iter().all(|side| !self.obstacles.contains(side));
        let open =
            self.tiles.iter().rposition(|&at| is_free(at) && at.neighbours8().into_iter().all(is_free));
        let index = open.or_else(|| {
            self.tiles
                .iter()
                .rposition(|&at| is_apart(at) && ways_meeting(at.neighbours8().map(is_free)) <= 1)
        })?;
        self.obstacles.push(self.tiles[index]);
        Some(self.tiles.remove(index))
    }

    /// The best come last: its spots, and before them open tiles near the middle.
    fn rank(&mut self, level: &Level, rng: &mut Rng) {
        let centre = Rect::bounding(self.tiles.iter().copied()).map_or(Pos::default(), Rect::centre);
        rng.shuffle(&mut self.spots);
        self.tiles.retain(|&at| level.is_walkable(at));
        let is_open = |at: Pos| at.neighbours8().into_iter().all(|near| level.is_walkable(near));
        self.tiles.sort_by_cached_key(|&at| {
            (self.spots.iter().position(|&spot| spot == at), is_open(at), -at.distance(centre))
        });
    }
}

/// Places the start or the goal, the room's task, its `at`, and as many `extras` as there is space for.
pub fn furnish(
    draft: &mut Draft,
    blueprint: &Blueprint,
    mut floor: Floor,
    extras: Vec<EntityKind>,
    rng: &mut Rng,
) -> Result<()> {
    let (room, level) = (floor.room, &mut draft.level);
    let plan = &blueprint.rooms[room.index()];
    draft.bounds[room.index()] = Rect::bounding(floor.tiles.iter().copied());
    floor.rank(level, rng);
    let too_small =
        || Error::unmet(format!("room {} (`{}`) is too small for what it holds", plan.id, plan.symbol));
    if room == blueprint.goal {
        level.goal = floor.take_open(level).ok_or_else(too_small)?;
    }
    if room == blueprint.start {
        level.start = floor.tiles.pop().ok_or_else(too_small)?;
    }
    for (index, thing) in plan.things.iter().enumerate() {
        let count = floor.tiles.len();
        let at = match thing.kind {
            EntityKind::Switch { .. } => floor.take_open(level),
            // After the first, they are spread over the better half of the room.
            _ => count
                .checked_sub(1)
                .map(|last| floor.tiles.remove(last - rng.below(index.min(1) * count / 2))),
        };
        level.entities.push(Entity {
            at: at.ok_or_else(too_small)?,
            room: Some(plan.id.clone()),
            ..thing.clone()
        });
    }
    let Floor { mut tiles, shape, .. } = floor;
    let at = tiles.pop().ok_or_else(too_small)?;
    (level.rooms[room.index()].at, level.map[at]) = (at, FLOOR);
    level.rooms[room.index()].shape = shape.map(|shape| shape.as_str().into());
    for kind in extras.into_iter().take(tiles.len() / 3) {
        let at = tiles.swap_remove(tiles.len() / 4 + rng.below(tiles.len() - tiles.len() / 4));
        level.entities.push(Entity { room: Some(plan.id.clone()), ..Entity::new(at, kind) });
    }
    Ok(())
}
