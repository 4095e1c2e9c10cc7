//! A laid-out diagram as boxes, lines and text in pixels, for the SVG and the PNG to draw alike.

use super::{LegendSample, MissionSheet};
use crate::base::colour::Rgb;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::text::printable;
use crate::diagram::{
    Badge, BadgeKind, DiagramEdge, DiagramLayout, EdgePath, EdgeTarget, LineKind, text_width,
};
use crate::level::terrain::Hue;
use crate::nature::picture::PAPER;
use crate::search::curve::CurveFit;

/// The pixels of one cell of the layout.
pub const CELL: Pos = Pos::new(8, 16);
/// The cells round the drawing.
const MARGIN: Pos = Pos::new(3, 1);
/// The legend wraps at the drawing's width, but no sooner than at this many cells.
const MIN_LEGEND_WIDTH: i32 = 60;
const ARROWHEAD_LENGTH: i32 = 8;

pub const INK: Rgb = Rgb([40, 38, 50]);
pub const PENCIL: Rgb = Rgb([122, 120, 130]);
const WHITE: Rgb = Rgb([255, 255, 255]);
/// How much of its hue a box is filled with.
const TINT: f64 = 0.14;

pub enum SheetShape {
    Box {
        area: Rect,
        fill: Rgb,
        outline: Rgb,
    },
    Line {
        points: Vec<Pos>,
        kind: LineKind,
        colour: Rgb,
    },
    Triangle {
        tip: Pos,
        dir: Dir,
        length: i32,
        colour: Rgb,
    },
    /// `corner` is the top left of its first cell.
    Text {
        corner: Pos,
        text: String,
        colour: Rgb,
        is_bold: bool,
    },
}

/// Shapes in the order to draw them.
pub struct ShapeList {
    pub size: Pos,
    pub shapes: Vec<SheetShape>,
}

/// A line's width, and the lengths of its dashes and of the gaps between them.
pub fn stroke(kind: LineKind) -> (i32, Option<[i32; 2]>) {
    match kind {
        LineKind::Plain => (2, None),
        LineKind::Heavy => (4, None),
        LineKind::Dotted => (2, Some([2, 3])),
        LineKind::Dashed => (2, Some([6, 4])),
    }
}

/// Darker than the map's hues, to be read on paper.
pub fn colour_of(hue: Option<Hue>) -> Rgb {
    Rgb(match hue {
        None => return INK,
        Some(Hue::Grey) => return PENCIL,
        Some(Hue::Red) => [204, 56, 50],
        Some(Hue::Green) => [46, 139, 64],
        Some(Hue::Yellow) => [190, 130, 0],
        Some(Hue::Blue) => [52, 100, 214],
        Some(Hue::Magenta) => [164, 66, 186],
        Some(Hue::Cyan) => [14, 142, 156],
    })
}

/// An item's own colour is meant for a dark screen, so as ink it is darkened.
fn ink_of(shade: Option<Rgb>, hue: Option<Hue>) -> Rgb {
    const DARKENING: f64 = 0.3;
    shade.map_or(colour_of(hue), |shade| shade.toward(Rgb::default(), DARKENING))
}

fn corner(cell: Pos) -> Pos {
    Pos::new((cell.x + MARGIN.x) * CELL.x, (cell.y + MARGIN.y) * CELL.y)
}

fn centre(cell: Pos) -> Pos {
    corner(cell) + Pos::new(CELL.x / 2, CELL.y / 2)
}

fn moved(point: Pos, dir: Dir, pixels: i32) -> Pos {
    point + Pos::new(dir.offset().x * pixels, dir.offset().y * pixels)
}

pub fn draw(sheet: &MissionSheet, layout: &DiagramLayout) -> ShapeList {
    let mut list = ShapeList { size: Pos::default(), shapes: Vec::new() };
    let edges = sheet.diagram.edges.iter().zip(&layout.paths);
    let mut paths: Vec<_> = edges.filter_map(|(edge, path)| Some((edge, path.as_ref()?))).collect();
    // Keys' lines pass under the ways.
    paths.sort_by_key(|(edge, _)| edge.kind != LineKind::Dashed);
    for (edge, path) in &paths {
        list.add_line(edge, path);
    }
    for (node, content) in sheet.diagram.nodes.iter().enumerate() {
        let Rect { min, max } = layout.boxes[node];
        let area = Rect { min: centre(min), max: centre(max - Pos::new(1, 1)) };
        let outline = colour_of(content.hue);
        let fill = if content.hue.is_some() { WHITE.toward(outline, TINT) } else { WHITE };
        list.shapes.push(SheetShape::Box { area, fill, outline });
        for (at, text, caption) in layout.captions(&sheet.diagram, node) {
            let end = list.add_text(at, &text, if caption.task.is_some() { INK } else { PENCIL });
            list.add_badges(end.step(Dir::East), &caption.badges, Dir::East);
        }
    }
    for (edge, path) in &paths {
        if let Some((area, along)) = path.badges {
            list.add_badges(area.min, &edge.badges, along);
        }
    }
    let end = list.add_legend(sheet, layout);
    list.size = corner(end + MARGIN);
    for (name, fit) in sheet.fit.iter().flat_map(CurveFit::plots) {
        let (shapes, end) = super::plot::shapes(name, fit, list.size.y);
        list.shapes.extend(shapes);
        list.size = Pos::new(list.size.x.max(end.x), end.y);
    }
    list
}

