//! The whole map shrunk to the window, with walls as braille dots.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::map::MapView;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::game::Seen;
use crate::level::terrain::WALL;
use crate::nature::stroke::{braille, dot_bit};

pub fn draw(view: &MapView<'_>, area: Rect, buffer: &mut Buffer) {
    if area.is_empty() {
        return;
    }
    let (level, width, height) = (&view.shown.game.level, i32::from(area.width), i32::from(area.height));
    let scale =
        (f64::from(width) / f64::from(level.width())).min(f64::from(height) / f64::from(level.height()));
    let margin = Pos::new(
        2 * width - (2.0 * scale * f64::from(level.width())) as i32,
        4 * height - (4.0 * scale * f64::from(level.height())) as i32,
    );
    let dot = |at: Pos| {
        Pos::new(
            (2.0 * scale * f64::from(at.x)) as i32 + margin.x / 2,
            (4.0 * scale * f64::from(at.y)) as i32 + margin.y / 2,
        )
    };
    // In the open, water and trees and the map's edge do the work of walls.
    let is_edge = |at: Pos| !level.map.bounds().expanded(-1).contains(at) && level.is_walkable(at);
    let is_obstacle =
        |at: Pos| level.map.get(at).is_some_and(|&glyph| glyph != WALL && !level.is_walkable(at));
    let shows = |at: Pos| match view.seen(at) {
        Seen::Never => view.switches.outline && view.is_outlined(at),
        _ => view.is_outlined(at) || is_obstacle(at) || is_edge(at),
    };

    let mut cells = Grid::filled(width, height, (0u8, view.theme.faint()));
    for at in level.map.bounds().tiles().filter(|&at| shows(at)) {
        // A tile is twice as tall as a dot, so a wall is drawn on to the one below monster.
        let (top, below) = (dot(at), at + Pos::new(0, 1));
        for y in top.y..=if shows(below) { dot(below).y } else { top.y } {
            if let Some((bits, style)) = cells.get_mut(Pos::new(top.x / 2, y / 4)) {
                *bits |= dot_bit(Pos::new(top.x, y));
                if view.seen(at) != Seen::Never {
                    *style = view.theme.hue(level.terrain(at).colour.filter(|_| is_obstacle(at)));
                }
            }
        }
    }
    let mut put = |at: Pos, glyph, style| {
        if cells.contains(at) {
            let cell = &mut buffer[(area.x + at.x as u16, area.y + at.y as u16)];
            cell.reset();
            cell.set_char(glyph).set_style(style);
        }
    };
    for (at, &(bits, style)) in cells.iter().filter(|(_, (bits, _))| *bits != 0) {
        put(at, braille(bits), style);
    }
    let notable = level
        .entities
        .iter()
        .filter(|entity| scale > 0.38 && (entity.kind.is_gate() || entity.kind.gives().is_some()));
    for at in notable.map(|entity| entity.at).chain([level.goal, view.shown.game.state.at]) {
        if let Some((glyph, style)) = view.feature(at).filter(|_| view.seen(at) != Seen::Never) {
            put(Pos::new(dot(at).x / 2, dot(at).y / 4), glyph, style);
        }
    }
}
