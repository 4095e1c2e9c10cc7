//! Draws a diagram in the theme's colours.

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use super::Viewport;
use crate::base::colour::Rgb;
use crate::diagram::{BadgeKind, BoxForm, Diagram, DiagramCell, DiagramLayout, DiagramPart, LineKind};
use crate::tui::settings::{Theme, rgb};

/// Behind a box that has no frame.
const PLATE: Rgb = Rgb([38, 38, 48]);

/// What a screen adds to a plain diagram.
pub trait DiagramDressing {
    /// Asked about each node's frame and each edge's line.
    fn shows(&self, _part: DiagramPart) -> bool {
        true
    }

    /// A cell's glyph and style, given the plain ones.
    fn dress(&self, part: DiagramPart, glyph: char, style: Style) -> (char, Style);
}

#[derive(Clone, Copy)]
pub struct DiagramView<'a> {
    pub diagram: &'a Diagram,
    pub layout: &'a DiagramLayout,
    pub theme: Theme,
}

impl DiagramView<'_> {
    pub fn draw(self, buffer: &mut Buffer, viewport: Viewport, dressing: &dyn DiagramDressing) {
        let window = viewport.window();
        let cells = self.layout.paint(self.diagram, window, &|part| dressing.shows(part));
        for (position, at) in viewport.cells() {
            let (Some(cell), Some(target)) = (cells[at - window.min], buffer.cell_mut(position)) else {
                continue;
            };
            let is_cut = position.x + 1 == viewport.area.right() && cell.is_wide();
            let glyph = cell.glyph.filter(|_| !is_cut).unwrap_or(' ');
            let (glyph, style) = dressing.dress(cell.part, glyph, self.style(cell));
            target.set_char(glyph).set_style(style);
            if self.layout.form == BoxForm::Compact && cell.part.node().is_some() && self.theme.has_shades() {
                target.set_bg(rgb(PLATE));
            }
        }
    }

    fn style(self, DiagramCell { hue, part, .. }: DiagramCell) -> Style {
        let theme = self.theme;
        let ink = |shade: Option<Rgb>| shade.map_or(theme.hue(hue), |shade| theme.ink(shade));
        match part {
            DiagramPart::Frame(_) if hue.is_none() => theme.faint(),
            DiagramPart::Frame(_) => theme.hue(hue),
            DiagramPart::Inside(_) | DiagramPart::Tick { .. } => Style::new(),
            DiagramPart::Caption { node, caption } => match self.diagram.nodes[node].captions[caption].task {
                None => theme.faint(),
                Some(_) if hue.is_some() || self.layout.form == BoxForm::Compact => theme.strong(hue),
                Some(_) => Style::new(),
            },
            DiagramPart::Line(edge) => match self.diagram.edges[edge].kind {
                LineKind::Plain | LineKind::Dotted if hue.is_none() => theme.faint(),
                _ => ink(self.diagram.edges[edge].shade),
            },
            DiagramPart::NodeBadge { kind, shade, .. } | DiagramPart::EdgeBadge { kind, shade, .. } => {
                match kind {
                    BadgeKind::Lock => ink(shade).bold().reversed(),
                    BadgeKind::Remark | BadgeKind::Contains => Style::new().italic(),
                    _ => ink(shade).bold(),
                }
            }
        }
    }
}
