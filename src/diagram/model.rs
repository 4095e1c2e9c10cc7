//! What a diagram shows, before anything has a place.

use unicode_width::UnicodeWidthChar;

use crate::base::colour::Rgb;
use crate::base::geometry::Dir;
use crate::base::text::printable;
use crate::grammar::graph::EdgeKind;
use crate::level::terrain::Hue;

/// A node or an edge shows no more badges than this.
const MAX_BADGES: usize = 4;
/// A badge's text is cut to this many columns.
const MAX_BADGE_WIDTH: i32 = 24;

/// Nodes and edges, which refer to each other by index.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub nodes: Vec<DiagramNode>,
    pub edges: Vec<DiagramEdge>,
    /// The node to begin the drawing with.
    pub start: usize,
    /// The node that the drawing should lead to.
    pub goal: Option<usize>,
}

/// A box, with a line for each caption.
#[derive(Clone, Debug, Default)]
pub struct DiagramNode {
    pub captions: Vec<Caption>,
    pub hue: Option<Hue>,
}

impl DiagramNode {
    pub fn title(&self) -> &str {
        self.captions.first().map_or("", |caption| &caption.text)
    }
}

/// One line of a box.
#[derive(Clone, Debug, Default)]
pub struct Caption {
    pub text: String,
    /// They follow the text.
    pub badges: Vec<Badge>,
    /// The index of the task that it stands for. A caption with none is a remark, and is drawn faintly.
    pub task: Option<usize>,
}

impl Caption {
    pub fn new(text: &str) -> Self {
        Self { text: printable(text), ..Self::default() }
    }

    pub fn of_task(text: &str, task: usize) -> Self {
        Self { task: Some(task), ..Self::new(text) }
    }

    /// The columns that its badges take, with the space before them.
    pub fn badges_width(&self) -> i32 {
        if self.badges.is_empty() { 0 } else { 1 + Badge::width_of(&self.badges) }
    }
}

/// A short mark in a box or on a line.
#[derive(Clone, Debug, PartialEq)]
pub struct Badge {
    pub kind: BadgeKind,
    text: String,
    pub hue: Option<Hue>,
    /// The very colour, where it is to match something on a map.
    pub shade: Option<Rgb>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadgeKind {
    /// What a task gives.
    Item,
    /// What stands in a way until it is opened.
    Lock,
    /// An arrow that points along its line.
    OneWay,
    Secret,
    Window,
    Stairs,
    Contains,
    Remark,
}

impl Badge {
    pub fn new(kind: BadgeKind, text: &str, hue: Option<Hue>) -> Self {
        Self { kind, text: clip(&printable(text), MAX_BADGE_WIDTH), hue, shade: None }
    }

    pub fn one_way() -> Self {
        Self::new(BadgeKind::OneWay, "►", Some(Hue::Cyan))
    }

    pub fn secret() -> Self {
        Self::new(BadgeKind::Secret, "?", Some(Hue::Magenta))
    }

    pub fn window() -> Self {
        Self::new(BadgeKind::Window, "◊", Some(Hue::Blue))
    }

    pub fn stairs() -> Self {
        Self::new(BadgeKind::Stairs, "≡", Some(Hue::Cyan))
    }

    /// For a room on the floor with this index.
    pub fn floor(index: usize) -> Self {
        Self::new(BadgeKind::Remark, &format!("({})", index + 1), None)
    }

    pub fn contains() -> Self {
        Self::new(BadgeKind::Contains, "+", None)
    }

    /// Adds it to `badges`, unless they are too many already.
    pub fn add_to(self, badges: &mut Vec<Self>) {
        if badges.len() < MAX_BADGES {
            badges.push(self);
        }
    }

    /// Gives it a blank cell more.
    pub fn widen(&mut self) {
        self.text.push(' ');
    }

    /// Its text, on a line that runs in the direction `along`.
    pub fn text(&self, along: Dir) -> &str {
        match (self.kind, along) {
            (BadgeKind::OneWay, Dir::North) => "▲",
            (BadgeKind::OneWay, Dir::South) => "▼",
            (BadgeKind::OneWay, Dir::West) => "◄",
            _ => &self.text,
        }
    }

    /// Its text where it stands on no line.
    pub fn upright_text(&self) -> &str {
        &self.text
    }

    pub fn width(&self) -> i32 {
        text_width(&self.text)
    }

    pub fn width_of(badges: &[Self]) -> i32 {
        badges.iter().map(Self::width).sum()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct DiagramEdge {
    pub from: usize,
    pub to: EdgeTarget,
    pub kind: LineKind,
    pub has_arrowhead: bool,
    /// They stand side by side, about half way along.
    pub badges: Vec<Badge>,
    pub hue: Option<Hue>,
    /// As for a badge.
    pub shade: Option<Rgb>,
    /// Edges of one bundle may run together, as those from a key to all its locks do.
    pub bundle: Option<usize>,
}

/// Where an edge ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EdgeTarget {
    Node(usize),
    /// The badges of the edge with this index, which itself ends at a node.
    Gate(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    Plain,
    Heavy,
    /// For what is no open way: a secret, a window, or a mere relation.
    Dotted,
    /// From a key to its lock. These have little say in where the nodes go.
    Dashed,
}

impl DiagramEdge {
    pub fn new(from: usize, to: EdgeTarget, kind: LineKind) -> Self {
        Self {
            from,
            to,
            kind,
            has_arrowhead: false,
            badges: Vec::new(),
            hue: None,
            shade: None,
            bundle: None,
        }
    }

    /// An edge of a mission or of a graph rule.
    pub fn of_kind(from: usize, to: usize, kind: EdgeKind) -> Self {
        let line = match kind {
            EdgeKind::Follows => LineKind::Plain,
            EdgeKind::Tight => LineKind::Heavy,
            EdgeKind::Unlocks => LineKind::Dashed,
            EdgeKind::Contains | EdgeKind::Borders => LineKind::Dotted,
        };
        let mut edge = Self::new(from, EdgeTarget::Node(to), line);
        edge.has_arrowhead = kind != EdgeKind::Borders;
        if kind == EdgeKind::Unlocks {
            edge.hue = Some(Hue::Yellow);
            edge.bundle = Some(from);
        }
        if kind == EdgeKind::Contains {
            edge.badges.push(Badge::contains());
        }
        edge
    }
}

impl Diagram {
    /// One box with a remark in it.
    #[cfg(feature = "app")]
    pub fn of_remark(text: &str) -> Self {
        Self { nodes: vec![DiagramNode { captions: vec![Caption::new(text)], hue: None }], ..Self::default() }
    }

    /// The nodes at an edge's ends. A gate counts as the node behind it.
    pub fn ends(&self, edge: &DiagramEdge) -> [usize; 2] {
        match edge.to {
            EdgeTarget::Node(node) => [edge.from, node],
            EdgeTarget::Gate(way) => [edge.from, self.ends(&self.edges[way])[1]],
        }
    }
}

/// The columns that a character takes in a terminal: 0, 1 or 2.
pub fn letter_width(letter: char) -> i32 {
    letter.width().map_or(0, |width| width.min(2) as i32)
}

pub fn text_width(text: &str) -> i32 {
    text.chars().map(letter_width).sum()
}

/// Cuts a text to `width` columns, with `…` at the end if any is lost.
pub fn clip(text: &str, width: i32) -> String {
    if text_width(text) <= width {
        return text.to_owned();
    }
    let mut clipped = String::new();
    let mut room = width - 1;
    for letter in text.chars() {
        room -= letter_width(letter);
        if room < 0 {
            break;
        }
        clipped.push(letter);
    }
    clipped + "…"
}
