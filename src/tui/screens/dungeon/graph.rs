//! A game's mission as a graph: what of it the player may know, and how it looks as it is played.

use std::cell::RefCell;
use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::ShownGame;
use super::looks::Looks;
use crate::base::geometry::{self, Pos};
use crate::diagram::{
    BadgeKind, Caption, Diagram, DiagramLayout, DiagramOptions, DiagramPart, EdgeTarget, EntityMark,
    LevelDiagram, LineKind,
};
use crate::game::Seen;
use crate::game::appearance::Appearances;
use crate::level::entity::{Entity, EntityId, EntityKind};
use crate::level::terrain::Hue;
use crate::level::{Level, RoomId};
use crate::tui::settings::{ColourDepth, Theme};
use crate::tui::widgets::Viewport;
use crate::tui::widgets::diagram::{DiagramDressing, DiagramView};

/// Enough for the pane, whose height the dark may change, and for the full screen in both sizes of box.
const LAYOUTS_KEPT: usize = 4;

/// A level's diagram with its latest layouts, which take too long to make for every frame.
#[derive(Clone)]
pub struct MissionGraph {
    pub parts: LevelDiagram,
    layouts: RefCell<Vec<(DiagramOptions, Arc<DiagramLayout>)>>,
}

impl MissionGraph {
    /// Keys and locks get the letters and the colours that they have on the map.
    pub fn new(level: &Level, looks: &Looks) -> Self {
        let letters = Appearances::new(level);
        let mark = |entity: &Entity| {
            let appearance = letters.of(entity);
            EntityMark { glyph: appearance.glyph, hue: appearance.hue, shade: Some(looks.entity(entity).fg) }
        };
        Self { parts: LevelDiagram::new(level, &mark), layouts: RefCell::default() }
    }

    pub fn layout(&self, options: DiagramOptions) -> Arc<DiagramLayout> {
        let mut layouts = self.layouts.borrow_mut();
        if let Some((_, layout)) = layouts.iter().find(|(known, _)| *known == options) {
            return Arc::clone(layout);
        }
        let layout = Arc::new(DiagramLayout::new(&self.parts.diagram, options));
        layouts.insert(0, (options, Arc::clone(&layout)));
        layouts.truncate(LAYOUTS_KEPT);
        layout
    }
}

/// The graph at one moment of a game.
pub struct GraphView<'a> {
    shown: &'a ShownGame,
    parts: &'a LevelDiagram,
    is_dark: bool,
    /// Without the tasks that the player has yet to see.
    pub diagram: Diagram,
    pub layout: Arc<DiagramLayout>,
    /// Whether each may be drawn.
    known_nodes: Vec<bool>,
    known_edges: Vec<bool>,
    /// The node that is pointed at.
    pub lit: Option<usize>,
}

impl<'a> GraphView<'a> {
    pub fn new(shown: &'a ShownGame, options: DiagramOptions, is_dark: bool) -> Self {
        let parts = &shown.graph().parts;
        let mut view = Self {
            shown,
            parts,
            is_dark,
            diagram: parts.diagram.clone(),
            layout: shown.graph().layout(options),
            known_nodes: vec![true; parts.diagram.nodes.len()],
            known_edges: vec![true; parts.diagram.edges.len()],
            lit: None,
        };
        if is_dark {
            view.hide_the_unseen();
        }
        view
    }

    /// Leaves the rooms that have been entered and the ways seen from them, each to a box with a `?`.
    fn hide_the_unseen(&mut self) {
        self.known_nodes.fill(false);
        for node in self.shown.game.visited.iter().filter_map(|room| self.parts.node_of(room)) {
            self.known_nodes[node] = true;
        }
        let entered = self.known_nodes.clone();
        for node in &mut self.diagram.nodes {
            node.captions.retain(|caption| caption.task.is_none_or(|task| self.shown.has_seen_task(task)));
        }
        for (node, &is_entered) in self.diagram.nodes.iter_mut().zip(&entered) {
            if !is_entered || node.captions.is_empty() {
                node.captions = vec![Caption::new("?")];
            }
            // The colour would tell where the goal is, and heavy lines how to get there.
            node.hue = None;
        }
        for edge in self.diagram.edges.iter_mut().filter(|edge| edge.kind == LineKind::Heavy) {
            edge.kind = LineKind::Plain;
        }
        // A key's line comes after the way that it leads to.
        for (index, edge) in self.parts.diagram.edges.iter().enumerate() {
            let ends = self.parts.diagram.ends(edge);
            let is_known = match (edge.to, self.parts.sites[index].tiles) {
                (EdgeTarget::Gate(way), Some(key)) => {
                    self.known_edges[way] && entered[ends[0]] && self.has_seen(key)
                }
                (_, Some(tiles)) => ends.iter().any(|&end| entered[end]) && self.has_seen(tiles),
                (_, None) => ends.iter().all(|&end| entered[end]),
            };
            let gates = &self.parts.sites[index].gates;
            self.known_edges[index] = is_known && gates.iter().all(|&gate| self.has_found(gate));
            for end in ends {
                self.known_nodes[end] |= self.known_edges[index];
            }
        }
    }

