//! The proof against a search of every state of play, and the wording of its reasons.

use std::collections::HashMap;

use super::*;
use crate::base::geometry::Pos;
use crate::base::random::Rng;
use crate::level::entity::EntityKind;
use crate::level::rules::PlayState;
use crate::level::tests::sketch::sketch;

/// Every state that play can reach, with whether it can still be won.
fn all_states(board: &Board, strides: &[Stride]) -> HashMap<PlayState, bool> {
    let mut states = vec![board.initial_state()];
    let mut numbers = HashMap::from([(board.initial_state(), 0)]);
    let mut sources = vec![Vec::new()];
    let mut next = 0;
    while next < states.len() {
        for &dir in strides {
            let mut after = states[next].clone();
            board.step(&mut after, dir);
            let number = *numbers.entry(after.clone()).or_insert_with(|| {
                states.push(after);
                sources.push(Vec::new());
                states.len() - 1
            });
            sources[number].push(next);
        }
        next += 1;
    }
    let mut winnable: Vec<bool> = states.iter().map(|state| state.won).collect();
    let mut stack: Vec<usize> = (0..states.len()).filter(|&number| winnable[number]).collect();
    while let Some(number) = stack.pop() {
        for &source in &sources[number] {
            if !winnable[source] {
                winnable[source] = true;
                stack.push(source);
            }
        }
    }
    states.into_iter().zip(winnable).collect()
}

fn random_level(rng: &mut Rng) -> Level {
    let palettes = [
        "kkkDD",
        "kkkDDEF",
        "abAB}{^v",
        "akAD}v{^",
        "kkkkkDE}v",
        "/=-=-",
        "/\\=-[]aA",
        "1122aAkD",
        "aab~~~%%A}{",
        "iij=-=-[]/C",
        "abckkABCDEF}{^v/=-\\[]11~~%ij",
    ];
    let palette: Vec<char> = rng.pick(&palettes).unwrap().chars().collect();
    let width = 4 + rng.below(5);
    let height = 1 + rng.below(4);
    let walls = if height == 1 { 0.0 } else { 0.15 + 0.25 * rng.unit() };
    let mut tiles: Vec<char> =
        (0..width * height).map(|_| if rng.chance(walls) { '#' } else { '.' }).collect();
    for _ in 0..2 + rng.below(9) {
        tiles[rng.below(width * height)] = *rng.pick(&palette).unwrap();
    }
    let rows: Vec<String> = tiles.chunks(width).map(|row| row.iter().collect()).collect();
    let mut level = sketch(&rows.join(" "));
    // The start, the goal and stairs may fall on any entity.
    let floor: Vec<Pos> = level.map.bounds().tiles().filter(|&at| level.is_walkable(at)).collect();
    if floor.is_empty() {
        return random_level(rng);
    }
    level.start = *rng.pick(&floor).unwrap();
    level.goal = *rng.pick(&floor).unwrap();
    for entity in &mut level.entities {
        if let EntityKind::Stairs { to } = &mut entity.kind
            && rng.chance(0.3)
        {
            *to = *rng.pick(&floor).unwrap();
        }
    }
    // So may terrain that needs an item, though not where the player is put down.
    let mut arrivals = vec![level.start, level.goal];
    for entity in &level.entities {
        if let EntityKind::Stairs { to } = entity.kind {
            arrivals.push(to);
        }
    }
    for entity in &level.entities {
        if level.legend.get('~').is_some() && !arrivals.contains(&entity.at) && rng.chance(0.2) {
            level.map[entity.at] = '~';
        }
    }
    if rng.chance(0.4) {
        widen_gates(&mut level, rng);
    }
    level
}

fn widen_gates(level: &mut Level, rng: &mut Rng) {
    for index in 0..level.entities.len() {
        let wider = level.entities[index].clone().with_size(1 + rng.below(2) as i32, 1 + rng.below(3) as i32);
        let narrow = std::mem::replace(&mut level.entities[index], wider);
        if crate::level::validate::check(level).is_err() {
            level.entities[index] = narrow;
        }
    }
}

#[test]
fn verdicts_agree_with_an_exhaustive_search() {
    let mut counts = [0; 4];
    for seed in 0..std::env::var("MOSSGATE_SWEEP").map_or(20_000, |count| count.parse().unwrap()) {
        let level = random_level(&mut Rng::new(seed));
        let board = Board::new(&level);
        let strides = if seed % 4 == 0 { Stride::EIGHT_WAY } else { Stride::FOUR_WAY };
        let proof = level.prove_for(strides, Budget::default());
        let states = all_states(&board, strides);
        let truth = if !states[&board.initial_state()] {
            Verdict::Unwinnable
        } else if states.values().all(|winnable| *winnable) {
            Verdict::Playable
        } else {
            Verdict::Softlock
        };
        assert_eq!(
            proof.verdict, truth,
            "seed {seed}: {} to {}, {:?}",
            level.start, level.goal, level.entities
        );
        assert_eq!(
            proof.solution.is_some_and(|moves| board.replay(&moves).unwrap().won),
            truth != Verdict::Unwinnable
        );
        assert_eq!(
            proof.trap.is_some_and(|moves| !states[&board.replay(&moves).unwrap()]),
            truth == Verdict::Softlock
        );
        counts[truth as usize] += 1;
    }
    assert!(counts[..3].iter().all(|count| *count > 1000), "every verdict is well tried: {counts:?}");
}

