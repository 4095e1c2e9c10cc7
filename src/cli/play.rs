//! `mossgate play` and `mossgate run`, which open the terminal app.

use super::args::{PlayArgs, RecipeOptions, RunArgs};
use super::console::{CommandError, ExitStatus, open_source, print_message};
use crate::base::error::Error;
use crate::base::random::Seed;
use crate::files::{MapOptions, Opened};
use crate::recipe::Recipe;
use crate::tui::{self, PlayOptions, Start};

pub fn play(args: PlayArgs) -> Result<ExitStatus, CommandError> {
    let path = args.source.unwrap_or_else(|| Recipe::DEFAULT.into());
    let source = args.options.apply(open_source(&path, &args.map.options())?)?;
    let seed = args.options.seed_for(&source).unwrap_or_else(Seed::random);
    let options = PlayOptions { walk: args.walk, adapt: true };
    tui::run(Start::Source(source, path, seed), options, args.map.options(), print_message)?;
    Ok(ExitStatus::Success)
}

pub fn run_campaign(args: RunArgs) -> Result<ExitStatus, CommandError> {
    let options = RecipeOptions { settings: args.settings, ..RecipeOptions::default() };
    let source = options.apply(open_source(&args.source, &MapOptions::default())?)?;
    let start = if args.resume {
        Start::Resume
    } else if let Opened::Recipe(recipe) = source {
        Start::Run(recipe, args.seed.unwrap_or_else(Seed::random))
    } else {
        return Err(Error::input("a run needs a recipe, and this is a finished level").into());
    };
    tui::run(
        start,
        PlayOptions { walk: false, adapt: !args.no_adapt },
        MapOptions::default(),
        print_message,
    )?;
    Ok(ExitStatus::Success)
}
