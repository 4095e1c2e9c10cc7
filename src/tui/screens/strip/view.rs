//! A strip in play, under a line that says how it is going.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::StripScreen;
use super::picture::draw_scene;
use crate::level::terrain::Hue;
use crate::strip::physics::Fate;
use crate::tui::component::Component;
use crate::tui::settings::Theme;

const TICKS_A_SECOND: f64 = 30.0;
/// The bar that shows how far the hero has come takes one part in this many of the width.
const BAR_PARTS: u16 = 8;

pub fn draw(frame: &mut Frame<'_>, area: Rect, screen: &StripScreen, theme: Theme) {
    let [head, field] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
    frame.render_widget(headline(screen, (area.width / BAR_PARTS).into(), theme), head);
    draw_scene(frame.buffer_mut(), field, &screen.scene(), theme);
}

fn headline(screen: &StripScreen, bar_width: usize, theme: Theme) -> Line<'static> {
    let world = &screen.world;
    let percent = (100 * world.player.tile().x / screen.course.exit.x.max(1)).clamp(0, 100) as usize;
    let behind = percent * bar_width / 100;
    let news = match world.fate {
        Fate::Won => Span::styled("You made it!", theme.accent()),
        Fate::Dead => Span::styled("Ouch. A jump tries again.", theme.strong(Some(Hue::Red))),
        Fate::Playing if screen.is_moving() => Span::raw(""),
        Fate::Playing => {
            Span::styled(format!("{}; move to start", screen.verdict), theme.hue(Some(Hue::Green)))
        }
    };
    Line::from_iter([
        Span::styled(format!(" coins {:<3}", world.coins), theme.strong(Some(Hue::Yellow))),
        Span::raw(format!(" time {:<5.1} ", f64::from(world.tick) / TICKS_A_SECOND)),
        Span::styled("━".repeat(behind), theme.accent()),
        Span::styled("─".repeat(bar_width - behind), theme.faint()),
        Span::raw(format!(" {percent:>3}%  {}  ", if screen.gamepad.runs { "running" } else { "walking" })),
        news,
    ])
}
