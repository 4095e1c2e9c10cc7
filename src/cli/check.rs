//! `mossgate check`.

use serde_json::json;

use super::args::Check;
use super::console::{Status, Stop, emit_line, open, report, say};
use crate::base::error::Error;
use crate::base::geometry::Dir;
use crate::base::text::{pluralise, printable};
use crate::base::verdict::Verdict;
use crate::files::Opened;
use crate::formats::json::object;
use crate::level::Level;
use crate::proof::Budget;
use crate::recipe::lint::lint;
use crate::recipe::{Artifact, Recipe};
use crate::strip::level::Strip;
use crate::strip::physics::{Course, Input};

/// Goes on past a bad source, and ends with the gravest status.
pub fn run(args: &Check) -> Result<Status, Stop> {
    let mut status = Status::Fine;
    for source in &args.sources {
        let name = printable(&source.to_string_lossy());
        match open(source) {
            Err(error) => status = status.max(report(&error)),
            Ok(Opened::Recipe(graph)) if graph.is_import() => {
                match graph.generate(&0.into()).map(Artifact::into_dungeon) {
                    Ok(laid_out) => status = status.max(level(&name, &laid_out.unwrap_or_default(), args)?),
                    Err(error) => status = status.max(report(&error)),
                }
            }
            Ok(Opened::Recipe(found)) => status = status.max(recipe(&name, &found, args)?),
            Ok(Opened::Results(results)) => {
                let several = results.len() > 1;
                for (number, artifact) in (1..).zip(results) {
                    let name = if several { format!("{name}:{number}") } else { name.clone() };
                    status = status.max(match artifact {
                        Artifact::Dungeon(found) => level(&name, &found, args)?,
                        Artifact::Strip(found) => strip(&name, found, args)?,
                        _ => report(&Error::input(format!(
                            "{name} is not a dungeon or a strip, so there is nothing to prove"
                        ))),
                    });
                }
            }
        }
    }
    Ok(status)
}

fn level(name: &str, level: &Level, args: &Check) -> Result<Status, Stop> {
    let proof = level.prove_within(args.proof_budget.map_or_else(Budget::default, Budget));
    let (solution, trap) =
        (proof.solution.as_deref().map(Dir::to_letters), proof.trap.as_deref().map(Dir::to_letters));
    if args.json {
        let fields = json!({ "source": name, "verdict": proof.verdict, "solution": solution, "trap": trap, "reason": proof.reason });
        emit_line(serde_json::Value::from(object(fields, &Default::default())))?;
    } else {
        let steps = || {
            format!(
                "won in {}, and no way of playing can spoil it",
                pluralise(solution.as_ref().map_or(0, String::len), "step")
            )
        };
        emit_line(format_args!(
            "{name}: {}: {}",
            proof.verdict,
            printable(&proof.reason.unwrap_or_else(steps))
        ))?;
        if let (Some(solution), Some(trap)) = (solution, trap) {
            emit_line(format_args!("  loses: {trap}\n  wins:  {solution}"))?;
        }
    }
    Ok(if proof.verdict == Verdict::Playable { Status::Fine } else { Status::Unmet })
}

fn strip(name: &str, strip: Strip, args: &Check) -> Result<Status, Stop> {
    let outcome = Course::new(strip).prove();
    if args.json {
        let fields = json!({ "source": name, "verdict": outcome.verdict, "solution": outcome.solution.as_deref().map(Input::spell), "reason": outcome.reason });
        emit_line(serde_json::Value::from(object(fields, &Default::default())))?;
    } else {
        let time =
            || format!("won in {:.1} seconds", outcome.solution.as_ref().map_or(0, Vec::len) as f64 / 30.0);
        emit_line(format_args!(
            "{name}: {}: {}",
            outcome.verdict,
            outcome.reason.clone().unwrap_or_else(time)
        ))?;
    }
    Ok(if outcome.verdict == Verdict::Playable { Status::Fine } else { Status::Unmet })
}

fn recipe(name: &str, recipe: &Recipe, args: &Check) -> Result<Status, Stop> {
    let found = lint(recipe);
    let samples = found.samples;
    found.warnings.iter().for_each(|warning| say(warning.as_warning()));
    let status = found.failure.as_ref().map_or(Status::Fine, report);
    if args.json {
        let warnings: Vec<_> = found.warnings.iter().map(|warning| warning.message()).collect();
        let error = found.failure.as_ref().map(|error| error.message());
        emit_line(
            json!({ "source": name, "kind": "recipe", "ok": error.is_none(), "error": error, "warnings": warnings }),
        )?;
    } else if status == Status::Fine {
        let made =
            if recipe.makes_dungeons() && !recipe.is_lenient() { "playable levels" } else { "results" };
        emit_line(format_args!(
            "{name}: {samples} seeds gave {samples} {made}, with {}",
            pluralise(found.warnings.len(), "warning")
        ))?;
    }
    Ok(status)
}
