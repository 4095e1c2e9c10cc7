//! The time from a key to the end of the frame that answers it, in a real pseudo-terminal.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::Result;

/// Each frame ends by hiding the cursor.
const FRAME_END: &[u8] = b"\x1b[?25l";
const PRESSES: usize = 200;
/// A quick player's time between two presses of `r`.
const LOOK: Duration = Duration::from_millis(250);

/// The median and the 99th percentile for a move, and for a new level.
pub fn latencies(program: &str, recipe: &str) -> Result<[[Duration; 2]; 2]> {
    let pair = native_pty_system().openpty(PtySize { rows: 48, cols: 160, ..PtySize::default() })?;
    let mut command = CommandBuilder::new(std::fs::canonicalize(program)?);
    command.args(["play", recipe, "--walk"]);
    let mut child = pair.slave.spawn_command(command)?;
    drop(pair.slave);
    let (mut screen, mut keys, mut shown) = (
        pair.master.try_clone_reader()?,
        pair.master.take_writer()?,
        vt100::Parser::new(48.try_into()?, 160.try_into()?, 0),
    );
    // A frame that only says that a level is on its way does not count.
    let mut press = |key: &[u8]| -> Result<Duration> {
        let began = Instant::now();
        keys.write_all(key)?;
        loop {
            let (mut frame, mut buffer) = (Vec::new(), [0; 1 << 14]);
            while !frame.ends_with(FRAME_END) {
                let count =
                    Some(screen.read(&mut buffer)?).filter(|count| *count > 0).ok_or("the app ended")?;
                frame.extend(&buffer[..count]);
            }
            let took = began.elapsed();
            shown.process(&frame);
            if !shown.screen().contents().contains("generating") {
                return Ok(took);
            }
        }
    };
    press(b"")?;
    press(b"v")?;
    let (mut moves, mut levels) = (Vec::new(), Vec::new());
    for _ in 0..PRESSES {
        for key in [b"h", b"j", b"k", b"l"] {
            moves.push(press(key)?);
        }
        std::thread::sleep(LOOK);
        levels.push(press(b"r")?);
    }
    child.kill()?;
    Ok([moves, levels].map(|mut times| {
        times.sort();
        [50, 99].map(|share| times[times.len() * share / 100 - 1])
    }))
}
