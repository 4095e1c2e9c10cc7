//! The characters of a diagram that has been laid out.

use super::boxes::BoxForm;
use super::layout::DiagramLayout;
use super::model::{
    Badge, BadgeKind, Caption, Diagram, EdgeTarget, LineKind, clip, letter_width, text_width,
};
use super::router::{Arms, EdgePath, step_between};
use crate::base::colour::Rgb;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::level::terrain::Hue;

// By arms: north is bit 0, then east, south and west.
const PLAIN: [char; 16] = [' ', '│', '─', '╰', '│', '│', '╭', '├', '─', '╯', '─', '┴', '╮', '┤', '┬', '┼'];
const HEAVY: [char; 16] = [' ', '┃', '━', '┗', '┃', '┃', '┏', '┣', '━', '┛', '━', '┻', '┓', '┫', '┳', '╋'];

/// What a cell belongs to. Nodes, their captions and edges are given by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiagramPart {
    Frame(usize),
    /// The blank inside of a box.
    Inside(usize),
    /// The blank cell just before a caption.
    Tick {
        node: usize,
        caption: usize,
    },
    Caption {
        node: usize,
        caption: usize,
    },
    NodeBadge {
        node: usize,
        kind: BadgeKind,
        shade: Option<Rgb>,
    },
    Line(usize),
    EdgeBadge {
        edge: usize,
        kind: BadgeKind,
        shade: Option<Rgb>,
    },
}

impl DiagramPart {
    /// The node whose box it is in.
    #[cfg(feature = "app")]
    pub fn node(self) -> Option<usize> {
        match self {
            Self::Frame(node)
            | Self::Inside(node)
            | Self::Tick { node, .. }
            | Self::Caption { node, .. }
            | Self::NodeBadge { node, .. } => Some(node),
            Self::Line(_) | Self::EdgeBadge { .. } => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DiagramCell {
    /// The cell after a wide character has none.
    pub glyph: Option<char>,
    pub hue: Option<Hue>,
    pub part: DiagramPart,
}

impl DiagramCell {
    #[cfg(feature = "app")]
    pub fn is_wide(self) -> bool {
        self.glyph.is_some_and(|glyph| letter_width(glyph) > 1)
    }
}

impl DiagramLayout {
    /// The cells in `window`, which may reach outside the diagram. Only the parts that `shows` accepts are
    /// drawn; it is asked about each node's [`DiagramPart::Frame`] and each edge's [`DiagramPart::Line`].
    pub fn paint(
        &self,
        diagram: &Diagram,
        window: Rect,
        shows: &dyn Fn(DiagramPart) -> bool,
    ) -> Grid<Option<DiagramCell>> {
        let cells = Grid::filled(window.width(), window.height(), None);
        let mut painter =
            DiagramPainter { diagram, layout: self, corner: window.min, arms: cells.map(|_| Arms(0)), cells };
        let is_in_window = |node: &usize| self.boxes[*node].overlaps(window);
        for node in (0..self.boxes.len()).filter(is_in_window).filter(|&node| shows(DiagramPart::Frame(node)))
        {
            painter.paint_box(node);
        }
        let paths = self.paths.iter().enumerate().filter_map(|(edge, path)| Some((edge, path.as_ref()?)));
        let paths: Vec<_> = paths.filter(|&(edge, _)| shows(DiagramPart::Line(edge))).collect();
        for &(edge, path) in &paths {
            painter.paint_line(edge, &path.cells);
        }
        for &(edge, path) in &paths {
            painter.paint_marks(edge, path);
        }
        painter.cells
    }

    /// The whole diagram as plain text.
    pub fn lines(&self, diagram: &Diagram) -> Vec<String> {
        let cells = self.paint(diagram, Rect { min: Pos::default(), max: self.size }, &|_| true);
        let glyph = |cell: &Option<DiagramCell>| cell.map_or(Some(' '), |cell| cell.glyph);
        cells
            .rows()
            .map(|row| row.iter().filter_map(glyph).collect::<String>().trim_end().to_owned())
            .collect()
    }

    /// Each caption of a node that there is room for: its first cell, and its text as far as that fits.
    pub fn captions<'a>(&self, diagram: &'a Diagram, node: usize) -> Vec<(Pos, String, &'a Caption)> {
        let area = self.caption_area(node);
        let captions = &diagram.nodes[node].captions;
        let mut placed = Vec::new();
        for (row, caption) in (area.min.y..area.max.y).zip(captions) {
            let text = clip(&caption.text, (area.width() - caption.badges_width()).max(1));
            let spare = (area.width() - text_width(&text) - caption.badges_width()).max(0);
            let indent = if captions.len() == 1 { spare / 2 } else { 0 };
            placed.push((Pos::new(area.min.x + indent, row), text, caption));
        }
        placed
    }
}

struct DiagramPainter<'a> {
    diagram: &'a Diagram,
    layout: &'a DiagramLayout,
    /// The diagram's cell that is first in `cells`.
    corner: Pos,
    cells: Grid<Option<DiagramCell>>,
    /// Those of the line drawn in each cell.
    arms: Grid<Arms>,
}

impl DiagramPainter<'_> {
    fn put(&mut self, at: Pos, glyph: Option<char>, hue: Option<Hue>, part: DiagramPart) {
        if let Some(cell) = self.cells.get_mut(at - self.corner) {
            *cell = Some(DiagramCell { glyph, hue, part });
        }
    }

