//! The one set of rules that the game, the replay and the proof all play by.
//!
//! A move has two parts. [`Board::cross`] is the part that depends on walls, valves and switches;
//! [`Board::opens`], [`Board::admits`] and [`Board::trigger`] are the part that depends on items. The proof uses them apart,
//! and [`Board::step`] puts them together.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Level;
use super::entity::{Channel, EntityId, EntityKind, Item};
use super::stride::Stride;
use super::terrain::Terrain;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::name::id_type;

id_type! {
    /// An item's index in [`Board::items`].
    ItemId
}

id_type! {
    /// A kind of terrain that items open, by its index in [`Board::terrain_needs`].
    TerrainLock
}

/// Items, each listed once with how many are needed.
pub type Needs = Vec<(ItemId, u32)>;

/// A set of channels, one bit each: those that are on, or the one that a switch flips.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct ChannelBits(u64);

impl ChannelBits {
    /// The builder refuses a level with more channels than there are bits, so the shift never wraps.
    fn only(index: usize) -> Self {
        Self(1u64.wrapping_shl(index as u32))
    }

    fn has(self, channel: Self) -> bool {
        self.0 & channel.0 != 0
    }

    fn flipped(self, channel: Self) -> Self {
        Self(self.0 ^ channel.0)
    }
}

/// What an entity does, with names turned into indices.
#[derive(Clone, Debug)]
pub enum Effect {
    Inert,
    Gives(ItemId),
    Door {
        needs: Needs,
        consumes: bool,
    },
    Valve(Dir),
    Switch(ChannelBits),
    /// With its channel, and the value that opens it.
    Barrier(ChannelBits, bool),
    Stairs(Pos),
}

/// What taking a key does to the channels.
#[derive(Clone, Copy, Debug)]
pub struct OneFlip {
    channel: ChannelBits,
    /// A channel of the key's own, which is on once it has been taken. So the channels alone say what a
    /// move does to them, and the proof can treat it as a switch that works once.
    taken: ChannelBits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoardCell {
    Wall,
    Floor,
    Entity(EntityId),
}

/// A level, arranged for quick play. Nothing in it changes; [`PlayState`] has all that does.
#[derive(Clone, Debug)]
pub struct Board {
    pub cells: Grid<BoardCell>,
    /// By entity.
    pub effects: Vec<Effect>,
    pub flips: Vec<Option<OneFlip>>,
    pub terrain_needs: Vec<Needs>,
    /// It is empty if no terrain needs anything.
    terrain_locks: Grid<Option<TerrainLock>>,
    pub items: Vec<Item>,
    pub start: Pos,
    pub goal: Pos,
}

/// A move that the walls, valves and barriers allow. Whether a door or the terrain does depends on the
/// items held.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub to: Pos,
    pub channels: ChannelBits,
    /// The entity moved into.
    pub meets: Option<EntityId>,
    /// The terrain moved into, if it needs items.
    pub terrain: Option<TerrainLock>,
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
    /// By entity.
    pub used: FixedBitSet,
    /// By item, how many.
    pub held: Vec<u32>,
}

impl Inventory {
    pub fn has_used(&self, entity: EntityId) -> bool {
        self.used.contains(entity.index())
    }

    fn holds(&self, needs: &Needs) -> bool {
        needs.iter().all(|(item, count)| self.held[item.index()] >= *count)
    }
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
        let mut names = NameTable::default();
        let effects: Vec<Effect> =
            level.entities.iter().map(|entity| names.effect_of(&entity.kind)).collect();
        let flips =
            level.entities.iter().map(|entity| Some(names.one_flip(entity.flips.as_ref()?))).collect();

        let opened: Vec<&Terrain> = level.legend.iter().filter(|terrain| !terrain.needs.is_empty()).collect();
        let terrain_needs = opened.iter().map(|terrain| names.needs_of(&terrain.needs)).collect();
        let mut terrain_locks = Grid::default();
        if !opened.is_empty() {
            let locks: FxHashMap<char, usize> = opened.iter().map(|terrain| terrain.glyph).zip(0..).collect();
            terrain_locks = level.map.map(|glyph| locks.get(glyph).copied().map(TerrainLock::new));
            for (at, _) in terrain_locks.iter().filter(|(_, lock)| lock.is_some()) {
                cells[at] = BoardCell::Floor;
            }
        }

