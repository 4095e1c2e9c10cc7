//! Simulated players, which play by the same rules as a person.
//!
//! A bot takes every step that cannot be undone from the proof's route, so it never spoils a level. Between
//! those steps it may explore, and it leaves the route to fight.

use super::config::GameConfig;
use super::gear::Loot;
use super::state::{Game, Seen};
use super::tactics;
use super::travel::TravelGoal;
use super::turn::Command;
use crate::base::geometry::{Dir, Pos};
use crate::base::random::Rng;
use crate::level::entity::EntityId;
use crate::level::rules::Board;

/// After this many turns of waiting and manoeuvring with no blow struck, it gets on with the level.
const MAX_MANOEUVRES: u32 = 14;
/// After this many dodges with no blow struck, it takes the hit. A foe that covers a narrow ford could
/// otherwise drive it back for ever.
const MAX_DODGES: u32 = 12;
/// It gives up after this many turns for each move of the route, and for each monster.
const TURNS_PER_MOVE: usize = 30;
const TURNS_PER_MONSTER: usize = 200;

#[derive(Clone, Debug)]
pub struct Bot {
    /// The chance that it does the right thing in a fight rather than nothing.
    skill: f64,
    /// Whether it dodges, retreats, rests, shops and uses tools.
    is_careful: bool,
    explores: bool,
    /// How many moves of the route are behind it.
    pub moves_made: usize,
    /// The tile from which each move of the route is made.
    route_tiles: Vec<Pos>,
    /// How many entities had been used, and moves made, when it last found nothing to explore.
    explored_at: Option<(usize, usize)>,
    /// A boss that has barred its way.
    quarry: Option<EntityId>,
    manoeuvres: u32,
    dodges: u32,
    turns_played: usize,
    rng: Rng,
}

impl Bot {
    pub const AVERAGE_SKILL: f64 = 0.9;

    /// A careful player that keeps to the route.
    pub fn new(skill: f64, seed: u64) -> Self {
        Self {
            skill,
            is_careful: true,
            explores: false,
            moves_made: 0,
            route_tiles: Vec::new(),
            explored_at: None,
            quarry: None,
            manoeuvres: 0,
            dodges: 0,
            turns_played: 0,
            rng: Rng::new(seed),
        }
    }

    /// A careful player that explores everything.
    #[cfg(test)]
    pub fn careful(skill: f64, seed: u64) -> Self {
        Self { explores: true, ..Self::new(skill, seed) }
    }

    /// It explores, hits whatever is next to it, and drinks when it is nearly dead.
    #[cfg(test)]
    pub fn naive() -> Self {
        Self { is_careful: false, ..Self::careful(1.0, 0) }
    }

    /// Starts again, on a new level or at a checkpoint.
    #[cfg(test)]
    pub fn restart_at(&mut self, moves_made: usize) {
        self.route_tiles.clear();
        (self.moves_made, self.turns_played, self.explored_at, self.quarry) = (moves_made, 0, None, None);
    }

    /// Plays one turn. `false` once the level is over or the bot can get no further.
    pub fn play(&mut self, game: &mut Game) -> bool {
        if self.route_tiles.is_empty() {
            self.route_tiles = route_tiles(game);
        }
        self.turns_played += 1;
        let max_turns =
            TURNS_PER_MOVE * self.route_tiles.len() + TURNS_PER_MONSTER * game.level.entities.len();
        if game.is_over() || self.turns_played > max_turns {
            return false;
        }
        if let Some(command) = self.fight(game)
            && game.play(command)
        {
            return true;
        }
        let Some(command) = self.go_on(game) else { return false };
        if let Command::Move(dir) = command
            && self.avoids_blows()
            && game.is_marked(game.state.at.step(dir))
        {
            return game.play(Command::Wait);
        }
        self.make_move(game, command);
        true
    }

    fn avoids_blows(&self) -> bool {
        self.is_careful && self.dodges < MAX_DODGES
    }

