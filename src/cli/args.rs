//! The command line. The doc comments on commands and options are the text of `--help`.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::{Parser, Subcommand, value_parser};

use crate::base::error::Error;
use crate::base::geometry::Pos;
use crate::base::random::Seed;
use crate::files::{EndPlace, MapOptions, Opened};
use crate::formats::Format;
use crate::recipe::requirement::Requirement;
use crate::recipe::{Overrides, Recipe};

/// A graph file is laid out with this seed unless another is given, so that every command shows the layout
/// that `check` reports on.
pub const IMPORT_SEED: u64 = 0;
/// More threads than this are taken for a typing mistake.
const MAX_JOBS: i64 = 1024;
/// `analyze` keeps every result's values in memory.
const MAX_ANALYZED: u64 = 1_000_000;

const MAP_HEADING: &str = "Plain maps";

const AFTER_HELP: &str = "\
Examples:
  mossgate                                    play a fresh dungeon
  mossgate play keep --seed moss --set rooms=40
  mossgate generate temple -o level.json      write one for a game
  mossgate check levels/*.toml                can they be won? can they softlock?
  mossgate new mine                           copy a recipe out to edit

Exit status: 0 fine; 1 a level is not playable, or no result met the requirements; 2 bad input.";

/// Grows roguelike levels from grammars, proves that they can be won, and lets you play them.
#[derive(Debug, Parser)]
#[command(name = "mossgate", version, after_help = AFTER_HELP)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<CliCommand>,
}

#[derive(Debug, Subcommand)]
pub enum CliCommand {
    /// Open the app on a recipe or a level
    #[command(after_help = "\
Examples:
  mossgate play cyclic --seed moss
  mossgate play mine.toml            made again whenever the file is saved
  mossgate play my.dot --walk        lay out a graph, and look round it")]
    Play(PlayArgs),
    /// Play a run: several depths that adapt to how you play
    #[command(after_help = "\
Examples:
  mossgate run --seed moss
  mossgate run --resume")]
    Run(RunArgs),
    /// Write results from a recipe, or convert a level
    #[command(after_help = "\
Examples:
  mossgate generate temple --seed 7                       print it
  mossgate generate keep -o keep.tmx                      for Tiled, with its tileset
  mossgate generate cyclic --require loops=3.. -o a.png
  mossgate generate cyclic --mission                      its mission, as a graph
  mossgate generate temple --count 1000 --format json     a line for each
  mossgate generate temple --seed 7 --layout 1            the same mission, laid out anew")]
    Generate(GenerateArgs),
    /// Prove levels, and lint recipes
    #[command(after_help = "\
Examples:
  mossgate check levels/*.toml    can they be won? can they softlock?
  mossgate check mine.toml        rules that never fire, and other mistakes
  mossgate check map.txt --json   a plain map with @ and >")]
    Check(CheckArgs),
    /// Measure a recipe's results, a level, or a folder of levels
    #[command(after_help = "\
Examples:
  mossgate analyze temple --count 1000
  mossgate analyze keep --axes solution,locks -o range.png
  mossgate analyze levels --csv")]
    Analyze(AnalyzeArgs),
    /// Show the built-in recipes, or one recipe's parameters
    #[command(after_help = "\
Examples:
  mossgate list
  mossgate list temple")]
    List {
        /// A built-in recipe or a recipe file, to show with its parameters
        recipe: Option<PathBuf>,
        /// Print a line of JSON for each recipe
        #[arg(long)]
        json: bool,
    },
    /// Copy a recipe out to NAME.toml, to edit
    #[command(after_help = "\
Examples:
  mossgate new mine --from first
  mossgate play mine.toml
  mossgate new crypt.tmx       a room's shape, to draw in Tiled")]
    New {
        /// The new recipe's name or path; NAME.tmx or NAME.tmj starts a room's shape
        name: PathBuf,
        /// The recipe to copy
        #[arg(long, value_name = "RECIPE", default_value = Recipe::STARTER)]
        from: PathBuf,
        /// Draw the shape with the art of this Tiled tileset
        #[arg(long, value_name = "FILE.tsx", conflicts_with = "from")]
        tileset: Option<PathBuf>,
    },
    /// Print the default keys and colours, and check your own
    Config,
    /// Print a script that completes commands in a shell
    #[command(after_help = "\
Examples:
  mossgate completions bash > ~/.local/share/bash-completion/completions/mossgate
  mossgate completions fish > ~/.config/fish/completions/mossgate.fish")]
    Completions { shell: clap_complete::Shell },
}

/// Which of a recipe's results is wanted.
#[derive(Debug, Default, clap::Args)]
pub struct RecipeOptions {
    /// A number or a word [default: random]
    #[arg(long, value_name = "S", value_parser = parse_value::<Seed>)]
    pub seed: Option<Seed>,
    /// Set a parameter; `mossgate list RECIPE` shows them
    #[arg(long = "set", value_name = "K=V", value_parser = parse_setting)]
    pub settings: Vec<(String, String)>,
    /// Require a range of a property, such as loops=2..5 or "solution>=300"
    #[arg(long = "require", value_name = "REQUIREMENT", value_delimiter = ',', value_parser = parse_requirement)]
    pub requirements: Vec<Requirement>,
    /// The most results to try for a seed, to meet requirements or in a search [default: 500]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub budget: Option<u32>,
    /// Keep the seed's mission, and take its Nth other layout
    #[arg(long, value_name = "N")]
    pub layout: Option<u32>,
    /// Keep the mission and the layout, and take the Nth other decoration
    #[arg(long, value_name = "N")]
    pub decoration: Option<u32>,
}

impl RecipeOptions {
    /// Sets the options on a recipe. A finished level cannot take those that would change it.
    pub fn apply(&self, mut opened: Opened) -> Result<Opened, Error> {
        if let Opened::Recipe(recipe) = &mut opened {
            recipe.apply_settings(&self.settings)?;
            recipe.set_overrides(Overrides {
                requirements: self.requirements.clone(),
                budget: self.budget,
                layout: self.layout.unwrap_or(0),
                decoration: self.decoration.unwrap_or(0),
            })?;
        } else if self.needs_recipe() {
            let message = "`--set`, `--require` and rerolls are for recipes, and this is a finished level";
            return Err(Error::input(message));
        }
        Ok(opened)
    }

    fn needs_recipe(&self) -> bool {
        !self.settings.is_empty()
            || !self.requirements.is_empty()
            || self.layout.is_some()
            || self.decoration.is_some()
    }

    /// The seed to use, unless it is to be random.
    pub fn seed_for(&self, opened: &Opened) -> Option<Seed> {
        match (&self.seed, opened) {
            (Some(seed), _) => Some(seed.clone()),
            (None, Opened::Recipe(recipe)) if recipe.is_import() => Some(IMPORT_SEED.into()),
            (None, _) => None,
        }
    }
}

/// How to read another generator's text map.
#[derive(Debug, Default, clap::Args)]
pub struct MapArgs {
    /// The glyphs that are floor; then unknown ones are wall
    #[arg(long, value_name = "GLYPHS", allow_hyphen_values = true, help_heading = MAP_HEADING)]
    floor: Option<String>,
    /// The glyph that marks the start, or its tile
    #[arg(long, value_name = "GLYPH|X,Y", value_parser = parse_end, help_heading = MAP_HEADING)]
    start: Option<EndPlace>,
    /// The glyph that marks the goal, or its tile
    #[arg(long, value_name = "GLYPH|X,Y", value_parser = parse_end, help_heading = MAP_HEADING)]
    goal: Option<EndPlace>,
}

impl MapArgs {
    pub fn options(&self) -> MapOptions {
        MapOptions { floor: self.floor.clone(), start: self.start, goal: self.goal, needs_ends: false }
    }
}

/// The arguments of `mossgate run`.
#[derive(Debug, clap::Args)]
pub struct RunArgs {
    /// A recipe with a [run] table
    #[arg(default_value = crate::tui::RUN_RECIPE)]
    pub source: PathBuf,
    /// A number or a word [default: random]
    #[arg(long, value_name = "S", value_parser = parse_value::<Seed>)]
    pub seed: Option<Seed>,
    /// Set a parameter
    #[arg(long = "set", value_name = "K=V", value_parser = parse_setting)]
    pub settings: Vec<(String, String)>,
    /// Keep to the designer's curve, however you play
    #[arg(long)]
    pub no_adapt: bool,
    /// Go on with the run that was saved on quitting
    #[arg(long, conflicts_with_all = ["source", "seed", "settings", "no_adapt"])]
    pub resume: bool,
}

/// The arguments of `mossgate play`.
#[derive(Debug, Default, clap::Args)]
pub struct PlayArgs {
    /// A recipe's name, a file, or - for standard input [default: ruins]
    pub source: Option<PathBuf>,
    /// Start in walk mode, where nothing can hurt you
    #[arg(long)]
    pub walk: bool,
    #[command(flatten)]
    pub options: RecipeOptions,
    #[command(flatten)]
    pub map: MapArgs,
}

/// The arguments of `mossgate generate`.
#[derive(Debug, clap::Args)]
pub struct GenerateArgs {
    /// A recipe's name, a file, or - for standard input
    pub source: PathBuf,
    #[command(flatten)]
    pub options: RecipeOptions,
    /// Make N results, from seeds S, S+1, ...
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub count: Option<u64>,
    /// ascii, toml, json, dot, png, svg, tmx, tmj, obj or mario-ai [default: by the extension of -o, else ascii]
    #[arg(long, value_name = "F", value_parser = parse_value::<Format>)]
    pub format: Option<Format>,
    /// Write a dungeon's mission in place of its map; ascii, svg and png draw it as a graph
    #[arg(long)]
    pub mission: bool,
    /// Draw tmx, tmj or png with the art of this Tiled tileset
    #[arg(long, value_name = "FILE.tsx", conflicts_with = "mission")]
    pub tileset: Option<PathBuf>,
    /// The file to write; with --count, the folder
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Threads to use; the output is the same for any number [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MAX_JOBS))]
    pub jobs: Option<u16>,
    #[command(flatten)]
    pub map: MapArgs,
}

/// The arguments of `mossgate check`.
#[derive(Debug, clap::Args)]
pub struct CheckArgs {
    /// Levels or recipes, or - for standard input
    #[arg(required = true, value_name = "SOURCE")]
    pub sources: Vec<PathBuf>,
    #[command(flatten)]
    pub map: MapArgs,
    /// Print a line of JSON for each
    #[arg(long)]
    pub json: bool,
    /// The most work to spend on a proof, in moves looked at [default: 100000000]
    #[arg(long, value_name = "N")]
    pub proof_budget: Option<usize>,
    /// Prove for a game in which the player can also step diagonally, even past a corner
    #[arg(long)]
    pub diagonal: bool,
}

/// The arguments of `mossgate analyze`.
#[derive(Debug, clap::Args)]
pub struct AnalyzeArgs {
    /// A recipe's name, a file or a folder
    pub source: PathBuf,
    #[command(flatten)]
    pub options: RecipeOptions,
    /// How many of a recipe's results to measure, from seed 0 unless --seed is given
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = value_parser!(u64).range(1..=MAX_ANALYZED))]
    pub count: u64,
    /// The two properties of the heat map
    #[arg(long, value_name = "X,Y", value_parser = parse_axes)]
    pub axes: Option<AxisNames>,
    /// Print one line of JSON
    #[arg(long)]
    pub json: bool,
    /// Print a row of CSV for each result
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// The file to write: .png, .csv, .json or .txt
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MAX_JOBS))]
    pub jobs: Option<u16>,
    #[command(flatten)]
    pub map: MapArgs,
}

/// The properties on the two axes of a heat map.
#[derive(Clone, Debug)]
pub struct AxisNames {
    pub x: String,
    pub y: String,
}

/// The path that `-o` names, or `None` for standard output.
pub fn output_path(output: Option<&Path>) -> Option<&Path> {
    output.filter(|path| *path != Path::new("-"))
}

fn parse_value<T: FromStr<Err = Error>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: Error| error.one_line())
}

/// A parameter's name and value.
fn parse_setting(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("expected a name and a value, such as rooms=40")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

fn parse_requirement(text: &str) -> Result<Requirement, String> {
    Requirement::parse(text).map_err(|error| error.one_line())
}

fn parse_axes(text: &str) -> Result<AxisNames, String> {
    let (x, y) = text.split_once(',').ok_or("expected two properties, such as solution,locks")?;
    Ok(AxisNames { x: x.trim().to_owned(), y: y.trim().to_owned() })
}

fn parse_end(text: &str) -> Result<EndPlace, String> {
    if let Ok(mark) = text.parse() {
        return Ok(EndPlace::Mark(mark));
    }
    match text.split_once(',').map(|(x, y)| (x.trim().parse(), y.trim().parse())) {
        Some((Ok(x), Ok(y))) => Ok(EndPlace::Tile(Pos::new(x, y))),
        _ => Err("expected one glyph, or a tile such as 3,1".to_owned()),
    }
}
