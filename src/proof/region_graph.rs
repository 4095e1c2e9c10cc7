//! The level as a small graph: places to be, and the transitions between them that matter.
//!
//! ```text
//!   #########
//!   #..a.A.>#      floor ⇄ key a ⇄ floor ⇄ lock A ⇄ floor → goal
//!   #########
//! ```
//!
//! A tile is *plain* if stepping on it changes nothing that a door could ask about: bare floor, a door
//! with no lock, treasure, or a key that no door needs. Every other walkable tile is *special*.
//!
//! Merging plain tiles is sound because a step between two of them is always allowed, both ways. So the
//! same wins are open from every tile of a region, and the proof need only know which region it is in.
//! Terrain that needs items makes regions of its own. Whoever is in one has those items, and for good.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::budget::{Budget, OutOfBudget};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::name::id_type;
use crate::level::entity::EntityId;
use crate::level::rules::{Board, BoardCell, ChannelBits, Crossing, Effect, Inventory, TerrainLock};
use crate::level::stride::Stride;

id_type! {
    FloorRegionId
}
id_type! {
    PlaceId
}
id_type! {
    TransitionId
}

/// The place where play begins.
pub const START: PlaceId = PlaceId::new(0);

/// A place is charged for the memory that it takes, here and when the route is found, so that the
/// budget bounds memory as well as time.
const COST_PER_TILE: usize = 4;
const COST_PER_EXIT: usize = 20;

/// What entering a tile asks of the inventory, or does to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interaction {
    Free,
    /// Gives an item that some door or terrain needs.
    Pickup(EntityId),
    /// A door whose items are never spent. Whoever could open it once always can, so the proof need
    /// not remember whether it is open.
    Lock(EntityId),
    /// A door that spends items, or needs some that another spends.
    Toll(EntityId),
}

impl Interaction {
    pub fn entity(self) -> Option<EntityId> {
        match self {
            Self::Free => None,
            Self::Pickup(entity) | Self::Lock(entity) | Self::Toll(entity) => Some(entity),
        }
    }

    /// The entity, if the proof must remember having used it.
    pub fn remembered_entity(self) -> Option<EntityId> {
        match self {
            Self::Free | Self::Lock(_) => None,
            Self::Pickup(entity) | Self::Toll(entity) => Some(entity),
        }
    }
}

/// A move from one place to another.
#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub from: PlaceId,
    /// `None` if the move wins.
    pub to: Option<PlaceId>,
    pub interaction: Interaction,
    /// The terrain that it enters, if that needs items.
    pub terrain: Option<TerrainLock>,
    /// The tile that the move is made from.
    pub tile: Pos,
    pub dir: Stride,
    /// Where the player then stands: not the next tile, after a switch or stairs.
    pub lands: Pos,
}

impl Transition {
    pub fn wins(&self) -> bool {
        self.to.is_none()
    }

    /// Whether a player has the items for it.
    pub fn is_open_to(&self, board: &Board, inventory: &Inventory) -> bool {
        board.opens(inventory, self.terrain)
            && self.interaction.entity().is_none_or(|entity| board.admits(inventory, entity))
    }
}

/// A region, with the switches set a certain way.
#[derive(Clone, Debug)]
pub struct Place {
    pub region: FloorRegionId,
    pub channels: ChannelBits,
    transitions: Range<usize>,
}

/// Plain tiles that are joined, or one special tile.
#[derive(Clone, Debug)]
pub struct FloorRegion {
    pub size: usize,
    /// The moves that may leave it.
    exits: Vec<(Pos, Stride)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TileRole {
    Wall,
    Special,
    /// With its region, and its number among that region's tiles.
    Plain(FloorRegionId, u32),
}

/// A plain tile whose region has not been reached.
const UNLABELLED: TileRole = TileRole::Plain(FloorRegionId::new(u32::MAX as usize), 0);

/// How the player came to stand on a special tile. It matters: after being put down on a locked door,
/// by stairs or at the start, the door is still shut, and stepping off it cannot be undone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Arrival {
    SteppedIn,
    PutDown,
}

