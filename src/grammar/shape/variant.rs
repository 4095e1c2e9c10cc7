//! A shape at one size and in one orientation, ready to be placed: its tiles, connectors and bit masks.

use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::base::name::Symbol;

pub const WALL: char = '#';
pub const CONNECTOR: char = '+';
/// Floor on which the room's content goes.
pub const SPOT: char = '*';
const FLOOR: char = '.';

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
    /// All but the walls, each with its glyph.
    pub tiles: Vec<(Pos, char)>,
    /// Where the room's content goes.
    pub spots: Vec<Pos>,
    /// By the way they face.
    pub connectors: [Vec<Connector>; 4],
    /// For each row, a mask with bit `x` set if column `x` is in `tiles`.
    pub inside: Vec<u64>,
    /// The same, with their eight neighbours: what must be clear of other shapes' tiles.
    pub claim: Vec<u64>,
}

impl Variant {
    /// A bare rectangle of floor.
    pub fn plain(width: i32, height: i32) -> Self {
        Self::new(&"hall".into(), &Grid::filled(width, height, FLOOR))
    }

    pub(super) fn new(name: &Symbol, picture: &Grid<char>) -> Self {
        let picture = FramedPicture::new(picture);
        let frame = picture.frame;
        let mut variant = Self {
            name: name.clone(),
            size: frame.max - frame.min,
            tiles: Vec::new(),
            spots: Vec::new(),
            connectors: Default::default(),
            inside: vec![0; frame.height() as usize],
            claim: vec![0; frame.height() as usize],
        };
        for at in frame.tiles() {
            let local = at - frame.min;
            if picture.is_inside(at) {
                variant.add_tile(local, picture.glyph(at));
            } else if let Some(facing) = picture.connector_facing(at) {
                let centred = picture.is_centred(at, facing);
                variant.connectors[facing as usize].push(Connector { at: local, facing, centred });
            }
        }
        variant
    }

    /// `at` is never on the outermost ring, which is wall, so all its neighbours are in the masks.
    fn add_tile(&mut self, at: Pos, glyph: char) {
        if glyph == SPOT {
            self.spots.push(at);
            self.tiles.push((at, FLOOR));
        } else {
            self.tiles.push((at, glyph));
        }
        let row = at.y as usize;
        self.inside[row] |= 1 << at.x;
        for mask in &mut self.claim[row - 1..=row + 1] {
            *mask |= 0b111 << (at.x - 1);
        }
    }

    /// How many tiles of floor have floor all round them.
    pub fn open_tiles(&self) -> usize {
        let mut floor = Grid::filled(self.size.x, self.size.y, false);
        for &(at, glyph) in &self.tiles {
            floor[at] = glyph == FLOOR;
        }
        let is_open = |at: Pos| floor[at] && at.neighbours8().iter().all(|&neighbour| floor[neighbour]);
        self.tiles.iter().filter(|&&(at, _)| is_open(at)).count()
    }
}

/// A variant with the place of its top left corner.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub variant: &'a Variant,
    pub origin: Pos,
}

impl Piece<'_> {
    /// Walls included.
    pub fn bounds(&self) -> Rect {
        Rect { min: self.origin, max: self.origin + self.variant.size }
    }

    /// The variant's tiles, where they lie on the map.
    pub fn tiles(&self) -> impl Iterator<Item = (Pos, char)> {
        self.variant.tiles.iter().map(|&(at, glyph)| (self.origin + at, glyph))
    }

    /// The variant's connectors, where they lie on the map.
    pub fn connectors(&self) -> impl Iterator<Item = Connector> {
        let connectors = self.variant.connectors.iter().flatten();
        connectors.map(|connector| Connector { at: self.origin + connector.at, ..*connector })
    }
}

/// A picture with wall all round it, whether or not that was drawn.
struct FramedPicture<'a> {
    glyphs: &'a Grid<char>,
    /// The inside, and one tile more on each side. It may reach beyond `glyphs`.
    frame: Rect,
    has_drawn_connectors: bool,
}

impl<'a> FramedPicture<'a> {
    fn new(glyphs: &'a Grid<char>) -> Self {
        let inside = glyphs.bounds().tiles().filter(|&at| !is_wall(glyphs[at]));
        let frame = Rect::bounding(inside).unwrap_or(glyphs.bounds()).expanded(1);
        Self { glyphs, frame, has_drawn_connectors: glyphs.cells().contains(&CONNECTOR) }
    }

    fn glyph(&self, at: Pos) -> char {
        self.glyphs.get(at).copied().unwrap_or(WALL)
    }

    fn is_inside(&self, at: Pos) -> bool {
        !is_wall(self.glyph(at))
    }

    /// The way out through the wall tile `at`, if that is a connector.
    ///
    /// A connector touches the inside on exactly one side, and there on plain floor. If the picture has no
    /// `+`, every such tile is one, unless it looks out on another part of the shape.
    fn connector_facing(&self, at: Pos) -> Option<Dir> {
        let mut inner_sides = Dir::ALL.into_iter().filter(|&dir| self.is_inside(at.step(dir)));
        let inward = inner_sides.next()?;
        if inner_sides.next().is_some() || self.glyph(at.step(inward)) != FLOOR {
            return None;
        }
        let outward = inward.opposite();
        let is_connector = if self.has_drawn_connectors {
            self.glyph(at) == CONNECTOR
        } else {
            ray(at, outward).take_while(|&tile| self.frame.contains(tile)).all(|tile| !self.is_inside(tile))
        };
        is_connector.then_some(outward)
    }

    /// Whether the connector `at` is in the middle of a line of them that face the same way. A line of even
    /// length has two in the middle.
    fn is_centred(&self, at: Pos, facing: Dir) -> bool {
        let [one_way, other_way] = facing
            .perpendicular()
            .map(|dir| ray(at, dir).take_while(|&tile| self.connector_facing(tile) == Some(facing)).count());
        one_way.abs_diff(other_way) <= 1
    }
}

/// A connector is wall until something is joined to it.
fn is_wall(glyph: char) -> bool {
    glyph == WALL || glyph == CONNECTOR
}

/// `start` and the tiles in a straight line from it, without end.
fn ray(start: Pos, dir: Dir) -> impl Iterator<Item = Pos> {
    std::iter::successors(Some(start), move |at| Some(at.step(dir)))
}
