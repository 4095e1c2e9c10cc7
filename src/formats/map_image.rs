//! Paints scenery, and grids of letters, tile by tile.

use rustc_hash::FxHashMap;

use super::art::built_in::{TILE_SIZE, Tileset};
use super::art::image::Rgba;
use super::art::{Art, Gid};
use super::png::MAX_PIXELS;
use super::raster::Raster;
use super::scenery::{ObjectShape, Scenery, Tint};
use crate::base::colour::Rgb;
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::random::hash;
use crate::level::terrain::{Legend, WALL};
use crate::level::{Floor, Level};
use crate::nature::picture::PAPER;
use crate::nature::rock::STONE;

/// How far a colour made from a hash is moved toward grey, so that none is garish.
const HASHED_COLOUR_GREYING: f64 = 0.4;
/// How far before the lower right corner of its tile the letter of a key or a lock starts.
const KEY_LETTER_INSET: Pos = Pos::new(6, 6);
/// Where a letter starts so as to be in the middle of its tile.
const CENTRED_LETTER_OFFSET: Pos = Pos::new(4, 4);
/// Pixels between the name of a floor and its frame.
const CAPTION_MARGIN: i32 = 3;

pub fn paint_scenery(scenery: &Scenery<'_>) -> Result<Grid<Rgb>> {
    let art = &scenery.art;
    let mut image = MapImage::new(scenery.size, art.tile_size(), scenery.background);
    for layer in &scenery.layers {
        for (at, tile) in layer.tiles.iter() {
            if let Some(gid) = *tile {
                image.draw_tile(at, gid, layer.tints.get(at).copied().flatten(), art)?;
            }
        }
    }
    let mut sprites = Vec::new();
    for object in scenery.groups.iter().flat_map(|group| &group.objects) {
        if let ObjectShape::Sprite(gid) = object.shape {
            sprites.push((object.at, gid));
        }
    }
    // As in Tiled, a tall sprite covers those behind it.
    sprites.sort_by_key(|(at, _)| at.y);
    for (at, gid) in sprites {
        image.draw_tile(at, gid, None, art)?;
    }
    for floor in &scenery.floors {
        image.frame_floor(floor, art.built_in.night);
    }
    // There may be more kinds of key than there are hues. A letter overlaps the next tile, so these go last.
    if image.fits_letters() {
        for &(at, letter) in &scenery.letters {
            image.draw_key_letter(at, letter, art.built_in.night);
        }
    }
    Ok(image.raster.0)
}

/// Paints a grid as a dungeon if all of it is terrain, and otherwise as blocks of colour.
pub fn paint_glyphs(map: Grid<char>) -> Result<Grid<Rgb>> {
    let tileset = Tileset::get()?;
    let legend = Legend::standard()?;
    // Blanks round walls are rock.
    let has_walls = map.cells().contains(&WALL);
    let terrain = map.map(|&glyph| if has_walls && glyph == ' ' { WALL } else { glyph });
    if legend.check(&terrain).is_ok() {
        let mut scenery = Scenery::of_level(&Level { map: terrain, legend, ..Level::default() }, None)?;
        // It has no start or goal to draw.
        scenery.groups.clear();
        return paint_scenery(&scenery);
    }

    let mut image = MapImage::new(map.size(), TILE_SIZE, tileset.night);
    for (at, &glyph) in map.iter() {
        if matches!(glyph, '.' | ' ') {
            continue;
        }
        if let Some(colour) = tileset.letter_colour(glyph) {
            image.fill_tile(at, colour);
        } else {
            image.fill_tile(at, hashed_colour(glyph));
            if image.fits_letters() {
                image.draw_centred_letter(at, glyph, tileset.night);
            }
        }
    }
    Ok(image.raster.0)
}

/// An arbitrary colour that is always the same for a glyph.
fn hashed_colour(glyph: char) -> Rgb {
    let [red, green, blue, ..] = hash(glyph.to_string().repeat(3).bytes()).to_le_bytes();
    Rgb([red, green, blue]).toward(STONE, HASHED_COLOUR_GREYING)
}

/// A raster that is drawn on tile by tile.
struct MapImage {
    raster: Raster,
    /// Pixels across and down a tile.
    tile_size: Pos,
    /// The same in the art, which is more if the image has had to shrink.
    full_tile_size: Pos,
    pictures: FxHashMap<(Gid, Option<Tint>), Grid<Rgba>>,
    pixels_drawn: usize,
}

impl MapImage {
    /// An image of `size` tiles, which are halved until it is within [`MAX_PIXELS`].
    fn new(size: Pos, full_tile_size: Pos, background: Rgb) -> Self {
        let mut tile_size = full_tile_size;
        while size.x * size.y > MAX_PIXELS / (tile_size.x * tile_size.y) && tile_size != Pos::new(1, 1) {
            tile_size = Pos::new((tile_size.x / 2).max(1), (tile_size.y / 2).max(1));
        }
        let raster = Raster::new(Pos::new(size.x * tile_size.x, size.y * tile_size.y), background);
        Self { raster, tile_size, full_tile_size, pictures: FxHashMap::default(), pixels_drawn: 0 }
    }

