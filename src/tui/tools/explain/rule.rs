//! A graph rule as small graphs: `left ⇒ right | another right`.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::graph::NodeChange;
use crate::base::geometry::Pos;
use crate::base::observer::GraphPreview;
use crate::base::text::printable;
use crate::diagram::{BoxForm, Diagram, DiagramLayout, DiagramOptions, DiagramPart, Heading, text_width};
use crate::grammar::graph::rule_preview::RulePreview;
use crate::tui::settings::Theme;
use crate::tui::widgets::Viewport;
use crate::tui::widgets::diagram::{DiagramDressing, DiagramView};

/// The free columns on either side of a sign.
const SIGN_GAP: i32 = 2;
/// Of a rule with more right sides than this, only the one that was chosen is drawn.
const MAX_ALTERNATIVES: usize = 12;
const EMPTY_SIDE: &str = "nothing";

/// One side, with the sign before it.
struct DrawnSide {
    sign: String,
    diagram: Diagram,
    layout: DiagramLayout,
    /// By node. A right side that was not chosen has none, and is drawn faintly.
    changes: Option<Vec<NodeChange>>,
    /// Where its sign begins, and the height of the row of sides that it is in.
    at: Pos,
    row_height: i32,
}

impl DrawnSide {
    /// It keeps to the first of `widths` at which no label is cut, or else to the last.
    fn new(
        sign: &str,
        side: &GraphPreview,
        changes: Option<Vec<NodeChange>>,
        form: BoxForm,
        widths: [i32; 2],
    ) -> Self {
        let mut diagram = Diagram::of_rule_side(side);
        if diagram.nodes.is_empty() {
            diagram = Diagram::of_remark(EMPTY_SIDE);
        }
        let sign = printable(sign.trim());
        let form = if side.nodes.is_empty() { BoxForm::Compact } else { form };
        let lay_out = |width: i32| {
            let width = width - text_width(&sign) - 2 * SIGN_GAP;
            DiagramLayout::new(&diagram, DiagramOptions { form, heading: Heading::Across, width, height: 0 })
        };
        let mut layout = lay_out(widths[0]);
        if diagram.nodes.iter().zip(&layout.boxes).any(|(node, area)| area.width() < form.size_of(node).x) {
            layout = lay_out(widths[1]);
        }
        Self { sign, diagram, layout, changes, at: Pos::default(), row_height: 0 }
    }

    fn sign_width(&self) -> i32 {
        if self.sign.is_empty() { 0 } else { text_width(&self.sign) + 2 * SIGN_GAP }
    }

    fn width(&self) -> i32 {
        self.sign_width() + self.layout.size.x
    }
}

/// A rule's sides in rows, like words.
pub struct RulePicture {
    sides: Vec<DrawnSide>,
    pub size: Pos,
}

impl RulePicture {
    /// The fullest picture that fits in `room`, or else the smallest.
    pub fn fitting(rule: &RulePreview, chosen: usize, room: Pos) -> Self {
        let all: Vec<usize> = (0..rule.alternatives.len()).collect();
        if all.len() <= MAX_ALTERNATIVES {
            for form in [BoxForm::Framed, BoxForm::Compact] {
                let picture = Self::new(rule, &all, chosen, form, room.x);
                if picture.size.x <= room.x && picture.size.y <= room.y {
                    return picture;
                }
            }
        }
        Self::new(rule, &[chosen], chosen, BoxForm::Compact, room.x)
    }

    fn new(rule: &RulePreview, shown: &[usize], chosen: usize, form: BoxForm, width: i32) -> Self {
        let matched = vec![NodeChange::Matched; rule.left.nodes.len()];
        let mut sides = vec![DrawnSide::new("", &rule.left, Some(matched), form, [width / 2, width])];
        let rest = width - sides[0].width();
        for (place, &index) in shown.iter().enumerate() {
            let Some((weight, side)) = rule.alternatives.get(index) else { continue };
            let changes = side.nodes.iter().map(|node| NodeChange::of(node, rule)).collect();
            let sign = match place {
                0 if shown.len() < rule.alternatives.len() => format!("⇒ 1 of {}", rule.alternatives.len()),
                0 => format!("⇒ {weight}"),
                _ => format!("or {weight}"),
            };
            sides.push(DrawnSide::new(
                &sign,
                side,
                (index == chosen).then_some(changes),
                form,
                [rest, width],
            ));
        }
        let size = wrap(&mut sides, width);
        Self { sides, size }
    }

    /// Whether it has all of the rule's right sides.
    pub fn is_whole(&self, rule: &RulePreview) -> bool {
        self.sides.len() > rule.alternatives.len()
    }

    /// In the middle of `area`.
    pub fn draw(&self, buffer: &mut Buffer, area: Rect, theme: Theme) {
        let spare = Pos::new(i32::from(area.width) - self.size.x, i32::from(area.height) - self.size.y);
        let origin = Pos::new(spare.x.max(0) / 2, spare.y.max(0) / 2);
        for side in &self.sides {
            let at = origin + side.at;
            let sign = at + Pos::new(SIGN_GAP, (side.row_height - 1) / 2);
            if sign.x < area.width.into() && sign.y < area.height.into() {
                let style = if side.changes.is_some() { theme.accent() } else { theme.faint() };
                let room = usize::from(area.width) - sign.x as usize;
                buffer.set_stringn(area.x + sign.x as u16, area.y + sign.y as u16, &side.sign, room, style);
            }
            let corner = at + Pos::new(side.sign_width(), (side.row_height - side.layout.size.y) / 2);
            let view = DiagramView { diagram: &side.diagram, layout: &side.layout, theme };
            view.draw(
                buffer,
                Viewport { area, corner: Pos::default() - corner },
                &SideDressing { side, theme },
            );
        }
    }
}

/// Gives each side its place, and returns the size of the whole. Later rows begin under the `⇒`.
fn wrap(sides: &mut [DrawnSide], width: i32) -> Pos {
    let indent = sides.first().map_or(0, DrawnSide::width);
    let mut size = Pos::default();
    let mut at = Pos::default();
    for side in sides.iter_mut() {
        if at.x > 0 && at.x + side.width() > width {
            at = Pos::new(indent.min(width - side.width()).max(0), size.y + 1);
        }
        side.at = at;
        at.x += side.width();
        size = Pos::new(size.x.max(at.x), size.y.max(at.y + side.layout.size.y));
    }
    for row in sides.chunk_by_mut(|first, second| first.at.y == second.at.y) {
        let height = row.iter().map(|side| side.layout.size.y).max().unwrap_or(0);
        for side in row {
            side.row_height = height;
        }
    }
    size
}

struct SideDressing<'a> {
    side: &'a DrawnSide,
    theme: Theme,
}

impl DiagramDressing for SideDressing<'_> {
    fn dress(&self, part: DiagramPart, glyph: char, style: Style) -> (char, Style) {
        let Some(changes) = &self.side.changes else { return (glyph, self.theme.faint()) };
        let hue = |node: usize| changes.get(node).map(|change| change.hue());
        let style = match part {
            DiagramPart::Frame(node) => self.theme.hue(hue(node)),
            DiagramPart::Caption { node, caption: 0 } => self.theme.strong(hue(node)),
            DiagramPart::Line(_) => style.not_dim(),
            _ => style,
        };
        (glyph, style)
    }
}
