//! The one set of rules that the game, the replay and the proof all play by.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Level;
use super::entity::{Channel, EntityId, EntityKind, Item};
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::name::id_type;

id_type! {
    /// An item's place in [`Board::items`].
    ItemId
}

/// The values of all channels, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct ChannelBits(u64);

/// An entity's effect, with names turned into indices.
#[derive(Clone, Debug)]
pub enum Effect {
    Inert,
    Gives(ItemId),
    Door { needs: Vec<(ItemId, u32)>, consumes: bool },
    Valve(Dir),
    Switch(ChannelBits),
    Barrier(ChannelBits, bool),
    Stairs(Pos),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoardCell {
    Wall,
    Floor,
    Entity(EntityId),
}

/// A level, arranged for quick play.
#[derive(Clone, Debug)]
pub struct Board {
    pub cells: Grid<BoardCell>,
    pub effects: Vec<Effect>,
    pub items: Vec<Item>,
    pub start: Pos,
    pub goal: Pos,
}

/// A move that the walls, valves and barriers allow. Whether a door does depends on the items held.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub to: Pos,
    pub channels: ChannelBits,
    /// The entity moved into.
    pub meets: Option<EntityId>,
    pub wins: bool,
}

/// Everything that changes in play.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PlayState {
    pub at: Pos,
    pub channels: ChannelBits,
    pub inventory: Inventory,
    pub won: bool,
}

/// The entities used up or opened, and the items that leaves the player with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inventory {
    pub used: FixedBitSet,
    pub held: Vec<u32>,
}

/// What came of a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MoveResult {
    /// With the entity in the way, if it is one.
    Blocked(Option<EntityId>),
    /// With the entity that it set off, if any.
    Moved(Option<EntityId>),
}

impl Board {
    pub fn new(level: &Level) -> Self {
        let mut cells = level
            .map
            .map(|&glyph| if level.legend.is_walkable(glyph) { BoardCell::Floor } else { BoardCell::Wall });
        let mut names = Names::default();
        let rules: Vec<Effect> = level.entities.iter().map(|entity| names.rule(&entity.kind)).collect();
        for (index, entity) in level.entities.iter().enumerate() {
            // A torch in a wall leaves it a wall, but a switch can be worked there.
            if let Some(cell) = cells.get_mut(entity.at)
                && (*cell == BoardCell::Floor || matches!(rules[index], Effect::Switch(_)))
            {
                *cell = BoardCell::Entity(EntityId::new(index));
            }
        }
        Self { cells, effects: rules, items: names.items, start: level.start, goal: level.goal }
    }

    pub fn initial_state(&self) -> PlayState {
        let inventory = Inventory {
            used: FixedBitSet::with_capacity(self.effects.len()),
            held: vec![0; self.items.len()],
        };
        PlayState { at: self.start, channels: ChannelBits::default(), inventory, won: false }
    }

    pub fn entity_at(&self, at: Pos) -> Option<EntityId> {
        match self.cells.get(at)? {
            BoardCell::Entity(entity) => Some(*entity),
            _ => None,
        }
    }

    pub fn effect(&self, entity: EntityId) -> &Effect {
        &self.effects[entity.index()]
    }

    pub fn held<'a>(&'a self, inventory: &'a Inventory) -> impl Iterator<Item = (&'a Item, u32)> {
        self.items.iter().zip(inventory.held.iter().copied()).filter(|(_, count)| *count > 0)
    }

    /// Whether `entity` is a barrier that is shut.
    pub fn is_shut_barrier(&self, entity: EntityId, channels: ChannelBits) -> bool {
        matches!(self.effect(entity), Effect::Barrier(channel, open_when) if (channels.0 & channel.0 != 0) != *open_when)
    }

    /// The part of a move that does not depend on items. The error is the entity in the way.
    pub fn cross(&self, from: Pos, channels: ChannelBits, dir: Dir) -> Result<Crossing, Option<EntityId>> {
        let against = |entity: &EntityId| matches!(self.effect(*entity), Effect::Valve(way) if *way != dir);
        if let Some(valve) = self.entity_at(from).filter(against) {
            return Err(Some(valve));
        }
        let to = from.step(dir);
        let plain = Crossing { to, channels, meets: None, wins: to == self.goal };
        let entity = match self.cells.get(to) {
            None | Some(BoardCell::Wall) => return Err(None),
            Some(BoardCell::Floor) => return Ok(plain),
            Some(BoardCell::Entity(entity)) => *entity,
        };
        if against(&entity) || self.is_shut_barrier(entity, channels) {
            return Err(Some(entity));
        }
        let met = Crossing { meets: Some(entity), ..plain };
        Ok(match self.effect(entity) {
            Effect::Switch(channel) => {
                Crossing { to: from, channels: ChannelBits(channels.0 ^ channel.0), wins: false, ..met }
            }
            Effect::Stairs(landing) if !met.wins => Crossing { to: *landing, ..met },
            _ => met,
        })
    }

    /// Whether the player can step into `entity`, as far as items go.
    pub fn admits(&self, inventory: &Inventory, entity: EntityId) -> bool {
        let Effect::Door { needs, .. } = self.effect(entity) else { return true };
        inventory.has_used(entity) || needs.iter().all(|(item, count)| inventory.held[item.index()] >= *count)
    }

    /// Takes or opens an entity that [`Self::admits`] the player. Tells whether that did anything.
    pub fn trigger(&self, inventory: &mut Inventory, entity: EntityId) -> bool {
        match self.effect(entity) {
            Effect::Switch(_) | Effect::Stairs(_) => return true,
            Effect::Valve(_) | Effect::Barrier(..) => return false,
            _ if inventory.used.put(entity.index()) => return false,
            Effect::Gives(item) => inventory.held[item.index()] += 1,
            Effect::Door { needs, consumes: true } => {
                needs.iter().for_each(|(item, count)| inventory.held[item.index()] -= count);
            }
            Effect::Door { .. } | Effect::Inert => {}
        }
        true
    }

    pub fn step(&self, position: &mut PlayState, dir: Dir) -> MoveResult {
        let crossing = match self.cross(position.at, position.channels, dir) {
            _ if position.won => return MoveResult::Blocked(None),
            Ok(crossing) => crossing,
            Err(blocker) => return MoveResult::Blocked(blocker),
        };
        if crossing.meets.is_some_and(|entity| !self.admits(&position.inventory, entity)) {
            return MoveResult::Blocked(crossing.meets);
        }
        (position.at, position.channels, position.won) = (crossing.to, crossing.channels, crossing.wins);
        MoveResult::Moved(crossing.meets.filter(|&entity| self.trigger(&mut position.inventory, entity)))
    }

    /// Where `moves` lead from the start, if none of them is blocked.
    pub fn replay(&self, moves: &[Dir]) -> Option<PlayState> {
        let mut position = self.initial_state();
        let legal = moves.iter().all(|&dir| matches!(self.step(&mut position, dir), MoveResult::Moved(_)));
        legal.then_some(position)
    }
}

