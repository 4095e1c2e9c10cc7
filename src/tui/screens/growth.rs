//! A grid of tiles as it grows.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::tile_picture;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::generation::Film;
use crate::tui::settings::Action;
use crate::tui::widgets::{Scroll, Viewport, inside, panel};

pub struct GrowthScreen {
    film: Film,
    scroll: Scroll,
    shows_glyphs: bool,
}

impl GrowthScreen {
    pub fn new(film: Film) -> Self {
        Self { film, scroll: Scroll::default(), shows_glyphs: false }
    }

    fn draw_glyphs(&self, frame: &mut Frame<'_>, area: Rect, grid: &Grid<char>) {
        let focus = self.scroll.corner(grid.size(), area)
            + Pos::new(i32::from(area.width / 2), i32::from(area.height / 2));
        for (cell, at) in Viewport::around(focus, grid.size(), area).cells() {
            if let Some(&glyph) = grid.get(at) {
                frame.buffer_mut()[cell].set_char(if glyph.is_control() { '?' } else { glyph });
            }
        }
    }
}

impl Component for GrowthScreen {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let theme = context.theme;
        frame.render_widget(panel("", theme), area);
        let Some(grid) = self.film.frame() else { return };
        if !self.shows_glyphs && tile_picture::has_colours(grid, theme) {
            tile_picture::draw(frame.buffer_mut(), inside(area), grid, theme);
        } else {
            self.draw_glyphs(frame, inside(area), grid);
        }
    }

    fn press(&mut self, key: KeyPress, area: Rect, _context: &mut Context) -> Result<Reply> {
        match key.action {
            _ if let (Some(dir), Some(grid)) = (key.direction(), self.film.frame()) => {
                self.scroll.step(dir, grid.size(), inside(area));
            }
            Some(Action::Autoplay | Action::Restart) => self.film.skip_or_rewind(),
            Some(Action::Reveal) => self.shows_glyphs = !self.shows_glyphs,
            _ => return Ok(Reply::Ignored),
        }
        Ok(Reply::Handled)
    }

    fn is_moving(&self) -> bool {
        self.film.is_playing()
    }

    fn tick(&mut self, _context: &mut Context) -> Result<Reply> {
        self.film.advance();
        Ok(Reply::Handled)
    }

    fn advice(&self, _context: &Context) -> String {
        if self.film.is_playing() {
            return format!("Growing: {}%. {{autoplay}} skips to the end.", self.film.percent());
        }
        "Done. {autoplay} shows it again, {reveal} as glyphs or colours.".to_owned()
    }
}
