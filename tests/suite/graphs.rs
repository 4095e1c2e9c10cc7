//! Cyclic dungeons, and designers' graphs read from DOT.

use std::collections::BTreeSet;

use mossgate::{EdgeKind, Format, Level, Verdict};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::dungeons::{assert_links_match_tiles, assert_sound, open_share};
use crate::folder::{CommandOutput, Folder};
use crate::{count_gated_links, dungeon, export, is_lock, recipe, room_of_task, sweep};

/// The names of two rooms, sorted so that direction does not matter.
type RoomPair = [String; 2];

fn room_pair(one: impl ToString, other: impl ToString) -> RoomPair {
    let mut pair = [one.to_string(), other.to_string()];
    pair.sort();
    pair
}

fn linked_rooms(level: &Level) -> BTreeSet<RoomPair> {
    level.links().iter().map(|link| room_pair(&link.from, &link.to)).collect()
}

/// The rooms that the mission says should be linked.
fn following_rooms(level: &Level) -> BTreeSet<RoomPair> {
    let mission = level.mission().unwrap();
    let edges = mission.edges.iter().filter(|edge| edge.kind == EdgeKind::Follows);
    edges.map(|edge| room_pair(room_of_task(mission, &edge.from), room_of_task(mission, &edge.to))).collect()
}

fn count_entities(level: &Level, type_name: &str) -> usize {
    level.entities().iter().filter(|entity| entity.kind.type_name() == type_name).count()
}

#[test]
fn each_pattern_can_be_chosen_and_its_loops_are_on_the_tiles() {
    for (cycle, legend_entry) in [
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
        for (rooms, seed) in [("6", 0), ("25", 0), ("25", 1), ("25", 2)] {
            let level = dungeon(&recipe("cyclic", &[("cycle", cycle), ("rooms", rooms)]), seed);
            let picture = export(&level, Format::Ascii);
            assert!(picture.contains(legend_entry), "{picture}");
            assert!(picture.contains(&format!("loops: {cycle}")), "{picture}");
            assert_eq!(linked_rooms(&level), following_rooms(&level));
            assert!(level.links().len() >= level.rooms().len(), "it has no loop:\n{picture}");
            assert_eq!(count_entities(&level, "stairs"), 0);
            assert!(open_share(&level) >= 0.24);
            assert_sound(&level);
        }
    }
}

/// Lays out a graph with the program. There is a level even if it cannot be won.
fn lay_out(dot: &str) -> (Level, CommandOutput) {
    let output = Folder::new().run_with("generate - --format json", dot);
    let level = Level::parse("out", &output.stdout).unwrap_or_else(|_| panic!("{}", output.stderr));
    assert_links_match_tiles(&level);
    (level, output)
}

