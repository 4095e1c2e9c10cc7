//! Tells compass points on arcs from the letters of the Zelda corpus, where `s` is a window and `S` a switch.

use rustc_hash::FxHashSet;

use super::graph::{DotArc, DotGraph};
use super::label::{arc_words, node_words};
use super::vocabulary::is_zelda_obstacle;

/// All but `s`.
const SHORT_POINTS: [&str; 9] = ["n", "e", "w", "ne", "nw", "se", "sw", "u", "d"];
const LONG_POINTS: [&str; 12] = [
    "north",
    "south",
    "east",
    "west",
    "northeast",
    "northwest",
    "southeast",
    "southwest",
    "up",
    "down",
    "in",
    "out",
];

/// What a whole file shows of the meaning of its letters.
#[derive(Default)]
pub struct Compass {
    /// Whether a room is labelled `s`, for the start.
    pub has_zelda_start: bool,
    has_zelda_letters: bool,
    has_short_points: bool,
    /// The rooms at the ends of each arc that says north, the lower index first.
    north_pairs: FxHashSet<(usize, usize)>,
}

impl Compass {
    pub fn new(dot: &DotGraph) -> Self {
        let mut compass = Self::default();
        for word in dot.nodes.iter().flat_map(|node| node_words(dot, node)) {
            compass.has_zelda_start |= word.text == "s" && word.span.is_some();
        }
        compass.has_zelda_letters = compass.has_zelda_start;
        for arc in &dot.arcs {
            for word in arc_words(dot, arc) {
                let folded = word.text.to_lowercase();
                compass.has_zelda_letters |= is_zelda_obstacle(&word.text);
                compass.has_short_points |= SHORT_POINTS.contains(&folded.as_str());
                if matches!(folded.as_str(), "n" | "north") {
                    compass.north_pairs.insert(pair(arc));
                }
            }
        }
        compass
    }

    /// Whether a word on `arc` says only which way the arc runs.
    pub fn is_point(&self, arc: &DotArc, word: &str) -> bool {
        if is_short_south(word) {
            return self.north_pairs.contains(&pair(arc))
                || (self.has_short_points && !self.has_zelda_letters);
        }
        let folded = word.to_lowercase().replace(['-', ' '], "");
        SHORT_POINTS.contains(&folded.as_str()) || LONG_POINTS.contains(&folded.as_str())
    }

    /// Whether a word that is not taken for a compass point might well be one.
    pub fn is_doubtful(&self, word: &str) -> bool {
        is_short_south(word) && (self.has_short_points || !self.north_pairs.is_empty())
    }
}

fn is_short_south(word: &str) -> bool {
    word.eq_ignore_ascii_case("s")
}

fn pair(arc: &DotArc) -> (usize, usize) {
    (arc.from.min(arc.to), arc.from.max(arc.to))
}
