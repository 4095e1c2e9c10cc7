//! Counting rules, such as `. => ~ if ~, 5..8`: floor with five to eight of `~` or `,` round it floods.

use super::neighbourhood::{GridEdge, Neighbourhood};
use crate::base::document::{Node, Value};
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

/// The `counts` of a rule with no condition.
const ANY_COUNT: u16 = u16::MAX;

/// Turns one glyph into another where it has the right number of certain neighbours.
#[derive(Clone, Debug)]
struct CountingRule {
    from: char,
    to: char,
    /// The glyphs that count as neighbours.
    counted: Vec<char>,
    /// Bit n is set if the rule holds for a count of n.
    counts: u16,
    chance: f64,
}

impl CountingRule {
    fn read(node: &Node) -> Result<Self> {
        match node.value {
            Value::Table(_) => Self::read_table(node),
            _ => node.scanner()?.parse_all(Self::parse),
        }
    }

    fn read_table(table: &Node) -> Result<Self> {
        table.allow_keys(&["in", "out", "of", "counts", "chance"])?;
        Ok(Self {
            from: table.require("in")?.glyph()?,
            to: table.require("out")?.glyph()?,
            counted: table.optional("of", Node::text)?.unwrap_or_default().chars().collect(),
            counts: table
                .optional("counts", |counts| counts.scanner()?.parse_all(parse_counts))?
                .unwrap_or(ANY_COUNT),
            chance: table.optional("chance", |chance| chance.number(0.0..=1.0))?.unwrap_or(1.0),
        })
    }

    /// Parses `[0.5] . => ~ if ~, 5..8`. The chance and the condition are optional.
    fn parse(scanner: &mut Scanner<'_>) -> Result<Self> {
        let chance = scanner.weight(&[])?.eval(&[]);
        let from = parse_glyph(scanner)?;
        scanner.require("=>")?;
        let to = parse_glyph(scanner)?;
        let mut rule = Self { from, to, counted: Vec::new(), counts: ANY_COUNT, chance };
        if scanner.eat("if") {
            rule.counted = scanner.glyphs()?.chars().collect();
            rule.counts = parse_counts(scanner)?;
        }
        Ok(rule)
    }

    fn is_certain(&self) -> bool {
        self.chance >= 1.0
    }

    fn accepts_count(&self, count: u8) -> bool {
        self.counts >> count & 1 == 1
    }
}

fn parse_glyph(scanner: &mut Scanner<'_>) -> Result<char> {
    scanner.glyphs()?.parse().map_err(|_| scanner.last_span().error("expected one glyph"))
}

/// Parses a list such as `0,1,4..8`, and sets bit n for each count n in it.
fn parse_counts(scanner: &mut Scanner<'_>) -> Result<u16> {
    let ranges = scanner.separated(",", Scanner::range)?;
    let mut counts = 0;
    for count in 0..=8 {
        if ranges.iter().any(|range| range.contains(&count)) {
            counts |= 1 << count;
        }
    }
    Ok(counts)
}

/// An automaton over any number of glyphs. In each cell, the first rule that holds wins.
#[derive(Clone, Debug)]
pub struct CountingAutomaton {
    rules: Vec<CountingRule>,
    edge: GridEdge,
    neighbourhood: Neighbourhood,
}

impl CountingAutomaton {
    /// `options` is the table that holds `edge` and `neighbours`.
    pub fn read(rules: &Node, options: &Node) -> Result<Self> {
        Ok(Self {
            rules: rules.items().iter().map(CountingRule::read).collect::<Result<_>>()?,
            edge: GridEdge::read(options)?,
            neighbourhood: Neighbourhood::read(options)?,
        })
    }

    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// Every glyph that the rules name, with repeats.
    pub fn glyphs(&self) -> impl Iterator<Item = char> {
        self.rules.iter().flat_map(|rule| rule.counted.iter().copied().chain([rule.from, rule.to]))
    }

    /// Stops early once no later generation could change anything.
    pub(super) fn run(
        &self,
        grid: &mut Grid<char>,
        mask: Option<&Grid<bool>>,
        generations: usize,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        limits::COUNTING_WORK.check(grid.cells().len() * generations * self.rule_count())?;
        for _ in 0..generations {
            let changes = self.next_changes(grid.cells(), grid.size(), |glyph| glyph, rng);
            if changes.is_empty() && self.rules.iter().all(CountingRule::is_certain) {
                break;
            }
            for (index, glyph) in changes {
                if mask.is_none_or(|mask| mask.cells()[index]) {
                    grid.cells_mut()[index] = glyph;
                }
            }
            observer.emit(|listener| listener.on_frame(&|| Preview::Grid(grid.clone())));
        }
        Ok(())
    }

