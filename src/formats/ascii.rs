//! Results as plain text.

use super::diagram::MissionSheet;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::text::{pluralise, printable, printable_lines};
use crate::game::appearance::{Appearances, GOAL, PLAYER};
use crate::level::Level;
use crate::level::mission::Mission;
use crate::nature::height_map::Relief;
use crate::nature::picture::{self, Camera};
use crate::recipe::Artifact;
use crate::skirmish::{GAS, MINERALS, MOUNTAIN, Skirmish};

/// A legend wraps to fit a terminal of 80 columns.
const LEGEND_WIDTH: usize = 78;
const LEGEND_GAP: &str = "   ";

pub fn write(artifact: &Artifact) -> String {
    let lines = match artifact {
        Artifact::Dungeon(level) => dungeon_lines(level),
        Artifact::Mission(mission) => MissionSheet::of_mission(mission).text(),
        Artifact::Skirmish(skirmish) => skirmish_lines(skirmish),
        Artifact::Drawing(drawing) => {
            let page = drawing.page;
            picture::lines(&drawing.picture(drawing.camera(), page.size, page.braille, usize::MAX))
        }
        Artifact::Relief(relief) => height_map_lines(relief),
        Artifact::Rock(rock) => picture::lines(&rock.picture(Camera::OBLIQUE, rock.page().size)),
        Artifact::Strip(strip) => strip.rows(),
        // In these two, a space at the end of a line is part of the result.
        Artifact::Tiles(tiles) => return tiles.rows().iter().map(|row| printable(row) + "\n").collect(),
        Artifact::Text(text) => return printable_lines(text) + "\n",
    };
    join_lines(&lines)
}

pub fn join_lines(lines: &[String]) -> String {
    lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
}

/// The map, its legend, and how it was made.
fn dungeon_lines(level: &Level) -> Vec<String> {
    let appearances = Appearances::new(level);
    let mut lines = map_lines(level, &appearances.picture(level));
    lines.extend(wrap_legend(&legend_entries(level, &appearances)));
    lines.extend(level_remarks(level));
    lines
}

/// Each floor under its name, and followed by an empty line.
fn map_lines(level: &Level, picture: &Grid<char>) -> Vec<String> {
    let rows_of = |area: Rect| {
        let part = Grid::from_fn(area.width(), area.height(), |at| picture[area.min + at]);
        part.rows().map(String::from_iter).chain([String::new()]).collect::<Vec<_>>()
    };
    let is_on_a_floor = |at: Pos| !level.is_walkable(at) || level.floor_at(at).is_some();
    if level.floors.is_empty() || !picture.bounds().tiles().all(is_on_a_floor) {
        return rows_of(picture.bounds());
    }
    let mut lines = Vec::new();
    for floor in &level.floors {
        lines.push(format!("{}, from {}:", floor.name, floor.bounds.min));
        lines.extend(rows_of(floor.bounds));
    }
    lines
}

/// How a level was made, and the names of its loops.
pub fn level_remarks(level: &Level) -> Vec<String> {
    let mut lines = Vec::new();
    let facts = level_facts(level).join(", ");
    if !facts.is_empty() {
        lines.push(facts);
    }
    let patterns = level.mission.as_ref().map(Mission::patterns).unwrap_or_default();
    if !patterns.is_empty() {
        lines.push(format!("loops: {}", patterns.join(", ")));
    }
    lines
}

fn legend_entries(level: &Level, appearances: &Appearances) -> Vec<String> {
    let mut entries = vec![format!("{PLAYER} start"), format!("{GOAL} goal")];
    for terrain in level.legend.iter() {
        let needs: Vec<&str> = terrain.needs.iter().map(|item| item.as_str()).collect();
        let needs = if needs.is_empty() { String::new() } else { format!(", needs {}", needs.join(" and ")) };
        entries.push(format!("{} {}{needs}", terrain.glyph, terrain.name));
    }
    for (appearance, meaning) in appearances.legend(level) {
        entries.push(format!("{} {meaning}", appearance.glyph));
    }
    entries
}

/// Puts as many entries on each line as fit.
pub fn wrap_legend(entries: &[String]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for entry in entries {
        let spaced = format!("{entry}{LEGEND_GAP}");
        match lines.last_mut() {
            Some(line) if line.chars().count() + entry.chars().count() <= LEGEND_WIDTH => *line += &spaced,
            _ => lines.push(spaced),
        }
    }
    lines
}

fn level_facts(level: &Level) -> Vec<String> {
    let mut facts = Vec::new();
    if let Some(recipe) = &level.recipe {
        facts.push(recipe.clone());
    }
    if let Some(seed) = &level.seed {
        facts.push(format!("seed {seed}"));
    }
    if !level.rooms.is_empty() {
        facts.push(pluralise(level.rooms.len(), "room"));
    }
    if let Some(moves) = &level.solution {
        facts.push(format!("won in {}", pluralise(moves.len(), "step")));
    }
    if let Some(fit) = &level.curve_fit {
        facts.push(format!("curve error {:.4}", fit.error));
    }
    facts
}

/// Only the first map of the front is drawn.
fn skirmish_lines(skirmish: &Skirmish) -> Vec<String> {
    let Some(best) = skirmish.front.first() else { return Vec::new() };
    let scores: Vec<String> = best.scores().map(|(name, score)| format!("{name} {score:.2}")).collect();
    let bases = best.bases.len();
    let front_size = skirmish.front.len();

    let mut lines: Vec<String> = best.map.rows().map(String::from_iter).collect();
    lines.push(String::new());
    lines.push(format!("1-{bases} bases   {MINERALS} minerals   {GAS} gas   {MOUNTAIN} mountains"));
    lines.push(scores.join(", "));
    lines.push(format!("the best all-rounder of a front of {front_size}; `json` and `toml` hold them all"));
    lines
}

fn height_map_lines(relief: &Relief) -> Vec<String> {
    if relief.shows_letters {
        return relief.letter_rows();
    }
    let mut lines = picture::lines(&relief.picture(relief.page.size));
    if let Some(error) = relief.error {
        lines.push(format!("error {error:.4}"));
    }
    lines
}
