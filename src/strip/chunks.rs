//! From a sentence of the design grammar to tiles (Shaker and others, 2012).

use std::ops::Range;

use super::level::{AIR, ROWS, Tile};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;

/// The row of the ground's surface.
pub const GROUND: i32 = ROWS - 2;

/// In order of priority: where two conflict, the earlier stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    BlasterHill,
    TubeHill,
    Gap,
    Hill,
    Blaster,
    Tube,
    Platform,
    Coin,
    Box(char),
    Enemy(char),
}

/// With how many numbers each takes.
const KINDS: [(&str, Kind, usize); 14] = [
    ("gap", Kind::Gap, 5),
    ("platform", Kind::Platform, 3),
    ("hill", Kind::Hill, 3),
    ("blaster_hill", Kind::BlasterHill, 5),
    ("tube_hill", Kind::TubeHill, 5),
    ("coin", Kind::Coin, 3),
    ("blaster", Kind::Blaster, 5),
    ("tube", Kind::Tube, 5),
    ("blockcoin", Kind::Box('Q'), 2),
    ("blockpowerup", Kind::Box('@'), 2),
    ("brickcoin", Kind::Box('C'), 2),
    ("brickempty", Kind::Box('S'), 2),
    ("goomba", Kind::Enemy('g'), 1),
    ("koopa", Kind::Enemy('r'), 1),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Chunk {
    kind: Kind,
    x: i32,
    /// Rows above the ground.
    y: i32,
    /// A width or a height.
    size: i32,
    before: i32,
    after: i32,
}

impl Chunk {
    fn core(&self) -> i32 {
        match self.kind {
            Kind::Tube | Kind::TubeHill => 2,
            Kind::Blaster | Kind::BlasterHill => 1,
            _ => self.size,
        }
    }

    fn columns(&self) -> Range<i32> {
        self.x..self.x + self.before + self.core() + self.after
    }

    /// Hills of different heights may overlap, and so may coins or boxes and hills.
    fn conflicts(&self, other: &Self) -> bool {
        let (own, others) = (self.columns(), other.columns());
        own.start < others.end
            && others.start < own.end
            && match (self.kind, other.kind) {
                (Kind::Hill, Kind::Hill) => self.y == other.y,
                (Kind::Hill, Kind::Coin | Kind::Box(_)) => false,
                _ => true,
            }
    }
}

/// A stretch of a strip, and how well its sentence went onto it.
pub struct Section {
    pub map: Grid<char>,
    pub placed: usize,
    pub conflicts: usize,
    /// How many kinds of chunk it has.
    pub variety: usize,
}

fn parse(sentence: &str, width: i32) -> Result<Vec<Chunk>> {
    let mut chunks: Vec<Chunk> = Vec::new();
    for call in sentence.split(')').map(str::trim).filter(|call| !call.is_empty()) {
        let (name, numbers) = call.split_once('(').unwrap_or((call, ""));
        let known = KINDS.iter().find(|kind| kind.0 == name.trim());
        let &(_, kind, count) =
            known.ok_or_else(|| Error::unknown("chunk", name.trim(), KINDS.map(|kind| kind.0)))?;
        let numbers: Option<Vec<i32>> = numbers
            .split(',')
            .map(|number| number.trim().parse().ok().filter(|it| (0..=1_000_000).contains(it)))
            .collect();
        let numbers = numbers
            .filter(|it| it.len() == count)
            .ok_or_else(|| Error::input(format!("`{call})` should have {count} whole numbers")))?;
        let number = |index: usize, most| numbers.get(index).map(|&number| number.min(most));
        let x = if matches!(kind, Kind::Enemy(_)) { numbers[0] } else { numbers[0].min(100) * width / 100 };
        let mut chunk = Chunk {
            kind,
            x,
            y: number(1, 9).unwrap_or(0).max(2),
            size: number(2, 12).unwrap_or(1).max(1),
            before: number(3, 12).unwrap_or(0),
            after: number(4, 12).unwrap_or(0),
        };
        // Boxes that follow each other in the sentence form a row, as a designer's would.
        if let (Kind::Box(_), Some(last @ Chunk { kind: Kind::Box(_), .. })) = (kind, chunks.last()) {
            (chunk.x, chunk.y) = (last.x + 1, last.y);
        }
        chunks.push(chunk);
    }
    Ok(chunks)
}

/// x runs from 0 to 100 across `width`. A column at each end is left as plain ground.
/// No enemy stands in the first `calm` columns.
pub fn build(sentence: &str, width: i32, calm: i32) -> Result<Section> {
    let mut chunks = parse(sentence, width)?;
    chunks.sort();
    let (enemies, chunks): (Vec<Chunk>, Vec<Chunk>) =
        chunks.into_iter().partition(|chunk| matches!(chunk.kind, Kind::Enemy(_)));
    let mut kept: Vec<Chunk> = Vec::new();
    for chunk in &chunks {
        if chunk.x >= 1 && chunk.columns().end < width && kept.iter().all(|other| !other.conflicts(chunk)) {
            kept.push(*chunk);
        }
    }
    let mut map = Grid::from_fn(width, ROWS, |at| if at.y >= GROUND { 'X' } else { AIR });
    kept.iter().for_each(|chunk| paint(&mut map, chunk));
    let bears = |map: &Grid<char>, at: Pos| map.get(at).copied().is_some_and(|glyph| "X%#".contains(glyph));
    let is_free = |map: &Grid<char>, at: Pos| map.get(at).is_some_and(|&glyph| "-|".contains(glyph));
    // Where an enemy has space to walk.
    let is_surface =
        |at: &Pos| is_free(&map, *at) && (-1..=1).all(|side| bears(&map, *at + Pos::new(side, 1)));
    let surfaces: Vec<Pos> = Rect { min: Pos::new(calm, GROUND - 10), max: Pos::new(width, GROUND) }
        .tiles()
        .filter(is_surface)
        .collect();
    for Chunk { kind, x, .. } in enemies {
        if let (Kind::Enemy(glyph), Some(&at)) = (kind, surfaces.get(x as usize % surfaces.len().max(1))) {
            map[at] = glyph;
        }
    }
    let mut kinds: Vec<_> = kept.iter().map(|chunk| std::mem::discriminant(&chunk.kind)).collect();
    kinds.dedup();
    let is_row = |pair: &[Chunk]| matches!((pair[0].kind, pair[1].kind), (Kind::Box(_), Kind::Box(_)));
    Ok(Section {
        map,
        placed: kept.len() - kept.windows(2).filter(|pair| is_row(pair)).count(),
        conflicts: chunks.len() - kept.len(),
        variety: kinds.len(),
    })
}

fn paint(map: &mut Grid<char>, chunk: &Chunk) {
    let &Chunk { kind, x, y, size, before, after } = chunk;
    let (core, end) = (x + before, chunk.columns().end);
    // Coins and boxes hang above whatever is under them, with room to walk beneath.
    let floor =
        (0..ROWS).find(|&row| chunk.columns().any(|x| map[Pos::new(x, row)] == '%')).unwrap_or(GROUND);
    let mut fill = |columns: Range<i32>, rows: Range<i32>, glyph: char| {
        let area = Rect { min: Pos::new(columns.start, rows.start), max: Pos::new(columns.end, rows.end) }
            .intersection(map.bounds());
        area.tiles().for_each(|at| {
            map[at] = if glyph == '|' && Tile::of(map[at]) != Some(Tile::Air) { map[at] } else { glyph }
        });
    };
    let base = GROUND - if matches!(kind, Kind::BlasterHill | Kind::TubeHill) { y - 2 } else { 0 };
    fill(x..end, base..GROUND, 'X');
    // The chapter's heights include the ground, and so leave a tile to spare in a jump.
    let top = base - (size - 1).max(1);
    match kind {
        Kind::Gap => {
            fill(core..core + size, GROUND..ROWS, AIR);
            // The higher kinds have stairs on both sides.
            let steps = if y > 3 { (y - 2).min(before).min(after) } else { 0 };
            for step in 0..steps {
                fill(core - steps + step..core, GROUND - 1 - step..GROUND - step, '#');
                fill(core + size..core + size + steps - step, GROUND - 1 - step..GROUND - step, '#');
            }
        }
        Kind::Platform => {
            fill(x..end, GROUND - y.min(4)..GROUND - y.min(4) + 1, 'S');
            fill(x..if y > 4 { end } else { x }, GROUND - 5..GROUND - 4, 'o');
        }
        Kind::Hill => {
            fill(x..end, GROUND - y + 1..GROUND - y + 2, '%');
            fill(x..end, GROUND - y + 2..GROUND, '|');
        }
        Kind::Blaster | Kind::BlasterHill => fill(core..core + 1, top..base, '*'),
        Kind::Tube | Kind::TubeHill => fill(core..core + 2, top..base, if size > 3 { 'T' } else { 't' }),
        Kind::Coin => fill(x..end, floor - y + 1..floor - y + 2, 'o'),
        Kind::Box(glyph) => fill(x..end, floor - 4..floor - 3, glyph),
        Kind::Enemy(_) => {}
    }
}