/// What has been made so far, so that nothing is made twice.
#[derive(Default)]
struct KnownPlaces {
    special_regions: FxHashMap<(Pos, Arrival), FloorRegionId>,
    places: FxHashMap<(FloorRegionId, ChannelBits), PlaceId>,
}

pub struct RegionGraph<'a> {
    pub board: &'a Board,
    /// The moves that a player can make.
    pub strides: &'a [Stride],
    pub tiles: Grid<TileRole>,
    pub regions: Vec<FloorRegion>,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    /// By entity.
    pub interactions: Vec<Interaction>,
}

impl<'a> RegionGraph<'a> {
    /// Holds every place that could be reached if all locks stood open.
    pub fn new(board: &'a Board, strides: &'a [Stride], budget: &mut Budget) -> Result<Self, OutOfBudget> {
        let interactions = interactions(board);
        let mut graph = Self {
            board,
            strides,
            tiles: tile_roles(board, &interactions),
            regions: Vec::new(),
            places: Vec::new(),
            transitions: Vec::new(),
            interactions,
        };
        let mut known = KnownPlaces::default();
        let region = graph.region_at(board.start, Arrival::PutDown, &mut known);
        graph.place_of(region, ChannelBits::default(), &mut known);

        // Adding a place's transitions adds the places that they lead to.
        let mut next = 0;
        while next < graph.places.len() {
            graph.add_transitions(PlaceId::new(next), &mut known, budget)?;
            next += 1;
        }
        Ok(graph)
    }

    pub fn transitions_from(&self, place: PlaceId) -> impl Iterator<Item = (TransitionId, &Transition)> {
        let indices = self.places[place.index()].transitions.clone();
        indices.map(|index| (TransitionId::new(index), &self.transitions[index]))
    }

    pub fn transition(&self, id: TransitionId) -> &Transition {
        &self.transitions[id.index()]
    }

    fn add_transitions(
        &mut self,
        from: PlaceId,
        known: &mut KnownPlaces,
        budget: &mut Budget,
    ) -> Result<(), OutOfBudget> {
        let Place { region, channels, .. } = self.places[from.index()];
        let exit_count = self.regions[region.index()].exits.len();
        budget.spend(COST_PER_TILE * self.regions[region.index()].size + COST_PER_EXIT * exit_count)?;

        let first = self.transitions.len();
        for exit in 0..exit_count {
            let (tile, dir) = self.regions[region.index()].exits[exit];
            let Ok(crossing) = self.board.cross(tile, channels, dir) else { continue };
            let to = self.destination(region, &crossing, known);
            let interaction =
                crossing.meets.map_or(Interaction::Free, |entity| self.interactions[entity.index()]);
            self.transitions.push(Transition {
                from,
                to,
                interaction,
                terrain: crossing.terrain,
                tile,
                dir,
                lands: crossing.to,
            });
        }
        self.places[from.index()].transitions = first..self.transitions.len();
        Ok(())
    }

    /// Where a move out of the region `from` leads. `None` if it wins.
    fn destination(
        &mut self,
        from: FloorRegionId,
        crossing: &Crossing,
        known: &mut KnownPlaces,
    ) -> Option<PlaceId> {
        if crossing.wins {
            return None;
        }
        let region = match crossing.meets.map(|entity| self.board.effect(entity)) {
            Some(Effect::Switch(_)) => from,
            Some(Effect::Stairs(_)) => self.region_at(crossing.to, Arrival::PutDown, known),
            _ => self.region_at(crossing.to, Arrival::SteppedIn, known),
        };
        Some(self.place_of(region, crossing.channels, known))
    }

    fn place_of(&mut self, region: FloorRegionId, channels: ChannelBits, known: &mut KnownPlaces) -> PlaceId {
        *known.places.entry((region, channels)).or_insert_with(|| {
            self.places.push(Place { region, channels, transitions: 0..0 });
            PlaceId::new(self.places.len() - 1)
        })
    }

