//! A strip in a small picture.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::picture::{draw_miniature, draw_scene};
use super::scene::Scene;
use crate::strip::level::Strip;
use crate::strip::physics::{Course, World};
use crate::tui::settings::Theme;

/// With this many rows there is room for a moment of play.
const LEAST_SCENE_ROWS: u16 = 12;
/// The moment is this far into the solution, past the empty ground at the start.
const SCENE_TICK: usize = 75;

pub struct StripThumbnail {
    course: Course,
    world: World,
}

impl StripThumbnail {
    pub fn new(strip: Strip) -> Self {
        let course = Course::new(strip);
        let solution = course.strip.solution.as_deref().unwrap_or_default();
        Self { world: course.replay(&solution[..solution.len().min(SCENE_TICK)]), course }
    }

    pub fn draw(&self, buffer: &mut Buffer, area: Rect, theme: Theme) {
        if area.height < LEAST_SCENE_ROWS {
            draw_miniature(buffer, area, &self.course.strip.map, theme);
        } else {
            let scene = Scene { course: &self.course, world: &self.world, draft: None, path: &[] };
            draw_scene(buffer, area, &scene, theme);
        }
    }
}
