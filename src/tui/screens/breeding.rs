//! Interactive evolution of dungeons: the user is the fitness function.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::dungeon::{ShownGame, draw_thumbnail};
use crate::base::error::{Error, Result};
use crate::base::observer::Observer;
use crate::base::random::{Rng, Seed};
use crate::game::Game;
use crate::recipe::Recipe;
use crate::recipe::seed_search::Genes;
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::generation::{Job, Order, without_rerolls};
use crate::tui::settings::Action;
use crate::tui::widgets::{grid_cells, inside, panel};

const COLUMNS: usize = 3;
const ROWS: usize = 2;
pub const GENERATION_SIZE: usize = COLUMNS * ROWS;

pub struct Candidate {
    genes: Genes,
    pub shown: ShownGame,
    is_favourite: bool,
}

impl Candidate {
    pub fn grow(recipe: &Recipe, seed: &Seed, genes: &Genes, observer: &mut Observer<'_>) -> Result<Self> {
        let Some(level) = recipe.run_with_seeds(seed, genes, observer)?.into_dungeon() else {
            return Err(Error::input("only dungeons can be bred"));
        };
        Ok(Self { genes: genes.clone(), shown: ShownGame::new(Game::new(level, 0)), is_favourite: false })
    }
}

pub struct BreedingScreen {
    pub candidates: Vec<Candidate>,
}

impl BreedingScreen {
    fn favourites(&self) -> Vec<Genes> {
        let favourites = self.candidates.iter().filter(|candidate| candidate.is_favourite);
        favourites.map(|candidate| candidate.genes.clone()).collect()
    }

    /// The favourites, and then children of theirs. With no favourite, it starts afresh.
    fn next_generation(&self, order: &Order) -> Result<Order> {
        let recipe = without_rerolls(order.recipe.clone())?;
        let favourites = self.favourites();
        if favourites.is_empty() {
            return Ok(Order { seed: order.seed.clone(), ..Order::first_generation(recipe, Seed::random()) });
        }
        let mut rng = Rng::new(Seed::random().number());
        let mut generation: Vec<Genes> = favourites.iter().take(GENERATION_SIZE / 2).cloned().collect();
        while generation.len() < GENERATION_SIZE {
            let mother = &favourites[rng.below(favourites.len())];
            let father = &favourites[rng.below(favourites.len())];
            generation.push(mother.crossed(father, &mut rng).mutated(&recipe, &mut rng));
        }
        Ok(Order { job: Job::Generation(generation), ..Order::new(recipe, order.seed.clone()) })
    }

    /// The first favourite, or else the first.
    fn chosen(&self, order: &Order) -> Order {
        let favourite = self.candidates.iter().find(|candidate| candidate.is_favourite);
        let genes = favourite.or(self.candidates.first()).map(|candidate| candidate.genes.clone());
        Order { genes, ..Order::new(order.recipe.clone(), order.seed.clone()) }
    }
}

impl Component for BreedingScreen {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let theme = context.theme;
        for (index, (candidate, cell)) in
            self.candidates.iter().zip(grid_cells(area, COLUMNS, ROWS)).enumerate()
        {
            let steps = candidate.shown.proof.solution.as_ref().map_or(0, Vec::len);
            let block = if candidate.is_favourite {
                panel(&format!("{} ✓ · {steps} steps", index + 1), theme).border_style(theme.accent())
            } else {
                panel(&format!("{} · {steps} steps", index + 1), theme)
            };
            frame.render_widget(block, cell);
            draw_thumbnail(frame, inside(cell), &candidate.shown, theme);
        }
    }

    fn press(&mut self, key: KeyPress, _area: Rect, context: &mut Context) -> Result<Reply> {
        if let Some(candidate) = key.list_index().and_then(|index| self.candidates.get_mut(index)) {
            candidate.is_favourite = !candidate.is_favourite;
            return Ok(Reply::Handled);
        }
        Ok(match (context.order(), key.action, key.code()) {
            (Some(order), Some(Action::Breed), _) => Reply::order(self.next_generation(order)?),
            (Some(order), None, KeyCode::Enter) => Reply::order(self.chosen(order)),
            _ => Reply::Ignored,
        })
    }

    fn advice(&self, _context: &Context) -> String {
        "1-6 pick favourites, {breed} breeds from them, Enter plays the first one picked.".to_owned()
    }
}
