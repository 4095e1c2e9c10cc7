//! PNG images.

use png::{BitDepth, ColorType, Encoder};

use crate::base::error::{Error, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::nature::picture::{Camera, PAPER, Rgb};
use crate::nature::rock::STONE;
use crate::recipe::Artifact;

const SIDE: i32 = 1000;

pub fn write(artifact: &Artifact) -> Result<Vec<u8>> {
    let in_colour = |pixels: Grid<Rgb>| {
        encode(
            pixels.bounds().max,
            ColorType::Rgb,
            BitDepth::Eight,
            pixels.cells().iter().flat_map(|pixel| pixel.0),
        )
    };
    match artifact {
        Artifact::Drawing(drawing) => in_colour(drawing.pixels(SIDE)),
        Artifact::Rock(rock) => in_colour(
            rock.skin
                .shaded(Camera::OBLIQUE, Pos::new(SIDE, SIDE), 1.0)
                .map(|light| light.map_or(PAPER, |light| Rgb([30, 28, 30]).toward(STONE, light))),
        ),
        // A pixel for each point, at the 16 bits that engines want for terrain.
        Artifact::Relief(relief) => {
            let heights = relief.normalised();
            encode(
                heights.bounds().max,
                ColorType::Grayscale,
                BitDepth::Sixteen,
                heights.cells().iter().flat_map(|height| ((height * 65535.0) as u16).to_be_bytes()),
            )
        }
        _ => Err(Error::input("`png` is for drawings, terrain and rocks")),
    }
}

fn encode(
    size: Pos,
    colour: ColorType,
    depth: BitDepth,
    samples: impl Iterator<Item = u8>,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, size.x as u32, size.y as u32);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    let written =
        encoder.write_header().and_then(|mut writer| writer.write_image_data(&samples.collect::<Vec<_>>()));
    written.map_err(|error| Error::input(format!("cannot make the image: {error}")))?;
    Ok(bytes)
}