    /// The top left pixel of a tile.
    fn corner(&self, at: Pos) -> Pos {
        Pos::new(at.x * self.tile_size.x, at.y * self.tile_size.y)
    }

    /// A length in the art's pixels as one in the image's.
    fn shrunk(&self, pixels: Pos) -> Pos {
        let Self { tile_size, full_tile_size, .. } = *self;
        Pos::new(pixels.x * tile_size.x / full_tile_size.x, pixels.y * tile_size.y / full_tile_size.y)
    }

    fn fits_letters(&self) -> bool {
        self.tile_size.x >= TILE_SIZE.x && self.tile_size.y >= TILE_SIZE.y
    }

    fn fill_tile(&mut self, at: Pos, colour: Rgb) {
        self.raster.fill(Rect::new(self.corner(at), self.tile_size.x, self.tile_size.y), colour);
    }

    /// As in Tiled, a picture of another size stands on the bottom left corner of its tile.
    fn draw_tile(&mut self, at: Pos, gid: Gid, tint: Option<Tint>, art: &Art<'_>) -> Result<()> {
        let size = self.shrunk(art.size_of(gid));
        self.pixels_drawn += size.x as usize * size.y as usize;
        limits::PIXELS_DRAWN.check(self.pixels_drawn)?;
        let corner =
            self.corner(at) + Pos::new(0, self.tile_size.y - size.y) + self.shrunk(art.offset_of(gid));
        let picture = self.pictures.entry((gid, tint)).or_insert_with(|| {
            art.picture(gid, size).map(|&pixel| tint.map_or(pixel, |tint| tint.apply(pixel)))
        });
        self.raster.overlay(corner, picture);
        Ok(())
    }

    /// Draws a line round a floor, and its name on the top row, so that every tile keeps its place.
    fn frame_floor(&mut self, floor: &Floor, background: Rgb) {
        let frame = Rect { min: self.corner(floor.bounds.min), max: self.corner(floor.bounds.max) };
        let inside = frame.expanded(-CAPTION_MARGIN);
        let name: String =
            floor.name.chars().take((inside.width() / Raster::LETTER).max(0) as usize).collect();
        let caption = Rect::new(inside.min, name.chars().count() as i32 * Raster::LETTER, Raster::LETTER);
        self.raster.fill(caption.expanded(CAPTION_MARGIN), background);
        self.raster.write(caption.min, &name, 1, PAPER);
        for pixel in frame.border() {
            self.raster.fill(Rect::new(pixel, 1, 1), STONE);
        }
    }

    fn draw_key_letter(&mut self, at: Pos, letter: char, background: Rgb) {
        let corner = self.corner(at) + self.tile_size - KEY_LETTER_INSET;
        let patch = Rect::new(corner - Pos::new(1, 1), Raster::LETTER + 1, Raster::LETTER + 1);
        self.raster.fill(patch, background);
        self.raster.write(corner, &letter.to_string(), 1, PAPER);
    }

    fn draw_centred_letter(&mut self, at: Pos, letter: char, colour: Rgb) {
        self.raster.write(self.corner(at) + CENTRED_LETTER_OFFSET, &letter.to_string(), 1, colour);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::terrain::{FLOOR, WALL};
    use crate::recipe::Recipe;

    #[test]
    fn a_region_colours_its_own_walls_and_floor_and_no_others() {
        let text = "format = 1\n[[step]]\nuse = 'graph'\n\
            axiom = 'entrance -> hall(region=grove) -> goal(region=odd)'\n\
            [[step]]\nuse = 'shape'\ninclude = ['tasks', 'passages', 'rooms', 'places']\n\
            regions.odd = { palette = 'unheard-of' }";
        let recipe = Recipe::from_toml("own.toml", text).unwrap();
        let level = recipe.generate(&1.into()).unwrap().into_dungeon().unwrap();
        let paint = |level: &Level| {
            let scenery = Scenery { groups: Vec::new(), ..Scenery::of_level(level, None).unwrap() };
            paint_scenery(&scenery).unwrap()
        };
        let (tinted, plain) = (paint(&level), paint(&Level { regions: Vec::new(), ..level.clone() }));

        let mut green_tiles = Vec::new();
        for (at, region) in level.region_of_each_tile().iter().filter(|&(at, _)| !level.is_buried(at)) {
            let middle = Pos::new(at.x * TILE_SIZE.x + TILE_SIZE.x / 2, at.y * TILE_SIZE.y + TILE_SIZE.y / 2);
            let Rgb([red, green, blue]) = tinted[middle];
            if region.is_none_or(|index| level.regions[index as usize].name.as_str() != "grove") {
                assert_eq!(tinted[middle], plain[middle], "{at}");
            } else if [WALL, FLOOR].contains(&level.map[at]) {
                assert!(green > red && green > blue, "{at}");
                green_tiles.push(level.map[at]);
            }
        }
        assert!(green_tiles.contains(&WALL) && green_tiles.contains(&FLOOR));
    }
}
