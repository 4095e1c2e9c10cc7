//! The commands. This is the program's entry point, not part of the library's API.

mod analyze;
mod args;
mod batch;
mod check;
mod console;
mod export;
mod generate;
mod new_shape;
mod output;
mod play;
mod recipes;
mod search_bar;
mod setup;

use std::process::ExitCode;

use clap::Parser;

use self::args::{CliCommand, CommandLine, PlayArgs};
use self::console::{CommandError, ExitStatus, report_error};
use crate::base::error::Error;

/// Runs the command line of this process.
pub fn run() -> ExitCode {
    // A Windows shell leaves wildcards to the program.
    let command = CommandLine::parse_from(wild::args_os())
        .command
        .unwrap_or_else(|| CliCommand::Play(PlayArgs::default()));
    let status = match run_command(command) {
        Ok(status) => status,
        Err(CommandError::Failed(error)) => report_error(&error),
        Err(CommandError::PipeClosed) => ExitStatus::Success,
    };
    ExitCode::from(status as u8)
}

/// Runs a command line that must succeed.
#[cfg(test)]
pub fn run_words(words: &[String]) {
    let command = CommandLine::try_parse_from(words).unwrap().command.unwrap();
    match run_command(command) {
        Err(CommandError::Failed(error)) => panic!("{error}"),
        status => assert!(matches!(status, Ok(ExitStatus::Success))),
    }
}

fn run_command(command: CliCommand) -> Result<ExitStatus, CommandError> {
    match command {
        CliCommand::Play(args) => play::play(args),
        CliCommand::Run(args) => play::run_campaign(args),
        CliCommand::Generate(args) => generate::run(&args),
        CliCommand::Analyze(args) => analyze::run(&args),
        CliCommand::Check(args) => check::run(&args),
        CliCommand::List { recipe, json } => recipes::list(recipe.as_deref(), json),
        CliCommand::New { name, from, tileset } => match new_shape::format_of(&name) {
            Some(format) => new_shape::write(&name, format, &from, tileset.as_deref()),
            None if tileset.is_some() => {
                Err(Error::input("`--tileset` is for a shape: NAME.tmx or NAME.tmj").into())
            }
            None => recipes::copy(&name, &from),
        },
        CliCommand::Config => setup::show_config(),
        CliCommand::Completions { shell } => setup::print_completions(shell),
    }
}
