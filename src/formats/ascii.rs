//! Results as plain text.

use crate::base::text::{pluralise, printable, printable_lines};
use crate::game::appearance::{Appearances, GOAL, PLAYER};
use crate::grammar::graph::EdgeKind;
use crate::level::Level;
use crate::level::mission::Mission;
use crate::nature::picture::{self, Camera};
use crate::recipe::Artifact;
use crate::skirmish::{GAS, MINERALS, MOUNTAIN, OBJECTIVES, Skirmish};

const LEGEND_WIDTH: usize = 78;

pub fn write(artifact: &Artifact) -> String {
    let lines = match artifact {
        Artifact::Dungeon(level) => dungeon(level),
        Artifact::Mission(mission) => outline(mission),
        Artifact::Tiles(tiles) => return tiles.rows().iter().map(|row| printable(row) + "\n").collect(),
        Artifact::Skirmish(maps) => skirmish(maps),
        Artifact::Drawing(it) => {
            picture::lines(&it.picture(it.camera(), it.page.size, it.page.braille, usize::MAX))
        }
        Artifact::Relief(it) => picture::lines(&it.picture(it.page.size))
            .into_iter()
            .chain(it.error.map(|error| format!("error {error:.4}")))
            .collect(),
        Artifact::Rock(it) => picture::lines(&it.picture(Camera::OBLIQUE, it.page.size)),
        Artifact::Strip(strip) => strip.rows(),
        Artifact::Text(text) => return printable_lines(text) + "\n",
    };
    lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
}

fn dungeon(level: &Level) -> Vec<String> {
    let marks = Appearances::new(level);
    let mut lines: Vec<String> = marks.picture(level).rows().map(String::from_iter).collect();
    let mut legend = vec![format!("{PLAYER} start"), format!("{GOAL} goal")];
    legend.extend(level.legend.iter().map(|terrain| format!("{} {}", terrain.glyph, terrain.name)));
    legend.extend(marks.legend(level).iter().map(|(mark, meaning)| format!("{} {meaning}", mark.glyph)));
    lines.extend([String::new(), String::new()]);
    for entry in legend {
        match lines.last_mut() {
            Some(line) if line.chars().count() + entry.chars().count() <= LEGEND_WIDTH => {
                line.push_str(&(entry + "   "))
            }
            _ => lines.push(entry + "   "),
        }
    }
    let facts = [
        level.recipe.clone(),
        level.seed.as_ref().map(|seed| format!("seed {seed}")),
        (!level.rooms.is_empty()).then(|| pluralise(level.rooms.len(), "room")),
        level.solution.as_ref().map(|moves| format!("won in {}", pluralise(moves.len(), "step"))),
        level.curve_fit.as_ref().map(|fit| format!("curve error {:.4}", fit.error)),
    ];
    lines.extend(
        Some(facts.into_iter().flatten().collect::<Vec<_>>().join(", ")).filter(|facts| !facts.is_empty()),
    );
    let patterns = level.mission.as_ref().map(Mission::patterns).unwrap_or_default();
    lines.extend((!patterns.is_empty()).then(|| format!("loops: {}", patterns.join(", "))));
    lines
}

fn skirmish(maps: &Skirmish) -> Vec<String> {
    let Some(field) = maps.front.first() else { return Vec::new() };
    let scores: Vec<String> =
        OBJECTIVES.iter().zip(&field.scores).map(|(name, score)| format!("{name} {score:.2}")).collect();
    let legend =
        format!("1-{} bases   {MINERALS} minerals   {GAS} gas   {MOUNTAIN} mountains", field.bases.len());
    let caption =
        format!("the best all-rounder of a front of {}; `json` and `toml` hold them all", maps.front.len());
    field
        .map
        .rows()
        .map(String::from_iter)
        .chain([String::new(), legend, scores.join(", "), caption])
        .collect()
}

fn outline(mission: &Mission) -> Vec<String> {
    let line = |row: &crate::grammar::graph::outline::Row| {
        let task = &mission.nodes[row.node];
        let notes = row.others.iter().map(|&(kind, other)| {
            let verb = if kind == EdgeKind::Unlocks { "unlocks" } else { "joins" };
            format!(", {verb} {}", mission.nodes[other].id)
        });
        let stems = row.stems.replace('│', "|").replace('├', "+");
        let bar = if task.difficulty > 0.0 {
            format!(" {:3} {}", task.difficulty, "#".repeat(task.difficulty.min(100.0) as usize / 2))
        } else {
            String::new()
        };
        format!("{stems}{:>2} {}{}{bar}", task.id, task.label, notes.collect::<String>())
    };
    let error = mission.curve_fit.as_ref().map(|fit| format!("error {:.4}", fit.error));
    mission.outline().iter().map(line).chain(error).collect()
}
