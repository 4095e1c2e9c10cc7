//! Applies the rules of a `one`, `all` or `parallel` instruction, a turn at a time.

use fixedbitset::FixedBitSet;

use super::alphabet::GlyphCode;
use super::code_grid::CodeGrid;
use super::matches::{TileMatch, TileMatcher};
use super::program::TileRewriteMode;
use super::rule::TileRule;
use crate::base::geometry::Rect;
use crate::base::observer::Observer;
use crate::base::random::Rng;

/// What a rewriting instruction keeps from one turn to the next.
pub struct TileRewriter<'a> {
    mode: TileRewriteMode,
    matcher: TileMatcher<'a>,
    /// The cells that this turn of `all` will write. It is clear between turns, and kept to save allocating.
    reserved: FixedBitSet,
}

impl<'a> TileRewriter<'a> {
    pub fn new(mode: TileRewriteMode, rules: &'a [TileRule], grid: &CodeGrid<'_>) -> Self {
        Self { mode, matcher: TileMatcher::new(rules, grid), reserved: FixedBitSet::new() }
    }

    /// Takes one turn, and tells whether any rule applied, even if it changed no cell.
    pub fn take_turn(&mut self, grid: &mut CodeGrid<'_>, rng: &mut Rng, observer: &mut Observer<'_>) -> bool {
        self.matcher.update(grid);
        match self.mode {
            TileRewriteMode::One => self.rewrite_one(grid, rng, observer),
            TileRewriteMode::All => self.rewrite_all(grid, rng, observer),
            TileRewriteMode::Parallel => self.rewrite_parallel(grid, rng, observer),
        }
    }

    fn rewrite_one(&mut self, grid: &mut CodeGrid<'_>, rng: &mut Rng, observer: &mut Observer<'_>) -> bool {
        let Some(found) = self.matcher.pick(grid, rng) else {
            return false;
        };
        let output = self.matcher.rule_of(found).choose_output(rng);
        for &(offset, code) in output {
            grid.set(found.corner() + offset, code);
        }
        self.report(found, output, grid, observer);
        true
    }

    /// Takes the matches in random order, and skips each that would write where an earlier one does.
    fn rewrite_all(&mut self, grid: &mut CodeGrid<'_>, rng: &mut Rng, observer: &mut Observer<'_>) -> bool {
        self.matcher.drop_broken(grid);
        self.matcher.shuffle(rng);
        self.reserved.grow(grid.cells.len());
        let mut writes = Vec::new();
        for &found in self.matcher.matches() {
            let output = self.matcher.rule_of(found).choose_output(rng);
            if output.iter().any(|(offset, _)| self.reserved.contains(found.corner() + offset)) {
                continue;
            }
            for &(offset, code) in output {
                let index = found.corner() + offset;
                self.reserved.insert(index);
                writes.push((index, code));
            }
            self.report(found, output, grid, observer);
        }
        for (index, code) in writes {
            grid.set(index, code);
            self.reserved.remove(index);
        }
        !self.matcher.matches().is_empty()
    }

    /// Takes every match in order, each with its rule's chance. Where two change a cell, the later wins.
    fn rewrite_parallel(
        &mut self,
        grid: &mut CodeGrid<'_>,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> bool {
        self.matcher.drop_broken(grid);
        self.matcher.sort();
        let mut applied = false;
        let mut writes = Vec::new();
        for &found in self.matcher.matches() {
            let rule = self.matcher.rule_of(found);
            if rule.source.chance < 1.0 && !rng.chance(rule.source.chance) {
                continue;
            }
            applied = true;
            let output = rule.choose_output(rng);
            for &(offset, code) in output {
                let index = found.corner() + offset;
                // Writing what is already there must not undo the change of an earlier match.
                if grid.cells[index] != code {
                    writes.push((index, code));
                }
            }
            self.report(found, output, grid, observer);
        }
        for (index, code) in writes {
            grid.set(index, code);
        }
        applied
    }

    /// Tells the observer which rule applied, and where.
    #[inline]
    fn report(
        &self,
        found: TileMatch,
        output: &[(usize, GlyphCode)],
        grid: &CodeGrid<'_>,
        observer: &mut Observer<'_>,
    ) {
        if !observer.is_listening() {
            return;
        }
        let rule = self.matcher.rule_of(found).source;
        let tile_at = |offset: usize| grid.position_of((found.corner() + offset) as u32).at;
        observer.emit(|listener| listener.on_rule(rule.name.as_str()));
        let writes = |at| output.iter().any(|&(offset, _)| tile_at(offset) == at);
        observer.emit(|listener| listener.on_site(Rect::new(tile_at(0), rule.size.x, rule.size.y), &writes));
    }
}
