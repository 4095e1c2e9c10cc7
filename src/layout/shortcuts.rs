//! Breaks through thin walls to close loops, where that bypasses nothing.

use super::blueprint::{PlanId, Way};
use super::draft::Draft;
use super::placement::Ward;
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Rng;
use crate::level::terrain::{FLOOR, WALL};

const THICKEST: usize = 7;

struct Tunnel {
    from: PlanId,
    to: PlanId,
    tiles: Vec<Pos>,
}

/// `wards` is by room, and `None` for a room that must keep its one way in. `neighbours` are the
/// rooms already linked. `chance` is for each pair of rooms that could be joined.
pub fn close(
    draft: &mut Draft,
    wards: &[Option<Ward>],
    neighbours: &mut [Vec<PlanId>],
    chance: f64,
    rng: &mut Rng,
) {
    let mut tunnels = Vec::new();
    for (at, owner) in draft.owners.iter() {
        if owner.is_some_and(|owner| wards[owner.index()].is_some()) {
            let found = [Dir::East, Dir::South]
                .into_iter()
                .filter(|&dir| draft.owner(at.step(dir)).is_none())
                .filter_map(|dir| tunnel(draft, at, dir));
            tunnels.extend(
                found.filter(|it| it.from != it.to && wards[it.from.index()] == wards[it.to.index()]),
            );
        }
    }
    rng.shuffle(&mut tunnels);
    tunnels.sort_by_key(|tunnel| tunnel.tiles.len());
    let mut tried = rustc_hash::FxHashSet::default();
    for Tunnel { from, to, tiles } in tunnels {
        let dir = Dir::ALL
            .into_iter()
            .find(|&dir| draft.owners.get(tiles[0].step(dir.opposite())) == Some(&Some(from)));
        let still_sound = dir
            .and_then(|dir| tunnel(draft, tiles[0].step(dir.opposite()), dir))
            .is_some_and(|now| now.tiles == tiles);
        if !still_sound
            || neighbours[from.index()].contains(&to)
            || !tried.insert((from.min(to), from.max(to)))
        {
            continue;
        }
        // A loop of three rooms saves little walking.
        let is_short =
            neighbours[from.index()].iter().any(|between| neighbours[between.index()].contains(&to));
        if !rng.chance(if is_short { chance * chance } else { chance }) {
            continue;
        }
        draft.connect(
            &Way { from, to, tight: false, gates: Vec::new(), window: false },
            (from, to),
            &tiles,
            true,
        );
        neighbours[from.index()].push(to);
        neighbours[to.index()].push(from);
    }
}

/// The wall from the floor at `from` to the next floor, if digging it would open nothing else.
fn tunnel(draft: &Draft, from: Pos, dir: Dir) -> Option<Tunnel> {
    let map = &draft.level.map;
    let is = |at: Pos, glyph| map.get(at) == Some(&glyph);
    let solid = |at: &Pos| is(*at, WALL) && dir.perpendicular().iter().all(|&side| is(at.step(side), WALL));
    let line = std::iter::successors(Some(from.step(dir)), |at| Some(at.step(dir)));
    let thickness = line.clone().take(THICKEST).take_while(solid).count();
    let to = line.clone().nth(thickness).filter(|_| thickness > 0)?;
    let owner = |at: Pos| draft.owner(at).filter(|_| is(at, FLOOR));
    let (near, far) = (owner(from)?, owner(to)?);
    // An end next to another room's tile is in a doorway, or just outside one.
    let is_inner =
        |at: Pos, room| at.neighbours4().iter().all(|&side| draft.owner(side).is_none_or(|it| it == room));
    (is_inner(from, near) && is_inner(to, far)).then(|| Tunnel {
        from: near,
        to: far,
        tiles: line.take(thickness).collect(),
    })
}
