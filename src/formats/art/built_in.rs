//! The sprites in `config/tileset.toml`, and the image that holds them all.

use std::sync::LazyLock;

use crate::base::colour::Rgb;
use crate::base::document::{Entry, Node};
use crate::base::error::{Result, Source};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::name::id_type;
use crate::base::random::hash;
use crate::level::terrain::{FLOOR, Hue, Terrain, WALL};

const CONFIG: &str = include_str!("../../../config/tileset.toml");

/// Pixels on a side of a tile.
pub const TILE_SIDE: i32 = 16;
/// Tiles in a row of the image.
pub const COLUMNS: usize = 16;
/// Dots on a side of a sprite in the config file.
const SPRITE_SIDE: usize = 8;
const PIXELS_PER_DOT: usize = TILE_SIDE as usize / SPRITE_SIDE;

/// How far a `+` dot is from the sprite's ink toward white.
const HIGHLIGHT: f64 = 0.25;
/// How far a `-` dot is from the sprite's ink toward black.
const SHADOW: f64 = 0.3;

id_type! {
    /// A tile's place in the image.
    TileId
}

/// The pixels of a tile. `None` is transparent.
pub type TileImage = Grid<Option<Rgb>>;

/// The kinds of a designer's own terrain that a spare sprite can stand for.
#[derive(Clone, Copy, PartialEq)]
enum Spare {
    /// It can be walked on.
    Ground,
    /// It can only be seen over.
    Low,
    Solid,
}

impl Spare {
    const NAMES: [(&str, Self); 3] = [("ground", Self::Ground), ("low", Self::Low), ("solid", Self::Solid)];

    fn for_terrain(terrain: &Terrain) -> Self {
        match (terrain.walkable, terrain.opaque) {
            (true, _) => Self::Ground,
            (false, false) => Self::Low,
            (false, true) => Self::Solid,
        }
    }
}

/// One picture of the config file, and what it is used for.
struct Sprite {
    name: String,
    /// The glyphs of the standard terrain that it shows.
    terrain_glyphs: String,
    /// The glyphs of a strip that it shows.
    strip_glyphs: String,
    spare: Option<Spare>,
    /// Its tile in its own colours. If it is tinted, a tile for each [`Hue`] follows that one.
    first_tile: TileId,
    is_tinted: bool,
}

impl Sprite {
    fn tile(&self, hue: Option<Hue>) -> TileId {
        match hue {
            Some(hue) if self.is_tinted => TileId::new(self.first_tile.index() + 1 + hue as usize),
            _ => self.first_tile,
        }
    }
}

/// The art that maps are drawn with.
pub struct Tileset {
    sprites: Vec<Sprite>,
    /// By [`TileId`].
    pub tiles: Vec<TileImage>,
    /// The colours of glyphs that are drawn as plain blocks.
    letter_colours: Vec<(char, Rgb)>,
    /// The background of a dungeon.
    pub night: Rgb,
    /// The background of a strip.
    pub sky: Rgb,
}

