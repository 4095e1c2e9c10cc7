//! Reads a plain picture of a dungeon, such as another generator prints.
//!
//! [`cells`] makes a grid of the text, [`glyphs`] finds its walls and floor, and [`ends`] its start and goal.
//! Whatever is guessed is said in a note.

mod cells;
mod ends;
mod glyphs;

use std::sync::Arc;

use serde_json::{Value, json};

pub use self::ends::EndPlace;
use self::glyphs::{Census, Translation};
use super::json::{grid_rows, terrain_fields};
use super::level_file;
use crate::base::document::Node;
use crate::base::error::{Error, Result, Source, Span};
use crate::base::flood::Flood;
use crate::base::grid::Grid;
use crate::game::GameConfig;
use crate::game::appearance::{GOAL, MONSTER, PLAYER};
use crate::level::Level;
use crate::level::terrain::{FLOOR, Legend, Terrain, WALL};

const UP_STAIRS: char = '<';

/// A text is taken for a map if more than this share of its glyphs is terrain.
const TERRAIN_PERCENT: usize = 60;
/// Only so many are counted, so that telling what a huge file is stays quick.
const MAX_GLYPHS_COUNTED: usize = 100_000;

/// What a user says of a plain map, in place of a guess.
#[derive(Clone, Debug, Default)]
pub struct MapOptions {
    /// The glyphs that are floor. Then any that has no meaning of ours is wall.
    pub floor: Option<String>,
    pub start: Option<EndPlace>,
    pub goal: Option<EndPlace>,
    /// Refuse a map that lacks a start or a goal. A verdict on ends of our own choosing would say nothing.
    pub needs_ends: bool,
}

impl MapOptions {
    pub fn describes_a_map(&self) -> bool {
        self.floor.is_some() || self.start.is_some() || self.goal.is_some()
    }
}

/// Whether `text` is a map in glyphs other than ours. Ask only once it is known to be no other format.
pub fn is_foreign_map(text: &str) -> bool {
    let sample = &text[..text.floor_char_boundary(MAX_GLYPHS_COUNTED)];
    // A last row that is cut short would spoil a table.
    let sample =
        if sample.len() < text.len() { sample.rsplit_once('\n').map_or(sample, |cut| cut.0) } else { text };
    let Ok(grid) = cells::read(sample) else { return false };
    let census = Census::of(grid.cells().iter().copied());
    let translation = glyphs::guess(&grid, &census, |_| false);
    let is_terrain = |glyph| matches!(glyph, WALL | FLOOR) || translation.contains_key(&glyph);
    grid.height() > 1 && census.percent(is_terrain) > TERRAIN_PERCENT
}

/// Whether `text` is mostly terrain, or has a start and a goal and looks like nothing else.
pub fn is_map(text: &str) -> bool {
    // Recipes and level files have a `format`, and may hold a map.
    !text.contains("format")
        && (cells::is_moving_ai(text) || has_start_and_goal(text) || is_mostly_terrain(text))
}

fn has_start_and_goal(text: &str) -> bool {
    // Grammars, graphs and strips use `@` and `>` too.
    let looks_like_code = text.contains(['=', '{']);
    let looks_like_strip = text.contains("--") && !text.contains(FLOOR);
    text.contains(PLAYER) && text.contains(GOAL) && !looks_like_code && !looks_like_strip
}

fn is_mostly_terrain(text: &str) -> bool {
    let legend = Legend::standard().unwrap_or_default();
    let glyphs = without_legend(text).chars().filter(|glyph| !glyph.is_whitespace());
    let mut total = 0;
    let mut terrain = 0;
    for glyph in glyphs.take(MAX_GLYPHS_COUNTED) {
        total += 1;
        if legend.get(glyph).is_some() || glyph == PLAYER || glyph == GOAL {
            terrain += 1;
        }
    }
    terrain * 100 > total * TERRAIN_PERCENT
}

/// Cuts off the legend that our own pictures end with.
fn without_legend(text: &str) -> &str {
    text.split_once(&format!("\n{PLAYER} start ")).map_or(text, |(picture, _)| picture)
}

