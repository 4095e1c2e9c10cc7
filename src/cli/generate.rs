//! `mossgate generate`: writes a recipe's results, or converts finished levels to another format.

use std::path::Path;

use indicatif::ProgressBar;

use super::args::{GenerateArgs, output_path};
use super::batch::Batch;
use super::console::{
    CommandError, ExitStatus, open_source, print_message, report_error, stdout_is_terminal,
};
use super::export::{Export, Exporter};
use super::output::{OutputTarget, ResultWriter};
use super::search_bar::SearchBar;
use crate::base::error::{Error, ErrorKind};
use crate::base::observer::{Event, Observer};
use crate::base::random::Seed;
use crate::base::text::printable;
use crate::base::verdict::Verdict;
use crate::files::{Opened, file_stem, holds_recipe};
use crate::formats::Format;
use crate::level::Level;
use crate::level::rules::Board;
use crate::proof::Proof;
use crate::recipe::{Artifact, Recipe};
use crate::strip::level::Strip;

pub fn run(args: &GenerateArgs) -> Result<ExitStatus, CommandError> {
    let path = output_path(args.output.as_deref());
    let format = choose_format(args, path)?;
    if format == Format::Png && path.is_none() && stdout_is_terminal() {
        return Err(Error::input("an image cannot be shown on a terminal")
            .hint("name a file with `-o`")
            .into());
    }
    let opened = args.options.apply(open_source(&args.source, &args.map.options())?)?;
    if let Some(path) = path {
        refuse_to_overwrite_recipe(path, &opened)?;
    }

    let holds_several = matches!(&opened, Opened::Results(results) if results.len() > 1);
    let target = if holds_several || args.count.is_some() {
        OutputTarget::for_several(path)
    } else {
        OutputTarget::for_one(path)
    };
    let exporter = Exporter::new(args, format, target.folder())?;
    let mut writer = ResultWriter::new(format, target);
    let seed = args.options.seed_for(&opened);
    match opened {
        Opened::Recipe(recipe) => {
            generate(&recipe, &seed.unwrap_or_else(announce_random_seed), args, &exporter, &mut writer)
        }
        Opened::Results(_) if args.count.is_some_and(|count| count > 1) => {
            Err(Error::input("`--count` is for recipes, and this is a finished level").into())
        }
        Opened::Results(results) => convert(results, &exporter, &mut writer),
    }
}

fn choose_format(args: &GenerateArgs, path: Option<&Path>) -> Result<Format, Error> {
    if let Some(format) = args.format {
        return Ok(format);
    }
    match path.and_then(Path::extension) {
        // With `--count` the path is a folder, whose extension means nothing.
        Some(extension) if args.count.is_none() => Format::for_extension(&extension.to_string_lossy()),
        _ => Ok(Format::Ascii),
    }
}

/// Recipes and levels are both `.toml`, so it is an easy mistake to write the one over the other.
fn refuse_to_overwrite_recipe(path: &Path, source: &Opened) -> Result<(), Error> {
    let would_lose_recipe = match source {
        Opened::Recipe(recipe) if is_file_of(recipe, path) => true,
        // An evolved plant is written as a recipe, and may replace an earlier one.
        Opened::Recipe(recipe) if recipe.exports_recipes() => false,
        _ => holds_recipe(path),
    };
    if would_lose_recipe {
        let message = format!("{} is a source that results are made from, and would be lost", path.display());
        return Err(Error::input(message).hint("choose another name, or remove it first"));
    }
    Ok(())
}

/// Whether `path` leads to the file that `recipe` was read from.
fn is_file_of(recipe: &Recipe, path: &Path) -> bool {
    let Some(file) = &recipe.file else { return false };
    match (file.canonicalize(), path.canonicalize()) {
        (Ok(file), Ok(path)) => file == path,
        _ => false,
    }
}

/// The seed is shown so that the result can be made again.
fn announce_random_seed() -> Seed {
    let seed = Seed::random();
    print_message(format_args!("seed {seed}"));
    seed
}

/// One generated result, ready to write.
struct ExportedResult {
    export: Export,
    /// For a level that may be unplayable.
    proof: Option<Proof>,
}

