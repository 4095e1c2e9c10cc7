//! The steps that work on grids of tiles.

use std::fmt::Debug;

use super::Step;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::automaton::Automaton;
use crate::grammar::canvas::{Canvas, Locate, Scale, Tiles};
use crate::grammar::region::Regions;
use crate::grammar::tile::TileGrammar;
use crate::layout::{AreaSplitter, Populate};
use crate::level::terrain::{Legend, Terrain};
use crate::recipe::work::{Model, Work};

step!(Canvas: [] -> Tiles, |canvas, work| work.tiles = canvas.run(&mut work.rng));
step!(Scale: [Tiles] -> Tiles, |scale, work| scale.run(&mut work.tiles)?);
step!(Locate: [Tiles] -> Tiles, |locate, work| locate.run(&mut work.tiles, &mut work.rng)?);
step!(Regions: [Tiles] -> Tiles, |regions, work| regions.run(&mut work.tiles.ground, &mut work.rng));
step!(AreaSplitter: [Tiles] -> Areas, |survey, work| (work.land, work.graph) = survey.run(&work.tiles, &mut work.rng)?);
step!(Populate: [Areas] -> Draft, |populate, work| work.draft = populate.run(&work.land, &work.graph, &mut work.rng)?);

/// An engine that rewrites a grid in place.
pub trait Brush: Debug + Send + Sync + Sized {
    const KEYS: &[&str];
    fn read(step: &Node) -> Result<Self>;
    fn paint(
        &self,
        tiles: &mut Tiles,
        mask: Option<&Grid<bool>>,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()>;
}

/// `$surface` is the part of the tiles that the engine works on.
macro_rules! brush {
    ($engine:ty, |$tiles:ident| $surface:expr) => {
        impl Brush for $engine {
            const KEYS: &[&str] = Self::KEYS;

            fn read(step: &Node) -> Result<Self> {
                Self::read(step)
            }

            fn paint(
                &self,
                $tiles: &mut Tiles,
                mask: Option<&Grid<bool>>,
                rng: &mut Rng,
                observer: &mut Observer<'_>,
            ) -> Result<()> {
                self.run($surface, mask, rng, observer)
            }
        }
    };
}

brush!(TileGrammar, |tiles| tiles);
brush!(Automaton, |tiles| &mut tiles.ground);

/// Where a brush may paint.
#[derive(Debug)]
enum Mask {
    /// Where it has a `#`.
    Picture(Grid<char>),
    /// Where a layer, or the ground, has one of some glyphs.
    Glyphs(Option<Symbol>, Vec<char>),
    Rooms {
        tasks: Vec<Symbol>,
        chance: f64,
        margin: i32,
    },
}

impl Mask {
    fn read(node: &Node) -> Result<Self> {
        if let Some(map) = node.get("map") {
            return node.allow_keys(&["map"]).and_then(|_| map.grid()).map(Self::Picture);
        }
        if let Some(glyphs) = node.get("is") {
            let layer = node.allow_keys(&["is", "layer"])?.optional("layer", Node::text)?.map(Symbol::from);
            return Ok(Self::Glyphs(layer, glyphs.text()?.chars().collect()));
        }
        node.allow_keys(&["rooms", "tasks", "margin", "map", "is"])?;
        Ok(Self::Rooms {
            tasks: node.list_of("tasks", |task| Ok(task.text()?.into()))?,
            chance: node.optional("rooms", |chance| chance.number(0.0..=1.0))?.unwrap_or(1.0),
            margin: node.optional("margin", |margin| margin.integer(0..=8))?.unwrap_or(0) as i32,
        })
    }

    fn cells(&self, tiles: &Tiles, work: &mut Work<'_, '_>) -> Result<Grid<bool>> {
        Ok(match self {
            Self::Picture(picture) => {
                Grid::from_fn(tiles.ground.width(), tiles.ground.height(), |at| picture.get(at) == Some(&'#'))
            }
            Self::Glyphs(None, glyphs) => tiles.ground.map(|glyph| glyphs.contains(glyph)),
            Self::Glyphs(Some(name), glyphs) => {
                let layer = tiles.layers.iter().find(|(known, _)| known == name);
                let unknown = || {
                    Error::unknown("layer", name.as_str(), tiles.layers.iter().map(|(name, _)| name.as_str()))
                };
                layer.ok_or_else(unknown)?.1.map(|glyph| glyphs.contains(glyph))
            }
            Self::Rooms { tasks, chance, margin } => {
                work.draft.rooms_mask(tasks, *chance, *margin, &mut work.rng)
            }
        })
    }
}

/// Paints plain tiles freely, or decorates a dungeon safely.
#[derive(Debug)]
pub struct Painter<B> {
    brush: B,
    mask: Option<Mask>,
    legend: Vec<Terrain>,
    surface: Model,
}

impl<B: Brush> Painter<B> {
    pub const KEYS: &[&str] = B::KEYS;

    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self {
            brush: B::read(step)?,
            mask: step.optional("mask", Mask::read)?,
            legend: Legend::additions(step)?,
            surface: Model::Tiles,
        })
    }
}

impl<B: Brush> Step for Painter<B> {
    fn needs(&self) -> Vec<Model> {
        vec![self.surface]
    }

    fn yields(&self) -> Model {
        self.surface
    }

    fn works_on(&mut self, surface: Model) -> Result<()> {
        self.surface = surface;
        if surface == Model::Tiles && matches!(self.mask, Some(Mask::Rooms { .. })) {
            return Err(Error::input("this step's mask picks rooms, and no step before it makes any"));
        }
        Ok(())
    }

    fn more_keys() -> &'static [&'static str] {
        &["mask", "legend"]
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let decorates = self.surface == Model::Draft;
        let mut tiles = if decorates {
            Tiles::new(work.draft.level.map.clone())
        } else {
            std::mem::take(&mut work.tiles)
        };
        let mask = self.mask.as_ref().map(|mask| mask.cells(&tiles, work)).transpose()?;
        self.brush.paint(&mut tiles, mask.as_ref(), &mut work.rng, work.observer)?;
        if !decorates {
            work.tiles = tiles;
            return Ok(());
        }
        self.legend.iter().for_each(|terrain| work.draft.level.legend.insert(terrain.clone()));
        work.draft.decorate(&tiles.top())
    }
}
