//! Many seeds side by side, to pick from.

use ratatui::layout::Rect;

use crate::base::error::Error;
use crate::base::geometry::Dir;
use crate::base::grid::Grid;
use crate::base::observer::Observer;
use crate::base::random::Seed;
use crate::formats::ascii;
use crate::game::Game;
use crate::recipe::{Artifact, Recipe};
use crate::skirmish::MOUNTAIN;
use crate::strip::level::Tile;
use crate::tui::game::ShownGame;
use crate::tui::garden::Garden;

pub const EXHIBITS: usize = 12;

pub enum Exhibit {
    Dungeon(Box<ShownGame>),
    Figure(Garden),
    /// Any other grid, as dots.
    Outline(Grid<bool>),
    Text(String),
    Failed(Error),
}

pub struct Gallery {
    pub first: Seed,
    pub exhibits: Vec<(Seed, Exhibit)>,
    pub selected: usize,
    /// As last drawn: how many to a row, and where each exhibit is.
    pub columns: usize,
    pub frames: Vec<(usize, Rect)>,
}

impl Gallery {
    pub fn new(first: Seed) -> Self {
        Self { first, exhibits: Vec::new(), selected: 0, columns: 1, frames: Vec::new() }
    }

    pub fn step(&mut self, dir: Dir) {
        let shift = dir.offset().x as isize + dir.offset().y as isize * self.columns as isize;
        self.selected = self
            .selected
            .checked_add_signed(shift)
            .filter(|&next| next < self.exhibits.len())
            .unwrap_or(self.selected);
    }

    pub fn turn_page(&mut self) {
        *self = Self::new(self.first.plus(EXHIBITS as u64));
    }
}

/// Once stopped, it makes no more.
pub fn hang(recipe: &Recipe, first: &Seed, observer: &mut Observer<'_>) -> Vec<(Seed, Exhibit)> {
    let seeds = (0..EXHIBITS as u64).map(|index| first.plus(index));
    seeds
        .map_while(|seed| {
            let result = (!observer.is_stopped()).then(|| recipe.generate_observed(&seed, observer))?;
            Some((seed, result.map_or_else(Exhibit::Failed, exhibit)))
        })
        .collect()
}

fn exhibit(artifact: Artifact) -> Exhibit {
    match artifact {
        Artifact::Dungeon(level) => Exhibit::Dungeon(Box::new(ShownGame::new(Game::new(*level, 0)))),
        Artifact::Drawing(_) | Artifact::Relief(_) | Artifact::Rock(_) => {
            Exhibit::Figure(Garden { braille: true, ..Garden::grown(artifact) })
        }
        Artifact::Strip(strip) => {
            Exhibit::Outline(strip.map.map(|&glyph| Tile::of(glyph).is_some_and(Tile::bears)))
        }
        Artifact::Skirmish(maps) => Exhibit::Outline(
            maps.front.first().map(|field| field.map.map(|&glyph| glyph == MOUNTAIN)).unwrap_or_default(),
        ),
        Artifact::Tiles(tiles) => {
            let top = tiles.top();
            Exhibit::Outline(top.map(|glyph| Some(glyph) != top.cells().first()))
        }
        Artifact::Mission(_) | Artifact::Text(_) => {
            Exhibit::Text(ascii::write(&artifact).chars().take(4000).collect())
        }
    }
}
