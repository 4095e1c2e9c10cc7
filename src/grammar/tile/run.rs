//! Runs a tile grammar, one turn of one instruction at a time.

use super::code_grid::Field;
use super::matches::Matches;
use super::program::{Action, Instruction, TileGrammar};
use super::rule::Code;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::observer::{Event, Observer, Preview};
use crate::base::random::Rng;
use crate::grammar::canvas::Tiles;

/// An instruction with what it remembers between turns.
enum State<'a> {
    Act { action: &'a Action, most: usize, taken: usize, matches: Option<Box<Matches<'a>>> },
    Sequence(Vec<State<'a>>),
    Priority(Vec<State<'a>>),
}

struct Run<'r, 'w> {
    field: Field<'r>,
    /// The tiles as they were, to make frames from.
    before: &'r Tiles,
    rng: &'r mut Rng,
    observer: &'r mut Observer<'w>,
    turns: usize,
    most_turns: usize,
    most_work: usize,
}

impl TileGrammar {
    /// Only the cells of `mask`, if there is one, may be written.
    pub fn run(
        &self,
        tiles: &mut Tiles,
        mask: Option<&Grid<bool>>,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        let field = Field::new(tiles, self.alphabet.clone(), mask)?;
        limits::TILE_MATCHES.check(self.root.variants() * field.area)?;
        // Without `steps`, enough for a grammar that visits each cell many times over.
        let most_turns = self.steps.unwrap_or(50_000 + 20 * field.area);
        let most_work = if self.steps.is_some() {
            limits::TILE_WORK.max
        } else {
            (200_000_000 + 2_000 * field.area).min(limits::TILE_WORK.max)
        };
        let mut run = Run { field, before: tiles, rng, observer, turns: 0, most_turns, most_work };
        run.turn(&mut State::new(&self.root));
        let (is_cut_short, turns) = (run.is_spent() && self.steps != Some(run.turns), run.turns);
        let mut after = tiles.clone();
        run.field.store(&mut after);
        *tiles = after;
        if is_cut_short {
            observer.emit(Event::Notice(&format!("stopped after {turns} steps, the limit for a grammar that does not end; set `steps` to choose")));
        }
        Ok(())
    }
}

impl Instruction {
    fn variants(&self) -> usize {
        match self {
            Self::Act(Action::Rewrite(_, rules), _) => rules.len(),
            Self::Act(..) => 0,
            Self::Sequence(children) | Self::Priority(children) => children.iter().map(Self::variants).sum(),
        }
    }
}

impl<'a> State<'a> {
    fn new(instruction: &'a Instruction) -> Self {
        match instruction {
            Instruction::Act(action, most) => Self::Act { action, most: *most, taken: 0, matches: None },
            Instruction::Sequence(children) => Self::Sequence(children.iter().map(Self::new).collect()),
            Instruction::Priority(children) => Self::Priority(children.iter().map(Self::new).collect()),
        }
    }
}

impl Run<'_, '_> {
    fn is_spent(&self) -> bool {
        self.turns >= self.most_turns || self.field.work >= self.most_work
    }

    /// An action takes one turn. A branch runs to its end, and its children's counts then start
    /// again. Tells whether anything applied.
    fn turn(&mut self, state: &mut State<'_>) -> bool {
        let before = self.turns;
        let children = match state {
            State::Act { action, most, taken, matches } => {
                if *taken >= *most || self.is_spent() {
                    return false;
                }
                let applied = self.act(action, matches);
                *taken += usize::from(applied);
                return applied;
            }
            State::Sequence(children) => {
                children.iter_mut().for_each(|child| while self.turn(child) {});
                children
            }
            State::Priority(children) => {
                while children.iter_mut().any(|child| self.turn(child)) {}
                children
            }
        };
        for child in children {
            if let State::Act { taken, .. } = child {
                *taken = 0;
            }
        }
        self.turns > before
    }

    fn act<'a>(&mut self, action: &'a Action, matches: &mut Option<Box<Matches<'a>>>) -> bool {
        let field = &mut self.field;
        field.work += 10;
        let applied = match action {
            Action::Rewrite(manner, rules) => matches
                .get_or_insert_with(|| Box::new(Matches::new(rules, field)))
                .apply(*manner, field, self.rng, self.observer),
            Action::Path(path) => path.draw(field, self.rng),
            Action::Count(counting) => {
                field.work += 2 * field.area * counting.len();
                let code = |glyph| {
                    field.alphabet.glyphs.iter().position(|&known| known == glyph).unwrap_or(0) as Code
                };
                let changes = counting.changes(&field.cells[..field.area], field.size, code, self.rng);
                changes.into_iter().fold(false, |changed, (index, code)| {
                    (field.allows(index) && field.set(index, code)) | changed
                })
            }
        };
        if applied {
            self.turns += 1;
            self.observer.emit(Event::Frame(&|| {
                let mut frame = self.before.clone();
                self.field.store(&mut frame);
                Preview::Grid(frame.top())
            }));
        }
        applied
    }
}
