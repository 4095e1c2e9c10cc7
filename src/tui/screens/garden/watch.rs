//! Stepping through the generations of an L-system, and through the symbols that each one rewrote.

use std::ops::Range;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use crate::base::error::Result;
use crate::base::geometry::Dir;
use crate::grammar::lsystem::{Generation, LString};
use crate::recipe::generations::{SeededSystem, TracedDrawing};
use crate::tui::component::{KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::settings::Action;

/// Numbers are shown to two decimal places.
const ROUNDING: f64 = 100.0;

/// A string as characters, of which a symbol with numbers has several.
pub struct Spelling {
    pub letters: Vec<char>,
    /// Where each symbol begins in `letters`, and then where the last one ends.
    starts: Vec<usize>,
}

impl Spelling {
    fn new(word: &LString) -> Self {
        let mut letters = Vec::new();
        let mut starts = vec![0];
        for (index, &symbol) in word.symbols.iter().enumerate() {
            let letter = word.letter(symbol);
            letters.push(if letter.is_control() { '?' } else { letter });
            // Adding zero turns -0 into 0.
            let rounded = |number: &f64| (libm::round(number * ROUNDING) / ROUNDING + 0.0).to_string();
            let numbers: Vec<String> = word.numbers(index).iter().map(rounded).collect();
            if !numbers.is_empty() {
                letters.extend(format!("({})", numbers.join(",")).chars());
            }
            starts.push(letters.len());
        }
        Self { letters, starts }
    }

    pub fn letters_of(&self, symbols: &Range<usize>) -> Range<usize> {
        self.starts[symbols.start]..self.starts[symbols.end]
    }

    pub fn symbol_at(&self, letter: usize) -> usize {
        self.starts.partition_point(|&start| start <= letter) - 1
    }
}

pub struct Watch {
    pub system: SeededSystem,
    pub generation: Generation,
    pub parent: Spelling,
    pub word: Spelling,
    /// `None` if there is no turtle. An early generation may be one that cannot be drawn.
    pub drawing: Option<Result<TracedDrawing>>,
    /// How many symbols each rule rewrote.
    pub uses: Vec<usize>,
    /// The indices of the parent's symbols that a rule rewrote.
    rewritten: Vec<usize>,
    /// An index into `rewritten`.
    cursor: usize,
}

impl Watch {
    pub fn new(system: SeededSystem, number: usize) -> Result<Self> {
        let generation = system.generation(number)?;
        let mut uses = vec![0; system.rule_texts().len()];
        let mut rewritten = Vec::new();
        for (index, successor) in generation.successors.iter().enumerate() {
            if let Some(rule) = successor.rule {
                uses[rule] += 1;
                rewritten.push(index);
            }
        }
        Ok(Self {
            parent: Spelling::new(&generation.parent),
            word: Spelling::new(&generation.word),
            drawing: system.draw(&generation.word),
            system,
            generation,
            uses,
            rewritten,
            cursor: 0,
        })
    }

    /// The same generation of an edited system. The last stays the last, so that a change of depth shows.
    pub fn carried_over(&self, system: SeededSystem) -> Result<Self> {
        let number =
            if self.is_at_last() { system.depth() } else { self.generation.number.min(system.depth()) };
        Self::new(system, number)
    }

    /// The index of the parent's symbol that is picked out, unless no rule applied.
    pub fn selected(&self) -> Option<usize> {
        self.rewritten.get(self.cursor).copied()
    }

    pub fn press(&mut self, key: KeyPress, area: Rect, context: &mut Context) -> Result<Reply> {
        context.message = None;
        let number = self.generation.number;
        match key.action {
            Some(Action::NextGeneration) if self.is_at_last() => {
                context.tell("This is the last generation. {deeper} adds another.");
            }
            Some(Action::NextGeneration) => *self = Self::new(self.system.clone(), number + 1)?,
            Some(Action::PreviousGeneration) => {
                *self = Self::new(self.system.clone(), number.saturating_sub(1))?;
            }
            _ if let Some(dir) = key.direction() => self.move_cursor(dir, self.letters_in_row(area)),
            _ if key.code() == KeyCode::Home => self.cursor = 0,
            _ if key.code() == KeyCode::End => self.cursor = self.rewritten.len().saturating_sub(1),
            _ if key.code() == KeyCode::Esc => return Ok(Reply::Close),
            _ => return Ok(Reply::Ignored),
        }
        Ok(Reply::Handled)
    }

    fn is_at_last(&self) -> bool {
        self.generation.number >= self.system.depth()
    }

    /// To the next rewritten symbol, or by about a row of the new string.
    fn move_cursor(&mut self, dir: Dir, row_length: usize) {
        let Some(selected) = self.selected() else { return };
        let start = |index: usize| self.word.letters_of(&self.generation.successors[index].symbols).start;
        let first_from = |letter: usize| self.rewritten.partition_point(|&index| start(index) < letter);
        let back = self.cursor.saturating_sub(1);
        let cursor = match dir {
            Dir::West => back,
            Dir::East => self.cursor + 1,
            Dir::North => first_from(start(selected).saturating_sub(row_length)).min(back),
            Dir::South => first_from(start(selected) + row_length),
        };
        self.cursor = cursor.min(self.rewritten.len() - 1);
    }
}
