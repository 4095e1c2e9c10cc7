//! Runs a two-state rule on a grid of glyphs: turns the glyphs into bits, steps them, and turns them back.

use super::bits::PackedCells;
use super::life_rule::LifeRule;
use super::neighbourhood::{GridEdge, Neighbourhood};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;

/// A rule such as `B3/S23`, with the glyphs that stand for its two states. Other glyphs never change.
#[derive(Clone, Debug)]
pub struct TwoStateAutomaton {
    rule: LifeRule,
    edge: GridEdge,
    alive: char,
    dead: char,
    /// Further glyphs that count as live neighbours.
    also_alive: Vec<char>,
    /// The chance that a cell is alive to begin with. Without it, the grid is taken as it is.
    noise: Option<f64>,
}

impl TwoStateAutomaton {
    pub fn read(step: &Node) -> Result<Self> {
        let alive = step.optional("alive", Node::glyph)?.unwrap_or('#');
        let dead = step.optional("dead", Node::glyph)?.unwrap_or('.');
        if alive == dead {
            return Err(step.error(format!("`{alive}` cannot be both alive and dead")));
        }
        Ok(Self {
            rule: LifeRule::read(step.require("rule")?, Neighbourhood::read(step)?)?,
            edge: GridEdge::read(step)?,
            alive,
            dead,
            also_alive: step.optional("also_alive", Node::text)?.unwrap_or_default().chars().collect(),
            noise: step.optional("noise", |noise| noise.number(0.0..=1.0))?,
        })
    }

    /// Stops early once a generation changes nothing.
    pub fn run(
        &self,
        grid: &mut Grid<char>,
        mask: Option<&Grid<bool>>,
        generations: usize,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        // A row takes whole words, so even a narrow one costs as much as 64 cells.
        let padded_width = grid.width() as usize + 64;
        limits::TWO_STATE_WORK.check(padded_width * grid.height() as usize * generations)?;

        let changeable = self.changeable_cells(grid, mask);
        let alive = self.first_generation(grid, &changeable, rng);
        let mut cells = PackedCells::new(&alive, &changeable, self.edge);
        if self.noise.is_some() {
            observer.emit(|listener| listener.on_frame(&|| self.preview(&cells, &changeable, grid)));
        }
        for _ in 0..generations {
            let changed = cells.step(self.rule);
            if !changed {
                break;
            }
            observer.emit(|listener| listener.on_frame(&|| self.preview(&cells, &changeable, grid)));
        }
        self.write_glyphs(&cells, &changeable, grid);
        Ok(())
    }

    fn changeable_cells(&self, grid: &Grid<char>, mask: Option<&Grid<bool>>) -> Grid<bool> {
        let Self { alive, dead, .. } = *self;
        let mut changeable = grid.map(|&glyph| glyph == alive || glyph == dead);
        if let Some(mask) = mask {
            for (cell, &allowed) in changeable.cells_mut().iter_mut().zip(mask.cells()) {
                *cell &= allowed;
            }
        }
        changeable
    }

    /// Which cells are alive before the first step.
    fn first_generation(&self, grid: &Grid<char>, changeable: &Grid<bool>, rng: &mut Rng) -> Grid<bool> {
        let live_glyph = self.alive;
        let mut alive = grid.map(|&glyph| glyph == live_glyph);
        for &also_alive in &self.also_alive {
            for (cell, &glyph) in alive.cells_mut().iter_mut().zip(grid.cells()) {
                *cell |= glyph == also_alive;
            }
        }
        if let Some(noise) = self.noise {
            for (cell, &can_change) in alive.cells_mut().iter_mut().zip(changeable.cells()) {
                if can_change {
                    *cell = rng.chance(noise);
                }
            }
        }
        alive
    }

    fn write_glyphs(&self, cells: &PackedCells, changeable: &Grid<bool>, grid: &mut Grid<char>) {
        let Self { alive, dead, .. } = *self;
        let states = cells.unpack();
        let glyphs = grid.cells_mut().iter_mut().zip(changeable.cells());
        for ((glyph, &can_change), &is_alive) in glyphs.zip(states.cells()) {
            let new = if is_alive { alive } else { dead };
            // Writing every cell, changed or not, lets the compiler use vector instructions.
            *glyph = if can_change { new } else { *glyph };
        }
    }

    fn preview(&self, cells: &PackedCells, changeable: &Grid<bool>, grid: &Grid<char>) -> Preview {
        let mut frame = grid.clone();
        self.write_glyphs(cells, changeable, &mut frame);
        Preview::Grid(frame)
    }
}