    /// Writes as much as fits before the column `end`, and returns the cell after it.
    fn write(&mut self, mut at: Pos, end: i32, text: &str, hue: Option<Hue>, part: DiagramPart) -> Pos {
        for letter in text.chars() {
            let width = letter_width(letter);
            if at.x + width > end {
                break;
            }
            for column in 0..width {
                self.put(at, (column == 0).then_some(letter), hue, part);
                at.x += 1;
            }
        }
        at
    }

    fn paint_box(&mut self, node: usize) {
        let (area, hue) = (self.layout.boxes[node], self.diagram.nodes[node].hue);
        for at in area.tiles() {
            match frame_glyph(area, at).filter(|_| self.layout.form == BoxForm::Framed) {
                Some(glyph) => self.put(at, Some(glyph), hue, DiagramPart::Frame(node)),
                None => self.put(at, Some(' '), hue, DiagramPart::Inside(node)),
            }
        }
        let end = self.layout.caption_area(node).max.x;
        for (caption, (start, text, content)) in
            self.layout.captions(self.diagram, node).into_iter().enumerate()
        {
            self.put(start.step(Dir::West), Some(' '), hue, DiagramPart::Tick { node, caption });
            let mut at = self.write(start, end, &text, hue, DiagramPart::Caption { node, caption });
            at.x += 1;
            for badge in &content.badges {
                let part = DiagramPart::NodeBadge { node, kind: badge.kind, shade: badge.shade };
                at = self.write(at, end, badge.upright_text(), badge.hue, part);
            }
        }
    }

    fn paint_line(&mut self, index: usize, cells: &[Pos]) {
        let edges = &self.diagram.edges;
        let edge = &edges[index];
        for (place, &at) in cells.iter().enumerate().take(cells.len() - 1).skip(1) {
            let Some(&cell) = self.cells.get(at - self.corner) else { continue };
            let mut arms = Arms::in_path(cells, place);
            if let Some(DiagramCell { part: DiagramPart::Line(other), .. }) = cell {
                let other = &edges[other];
                // Where lines cross, one is broken: a dashed one, or else the level one.
                let is_under = |kind, arms: Arms| (kind == LineKind::Dashed, !arms.is_vertical());
                if edge.bundle.is_some() && edge.bundle == other.bundle {
                    arms = arms.with(self.arms[at - self.corner]);
                } else if is_under(edge.kind, arms) > is_under(other.kind, self.arms[at - self.corner]) {
                    continue;
                }
            }
            self.arms[at - self.corner] = arms;
            self.put(at, Some(line_glyph(edge.kind, arms)), edge.hue, DiagramPart::Line(index));
        }
    }

    /// The junctions with the boxes, the arrowhead and the badges.
    fn paint_marks(&mut self, index: usize, path: &EdgePath) {
        let edge = &self.diagram.edges[index];
        let (&[first, second, ..], &[.., before_last, last]) = (&path.cells[..], &path.cells[..]) else {
            return;
        };
        self.paint_junction(first, step_between(first, second), edge.kind);
        if edge.has_arrowhead {
            let glyph = ['▴', '▸', '▾', '◂'][step_between(before_last, last) as usize];
            self.put(before_last, Some(glyph), edge.hue, DiagramPart::Line(index));
        } else if matches!(edge.to, EdgeTarget::Node(_)) {
            self.paint_junction(last, step_between(last, before_last), edge.kind);
        }
        if let Some((area, along)) = path.badges {
            let mut at = area.min;
            for badge @ &Badge { kind, hue, shade, .. } in &edge.badges {
                at = self.write(
                    at,
                    area.max.x,
                    badge.text(along),
                    hue,
                    DiagramPart::EdgeBadge { edge: index, kind, shade },
                );
            }
        }
    }

    fn paint_junction(&mut self, at: Pos, outward: Dir, kind: LineKind) {
        let glyphs =
            if kind == LineKind::Heavy { ['┸', '┝', '┰', '┥'] } else { ['┴', '├', '┬', '┤'] };
        if let Some(Some(cell)) = self.cells.get_mut(at - self.corner)
            && matches!(cell.part, DiagramPart::Frame(_))
        {
            cell.glyph = Some(glyphs[outward as usize]);
        }
    }
}

fn frame_glyph(area: Rect, at: Pos) -> Option<char> {
    let (is_left, is_right) = (at.x == area.min.x, at.x == area.max.x - 1);
    let [left, middle, right] = if at.y == area.min.y {
        [Some('┌'), Some('─'), Some('┐')]
    } else if at.y == area.max.y - 1 {
        [Some('└'), Some('─'), Some('┘')]
    } else {
        [Some('│'), None, Some('│')]
    };
    match (is_left, is_right) {
        (true, _) => left,
        (_, true) => right,
        _ => middle,
    }
}

fn line_glyph(kind: LineKind, arms: Arms) -> char {
    match (kind, PLAIN[usize::from(arms.0)]) {
        (LineKind::Heavy, _) => HEAVY[usize::from(arms.0)],
        (LineKind::Dashed, '│') => '╎',
        (LineKind::Dashed, '─') => '╌',
        (LineKind::Dotted, '│') => '┊',
        (LineKind::Dotted, '─') => '┈',
        (_, plain) => plain,
    }
}