/// Reads the picture as the `map` of a level file in short form, with a legend of the usual glyphs.
pub fn read(source: &Arc<Source>, options: &MapOptions, warn: &mut dyn FnMut(Error)) -> Result<Level> {
    let whole_file = Span::new(source, 0..0);
    let grid = read_grid(source, options, warn).map_err(|error| error.at(&whole_file))?;
    let standard = Legend::standard()?;
    let mut legend = entity_legend();
    let space = Terrain::new(' ', "space", false);
    for terrain in standard.iter().chain([&space]).filter(|terrain| grid.cells().contains(&terrain.glyph)) {
        legend[terrain.glyph.to_string()] = terrain_fields(terrain).into();
    }
    let file = json!({ "format": 1, "kind": "dungeon", "map": grid_rows(&grid), "legend": legend });
    level_file::read(&Node::from_value(file, &whole_file))
}

/// The map in our own glyphs, with both its ends.
fn read_grid(source: &Arc<Source>, options: &MapOptions, warn: &mut dyn FnMut(Error)) -> Result<Grid<char>> {
    let mut note = |text: String| warn(Error::note(text).context(&source.name));
    let picture = without_legend(&source.text);
    let ours = OurGlyphs::new()?;
    let written = cells::read(picture)?;
    let translation = translation_for(picture, &written, options, &ours)?;
    let mut grid = written.map(|glyph| *translation.get(glyph).unwrap_or(glyph));
    if let Some(&glyph) = grid.cells().iter().find(|&&glyph| !ours.knows(glyph)) {
        let offset = picture.rfind(glyph).filter(|_| cells::is_moving_ai(picture)).or(picture.find(glyph));
        let place = offset.map_or(0..0, |offset| offset..offset + glyph.len_utf8());
        return Err(explain_unknown_glyph(picture, glyph).at(&Span::new(source, place)));
    }
    let mut guesses = translation.clone();
    guesses.remove(&UP_STAIRS);
    guesses.retain(|glyph, _| !options.floor.as_ref().is_some_and(|floor| floor.contains(*glyph)));
    let guesses = glyphs::describe(&guesses);
    if !guesses.is_empty() && !cells::is_moving_ai(picture) {
        note(format!("read {guesses}; `--floor`, `--start` and `--goal` can say otherwise"));
    }
    if options.floor.is_none() && translation.contains_key(&' ') {
        wall_off_margins(&mut grid, &written);
    }

    let is_open = |glyph| ours.is_open(glyph);
    for (end, given) in [(PLAYER, options.start), (GOAL, options.goal)] {
        if let Some(EndPlace::Tile(at)) = given {
            ends::put(&mut grid, end, at, is_open)?;
        }
    }
    match [PLAYER, GOAL].into_iter().find(|end| !grid.cells().contains(end)) {
        Some(end) if options.needs_ends => {
            let name = ends::name(end);
            let hint =
                format!("put `{end}` in the map, give `--{name} X,Y`, or let `mossgate generate` choose");
            return Err(Error::input(format!("the level has no {name}")).hint(hint));
        }
        Some(_) => note(ends::choose(&mut grid, is_open)?),
        None => {}
    }
    // Spaces are wall. They are kept apart only where the proof should name them as the cause.
    if !is_cut_only_by_spaces(&grid, &ours) {
        grid = grid.map(|&glyph| if glyph == ' ' { WALL } else { glyph });
    }
    Ok(grid)
}

fn translation_for(
    picture: &str,
    grid: &Grid<char>,
    options: &MapOptions,
    ours: &OurGlyphs,
) -> Result<Translation> {
    let census = Census::of(grid.cells().iter().copied());
    let mut translation = if cells::is_moving_ai(picture) {
        glyphs::moving_ai()
    } else {
        glyphs::guess(grid, &census, |glyph| ours.knows(glyph))
    };
    if let Some(floor) = &options.floor {
        translation.retain(|_, meaning| *meaning != FLOOR);
        translation.extend(floor.chars().map(|glyph| (glyph, FLOOR)));
        if floor.contains(WALL) {
            translation.entry(FLOOR).or_insert(WALL);
        }
    }
    ends::find_mark(PLAYER, options.start, &census, &mut translation)?;
    ends::find_mark(GOAL, options.goal, &census, &mut translation)?;
    // One flight up is where the player came in. More are pairs, and the picture does not say which.
    if census.count(UP_STAIRS) == 1 {
        translation.entry(UP_STAIRS).or_insert(FLOOR);
    }
    if options.floor.is_some() {
        let is_of_digits = census.is_of_digits();
        for glyph in census.glyphs().filter(|&glyph| !ours.knows(glyph) || (is_of_digits && glyph == '0')) {
            translation.entry(glyph).or_insert(WALL);
        }
    }
    translation.retain(|&glyph, _| census.has(glyph));
    Ok(translation)
}

