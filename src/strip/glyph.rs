//! The Mario AI Framework's glyphs that the code refers to by name. [`super::level::StripTile::of`] reads
//! them all.

pub const AIR: char = '-';
/// The body of a hill, which is only scenery.
pub const BACKDROP: char = '|';
pub const START: char = 'M';
pub const GOAL: char = 'F';
pub const GROUND: char = 'X';
pub const STAIR: char = '#';
pub const LEDGE: char = '%';
pub const BRICK: char = 'S';
pub const COIN: char = 'o';
pub const COIN_BOX: char = 'Q';
pub const COIN_BRICK: char = 'C';
pub const POWER_UP_BOX: char = '@';
pub const PIPE: char = 't';
pub const PIPE_WITH_PLANT: char = 'T';
pub const CANNON: char = '*';
pub const CANNON_MUZZLE: char = 'B';
pub const WALKER: char = 'g';
pub const CAREFUL_TURTLE: char = 'r';
