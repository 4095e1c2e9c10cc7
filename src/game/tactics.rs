//! How a careful bot fights. Each function gives a move only if its tactic applies.

use super::config::Habit;
use super::gear::Power;
use super::monster::{Mind, Monster};
use super::state::Game;
use super::turn::Command;
use crate::base::geometry::{Dir, Pos};

/// Hunters this near are part of the fight.
const FIGHT_RADIUS: i32 = 5;
/// How many steps it will fall back to reach a doorway.
const LONGEST_RETREAT: usize = 5;

/// A step off a marked tile, to where the fewest monsters can hit.
pub fn dodge(game: &Game) -> Option<Dir> {
    if !game.is_marked(game.state.at) {
        return None;
    }
    let safe = game.plain_steps(game.state.at).filter(|&(_, to)| !game.is_marked(to));
    safe.min_by_key(|&(_, to)| attackers_beside(game, to)).map(|(dir, _)| dir)
}

/// The way to the monster with the least health, of those that the hero can attack.
pub fn weakest_target(game: &Game) -> Option<Dir> {
    let targets = Dir::ALL.into_iter().filter_map(|dir| Some((game.monsters[game.target(dir)?].health, dir)));
    targets.min().map(|(_health, dir)| dir)
}

/// Against a pack, it lulls them or falls back to where they must come one at a time.
pub fn before_blows(game: &Game) -> Option<Command> {
    let hero = game.state.at;
    if game.threats().filter(|monster| monster.at.distance(hero) <= FIGHT_RADIUS).count() < 2 {
        return None;
    }
    let is_hunting = |&index: &usize| game.monsters[index].mind == Mind::Hunting;
    if game.ready_tool(Power::Lull).is_some() && game.in_tool_range().iter().any(is_hunting) {
        return Some(Command::Use(Power::Lull));
    }
    // There is no outrunning one that dashes or shoots.
    let is_quick = |monster: &Monster| matches!(monster.species.habit, Habit::Dash | Habit::Shoot);
    if is_narrow(game, hero) || game.threats().any(is_quick) {
        return None;
    }
    retreat(game).map(Command::Move)
}

/// With no one to hit, it lets the nearest hunter come, so as to strike first. It hooks or charges a shooter.
pub fn out_of_reach(game: &Game) -> Option<Command> {
    let hero = game.state.at;
    let nearest = game.threats().min_by_key(|monster| monster.at.distance(hero))?;
    if game.ready_tool(Power::Hook).is_some() && !game.in_tool_range().is_empty() {
        return Some(Command::Use(Power::Hook));
    }
    let shoots = nearest.species.habit == Habit::Shoot;
    let is_open = nearest.dazed > 0 && nearest.at.distance(hero) == 2;
    if !shoots && !is_open {
        return Some(Command::Wait);
    }
    let dir = game.move_towards(nearest.at).filter(|&dir| !game.is_marked(hero.step(dir)))?;
    // A step that takes two turns gets there after the foe is on its guard again.
    let is_too_slow = !shoots && game.ground_for_hero(hero.step(dir)).is_some_and(|ground| ground.slows);
    Some(if is_too_slow { Command::Wait } else { Command::Move(dir) })
}

/// The first step to the nearest narrow tile that the hero gets to before any hunter.
fn retreat(game: &Game) -> Option<Dir> {
    let mut reached = vec![game.state.at];
    let mut edge = vec![(game.state.at, None)];
    for steps in 1..=LONGEST_RETREAT {
        for (from, first) in std::mem::take(&mut edge) {
            for (dir, to) in game.plain_steps(from) {
                let is_ahead = game.threats().all(|monster| monster.at.distance(to) > steps as i32);
                if reached.contains(&to) || !is_ahead || game.is_marked(to) {
                    continue;
                }
                if is_narrow(game, to) {
                    return first.or(Some(dir));
                }
                reached.push(to);
                edge.push((to, first.or(Some(dir))));
            }
        }
    }
    None
}

/// A doorway, a corridor or a bridge: walled on two opposite sides.
fn is_narrow(game: &Game, at: Pos) -> bool {
    let is_shut = |dir: Dir| !game.level.is_walkable(at.step(dir));
    Dir::ALL.into_iter().any(|dir| is_shut(dir) && is_shut(dir.opposite()))
}

fn attackers_beside(game: &Game, at: Pos) -> usize {
    game.threats().filter(|monster| monster.marks.is_empty() && monster.at.distance(at) == 1).count()
}
