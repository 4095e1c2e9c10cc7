//! The sprites in `config/tileset.toml`, as a Tiled tileset with one image.

use std::sync::LazyLock;

use super::image::{CLEAR, Image, Rgba};
use super::pixel_art::{DOTS, EdgePictures, Inks, read_dots};
use super::sheet::Sheet;
use crate::base::colour::Rgb;
use crate::base::document::{Entry, Node};
use crate::base::error::{Result, Source};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::name::id_type;
use crate::base::random::hash;
use crate::formats::tiled::element::Element;
use crate::level::terrain::{FLOOR, Hue, Legend, Terrain, WALL};

const CONFIG: &str = include_str!("../../../config/tileset.toml");

/// Pixels across and down a tile, unless it is scaled to go with a user's.
pub const TILE_SIZE: Pos = Pos::new(16, 16);
/// Tiles in a row of the image.
const COLUMNS: i32 = 16;

id_type! {
    /// A tile's place in the image.
    TileId
}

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
    /// The name of the terrain that it shows, whatever glyph that has.
    terrain_name: Option<String>,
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
    /// By [`TileId`], with a pixel for each dot.
    tiles: Vec<Grid<Rgba>>,
    pub sheet: Sheet,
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
    pub fn file_name(tile_size: Pos) -> String {
        // A checkout with other line ends must give the same name.
        let digest = hash(CONFIG.bytes().filter(|&byte| byte != b'\r'));
        let top_six_digits = digest >> 40;
        let size =
            if tile_size == TILE_SIZE { String::new() } else { format!("-{}x{}", tile_size.x, tile_size.y) };
        format!("mossgate-tiles-{top_six_digits:06x}{size}.png")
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
        let mut builder = TilesetBuilder { standard: Legend::standard()?, ..TilesetBuilder::default() };
        let edges = file.table("edges")?;
        for entry in file.table("sprites")? {
            builder.add_sprite(entry, &hues, edges)?;
        }
        for entry in edges {
            builder.add_edges(entry, &hues)?;
        }

        let TilesetBuilder { sprites, tiles, tile_elements, wang_sets, .. } = builder;
        let pixels = image_of(&tiles, TILE_SIZE);
        let element = bare_element("mossgate", &tiles, TILE_SIZE)
            .holding(tile_elements)
            .holding([Element::new("wangsets").holding(wang_sets)]);
        let images = [(Self::file_name(TILE_SIZE), Image { size: pixels.size(), pixels })];
        Ok(Self {
            sprites,
            tiles,
            sheet: Sheet::new(element, images.into_iter().collect())?,
            letter_colours,
            night: Rgb::read(file.require("night")?)?,
            sky: Rgb::read(file.require("sky")?)?,
        })
    }

    /// The tile of the sprite with this name, in `hue` if the sprite is tinted.
    pub fn named(&self, name: &str, hue: Option<Hue>) -> Option<TileId> {
        let sprite = self.sprites.iter().find(|sprite| sprite.name == name)?;
        Some(sprite.tile(hue))
    }

    /// The tiles that suit a terrain which has been given another colour, or is a designer's own.
    pub fn for_terrain(&self, terrain: &Terrain, is_standard: bool) -> Vec<TileId> {
        let usual =
            self.sprites.iter().find(|sprite| is_standard && sprite.terrain_glyphs.contains(terrain.glyph));
        let spares = self.sprites.iter().filter(|sprite| sprite.spare == Some(Spare::for_terrain(terrain)));
        usual.into_iter().chain(spares).map(|sprite| sprite.tile(terrain.colour)).collect()
    }

    /// Whether a sprite is drawn for terrain of this name.
    pub fn shows(&self, terrain: &str) -> bool {
        self.sprites.iter().any(|sprite| sprite.terrain_name.as_deref() == Some(terrain))
    }

    pub fn name_for_terrain_glyph(&self, glyph: char) -> Option<&str> {
        let sprite = self.sprites.iter().find(|sprite| sprite.terrain_glyphs.contains(glyph))?;
        Some(&sprite.name)
    }

    pub fn name_for_strip_glyph(&self, glyph: char) -> Option<&str> {
        let sprite = self.sprites.iter().find(|sprite| sprite.strip_glyphs.contains(glyph))?;
        Some(&sprite.name)
    }

    pub fn letter_colour(&self, glyph: char) -> Option<Rgb> {
        self.letter_colours.iter().find(|(letter, _)| *letter == glyph).map(|&(_, colour)| colour)
    }

    /// Every tile, row by row.
    pub fn image(&self, tile_size: Pos) -> Grid<Rgba> {
        image_of(&self.tiles, tile_size)
    }

    /// The tileset to embed in a map, with the details of just the terrain whose tiles are in use. A `copy`
    /// after the first is only for its spare tiles.
    pub fn element(&self, copy: u32, tile_size: Pos, is_used: impl Fn(TileId) -> bool) -> Element {
        if copy > 0 {
            return bare_element(&format!("mossgate-{}", copy + 1), &self.tiles, tile_size);
        }
        let names_used_tile = |element: &Element, key: &str| {
            element.get(key).and_then(|id| id.parse().ok()).is_some_and(|id| is_used(TileId::new(id)))
        };
        let whole = &self.sheet.element;
        let tiles = whole.all("tile").filter(|tile| names_used_tile(tile, "id"));
        let sets =
            whole.all("wangsets").flat_map(|sets| &sets.children).filter(|set| names_used_tile(set, "tile"));
        bare_element("mossgate", &self.tiles, tile_size)
            .holding(tiles.cloned())
            .holding([Element::new("wangsets").holding(sets.cloned())])
    }
}

