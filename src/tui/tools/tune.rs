//! Changing a recipe's parameters, and seeing the result at once.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::close_on_escape;
use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::base::text::printable;
use crate::recipe::{Param, Recipe};
use crate::tui::component::{Component, KeyPress, Reply, Request};
use crate::tui::context::Context;
use crate::tui::dialogs::{Prompt, PromptFor};
use crate::tui::generation::{Job, Occasion, Order};
use crate::tui::settings::Theme;
use crate::tui::widgets::{inside, panel, wrap};

/// How many steps a page key changes a value by.
const LEAP: i64 = 10;

pub struct Tune {
    /// With the latest values, whether or not they gave a result.
    recipe: Recipe,
    selected: usize,
}

impl Tune {
    pub fn new(recipe: Recipe) -> Self {
        Self { recipe, selected: 0 }
    }

    pub fn follow(&mut self, recipe: Recipe) {
        self.selected = self.selected.min(recipe.params().len().saturating_sub(1));
        self.recipe = recipe;
    }

    /// Sets the selected parameter. Returns an order for the new result, unless the value is refused.
    pub fn set(&mut self, value: &str, context: &mut Context) -> Option<Order> {
        let name = self.param()?.name().to_owned();
        context.tuning_error = self.recipe.set(&name, value).err();
        if context.tuning_error.is_some() {
            return None;
        }
        Some(context.order()?.revised(self.recipe.clone(), Occasion::Tuning))
    }

    /// The part for the result, and its own below that.
    pub fn split(&self, area: Rect, context: &Context) -> [Rect; 2] {
        let command_rows = u16::try_from(self.command_rows(area, context).len()).unwrap_or(area.height);
        let height = self.list_rows(area, context) + command_rows + 2;
        Layout::vertical([Constraint::Fill(1), Constraint::Length(height)]).areas(area)
    }

    /// A long command comes before the list, and before the result.
    fn list_rows(&self, area: Rect, context: &Context) -> u16 {
        let spare = usize::from(inside(area).height).saturating_sub(self.command_rows(area, context).len());
        (self.recipe.params().len().min(spare) as u16).min(area.height / 4).max(1)
    }

    /// Half a command is worse than none, so one that does not fit is left out.
    fn command_rows(&self, area: Rect, context: &Context) -> Vec<String> {
        let inner = inside(area);
        let width = usize::from(inner.width.max(1));
        let mut rows = Vec::new();
        for row in wrap(&self.command_line(context), width) {
            // One word, such as a rule, may be wider than the pane.
            let letters: Vec<char> = row.chars().collect();
            rows.extend(letters.chunks(width).map(String::from_iter));
        }
        if rows.len() < inner.height.into() {
            return rows;
        }
        vec![context.keymap.fill("The command is too long for this window. {save} saves the recipe.")]
    }

    fn param(&self) -> Option<&Param> {
        self.recipe.params().get(self.selected)
    }

    /// What makes the same result from a shell.
    fn command_line(&self, context: &Context) -> String {
        if !self.recipe.has_source() {
            return context.keymap.fill("No command can name this recipe until {edit} copies it to a file.");
        }
        let seed = context.seed().to_string();
        // Set apart, a seed that starts with a hyphen would be taken for an option.
        let seed_words = if seed.starts_with('-') {
            vec![format!("--seed={seed}")]
        } else {
            vec!["--seed".to_owned(), seed]
        };
        let mut arguments = self.recipe.arguments();
        arguments.splice(1..1, seed_words);
        if let Some(Order { job: Job::Row(count), .. }) = context.order() {
            arguments.extend(["--count".to_owned(), count.to_string()]);
        }
        let words: Vec<String> = arguments.into_iter().map(quote_if_needed).collect();
        printable(&format!("mossgate generate {}", words.join(" ")))
    }

    fn param_lines(&self, theme: Theme) -> Vec<Line<'_>> {
        let params = self.recipe.params();
        let width = params.iter().map(|param| param.name().len()).max().unwrap_or(0);
        let mut lines = Vec::new();
        for (index, param) in params.iter().enumerate() {
            let (pointer, style) =
                if index == self.selected { ('▸', theme.solid(None)) } else { (' ', Style::new()) };
            lines.push(Line::from_iter([
                Span::raw(format!("{pointer} {:width$} ", param.name())),
                Span::styled(format!(" {:6} ", printable(&param.value())), style),
                Span::styled(format!(" {}", printable(param.help())), theme.faint()),
            ]));
        }
        if lines.is_empty() {
            lines.push(Line::raw("This recipe has none."));
        }
        lines
    }
}

fn quote_if_needed(word: String) -> String {
    if word.chars().all(|letter| letter.is_alphanumeric() || "-_=./".contains(letter)) {
        return word;
    }
    shlex::try_quote(&word).map(Into::into).unwrap_or_default()
}

impl Component for Tune {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        let (theme, rows) = (context.theme, self.list_rows(area, context));
        let [_, own] = self.split(area, context);
        let domain =
            self.param().map(|param| format!(" {} ", printable(&param.domain()))).unwrap_or_default();
        frame.render_widget(panel("Parameters", theme).title_top(Line::from(domain).right_aligned()), own);
        let [list, below] =
            Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(inside(own));
        let hidden = (self.selected as u16 + 1).saturating_sub(rows);
        frame.render_widget(Paragraph::new(self.param_lines(theme)).scroll((hidden, 0)), list);
        let command = Paragraph::new(self.command_rows(area, context).join("\n"));
        frame.render_widget(command.style(theme.accent()), below);
    }

    fn press(&mut self, key: KeyPress, _area: Rect, _context: &mut Context) -> Result<Reply> {
        let Some(param) = self.param() else { return Ok(close_on_escape(key)) };
        let count = self.recipe.params().len();
        let value = match (key.direction(), key.code()) {
            (Some(Dir::North), _) => {
                self.selected = (self.selected + count - 1) % count;
                None
            }
            (Some(Dir::South), _) => {
                self.selected = (self.selected + 1) % count;
                None
            }
            (Some(Dir::East), _) => param.nudged(1),
            (Some(Dir::West), _) => param.nudged(-1),
            (_, KeyCode::PageUp) => param.nudged(LEAP),
            (_, KeyCode::PageDown) => param.nudged(-LEAP),
            (_, KeyCode::Backspace | KeyCode::Delete) => Some(param.usual()),
            (_, KeyCode::Enter) => return Ok(Reply::dialog(Prompt::new(PromptFor::Value, param.value()))),
            _ => return Ok(close_on_escape(key)),
        };
        Ok(value.map_or(Reply::Handled, |value| Reply::Ask(Request::SetParameter(value))))
    }

    fn advice(&self, _context: &Context) -> String {
        "{north}{south} choose  {west}{east} PgUp PgDn change  Enter types  Del resets  Esc closes".to_owned()
    }
}
