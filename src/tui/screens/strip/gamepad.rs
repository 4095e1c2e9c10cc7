//! Turns key presses into held buttons.
//!
//! Most terminals never report that a key was released. There a direction holds until it is changed, and
//! a press of jump holds the button for a set time.

use crate::base::geometry::Dir;
use crate::strip::physics::StripInput;
use crate::tui::component::KeyPress;
use crate::tui::settings::Action;

/// Ticks for which one press holds the jump button.
const FULL_JUMP: u8 = 9;
const HOP: u8 = 2;
/// A jump pressed this many ticks before landing still happens.
const JUMP_BUFFER: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Left,
    Right,
    Stop,
    Jump,
    Hop,
}

impl Button {
    pub fn of(key: KeyPress) -> Option<Self> {
        Some(match (key.direction(), key.action?) {
            (Some(Dir::West), _) => Self::Left,
            (Some(Dir::East), _) => Self::Right,
            (Some(Dir::South), _) => Self::Stop,
            (Some(Dir::North), _) | (_, Action::Jump) => Self::Jump,
            (_, Action::Hop) => Self::Hop,
            _ => return None,
        })
    }

    pub fn is_jump(self) -> bool {
        matches!(self, Self::Jump | Self::Hop)
    }
}

#[derive(Debug, Default)]
pub struct Gamepad {
    /// Whether the terminal has been seen to report a release.
    pub hears_releases: bool,
    pub runs: bool,
    /// The directions that are down, in the order pressed. The last one counts.
    directions: Vec<Button>,
    /// Ticks for which a jump still waits for the ground.
    jump_waits: u8,
    /// Ticks for which it is then held.
    jump_holds: u8,
}

impl Gamepad {
    pub fn press(&mut self, button: Button) {
        if button.is_jump() {
            self.jump_waits = JUMP_BUFFER;
            self.jump_holds = if button == Button::Hop { HOP } else { FULL_JUMP };
        } else {
            self.directions.retain(|&held| held != button);
            self.directions.push(button);
        }
    }

    pub fn release(&mut self, button: Button) {
        self.hears_releases = true;
        if button.is_jump() {
            // A tap between two ticks still counts for one.
            self.jump_holds = self.jump_holds.min(1);
        } else {
            self.directions.retain(|&held| held != button);
        }
    }

    pub fn let_go(&mut self) {
        *self = Self { hears_releases: self.hears_releases, runs: self.runs, ..Self::default() };
    }

    /// The buttons for one tick. `can_rise` is whether the jump button would have any effect in it.
    pub fn next_input(&mut self, can_rise: bool) -> StripInput {
        let mut buttons = match self.directions.last() {
            Some(Button::Left) => StripInput::LEFT,
            Some(Button::Right) => StripInput::RIGHT,
            _ => 0,
        };
        if self.runs {
            buttons |= StripInput::RUN;
        }
        if self.advance_jump(can_rise) {
            buttons |= StripInput::JUMP;
        }
        StripInput(buttons)
    }

    /// Returns whether the jump button is down.
    fn advance_jump(&mut self, can_rise: bool) -> bool {
        if can_rise {
            self.jump_waits = 0;
        }
        if self.jump_waits > 0 {
            self.jump_waits -= 1;
            if self.jump_waits == 0 {
                self.jump_holds = 0;
            }
            return false;
        }
        let is_down = self.jump_holds > 0;
        self.jump_holds = self.jump_holds.saturating_sub(1);
        is_down
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_held_direction_goes_on_after_a_tap_of_the_other() {
        let mut gamepad = Gamepad::default();
        gamepad.press(Button::Right);
        gamepad.press(Button::Left);
        assert_eq!(gamepad.next_input(false).0, StripInput::LEFT);
        gamepad.release(Button::Left);
        assert_eq!(gamepad.next_input(false).0, StripInput::RIGHT);
        gamepad.release(Button::Right);
        assert_eq!(gamepad.next_input(false).0, 0);
    }
}
