//! PNG images.

use png::{BitDepth, ColorType, Encoder};

use super::raster::Raster;
use super::scenery::Scenery;
use super::tileset::{self, TileId, Tileset};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::random::hash;
use crate::level::Level;
use crate::level::terrain::Legend;
use crate::nature::picture::{Camera, PAPER, Rgb};
use crate::nature::rock::STONE;
use crate::recipe::Artifact;

const SIDE: i32 = 1000;
/// A map's tiles shrink so that its image has no more pixels than this.
const MOST_PIXELS: i32 = 1 << 25;

pub fn write(artifact: &Artifact) -> Result<Vec<u8>> {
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
        Artifact::Dungeon(level) => in_colour(paint(&Scenery::of_level(level)?)?),
        Artifact::Strip(strip) => in_colour(paint(&Scenery::of_strip(strip)?)?),
        Artifact::Tiles(tiles) => in_colour(glyphs(tiles.top())?),
        Artifact::Skirmish(maps) => {
            in_colour(glyphs(maps.front.first().map(|field| field.map.clone()).unwrap_or_default())?)
        }
        Artifact::Mission(_) | Artifact::Text(_) => {
            Err(Error::input("`png` is for maps, drawings, terrain and rocks")
                .hint("a mission can be drawn from `dot`"))
        }
    }
}

pub fn in_colour(pixels: Grid<Rgb>) -> Result<Vec<u8>> {
    encode(
        pixels.bounds().max,
        ColorType::Rgb,
        BitDepth::Eight,
        pixels.cells().iter().flat_map(|pixel| pixel.0),
    )
}

pub fn tileset() -> Result<Vec<u8>> {
    let image = Tileset::get()?.image();
    let sample =
        |pixel: &Option<Rgb>| pixel.map_or([0; 4], |Rgb([red, green, blue])| [red, green, blue, 255]);
    encode(image.bounds().max, ColorType::Rgba, BitDepth::Eight, image.cells().iter().flat_map(sample))
}

/// Pixels on a side of a tile.
fn tile_side(size: Pos) -> i32 {
    [tileset::SIDE, 8, 4, 2]
        .into_iter()
        .find(|side| size.x * size.y <= MOST_PIXELS / (side * side))
        .unwrap_or(1)
}

fn paint(scenery: &Scenery) -> Result<Grid<Rgb>> {
    let (art, side) = (Tileset::get()?, tile_side(scenery.size));
    let mut raster = Raster::new(Pos::new(scenery.size.x * side, scenery.size.y * side), scenery.backdrop);
    let corner = |at: Pos| Pos::new(at.x * side, at.y * side);
    let objects = || {
        scenery
            .groups
            .iter()
            .flat_map(|(_, objects)| objects)
            .filter(|it| Rect { min: Pos::default(), max: scenery.size }.contains(it.at))
    };
    let layers = scenery.layers.iter().flat_map(|(_, tiles)| tiles.iter().map(|(at, tile)| (at, *tile)));
    for (at, tile) in layers.chain(objects().map(|it| (it.at, it.tile))) {
        let Some(sprite) = tile.map(|tile: TileId| &art.tiles[tile.index()]) else { continue };
        for dot in Rect::new(Pos::default(), side, side).tiles() {
            let colour = sprite[Pos::new(dot.x * tileset::SIDE / side, dot.y * tileset::SIDE / side)];
            colour.into_iter().for_each(|colour| raster.0[corner(at) + dot] = colour);
        }
    }
    // There may be more kinds of key than there are hues.
    for (at, letter) in objects().filter_map(|it| Some((it.at, it.letter?))).filter(|_| side == tileset::SIDE)
    {
        let at = corner(at) + Pos::new(10, 10);
        raster.fill(Rect::new(at - Pos::new(1, 1), Raster::LETTER + 1, Raster::LETTER + 1), art.night);
        raster.write(at, &letter.to_string(), 1, PAPER);
    }
    Ok(raster.0)
}

/// As a dungeon if all of it is terrain, and else as blocks of colour.
fn glyphs(map: Grid<char>) -> Result<Grid<Rgb>> {
    let (art, legend, side) = (Tileset::get()?, Legend::standard()?, tile_side(map.bounds().max));
    if legend.check(&map).is_ok() {
        return paint(&Scenery {
            groups: Vec::new(),
            ..Scenery::of_level(&Level { map, legend, ..Level::default() })?
        });
    }
    let mut raster = Raster::new(Pos::new(map.width() * side, map.height() * side), art.night);
    for (at, &glyph) in map.iter().filter(|(_, glyph)| !". ".contains(**glyph)) {
        let (corner, known) =
            (Pos::new(at.x * side, at.y * side), art.letters.iter().find(|(letter, _)| *letter == glyph));
        let [red, green, blue, ..] = hash(glyph.to_string().repeat(3).bytes()).to_le_bytes();
        raster.fill(
            Rect::new(corner, side, side),
            known.map_or(Rgb([red, green, blue]).toward(STONE, 0.4), |(_, colour)| *colour),
        );
        if known.is_none() && side == tileset::SIDE {
            raster.write(corner + Pos::new(4, 4), &glyph.to_string(), 1, art.night);
        }
    }
    Ok(raster.0)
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
