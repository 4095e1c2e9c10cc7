//! What every generated dungeon promises, checked from its public fields alone.

use std::collections::{BTreeMap, BTreeSet};

use mossgate::{EdgeKind, EntityKind, Format, Level, Pos, Recipe, Verdict};
use petgraph::unionfind::UnionFind;

use crate::{dungeon, export, recipe, sweep};

const DUNGEONS: [&str; 8] = ["ascent", "temple", "keep", "gauntlet", "cyclic", "caves", "outpost", "first"];
const BY_ROOMS: [&str; 3] = ["temple", "keep", "gauntlet"];

fn tiles(level: &Level) -> impl Iterator<Item = Pos> {
    (0..level.height()).flat_map(|y| (0..level.width()).map(move |x| Pos::new(x, y)))
}

pub fn fill(level: &Level) -> f64 {
    tiles(level).filter(|&at| level.terrain(at).walkable).count() as f64
        / f64::from(level.width() * level.height())
}

/// With every gate shut, and with every gate open, the tiles must join the same rooms as `links`.
pub fn assert_links_match_tiles(level: &Level) {
    let number = |at: Pos| (at.y * level.width() + at.x) as usize;
    let room = |id| level.rooms().iter().position(|room| room.id == id).unwrap();
    let is_gate = |kind: &EntityKind| match kind {
        EntityKind::Door { needs, .. } => !needs.is_empty(),
        kind => matches!(kind, EntityKind::Valve { .. } | EntityKind::Barrier { .. }),
    };
    for shut in [true, false] {
        let blocks = |kind: &EntityKind| matches!(kind, EntityKind::Switch { .. }) || shut && is_gate(kind);
        let blocked: BTreeSet<Pos> =
            level.entities().iter().filter(|it| blocks(&it.kind)).map(|it| it.at).collect();
        let is_open = |at: Pos| level.terrain(at).walkable && !blocked.contains(&at);
        let mut by_tiles = UnionFind::new((level.width() * level.height()) as usize);
        for at in tiles(level).filter(|&at| is_open(at)) {
            for next in
                [Pos::new(at.x + 1, at.y), Pos::new(at.x, at.y + 1)].into_iter().filter(|&next| is_open(next))
            {
                by_tiles.union(number(at), number(next));
            }
        }
        for entity in level.entities() {
            if let EntityKind::Stairs { to } = entity.kind {
                by_tiles.union(number(entity.at), number(to));
            }
        }
        let mut by_links = UnionFind::new(level.rooms().len());
        for link in level.links().iter().filter(|link| !(shut && link.gated)) {
            by_links.union(room(link.from.clone()), room(link.to.clone()));
        }
        let pairs = level
            .rooms()
            .iter()
            .enumerate()
            .map(|(index, room)| (by_links.find(index), by_tiles.find(number(room.at))));
        let pairs: BTreeSet<_> = pairs.collect();
        let (links, floors): (BTreeSet<_>, BTreeSet<_>) = pairs.iter().copied().unzip();
        assert_eq!(
            (links.len(), floors.len()),
            (pairs.len(), pairs.len()),
            "{}",
            export(level, Format::Ascii)
        );
    }
}

pub fn assert_sound(level: &Level) {
    assert_eq!(level.prove().verdict, Verdict::Playable);
    assert_links_match_tiles(level);
    let mut taken = BTreeSet::from([level.start(), level.goal()]);
    assert!(
        level.entities().iter().all(|entity| taken.insert(entity.at) && level.terrain(entity.at).walkable)
    );
    assert!(level.rooms().iter().all(|room| !taken.contains(&room.at) && level.terrain(room.at).walkable));
}

#[test]
fn no_seed_fails() {
    for name in DUNGEONS {
        let recipe = recipe(name, &[]);
        (0..sweep()).for_each(|seed| assert_sound(&dungeon(&recipe, seed)));
    }
}

