//! The commands. This is the program's entry point, not part of the library's API.

mod args;
mod check;
mod console;
mod generate;
mod recipes;

use std::process::ExitCode;

use clap::Parser;

use self::args::{Args, Command, Play};
use self::console::{Status, Stop, open};
use crate::recipe::Recipe;

/// Runs the command line of this process.
pub fn run() -> ExitCode {
    let outcome = match Args::parse().command.unwrap_or_else(|| Command::Play(Play::default())) {
        Command::Play(args) => play(args),
        Command::Generate(args) => generate::run(&args),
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
    let source = args.source.unwrap_or_else(|| Recipe::DEFAULT.into());
    crate::tui::run(open(&source)?.with(&args.choice.settings)?, args.choice.seed)?;
    Ok(Status::Fine)
}
