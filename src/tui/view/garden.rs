//! The garden's figures.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};

use super::panel;
use crate::base::geometry::Pos;
use crate::base::text::printable;
use crate::recipe::{Artifact, Recipe};
use crate::tui::garden::Garden;
use crate::tui::theme::Theme;

/// Returns a line on what the keys do here.
pub fn draw(
    frame: &mut Frame<'_>,
    area: Rect,
    garden: &Garden,
    recipe: Option<&Recipe>,
    theme: Theme,
) -> &'static str {
    let (count, rows) = (garden.figures.len(), 1 + usize::from(garden.picked.is_some()));
    let rows = Layout::vertical(vec![Constraint::Fill(1); rows]).split(area);
    let cells = rows.iter().flat_map(|&row| {
        Layout::horizontal(vec![Constraint::Fill(1); count / rows.len()]).split(row).to_vec()
    });
    for ((index, figure), cell) in garden.figures.iter().enumerate().zip(cells) {
        let block = match &garden.picked {
            Some(picked) if picked[index] => {
                panel(&format!("{} ✓", index + 1), theme).border_style(theme.accent())
            }
            Some(_) => panel(&(index + 1).to_string(), theme),
            None => panel(
                &printable(
                    &recipe.filter(|_| index == 0).map(|recipe| caption(figure, recipe)).unwrap_or_default(),
                ),
                theme,
            ),
        };
        let inner = block.inner(cell);
        frame.render_widget(block, cell);
        paint(frame, inner, garden, figure, theme);
    }
    match garden.figures.first() {
        _ if garden.picked.is_some() => {
            "1-6 pick favourites, {breed} breeds from them, Enter opens one, {save} saves its recipe."
        }
        Some(Artifact::Relief(_)) => "{deeper} {shallower} detail   {siblings} siblings",
        Some(Artifact::Rock(_)) => {
            "{west}{south}{north}{east} turn   {deeper} {shallower} depth   {siblings} siblings"
        }
        _ if recipe.is_some_and(|recipe| recipe.has_step("fractint")) => {
            "{edit-rules} entries   {deeper} {shallower} depth   {reveal} braille   {autoplay} grow   {west}{south}{north}{east} turn"
        }
        _ => {
            "{deeper} {shallower} depth  {narrower} {wider} angle  {edit-rules} edit  {siblings} siblings  {reveal} braille  {autoplay} grow  {breed} breed  {west}{south}{north}{east} turn"
        }
    }
}

pub fn paint(frame: &mut Frame<'_>, area: Rect, garden: &Garden, figure: &Artifact, theme: Theme) {
    for (at, cell) in garden.picture(figure, Pos::new(area.width.into(), area.height.into())).iter() {
        if let Some((glyph, colour)) = *cell {
            frame.buffer_mut()[(area.x + at.x as u16, area.y + at.y as u16)]
                .set_char(glyph)
                .set_style(theme.nearest(colour));
        }
    }
}

fn caption(figure: &Artifact, recipe: &Recipe) -> String {
    let fact = |kind, key| {
        recipe
            .setting(kind, key)
            .and_then(|node| node.number(0.0..=1e9).ok())
            .map(|value| format!("{key} {}", (value * 100.0).round() / 100.0))
    };
    let entry = recipe.setting("fractint", "entry").and_then(|node| node.text().ok().map(str::to_owned));
    let own = match figure {
        Artifact::Drawing(drawing) => drawing
            .genome
            .as_ref()
            .map(|genome| genome.rules())
            .or(drawing.depth.map(|depth| format!("depth {depth}"))),
        Artifact::Relief(relief) => relief.error.map(|error| format!("error {error:.3}")),
        _ => None,
    };
    [entry, fact("lsystem", "depth"), fact("turtle", "angle"), fact("terrain", "detail"), own]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" · ")
}