/// The spaces before and after a row are outside the map, even if those within it are floor.
fn wall_off_margins(grid: &mut Grid<char>, written: &Grid<char>) {
    let width = grid.width().max(1) as usize;
    for (row, written_row) in grid.cells_mut().chunks_mut(width).zip(written.rows()) {
        let before = written_row.iter().take_while(|&&glyph| glyph == ' ').count();
        let after = written_row.iter().rev().take_while(|&&glyph| glyph == ' ').count();
        row[..before].fill(WALL);
        row[width - after..].fill(WALL);
    }
}

fn is_cut_only_by_spaces(grid: &Grid<char>, ours: &OurGlyphs) -> bool {
    let reaches_goal = |also_open: char| {
        let can_enter = |at| grid[at] == also_open || ours.is_open(grid[at]);
        Flood::fill(grid.size(), ends::find(grid, PLAYER), can_enter).tiles().any(|at| grid[at] == GOAL)
    };
    grid.cells().contains(&' ') && !reaches_goal(FLOOR) && reaches_goal(' ')
}

/// The glyphs that have a meaning in any plain map.
struct OurGlyphs {
    terrain: Legend,
    /// The entities and the ends.
    on_floor: Vec<char>,
}

impl OurGlyphs {
    fn new() -> Result<Self> {
        let mut on_floor = vec![PLAYER, GOAL];
        if let Value::Object(entities) = entity_legend() {
            on_floor.extend(entities.keys().flat_map(|glyph| glyph.chars()));
        }
        Ok(Self { terrain: Legend::standard()?, on_floor })
    }

    fn knows(&self, glyph: char) -> bool {
        glyph == ' ' || self.terrain.knows(glyph) || self.on_floor.contains(&glyph)
    }

    fn is_open(&self, glyph: char) -> bool {
        self.terrain.is_walkable(glyph) || self.on_floor.contains(&glyph)
    }
}

/// The entities that a glyph alone is enough to describe.
fn entity_legend() -> Value {
    let mut legend = json!({
        "+": { "type": "door" },
        "%": { "type": "door", "secret": true },
        "$": { "type": "treasure" },
        "!": { "type": "potion" },
        "_": { "type": "trap" },
        "*": { "type": "checkpoint" },
        "m": { "type": "monster" },
    });
    for species in
        GameConfig::get().monster.iter().filter(|species| !species.is_boss() && species.glyph != MONSTER)
    {
        legend[species.glyph.to_string()] = json!({ "type": "monster", "name": species.name });
    }
    legend
}

/// Tells a glyph of our own pictures, whose meaning is lost, from one that is simply unknown.
fn explain_unknown_glyph(picture: &str, glyph: char) -> Error {
    const SAVE_AS_TOML: &str =
        "save the level as TOML where it was made, or write it as a level file with a `legend`";
    // Keys are drawn as small letters, and their locks as capitals.
    let has_both_cases = !cells::is_moving_ai(picture)
        && picture.contains(char::is_lowercase)
        && picture.contains(char::is_uppercase);
    let is_key_or_lock = glyph == '&' || (glyph.is_ascii_alphabetic() && has_both_cases);
    let (reason, hint) = if is_key_or_lock {
        ("a picture has lost which key fits which lock", SAVE_AS_TOML)
    } else if matches!(glyph, '/' | '=' | '^' | '{' | '}' | UP_STAIRS) {
        ("a picture has lost how its switches, barriers, valves and stairs work", SAVE_AS_TOML)
    } else {
        let hint =
            "say which glyphs are floor, as in `--floor \" .\"`, or write a level file with a `legend`";
        ("it is no terrain that mossgate knows", hint)
    };
    Error::input(format!("cannot read `{glyph}` in a plain map: {reason}")).hint(hint)
}
