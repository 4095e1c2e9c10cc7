//! The steps that grow drawings, height maps and rocks.

use super::Step;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::name::Symbol;
use crate::grammar::canvas::Tiles;
use crate::grammar::lsystem::LSystem;
use crate::level::terrain::FLOOR;
use crate::nature::fractint::Fractint;
use crate::nature::height_map::HeightMapEvolver;
use crate::nature::picture::Camera;
use crate::nature::plant::PlantEvolver;
use crate::nature::rock::RockEvolver;
use crate::nature::turtle::Turtle;
use crate::recipe::work::{Model, Work};

step!(LSystem: [] -> Word, |system, work| work.word = system.run(&mut work.rng, work.observer)?);
step!(Turtle: [Word] -> Drawing, |turtle, work| work.drawing = turtle.run(&work.word, &mut work.rng)?);
step!(Fractint: [] -> Drawing, |entry, work| work.drawing = entry.run()?);
step!(PlantEvolver: [] -> Drawing, |nursery, work| work.drawing = nursery.run(&mut work.rng, work.observer)?);
step!(HeightMapEvolver: [] -> Relief, |landscaper, work| work.relief = landscaper.run(&mut work.rng, work.observer)?);
step!(RockEvolver: [] -> Rock, |quarry, work| work.rock = Some(quarry.run(&mut work.rng, work.observer)?));
step!(Bands: [Relief] -> Tiles, |bands, work| work.tiles = Tiles::new(work.relief.banded(&bands.0)));
step!(Vines: [Drawing, Draft] -> Draft, |vines, work| vines.plant(work)?);

/// Glyphs from the lowest ground up, each with its share.
#[derive(Debug)]
pub struct Bands(Vec<(char, f64)>);

impl Bands {
    pub const KEYS: &[&str] = &["shares"];

    pub fn read(step: &Node) -> Result<Self> {
        let shares = step.require("shares")?;
        let bands = shares
            .entries()?
            .iter()
            .map(|band| Ok((band.glyph()?, band.node.number(0.001..=1e9)?)))
            .collect::<Result<Vec<_>>>()?;
        if bands.is_empty() { Err(shares.expected("at least one glyph")) } else { Ok(Self(bands)) }
    }
}

/// Lays a drawing on the floor of some rooms: its limbs as roots, and its leaves as vines.
#[derive(Debug)]
pub struct Vines {
    shapes: Vec<Symbol>,
}

impl Vines {
    pub const KEYS: &[&str] = &["shapes"];
    /// Both are in the built-in terrain.
    const ROOT: char = ')';
    const VINE: char = ';';

    pub fn read(step: &Node) -> Result<Self> {
        Ok(Self { shapes: step.list_of("shapes", |shape| Ok(shape.text()?.into()))? })
    }

    fn plant(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let beds = work.draft.rooms_shaped(&self.shapes);
        if beds.is_empty() {
            return Ok(());
        }
        let mut painted = work.draft.level.map.clone();
        for bed in beds {
            // It grows from the top wall or the bottom one, seen from either side.
            let camera =
                Camera { yaw: 180.0 * work.rng.below(2) as f64, pitch: 180.0 * work.rng.below(2) as f64 };
            let picture =
                work.drawing.picture(camera, Pos::new(bed.width(), bed.height()), false, usize::MAX);
            for (at, glyph) in picture.iter().filter_map(|(at, cell)| Some((bed.min + at, (*cell)?.0))) {
                if painted[at] == FLOOR {
                    painted[at] = if "|/\\_-".contains(glyph) { Self::ROOT } else { Self::VINE };
                }
            }
        }
        work.draft.decorate(&painted)
    }
}
