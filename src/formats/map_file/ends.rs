//! The start and the goal of a plain map: where the user says, where it marks them, or far apart.

use super::glyphs::{Census, Translation};
use crate::base::error::{Error, Result};
use crate::base::flood::Flood;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::level::terrain::{FLOOR, GOAL, START};

/// Other generators' marks, the likeliest first. One counts only if it appears once.
const START_MARKS: [char; 4] = ['S', 's', 'P', 'A'];
const GOAL_MARKS: [char; 7] = ['G', 'E', 'F', 'X', 'B', 'g', 'f'];

/// Where a user puts the start or the goal.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "app"), expect(dead_code, reason = "only the commands' flags make one"))]
pub enum EndPlace {
    Mark(char),
    Tile(Pos),
}

/// Adds the mark of one end, which is `START` or `GOAL`, to `translation`.
pub fn find_mark(
    end: char,
    given: Option<EndPlace>,
    census: &Census,
    translation: &mut Translation,
) -> Result<()> {
    let is_free = |mark: &char| census.count(*mark) == 1 && !translation.contains_key(mark);
    let is_marked = census.glyphs().any(|glyph| *translation.get(&glyph).unwrap_or(&glyph) == end);
    let mark = match given {
        Some(EndPlace::Mark(mark)) if census.count(mark) != 1 => {
            let count = census.count(mark);
            return Err(Error::input(format!("`{mark}` cannot mark the {}: the map has {count}", name(end))));
        }
        Some(EndPlace::Mark(mark)) => Some(mark),
        _ if is_marked => None,
        _ if end == START => std::iter::once('<').chain(START_MARKS).find(is_free),
        // Elsewhere `e` is a monster.
        _ if translation.get(&'s') == Some(&START) => GOAL_MARKS.into_iter().chain(['e']).find(is_free),
        _ => GOAL_MARKS.into_iter().find(is_free),
    };
    if let Some(mark) = mark {
        for glyph in census.glyphs() {
            if *translation.get(&glyph).unwrap_or(&glyph) == end {
                translation.insert(glyph, FLOOR);
            }
        }
        translation.insert(mark, end);
    }
    Ok(())
}

/// Moves an end to a tile that the user gave.
pub fn put(grid: &mut Grid<char>, end: char, at: Pos, is_open: impl Fn(char) -> bool) -> Result<()> {
    if !grid.get(at).is_some_and(|&glyph| is_open(glyph)) {
        return Err(Error::input(format!("the {} cannot be at {at}, which is not floor", name(end)))
            .hint("`X,Y` counts from 0, at the top left"));
    }
    for glyph in grid.cells_mut().iter_mut().filter(|glyph| **glyph == end) {
        *glyph = FLOOR;
    }
    grid[at] = end;
    Ok(())
}

pub fn name(end: char) -> &'static str {
    if end == START { "start" } else { "goal" }
}

pub fn find(grid: &Grid<char>, wanted: char) -> Option<Pos> {
    grid.iter().find(|&(_, &glyph)| glyph == wanted).map(|(at, _)| at)
}

/// Puts each end that is missing as far as can be from the other, and says what it did.
pub fn choose(grid: &mut Grid<char>, is_open: impl Fn(char) -> bool) -> Result<String> {
    let mut chosen = Vec::new();
    let mut cut_off = 0;
    for (end, other) in [(GOAL, START), (START, GOAL)] {
        if find(grid, end).is_some() {
            continue;
        }
        // The tile farthest from any other is at one end of a long way through the area.
        let from = find(grid, other).or_else(|| in_largest_area(grid, &is_open));
        let area = Flood::fill(grid.size(), from, |at| is_open(grid[at]));
        let farthest = area.tiles().filter(|&at| grid[at] == FLOOR).last();
        let at = farthest.or_else(|| find(grid, FLOOR)).ok_or_else(|| {
            Error::input(format!("the map has no floor for a {}", name(end)))
                .hint("say which glyphs are floor, as in `--floor \" .\"`")
        })?;
        cut_off = grid.iter().filter(|&(at, &glyph)| is_open(glyph) && area.is_unreached(at)).count();
        grid[at] = end;
        chosen.insert(0, format!("the {} at {at}", name(end)));
    }
    let rest =
        if cut_off > 0 { format!("; {cut_off} of its floor tiles cannot be reached") } else { String::new() };
    Ok(format!("chose {}, which the map does not mark{rest}", chosen.join(" and ")))
}

fn in_largest_area(grid: &Grid<char>, is_open: impl Fn(char) -> bool) -> Option<Pos> {
    let mut flood = Flood::new(grid.size());
    let mut largest = None;
    let mut largest_size = 0;
    for (at, &glyph) in grid.iter() {
        let reached = flood.tiles().len();
        if glyph == FLOOR && flood.start_at(at) {
            flood.spread(|next| is_open(grid[next]));
            if flood.tiles().len() - reached > largest_size {
                largest_size = flood.tiles().len() - reached;
                largest = Some(at);
            }
        }
    }
    largest
}
