//! A diagram's shapes as SVG.

use super::shapes::{CELL, ShapeList, SheetShape, stroke, triangle_corners};
use crate::base::geometry::Pos;
use crate::diagram::text_width;
use crate::formats::svg::opening;

/// Monospaced letters are about 0.6 of their size wide, so these fill a cell.
const FONT: &str =
    "font-family=\"ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"13.3\"";
/// Pixels from the top of a cell.
const BASELINE: i32 = 12;

pub fn write(list: &ShapeList) -> String {
    let mut svg = opening(list.size);
    svg += &format!("<g {FONT} text-anchor=\"middle\" stroke-linecap=\"butt\" stroke-linejoin=\"round\">\n");
    for shape in &list.shapes {
        svg += &element(shape);
        svg.push('\n');
    }
    svg + "</g>\n</svg>\n"
}

fn element(shape: &SheetShape) -> String {
    match shape {
        SheetShape::Box { area, fill, outline } => {
            let (Pos { x, y }, width, height) = (area.min, area.width(), area.height());
            let radius = if height > CELL.y { 6 } else { 2 };
            format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" \
                 fill=\"{fill}\" stroke=\"{outline}\" stroke-width=\"1.5\"/>"
            )
        }
        SheetShape::Line { points, kind, colour } => {
            let (width, dashes) = stroke(*kind);
            let dashes =
                dashes.map(|[dash, gap]| format!(" stroke-dasharray=\"{dash} {gap}\"")).unwrap_or_default();
            let points = point_list(points);
            format!(
                "<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>"
            )
        }
        SheetShape::Triangle { tip, dir, length, colour } => {
            format!(
                "<polygon points=\"{}\" fill=\"{colour}\"/>",
                point_list(&triangle_corners(*tip, *dir, *length))
            )
        }
        SheetShape::Text { corner, text, colour, is_bold } => {
            let Pos { x, y } = *corner + Pos::new(text_width(text) * CELL.x / 2, BASELINE);
            let weight = if *is_bold { " font-weight=\"bold\"" } else { "" };
            format!("<text x=\"{x}\" y=\"{y}\" fill=\"{colour}\"{weight}>{}</text>", escape(text))
        }
    }
}

fn point_list(points: &[Pos]) -> String {
    points.iter().map(|Pos { x, y }| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
}

/// XML has no way to write the last two code points of the basic plane.
fn escape(text: &str) -> String {
    let text = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
