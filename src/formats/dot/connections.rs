//! Turns the arcs of a DOT file into the edges of a mission.
//!
//! An arc is two-way as a rule. But some files, such as those of the Zelda corpus, give each direction
//! its own arc, and there opposite arcs are paired up:
//!
//! ```text
//! a -> b       b -> a      the mission gets
//! free         free        one open way
//! lock red     lock red    one lock
//! free         (no arc)    a one-way door
//! lock red     free        a lock, and beside it a one-way door back
//! lock red     lock blue   two one-way locks
//! ```

use std::collections::BTreeMap;

use petgraph::stable_graph::NodeIndex;

use super::read::{DotWarnings, copy_attributes, copy_data, set_word};
use super::syntax::{DotArc, DotGraph};
use super::vocabulary::{ArcPassage, label_words};
use crate::base::error::{Error, Result};
use crate::grammar::graph::{Attribute, Attributes, Edge, EdgeKind, Graph};
use crate::layout::GraphPart;

/// The indices of two rooms, in the direction of an arc.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ArcEnds {
    from: usize,
    to: usize,
}

impl ArcEnds {
    fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }
}

/// What an arc with no `dir` attribute means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ArcMeaning {
    OneWay,
    TwoWay,
}

/// One way between two rooms, which becomes one edge of the mission.
struct ArcLane {
    ends: ArcEnds,
    passage: ArcPassage,
}

/// The arcs whose direction is still to be settled. It is ordered, so that the edges are too.
type UnpairedArcs = BTreeMap<ArcEnds, Vec<ArcPassage>>;

/// Adds the edges to a `mission` whose node n is the file's node n.
pub fn add_connections(dot: &DotGraph, mission: &mut Graph, warnings: &mut DotWarnings) -> Result<()> {
    let mut unpaired = UnpairedArcs::new();
    let mut lanes = Vec::new();
    for arc in dot.arcs.iter().filter(|arc| arc.from != arc.to) {
        let ends = ArcEnds { from: arc.from, to: arc.to };
        if let Some(kind) = arc.attributes.value("kind") {
            add_edge(mission, ends, read_own_edge(dot, arc, kind)?);
            continue;
        }
        let passage = read_passage(dot, arc, warnings);
        match arc.attributes.value("dir") {
            Some("both" | "none") => lanes.push(ArcLane { ends, passage }),
            _ => unpaired.entry(ends).or_default().push(passage),
        }
    }

    let meaning = arc_meaning(dot, &unpaired)?;
    while let Some((ends, forward)) = unpaired.pop_first() {
        let backward = match meaning {
            ArcMeaning::OneWay => unpaired.remove(&ends.reversed()).unwrap_or_default(),
            ArcMeaning::TwoWay => Vec::new(),
        };
        // A window is needed only where there is no door to look through.
        if forward.iter().chain(&backward).all(|passage| passage.window) {
            add_edge(mission, ends, to_edge(&ArcPassage { window: true, ..ArcPassage::default() }));
        } else {
            pair_arcs(ends, distinct_doors(forward), distinct_doors(backward), meaning, &mut lanes);
        }
    }
    for lane in &lanes {
        add_edge(mission, lane.ends, to_edge(&lane.passage));
    }
    Ok(())
}

/// An edge of one of our own files, which names its kind.
fn read_own_edge(dot: &DotGraph, arc: &DotArc, kind_name: &str) -> Result<Edge> {
    let Some((_, kind)) = EdgeKind::NAMES.into_iter().find(|(name, _)| *name == kind_name) else {
        let known = EdgeKind::NAMES.map(|(name, _)| name);
        return Err(Error::unknown("kind", kind_name, known).context(describe(dot, arc)));
    };
    let mut edge = Edge::from(kind);
    copy_attributes(&arc.attributes, &mut edge.attributes);
    Ok(edge)
}

fn read_passage(dot: &DotGraph, arc: &DotArc, warnings: &mut DotWarnings) -> ArcPassage {
    let mut passage = ArcPassage::default();
    copy_data(&arc.attributes, &mut passage.data, GraphPart::Edge);
    for word in label_words(&arc.attributes) {
        let is_known = passage.apply_word(word);
        if !is_known {
            warnings.add_unknown_word(
                &describe(dot, arc),
                &arc.attributes,
                word,
                ArcPassage::SUGGESTED_WORDS,
            );
        }
    }
    passage
}

