//! Small pictures of what a step has made, for an observer to show.

use super::model::Model;
use super::work::ModelStore;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::observer::{Preview, PreviewWord};
use crate::game::appearance::Appearances;
use crate::grammar::canvas::Tiles;
use crate::grammar::graph;
use crate::grammar::lsystem::LString;
use crate::grammar::string;
use crate::layout::{AreaMap, Draft};
use crate::level::Level;
use crate::nature::drawing::Drawing;
use crate::nature::height_map::Relief;
use crate::nature::picture::{Camera, Picture};
use crate::nature::rock::Rock;
use crate::skirmish::Skirmish;
use crate::strip::level::Strip;

/// The columns and rows that a figure is drawn in. It fits in a terminal of 80 by 24.
const FIGURE_SIZE: Pos = Pos::new(60, 16);
/// An L-system's string can be far longer than a screen, so only this many characters are shown.
const MAX_LSTRING_CHARS: usize = 4000;

/// A picture of the latest `model`. It is blank if there is none.
pub fn preview(models: &ModelStore, model: Model) -> Preview {
    draw(models, model).unwrap_or_else(|_| Preview::Text(Vec::new()))
}

fn draw(models: &ModelStore, model: Model) -> Result<Preview> {
    Ok(match model {
        Model::String => string::sketch(models.symbols(), 0..0),
        Model::Mission => graph::preview::sketch(models.get()?, &[], 0),
        Model::LString => lstring_start(models.get()?),
        Model::Tiles => Preview::Grid(models.get::<Tiles>()?.top()),
        Model::Areas => Preview::Grid(models.get::<AreaMap>()?.picture(models.get()?).top()),
        Model::Draft => Preview::Grid(models.get::<Draft>()?.level.map.clone()),
        Model::Level => {
            let level = models.get::<Level>()?;
            Preview::Grid(Appearances::new(level).picture(level))
        }
        Model::Strip => Preview::Grid(models.get::<Strip>()?.map.clone()),
        Model::Skirmish => {
            let best = models.get::<Skirmish>()?.front.first();
            Preview::Grid(best.map(|battlefield| battlefield.map.clone()).unwrap_or_default())
        }
        Model::Drawing => of_drawing(models.get()?),
        Model::HeightMap => without_colour(&models.get::<Relief>()?.picture(FIGURE_SIZE)),
        Model::Rock => without_colour(&models.get::<Rock>()?.picture(Camera::OBLIQUE, FIGURE_SIZE)),
    })
}

pub fn of_drawing(drawing: &Drawing) -> Preview {
    without_colour(&drawing.picture(drawing.camera(), FIGURE_SIZE, drawing.page.braille, usize::MAX))
}

/// The start of the string, split after each branch so that it can wrap.
fn lstring_start(string: &LString) -> Preview {
    let start: String = string.clone().into_string().chars().take(MAX_LSTRING_CHARS).collect();
    let words = start.split_inclusive(']').map(PreviewWord::plain).collect();
    Preview::Text(vec![words])
}

fn without_colour(picture: &Picture) -> Preview {
    Preview::Grid(picture.map(|cell| cell.map_or(' ', |(glyph, _colour)| glyph)))
}