        for (index, entity) in level.entities.iter().enumerate() {
            for at in entity.area().tiles() {
                // A torch in a wall leaves it a wall, but a switch can be worked there.
                if let Some(cell) = cells.get_mut(at)
                    && (*cell == BoardCell::Floor || matches!(effects[index], Effect::Switch(_)))
                {
                    *cell = BoardCell::Entity(EntityId::new(index));
                }
            }
        }
        Self {
            cells,
            effects,
            flips,
            terrain_needs,
            terrain_locks,
            items: names.items,
            start: level.start,
            goal: level.goal,
        }
    }

    pub fn initial_state(&self) -> PlayState {
        PlayState {
            at: self.start,
            channels: ChannelBits::default(),
            inventory: self.empty_inventory(),
            won: false,
        }
    }

    pub fn empty_inventory(&self) -> Inventory {
        Inventory { used: FixedBitSet::with_capacity(self.effects.len()), held: vec![0; self.items.len()] }
    }

    pub fn entity_at(&self, at: Pos) -> Option<EntityId> {
        match self.cells.get(at)? {
            BoardCell::Entity(entity) => Some(*entity),
            _ => None,
        }
    }

    pub fn terrain_lock_at(&self, at: Pos) -> Option<TerrainLock> {
        *self.terrain_locks.get(at)?
    }

    pub fn effect(&self, entity: EntityId) -> &Effect {
        &self.effects[entity.index()]
    }

    /// The items in hand, with how many of each.
    pub fn held<'a>(&'a self, inventory: &'a Inventory) -> impl Iterator<Item = (&'a Item, u32)> {
        self.items.iter().zip(inventory.held.iter().copied()).filter(|(_, count)| *count > 0)
    }

    /// Whether it is a switch whose channel is on.
    #[cfg(feature = "app")]
    pub fn is_on(&self, entity: EntityId, channels: ChannelBits) -> bool {
        matches!(*self.effect(entity), Effect::Switch(channel) if channels.has(channel))
    }

    pub fn is_shut_barrier(&self, entity: EntityId, channels: ChannelBits) -> bool {
        match *self.effect(entity) {
            Effect::Barrier(channel, open_when) => channels.has(channel) != open_when,
            _ => false,
        }
    }

    fn is_valve_against(&self, entity: EntityId, dir: Stride) -> bool {
        matches!(*self.effect(entity), Effect::Valve(way) if Stride::from(way) != dir)
    }

    /// The part of a move that does not depend on items. The error is the entity in the way.
    pub fn cross(
        &self,
        from: Pos,
        channels: ChannelBits,
        dir: impl Into<Stride>,
    ) -> Result<Crossing, Option<EntityId>> {
        let dir = dir.into();
        if let Some(underfoot) = self.entity_at(from)
            && self.is_valve_against(underfoot, dir)
        {
            return Err(Some(underfoot));
        }
        let to = dir.after(from);
        let mut crossing =
            Crossing { to, channels, meets: None, terrain: self.terrain_lock_at(to), wins: to == self.goal };
        let entity = match self.cells.get(to) {
            None | Some(BoardCell::Wall) => return Err(None),
            Some(BoardCell::Floor) => return Ok(crossing),
            Some(BoardCell::Entity(entity)) => *entity,
        };
        if self.is_valve_against(entity, dir) || self.is_shut_barrier(entity, channels) {
            return Err(Some(entity));
        }
        crossing.meets = Some(entity);
        match *self.effect(entity) {
            Effect::Switch(channel) => {
                crossing.to = from;
                crossing.channels = channels.flipped(channel);
                crossing.terrain = None;
                crossing.wins = false;
            }
            Effect::Stairs(landing) if !crossing.wins => crossing.to = landing,
            _ => {}
        }
        if let Some(flip) = self.flips[entity.index()].filter(|flip| !channels.has(flip.taken)) {
            crossing.channels = channels.flipped(flip.channel).flipped(flip.taken);
        }
        Ok(crossing)
    }

    /// Whether the player has what some terrain needs.
    pub fn opens(&self, inventory: &Inventory, terrain: Option<TerrainLock>) -> bool {
        terrain.is_none_or(|lock| inventory.holds(&self.terrain_needs[lock.index()]))
    }

    /// Whether the player can step into `entity`, as far as items go.
    pub fn admits(&self, inventory: &Inventory, entity: EntityId) -> bool {
        let Effect::Door { needs, .. } = self.effect(entity) else { return true };
        inventory.has_used(entity) || inventory.holds(needs)
    }

    /// Takes or opens an entity that [`Self::admits`] the player. Returns whether that did anything.
    pub fn trigger(&self, inventory: &mut Inventory, entity: EntityId) -> bool {
        match self.effect(entity) {
            Effect::Switch(_) | Effect::Stairs(_) => return true,
            Effect::Valve(_) | Effect::Barrier(..) => return false,
            _ if inventory.has_used(entity) => return false,
            Effect::Gives(item) => inventory.held[item.index()] += 1,
            Effect::Door { needs, consumes: true } => {
                for (item, count) in needs {
                    inventory.held[item.index()] -= count;
                }
            }
            Effect::Door { .. } | Effect::Inert => {}
        }
        inventory.used.insert(entity.index());
        true
    }

    pub fn step(&self, state: &mut PlayState, dir: impl Into<Stride>) -> MoveResult {
        if state.won {
            return MoveResult::Blocked(None);
        }
        let crossing = match self.cross(state.at, state.channels, dir) {
            Ok(crossing) => crossing,
            Err(obstacle) => return MoveResult::Blocked(obstacle),
        };
        if !self.opens(&state.inventory, crossing.terrain) {
            return MoveResult::Blocked(None);
        }
        let mut triggered = None;
        if let Some(entity) = crossing.meets {
            if !self.admits(&state.inventory, entity) {
                return MoveResult::Blocked(Some(entity));
            }
            if self.trigger(&mut state.inventory, entity) {
                triggered = Some(entity);
            }
        }
        state.at = crossing.to;
        state.channels = crossing.channels;
        state.won = crossing.wins;
        MoveResult::Moved(triggered)
    }

    /// Where `moves` lead from the start, if none of them is blocked.
    pub fn replay(&self, moves: &[impl Into<Stride> + Copy]) -> Option<PlayState> {
        let mut state = self.initial_state();
        for &dir in moves {
            if let MoveResult::Blocked(_) = self.step(&mut state, dir) {
                return None;
            }
        }
        Some(state)
    }
}

