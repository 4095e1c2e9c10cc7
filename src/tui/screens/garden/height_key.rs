//! The key to a height map's colours, or to its glyphs where there are no shades.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::landscape::tint;
use crate::nature::height_map::{Relief, band_name, level_look};
use crate::tui::settings::Theme;
use crate::tui::widgets::draw_pixels;

pub const WIDTH: u16 = 10;
const BAR_WIDTH: u16 = 2;
const MOST_ROWS: u16 = 21;

/// A bar from the highest point down to the lowest, with heights and the names of the bands beside it.
pub fn draw(buffer: &mut Buffer, area: Rect, relief: &Relief, theme: Theme) {
    let area = area.centered_vertically(Constraint::Max(MOST_ROWS));
    if area.width < WIDTH || area.height < 2 {
        return;
    }
    let last_row = f64::from(area.height - 1);
    let height_at = |row: f64| (1.0 - row / last_row).clamp(0.0, 1.0);
    if theme.has_shades() {
        let bar = Rect { width: BAR_WIDTH, ..area };
        draw_pixels(buffer, bar, theme, |pixel| Some(tint(height_at(f64::from(pixel.y) / 2.0))));
    }
    let (lowest, range) = relief.lowest_and_range();
    let names: Vec<&str> = (0..area.height).map(|row| band_name(height_at(row.into()))).collect();
    let mut row = 0;
    for band in names.chunk_by(|one, next| one == next) {
        for index in 0..band.len() {
            let (height, y) = (height_at(row.into()), area.y + row);
            if !theme.has_shades() {
                let (glyph, colour) = level_look(height);
                buffer.set_string(area.x, y, glyph.to_string().repeat(BAR_WIDTH.into()), theme.ink(colour));
            }
            let is_numbered = index == 0 || row + 1 == area.height;
            let label = if is_numbered {
                Line::styled(format!("╴{:.2}", lowest + height * range), theme.faint())
            } else {
                Line::raw(if index == band.len() / 2 { format!(" {}", band[0]) } else { String::new() })
            };
            label.render(Rect::new(area.x + BAR_WIDTH, y, area.width - BAR_WIDTH, 1), buffer);
            row += 1;
        }
    }
}
