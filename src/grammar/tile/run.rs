//! Runs a tile grammar, one turn of one action at a time, within a budget.

use super::code_grid::CodeGrid;
use super::program::{TileAction, TileGrammar, TileInstruction};
use super::rewriter::TileRewriter;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::grammar::automaton::CountingAutomaton;
use crate::grammar::canvas::Tiles;

// The budget of a grammar without `steps`: enough to visit each cell many times over.
const BASE_TURNS: usize = 50_000;
const TURNS_PER_CELL: usize = 20;
const BASE_WORK: usize = 200_000_000;
const WORK_PER_CELL: usize = 2_000;

// Rough costs, in the unit of `CodeGrid::work`. Even an action that looks at no cell takes some time.
const WORK_PER_ACTION: usize = 10;
const WORK_PER_COUNTED_CELL: usize = 2;

impl TileGrammar {
    /// Only the cells of `mask`, if there is one, may be written.
    pub fn run(
        &self,
        tiles: &mut Tiles,
        mask: Option<&Grid<bool>>,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        let grid = CodeGrid::new(tiles, self.alphabet.clone(), mask)?;
        limits::TILE_MATCHES.check(self.root.variant_count() * grid.layer_area)?;
        let budget = TileBudget::new(self.max_turns, grid.layer_area);
        let mut runner = TileRunner { grid, original: tiles, rng, observer, turns: 0, budget };
        runner.run_instruction(&mut InstructionState::new(&self.root));

        let turns = runner.turns;
        let was_cut_short = runner.is_over_budget() && self.max_turns != Some(turns);
        *tiles = runner.grid.to_tiles(runner.original);
        if was_cut_short {
            let notice = format!(
                "stopped after {turns} steps, the limit for a grammar that does not end; set `steps` to choose"
            );
            observer.emit(|listener| listener.on_notice(&notice));
        }
        Ok(())
    }
}

/// A run stops when it reaches either of these.
struct TileBudget {
    turns: usize,
    work: usize,
}

impl TileBudget {
    fn new(max_turns: Option<usize>, cells: usize) -> Self {
        match max_turns {
            Some(turns) => Self { turns, work: limits::TILE_WORK.max },
            None => Self {
                turns: BASE_TURNS + TURNS_PER_CELL * cells,
                work: (BASE_WORK + WORK_PER_CELL * cells).min(limits::TILE_WORK.max),
            },
        }
    }
}

/// An instruction with what it remembers between turns.
enum InstructionState<'a> {
    Action(TileActionState<'a>),
    Sequence(Vec<InstructionState<'a>>),
    Priority(Vec<InstructionState<'a>>),
}

struct TileActionState<'a> {
    action: &'a TileAction,
    max_turns: usize,
    max_tries: usize,
    /// Turns taken in this run of its parent.
    turns: usize,
    /// The same, with those in which it did not apply.
    tries: usize,
    /// Made at the first turn of a rewriting action.
    rewriter: Option<Box<TileRewriter<'a>>>,
}

impl<'a> InstructionState<'a> {
    fn new(instruction: &'a TileInstruction) -> Self {
        match instruction {
            TileInstruction::Action { action, max_turns, max_tries } => Self::Action(TileActionState {
                action,
                max_turns: *max_turns,
                max_tries: *max_tries,
                turns: 0,
                tries: 0,
                rewriter: None,
            }),
            TileInstruction::Sequence(children) => Self::Sequence(children.iter().map(Self::new).collect()),
            TileInstruction::Priority(children) => Self::Priority(children.iter().map(Self::new).collect()),
        }
    }
}

/// One run of a grammar.
struct TileRunner<'run, 'observer> {
    grid: CodeGrid<'run>,
    /// The tiles as they were. They hold the layers that the grammar does not name.
    original: &'run Tiles,
    rng: &'run mut Rng,
    observer: &'run mut Observer<'observer>,
    /// Turns taken by all actions together.
    turns: usize,
    budget: TileBudget,
}

impl TileRunner<'_, '_> {
    fn is_over_budget(&self) -> bool {
        self.turns >= self.budget.turns || self.grid.work >= self.budget.work
    }

    /// An action takes one turn, and a branch runs to its end. Tells whether anything applied.
    fn run_instruction(&mut self, state: &mut InstructionState<'_>) -> bool {
        let turns_before = self.turns;
        match state {
            InstructionState::Action(action) => self.take_turn(action),
            InstructionState::Sequence(children) => {
                for child in children.iter_mut() {
                    while self.run_instruction(child) {}
                }
                reset_turns(children);
            }
            InstructionState::Priority(children) => {
                while self.run_first_that_applies(children) {}
                reset_turns(children);
            }
        }
        self.turns > turns_before
    }

    /// Tells whether any did.
    fn run_first_that_applies(&mut self, children: &mut [InstructionState<'_>]) -> bool {
        for child in children {
            if self.run_instruction(child) {
                return true;
            }
        }
        false
    }

    /// Tries an action if the limits allow, and counts a turn if it applies.
    fn take_turn(&mut self, state: &mut TileActionState<'_>) {
        if state.turns >= state.max_turns || state.tries >= state.max_tries || self.is_over_budget() {
            return;
        }
        state.tries += 1;
        self.grid.work += WORK_PER_ACTION;
        let applied = match state.action {
            TileAction::Rewrite { mode, rules } => {
                let rewriter = state
                    .rewriter
                    .get_or_insert_with(|| Box::new(TileRewriter::new(*mode, rules, &self.grid)));
                rewriter.take_turn(&mut self.grid, self.rng, self.observer)
            }
            TileAction::Path(path) => path.draw(&mut self.grid, self.rng),
            TileAction::Count(automaton) => step_automaton(automaton, &mut self.grid, self.rng),
        };
        if applied {
            state.turns += 1;
            self.turns += 1;
            self.observer.emit(|listener| {
                listener.on_frame(&|| Preview::Grid(self.grid.to_tiles(self.original).top()));
            });
        }
    }
}

/// Gives each action its full `steps` and `tries` again, for the next run of its parent.
fn reset_turns(children: &mut [InstructionState<'_>]) {
    for child in children {
        if let InstructionState::Action(action) = child {
            action.turns = 0;
            action.tries = 0;
        }
    }
}

/// Runs one generation on the ground layer, and tells whether that changed anything.
fn step_automaton(automaton: &CountingAutomaton, grid: &mut CodeGrid<'_>, rng: &mut Rng) -> bool {
    grid.work += WORK_PER_COUNTED_CELL * grid.layer_area * automaton.rule_count();
    // Each of its glyphs got a code when the grammar was read.
    let encode = |glyph| grid.alphabet.code(glyph).unwrap_or(0);
    let changes = automaton.next_changes(&grid.cells[..grid.layer_area], grid.size, encode, rng);
    let mut changed = false;
    for (index, code) in changes {
        if grid.is_writable(index) {
            changed |= grid.set(index, code);
        }
    }
    changed
}
