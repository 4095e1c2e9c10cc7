//! What is dug to join two rooms.
//!
//! A corridor is a list of *sections*: rectangles one tile long and as wide as the corridor. Each is what
//! a body walking along it enters with one step.

use crate::base::geometry::{Pos, Rect};

#[derive(Clone, Debug)]
pub enum Connection {
    /// The sections from one room to the other, doorways included.
    Corridor(Vec<Rect>),
    /// Stairs within a floor, whose ends need not line up. If there are gates, a dead end out of the
    /// `from` room holds them and the stairs. Otherwise there are no sections.
    Stairs(Vec<Rect>),
    /// Stairs from one floor to another.
    Staircase(Staircase),
}

/// Stairs that stand on the same tile of two floors: in a room, or at the end of a *spur* out of it.
#[derive(Clone, Debug)]
pub struct Staircase {
    pub at: Pos,
    /// The sections from the doorway of the `from` room to the stairs, if these are not in the room.
    pub from_spur: Vec<Rect>,
    pub to_spur: Vec<Rect>,
    /// Which spur begins with the gates.
    pub gates_in: StairSide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StairSide {
    From,
    To,
}

impl Connection {
    /// A connection that takes up no tiles.
    pub(super) const UNDUG: Self = Self::Stairs(Vec::new());

    /// What is dug on the floor of the `from` room.
    pub fn sections(&self) -> &[Rect] {
        match self {
            Self::Corridor(sections) | Self::Stairs(sections) => sections,
            Self::Staircase(staircase) => &staircase.from_spur,
        }
    }

    pub fn is_corridor(&self) -> bool {
        matches!(self, Self::Corridor(_))
    }

    /// All that is dug on either floor, with its walls.
    pub fn bounds(&self) -> Option<Rect> {
        let to_spur = match self {
            Self::Staircase(staircase) => &staircase.to_spur[..],
            Self::Corridor(_) | Self::Stairs(_) => &[],
        };
        self.sections().iter().chain(to_spur).map(|section| section.expanded(1)).reduce(Rect::union)
    }
}

/// How wide a corridor is, going by one of its sections.
pub fn width_of(section: Rect) -> i32 {
    section.width().max(section.height())
}
