//! What screens, tools and dialogs have in common: each owns its state, its keys and its drawing.
//!
//! A component changes only itself and the shared [`Context`]. For anything more, such as another level
//! or a dialog, it replies with a [`Request`], which the app carries out.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::context::Context;
use super::generation::Order;
use super::screens::Screen;
use super::settings::Action;
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::base::random::Seed;
use crate::base::text::printable;
use crate::game::Command;

/// Input comes with the `area` that the component is drawn in, so drawing has nothing to remember.
pub trait Component {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context);

    fn press(&mut self, key: KeyPress, area: Rect, context: &mut Context) -> Result<Reply>;

    fn click(&mut self, _cell: Position, _area: Rect, _context: &mut Context) -> Result<Reply> {
        Ok(Reply::Ignored)
    }

    /// The mouse has moved to `cell`.
    fn hover(&mut self, _cell: Position, _area: Rect, _context: &mut Context) -> Result<Reply> {
        Ok(Reply::Ignored)
    }

    /// The mouse wheel has turned a notch, up to the north or down to the south.
    fn wheel(&mut self, _dir: Dir, _area: Rect, _context: &mut Context) -> Result<Reply> {
        Ok(Reply::Ignored)
    }

    /// Pasted text is never taken for keys.
    fn paste(&mut self, _text: &str, context: &mut Context) -> Result<Reply> {
        context.tell("There is nowhere to paste here. {type-seed} takes a seed.");
        Ok(Reply::Handled)
    }

    /// Whether it wants ticks. While nothing does, the app sleeps.
    fn is_moving(&self) -> bool {
        false
    }

    fn tick(&mut self, _context: &mut Context) -> Result<Reply> {
        Ok(Reply::Handled)
    }

    /// What the keys do here. Each `{action}` is replaced by its key.
    fn advice(&self, _context: &Context) -> String {
        String::new()
    }

    /// The line under it.
    fn status_line(&self, _width: u16, context: &Context) -> Line<'static> {
        let text = context.message.clone().unwrap_or_else(|| context.keymap.fill(&self.advice(context)));
        Line::raw(format!(" {}", printable(&text)))
    }
}

/// A key, with what it is bound to on the screen on show.
#[derive(Clone, Copy, Debug)]
pub struct KeyPress {
    pub event: KeyEvent,
    pub action: Option<Action>,
}

impl KeyPress {
    /// The arrow that a notch of the wheel stands for in a list.
    pub fn of_wheel(dir: Dir) -> Self {
        Self { event: if dir == Dir::North { KeyCode::Up } else { KeyCode::Down }.into(), action: None }
    }

    pub fn code(self) -> KeyCode {
        self.event.code
    }

    pub fn direction(self) -> Option<Dir> {
        match self.action {
            Some(Action::Play(Command::Move(dir))) => Some(dir),
            _ => None,
        }
    }

    /// For a digit, which of a numbered list it picks, from 0.
    pub fn list_index(self) -> Option<usize> {
        match self.code() {
            KeyCode::Char(digit @ '1'..='9') => Some(digit as usize - '1' as usize),
            _ => None,
        }
    }
}

pub enum Reply {
    /// The app may use the key itself.
    Ignored,
    Handled,
    Close,
    Ask(Request),
    CloseAnd(Request),
}

impl Reply {
    pub fn order(order: Order) -> Self {
        Self::Ask(Request::Order(Box::new(order)))
    }

    pub fn dialog(dialog: impl Component + 'static) -> Self {
        Self::Ask(Request::Dialog(Box::new(dialog)))
    }
}

pub enum Request {
    Order(Box<Order>),
    /// The recipe in use, with this seed.
    Generate(Seed),
    /// A recipe's name, or a file.
    Open(PathBuf),
    Dialog(Box<dyn Component>),
    /// The same result begun again. The screen as it is can be gone back to.
    Restart(Box<Screen>),
    /// What the action's key would do with no dialog open.
    Press(KeyPress),
    SaveAs(String),
    Overwrite(PathBuf),
    /// Copies the recipe in use to a file of this name, and edits that.
    CopyRecipe(String),
    /// A value for the parameter that is being tuned.
    SetParameter(String),
}
