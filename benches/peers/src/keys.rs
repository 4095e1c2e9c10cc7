//! The time from a key to the end of the frame that answers it, in a real pseudo-terminal.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::Result;

const ROWS: u16 = 48;
const COLUMNS: u16 = 160;
/// Each frame ends by hiding the cursor.
const FRAME_END: &[u8] = b"\x1b[?25l";
const READ_BUFFER_BYTES: usize = 16 * 1024;
/// Each round is a move in each direction, and a new level.
const ROUNDS: usize = 200;
/// How long a quick player looks at a level before asking for the next.
const PAUSE_BEFORE_NEW_LEVEL: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct Latencies {
    pub moves: Vec<Duration>,
    pub new_levels: Vec<Duration>,
}

/// Our end of the app's terminal.
struct Terminal {
    keyboard: Box<dyn Write + Send>,
    output: Box<dyn Read + Send>,
    emulator: vt100::Parser,
}

impl Terminal {
    /// A frame that only says that a level is on its way does not count as the answer.
    fn time_key(&mut self, key: &[u8]) -> Result<Duration> {
        let began = Instant::now();
        self.keyboard.write_all(key)?;
        loop {
            let frame = self.read_frame()?;
            let elapsed = began.elapsed();
            self.emulator.process(&frame);
            if !self.emulator.screen().contents().contains("generating") {
                return Ok(elapsed);
            }
        }
    }

    fn read_frame(&mut self) -> Result<Vec<u8>> {
        let mut frame = Vec::new();
        let mut buffer = [0; READ_BUFFER_BYTES];
        while !frame.ends_with(FRAME_END) {
            let count = self.output.read(&mut buffer)?;
            if count == 0 {
                return Err("the app ended".into());
            }
            frame.extend(&buffer[..count]);
        }
        Ok(frame)
    }
}

pub fn measure(program: &str, recipe: &str) -> Result<Latencies> {
    let pty = native_pty_system().openpty(PtySize { rows: ROWS, cols: COLUMNS, ..PtySize::default() })?;
    let mut command = CommandBuilder::new(std::fs::canonicalize(program)?);
    command.args(["play", recipe, "--walk"]);
    command.env("COLORTERM", "truecolor");
    command.env_remove("NO_COLOR");
    let mut app = pty.slave.spawn_command(command)?;
    drop(pty.slave);
    let mut terminal = Terminal {
        output: pty.master.try_clone_reader()?,
        keyboard: pty.master.take_writer()?,
        emulator: vt100::Parser::new(ROWS.try_into()?, COLUMNS.try_into()?, 0),
    };

    // Wait for the first frame. It has the whole level revealed, so there is the most to draw.
    terminal.time_key(b"")?;
    let mut latencies = Latencies::default();
    for _ in 0..ROUNDS {
        for key in [b"h", b"j", b"k", b"l"] {
            latencies.moves.push(terminal.time_key(key)?);
        }
        std::thread::sleep(PAUSE_BEFORE_NEW_LEVEL);
        latencies.new_levels.push(terminal.time_key(b"r")?);
    }
    app.kill()?;
    Ok(latencies)
}
