//! Draws one generation of an L-system: its rules, the string before and after them, and its drawing.
//!
//! A rule has one colour in all four. Under the strings stands its number too, which needs no colour.

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};

use super::view::draw_characters;
use super::watch::{Spelling, Watch};
use crate::base::colour::Rgb;
use crate::base::text::{pluralise, printable};
use crate::nature::drawing::Drawing;
use crate::nature::picture::Camera;
use crate::recipe::generations::TracedDrawing;
use crate::tui::settings::Theme;
use crate::tui::widgets::{first_shown, inside, panel, size_of};

/// Each is nearest to another of the terminal's basic hues.
const RULE_COLOURS: [Rgb; 6] = [
    Rgb([110, 205, 90]),
    Rgb([240, 205, 70]),
    Rgb([215, 115, 225]),
    Rgb([70, 205, 210]),
    Rgb([240, 95, 85]),
    Rgb([100, 135, 255]),
];
/// For the lines of symbols that were only copied, and of the symbol that is picked out.
const COPIED: Rgb = Rgb([120, 120, 120]);
const SELECTED: Rgb = Rgb::WHITE;
/// On a wide screen the drawing gets the rest.
const MOST_TEXT_COLUMNS: u16 = 72;
/// A row of letters, and the row of marks under it.
const ROWS_A_LINE: u16 = 2;
const BORDERS: u16 = 2;
/// The columns for a rule's number, its count and the borders.
const RULE_MARGIN: usize = 10;

fn rule_colour(rule: usize) -> Rgb {
    RULE_COLOURS[rule % RULE_COLOURS.len()]
}

/// The symbols that one application of a rule read, or those that it wrote.
struct Application {
    rule: usize,
    symbols: Range<usize>,
}

#[derive(Clone, Copy)]
enum Side {
    Before,
    After,
}

impl Watch {
    pub fn draw(&self, frame: &mut Frame<'_>, area: Rect, camera: Camera, braille: bool, theme: Theme) {
        let [rules, text, figure] = self.areas(area);
        let spare_lines = text.height.saturating_sub(2 * BORDERS) / ROWS_A_LINE;
        let needed_lines = self.parent.letters.len().div_ceil(self.letters_in_row(area));
        let parent_lines = needed_lines.min(usize::from(spare_lines / 3)).max(1) as u16;
        let parent_rows = if self.generation.number == 0 { 0 } else { parent_lines * ROWS_A_LINE + BORDERS };
        let [parent, word] =
            Layout::vertical([Constraint::Length(parent_rows), Constraint::Fill(1)]).areas(text);
        self.draw_rules(frame, rules, theme);
        self.draw_string(frame, parent, Side::Before, theme);
        self.draw_string(frame, word, Side::After, theme);

        let Some(drawn) = &self.drawing else { return };
        let title = format!("Generation {} of {}", self.generation.number, self.system.depth());
        frame.render_widget(panel(&title, theme), figure);
        let picture = inside(figure);
        let remark = match drawn {
            Err(error) => printable(&format!("It cannot be drawn: {}.", error.message())),
            Ok(traced) if traced.drawing.segments.is_empty() => "No symbol draws a line yet.".to_owned(),
            Ok(_) if picture.is_empty() => return,
            Ok(traced) => {
                let characters = self.coloured(traced).picture(camera, size_of(picture), braille, usize::MAX);
                return draw_characters(frame, picture, &characters, theme);
            }
        };
        frame.render_widget(Paragraph::new(remark).style(theme.faint()).wrap(Wrap { trim: true }), picture);
    }

    pub fn letters_in_row(&self, area: Rect) -> usize {
        usize::from(inside(self.areas(area)[1]).width).max(1)
    }

    /// For the rules, the strings and the drawing. Rules too long for the strings' column go across the top.
    fn areas(&self, area: Rect) -> [Rect; 3] {
        let width =
            if self.drawing.is_some() { (area.width / 20 * 11).min(MOST_TEXT_COLUMNS) } else { area.width };
        let columns = Layout::horizontal([Constraint::Length(width), Constraint::Fill(1)]);
        let rule_rows = (self.uses.len() as u16).min(area.height / 4).max(1) + BORDERS;
        let rows = Layout::vertical([Constraint::Length(rule_rows), Constraint::Fill(1)]);
        let longest = self.system.rule_texts().iter().map(|text| text.chars().count()).max().unwrap_or(0);
        if longest + RULE_MARGIN > width.into() {
            let [rules, rest] = rows.areas(area);
            let [text, figure] = columns.areas(rest);
            return [rules, text, figure];
        }
        let [left, figure] = columns.areas(area);
        let [rules, text] = rows.areas(left);
        [rules, text, figure]
    }

    /// What a rule did to the parent's symbol at `origin`, if one applied.
    fn application(&self, origin: usize, side: Side) -> Option<Application> {
        let successor = self.generation.successors.get(origin)?;
        let symbols = match side {
            Side::Before => origin..origin + 1,
            Side::After => successor.symbols.clone(),
        };
        Some(Application { rule: successor.rule?, symbols })
    }

