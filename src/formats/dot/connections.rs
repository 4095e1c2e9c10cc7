//! Turns the arcs of a DOT file into the edges of a mission.
//!
//! An arc is two-way unless its `dir` says otherwise. But some files, such as those of the Zelda corpus,
//! give each direction its own arc, and there opposite arcs are paired up:
//!
//! ```text
//! a -> b       b -> a      the mission gets
//! free         free        one open way
//! lock red     lock red    one lock
//! free         (no arc)    a one-way door
//! lock red     free        a lock, and beside it a one-way door back
//! lock red     lock blue   two one-way locks
//! ```

use std::collections::{BTreeMap, BTreeSet};

use petgraph::stable_graph::NodeIndex;

use super::compass::Compass;
use super::graph::{DotArc, DotGraph};
use super::label::arc_words;
use super::read::{LINK_NAME, copy_attributes, copy_data, keep_name, set_word};
use super::vocabulary::{ArcPassage, NeededItems};
use super::warnings::DotWarnings;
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

/// The arrows that Graphviz draws on an arc.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ArcArrows {
    /// Nothing on the arc speaks of arrows, so the file as a whole decides.
    Unstated,
    Forward,
    Back,
    Both,
    Neither,
}

/// Which ways an arc can be walked.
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

/// An arc that has been read. Its ends are in the direction of its arrow.
struct DrawnArc {
    ends: ArcEnds,
    arrows: ArcArrows,
    passage: ArcPassage,
}

/// The arcs that are still to become edges. It is ordered, so that the edges are too.
type UnpairedArcs = BTreeMap<ArcEnds, Vec<ArcPassage>>;

pub fn needed_items(dot: &DotGraph) -> NeededItems {
    let mut needed = NeededItems::default();
    for word in dot.arcs.iter().flat_map(|arc| arc_words(dot, arc)) {
        let mut passage = ArcPassage::default();
        passage.apply_word(&word.text);
        let channel = passage.barrier.map(|barrier| barrier.channel);
        needed.extend(passage.needs.into_iter().chain(channel).map(|item| item.to_lowercase()));
    }
    needed
}

/// Adds the edges to a `mission` whose node n is the file's node n.
pub fn add_connections(dot: &DotGraph, mission: &mut Graph, warnings: &mut DotWarnings) -> Result<()> {
    let compass = Compass::new(dot);
    let mut arcs = Vec::new();
    for arc in dot.arcs.iter().filter(|arc| arc.from != arc.to) {
        let ends = ArcEnds { from: arc.from, to: arc.to };
        if let Some(kind) = arc.attributes.value("kind") {
            add_edge(mission, ends, read_own_edge(dot, arc, kind)?);
            continue;
        }
        let arrows = read_arrows(dot, arc, warnings);
        let ends = if arrows == ArcArrows::Back { ends.reversed() } else { ends };
        arcs.push(DrawnArc { ends, arrows, passage: read_passage(dot, arc, &compass, warnings)? });
    }

    let unstated = unstated_meaning(dot, &arcs, &compass)?;
    let (mut one_way, mut two_way) = (UnpairedArcs::new(), UnpairedArcs::new());
    for DrawnArc { ends, arrows, passage } in arcs {
        let is_one_way = match arrows {
            ArcArrows::Unstated => unstated == ArcMeaning::OneWay,
            ArcArrows::Forward | ArcArrows::Back => true,
            ArcArrows::Both | ArcArrows::Neither => false,
        };
        let unpaired = if is_one_way { &mut one_way } else { &mut two_way };
        unpaired.entry(ends).or_default().push(passage);
    }
    let mut lanes = Vec::new();
    add_lanes(two_way, ArcMeaning::TwoWay, mission, &mut lanes);
    add_lanes(one_way, ArcMeaning::OneWay, mission, &mut lanes);
    for lane in &lanes {
        add_edge(mission, lane.ends, to_edge(&lane.passage));
    }
    Ok(())
}

/// Adds the doors among `unpaired` to `lanes`, and the windows straight to the `mission`.
fn add_lanes(mut unpaired: UnpairedArcs, meaning: ArcMeaning, mission: &mut Graph, lanes: &mut Vec<ArcLane>) {
    while let Some((ends, forward)) = unpaired.pop_first() {
        let backward = match meaning {
            ArcMeaning::OneWay => unpaired.remove(&ends.reversed()).unwrap_or_default(),
            ArcMeaning::TwoWay => Vec::new(),
        };
        // A window is needed only where there is no door to look through.
        if forward.iter().chain(&backward).all(|passage| passage.window) {
            let names = forward.into_iter().chain(backward).flat_map(|passage| passage.names).collect();
            add_edge(mission, ends, to_edge(&ArcPassage { window: true, names, ..ArcPassage::default() }));
        } else {
            pair_arcs(ends, distinct_doors(forward), distinct_doors(backward), meaning, lanes);
        }
    }
}