#[test]
fn the_plain_vocabulary_is_read() {
    let (level, output) = lay_out(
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
    output.assert_succeeded();
    let warning = "room den: unknown label `tresure`; did you mean `treasure`?";
    assert!(output.stderr.contains(warning), "{}", output.stderr);

    let ids: Vec<&str> = level.rooms().iter().map(|room| room.id.as_str()).collect();
    assert_eq!(ids, ["start", "the hall", "armory", "cellar", "stair", "goal", "den"]);
    for (type_name, count) in [("valve", 1), ("switch", 1), ("barrier", 1), ("lever", 1), ("key", 2)] {
        assert_eq!(count_entities(&level, type_name), count, "{type_name}");
    }
    assert_eq!(count_gated_links(&level), 3);
}

#[test]
fn doors_can_differ_by_direction() {
    // In the letters of the Zelda corpus: the start, a room with a small key, the goal, and an empty room.
    let rooms = r#"0 [label="s"] 1 [label="e,k"] 2 [label="t"] 3 [label=""] 0 -> 3 3 -> 0 3 -> 3"#;
    for (arcs, verdict) in [
        ("0 -> 1 [label=k] 1 -> 0 1 -> 2", Verdict::Unwinnable),
        ("0 -> 1 1 -> 0 [label=K] 1 -> 2", Verdict::Playable),
        ("0 -> 1 1 -> 0 [label=K] 0 -> 2", Verdict::Softlock),
        ("0 -> 1 [label=l] 1 -> 0 [label=b] 3 -> 2 [label=k]", Verdict::Playable),
        ("0 -> 1 1 -> 0 0 -> 2 [label=s] 2 -> 0 [label=s]", Verdict::Unwinnable),
    ] {
        let (level, _) = lay_out(&format!("digraph {{ {rooms} {arcs} }}"));
        assert_eq!(level.prove().verdict, verdict, "{arcs}");
    }
}

#[test]
fn faults_are_told_in_the_designers_terms() {
    let folder = Folder::new();
    let dot = r#"graph { 4 [label=start] 7 [label="key red"] 4 -- 5 [label="lock red"] 5 -- 7 5 -- goal }"#;
    let verdict = folder.run_with("check -", dot).stdout;
    assert_eq!(verdict, "-: unwinnable: the key in room 7 lies behind the door 4–5 that needs it\n");
    let (_, output) = lay_out(dot);
    assert_eq!(output.status, 1);

    for (dot, message) in [
        ("graph { start -- goal; attic -- loft }", "these rooms: attic (`room`), loft (`room`)"),
        ("graph { start -- }", "not valid DOT: expected a node"),
        ("graph { }", "no rooms"),
        (&format!("graph {}", "{".repeat(100_000)), "levels of nesting"),
    ] {
        folder.run_with("check -", dot).assert_refused(message);
    }
}

#[test]
fn our_own_dot_is_read_back() {
    for name in ["temple", "keep", "cyclic", "caves"] {
        let first = dungeon(&recipe(name, &[]), 4);
        let first_dot = export(&first, Format::Dot);
        let (second, output) = lay_out(&first_dot);
        output.assert_succeeded();
        assert_eq!(output.stderr, "");
        assert_eq!(second.rooms().len(), first.rooms().len());
        let second_dot = export(&second, Format::Dot);
        assert_eq!(BTreeSet::from_iter(second_dot.lines()), BTreeSet::from_iter(first_dot.lines()));
    }
}

/// Lays out a graph with `label` on every edge, and checks that its links are just those edges.
fn lay_out_edges(edges: &[(usize, usize)], label: &str) -> Level {
    let body: String =
        edges.iter().map(|(from, to)| format!("{from} -- {to} [label=\"{label}\"]\n")).collect();
    let (level, output) = lay_out(&format!("graph {{ 0 [label=\"start, key\"] 1 [label=goal]\n{body}}}"));
    output.assert_succeeded();
    assert_eq!(linked_rooms(&level), edges.iter().map(|(from, to)| room_pair(from, to)).collect());
    level
}

/// The edges between every two of so many nodes. With five or more, it is not planar.
fn complete_graph(nodes: usize) -> Vec<(usize, usize)> {
    (0..nodes).flat_map(|from| (0..from).map(move |to| (from, to))).collect()
}

#[test]
fn stairs_stand_in_only_where_a_graph_is_not_planar() {
    assert_eq!(count_entities(&lay_out_edges(&complete_graph(4), ""), "stairs"), 0);
    assert_eq!(count_entities(&lay_out_edges(&complete_graph(5), ""), "stairs"), 2);

    let locked = lay_out_edges(&complete_graph(9), "lock");
    assert_eq!(locked.entities().iter().filter(|entity| is_lock(entity)).count(), 36);

    let star: Vec<_> = (1..70).map(|leaf| (0, leaf)).collect();
    lay_out_edges(&star, "");
}

/// A grid with diagonals, thinned out round a spanning tree.
fn random_planar_graph(seed: u64) -> Vec<(usize, usize)> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let width: usize = rng.random_range(2..9);
    let height = rng.random_range(2..7);
    let density = rng.random_range(0.05..0.6);
    let mut edges = Vec::new();
    for node in 1..width * height {
        let is_in_top_row = node < width;
        let is_in_left_column = node % width == 0;
        let earlier_neighbours = if is_in_top_row {
            vec![node - 1]
        } else if is_in_left_column {
            vec![node - width]
        } else {
            vec![node - 1, node - width, node - width - 1]
        };
        let tree_edge = rng.random_range(0..earlier_neighbours.len());
        for (index, neighbour) in earlier_neighbours.into_iter().enumerate() {
            if index == tree_edge || rng.random_bool(density) {
                edges.push((neighbour, node));
            }
        }
    }
    edges
}

#[test]
fn random_planar_graphs_seldom_need_stairs() {
    let graphs = sweep() / 5;
    let mut with_stairs = 0;
    for seed in 0..graphs {
        let level = lay_out_edges(&random_planar_graph(seed), "");
        if count_entities(&level, "stairs") > 0 {
            with_stairs += 1;
        }
    }
    eprintln!("{with_stairs} of {graphs} needed stairs");
    assert!(with_stairs * 10 <= graphs, "{with_stairs} of {graphs}");
}
