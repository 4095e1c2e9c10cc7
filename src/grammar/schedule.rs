//! The order in which a string or graph grammar applies its rules.

use std::ops::RangeInclusive;

use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::name::{Symbol, id_type};
use crate::base::observer::{Event, Observer, Preview};
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

id_type! {
    /// A rule's place in its grammar.
    RuleId
}

/// Something being rewritten.
pub trait Rewriter {
    fn weight(&self, rule: RuleId) -> f64;
    /// Applies `rule` at one random match, and tells whether there was one.
    fn apply(&mut self, rule: RuleId, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<bool>;

    /// With what the last rule wrote marked.
    fn sketch(&self) -> Preview;
    /// Symbols or nodes, for `until`.
    fn size(&self) -> usize;
}

/// Either bound ends it, and so does finding no match.
#[derive(Clone, Debug)]
struct Repeat {
    times: RangeInclusive<usize>,
    size: usize,
}

const UNTIL_SPENT: Repeat = Repeat { times: usize::MAX..=usize::MAX, size: usize::MAX };

#[derive(Clone, Debug)]
enum Stage {
    Rules(Vec<RuleId>, Repeat),
    /// Again and again, until none of them applies.
    Round(Vec<Stage>),
    /// One rule for each symbol of the string that an earlier step made.
    FromString,
}

#[derive(Clone, Debug)]
pub struct Schedule {
    names: Vec<String>,
    stages: Vec<Stage>,
}

impl Schedule {
    /// Reads a step's `apply`. Without one, all its `rules` apply until none can.
    pub fn read(step: &Node) -> Result<Self> {
        let names: Vec<String> = step.table("rules")?.iter().map(|rule| rule.key.clone()).collect();
        let all = Stage::Rules((0..names.len()).map(RuleId::new).collect(), UNTIL_SPENT);
        let mut schedule = Self { names, stages: vec![all] };
        if step.get("apply").is_some() {
            let stage = |item: &Node| item.scanner()?.parse_all(|scanner| schedule.stage(scanner));
            schedule.stages = step.list_of("apply", |item| match &item.value {
                Value::List(items) => items.iter().map(stage).collect::<Result<_>>().map(Stage::Round),
                _ => stage(item),
            })?;
        }
        Ok(schedule)
    }

    pub fn reads_string(&self) -> bool {
        let reads = |stage: &Stage| matches!(stage, Stage::FromString);
        self.stages
            .iter()
            .any(|stage| reads(stage) || matches!(stage, Stage::Round(stages) if stages.iter().any(reads)))
    }

    fn stage(&self, scanner: &mut Scanner<'_>) -> Result<Stage> {
        if scanner.eat("@string") {
            return Ok(Stage::FromString);
        }
        let rules = scanner.separated("|", |scanner| {
            let name = scanner.require_word("a rule's name")?;
            self.find(name).map_err(|error| error.at(&scanner.last_span()))
        })?;
        let times = match (scanner.eat("*") || scanner.next_is("until"), scanner.is_done()) {
            (true, _) => UNTIL_SPENT.times,
            (false, true) => 1..=1,
            _ if scanner.eat("x") => scanner.range()?,
            _ => return Err(scanner.expected("`x3`, `x2..5`, `until 20` or `*`")),
        };
        let size = if scanner.eat("until") { scanner.count()? } else { usize::MAX };
        Ok(Stage::Rules(rules, Repeat { times, size }))
    }

    fn find(&self, name: &str) -> Result<RuleId> {
        let index = self.names.iter().position(|known| known == name);
        index
            .map(RuleId::new)
            .ok_or_else(|| Error::unknown("rule", name, self.names.iter().map(String::as_str)))
    }

    pub fn run(
        &self,
        subject: &mut impl Rewriter,
        string: &[Symbol],
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        let mut applied = 0;
        self.stages
            .iter()
            .try_for_each(|stage| self.perform(stage, subject, string, &mut applied, rng, observer))
    }

    fn perform(
        &self,
        stage: &Stage,
        subject: &mut impl Rewriter,
        string: &[Symbol],
        applied: &mut usize,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        let mut apply_one = |subject: &mut _, rules: &[RuleId], rng: &mut Rng| -> Result<bool> {
            let Some(rule) = self.apply_any(subject, rules, rng, observer)? else { return Ok(false) };
            *applied += 1;
            limits::REWRITES.check(*applied).map_err(|error| self.blame(rule, error))?;

            Ok(true)
        };
        match stage {
            Stage::FromString => {
                for symbol in string {
                    let rule = self.find(symbol.as_str()).map_err(|error| error.context("in the string"))?;
                    apply_one(subject, &[rule], rng)?;
                }
            }
            Stage::Rules(rules, Repeat { times, size }) => {
                let times = if times.start() == times.end() { *times.end() } else { rng.in_range(times) };
                for _ in 0..times {
                    if subject.size() >= *size || !apply_one(subject, rules, rng)? {
                        break;
                    }
                }
            }
            Stage::Round(stages) => {
                let mut before = None;
                while before.replace(*applied) != Some(*applied) {
                    stages
                        .iter()
                        .try_for_each(|stage| self.perform(stage, subject, string, applied, rng, observer))?;
                }
            }
        }
        Ok(())
    }

    /// Draws rules by weight, without putting them back, until one matches.
    fn apply_any(
        &self,
        subject: &mut impl Rewriter,
        rules: &[RuleId],
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Option<RuleId>> {
        let mut weights: Vec<f64> = rules.iter().map(|&rule| subject.weight(rule)).collect();
        while let Some(index) = rng.weighted(weights.iter().copied()) {
            let rule = rules[index];
            if subject.apply(rule, rng, observer).map_err(|error| self.blame(rule, error))? {
                observer.emit(Event::Rule(&self.names[rule.index()]));
                observer.emit(Event::Frame(&|| subject.sketch()));
                return Ok(Some(rule));
            }
            weights[index] = 0.0;
        }
        Ok(None)
    }

    fn blame(&self, rule: RuleId, error: Error) -> Error {
        error
            .context(format_args!("rule `{}`", self.names[rule.index()]))
            .hint("if the rule can apply for ever, give it a count in `apply`, such as `x5` or `until 20`")
    }
}