/// Makes and writes the results. A seed that gives none is reported, and the rest go on.
fn generate(
    recipe: &Recipe,
    first_seed: &Seed,
    args: &GenerateArgs,
    exporter: &Exporter,
    writer: &mut ResultWriter<'_>,
) -> Result<ExitStatus, CommandError> {
    let count = args.count.unwrap_or(1);
    // A bar would be drawn over results that go to the same screen.
    let batch = if writer.uses_stdout() && stdout_is_terminal() {
        Batch::hidden(count, args.jobs)
    } else {
        Batch::with_bar(count, args.jobs)
    };
    let make = |index| {
        let seed = first_seed.plus(index);
        let artifact = if count == 1 {
            generate_alone(recipe, &seed)
        } else {
            generate_in_batch(recipe, &seed, &batch.bar)
        };
        export(recipe, &artifact?, exporter)
    };

    let mut status = ExitStatus::Success;
    batch.run(make, |index, result| {
        match result {
            Ok(ExportedResult { export, proof }) => {
                let seed = first_seed.plus(index).to_string();
                writer.write(&format!("{}-{}", file_stem(recipe.name()), file_stem(&seed)), export)?;
                if let Some(proof) = proof {
                    status = status.max(report_verdict(proof.verdict, proof.reason.as_deref()));
                }
            }
            Err(error) if error.kind() == ErrorKind::Unmet => {
                status = batch.bar.suspend(|| report_error(&error));
            }
            Err(error) => return Err(error.into()),
        }
        Ok(())
    })?;
    Ok(status)
}

/// A lone result shows the progress of its searches, and Ctrl-C ends those with the best so far.
fn generate_alone(recipe: &Recipe, seed: &Seed) -> Result<Artifact, Error> {
    let mut search_bar = SearchBar::start();
    let stop = search_bar.stop_flag();
    let mut on_event = |event: Event<'_>| match event {
        Event::Notice(text) => print_note(text),
        Event::Progress(progress) => search_bar.update(progress),
        _ => {}
    };
    let result = recipe.generate_observed(seed, &mut Observer::new(&mut on_event).stopped_by(&stop));
    search_bar.finish();
    result
}

fn generate_in_batch(recipe: &Recipe, seed: &Seed, bar: &ProgressBar) -> Result<Artifact, Error> {
    let mut on_event = |event: Event<'_>| {
        if let Event::Notice(text) = event {
            bar.suspend(|| print_note(text));
        }
    };
    recipe.generate_observed(seed, &mut Observer::new(&mut on_event))
}

fn print_note(text: &str) {
    print_message(format_args!("note: {text}"));
}

fn export(recipe: &Recipe, artifact: &Artifact, exporter: &Exporter) -> Result<ExportedResult, Error> {
    let proof = match artifact {
        Artifact::Dungeon(level) if recipe.is_lenient() => Some(level.prove()),
        _ => None,
    };
    Ok(ExportedResult { export: exporter.export(artifact)?, proof })
}

/// A level is written whatever its verdict, but never with a solution that does not win.
fn convert(
    results: Vec<Artifact>,
    exporter: &Exporter,
    writer: &mut ResultWriter<'_>,
) -> Result<ExitStatus, CommandError> {
    let mut status = ExitStatus::Success;
    for (index, mut artifact) in results.into_iter().enumerate() {
        let result_status = match &mut artifact {
            Artifact::Dungeon(level) => solve_level(level),
            Artifact::Strip(strip) => solve_strip(strip),
            _ => ExitStatus::Success,
        };
        status = status.max(result_status);
        writer.write(&format!("level-{}", index + 1), exporter.export(&artifact)?)?;
    }
    Ok(status)
}

/// Proves a level. It keeps its own solution if that wins, and otherwise gets the proof's.
fn solve_level(level: &mut Level) -> ExitStatus {
    let proof = level.prove();
    let own_end = level.solution.as_ref().and_then(|moves| Board::new(level).replay(moves));
    if !own_end.is_some_and(|end| end.won) {
        level.solution = proof.solution;
    }
    report_verdict(proof.verdict, proof.reason.as_deref())
}

/// Proves a strip, and gives it the proof's solution.
fn solve_strip(strip: &mut Strip) -> ExitStatus {
    let proof = strip.prove();
    strip.solution = proof.solution;
    report_verdict(proof.verdict, proof.reason.as_deref())
}

/// Says why a level is not playable, if it is not.
fn report_verdict(verdict: Verdict, reason: Option<&str>) -> ExitStatus {
    if verdict != Verdict::Playable {
        print_message(printable(&format!("{verdict}: {}", reason.unwrap_or_default())));
    }
    ExitStatus::from(verdict)
}
