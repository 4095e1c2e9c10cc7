//! A moment of a graph grammar: the rule above, and below it the mission with the rule's nodes marked.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};

use super::rule::RulePicture;
use crate::base::geometry::{Dir, Pos};
use crate::base::observer::{GraphPreview, Preview, PreviewNode};
use crate::base::text::printable;
use crate::diagram::{BoxForm, Diagram, DiagramLayout, DiagramOptions, DiagramPart, Heading};
use crate::grammar::graph::rule_preview::RulePreview;
use crate::level::terrain::Hue;
use crate::recipe::story::Moment;
use crate::tui::settings::Theme;
use crate::tui::widgets::diagram::{DiagramDressing, DiagramView};
use crate::tui::widgets::{Viewport, inside, panel, size_of, wrapped_height};

/// The rule's text is left out if it would take more rows than this.
const MAX_TEXT_ROWS: u16 = 2;

/// What a rule does to a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeChange {
    Matched,
    Renamed,
    Added,
    Removed,
}

impl NodeChange {
    /// For a node of one of the rule's right sides.
    pub fn of(node: &PreviewNode, rule: &RulePreview) -> Self {
        match rule.left.numbered(node.number.as_deref()) {
            None => Self::Added,
            Some(matched) if matched.label != node.label => Self::Renamed,
            Some(_) => Self::Matched,
        }
    }

    pub fn hue(self) -> Hue {
        match self {
            Self::Matched => Hue::Yellow,
            Self::Renamed => Hue::Cyan,
            Self::Added => Hue::Green,
            Self::Removed => Hue::Red,
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Matched => "matched",
            Self::Renamed => "renamed",
            Self::Added => "added",
            Self::Removed => "removed",
        }
    }
}

/// A node of the mission that the rule touched.
struct TouchedNode<'a> {
    id: usize,
    /// Its number in the rule.
    number: Option<&'a str>,
    change: NodeChange,
}

/// `words` are the title, and the rule in writing.
pub fn draw(
    frame: &mut Frame<'_>,
    area: Rect,
    moment: &Moment,
    graph: &GraphPreview,
    words: [&str; 2],
    theme: Theme,
) {
    // The mission keeps its place on the screen, so the rule's height changes only if it must.
    let usual = (area.height * 3 / 8).min(18);
    let most = size_of(inside(Rect { height: area.height * 3 / 5, ..area }));
    let picture = moment.graph_rule.as_ref().map(|rule| {
        let picture = RulePicture::fitting(rule, graph.alternative, Pos::new(most.x, i32::from(usual) - 2));
        let is_whole = picture.is_whole(rule) && picture.size.y <= i32::from(usual) - 2;
        if is_whole { picture } else { RulePicture::fitting(rule, graph.alternative, most) }
    });
    let needed = picture.as_ref().map_or(0, |picture| picture.size.y.min(most.y) as u16 + 2);
    let [head, body] =
        Layout::vertical([Constraint::Length(usual.max(needed)), Constraint::Fill(1)]).areas(area);
    draw_rule(frame, head, moment, picture.as_ref(), words, theme);
    let usual_body = Rect { y: area.y + usual, height: area.height - usual, ..area };
    draw_mission(frame, [body, usual_body], moment, graph, theme);
}

fn draw_rule(
    frame: &mut Frame<'_>,
    area: Rect,
    moment: &Moment,
    picture: Option<&RulePicture>,
    [title, text]: [&str; 2],
    theme: Theme,
) {
    let mut block = panel(title, theme);
    if let Some((name, _)) = moment.rules.first().filter(|_| picture.is_some()) {
        block = block.title(Span::styled(format!(" {} ", printable(name)), theme.accent().not_dim()));
    }
    frame.render_widget(block, area);
    let area = inside(area);
    let text_rows = wrapped_height(text, area.width);
    let paragraph = Paragraph::new(text).wrap(Wrap { trim: true }).centered();
    let Some(picture) = picture else {
        let [_, middle] = Layout::vertical([
            Constraint::Length(area.height.saturating_sub(text_rows) / 2),
            Constraint::Fill(1),
        ])
        .areas(area);
        return frame.render_widget(paragraph, middle);
    };
    let has_room = text_rows <= MAX_TEXT_ROWS && picture.size.y + i32::from(text_rows) < area.height.into();
    let text_rows = if has_room { text_rows } else { 0 };
    let [above, below] = Layout::vertical([Constraint::Fill(1), Constraint::Length(text_rows)]).areas(area);
    picture.draw(frame.buffer_mut(), above, theme);
    frame.render_widget(paragraph.style(theme.faint()), below);
}

/// The drawing is planned for `usual`, which is the same at every moment.
fn draw_mission(
    frame: &mut Frame<'_>,
    [area, usual]: [Rect; 2],
    moment: &Moment,
    graph: &GraphPreview,
    theme: Theme,
) {
    let mut graph = graph.clone();
    let touched = touched_nodes(moment, &mut graph);
    let finished = Diagram::of_growing_graph(moment.final_graph.as_ref().unwrap_or(&graph));
    let diagram = Diagram::of_growing_graph(&graph);
    let room = inside(usual);
    let form = BoxForm::fitting(&finished, room.area() as usize);
    let options = DiagramOptions { form, heading: Heading::Across, width: room.width.into(), height: 0 };
    let layout = DiagramLayout::growing_into(&diagram, &finished, options);

    let block = panel("Mission", theme).title(key_line(&touched, theme).right_aligned());
    frame.render_widget(block.title_bottom(attribute_line(&touched, &graph, theme)), area);
    let dressing = MatchDressing { diagram: &diagram, touched: &touched, theme };
    let mut viewport = Viewport::around(Pos::default(), layout.size, room);
    viewport.corner.y += i32::from(area.y - usual.y);
    viewport.area = inside(area);
    // Last in line is what must be seen most.
    for change in [NodeChange::Matched, NodeChange::Renamed, NodeChange::Removed, NodeChange::Added] {
        for node in (0..diagram.nodes.len()).filter(|&node| dressing.change_in(node) == Some(change)) {
            viewport.reveal(layout.boxes[node].expanded(1));
        }
    }
    DiagramView { diagram: &diagram, layout: &layout, theme }.draw(frame.buffer_mut(), viewport, &dressing);
    dressing.draw_numbers(frame.buffer_mut(), &layout, viewport);
}