    /// The cells that change in one generation, each as its index and its new value.
    ///
    /// Tile grammars store codes and not glyphs, so `encode` says how a glyph is stored in `cells`.
    pub fn next_changes<T: Copy + Eq>(
        &self,
        cells: &[T],
        size: Pos,
        encode: impl Fn(char) -> T,
        rng: &mut Rng,
    ) -> Vec<(usize, T)> {
        let width = size.x as usize;
        let mut changes = Vec::new();
        let mut decided = vec![false; cells.len()];
        let mut counter = NeighbourCounter::new(size, self.edge, self.neighbourhood);
        for rule in self.rules.iter().filter(|rule| rule.from != rule.to) {
            let counted: Vec<T> = rule.counted.iter().map(|&glyph| encode(glyph)).collect();
            counter.mark(cells, &counted);
            let from = encode(rule.from);
            let to = encode(rule.to);
            for y in 0..size.y as usize {
                for (index, &count) in (y * width..).zip(counter.count_row(y)) {
                    // `&` and not `&&`: in this hot loop, each test alone is hard to predict.
                    let holds = (cells[index] == from) & rule.accepts_count(count);
                    if holds && !decided[index] && (rule.is_certain() || rng.chance(rule.chance)) {
                        decided[index] = true;
                        changes.push((index, to));
                    }
                }
            }
        }
        changes
    }
}

/// Counts each cell's neighbours of certain kinds, a row at a time.
struct NeighbourCounter {
    width: usize,
    height: usize,
    edge: GridEdge,
    neighbourhood: Neighbourhood,
    /// 1 for each cell that counts, and else 0. A halo of one cell all round holds what lies beyond the
    /// edge, so that counting needs no special cases.
    marks: Vec<u8>,
    /// The counts of one row, kept to save allocating them.
    counts: Vec<u8>,
}

impl NeighbourCounter {
    fn new(size: Pos, edge: GridEdge, neighbourhood: Neighbourhood) -> Self {
        let width = size.x as usize;
        let height = size.y as usize;
        let marks = vec![0; (width + 2) * (height + 2)];
        Self { width, height, edge, neighbourhood, marks, counts: vec![0; width] }
    }

    /// Marks the cells that hold any of `counted`, and no others.
    fn mark<T: Copy + Eq>(&mut self, cells: &[T], counted: &[T]) {
        let Self { width, height, edge, .. } = *self;
        let stride = width + 2;
        self.marks.fill(u8::from(edge == GridEdge::Alive));
        for (marks, row) in self.marks[stride..].chunks_mut(stride).zip(cells.chunks(width)) {
            marks[1..=width].fill(0);
            for &kind in counted {
                for (mark, &cell) in marks[1..].iter_mut().zip(row) {
                    *mark |= u8::from(cell == kind);
                }
            }
            if edge == GridEdge::Wrap {
                marks[0] = marks[width];
                marks[width + 1] = marks[1];
            }
        }
        if edge == GridEdge::Wrap {
            self.marks.copy_within(height * stride..(height + 1) * stride, 0);
            self.marks.copy_within(stride..2 * stride, (height + 1) * stride);
        }
    }

    /// How many marked neighbours each cell of row `y` has.
    fn count_row(&mut self, y: usize) -> &[u8] {
        // Because of the halo, the cell itself is `level[x + 1]`.
        let stride = self.width + 2;
        let above = &self.marks[y * stride..][..stride];
        let level = &self.marks[(y + 1) * stride..][..stride];
        let below = &self.marks[(y + 2) * stride..][..stride];
        // A factor of 0 or 1 keeps the hot loop free of branches.
        let corner_weight = u8::from(self.neighbourhood == Neighbourhood::Moore);
        for (x, count) in self.counts[..self.width].iter_mut().enumerate() {
            let sides = above[x + 1] + level[x] + level[x + 2] + below[x + 1];
            let corners = above[x] + above[x + 2] + below[x] + below[x + 2];
            *count = sides + corner_weight * corners;
        }
        &self.counts
    }
}
