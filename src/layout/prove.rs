//! The `prove` step: lets through only levels that are playable and are what they claim to be.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::seal::seal_leaks;
use crate::base::body::Body;
use crate::base::error::{Error, Result};
use crate::base::flood::Flood;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::verdict::Verdict;
use crate::level::builder::LevelBuilder;
use crate::level::entity::{EntityKind, Item};
use crate::level::{Level, Link, RoomId};
use crate::proof::{Budget, Proof};

/// Turns a draft into a level with its solution. Without `require_playable`, the level comes through
/// whatever its verdict.
pub fn prove(mut draft: Draft, budget: Budget, require_playable: bool) -> Result<Level> {
    let sealed = seal_leaks(&mut draft);
    if require_playable {
        sealed?;
        check_rooms_in_reach(&draft)?;
    }
    check_links(&draft)?;
    check_wide_body(&draft)?;
    draft.list_room_tiles();
    let mut level = finish_level(draft.level)?;
    let proof = level.prove_within(budget);
    if require_playable {
        check_playable(&level, &proof)?;
        check_enough_to_spend(&level)?;
    }
    level.solution = proof.solution;
    Ok(level)
}

/// Checks a generated level as strictly as one that is read from a file.
fn finish_level(mut level: Level) -> Result<Level> {
    let channels: FxHashSet<_> = level.entities.iter().filter_map(|entity| entity.channel()).collect();
    limits::CHANNELS.check(channels.len())?;
    limits::ENTITIES.check(level.entities.len())?;
    for entity in &level.entities {
        limits::NEEDS.check(entity.kind.needs().len())?;
    }
    level.legend = level.legend.trimmed(level.map.cells());
    // Any flaw that is left comes of where things happened to fall, so another attempt may do better.
    LevelBuilder::from_parts(level).finish().map_err(|flaw| Error::unmet(flaw.error.one_line()))
}

/// The level must be playable, with every item and treasure within reach.
fn check_playable(level: &Level, proof: &Proof) -> Result<()> {
    if proof.verdict != Verdict::Playable {
        let reason = proof.reason.as_deref().unwrap_or_default();
        return Err(Error::unmet(format!("{}: {reason}", proof.verdict)));
    }
    for id in &proof.out_of_reach {
        let entity = &level.entities[id.index()];
        if entity.kind.gives().is_some() || entity.kind == EntityKind::Treasure {
            return Err(Error::unmet(format!("{} is out of reach", level.describe(entity))));
        }
    }
    Ok(())
}

/// The tiles that can be stood on, and those where a player is put down.
fn with_gates_open(level: &Level, is_ground: impl FnMut(Pos) -> bool) -> (Grid<bool>, Vec<Pos>) {
    let mut open = Grid::from_fn(level.map.width(), level.map.height(), is_ground);
    let mut arrivals = vec![level.start];
    for entity in &level.entities {
        match entity.kind {
            EntityKind::Switch { .. } => open[entity.at] = false,
            EntityKind::Stairs { to } => arrivals.push(to),
            _ => {}
        }
    }
    (open, arrivals)
}

/// With every gate open, there must be a way into each room. None leads on through the goal or a switch.
fn check_rooms_in_reach(draft: &Draft) -> Result<()> {
    let level = &draft.level;
    let (mut open, arrivals) = with_gates_open(level, |at| level.can_be_entered(at));
    open[level.goal] = false;
    let flood = Flood::fill(level.map.size(), arrivals, |at| open[at]);
    let mut is_reached = vec![false; level.rooms.len()];
    for room in flood.tiles().chain([level.goal]).filter_map(|at| draft.owner(at)) {
        is_reached[room.index()] = true;
    }
    match is_reached.iter().position(|&is_reached| !is_reached) {
        Some(index) => Err(Error::unmet(format!("room {} is sealed off", level.rooms[index].id))),
        None => Ok(()),
    }
}

/// There must be enough to open every door, or what lies behind the last could not be had.
fn check_enough_to_spend(level: &Level) -> Result<()> {
    let mut supply: FxHashMap<&Item, usize> = FxHashMap::default();
    for item in level.entities.iter().filter_map(|entity| entity.kind.gives()) {
        *supply.entry(item).or_default() += 1;
    }
    for entity in &level.entities {
        let EntityKind::Door { needs, consumes: true, .. } = &entity.kind else { continue };
        for item in needs {
            let left = supply.entry(item).or_default();
            if *left == 0 {
                return Err(Error::unmet(format!("there is too little `{item}` to open every door")));
            }
            *left -= 1;
        }
    }
    Ok(())
}

