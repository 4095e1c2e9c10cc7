//! PNG images.

use png::{BitDepth, ColorType, Encoder};

use super::art::built_in::{TILE_SIDE, TileImage, Tileset};
use super::diagram::MissionSheet;
use super::raster::Raster;
use super::scenery::{ObjectShape, Scenery};
use crate::base::colour::Rgb;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::random::hash;
use crate::level::terrain::Legend;
use crate::level::{Floor, Level};
use crate::nature::height_map::Relief;
use crate::nature::picture::{Camera, PAPER, PIXEL_ASPECT};
use crate::nature::rock::{Rock, STONE};
use crate::recipe::Artifact;

/// Pixels on a side of a drawing or a rock.
const FIGURE_SIDE: i32 = 1000;
/// A map's tiles shrink so that its image has no more pixels than this.
pub const MAX_PIXELS: i32 = 1 << 25;
/// The colour of a rock's unlit faces.
const ROCK_SHADOW: Rgb = Rgb([30, 28, 30]);
/// How far a colour made from a hash is moved toward grey, so that none is garish.
const HASHED_COLOUR_GREYING: f64 = 0.4;
/// Where in its tile the letter of a key or a lock starts: at the lower right, clear of the sprite.
const KEY_LETTER_OFFSET: Pos = Pos::new(10, 10);
/// Where a letter starts so as to be in the middle of its tile.
const CENTRED_LETTER_OFFSET: Pos = Pos::new(4, 4);
/// Pixels between the name of a floor and its frame.
const CAPTION_MARGIN: i32 = 3;

pub fn write(artifact: &Artifact) -> Result<Vec<u8>> {
    let pixels = match artifact {
        Artifact::Drawing(drawing) => drawing.pixels(FIGURE_SIDE),
        Artifact::Rock(rock) => paint_rock(rock),
        Artifact::Relief(relief) => return write_height_map(relief),
        Artifact::Dungeon(level) => paint_scenery(&Scenery::of_level(level)?),
        Artifact::Strip(strip) => paint_scenery(&Scenery::of_strip(strip)?),
        Artifact::Tiles(tiles) => paint_glyphs(tiles.top())?,
        Artifact::Skirmish(skirmish) => {
            paint_glyphs(skirmish.front.first().map(|best| best.map.clone()).unwrap_or_default())?
        }
        Artifact::Mission(mission) => return MissionSheet::of_mission(mission).png(),
        Artifact::Text(_) => {
            return Err(Error::input("`png` is for maps, missions, drawings, height maps and rocks"));
        }
    };
    in_colour(pixels)
}

/// Encodes pixels as 8-bit RGB.
pub fn in_colour(pixels: Grid<Rgb>) -> Result<Vec<u8>> {
    let samples: Vec<u8> = pixels.cells().iter().flat_map(|pixel| pixel.0).collect();
    encode(pixels.size(), ColorType::Rgb, BitDepth::Eight, &samples)
}

/// The image of every tile, which Tiled's maps refer to.
pub fn write_tileset() -> Result<Vec<u8>> {
    let image = Tileset::get()?.image();
    let mut samples = Vec::new();
    for pixel in image.cells() {
        samples.extend(match *pixel {
            Some(Rgb([red, green, blue])) => [red, green, blue, u8::MAX],
            None => [0; 4],
        });
    }
    encode(image.size(), ColorType::Rgba, BitDepth::Eight, &samples)
}

/// A grey pixel for each point, at the 16 bits that engines want for height maps.
fn write_height_map(relief: &Relief) -> Result<Vec<u8>> {
    let heights = relief.normalised();
    let greys = heights.cells().iter().map(|height| (height * f64::from(u16::MAX)) as u16);
    let samples: Vec<u8> = greys.flat_map(u16::to_be_bytes).collect();
    encode(heights.size(), ColorType::Grayscale, BitDepth::Sixteen, &samples)
}

fn encode(size: Pos, colour: ColorType, depth: BitDepth, samples: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, size.x as u32, size.y as u32);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(samples));
    written.map_err(|error| Error::input(format!("cannot make the image: {error}")))?;
    Ok(bytes)
}

