//! What a symbol can tell the turtle to do.

use self::TurtleAxis::{Heading, Left, Up};
use crate::base::document::Node;
use crate::base::error::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TurtleAxis {
    Heading,
    Left,
    Up,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TurtleCommand {
    Draw,
    Move,
    /// Turns the first of the turtle's axes toward the second.
    Turn(TurtleAxis, TurtleAxis),
    TurnAround,
    /// Rolls until the turtle's left is horizontal.
    Level,
    Push,
    Pop,
    Thin,
    Recolour,
    Leaf,
    Blossom,
    /// An outline is drawn as one leaf, with none of its lines.
    BeginOutline,
    EndOutline,
    Nothing,
}

/// Each command's name in a recipe, and the symbols that give it by default.
const COMMANDS: [(&str, &str, TurtleCommand); 19] = [
    ("draw", "FG", TurtleCommand::Draw),
    ("move", "f", TurtleCommand::Move),
    ("left", "+", TurtleCommand::Turn(Heading, Left)),
    ("right", "-", TurtleCommand::Turn(Left, Heading)),
    ("down", "&", TurtleCommand::Turn(Up, Heading)),
    ("up", "^", TurtleCommand::Turn(Heading, Up)),
    ("roll-left", "\\", TurtleCommand::Turn(Up, Left)),
    ("roll-right", "/", TurtleCommand::Turn(Left, Up)),
    ("about", "|", TurtleCommand::TurnAround),
    ("level", "$", TurtleCommand::Level),
    ("push", "[", TurtleCommand::Push),
    ("pop", "]", TurtleCommand::Pop),
    ("thin", "!", TurtleCommand::Thin),
    ("colour", "'", TurtleCommand::Recolour),
    ("leaf", "~", TurtleCommand::Leaf),
    ("blossom", "@", TurtleCommand::Blossom),
    ("begin-leaf", "{", TurtleCommand::BeginOutline),
    ("end-leaf", "}", TurtleCommand::EndOutline),
    ("nothing", "", TurtleCommand::Nothing),
];

impl TurtleCommand {
    pub fn read(node: &Node) -> Result<Self> {
        node.choice("command", &COMMANDS.map(|(name, _, command)| (name, command)))
    }

    pub fn default_for(letter: char) -> Self {
        let found = COMMANDS.iter().find(|(_, symbols, _)| symbols.contains(letter));
        found.map_or(Self::Nothing, |&(_, _, command)| command)
    }
}
