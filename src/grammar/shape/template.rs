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
use std::sync::{Arc, OnceLock};

use super::cave::{CAVE_VARIATIONS, CaveShape};
pub use super::connector::Connector;
use super::connector::{FramedPicture, MAX_DOOR_WIDTH, mark_wide_connectors};
use super::inset::Insets;
use super::variant::{CONNECTOR, SPOT, WALL};
pub use super::variant::{Piece, Variant};
use super::vary::Substitutions;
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
/// How many ways a shape with `vary` is furnished at each size. Few, so that they are soon all made.
const VARIATIONS: usize = 12;
/// How often a variation is drawn before it is given up, if its floor keeps coming apart.
const MAX_DRAWS: usize = 24;

/// By door width.
type LazyVariants = [OnceLock<Vec<Variant>>; MAX_DOOR_WIDTH as usize];

/// How many more times a template's marked columns and rows are repeated, and which variation fills it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch {
    wider: usize,
    taller: usize,
    variation: usize,
}

/// What a glyph in a shape's map stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlyphKind {
    Walkable,
    Solid,
    /// Solid, but left out where it is in the way of wide doors.
    Movable,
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
    substitutions: Substitutions,
    insets: Arc<Insets>,
    roles: GlyphRoles,
    columns: StretchAxis,
    rows: StretchAxis,
    /// Whether it may be given a quarter turn.
    can_turn: bool,
    /// Whether it may be given a half turn, or be mirrored.
    can_mirror: bool,
    door_width: i32,
    /// By size and then by variation. Each is made when first asked for, since most runs use few of them.
    variants: Vec<OnceLock<Vec<LazyVariants>>>,
}

