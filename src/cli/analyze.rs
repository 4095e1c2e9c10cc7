//! `mossgate analyze`.

use std::path::Path;

use serde_json::json;

use super::args::Analyze;
use super::console::{Status, Stop, emit_line, open};
use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::base::text::{counted, printable};
use crate::files::Opened;
use crate::recipe::Artifact;
use crate::recipe::measure::Metric;
use crate::strip::measure::compression_distance;

#[derive(Default)]
struct Tally {
    count: usize,
    values: Vec<(&'static str, Vec<f64>)>,
    last_map: Option<Grid<char>>,
}

impl Tally {
    fn add(&mut self, artifact: Artifact) {
        let mut measured: Vec<_> = Metric::ALL
            .iter()
            .filter_map(|(name, metric)| Some((*name, metric.of(&artifact).ok()?)))
            .collect();
        let map = match artifact {
            Artifact::Dungeon(level) => Some(level.map),
            Artifact::Strip(strip) => Some(strip.map),
            _ => None,
        };
        measured.extend(
            self.last_map
                .iter()
                .zip(&map)
                .map(|(last, map)| ("compression_distance", compression_distance(last, map))),
        );
        (self.count, self.last_map) = (self.count + 1, map);
        for (name, value) in measured {
            match self.values.iter_mut().find(|(known, _)| *known == name) {
                Some((_, values)) => values.push(value),
                None => self.values.push((name, vec![value])),
            }
        }
    }

    fn add_source(&mut self, source: &Path, args: &Analyze) -> Result<()> {
        match args.choice.apply(open(source)?)? {
            Opened::Recipe(recipe) => {
                let first = args.choice.seed.clone().unwrap_or_else(|| 0.into());
                (0..if recipe.is_import() { 1 } else { args.count })
                    .try_for_each(|index| recipe.generate(&first.plus(index)).map(|it| self.add(it)))?;
            }
            Opened::Levels(levels) => {
                for mut level in levels {
                    level.solution = level.prove().solution;
                    self.add(Artifact::Dungeon(Box::new(level)));
                }
            }
            Opened::Strips(strips) => strips.into_iter().for_each(|strip| self.add(Artifact::Strip(strip))),
        }
        Ok(())
    }
}

pub fn run(args: &Analyze) -> std::result::Result<Status, Stop> {
    let mut tally = Tally::default();
    if let Ok(entries) = std::fs::read_dir(&args.source) {
        let is_level = |path: &std::path::PathBuf| {
            path.extension().is_some_and(|it| {
                ["toml", "json", "txt", "dot"].iter().any(|known| it.eq_ignore_ascii_case(known))
            })
        };
        let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).filter(is_level).collect();
        paths.sort();
        paths.iter().try_for_each(|path| tally.add_source(path, args))?;
    } else {
        tally.add_source(&args.source, args)?;
    }
    if tally.values.is_empty() {
        return Err(Error::input(format!("{} has nothing to measure", args.source.display())).into());
    }
    let rows = tally.values.into_iter().map(|(name, mut values)| {
        values.sort_by(f64::total_cmp);
        (
            name,
            [
                values[0],
                values[values.len() / 2],
                values.iter().sum::<f64>() / values.len() as f64,
                values[values.len() - 1],
            ],
        )
    });
    if args.json {
        let metrics: serde_json::Value = rows
            .map(|(name, [min, median, mean, max])| {
                (name, json!({ "min": min, "median": median, "mean": mean, "max": max }))
            })
            .collect();
        emit_line(
            json!({ "source": args.source.to_string_lossy(), "count": tally.count, "metrics": metrics }),
        )?;
    } else {
        emit_line(format_args!(
            "{}: {}\n{:20}{:>10}{:>10}{:>10}{:>10}",
            printable(&args.source.to_string_lossy()),
            counted(tally.count, "result"),
            "",
            "min",
            "median",
            "mean",
            "max"
        ))?;
        rows.into_iter().try_for_each(|(name, figures)| {
            emit_line(format_args!("{name:20}{}", figures.map(|figure| format!("{figure:10.2}")).concat()))
        })?;
    }
    Ok(Status::Fine)
}
