//! The same work, done by others.

use std::process::Command;
use std::time::Duration;

use mossgate::{Artifact, Recipe};

use crate::{Result, median_time};

fn stdout_of(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    if output.status.success() { Ok(String::from_utf8(output.stdout)?) } else { Err("it did not run".into()) }
}

/// rot.js's dungeon. The script times itself, which leaves out Node's start.
pub fn digger() -> Result<Duration> {
    let seconds = stdout_of(Command::new("node").args(["-e", include_str!("../digger.js")]))?;
    Ok(Duration::try_from_secs_f64(seconds.trim().parse()?)?)
}

#[cfg(feature = "mapgen")]
pub fn cave(width: usize, height: usize) -> Result<Duration> {
    use mapgen::{
        AreaStartingPosition, CellularAutomata, CullUnreachable, MapBuilder, NoiseGenerator, XStart, YStart,
    };
    median_time(|_| {
        Ok(MapBuilder::new(width, height)
            .with(NoiseGenerator::uniform())
            .with(CellularAutomata::new())
            .with(AreaStartingPosition::new(XStart::CENTER, YStart::CENTER))
            .with(CullUnreachable::new())
            .build())
    })
}

#[cfg(not(feature = "mapgen"))]
pub fn cave(_: usize, _: usize) -> Result<Duration> {
    Err("it was not built".into())
}

#[cfg(feature = "dcc-lsystem")]
pub fn plant() -> Result<Duration> {
    median_time(|_| {
        let mut builder = dcc_lsystem::LSystemBuilder::new();
        let mut token = |name| builder.token(name);
        let [f, push, pop, left, right] = [token("F"), token("["), token("]"), token("+"), token("-")];
        builder.axiom(vec![f]);
        builder.transformation_rule(f, vec![f, push, right, f, pop, f, push, left, f, pop, push, f, pop]);
        let mut system = builder.finish();
        system.step_by(9);
        Ok(system.render())
    })
}

#[cfg(not(feature = "dcc-lsystem"))]
pub fn plant() -> Result<Duration> {
    Err("it was not built".into())
}

/// Golly, on the random grid that `steps` start with. The time that it takes to start and to read the
/// grid is taken off.
pub fn life(steps: &str) -> Result<Duration> {
    let soup = Recipe::from_toml(
        "soup.toml",
        &format!("format = 1\n{}", steps.replace("steps = 1000", "steps = 0")),
    )?;
    let Artifact::Tiles(tiles) = soup.generate(&0.into())? else { return Err("no soup was made".into()) };
    // In Golly's RLE format, `o` is alive, `b` is dead and `$` ends a row.
    let cells = tiles.rows().join("$\n").replace('#', "o").replace('.', "b");
    let file = std::env::temp_dir().join(format!("soup-{}.rle", std::process::id()));
    std::fs::write(
        &file,
        format!("#CXRLE Pos=-512,-512\nx = 1024, y = 1024, rule = B3/S23:T1024,1024\n{cells}!\n"),
    )?;
    let time_steps =
        |steps| median_time(|_| stdout_of(Command::new("bgolly").args(["-q", "-q", "-m", steps]).arg(&file)));
    let whole = time_steps("1000");
    let start_up = time_steps("0");
    std::fs::remove_file(file)?;
    Ok(whole?.saturating_sub(start_up?))
}
