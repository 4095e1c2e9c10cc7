//! What the keys do. The help screen and the hints are drawn from this table.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::base::geometry::Dir;
use crate::dungeon::game::Command;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Play(Command),
    Explore,
    Walk,
    Log,
    NewRun,
    ResumeRun,
    Adapt,
    Breed,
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
    bind('f', Action::Explore, Some("explore"), "explore; a click travels"),
    bind('u', Action::Play(Command::Drink), None, "use a potion"),
    bind('.', Action::Play(Command::Wait), None, "wait a turn"),
    bind('W', Action::Walk, Some("walk"), "walk mode: nothing hurts"),
    bind('v', Action::Reveal, Some("reveal"), "reveal all"),
    bind('V', Action::Outline, None, "outline of unseen walls"),
    bind('n', Action::NewRun, Some("run"), "start a run"),
    bind('N', Action::ResumeRun, None, "resume the saved run"),
    bind('A', Action::Adapt, None, "adaptation on or off"),
    bind('p', Action::Autoplay, Some("autoplay"), "autoplay the proof"),
    bind('P', Action::ReplayTrap, None, "replay a softlock"),
    bind('z', Action::Overview, Some("overview"), "fit the map to the window"),
    bind('m', Action::Mission, Some("mission"), "show the mission"),
    bind('L', Action::Log, None, "the message log"),
    bind('x', Action::Restart, None, "start this level again"),
    bind('b', Action::Breed, Some("breed"), "breed from favourites"),
    bind('S', Action::Save, Some("save"), "save to levels/"),
    bind('o', Action::Open, None, "open from levels/"),
    bind('?', Action::Help, Some("help"), "this help"),
    bind('q', Action::Quit, Some("quit"), "quit; a run is saved"),
];

pub fn action(key: KeyEvent) -> Option<Action> {
    if key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT) {
        return None;
    }
    Some(match key.code {
        KeyCode::Up | KeyCode::Char('k' | 'w') => Action::Play(Command::Move(Dir::North)),
        KeyCode::Right | KeyCode::Char('l' | 'd') => Action::Play(Command::Move(Dir::East)),
        KeyCode::Down | KeyCode::Char('j' | 's') => Action::Play(Command::Move(Dir::South)),
        KeyCode::Left | KeyCode::Char('h' | 'a') => Action::Play(Command::Move(Dir::West)),
        KeyCode::F(1) => Action::Help,
        KeyCode::Char(letter) => BINDINGS.iter().find(|binding| binding.key == letter)?.action,
        _ => return None,
    })
}
