//! Pictures of square pixels, two to a cell, in half blocks.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Viewport, size_of};
use crate::base::colour::Rgb;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::tui::settings::{Theme, rgb};

/// `None` is the background.
pub type Pixels = Grid<Option<Rgb>>;

/// The columns and rows of pixels in an area.
pub fn pixel_size(area: Rect) -> Pos {
    Pos::new(size_of(area).x, 2 * size_of(area).y)
}

pub fn draw_picture(buffer: &mut Buffer, area: Rect, theme: Theme, pixels: &Pixels) {
    draw_pixels(buffer, area, theme, |at| pixels.get(at).copied().flatten());
}

/// `pixel` is asked for `area.width` columns and twice `area.height` rows. `None` is the background.
///
/// Without shades a cell has one colour, so there a picture must read by which of its pixels are set.
pub fn draw_pixels(buffer: &mut Buffer, area: Rect, theme: Theme, mut pixel: impl FnMut(Pos) -> Option<Rgb>) {
    for (cell, at) in (Viewport { area, corner: Pos::default() }).cells() {
        let upper = pixel(Pos::new(at.x, 2 * at.y));
        let lower = pixel(Pos::new(at.x, 2 * at.y + 1));
        let (glyph, style) = match (upper, lower) {
            (None, None) => continue,
            (Some(upper), None) => ('▀', theme.ink(upper)),
            (None, Some(lower)) => ('▄', theme.ink(lower)),
            (Some(upper), Some(lower)) if theme.has_shades() => {
                ('▀', Style::new().fg(rgb(upper)).bg(rgb(lower)))
            }
            (Some(upper), Some(_)) => ('█', theme.ink(upper)),
        };
        buffer[cell].set_char(glyph).set_style(style);
    }
}
