//! Finds where the rules of one instruction match, and keeps that list up to date.
//!
//! The first search scans the grid. Later ones follow the [change log](super::change_log): a cell that
//! has become `B` can only complete a match in which a rule reads a `B` there. Each such cell of a rule
//! is a trigger, and gives one corner to try:
//!
//! ```text
//! grid            . W B B .       the last B is new
//! rule `WBB`        W B B         by its third cell: a match
//!                     W B B       by its second cell: no match
//! ```
//!
//! A change can also break a match. That is not looked for: the match stays in the list until it is next
//! picked, and is checked then.

use fixedbitset::FixedBitSet;

use super::alphabet::{CodeSet, GlyphCode};
use super::change_log::ChangeMark;
use super::code_grid::CodeGrid;
use super::rule::{LayerPos, TileRule};
use crate::base::geometry::Pos;
use crate::base::random::Rng;

// Rough costs, in the unit of `CodeGrid::work`.
const WORK_PER_TRIGGER: usize = 2;
const WORK_PER_RECHECK: usize = 4;

/// A rule made ready for one grid: its cells are offsets from the index of its top left corner.
pub struct OffsetRule<'a> {
    pub source: &'a TileRule,
    reads: Vec<(usize, CodeSet)>,
    /// The writes of each right side.
    outputs: Vec<Vec<(usize, GlyphCode)>>,
    /// The last corner at which it lies wholly inside the grid. Negative if it is too large.
    last_corner: Pos,
}

impl<'a> OffsetRule<'a> {
    fn new(source: &'a TileRule, grid: &CodeGrid<'_>) -> Self {
        Self {
            source,
            reads: to_offsets(&source.reads, grid),
            outputs: source.outputs.iter().map(|output| to_offsets(&output.writes, grid)).collect(),
            last_corner: grid.size - source.size,
        }
    }

    /// The writes of a right side chosen by weight; none if every weight is zero.
    pub fn choose_output(&self, rng: &mut Rng) -> &[(usize, GlyphCode)] {
        if let [only] = &self.outputs[..] {
            return only;
        }
        match rng.weighted(self.source.outputs.iter().map(|output| output.weight)) {
            Some(index) => &self.outputs[index],
            None => &[],
        }
    }

    fn fits_at(&self, corner: Pos) -> bool {
        (0..=self.last_corner.x).contains(&corner.x) && (0..=self.last_corner.y).contains(&corner.y)
    }

    /// Whether the left side matches, and the mask allows every right side.
    #[inline]
    fn matches_at(&self, grid: &CodeGrid<'_>, corner: usize) -> bool {
        self.reads.iter().all(|&(offset, accepted)| accepted.contains(grid.cells[corner + offset]))
            && (!grid.has_mask() || self.can_write_at(grid, corner))
    }

    fn can_write_at(&self, grid: &CodeGrid<'_>, corner: usize) -> bool {
        self.outputs.iter().flatten().all(|(offset, _)| grid.is_writable(corner + offset))
    }
}

fn to_offsets<T: Copy>(cells: &[(LayerPos, T)], grid: &CodeGrid<'_>) -> Vec<(usize, T)> {
    cells.iter().map(|&(cell, value)| (grid.index_of(cell), value)).collect()
}

/// A place where a rule matches, or once did. Matches sort by rule, and then in reading order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TileMatch {
    rule: u32,
    corner: u32,
}

impl TileMatch {
    /// The index in the grid of the rule's top left corner.
    pub fn corner(self) -> usize {
        self.corner as usize
    }

    /// Its bit in [`TileMatchList::listed`].
    fn bit(self, grid: &CodeGrid<'_>) -> usize {
        self.rule as usize * grid.layer_area + self.corner()
    }
}

/// A cell that some rule reads.
#[derive(Clone, Copy)]
struct MatchTrigger {
    rule: u32,
    cell: LayerPos,
}

/// Matches without repeats, in a list so that a random one can be drawn at once.
struct TileMatchList {
    matches: Vec<TileMatch>,
    /// A bit for each rule at each corner, set if it is in `matches`.
    listed: FixedBitSet,
}

impl TileMatchList {
    #[inline]
    fn insert(&mut self, found: TileMatch, grid: &CodeGrid<'_>) {
        let was_listed = self.listed.put(found.bit(grid));
        if !was_listed {
            self.matches.push(found);
        }
    }
}

/// The rules of one instruction, and every match of them as of the last [`Self::update`].
pub struct TileMatcher<'a> {
    rules: Vec<OffsetRule<'a>>,
    /// By code, the cells of rules that accept it.
    triggers: Vec<Vec<MatchTrigger>>,
    list: TileMatchList,
    /// How far the change log has been read; `None` before the first update.
    read_up_to: Option<ChangeMark>,
}

impl<'a> TileMatcher<'a> {
    pub fn new(rules: &'a [TileRule], grid: &CodeGrid<'_>) -> Self {
        let listed = FixedBitSet::with_capacity(rules.len() * grid.layer_area);
        Self {
            rules: rules.iter().map(|rule| OffsetRule::new(rule, grid)).collect(),
            triggers: grid.alphabet.codes().map(|code| triggers_for(code, rules)).collect(),
            list: TileMatchList { matches: Vec::new(), listed },
            read_up_to: None,
        }
    }

