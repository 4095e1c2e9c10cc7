//! The models: the kinds of thing that one step makes and another reads.

use std::any::Any;

use crate::base::name::Symbol;
use crate::grammar::canvas::Tiles;
use crate::grammar::graph::Graph;
use crate::grammar::lsystem::LString;
use crate::layout::{AreaMap, Draft};
use crate::level::Level;
use crate::nature::drawing::Drawing;
use crate::nature::height_map::Relief;
use crate::nature::rock::Rock;
use crate::skirmish::Skirmish;
use crate::strip::level::Strip;

/// A kind of thing that passes between steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// A string of symbols.
    String,
    /// A graph of tasks.
    Mission,
    /// A plain tile grid.
    Tiles,
    /// A tile grid split into areas. It comes with a mission graph of those areas.
    Areas,
    /// Strategy maps.
    Skirmish,
    /// An L-system's string.
    LString,
    /// A turtle's lines.
    Drawing,
    HeightMap,
    Rock,
    /// A platform level.
    Strip,
    /// A dungeon that is laid out but not yet proven.
    Draft,
    /// A finished dungeon.
    Level,
}

impl Model {
    /// What errors call it.
    pub fn noun(self) -> &'static str {
        match self {
            Self::String => "a string",
            Self::Mission => "a mission graph",
            Self::Tiles => "a grid of tiles",
            Self::Areas => "a graph of areas",
            Self::Draft => "a dungeon that is not yet proven",
            Self::Level => "a dungeon",
            Self::Skirmish => "strategy maps",
            Self::LString => "an L-system's string",
            Self::Drawing => "a drawing",
            Self::HeightMap => "a height map",
            Self::Rock => "a rock",
            Self::Strip => "a strip",
        }
    }

    /// The hint for a recipe that lacks it.
    pub fn advice(self) -> &'static str {
        match self {
            Self::String => "start with a `string` step that has an `axiom`",
            Self::Mission => "start with a `graph` step that has an `axiom`",
            Self::Tiles => "start with a `canvas` step",
            Self::Areas => "split the tiles first, with an `areas` step",
            Self::Skirmish => "start with a `skirmish` step",
            Self::LString => "start with an `lsystem` step",
            Self::Drawing => "draw one first, with a `turtle` step",
            Self::HeightMap => "start with a `terrain` step",
            Self::Rock => "start with a `rock` step",
            Self::Strip => "start with a `strip` step",
            Self::Draft | Self::Level => "lay the mission out first, with a `shape` step",
        }
    }
}

/// The value of [`Model::String`].
#[derive(Debug)]
pub struct SymbolString(pub Vec<Symbol>);

/// The Rust type that holds a model. Each model has exactly one.
pub trait ModelValue: Any {
    const MODEL: Model;
}

impl ModelValue for SymbolString {
    const MODEL: Model = Model::String;
}

impl ModelValue for Graph {
    const MODEL: Model = Model::Mission;
}

impl ModelValue for Tiles {
    const MODEL: Model = Model::Tiles;
}

impl ModelValue for AreaMap {
    const MODEL: Model = Model::Areas;
}

impl ModelValue for Skirmish {
    const MODEL: Model = Model::Skirmish;
}

impl ModelValue for LString {
    const MODEL: Model = Model::LString;
}

impl ModelValue for Drawing {
    const MODEL: Model = Model::Drawing;
}

impl ModelValue for Relief {
    const MODEL: Model = Model::HeightMap;
}

impl ModelValue for Rock {
    const MODEL: Model = Model::Rock;
}

impl ModelValue for Strip {
    const MODEL: Model = Model::Strip;
}

impl ModelValue for Draft {
    const MODEL: Model = Model::Draft;
}

impl ModelValue for Level {
    const MODEL: Model = Model::Level;
}
