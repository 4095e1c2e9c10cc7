//! Turns the lattice's slots into rectangles of cells, with as many columns as fit a width.

use super::lattice::{Heading, MAX_COLUMNS, assign_slots};
use super::model::{Badge, Diagram, DiagramNode, LineKind, text_width};
use crate::base::geometry::{Pos, Rect};

/// Captions are cut to this many columns.
const MAX_CAPTION_WIDTH: i32 = 32;
/// To fit a narrow pane they are cut further, but not below this.
const MIN_CAPTION_WIDTH: i32 = 7;
/// A box shows no more captions than this.
const MAX_CAPTIONS: usize = 12;
/// With fewer columns than this loops lose their shape, so captions are cut instead.
const MIN_COLUMNS: i32 = 3;
/// Free cells above and below the boxes, for lines to go round them.
const TOP_MARGIN: i32 = 2;

/// How a node is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoxForm {
    Framed,
    /// With no frame, for a narrow pane.
    Compact,
}

impl BoxForm {
    /// Framed, if the diagram is then likely to fit in that many cells.
    pub fn fitting(diagram: &Diagram, cells: usize) -> Self {
        /// About the cells that a framed caption takes, with its share of the gaps and of the empty slots.
        const CELLS_PER_CAPTION: usize = 115;
        let captions: usize = diagram.nodes.iter().map(|node| node.captions.len()).sum();
        if captions * CELLS_PER_CAPTION <= cells { Self::Framed } else { Self::Compact }
    }

    /// The cells between a box's edge and its captions, across and down. The last one across holds a tick.
    pub fn padding(self) -> Pos {
        match self {
            Self::Framed => Pos::new(2, 1),
            Self::Compact => Pos::new(1, 0),
        }
    }

    /// The least cells between two boxes side by side: a badge, and a line on either side of it.
    fn column_gap(self) -> i32 {
        match self {
            Self::Framed => 5,
            Self::Compact => 3,
        }
    }

    /// Free cells left and right of the boxes.
    fn side_margin(self) -> i32 {
        match self {
            Self::Framed => 2,
            Self::Compact => 1,
        }
    }

    #[cfg(feature = "app")]
    pub fn size_of(self, node: &DiagramNode) -> Pos {
        self.size_within(node, MAX_CAPTION_WIDTH)
    }