    pub fn rule_of(&self, found: TileMatch) -> &OffsetRule<'a> {
        &self.rules[found.rule as usize]
    }

    pub fn matches(&self) -> &[TileMatch] {
        &self.list.matches
    }

    pub fn shuffle(&mut self, rng: &mut Rng) {
        rng.shuffle(&mut self.list.matches);
    }

    pub fn sort(&mut self) {
        self.list.matches.sort_unstable();
    }

    /// A random match that still holds. Broken ones that are drawn on the way are dropped.
    pub fn pick(&mut self, grid: &CodeGrid<'_>, rng: &mut Rng) -> Option<TileMatch> {
        while !self.list.matches.is_empty() {
            let index = rng.below(self.list.matches.len());
            let found = self.list.matches[index];
            if self.rule_of(found).matches_at(grid, found.corner()) {
                return Some(found);
            }
            self.list.matches.swap_remove(index);
            self.list.listed.remove(found.bit(grid));
        }
        None
    }

    /// Drops every match that no longer holds.
    pub fn drop_broken(&mut self, grid: &mut CodeGrid<'_>) {
        grid.work += WORK_PER_RECHECK * self.list.matches.len();
        let is_broken =
            |found: &mut TileMatch| !self.rules[found.rule as usize].matches_at(grid, found.corner());
        for broken in self.list.matches.extract_if(.., is_broken) {
            self.list.listed.remove(broken.bit(grid));
        }
    }

    /// Adds the matches that have appeared since the last update.
    pub fn update(&mut self, grid: &mut CodeGrid<'_>) {
        let work = match self.read_up_to.and_then(|mark| grid.changes.since(mark)) {
            Some(changes) => self.search_round_changes(changes, grid),
            None => self.scan_grid(grid),
        };
        grid.work += work;
        self.read_up_to = Some(grid.changes.end());
    }

    /// Returns the work done.
    fn search_round_changes(&mut self, changes: &[u32], grid: &CodeGrid<'_>) -> usize {
        let mut work = 0;
        for &index in changes {
            let changed = grid.position_of(index);
            let triggers = &self.triggers[usize::from(grid.cells[index as usize])];
            work += WORK_PER_TRIGGER * triggers.len();
            for trigger in triggers {
                let rule = &self.rules[trigger.rule as usize];
                let corner = changed.at - trigger.cell.at;
                if trigger.cell.layer != changed.layer || !rule.fits_at(corner) {
                    continue;
                }
                let corner = grid.index_of(LayerPos::on_ground(corner));
                if rule.matches_at(grid, corner) {
                    self.list.insert(TileMatch { rule: trigger.rule, corner: corner as u32 }, grid);
                }
            }
        }
        work
    }

    /// Returns the work done.
    fn scan_grid(&mut self, grid: &CodeGrid<'_>) -> usize {
        let counts = count_codes(grid);
        let mut work = 0;
        for (number, rule) in (0..).zip(&self.rules) {
            if rule.last_corner.x < 0 {
                continue;
            }
            work += grid.layer_area;
            // The rarest cell of the pattern rules most corners out by itself, so it is tested first.
            let rarest =
                rule.reads.iter().min_by_key(|(_, accepted)| count_accepted(*accepted, &counts, grid));
            let (offset, accepted) = rarest.copied().unwrap_or((0, CodeSet::ALL));
            for y in 0..=rule.last_corner.y {
                let row_start = (y * grid.size.x) as usize;
                let codes = &grid.cells[row_start + offset..][..=rule.last_corner.x as usize];
                for (corner, &code) in (row_start..).zip(codes) {
                    if accepted.contains(code) && rule.matches_at(grid, corner) {
                        self.list.insert(TileMatch { rule: number, corner: corner as u32 }, grid);
                    }
                }
            }
        }
        work
    }
}

fn triggers_for(code: GlyphCode, rules: &[TileRule]) -> Vec<MatchTrigger> {
    let mut triggers = Vec::new();
    for (number, rule) in (0..).zip(rules) {
        for &(cell, accepted) in &rule.reads {
            if accepted.contains(code) {
                triggers.push(MatchTrigger { rule: number, cell });
            }
        }
    }
    triggers
}

/// By code, how many cells hold it.
fn count_codes(grid: &CodeGrid<'_>) -> [usize; CodeSet::CAPACITY] {
    let mut counts = [0; CodeSet::CAPACITY];
    for &code in &grid.cells {
        // The remainder changes no code, but saves a bounds check.
        counts[usize::from(code) % CodeSet::CAPACITY] += 1;
    }
    counts
}

/// How many cells hold one of the `accepted` codes.
fn count_accepted(accepted: CodeSet, counts: &[usize], grid: &CodeGrid<'_>) -> usize {
    let codes = grid.alphabet.codes().filter(|&code| accepted.contains(code));
    codes.map(|code| counts[usize::from(code)]).sum()
}
