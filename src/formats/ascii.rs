//! Results as plain text.

use crate::base::text::{pluralise, printable, printable_lines};
use crate::game::appearance::{Appearances, GOAL, PLAYER};
use crate::grammar::graph::EdgeKind;
use crate::grammar::graph::outline::Row;
use crate::level::Level;
use crate::level::mission::Mission;
use crate::nature::height_map::Relief;
use crate::nature::picture::{self, Camera};
use crate::recipe::Artifact;
use crate::skirmish::{GAS, MINERALS, MOUNTAIN, OBJECTIVES, Skirmish};

/// A legend wraps to fit a terminal of 80 columns.
const LEGEND_WIDTH: usize = 78;
const LEGEND_GAP: &str = "   ";

/// A task's bar of `#` stops growing at this difficulty.
const FULL_BAR_DIFFICULTY: f64 = 100.0;
const DIFFICULTY_PER_BAR_MARK: usize = 2;

pub fn write(artifact: &Artifact) -> String {
    let lines = match artifact {
        Artifact::Dungeon(level) => dungeon_lines(level),
        Artifact::Mission(mission) => mission_lines(mission),
        Artifact::Skirmish(skirmish) => skirmish_lines(skirmish),
        Artifact::Drawing(drawing) => {
            let page = drawing.page;
            picture::lines(&drawing.picture(drawing.camera(), page.size, page.braille, usize::MAX))
        }
        Artifact::Relief(relief) => height_map_lines(relief),
        Artifact::Rock(rock) => picture::lines(&rock.picture(Camera::OBLIQUE, rock.page.size)),
        Artifact::Strip(strip) => strip.rows(),
        // In these two, a space at the end of a line is part of the result.
        Artifact::Tiles(tiles) => return tiles.rows().iter().map(|row| printable(row) + "\n").collect(),
        Artifact::Text(text) => return printable_lines(text) + "\n",
    };
    lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
}

/// The map, its legend, and how it was made.
fn dungeon_lines(level: &Level) -> Vec<String> {
    let appearances = Appearances::new(level);
    let mut lines: Vec<String> = appearances.picture(level).rows().map(String::from_iter).collect();
    lines.push(String::new());
    lines.extend(wrap_legend(&legend_entries(level, &appearances)));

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
        entries.push(format!("{} {}", terrain.glyph, terrain.name));
    }
    for (appearance, meaning) in appearances.legend(level) {
        entries.push(format!("{} {meaning}", appearance.glyph));
    }
    entries
}

/// Puts as many entries on each line as fit.
fn wrap_legend(entries: &[String]) -> Vec<String> {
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

/// An indented outline, with a task on each line.
fn mission_lines(mission: &Mission) -> Vec<String> {
    let mut lines: Vec<String> = mission.outline().iter().map(|row| task_line(mission, row)).collect();
    if let Some(fit) = &mission.curve_fit {
        lines.push(format!("error {:.4}", fit.error));
    }
    lines
}

fn task_line(mission: &Mission, row: &Row) -> String {
    let task = &mission.nodes[row.node];
    let branches = row.stems.replace('│', "|").replace('├', "+");
    let mut line = format!("{branches}{:>2} {}", task.id, task.label);
    for &(kind, other) in &row.others {
        let verb = if kind == EdgeKind::Unlocks { "unlocks" } else { "joins" };
        line += &format!(", {verb} {}", mission.nodes[other].id);
    }
    if task.difficulty > 0.0 {
        let bar_length = task.difficulty.min(FULL_BAR_DIFFICULTY) as usize / DIFFICULTY_PER_BAR_MARK;
        line += &format!(" {:3} {}", task.difficulty, "#".repeat(bar_length));
    }
    line
}

/// Only the first map of the front is drawn.
fn skirmish_lines(skirmish: &Skirmish) -> Vec<String> {
    let Some(best) = skirmish.front.first() else { return Vec::new() };
    let scores: Vec<String> =
        OBJECTIVES.iter().zip(&best.scores).map(|(name, score)| format!("{name} {score:.2}")).collect();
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
    let mut lines = picture::lines(&relief.picture(relief.page.size));
    if let Some(error) = relief.error {
        lines.push(format!("error {error:.4}"));
    }
    lines
}
