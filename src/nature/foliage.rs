//! Makes a bare drawing look like a plant.

use super::drawing::{Drawing, Ornament, OrnamentKind};
use crate::base::colour::Rgb;

const TWIG: Rgb = Rgb([90, 130, 50]);
const BARK: Rgb = Rgb([125, 85, 45]);
/// The trunk's width as a share of the plant's size.
const TRUNK_WIDTH: f32 = 0.05;
/// A limb is all bark once it is a seventh as thick as the trunk, so that only twigs are green.
const BARK_RATE: f64 = 7.0;

impl Drawing {
    /// Thickens and colours the limbs, and ends each twig in a leaf.
    pub(crate) fn add_foliage(&mut self) {
        let child_counts = self.child_counts();
        self.thicken_limbs(&child_counts);
        for (index, segment) in self.segments.iter().enumerate() {
            if child_counts[index] == 0 {
                self.ornaments.push(Ornament {
                    at: segment.to,
                    kind: OrnamentKind::Leaf,
                    segments_before: index + 1,
                });
            }
        }
    }

    /// Leonardo's rule: a limb is as thick in section as all the twigs that it bears.
    fn thicken_limbs(&mut self, child_counts: &[u32]) {
        let twig_counts = self.twig_counts(child_counts);
        let trunk_twigs = twig_counts.iter().copied().fold(1.0, f32::max);
        let plant_size = self.points().map(|point| point.length()).fold(0.0, f64::max);
        for (segment, twigs) in self.segments.iter_mut().zip(twig_counts) {
            let thickness = (twigs / trunk_twigs).sqrt();
            segment.width = thickness * plant_size as f32 * TRUNK_WIDTH;
            segment.colour = TWIG.toward(BARK, f64::from(thickness) * BARK_RATE);
        }
    }

    /// By segment, how many twigs it bears. A twig bears itself.
    fn twig_counts(&self, child_counts: &[u32]) -> Vec<f32> {
        let mut twigs = vec![0.0; self.segments.len()];
        // A segment is drawn after its parent, so going backward finishes each count before it is used.
        for (index, segment) in self.segments.iter().enumerate().rev() {
            if child_counts[index] == 0 {
                twigs[index] = 1.0;
            }
            if let Some(parent) = segment.parent {
                twigs[parent as usize] += twigs[index];
            }
        }
        twigs
    }
}
