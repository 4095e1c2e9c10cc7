//! What the `tiles` and `automaton` steps share: a mask, and working on either kind of grid.

use super::model::Model;
use super::step::Surface;
use super::work::Work;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::grammar::canvas::Tiles;
use crate::layout::Draft;
use crate::level::terrain::{Legend, Terrain};

/// The widest `margin` that a mask of rooms may have, in tiles.
const MAX_MARGIN: usize = 8;

/// Lets an engine rewrite a plain tile grid freely, or decorate a dungeon without breaking it.
#[derive(Debug)]
pub struct Painter {
    mask: Option<PaintMask>,
    /// The terrains that the step adds to a dungeon's legend.
    new_terrains: Vec<Terrain>,
    surface: Surface,
}

impl Painter {
    pub const KEYS: &[&str] = &["mask", "legend"];

    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self {
            mask: step.optional("mask", PaintMask::read)?,
            new_terrains: Legend::additions(step)?,
            surface: Surface::Tiles,
        })
    }

    pub fn set_surface(&mut self, surface: Surface) -> Result<()> {
        self.surface = surface;
        if surface == Surface::Tiles && matches!(self.mask, Some(PaintMask::Rooms { .. })) {
            return Err(Error::input("this step's mask picks rooms, and no step before it makes any"));
        }
        Ok(())
    }

    /// The model that it both needs and yields.
    pub fn model(&self) -> Model {
        match self.surface {
            Surface::Tiles => Model::Tiles,
            Surface::Draft => Model::Draft,
        }
    }

    /// Calls `rewrite` with the latest grid and the tiles that it may change, and stores the result.
    pub fn paint(
        &self,
        work: &mut Work<'_, '_>,
        rewrite: impl FnOnce(&mut Tiles, Option<&Grid<bool>>, &mut Work<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let mut tiles = match self.surface {
            Surface::Tiles => work.models.take::<Tiles>()?,
            // The engine gets a copy, so that the draft can check the changes before it accepts them.
            Surface::Draft => Tiles::new(work.models.get::<Draft>()?.level.map.clone()),
        };
        let mask = self.mask.as_ref().map(|mask| mask.select(&tiles, work)).transpose()?;
        rewrite(&mut tiles, mask.as_ref(), work)?;
        match self.surface {
            Surface::Tiles => work.models.insert(tiles),
            Surface::Draft => self.decorate(work.models.get_mut()?, &tiles)?,
        }
        Ok(())
    }

    fn decorate(&self, draft: &mut Draft, tiles: &Tiles) -> Result<()> {
        for terrain in &self.new_terrains {
            draft.level.legend.insert(terrain.clone());
        }
        draft.decorate(&tiles.top())
    }
}

/// Where a step may paint.
#[derive(Debug)]
enum PaintMask {
    /// Where this picture has a `#`.
    Picture(Grid<char>),
    /// Where a layer, or else the ground, has one of some glyphs.
    Glyphs { layer: Option<Symbol>, glyphs: Vec<char> },
    /// In the rooms for some tasks, each picked by `chance`, and on the walls up to `margin` round them.
    Rooms { tasks: Vec<Symbol>, chance: f64, margin: i32 },
}

impl PaintMask {
    fn read(node: &Node) -> Result<Self> {
        if let Some(map) = node.get("map") {
            node.allow_keys(&["map"])?;
            return Ok(Self::Picture(map.grid()?));
        }
        if let Some(glyphs) = node.get("is") {
            node.allow_keys(&["is", "layer"])?;
            let layer = node.optional("layer", Node::text)?.map(Symbol::from);
            return Ok(Self::Glyphs { layer, glyphs: glyphs.text()?.chars().collect() });
        }
        // `map` and `is` are listed so that the error for a misspelt key can suggest them.
        node.allow_keys(&["rooms", "tasks", "margin", "map", "is"])?;
        Ok(Self::Rooms {
            tasks: node.list_of("tasks", |task| task.text().map(Symbol::from))?,
            chance: node.optional("rooms", |chance| chance.number(0.0..=1.0))?.unwrap_or(1.0),
            margin: node.optional("margin", |margin| margin.integer(0..=MAX_MARGIN))?.unwrap_or(0) as i32,
        })
    }

    /// True for each of `tiles` that may be painted.
    fn select(&self, tiles: &Tiles, work: &mut Work<'_, '_>) -> Result<Grid<bool>> {
        match self {
            Self::Picture(picture) => {
                let ground = &tiles.ground;
                Ok(Grid::from_fn(ground.width(), ground.height(), |at| picture.get(at) == Some(&'#')))
            }
            Self::Glyphs { layer, glyphs } => {
                let grid = match layer {
                    Some(name) => find_layer(tiles, name)?,
                    None => &tiles.ground,
                };
                Ok(grid.map(|glyph| glyphs.contains(glyph)))
            }
            Self::Rooms { tasks, chance, margin } => {
                let draft = work.models.get::<Draft>()?;
                Ok(draft.rooms_mask(tasks, *chance, *margin, &mut work.rng))
            }
        }
    }
}

fn find_layer<'a>(tiles: &'a Tiles, name: &Symbol) -> Result<&'a Grid<char>> {
    if let Some((_, layer)) = tiles.layers.iter().find(|(known, _)| known == name) {
        return Ok(layer);
    }
    let known = tiles.layers.iter().map(|(known, _)| known.as_str());
    Err(Error::unknown("layer", name.as_str(), known))
}
