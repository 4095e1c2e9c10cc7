//! The controller.

/// The buttons held during one tick of a [`Strip`](crate::Strip). There are 30 ticks to a second.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StripInput(pub(crate) u8);

impl StripInput {
    // The bits are those of a strip's file.
    pub(crate) const LEFT: u8 = 1;
    pub(crate) const RIGHT: u8 = 2;
    pub(crate) const JUMP: u8 = 4;
    pub(crate) const RUN: u8 = 8;

    /// Whether left is held.
    pub fn left(self) -> bool {
        self.0 & Self::LEFT != 0
    }

    /// Whether right is held.
    pub fn right(self) -> bool {
        self.0 & Self::RIGHT != 0
    }

    /// Whether jump is held.
    pub fn jump(self) -> bool {
        self.0 & Self::JUMP != 0
    }

    /// Whether run is held.
    pub fn run(self) -> bool {
        self.0 & Self::RUN != 0
    }

    /// A hexadecimal digit for each tick.
    pub(crate) fn to_digits(inputs: &[Self]) -> String {
        inputs.iter().filter_map(|input| char::from_digit(input.0.into(), 16)).collect()
    }

    pub(crate) fn parse(text: &str) -> Option<Vec<Self>> {
        text.chars().map(|digit| Some(Self(digit.to_digit(16)? as u8))).collect()
    }
}
