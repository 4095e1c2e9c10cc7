//! The commands. This is the program's entry point, not part of the library's API.

mod analyze;
mod args;
mod batch;
mod check;
mod console;
mod generate;
mod recipes;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Args, Choice, Command, Play, Run};
use self::console::{Status, Stop, emit, open, say};
use crate::base::error::Error;
use crate::base::random::Seed;
use crate::files::{Opened, read_settings, settings_path};
use crate::formats::Format;
use crate::recipe::Recipe;
use crate::tui::{self, Settings, Start};

/// Runs the command line of this process.
pub fn run() -> ExitCode {
    let outcome = match Args::parse().command.unwrap_or_else(|| Command::Play(Play::default())) {
        Command::Play(args) => play(args),
        Command::Run(args) => descend(args),
        Command::Generate(args) => generate::run(&args),
        Command::Analyze(args) => analyze::run(&args),
        Command::Check(args) => check::run(&args),
        Command::List { json } => recipes::list(json),
        Command::New { name, from } => recipes::new(&name, &from),
        Command::Config => config(),
        Command::Completions { shell } => completions(shell),
    };
    let status = outcome.unwrap_or_else(|stop| match stop {
        Stop::Failed(error) => console::report(&error),
        Stop::PipeClosed => Status::Fine,
    });
    ExitCode::from(status as u8)
}

fn play(args: Play) -> Result<Status, Stop> {
    let path = args.source.unwrap_or_else(|| Recipe::DEFAULT.into());
    let source = args.choice.apply(open(&path)?)?;
    let seed = args.choice.seed_for(&source).unwrap_or_else(Seed::random);
    tui::run(Start::Source(source, path, seed), args.walk, true, say)?;
    Ok(Status::Fine)
}

fn descend(args: Run) -> Result<Status, Stop> {
    let start = match (Choice { settings: args.settings, ..Choice::default() }).apply(open(&args.source)?)? {
        _ if args.resume => Start::Resume,
        Opened::Recipe(recipe) => Start::Run(recipe, args.seed.unwrap_or_else(Seed::random)),
        _ => {
            return Err(Error::input("a run needs a recipe, and this is a finished level").into());
        }
    };
    tui::run(start, false, !args.no_adapt, say)?;
    Ok(Status::Fine)
}

fn config() -> Result<Status, Stop> {
    emit(Settings::DEFAULTS.as_bytes())?;
    let (own, path) = (read_settings()?, settings_path());
    let keyless = Settings::read(own.as_ref())?.keymap.keyless().join(", ");
    match own {
        None => say(format_args!("your own go in {}", path.display())),
        Some(_) if keyless.is_empty() => say(format_args!("your own, in {}, are in order", path.display())),
        Some(_) => say(format_args!("your own, in {}, leave no key for: {keyless}", path.display())),
    }
    Ok(Status::Fine)
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Stop> {
    // Only here are the names a closed list, since the commands also take paths and capitals.
    let with_names = |arg: clap::Arg| match arg.get_id().as_str() {
        "format" => arg.value_parser(Format::ALL.map(|known| known.0)),
        "from" => arg.value_parser(Recipe::builtin_names().collect::<Vec<_>>()),
        _ => arg,
    };
    let (mut command, mut script) =
        (Args::command().mut_subcommands(|command| command.mut_args(with_names)), Vec::new());
    clap_complete::generate(shell, &mut command, "mossgate", &mut script);
    emit(&script).map(|()| Status::Fine)
}
