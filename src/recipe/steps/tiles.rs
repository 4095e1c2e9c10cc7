//! `use = "tiles"`: rewrites tiles by pattern.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::grammar::tile::TileGrammar;
use crate::recipe::model::Model;
use crate::recipe::painter::Painter;
#[cfg(feature = "app")]
use crate::recipe::step::OwnRule;
use crate::recipe::step::{Step, StepDefinition, Surface};
use crate::recipe::work::Work;

/// Runs a tile grammar on the latest tile grid or dungeon.
#[derive(Debug)]
pub struct TilesStep {
    grammar: TileGrammar,
    painter: Painter,
}

impl StepDefinition for TilesStep {
    const NAME: &str = "tiles";
    const KEYS: &[&str] = TileGrammar::KEYS;
    const EXTRA_KEYS: &[&str] = Painter::KEYS;

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { grammar: TileGrammar::read(node)?, painter: Painter::read(node)? })
    }
}

impl Step for TilesStep {
    fn needs(&self) -> Vec<Model> {
        vec![self.painter.model()]
    }

    fn yields(&self) -> Model {
        self.painter.model()
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        self.painter
            .paint(work, |tiles, mask, work| self.grammar.run(tiles, mask, &mut work.rng, work.observer))
    }

    fn set_surface(&mut self, surface: Surface) -> Result<()> {
        self.painter.set_surface(surface)
    }

    /// Tile rules are nested in the step's instructions, not listed under `rules`.
    #[cfg(feature = "app")]
    fn own_rules(&self, _written: &Node, expanded: &Node) -> Vec<OwnRule> {
        TileGrammar::rules_in(expanded).into_iter().map(|(name, span)| OwnRule { name, span }).collect()
    }
}