/// With every gate open, a body as wide as the doors must be able to get to every walkable tile.
fn check_wide_body(draft: &Draft) -> Result<()> {
    let level = &draft.level;
    if draft.door_width == 1 {
        return Ok(());
    }
    let (open, mut arrivals) = with_gates_open(level, |at| level.is_walkable(at));
    // The far side of a ford is come to by water.
    let fords = level.links.iter().filter(|link| link.at.is_some_and(|at| !level.is_walkable(at)));
    arrivals.extend(
        fords.flat_map(|ford| level.rooms.iter().filter(|room| room.id == ford.to)).map(|room| room.at),
    );
    let body = Body { side: draft.door_width, is_open: |at| open.get(at) == Some(&true) };
    let starts = arrivals.into_iter().flat_map(|at| body.positions_over(at)).filter(|&at| body.fits(at));
    let flood = Flood::fill(level.map.size(), starts, |at| body.fits(at));
    let is_reached = |tile| body.positions_over(tile).any(|at| flood.steps(at).is_some());
    match open.iter().find(|&(at, &is_open)| is_open && !is_reached(at)) {
        Some((at, _)) => {
            Err(Error::unmet(format!("a body {} tiles wide cannot get to {at}", draft.door_width)))
        }
        None => Ok(()),
    }
}

/// Tiles of two rooms may meet only where a link says so, and must for each link.
fn check_links(draft: &Draft) -> Result<()> {
    let level = &draft.level;
    let mut checker = LinkChecker::new(level);
    for (at, &owner) in draft.owners.iter().filter(|&(at, _)| level.is_walkable(at)) {
        for next in [at.step(Dir::East), at.step(Dir::South)] {
            if !level.is_walkable(next) || draft.owners[next] == owner {
                continue;
            }
            let (Some(here), Some(there)) = (owner, draft.owners[next]) else {
                return Err(Error::unmet(format!("the floor at {at} belongs to no room")));
            };
            checker.record_meeting(draft.room_id(here), draft.room_id(there), [at, next])?;
        }
    }
    let is_ford = |link: &Link| link.at.is_some_and(|at| !level.terrain(at).needs.is_empty());
    match walking_links(level).find(|link| !checker.was_found(link) && !is_ford(link)) {
        Some(link) => Err(Error::unmet(format!("the link {}–{} is blocked", link.from, link.to))),
        None => Ok(()),
    }
}

/// The links whose rooms must touch.
fn walking_links(level: &Level) -> impl Iterator<Item = &Link> {
    level.links.iter().filter(|link| !link.stairs)
}

/// Matches the places where rooms meet with the level's links.
#[derive(Default)]
struct LinkChecker<'a> {
    by_doorway: FxHashMap<Pos, &'a Link>,
    /// The two rooms of each link that has no doorway.
    open_links: FxHashSet<(&'a RoomId, &'a RoomId)>,
    /// Those of each kind at which the rooms were found to meet.
    found_doorways: FxHashSet<Pos>,
    found_open_links: FxHashSet<(&'a RoomId, &'a RoomId)>,
}

impl<'a> LinkChecker<'a> {
    fn new(level: &'a Level) -> Self {
        let mut checker = Self::default();
        for link in walking_links(level) {
            if let Some(doorway) = link.doorway() {
                checker.by_doorway.extend(doorway.tiles().map(|at| (at, link)));
            } else {
                checker.open_links.insert((&link.from, &link.to));
            }
        }
        checker
    }

    /// Notes that two rooms meet at two neighbouring tiles. Fails if no link allows that.
    fn record_meeting(&mut self, here: &'a RoomId, there: &'a RoomId, tiles: [Pos; 2]) -> Result<()> {
        let either_way = [(here, there), (there, here)];
        for at in tiles {
            if self.by_doorway.get(&at).is_some_and(|link| either_way.contains(&(&link.from, &link.to))) {
                self.found_doorways.insert(at);
                return Ok(());
            }
        }
        if let Some(&rooms) = either_way.iter().find(|rooms| self.open_links.contains(rooms)) {
            self.found_open_links.insert(rooms);
            return Ok(());
        }
        Err(Error::unmet(format!("rooms {here} and {there} meet at {}, where they have no link", tiles[0])))
    }

    fn was_found(&self, link: &'a Link) -> bool {
        match link.at {
            Some(doorway) => self.found_doorways.contains(&doorway),
            None => self.found_open_links.contains(&(&link.from, &link.to)),
        }
    }
}
