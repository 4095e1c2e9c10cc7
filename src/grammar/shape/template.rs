//! Shapes drawn as text, which can be stretched, turned and mirrored.
//!
//! ```text
//!   ###+###     # wall    . floor    * where the room's content goes
//!   #.....#     + a connector; with none, any straight stretch of wall serves
//!   #..*..# <   < and ^ mark the rows and columns that repeat
//!   #######
//!     ^ ^     ++ and +++ are connectors for wide doors
//! ```

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::cave::{CAVE_VARIATIONS, CaveShape};
pub use super::connector::Connector;
use super::connector::{MAX_DOOR_WIDTH, mark_wide_connectors};
use super::variant::{CONNECTOR, SPOT, WALL};
pub use super::variant::{Piece, Variant};
use super::widen::{GlyphRoles, enlarged, widened};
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

/// What a glyph in a shape's map stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlyphKind {
    Walkable,
    Solid,
    /// Floor with an entity on it.
    Entity,
}

/// What a step says about all its shapes.
pub struct ShapeSettings<'a> {
    /// `None` for a glyph that means nothing.
    pub glyph_kind: &'a dyn Fn(char) -> Option<GlyphKind>,
    /// The least width of every doorway and aisle.
    pub door_width: i32,
    /// In a weight, each of these names is 1 for a room in that region and 0 for any other.
    pub regions: &'a [&'a str],
}

/// A shape as it is drawn, with the ways in which it may vary.
#[derive(Clone, Debug)]
pub struct Template {
    pub name: Symbol,
    /// The most times that one level may use it.
    pub limit: Option<usize>,
    /// The widths of its narrowest and widest connector, if it has any drawn.
    pub drawn_widths: Option<RangeInclusive<i32>>,
    picture: Grid<char>,
    /// If set, it gives the pictures, and a stretch says which.
    cave: Option<CaveShape>,
    roles: GlyphRoles,
    columns: StretchAxis,
    rows: StretchAxis,
    /// Whether it may be given a quarter turn. Half turns and mirror images are always allowed.
    can_turn: bool,
    door_width: i32,
    /// By stretch and door width. Each is made when first asked for, since most runs use few of them.
    variants: Vec<[OnceLock<Vec<Variant>>; MAX_DOOR_WIDTH as usize]>,
}

impl Template {
    pub fn read(entry: &Entry, settings: &ShapeSettings<'_>) -> Result<Self> {
        let node = &entry.node;
        if let Some(file) = node.get("file") {
            return Err(file
                .error("this shape is in another file")
                .hint("read the recipe with `Recipe::import_with`"));
        }
        let cave = node.optional("cave", CaveShape::read)?;
        node.allow_keys(if cave.is_some() {
            &["cave", "limit"]
        } else {
            &["map", "file", "wider", "taller", "turn", "limit", "cave"]
        })?;
        let map = if cave.is_some() {
            MarkedPicture::default()
        } else {
            MarkedPicture::read(node.require("map")?)?
        };
        let mut columns = StretchAxis::read(node, "wider", map.marked_columns, COLUMN_MARK)?;
        if cave.is_some() {
            columns.repeats = 0..=CAVE_VARIATIONS - 1;
        }
        let rows = StretchAxis::read(node, "taller", map.marked_rows, ROW_MARK)?;
        let stretches = (columns.repeats.end() + 1) * (rows.repeats.end() + 1);
        let in_this_shape =
            |error: Error| error.context(format_args!("shape `{}`", entry.key)).at(&entry.key_span);
        let mut template = Self {
            name: entry.key.as_str().into(),
            limit: node.optional("limit", |limit| limit.integer(0..=limits::NODES.max))?,
            drawn_widths: None,
            roles: glyph_roles(&map.picture, settings).map_err(in_this_shape)?,
            picture: mark_wide_connectors(&map.picture),
            columns,
            rows,
            can_turn: node.optional("turn", Node::boolean)?.unwrap_or(cave.is_none()),
            cave,
            door_width: settings.door_width,
            variants: vec![Default::default(); stretches],
        };
        template.drawn_widths = template.validate().map_err(in_this_shape)?;
        Ok(template)
    }

