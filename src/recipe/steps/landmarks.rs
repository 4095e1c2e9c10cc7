//! `use = "landmarks"`: lays lakes, rivers, chasms and halls across a dungeon's rooms.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::layout::{Draft, Landmarks, Stroke};
use crate::nature::drawing::Drawing;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Every tile of an outline is measured against every stroke, so the finest twigs are left out.
const MAX_STROKES: usize = 300;

/// Adds landmarks to the latest dungeon, and keeps all its links as they are.
#[derive(Debug)]
pub struct LandmarksStep {
    landmarks: Landmarks,
}

impl StepDefinition for LandmarksStep {
    const NAME: &str = "landmarks";
    const KEYS: &[&str] = Landmarks::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { landmarks: Landmarks::read(node)? })
    }
}

impl Step for LandmarksStep {
    fn needs(&self) -> Vec<Model> {
        if self.landmarks.needs_drawing() { vec![Model::Drawing, Model::Draft] } else { vec![Model::Draft] }
    }

    fn yields(&self) -> Model {
        Model::Draft
    }

    fn is_part_of_layout(&self) -> bool {
        true
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let strokes =
            if self.landmarks.needs_drawing() { strokes_of(work.models.get()?) } else { Vec::new() };
        self.landmarks.run(work.models.get_mut::<Draft>()?, &strokes, &mut work.rng, work.observer);
        Ok(())
    }
}

/// The drawing from the front, with its root at the origin and its furthest tip at a distance of 1.
///
/// A stroke is as thick as all that grows from it together (the pipe model of Shinozaki and others).
fn strokes_of(drawing: &Drawing) -> Vec<Stroke> {
    let segments = &drawing.segments;
    let Some(root) = segments.first().map(|first| first.from.truncate()) else { return Vec::new() };
    let mut loads = vec![1.0_f64; segments.len()];
    for (index, segment) in segments.iter().enumerate().rev() {
        if let Some(parent) = segment.parent {
            loads[parent as usize] += loads[index];
        }
    }
    let heaviest = loads.iter().copied().fold(1.0, f64::max);
    let reach = segments
        .iter()
        .map(|segment| (segment.to.truncate() - root).length())
        .fold(f64::MIN_POSITIVE, f64::max);
    let mut strokes = Vec::new();
    for (segment, load) in segments.iter().zip(loads) {
        let [from, to] = [segment.from, segment.to].map(|point| (point.truncate() - root) / reach);
        strokes.push(Stroke { from, to, radius: libm::sqrt(load / heaviest) });
    }
    strokes.sort_by(|one, other| other.radius.total_cmp(&one.radius));
    strokes.truncate(MAX_STROKES);
    strokes
}
