//! Draws the garden's figures.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};

use super::landscape::Landscape;
use super::{FULLY_GROWN, GardenScreen, editing, height_key, stone};
use crate::base::geometry::Pos;
use crate::base::text::{pluralise, printable};
use crate::nature::picture::Picture;
use crate::recipe::edit::StepSetting;
use crate::recipe::{Artifact, Recipe};
use crate::tui::context::Context;
use crate::tui::settings::Theme;
use crate::tui::widgets::{Pixels, draw_picture, grid_cells, inside, panel, pixel_size, size_of};

impl GardenScreen {
    pub(super) fn draw_figures(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let theme = context.theme;
        // Land and rocks are wider than tall, so their siblings are shown two by two.
        let is_square = self.figures.len() > 1 && self.chosen_drawing().is_none();
        let rows = if self.favourites.is_some() || is_square { 2 } else { 1 };
        for (index, cell) in grid_cells(area, self.figures.len() / rows, rows).into_iter().enumerate() {
            let number = index + 1;
            let block = match (&self.favourites, context.recipe()) {
                (Some(favourites), _) if favourites[index] => {
                    panel(&format!("{number} ✓"), theme).border_style(theme.accent())
                }
                (Some(_), _) => panel(&number.to_string(), theme),
                (None, Some(recipe)) if index == 0 => panel(&caption(&self.figures[index], recipe), theme),
                (None, _) => panel("", theme),
            };
            frame.render_widget(block, cell);
            let mut picture = inside(cell);
            if let [Artifact::Relief(relief)] = self.figures.as_slice() {
                let key;
                [picture, key] =
                    Layout::horizontal([Constraint::Fill(1), Constraint::Length(height_key::WIDTH)])
                        .spacing(1)
                        .areas(picture);
                height_key::draw(frame.buffer_mut(), key, relief, theme);
            }
            self.draw_figure(frame, picture, index, theme);
        }
    }

    /// `None` for a drawing, which is finer in strokes.
    fn shaded_picture(&self, index: usize, size: Pos) -> Option<Pixels> {
        Some(match self.figures.get(index)? {
            Artifact::Relief(relief) if self.shows_plan => {
                Landscape::new(relief, size.x.min(size.y))?.plan(size)
            }
            Artifact::Relief(relief) => {
                Landscape::new(relief, size.x.min(size.y * 5 / 4))?.oblique(self.camera, size)
            }
            Artifact::Rock(rock) => stone::picture(rock, self.camera, size),
            _ => return None,
        })
    }

    pub fn draw_figure(&self, frame: &mut Frame<'_>, area: Rect, index: usize, theme: Theme) {
        if area.is_empty() {
            return;
        }
        if theme.has_shades()
            && let Some(pixels) = self.shaded_picture(index, pixel_size(area))
        {
            draw_picture(frame.buffer_mut(), area, theme, &pixels);
            return;
        }
        let size = size_of(area);
        if let Some(Artifact::Text(string)) = self.figures.get(index) {
            let letters: String = string.chars().take(area.area() as usize).collect();
            for (cell, letter) in area.positions().zip(printable(&letters).chars()) {
                frame.buffer_mut()[cell].set_char(letter);
            }
            return;
        }
        let picture = match self.figures.get(index) {
            Some(Artifact::Drawing(drawing)) => drawing.picture(
                self.camera,
                size,
                self.braille,
                drawing.segments.len() * self.age / FULLY_GROWN,
            ),
            Some(Artifact::Relief(relief)) => relief.picture(size),
            Some(Artifact::Rock(rock)) => rock.picture(self.camera, size),
            _ => return,
        };
        draw_characters(frame, area, &picture, theme);
    }
}

/// `picture` is no larger than `area`.
pub(super) fn draw_characters(frame: &mut Frame<'_>, area: Rect, picture: &Picture, theme: Theme) {
    for (at, cell) in picture.iter() {
        if let Some((glyph, colour)) = *cell {
            let cell = (area.x + at.x as u16, area.y + at.y as u16);
            frame.buffer_mut()[cell].set_char(glyph).set_style(theme.ink(colour));
        }
    }
}

fn caption(figure: &Artifact, recipe: &Recipe) -> String {
    let mut facts = Vec::new();
    if let Some((_, entry)) = recipe.step_setting(StepSetting::Entry) {
        facts.extend(entry.text().map(str::to_owned));
    }
    if let Artifact::Drawing(drawing) = figure
        && let Some(depth) = drawing.depth
    {
        facts.push(format!("depth {depth}"));
    } else if let Some((key, depth)) = editing::number(recipe, StepSetting::Depth) {
        facts.push(format!("{key} {depth}"));
    }
    if let Some((key, angle)) = editing::number(recipe, StepSetting::Angle) {
        facts.push(format!("{key} {}", (angle * 100.0).round() / 100.0));
    }
    match figure {
        Artifact::Drawing(drawing) => facts.extend(drawing.genome.as_ref().map(|genome| genome.rules())),
        Artifact::Relief(relief) => facts.extend(relief.error.map(|error| format!("error {error:.3}"))),
        Artifact::Text(string) => facts.push(pluralise(string.chars().count(), "character")),
        Artifact::Rock(rock) => facts.push(rock.stage_name().to_owned()),
        _ => {}
    }
    printable(&facts.join(" · "))
}