impl ShapeList {
    fn add_line(&mut self, edge: &DiagramEdge, path: &EdgePath) {
        let colour = match edge.kind {
            LineKind::Plain | LineKind::Dotted if edge.hue.is_none() => PENCIL,
            _ => ink_of(edge.shade, edge.hue),
        };
        let mut points: Vec<Pos> = path.corners().into_iter().map(centre).collect();
        if edge.has_arrowhead
            && let Some(end) = points.last_mut()
        {
            let dir = path.last_step();
            // A frame runs through the middle of its cell, but a badge fills it.
            let badge_reach = if dir.offset().x == 0 { CELL.y / 2 } else { CELL.x / 2 + 2 };
            let inset = if matches!(edge.to, EdgeTarget::Gate(_)) { badge_reach } else { 1 };
            let tip = moved(*end, dir, -inset);
            *end = moved(tip, dir, -2);
            let length = ARROWHEAD_LENGTH + stroke(edge.kind).0 - 2;
            if path.ends_straight() {
                points.pop();
                points.push(moved(tip, dir, 1 - length));
            }
            self.shapes.push(SheetShape::Triangle { tip, dir, length, colour });
        }
        self.shapes.push(SheetShape::Line { points, kind: edge.kind, colour });
    }

    /// Returns the cell after the text.
    fn add_text(&mut self, at: Pos, text: &str, colour: Rgb) -> Pos {
        self.shapes.push(SheetShape::Text {
            corner: corner(at),
            text: printable(text),
            colour,
            is_bold: false,
        });
        at + Pos::new(text_width(text), 0)
    }

    fn add_badges(&mut self, mut at: Pos, badges: &[Badge], along: Dir) -> Pos {
        for badge in badges {
            let next = at + Pos::new(badge.width(), 0);
            let mut text = badge.text(along).trim_end().to_owned();
            let spare = (badge.width() - text_width(&text)) * CELL.x;
            let start = corner(at) + Pos::new(spare / 2, 0);
            // A patch is wider than its text where there is room.
            let spill = Pos::new(if badges.len() == 1 || spare > 0 { 2 } else { 0 }, 0);
            let end = start + Pos::new(text_width(&text) * CELL.x, CELL.y);
            let area = Rect { min: start - spill, max: end + spill };
            let mut colour = ink_of(badge.shade, badge.hue);
            match badge.kind {
                BadgeKind::OneWay => {
                    let tip = moved(centre(at), along, 7);
                    self.shapes.push(SheetShape::Triangle { tip, dir: along, length: 14, colour });
                    text.clear();
                }
                BadgeKind::Lock | BadgeKind::Secret => {
                    let fill = badge.shade.unwrap_or(colour);
                    self.shapes.push(SheetShape::Box { area, fill, outline: colour });
                    colour = if badge.shade.is_some() { INK } else { WHITE };
                }
                BadgeKind::Window => {
                    self.shapes.push(SheetShape::Box {
                        area,
                        fill: WHITE.toward(colour, TINT),
                        outline: colour,
                    });
                    text.clear();
                }
                BadgeKind::Stairs => {
                    self.shapes.extend(stairs_mark(area, colour));
                    text.clear();
                }
                BadgeKind::Contains => {
                    self.shapes.push(SheetShape::Box { area, fill: PAPER, outline: PAPER });
                }
                BadgeKind::Remark => colour = PENCIL,
                BadgeKind::Item => {}
            }
            if !text.is_empty() {
                let is_bold = badge.kind != BadgeKind::Remark;
                self.shapes.push(SheetShape::Text { corner: start, text, colour, is_bold });
            }
            at = next;
        }
        at
    }

    /// Returns the cell past the lower right corner of everything.
    fn add_legend(&mut self, sheet: &MissionSheet, layout: &DiagramLayout) -> Pos {
        const SAMPLE_WIDTH: i32 = 3;
        const GAP: i32 = 3;
        let mut right = layout.size.x;
        let mut at = Pos::new(0, layout.size.y + 1);
        for (sample, words) in sheet.legend() {
            if at.x > 0 && at.x + SAMPLE_WIDTH + 1 + text_width(&words) > layout.size.x.max(MIN_LEGEND_WIDTH)
            {
                at = Pos::new(0, at.y + 2);
            }
            at = match sample {
                LegendSample::Badge(badge) => self.add_badges(at, &[badge], Dir::East),
                LegendSample::Line(kind) => {
                    let points = vec![centre(at), centre(at + Pos::new(SAMPLE_WIDTH - 1, 0))];
                    self.shapes.push(SheetShape::Line { points, kind, colour: INK });
                    at + Pos::new(SAMPLE_WIDTH, 0)
                }
            };
            at = self.add_text(at.step(Dir::East), &words, INK);
            right = right.max(at.x);
            at.x += GAP;
        }
        let mut bottom = if at.x > 0 { at.y + 2 } else { at.y };
        for line in sheet.footnotes(layout) {
            right = right.max(self.add_text(Pos::new(0, bottom), &line, PENCIL).x);
            bottom += 1;
        }
        Pos::new(right, bottom)
    }
}

/// The tip and the two other corners.
pub fn triangle_corners(tip: Pos, dir: Dir, length: i32) -> [Pos; 3] {
    let [left, right] = dir.perpendicular().map(|side| moved(moved(tip, dir, -length), side, length / 2));
    [tip, left, right]
}

/// Three treads, as in the text's `≡`, which the images' font lacks.
fn stairs_mark(area: Rect, colour: Rgb) -> Vec<SheetShape> {
    const TREAD: i32 = 2;
    const RISE: i32 = 6;
    let mut shapes = vec![SheetShape::Box { area, fill: PAPER, outline: PAPER }];
    for tread in -1..=1 {
        let corner = area.min + Pos::new(0, (area.height() - TREAD) / 2 + tread * RISE);
        shapes.push(SheetShape::Box {
            area: Rect::new(corner, area.width(), TREAD),
            fill: colour,
            outline: colour,
        });
    }
    shapes
}
