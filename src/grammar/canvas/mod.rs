//! Grids of glyphs in layers, and the steps that start, crop and enlarge them.

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::random::Rng;

/// What an upper layer holds where nothing is stacked.
pub const NOTHING: char = '-';

/// A grid of glyphs, as tile grammars and automata leave it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tiles {
    pub(crate) ground: Grid<char>,
    /// Stacked on the ground, lowest first.
    pub(crate) layers: Vec<(Symbol, Grid<char>)>,
    /// What the steps have to say about it, for its file.
    pub(crate) notes: serde_json::Map<String, serde_json::Value>,
}

impl Tiles {
    /// The glyphs as seen from above, a string for each row.
    pub fn rows(&self) -> Vec<String> {
        self.top().rows().map(String::from_iter).collect()
    }

    pub(crate) fn new(ground: Grid<char>) -> Self {
        Self { ground, ..Self::default() }
    }

    pub(crate) fn top(&self) -> Grid<char> {
        let mut top = self.ground.clone();
        for (_, layer) in &self.layers {
            let stacked =
                top.cells_mut().iter_mut().zip(layer.cells()).filter(|(_, glyph)| **glyph != NOTHING);
            stacked.for_each(|(top, glyph)| *top = *glyph);
        }
        top
    }

    fn resample(&mut self, width: i32, height: i32, source: impl Fn(Pos) -> Pos) {
        for grid in self.layers.iter_mut().map(|(_, layer)| layer).chain([&mut self.ground]) {
            *grid = Grid::from_fn(width, height, |at| grid[source(at)]);
        }
    }
}

/// Reads `width` and `height`, and refuses a size below `least_tiles` or `least_side`.
fn size(step: &Node) -> Result<Pos> {
    let side = |key| step.require(key)?.integer(1..=limits::GRID_SIDE.max);
    let least = |key| {
        step.optional(key, |node| node.integer(0..=limits::GRID_SIDE.max.pow(2)))
            .map(|least| least.unwrap_or(1))
    };
    let (width, height, tiles, side) =
        (side("width")?, side("height")?, least("least_tiles")?, least("least_side")?);
    if width * height >= tiles && width.min(height) >= side {
        return Ok(Pos::new(width as i32, height as i32));
    }
    let (wide, tall) = (width.max(side), height.max(side));
    let tall = tall.max(libm::sqrt(tiles as f64 * tall as f64 / wide as f64) as usize);
    let wide = wide.max(tiles.div_ceil(tall));
    Err(step
        .require("width")?
        .error(format!("{width}x{height} is too small; the smallest that works in about those proportions is {wide}x{tall}"))
        .hint(format!("it needs {tiles} tiles and {side} on each side: width={wide} height={tall}")))
}

/// The `canvas` step.
#[derive(Clone, Debug)]
pub struct Canvas {
    picture: Option<Grid<char>>,
    size: Pos,
    fill: Vec<(char, f64)>,
    border: Option<char>,
    centre: Option<char>,
}

impl Canvas {
    pub const KEYS: &[&str] =
        &["map", "width", "height", "fill", "border", "centre", "least_tiles", "least_side"];

    pub fn read(step: &Node) -> Result<Self> {
        let picture = step.optional("map", Node::grid)?;
        if let Some(stray) =
            ["width", "height", "fill"].iter().find_map(|key| step.get(key)).filter(|_| picture.is_some())
        {
            return Err(stray.error("a canvas has either a `map`, or a `width`, a `height` and a `fill`"));
        }
        let fill = match step.get("fill").map(|fill| (fill, fill.entries())) {
            None => vec![('.', 1.0)],
            Some((_, Ok(shares))) => shares
                .iter()
                .map(|it| Ok((it.glyph()?, it.node.number(0.0..=1e9)?)))
                .collect::<Result<_>>()?,
            Some((fill, Err(_))) => vec![(fill.glyph()?, 1.0)],
        };
        if fill.iter().all(|(_, share)| *share == 0.0) {
            return Err(step.require("fill")?.error("some glyph needs a share above zero"));
        }
        let size = picture.as_ref().map_or_else(|| size(step), |picture| Ok(picture.bounds().max))?;
        Ok(Self {
            picture,
            size,
            fill,
            border: step.optional("border", Node::glyph)?,
            centre: step.optional("centre", Node::glyph)?,
        })
    }

