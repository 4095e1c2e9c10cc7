//! The `prove` step: lets through only levels that are playable and are what they claim to be.

use rustc_hash::{FxHashMap, FxHashSet};

use super::blueprint::PlanId;
use super::draft::Draft;
use crate::base::error::{Error, Result};
use crate::base::geometry::Dir;
use crate::base::limits;
use crate::base::verdict::Verdict;
use crate::level::Level;
use crate::level::builder::LevelBuilder;
use crate::level::entity::{EntityKind, Item};
use crate::proof::Budget;

/// Without `demand`, the level comes through whatever its verdict.
pub fn prove(draft: Draft, budget: Budget, demand: bool) -> Result<Level> {
    check_links(&draft)?;
    let mut level = draft.level;
    limits::CHANNELS.check(
        level.entities.iter().filter_map(|entity| entity.kind.channel()).collect::<FxHashSet<_>>().len(),
    )?;

    limits::ENTITIES.check(level.entities.len())?;
    level.entities.iter().try_for_each(|entity| limits::NEEDS.check(entity.kind.needs().len()))?;
    level.legend = level.legend.trimmed(level.map.cells());
    // Any flaw that is left comes of where things happened to fall, so another attempt may do better.
    let mut level =
        LevelBuilder::from_parts(level).finish().map_err(|flaw| Error::unmet(flaw.error.one_line()))?;
    let proof = level.prove_within(budget);
    if !demand {
        return Ok(Level { solution: proof.solution, ..level });
    }
    if proof.verdict != Verdict::Playable {
        return Err(Error::unmet(format!("{}: {}", proof.verdict, proof.reason.unwrap_or_default())));
    }
    let mut lost = proof.out_of_reach.iter().map(|entity| &level.entities[entity.index()]);
    if let Some(entity) =
        lost.find(|entity| entity.kind.gives().is_some() || entity.kind == EntityKind::Treasure)
    {
        return Err(Error::unmet(format!("{} is out of reach", level.describe(entity))));
    }
    check_spending(&level)?;
    level.solution = proof.solution;
    Ok(level)
}

/// Tiles of two rooms may meet only where a link says so, and must for each link.
fn check_links(Draft { level, owners, .. }: &Draft) -> Result<()> {
    let id = |room: PlanId| &level.rooms[room.index()].id;
    let links = || level.links.iter().filter(|link| !link.stairs);
    let doorways: FxHashMap<_, _> = links().filter_map(|link| Some((link.at?, link))).collect();
    let open: FxHashSet<_> =
        links().filter(|link| link.at.is_none()).map(|link| (&link.from, &link.to)).collect();
    let (mut joined, mut touching) = (FxHashSet::default(), FxHashSet::default());
    for (at, &owner) in owners.iter().filter(|&(at, _)| level.is_walkable(at)) {
        for next in [at.step(Dir::East), at.step(Dir::South)] {
            if !level.is_walkable(next) || owners[next] == owner {
                continue;
            }
            let (Some(here), Some(there)) = (owner.map(id), owners[next].map(id)) else {
                return Err(Error::unmet(format!("the floor at {at} belongs to no room")));
            };
            if let Some(pair) = [(here, there), (there, here)].into_iter().find(|pair| open.contains(pair)) {
                touching.insert(pair);
                continue;
            }
            let links_them = |at| {
                doorways
                    .get(at)
                    .is_some_and(|link| [(here, there), (there, here)].contains(&(&link.from, &link.to)))
            };
            let Some(doorway) = [&at, &next].into_iter().find(|at| links_them(*at)) else {
                return Err(Error::unmet(format!(
                    "rooms {here} and {there} meet at {at}, where they have no link"
                )));
            };
            joined.insert(*doorway);
        }
    }
    match links()
        .find(|link| !link.at.map_or(touching.contains(&(&link.from, &link.to)), |at| joined.contains(&at)))
    {
        Some(link) => Err(Error::unmet(format!("the link {}–{} is blocked", link.from, link.to))),
        None => Ok(()),
    }
}

/// There must be enough to open every door, or what lies behind the last could not be had.
fn check_spending(level: &Level) -> Result<()> {
    let mut balance: FxHashMap<&Item, i64> = FxHashMap::default();
    level
        .entities
        .iter()
        .filter_map(|entity| entity.kind.gives())
        .for_each(|item| *balance.entry(item).or_default() += 1);
    for door in
        level.entities.iter().filter(|entity| matches!(entity.kind, EntityKind::Door { consumes: true, .. }))
    {
        for item in door.kind.needs() {
            if *balance.entry(item).and_modify(|left| *left -= 1).or_insert(-1) < 0 {
                return Err(Error::unmet(format!("there is too little `{item}` to open every door")));
            }
        }
    }
    Ok(())
}
