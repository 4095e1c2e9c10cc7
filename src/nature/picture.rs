//! What every figure is drawn into: characters for a terminal, or pixels for a file.

use glam::DVec3;

use crate::base::colour::Rgb;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

/// How many times as tall as wide a cell is.
pub const CHARACTER_ASPECT: f64 = 2.0;
pub const PIXEL_ASPECT: f64 = 1.0;
/// From dim to bright.
const SHADES: &[u8] = b".:-=+*#%@";
/// Keeps a single point, or a straight line, from being scaled without end.
const MIN_SPAN: f64 = 1e-9;

pub const PAPER: Rgb = Rgb([250, 248, 240]);

/// A character and its colour, in each cell that is not blank.
pub type Picture = Grid<Option<(char, Rgb)>>;

/// How a figure is turned: about the upright axis, then toward the viewer. In degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Camera {
    pub yaw: f64,
    pub pitch: f64,
}

impl Camera {
    pub const OBLIQUE: Self = Self { yaw: 30.0, pitch: 20.0 };

    /// To x right, y down and z toward the viewer.
    pub fn view(self) -> impl Fn(DVec3) -> DVec3 + Copy {
        let (sin_yaw, cos_yaw) = libm::sincos(self.yaw.to_radians());
        let (sin_pitch, cos_pitch) = libm::sincos(self.pitch.to_radians());
        move |point| {
            let right = point.x * cos_yaw + point.z * sin_yaw;
            let near = point.z * cos_yaw - point.x * sin_yaw;
            DVec3::new(right, near * sin_pitch - point.y * cos_pitch, near * cos_pitch + point.y * sin_pitch)
        }
    }
}

/// The lowest and the highest corner of the box around some points.
pub fn bounding_box(points: impl Iterator<Item = DVec3>) -> (DVec3, DVec3) {
    let mut low = DVec3::MAX;
    let mut high = DVec3::MIN;
    for point in points {
        low = low.min(point);
        high = high.max(point);
    }
    (low, high)
}

/// Scales and centres what a camera sees into `size`, for cells that are `aspect` times as tall as wide.
/// Returns the projection from the figure to cells, and the columns that a unit of length covers.
pub fn fit(
    camera: Camera,
    points: impl Iterator<Item = DVec3>,
    size: Pos,
    aspect: f64,
) -> (impl Fn(DVec3) -> DVec3 + Copy, f64) {
    let view = camera.view();
    let (low, high) = bounding_box(points.map(view));
    let centre = (low + high) / 2.0;
    let span = (high - low).max(DVec3::splat(MIN_SPAN));
    let last_cell = cell_centre(size - Pos::new(1, 1)).max(DVec3::ZERO);
    let scale = (last_cell.x / span.x).min(last_cell.y * aspect / span.y);
    let stretch = DVec3::new(scale, scale / aspect, scale);
    let project = move |point| (view(point) - centre) * stretch + last_cell / 2.0;
    (project, scale)
}

pub fn nearest_cell(point: DVec3) -> Pos {
    Pos::new((point.x + 0.5).floor() as i32, (point.y + 0.5).floor() as i32)
}

pub fn cell_centre(at: Pos) -> DVec3 {
    DVec3::new(at.x.into(), at.y.into(), 0.0)
}

/// A character for a brightness from 0 to 1.
pub fn shade(brightness: f64) -> char {
    let index = (brightness * SHADES.len() as f64) as usize;
    char::from(SHADES[index.min(SHADES.len() - 1)])
}

/// The rows as text, without the blank ones above and below.
pub fn lines(picture: &Picture) -> Vec<String> {
    let is_blank = |line: &String| line.trim().is_empty();
    let mut lines: Vec<String> = picture.rows().map(row_text).skip_while(is_blank).collect();
    while lines.last().is_some_and(is_blank) {
        lines.pop();
    }
    lines
}

fn row_text(row: &[Option<(char, Rgb)>]) -> String {
    row.iter().map(|cell| cell.map_or(' ', |(glyph, _)| glyph)).collect()
}
