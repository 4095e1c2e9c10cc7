//! A shape at one size and in one orientation, ready to be placed: its tiles, connectors and bit masks.

use super::connector::{Connector, FramedPicture};
use super::widen::GlyphRoles;
use crate::base::body::Body;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::base::name::Symbol;

pub const WALL: char = '#';
pub const CONNECTOR: char = '+';
/// Takes the place of each `+` in `++` and `+++`. It is a noncharacter, so it is in no designer's map.
pub const WIDE_CONNECTOR: char = '\u{fdd0}';
/// Floor on which the room's content goes.
pub const SPOT: char = '*';
pub const FLOOR: char = '.';

/// A connector is wall until something is joined to it.
pub fn is_wall(glyph: char) -> bool {
    matches!(glyph, WALL | CONNECTOR | WIDE_CONNECTOR)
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
    /// Whether its connectors were drawn, so that no other part of its walls may be opened.
    pub has_drawn_connectors: bool,
    /// The tiles on which stairs would be in nobody's way.
    pub stair_tiles: Vec<Pos>,
    /// For each row, a mask with bit `x` set if column `x` is in `tiles`.
    pub inside: Vec<u64>,
    /// The same, with their eight neighbours: what must be clear of other shapes' tiles.
    pub claim: Vec<u64>,
}

impl Variant {
    /// A bare rectangle of floor.
    pub fn plain(width: i32, height: i32, door_width: i32) -> Self {
        Self::new(&"hall".into(), &Grid::filled(width, height, FLOOR), door_width, &GlyphRoles::default())
    }

    pub(super) fn new(name: &Symbol, picture: &Grid<char>, door_width: i32, roles: &GlyphRoles) -> Self {
        let picture = FramedPicture::new(picture);
        let frame = picture.frame;
        let mut variant = Self {
            name: name.clone(),
            size: frame.max - frame.min,
            tiles: Vec::new(),
            spots: Vec::new(),
            connectors: Default::default(),
            has_drawn_connectors: picture.has_drawn_connectors,
            stair_tiles: Vec::new(),
            inside: vec![0; frame.height() as usize],
            claim: vec![0; frame.height() as usize],
        };
        let is_open = |at| roles.is_open(picture.glyph(at));
        let body = Body { side: door_width, is_open };
        for at in frame.tiles() {
            if picture.is_inside(at) {
                let mut glyph = picture.glyph(at);
                if glyph == SPOT {
                    variant.spots.push(at - frame.min);
                    glyph = ground_under(&picture, at, roles);
                }
                variant.add_tile(at - frame.min, glyph);
            } else if let Some(connector) = picture.connector(at, door_width) {
                let local = Connector { at: connector.at - frame.min, ..connector };
                variant.connectors[connector.facing as usize].push(local);
            }
            let has_way_round = picture.glyph(at) == FLOOR && at.neighbours8().into_iter().all(is_open);
            if has_way_round && (door_width == 1 || body.can_do_without(at)) {
                variant.stair_tiles.push(at - frame.min);
            }
        }
        variant
    }

    /// `at` is never on the outermost ring, which is wall, so all its neighbours are in the masks.
    fn add_tile(&mut self, at: Pos, glyph: char) {
        self.tiles.push((at, glyph));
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

/// A spot in the middle of a carpet or a lawn is part of it. Any other is floor.
fn ground_under(picture: &FramedPicture<'_>, spot: Pos, roles: &GlyphRoles) -> char {
    let [west, east] = [Dir::West, Dir::East].map(|side| picture.glyph(spot.step(side)));
    if west == east && roles.is_open(west) && !roles.single.contains(&west) { west } else { FLOOR }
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

    /// The variant's stair tiles, where they lie on the map.
    pub fn stair_tiles(&self) -> impl Iterator<Item = Pos> {
        self.variant.stair_tiles.iter().map(|&at| self.origin + at)
    }

    /// The variant's connectors, where they lie on the map.
    pub fn connectors(&self) -> impl Iterator<Item = Connector> {
        let connectors = self.variant.connectors.iter().flatten();
        connectors.map(|connector| Connector { at: self.origin + connector.at, ..*connector })
    }
}
