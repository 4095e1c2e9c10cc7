//! `mossgate analyze`: the expressive range of a recipe or of some levels, after Smith and Whitehead.
//!
//! Each result is measured (`sample`), the measures are gathered (`statistics`), and the whole is written
//! as `text`, as `data` for other programs, or as a `chart`.

mod chart;
mod column;
mod data;
mod heat_map;
mod sample;
mod statistics;
mod text;

use std::path::{Path, PathBuf};

use self::heat_map::HeatMap;
use self::sample::{MeasuredResult, measure_seed};
use self::statistics::{FailedSeed, Statistics};
use super::args::{AnalyzeArgs, output_path};
use super::batch::Batch;
use super::console::{CommandError, ExitStatus, open_source, print_bytes, report_error, result_label};
use crate::base::error::{Error, ErrorKind};
use crate::files::{Existing, Opened, save};
use crate::recipe::{Artifact, Recipe};

/// The extensions of the files in a folder that are measured.
const LEVEL_EXTENSIONS: [&str; 6] = ["toml", "json", "txt", "dot", "tmx", "tmj"];

#[derive(Clone, Copy)]
enum AnalysisFormat {
    Text,
    Json,
    Csv,
    Png,
}

impl AnalysisFormat {
    const BY_EXTENSION: [(&str, Self); 4] =
        [("txt", Self::Text), ("json", Self::Json), ("csv", Self::Csv), ("png", Self::Png)];

    /// By the flags, or else by the extension of the output file.
    fn choose(args: &AnalyzeArgs) -> Result<Self, Error> {
        if args.json {
            return Ok(Self::Json);
        }
        if args.csv {
            return Ok(Self::Csv);
        }
        let Some(extension) = args.output.as_deref().and_then(Path::extension) else { return Ok(Self::Text) };
        let extension = extension.to_string_lossy().to_lowercase();
        match Self::BY_EXTENSION.iter().find(|(known, _)| *known == extension) {
            Some((_, format)) => Ok(*format),
            None => Err(Error::unknown("extension", &extension, Self::BY_EXTENSION.map(|(known, _)| known))),
        }
    }
}

pub fn run(args: &AnalyzeArgs) -> Result<ExitStatus, CommandError> {
    let format = AnalysisFormat::choose(args)?;
    let mut statistics = Statistics::new(&args.source.to_string_lossy());
    let mut status = ExitStatus::Success;
    if args.source.is_dir() {
        status = add_folder(&mut statistics, args)?;
    } else {
        add_source(&mut statistics, &args.source, args)?;
    }
    if statistics.columns.is_empty() {
        let error = match statistics.failures.pop() {
            Some(failure) => failure.error,
            None => Error::input(format!("{} has nothing to measure", args.source.display())),
        };
        return Err(error.into());
    }

    let heat_map = HeatMap::choose(&statistics.columns, args.axes.as_ref())?;
    let bytes = match format {
        AnalysisFormat::Text => text::render(&statistics, heat_map.as_ref()).into_bytes(),
        AnalysisFormat::Json => data::to_json(&statistics, heat_map.as_ref()).into_bytes(),
        AnalysisFormat::Csv => data::to_csv(&statistics)?,
        AnalysisFormat::Png => chart::render(&statistics, heat_map.as_ref())?,
    };
    match output_path(args.output.as_deref()) {
        Some(path) => save(path, &bytes, Existing::Replace)?,
        None => print_bytes(&bytes)?,
    }
    if !statistics.failures.is_empty() {
        status = status.max(ExitStatus::Unmet);
    }
    Ok(status)
}

/// Measures the files of a folder. A bad one is reported, and the rest go on.
fn add_folder(statistics: &mut Statistics, args: &AnalyzeArgs) -> Result<ExitStatus, CommandError> {
    let mut status = ExitStatus::Success;
    for path in level_files(&args.source)? {
        match add_source(statistics, &path, args) {
            Ok(()) => {}
            Err(CommandError::Failed(error)) => status = status.max(report_error(&error)),
            Err(CommandError::PipeClosed) => return Err(CommandError::PipeClosed),
        }
    }
    Ok(status)
}

/// In order of name.
fn level_files(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let entries = std::fs::read_dir(folder)
        .map_err(|error| Error::input(format!("cannot read {}: {error}", folder.display())))?;
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| has_level_extension(path));
    paths.sort();
    Ok(paths)
}

fn has_level_extension(path: &Path) -> bool {
    let Some(extension) = path.extension() else { return false };
    LEVEL_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn add_source(statistics: &mut Statistics, source: &Path, args: &AnalyzeArgs) -> Result<(), CommandError> {
    let file_name = source.file_name().unwrap_or_default().to_string_lossy();
    match args.options.apply(open_source(source, &args.map.options())?)? {
        Opened::Recipe(recipe) => {
            let name_in_folder = (source != args.source).then_some(file_name.as_ref());
            add_recipe(statistics, &recipe, name_in_folder, args)
        }
        Opened::Results(results) => {
            add_results(statistics, results, &file_name);
            Ok(())
        }
    }
}

/// Generates and measures a recipe's results. `name_in_folder` is its file's name if it is one of many.
fn add_recipe(
    statistics: &mut Statistics,
    recipe: &Recipe,
    name_in_folder: Option<&str>,
    args: &AnalyzeArgs,
) -> Result<(), CommandError> {
    let first_seed = args.options.seed.clone().unwrap_or_else(|| 0.into());
    // In a folder of levels, a graph counts as one level.
    let count = if recipe.is_import() && name_in_folder.is_some() { 1 } else { args.count };
    let make = |index| measure_seed(recipe, &first_seed.plus(index));
    Batch::with_bar(count, args.jobs).run(make, |index, (result, effort)| {
        // The steps and rules of different recipes cannot be added up.
        if name_in_folder.is_none() {
            statistics.add_effort(recipe, effort);
        }
        let seed = first_seed.plus(index);
        let label = match name_in_folder {
            Some(name) => format!("{name}:{seed}"),
            None => seed.to_string(),
        };
        match result {
            Ok(measured) => statistics.add(label, measured),
            Err(error) if error.kind() == ErrorKind::Unmet => {
                statistics.failures.push(FailedSeed { label, error });
            }
            Err(error) => return Err(error.into()),
        }
        Ok(())
    })
}

fn add_results(statistics: &mut Statistics, results: Vec<Artifact>, file_name: &str) {
    let count = results.len();
    for (index, mut artifact) in results.into_iter().enumerate() {
        // Several metrics follow the solution, and a file's own may be missing or wrong.
        if let Artifact::Dungeon(level) = &mut artifact {
            level.solution = level.prove().solution;
        }
        statistics.add(result_label(file_name, index, count), MeasuredResult::new(artifact));
    }
}
