//! Chooses the tiles for what a room holds.

use super::blueprint::{Blueprint, PlanId};
use super::decorate::count_separate_ways;
use super::draft::{Draft, TileUse};
use crate::base::body::Body;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::grammar::shape::Piece;
use crate::level::Level;
use crate::level::entity::{Entity, EntityKind};
use crate::level::terrain::FLOOR;

/// A room gets at most one extra for this many free tiles, so that it is not crowded.
const TILES_PER_EXTRA: usize = 3;

/// A room's free tiles, which are handed out one by one.
pub struct RoomFloor {
    room: PlanId,
    /// Once they are ranked, the best come last.
    tiles: Vec<Pos>,
    /// The tiles that its shape sets aside for its content.
    spots: Vec<Pos>,
    /// What cannot be walked through: switches, stairs and the goal.
    obstacles: Vec<Pos>,
    shape: Option<Symbol>,
}

impl RoomFloor {
    pub fn new(room: PlanId, tiles: Vec<Pos>) -> Self {
        Self { room, tiles, spots: Vec::new(), obstacles: Vec::new(), shape: None }
    }

    /// `piece` is in the map's coordinates.
    pub fn of_piece(room: PlanId, piece: &Piece<'_>) -> Self {
        let tiles = piece.tiles().map(|(at, _)| at).collect();
        let spots = piece.variant.spots.iter().map(|&spot| piece.origin + spot).collect();
        Self::of_shape(room, piece.variant.name.clone(), tiles, spots)
    }

    pub fn of_shape(room: PlanId, shape: Symbol, tiles: Vec<Pos>, spots: Vec<Pos>) -> Self {
        Self { spots, shape: Some(shape), ..Self::new(room, tiles) }
    }

    /// Gives up the tiles that stairs and other entities already stand on.
    fn drop_used_tiles(&mut self, draft: &Draft) {
        self.obstacles.extend(self.tiles.iter().filter(|&&at| draft.uses[at] == TileUse::Stairs));
        self.tiles.retain(|&at| draft.uses[at] == TileUse::Free);
    }

    /// A tile for an obstacle: one with a way all round it, or failing that, one that cuts nothing off.
    /// A body `body_side` tiles wide must still be able to go everywhere.
    pub fn take_for_obstacle(&mut self, draft: &Draft, body_side: i32) -> Option<Pos> {
        self.drop_used_tiles(draft);
        let level = &draft.level;
        let body = Body { side: body_side, is_open: |at| self.is_passable(level, at) };
        let spares_body = |at| body_side == 1 || body.can_do_without(at);
        let best = self.tiles.iter().rposition(|&at| self.has_way_round(level, at) && spares_body(at));
        let index = best.or_else(|| {
            self.tiles.iter().rposition(|&at| self.cuts_nothing_off(level, at) && spares_body(at))
        })?;
        let at = self.tiles.remove(index);
        self.obstacles.push(at);
        Some(at)
    }

    fn is_passable(&self, level: &Level, at: Pos) -> bool {
        level.is_walkable(at) && !self.obstacles.contains(&at)
    }

    fn has_way_round(&self, level: &Level, at: Pos) -> bool {
        self.is_passable(level, at) && at.neighbours8().into_iter().all(|near| self.is_passable(level, near))
    }

    /// A tile beside another obstacle does not count, since it may be the only way to that one.
    fn cuts_nothing_off(&self, level: &Level, at: Pos) -> bool {
        self.is_passable(level, at)
            && at.neighbours4().iter().all(|side| !self.obstacles.contains(side))
            && count_separate_ways(at.neighbours8().map(|near| self.is_passable(level, near))) <= 1
    }

    /// Sorts the tiles so that the best come last: the spots, and before them open tiles near the middle.
    fn rank_tiles(&mut self, level: &Level, rng: &mut Rng) {
        let centre = Rect::bounding(self.tiles.iter().copied()).map_or(Pos::default(), Rect::centre);
        rng.shuffle(&mut self.spots);
        self.tiles.retain(|&at| level.is_walkable(at));
        self.tiles.sort_by_cached_key(|&at| {
            let spot = self.spots.iter().position(|&spot| spot == at);
            let is_open = at.neighbours8().into_iter().all(|near| level.is_walkable(near));
            (spot, is_open, -at.distance(centre))
        });
    }

    fn take_best(&mut self) -> Option<Pos> {
        self.tiles.pop()
    }

    /// The best tile that can be made plain floor without leaving a hole in a shape's carpet or pool.
    fn take_bare(&mut self, level: &Level) -> Option<Pos> {
        let bare = self.tiles.iter().rposition(|&at| self.shape.is_none() || level.map[at] == FLOOR);
        bare.map(|index| self.tiles.remove(index)).or_else(|| self.take_best())
    }

    /// One of the `count` best tiles, at random. With a `count` of 0 it is the best.
    fn take_among_best(&mut self, count: usize, rng: &mut Rng) -> Option<Pos> {
        let best = self.tiles.len().checked_sub(1)?;
        Some(self.tiles.remove(best - rng.below(count)))
    }

    /// Any tile but the worst quarter, which lie by the walls and doorways. There must be one left.
    fn take_for_extra(&mut self, rng: &mut Rng) -> Pos {
        let skipped = self.tiles.len() / 4;
        let index = skipped + rng.below(self.tiles.len() - skipped);
        self.tiles.swap_remove(index)
    }
}

/// Places the start or the goal, what the room's tasks hold, the room's own `at`, and as many of `extras`
/// as there is space for.
pub fn furnish(
    draft: &mut Draft,
    blueprint: &Blueprint,
    mut floor: RoomFloor,
    extras: &[&Symbol],
    rng: &mut Rng,
) -> Result<()> {
    let room = floor.room;
    rng.begin_choice("contents", room.index());
    let plan = blueprint.room(room);
    let too_small =
        || Error::unmet(format!("room {} (`{}`) is too small for what it holds", plan.id, plan.symbol));
    draft.room_bounds[room.index()] = Rect::bounding(floor.tiles.iter().copied());
    floor.drop_used_tiles(draft);
    floor.rank_tiles(&draft.level, rng);

    if room == blueprint.goal {
        // A wide body that cannot pass the goal has won.
        draft.level.goal = floor.take_for_obstacle(draft, 1).ok_or_else(too_small)?;
    }
    if room == blueprint.start {
        draft.level.start = floor.take_best().ok_or_else(too_small)?;
    }
    for (index, entity) in plan.contents.iter().enumerate() {
        let tile = if matches!(entity.kind, EntityKind::Switch { .. }) {
            floor.take_for_obstacle(draft, draft.door_width)
        } else {
            // The first gets the best tile, and the rest are spread over the better half of the room.
            let choices = if index == 0 { 0 } else { floor.tiles.len() / 2 };
            floor.take_among_best(choices, rng)
        };
        draft.add_entity(Entity { at: tile.ok_or_else(too_small)?, ..entity.clone() }, room);
    }

    let at = floor.take_bare(&draft.level).ok_or_else(too_small)?;
    draft.level.map[at] = FLOOR;
    draft.level.rooms[room.index()].at = at;
    draft.level.rooms[room.index()].shape = floor.shape.take();

    let max_extras = floor.tiles.len() / TILES_PER_EXTRA;
    for type_name in extras.iter().take(max_extras) {
        let at = floor.take_for_extra(rng);
        draft.add_entity(Entity::new(at, EntityKind::from_type_name(type_name.as_str())), room);
    }
    Ok(())
}
