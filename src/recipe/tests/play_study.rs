//! Does difficulty mean anything? Bots play by the real rules, and the figures are printed.
//! `MOSSGATE_SWEEP=1000 cargo test study -- --nocapture` gives those in the docs.

use crate::base::random::Rng;
use crate::game::campaign::{Campaign, TurnOutcome};
use crate::game::{Bot, Game, Monster};
use crate::level::Level;
use crate::level::entity::Entity;
use crate::recipe::Recipe;
use crate::recipe::measure::Metric;

const WEAK_SKILL: f64 = 0.7;
const PERFECT_SKILL: f64 = 1.0;

/// How many levels to play. A quarter as many campaigns are played, since each has several levels.
fn sample_size() -> u64 {
    std::env::var("MOSSGATE_SWEEP").map_or(40, |count| count.parse().unwrap())
}

/// Spearman's, with ties given their mean rank.
fn rank_correlation(first: &[f64], second: &[f64]) -> f64 {
    let first = centred_ranks(first);
    let second = centred_ranks(second);
    dot(&first, &second) / (dot(&first, &first) * dot(&second, &second)).sqrt()
}

/// For each value, how many are lower less how many are higher. That is twice its rank's distance from
/// the mean rank.
fn centred_ranks(values: &[f64]) -> Vec<f64> {
    let mut ranks = Vec::new();
    for value in values {
        let lower = values.iter().filter(|other| *other < value).count();
        let higher = values.iter().filter(|other| *other > value).count();
        ranks.push(lower as f64 - higher as f64);
    }
    ranks
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(left, right)| left * right).sum()
}

/// Four points, each from 5 to 95.
fn random_curve(rng: &mut Rng) -> String {
    let points: Vec<String> = (0..4).map(|_| (5 + rng.below(91)).to_string()).collect();
    points.join(",")
}

#[test]
fn damage_tracks_the_target() {
    let mut recipe = Recipe::builtin("ascent").unwrap();
    let mut rng = Rng::new(0);
    let mut targets = Vec::new();
    let mut damages = Vec::new();
    for seed in 0..sample_size() {
        recipe.set("curve", &random_curve(&mut rng)).unwrap();
        let artifact = recipe.generate(&seed.into()).unwrap();
        damages.push(Metric::Damage.of(&artifact).unwrap());
        let level = artifact.into_dungeon().unwrap();
        targets.push(level.curve_fit.as_ref().unwrap().target.iter().sum());
    }
    let correlation = rank_correlation(&targets, &damages);
    println!("rank correlation of damage with the target over {} levels: {correlation:.3}", targets.len());
    assert!(correlation >= 0.7);
}

/// How a bot fared over many campaigns, or the difference between two bots.
#[derive(Debug)]
struct BotFigures {
    /// The share of campaigns won.
    win_rate: f64,
    /// The mean damage for each depth begun.
    damage: f64,
}

fn play_campaigns(recipe_name: &str, name: &str, new_bot: impl Fn(u64) -> Bot, adapts: bool) -> BotFigures {
    let recipe = Recipe::builtin(recipe_name).unwrap();
    let count = sample_size() / 4;
    let mut wins = 0;
    let mut total_damage = 0;
    let mut depths = 0;
    for seed in 0..count {
        let (mut campaign, mut game) = Campaign::begin(recipe.clone(), seed.into(), adapts).unwrap();
        let mut bot = new_bot(seed);
        let mut moves_at_checkpoint = 0;
        loop {
            assert!(bot.play(&mut game), "{recipe_name}, seed {seed}: the {name} bot is stuck");
            match campaign.after_turn(&mut game).unwrap() {
                TurnOutcome::None => {}
                TurnOutcome::Checkpoint => moves_at_checkpoint = bot.moves_made,
                TurnOutcome::Deeper => {
                    bot.restart_at(0);
                    moves_at_checkpoint = 0;
                }
                TurnOutcome::Revived => bot.restart_at(moves_at_checkpoint),
                TurnOutcome::Won | TurnOutcome::Lost => break,
            }
        }
        if game.state.won {
            wins += 1;
        }
        total_damage += game.hero.damage;
        depths += campaign.record.depth;
    }
    let win_rate = f64::from(wins) / count as f64;
    let damage = f64::from(total_damage) / f64::from(depths);
    let percent = 100.0 * win_rate;
    println!(
        "{recipe_name}, {name}, adapting {adapts}: won {percent:.0}% of {count} runs, damage {damage:.0} a depth"
    );
    BotFigures { win_rate, damage }
}

