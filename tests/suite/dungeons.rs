//! What every generated dungeon promises, checked from its public fields alone.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use mossgate::{EdgeKind, Entity, EntityKind, Format, Level, Pos, Recipe, RoomId, Verdict};
use petgraph::unionfind::UnionFind;

use crate::{
    count_gated_links, dungeon, export, export_text, generate, is_lock, items, parse_json, recipe,
    room_of_task, sweep, tiles,
};

const DUNGEONS: [&str; 10] =
    ["ruins", "ascent", "temple", "keep", "gauntlet", "cyclic", "caves", "outpost", "first", "screens"];
const SIZED_BY_ROOMS: [&str; 3] = ["temple", "keep", "gauntlet"];

/// The share that is not wall. A lake takes up space as a room does.
pub fn open_share(level: &Level) -> f64 {
    let open = tiles(level).filter(|&at| level.terrain(at).glyph != '#').count();
    open as f64 / f64::from(level.width() * level.height())
}

/// The state of all locks, valves and barriers at once.
#[derive(Clone, Copy, PartialEq)]
enum Gates {
    Shut,
    Open,
}

fn blocks_its_tile(entity: &Entity, gates: Gates) -> bool {
    match entity.kind {
        EntityKind::Switch { .. } => true,
        EntityKind::Valve { .. } | EntityKind::Barrier { .. } => gates == Gates::Shut,
        _ => is_lock(entity) && gates == Gates::Shut,
    }
}

/// For each room, a number that it shares with just the rooms that it can walk or take stairs to.
fn components_by_tiles(level: &Level, gates: Gates) -> Vec<usize> {
    let blockers = level.entities().iter().filter(|entity| blocks_its_tile(entity, gates));
    let blocked: BTreeSet<Pos> = blockers.flat_map(|entity| entity.area().tiles()).collect();
    let is_opened = |at: Pos| gates == Gates::Open && !level.terrain(at).needs.is_empty();
    let is_open = |at: Pos| (level.terrain(at).walkable || is_opened(at)) && !blocked.contains(&at);
    let index = |at: Pos| (at.y * level.width() + at.x) as usize;

    let mut components = UnionFind::new((level.width() * level.height()) as usize);
    for at in tiles(level) {
        for neighbour in [Pos::new(at.x + 1, at.y), Pos::new(at.x, at.y + 1)] {
            if is_open(at) && is_open(neighbour) {
                components.union(index(at), index(neighbour));
            }
        }
    }
    for entity in level.entities() {
        if let EntityKind::Stairs { to } = entity.kind {
            components.union(index(entity.at), index(to));
        }
    }
    level.rooms().iter().map(|room| components.find(index(room.at))).collect()
}

/// The same, going by the level's `links`.
fn components_by_links(level: &Level, gates: Gates) -> Vec<usize> {
    let index = |id: &RoomId| level.rooms().iter().position(|room| room.id == *id).unwrap();
    let mut components = UnionFind::new(level.rooms().len());
    for link in level.links() {
        if gates == Gates::Open || !link.gated {
            components.union(index(&link.from), index(&link.to));
        }
    }
    components.into_labeling()
}

fn count_distinct<T: Ord>(values: impl IntoIterator<Item = T>) -> usize {
    values.into_iter().collect::<BTreeSet<T>>().len()
}

/// With every gate shut, and with every gate open, the tiles must join the same rooms as `links`.
pub fn assert_links_match_tiles(level: &Level) {
    for gates in [Gates::Shut, Gates::Open] {
        let by_links = components_by_links(level, gates);
        let by_tiles = components_by_tiles(level, gates);
        // Two groupings are the same if laying one over the other splits no group of either.
        let combined = count_distinct(by_links.iter().zip(&by_tiles));
        assert_eq!(count_distinct(&by_links), combined, "{}", export(level, Format::Ascii));
        assert_eq!(count_distinct(&by_tiles), combined, "{}", export(level, Format::Ascii));
    }
}

/// Every walkable tile is in a doorway or in one room, and each doorway faces from its `from` to its `to`.
fn assert_rooms_share_out_the_tiles(level: &Level) {
    let mut owners = HashMap::new();
    for room in level.rooms() {
        let bounds = room.bounds().unwrap();
        for at in room.tiles() {
            assert!(bounds.contains(at), "{at} in {}", room.id);
            assert_eq!(owners.insert(at, &room.id), None, "{at}");
        }
    }
    for link in level.links() {
        let Some(doorway) = link.doorway() else { continue };
        for at in doorway.tiles() {
            assert_eq!(owners.insert(at, &link.to), None, "{at}");
        }
        let ahead = owners.get(&doorway.min.step(link.facing.unwrap()));
        assert!(ahead.is_none_or(|room| [&link.from, &link.to].contains(room)), "{link:?}");
        let ahead = level.terrain(doorway.min.step(link.facing.unwrap()));
        assert!(ahead.walkable || !ahead.needs.is_empty(), "{link:?}");
    }
    assert!(tiles(level).all(|at| !level.terrain(at).walkable || owners.contains_key(&at)));
}

