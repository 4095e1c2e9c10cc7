//! The sprites in `config/tileset.toml`, and the image that holds them all.

use std::sync::LazyLock;

use crate::base::document::{Entry, Node};
use crate::base::error::{Result, Source};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::name::id_type;
use crate::base::random::hash;
use crate::level::terrain::{Hue, Terrain};
use crate::nature::picture::Rgb;

const TEXT: &str = include_str!("../../config/tileset.toml");
/// Pixels on a side of a tile. Sprites are drawn at half that.
pub const SIDE: i32 = 16;
pub const COLUMNS: usize = 16;

id_type! {
    /// A tile's place in the image.
    TileId
}

struct Sprite {
    name: String,
    terrain: String,
    strip: String,
    first: TileId,
    is_tinted: bool,
}

pub struct Tileset {
    sprites: Vec<Sprite>,
    pub tiles: Vec<Grid<Option<Rgb>>>,
    pub letters: Vec<(char, Rgb)>,
    pub night: Rgb,
    pub sky: Rgb,
}

static TILESET: LazyLock<Result<Tileset>> = LazyLock::new(|| {
    let file = Node::from_toml(&Source::new("tileset.toml", TEXT))?;
    let hues = Hue::NAMES
        .iter()
        .map(|(name, _)| Rgb::read(file.require("hues")?.require(name)?))
        .collect::<Result<Vec<_>>>()?;
    let letters = file.table("letters")?.iter().map(|entry| Ok((entry.glyph()?, Rgb::read(&entry.node)?)));
    let mut tileset = Tileset {
        sprites: Vec::new(),
        tiles: Vec::new(),
        letters: letters.collect::<Result<_>>()?,
        night: Rgb::read(file.require("night")?)?,
        sky: Rgb::read(file.require("sky")?)?,
    };
    file.table("sprites")?.iter().try_for_each(|entry| tileset.add(entry, &hues))?;
    Ok(tileset)
});

impl Tileset {
    pub fn get() -> Result<&'static Self> {
        TILESET.as_ref().map_err(Clone::clone)
    }

    /// It changes with the art, so that a later release never replaces the image of an earlier map.
    pub fn file_name() -> String {
        format!("mossgate-tiles-{:06x}.png", hash(TEXT.bytes().filter(|&byte| byte != b'\r')) >> 40)
    }

    fn add(&mut self, Entry { key, node, .. }: &Entry, hues: &[Rgb]) -> Result<()> {
        let rows: Vec<Vec<char>> =
            node.require("rows")?.text()?.split(' ').map(|row| row.chars().collect()).collect();
        if rows.iter().map(Vec::len).ne([8; 8]) {
            return Err(node.error("a sprite is eight rows of eight"));
        }
        let (ink, paper) = (Rgb::read(node.require("ink")?)?, node.optional("paper", Rgb::read)?);
        let tint = node.optional("tint", |share| share.number(0.0..=1.0))?;
        let glyphs = |key| node.optional(key, Node::text).map(|text| text.unwrap_or_default().to_owned());
        self.sprites.push(Sprite {
            name: key.clone(),
            terrain: glyphs("terrain")?,
            strip: glyphs("strip")?,
            first: TileId::new(self.tiles.len()),
            is_tinted: tint.is_some(),
        });
        let tinted = tint.into_iter().flat_map(|share| hues.iter().map(move |&hue| ink.toward(hue, share)));
        self.tiles.extend([ink].into_iter().chain(tinted).map(|ink| {
            Grid::from_fn(SIDE, SIDE, |at| match rows[at.y as usize / 2][at.x as usize / 2] {
                '#' => Some(ink),
                '+' => Some(ink.toward(Rgb([255; 3]), 0.25)),
                '-' => Some(ink.toward(Rgb([0; 3]), 0.3)),
                _ => paper,
            })
        }));
        Ok(())
    }

    fn find(&self, hue: Option<Hue>, wanted: impl Fn(&Sprite) -> bool) -> Option<TileId> {
        let sprite = self.sprites.iter().find(|sprite| wanted(sprite))?;
        Some(TileId::new(
            sprite.first.index() + hue.filter(|_| sprite.is_tinted).map_or(0, |hue| hue as usize + 1),
        ))
    }

    pub fn named(&self, name: &str, hue: Option<Hue>) -> Option<TileId> {
        self.find(hue, |sprite| sprite.name == name)
    }

    /// A recipe's own terrain looks like a wall, or like a patch on the floor, in its colour.
    pub fn terrain(&self, terrain: &Terrain, usual: Option<&Terrain>) -> Option<TileId> {
        let is_usual = usual.is_some_and(|usual| usual.walkable == terrain.walkable);
        self.find(terrain.colour, |sprite| is_usual && sprite.terrain.contains(terrain.glyph))
            .or_else(|| self.named(if terrain.walkable { "patch" } else { "wall" }, terrain.colour))
    }

    pub fn strip(&self, glyph: char) -> Option<TileId> {
        self.find(None, |sprite| sprite.strip.contains(glyph))
    }

    pub fn image(&self) -> Grid<Option<Rgb>> {
        Grid::from_fn(COLUMNS as i32 * SIDE, self.tiles.len().div_ceil(COLUMNS) as i32 * SIDE, |at| {
            self.tiles.get((at.y / SIDE) as usize * COLUMNS + (at.x / SIDE) as usize)?
                [Pos::new(at.x % SIDE, at.y % SIDE)]
        })
    }
}