/// How much better a perfect bot fares than a weak one.
fn skill_gap(adapts: bool) -> BotFigures {
    let weak = play_campaigns("ruins", "weak", |seed| Bot::careful(WEAK_SKILL, seed), adapts);
    let strong = play_campaigns("ruins", "perfect", |seed| Bot::careful(PERFECT_SKILL, seed), adapts);
    BotFigures { win_rate: strong.win_rate - weak.win_rate, damage: weak.damage - strong.damage }
}

fn careful(seed: u64) -> Bot {
    Bot::careful(Bot::AVERAGE_SKILL, seed)
}

#[test]
fn care_wins_most_runs_and_naive_play_loses_most() {
    for recipe in ["ruins", "ascent"] {
        for adapts in [false, true] {
            assert!(play_campaigns(recipe, "naive", |_| Bot::naive(), adapts).win_rate < 0.5);
            assert!(play_campaigns(recipe, "careful", careful, adapts).win_rate >= 0.5);
        }
    }
}

/// The share of temples won, with one life.
fn play_temples(name: &str, new_bot: impl Fn(u64) -> Bot) -> f64 {
    let recipe = Recipe::builtin("temple").unwrap();
    let count = sample_size() / 2;
    let (mut wins, mut damage) = (0, 0);
    for seed in 0..count {
        let mut game = Game::new(recipe.generate(&seed.into()).unwrap().into_dungeon().unwrap(), seed);
        let mut bot = new_bot(seed);
        while bot.play(&mut game) {}
        assert!(game.is_over(), "seed {seed}: the bot is stuck at {}", game.state.at);
        wins += u32::from(game.state.won);
        damage += u64::from(game.hero.damage);
    }
    let win_rate = f64::from(wins) / count as f64;
    println!("{name}: won {:.0}% of {count} temples, damage {}", 100.0 * win_rate, damage / count);
    win_rate
}

#[test]
fn care_wins_most_temples_and_naive_play_loses_most() {
    let naive = play_temples("naive", |_| Bot::naive());
    let careful = play_temples("careful", careful);
    assert!(naive < 0.5 && careful > 0.5);
}

#[test]
fn adaptation_narrows_the_gap() {
    let fixed = skill_gap(false);
    let adapted = skill_gap(true);
    assert!(adapted.win_rate <= fixed.win_rate, "{fixed:?} became {adapted:?}");
    assert!(adapted.damage < 0.9 * fixed.damage, "{fixed:?} became {adapted:?}");
}

fn total_difficulty(level: &Level) -> f64 {
    level.mission.as_ref().unwrap().nodes.iter().map(|task| task.difficulty).sum()
}

#[test]
fn a_checkpoint_changes_only_what_lies_ahead() {
    let (mut campaign, mut game) =
        Campaign::begin(Recipe::builtin("ascent").unwrap(), 3.into(), true).unwrap();
    let before = game.level.clone();
    let mut bot = Bot::new(PERFECT_SKILL, 0);
    while bot.play(&mut game) {
        // A hero who is never hurt is sure to be found too strong.
        game.hero.damage = 0;
        if campaign.after_turn(&mut game).unwrap() == TurnOutcome::Checkpoint {
            break;
        }
    }
    let after = &game.level;

    let is_behind = |entity: &&Entity| entity.room.as_ref().is_none_or(|room| game.visited.contains(room));
    let behind_before: Vec<&Entity> = before.entities.iter().filter(is_behind).collect();
    let behind_after: Vec<&Entity> = after.entities.iter().filter(is_behind).collect();
    assert_eq!(behind_after, behind_before);
    assert_eq!(after.map, before.map);
    assert!(total_difficulty(after) > total_difficulty(&before) + 50.0);
    assert_ne!(after.entities, before.entities);
    let is_ahead = |monster: &&Monster| !is_behind(&game.entity(monster.entity));
    assert!(game.monsters.iter().filter(is_ahead).all(|monster| monster.health == monster.full_health));
    for task in &after.mission.as_ref().unwrap().nodes {
        assert!(
            task.order
                .is_none_or(|order| after.curve_fit.as_ref().unwrap().difficulties[order] == task.difficulty)
        );
    }
    let decisions = &campaign.record.decisions;
    assert!(decisions[0].contains("raised by 12"), "{decisions:?}");
}

#[test]
fn an_ordeal_is_evolved_to_the_damage_asked_for() {
    for wanted in [90.0, 140.0] {
        let mut recipe = Recipe::builtin("ordeal").unwrap();
        recipe.set("damage", &wanted.to_string()).unwrap();
        let damage = Metric::Damage.of(&recipe.generate(&0.into()).unwrap()).unwrap();
        assert!((damage - wanted).abs() <= 6.0, "{damage} for {wanted}");
    }
}
