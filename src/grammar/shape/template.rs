//! Shapes drawn as text, and their stretched, turned and mirrored variants.
//!
//! ```text
//!   ###+###     # wall    . floor    * where the room's content goes
//!   #.....#     + a connector; with none, any straight stretch of wall serves
//!   #..*..# <   < and ^ mark the rows and columns that repeat
//!   #######
//!     ^ ^
//! ```

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use crate::base::document::{Entry, Node};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::random::Rng;

const WALL: char = '#';
const CONNECTOR: char = '+';
const SPOT: char = '*';
const FLOOR: char = '.';
const MOST_REPEATS: usize = 20;

/// A wall tile that can become a doorway.
#[derive(Clone, Copy, Debug)]
pub struct Connector {
    pub at: Pos,
    /// The way out.
    pub facing: Dir,
    /// Whether it is in the middle of its stretch of wall.
    pub centred: bool,
}

/// A shape at one size and in one orientation, with a tile of wall all round.
#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Symbol,
    pub size: Pos,
    /// All but the walls.
    pub tiles: Vec<(Pos, char)>,
    pub spots: Vec<Pos>,
    /// By the way they face.
    pub connectors: [Vec<Connector>; 4],
    /// A bit for each tile in `tiles`, row by row.
    pub inside: Vec<u64>,
    /// The same, with their neighbours: what must be clear of other shapes' tiles.
    pub claim: Vec<u64>,
}

/// A variant with the place of its top left corner.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub variant: &'a Variant,
    pub origin: Pos,
}

impl Piece<'_> {
    pub fn bounds(&self) -> Rect {
        Rect { min: self.origin, max: self.origin + self.variant.size }
    }

    pub fn tiles(&self) -> impl Iterator<Item = (Pos, char)> {
        self.variant.tiles.iter().map(|&(at, glyph)| (self.origin + at, glyph))
    }

    pub fn connectors(&self) -> impl Iterator<Item = Connector> {
        self.variant
            .connectors
            .iter()
            .flatten()
            .map(|connector| Connector { at: self.origin + connector.at, ..*connector })
    }
}

/// How many times a template's marked columns and rows are repeated.
#[derive(Clone, Copy, Debug)]
pub struct Stretch(usize, usize);

#[derive(Clone, Debug)]
pub struct Template {
    pub name: Symbol,
    picture: Grid<char>,
    columns: Vec<bool>,
    rows: Vec<bool>,
    wider: RangeInclusive<usize>,
    taller: RangeInclusive<usize>,
    turns: bool,
    /// Made when first asked for, since most runs use few of them.
    variants: Vec<OnceLock<Vec<Variant>>>,
}

impl Template {
    /// `walkable` knows the terrain glyphs.
    pub fn read(entry: &Entry, walkable: &dyn Fn(char) -> Option<bool>) -> Result<Self> {
        let node = entry.node.allow_keys(&["map", "wider", "taller", "turn"])?;
        let map = node.require("map")?;
        let mut lines = map.rows()?;
        limits::SHAPE_SIDE
            .check(lines.iter().map(|line| line.chars().count()).fold(lines.len(), usize::max))
            .map_err(|error| error.at(&map.span))?;
        let markers =
            lines.pop_if(|last| last.contains('^') && last.chars().all(|glyph| "^ ".contains(glyph)));
        let cell = |glyph| if glyph == ' ' { WALL } else { glyph };
        let cells: Vec<Vec<char>> =
            lines.iter().map(|line| line.trim_end_matches(['<', ' ']).chars().map(cell).collect()).collect();
        let picture = Grid::from_rows(&cells, WALL);
        let mut columns: Vec<bool> = markers.unwrap_or("").chars().map(|glyph| glyph == '^').collect();
        columns.resize(picture.width() as usize, false);
        let rows: Vec<bool> = lines.iter().map(|line| line.ends_with('<')).collect();
        let repeats = |key, marks: &[bool], mark| match node.get(key) {
            Some(range) if !marks.contains(&true) => {
                Err(range.error(format!("`{key}` needs a `{mark}` in the map to say what repeats")))
            }
            Some(range) => range.range(MOST_REPEATS),
            None => Ok(0..=0),
        };
        let (wider, taller) = (repeats("wider", &columns, '^')?, repeats("taller", &rows, '<')?);
        let variants = vec![OnceLock::new(); (wider.end() + 1) * (taller.end() + 1)];
        let turns = node.optional("turn", Node::boolean)?.unwrap_or(true);
        let template =
            Self { name: entry.key.as_str().into(), picture, columns, rows, wider, taller, turns, variants };
        template
            .check(walkable)
            .map_err(|error| error.context(format_args!("shape `{}`", entry.key)).at(&entry.key_span))?;
        Ok(template)
    }