    fn has_seen(&self, tiles: geometry::Rect) -> bool {
        tiles.tiles().any(|at| self.shown.game.seen.get(at).is_some_and(|&seen| seen != Seen::Never))
    }

    /// A secret door that has only been seen was taken for a wall.
    fn has_found(&self, gate: EntityId) -> bool {
        let game = &self.shown.game;
        match game.entity(gate).kind {
            EntityKind::Door { secret: true, .. } => game.state.inventory.has_used(gate),
            _ => self.has_seen(game.entity(gate).area()),
        }
    }

    /// Whether the locks on a way have been undone.
    fn is_open(&self, way: usize) -> bool {
        let game = &self.shown.game;
        let site = &self.parts.sites[way];
        let terrain = site.ford.and_then(|at| game.board.terrain_lock_at(at));
        if !game.board.opens(&game.state.inventory, terrain) {
            return false;
        }
        site.gates.iter().all(|&gate| match &game.entity(gate).kind {
            EntityKind::Barrier { .. } => !game.board.is_shut_barrier(gate, game.state.channels),
            kind => kind.needs().is_empty() || game.state.inventory.has_used(gate),
        })
    }

    /// The nodes that are drawn.
    pub fn nodes(&self) -> impl Iterator<Item = usize> {
        (0..self.known_nodes.len()).filter(|&node| self.known_nodes[node])
    }

    pub fn node_of(&self, room: &RoomId) -> Option<usize> {
        self.parts.node_of(room).filter(|&node| self.known_nodes[node])
    }

    pub fn room_of(&self, node: usize) -> Option<&'a RoomId> {
        self.parts.rooms[node].as_ref()
    }

    /// The hero's node or, in a passage, that of the last room.
    pub fn here(&self) -> Option<usize> {
        self.node_of(self.shown.latest_room()?)
    }

    pub fn node_at(&self, cell: Position, viewport: Viewport) -> Option<usize> {
        self.layout.node_at(viewport.tile_at(cell)?).filter(|&node| self.known_nodes[node])
    }

    /// `Mission 3/25`. In the dark the number of tasks is not told.
    pub fn title(&self) -> String {
        let captions = self.diagram.nodes.iter().flat_map(|node| &node.captions);
        let tasks: Vec<usize> = captions.filter_map(|caption| caption.task).collect();
        let done = tasks.iter().filter(|&&task| self.shown.is_done(task)).count();
        if self.is_dark { format!("Mission {done}/?") } else { format!("Mission {done}/{}", tasks.len()) }
    }

    /// The cells of all that is drawn.
    fn extent(&self) -> geometry::Rect {
        let paths = self.layout.paths.iter().zip(&self.known_edges).filter(|(_, is_known)| **is_known);
        let paths = paths.filter_map(|(path, _)| path.as_ref());
        let lines = paths.clone().flat_map(|path| &path.cells).map(|&at| geometry::Rect::new(at, 1, 1));
        let badges = paths.filter_map(|path| Some(path.badges?.0));
        let boxes = self.nodes().map(|node| self.layout.boxes[node]);
        boxes.chain(lines).chain(badges).reduce(geometry::Rect::union).unwrap_or_default()
    }

    /// Centres what is drawn or, if that does not fit, the node `focus`.
    pub fn viewport(&self, focus: Option<usize>, area: Rect) -> Viewport {
        self.viewport_at(focus.map_or(Pos::default(), |node| self.layout.centre_of(node)), area)
    }

    /// The same, for any cell of the graph.
    pub fn viewport_at(&self, focus: Pos, area: Rect) -> Viewport {
        let extent = self.extent();
        Viewport::within(focus, extent, area)
    }

    /// An arrow for each side on which there is more to see.
    pub fn overflow(&self, viewport: Viewport) -> String {
        let (extent, window) = (self.extent(), viewport.window());
        let sides = [
            (extent.min.x < window.min.x, '←'),
            (extent.min.y < window.min.y, '↑'),
            (extent.max.y > window.max.y, '↓'),
            (extent.max.x > window.max.x, '→'),
        ];
        let arrows: String = sides.iter().filter(|(has_more, _)| *has_more).map(|(_, arrow)| arrow).collect();
        if arrows.is_empty() { arrows } else { format!(" more {arrows} ") }
    }

    pub fn draw(&self, buffer: &mut Buffer, viewport: Viewport, theme: Theme) {
        let dressing = PlayDressing { view: self, here: self.here(), theme };
        DiagramView { diagram: &self.diagram, layout: &self.layout, theme }.draw(buffer, viewport, &dressing);
    }
}

