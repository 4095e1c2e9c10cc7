//! `use = "rescale"`: draws a figure from a shape grammar whose rules are resized to fit their markers.

use crate::base::colour::Rgb;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::shape::rescale::{RescalingGrammar, Stroke};
use crate::nature::drawing::{Drawing, Page, Segment};
use crate::recipe::model::Model;
use crate::recipe::preview;
#[cfg(feature = "app")]
use crate::recipe::step::StepSetting;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// It shows on paper and on a dark terminal.
const DEFAULT_COLOUR: Rgb = Rgb([190, 130, 50]);

/// Makes a drawing by rewriting markers into lines and smaller markers.
#[derive(Debug)]
pub struct RescaleStep {
    grammar: RescalingGrammar,
    /// Never empty.
    colours: Vec<Rgb>,
    /// Of the lines of a shape of size 1.
    width: f64,
    /// Whether a picture in characters leaves out the shapes that are too small for it.
    simplifies: bool,
    page: Page,
}

impl RescaleStep {
    fn drawing(&self, strokes: &[Stroke]) -> Drawing {
        let mut drawing = Drawing { page: self.page, ..Drawing::default() };
        for stroke in strokes {
            drawing.segments.push(Segment {
                from: stroke.from.extend(0.0),
                to: stroke.to.extend(0.0),
                // In proportion, the lines of small shapes would vanish.
                width: (self.width * libm::cbrt(stroke.size)) as f32,
                colour: self.colours[stroke.colour.rem_euclid(self.colours.len() as i64) as usize],
                parent: None,
            });
            drawing.shape_sizes.extend(self.simplifies.then_some(stroke.extent));
        }
        drawing
    }
}

impl StepDefinition for RescaleStep {
    const NAME: &str = "rescale";
    const KEYS: &[&str] = RescalingGrammar::KEYS;
    const EXTRA_KEYS: &[&str] = &["colours", "width", "simplify", "columns", "rows", "style"];
    #[cfg(feature = "app")]
    const SETTINGS: &[(StepSetting, &str)] = &[(StepSetting::Depth, "depth")];

    fn read(node: &Node) -> Result<Self> {
        let colours = node.list_of("colours", Rgb::read)?;
        Ok(Self {
            grammar: RescalingGrammar::read(node)?,
            colours: if colours.is_empty() { vec![DEFAULT_COLOUR] } else { colours },
            width: node.optional("width", |width| width.number(0.0..=1.0))?.unwrap_or(0.0),
            simplifies: node.optional("simplify", Node::boolean)?.unwrap_or(false),
            page: Page::read(node)?,
        })
    }
}

impl Step for RescaleStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Drawing
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let sketch = |strokes: &[Stroke]| preview::of_drawing(&self.drawing(strokes));
        let strokes = self.grammar.run(&mut work.rng, work.observer, &sketch)?;
        work.models.insert(self.drawing(&strokes));
        Ok(())
    }
}
