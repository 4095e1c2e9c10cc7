//! Shapes drawn as text, which can be stretched, turned and mirrored.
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

use super::variant::{CONNECTOR, SPOT, WALL};
pub use super::variant::{Connector, Piece, Variant};
use crate::base::document::{Entry, Node};
use crate::base::error::{Error, Result};
use crate::base::flood::Flood;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::random::Rng;

const COLUMN_MARK: char = '^';
const ROW_MARK: char = '<';
/// The bound on `wider` and `taller`. A template keeps room for the variants of every pair of counts.
const MAX_REPEATS: usize = 20;

/// How many more times a template's marked columns and rows are repeated.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    wider: usize,
    taller: usize,
}

/// A shape as it is drawn, with the ways in which it may vary.
#[derive(Clone, Debug)]
pub struct Template {
    pub name: Symbol,
    picture: Grid<char>,
    columns: StretchAxis,
    rows: StretchAxis,
    /// Whether it may be given a quarter turn. Half turns and mirror images are always allowed.
    can_turn: bool,
    /// By stretch. Each is made when first asked for, since most runs use few of them.
    variants: Vec<OnceLock<Vec<Variant>>>,
}

impl Template {
    /// `walkable` tells whether the terrain with some glyph can be walked on, or `None` if there is none.
    pub fn read(entry: &Entry, walkable: &dyn Fn(char) -> Option<bool>) -> Result<Self> {
        let node = entry.node.allow_keys(&["map", "wider", "taller", "turn"])?;
        let map = MarkedPicture::read(node.require("map")?)?;
        let columns = StretchAxis::read(node, "wider", map.marked_columns, COLUMN_MARK)?;
        let rows = StretchAxis::read(node, "taller", map.marked_rows, ROW_MARK)?;
        let stretches = (columns.repeats.end() + 1) * (rows.repeats.end() + 1);
        let template = Self {
            name: entry.key.as_str().into(),
            picture: map.picture,
            columns,
            rows,
            can_turn: node.optional("turn", Node::boolean)?.unwrap_or(true),
            variants: vec![OnceLock::new(); stretches],
        };
        template
            .validate(walkable)
            .map_err(|error| error.context(format_args!("shape `{}`", entry.key)).at(&entry.key_span))?;
        Ok(template)
    }

    /// Checks the glyphs, and that the shape is usable at its smallest and at its largest.
    fn validate(&self, walkable: &dyn Fn(char) -> Option<bool>) -> Result<()> {
        for &glyph in self.picture.cells() {
            if glyph != CONNECTOR && glyph != SPOT && walkable(glyph).is_none() {
                return Err(Error::input(format!("`{glyph}` is not a terrain glyph"))
                    .hint("add it to the step's `legend`"));
            }
        }
        let smallest = self
            .stretched(Stretch { wider: *self.columns.repeats.start(), taller: *self.rows.repeats.start() });
        let largest =
            self.stretched(Stretch { wider: *self.columns.repeats.end(), taller: *self.rows.repeats.end() });
        limits::SHAPE_SIDE.check(largest.width().max(largest.height()) as usize)?;
        for picture in [smallest, largest] {
            let floor = picture.map(|&glyph| glyph == SPOT || walkable(glyph) == Some(true));
            if !is_connected(&floor) {
                return Err(Error::input("its floor is in more than one part"));
            }
            if Variant::new(&self.name, &picture).connectors.iter().all(Vec::is_empty) {
                return Err(Error::input("it has no usable connector")
                    .hint("a `+` stands in a wall, next to exactly one `.`"));
            }
        }
        Ok(())
    }

    pub fn random_stretch(&self, rng: &mut Rng) -> Stretch {
        let wider = rng.in_range(&self.columns.repeats);
        let taller = rng.in_range(&self.rows.repeats);
        Stretch { wider, taller }
    }

    /// The different orientations at one size.
    pub fn variants(&self, stretch: Stretch) -> &[Variant] {
        let index = stretch.wider * (self.rows.repeats.end() + 1) + stretch.taller;
        self.variants[index].get_or_init(|| {
            let pictures = self.orientations(self.stretched(stretch));
            pictures.iter().map(|picture| Variant::new(&self.name, picture)).collect()
        })
    }

