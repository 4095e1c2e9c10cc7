//! How a result came about: any one moment of its making, and the rule behind each tile.
//!
//! A run is repeatable, so nothing is recorded. Each question is answered by running it again, and a
//! run of a million moments takes no more memory than a short one.

use rustc_hash::FxHashMap;

use super::Recipe;
use super::seed_search::Genes;
use super::work::Model;
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::name::id_type;
use crate::base::observer::{Event, Observer, Preview};
use crate::base::random::Seed;

/// A rule's application or an automaton's generation, or else the end of a step.
#[derive(Clone, Debug, Default)]
pub struct Moment {
    /// Its place among all the moments.
    pub number: usize,
    pub step: usize,
    /// The rules applied, each once, with their text if that is not also their name.
    pub rules: Vec<(String, Option<String>)>,
    /// Where on a grid.
    pub sites: Vec<Rect>,
    /// A string or graph with the match marked, or the grid as it was.
    pub before: Option<Preview>,
    pub after: Option<Preview>,
    /// Whether the grid is a dungeon's map.
    pub is_map: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Story {
    /// Each step's kind, and the number of its first moment.
    pub steps: Vec<(&'static str, usize)>,
    pub length: usize,
    /// The attempts that fell short before this one.
    pub retries: usize,
    pub moment: Moment,
}

id_type! { CauseId }

/// What wrote a tile.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cause {
    pub step: usize,
    pub kind: &'static str,
    /// In the order of their application.
    pub rules: Vec<String>,
}

/// For each tile, what laid it out and what last changed it.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    causes: Vec<Cause>,
    known: FxHashMap<Cause, CauseId>,
    tiles: Grid<[Option<CauseId>; 2]>,
}

impl Origins {
    pub fn at(&self, at: Pos) -> impl Iterator<Item = &Cause> {
        self.tiles.get(at).into_iter().flatten().flatten().map(|id| &self.causes[id.index()])
    }

    fn id(&mut self, cause: Cause) -> CauseId {
        *self.known.entry(cause).or_insert_with_key(|cause| {
            self.causes.push(cause.clone());
            CauseId::new(self.causes.len() - 1)
        })
    }

    /// A step has turned `before` into `after`. Where no rule is known to have `written`, it is `rest`.
    fn settle(
        &mut self,
        before: &Grid<char>,
        after: &Grid<char>,
        written: &FxHashMap<Pos, CauseId>,
        rest: CauseId,
    ) {
        let cause = |at| written.get(&at).copied().or(Some(rest));
        if before.bounds() == after.bounds() {
            after
                .iter()
                .filter(|&(at, glyph)| before[at] != *glyph)
                .for_each(|(at, _)| self.tiles[at][1] = cause(at));
        } else {
            self.tiles = Grid::from_fn(after.width(), after.height(), |at| [cause(at), None]);
        }
    }
}

impl Recipe {
    /// The outline of the attempt that succeeds, with moment `wanted` in full.
    pub(crate) fn story(&self, seed: &Seed, genes: &Genes, wanted: usize) -> Result<Story> {
        let mut story = Story::default();
        let mut observer = |event: Event<'_>| {
            let (now, moment) = (story.length == wanted, &mut story.moment);
            match event {
                Event::Retry(_) => story = Story { retries: story.retries + 1, ..Story::default() },
                Event::Step(index) => story.steps.push((self.stages[index].kind, story.length)),
                Event::Match(draw) if now => moment.before = Some(draw()),
                Event::Site(site) if now => moment.sites.push(site.area),
                Event::Rule(name) if now && moment.rules.iter().all(|(known, _)| known != name) => {
                    let rule = self.stages[story.steps.len() - 1]
                        .node
                        .get("rules")
                        .and_then(|rules| rules.get(name));
                    let words = rule.and_then(|rule| rule.text().ok()).map(str::split_whitespace);
                    moment
                        .rules
                        .push((name.to_owned(), words.map(|words| words.collect::<Vec<_>>().join(" "))));
                }
                Event::Frame(draw) | Event::Done(draw) => {
                    if now {
                        (moment.number, moment.step, moment.after) =
                            (wanted, story.steps.len() - 1, Some(draw()));
                        if moment.rules.is_empty() {
                            moment.rules.extend(
                                self.stages[moment.step].sole_rule().into_iter().map(|rule| (rule, None)),
                            );
                        }
                        moment.is_map =
                            matches!(self.stages[moment.step].step.yields(), Model::Draft | Model::Level);
                    } else if story.length + 1 == wanted {
                        moment.before = Some(draw()).filter(|sketch| matches!(sketch, Preview::Grid(_)));
                    }
                    story.length += 1;
                }
                _ => {}
            }
        };
        self.run_with_seeds(seed, genes, &mut Observer::new(&mut observer))?;
        Ok(story)
    }

    pub(crate) fn origins(&self, seed: &Seed, genes: &Genes) -> Result<Origins> {
        let (mut origins, mut step, mut rules, mut written, mut ground) =
            <(Origins, usize, Vec<String>, FxHashMap<_, _>, Grid<char>)>::default();
        let mut observer = |event: Event<'_>| {
            let cause = |rules| Cause { step, kind: self.stages[step].kind, rules };
            match event {
                Event::Retry(_) => ground = Grid::default(),
                Event::Step(index) => (step, rules, written) = (index, Vec::new(), FxHashMap::default()),
                Event::Rule(name) => rules.push(name.to_owned()),
                Event::Frame(_) => rules.clear(),
                Event::Site(site) => {
                    let id = origins.id(cause(std::mem::take(&mut rules)));
                    written.extend(site.area.tiles().filter(|&at| (site.writes)(at)).map(|at| (at, id)));
                }
                Event::Done(draw)
                    if matches!(self.stages[step].step.yields(), Model::Tiles | Model::Draft) =>
                {
                    let (Preview::Grid(after), rest) =
                        (draw(), origins.id(cause(self.stages[step].sole_rule())))
                    else {
                        return;
                    };
                    origins.settle(&ground, &after, &written, rest);
                    ground = after;
                }
                _ => {}
            }
        };
        self.run_with_seeds(seed, genes, &mut Observer::new(&mut observer))?;
        Ok(origins)
    }
}
