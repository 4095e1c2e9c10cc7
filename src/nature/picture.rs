//! What every figure is drawn into: characters for a terminal, or pixels for a file.

use glam::DVec3;

use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub fn read(node: &Node) -> Result<Self> {
        let digits = node.text()?.strip_prefix('#').filter(|digits| digits.len() == 6);
        let [_, red, green, blue] = digits
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .ok_or_else(|| node.expected("a colour such as \"#3c8c32\""))?
            .to_be_bytes();
        Ok(Self([red, green, blue]))
    }

    /// `share` of the way to `other`.
    pub fn toward(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|part| {
            (f64::from(self.0[part])
                + (f64::from(other.0[part]) - f64::from(self.0[part])) * share.clamp(0.0, 1.0))
                as u8
        }))
    }
}

impl std::fmt::Display for Rgb {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

pub const PAPER: Rgb = Rgb([250, 248, 240]);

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
        let ((sin, cos), (rise, level)) =
            (libm::sincos(self.yaw.to_radians()), libm::sincos(self.pitch.to_radians()));
        move |point| {
            let near = point.z * cos - point.x * sin;
            DVec3::new(
                point.x * cos + point.z * sin,
                near * rise - point.y * level,
                near * level + point.y * rise,
            )
        }
    }
}

/// Scales and centres what a camera sees into `size`, for cells that are `tall` times as tall as wide.
pub fn fit(
    camera: Camera,
    points: impl Iterator<Item = DVec3>,
    size: Pos,
    tall: f64,
) -> (impl Fn(DVec3) -> DVec3 + Copy, f64) {
    let view = camera.view();
    let (low, high) = points
        .map(view)
        .fold((DVec3::MAX, DVec3::MIN), |(low, high), point| (low.min(point), high.max(point)));
    let (span, room) = (
        (high - low).max(DVec3::splat(1e-9)),
        DVec3::new(f64::from(size.x - 1), f64::from(size.y - 1), 0.0).max(DVec3::ZERO),
    );
    let scale = (room.x / span.x).min(room.y * tall / span.y);
    (
        move |point| (view(point) - (low + high) / 2.0) * DVec3::new(scale, scale / tall, scale) + room / 2.0,
        scale,
    )
}

pub fn cell(point: DVec3) -> Pos {
    Pos::new((point.x + 0.5).floor() as i32, (point.y + 0.5).floor() as i32)
}

/// A character for a brightness from 0 to 1.
pub fn shade(light: f64) -> char {
    char::from(b".:-=+*#%@"[((light * 9.0) as usize).min(8)])
}

/// The rows as text, without the blank ones above and below.
pub fn lines(picture: &Picture) -> Vec<String> {
    let rows: Vec<String> = picture
        .rows()
        .map(|row| row.iter().map(|cell| cell.map_or(' ', |(glyph, _)| glyph)).collect())
        .collect();
    let drawn = |row: &String| !row.trim().is_empty();
    rows[rows.iter().position(drawn).unwrap_or(0)..rows.iter().rposition(drawn).map_or(0, |last| last + 1)]
        .to_vec()
}
