//! A grid of tiles as it grows.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::generation::Film;
use crate::tui::settings::{Action, Theme};
use crate::tui::widgets::{Scroll, Viewport, inside, panel, size_of};

/// The most pixels to a tile's side.
const LARGEST_SCALE: f64 = 4.0;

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
        if !self.shows_glyphs && grid.cells().iter().all(|&glyph| theme.pixel(glyph).is_some()) {
            draw_pixels(frame, inside(area), grid, theme);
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

/// Letters as square pixels in MarkovJunior's colours, two to a cell, scaled to fit.
fn draw_pixels(frame: &mut Frame<'_>, area: Rect, grid: &Grid<char>, theme: Theme) {
    let window = size_of(area);
    let (width, height) = (f64::from(grid.width()), f64::from(grid.height()));
    let fitting = (f64::from(window.x) / width).min(f64::from(2 * window.y) / height);
    let scale = if fitting > 1.0 { fitting.floor().min(LARGEST_SCALE) } else { fitting };
    let size = Pos::new((width * scale) as i32, ((height * scale) as i32 + 1) / 2);
    let pixel = |x: i32, y: i32| {
        let source = Pos::new((f64::from(x) / scale).floor() as i32, (f64::from(y) / scale).floor() as i32);
        theme.pixel(*grid.get(source)?)
    };
    for (cell, at) in Viewport::around(Pos::default(), size, area).cells() {
        if let Some(top) = pixel(at.x, 2 * at.y) {
            let style = Style { bg: pixel(at.x, 2 * at.y + 1), ..Style::new().fg(top) };
            frame.buffer_mut()[cell].set_char('▀').set_style(style);
        }
    }
}