fn paint_rock(rock: &Rock) -> Grid<Rgb> {
    let lighting = rock.skin.shaded(Camera::OBLIQUE, Pos::new(FIGURE_SIDE, FIGURE_SIDE), PIXEL_ASPECT);
    lighting.map(|light| match *light {
        Some(light) => ROCK_SHADOW.toward(STONE, light),
        None => PAPER,
    })
}

fn paint_scenery(scenery: &Scenery) -> Grid<Rgb> {
    let night = scenery.art.built_in.night;
    let mut image = MapImage::new(scenery.size, scenery.background);
    for layer in &scenery.layers {
        for (at, tile) in layer.tiles.iter() {
            if let Some(gid) = *tile {
                image.draw_tile(at, scenery.art.picture(gid));
            }
        }
    }
    let bounds = Rect { min: Pos::default(), max: scenery.size };
    for object in scenery.groups.iter().flat_map(|group| &group.objects) {
        if let ObjectShape::Sprite(gid) = object.shape
            && bounds.contains(object.at)
        {
            image.draw_tile(object.at, scenery.art.picture(gid));
        }
    }
    for floor in &scenery.floors {
        image.frame_floor(floor, night);
    }
    // There may be more kinds of key than there are hues. A letter overlaps the next tile, so these go last.
    if image.fits_letters() {
        for &(at, letter) in &scenery.letters {
            image.draw_key_letter(at, letter, night);
        }
    }
    image.raster.0
}

/// Paints a grid as a dungeon if all of it is terrain, and otherwise as blocks of colour.
fn paint_glyphs(map: Grid<char>) -> Result<Grid<Rgb>> {
    let tileset = Tileset::get()?;
    let legend = Legend::standard()?;
    if legend.check(&map).is_ok() {
        let mut scenery = Scenery::of_level(&Level { map, legend, ..Level::default() })?;
        // It has no start or goal to draw.
        scenery.groups.clear();
        return Ok(paint_scenery(&scenery));
    }

    let mut image = MapImage::new(map.size(), tileset.night);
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
    /// Pixels on a side of a tile.
    side: i32,
}

impl MapImage {
    /// An image of `size` tiles, each as large as [`MAX_PIXELS`] allows.
    fn new(size: Pos, background: Rgb) -> Self {
        let fits = |side: &i32| size.x * size.y <= MAX_PIXELS / (side * side);
        let side = [TILE_SIDE, 8, 4, 2].into_iter().find(fits).unwrap_or(1);
        Self { raster: Raster::new(Pos::new(size.x * side, size.y * side), background), side }
    }

    /// The top left pixel of a tile.
    fn corner(&self, at: Pos) -> Pos {
        Pos::new(at.x * self.side, at.y * self.side)
    }

    fn fits_letters(&self) -> bool {
        self.side == TILE_SIDE
    }

    fn fill_tile(&mut self, at: Pos, colour: Rgb) {
        self.raster.fill(Rect::new(self.corner(at), self.side, self.side), colour);
    }

    /// Where tiles have shrunk, some of the sprite's pixels are skipped.
    fn draw_tile(&mut self, at: Pos, sprite: &TileImage) {
        let side = self.side;
        let corner = self.corner(at);
        for pixel in Rect::new(Pos::default(), side, side).tiles() {
            if let Some(colour) = sprite[Pos::new(pixel.x * TILE_SIDE / side, pixel.y * TILE_SIDE / side)] {
                self.raster.0[corner + pixel] = colour;
            }
        }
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
        let corner = self.corner(at) + KEY_LETTER_OFFSET;
        let patch = Rect::new(corner - Pos::new(1, 1), Raster::LETTER + 1, Raster::LETTER + 1);
        self.raster.fill(patch, background);
        self.raster.write(corner, &letter.to_string(), 1, PAPER);
    }

    fn draw_centred_letter(&mut self, at: Pos, letter: char, colour: Rgb) {
        self.raster.write(self.corner(at) + CENTRED_LETTER_OFFSET, &letter.to_string(), 1, colour);
    }
}
