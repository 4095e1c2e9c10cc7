//! `mossgate check`: proves levels, and lints recipes.

use std::path::Path;

use serde_json::json;

use super::args::{CheckArgs, IMPORT_SEED};
use super::console::{
    CommandError, ExitStatus, open_source, print_line, print_message, report_error, result_label,
};
use crate::base::error::Error;
use crate::base::geometry::Dir;
use crate::base::text::{pluralise, printable};
use crate::files::{MapOptions, Opened};
use crate::formats::json::object;
use crate::game::palette_lint;
use crate::level::Level;
use crate::level::stride::Stride;
use crate::proof::Budget;
use crate::recipe::lint::lint;
use crate::recipe::{Artifact, Recipe};
use crate::strip::level::Strip;
use crate::strip::physics::StripInput;

/// A strip's solution has one input for each tick of its physics.
const TICKS_PER_SECOND: f64 = 30.0;

/// Goes on past a bad source, and ends with the worst status.
pub fn run(args: &CheckArgs) -> Result<ExitStatus, CommandError> {
    let mut status = ExitStatus::Success;
    for source in &args.sources {
        status = status.max(check_source(source, args)?);
    }
    Ok(status)
}

fn check_source(source: &Path, args: &CheckArgs) -> Result<ExitStatus, CommandError> {
    let name = printable(&source.to_string_lossy());
    match open_source(source, &MapOptions { needs_ends: true, ..args.map.options() }) {
        Ok(Opened::Recipe(recipe)) if recipe.is_import() => check_graph(&name, &recipe, args),
        Ok(Opened::Recipe(recipe)) => check_recipe(&name, &recipe, args),
        Ok(Opened::Results(results)) => check_results(&name, results, args),
        Err(error) => Ok(report_error(&error)),
    }
}

/// Lays out a graph file, and proves the level.
fn check_graph(name: &str, import: &Recipe, args: &CheckArgs) -> Result<ExitStatus, CommandError> {
    match import.generate(&IMPORT_SEED.into()) {
        Ok(artifact) => check_level(name, &artifact.into_dungeon().unwrap_or_default(), args),
        Err(error) => Ok(report_error(&error)),
    }
}

fn check_results(name: &str, results: Vec<Artifact>, args: &CheckArgs) -> Result<ExitStatus, CommandError> {
    let count = results.len();
    let mut status = ExitStatus::Success;
    for (index, artifact) in results.into_iter().enumerate() {
        let label = result_label(name, index, count);
        let result_status = match artifact {
            Artifact::Dungeon(level) => check_level(&label, &level, args)?,
            Artifact::Strip(strip) => check_strip(&label, &strip, args)?,
            _ => {
                let message = format!("{label} is not a dungeon or a strip, so there is nothing to prove");
                report_error(&Error::input(message))
            }
        };
        status = status.max(result_status);
    }
    Ok(status)
}

fn check_level(name: &str, level: &Level, args: &CheckArgs) -> Result<ExitStatus, CommandError> {
    for warning in palette_lint::level_warnings(level) {
        print_message(warning.context(name).as_warning());
    }
    let strides = if args.diagonal { Stride::EIGHT_WAY } else { Stride::FOUR_WAY };
    let proof = level.prove_for(strides, args.proof_budget.map_or_else(Budget::default, Budget));
    let leak = leak_warning(level).filter(|_| !args.diagonal);
    let doubts: Vec<Error> = leak.into_iter().chain(idle_field_warning(level)).collect();
    for warning in &doubts {
        print_message(warning.clone().context(name).as_warning());
    }
    // A diagonal has two letters, so then the moves are set apart.
    let letters = |moves: &[Stride]| {
        let words = moves.iter().map(|stride| Dir::to_letters(&stride.directions().collect::<Vec<_>>()));
        words.collect::<Vec<_>>().join(if args.diagonal { " " } else { "" })
    };
    let solution = proof.solution.as_deref().map(letters);
    let trap = proof.trap.as_deref().map(letters);
    if args.json {
        print_present_fields(json!({
            "source": name,
            "verdict": proof.verdict,
            "solution": solution,
            "trap": trap,
            "reason": proof.reason,
            "warnings": (!doubts.is_empty()).then(|| doubts.iter().map(Error::message).collect::<Vec<_>>()),
        }))?;
    } else {
        let reason = proof.reason.unwrap_or_else(|| {
            let steps = pluralise(proof.solution.as_ref().map_or(0, Vec::len), "step");
            format!("won in {steps}, and no way of playing can spoil it")
        });
        print_line(format_args!("{name}: {}: {}", proof.verdict, printable(&reason)))?;
        if let (Some(solution), Some(trap)) = (solution, trap) {
            print_line(format_args!("  loses: {trap}\n  wins:  {solution}"))?;
        }
    }
    Ok(ExitStatus::from(proof.verdict))
}