/// `dir` says which ends have an arrow, and `arrowhead=none` or `arrowtail=none` takes one away again.
fn read_arrows(dot: &DotGraph, arc: &DotArc, warnings: &mut DotWarnings) -> ArcArrows {
    let shows = |arrow| arc.attributes.value(arrow) != Some("none");
    let unstated = if dot.directed && !shows("arrowhead") { ArcArrows::Neither } else { ArcArrows::Unstated };
    let Some(dir) = arc.attributes.find("dir") else { return unstated };
    let (at_head, at_tail) = match dir.value.raw.as_str() {
        "forward" => (true, false),
        "back" => (false, true),
        "both" => (true, true),
        "none" => (false, false),
        _ => {
            let message = format!("{}: this `dir` is unknown, and is ignored", dot.describe(arc));
            warnings.add_first(&dir.span, message, "choose from: forward, back, both, none");
            return unstated;
        }
    };
    match (at_head && shows("arrowhead"), at_tail && shows("arrowtail")) {
        (true, false) => ArcArrows::Forward,
        (false, true) => ArcArrows::Back,
        (true, true) => ArcArrows::Both,
        (false, false) => ArcArrows::Neither,
    }
}

/// An edge of one of our own files, which names its kind.
fn read_own_edge(dot: &DotGraph, arc: &DotArc, kind_name: &str) -> Result<Edge> {
    let Some((_, kind)) = EdgeKind::NAMES.into_iter().find(|(name, _)| *name == kind_name) else {
        let known = EdgeKind::NAMES.map(|(name, _)| name);
        return Err(Error::unknown("kind", kind_name, known).context(dot.describe(arc)));
    };
    let mut edge = Edge::from(kind);
    copy_attributes(&arc.attributes, &mut edge.attributes, GraphPart::Edge);
    Ok(edge)
}

fn read_passage(
    dot: &DotGraph,
    arc: &DotArc,
    compass: &Compass,
    warnings: &mut DotWarnings,
) -> Result<ArcPassage> {
    let mut passage = ArcPassage::default();
    copy_data(&arc.attributes, &mut passage.data, GraphPart::Edge);
    for word in arc_words(dot, arc) {
        let earlier_barrier = passage.barrier.clone();
        if compass.is_point(arc, &word.text) {
            passage.names.push(word.text);
        } else if !passage.apply_word(&word.text) {
            warnings.add_unknown_word(dot.describe(arc), &word, &ArcPassage::SUGGESTED_WORDS);
            passage.names.push(word.text);
        } else if let Some(span) = word.span.filter(|_| compass.is_doubtful(&word.text)) {
            let message = format!("{}: `{}` is read as Zelda's letter", dot.describe(arc), word.text);
            warnings.add_first(span, message, "write `south` for the compass point");
        }
        if earlier_barrier.is_some() && passage.barrier != earlier_barrier {
            return Err(Error::input(format!("{} has two barriers", dot.describe(arc)))
                .hint("an edge holds one; put a room between them"));
        }
    }
    passage.needs.sort();
    Ok(passage)
}

/// What the graph's `arcs` attribute says. Without it, a `digraph` is one-way only if it has a Zelda start,
/// a pair of opposite arcs or a double arrow, since many have arrows just to show the order of play.
fn unstated_meaning(dot: &DotGraph, arcs: &[DrawnArc], compass: &Compass) -> Result<ArcMeaning> {
    match dot.attributes.value("arcs") {
        Some("one-way") => return Ok(ArcMeaning::OneWay),
        Some("two-way") => return Ok(ArcMeaning::TwoWay),
        Some(other) => return Err(Error::unknown("`arcs`", other, ["one-way", "two-way"])),
        None => {}
    }
    let arrows = arcs.iter().filter(|arc| arc.arrows != ArcArrows::Neither);
    let arrows: BTreeSet<ArcEnds> = arrows.map(|arc| arc.ends).collect();
    let shows_ways_back = arcs.iter().any(|arc| arc.arrows == ArcArrows::Both)
        || arrows.iter().any(|ends| arrows.contains(&ends.reversed()));
    if dot.directed && (compass.has_zelda_start || shows_ways_back) {
        Ok(ArcMeaning::OneWay)
    } else {
        Ok(ArcMeaning::TwoWay)
    }
}

/// Drops the windows and the repeats. The rest are sorted, so that the order of the file does not matter.
fn distinct_doors(mut passages: Vec<ArcPassage>) -> Vec<ArcPassage> {
    passages.sort_by_cached_key(ArcPassage::effect);
    passages.dedup_by_key(|passage| passage.effect());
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
    let is_free_forward = forward.iter().any(ArcPassage::is_free);
    let is_free_backward = backward.iter().any(ArcPassage::is_free);
    for mut passage in forward {
        if let Some(twin) = backward.iter().position(|other| other.has_same_gates(&passage)) {
            let twin = backward.remove(twin);
            // Each arc is the way back for the other.
            passage.one_way = false;
            passage.names.extend(twin.names);
            passage.secret |= twin.secret;
            for (name, value) in twin.data.iter() {
                passage.data.set(name, passage.data.get(name.as_str()).unwrap_or(value).clone());
            }
        } else if meaning == ArcMeaning::OneWay {
            passage.one_way |= needs_valve(&passage, is_free_backward);
        }
        lanes.push(ArcLane { ends, passage });
    }
    for mut passage in backward {
        passage.one_way |= needs_valve(&passage, is_free_forward);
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
    keep_name(attributes, LINK_NAME, &passage.names, " / ");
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
