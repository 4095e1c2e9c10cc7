//! Reads a user's tileset: Tiled's XML, and the images that it names.

use std::io::Cursor;

use png::{Decoder, Limits, Transformations};
use rustc_hash::FxHashMap;

use super::element::Element;
use super::read::xml::element_of;
use crate::base::error::{Error, Result, Source};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::formats::art::image::{CLEAR, Image, Rgba};
use crate::formats::art::sheet::Sheet;
use crate::formats::xml_nesting::check_depth;

const PNG_SIGNATURE: &[u8] = b"\x89PNG";

/// The files that a tileset refers to, by their paths as it gives them.
pub trait TilesetFiles {
    fn read(&self, path: &str) -> Result<Vec<u8>>;
    /// The path as the map should give it.
    fn path_from_map(&self, path: &str) -> String;
}

/// Whether the images are to be drawn, or only named in a map.
#[derive(Clone, Copy, PartialEq)]
pub enum ImageUse {
    Drawn,
    Named,
}

pub fn read(file_name: &str, text: &str, files: &dyn TilesetFiles, image_use: ImageUse) -> Result<Sheet> {
    check_depth(&Source::new(file_name, text))?;
    let read_sheet = || {
        let mut tileset = parse(text)?;
        let mut loader = ImageLoader { files, image_use, images: FxHashMap::default(), bytes: 0, pixels: 0 };
        loader.visit(&mut tileset)?;
        Sheet::new(tileset, loader.images)
    };
    read_sheet().map_err(|error| error.context(file_name))
}

fn parse(text: &str) -> Result<Element> {
    const HINT: &str = "give a `.tsx` file, as Tiled saves a tileset";
    limits::TILESET_BYTES.check(text.len())?;
    // Early versions of Tiled wrote a DOCTYPE. Entities are still refused, since they can expand without end.
    let options = roxmltree::ParsingOptions { allow_dtd: !text.contains("<!ENTITY"), ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text, options)
        .map_err(|error| Error::input(format!("not XML: {error}")).hint(HINT))?;
    let mut root = element_of(document.root_element());
    if root.tag != "tileset" {
        return Err(Error::input(format!("it holds a `<{}>`, not a `<tileset>`", root.tag)).hint(HINT));
    }
    if root.get("name").is_none() {
        root.set("name", "tileset");
    }
    Ok(root)
}

struct ImageLoader<'a> {
    files: &'a dyn TilesetFiles,
    image_use: ImageUse,
    /// By their paths from the map.
    images: FxHashMap<String, Image>,
    /// How many have been read, and decoded, so far.
    bytes: usize,
    pixels: usize,
}

impl ImageLoader<'_> {
    /// Loads every image in an element, and makes every path lead from the map.
    fn visit(&mut self, element: &mut Element) -> Result<()> {
        if element.tag == "image" {
            return self.visit_image(element);
        }
        if element.tag == "property"
            && element.get("type") == Some("file")
            && let Some(path) = element.get("value").filter(|path| !path.is_empty())
        {
            element.set("value", self.files.path_from_map(path));
        }
        for child in &mut element.children {
            self.visit(child)?;
        }
        Ok(())
    }

    fn visit_image(&mut self, element: &mut Element) -> Result<()> {
        let source = element.get("source").ok_or_else(|| Error::input("an `<image>` has no `source`"))?;
        let path = self.files.path_from_map(source);
        if !self.images.contains_key(&path) {
            let bytes = self.files.read(source)?;
            let image = self.load(&bytes, element).map_err(|error| error.context(source))?;
            self.images.insert(path.clone(), image);
        }
        element.set("width", self.images[&path].size.x);
        element.set("height", self.images[&path].size.y);
        element.set("source", path);
        Ok(())
    }

    fn load(&mut self, bytes: &[u8], element: &Element) -> Result<Image> {
        self.bytes += bytes.len();
        limits::ART_BYTES.check(self.bytes)?;
        if bytes.starts_with(PNG_SIGNATURE) {
            return self.load_png(bytes, element);
        }
        if self.image_use == ImageUse::Drawn {
            return Err(
                Error::input("it is not a PNG").hint("`png` needs art in PNG; `tmx` and `tmj` take any")
            );
        }
        let side = |name| element.require_whole(name, 1..=limits::IMAGE_SIDE.max as i32);
        Ok(Image { size: Pos::new(side("width")?, side("height")?), pixels: Grid::default() })
    }

    fn load_png(&mut self, bytes: &[u8], element: &Element) -> Result<Image> {
        let damaged = |error| Error::input(format!("cannot read the image: {error}"));
        let mut decoder =
            Decoder::new_with_limits(Cursor::new(bytes), Limits { bytes: limits::ART_BYTES.max });
        decoder.set_transformations(Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(damaged)?;
        let (width, height) = reader.info().size();
        limits::IMAGE_SIDE.check(width.max(height) as usize)?;
        let size = Pos::new(width as i32, height as i32);
        if self.image_use == ImageUse::Named {
            return Ok(Image { size, pixels: Grid::default() });
        }

        self.pixels += width as usize * height as usize;
        limits::ART_PIXELS.check(self.pixels)?;
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
        let channels = reader.next_frame(&mut samples).map_err(damaged)?.color_type.samples();
        let see_through = element.get("trans").map(read_colour).transpose()?;
        let mut pixels = samples
            .chunks(channels)
            .map(rgba)
            .map(|pixel| if Some(pixel) == see_through { CLEAR } else { pixel });
        Ok(Image { size, pixels: Grid::from_fn(size.x, size.y, |_| pixels.next().unwrap_or(CLEAR)) })
    }
}

fn rgba(samples: &[u8]) -> Rgba {
    match *samples {
        [grey] => [grey, grey, grey, u8::MAX],
        [grey, opacity] => [grey, grey, grey, opacity],
        [red, green, blue] => [red, green, blue, u8::MAX],
        _ => samples.try_into().unwrap_or(CLEAR),
    }
}

fn read_colour(text: &str) -> Result<Rgba> {
    let value = u32::from_str_radix(text.trim_start_matches('#'), 16);
    let [_, red, green, blue] =
        value.map_err(|_| Error::input("`trans` should be a colour such as ff00ff"))?.to_be_bytes();
    Ok([red, green, blue, u8::MAX])
}
