//! What the keys do. The help screen and the hints are drawn from this table.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::base::geometry::Dir;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Move(Dir),
    NewSeed,
    PreviousSeed,
    TypeSeed,
    PickRecipe,
    Restart,
    Autoplay,
    ReplayTrap,
    Reveal,
    Outline,
    Overview,
    Mission,
    Save,
    Open,
    Help,
    Quit,
}

pub struct Binding {
    pub action: Action,
    pub key: char,
    /// For the bottom line, if it is shown there.
    pub hint: Option<&'static str>,
    pub help: &'static str,
}

const fn bind(key: char, action: Action, hint: Option<&'static str>, help: &'static str) -> Binding {
    Binding { action, key, hint, help }
}

pub const BINDINGS: &[Binding] = &[
    bind('r', Action::NewSeed, Some("new"), "a new seed"),
    bind('R', Action::PreviousSeed, None, "the previous seed"),
    bind('g', Action::TypeSeed, None, "type a seed"),
    bind('c', Action::PickRecipe, Some("recipe"), "choose a recipe"),
    bind('x', Action::Restart, None, "start this level again"),
    bind('v', Action::Reveal, Some("reveal"), "reveal all"),
    bind('V', Action::Outline, None, "outline of unseen walls"),
    bind('z', Action::Overview, Some("overview"), "fit the map to the window"),
    bind('p', Action::Autoplay, Some("autoplay"), "autoplay the proof"),
    bind('P', Action::ReplayTrap, None, "replay a softlock"),
    bind('m', Action::Mission, Some("mission"), "show the mission"),
    bind('S', Action::Save, None, "save to levels/"),
    bind('o', Action::Open, None, "open from levels/"),
    bind('?', Action::Help, Some("help"), "this help"),
    bind('q', Action::Quit, Some("quit"), "quit"),
];

pub fn action(key: KeyEvent) -> Option<Action> {
    if key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT) {
        return None;
    }
    Some(match key.code {
        KeyCode::Up | KeyCode::Char('k' | 'w') => Action::Move(Dir::North),
        KeyCode::Right | KeyCode::Char('l' | 'd') => Action::Move(Dir::East),
        KeyCode::Down | KeyCode::Char('j' | 's') => Action::Move(Dir::South),
        KeyCode::Left | KeyCode::Char('h' | 'a') => Action::Move(Dir::West),
        KeyCode::F(1) => Action::Help,
        KeyCode::Char(letter) => BINDINGS.iter().find(|binding| binding.key == letter)?.action,
        _ => return None,
    })
}
