//! A diagram with a place for everything.

use std::collections::BTreeMap;

use super::boxes::{BoxForm, DiagramOptions, place_boxes};
use super::model::Diagram;
use super::router::{Arms, EdgePath, route_edges};
use crate::base::geometry::{Pos, Rect};

/// The free rows between boxes while lines are routed. Those that no line needs are then taken out.
const ROUTING_ROWS: i32 = 3;
/// Free cells to the right of the boxes and below them, for lines to go round.
const MARGIN: Pos = Pos::new(2, 2);

#[derive(Clone, Debug, PartialEq)]
pub struct DiagramLayout {
    pub form: BoxForm,
    /// Columns and rows.
    pub size: Pos,
    /// By node.
    pub boxes: Vec<Rect>,
    /// By edge. In a dense graph there is no room for some.
    pub paths: Vec<Option<EdgePath>>,
}

impl DiagramLayout {
    pub fn new(diagram: &Diagram, options: DiagramOptions) -> Self {
        let boxes = place_boxes(diagram, options, ROUTING_ROWS);
        let mut layout = Self::round_boxes(diagram, boxes, Pos::default(), options);
        let mut kept = layout.needed_areas(diagram);
        // Where there is room, a badge has a piece of its line above it and below it.
        let airy: Vec<Rect> = kept.iter().copied().chain(layout.areas_round_badges()).collect();
        if layout.rows_of(&airy).iter().filter(|is_used| **is_used).count() as i32 <= options.height {
            kept = airy;
        }
        layout.squeeze(&kept);
        layout
    }

    /// Routes the edges and leaves the boxes where they are. The page reaches at least to `page`.
    pub fn round_boxes(diagram: &Diagram, boxes: Vec<Rect>, page: Pos, options: DiagramOptions) -> Self {
        let DiagramOptions { form, width, .. } = options;
        let corner = boxes.iter().copied().fold(Rect { min: Pos::default(), max: page }, Rect::union).max;
        let size = Pos::new((corner.x + MARGIN.x).min(width).max(corner.x), corner.y + MARGIN.y);
        Self { form, size, paths: route_edges(diagram, &boxes, size, form), boxes }
    }

    #[cfg(feature = "app")]
    pub fn centre_of(&self, node: usize) -> Pos {
        let area = self.boxes[node];
        area.min + Pos::new(area.width() / 2, area.height() / 2)
    }

    /// The node whose box has this cell.
    #[cfg(feature = "app")]
    pub fn node_at(&self, at: Pos) -> Option<usize> {
        self.boxes.iter().position(|area| area.contains(at))
    }

    /// The cells that show a node's captions.
    pub fn caption_area(&self, node: usize) -> Rect {
        let (area, padding) = (self.boxes[node], self.form.padding());
        Rect { min: area.min + padding, max: area.max - padding }
    }

    /// By row, whether any of the areas is in it.
    fn rows_of(&self, areas: &[Rect]) -> Vec<bool> {
        let mut is_used = vec![false; self.size.y as usize];
        for area in areas {
            is_used[area.min.y as usize..area.max.y as usize].fill(true);
        }
        is_used
    }

    /// Takes out the margins, and the rows with nothing that is `needed`.
    fn squeeze(&mut self, needed: &[Rect]) {
        let Some(all) = needed.iter().copied().reduce(Rect::union) else {
            self.size = Pos::default();
            return;
        };
        let is_kept = self.rows_of(needed);
        // A row that is taken out falls on the kept row above it.
        let mut new_rows = Vec::new();
        let mut height = 0;
        for is_kept in is_kept {
            height += i32::from(is_kept);
            new_rows.push(height - 1);
        }

        let moved = |at: Pos| Pos::new(at.x - all.min.x, new_rows[at.y as usize]);
        let moved_area = |area: Rect| Rect::new(moved(area.min), area.width(), area.height());
        for area in &mut self.boxes {
            *area = moved_area(*area);
        }
        for path in self.paths.iter_mut().flatten() {
            path.cells = path.cells.iter().copied().map(moved).collect();
            path.cells.dedup();
            path.badges = path.badges.map(|(area, dir)| (moved_area(area), dir));
        }
        self.size = Pos::new(all.width(), height);
    }

    fn areas_round_badges(&self) -> Vec<Rect> {
        let mut areas = Vec::new();
        for EdgePath { cells, badges } in self.paths.iter().flatten() {
            let Some((badges, _)) = badges else { continue };
            areas.extend(
                cells.iter().filter(|&&at| badges.expanded(1).contains(at)).map(|&at| Rect::new(at, 1, 1)),
            );
        }
        areas
    }

    /// All but the cells that lines only pass straight down through.
    fn needed_areas(&self, diagram: &Diagram) -> Vec<Rect> {
        let cell = |at| Rect::new(at, 1, 1);
        let mut areas = self.boxes.clone();
        let mut bottoms = BTreeMap::new();
        for area in &self.boxes {
            let bottom = bottoms.entry(area.min.y).or_insert(0);
            *bottom = area.max.y.max(*bottom);
        }
        bottoms.pop_last();
        // The middle row of each gap, so that boxes never touch and each way can be seen.
        areas.extend(bottoms.values().map(|bottom| cell(Pos::new(self.boxes[0].min.x, bottom + 1))));
        for (edge, path) in diagram.edges.iter().zip(&self.paths) {
            let Some(EdgePath { cells, badges }) = path else { continue };
            areas.extend(badges.map(|(area, _)| area));
            for index in 1..cells.len() - 1 {
                let is_arrowhead = edge.has_arrowhead && index + 2 == cells.len();
                if is_arrowhead || !Arms::in_path(cells, index).is_vertical() {
                    areas.push(cell(cells[index]));
                }
            }
        }
        areas
    }
}
