//! What a turtle leaves behind.

use glam::DVec3;

use super::picture::Camera;
use super::plant::Genome;
use crate::base::colour::Rgb;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::limits;

const LEAF_SHADES: [Rgb; 3] = [Rgb([60, 140, 50]), Rgb([95, 170, 60]), Rgb([40, 115, 55])];
const BLOSSOM_SHADES: [Rgb; 3] = [Rgb([232, 110, 170]), Rgb([240, 150, 195]), Rgb([225, 90, 150])];
/// A point that is less far than this from the page is off it only by rounding.
const FLAT_TOLERANCE: f64 = 1e-6;
/// A braille character has four rows of dots, and those must fit in a grid.
const MAX_PAGE_SIDE: usize = limits::GRID_SIDE.max / 4;

/// Lines in two or three dimensions, with leaves and blossoms.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawing {
    /// In the order drawn. x is right and y is up.
    pub(crate) segments: Vec<Segment>,
    pub(crate) ornaments: Vec<Ornament>,
    /// By segment, how large the shape is that it belongs to. If there are any, shapes that are too small
    /// to make out are left out of a picture in characters.
    pub(crate) shape_sizes: Vec<f64>,
    pub(crate) page: Page,
    /// The depth that it was drawn at, where that was left open.
    pub(crate) depth: Option<usize>,
    /// What it was bred from, if it was.
    pub(crate) genome: Option<Box<Genome>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub from: DVec3,
    pub to: DVec3,
    /// In the same units as its length; 0 is a hairline.
    pub width: f32,
    pub colour: Rgb,
    /// The segment that it grows from.
    pub parent: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrnamentKind {
    Leaf,
    Blossom,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ornament {
    pub at: DVec3,
    pub kind: OrnamentKind,
    /// How many segments were drawn before it.
    pub segments_before: usize,
}

impl Ornament {
    /// One of a few shades, by where it came in the drawing.
    pub fn colour(&self) -> Rgb {
        let shades = match self.kind {
            OrnamentKind::Leaf => LEAF_SHADES,
            OrnamentKind::Blossom => BLOSSOM_SHADES,
        };
        shades[self.segments_before % shades.len()]
    }
}

/// How a figure is printed as text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Page {
    pub size: Pos,
    pub braille: bool,
}

impl Default for Page {
    fn default() -> Self {
        Self { size: Pos::new(78, 30), braille: false }
    }
}

impl Page {
    pub fn read(step: &Node) -> Result<Self> {
        let default = Self::default();
        let side = |key| step.optional(key, |node| Ok(node.integer(1..=MAX_PAGE_SIDE)? as i32));
        let braille =
            step.optional("style", |node| node.choice("style", &[("ascii", false), ("braille", true)]))?;
        let columns = side("columns")?.unwrap_or(default.size.x);
        let rows = side("rows")?.unwrap_or(default.size.y);
        Ok(Self { size: Pos::new(columns, rows), braille: braille.unwrap_or(default.braille) })
    }
}

impl Drawing {
    /// The two ends of each line, as `[x, y, z]` with y up.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = [[f64; 3]; 2]> {
        self.segments.iter().map(|segment| [segment.from.to_array(), segment.to.to_array()])
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = DVec3> {
        self.segments
            .iter()
            .flat_map(|segment| [segment.from, segment.to])
            .chain(self.ornaments.iter().map(|ornament| ornament.at))
    }

    /// Whether there is nothing to see: no ornament, and no line with any length.
    pub(crate) fn is_blank(&self) -> bool {
        self.ornaments.is_empty() && self.segments.iter().all(|segment| segment.from == segment.to)
    }

    pub(crate) fn is_3d(&self) -> bool {
        self.points().any(|point| point.z.abs() > FLAT_TOLERANCE)
    }

    pub(crate) fn camera(&self) -> Camera {
        if self.is_3d() { Camera::OBLIQUE } else { Camera::default() }
    }

    /// By segment, how many grow straight from it.
    pub(crate) fn child_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.segments.len()];
        for parent in self.segments.iter().filter_map(|segment| segment.parent) {
            counts[parent as usize] += 1;
        }
        counts
    }
}
