//! The order in which a string or graph grammar applies its rules, as a step's `apply` gives it.
//!
//! ```text
//!   "start"             once
//!   "grow | fork x2..5" two to five times, each time one of the two, drawn by weight
//!   "grow until 20"     until there are 20 symbols or nodes
//!   "finish *"          until it has no match
//!   "@string"           the rules that an earlier step's string names, in its order
//!   ["grow", "fork"]    these stages in turn, until none of them applies
//! ```

use std::ops::RangeInclusive;

use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::name::{Symbol, id_type};
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

id_type! {
    /// A rule's place in its grammar.
    RuleId
}

/// A string or a graph that is being rewritten, together with its rules.
pub trait Rewriter {
    fn weight(&self, rule: RuleId) -> f64;

    /// Applies `rule` at one random match, and tells whether there was one.
    fn apply(&mut self, rule: RuleId, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<bool>;

    /// The work so far, with what the last rule wrote marked.
    fn preview(&self) -> Preview;

    /// The number of symbols or nodes, which `until` looks at.
    fn size(&self) -> usize;
}

/// How long a stage goes on. Either bound ends it, and so does finding no match.
#[derive(Clone, Debug)]
struct Repetition {
    times: RangeInclusive<usize>,
    until_size: usize,
}

impl Repetition {
    const UNLIMITED: Self = Self { times: usize::MAX..=usize::MAX, until_size: usize::MAX };

    /// Parses what follows the names of a stage's rules.
    fn parse(scanner: &mut Scanner<'_>) -> Result<Self> {
        let times = if scanner.eat("*") || scanner.next_is("until") {
            Self::UNLIMITED.times
        } else if scanner.is_done() {
            1..=1
        } else if scanner.eat("x") {
            scanner.range()?
        } else {
            return Err(scanner.expected("`x3`, `x2..5`, `until 20` or `*`"));
        };
        let until_size = if scanner.eat("until") { scanner.count()? } else { Self::UNLIMITED.until_size };
        Ok(Self { times, until_size })
    }

    /// A fixed count takes no random number.
    fn draw_times(&self, rng: &mut Rng) -> usize {
        if self.times.start() == self.times.end() { *self.times.end() } else { rng.in_range(&self.times) }
    }
}

/// One item of `apply`.
#[derive(Clone, Debug)]
enum ScheduleStage {
    /// Any one of the rules, repeatedly.
    Rules(Vec<RuleId>, Repetition),
    /// These stages in turn, until none of them applies.
    Loop(Vec<ScheduleStage>),
    /// One rule for each symbol of the string that an earlier step made.
    FromString,
}

impl ScheduleStage {
    fn reads_string(&self) -> bool {
        match self {
            Self::Rules(..) => false,
            Self::Loop(stages) => stages.iter().any(Self::reads_string),
            Self::FromString => true,
        }
    }
}

/// Which rules apply, in what order and how often.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// By [`RuleId`].
    rule_names: Vec<String>,
    stages: Vec<ScheduleStage>,
}

impl Schedule {
    /// Reads a step's `apply`. Without one, all its `rules` apply until none can.
    pub fn read(step: &Node) -> Result<Self> {
        let rule_names: Vec<String> = step.table("rules")?.iter().map(|rule| rule.key.clone()).collect();
        let stages = if step.get("apply").is_some() {
            step.list_of("apply", |item| read_stage_or_loop(item, &rule_names))?
        } else {
            let all_rules = (0..rule_names.len()).map(RuleId::new).collect();
            vec![ScheduleStage::Rules(all_rules, Repetition::UNLIMITED)]
        };
        Ok(Self { rule_names, stages })
    }

    /// Whether a stage is `@string`, so that an earlier step has to make one.
    pub fn reads_string(&self) -> bool {
        self.stages.iter().any(ScheduleStage::reads_string)
    }

