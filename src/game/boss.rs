//! Heavy blows, which mark their tiles a turn ahead, and the rule that a boss cannot be skipped.

use super::config::BlowShape;
use super::monster::Monster;
use super::state::Game;
use super::travel::TravelGoal;
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::random::Rng;
use crate::level::entity::EntityKind;
use crate::level::rules::Crossing;

/// How many tiles a line covers, and how far off rain may be called down.
const BLOW_RANGE: i32 = 6;
/// Rain falls on this share of the tiles within this many of the hero.
const RAIN_SHARE: f64 = 0.5;
const RAIN_RADIUS: i32 = 2;

impl Game {
    /// Whether a blow will land on this tile after the hero's next move.
    pub fn is_marked(&self, at: Pos) -> bool {
        self.marked_tiles().any(|marked| marked == at)
    }

    pub fn marked_tiles(&self) -> impl Iterator<Item = Pos> {
        self.monsters.iter().filter(|_| !self.harmless).flat_map(|monster| monster.marks.iter().copied())
    }

    /// Marks the tiles of a blow, if one is due and would hit. Returns whether it did.
    pub(super) fn signal_blow(&mut self, index: usize, rng: &mut Rng) -> bool {
        let Some(blows) = &self.monsters[index].species.blows else { return false };
        let monster = &mut self.monsters[index];
        monster.turns_since_blow = monster.turns_since_blow.saturating_add(1);
        if monster.turns_since_blow < blows.every || !self.sees_hero(index) {
            return false;
        }
        let mut shapes = blows.shapes.clone();
        rng.shuffle(&mut shapes);
        for shape in shapes {
            let mut marks = self.tiles_of(shape, self.monsters[index].at, rng);
            if marks.contains(&self.state.at) {
                self.leave_a_way_out(&mut marks);
                self.monsters[index].marks = marks;
                self.say(format!("The {} {}!", self.monsters[index].species.name, shape.warning()));
                return true;
            }
        }
        false
    }

    fn tiles_of(&self, shape: BlowShape, from: Pos, rng: &mut Rng) -> Vec<Pos> {
        let hero = self.state.at;
        let is_open = |at: &Pos| self.level.map.contains(*at) && !self.blocks_sight(*at);
        match shape {
            BlowShape::Sweep => from.neighbours8().into_iter().filter(is_open).collect(),
            BlowShape::Line => {
                let dir = Dir::ALL.into_iter().min_by_key(|&dir| from.step(dir).distance(hero));
                let ray = std::iter::successors(Some(from), |at| Some(at.step(dir?)));
                ray.skip(1).take(BLOW_RANGE as usize).take_while(is_open).collect()
            }
            BlowShape::Rain if from.distance(hero) > BLOW_RANGE => Vec::new(),
            BlowShape::Rain => {
                let area = Rect::new(hero, 1, 1).expanded(RAIN_RADIUS).tiles().filter(is_open);
                area.filter(|&at| at == hero || (at != from && rng.chance(RAIN_SHARE))).collect()
            }
        }
    }

    /// If the hero can step anywhere, one such step is safe from this blow.
    fn leave_a_way_out(&self, marks: &mut Vec<Pos>) {
        let steps: Vec<Pos> = self.plain_steps(self.state.at).map(|(_, to)| to).collect();
        if steps.iter().all(|to| marks.contains(to)) {
            marks.retain(|at| Some(at) != steps.first());
        }
    }

    /// It hurts other monsters too, and leaves the striker open for a turn.
    pub(super) fn land_blow(&mut self, index: usize, rng: &mut Rng) {
        let monster = &mut self.monsters[index];
        let (marks, species) = (std::mem::take(&mut monster.marks), monster.species);
        monster.turns_since_blow = 0;
        monster.dazed = 1;
        let damage = species.blows.as_ref().map_or(0, |blows| blows.damage.roll(rng));
        if marks.contains(&self.state.at) {
            self.hit_hero(species, damage, "smashes you");
        } else {
            self.say(format!("The {} misses.", species.name));
        }
        for other in 0..self.monsters.len() {
            if marks.contains(&self.monsters[other].at) && !self.holds_its_ground(other) {
                let victim = &mut self.monsters[other];
                victim.health = victim.health.saturating_sub(damage);
            }
        }
    }

    /// The boss that forbids a move, if any. From a boss's room the hero may go back but not on, and the
    /// goal is shut while its guard lives. Only a boss that the hero can walk up to counts, so that
    /// a level that the proof can win stays winnable.
    pub(super) fn barring_boss(&self, crossing: &Crossing) -> Option<&Monster> {
        let is_valve = |id| matches!(self.entity(id).kind, EntityKind::Valve { .. });
        let is_new_room = self.is_in_new_room(crossing.to);
        if self.harmless || !(crossing.wins || is_new_room || crossing.meets.is_some_and(is_valve)) {
            return None;
        }
        let bars = |boss: &&Monster| {
            let lair = self.room_at(self.entity(boss.entity).at);
            let is_leaving = self.last_room() == lair && (crossing.wins || self.room_at(crossing.to) != lair);
            // A lake may cut a lair in two, and the way round must not be what the boss forbids.
            (is_leaving && self.move_to_confront(boss).is_some())
                || (crossing.wins && boss.species.guards_goal && self.move_towards(boss.at).is_some())
        };
        self.monsters.iter().filter(|monster| monster.species.is_boss()).find(bars)
    }

    /// The next move towards a boss that keeps to the rooms already entered, and so is never barred.
    pub(super) fn move_to_confront(&self, boss: &Monster) -> Option<Dir> {
        self.next_move(TravelGoal::Confront(boss.at), true)
    }

    pub(super) fn is_in_new_room(&self, at: Pos) -> bool {
        self.room_at(at).is_some_and(|room| !self.visited.contains(room))
    }
}