    fn check(&self, walkable: &dyn Fn(char) -> Option<bool>) -> Result<()> {
        if let Some(stray) = self
            .picture
            .cells()
            .iter()
            .find(|&&glyph| ![CONNECTOR, SPOT].contains(&glyph) && walkable(glyph).is_none())
        {
            return Err(Error::input(format!("`{stray}` is not a terrain glyph"))
                .hint("add it to the step's `legend`"));
        }
        let largest = self.stretched(Stretch(*self.wider.end(), *self.taller.end()));
        limits::SHAPE_SIDE.check(largest.width().max(largest.height()) as usize)?;
        for picture in [self.stretched(Stretch(*self.wider.start(), *self.taller.start())), largest] {
            let mut unreached = picture.map(|&glyph| glyph == SPOT || walkable(glyph) == Some(true));
            let mut open = Vec::from_iter(unreached.iter().find(|(_, floor)| **floor).map(|(at, _)| at));
            while let Some(at) = open.pop() {
                if unreached.get_mut(at).is_some_and(std::mem::take) {
                    open.extend(at.neighbours4());
                }
            }
            if unreached.cells().contains(&true) {
                return Err(Error::input("its floor is in more than one part"));
            }
            if Variant::new(&self.name, &picture).connectors.iter().all(Vec::is_empty) {
                return Err(Error::input("it has no usable connector")
                    .hint("a `+` stands in a wall, next to exactly one `.`"));
            }
        }
        Ok(())
    }

    pub fn stretch(&self, rng: &mut Rng) -> Stretch {
        Stretch(rng.in_range(&self.wider), rng.in_range(&self.taller))
    }

    /// The different orientations at one size.
    pub fn variants(&self, stretch: Stretch) -> &[Variant] {
        self.variants[stretch.0 * (self.taller.end() + 1) + stretch.1].get_or_init(|| {
            let mut picture = self.stretched(stretch);
            let mut pictures = Vec::new();
            for turn in 0..4 {
                for candidate in [picture.clone(), picture.mirrored()] {
                    if (self.turns || turn % 2 == 0) && !pictures.contains(&candidate) {
                        pictures.push(candidate);
                    }
                }
                picture = picture.rotated();
            }
            pictures.iter().map(|picture| Variant::new(&self.name, picture)).collect()
        })
    }

    fn stretched(&self, Stretch(wider, taller): Stretch) -> Grid<char> {
        let (xs, ys) = (repeat(&self.columns, wider), repeat(&self.rows, taller));
        Grid::from_fn(xs.len() as i32, ys.len() as i32, |at| {
            self.picture[Pos::new(xs[at.x as usize], ys[at.y as usize])]
        })
    }
}

/// The indices of `marks`, with each marked run repeated `times` more.
fn repeat(marks: &[bool], times: usize) -> Vec<i32> {
    let (mut indices, mut start) = (Vec::new(), 0);
    for run in marks.chunk_by(bool::eq) {
        let end = start + run.len() as i32;
        (0..=if run[0] { times } else { 0 }).for_each(|_| indices.extend(start..end));
        start = end;
    }
    indices
}

impl Variant {
    /// A bare rectangle of floor.
    pub fn plain(width: i32, height: i32) -> Self {
        Self::new(&"hall".into(), &Grid::filled(width, height, FLOOR))
    }

    /// Tiles of floor with floor all round them.
    pub fn open_tiles(&self) -> usize {
        let mut floor = Grid::filled(self.size.x, self.size.y, false);
        self.tiles.iter().for_each(|&(at, glyph)| floor[at] = glyph == FLOOR);
        self.tiles
            .iter()
            .filter(|(at, _)| floor[*at] && at.neighbours8().iter().all(|&near| floor[near]))
            .count()
    }

    fn new(name: &Symbol, picture: &Grid<char>) -> Self {
        let glyph = |at| picture.get(at).copied().unwrap_or(WALL);
        let is_inside = |at| ![WALL, CONNECTOR].contains(&glyph(at));
        let frame = Rect::bounding(picture.bounds().tiles().filter(|&at| is_inside(at)))
            .unwrap_or(picture.bounds())
            .expanded(1);
        let automatic = !picture.cells().contains(&CONNECTOR);
        let facing = |at: Pos| {
            let mut inner = Dir::ALL.into_iter().filter(|&dir| is_inside(at.step(dir)));
            let (Some(inward), None) = (inner.next(), inner.next()) else { return None };
            let mut beyond = std::iter::successors(Some(at), |at| Some(at.step(inward.opposite())))
                .take_while(|&at| frame.contains(at));
            let usable = glyph(at) == CONNECTOR || (automatic && !beyond.any(is_inside));
            (usable && glyph(at.step(inward)) == FLOOR).then_some(inward.opposite())
        };
        let size = frame.max - frame.min;
        let rows = vec![0; size.y as usize];
        let mut variant = Self {
            name: name.clone(),
            size,
            tiles: Vec::new(),
            spots: Vec::new(),
            connectors: Default::default(),
            inside: rows.clone(),
            claim: rows,
        };
        for at in frame.tiles() {
            let local = at - frame.min;
            if is_inside(at) {
                variant.tiles.push((local, if glyph(at) == SPOT { FLOOR } else { glyph(at) }));
                variant.spots.extend((glyph(at) == SPOT).then_some(local));
                variant.inside[local.y as usize] |= 1 << local.x;
                variant.claim[local.y as usize - 1..=local.y as usize + 1]
                    .iter_mut()
                    .for_each(|row| *row |= 0b111 << (local.x - 1));
            } else if let Some(out) = facing(at) {
                let run = |dir| {
                    std::iter::successors(Some(at), move |at| Some(at.step(dir)))
                        .take_while(|&at| facing(at) == Some(out))
                        .count()
                };
                let [left, right] = out.perpendicular().map(run);
                variant.connectors[out as usize].push(Connector {
                    at: local,
                    facing: out,
                    centred: left.abs_diff(right) <= 1,
                });
            }
        }
        variant
    }
}