    /// Runs every stage. `string` is what `@string` reads.
    pub fn run(
        &self,
        rewriter: &mut impl Rewriter,
        string: &[Symbol],
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<()> {
        let rule_names = &self.rule_names;
        ScheduleRun { rule_names, rewriter, string, rng, observer, applied: 0 }.run_stages(&self.stages)
    }
}

fn read_stage_or_loop(item: &Node, rule_names: &[String]) -> Result<ScheduleStage> {
    let Value::List(items) = &item.value else { return read_stage(item, rule_names) };
    let stages = items.iter().map(|item| read_stage(item, rule_names)).collect::<Result<_>>()?;
    Ok(ScheduleStage::Loop(stages))
}

fn read_stage(item: &Node, rule_names: &[String]) -> Result<ScheduleStage> {
    item.scanner()?.parse_all(|scanner| {
        if scanner.eat("@string") {
            return Ok(ScheduleStage::FromString);
        }
        let rules = scanner.separated("|", |scanner| {
            let name = scanner.require_word("a rule's name")?;
            find_rule(name, rule_names).map_err(|error| error.at(&scanner.last_span()))
        })?;
        Ok(ScheduleStage::Rules(rules, Repetition::parse(scanner)?))
    })
}

fn find_rule(name: &str, rule_names: &[String]) -> Result<RuleId> {
    match rule_names.iter().position(|known| known == name) {
        Some(index) => Ok(RuleId::new(index)),
        None => Err(Error::unknown("rule", name, rule_names.iter().map(String::as_str))),
    }
}

/// A schedule while it runs.
struct ScheduleRun<'a, 'o, R> {
    rule_names: &'a [String],
    rewriter: &'a mut R,
    string: &'a [Symbol],
    rng: &'a mut Rng,
    observer: &'a mut Observer<'o>,
    /// Rule applications so far.
    applied: usize,
}

impl<R: Rewriter> ScheduleRun<'_, '_, R> {
    fn run_stages(&mut self, stages: &[ScheduleStage]) -> Result<()> {
        for stage in stages {
            match stage {
                ScheduleStage::Rules(rules, repetition) => self.repeat(rules, repetition)?,
                ScheduleStage::Loop(stages) => self.run_loop(stages)?,
                ScheduleStage::FromString => self.follow_string()?,
            }
        }
        Ok(())
    }

    fn repeat(&mut self, rules: &[RuleId], repetition: &Repetition) -> Result<()> {
        if repetition.times.start() != repetition.times.end() {
            self.rng.begin_choice("count", rules.first().map_or(0, |rule| rule.index()));
        }
        for _ in 0..repetition.draw_times(self.rng) {
            if self.rewriter.size() >= repetition.until_size {
                break;
            }
            let matched = self.apply_one_of(rules)?;
            if !matched {
                break;
            }
        }
        Ok(())
    }

    fn run_loop(&mut self, stages: &[ScheduleStage]) -> Result<()> {
        loop {
            let applied_before = self.applied;
            self.run_stages(stages)?;
            if self.applied == applied_before {
                return Ok(());
            }
        }
    }

    /// A rule that has no match when its turn comes is skipped.
    fn follow_string(&mut self) -> Result<()> {
        for symbol in self.string {
            let rule = find_rule(symbol.as_str(), self.rule_names)
                .map_err(|error| error.context("in the string"))?;
            self.apply_one_of(&[rule])?;
        }
        Ok(())
    }

    /// Draws rules by weight, without putting them back, until one matches. Tells whether one did.
    fn apply_one_of(&mut self, rules: &[RuleId]) -> Result<bool> {
        // A stage goes by its first rule, so that its choices keep their names if an earlier stage runs longer.
        self.rng.begin_choice("rule", rules.first().map_or(0, |rule| rule.index()));
        let mut weights: Vec<f64> = rules.iter().map(|&rule| self.rewriter.weight(rule)).collect();
        while let Some(index) = self.rng.weighted(weights.iter().copied()) {
            let rule = rules[index];
            let matched = self.try_rule(rule).map_err(|error| self.name_rule_in(error, rule))?;
            if matched {
                return Ok(true);
            }
            weights[index] = 0.0;
        }
        Ok(false)
    }

    /// Applies `rule` if it matches, and reports and counts that.
    fn try_rule(&mut self, rule: RuleId) -> Result<bool> {
        let matched = self.rewriter.apply(rule, self.rng, self.observer)?;
        if matched {
            self.observer.emit(|listener| listener.on_rule(&self.rule_names[rule.index()]));
            self.observer.emit(|listener| listener.on_frame(&|| self.rewriter.preview()));
            self.applied += 1;
            limits::REWRITES.check(self.applied)?;
        }
        Ok(matched)
    }

    /// Applying a rule fails only by passing a limit, most often because the rule never stops matching.
    fn name_rule_in(&self, error: Error, rule: RuleId) -> Error {
        error
            .context(format_args!("rule `{}`", self.rule_names[rule.index()]))
            .hint("if the rule can apply for ever, give it a count in `apply`, such as `x5` or `until 20`")
    }
}