/// Whether a terrain is still the `standard` one with its glyph, and has not been made into something else.
pub fn is_standard(terrain: &Terrain, standard: &Terrain) -> bool {
    let looks_alike = standard.name == terrain.name || standard.colour == terrain.colour;
    standard.walkable == terrain.walkable && (looks_alike || [WALL, FLOOR].contains(&terrain.glyph))
}

/// The label of a terrain's tiles in another hue, such as `red wall`.
pub fn tinted_name(terrain: &str, hue: Hue) -> String {
    format!("{} {terrain}", Hue::NAMES[hue as usize].0)
}

/// Rows of tiles in the image. The last may be part empty.
fn row_count(tiles: &[Grid<Rgba>]) -> i32 {
    tiles.len().div_ceil(COLUMNS as usize) as i32
}

fn image_of(tiles: &[Grid<Rgba>], size: Pos) -> Grid<Rgba> {
    Grid::from_fn(COLUMNS * size.x, row_count(tiles) * size.y, |pixel| {
        let index = pixel.y / size.y * COLUMNS + pixel.x / size.x;
        let dot = Pos::new(pixel.x % size.x * DOTS / size.x, pixel.y % size.y * DOTS / size.y);
        tiles.get(index as usize).map_or(CLEAR, |tile| tile[dot])
    })
}

/// A tileset that says nothing of its tiles.
fn bare_element(name: &str, tiles: &[Grid<Rgba>], tile_size: Pos) -> Element {
    let image = Element::new("image")
        .with("source", Tileset::file_name(tile_size))
        .with("width", COLUMNS * tile_size.x)
        .with("height", row_count(tiles) * tile_size.y);
    Element::new("tileset")
        .with("name", name)
        .with("tilewidth", tile_size.x)
        .with("tileheight", tile_size.y)
        .with("tilecount", COLUMNS * row_count(tiles))
        .with("columns", COLUMNS)
        .holding([image])
}

#[derive(Default)]
struct TilesetBuilder {
    standard: Legend,
    sprites: Vec<Sprite>,
    tiles: Vec<Grid<Rgba>>,
    tile_elements: Vec<Element>,
    wang_sets: Vec<Element>,
}

