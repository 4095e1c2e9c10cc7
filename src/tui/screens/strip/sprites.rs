//! The figures of a strip, and their pictures from `config/sprites.toml`.

use std::sync::LazyLock;

use crate::base::colour::Rgb;
use crate::base::document::Node;
use crate::base::error::{Result, Source};
use crate::base::grid::Grid;
use crate::tui::widgets::Pixels;

/// The pixels along a tile's side in a figure's two pictures.
pub const SMALL_TILE: i32 = 4;
pub const LARGE_TILE: i32 = 8;
const CLEAR: char = '.';

/// The file is part of the program, and a test reads it, so nothing is lost by drawing blanks if it is wrong.
pub static SPRITES: LazyLock<Sprites> = LazyLock::new(|| Sprites::built_in().unwrap_or_default());

/// In the order of the legend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Figure {
    Hero,
    BigHero,
    Fallen,
    Flag,
    Walker,
    Turtle,
    CarefulTurtle,
    Spiky,
    Shell,
    Wings,
    Plant,
    Cannon,
    Bullet,
    PowerUp,
    Coin,
    Box,
    Brick,
    Block,
    Ledge,
    PipeMouth,
    Grass,
    Hill,
    Path,
    Earth,
    Pipe,
    CannonBase,
    Pole,
}

impl Figure {
    const KEYS: [(Self, &str); 27] = [
        (Self::Hero, "hero"),
        (Self::BigHero, "big-hero"),
        (Self::Fallen, "fallen"),
        (Self::Flag, "flag"),
        (Self::Walker, "walker"),
        (Self::Turtle, "turtle"),
        (Self::CarefulTurtle, "careful-turtle"),
        (Self::Spiky, "spiky"),
        (Self::Shell, "shell"),
        (Self::Wings, "wings"),
        (Self::Plant, "plant"),
        (Self::Cannon, "cannon"),
        (Self::Bullet, "bullet"),
        (Self::PowerUp, "power-up"),
        (Self::Coin, "coin"),
        (Self::Box, "box"),
        (Self::Brick, "brick"),
        (Self::Block, "block"),
        (Self::Ledge, "ledge"),
        (Self::PipeMouth, "pipe-mouth"),
        (Self::Grass, "grass"),
        (Self::Hill, "hill"),
        (Self::Path, "path"),
        (Self::Earth, "earth"),
        (Self::Pipe, "pipe"),
        (Self::CannonBase, "cannon-base"),
        (Self::Pole, "pole"),
    ];

    pub fn sprite(self) -> &'static Sprite {
        &SPRITES.figures[self as usize]
    }

    /// The figure that it is the lower part of, or else itself.
    pub fn whole(self) -> Self {
        match self {
            Self::Earth => Self::Grass,
            Self::Pipe => Self::PipeMouth,
            Self::CannonBase => Self::Cannon,
            Self::Pole => Self::Flag,
            _ => self,
        }
    }
}

#[derive(Default)]
pub struct Sprites {
    pub sky: SkyColours,
    figures: [Sprite; Figure::KEYS.len()],
}

#[derive(Default)]
pub struct SkyColours {
    pub zenith: Rgb,
    pub horizon: Rgb,
    pub sun: Rgb,
    pub cloud: Rgb,
    /// The two ranges of hills.
    pub far: Rgb,
    pub near: Rgb,
}

#[derive(Default)]
pub struct Sprite {
    pub name: String,
    pub note: String,
    /// Two cells' worth.
    pub glyphs: String,
    /// The commonest in its upper half, by which it is known from afar.
    pub colour: Rgb,
    small: Vec<Pixels>,
    large: Vec<Pixels>,
}

impl Sprites {
    fn built_in() -> Result<Self> {
        let source = Source::new("sprites.toml", include_str!("../../../../config/sprites.toml"));
        let file = Node::from_toml(&source)?;
        let sky = |key| Rgb::read(file.require("sky")?.require(key)?);
        let sky = SkyColours {
            zenith: sky("zenith")?,
            horizon: sky("horizon")?,
            sun: sky("sun")?,
            cloud: sky("cloud")?,
            far: sky("far")?,
            near: sky("near")?,
        };
        let mut sprites = Self { sky, ..Self::default() };
        for (figure, key) in Figure::KEYS {
            sprites.figures[figure as usize] =
                Sprite::read(file.require("figures")?.require(key)?, file.require("colours")?)?;
        }
        Ok(sprites)
    }
}

impl Sprite {
    fn read(node: &Node, colours: &Node) -> Result<Self> {
        node.allow_keys(&["name", "note", "glyphs", "small", "large"])?;
        let text = |key| node.optional(key, Node::text).map(|text| text.unwrap_or_default().to_owned());
        let large = read_frames(node.require("large")?, colours)?;
        let mut used: Vec<Rgb> = large.iter().take(1).flat_map(Grid::cells).flatten().copied().collect();
        used.truncate(used.len().div_ceil(2));
        let commonest =
            used.iter().max_by_key(|&colour| used.iter().filter(|&other| other == colour).count());
        Ok(Self {
            name: text("name")?,
            note: text("note")?,
            glyphs: text("glyphs")?,
            colour: commonest.copied().unwrap_or_default(),
            small: read_frames(node.require("small")?, colours)?,
            large,
        })
    }

    /// The picture for tiles of `tile` pixels, and how many times to enlarge it. Frames go round and round.
    pub fn picture(&self, tile: i32, frame: usize) -> Option<(&Pixels, i32)> {
        let (frames, zoom) =
            if tile < LARGE_TILE { (&self.small, 1) } else { (&self.large, tile / LARGE_TILE) };
        Some((frames.get(frame.checked_rem(frames.len())?)?, zoom))
    }
}

fn read_frames(node: &Node, colours: &Node) -> Result<Vec<Pixels>> {
    let pixel = |letter: char| match letter {
        CLEAR => Ok(None),
        _ => Rgb::read(colours.require(&letter.to_string())?).map(Some),
    };
    let mut frames: Vec<Vec<Vec<Option<Rgb>>>> = Vec::new();
    for row in node.rows()? {
        for (index, letters) in row.split(' ').enumerate() {
            if index == frames.len() {
                frames.push(Vec::new());
            }
            frames[index].push(letters.chars().map(pixel).collect::<Result<_>>()?);
        }
    }
    Ok(frames.iter().map(|rows| Grid::from_rows(rows, None)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_figure_has_even_frames_and_a_name_and_glyphs_of_its_own() {
        Sprites::built_in().unwrap();
        for (figure, key) in Figure::KEYS {
            let sprite = figure.sprite();
            assert!(!figure.whole().sprite().name.is_empty(), "{key}");
            assert_eq!(sprite.glyphs.chars().count(), 2, "{key}");
            for frames in [&sprite.small, &sprite.large] {
                assert!(frames.iter().all(|frame| frame.size() == frames[0].size()), "{key}");
            }
            for (other, _) in Figure::KEYS {
                assert!(other.whole() == figure.whole() || other.sprite().glyphs != sprite.glyphs, "{key}");
            }
        }
    }
}
