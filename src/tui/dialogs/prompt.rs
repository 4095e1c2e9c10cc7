//! A line of text to type.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::Notice;
use super::{centred, draw_box};
use crate::base::error::Result;
use crate::base::text::printable;
use crate::tui::component::{Component, KeyPress, Reply, Request};
use crate::tui::context::Context;
use crate::tui::screens::garden::editing;
use crate::tui::system::keyboard::in_latin;

const LONGEST: usize = 2000;
/// Columns kept in view after the cursor.
const LOOK_AHEAD: u16 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PromptFor {
    Seed,
    FileName,
    RecipeName,
    /// Of the parameter that is being tuned.
    Value,
    /// An L-system's axiom and rules, which take effect as they are typed.
    Rules,
}

pub struct Prompt {
    purpose: PromptFor,
    /// The text on either side of the cursor.
    before: String,
    after: String,
    /// What is wrong with the rules as they stand. A figure that arrives late must not clear it.
    mistake: Option<String>,
}

impl Prompt {
    pub fn new(purpose: PromptFor, text: String) -> Self {
        Self { purpose, before: text, after: String::new(), mistake: None }
    }

    fn text(&self) -> String {
        format!("{}{}", self.before, self.after)
    }

    fn edit(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::Left if let Some(letter) = self.before.pop() => self.after.insert(0, letter),
            KeyCode::Right if !self.after.is_empty() => self.before.push(self.after.remove(0)),
            KeyCode::Home => self.after.insert_str(0, &std::mem::take(&mut self.before)),
            KeyCode::End => self.before.push_str(&std::mem::take(&mut self.after)),
            KeyCode::Delete if !self.after.is_empty() => _ = self.after.remove(0),
            KeyCode::Backspace => _ = self.before.pop(),
            code if in_latin(code) == KeyCode::Char('u') && key.modifiers == KeyModifiers::CONTROL => {
                self.before.clear();
            }
            KeyCode::Char(letter) if self.before.len() < LONGEST => self.before.push(letter),
            _ => {}
        }
    }

    fn accept(&self) -> Result<Reply> {
        let text = self.text();
        Ok(Reply::CloseAnd(match self.purpose {
            PromptFor::Value => Request::SetParameter(text),
            PromptFor::Rules if let Some(mistake) = &self.mistake => Request::Dialog(Box::new(Notice::new(
                format!("The figure keeps its last sound rules: {mistake}"),
            ))),
            PromptFor::Rules => return Ok(Reply::Close),
            _ if text.trim().is_empty() => return Ok(Reply::Close),
            PromptFor::Seed => Request::Generate(text.parse()?),
            PromptFor::FileName => Request::SaveAs(text),
            PromptFor::RecipeName => Request::CopyRecipe(text),
        }))
    }

    /// A rule is often wrong halfway through typing it. Then the last good figure stays.
    fn changed(&mut self, context: &Context) -> Reply {
        let (PromptFor::Rules, Some(order)) = (self.purpose, context.order()) else { return Reply::Handled };
        let changed = editing::change_system(order, &self.text());
        self.mistake = changed.as_ref().err().map(|error| error.message().to_owned());
        changed.map_or(Reply::Handled, Reply::order)
    }

    fn draw_frame(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) -> Rect {
        let (title, width) = match self.purpose {
            PromptFor::Seed => ("Seed: a number or a word", 48),
            PromptFor::FileName => ("Save in levels/ as", 48),
            PromptFor::RecipeName => ("Copy the recipe out, to edit, as", 48),
            PromptFor::Value => ("Value", 60),
            // At the foot, so that the figure stays in view.
            PromptFor::Rules => {
                let [_, foot] = Layout::vertical([Constraint::Fill(1), Constraint::Length(3)]).areas(window);
                let title = printable(
                    self.mistake
                        .as_deref()
                        .or(context.message.as_deref())
                        .unwrap_or("The axiom and the rules, separated by `; `"),
                );
                return draw_box(frame, foot, &title, "Enter closes", context.theme);
            }
        };
        draw_box(frame, centred(window, width, 1), title, "Enter accepts · Esc cancels", context.theme)
    }
}

impl Component for Prompt {
    fn draw(&self, frame: &mut Frame<'_>, window: Rect, context: &Context) {
        let area = self.draw_frame(frame, window, context);
        let before = Span::raw(printable(&self.before));
        let hidden = (before.width() as u16 + LOOK_AHEAD).saturating_sub(area.width);
        let after = printable(&self.after);
        let mut letters = after.chars();
        let cursor = Span::styled(letters.next().unwrap_or(' ').to_string(), context.theme.solid(None));
        let line = Line::from_iter([before, cursor, Span::raw(letters.as_str())]);
        frame.render_widget(Paragraph::new(line).scroll((0, hidden)), area);
    }

    fn press(&mut self, key: KeyPress, _window: Rect, context: &mut Context) -> Result<Reply> {
        match key.code() {
            KeyCode::Esc => Ok(Reply::Close),
            KeyCode::Enter => self.accept(),
            _ => {
                self.edit(key.event);
                Ok(self.changed(context))
            }
        }
    }

    fn paste(&mut self, text: &str, context: &mut Context) -> Result<Reply> {
        let lines: Vec<&str> =
            text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()).collect();
        let text = lines.join(if self.purpose == PromptFor::Rules { "; " } else { " " }).replace('\t', " ");
        for letter in text.chars().filter(|letter| !letter.is_control()) {
            self.edit(KeyCode::Char(letter).into());
        }
        Ok(self.changed(context))
    }
}