    fn fight(&mut self, game: &Game) -> Option<Command> {
        if game.is_threatened() && !self.rng.chance(self.skill) {
            return Some(Command::Wait);
        }
        if self.avoids_blows()
            && let Some(dir) = tactics::dodge(game)
        {
            self.dodges += 1;
            return Some(Command::Move(dir));
        }
        // It waits until under a third of its health is left, so that none of the potion is wasted.
        let is_dying = game.hero.health * 3 < GameConfig::get().health;
        if is_dying && game.hero.potions > 0 && (!self.is_careful || game.is_threatened()) {
            return Some(Command::Drink);
        }
        let may_manoeuvre = self.is_careful && self.manoeuvres < MAX_MANOEUVRES;
        if may_manoeuvre && let Some(command) = tactics::before_blows(game) {
            self.manoeuvres += 1;
            return Some(command);
        }
        if let Some(dir) = tactics::weakest_target(game) {
            (self.manoeuvres, self.dodges) = (0, 0);
            return Some(Command::Move(dir));
        }
        if may_manoeuvre && let Some(command) = tactics::out_of_reach(game) {
            self.manoeuvres += 1;
            return Some(command);
        }
        let should_rest = game.hero.health < GameConfig::get().rest_limit && !game.is_threatened();
        (self.is_careful && should_rest).then_some(Command::Wait)
    }

    fn go_on(&mut self, game: &Game) -> Option<Command> {
        let boss = game.monsters.iter().find(|monster| Some(monster.entity) == self.quarry);
        if let Some(dir) =
            boss.and_then(|boss| game.move_to_confront(boss).or_else(|| game.move_towards(boss.at)))
        {
            return Some(Command::Move(dir));
        }
        if self.explores {
            if self.is_careful
                && let Some(command) = shop(game)
            {
                return Some(command);
            }
            self.skip_idle_moves(game);
            let progress = Some((game.state.inventory.used.count_ones(..), self.moves_made));
            if self.explored_at != progress {
                match game.next_move(TravelGoal::Explore, false) {
                    Some(dir) => return Some(Command::Move(dir)),
                    None => self.explored_at = progress,
                }
            }
        }
        while let Some((from, dir)) = self.next_route_move(game) {
            if from == game.state.at {
                return Some(Command::Move(dir));
            }
            match game.move_towards(from) {
                Some(back) => return Some(Command::Move(back)),
                // A dodge has taken it on, off a one-way door.
                None => self.moves_made += 1,
            }
        }
        None
    }

    fn make_move(&mut self, game: &mut Game, command: Command) {
        if let Command::Move(dir) = command
            && game.target(dir).is_none()
            && let Ok(crossing) = game.board.cross(game.state.at, game.state.channels, dir)
        {
            if let Some(boss) = game.barring_boss(&crossing) {
                self.quarry = Some(boss.entity);
                return;
            }
            if self.next_route_move(game) == Some((game.state.at, dir)) {
                self.moves_made += 1;
            }
        }
        game.play(command);
    }

    fn next_route_move(&self, game: &Game) -> Option<(Pos, Dir)> {
        let dir = game.level.solution.as_ref()?.get(self.moves_made)?;
        Some((*self.route_tiles.get(self.moves_made)?, *dir))
    }

    /// Passes over the moves of the route that only get from place to place.
    fn skip_idle_moves(&mut self, game: &Game) {
        while let Some((from, dir)) = self.next_route_move(game) {
            let next = from.step(dir);
            let has_item = game.level.entity_at(next).is_some_and(|entity| entity.kind.gives().is_some());
            let is_taken =
                game.state.inventory.used.ones().any(|index| game.level.entities[index].at == next);
            if game.safe_step(from, dir).is_none() || (has_item && !is_taken) {
                return;
            }
            self.moves_made += 1;
        }
    }
}

fn route_tiles(game: &Game) -> Vec<Pos> {
    let board = Board::new(&game.level);
    let mut state = board.initial_state();
    let mut tiles = Vec::new();
    for &dir in game.level.solution.iter().flatten() {
        tiles.push(state.at);
        board.step(&mut state, dir);
    }
    tiles
}

/// Goes to buy the first ware that it has seen, lacks and can afford.
fn shop(game: &Game) -> Option<Command> {
    let is_wanted = |&at: &Pos| {
        let can_use = |loot: Loot| loot.gear.is_none_or(|gear| !game.has(gear) && gear.damage.is_none());
        game.seen[at] != Seen::Never
            && game.ware_at(at).is_some_and(|(_, loot, price)| price <= game.hero.gold && can_use(loot))
    };
    let at = game.level.entities.iter().map(|entity| entity.at).find(is_wanted)?;
    if at == game.state.at { Some(Command::Buy) } else { game.move_towards(at).map(Command::Move) }
}
