//! `mossgate generate`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::args::Generate;
use super::console::{Status, Stop, emit, open, report, say};
use crate::base::error::{Error, ErrorKind};
use crate::base::random::Seed;
use crate::base::text::printable;
use crate::base::watch::{Event, Progress, Watch};
use crate::dungeon::level::Level;
use crate::dungeon::proof::{Proof, Verdict};
use crate::dungeon::rules::Board;
use crate::files::{Existing, Opened, file_stem, save};
use crate::formats::Format;
use crate::recipe::{Artifact, Recipe};
use crate::strip::level::Strip;
use crate::strip::physics::Course;

/// Results held at once for each thread. They are written in order, a batch at a time.
const BATCH: u64 = 32;
/// A search that is over this soon shows no progress.
const BRIEF: Duration = Duration::from_millis(300);

struct Sink<'a> {
    format: Format,
    path: Option<&'a Path>,
    several: bool,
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
    let seed = args.choice.seed_for(&opened);
    match opened {
        Opened::Recipe(recipe) => {
            generate(&recipe, seed, args, &Sink { format, path, several: args.count.is_some() })
        }
        _ if args.count.is_some_and(|count| count > 1) => {
            Err(Error::input("`--count` is for recipes, and this is a finished level").into())
        }
        Opened::Strips(strips) => {
            convert_strips(&Sink { format, path, several: strips.len() > 1 || args.count.is_some() }, strips)
        }
        Opened::Levels(levels) => {
            convert(&Sink { format, path, several: levels.len() > 1 || args.count.is_some() }, levels)
        }
    }
}

fn generate(recipe: &Recipe, seed: Option<Seed>, args: &Generate, sink: &Sink<'_>) -> Result<Status, Stop> {
    let first = seed.unwrap_or_else(|| {
        let seed = Seed::random();
        say(format_args!("seed {seed}"));
        seed
    });
    let count = args.count.unwrap_or(1);
    let threads = args.jobs.map_or(usize::from(count == 1), usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| Error::input(format!("cannot start threads: {error}")))?;
    let shares_screen = sink.path.is_none() && std::io::IsTerminal::is_terminal(&std::io::stdout());
    let bar = if count > 1 && !shares_screen { ProgressBar::new(count) } else { ProgressBar::hidden() };
    let (batch, mut status) = (BATCH * pool.current_num_threads() as u64, Status::Fine);
    for start in (0..count).step_by(batch as usize) {
        let one = |index| (index, make(recipe, &first.plus(index), sink.format, &bar, count == 1));
        let results: Vec<_> = pool
            .install(|| (start..count.min(start.saturating_add(batch))).into_par_iter().map(one).collect());
        for (index, result) in results {
            match result {
                Ok((bytes, proof)) => {
                    sink.put(
                        &format!(
                            "{}-{}",
                            file_stem(recipe.name()),
                            file_stem(&first.plus(index).to_string())
                        ),
                        &bytes,
                    )?;
                    status = proof.iter().map(judge).fold(status, Status::max);
                }
                Err(error) if error.kind() == ErrorKind::Unmet => status = bar.suspend(|| report(&error)),
                Err(error) => return Err(error.into()),
            }
        }
    }
    bar.finish_and_clear();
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
    let artifact = recipe.generate_watched(seed, &mut Watch::new(&mut observer).stopped_by(&stop));
    gauge.iter().for_each(ProgressBar::finish_and_clear);
    bar.inc(1);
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
fn convert(sink: &Sink<'_>, levels: Vec<Level>) -> Result<Status, Stop> {
    let mut status = Status::Fine;
    for (number, mut level) in (1..).zip(levels) {
        let proof = level.prove();
        status = status.max(judge(&proof));
        let own =
            level.solution.take().filter(|moves| Board::new(&level).replay(moves).is_some_and(|end| end.won));
        level.solution = own.or(proof.solution);
        sink.put(&format!("level-{number}"), &Artifact::Dungeon(Box::new(level)).export(sink.format)?)?;
    }
    Ok(status)
}

fn convert_strips(sink: &Sink<'_>, strips: Vec<Strip>) -> Result<Status, Stop> {
    let mut status = Status::Fine;
    for (number, course) in (1..).zip(strips.into_iter().map(Course::new)) {
        let outcome = course.prove();
        status = status.max(complain(outcome.verdict, outcome.reason.as_deref()));
        sink.put(
            &format!("strip-{number}"),
            &Artifact::Strip(Strip { solution: outcome.solution, ..course.strip }).export(sink.format)?,
        )?;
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
