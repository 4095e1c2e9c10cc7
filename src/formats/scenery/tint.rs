//! The colours that a region's palette gives to the built-in walls and floors in an image.

use crate::base::colour::Rgb;
use crate::base::grid::Grid;
use crate::formats::art::image::Rgba;
use crate::game::item_colours::{BUILT_IN_PALETTES, DEFAULT_PALETTE};
use crate::level::Level;

/// Changes a tile as a palette changes the default one's colour for that terrain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tint {
    usual: [u8; 3],
    wanted: [u8; 3],
}

impl Tint {
    /// `None` if the palette is unknown, or has no colour for the terrain.
    fn new(palette: &str, terrain: &str) -> Option<Self> {
        let background = |palette| {
            let paint = BUILT_IN_PALETTES.as_ref().ok()?.get(palette)?.get("terrain")?.get(terrain)?;
            Some(Rgb::read(paint.get("bg")?).ok()?.0)
        };
        Some(Self { usual: background(DEFAULT_PALETTE)?, wanted: background(palette)? })
    }

    /// The pixel keeps its light and shade, so that bricks and edges still show.
    pub fn apply(self, [red, green, blue, alpha]: Rgba) -> Rgba {
        let lightness = |parts: [u8; 3]| parts.into_iter().map(u32::from).sum::<u32>();
        let (own, usual) = (lightness([red, green, blue]), lightness(self.usual).max(1));
        let [red, green, blue] =
            self.wanted.map(|part| u8::try_from(u32::from(part) * own / usual).unwrap_or(u8::MAX));
        [red, green, blue, alpha]
    }
}

/// By tile, the tint that its region gives to the terrain of this name. `regions` has each tile's region.
/// A level with no regions is tinted all over by its own palette.
pub fn region_tints(level: &Level, regions: &Grid<Option<u32>>, terrain: &str) -> Grid<Option<Tint>> {
    if level.regions.is_empty() {
        let palette = level.field("palette").and_then(|name| name.as_str());
        let tint = palette.filter(|&name| name != DEFAULT_PALETTE).and_then(|name| Tint::new(name, terrain));
        return level.map.map(|_| tint);
    }
    let tints: Vec<Option<Tint>> =
        level.regions.iter().map(|region| Tint::new(region.palette.as_ref()?, terrain)).collect();
    regions.map(|&region| tints[region? as usize])
}
