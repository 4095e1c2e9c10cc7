//! Says what would join the start to the goal, in a map whose terrain alone parts them.

use std::collections::BTreeSet;

use crate::base::flood::Flood;
use crate::base::geometry::Pos;
use crate::base::text::pluralise;
use crate::level::Level;
use crate::level::entity::EntityKind;
use crate::level::terrain::WALL;

/// Each glyph that is tried as floor costs a search of the map.
const MAX_GLYPHS_TRIED: usize = 8;
const MAX_TILES_LISTED: usize = 6;

/// `None` for a level that has rooms, whose maker knows what should join them, or that has more to its
/// ways than walking.
pub fn remedy(level: &Level) -> Option<String> {
    let changes_ways = |kind: &EntityKind| {
        matches!(
            kind,
            EntityKind::Stairs { .. }
                | EntityKind::Valve { .. }
                | EntityKind::Barrier { .. }
                | EntityKind::Switch { .. }
        )
    };
    if !level.rooms.is_empty() || level.entities.iter().any(|entity| changes_ways(&entity.kind)) {
        return None;
    }
    let remedies: Vec<String> = [other_floor(level), diagonal_step(level)].into_iter().flatten().collect();
    if remedies.is_empty() { fewest_to_dig(level) } else { Some(remedies.join(", or ")) }
}

/// With every lock open.
fn is_open(level: &Level, at: Pos) -> bool {
    level.map.contains(at) && (level.is_walkable(at) || !level.terrain(at).needs.is_empty())
}

fn other_floor(level: &Level) -> Option<String> {
    let walk = |also: Option<char>| {
        Flood::fill(level.map.size(), [level.start], |at| is_open(level, at) || Some(level.map[at]) == also)
    };
    let reached = walk(None);
    let shore = reached.tiles().flat_map(Pos::neighbours4).filter(|&at| reached.is_unreached(at));
    let glyphs: BTreeSet<char> = shore.map(|at| level.map[at]).filter(|&glyph| glyph != WALL).collect();
    let mut tried = glyphs.into_iter().take(MAX_GLYPHS_TRIED);
    let glyph = tried.find(|&glyph| walk(Some(glyph)).steps(level.goal).is_some())?;
    let name = match glyph {
        ' ' => "the spaces".to_owned(),
        _ => format!("`{glyph}` ({})", level.legend.terrain(glyph).name),
    };
    Some(format!(
        "taking {name} as floor would join them (in a plain map, `--floor {:?}`)",
        glyph.to_string()
    ))
}

fn diagonal_step(level: &Level) -> Option<String> {
    let path = path_with_fewest_leaps(level, |at| {
        at.neighbours8().into_iter().filter(|&next| is_open(level, next)).collect()
    })?;
    let steps: Vec<&[Pos]> = path.windows(2).filter(|step| step[0].distance(step[1]) > 1).collect();
    let first = steps.first()?;
    let (from, to) = (first[0], first[1]);
    Some(match steps.len() {
        1 => format!("a diagonal step from {from} to {to} would join them"),
        count => format!("{count} diagonal steps would join them, the first from {from} to {to}"),
    })
}

fn fewest_to_dig(level: &Level) -> Option<String> {
    let path = path_with_fewest_leaps(level, |at| at.neighbours4().into())?;
    let walls: Vec<String> = path.iter().filter(|&&at| !is_open(level, at)).map(Pos::to_string).collect();
    let listed = walls[..walls.len().min(MAX_TILES_LISTED)].join(", ");
    let more = if walls.len() > MAX_TILES_LISTED { " and on" } else { "" };
    (!walls.is_empty())
        .then(|| format!("digging {} would join them: {listed}{more}", pluralise(walls.len(), "tile")))
}

/// A way from the start to the goal that walks wherever it can, and otherwise takes one of the `leaps`
/// from a tile. Each round adds all that one more leap reaches, so the first to reach the goal has fewest.
fn path_with_fewest_leaps(level: &Level, leaps: impl Fn(Pos) -> Vec<Pos>) -> Option<Vec<Pos>> {
    let mut flood = Flood::new(level.map.size());
    flood.start_at(level.start);
    while flood.steps(level.goal).is_none() {
        let mut round = Vec::new();
        while let Some(at) = flood.next_tile() {
            round.push(at);
            for next in at.neighbours4().into_iter().filter(|&next| is_open(level, next)) {
                flood.reach(at, next);
            }
        }
        if round.is_empty() {
            return None;
        }
        for at in round {
            for next in leaps(at) {
                flood.reach(at, next);
            }
        }
    }
    let mut path: Vec<Pos> = flood.path_back(level.goal).collect();
    path.reverse();
    Some(path)
}
