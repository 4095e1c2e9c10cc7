//! A grid of tiles as it grows.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::panel;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::tui::theme::Theme;

/// Letters are drawn as square pixels in MarkovJunior's colours, shrunk to fit unless `as_text`.
pub fn draw(
    frame: &mut Frame<'_>,
    area: Rect,
    grid: &Grid<char>,
    scroll: &mut Pos,
    as_text: bool,
    theme: Theme,
) {
    let block = panel("", theme);
    let inner = block.inner(area);
    frame.render_widget(block, area);
    let window = Pos::new(inner.width.into(), inner.height.into());
    if inner.is_empty() {
        return;
    }
    let as_pixels = !as_text && grid.cells().iter().all(|&glyph| theme.pixel(glyph).is_some());
    let scale = (f64::from(window.x) / f64::from(grid.width()))
        .min(f64::from(2 * window.y) / f64::from(grid.height()));
    let scale = if scale > 1.0 { scale.floor().min(4.0) } else { scale };
    let size = match as_pixels {
        true => Pos::new(
            (f64::from(grid.width()) * scale) as i32,
            ((f64::from(grid.height()) * scale) as i32 + 1) / 2,
        ),
        false => grid.bounds().max,
    };
    let clamp = |scroll: i32, size: i32, window: i32| {
        if size <= window { (size - window) / 2 } else { scroll.clamp(0, size - window) }
    };
    *scroll = Pos::new(clamp(scroll.x, size.x, window.x), clamp(scroll.y, size.y, window.y));
    for cell in inner.positions() {
        let at = *scroll + Pos::new((cell.x - inner.x).into(), (cell.y - inner.y).into());
        let pixel = |half| {
            let source = Pos::new(
                (f64::from(at.x) / scale).floor() as i32,
                (f64::from(2 * at.y + half) / scale).floor() as i32,
            );
            theme.pixel(*grid.get(source)?)
        };
        let look = match as_pixels {
            true => pixel(0).map(|top| ('▀', Style { bg: pixel(1), ..Style::new().fg(top) })),
            false => grid.get(at).map(|&glyph| (if glyph.is_control() { '?' } else { glyph }, Style::new())),
        };
        if let Some((glyph, style)) = look {
            frame.buffer_mut()[cell].set_char(glyph).set_style(style);
        }
    }
}
