//! A trace of how a result was made, with any one frame of it in full.
//!
//! A run is repeatable, so nothing is kept. Each frame is found by running the recipe again, and a run
//! of a million frames takes no more memory than a short one.

use super::load::LoadedStep;
use super::model::Model;
pub use super::origins::Origins;
use super::run::RecipeRunner;
use super::step_seeds::Genes;
use super::{Artifact, Recipe};
use crate::base::error::Result;
use crate::base::geometry::Rect;
use crate::base::observer::{Event, Generation, GraphPreview, LazyPreview, LazySpecimen, Observer, Preview};
use crate::base::random::Seed;
use crate::grammar::graph::rule_preview::RulePreview;

/// One frame of a trace: a rule's application, a generation of an automaton or a search, or the end of a step.
#[derive(Clone, Debug, Default)]
pub struct Moment {
    /// Its index among all the frames.
    pub number: usize,
    /// The index of its step.
    pub step: usize,
    /// The rules applied, each once, with their text if that is not also their name.
    pub rules: Vec<(String, Option<String>)>,
    /// Where on a grid they were applied.
    pub sites: Vec<Rect>,
    /// A string or graph with the match marked, or the grid as it was.
    pub before: Option<Preview>,
    pub after: Option<Preview>,
    /// Whether the grid is a dungeon's map.
    pub is_map: bool,
    /// The graph rule that was applied.
    pub graph_rule: Option<RulePreview>,
    /// What the graph will be once this step, and those that carry on with it, have ended.
    pub final_graph: Option<GraphPreview>,
}

/// The outline of the attempt that succeeded, and one of its frames.
#[derive(Clone, Debug, Default)]
pub struct Story {
    /// Each step's name, and the number of its first frame.
    pub steps: Vec<(&'static str, usize)>,
    /// How many frames there are.
    pub length: usize,
    /// How many attempts were rejected before this one.
    pub retries: usize,
    /// The frame that was asked for.
    pub moment: Moment,
    /// The generations of that frame's step. They are all kept, since a search is slow to run again.
    pub generations: Vec<GenerationFrame>,
    /// The result, if that frame is the last and a grid of characters would not do it justice.
    pub result: Option<Artifact>,
}

/// A frame in which a search ended a generation.
#[derive(Clone, Debug)]
pub struct GenerationFrame {
    /// Its index among all the frames.
    pub number: usize,
    pub generation: Generation,
    /// The best so far, unless that is the same as before.
    pub best: Option<Artifact>,
}

impl Recipe {
    /// Runs the steps on `step_seeds`, with no search. `seed` is only for the record.
    pub(crate) fn run_with_seeds(
        &self,
        seed: &Seed,
        step_seeds: &Genes,
        observer: &mut Observer<'_>,
    ) -> Result<Artifact> {
        RecipeRunner::new(self, seed).run_with_seeds(step_seeds, observer)
    }

    /// Runs the recipe, and traces it with frame number `wanted` in full.
    pub(crate) fn story(&self, seed: &Seed, step_seeds: &Genes, wanted: usize) -> Result<Story> {
        let mut recorder =
            TraceRecorder { steps: &self.steps, step_index: 0, wanted, trace: Story::default() };
        let result =
            self.run_with_seeds(seed, step_seeds, &mut Observer::new(&mut |event| recorder.record(event)))?;
        if wanted + 1 == recorder.trace.length && (self.makes_figures() || self.yields() == Model::Skirmish) {
            recorder.trace.result = Some(result);
        }
        Ok(recorder.trace)
    }
}

/// Builds a trace from the events of a run.
struct TraceRecorder<'a> {
    steps: &'a [LoadedStep],
    /// The step that is running.
    step_index: usize,
    /// The number of the frame to record in full.
    wanted: usize,
    trace: Story,
}