    /// The allowed turns of `picture` and their mirror images. Those that look alike count once.
    fn orientations(&self, mut picture: Grid<char>) -> Vec<Grid<char>> {
        let mut distinct = Vec::new();
        for quarter_turns in 0..4 {
            let is_allowed = self.can_turn || quarter_turns % 2 == 0;
            for candidate in [picture.clone(), picture.mirrored()] {
                if is_allowed && !distinct.contains(&candidate) {
                    distinct.push(candidate);
                }
            }
            picture = picture.rotated();
        }
        distinct
    }

    fn stretched(&self, stretch: Stretch) -> Grid<char> {
        let columns = self.columns.source_indices(stretch.wider);
        let rows = self.rows.source_indices(stretch.taller);
        Grid::from_fn(columns.len() as i32, rows.len() as i32, |at| {
            self.picture[Pos::new(columns[at.x as usize], rows[at.y as usize])]
        })
    }
}

/// Whether every tile of floor can be reached from every other.
fn is_connected(floor: &Grid<bool>) -> bool {
    let tiles: Vec<Pos> = floor.bounds().tiles().filter(|&at| floor[at]).collect();
    let flood = Flood::fill(floor.size(), tiles.first().copied(), |at| floor[at]);
    flood.tiles().len() == tiles.len()
}

/// A shape's `map`, with its marks taken off.
struct MarkedPicture {
    picture: Grid<char>,
    marked_columns: Vec<bool>,
    marked_rows: Vec<bool>,
}

impl MarkedPicture {
    fn read(map: &Node) -> Result<Self> {
        let mut lines = map.rows()?;
        let width = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        limits::SHAPE_SIDE.check(width.max(lines.len())).map_err(|error| error.at(&map.span))?;

        let column_marks = lines.pop_if(|last| is_line_of_marks(last)).unwrap_or("");
        let rows: Vec<Vec<char>> = lines.iter().map(|line| glyphs_of(line)).collect();
        let picture = Grid::from_rows(&rows, WALL);

        let mut marked_columns: Vec<bool> = column_marks.chars().map(|glyph| glyph == COLUMN_MARK).collect();
        marked_columns.resize(picture.width() as usize, false);
        let marked_rows = lines.iter().map(|line| line.ends_with(ROW_MARK)).collect();
        Ok(Self { picture, marked_columns, marked_rows })
    }
}

fn is_line_of_marks(line: &str) -> bool {
    line.contains(COLUMN_MARK) && line.chars().all(|glyph| glyph == COLUMN_MARK || glyph == ' ')
}

/// A line without its mark. Spaces are wall.
fn glyphs_of(line: &str) -> Vec<char> {
    let glyphs = line.trim_end_matches([ROW_MARK, ' ']).chars();
    glyphs.map(|glyph| if glyph == ' ' { WALL } else { glyph }).collect()
}

/// How the columns of a template stretch, or how its rows do.
#[derive(Clone, Debug)]
struct StretchAxis {
    /// By column or row, whether it repeats.
    marked: Vec<bool>,
    /// How many more times the marked ones may appear.
    repeats: RangeInclusive<usize>,
}

impl StretchAxis {
    /// Reads the range under `key`. `mark` is the sign that goes with it in the map.
    fn read(shape: &Node, key: &str, marked: Vec<bool>, mark: char) -> Result<Self> {
        let Some(range) = shape.get(key) else { return Ok(Self { marked, repeats: 0..=0 }) };
        if !marked.contains(&true) {
            return Err(range.error(format!("`{key}` needs a `{mark}` in the map to say what repeats")));
        }
        Ok(Self { marked, repeats: range.range(MAX_REPEATS)? })
    }

    /// For each column or row of the stretched picture, the one that it copies. Marked neighbours repeat as
    /// a group: with 1 and 2 marked, one repeat of `0 1 2 3` gives `0 1 2 1 2 3`.
    fn source_indices(&self, repeats: usize) -> Vec<i32> {
        let mut indices = Vec::new();
        let mut start = 0;
        for group in self.marked.chunk_by(bool::eq) {
            let end = start + group.len() as i32;
            let copies = if group[0] { 1 + repeats } else { 1 };
            for _ in 0..copies {
                indices.extend(start..end);
            }
            start = end;
        }
        indices
    }
}
