//! As many of the gallery's seeds as fit, with the selected one among them.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::{Paragraph, Wrap};

use super::map::MapView;
use super::{garden, overview, panel};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::text::{printable, printable_lines};
use crate::nature::stroke::{braille, dot_bit};
use crate::tui::app::Switches;
use crate::tui::theme::Theme;
use crate::tui::tools::gallery::{EXHIBITS, Exhibit, Gallery};

pub const ADVICE: &str =
    "{west}{south}{north}{east} choose  Enter or a click opens  {new-seed} the next twelve  Esc closes";

pub fn draw(frame: &mut Frame<'_>, area: Rect, gallery: &mut Gallery, theme: Theme) {
    let is_strip = |(_, exhibit): &(_, Exhibit)| matches!(exhibit, Exhibit::Outline(dots) if dots.width() > 4 * dots.height());
    let (columns, tall) = if gallery.exhibits.iter().any(is_strip) {
        ((area.width / 78).clamp(1, 2), 6)
    } else {
        ((area.width / 26).clamp(1, 4), 10)
    };
    let (columns, rows) =
        (usize::from(columns), usize::from(area.height / tall).clamp(1, EXHIBITS / usize::from(columns)));
    let first = gallery.selected / (columns * rows) * columns * rows;
    let rows = Layout::vertical(vec![Constraint::Fill(1); rows]).split(area);
    let cells = rows
        .iter()
        .flat_map(|&row| Layout::horizontal(vec![Constraint::Fill(1); columns]).split(row).to_vec());
    (gallery.columns, gallery.frames) = (columns, (first..gallery.exhibits.len()).zip(cells).collect());
    for &(index, cell) in &gallery.frames {
        let ((seed, exhibit), is_selected) = (&gallery.exhibits[index], index == gallery.selected);
        let steps = match exhibit {
            Exhibit::Dungeon(game) => {
                game.proof.solution.as_ref().map(|moves| format!(" · {} steps", moves.len()))
            }
            _ => None,
        };
        let block = panel(
            &format!(
                "{}{}{}",
                if is_selected { "▸ " } else { "" },
                printable(&seed.to_string()),
                steps.unwrap_or_default()
            ),
            theme,
        );
        let inner = block.inner(cell);
        frame.render_widget(
            if is_selected { block.border_style(theme.accent().not_dim()) } else { block },
            cell,
        );
        match exhibit {
            Exhibit::Dungeon(game) => overview::draw(
                &MapView { game, switches: Switches { reveal: true, ..Switches::default() }, theme },
                inner,
                frame.buffer_mut(),
            ),
            Exhibit::Figure(plot) => {
                plot.figures.iter().for_each(|figure| garden::paint(frame, inner, plot, figure, theme))
            }
            Exhibit::Outline(dots) => outline(frame, inner, dots),
            Exhibit::Text(text) => frame.render_widget(
                Paragraph::new(printable_lines(text).replace('\t', " ")).wrap(Wrap { trim: false }),
                inner,
            ),
            Exhibit::Failed(error) => frame
                .render_widget(Paragraph::new(printable(error.message())).wrap(Wrap { trim: true }), inner),
        }
    }
}

/// A dot for each tile, or for one of several if there is no space for that.
fn outline(frame: &mut Frame<'_>, area: Rect, dots: &Grid<bool>) {
    let space = Pos::new(2 * i32::from(area.width), 4 * i32::from(area.height));
    let stride = (f64::from(dots.width()) / f64::from(space.x))
        .max(f64::from(dots.height()) / f64::from(space.y))
        .max(1.0);
    let source =
        |dot: i32, space: i32, size: i32| (f64::from(dot - space / 2) * stride).floor() as i32 + size / 2;
    for cell in area.positions() {
        let corner = Pos::new(2 * i32::from(cell.x - area.x), 4 * i32::from(cell.y - area.y));
        let is_set = |dot: &Pos| {
            dots.get(Pos::new(source(dot.x, space.x, dots.width()), source(dot.y, space.y, dots.height())))
                == Some(&true)
        };
        let bits = crate::base::geometry::Rect::new(corner, 2, 4)
            .tiles()
            .filter(is_set)
            .fold(0, |bits, dot| bits | dot_bit(dot));
        frame.buffer_mut()[cell].set_char(if bits == 0 { ' ' } else { braille(bits) });
    }
}