    fn region_at(&mut self, at: Pos, arrival: Arrival, known: &mut KnownPlaces) -> FloorRegionId {
        match self.tiles.get(at) {
            Some(&UNLABELLED) => self.label_region(at),
            Some(TileRole::Plain(region, _)) => *region,
            _ => *known.special_regions.entry((at, arrival)).or_insert_with(|| {
                self.regions.push(FloorRegion {
                    size: 1,
                    exits: self.strides.iter().map(|&dir| (at, dir)).collect(),
                });
                FloorRegionId::new(self.regions.len() - 1)
            }),
        }
    }

    /// Numbers the plain tiles joined to `first`, and lists their exits.
    ///
    /// This is depth first, unlike `base::flood`. The order of the exits is the order in which choices
    /// are tried, so it decides which `solution` a seed gets.
    fn label_region(&mut self, first: Pos) -> FloorRegionId {
        let id = FloorRegionId::new(self.regions.len());
        let mut region = FloorRegion { size: 1, exits: Vec::new() };
        self.tiles[first] = TileRole::Plain(id, 0);
        let terrain = self.board.terrain_lock_at(first);
        let mut stack = vec![first];
        while let Some(at) = stack.pop() {
            for &dir in self.strides {
                match self.tiles.get_mut(dir.after(at)) {
                    Some(TileRole::Plain(..)) if self.board.terrain_lock_at(dir.after(at)) != terrain => {
                        region.exits.push((at, dir));
                    }
                    Some(TileRole::Special) => region.exits.push((at, dir)),
                    Some(role) if *role == UNLABELLED => {
                        *role = TileRole::Plain(id, region.size as u32);
                        region.size += 1;
                        stack.push(dir.after(at));
                    }
                    _ => {}
                }
            }
        }
        self.regions.push(region);
        id
    }
}

fn tile_roles(board: &Board, interactions: &[Interaction]) -> Grid<TileRole> {
    let is_plain = |entity: EntityId| {
        matches!(board.effect(entity), Effect::Inert | Effect::Gives(_) | Effect::Door { .. })
            && interactions[entity.index()] == Interaction::Free
            && board.flips[entity.index()].is_none()
    };
    let mut roles = board.cells.map(|&cell| match cell {
        BoardCell::Wall => TileRole::Wall,
        BoardCell::Floor => UNLABELLED,
        BoardCell::Entity(entity) if is_plain(entity) => UNLABELLED,
        BoardCell::Entity(_) => TileRole::Special,
    });
    if let Some(goal) = roles.get_mut(board.goal)
        && *goal != TileRole::Wall
    {
        *goal = TileRole::Special;
    }
    roles
}

/// By entity.
fn interactions(board: &Board) -> Vec<Interaction> {
    let mut is_needed = vec![false; board.items.len()];
    let mut is_spent = vec![false; board.items.len()];
    for effect in &board.effects {
        let Effect::Door { needs, consumes } = effect else { continue };
        for (item, _) in needs {
            is_needed[item.index()] = true;
            is_spent[item.index()] |= consumes;
        }
    }
    for (item, _) in board.terrain_needs.iter().flatten() {
        is_needed[item.index()] = true;
    }
    let mut interactions = Vec::with_capacity(board.effects.len());
    for (index, effect) in board.effects.iter().enumerate() {
        let entity = EntityId::new(index);
        interactions.push(match effect {
            Effect::Gives(item) if is_needed[item.index()] => Interaction::Pickup(entity),
            Effect::Door { needs, .. } if needs.iter().any(|(item, _)| is_spent[item.index()]) => {
                Interaction::Toll(entity)
            }
            Effect::Door { needs, .. } if !needs.is_empty() => Interaction::Lock(entity),
            _ => Interaction::Free,
        });
    }
    interactions
}
