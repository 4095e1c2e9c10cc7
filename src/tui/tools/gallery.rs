//! Many seeds side by side, to pick from.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Position, Rect};

use super::close_on_escape;
use crate::base::error::Result;
use crate::base::observer::Observer;
use crate::base::random::Seed;
use crate::base::text::printable;
use crate::recipe::Recipe;
use crate::tui::component::{Component, KeyPress, Reply, Request};
use crate::tui::context::Context;
use crate::tui::generation::{Job, Order};
use crate::tui::screens::Thumbnail;
use crate::tui::settings::Action;
use crate::tui::widgets::{grid_cells, inside, panel};

const PAGE: usize = 12;

/// The least columns and rows of the window that a thumbnail needs, and the most thumbnails in a row.
struct CellSize {
    width: u16,
    height: u16,
    most_in_a_row: u16,
}

const USUAL: CellSize = CellSize { width: 40, height: 10, most_in_a_row: 4 };
const LONG: CellSize = CellSize { width: 78, height: 6, most_in_a_row: 2 };

pub struct Gallery {
    recipe: Recipe,
    first_seed: Seed,
    pub thumbnails: Vec<(Seed, Thumbnail)>,
    selected: usize,
}

/// Once stopped, it makes no more.
pub fn make_page(recipe: &Recipe, first_seed: &Seed, observer: &mut Observer<'_>) -> Vec<(Seed, Thumbnail)> {
    let mut page = Vec::new();
    while page.len() < PAGE && !observer.is_stopped() {
        let seed = first_seed.plus(page.len() as u64);
        let thumbnail = Thumbnail::new(recipe.generate_observed(&seed, observer));
        page.push((seed, thumbnail));
    }
    page
}

impl Gallery {
    pub fn new(recipe: Recipe, first_seed: Seed) -> Self {
        Self { recipe, first_seed, thumbnails: Vec::new(), selected: 0 }
    }

    pub fn follow(&mut self, recipe: Recipe) -> Reply {
        self.recipe = recipe;
        self.order_page()
    }

    fn order_page(&self) -> Reply {
        Reply::order(Order { job: Job::Gallery, ..Order::new(self.recipe.clone(), self.first_seed.clone()) })
    }

    fn open(&self, index: usize) -> Reply {
        let order = Order::new(self.recipe.clone(), self.first_seed.plus(index as u64));
        Reply::CloseAnd(Request::Order(Box::new(order)))
    }

    fn columns_and_rows(&self, area: Rect) -> (usize, usize) {
        let cell =
            if self.thumbnails.iter().any(|(_, thumbnail)| thumbnail.is_long()) { LONG } else { USUAL };
        // A large window gets larger pictures before it gets more of them.
        let roomy = if area.width >= 3 * cell.width { cell.width + cell.width / 3 } else { cell.width };
        let columns = usize::from((area.width / roomy).clamp(1, cell.most_in_a_row));
        let height = cell.height * roomy / cell.width;
        (columns, usize::from(area.height / height).clamp(1, PAGE / columns))
    }

    /// As many thumbnails as fit, with the selected one among them: each one's index and area.
    fn cells(&self, area: Rect) -> impl Iterator<Item = (usize, Rect)> {
        let (columns, rows) = self.columns_and_rows(area);
        let first = self.selected - self.selected % (columns * rows);
        (first..self.thumbnails.len()).zip(grid_cells(area, columns, rows))
    }
}

impl Component for Gallery {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let theme = context.theme;
        for (index, cell) in self.cells(area) {
            let (seed, thumbnail) = &self.thumbnails[index];
            let mut title = printable(&seed.to_string());
            if let Some(steps) = thumbnail.steps_to_win() {
                title = format!("{title} · {steps} steps");
            }
            let block = if index == self.selected {
                panel(&format!("▸ {title}"), theme).border_style(theme.accent().not_dim())
            } else {
                panel(&title, theme)
            };
            frame.render_widget(block, cell);
            thumbnail.draw(frame, inside(cell), theme);
        }
    }

    fn press(&mut self, key: KeyPress, area: Rect, _context: &mut Context) -> Result<Reply> {
        if let Some(dir) = key.direction() {
            let (columns, _) = self.columns_and_rows(area);
            let shift = dir.offset().x as isize + dir.offset().y as isize * columns as isize;
            if let Some(next) =
                self.selected.checked_add_signed(shift).filter(|&next| next < self.thumbnails.len())
            {
                self.selected = next;
            }
            return Ok(Reply::Handled);
        }
        Ok(match (key.action, key.code()) {
            (_, KeyCode::Enter) => self.open(self.selected),
            (Some(Action::NewSeed), _) => {
                *self = Self::new(self.recipe.clone(), self.first_seed.plus(PAGE as u64));
                self.order_page()
            }
            _ => close_on_escape(key),
        })
    }

    fn click(&mut self, cell: Position, area: Rect, _context: &mut Context) -> Result<Reply> {
        let clicked = self.cells(area).find(|(_, own)| own.contains(cell));
        Ok(clicked.map_or(Reply::Ignored, |(index, _)| self.open(index)))
    }

    fn advice(&self, _context: &Context) -> String {
        "{west}{south}{north}{east} choose  Enter or a click opens  {new-seed} more  Esc closes".to_owned()
    }
}
