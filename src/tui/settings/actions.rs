//! What keys can do. The help screen and the hints are drawn from this table.

use crate::base::geometry::Dir;
use crate::game::Command;
use crate::recipe::phase::Phase;
use crate::tui::tools::ToolKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Play(Command),
    Jump,
    Hop,
    Sprint,
    Deeper,
    Shallower,
    Narrower,
    Wider,
    EditRules,
    Siblings,
    NewSeed,
    PreviousSeed,
    TypeSeed,
    PickRecipe,
    Explore,
    Reveal,
    Autoplay,
    Tool(ToolKind),
    Edit,
    Reroll(Phase),
    Walk,
    Outline,
    Overview,
    Mission,
    Log,
    ReplayTrap,
    Restart,
    NewRun,
    ResumeRun,
    Adapt,
    Breed,
    Save,
    Open,
    Help,
    Quit,
}

/// Where a key has its meaning. One of the screen's own comes before one for anywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Any,
    Dungeon,
    Garden,
    Strip,
}

#[derive(Debug)]
pub struct Binding {
    /// As in the settings.
    pub name: &'static str,
    pub action: Action,
    pub scope: Scope,
    /// For the bottom line; empty if it is not shown there.
    pub hint: &'static str,
    pub help: &'static str,
}

const fn bind(
    name: &'static str,
    action: Action,
    scope: Scope,
    hint: &'static str,
    help: &'static str,
) -> Binding {
    Binding { name, action, scope, hint, help }
}

pub const BINDINGS: &[Binding] = &[
    bind("west", Action::Play(Command::Move(Dir::West)), Scope::Any, "", "left"),
    bind("south", Action::Play(Command::Move(Dir::South)), Scope::Any, "", "down"),
    bind("north", Action::Play(Command::Move(Dir::North)), Scope::Any, "", "up"),
    bind("east", Action::Play(Command::Move(Dir::East)), Scope::Any, "", "right"),
    bind("jump", Action::Jump, Scope::Strip, "", "jump"),
    bind("hop", Action::Hop, Scope::Strip, "", "a low jump"),
    bind("sprint", Action::Sprint, Scope::Strip, "", "run or walk"),
    bind("deeper", Action::Deeper, Scope::Garden, "", "more depth"),
    bind("shallower", Action::Shallower, Scope::Garden, "", "less depth"),
    bind("narrower", Action::Narrower, Scope::Garden, "", "a smaller angle"),
    bind("wider", Action::Wider, Scope::Garden, "", "a larger angle"),
    bind("edit-rules", Action::EditRules, Scope::Garden, "", "edit the rules"),
    bind("siblings", Action::Siblings, Scope::Garden, "", "a row of siblings"),
    bind("new-seed", Action::NewSeed, Scope::Any, "new", "a new seed"),
    bind("previous-seed", Action::PreviousSeed, Scope::Any, "", "the previous seed"),
    bind("type-seed", Action::TypeSeed, Scope::Any, "", "type a seed"),
    bind("recipe", Action::PickRecipe, Scope::Any, "recipe", "choose a recipe"),
    bind("explore", Action::Explore, Scope::Dungeon, "explore", "explore; a click travels"),
    bind("drink", Action::Play(Command::Drink), Scope::Dungeon, "", "use a potion"),
    bind("wait", Action::Play(Command::Wait), Scope::Dungeon, "", "wait a turn"),
    bind("reveal", Action::Reveal, Scope::Any, "reveal", "reveal all"),
    bind("autoplay", Action::Autoplay, Scope::Any, "autoplay", "autoplay the proof"),
    bind("explain", Action::Tool(ToolKind::Explain), Scope::Any, "explain", "step through its making"),
    bind("gallery", Action::Tool(ToolKind::Gallery), Scope::Any, "gallery", "pick from many seeds"),
    bind("tune", Action::Tool(ToolKind::Tune), Scope::Any, "tune", "change the parameters"),
    bind("edit", Action::Edit, Scope::Any, "", "edit the recipe"),
    bind("inspect", Action::Tool(ToolKind::Inspect), Scope::Dungeon, "inspect", "point at a tile"),
    bind("relayout", Action::Reroll(Phase::Layout), Scope::Dungeon, "", "reroll the layout"),
    bind("redecorate", Action::Reroll(Phase::Decoration), Scope::Dungeon, "", "reroll the decoration"),
    bind("walk", Action::Walk, Scope::Dungeon, "walk", "walk mode: nothing hurts"),
    bind("outline", Action::Outline, Scope::Dungeon, "", "outline of unseen walls"),
    bind("overview", Action::Overview, Scope::Dungeon, "overview", "fit the map to the window"),
    bind("mission", Action::Mission, Scope::Dungeon, "mission", "show the mission"),
    bind("log", Action::Log, Scope::Dungeon, "", "the message log"),
    bind("replay-trap", Action::ReplayTrap, Scope::Dungeon, "", "replay a softlock"),
    bind("restart", Action::Restart, Scope::Any, "", "start this level again"),
    bind("new-run", Action::NewRun, Scope::Any, "", "start a run"),
    bind("resume-run", Action::ResumeRun, Scope::Any, "", "resume the saved run"),
    bind("adapt", Action::Adapt, Scope::Dungeon, "", "adaptation on or off"),
    bind("breed", Action::Breed, Scope::Any, "", "breed from favourites"),
    bind("save", Action::Save, Scope::Any, "save", "save to levels/"),
    bind("open", Action::Open, Scope::Any, "", "open from levels/"),
    bind("help", Action::Help, Scope::Any, "help", "this help"),
    bind("quit", Action::Quit, Scope::Any, "quit", "quit; a run is saved"),
];