struct PlayDressing<'a> {
    view: &'a GraphView<'a>,
    here: Option<usize>,
    theme: Theme,
}

impl PlayDressing<'_> {
    fn is_done(&self, node: usize, caption: usize) -> bool {
        self.view.diagram.nodes[node].captions[caption].task.is_some_and(|task| self.view.shown.is_done(task))
    }

    /// Without shades, an item's badges and lines take the basic colour that it has on the map.
    fn in_item_colour(&self, part: DiagramPart, style: Style) -> Style {
        let shade = match part {
            DiagramPart::NodeBadge { shade, .. } | DiagramPart::EdgeBadge { shade, .. } => shade,
            DiagramPart::Line(edge) => self.view.diagram.edges[edge].shade,
            _ => None,
        };
        match shade.and_then(|shade| self.view.shown.looks.basic_colour(shade)) {
            Some(colour) if self.theme.depth == ColourDepth::Basic => style.patch(self.theme.basic(colour)),
            _ => style,
        }
    }

    fn line_style(&self, edge: usize, style: Style) -> Style {
        let diagram = &self.view.diagram;
        let edge = &diagram.edges[edge];
        let is_lit = self.view.lit.is_some_and(|lit| diagram.ends(edge).contains(&lit));
        match edge.to {
            _ if is_lit => style.not_dim().bold(),
            EdgeTarget::Gate(way) if self.view.is_open(way) => self.theme.faint(),
            // At full strength, keys' lines are louder than the ways.
            EdgeTarget::Gate(_) => style.dim(),
            EdgeTarget::Node(_) => style,
        }
    }
}

impl DiagramDressing for PlayDressing<'_> {
    fn shows(&self, part: DiagramPart) -> bool {
        match part {
            DiagramPart::Frame(node) => self.view.known_nodes[node],
            DiagramPart::Line(edge) => self.view.known_edges[edge],
            _ => true,
        }
    }

    fn dress(&self, part: DiagramPart, glyph: char, style: Style) -> (char, Style) {
        let (theme, node) = (self.theme, part.node());
        let (is_lit, is_here) =
            (node.is_some() && node == self.view.lit, node.is_some() && node == self.here);
        let style = self.in_item_colour(part, style);
        let (glyph, style) = match part {
            DiagramPart::Tick { node, caption } if self.is_done(node, caption) => {
                ('✓', theme.hue(Some(Hue::Green)))
            }
            DiagramPart::Caption { .. } if is_here && !is_lit => (glyph, theme.solid(None)),
            DiagramPart::Caption { node, caption } if self.is_done(node, caption) => (glyph, theme.faint()),
            DiagramPart::Caption { .. } => (glyph, style.not_bold()),
            DiagramPart::Frame(_) if is_lit => return (glyph, theme.accent()),
            DiagramPart::Frame(_) if is_here => (glyph, theme.strong(None)),
            DiagramPart::Line(edge) => (glyph, self.line_style(edge, style)),
            DiagramPart::EdgeBadge { edge, kind: BadgeKind::Lock, .. } if self.view.is_open(edge) => {
                (glyph, style.not_reversed().not_bold().dim())
            }
            _ => (glyph, style),
        };
        (glyph, if is_lit { theme.accent().reversed() } else { style })
    }
}
