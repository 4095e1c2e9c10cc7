//! The level as a small graph: places to be, and the moves between them that matter.
//!
//! ```text
//!   #########
//!   #..a.A.>#      floor ⇄ a ⇄ floor ⇄ A ⇄ floor → goal
//!   #########
//! ```

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Budget, Spent};
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::name::id_type;
use crate::level::entity::EntityId;
use crate::level::rules::{Board, BoardCell, ChannelBits, Effect};

id_type! {
    /// A region of plain floor, or one tile that is not plain.
    AreaId
}
id_type! {
    /// An area, with the channels set a certain way.
    PlaceId
}
id_type! {
    MoveId
}

/// What a move asks of the inventory, or does to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gate {
    Free,
    Pickup(EntityId),
    /// A lock whose items can never be lost, so that whether it is open need not be remembered.
    Lock(EntityId),
    /// A lock that spends items, or needs some that another spends.
    Toll(EntityId),
}

impl Gate {
    pub fn entity(self) -> Option<EntityId> {
        match self {
            Self::Free => None,
            Self::Pickup(entity) | Self::Lock(entity) | Self::Toll(entity) => Some(entity),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub from: PlaceId,
    /// `None` wins.
    pub to: Option<PlaceId>,
    pub gate: Gate,
    pub tile: Pos,
    pub dir: Dir,
    pub lands: Pos,
}

#[derive(Clone, Debug)]
pub struct Place {
    pub area: AreaId,
    pub channels: ChannelBits,
    moves: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Area {
    pub size: usize,
    /// The moves that may leave it.
    exits: Vec<(Pos, Dir)>,
}

/// A plain tile's region, and its number there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Wall,
    Special,
    Plain(AreaId, u32),
}

pub struct Chart<'a> {
    pub board: &'a Board,
    pub ground: Grid<Ground>,
    pub areas: Vec<Area>,
    /// The start comes first.
    pub places: Vec<Place>,
    pub moves: Vec<Move>,
    /// By entity.
    pub gates: Vec<Gate>,
}

pub const START: PlaceId = PlaceId::new(0);
const UNLABELLED: Ground = Ground::Plain(AreaId::new(u32::MAX as usize), 0);

impl<'a> Chart<'a> {
    pub fn new(board: &'a Board, budget: &mut Budget) -> Result<Self, Spent> {
        let gates = gates(board);
        let mut ground = board.cells.map(|cell| match cell {
            BoardCell::Wall => Ground::Wall,
            BoardCell::Floor => UNLABELLED,
            BoardCell::Entity(entity) => match board.effect(*entity) {
                Effect::Inert | Effect::Gives(_) | Effect::Door { .. }
                    if gates[entity.index()] == Gate::Free =>
                {
                    UNLABELLED
                }
                _ => Ground::Special,
            },
        });
        if let Some(goal) = ground.get_mut(board.goal).filter(|goal| **goal != Ground::Wall) {
            *goal = Ground::Special;
        }
        let mut chart =
            Self { board, ground, areas: Vec::new(), places: Vec::new(), moves: Vec::new(), gates };
        chart.join(budget)?;
        Ok(chart)
    }

    pub fn moves_from(&self, place: PlaceId) -> impl Iterator<Item = (MoveId, &Move)> {
        self.places[place.index()].moves.clone().map(|index| (MoveId::new(index), &self.moves[index]))
    }

    pub fn get(&self, id: MoveId) -> &Move {
        &self.moves[id.index()]
    }

    /// Charts every place that could be reached if all locks stood open.
    fn join(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        let mut tiles = FxHashMap::default();
        let area = self.area_at(self.board.start, true, &mut tiles);
        self.places.push(Place { area, channels: ChannelBits::default(), moves: 0..0 });
        let mut known = FxHashMap::from_iter([((area, ChannelBits::default()), START)]);
        let mut next = 0;
        while let Some(&Place { area, channels, .. }) = self.places.get(next) {
            // Priced by the memory that a place takes, here and in the walk.
            let Area { size, exits } = &self.areas[area.index()];
            budget.spend(4 * size + 20 * exits.len())?;
            let first = self.moves.len();
            for exit in 0..exits.len() {
                let (tile, dir) = self.areas[area.index()].exits[exit];
                let Ok(crossing) = self.board.cross(tile, channels, dir) else { continue };
                let to = (!crossing.wins).then(|| {
                    let area = match crossing.meets.map(|entity| self.board.effect(entity)) {
                        Some(Effect::Switch(_)) => area,
                        rule => {
                            self.area_at(crossing.to, matches!(rule, Some(Effect::Stairs(_))), &mut tiles)
                        }
                    };
                    *known.entry((area, crossing.channels)).or_insert_with(|| {
                        self.places.push(Place { area, channels: crossing.channels, moves: 0..0 });
                        PlaceId::new(self.places.len() - 1)
                    })
                });
                let gate = crossing.meets.map_or(Gate::Free, |entity| self.gates[entity.index()]);
                self.moves.push(Move { from: PlaceId::new(next), to, gate, tile, dir, lands: crossing.to });
            }
            self.places[next].moves = first..self.moves.len();
            next += 1;
        }
        Ok(())
    }

    /// Being put down on a special tile differs from having stepped in: a door there is still shut.
    fn area_at(&mut self, at: Pos, landed: bool, tiles: &mut FxHashMap<(Pos, bool), AreaId>) -> AreaId {
        match self.ground.get(at) {
            Some(&UNLABELLED) => self.label(at),
            Some(Ground::Plain(area, _)) => *area,
            _ => *tiles.entry((at, landed)).or_insert_with(|| {
                self.areas.push(Area { size: 1, exits: Dir::ALL.map(|dir| (at, dir)).to_vec() });
                AreaId::new(self.areas.len() - 1)
            }),
        }
    }

    fn label(&mut self, seed: Pos) -> AreaId {
        let id = AreaId::new(self.areas.len());
        let mut area = Area { size: 1, exits: Vec::new() };
        self.ground[seed] = Ground::Plain(id, 0);
        let mut open = vec![seed];
        while let Some(at) = open.pop() {
            for dir in Dir::ALL {
                match self.ground.get_mut(at.step(dir)) {
                    Some(Ground::Special) => area.exits.push((at, dir)),
                    Some(ground) if *ground == UNLABELLED => {
                        *ground = Ground::Plain(id, area.size as u32);
                        area.size += 1;
                        open.push(at.step(dir));
                    }
                    _ => {}
                }
            }
        }
        self.areas.push(area);
        id
    }
}

fn gates(board: &Board) -> Vec<Gate> {
    let (mut needed, mut spent) = (vec![false; board.items.len()], vec![false; board.items.len()]);
    for rule in &board.effects {
        let Effect::Door { needs, consumes } = rule else { continue };
        for (item, _) in needs {
            needed[item.index()] = true;
            spent[item.index()] |= consumes;
        }
    }
    let gate = |(index, rule): (usize, &Effect)| match rule {
        Effect::Gives(item) if needed[item.index()] => Gate::Pickup(EntityId::new(index)),
        Effect::Door { needs, .. } if needs.iter().any(|(item, _)| spent[item.index()]) => {
            Gate::Toll(EntityId::new(index))
        }
        Effect::Door { needs, .. } if !needs.is_empty() => Gate::Lock(EntityId::new(index)),
        _ => Gate::Free,
    };
    board.effects.iter().enumerate().map(gate).collect()
}