    pub fn run(&self, rng: &mut Rng) -> Tiles {
        let mut grid = self.picture.clone().unwrap_or_else(|| match self.fill[..] {
            [(glyph, _)] => Grid::filled(self.size.x, self.size.y, glyph),
            [(first, share), (second, rest)] => {
                let (chance, mut grid) =
                    (share / (share + rest), Grid::filled(self.size.x, self.size.y, first));
                grid.cells_mut().fill_with(|| [second, first][usize::from(rng.chance(chance))]);
                grid
            }
            _ => {
                let total: f64 = self.fill.iter().map(|(_, share)| share).sum();
                let mut sum = 0.0;
                let bounds: Vec<f64> =
                    self.fill.iter().map(|(_, share)| (sum += share / total, sum).1).collect();
                Grid::from_fn(self.size.x, self.size.y, |_| {
                    let draw = rng.unit();
                    self.fill[bounds[..bounds.len() - 1].iter().filter(|&&bound| bound <= draw).count()].0
                })
            }
        });
        if let Some(glyph) = self.border {
            grid.bounds().border().for_each(|at| grid[at] = glyph);
        }
        if let Some(glyph) = self.centre {
            let centre = grid.bounds().centre();
            grid[centre] = glyph;
        }
        Tiles::new(grid)
    }
}

/// The `scale` step.
#[derive(Clone, Debug)]
pub enum Scale {
    By(usize),
    To(Pos),
}

impl Scale {
    pub const KEYS: &[&str] = &["by", "width", "height", "least_tiles", "least_side"];

    pub fn read(step: &Node) -> Result<Self> {
        match step.optional("by", |by| by.integer(1..=limits::GRID_SIDE.max))? {
            Some(_) if step.get("width").or(step.get("height")).is_some() => {
                Err(step.require("by")?.error("give either `by`, or `width` and `height`"))
            }
            Some(factor) => Ok(Self::By(factor)),
            None => size(step).map(Self::To),
        }
    }

    pub fn run(&self, tiles: &mut Tiles) -> Result<()> {
        let old = tiles.ground.bounds().max;
        let new = match *self {
            Self::By(factor) => Pos::new(old.x * factor as i32, old.y * factor as i32),
            Self::To(size) => size,
        };
        limits::GRID_SIDE.check(new.x.max(new.y) as usize)?;
        tiles.resample(new.x, new.y, |at| Pos::new(at.x * old.x / new.x, at.y * old.y / new.y));
        Ok(())
    }
}

/// The `locate` step: picks a place on a world map, and keeps the tiles round it.
#[derive(Clone, Debug)]
pub struct Locate {
    size: Pos,
    /// Any, if it is empty.
    on: Vec<char>,
    at: Option<Pos>,
}

impl Locate {
    pub const KEYS: &[&str] = &["width", "height", "places", "place", "at"];

    pub fn read(step: &Node) -> Result<Self> {
        let places = step
            .table("places")?
            .iter()
            .map(|place| Ok((place.key.as_str(), place.node.text()?)))
            .collect::<Result<Vec<_>>>()?;
        let on = step.optional("place", |place| place.choice("place", &places))?.unwrap_or_default();
        Ok(Self { size: size(step)?, on: on.chars().collect(), at: step.optional("at", Node::pos)? })
    }

    pub fn run(&self, tiles: &mut Tiles, rng: &mut Rng) -> Result<()> {
        let (world, half) = (&tiles.ground, Pos::new(self.size.x / 2, self.size.y / 2));
        let fits =
            |at: &Pos| world.contains(*at - half) && world.contains(*at - half + self.size - Pos::new(1, 1));
        let mut places: Vec<Pos> =
            world.bounds().tiles().filter(|at| fits(at) && self.at.is_none_or(|only| only == *at)).collect();
        if places.is_empty() {
            return Err(Error::input(format!(
                "a location of {}x{} does not fit on the map there",
                self.size.x, self.size.y
            )));
        }
        // The kind of place is drawn first, so that a rare kind comes up as often as a common one.
        if let Some(&kind) = rng.pick(&self.on) {
            places.retain(|&at| world[at] == kind);
        }
        let at = *rng.pick(&places).ok_or_else(|| Error::unmet("the map has no such place"))?;
        tiles.notes.insert("world".to_owned(), serde_json::json!({ "map": tiles.rows(), "at": at }));
        tiles.resample(self.size.x, self.size.y, |within| at - half + within);
        Ok(())
    }
}