impl Tileset {
    /// The built-in tileset, which is read on first use.
    pub fn get() -> Result<&'static Self> {
        static TILESET: LazyLock<Result<Tileset>> = LazyLock::new(Tileset::read);
        TILESET.as_ref().map_err(Clone::clone)
    }

    /// The image's name. It changes with the art, so that a later release never replaces the image of an
    /// earlier map.
    pub fn file_name() -> String {
        // A checkout with other line ends must give the same name.
        let digest = hash(CONFIG.bytes().filter(|&byte| byte != b'\r'));
        let top_six_digits = digest >> 40;
        format!("mossgate-tiles-{top_six_digits:06x}.png")
    }

    fn read() -> Result<Self> {
        let file = Node::from_toml(&Source::new("tileset.toml", CONFIG))?;
        let mut hues = Vec::new();
        for (name, _) in Hue::NAMES {
            hues.push(Rgb::read(file.require("hues")?.require(name)?)?);
        }
        let mut letter_colours = Vec::new();
        for entry in file.table("letters")? {
            letter_colours.push((entry.glyph()?, Rgb::read(&entry.node)?));
        }
        let mut tileset = Self {
            sprites: Vec::new(),
            tiles: Vec::new(),
            letter_colours,
            night: Rgb::read(file.require("night")?)?,
            sky: Rgb::read(file.require("sky")?)?,
        };
        for entry in file.table("sprites")? {
            tileset.add_sprite(entry, &hues)?;
        }
        Ok(tileset)
    }

    fn add_sprite(&mut self, entry: &Entry, hues: &[Rgb]) -> Result<()> {
        let node = &entry.node;
        let rows = node.require("rows")?.text()?.split(' ');
        let dots: Vec<Vec<char>> = rows.map(|row| row.chars().collect()).collect();
        if dots.len() != SPRITE_SIDE || dots.iter().any(|row| row.len() != SPRITE_SIDE) {
            return Err(node.error("a sprite is eight rows of eight"));
        }
        let ink = Rgb::read(node.require("ink")?)?;
        let paper = node.optional("paper", Rgb::read)?;
        let tint = node.optional("tint", |share| share.number(0.0..=1.0))?;

        self.sprites.push(Sprite {
            name: entry.key.clone(),
            terrain_glyphs: node.optional("terrain", Node::text)?.unwrap_or_default().to_owned(),
            strip_glyphs: node.optional("strip", Node::text)?.unwrap_or_default().to_owned(),
            spare: node.optional("spare", |kind| kind.choice("kind of spare", &Spare::NAMES))?,
            first_tile: TileId::new(self.tiles.len()),
            is_tinted: tint.is_some(),
        });
        self.tiles.push(paint_tile(&dots, ink, paper));
        if let Some(share) = tint {
            for &hue in hues {
                self.tiles.push(paint_tile(&dots, ink.toward(hue, share), paper));
            }
        }
        Ok(())
    }

    /// The tile of the sprite with this name, in `hue` if the sprite is tinted.
    pub fn named(&self, name: &str, hue: Option<Hue>) -> Option<TileId> {
        let sprite = self.sprites.iter().find(|sprite| sprite.name == name)?;
        Some(sprite.tile(hue))
    }

    /// The tiles that suit a terrain, best first. `standard` is the standard terrain with the same glyph,
    /// whose sprite it has unless it has been made into something else.
    pub fn for_terrain(&self, terrain: &Terrain, standard: Option<&Terrain>) -> Vec<TileId> {
        let is_alike = |standard: &Terrain| {
            let looks_alike = standard.name == terrain.name || standard.colour == terrain.colour;
            standard.walkable == terrain.walkable && (looks_alike || [WALL, FLOOR].contains(&terrain.glyph))
        };
        let is_standard = standard.is_some_and(is_alike);
        let suits = |sprite: &&Sprite| {
            if is_standard {
                sprite.terrain_glyphs.contains(terrain.glyph)
            } else {
                sprite.spare == Some(Spare::for_terrain(terrain))
            }
        };
        self.sprites.iter().filter(suits).map(|sprite| sprite.tile(terrain.colour)).collect()
    }

    pub fn name_for_strip_glyph(&self, glyph: char) -> Option<&str> {
        let sprite = self.sprites.iter().find(|sprite| sprite.strip_glyphs.contains(glyph))?;
        Some(&sprite.name)
    }

    pub fn letter_colour(&self, glyph: char) -> Option<Rgb> {
        self.letter_colours.iter().find(|(letter, _)| *letter == glyph).map(|&(_, colour)| colour)
    }

    /// Rows of tiles in the image. The last may be part empty.
    pub fn rows(&self) -> usize {
        self.tiles.len().div_ceil(COLUMNS)
    }

    /// Every tile, row by row.
    pub fn image(&self) -> Grid<Option<Rgb>> {
        Grid::from_fn(COLUMNS as i32 * TILE_SIDE, self.rows() as i32 * TILE_SIDE, |pixel| {
            let row = (pixel.y / TILE_SIDE) as usize;
            let column = (pixel.x / TILE_SIDE) as usize;
            let tile = self.tiles.get(row * COLUMNS + column)?;
            tile[Pos::new(pixel.x % TILE_SIDE, pixel.y % TILE_SIDE)]
        })
    }
}

fn paint_tile(dots: &[Vec<char>], ink: Rgb, paper: Option<Rgb>) -> TileImage {
    const WHITE: Rgb = Rgb([255; 3]);
    const BLACK: Rgb = Rgb([0; 3]);
    Grid::from_fn(TILE_SIDE, TILE_SIDE, |pixel| {
        match dots[pixel.y as usize / PIXELS_PER_DOT][pixel.x as usize / PIXELS_PER_DOT] {
            '#' => Some(ink),
            '+' => Some(ink.toward(WHITE, HIGHLIGHT)),
            '-' => Some(ink.toward(BLACK, SHADOW)),
            _ => paper,
        }
    })
}
