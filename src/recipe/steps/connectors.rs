//! `use = "connectors"`: grows a floor plan from a shape grammar, with no mission.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::shape::growth::ConnectorGrammar;
use crate::grammar::shape::{GlyphKind, ShapeSettings};
use crate::level::terrain::Legend;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// Makes a tile grid by rewriting open connectors into shapes.
#[derive(Debug)]
pub struct ConnectorsStep {
    grammar: ConnectorGrammar,
}

impl StepDefinition for ConnectorsStep {
    const NAME: &str = "connectors";
    const KEYS: &[&str] = ConnectorGrammar::KEYS;

    fn read(node: &Node) -> Result<Self> {
        let mut legend = Legend::standard()?;
        for terrain in Legend::additions(node)? {
            legend.insert(terrain);
        }
        let glyph_kind = |glyph| {
            let kind = if legend.is_walkable(glyph) { GlyphKind::Walkable } else { GlyphKind::Solid };
            legend.knows(glyph).then_some(kind)
        };
        let settings = ShapeSettings { glyph_kind: &glyph_kind, door_width: 1, regions: &[] };
        Ok(Self { grammar: ConnectorGrammar::read(node, &settings)? })
    }
}

impl Step for ConnectorsStep {
    fn needs(&self) -> Vec<Model> {
        Vec::new()
    }

    fn yields(&self) -> Model {
        Model::Tiles
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let tiles = self.grammar.run(&mut work.rng, work.observer)?;
        work.models.insert(tiles);
        Ok(())
    }
}
