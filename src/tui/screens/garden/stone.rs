//! A rock in the sun, on a patch of turf, and the keys that show how it grew.

use glam::DVec2;

use crate::base::colour::Rgb;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::noise::tile_noise;
use crate::nature::picture::{Camera, PIXEL_ASPECT};
use crate::nature::rock::Rock;
use crate::recipe::Artifact;
use crate::tui::component::Reply;
use crate::tui::dialogs::{Prompt, PromptFor};
use crate::tui::settings::Theme;
use crate::tui::widgets::Pixels;

/// Cool in the shade and warm in the sun.
const SHADED: Rgb = Rgb([54, 56, 72]);
const SUNLIT: Rgb = Rgb([226, 212, 186]);
/// How much a pixel's brightness varies from its facet's.
const GRAIN: f64 = 0.07;
const TURF: Rgb = Rgb([78, 124, 62]);
/// The ellipses on the ground, in the rock's widths and heights. The shadow falls to the right.
const TURF_RADII: DVec2 = DVec2::new(1.0, 0.36);
const SHADOW_RADII: DVec2 = DVec2::new(0.58, 0.2);
const SHADOW_OFFSET: f64 = 0.14;
/// How far down the rock the middle of the ground is.
const GROUND_LEVEL: f64 = 0.8;
const SHADOW_LIGHT: f64 = 0.45;

pub const ADVICE: &str =
    "{reveal} stages   {edit-rules} rules   {deeper} {shallower} depth   {siblings} siblings";

pub fn first_rock(figures: &[Artifact]) -> Option<&Rock> {
    match figures.first()? {
        Artifact::Rock(rock) => Some(rock),
        _ => None,
    }
}

pub fn show_next_stage(figures: &mut [Artifact]) {
    for figure in figures {
        if let Artifact::Rock(rock) = figure {
            rock.show_next_stage();
        }
    }
}

/// So that whoever edits the rules of a structure goes on seeing the structure.
pub fn keep_stage(figures: &mut [Artifact], before: &[Artifact]) {
    for figure in figures {
        if let (Artifact::Rock(rock), Some(before)) = (figure, first_rock(before)) {
            rock.show_stage_of(before);
        }
    }
}

/// A prompt with the rock's own rules, since a recipe that evolves them has none.
pub fn open_rules(rock: &Rock) -> Reply {
    Reply::dialog(Prompt::new(PromptFor::Rules, rock.rules()))
}

pub fn picture(rock: &Rock, camera: Camera, size: Pos) -> Pixels {
    let lighting = rock.skin.shaded(camera, size, PIXEL_ASPECT);
    let outline = Rect::bounding(lighting.iter().filter(|(_, light)| light.is_some()).map(|(at, _)| at));
    Grid::from_fn(size.x, size.y, |at| {
        let grain = GRAIN * (tile_noise(at) - 0.5);
        match lighting[at] {
            Some(light) => Some(SHADED.toward(SUNLIT, light + grain)),
            None => ground(at, outline?, grain),
        }
    })
}

fn ground(at: Pos, rock: Rect, grain: f64) -> Option<Rgb> {
    let within = at - rock.min;
    let point = DVec2::new(
        f64::from(within.x) / f64::from(rock.width()) - 0.5,
        f64::from(within.y) / f64::from(rock.height()) - GROUND_LEVEL,
    );
    let from_middle = (point / TURF_RADII).length_squared();
    let from_shadow = ((point - DVec2::X * SHADOW_OFFSET) / SHADOW_RADII).length_squared();
    let light = (from_shadow * from_shadow).clamp(SHADOW_LIGHT, 1.0) + 3.0 * grain;
    // It fades out over its outer half.
    (from_middle < 1.0).then(|| Theme::PAPER.toward(TURF.scaled(light), 2.0 * (1.0 - from_middle)))
}