/// Numbers items and channels in the order that they are met.
#[derive(Default)]
struct NameTable<'a> {
    items: Vec<Item>,
    item_ids: FxHashMap<&'a Item, ItemId>,
    /// `None` for the channel of a key's own.
    channels: Vec<Option<&'a Channel>>,
}

impl<'a> NameTable<'a> {
    fn effect_of(&mut self, kind: &'a EntityKind) -> Effect {
        match kind {
            EntityKind::Door { needs, consumes, .. } => {
                Effect::Door { needs: self.needs_of(needs), consumes: *consumes }
            }
            EntityKind::Valve { dir } => Effect::Valve(*dir),
            EntityKind::Switch { channel } => Effect::Switch(self.channel_bit(channel)),
            EntityKind::Barrier { channel, open_when } => {
                Effect::Barrier(self.channel_bit(channel), *open_when)
            }
            EntityKind::Stairs { to } => Effect::Stairs(*to),
            _ => match kind.gives() {
                Some(item) => Effect::Gives(self.item_id(item)),
                None => Effect::Inert,
            },
        }
    }

    fn needs_of(&mut self, needs: &'a [Item]) -> Needs {
        let mut items: Vec<ItemId> = needs.iter().map(|item| self.item_id(item)).collect();
        items.sort();
        items.chunk_by(ItemId::eq).map(|same| (same[0], same.len() as u32)).collect()
    }

    fn one_flip(&mut self, channel: &'a Channel) -> OneFlip {
        OneFlip { channel: self.channel_bit(channel), taken: self.new_bit(None) }
    }

    fn item_id(&mut self, item: &'a Item) -> ItemId {
        *self.item_ids.entry(item).or_insert_with(|| {
            self.items.push(item.clone());
            ItemId::new(self.items.len() - 1)
        })
    }

    fn channel_bit(&mut self, channel: &'a Channel) -> ChannelBits {
        match self.channels.iter().position(|known| *known == Some(channel)) {
            Some(index) => ChannelBits::only(index),
            None => self.new_bit(Some(channel)),
        }
    }

    fn new_bit(&mut self, channel: Option<&'a Channel>) -> ChannelBits {
        self.channels.push(channel);
        ChannelBits::only(self.channels.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::tests::sketch::sketch;

    fn play(map: &str, moves: &str) -> Option<(i32, bool)> {
        let moves: Vec<Dir> = moves.chars().filter_map(Dir::from_letter).collect();
        Board::new(&sketch(map)).replay(&moves).map(|state| (state.at.x, state.won))
    }

    #[test]
    fn a_spent_key_opens_one_door_for_good() {
        assert_eq!(play("@kDD>", "EEWE"), Some((2, false)));
        assert_eq!(play("@kDD>", "EEE"), None);
        assert_eq!(play("@aAA>", "EEEE"), Some((4, true)));
    }

    #[test]
    fn a_wide_door_is_paid_for_once() {
        let mut level = sketch("@kD.# #.... ####>");
        level.entities[1] = level.entities[1].clone().with_size(1, 2);
        let wins = |moves: &str| {
            let moves: Vec<Dir> = moves.chars().filter_map(Dir::from_letter).collect();
            Board::new(&level).replay(&moves).is_some_and(|state| state.won)
        };
        assert!(wins("EESEES") && wins("ESEEES") && wins("EEWSEEES"));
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
    fn terrain_opens_while_its_item_is_held() {
        assert_eq!(play("a@~~>", "E"), None);
        assert_eq!(play("a@~~>", "WEEEE"), Some((4, true)));
    }

    #[test]
    fn an_idol_flips_its_channel_only_the_first_time() {
        assert_eq!(play("i@=>", "E"), None);
        assert_eq!(play("i@=>", "WEWEEE"), Some((3, true)));
    }

    #[test]
    fn the_goal_ends_the_level() {
        assert_eq!(play("@>.", "EE"), None);
    }
}
