//! Cyclic dungeons, and designers' graphs read from DOT.

use std::collections::BTreeSet;

use mossgate::{EdgeKind, EntityKind, Format, Level, Verdict};
use rand::{RngExt, SeedableRng};

use crate::commands::Folder;
use crate::dungeons::{assert_links_match_tiles, assert_sound, fill};
use crate::{dungeon, export, recipe, sweep};

fn pair(a: &str, b: &str) -> (String, String) {
    (a.min(b).to_owned(), a.max(b).to_owned())
}

fn links(level: &Level) -> BTreeSet<(String, String)> {
    level.links().iter().map(|link| pair(link.from.as_str(), link.to.as_str())).collect()
}

fn count(level: &Level, kind: &str) -> usize {
    level.entities().iter().filter(|entity| entity.kind.type_name() == kind).count()
}

#[test]
fn each_pattern_can_be_chosen_and_its_loops_are_on_the_tiles() {
    for (cycle, sign) in [
        ("two-paths", "trap"),
        ("two-keys", " x2"),
        ("hidden-shortcut", "secret door"),
        ("dangerous-route", "monster"),
        ("foreshadowing", "| window"),
        ("one-way-return", "one-way door"),
        ("lock-and-key", "spends small key"),
        ("blocked-retreat", "one-way door"),
        ("monster-patrol", "sentry"),
        ("altered-return", "barrier"),
        ("false-goal", "deep water, needs"),
        ("gambit", "one-way door"),
    ] {
        for (rooms, seed) in [(6, 0), (25, 0), (25, 1), (25, 2)] {
            let level = dungeon(&recipe("cyclic", &[("cycle", cycle), ("rooms", &rooms.to_string())]), seed);
            let (picture, mission) = (export(&level, Format::Ascii), level.mission().unwrap());
            assert!(picture.contains(sign) && picture.contains(&format!("loops: {cycle}")), "{picture}");
            let room = |id| {
                mission.nodes.iter().find(|task| task.id == id).unwrap().room.clone().unwrap().to_string()
            };
            let ways = mission.edges.iter().filter(|edge| edge.kind == EdgeKind::Follows);
            assert_eq!(
                links(&level),
                ways.map(|edge| pair(&room(edge.from.clone()), &room(edge.to.clone()))).collect()
            );
            assert!(
                level.links().len() >= level.rooms().len()
                    && count(&level, "stairs") == 0
                    && fill(&level) >= 0.3
            );
            assert_sound(&level);
        }
    }
}

/// The exit status, the level and the warnings.
fn lay_out(dot: &str) -> (i32, Level, String) {
    let (status, json, said) = Folder::new().run_with("generate - --format json", dot);
    let level = Level::parse("out", &json).unwrap_or_else(|_| panic!("{said}"));
    assert_links_match_tiles(&level);
    (status, level, said)
}

#[test]
fn the_plain_vocabulary_is_read() {
    let (status, level, said) = lay_out(
        r#"// A castle.
        graph {
          start -- "the hall" -- { armory cellar }
          armory [label="key red, monster, small key"]  cellar [label="switch blue\nlever gate"]
          "the hall" -- stair [label="lock red, lock gate"]
          stair -- goal [label="barrier blue, small lock"]
          armory -- cellar [label="one-" + "way"]  start -- goal [label=window]
          cellar -- den [label=secret]  den [label="tresure"]
        }"#,
    );
    assert_eq!(status, 0, "{said}");
    assert!(said.contains("room den: unknown label `tresure`; did you mean `treasure`?"), "{said}");
    let ids: Vec<&str> = level.rooms().iter().map(|room| room.id.as_str()).collect();
    assert_eq!(ids, ["start", "the hall", "armory", "cellar", "stair", "goal", "den"]);
    assert_eq!(
        ["valve", "switch", "barrier", "lever", "key"].map(|kind| count(&level, kind)),
        [1, 1, 1, 1, 2]
    );
    assert_eq!(level.links().iter().filter(|link| link.gated).count(), 3);
}

