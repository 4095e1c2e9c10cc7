//! A run: several depths of one recipe, with its curve adapted to the player on the way.
//!
//! Checkpoints cut a level's tasks into *stretches*. At the end of one, the [`Director`] may judge it.

use serde::{Deserialize, Serialize};

use super::director::Performance;
use super::stock::tasks;
use super::{CampaignRules, Command, Director, Game, GameConfig, Snapshot, stock};
use crate::base::error::{Error, Result};
use crate::base::random::Seed;
use crate::base::verdict::Verdict;
use crate::level::Level;
use crate::level::mission::Task;
use crate::search::curve::{Curve, CurveFit, Fitness};

const CHECKPOINT_LABEL: &str = "checkpoint";
/// Difficulty runs from 0 to 100, so a larger shift could mean nothing more.
const MAX_TOTAL_SHIFT: u32 = 100;
/// The seeds of two depths are this far apart, so that runs with nearby seeds share no level.
const SEEDS_PER_DEPTH: u64 = 1 << 32;
/// Restocking draws on random streams from this one on, clear of those of a recipe's steps.
const FIRST_RESTOCK_STREAM: usize = 1000;
/// As the end of a stretch: past the last task.
const END_OF_LEVEL: usize = usize::MAX;

/// All of a run that is not the level or the state of play in it. Saved runs use these fields' names.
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
    /// The task ids of the checkpoints passed on this level.
    passed: Vec<String>,
    // How things stood as the current stretch began.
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
    pub rules: CampaignRules,
    pub record: CampaignRecord,
}

/// What a turn led to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TurnOutcome {
    None,
    /// A checkpoint was passed. The rooms ahead may have been stocked afresh.
    Checkpoint,
    /// The game is now that of the next depth.
    Deeper,
    /// The hero died, and the game is back at the last checkpoint.
    Revived,
    Won,
    Lost,
}

impl<Source: LevelSource> Campaign<Source> {
    pub fn begin(source: Source, seed: Seed, adapts: bool) -> Result<(Self, Game)> {
        let rules = source.campaign_rules()?;
        let director = Director::new(&rules);
        let record = CampaignRecord { depth: 1, adapts, director, ..CampaignRecord::default() };
        let mut campaign = Self { source, seed, rules, record };
        let game = campaign.enter_depth(None)?;
        Ok((campaign, game))
    }

    pub fn resume(source: Source, seed: Seed, record: CampaignRecord) -> Result<Self> {
        let rules = source.campaign_rules()?;
        let fits = record.director.curve < rules.curves.len()
            && record.director.shift.unsigned_abs() <= MAX_TOTAL_SHIFT
            && (1..=rules.depths).contains(&record.depth)
            && (record.deaths_before..rules.lives).contains(&record.deaths);
        if !fits {
            return Err(Error::input("the saved run does not fit its recipe"));
        }
        Ok(Self { source, seed, rules, record })
    }

    pub fn lives(&self) -> u32 {
        self.rules.lives.saturating_sub(self.record.deaths)
    }

    pub fn play(&mut self, game: &mut Game, command: Command) -> Result<TurnOutcome> {
        if game.play(command) { self.after_turn(game) } else { Ok(TurnOutcome::None) }
    }

    /// Acts on what the last turn did.
    pub fn after_turn(&mut self, game: &mut Game) -> Result<TurnOutcome> {
        if game.hero.health == 0 {
            self.lose_life(game)
        } else if game.state.won {
            self.finish_depth(game)
        } else {
            self.pass_checkpoint(game)
        }
    }

    fn lose_life(&mut self, game: &mut Game) -> Result<TurnOutcome> {
        self.record.deaths += 1;
        if self.lives() == 0 {
            return Ok(TurnOutcome::Lost);
        }
        // Damage and turns go on counting, since the director judges by them.
        let mut snapshot = self.record.checkpoint.clone();
        snapshot.hero.health = GameConfig::get().health;
        snapshot.hero.damage = game.hero.damage;
        snapshot.hero.turns = game.hero.turns;
        let log = std::mem::take(&mut game.log);
        *game = Game::restore(game.level.clone(), &snapshot)?;
        game.log = log;
        game.say("You wake at the last checkpoint.".to_owned());
        Ok(TurnOutcome::Revived)
    }

    fn finish_depth(&mut self, game: &mut Game) -> Result<TurnOutcome> {
        if self.record.depth == self.rules.depths {
            return Ok(TurnOutcome::Won);
        }
        if self.record.adapts && self.rules.adapts_between_levels {
            self.judge_stretch(game, END_OF_LEVEL);
        }
        self.start_stretch(game, END_OF_LEVEL);
        self.record.depth += 1;
        match self.enter_depth(Some(game)) {
            Ok(next) => *game = next,
            Err(error) => {
                self.record.depth -= 1;
                return Err(error);
            }
        }
        Ok(TurnOutcome::Deeper)
    }

    /// Makes the current depth's level. The hero of the `previous` one arrives healed, with a new potion.
    fn enter_depth(&mut self, previous: Option<&Game>) -> Result<Game> {
        let director = &self.record.director;
        let seed = self.seed.plus(u64::from(self.record.depth - 1) * SEEDS_PER_DEPTH);
        let curve_name = &self.rules.curves[director.curve].name;
        let level = self.source.level_for(curve_name, self.total_shift(director), &seed)?;
        let mut game = Game::new(level, seed.number());
        if let Some(previous) = previous {
            game.harmless = previous.harmless;
            game.log.clone_from(&previous.log);
            game.hero = previous.hero;
            game.pack.clone_from(&previous.pack);
            game.hero.health = GameConfig::get().health;
            game.hero.potions = game.hero.potions.saturating_add(1);
        }
        game.say(format!("Depth {} of {}.", self.record.depth, self.rules.depths));
        self.record.checkpoint = game.snapshot();
        self.record.passed.clear();
        self.record.first_task = 0;
        Ok(game)
    }

