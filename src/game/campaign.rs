//! A run: several depths of one recipe, with its curve adapted to the player on the way.

use serde::{Deserialize, Serialize};

use super::{CampaignRules, Command, Director, Game, GameConfig, Snapshot, stock};
use crate::base::error::{Error, Result};
use crate::base::random::Seed;
use crate::base::verdict::Verdict;
use crate::level::Level;
use crate::level::mission::Task;
use crate::search::curve::{Curve, Fitness};

const CHECKPOINT: &str = "checkpoint";

/// All of a run that is not the level or the state of play in it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CampaignRecord {
    /// From 1.
    pub depth: u32,
    pub deaths: u32,
    pub adapts: bool,
    pub director: Director,
    /// What was decided, oldest first.
    pub decisions: Vec<String>,
    /// Where a death leads back to.
    checkpoint: Snapshot,
    /// The rooms of the checkpoints passed on this level.
    passed: Vec<String>,
    /// Deaths, and the first task, of the stretch that is being judged.
    deaths_before: u32,
    first_task: usize,
    damage_before: u32,
    turns_before: u32,
}

/// Where a campaign gets its levels. A recipe is one.
pub trait LevelSource {
    fn campaign_rules(&self) -> Result<CampaignRules>;

    /// A level that follows the difficulty curve of this name, raised by `shift`.
    fn level_for(&self, curve: &str, shift: f64, seed: &Seed) -> Result<Level>;
}

#[derive(Clone)]
pub struct Campaign<Source> {
    pub source: Source,
    pub seed: Seed,
    pub policy: CampaignRules,
    pub record: CampaignRecord,
}

/// What a turn led to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TurnOutcome {
    None,
    /// The adventure was replaced: by a new depth, by one with new rooms ahead, or after a death.
    Checkpoint,
    Deeper,
    Revived,
    Won,
    Lost,
}

fn order(task: &Task) -> Option<usize> {
    task.order
}

fn tasks(level: &Level) -> impl Iterator<Item = &Task> {
    level.mission.iter().flat_map(|mission| &mission.nodes)
}

impl<Source: LevelSource> Campaign<Source> {
    pub fn begin(source: Source, seed: Seed, adapts: bool) -> Result<(Self, Game)> {
        let policy = source.campaign_rules()?;
        let record = CampaignRecord {
            depth: 1,
            adapts,
            director: Director::new(&policy),
            ..CampaignRecord::default()
        };
        let mut run = Self { source, seed, policy, record };
        let game = run.enter(None)?;
        Ok((run, game))
    }

    pub fn resume(source: Source, seed: Seed, record: CampaignRecord) -> Result<Self> {
        let policy = source.campaign_rules()?;
        let fits = record.director.curve < policy.curves.len()
            && (1..=policy.depths).contains(&record.depth)
            && record.director.shift.unsigned_abs() <= 100;
        if !fits || record.deaths_before > record.deaths || record.deaths >= policy.lives {
            return Err(Error::input("the saved run does not fit its recipe"));
        }
        Ok(Self { source, seed, policy, record })
    }

    pub fn lives(&self) -> u32 {
        self.policy.lives.saturating_sub(self.record.deaths)
    }

    fn shift(&self, director: &Director) -> f64 {
        (f64::from(director.shift) + self.policy.deeper * f64::from(self.record.depth - 1))
            .clamp(-100.0, 100.0)
    }

    fn curve(&self, director: &Director) -> Curve {
        self.policy.curves[director.curve].1.shifted(self.shift(director))
    }

    fn enter(&mut self, before: Option<&Game>) -> Result<Game> {
        let director = &self.record.director;
        let seed = self.seed.plus(u64::from(self.record.depth - 1) << 32);
        let level =
            self.source.level_for(&self.policy.curves[director.curve].0, self.shift(director), &seed)?;
        let mut game = Game::new(level, seed.number());
        if let Some(before) = before {
            (game.hero, game.harmless, game.log) = (before.hero, before.harmless, before.log.clone());
            (game.hero.health, game.hero.potions) =
                (GameConfig::get().health, game.hero.potions.saturating_add(1));
        }
        game.say(format!("Depth {} of {}.", self.record.depth, self.policy.depths));
        (self.record.checkpoint, self.record.passed, self.record.first_task) =
            (game.snapshot(), Vec::new(), 0);
        Ok(game)
    }

    pub fn play(&mut self, game: &mut Game, command: Command) -> Result<TurnOutcome> {
        if game.play(command) { self.settle(game) } else { Ok(TurnOutcome::None) }
    }