impl TilesetBuilder {
    fn add_sprite(&mut self, entry: &Entry, hues: &[Rgb], edges: &[Entry]) -> Result<()> {
        let node = &entry.node;
        let dots = read_dots(node.require("rows")?)?;
        let inks = Inks::read(node)?;
        let tint = node.optional("tint", |share| share.number(0.0..=1.0))?;
        let sprite = Sprite {
            name: entry.key.clone(),
            terrain_glyphs: node.optional("terrain", Node::text)?.unwrap_or_default().to_owned(),
            terrain_name: node.optional("shows", Node::text)?.map(str::to_owned),
            strip_glyphs: node.optional("strip", Node::text)?.unwrap_or_default().to_owned(),
            spare: node.optional("spare", |kind| kind.choice("kind of spare", &Spare::NAMES))?,
            first_tile: TileId::new(self.tiles.len()),
            is_tinted: tint.is_some(),
        };
        self.tiles.push(inks.paint(&dots));
        if let Some(share) = tint {
            self.tiles.extend(hues.iter().map(|&hue| inks.tinted(hue, share).paint(&dots)));
        }

        let terrain = self.standard.iter().find(|terrain| sprite.terrain_glyphs.contains(terrain.glyph));
        if let Some(terrain) = terrain.filter(|terrain| edges.iter().all(|edges| edges.key != terrain.name)) {
            let mut tile = terrain_tile(sprite.tile(terrain.colour).index(), &terrain.name);
            if let Some(weight) = node.optional("probability", |weight| weight.number(0.0..=1.0))? {
                tile.set("probability", weight);
            }
            self.tile_elements.push(tile);
        }
        if let Some(name) = &sprite.terrain_name {
            self.tile_elements.push(terrain_tile(sprite.first_tile.index(), name));
        }
        self.sprites.push(sprite);
        Ok(())
    }

    fn add_edges(&mut self, entry: &Entry, hues: &[Rgb]) -> Result<()> {
        let inks = Inks::read(&entry.node)?;
        self.add_wang_set(&entry.key, &entry.node, inks)?;
        if let Some(share) = entry.node.optional("tint", |share| share.number(0.0..=1.0))? {
            for (&(_, hue), &colour) in Hue::NAMES.iter().zip(hues) {
                self.add_wang_set(&tinted_name(&entry.key, hue), &entry.node, inks.tinted(colour, share))?;
            }
        }
        Ok(())
    }

    /// Adds a tile for each shape, and a Wang set of one colour. Tiled has no place in a set for the tile
    /// that stands alone, so that is the terrain's plain tile.
    fn add_wang_set(&mut self, name: &str, node: &Node, inks: Inks) -> Result<()> {
        let pictures = EdgePictures::read(node)?;
        let first_id = self.tiles.len();
        self.tile_elements.push(terrain_tile(first_id, name));

        let mut colour = Element::new("wangcolor")
            .with("name", name)
            .with("color", inks.ink)
            .with("probability", 1)
            .with("tile", first_id);
        if let Some(joins) = node.optional("joins", Node::text)? {
            colour.set_properties(&[text_property("joins", joins)]);
        }
        let set = Element::new("wangset").with("name", name).with("type", "mixed").with("tile", first_id);
        let mut set = set.holding([colour]);
        for shape in EdgePictures::shapes() {
            if shape.contains(&true) {
                let wang_id = shape.map(|is_covered| if is_covered { "1" } else { "0" }).join(",");
                set.children
                    .push(Element::new("wangtile").with("tileid", self.tiles.len()).with("wangid", wang_id));
            }
            self.tiles.push(inks.paint(&pictures.dots(shape)));
        }
        self.wang_sets.push(set);
        Ok(())
    }
}

fn terrain_tile(id: usize, terrain: &str) -> Element {
    let mut tile = Element::new("tile").with("id", id);
    tile.set_properties(&[text_property("terrain", terrain)]);
    tile
}

fn text_property(name: &str, value: &str) -> Element {
    Element::new("property").with("name", name).with("value", value)
}
