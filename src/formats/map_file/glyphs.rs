//! Works out which of another generator's glyphs are wall, and which are floor.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::base::grid::Grid;
use crate::level::terrain::{FLOOR, GOAL, START, WALL};

/// A glyph that makes up this share of a map's edge is its wall.
const EDGE_PERCENT: usize = 75;
/// An open field of `0` with obstacles is common too, so a digit needs nearly all of the edge.
const DIGIT_EDGE_PERCENT: usize = 95;
/// A map is one of digits if they are this share of it. The rest may mark its ends.
const DIGIT_PERCENT: usize = 75;
/// Beside a darker block this is floor, and alone it is wall.
const LIGHT_SHADE: char = '░';
const OTHER_FLOORS: [char; 6] = ['·', '∙', '•', '⋅', '□', '⬜'];
/// Ground and swamp can be crossed; out of bounds, trees and water cannot.
const MOVING_AI: [(char, char); 5] = [('G', FLOOR), ('S', FLOOR), ('@', WALL), ('O', WALL), ('W', '~')];

/// For each glyph that is read as another, the one of ours.
pub type Translation = BTreeMap<char, char>;

/// How often each glyph appears.
pub struct Census(BTreeMap<char, usize>);

impl Census {
    pub fn of(glyphs: impl IntoIterator<Item = char>) -> Self {
        let mut counts = BTreeMap::new();
        for glyph in glyphs {
            *counts.entry(glyph).or_default() += 1;
        }
        Self(counts)
    }

    pub fn count(&self, glyph: char) -> usize {
        self.0.get(&glyph).copied().unwrap_or(0)
    }

    pub fn has(&self, glyph: char) -> bool {
        self.0.contains_key(&glyph)
    }

    pub fn glyphs(&self) -> impl Iterator<Item = char> {
        self.0.keys().copied()
    }

    /// The share of the glyphs other than spaces that are `wanted`.
    pub fn percent(&self, wanted: impl Fn(char) -> bool) -> usize {
        let inked = || self.glyphs().filter(|&glyph| glyph != ' ');
        let total: usize = inked().map(|glyph| self.count(glyph)).sum();
        let found: usize = inked().filter(|&glyph| wanted(glyph)).map(|glyph| self.count(glyph)).sum();
        found * 100 / total.max(1)
    }

    fn commonest(&self, wanted: impl Fn(char) -> bool) -> Option<char> {
        self.glyphs().filter(|&glyph| wanted(glyph)).max_by_key(|&glyph| (self.count(glyph), Reverse(glyph)))
    }

    pub fn is_of_digits(&self) -> bool {
        // `0` alone is our statue.
        self.glyphs().any(|glyph| matches!(glyph, '1'..='9'))
            && self.percent(|glyph| glyph.is_ascii_digit()) >= DIGIT_PERCENT
    }
}

pub fn moving_ai() -> Translation {
    MOVING_AI.into()
}

/// `is_ours` tells the glyphs that have a meaning in a plain map already.
pub fn guess(grid: &Grid<char>, census: &Census, is_ours: impl Fn(char) -> bool) -> Translation {
    if census.is_of_digits() {
        return guess_digits(grid, census);
    }
    let mut translation = guess_lines(grid, census);
    let has_dark_walls = census.has(WALL) || census.glyphs().any(is_block_or_box);
    for glyph in census.glyphs() {
        if OTHER_FLOORS.contains(&glyph) || (glyph == LIGHT_SHADE && has_dark_walls) {
            translation.insert(glyph, FLOOR);
        } else if is_block_or_box(glyph) || glyph == LIGHT_SHADE {
            translation.insert(glyph, WALL);
        }
    }

    // A picture with our own marks keeps our meanings: it may be ringed by trees or water.
    let has_our_marks = census.count(GOAL) == 1 && census.count(START) + census.count('<') == 1;
    if !census.has(WALL)
        && let Some(edge) = edge_glyph(grid, EDGE_PERCENT).filter(|&edge| edge != FLOOR)
        && !(has_our_marks && is_ours(edge))
    {
        translation.entry(edge).or_insert(WALL);
    }
    let has_floor = census.has(FLOOR) || translation.values().any(|&ours| ours == FLOOR);
    let is_our_picture = has_our_marks && translation.is_empty();
    if census.has(' ') && !has_floor && !is_our_picture {
        translation.insert(' ', FLOOR);
    }
    translation
}