/// A custom field never drives play, so one that sounds like a rule makes the verdict other than was meant.
fn idle_field_warning(level: &Level) -> Option<Error> {
    const LIKE_RULES: [&str; 9] =
        ["needs", "requires", "locked", "gives", "consumes", "dir", "channel", "open_when", "one_way"];
    level.entities.iter().find_map(|entity| {
        let field = LIKE_RULES.iter().find(|field| entity.extra.contains_key(**field))?;
        let message =
            format!("`{field}` has no effect on a `{}`, as at {}", entity.kind.type_name(), entity.at);
        Some(
            Error::input(message)
                .hint("a lock is a `door` with `needs`, and a one-way door a `valve` with `dir`"),
        )
    })
}

fn leak_warning(level: &Level) -> Option<Error> {
    let leaks = level.diagonal_leaks();
    let [one, other] = leaks.first()?;
    let more = if leaks.len() > 1 {
        format!(", and at {}", pluralise(leaks.len() - 1, "other corner"))
    } else {
        String::new()
    };
    let message =
        format!("a diagonal step would join parts that are kept apart, from {one} to {other}{more}");
    Some(Error::input(message).hint("if your game has eight moves, prove it with `--diagonal`"))
}

fn check_strip(name: &str, strip: &Strip, args: &CheckArgs) -> Result<ExitStatus, CommandError> {
    let proof = strip.prove();
    if args.json {
        let solution = proof.solution.as_deref().map(StripInput::to_digits);
        print_present_fields(json!({
            "source": name,
            "verdict": proof.verdict,
            "solution": solution,
            "reason": proof.reason,
        }))?;
    } else {
        let seconds = proof.solution.as_ref().map_or(0, Vec::len) as f64 / TICKS_PER_SECOND;
        let reason = proof.reason.unwrap_or_else(|| format!("won in {seconds:.1} seconds"));
        print_line(format_args!("{name}: {}: {reason}", proof.verdict))?;
    }
    Ok(ExitStatus::from(proof.verdict))
}

/// Prints a JSON object without its null fields.
fn print_present_fields(fields: serde_json::Value) -> Result<(), CommandError> {
    print_line(serde_json::Value::from(object(fields, &Default::default())))
}

fn check_recipe(name: &str, recipe: &Recipe, args: &CheckArgs) -> Result<ExitStatus, CommandError> {
    let report = lint(recipe);
    for warning in &report.warnings {
        print_message(warning.as_warning());
    }
    let status = match &report.failure {
        Some(error) => report_error(error),
        None => ExitStatus::Success,
    };
    if args.json {
        let warnings: Vec<&str> = report.warnings.iter().map(Error::message).collect();
        let error = report.failure.as_ref().map(Error::message);
        print_line(json!({
            "source": name,
            "kind": "recipe",
            "ok": error.is_none(),
            "error": error,
            "warnings": warnings,
        }))?;
    } else if report.failure.is_none() {
        let samples = report.samples;
        let made =
            if recipe.makes_dungeons() && !recipe.is_lenient() { "playable levels" } else { "results" };
        let warnings = pluralise(report.warnings.len(), "warning");
        print_line(format_args!("{name}: {samples} seeds gave {samples} {made}, with {warnings}"))?;
    }
    Ok(status)
}