    /// Checks that the shape is usable at its smallest and at its largest, and returns its drawn widths.
    fn validate(&self) -> Result<Option<RangeInclusive<i32>>> {
        let smallest = self
            .stretched(Stretch { wider: *self.columns.repeats.start(), taller: *self.rows.repeats.start() });
        let largest =
            self.stretched(Stretch { wider: *self.columns.repeats.end(), taller: *self.rows.repeats.end() });
        let mut widths = Vec::new();
        for picture in [largest, smallest] {
            check_size(&picture)?;
            if !is_connected(&picture.map(|&glyph| self.roles.is_open(glyph))) {
                return Err(Error::input("its floor is in more than one part"));
            }
            let picture = self.fitted(picture, self.door_width);
            check_size(&picture).map_err(|error| error.context("once it is widened for `door_width`"))?;
            let variant = self.variant(&picture, self.door_width);
            if variant.connectors.iter().all(Vec::is_empty) {
                return Err(Error::input("it has no usable connector")
                    .hint("a `+` stands in a wall, next to exactly one `.`"));
            }
            if variant.has_drawn_connectors {
                widths.extend(variant.connectors.iter().flatten().map(|connector| connector.width));
            }
        }
        Ok(widths.iter().min().zip(widths.iter().max()).map(|(&narrowest, &widest)| narrowest..=widest))
    }

    pub fn random_stretch(&self, rng: &mut Rng) -> Stretch {
        let wider = rng.in_range(&self.columns.repeats);
        let taller = rng.in_range(&self.rows.repeats);
        Stretch { wider, taller }
    }

    /// The different orientations at one size.
    pub fn variants(&self, stretch: Stretch) -> &[Variant] {
        self.variants_for_doors(stretch, self.door_width)
    }

    /// The same, widened for doors of `width`. There are none if that makes the shape too large.
    pub fn variants_for_doors(&self, stretch: Stretch, width: i32) -> &[Variant] {
        let index = stretch.wider * (self.rows.repeats.end() + 1) + stretch.taller;
        self.variants[index][width as usize - 1].get_or_init(|| {
            let picture = self.fitted(self.stretched(stretch), width);
            if check_size(&picture).is_err() {
                return Vec::new();
            }
            self.orientations(picture).iter().map(|picture| self.variant(picture, width)).collect()
        })
    }

    fn variant(&self, picture: &Grid<char>, door_width: i32) -> Variant {
        Variant::new(&self.name, picture, door_width, &self.roles)
    }

    /// `picture` with room for a body of `door_width`, and with a wall that such a door fits in.
    fn fitted(&self, picture: Grid<char>, door_width: i32) -> Grid<char> {
        if door_width == 1 {
            return picture;
        }
        let wider = widened(picture.clone(), door_width, &self.roles);
        let has_no_door = check_size(&wider).is_ok()
            && self.variant(&wider, door_width).connectors.iter().all(Vec::is_empty);
        if has_no_door { enlarged(&picture, door_width, &self.roles) } else { wider }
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
        if let Some(cave) = &self.cave {
            return cave.picture(stretch.wider, self.door_width);
        }
        let columns = self.columns.source_indices(stretch.wider);
        let rows = self.rows.source_indices(stretch.taller);
        Grid::from_fn(columns.len() as i32, rows.len() as i32, |at| {
            self.picture[Pos::new(columns[at.x as usize], rows[at.y as usize])]
        })
    }
}

fn check_size(picture: &Grid<char>) -> Result<()> {
    limits::SHAPE_SIDE.check(picture.width().max(picture.height()) as usize)
}

/// Fails if a glyph means nothing.
fn glyph_roles(picture: &Grid<char>, settings: &ShapeSettings<'_>) -> Result<GlyphRoles> {
    let mut roles = GlyphRoles { solid: Vec::new(), single: vec![SPOT] };
    for &glyph in picture.cells().iter().filter(|glyph| ![WALL, CONNECTOR, SPOT].contains(glyph)) {
        let list = match (settings.glyph_kind)(glyph) {
            Some(GlyphKind::Walkable) => continue,
            Some(GlyphKind::Solid) => &mut roles.solid,
            Some(GlyphKind::Entity) => &mut roles.single,
            None => {
                return Err(Error::input(format!("`{glyph}` is not a terrain glyph"))
                    .hint("add it to the step's `legend`"));
            }
        };
        if !list.contains(&glyph) {
            list.push(glyph);
        }
    }
    Ok(roles)
}

/// Whether every tile of floor can be reached from every other.
fn is_connected(floor: &Grid<bool>) -> bool {
    let tiles: Vec<Pos> = floor.bounds().tiles().filter(|&at| floor[at]).collect();
    let flood = Flood::fill(floor.size(), tiles.first().copied(), |at| floor[at]);
    flood.tiles().len() == tiles.len()
}

/// A shape's `map`, with its marks taken off.
#[derive(Default)]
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
