//! `mossgate analyze`: the expressive range of a recipe or of some levels, after Smith and Whitehead.

mod chart;
mod data;
mod sample;
mod statistics;
mod text;

use std::path::{Path, PathBuf};

use self::sample::Sample;
use self::statistics::Census;
use super::args::Analyze;
use super::batch::Batch;
use super::console::{Status, Stop, emit, open, report};
use crate::base::error::{Error, ErrorKind};
use crate::files::{Existing, Opened, save};
use crate::recipe::Artifact;

#[derive(Clone, Copy)]
enum Form {
    Text,
    Json,
    Csv,
    Png,
}

impl Form {
    fn of(args: &Analyze) -> Result<Self, Error> {
        let forms = [("txt", Self::Text), ("json", Self::Json), ("csv", Self::Csv), ("png", Self::Png)];
        let extension =
            args.output.as_deref().and_then(Path::extension).map(|it| it.to_string_lossy().to_lowercase());
        match extension {
            _ if args.json => Ok(Self::Json),
            _ if args.csv => Ok(Self::Csv),
            None => Ok(Self::Text),
            Some(extension) => forms
                .iter()
                .find(|form| form.0 == extension)
                .map(|form| form.1)
                .ok_or_else(|| Error::unknown("extension", &extension, forms.map(|form| form.0))),
        }
    }
}

pub fn run(args: &Analyze) -> Result<Status, Stop> {
    let (form, mut census, mut status) =
        (Form::of(args)?, Census::new(&args.source.to_string_lossy()), Status::Fine);
    if args.source.is_dir() {
        for path in levels_in(&args.source)? {
            match add(&mut census, &path, args) {
                Err(Stop::Failed(error)) => status = status.max(report(&error)),
                other => other?,
            }
        }
    } else {
        add(&mut census, &args.source, args)?;
    }
    if census.columns.is_empty() {
        let nothing = || Error::input(format!("{} has nothing to measure", args.source.display()));
        return Err(census.failures.pop().map_or_else(nothing, |(_, error)| error).into());
    }
    let range = census.range(args.axes.as_ref())?;
    let bytes = match form {
        Form::Text => text::write(&census, range.as_ref()).into_bytes(),
        Form::Json => data::json(&census, range.as_ref()).into_bytes(),
        Form::Csv => data::csv(&census)?,
        Form::Png => chart::write(&census, range.as_ref())?,
    };
    match args.output.as_deref().filter(|path| *path != Path::new("-")) {
        Some(path) => save(path, &bytes, Existing::Replace)?,
        None => emit(&bytes)?,
    }
    Ok(status.max(if census.failures.is_empty() { Status::Fine } else { Status::Unmet }))
}

fn levels_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let is_level = |path: &PathBuf| {
        path.extension().is_some_and(|it| {
            ["toml", "json", "txt", "dot"].iter().any(|known| it.eq_ignore_ascii_case(known))
        })
    };
    let entries = std::fs::read_dir(folder)
        .map_err(|error| Error::input(format!("cannot read {}: {error}", folder.display())))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).filter(is_level).collect();
    paths.sort();
    Ok(paths)
}

fn add(census: &mut Census, source: &Path, args: &Analyze) -> Result<(), Stop> {
    let name = source.file_name().unwrap_or_default().to_string_lossy();
    let artifacts: Vec<Artifact> = match args.choice.apply(open(source)?)? {
        Opened::Recipe(recipe) => {
            let first = args.choice.seed.clone().unwrap_or_else(|| 0.into());
            let is_alone = source == args.source;
            let batch =
                Batch::new(if recipe.is_import() && !is_alone { 1 } else { args.count }, args.jobs, true);
            return batch.run(
                |index| sample::generate(&recipe, &first.plus(index)),
                |index, (sample, effort)| {
                    let label = if is_alone {
                        first.plus(index).to_string()
                    } else {
                        format!("{name}:{}", first.plus(index))
                    };
                    if is_alone {
                        census.add_effort(&recipe, effort);
                    }
                    match sample {
                        Ok(sample) => census.add(label, sample),
                        Err(error) if error.kind() == ErrorKind::Unmet => {
                            census.failures.push((label, error))
                        }
                        Err(error) => return Err(error.into()),
                    }
                    Ok(())
                },
            );
        }
        Opened::Results(results) => results,
    };
    let several = artifacts.len() > 1;
    for (number, mut artifact) in (1..).zip(artifacts) {
        if let Artifact::Dungeon(level) = &mut artifact {
            level.solution = level.prove().solution;
        }
        census.add(if several { format!("{name}:{number}") } else { name.to_string() }, Sample::of(artifact));
    }
    Ok(())
}