impl TraceRecorder<'_> {
    fn record(&mut self, event: Event<'_>) {
        // The length counts the frames that have ended, so it is also the number of the one under way.
        let in_wanted_frame = self.trace.length == self.wanted;
        match event {
            Event::Retry(_) => self.trace = Story { retries: self.trace.retries + 1, ..Story::default() },
            Event::Step(index) => {
                self.step_index = index;
                if self.trace.length <= self.wanted {
                    self.trace.generations.clear();
                }
                self.trace.steps.push((self.steps[index].name, self.trace.length));
            }
            Event::Match(draw) if in_wanted_frame => self.trace.moment.before = Some(draw()),
            Event::Site(site) if in_wanted_frame => self.trace.moment.sites.push(site.area),
            Event::Rule(name) if in_wanted_frame => self.add_rule(name),
            Event::Frame(draw) => self.end_frame(draw),
            Event::Generation(generation, best) => self.add_generation(generation, best),
            Event::Done(draw) => {
                self.end_frame(draw);
                self.follow_graph(draw);
            }
            _ => {}
        }
    }

    /// At the end of a step, keeps its graph if that has grown from the wanted frame's.
    fn follow_graph(&mut self, draw: LazyPreview<'_>) {
        let moment = &mut self.trace.moment;
        if !matches!(moment.after, Some(Preview::Graph(_))) {
            return;
        }
        let carries_on = |loaded: &LoadedStep| {
            loaded.step.needs().contains(&Model::Mission) && loaded.step.yields() == Model::Mission
        };
        if self.steps[..=self.step_index].iter().skip(moment.step + 1).all(carries_on)
            && let Preview::Graph(graph) = draw()
        {
            moment.final_graph = Some(graph);
        }
    }

    fn add_generation(&mut self, generation: Generation, best: LazySpecimen<'_>) {
        let Story { steps, length, generations, .. } = &mut self.trace;
        if steps.last().is_some_and(|&(_, first_frame)| first_frame <= self.wanted) {
            let is_same =
                |last: &GenerationFrame| generation.number > 0 && last.generation.best == generation.best;
            let is_new = !generations.last().is_some_and(is_same);
            let best = if is_new { best().and_then(Artifact::from_specimen) } else { None };
            generations.push(GenerationFrame { number: *length, generation, best });
        }
        self.end_frame(&|| Preview::Text(Vec::new()));
    }

    fn add_rule(&mut self, name: &str) {
        if matches!(self.trace.moment.before, Some(Preview::Graph(_))) {
            let rule = self.steps[self.step_index].node.get("rules").and_then(|rules| rules.get(name));
            self.trace.moment.graph_rule = rule.and_then(|rule| RulePreview::read(rule).ok());
        }
        let rules = &mut self.trace.moment.rules;
        if rules.iter().all(|(known, _)| known != name) {
            rules.push((name.to_owned(), rule_text(&self.steps[self.step_index], name)));
        }
    }

    fn end_frame(&mut self, draw: LazyPreview<'_>) {
        let frame = &mut self.trace.moment;
        if self.trace.length == self.wanted {
            let loaded = &self.steps[self.step_index];
            frame.number = self.wanted;
            frame.step = self.step_index;
            frame.after = Some(draw());
            frame.is_map = matches!(loaded.step.yields(), Model::Draft | Model::Level);
            if frame.rules.is_empty()
                && let Some(rule) = loaded.sole_rule()
            {
                frame.rules.push((rule, None));
            }
        } else if self.trace.length + 1 == self.wanted {
            // A grid is compared with the frame before. A string or a graph gets a `Match` event instead.
            frame.before = Some(draw()).filter(|preview| matches!(preview, Preview::Grid(_)));
        }
        self.trace.length += 1;
    }
}

/// The text of a step's named rule, on one line.
fn rule_text(loaded: &LoadedStep, name: &str) -> Option<String> {
    let text = loaded.node.get("rules")?.get(name)?.text().ok()?;
    Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
}
