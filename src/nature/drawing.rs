//! What a turtle leaves behind.

use glam::DVec3;

use super::picture::{Camera, Rgb};
use super::plant::Genome;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::limits;

/// Lines in two or three dimensions, with leaves and blossoms.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawing {
    /// In the order drawn. x is right and y is up.
    pub(crate) segments: Vec<Segment>,
    pub(crate) ornaments: Vec<Ornament>,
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ornament {
    pub at: DVec3,
    pub blossom: bool,
    /// How many segments were drawn before it.
    pub after: usize,
}

impl Ornament {
    /// One of a few shades, by where it came in the drawing.
    pub fn colour(&self) -> Rgb {
        let shades = if self.blossom {
            [[232, 110, 170], [240, 150, 195], [225, 90, 150]]
        } else {
            [[60, 140, 50], [95, 170, 60], [40, 115, 55]]
        };
        Rgb(shades[self.after % 3])
    }
}

/// How it is printed as text.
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
        let side = |key, default| {
            step.optional(key, |side| side.integer(1..=limits::GRID_SIDE.max / 4))
                .map(|side| side.map_or(default, |side| side as i32))
        };
        let (usual, braille) = (
            Self::default().size,
            step.optional("style", |style| style.choice("style", &[("ascii", false), ("braille", true)]))?,
        );
        Ok(Self {
            size: Pos::new(side("columns", usual.x)?, side("rows", usual.y)?),
            braille: braille.unwrap_or(false),
        })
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

    pub(crate) fn is_solid(&self) -> bool {
        self.points().any(|point| point.z.abs() > 1e-6)
    }

    pub(crate) fn camera(&self) -> Camera {
        if self.is_solid() { Camera::OBLIQUE } else { Camera::default() }
    }

    /// By segment, how many grow straight from it.
    pub(crate) fn children(&self) -> Vec<u32> {
        let mut children = vec![0; self.segments.len()];
        self.segments
            .iter()
            .filter_map(|segment| segment.parent)
            .for_each(|parent| children[parent as usize] += 1);
        children
    }

    /// Leonardo's rule: a limb is as thick in section as all the twigs that it bears. Its colour goes
    /// from bark to green as it thins, and each twig ends in a leaf.
    pub(crate) fn flesh_out(&mut self) {
        let children = self.children();
        let mut twigs: Vec<f32> = children.iter().map(|&count| f32::from(count == 0)).collect();
        for (index, segment) in self.segments.iter().enumerate().rev() {
            segment.parent.into_iter().for_each(|parent| twigs[parent as usize] += twigs[index]);
        }
        let (most, height) = (
            twigs.iter().copied().fold(1.0, f32::max),
            self.points().map(|point| point.length()).fold(0.0, f64::max),
        );
        for (segment, twigs) in self.segments.iter_mut().zip(twigs) {
            let share = (twigs / most).sqrt();
            (segment.width, segment.colour) = (
                share * height as f32 * 0.05,
                Rgb([90, 130, 50]).toward(Rgb([125, 85, 45]), f64::from(share) * 7.0),
            );
        }
        let tips = self.segments.iter().zip(children).enumerate().filter(|(_, (_, children))| *children == 0);
        self.ornaments.extend(tips.map(|(index, (segment, _))| Ornament {
            at: segment.to,
            blossom: false,
            after: index + 1,
        }));
    }
}