impl Inventory {
    pub fn has_used(&self, entity: EntityId) -> bool {
        self.used.contains(entity.index())
    }
}

#[derive(Default)]
struct Names<'a> {
    items: Vec<Item>,
    item_ids: FxHashMap<&'a Item, ItemId>,
    channels: Vec<&'a Channel>,
}

impl<'a> Names<'a> {
    fn rule(&mut self, kind: &'a EntityKind) -> Effect {
        match kind {
            EntityKind::Door { needs, consumes, .. } => {
                let mut items: Vec<ItemId> = needs.iter().map(|item| self.item(item)).collect();
                items.sort();
                let needs = items.chunk_by(ItemId::eq).map(|same| (same[0], same.len() as u32)).collect();
                Effect::Door { needs, consumes: *consumes }
            }
            EntityKind::Valve { dir } => Effect::Valve(*dir),
            EntityKind::Switch { channel } => Effect::Switch(self.channel(channel)),
            EntityKind::Barrier { channel, open_when } => Effect::Barrier(self.channel(channel), *open_when),
            EntityKind::Stairs { to } => Effect::Stairs(*to),
            _ => kind.gives().map_or(Effect::Inert, |item| Effect::Gives(self.item(item))),
        }
    }

    fn item(&mut self, item: &'a Item) -> ItemId {
        *self.item_ids.entry(item).or_insert_with(|| {
            self.items.push(item.clone());
            ItemId::new(self.items.len() - 1)
        })
    }

    /// Levels are refused before they get here if they have more channels than there are bits.
    fn channel(&mut self, channel: &'a Channel) -> ChannelBits {
        let index = self.channels.iter().position(|known| *known == channel).unwrap_or_else(|| {
            self.channels.push(channel);
            self.channels.len() - 1
        });
        ChannelBits(1 << (index % 64))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::tests::sketch::sketch;

    fn play(map: &str, moves: &str) -> Option<(i32, bool)> {
        let moves: Vec<Dir> = moves.chars().filter_map(Dir::from_letter).collect();
        Board::new(&sketch(map)).replay(&moves).map(|position| (position.at.x, position.won))
    }

    #[test]
    fn a_spent_key_opens_one_door_for_good() {
        assert_eq!(play("@kDD>", "EEWE"), Some((2, false)));
        assert_eq!(play("@kDD>", "EEE"), None);
        assert_eq!(play("@aAA>", "EEEE"), Some((4, true)));
    }

    #[test]
    fn a_valve_is_entered_and_left_one_way() {
        assert_eq!(play("@}.>", "EE"), Some((2, false)));
        assert_eq!(play("@}.>", "EW"), None);
        assert_eq!(play("@}.>", "EEW"), None);
    }

    #[test]
    fn a_switch_leaves_the_player_in_place() {
        assert_eq!(play("/@=>", "E"), None);
        assert_eq!(play("/@=>", "WEE"), Some((3, true)));
        assert_eq!(play("/@=>", "WWE"), None);
    }

    #[test]
    fn stairs_trigger_nothing_where_they_land() {
        assert_eq!(play("@1#1.>", "E"), Some((3, false)));
        assert_eq!(play("@1#1.>", "EEW"), Some((1, false)));
    }

    #[test]
    fn the_goal_ends_the_level() {
        assert_eq!(play("@>.", "EE"), None);
    }
}
