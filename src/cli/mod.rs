//! The commands. This is the program's entry point, not part of the library's API.

mod analyze;
mod args;
mod check;
mod console;
mod generate;
mod recipes;

use std::process::ExitCode;

use clap::Parser;

use self::args::{Args, Choice, Command, Play, Run};
use self::console::{Status, Stop, open};
use crate::base::error::Error;
use crate::base::random::Seed;
use crate::files::Opened;
use crate::recipe::Recipe;
use crate::tui::{self, Start};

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
    };
    let status = outcome.unwrap_or_else(|stop| match stop {
        Stop::Failed(error) => console::report(&error),
        Stop::PipeClosed => Status::Fine,
    });
    ExitCode::from(status as u8)
}

fn play(args: Play) -> Result<Status, Stop> {
    let source = args.choice.apply(open(&args.source.unwrap_or_else(|| Recipe::DEFAULT.into()))?)?;
    let seed = args.choice.seed_for(&source).unwrap_or_else(Seed::random);
    tui::run(Start::Source(source, seed), args.walk, true, console::say)?;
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
    tui::run(start, false, !args.no_adapt, console::say)?;
    Ok(Status::Fine)
}