fn is_block_or_box(glyph: char) -> bool {
    matches!(glyph, '\u{2500}'..='\u{259f}' | '■' | '⬛') && glyph != LIGHT_SHADE
}

/// The glyph that rings the map, if one does.
fn edge_glyph(grid: &Grid<char>, least_percent: usize) -> Option<char> {
    let (right, bottom) = (grid.width() - 1, grid.height() - 1);
    // With no inside, it has no ring.
    if right < 2 || bottom < 2 {
        return None;
    }
    let edge = grid.iter().filter(|(at, _)| at.x == 0 || at.y == 0 || at.x == right || at.y == bottom);
    let census = Census::of(edge.map(|(_, &glyph)| glyph));
    let commonest = census.commonest(|glyph| glyph != ' ')?;
    (census.percent(|glyph| glyph == commonest) >= least_percent).then_some(commonest)
}

/// Generators differ on whether 0 or 1 is the wall, so the edge decides. Two digits that each appear once
/// are the start and the goal.
fn guess_digits(grid: &Grid<char>, census: &Census) -> Translation {
    let wall = edge_glyph(grid, DIGIT_EDGE_PERCENT).filter(char::is_ascii_digit).unwrap_or('1');
    let mut translation = Translation::from([(wall, WALL)]);
    if let Some(floor) = census.commonest(|glyph| glyph.is_ascii_digit() && glyph != wall) {
        translation.insert(floor, FLOOR);
    }
    let is_left = |glyph: &char| glyph.is_ascii_digit() && !translation.contains_key(glyph);
    if let [start, goal] = census.glyphs().filter(is_left).collect::<Vec<_>>()[..]
        && census.count(start) == 1
        && census.count(goal) == 1
    {
        translation.extend([(start, START), (goal, GOAL)]);
    }
    translation
}

/// Walls of `-` and `|`. A maze has `+` at its corners; Rogue has it for doors, and `#` for corridors.
fn guess_lines(grid: &Grid<char>, census: &Census) -> Translation {
    let top: String = grid.rows().next().unwrap_or_default().iter().collect();
    let is_maze = top.trim_start().starts_with('+') && top.contains("-+");
    if !census.has('|') || !(is_maze || top.trim_start().starts_with("---")) {
        return Translation::new();
    }
    let third = if is_maze { ('+', WALL) } else { (WALL, FLOOR) };
    [('-', WALL), ('|', WALL), third].into_iter().filter(|&(glyph, _)| census.has(glyph)).collect()
}

/// Such as "`1` as wall, `0` as floor".
pub fn describe(translation: &Translation) -> String {
    /// Box drawing alone has dozens of glyphs.
    const MAX_LISTED: usize = 12;
    let mut parts = Vec::new();
    for (ours, meaning) in [(WALL, "wall"), (FLOOR, "floor"), (START, "the start"), (GOAL, "the goal")] {
        let theirs = translation.iter().filter(|&(&from, &to)| to == ours && from != to);
        let names: Vec<String> = theirs.map(|(&glyph, _)| name_of(glyph)).collect();
        if !names.is_empty() {
            let more = if names.len() > MAX_LISTED { " and more" } else { "" };
            parts.push(format!("{}{more} as {meaning}", names[..names.len().min(MAX_LISTED)].join(" ")));
        }
    }
    parts.join(", ")
}

fn name_of(glyph: char) -> String {
    if glyph == ' ' { "spaces".to_owned() } else { format!("`{glyph}`") }
}