/// Puts the nodes that the rule removed back into `graph`, to be seen one last time.
fn touched_nodes<'a>(moment: &'a Moment, graph: &mut GraphPreview) -> Vec<TouchedNode<'a>> {
    let (Some(rule), Some(Preview::Graph(before))) = (&moment.graph_rule, &moment.before) else {
        return Vec::new();
    };
    let mut touched = Vec::new();
    let written = rule.alternatives.get(graph.alternative).into_iter().flat_map(|(_, side)| &side.nodes);
    for (node, &id) in written.zip(&graph.marked) {
        touched.push(TouchedNode { id, number: node.number.as_deref(), change: NodeChange::of(node, rule) });
    }
    for (node, &id) in rule.left.nodes.iter().zip(&before.marked).filter(|(_, id)| !graph.marked.contains(id))
    {
        let mut change = NodeChange::Matched;
        if graph.nodes.iter().all(|node| node.id != id) {
            graph.nodes.extend(before.nodes.iter().find(|node| node.id == id).cloned());
            change = NodeChange::Removed;
        }
        touched.push(TouchedNode { id, number: node.number.as_deref(), change });
    }
    touched
}

/// The colours that are in use, with their meanings.
fn key_line(touched: &[TouchedNode<'_>], theme: Theme) -> Line<'static> {
    let mut line = Line::default();
    for change in [NodeChange::Matched, NodeChange::Renamed, NodeChange::Added, NodeChange::Removed] {
        if touched.iter().any(|node| node.change == change) {
            line.push_span(Span::styled(
                format!(" {} ", change.word()),
                theme.strong(Some(change.hue())).not_dim(),
            ));
        }
    }
    line
}

/// ` 1 act=2  3 act=2, far=1 `
fn attribute_line(touched: &[TouchedNode<'_>], graph: &GraphPreview, theme: Theme) -> Line<'static> {
    let mut line = Line::default();
    for TouchedNode { id, number, change } in touched {
        if let Some(node) = graph.nodes.iter().find(|node| node.id == *id && !node.notes.is_empty()) {
            let name = printable(number.unwrap_or(&node.label));
            line.push_span(Span::styled(format!(" {name} "), theme.strong(Some(change.hue())).not_dim()));
            line.push_span(Span::styled(printable(&node.notes.join(", ")) + " ", theme.faint()));
        }
    }
    line
}

struct MatchDressing<'a> {
    diagram: &'a Diagram,
    touched: &'a [TouchedNode<'a>],
    theme: Theme,
}

impl MatchDressing<'_> {
    fn touched(&self, node: usize, caption: usize) -> Option<&TouchedNode<'_>> {
        let id = self.diagram.nodes[node].captions[caption].task?;
        self.touched.iter().find(|touched| touched.id == id)
    }

    /// Writes `1:item` over `item`, as the rule has it. The number takes up the box's padding, so that no
    /// box changes its size.
    fn draw_numbers(&self, buffer: &mut Buffer, layout: &DiagramLayout, viewport: Viewport) {
        for node in 0..self.diagram.nodes.len() {
            for (caption, (start, text, _)) in layout.captions(self.diagram, node).into_iter().enumerate() {
                let Some(TouchedNode { number: Some(number), change, .. }) = self.touched(node, caption)
                else {
                    continue;
                };
                let at = start.step(Dir::West);
                if !viewport.window().contains(at) {
                    continue;
                }
                let end = (layout.caption_area(node).max.x + 1).min(viewport.window().max.x);
                let cell = at - viewport.corner;
                buffer.set_stringn(
                    viewport.area.x + cell.x as u16,
                    viewport.area.y + cell.y as u16,
                    format!("{}:{text}", printable(number)),
                    (end - at.x).max(0) as usize,
                    self.theme.solid(Some(change.hue())),
                );
            }
        }
    }

    fn change_in(&self, node: usize) -> Option<NodeChange> {
        let mut captions = 0..self.diagram.nodes[node].captions.len();
        captions.find_map(|caption| Some(self.touched(node, caption)?.change))
    }
}

impl DiagramDressing for MatchDressing<'_> {
    fn dress(&self, part: DiagramPart, glyph: char, style: Style) -> (char, Style) {
        let theme = self.theme;
        match part {
            DiagramPart::Frame(node) => {
                (glyph, self.change_in(node).map_or(style, |change| theme.hue(Some(change.hue()))))
            }
            DiagramPart::Caption { node, caption } => (
                glyph,
                self.touched(node, caption)
                    .map_or(style.not_bold(), |node| theme.solid(Some(node.change.hue()))),
            ),
            DiagramPart::Line(edge) if !self.touched.is_empty() => {
                let ends = self.diagram.ends(&self.diagram.edges[edge]);
                let is_of_rule = ends.iter().all(|&node| self.change_in(node).is_some());
                (glyph, if is_of_rule { style.not_dim().bold() } else { theme.faint() })
            }
            _ => (glyph, style),
        }
    }
}