    fn size_within(self, node: &DiagramNode, caption_limit: i32) -> Pos {
        let widths = node.captions.iter().map(|caption| text_width(&caption.text) + caption.badges_width());
        let text = Pos::new(
            widths.max().unwrap_or(0).clamp(1, caption_limit),
            node.captions.len().clamp(1, MAX_CAPTIONS) as i32,
        );
        text + self.padding() + self.padding()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DiagramOptions {
    pub form: BoxForm,
    pub heading: Heading,
    /// The columns to fit in. The drawing is wider only if three short boxes side by side are.
    pub width: i32,
    /// The rows that it may spread over. It takes more if it must.
    pub height: i32,
}

/// By node, its rectangle, with `row_gap` free rows between one row of boxes and the next.
pub fn place_boxes(diagram: &Diagram, options: DiagramOptions, row_gap: i32) -> Vec<Rect> {
    let DiagramOptions { form, heading, width, .. } = options;
    let sizes = |limit| diagram.nodes.iter().map(|node| form.size_within(node, limit)).collect::<Vec<_>>();
    let mut widths: Vec<i32> = sizes(MAX_CAPTION_WIDTH).iter().map(|size| size.x).collect();
    widths.sort_unstable();
    // A column is as wide as its widest box, so one of the wider boxes is the best guess.
    let Some(typical) = widths.get(widths.len() * 3 / 4) else { return Vec::new() };
    let room = width - 2 * form.side_margin() + form.column_gap();
    let mut columns = (room / (typical + form.column_gap())).clamp(MIN_COLUMNS, MAX_COLUMNS);

    let mut limit = MAX_CAPTION_WIDTH;
    let mut slots = assign_slots(diagram, columns, heading);
    loop {
        let boxes = spread(diagram, &slots, sizes(limit), form, row_gap);
        let needed = boxes.iter().map(|area| area.max.x).max().unwrap_or(0) + form.side_margin();
        if needed <= width || limit == MIN_CAPTION_WIDTH {
            return boxes;
        }
        if columns > MIN_COLUMNS {
            columns = (columns * width / needed).clamp(MIN_COLUMNS, columns - 1);
            slots = assign_slots(diagram, columns, heading);
        } else {
            limit -= 1;
        }
    }
}

/// The column that lines above and below a box run in.
pub fn axis(area: Rect) -> i32 {
    area.min.x + area.width() / 2
}

/// Centres each box on its column's axis, at the top of its row.
fn spread(diagram: &Diagram, slots: &[Pos], mut sizes: Vec<Pos>, form: BoxForm, row_gap: i32) -> Vec<Rect> {
    let last =
        slots.iter().fold(Pos::default(), |last, slot| Pos::new(last.x.max(slot.x), last.y.max(slot.y)));
    let mut widths = vec![0; last.x as usize + 1];
    let mut heights = vec![0; last.y as usize + 1];
    for (slot, size) in slots.iter().zip(&sizes) {
        widths[slot.x as usize] = size.x.max(widths[slot.x as usize]);
        heights[slot.y as usize] = size.y.max(heights[slot.y as usize]);
    }
    if form == BoxForm::Framed {
        for (slot, size) in slots.iter().zip(&mut sizes) {
            size.x = widths[slot.x as usize];
        }
    }

    let mut tops = Vec::new();
    let mut top = TOP_MARGIN;
    for height in heights {
        tops.push(top);
        if height > 0 {
            top += height + row_gap;
        }
    }

    // Each column goes as far left as its boxes allow, so a long caption can reach over a short one's column.
    let gaps = gaps_before(diagram, slots, form);
    let mut boxes = vec![Rect::new(Pos::default(), 0, 0); slots.len()];
    let mut row_ends: Vec<Option<i32>> = vec![None; tops.len()];
    let mut least_axis = 0;
    let mut furthest_end = 0;
    for column in 0..=last.x {
        let nodes = || (0..slots.len()).filter(|&node| slots[node].x == column);
        let wanted_axis = |node: usize| {
            let left = row_ends[slots[node].y as usize].map_or(form.side_margin(), |end| end + gaps[node]);
            left.max(least_axis) + sizes[node].x / 2
        };
        let Some(mut axis) = nodes().map(wanted_axis).max() else { continue };
        axis = axis.max(furthest_end + 1);
        if form == BoxForm::Framed && furthest_end > 0 {
            axis = axis.max(furthest_end + form.column_gap() + widths[column as usize] / 2);
        }
        for node in nodes() {
            let (row, size) = (slots[node].y as usize, sizes[node]);
            boxes[node] = Rect::new(Pos::new(axis - size.x / 2, tops[row]), size.x, size.y);
            row_ends[row] = Some(boxes[node].max.x);
            furthest_end = furthest_end.max(boxes[node].max.x);
        }
        least_axis = axis + 2;
    }
    boxes
}

/// By node, the free cells that it needs on its left, for the badges of a line from there.
fn gaps_before(diagram: &Diagram, slots: &[Pos], form: BoxForm) -> Vec<i32> {
    let mut gaps = vec![form.column_gap(); slots.len()];
    for edge in diagram.edges.iter().filter(|edge| edge.kind != LineKind::Dashed || !edge.badges.is_empty()) {
        let [from, to] = diagram.ends(edge);
        if slots[from].y == slots[to].y {
            let right = if slots[from].x > slots[to].x { from } else { to };
            let line = if edge.has_arrowhead { 3 } else { 2 };
            gaps[right] = gaps[right].max(Badge::width_of(&edge.badges) + line);
        }
    }
    gaps
}