fn zelda(arcs: &str) -> Verdict {
    let (_, level, _) =
        lay_out(&format!(r#"digraph {{ 0 [label="s"] 1 [label="e,k"] 2 [label="t"] 3 [label=""] {arcs} }}"#));
    level.prove().verdict
}

#[test]
fn doors_can_differ_by_direction() {
    let rest = "0 -> 3 3 -> 0 3 -> 3";
    assert_eq!(zelda(&format!("{rest} 0 -> 1 [label=k] 1 -> 0 1 -> 2")), Verdict::Unwinnable);
    assert_eq!(zelda(&format!("{rest} 0 -> 1 1 -> 0 [label=K] 1 -> 2")), Verdict::Playable);
    assert_eq!(zelda(&format!("{rest} 0 -> 1 1 -> 0 [label=K] 0 -> 2")), Verdict::Softlock);
    assert_eq!(
        zelda(&format!("{rest} 0 -> 1 [label=l] 1 -> 0 [label=b] 3 -> 2 [label=k]")),
        Verdict::Playable
    );
    assert_eq!(
        zelda(&format!("{rest} 0 -> 1 1 -> 0 0 -> 2 [label=s] 2 -> 0 [label=s]")),
        Verdict::Unwinnable
    );
}

#[test]
fn faults_are_told_in_the_designers_terms() {
    let check = |dot| Folder::new().run_with("check -", dot);
    let dot = r#"graph { 4 [label=start] 7 [label="key red"] 4 -- 5 [label="lock red"] 5 -- 7 5 -- goal }"#;
    assert_eq!(check(dot).1, "-: unwinnable: the key in room 7 lies behind the door 4–5 that needs it\n");
    assert_eq!(lay_out(dot).0, 1);
    for (dot, message) in [
        ("graph { start -- goal; attic -- loft }", "these rooms: attic (`room`), loft (`room`)"),
        ("graph { start -- }", "not valid DOT: expected a node"),
        ("graph { }", "no rooms"),
        (&format!("graph {}", "{".repeat(100_000)), "levels of nesting"),
    ] {
        let (status, _, said) = Folder::new().run_with("check -", dot);
        assert!(status == 2 && said.contains(message), "{said}");
    }
}

#[test]
fn our_own_dot_is_read_back() {
    for name in ["temple", "keep", "cyclic", "caves"] {
        let first = dungeon(&recipe(name, &[]), 4);
        let (status, again, said) = lay_out(&export(&first, Format::Dot));
        assert_eq!((status, said.as_str(), again.rooms().len()), (0, "", first.rooms().len()));
        assert_eq!(
            export(&again, Format::Dot).lines().collect::<BTreeSet<_>>(),
            export(&first, Format::Dot).lines().collect()
        );
    }
}

fn assert_laid_out(edges: &[(usize, usize)], label: &str) -> Level {
    let body: String = edges.iter().map(|(a, b)| format!("{a} -- {b} [label=\"{label}\"]\n")).collect();
    let (status, level, said) =
        lay_out(&format!("graph {{ 0 [label=\"start, key\"] 1 [label=goal]\n{body}}}"));
    assert_eq!(status, 0, "{said}");
    assert_eq!(links(&level), edges.iter().map(|(a, b)| pair(&a.to_string(), &b.to_string())).collect());
    level
}

#[test]
fn stairs_stand_in_only_where_a_graph_is_not_planar() {
    let complete = |count| (0..count).flat_map(|a| (0..a).map(move |b| (a, b))).collect::<Vec<_>>();
    assert_eq!(count(&assert_laid_out(&complete(4), ""), "stairs"), 0);
    assert_eq!(count(&assert_laid_out(&complete(5), ""), "stairs"), 2);
    let locked = assert_laid_out(&complete(9), "lock");
    assert_eq!(
        locked
            .entities()
            .iter()
            .filter(|it| matches!(&it.kind, EntityKind::Door { needs, .. } if !needs.is_empty()))
            .count(),
        36
    );
    assert_laid_out(&(1..70).map(|leaf| (0, leaf)).collect::<Vec<_>>(), "");
}

#[test]
fn random_planar_graphs_seldom_need_stairs() {
    let (graphs, mut with_stairs) = (sweep() / 5, 0);
    for seed in 0..graphs {
        // A grid with diagonals, thinned out round a spanning tree.
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        let (width, height, density) =
            (rng.random_range(2..9), rng.random_range(2..7), rng.random_range(0.05..0.6));
        let mut edges = Vec::new();
        for node in 1usize..width * height {
            let (left, up) = ((node % width > 0).then(|| node - 1), node.checked_sub(width));
            let near: Vec<usize> = [left, up, left.and(up).map(|up| up - 1)].into_iter().flatten().collect();
            let sure = rng.random_range(0..near.len());
            edges.extend(
                near.iter()
                    .enumerate()
                    .filter(|(index, _)| *index == sure || rng.random_bool(density))
                    .map(|(_, &other)| (other, node)),
            );
        }
        with_stairs += u64::from(count(&assert_laid_out(&edges, ""), "stairs") > 0);
    }
    eprintln!("{with_stairs} of {graphs} needed stairs");
    assert!(with_stairs * 10 <= graphs, "{with_stairs} of {graphs}");
}