    /// Acts on what the last turn did.
    pub fn settle(&mut self, game: &mut Game) -> Result<TurnOutcome> {
        if game.hero.health == 0 {
            self.record.deaths += 1;
            if self.lives() == 0 {
                return Ok(TurnOutcome::Lost);
            }
            let (mut snapshot, hero, log) =
                (self.record.checkpoint.clone(), game.hero, std::mem::take(&mut game.log));
            (snapshot.hero.health, snapshot.hero.damage, snapshot.hero.turns) =
                (GameConfig::get().health, hero.damage, hero.turns);
            *game = Game::restore(game.level.clone(), &snapshot)?;
            game.log = log;
            game.say("You wake at the last checkpoint.".to_owned());
            return Ok(TurnOutcome::Revived);
        }
        if game.state.won {
            if self.record.depth == self.policy.depths {
                return Ok(TurnOutcome::Won);
            }
            self.assess(game, self.policy.between_levels, usize::MAX);
            self.record.depth += 1;
            *game = self.enter(Some(game)).inspect_err(|_| self.record.depth -= 1)?;
            return Ok(TurnOutcome::Deeper);
        }
        let here = tasks(&game.level).find(|task| {
            task.label.as_str() == CHECKPOINT && task.room.is_some() && task.room.as_ref() == game.room()
        });
        let Some(here) = here.filter(|task| !self.record.passed.contains(&task.id.to_string())) else {
            return Ok(TurnOutcome::None);
        };
        self.record.passed.push(here.id.to_string());
        let reached = tasks(&game.level).take_while(|task| task.id != here.id).filter_map(order).count();
        game.say("A checkpoint.".to_owned());
        if self.assess(game, self.policy.at_checkpoints, reached) {
            self.regenerate(game, reached)?;
        }
        self.record.checkpoint = game.snapshot();
        Ok(TurnOutcome::Checkpoint)
    }

    /// Judges the tasks up to `reached`, and tells whether the curve changed.
    fn assess(&mut self, game: &mut Game, allowed: bool, reached: usize) -> bool {
        let (count, plan) =
            (tasks(&game.level).filter_map(order).count(), self.curve(&Director::new(&self.policy)));
        let (record, hero) = (&mut self.record, game.hero);
        if !allowed && reached != usize::MAX {
            return false;
        }
        let (stretch, before) = (record.first_task..reached.min(count), record.director.clone());
        if allowed && record.adapts {
            let needed = game.level.solution.as_ref().map_or(0, Vec::len) * stretch.len() / count.max(1);
            let pace = f64::from(hero.turns.saturating_sub(record.turns_before)) / needed.max(1) as f64;
            let planned = stretch.map(|task| plan.for_task(task, count)).sum();
            let decision = record.director.assess(
                &self.policy,
                planned,
                hero.damage.saturating_sub(record.damage_before),
                record.deaths - record.deaths_before,
                pace,
            );
            game.say(decision.clone());
            record.decisions.push(format!("Depth {}. {decision}", record.depth));
        }
        (record.first_task, record.damage_before, record.turns_before, record.deaths_before) =
            (reached, hero.damage, hero.turns, record.deaths);
        record.director != before
    }

    /// Fits the tasks from `reached` on to the new curve, stocks their rooms afresh, and proves the
    /// level again. Rooms that have been entered stay as they are, and so do all the walls.
    fn regenerate(&self, game: &mut Game, reached: usize) -> Result<()> {
        let (mut level, curve, mut ahead) =
            (game.level.clone(), self.curve(&self.record.director), Vec::new());
        let count = tasks(&level).filter_map(order).count();
        for task in level.mission.iter_mut().flat_map(|mission| &mut mission.nodes) {
            if let (Some(index), Some(room)) = (
                order(task).filter(|&index| index >= reached),
                task.room.clone().filter(|room| !game.visited.contains(room)),
            ) {
                task.difficulty = libm::round(curve.for_task(index, count));
                ahead.push(room);
            }
        }
        stock(
            &mut level,
            |room| ahead.contains(room),
            &mut self.seed.stream(self.record.depth, 1000 + reached),
        );
        let difficulties: Vec<f64> =
            tasks(&level).filter(|task| order(task).is_some()).map(|task| task.difficulty).collect();
        level.curve_fit = Some(curve.fit(&difficulties, Fitness::Rms));
        if level.prove().verdict == Verdict::Playable {
            let (mut snapshot, harmless) = (game.snapshot(), game.harmless);
            let is_ahead = |level: &Level, at| {
                level
                    .entities
                    .iter()
                    .any(|it| it.at == at && it.room.as_ref().is_some_and(|room| ahead.contains(room)))
            };
            snapshot.forget(|at| {
                is_ahead(&game.level, at)
                    && !game.level.entities.iter().any(|it| it.at == at && it.kind.gives().is_some())
            });
            *game = Game::restore(level, &snapshot)?;
            game.harmless = harmless;
        }
        Ok(())
    }
}
