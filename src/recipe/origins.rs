//! Finds the step and the rules behind each tile of a result, by running the recipe again.

use rustc_hash::FxHashMap;

use super::Recipe;
use super::load::LoadedStep;
use super::model::Model;
use super::step_seeds::Genes;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::name::id_type;
use crate::base::observer::{Event, LazyPreview, Observer, Preview, RuleSite};
use crate::base::random::Seed;

id_type! {
    /// An index into the list of causes.
    TileCauseId
}

/// What wrote a tile.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TileCause {
    /// The step's index.
    pub step: usize,
    /// The step's `use` name.
    pub kind: &'static str,
    /// In the order of their application.
    pub rules: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default)]
struct TileHistory {
    created_by: Option<TileCauseId>,
    last_changed_by: Option<TileCauseId>,
}

/// For each tile, what created it and what last changed it.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    /// Many tiles share a cause, so each is stored once.
    causes: Vec<TileCause>,
    tiles: Grid<TileHistory>,
}

impl Origins {
    /// What created the tile, and then what last changed it, if anything did.
    pub fn at(&self, at: Pos) -> impl Iterator<Item = &TileCause> {
        let history = self.tiles.get(at).copied().unwrap_or_default();
        [history.created_by, history.last_changed_by].into_iter().flatten().map(|id| &self.causes[id.index()])
    }
}

impl Recipe {
    pub(crate) fn origins(&self, seed: &Seed, step_seeds: &Genes) -> Result<Origins> {
        let mut recorder = OriginRecorder { steps: &self.steps, ..OriginRecorder::default() };
        self.run_with_seeds(seed, step_seeds, &mut Observer::new(&mut |event| recorder.record(event)))?;
        Ok(recorder.origins)
    }
}

/// Works out the origins of tiles from the events of a run.
///
/// While a step runs, it notes which rules wrote where. When the step ends, each tile that differs from
/// the grid before is put down to those rules, or to the step as a whole if no rule reported it.
#[derive(Default)]
struct OriginRecorder<'a> {
    steps: &'a [LoadedStep],
    origins: Origins,
    cause_ids: FxHashMap<TileCause, TileCauseId>,
    /// The step that is running.
    step_index: usize,
    /// The rules applied since the last site or frame.
    pending_rules: Vec<String>,
    /// What last wrote each tile during this step.
    written: FxHashMap<Pos, TileCauseId>,
    /// The grid as the last step left it.
    previous_grid: Grid<char>,
}

impl OriginRecorder<'_> {
    fn record(&mut self, event: Event<'_>) {
        match event {
            Event::Retry(_) => self.previous_grid = Grid::default(),
            Event::Step(index) => {
                self.step_index = index;
                self.pending_rules.clear();
                self.written.clear();
            }
            Event::Rule(name) => self.pending_rules.push(name.to_owned()),
            Event::Frame(_) => self.pending_rules.clear(),
            Event::Site(site) => self.add_site(site),
            Event::Done(draw) => self.end_step(draw),
            _ => {}
        }
    }

    fn add_site(&mut self, site: RuleSite<'_>) {
        let rules = std::mem::take(&mut self.pending_rules);
        let cause = self.intern_cause(rules);
        for at in site.area.tiles() {
            if (site.writes)(at) {
                self.written.insert(at, cause);
            }
        }
    }

    fn end_step(&mut self, draw: LazyPreview<'_>) {
        let loaded = &self.steps[self.step_index];
        if !matches!(loaded.step.yields(), Model::Tiles | Model::Draft) {
            return;
        }
        let Preview::Grid(grid) = draw() else { return };
        let whole_step = self.intern_cause(Vec::from_iter(loaded.sole_rule()));
        let cause_at = |at: Pos| self.written.get(&at).copied().unwrap_or(whole_step);

        if grid.bounds() == self.previous_grid.bounds() {
            for (at, &glyph) in grid.iter() {
                if glyph != self.previous_grid[at] {
                    self.origins.tiles[at].last_changed_by = Some(cause_at(at));
                }
            }
        } else {
            // A grid of another size is a new grid, and its history starts here.
            self.origins.tiles = Grid::from_fn(grid.width(), grid.height(), |at| TileHistory {
                created_by: Some(cause_at(at)),
                last_changed_by: None,
            });
        }
        self.previous_grid = grid;
    }

    /// The id of these rules in the running step. The cause is stored if it is new.
    fn intern_cause(&mut self, rules: Vec<String>) -> TileCauseId {
        let cause = TileCause { step: self.step_index, kind: self.steps[self.step_index].name, rules };
        if let Some(&id) = self.cause_ids.get(&cause) {
            return id;
        }
        let id = TileCauseId::new(self.origins.causes.len());
        self.origins.causes.push(cause.clone());
        self.cause_ids.insert(cause, id);
        id
    }
}
