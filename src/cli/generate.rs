//! `mossgate generate`.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::args::Generate;
use super::batch::Batch;
use super::console::{Status, Stop, emit, open, report, say};
use crate::base::error::{Error, ErrorKind};
use crate::base::observer::{Event, Observer, Progress};
use crate::base::random::Seed;
use crate::base::text::printable;

use crate::base::verdict::Verdict;
use crate::files::{Existing, Opened, file_stem, holds_recipe, save};
use crate::formats::Format;
use crate::level::rules::Board;
use crate::proof::Proof;
use crate::recipe::{Artifact, Recipe};

use crate::strip::physics::Course;

/// A search that is over this soon shows no progress.
const BRIEF: Duration = Duration::from_millis(300);

struct Sink<'a> {
    format: Format,
    path: Option<&'a Path>,
    several: bool,
    accompanied: OnceCell<()>,
}

impl Sink<'_> {
    fn put(&self, stem: &str, bytes: &[u8]) -> Result<(), Stop> {
        match self.path {
            Some(folder) if self.several => {
                let name = PathBuf::from(format!("{stem}.{}", self.format.extension()));
                save(&folder.join(name), bytes, Existing::Replace)?;
            }
            Some(file) => save(file, bytes, Existing::Replace)?,
            None if self.several && ![Format::Json, Format::Png].contains(&self.format) => {
                emit(&[bytes, b"\n"].concat())?
            }
            None => emit(bytes)?,
        }
        if self.accompanied.set(()).is_ok()
            && let Some((name, bytes)) = self.format.companion()?
        {
            match self.path {
                Some(folder) if self.several => save(&folder.join(name), &bytes, Existing::Replace)?,
                Some(file) => save(&file.with_file_name(name), &bytes, Existing::Replace)?,
                None => say(format_args!(
                    "note: the map needs {name}, which is written beside it if `-o` is given"
                )),
            }
        }
        Ok(())
    }
}

pub fn run(args: &Generate) -> Result<Status, Stop> {
    let path = args.output.as_deref().filter(|path| *path != Path::new("-"));
    let format = match (args.format, path.and_then(Path::extension).filter(|_| args.count.is_none())) {
        (Some(format), _) => format,
        (None, Some(extension)) => Format::for_extension(&extension.to_string_lossy())?,
        (None, None) => Format::Ascii,
    };
    if format == Format::Png && path.is_none() && std::io::IsTerminal::is_terminal(&std::io::stdout()) {
        return Err(Error::input("an image cannot be shown on a terminal")
            .hint("name a file with `-o`")
            .into());
    }
    let opened = args.choice.apply(open(&args.source)?)?;
    path.into_iter().try_for_each(|path| spare_recipes(path, &opened))?;
    let seed = args.choice.seed_for(&opened);
    let sink = |results: usize| Sink {
        format,
        path,
        several: results > 1 || args.count.is_some(),
        accompanied: OnceCell::new(),
    };
    match opened {
        Opened::Recipe(recipe) => generate(&recipe, seed, args, &sink(1)),
        _ if args.count.is_some_and(|count| count > 1) => {
            Err(Error::input("`--count` is for recipes, and this is a finished level").into())
        }
        Opened::Results(results) => convert(&sink(results.len()), results),
    }
}

/// Recipes and levels are both `.toml`, so it is an easy slip to write the one over the other.
fn spare_recipes(path: &Path, source: &Opened) -> Result<(), Error> {
    let recipe = if let Opened::Recipe(recipe) = source { Some(recipe) } else { None };
    let is_source = recipe
        .and_then(|recipe| recipe.file.as_ref()?.canonicalize().ok())
        .is_some_and(|file| path.canonicalize().is_ok_and(|path| path == file));
    // An evolved plant is written as a recipe, and may replace an earlier one.
    let is_other = || !recipe.is_some_and(|recipe| recipe.has_step("evolve-plant")) && holds_recipe(path);
    if is_source || is_other() {
        return Err(Error::input(format!(
            "{} is a source that results are made from, and would be lost",
            path.display()
        ))
        .hint("choose another name, or remove it first"));
    }
    Ok(())
}