    /// Does nothing unless the hero is in a checkpoint's room for the first time.
    fn pass_checkpoint(&mut self, game: &mut Game) -> Result<TurnOutcome> {
        let Some(checkpoint) = checkpoint_here(game) else { return Ok(TurnOutcome::None) };
        let id = checkpoint.id.to_string();
        if self.record.passed.contains(&id) {
            return Ok(TurnOutcome::None);
        }
        self.record.passed.push(id);
        let earlier_tasks = tasks(&game.level).take_while(|task| task.id != checkpoint.id);
        let tasks_done =
            checkpoint.order.unwrap_or_else(|| earlier_tasks.filter(|task| task.order.is_some()).count());
        game.say("A checkpoint.".to_owned());

        if self.rules.adapts_at_checkpoints {
            let director_before = self.record.director.clone();
            if self.record.adapts {
                self.judge_stretch(game, tasks_done);
            }
            self.start_stretch(game, tasks_done);
            if self.record.director != director_before {
                self.restock_ahead(game, tasks_done)?;
            }
        }
        self.record.checkpoint = game.snapshot();
        Ok(TurnOutcome::Checkpoint)
    }

    /// Has the director judge the current stretch, which stops short of the task `end`.
    fn judge_stretch(&mut self, game: &mut Game, end: usize) {
        let task_count = tasks_on_curve(&game.level).count();
        let stretch = self.record.first_task..end.min(task_count);
        // The stretch is taken to need its share of the whole route.
        let route_length = game.level.solution.as_ref().map_or(0, Vec::len);
        let turns_needed = route_length * stretch.len() / task_count.max(1);
        let turns_taken = game.hero.turns.saturating_sub(self.record.turns_before);
        let unadapted = self.curve(&Director::new(&self.rules));
        let performance = Performance {
            planned_difficulty: stretch.map(|task| unadapted.for_task(task, task_count)).sum(),
            damage: game.hero.damage.saturating_sub(self.record.damage_before),
            deaths: self.record.deaths - self.record.deaths_before,
            pace: f64::from(turns_taken) / turns_needed.max(1) as f64,
        };
        let decision = self.record.director.adapt(&self.rules, &performance);
        self.record.decisions.push(format!("Depth {}. {decision}", self.record.depth));
        game.say(decision);
    }

    fn start_stretch(&mut self, game: &Game, first_task: usize) {
        self.record.first_task = first_task;
        self.record.damage_before = game.hero.damage;
        self.record.turns_before = game.hero.turns;
        self.record.deaths_before = self.record.deaths;
    }

    /// Fits the tasks from `first_task` on to the new curve, and stocks their rooms afresh. Rooms that
    /// have been entered stay as they are, and so do all the walls. The result is used only if it is
    /// proven playable.
    fn restock_ahead(&self, game: &mut Game, first_task: usize) -> Result<()> {
        let mut level = game.level.clone();
        let curve = self.curve(&self.record.director);
        let task_count = tasks_on_curve(&level).count();
        let mut rooms_ahead = Vec::new();
        for task in level.mission.iter_mut().flat_map(|mission| &mut mission.nodes) {
            if let (Some(order), Some(room)) = (task.order, &task.room)
                && order >= first_task
                && !game.visited.contains(room)
            {
                task.difficulty = libm::round(curve.for_task(order, task_count));
                rooms_ahead.push(room.clone());
            }
        }
        let mut rng = self.seed.stream(self.record.depth, FIRST_RESTOCK_STREAM + first_task);
        stock(&mut level, |room| rooms_ahead.contains(room), &mut rng);
        let difficulties: Vec<f64> = tasks_on_curve(&level).map(|task| task.difficulty).collect();
        let kinds = level.curve_fit.take().map(|fit| fit.kinds).unwrap_or_default();
        level.curve_fit = Some(CurveFit { kinds, ..curve.fit(&difficulties, Fitness::Rms) });
        if level.prove().verdict != Verdict::Playable {
            return Ok(());
        }

        let mut snapshot = game.snapshot();
        snapshot.forget(&game.level, &rooms_ahead);
        let harmless = game.harmless;
        *game = Game::restore(level, &snapshot)?;
        game.harmless = harmless;
        Ok(())
    }

    /// The director's shift and the depth's together.
    fn total_shift(&self, director: &Director) -> f64 {
        let for_depth = self.rules.shift_per_depth * f64::from(self.record.depth - 1);
        let limit = f64::from(MAX_TOTAL_SHIFT);
        (f64::from(director.shift) + for_depth).clamp(-limit, limit)
    }

    fn curve(&self, director: &Director) -> Curve {
        self.rules.curves[director.curve].curve.shifted(self.total_shift(director))
    }
}

/// The tasks that have a place on the difficulty curve, in its order.
fn tasks_on_curve(level: &Level) -> impl Iterator<Item = &Task> {
    let mut on_curve: Vec<&Task> = tasks(level).filter(|task| task.order.is_some()).collect();
    on_curve.sort_by_key(|task| task.order);
    on_curve.into_iter()
}

fn checkpoint_here(game: &Game) -> Option<&Task> {
    let room = game.room()?;
    tasks(&game.level)
        .find(|task| task.label.as_str() == CHECKPOINT_LABEL && task.room.as_ref() == Some(room))
}
