//! Stops the [diagonal leaks](crate::level::leaks) of a draft, so that its locks hold in games with eight moves.

use super::decorate::count_separate_ways;
use super::draft::{Draft, TileUse};
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;

/// Filling a tile can part two that met by its side, and leave them meeting at a corner.
const ROUNDS: usize = 4;

/// Fills one tile of each leak. It fails if neither can be spared.
pub fn seal_leaks(draft: &mut Draft) -> Result<()> {
    for _ in 0..ROUNDS {
        let leaks = draft.level.diagonal_leaks();
        if leaks.is_empty() {
            return Ok(());
        }
        for [one, other] in leaks {
            if !draft.level.can_be_entered(one) || !draft.level.can_be_entered(other) {
                continue;
            }
            let Some(at) = [one, other].into_iter().find(|&at| can_spare(draft, at)) else { continue };
            // It looks like what stands at the corner, so that a hedge does not get a piece of wall.
            let corners = [Pos::new(one.x, other.y), Pos::new(other.x, one.y)];
            let is_solid = |at: &Pos| !draft.level.can_be_entered(*at) && draft.level.terrain(*at).opaque;
            let glyph = corners.into_iter().find(is_solid).map(|corner| draft.level.map[corner]);
            draft.fill(at);
            draft.level.map[at] = glyph.unwrap_or(draft.level.map[at]);
        }
    }
    match draft.level.diagonal_leaks().first() {
        Some([one, other]) => {
            Err(Error::unmet(format!("a diagonal step from {one} to {other} gets round a gate")))
        }
        None => Ok(()),
    }
}

/// Whether nothing stands on a tile, and no way runs through it.
fn can_spare(draft: &Draft, at: Pos) -> bool {
    let level = &draft.level;
    let is_in_use = [level.start, level.goal].contains(&at)
        || matches!(draft.uses[at], TileUse::Spur | TileUse::Stairs)
        || level.entities.iter().any(|entity| entity.area().contains(at))
        || level.rooms.iter().any(|room| room.at == at)
        || level.links.iter().any(|link| link.doorway().is_some_and(|doorway| doorway.contains(at)));
    let is_open =
        |near: Pos| if level.is_walkable(at) { level.is_walkable(near) } else { level.can_be_entered(near) };
    !is_in_use && count_separate_ways(at.neighbours8().map(is_open)) <= 1
}
