//! `mossgate config` and `mossgate completions`, which help to set the program up.

use clap::{Arg, CommandFactory};
use clap_complete::Shell;

use super::args::CommandLine;
use super::console::{CommandError, ExitStatus, print_bytes, print_message};
use crate::files::{read_settings, settings_path};
use crate::formats::Format;
use crate::recipe::Recipe;
use crate::tui::Settings;

/// Prints the default settings, and checks the user's own.
pub fn show_config() -> Result<ExitStatus, CommandError> {
    print_bytes(Settings::DEFAULTS.as_bytes())?;
    let own_settings = read_settings()?;
    let unbound_actions = Settings::read(own_settings.as_ref())?.keymap.keyless().join(", ");
    let path = settings_path();
    let path = path.display();
    if own_settings.is_none() {
        print_message(format_args!("your own go in {path}"));
    } else if unbound_actions.is_empty() {
        print_message(format_args!("your own, in {path}, are in order"));
    } else {
        print_message(format_args!("your own, in {path}, leave no key for: {unbound_actions}"));
    }
    Ok(ExitStatus::Success)
}

pub fn print_completions(shell: Shell) -> Result<ExitStatus, CommandError> {
    let mut command = CommandLine::command().mut_subcommands(|command| command.mut_args(with_known_values));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "mossgate", &mut script);
    print_bytes(&script)?;
    Ok(ExitStatus::Success)
}

/// Gives an option the names to complete. Only here are they a closed list, since the commands also take
/// paths and capitals.
fn with_known_values(arg: Arg) -> Arg {
    match arg.get_id().as_str() {
        "format" => arg.value_parser(Format::ALL.map(|known| known.0)),
        "from" => arg.value_parser(Recipe::builtin_names().collect::<Vec<_>>()),
        _ => arg,
    }
}