fn describe(dot: &DotGraph, arc: &DotArc) -> String {
    format!("edge {}–{}", dot.nodes[arc.from].name, dot.nodes[arc.to].name)
}

/// What the graph's `arcs` attribute says. Without it, a `digraph` is one-way only if it has a Zelda start
/// or a pair of opposite arcs, since many are drawn with arrows just to show the order of play.
fn arc_meaning(dot: &DotGraph, arcs: &UnpairedArcs) -> Result<ArcMeaning> {
    match dot.attributes.value("arcs") {
        Some("one-way") => return Ok(ArcMeaning::OneWay),
        Some("two-way") => return Ok(ArcMeaning::TwoWay),
        Some(other) => return Err(Error::unknown("`arcs`", other, ["one-way", "two-way"])),
        None => {}
    }
    let has_zelda_start = dot.nodes.iter().any(|node| label_words(&node.attributes).any(|word| word == "s"));
    let has_opposite_arcs = arcs.keys().any(|ends| arcs.contains_key(&ends.reversed()));
    if dot.directed && (has_zelda_start || has_opposite_arcs) {
        Ok(ArcMeaning::OneWay)
    } else {
        Ok(ArcMeaning::TwoWay)
    }
}

/// Drops the windows, and each passage that repeats the one before it.
fn distinct_doors(mut passages: Vec<ArcPassage>) -> Vec<ArcPassage> {
    passages.dedup_by_key(|passage| ArcPassage { data: Attributes::default(), ..passage.clone() });
    passages.retain(|passage| !passage.window);
    passages
}

/// Adds to `lanes` the ways between two rooms, as in the table at the top of this file.
fn pair_arcs(
    ends: ArcEnds,
    forward: Vec<ArcPassage>,
    mut backward: Vec<ArcPassage>,
    meaning: ArcMeaning,
    lanes: &mut Vec<ArcLane>,
) {
    for mut passage in forward {
        if let Some(twin) = backward.iter().position(|other| other.has_same_gates(&passage)) {
            let twin = backward.swap_remove(twin);
            passage.secret |= twin.secret;
            for (name, value) in twin.data.iter() {
                passage.data.set(name, passage.data.get(name.as_str()).unwrap_or(value).clone());
            }
        } else if meaning == ArcMeaning::OneWay {
            let is_free_backward = backward.iter().any(ArcPassage::is_free);
            passage.one_way |= needs_valve(&passage, is_free_backward);
        }
        lanes.push(ArcLane { ends, passage });
    }
    let is_free_forward =
        lanes.iter().rev().take_while(|lane| lane.ends == ends).any(|lane| lane.passage.is_free());
    for mut passage in backward {
        passage.one_way = needs_valve(&passage, is_free_forward);
        lanes.push(ArcLane { ends: ends.reversed(), passage });
    }
}

/// Whether a one-way arc with no twin must be closed in the other direction. If that direction is free
/// anyway, an open lock may as well let the player through.
fn needs_valve(passage: &ArcPassage, is_other_direction_free: bool) -> bool {
    passage.is_free() || !is_other_direction_free
}

/// A passage as the edge that a recipe would write for it.
fn to_edge(passage: &ArcPassage) -> Edge {
    let mut edge = Edge::from(if passage.window { EdgeKind::Borders } else { EdgeKind::Tight });
    edge.attributes.clone_from(&passage.data);
    let attributes = &mut edge.attributes;
    if !passage.needs.is_empty() {
        set_word(attributes, "needs", &passage.needs.join("+"));
    }
    if passage.small_keys > 0 {
        set_word(attributes, "spends", &vec!["small key"; passage.small_keys].join("+"));
    }
    if let Some(barrier) = &passage.barrier {
        set_word(attributes, "barrier", &barrier.channel);
        set_flag(attributes, "off", barrier.open_when_off);
    }
    set_flag(attributes, "secret", passage.secret);
    set_flag(attributes, "valve", passage.one_way);
    set_flag(attributes, "window", passage.window);
    edge
}

/// A flag is 1 or absent.
fn set_flag(attributes: &mut Attributes, name: &str, is_set: bool) {
    if is_set {
        attributes.set(&name.into(), Attribute::Number(1.0));
    }
}

fn add_edge(mission: &mut Graph, ends: ArcEnds, edge: Edge) {
    mission.add_edge(NodeIndex::new(ends.from), NodeIndex::new(ends.to), edge);
}
