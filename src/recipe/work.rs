//! What passes from one step to the next.

use crate::base::geometry::Pos;
use crate::base::name::Symbol;
use crate::base::observer::{self, Observer, Preview};
use crate::base::random::Rng;
use crate::game::appearance::Appearances;
use crate::grammar::canvas::Tiles;
use crate::grammar::graph::{Graph, outline};
use crate::grammar::lsystem::LString;
use crate::grammar::string;
use crate::layout::{AreaMap, Draft};
use crate::level::Level;
use crate::nature::drawing::Drawing;
use crate::nature::height_map::Relief;
use crate::nature::picture::{Camera, Picture};
use crate::nature::rock::Rock;
use crate::search::curve::CurveFit;
use crate::skirmish::Skirmish;
use crate::strip::level::Strip;

/// The kinds of thing that pass between steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    String,
    Mission,
    Tiles,
    /// Terrain, and a mission graph of its areas.
    Areas,
    Skirmish,
    Word,
    Drawing,
    Relief,
    Rock,
    Strip,
    Draft,
    Level,
}

impl Model {
    pub fn noun(self) -> &'static str {
        match self {
            Self::String => "a string",
            Self::Mission => "a mission graph",
            Self::Tiles => "a grid of tiles",
            Self::Areas => "a graph of areas",
            Self::Draft => "a dungeon that is not yet proven",
            Self::Level => "a dungeon",
            Self::Skirmish => "strategy maps",
            Self::Word => "an L-system's string",
            Self::Drawing => "a drawing",
            Self::Relief => "a height map",
            Self::Rock => "a rock",
            Self::Strip => "a strip",
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Self::String => "start with a `string` step that has an `axiom`",
            Self::Mission => "start with a `graph` step that has an `axiom`",
            Self::Tiles => "start with a `canvas` step",
            Self::Areas => "split the terrain first, with an `areas` step",
            Self::Skirmish => "start with a `skirmish` step",
            Self::Word => "start with an `lsystem` step",
            Self::Drawing => "draw one first, with a `turtle` step",
            Self::Relief => "start with a `terrain` step",
            Self::Rock => "start with a `rock` step",
            Self::Strip => "start with a `strip` step",
            Self::Draft | Self::Level => "lay the mission out first, with a `shape` step",
        }
    }
}

/// The latest of each model. Loading has checked that no step reads one before it is made.
pub struct Work<'w, 'o> {
    pub string: Vec<Symbol>,
    pub graph: Graph,
    pub tiles: Tiles,
    pub land: AreaMap,
    pub draft: Draft,
    pub level: Level,
    pub word: LString,
    pub drawing: Drawing,
    pub relief: Relief,
    pub rock: Option<Rock>,
    pub strip: Strip,
    pub skirmish: Option<Skirmish>,
    pub curve_fit: Option<CurveFit>,
    pub rng: Rng,
    pub observer: &'w mut Observer<'o>,
}

impl<'w, 'o> Work<'w, 'o> {
    pub fn new(graph: Graph, observer: &'w mut Observer<'o>) -> Self {
        let (string, tiles, land, draft, level, skirmish, curve_fit, word, drawing, relief, rock, strip) =
            Default::default();
        Self {
            string,
            graph,
            tiles,
            land,
            draft,
            level,
            skirmish,
            curve_fit,
            word,
            drawing,
            relief,
            rock,
            strip,
            rng: Rng::new(0),
            observer,
        }
    }

    pub fn sketch(&self, model: Model) -> Preview {
        const PAGE: Pos = Pos::new(60, 16);
        let glyphs = |picture: Picture| picture.map(|cell| cell.map_or(' ', |(glyph, _)| glyph));
        Preview::Grid(match model {
            Model::String => return string::sketch(&self.string, 0..0),
            Model::Mission => return outline::sketch(&self.graph, &[]),
            Model::Word => {
                let start: String = self.word.clone().into_string().chars().take(4000).collect();
                return Preview::Text(vec![
                    start.split_inclusive(']').map(observer::PreviewWord::plain).collect(),
                ]);
            }
            Model::Tiles => self.tiles.top(),
            Model::Areas => self.land.picture(&self.graph).top(),
            Model::Draft => self.draft.level.map.clone(),
            Model::Level => Appearances::new(&self.level).picture(&self.level),
            Model::Strip => self.strip.map.clone(),
            Model::Skirmish => self
                .skirmish
                .iter()
                .flat_map(|maps| &maps.front)
                .next()
                .map(|field| field.map.clone())
                .unwrap_or_default(),
            Model::Drawing => glyphs(self.drawing.picture(self.drawing.camera(), PAGE, false, usize::MAX)),
            Model::Relief => glyphs(self.relief.picture(PAGE)),
            Model::Rock => {
                glyphs(self.rock.as_ref().map(|rock| rock.picture(Camera::OBLIQUE, PAGE)).unwrap_or_default())
            }
        })
    }
}
