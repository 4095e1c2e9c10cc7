//! Chooses the tiles for what a room holds.

use super::blueprint::{Blueprint, PlanId};
use super::draft::Draft;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::random::Rng;
use crate::dungeon::entity::{Entity, EntityKind};
use crate::dungeon::terrain::FLOOR;

/// A room's tiles, with those that its shape sets aside for its content.
pub struct Floor {
    pub room: PlanId,
    pub tiles: Vec<Pos>,
    pub spots: Vec<Pos>,
}

/// Places the start or the goal, the room's task, its `at`, and as many `extras` as there is space for.
pub fn furnish(
    draft: &mut Draft,
    blueprint: &Blueprint,
    floor: Floor,
    extras: Vec<EntityKind>,
    rng: &mut Rng,
) -> Result<()> {
    let Floor { room, mut tiles, mut spots } = floor;
    let (plan, level) = (&blueprint.rooms[room.index()], &mut draft.level);
    let centre = Rect::around(tiles.iter().copied()).map_or(Pos::default(), Rect::centre);
    tiles.retain(|at| level.walkable(*at) && !spots.contains(at));
    // The best tiles come last: open ones, where nothing stands in the way, near the middle.
    let is_open = |at: Pos| at.ring().into_iter().all(|near| level.walkable(near));
    tiles.sort_by_cached_key(|&at| (is_open(at), -at.distance(centre)));
    rng.shuffle(&mut spots);
    let too_small =
        || Error::unmet(format!("room {} (`{}`) is too small for what it holds", plan.id, plan.symbol));
    let mut best = |tiles: &mut Vec<Pos>| spots.pop().or_else(|| tiles.pop()).ok_or_else(too_small);
    if room == blueprint.goal {
        level.goal = best(&mut tiles)?;
    }
    if room == blueprint.start {
        level.start = best(&mut tiles)?;
    }
    for (index, thing) in plan.things.iter().enumerate() {
        // After the first, they are spread over the better half of the room.
        if let Some(last) = tiles.len().checked_sub(1).filter(|_| index > 0) {
            tiles.swap(last, last - rng.below(last / 2));
        }
        level.entities.push(Entity { at: best(&mut tiles)?, room: Some(plan.id.clone()), ..thing.clone() });
    }
    let at = tiles.pop().map_or_else(|| best(&mut tiles), Ok)?;
    (level.rooms[room.index()].at, level.map[at]) = (at, FLOOR);
    for kind in extras.into_iter().take(tiles.len() / 3) {
        let at = tiles.swap_remove(tiles.len() / 4 + rng.below(tiles.len() - tiles.len() / 4));
        level.entities.push(Entity { room: Some(plan.id.clone()), ..Entity::new(at, kind) });
    }
    Ok(())
}
