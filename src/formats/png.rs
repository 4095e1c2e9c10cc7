//! PNG images.

use png::{BitDepth, ColorType, Encoder};

use super::art::built_in::Tileset;
use super::battlefield_image;
use super::diagram::MissionSheet;
use super::map_image::{paint_glyphs, paint_scenery};
use super::scenery::Scenery;
use crate::base::colour::Rgb;
use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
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

pub fn write(artifact: &Artifact) -> Result<Vec<u8>> {
    let pixels = match artifact {
        Artifact::Drawing(drawing) => drawing.pixels(FIGURE_SIDE),
        Artifact::Rock(rock) => paint_rock(rock),
        Artifact::Relief(relief) => return write_height_map(relief),
        Artifact::Dungeon(level) => paint_scenery(&Scenery::of_level(level, None)?)?,
        Artifact::Strip(strip) => paint_scenery(&Scenery::of_strip(strip, None)?)?,
        Artifact::Tiles(tiles) => paint_glyphs(tiles.top())?,
        Artifact::Skirmish(skirmish) => battlefield_image::paint(skirmish),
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

/// The name and bytes of the image of every built-in tile, which Tiled's maps refer to.
pub fn write_tileset(tile_size: Pos) -> Result<(String, Vec<u8>)> {
    let image = Tileset::get()?.image(tile_size);
    let bytes = encode(image.size(), ColorType::Rgba, BitDepth::Eight, image.cells().as_flattened())?;
    Ok((Tileset::file_name(tile_size), bytes))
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