/// The level is playable, its links are true, and all that is in it has a floor tile to itself.
pub fn assert_sound(level: &Level) {
    assert_eq!(level.prove().verdict, Verdict::Playable);
    assert_links_match_tiles(level);
    assert_rooms_share_out_the_tiles(level);
    let mut taken = BTreeSet::from([level.start(), level.goal()]);
    for entity in level.entities() {
        let was_free = taken.insert(entity.at);
        assert!(was_free, "{entity:?}");
        assert!(level.terrain(entity.at).walkable, "{entity:?}");
    }
    for room in level.rooms() {
        assert!(!taken.contains(&room.at), "{room:?}");
        assert!(level.terrain(room.at).walkable, "{room:?}");
    }
}

#[test]
fn no_seed_fails() {
    for name in DUNGEONS {
        let recipe = recipe(name, &[]);
        for seed in 0..sweep() {
            assert_sound(&dungeon(&recipe, seed));
        }
    }
}

#[test]
fn every_size_is_met_and_packed() {
    for name in SIZED_BY_ROOMS {
        for rooms in (5..=30).chain([50, 100, 250, 1000]) {
            let recipe = recipe(name, &[("rooms", &rooms.to_string())]);
            for seed in 0..(sweep() / rooms).max(1) {
                let level = dungeon(&recipe, seed);
                assert_sound(&level);
                let missed_by = (level.rooms().len() as u64).abs_diff(rooms);
                assert!(missed_by * 10 <= rooms, "{name}, {rooms} rooms, seed {seed}");
                assert!(open_share(&level) >= 0.24, "{name}, {rooms} rooms, seed {seed}");
            }
        }
    }
}

#[test]
fn a_tight_edge_is_always_a_link() {
    for name in SIZED_BY_ROOMS {
        let level = dungeon(&recipe(name, &[("rooms", "80")]), 1);
        let mission = level.mission().unwrap();
        for edge in mission.edges.iter().filter(|edge| edge.kind == EdgeKind::Tight) {
            let from = room_of_task(mission, &edge.from);
            let to = room_of_task(mission, &edge.to);
            assert!(level.links().iter().any(|link| link.from == *from && link.to == *to));
        }
    }
}

#[test]
fn a_temple_tells_the_whole_story_in_varied_rooms() {
    let temple = recipe("temple", &[]);
    let mut shapes = BTreeSet::new();
    let mut lock_counts = BTreeSet::new();
    let mut loops = 0;
    for seed in 0..20 {
        let level = dungeon(&temple, seed);
        let tasks = &level.mission().unwrap().nodes;
        for label in ["guardian", "hub", "mini-boss", "item", "key", "lock", "boss"] {
            assert!(tasks.iter().any(|task| task.label.as_str() == label), "seed {seed} has no {label}");
        }
        let fields = parse_json(&export(&level, Format::Json));
        shapes.extend(items(&fields["rooms"]).iter().map(|room| room["shape"].to_string()));
        lock_counts.insert(count_gated_links(&level));
        loops += level.links().len() + 1 - level.rooms().len();
    }
    assert!(lock_counts.len() >= 4, "{lock_counts:?}");
    assert!(shapes.len() >= 20, "{shapes:?}");
    assert!(loops >= 10, "{loops} loops");
}

#[test]
fn a_keep_has_every_relation_between_keys_and_locks() {
    let level = dungeon(&recipe("keep", &[("rooms", "100")]), 1);
    let mut a_lock_needs_several_keys = false;
    let mut a_lock_spends_its_key = false;
    let mut locks_by_kept_key = BTreeMap::new();
    for entity in level.entities() {
        let EntityKind::Door { needs, consumes, .. } = &entity.kind else { continue };
        a_lock_needs_several_keys |= needs.len() > 1;
        if *consumes {
            a_lock_spends_its_key = true;
        } else if let Some(key) = needs.first() {
            *locks_by_kept_key.entry(key).or_insert(0) += 1;
        }
    }
    assert!(a_lock_needs_several_keys);
    assert!(a_lock_spends_its_key);
    assert!(locks_by_kept_key.values().any(|&locks| locks > 1));
}

#[test]
fn pictures() {
    for name in Recipe::builtin_names() {
        let picture = export_text(&generate(&recipe(name, &[]), 1), Format::Ascii);
        insta::assert_snapshot!(name, picture);
    }
}

/// Any change to what a seed makes shows here, on any machine.
#[test]
fn seed_catalogue() {
    let mut lines = Vec::new();
    for name in DUNGEONS {
        let recipe = recipe(name, &[]);
        for seed in (0..8).chain([u64::MAX]) {
            lines.push(format!("{}  {name} {seed}", summarise(&dungeon(&recipe, seed))));
        }
    }
    insta::assert_snapshot!(lines.join("\n"));
}

/// A hash of the level's whole file, and a few counts that hint at what has changed.
fn summarise(level: &Level) -> String {
    const FNV_PRIME: u32 = 16_777_619;
    let mut digest = 0u32;
    for byte in export(level, Format::Json).bytes() {
        digest = digest.wrapping_mul(FNV_PRIME) ^ u32::from(byte);
    }
    let size = format!("{}x{}", level.width(), level.height());
    let rooms = level.rooms().len();
    let links = level.links().len();
    let gated = count_gated_links(level);
    let steps = level.solution().unwrap().len();
    format!("{digest:08x} {size:>7} {rooms:3} rooms {links:3} links {gated:2} gated {steps:4} steps")
}
