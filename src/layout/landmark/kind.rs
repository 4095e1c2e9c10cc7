//! One entry of a `landmarks` step's `kinds`.

use std::ops::RangeInclusive;

use crate::base::document::{Entry, Node};
use crate::base::error::Result;
use crate::base::name::Symbol;
use crate::level::terrain::{FLOOR, Legend};

pub const MAX_COUNT: usize = 200;
/// Each landmark costs several passes over the whole map, which adds up in a very large level.
const DEFAULT_LIMIT: usize = 6;
const MAX_SIZE: usize = 5_000;
const MAX_SHORE_WIDTH: usize = 4;
const MAX_GIRTH: f64 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A blob round its room.
    Pool,
    /// A winding band through its room.
    River,
    /// The latest drawing, rooted in its room.
    Drawing,
    /// A band round all the other rooms.
    Moat,
    /// Its room and some neighbours, with the walls between them taken down.
    Hall,
}

impl Form {
    const NAMES: [(&str, Self); 5] = [
        ("pool", Self::Pool),
        ("river", Self::River),
        ("drawing", Self::Drawing),
        ("moat", Self::Moat),
        ("hall", Self::Hall),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Centre {
    Room,
    /// The way into its room.
    Doorway,
}

#[derive(Clone, Debug)]
pub struct LandmarkKind {
    pub name: Symbol,
    pub form: Form,
    /// The tasks or regions whose rooms each get one. With none, it goes somewhere on the route.
    pub at: Vec<Symbol>,
    /// That of each such room or, with none, its weight among the other kinds.
    pub chance: f64,
    /// The most of those rooms that get one.
    pub limit: usize,
    pub centre: Centre,
    /// In tiles. For a drawing, how far it reaches.
    pub size: RangeInclusive<usize>,
    /// Half the width, in rows, of a river, a moat or the trunk of a drawing.
    pub girth: f64,
    /// Only a hall may have none, and then keeps its floor.
    pub terrain: Option<char>,
    pub shore: Option<char>,
    pub shore_width: i32,
    /// What the ways across it are made of.
    pub crossing: char,
    /// What walls become in walkable terrain, or what stands where they were in a hall.
    pub walls: Option<char>,
    /// The chance of a window in each wall that looks out on it.
    pub windows: f64,
    /// The tasks whose rooms it goes round, if they are near.
    pub islands: Vec<Symbol>,
    /// Terrain that it keeps clear of, such as the walls of houses in the open.
    pub spares: Vec<char>,
}

impl LandmarkKind {
    const KEYS: &[&str] = &[
        "form",
        "at",
        "chance",
        "limit",
        "centre",
        "size",
        "girth",
        "terrain",
        "shore",
        "shore_width",
        "crossing",
        "walls",
        "windows",
        "islands",
        "spares",
    ];

    pub fn read(entry: &Entry, legend: &Legend) -> Result<Self> {
        let node = entry.node.allow_keys(Self::KEYS)?;
        let symbols = |key| node.list_of(key, |name| name.text().map(Symbol::from));
        let glyph = |key, walkable| node.optional(key, |glyph| read_glyph(glyph, legend, walkable));
        let form = node.optional("form", |form| form.choice("form", &Form::NAMES))?.unwrap_or(Form::Pool);
        if form != Form::Hall {
            node.require("terrain")?;
        }
        let centres = [("room", Centre::Room), ("doorway", Centre::Doorway)];
        Ok(Self {
            name: entry.key.as_str().into(),
            form,
            at: symbols("at")?,
            chance: node.optional("chance", |chance| chance.number(0.0..=100.0))?.unwrap_or(1.0),
            limit: node.optional("limit", |limit| limit.integer(0..=MAX_COUNT))?.unwrap_or(DEFAULT_LIMIT),
            centre: node
                .optional("centre", |centre| centre.choice("centre", &centres))?
                .unwrap_or(Centre::Room),
            size: node.optional("size", |size| size.range(MAX_SIZE))?.unwrap_or(200..=300),
            girth: node.optional("girth", |girth| girth.number(0.5..=MAX_GIRTH))?.unwrap_or(1.5),
            terrain: glyph("terrain", (form == Form::Hall).then_some(true))?,
            shore: glyph("shore", Some(true))?,
            shore_width: node
                .optional("shore_width", |width| width.integer(1..=MAX_SHORE_WIDTH))?
                .unwrap_or(1) as i32,
            crossing: glyph("crossing", Some(true))?.unwrap_or(FLOOR),
            walls: glyph("walls", Some(false))?,
            windows: node.optional("windows", |chance| chance.number(0.0..=1.0))?.unwrap_or(0.0),
            islands: symbols("islands")?,
            spares: node.list_of("spares", |glyph| read_glyph(glyph, legend, None))?,
        })
    }
}

/// A glyph of `legend`, which must be `walkable` or not if that is given.
fn read_glyph(node: &Node, legend: &Legend, walkable: Option<bool>) -> Result<char> {
    let glyph = node.glyph()?;
    let Some(terrain) = legend.get(glyph) else {
        return Err(node
            .error(format!("`{glyph}` is not a terrain glyph"))
            .hint("add it to the step's `legend`"));
    };
    match walkable {
        Some(true) if !terrain.walkable => Err(node.expected("terrain that can be walked on")),
        Some(false) if terrain.walkable => Err(node.expected("terrain that cannot be walked on")),
        _ => Ok(glyph),
    }
}
