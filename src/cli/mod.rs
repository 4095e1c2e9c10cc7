//! The commands. This is the program's entry point, not part of the library's API.

mod analyze;
mod args;
mod batch;
mod check;
mod console;
mod generate;
mod output;
mod play;
mod recipes;
mod search_bar;
mod setup;

use std::process::ExitCode;

use clap::Parser;

use self::args::{Command, CommandLine, PlayArgs};
use self::console::{CommandError, ExitStatus, report_error};

/// Runs the command line of this process.
pub fn run() -> ExitCode {
    let command = CommandLine::parse().command.unwrap_or_else(|| Command::Play(PlayArgs::default()));
    let status = match run_command(command) {
        Ok(status) => status,
        Err(CommandError::Failed(error)) => report_error(&error),
        Err(CommandError::PipeClosed) => ExitStatus::Success,
    };
    ExitCode::from(status as u8)
}

fn run_command(command: Command) -> Result<ExitStatus, CommandError> {
    match command {
        Command::Play(args) => play::play(args),
        Command::Run(args) => play::run_campaign(args),
        Command::Generate(args) => generate::run(&args),
        Command::Analyze(args) => analyze::run(&args),
        Command::Check(args) => check::run(&args),
        Command::List { json } => recipes::list(json),
        Command::New { name, from } => recipes::copy(&name, &from),
        Command::Config => setup::show_config(),
        Command::Completions { shell } => setup::print_completions(shell),
    }
}
