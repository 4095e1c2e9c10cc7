//! Tiled's Wang sets, which its editor calls terrain sets. Each says which colour, or kind of ground, is at
//! the edges and corners of some tiles.

use super::gid::Flips;
use super::sheet::{labels, simplified};
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::limits;
use crate::formats::tiled::element::Element;

/// A colour's number in its set, from 1.
pub type Colour = u8;
pub const NO_COLOUR: Colour = 0;

/// The colours round a tile, clockwise from the top edge, in the order of [`Pos::neighbours8`].
pub type WangId = [Colour; 8];

/// Which places of a [`WangId`] a set uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WangKind {
    Corner,
    Edge,
    Mixed,
}

impl WangKind {
    pub fn places(self) -> impl Iterator<Item = usize> {
        (0..8).filter(move |place| match self {
            Self::Corner => place % 2 == 1,
            Self::Edge => place % 2 == 0,
            Self::Mixed => true,
        })
    }
}

pub struct WangSet {
    pub kind: WangKind,
    pub colours: Vec<WangColour>,
    /// With each flip that the tileset allows.
    pub tiles: Vec<WangTile>,
}

pub struct WangColour {
    pub labels: Vec<String>,
    /// The other terrain that it has no edge against.
    pub joins: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct WangTile {
    pub id: u32,
    pub flips: Flips,
    pub colours: WangId,
}

impl WangSet {
    pub fn read_all(tileset: &Element, has_tile: impl Fn(u32) -> bool) -> Result<Vec<Self>> {
        let transformations = tileset.all("transformations").next();
        let flips = Flips::allowed(|name| transformations.is_some_and(|all| all.get(name) == Some("1")));
        let elements: Vec<&Element> = tileset.all("wangsets").flat_map(|sets| sets.all("wangset")).collect();
        limits::WANG_SETS.check(elements.len())?;
        limits::WANG_TILES.check(elements.iter().map(|set| set.all("wangtile").count()).sum())?;
        let mut sets = Vec::new();
        for element in elements {
            let name = element.get("name").unwrap_or_default();
            let set = Self::read(element, &flips, &has_tile);
            sets.push(set.map_err(|error| error.context(format!("Wang set `{name}`")))?);
        }
        Ok(sets)
    }

    fn read(element: &Element, flips: &[Flips], has_tile: impl Fn(u32) -> bool) -> Result<Self> {
        let kind = match element.get("type").unwrap_or("mixed") {
            "corner" => WangKind::Corner,
            "edge" => WangKind::Edge,
            "mixed" => WangKind::Mixed,
            other => return Err(Error::unknown("type", other, ["corner", "edge", "mixed"])),
        };
        let mut colours: Vec<WangColour> = element.all("wangcolor").map(read_colour).collect();
        limits::WANG_COLOURS.check(colours.len())?;
        if let [only] = colours.as_mut_slice() {
            only.labels.extend(labels(element));
        }
        let mut tiles = Vec::new();
        for tile in element.all("wangtile") {
            let id = tile.require_whole("tileid", 0..=i32::MAX)? as u32;
            if !has_tile(id) {
                return Err(Error::input(format!("there is no tile {id}")));
            }
            let wang_id =
                read_wang_id(tile, colours.len()).map_err(|error| error.context(format!("tile {id}")))?;
            tiles.extend(flips.iter().map(|&flips| WangTile { id, flips, colours: flipped(wang_id, flips) }));
        }
        Ok(Self { kind, colours, tiles })
    }

    /// The colour that is at every place of a tile, if one is.
    pub fn only_colour(&self, tile: &WangTile) -> Option<Colour> {
        let first = tile.colours[self.kind.places().next()?];
        (first != NO_COLOUR && self.kind.places().all(|place| tile.colours[place] == first)).then_some(first)
    }
}

fn read_colour(element: &Element) -> WangColour {
    let joins =
        element.properties().filter(|(name, _)| *name == "joins").flat_map(|(_, list)| list.split(','));
    WangColour { labels: labels(element), joins: joins.map(simplified).collect() }
}

fn read_wang_id(tile: &Element, colour_count: usize) -> Result<WangId> {
    let text = tile.get("wangid").unwrap_or_default();
    if text.starts_with("0x") {
        return Err(
            Error::input("its `wangid` is in an old form").hint("save the tileset in Tiled 1.5 or later")
        );
    }
    let is_known = |colour: &Colour| usize::from(*colour) <= colour_count;
    let colours: Option<Vec<Colour>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(is_known)).collect();
    colours
        .and_then(|colours| colours.try_into().ok())
        .ok_or_else(|| Error::input(format!("`wangid` should be eight colours from 0 to {colour_count}")))
}

fn flipped(colours: WangId, flips: Flips) -> WangId {
    let ring = Pos::new(1, 1).neighbours8();
    ring.map(|at| {
        let source = flips.source_of(at, Pos::new(3, 3));
        ring.iter().position(|&place| place == source).map_or(NO_COLOUR, |place| colours[place])
    })
}

/// Given which of its eight neighbours are like a tile, which of its edges and corners are within that
/// terrain. A corner is only if all four tiles round it are, which leaves 47 shapes.
pub fn covered_places(is_alike: [bool; 8]) -> [bool; 8] {
    std::array::from_fn(|place| {
        let is_edge = place % 2 == 0;
        is_alike[place] && (is_edge || (is_alike[place - 1] && is_alike[(place + 1) % 8]))
    })
}
