//! The `locate` step: picks a place on a world map, and crops the map to the tiles round it.

use super::Tiles;
use super::size::read_size;
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::random::Rng;

/// Which window of a world map to keep.
#[derive(Clone, Debug)]
pub struct Locate {
    size: Pos,
    /// The glyphs that the window may be centred on; any, if empty.
    centre_glyphs: Vec<char>,
    /// The window's centre, if the recipe fixes it.
    fixed_centre: Option<Pos>,
}

impl Locate {
    pub const KEYS: &[&str] = &["width", "height", "places", "place", "at"];

    pub fn read(step: &Node) -> Result<Self> {
        let mut places = Vec::new();
        for place in step.table("places")? {
            places.push((place.key.as_str(), place.node.text()?));
        }
        let glyphs = step.optional("place", |place| place.choice("place", &places))?.unwrap_or_default();
        Ok(Self {
            size: read_size(step)?,
            centre_glyphs: glyphs.chars().collect(),
            fixed_centre: step.optional("at", Node::pos)?,
        })
    }

    /// Crops `tiles`, and keeps the whole map and the place in their notes.
    pub fn run(&self, tiles: &mut Tiles, rng: &mut Rng) -> Result<()> {
        let centre = self.pick_centre(&tiles.ground, rng)?;
        tiles.notes.insert("world".to_owned(), serde_json::json!({ "map": tiles.rows(), "at": centre }));
        let corner = self.top_left(centre);
        tiles.resample(self.size, |at| corner + at);
        Ok(())
    }

    fn pick_centre(&self, world: &Grid<char>, rng: &mut Rng) -> Result<Pos> {
        let mut centres: Vec<Pos> = world.bounds().tiles().filter(|&at| self.can_centre(world, at)).collect();
        if centres.is_empty() {
            let Pos { x: width, y: height } = self.size;
            return Err(Error::input(format!(
                "a location of {width}x{height} does not fit on the map there"
            )));
        }
        // The kind of place is drawn first, so that a rare kind comes up as often as a common one.
        if let Some(&glyph) = rng.pick(&self.centre_glyphs) {
            centres.retain(|&at| world[at] == glyph);
        }
        rng.pick(&centres).copied().ok_or_else(|| Error::unmet("the map has no such place"))
    }

    /// Whether the recipe allows a window centred on `at`, and all of it lies on the map.
    fn can_centre(&self, world: &Grid<char>, at: Pos) -> bool {
        let top_left = self.top_left(at);
        let bottom_right = top_left + self.size - Pos::new(1, 1);
        world.contains(top_left)
            && world.contains(bottom_right)
            && self.fixed_centre.is_none_or(|fixed| fixed == at)
    }

    fn top_left(&self, centre: Pos) -> Pos {
        centre - Pos::new(self.size.x / 2, self.size.y / 2)
    }
}