impl Template {
    pub fn read(entry: &Entry, settings: &ShapeSettings<'_>, insets: &Arc<Insets>) -> Result<Self> {
        let node = &entry.node;
        if let Some(file) = node.get("file") {
            return Err(file
                .error("this shape is in another file")
                .hint("read the recipe with `Recipe::import_with`"));
        }
        let cave = node.optional("cave", CaveShape::read)?;
        node.allow_keys(if cave.is_some() {
            &["cave", "limit", "vary"]
        } else {
            &["map", "file", "wider", "taller", "turn", "mirror", "limit", "cave", "vary"]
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
        let drawn = cave.as_ref().map_or(map.picture.cells(), |cave| &cave.rings);
        let substitutions = Substitutions::read(node, drawn, &insets.names())?;
        let glyphs = [substitutions.outcomes(drawn), insets.outcomes(&substitutions)].concat();
        let in_this_shape =
            |error: Error| error.context(format_args!("shape `{}`", entry.key)).at(&entry.key_span);
        let mut template = Self {
            name: entry.key.as_str().into(),
            limit: node.optional("limit", |limit| limit.integer(0..=limits::NODES.max))?,
            drawn_widths: None,
            substitutions,
            insets: Arc::clone(insets),
            roles: glyph_roles(&glyphs, settings).map_err(in_this_shape)?,
            picture: mark_wide_connectors(&map.picture),
            columns,
            rows,
            can_turn: node.optional("turn", Node::boolean)?.unwrap_or(cave.is_none()),
            can_mirror: node.optional("mirror", Node::boolean)?.unwrap_or(true),
            cave,
            door_width: settings.door_width,
            variants: vec![Default::default(); stretches],
        };
        template.drawn_widths = template.validate().map_err(in_this_shape)?;
        Ok(template)
    }

    /// Checks that the shape is usable at its smallest and at its largest, and returns its drawn widths.
    fn validate(&self) -> Result<Option<RangeInclusive<i32>>> {
        let (smallest, largest) = (self.smallest(), self.largest());
        let mut widths = Vec::new();
        for stretch in [largest].into_iter().chain((smallest != largest).then_some(smallest)) {
            let narrow = self.furnished(stretch, 1)?;
            let has_drawn_connectors = FramedPicture::new(&narrow).has_drawn_connectors;
            // Widening is slow, and cannot fail for a small shape that may be opened anywhere.
            let widest = narrow.width().max(narrow.height()) * self.door_width;
            if has_drawn_connectors || widest as usize > limits::SHAPE_SIDE.max {
                let picture = self.furnished(stretch, self.door_width)?;
                let framed = FramedPicture::new(&picture);
                let drawn = framed.connectors(self.door_width).filter(|connector| connector.is_drawn);
                widths.extend(drawn.map(|connector| connector.width));
            }
        }
        Ok(widths.iter().min().zip(widths.iter().max()).map(|(&narrowest, &widest)| narrowest..=widest))
    }

    fn smallest(&self) -> Stretch {
        Stretch { wider: *self.columns.repeats.start(), taller: *self.rows.repeats.start(), variation: 0 }
    }

    fn largest(&self) -> Stretch {
        Stretch { wider: *self.columns.repeats.end(), taller: *self.rows.repeats.end(), variation: 0 }
    }

    /// A cave has many outlines already, and one variation of each.
    fn variations(&self) -> usize {
        if self.substitutions.is_empty() || self.cave.is_some() { 1 } else { VARIATIONS }
    }

    pub fn random_stretch(&self, rng: &mut Rng) -> Stretch {
        let wider = rng.in_range(&self.columns.repeats);
        let taller = rng.in_range(&self.rows.repeats);
        let variation = if self.variations() > 1 { rng.below(self.variations()) } else { 0 };
        Stretch { wider, taller, variation }
    }

    /// The different orientations at one size.
    pub fn variants(&self, stretch: Stretch) -> &[Variant] {
        self.variants_for_doors(stretch, self.door_width)
    }

    /// The same, widened for doors of `width`. There are none if that makes the shape too large.
    pub fn variants_for_doors(&self, stretch: Stretch, width: i32) -> &[Variant] {
        let variations = self.variants[self.size_index(stretch)]
            .get_or_init(|| vec![LazyVariants::default(); self.variations()]);
        variations[stretch.variation][width as usize - 1].get_or_init(|| {
            let mut picture = self.furnished(stretch, width);
            if picture.is_err() && width == self.door_width {
                // This one was found sound when the shape was read.
                picture = self.furnished(self.smallest(), width);
            }
            let Ok(picture) = picture else { return Vec::new() };
            self.orientations(picture).iter().map(|picture| self.variant(picture, width)).collect()
        })
    }

    fn size_index(&self, stretch: Stretch) -> usize {
        stretch.wider * (self.rows.repeats.end() + 1) + stretch.taller
    }

    /// The picture for `stretch`, with its glyphs settled and with room for doors of `width`.
    fn furnished(&self, stretch: Stretch, width: i32) -> Result<Grid<char>> {
        let picture = self.stretched(stretch);
        check_size(&picture)?;
        if self.substitutions.is_empty() {
            return self.usable(picture, width);
        }
        // The seed is the stretch's own, so that no level depends on which were made before it.
        let mut rng = Rng::new((self.size_index(stretch) * VARIATIONS + stretch.variation) as u64);
        let mut draw = || self.usable(self.substitutions.apply(&picture, &self.insets, &mut rng), width);
        let mut drawn = draw();
        for _ in 1..MAX_DRAWS {
            drawn = drawn.or_else(|_| draw());
        }
        drawn
    }

    /// `picture` fitted for doors of `width`, if it is in one piece and has a way in.
    fn usable(&self, picture: Grid<char>, width: i32) -> Result<Grid<char>> {
        if !is_connected(&picture.map(|&glyph| self.roles.is_open(glyph))) {
            return Err(Error::input("its floor is in more than one part"));
        }
        let picture = self.fitted(picture, width);
        check_size(&picture).map_err(|error| error.context("once it is widened for `door_width`"))?;
        if !has_connector(&picture, width) {
            return Err(Error::input("it has no usable connector")
                .hint("a `+` stands in a wall, next to exactly one `.`"));
        }
        Ok(picture)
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
        let has_no_door = check_size(&wider).is_ok() && !has_connector(&wider, door_width);
        if has_no_door { enlarged(&picture, door_width, &self.roles) } else { wider }
    }

    /// The allowed turns of `picture` and their mirror images. Those that look alike count once.
    fn orientations(&self, mut picture: Grid<char>) -> Vec<Grid<char>> {
        let mut distinct = Vec::new();
        for quarter_turns in 0..4 {
            let is_allowed = self.can_turn || quarter_turns == 0 || (quarter_turns == 2 && self.can_mirror);
            for candidate in [picture.clone()].into_iter().chain(self.can_mirror.then(|| picture.mirrored()))
            {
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

fn has_connector(picture: &Grid<char>, door_width: i32) -> bool {
    FramedPicture::new(picture).connectors(door_width).next().is_some()
}

fn check_size(picture: &Grid<char>) -> Result<()> {
    limits::SHAPE_SIDE.check(picture.width().max(picture.height()) as usize)
}

/// Fails if a glyph means nothing.
fn glyph_roles(glyphs: &[char], settings: &ShapeSettings<'_>) -> Result<GlyphRoles> {
    let mut roles = GlyphRoles { single: vec![SPOT], ..GlyphRoles::default() };
    for &glyph in glyphs.iter().filter(|glyph| ![WALL, CONNECTOR, SPOT].contains(glyph)) {
        let list = match (settings.glyph_kind)(glyph) {
            Some(GlyphKind::Walkable) => continue,
            Some(GlyphKind::Solid) => &mut roles.solid,
            Some(GlyphKind::Movable) => {
                if !roles.movable.contains(&glyph) {
                    roles.movable.push(glyph);
                }
                &mut roles.solid
            }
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