#[test]
fn every_size_is_met_and_packed() {
    for name in BY_ROOMS {
        for rooms in (5..=30).chain([50, 100, 250, 1000]) {
            let recipe = recipe(name, &[("rooms", &rooms.to_string())]);
            for seed in 0..(sweep() / rooms).max(1) {
                let level = dungeon(&recipe, seed);
                assert_sound(&level);
                assert!(
                    (level.rooms().len() as u64).abs_diff(rooms) * 10 <= rooms,
                    "{name}, {rooms} rooms, seed {seed}"
                );
                assert!(fill(&level) >= 0.3, "{name}, {rooms} rooms, seed {seed}");
            }
        }
    }
}

#[test]
fn a_tight_edge_is_always_a_link() {
    for name in BY_ROOMS {
        let level = dungeon(&recipe(name, &[("rooms", "80")]), 1);
        let mission = level.mission().unwrap();
        let room = |id| mission.nodes.iter().find(|task| task.id == id).unwrap().room.clone().unwrap();
        for edge in mission.edges.iter().filter(|edge| edge.kind == EdgeKind::Tight) {
            assert!(
                level
                    .links()
                    .iter()
                    .any(|link| link.from == room(edge.from.clone()) && link.to == room(edge.to.clone()))
            );
        }
    }
}

#[test]
fn a_temple_tells_the_whole_story_in_varied_rooms() {
    let (temple, mut shapes, mut loops) = (recipe("temple", &[]), BTreeSet::new(), 0);
    let mut locks = BTreeSet::new();
    for seed in 0..20 {
        let level = dungeon(&temple, seed);
        let labels: Vec<&str> =
            level.mission().unwrap().nodes.iter().map(|task| task.label.as_str()).collect();
        assert!(
            ["guardian", "hub", "mini-boss", "item", "key", "lock", "boss"]
                .iter()
                .all(|beat| labels.contains(beat))
        );
        let fields: serde_json::Value = serde_json::from_str(&export(&level, Format::Json)).unwrap();
        shapes.extend(fields["rooms"].as_array().unwrap().iter().map(|room| room["shape"].to_string()));
        loops += level.links().len() + 1 - level.rooms().len();
        locks.insert(level.links().iter().filter(|link| link.gated).count());
    }
    assert!(locks.len() >= 4, "{locks:?}");
    assert!(shapes.len() >= 20 && loops >= 10, "{loops} loops, {shapes:?}");
}

#[test]
fn a_keep_has_every_relation_between_keys_and_locks() {
    let level = dungeon(&recipe("keep", &[("rooms", "100")]), 1);
    let (mut several_keys, mut spent, mut locks) = (false, false, BTreeMap::new());
    for entity in level.entities() {
        if let EntityKind::Door { needs, consumes, .. } = &entity.kind {
            (several_keys, spent) = (several_keys || needs.len() > 1, spent || *consumes);
            needs.iter().take(usize::from(!consumes)).for_each(|item| *locks.entry(item).or_insert(0) += 1);
        }
    }
    assert!(several_keys && spent && locks.values().any(|count| *count > 1));
}

#[test]
fn pictures() {
    for name in Recipe::builtin_names() {
        insta::assert_snapshot!(
            name,
            String::from_utf8(recipe(name, &[]).generate(&1.into()).unwrap().export(Format::Ascii).unwrap())
                .unwrap()
        );
    }
}

/// Any change to what a seed makes shows here, on any machine.
#[test]
fn seed_catalogue() {
    let mut lines = Vec::new();
    for name in DUNGEONS {
        let recipe = recipe(name, &[]);
        for seed in (0..8).chain([u64::MAX]) {
            let level = dungeon(&recipe, seed);
            let digest = export(&level, Format::Json)
                .bytes()
                .fold(0u32, |sum, byte| sum.wrapping_mul(16_777_619) ^ u32::from(byte));
            let (size, steps) =
                (format!("{}x{}", level.width(), level.height()), level.solution().unwrap().len());
            let gates = level.links().iter().filter(|link| link.gated).count();
            let (rooms, links) = (level.rooms().len(), level.links().len());
            lines.push(format!("{digest:08x} {size:>7} {rooms:3} rooms {links:3} links {gates:2} gated {steps:4} steps  {name} {seed}"));
        }
    }
    insta::assert_snapshot!(lines.join("\n"));
}
