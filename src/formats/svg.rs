//! Drawings as SVG.

use glam::DVec3;

use super::diagram::MissionSheet;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::nature::drawing::Segment;
use crate::nature::picture::PAPER;
use crate::recipe::Artifact;

/// The drawing is fitted to this many pixels on a side.
const SIDE: i32 = 1000;
/// In pixels, so that a hairline shows.
const MIN_STROKE_WIDTH: f64 = 1.0;
/// Keeps each attribute to a length that any XML reader takes.
const MAX_SEGMENTS_IN_PATH: usize = 1000;

pub fn write(artifact: &Artifact) -> Result<String> {
    let drawing = match artifact {
        Artifact::Drawing(drawing) => drawing,
        Artifact::Mission(mission) => return Ok(MissionSheet::of_mission(mission).svg()),
        Artifact::Dungeon(_) => {
            return Err(
                Error::input("`svg` is for drawings and missions").hint("`--mission` draws a dungeon's")
            );
        }
        _ => return Err(Error::input("`svg` is for drawings and missions")),
    };
    let (size, project, scale) = drawing.fit_image(SIDE);
    let mut svg = opening(size);

    // Consecutive segments that look alike share a path.
    let runs = drawing
        .segments
        .chunk_by(|first, second| first.width == second.width && first.colour == second.colour);
    for segments in runs.flat_map(|run| run.chunks(MAX_SEGMENTS_IN_PATH)) {
        svg += &path(segments, &project, scale);
    }
    for ornament in &drawing.ornaments {
        let DVec3 { x, y, .. } = project(ornament.at);
        let radius = drawing.leaf_radius(SIDE);
        let colour = ornament.colour();
        svg += &format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" fill=\"{colour}\"/>\n");
    }
    Ok(svg + "</svg>\n")
}

/// The opening tag and the background.
pub fn opening(size: Pos) -> String {
    let Pos { x: width, y: height } = size;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
         width=\"{width}\" height=\"{height}\" stroke-linecap=\"round\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"{PAPER}\"/>\n"
    )
}

/// Draws `segments`, of which there is at least one, in the width and colour of the first.
fn path(segments: &[Segment], project: impl Fn(DVec3) -> DVec3, scale: f64) -> String {
    let mut commands = String::new();
    for segment in segments {
        let from = project(segment.from);
        let to = project(segment.to);
        commands += &format!("M{:.2} {:.2}L{:.2} {:.2}", from.x, from.y, to.x, to.y);
    }
    let colour = segments[0].colour;
    let width = (f64::from(segments[0].width) * scale).max(MIN_STROKE_WIDTH);
    format!("<path stroke=\"{colour}\" stroke-width=\"{width:.2}\" d=\"{commands}\"/>\n")
}