    /// Each with how often it applied. The view keeps to that of the symbol that is picked out.
    fn draw_rules(&self, frame: &mut Frame<'_>, area: Rect, theme: Theme) {
        let selected = self.selected().and_then(|origin| self.generation.successors[origin].rule);
        let width = self.uses.iter().max().map_or(1, |most| most.to_string().len());
        let mut lines = Vec::new();
        for (rule, text) in self.system.rule_texts().into_iter().enumerate() {
            let ink = theme.ink(rule_colour(rule));
            lines.push(Line::from_iter([
                Span::styled(
                    format!("{}", rule + 1),
                    if selected == Some(rule) { ink.reversed() } else { ink },
                ),
                Span::styled(format!(" ×{:<width$} ", self.uses[rule]), theme.faint()),
                Span::styled(printable(text), ink),
            ]));
        }
        let hidden =
            first_shown(selected.unwrap_or(0) as i32, lines.len() as i32, inside(area).height.into());
        let title = pluralise(lines.len(), "rule");
        frame.render_widget(
            Paragraph::new(lines).scroll((hidden.max(0) as u16, 0)).block(panel(&title, theme)),
            area,
        );
    }

    fn string_title(&self, side: Side) -> String {
        let (number, word) = match side {
            Side::Before => (self.generation.number.saturating_sub(1), &self.generation.parent),
            Side::After => (self.generation.number, &self.generation.word),
        };
        let name = if number == 0 { "Axiom".to_owned() } else { format!("Generation {number}") };
        format!("{name} · {}", pluralise(word.symbols.len(), "symbol"))
    }

    /// The view keeps to the symbol that is picked out, or to what it became.
    fn draw_string(&self, frame: &mut Frame<'_>, area: Rect, side: Side, theme: Theme) {
        let spelling = match side {
            Side::Before => &self.parent,
            Side::After => &self.word,
        };
        let inner = inside(area);
        let width = usize::from(inner.width).max(1);
        let (line_count, shown) =
            (spelling.letters.len().div_ceil(width), usize::from(inner.height / ROWS_A_LINE));
        let selected = self.selected().and_then(|origin| self.application(origin, side));
        let focus = selected.map_or(0, |selected| spelling.letters_of(&selected.symbols).start / width);
        let first = first_shown(focus as i32, line_count as i32, shown as i32).max(0) as usize;

        let mut block = panel(&self.string_title(side), theme);
        if line_count > shown {
            let place = format!(" rows {}-{} of {line_count} ", first + 1, first + shown);
            block = block.title_bottom(Line::from(place).right_aligned());
        }
        frame.render_widget(block, area);
        let letters = spelling.letters.iter().enumerate().skip(first * width);
        for (index, &letter) in letters.take(shown * usize::from(inner.width)) {
            let x = inner.x + (index % width) as u16;
            let y = inner.y + (index / width - first) as u16 * ROWS_A_LINE;
            let (style, mark) = self.dress(spelling, index, side, theme);
            frame.buffer_mut()[(x, y)].set_char(letter).set_style(style);
            frame.buffer_mut()[(x, y + 1)].set_char(mark).set_style(style.not_reversed());
        }
    }

    /// The style of the letter at `index`, and its part of the mark `1───╯` under a rule's symbols.
    fn dress(&self, spelling: &Spelling, index: usize, side: Side, theme: Theme) -> (Style, char) {
        let symbol = spelling.symbol_at(index);
        let origin = match side {
            Side::Before => Some(symbol),
            Side::After => self.generation.origin(symbol),
        };
        let Some(Application { rule, symbols }) = origin.and_then(|origin| self.application(origin, side))
        else {
            return (if origin.is_some() { theme.faint() } else { Style::new() }, ' ');
        };
        let letters = spelling.letters_of(&symbols);
        let number = (rule + 1).to_string();
        let mark = match number.chars().nth(index - letters.start) {
            // Part of a number would name another rule.
            Some(_) if number.len() > letters.len() => '+',
            Some(digit) => digit,
            None if index + 1 == letters.end => '╯',
            None => '─',
        };
        let ink = theme.ink(rule_colour(rule));
        (if origin == self.selected() { ink.reversed() } else { ink }, mark)
    }

    /// Each line in the colour of the rule that wrote its symbol.
    fn coloured(&self, traced: &TracedDrawing) -> Drawing {
        let mut drawing = traced.drawing.clone();
        let mut selected = Vec::new();
        for (segment, &symbol) in drawing.segments.iter_mut().zip(&traced.symbols) {
            let origin = self.generation.origin(symbol);
            segment.colour =
                origin.and_then(|origin| self.generation.successors[origin].rule).map_or(COPIED, rule_colour);
            if origin.is_some() && origin == self.selected() {
                segment.colour = SELECTED;
                selected.push(*segment);
            }
        }
        // A cell has the colour of its latest line.
        drawing.segments.extend(selected);
        drawing
    }
}
