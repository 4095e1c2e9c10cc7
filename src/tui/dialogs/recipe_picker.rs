//! The built-in recipes in their families, beside a preview of the one that is highlighted.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Block, Borders, Paragraph, Wrap};

use super::{draw_box, rows_moved};
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::base::random::Seed;
use crate::recipe::Recipe;
use crate::tui::component::{Component, KeyPress, Reply, Request};
use crate::tui::context::Context;
use crate::tui::generation::{Order, Previews};
use crate::tui::screens::Screen;
use crate::tui::settings::Theme;
use crate::tui::widgets::{first_shown, inside};

/// The most columns and rows that it takes.
const LARGEST: (u16, u16) = (132, 44);
const LIST_WIDTH: u16 = 17;
const ABOUT_ROWS: u16 = 2;
const KEYS: &str = "↑↓ choose · ←→ group · Enter opens · Esc cancels";

pub struct RecipePicker {
    /// Never empty.
    recipes: &'static [Recipe],
    selected: usize,
    /// Of the previews, and so of what opens.
    seed: Seed,
    previews: Previews,
}

enum Row {
    Heading(&'static str),
    Recipe(usize),
}

impl RecipePicker {
    pub fn new(screen: &Screen, context: &Context) -> Result<Self> {
        let recipes = Recipe::builtins_by_family()?;
        let current = context.recipe().map(Recipe::name);
        let selected = recipes.iter().position(|recipe| Some(recipe.name()) == current).unwrap_or(0);
        Ok(Self { recipes, selected, seed: screen.seed_to_offer(context), previews: Previews::default() })
    }

    fn highlighted(&self) -> &Recipe {
        &self.recipes[self.selected]
    }

    fn starts_family(&self, index: usize) -> bool {
        index == 0 || self.recipes[index - 1].family() != self.recipes[index].family()
    }

    /// Those that fit in `height`, with the highlighted one near the middle.
    fn rows(&self, height: u16) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut focus = 0;
        for (index, recipe) in self.recipes.iter().enumerate() {
            if self.starts_family(index) {
                rows.push(Row::Heading(recipe.family().title()));
            }
            if index == self.selected {
                focus = rows.len();
            }
            rows.push(Row::Recipe(index));
        }
        let first = first_shown(focus as i32, rows.len() as i32, height.into()).max(0);
        rows.into_iter().skip(first as usize).take(height.into()).collect()
    }

    fn draw_list(&self, frame: &mut Frame<'_>, area: Rect, theme: Theme) {
        let line = |row| match row {
            Row::Heading(title) => Line::styled(title, theme.accent()),
            Row::Recipe(index) if index == self.selected => {
                let width = usize::from(area.width);
                Line::styled(format!("▸ {:width$}", self.highlighted().name()), theme.solid(None))
            }
            Row::Recipe(index) => Line::raw(format!("  {}", self.recipes[index].name())),
        };
        frame.render_widget(
            Paragraph::new(Vec::from_iter(self.rows(area.height).into_iter().map(line))),
            area,
        );
    }

    fn open(&self) -> Reply {
        Reply::CloseAnd(Request::Order(Box::new(Order::first(self.highlighted().clone(), self.seed.clone()))))
    }
}

/// It leaves the app's title and its last line in view.
fn box_in(window: Rect) -> Rect {
    window.centered(
        Constraint::Length(LARGEST.0),
        Constraint::Length(LARGEST.1.min(window.height.saturating_sub(2))),
    )
}

impl Component for RecipePicker {
    fn draw(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) {
        let theme = context.theme;
        let area = draw_box(frame, box_in(window), "Recipes", KEYS, theme);
        let [list, rule, right] =
            Layout::horizontal([Constraint::Length(LIST_WIDTH), Constraint::Length(2), Constraint::Fill(1)])
                .areas(area);
        let [about, picture] =
            Layout::vertical([Constraint::Length(ABOUT_ROWS), Constraint::Fill(1)]).areas(right);
        self.draw_list(frame, list, theme);
        frame.render_widget(Block::new().borders(Borders::LEFT).border_style(theme.faint()), rule);
        frame.render_widget(Paragraph::new(self.highlighted().about()).wrap(Wrap { trim: true }), about);
        match self.previews.get(self.highlighted()) {
            Some(thumbnail) => thumbnail.draw(frame, picture, theme),
            None => frame.render_widget(
                Line::styled("Making a preview…", theme.faint()).centered(),
                picture.centered_vertically(Constraint::Length(1)),
            ),
        }
    }

    fn wheel(&mut self, dir: Dir, window: Rect, context: &mut Context) -> Result<Reply> {
        self.press(KeyPress::of_wheel(dir), window, context)
    }

    fn press(&mut self, key: KeyPress, _window: Rect, _context: &mut Context) -> Result<Reply> {
        let (selected, last) = (self.selected, self.recipes.len() - 1);
        let mut firsts = (0..=last).filter(|&index| self.starts_family(index));
        self.selected = match key.code() {
            KeyCode::Esc | KeyCode::Char('q') => return Ok(Reply::Close),
            KeyCode::Enter => return Ok(self.open()),
            KeyCode::Right | KeyCode::Tab | KeyCode::Char('l' | 'd') => {
                firsts.find(|&first| first > selected).unwrap_or(0)
            }
            KeyCode::Left | KeyCode::BackTab | KeyCode::Char('h' | 'a') => {
                firsts.rfind(|&first| first < selected || selected == 0).unwrap_or(0)
            }
            _ => selected.saturating_add_signed(rows_moved(key).unwrap_or(0)).min(last),
        };
        Ok(Reply::Handled)
    }

    /// A click highlights a recipe, and a click on the preview opens it.
    fn click(&mut self, cell: Position, window: Rect, _context: &mut Context) -> Result<Reply> {
        let area = inside(box_in(window));
        if !area.contains(cell) {
            return Ok(Reply::Ignored);
        }
        if cell.x > area.x + LIST_WIDTH {
            return Ok(self.open());
        }
        if let Some(&Row::Recipe(index)) = self.rows(area.height).get(usize::from(cell.y - area.y)) {
            self.selected = index;
        }
        Ok(Reply::Handled)
    }

    fn is_moving(&self) -> bool {
        self.previews.is_busy() || self.previews.get(self.highlighted()).is_none()
    }

    fn tick(&mut self, _context: &mut Context) -> Result<Reply> {
        self.previews.work_toward(&self.recipes[self.selected], &self.seed);
        Ok(Reply::Handled)
    }
}