fn generate(recipe: &Recipe, seed: Option<Seed>, args: &Generate, sink: &Sink<'_>) -> Result<Status, Stop> {
    let first = seed.unwrap_or_else(|| {
        let seed = Seed::random();
        say(format_args!("seed {seed}"));
        seed
    });
    let count = args.count.unwrap_or(1);
    let shares_screen = sink.path.is_none() && std::io::IsTerminal::is_terminal(&std::io::stdout());
    let (batch, mut status) = (Batch::new(count, args.jobs, !shares_screen), Status::Fine);
    let format = sink.format;
    let one = |index| make(recipe, &first.plus(index), format, &batch.bar, count == 1);
    batch.run(one, |index, result| {
        match result {
            Ok((bytes, proof)) => {
                sink.put(
                    &format!("{}-{}", file_stem(recipe.name()), file_stem(&first.plus(index).to_string())),
                    &bytes,
                )?;
                status = proof.iter().map(judge).fold(status, Status::max);
            }
            Err(error) if error.kind() == ErrorKind::Unmet => status = batch.bar.suspend(|| report(&error)),
            Err(error) => return Err(error.into()),
        }
        Ok(())
    })?;
    Ok(status)
}

/// The bytes of one result, and its proof if it may be unplayable. A result that is made `alone` has
/// the progress bar for its searches, and Ctrl-C ends those with the best so far.
fn make(
    recipe: &Recipe,
    seed: &Seed,
    format: Format,
    bar: &ProgressBar,
    alone: bool,
) -> Result<(Vec<u8>, Option<Proof>), Error> {
    let (stop, began, mut gauge) = (Arc::new(AtomicBool::new(false)), Instant::now(), None);
    let mut observer = |event: Event<'_>| match event {
        Event::Notice(text) => bar.suspend(|| say(format_args!("note: {text}"))),
        Event::Progress(Progress { done, total, best }) if alone => {
            let gauge = gauge.get_or_insert_with(|| search_bar(&stop));
            if began.elapsed() > BRIEF {
                gauge.set_length(total as u64);
                gauge.set_message(if best.abs() < 1e8 {
                    format!("best cost {best:.4}")
                } else {
                    "demands not yet met".to_owned()
                });
                gauge.set_position(done as u64);
            }
        }
        _ => {}
    };
    let artifact = recipe.generate_observed(seed, &mut Observer::new(&mut observer).stopped_by(&stop));
    gauge.iter().for_each(ProgressBar::finish_and_clear);

    // From here on, Ctrl-C ends the program as usual.
    if stop.swap(true, Ordering::Relaxed) {
        say("note: the search was stopped; this is the best that it had found");
    }
    let artifact = artifact?;
    let proof = match &artifact {
        Artifact::Dungeon(level) if recipe.is_lenient() => Some(level.prove()),
        _ => None,
    };
    Ok((artifact.export(format)?, proof))
}

/// The first Ctrl-C sets `stop`, and a second ends the program.
fn search_bar(stop: &Arc<AtomicBool>) -> ProgressBar {
    let caught = flag::register_conditional_default(SIGINT, Arc::clone(stop))
        .and_then(|_| flag::register(SIGINT, Arc::clone(stop)));
    let template = if caught.is_ok() {
        "{bar:30} {pos}/{len}, {msg}; Ctrl-C keeps it"
    } else {
        "{bar:30} {pos}/{len}, {msg}"
    };
    ProgressBar::no_length()
        .with_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// A level is written whatever its verdict, but never with a solution that does not win.
fn convert(sink: &Sink<'_>, results: Vec<Artifact>) -> Result<Status, Stop> {
    let mut status = Status::Fine;
    for (number, mut artifact) in (1..).zip(results) {
        match &mut artifact {
            Artifact::Dungeon(level) => {
                let proof = level.prove();
                status = status.max(judge(&proof));
                let own = level
                    .solution
                    .take()
                    .filter(|moves| Board::new(level).replay(moves).is_some_and(|end| end.won));
                level.solution = own.or(proof.solution);
            }
            Artifact::Strip(strip) => {
                let outcome = Course::new(strip.clone()).prove();
                status = status.max(complain(outcome.verdict, outcome.reason.as_deref()));
                strip.solution = outcome.solution;
            }
            _ => {}
        }
        sink.put(&format!("level-{number}"), &artifact.export(sink.format)?)?;
    }
    Ok(status)
}

fn judge(proof: &Proof) -> Status {
    complain(proof.verdict, proof.reason.as_deref())
}

/// Says why a level is not playable, if it is not.
fn complain(verdict: Verdict, reason: Option<&str>) -> Status {
    if verdict == Verdict::Playable {
        return Status::Fine;
    }
    say(printable(&format!("{verdict}: {}", reason.unwrap_or_default())));
    Status::Unmet
}