#[test]
fn reasons_name_what_is_wrong() {
    for (map, reason) in [
        ("@.A.a>", "the key at [4, 0] lies behind the door at [2, 0] that needs it"),
        ("@.A.>", "the door at [2, 0] needs `a`, which nothing gives"),
        ("a#@A>", "the door at [3, 0] needs `a`, and the key at [0, 0] is out of reach"),
        ("@kE>", "the door at [2, 0] needs 2 of `k`, and the level has 1"),
        ("@kDD>", "in whatever order the doors are opened, `k` runs out before the goal"),
        ("@~~a>", "the key at [3, 0] lies behind the water at [1, 0] that needs it"),
        ("i@->", "after the key at [0, 0] there is no way back and none to the goal"),
        (
            "@#>",
            "no way leads from the start to the goal, even with every lock open; digging 1 tile would join them: [1, 0]",
        ),
        (".D@kD>", "spending `k` on the door at [1, 0] leaves too few for the way to the goal"),
        (
            "a.@.}.A>",
            "there is no way back after the valve at [4, 0], and the key at [0, 0] can be left behind",
        ),
        (".{@>", "after the valve at [1, 0] there is no way back and none to the goal"),
    ] {
        assert_eq!(sketch(map).prove().reason.as_deref(), Some(reason), "{map}");
    }
}

fn closets(count: usize, inside: &str) -> Level {
    sketch(&format!("@k{}D> ##{} ##{}", "..".repeat(count), "D#".repeat(count), inside.repeat(count)))
}

#[test]
fn many_like_closets_do_not_multiply_the_search() {
    assert_eq!(closets(60, "k#").prove().verdict, Verdict::Playable);
    assert_eq!(closets(60, ".#").prove().verdict, Verdict::Softlock);
}

#[test]
fn nor_do_closets_with_wide_doors() {
    let mut level =
        sketch(&format!("@k{}D> ##{} ##{}", "...".repeat(40), "D.#".repeat(40), "k.#".repeat(40)));
    for door in level.entities.iter_mut().filter(|entity| entity.at.y == 1) {
        door.size = Pos::new(2, 1);
    }
    assert_eq!(level.prove().verdict, Verdict::Playable);
}

#[test]
fn many_like_coins_do_not_multiply_the_search() {
    for coins in ["k.", "kk"] {
        let level = |end: &str| sketch(&format!("#{}###### @{}.{end}", coins.repeat(40), "..".repeat(40)));
        assert_eq!(level("D.}.>").prove_within(Budget(1_000_000)).verdict, Verdict::Playable, "{coins}");
        assert_eq!(level("}.D.>").prove_within(Budget(1_000_000)).verdict, Verdict::Softlock, "{coins}");
    }
}

#[test]
fn the_budget_bounds_finding_the_route() {
    // Each key lies at the far end of a long hall from its lock. That is cheap to prove, and dear to walk.
    let end = "aA".repeat(10);
    let mut level = sketch(&format!("{}@{}{end}a>", end.chars().rev().collect::<String>(), ".".repeat(5000)));
    let start = level.start;
    for entity in &mut level.entities {
        let is_west = entity.at.x < start.x;
        let depth = if is_west { start.x - 1 - entity.at.x } else { entity.at.x - start.x - 5001 } / 2;
        let item = |west: bool, depth: i32| format!("{west} {depth}").as_str().into();
        match &mut entity.kind {
            EntityKind::Key { gives } => *gives = item(!is_west, depth),
            EntityKind::Door { needs, .. } => *needs = vec![item(is_west, depth)],
            _ => {}
        }
    }
    assert_eq!(level.prove().verdict, Verdict::Playable);
    let moves = level.prove().solution.unwrap().len();
    assert!(moves > 45_000, "{moves}");
    assert_eq!(level.prove_within(Budget(40_000)).verdict, Verdict::Unknown);
}

#[test]
fn a_spent_budget_is_unknown() {
    let level = closets(20, "k#");
    for budget in (0..20_000).step_by(97) {
        let verdict = level.prove_within(Budget(budget)).verdict;
        assert!(matches!(verdict, Verdict::Unknown | Verdict::Playable), "{budget}: {verdict}");
    }
    assert_eq!(level.prove_within(Budget(3000)).verdict, Verdict::Unknown);
}

#[test]
fn treasure_behind_the_goal_is_out_of_reach() {
    assert_eq!(sketch("$@>$").prove().out_of_reach, [EntityId::new(1)]);
}
