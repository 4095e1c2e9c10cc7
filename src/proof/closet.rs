//! Closets: dead ends behind a toll that hold nothing but pickups.
//!
//! ```text
//!   @ . . . . . . D >        Each `D` spends a key `k`. Opening the first closet or the third
//!     D   D   D              leaves the player with the same items and the same closets still
//!     k   k   k              shut, but for their order. So the search tries only one of them.
//! ```
//!
//! Without this, n closets would make 2^n situations. It is sound only where it cannot matter which of
//! them is left, so the search uses it only in levels with no switch and no risky move: there, a closet
//! that is in reach stays in reach.

use super::budget::{Budget, OutOfBudget};
use super::reach::Reach;
use super::region_graph::{Interaction, PlaceId, RegionGraph, START, Transition};
use crate::level::entity::EntityId;
use crate::level::rules::{Effect, ItemId};

/// A closet's price and contents. Two that are equal are interchangeable.
#[derive(Clone, PartialEq)]
pub struct Closet {
    needs: Vec<(ItemId, u32)>,
    consumes: bool,
    /// By item, how many it holds.
    gives: Vec<u32>,
}

impl Closet {
    /// The closet that `entrance` leads into, by way of `door` and its place `doorway`, if it is one.
    pub fn behind(
        graph: &RegionGraph<'_>,
        entrance: &Transition,
        door: EntityId,
        doorway: PlaceId,
        budget: &mut Budget,
    ) -> Result<Option<Self>, OutOfBudget> {
        let board = graph.board;
        // A wide door has a place for each of its tiles.
        let leads_back_out = |transition: &Transition| {
            board.entity_at(transition.tile) == Some(door) && transition.to == Some(entrance.from)
        };
        let mut contents = board.empty_inventory();
        let inside = Reach::new(graph, doorway, budget, |_, transition| match transition.interaction {
            _ if leads_back_out(transition) || transition.terrain.is_some() => false,
            Interaction::Free => true,
            Interaction::Pickup(pickup) => {
                board.trigger(&mut contents, pickup);
                true
            }
            other_door => other_door == entrance.interaction,
        })?;

        let is_dead_end = inside.win.is_none()
            && !inside.contains(entrance.from)
            && !inside.contains(START)
            && inside.refused.iter().all(|&id| leads_back_out(graph.transition(id)));
        Ok(match board.effect(door) {
            Effect::Door { needs, consumes } if is_dead_end => {
                Some(Self { needs: needs.clone(), consumes: *consumes, gives: contents.held })
            }
            _ => None,
        })
    }
}
