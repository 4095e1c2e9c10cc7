//! Does difficulty mean anything? Bots play by the real rules, and the figures are printed.
//! `MOSSGATE_SWEEP=1000 cargo test study -- --nocapture` gives those in the docs.

use crate::base::random::Rng;
use crate::game::Bot;
use crate::game::campaign::{Campaign, TurnOutcome};
use crate::recipe::Recipe;
use crate::recipe::measure::Metric;

fn sweep() -> u64 {
    std::env::var("MOSSGATE_SWEEP").map_or(40, |count| count.parse().unwrap())
}

/// Spearman's, with ties given their mean rank.
fn rank_correlation(pairs: &[[f64; 2]]) -> f64 {
    let ranks = |side: usize| -> Vec<f64> {
        let rank = |own: f64| {
            pairs.iter().map(|other| f64::from(other[side] < own) - f64::from(other[side] > own)).sum()
        };
        pairs.iter().map(|pair| rank(pair[side])).collect()
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (a, b) = (ranks(0), ranks(1));
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

#[test]
fn damage_tracks_the_target() {
    let (mut recipe, mut rng, mut pairs) = (Recipe::builtin("ascent").unwrap(), Rng::new(0), Vec::new());
    for seed in 0..sweep() {
        let points = [(); 4].map(|()| (5 + rng.below(91)).to_string()).join(",");
        recipe.set("curve", &points).unwrap();
        let artifact = recipe.generate(&seed.into()).unwrap();
        let damage = Metric::Damage.of(&artifact).unwrap();
        let level = artifact.into_dungeon().unwrap();
        pairs.push([level.curve_fit.as_ref().unwrap().target.iter().sum(), damage]);
    }
    let correlation = rank_correlation(&pairs);
    println!("rank correlation of damage with the target over {} levels: {correlation:.3}", pairs.len());
    assert!(correlation >= 0.7);
}

/// The share of runs won, and the mean damage for each depth begun.
fn runs(skill: f64, adapts: bool) -> (f64, f64) {
    let (recipe, count) = (Recipe::builtin("ascent").unwrap(), sweep() / 4);
    let (mut wins, mut damage, mut depths) = (0, 0, 0);
    for seed in 0..count {
        let (mut run, mut game) = Campaign::begin(recipe.clone(), seed.into(), adapts).unwrap();
        let (mut bot, mut at_checkpoint) = (Bot::new(skill, seed), 0);
        loop {
            assert!(bot.play(&mut game), "seed {seed}: the bot is stuck");
            match run.settle(&mut game).unwrap() {
                TurnOutcome::None => {}
                TurnOutcome::Checkpoint => at_checkpoint = bot.done,
                TurnOutcome::Deeper => (bot.done, at_checkpoint) = (0, 0),
                TurnOutcome::Revived => bot.done = at_checkpoint,
                TurnOutcome::Won | TurnOutcome::Lost => break,
            }
        }
        (wins, damage, depths) =
            (wins + u32::from(game.state.won), damage + game.hero.damage, depths + run.record.depth);
    }
    let figures = (f64::from(wins) / count as f64, f64::from(damage) / f64::from(depths));
    println!(
        "skill {skill}, adapting {adapts}: won {:.0}% of {count} runs, damage {:.0} a depth",
        100.0 * figures.0,
        figures.1
    );
    figures
}

#[test]
fn most_runs_are_won_and_adaptation_narrows_the_gap() {
    assert!(runs(Bot::AVERAGE, true).0 > 0.6 && runs(Bot::AVERAGE, false).0 > 0.5);
    let gap = |adapts| {
        let (weak, strong) = (runs(0.45, adapts), runs(1.0, adapts));
        (strong.0 - weak.0, weak.1 - strong.1)
    };
    let (fixed, adapted) = (gap(false), gap(true));
    assert!(adapted.0 < fixed.0 && adapted.1 < 0.7 * fixed.1, "{fixed:?} became {adapted:?}");
}

#[test]
fn a_checkpoint_changes_only_what_lies_ahead() {
    let (mut run, mut game) = Campaign::begin(Recipe::builtin("ascent").unwrap(), 3.into(), true).unwrap();
    let (mut bot, before) = (Bot::new(1.0, 0), game.level.clone());
    // A hero who is never hurt is sure to be found too strong.
    while bot.play(&mut game)
        && (game.hero.damage = 0, run.settle(&mut game).unwrap()).1 != TurnOutcome::Checkpoint
    {}
    let behind = |level: &crate::Level| {
        level
            .entities
            .iter()
            .filter(|it| it.room.as_ref().is_none_or(|room| game.visited.contains(room)))
            .cloned()
            .collect::<Vec<_>>()
    };
    let total = |level: &crate::Level| {
        level.mission.as_ref().unwrap().nodes.iter().map(|task| task.difficulty).sum::<f64>()
    };
    assert_eq!((behind(&game.level), &game.level.map), (behind(&before), &before.map));
    assert!(total(&game.level) > total(&before) + 50.0 && game.level.entities != before.entities);
    assert!(run.record.decisions[0].contains("raised by 12"), "{:?}", run.record.decisions);
}

#[test]
fn an_ordeal_is_evolved_to_the_damage_asked_for() {
    for wanted in [65.0, 120.0] {
        let mut recipe = Recipe::builtin("ordeal").unwrap();
        recipe.set("damage", &wanted.to_string()).unwrap();
        let damage = Metric::Damage.of(&recipe.generate(&0.into()).unwrap()).unwrap();
        assert!((damage - wanted).abs() <= 6.0, "{damage} for {wanted}");
    }
}
