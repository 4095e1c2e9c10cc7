//! `use = "bands"`: turns a height map into tiles.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::canvas::Tiles;
use crate::nature::height_map::Relief;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

// Shares count only in proportion to each other, so these just keep them positive and finite.
const MIN_SHARE: f64 = 0.001;
const MAX_SHARE: f64 = 1e9;

/// Gives each band of heights in the latest height map a glyph.
#[derive(Debug)]
pub struct BandsStep {
    /// Glyphs from the lowest ground up, each with its share of the tiles.
    bands: Vec<(char, f64)>,
}

impl StepDefinition for BandsStep {
    const NAME: &str = "bands";
    const KEYS: &[&str] = &["shares"];

    fn read(node: &Node) -> Result<Self> {
        let shares = node.require("shares")?;
        let mut bands = Vec::new();
        for band in shares.entries()? {
            bands.push((band.glyph()?, band.node.number(MIN_SHARE..=MAX_SHARE)?));
        }
        if bands.is_empty() {
            return Err(shares.expected("at least one glyph"));
        }
        Ok(Self { bands })
    }
}

impl Step for BandsStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::HeightMap]
    }

    fn yields(&self) -> Model {
        Model::Tiles
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let height_map = work.models.get::<Relief>()?;
        let tiles = Tiles::new(height_map.banded(&self.bands));
        work.models.insert(tiles);
        Ok(())
    }
}
