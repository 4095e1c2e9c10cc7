//! Takes the terminal over, and gives it back however the program ends.

use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    KeyboardEnhancementFlags, PopKeyboardEnhancementFlags, PushKeyboardEnhancementFlags,
};
use crossterm::terminal::{
    Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Rect;
use ratatui::{Frame, Terminal};

/// Flags of the kitty keyboard protocol.
const RELEASES: KeyboardEnhancementFlags =
    KeyboardEnhancementFlags::DISAMBIGUATE_ESCAPE_CODES.union(KeyboardEnhancementFlags::REPORT_EVENT_TYPES);
/// The alternate keys say what each types with Shift.
const ALL_KEYS: KeyboardEnhancementFlags = RELEASES
    .union(KeyboardEnhancementFlags::REPORT_ALL_KEYS_AS_ESCAPE_CODES)
    .union(KeyboardEnhancementFlags::REPORT_ALTERNATE_KEYS);

/// Never dropped, because ratatui's `Drop` panics if the terminal has closed.
type RawTerminal = ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>;

/// While this lives, the terminal is in raw mode and shows the alternate screen.
pub struct TerminalGuard {
    terminal: RawTerminal,
    reports_all_keys: bool,
}

impl TerminalGuard {
    pub fn enter() -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            // Whichever thread it was, the app cannot go on without its screen.
            std::process::exit(101);
        }));
        take_over().map(|terminal| Self { terminal, reports_all_keys: false }).inspect_err(|_| restore())
    }

    /// Returns the window's size.
    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> io::Result<Rect> {
        Ok(self.terminal.draw(draw)?.area)
    }

    /// Letters and space report their release only if every key is sent as an escape code. That costs dead
    /// keys and input methods, so it is asked for only while keys are held to play.
    pub fn report_all_keys(&mut self, wanted: bool) {
        if std::mem::replace(&mut self.reports_all_keys, wanted) != wanted {
            let flags = if wanted { ALL_KEYS } else { RELEASES };
            let _ = execute!(io::stdout(), PopKeyboardEnhancementFlags, PushKeyboardEnhancementFlags(flags));
        }
    }

    /// Starts from a blank screen, after something else may have used it.
    pub fn reenter(&mut self) -> io::Result<()> {
        self.while_away(|| ())
    }

    pub fn while_away<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        restore();
        let outcome = work();
        *self.terminal = ManuallyDrop::into_inner(take_over()?);
        self.reports_all_keys = false;
        execute!(io::stdout(), cursor::Hide)?;
        Ok(outcome)
    }
}

impl Drop for TerminalGuard {
    fn drop(&mut self) {
        restore();
    }
}

fn take_over() -> io::Result<RawTerminal> {
    enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture, Clear(ClearType::All))?;
    // An old Windows console has no such mode.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    // A terminal that can report key releases now will. The others ignore this, and Windows always does.
    let _ = execute!(io::stdout(), PushKeyboardEnhancementFlags(RELEASES));
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))
        .map(ManuallyDrop::new)
}

fn restore() {
    // These fail only when there is nothing to restore.
    let _ = execute!(io::stdout(), PopKeyboardEnhancementFlags);
    let _ = execute!(io::stdout(), DisableBracketedPaste);
    let _ = execute!(io::stdout(), DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
    let _ = disable_raw_mode();
}
