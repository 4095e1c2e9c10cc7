//! What keys can do. The help screen and the hints are drawn from this table.

use crate::base::geometry::Dir;
use crate::game::{Command, Power};
use crate::recipe::phase::Phase;
use crate::tui::tabs::Tab;
use crate::tui::tools::ToolKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Play(Command),
    /// Two straight steps in one key.
    Diagonal(Dir, Dir),
    GoToGoal,
    Tab(Tab),
    NextTab,
    Jump,
    Hop,
    Sprint,
    Deeper,
    Shallower,
    Narrower,
    Wider,
    EditRules,
    Siblings,
    NextGeneration,
    PreviousGeneration,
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
    NextFloor,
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

/// The headings of the help, in its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyGroup {
    First,
    Playing,
    Looking,
    Making,
    App,
}

impl KeyGroup {
    pub const TITLES: [(Self, &str); 5] = [
        (Self::First, "To begin"),
        (Self::Playing, "Playing"),
        (Self::Looking, "Looking"),
        (Self::Making, "Making"),
        (Self::App, "Screens and files"),
    ];
}

#[derive(Debug)]
pub struct Binding {
    /// As in the settings.
    pub name: &'static str,
    pub action: Action,
    pub scope: Scope,
    pub group: KeyGroup,
    /// Neighbours with the same help share a line.
    pub help: &'static str,
}

const fn bind(
    name: &'static str,
    action: Action,
    scope: Scope,
    group: KeyGroup,
    help: &'static str,
) -> Binding {
    Binding { name, action, scope, group, help }
}

const fn step(dir: Dir) -> Action {
    Action::Play(Command::Move(dir))
}

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = {
    use Dir::{East, North, South, West};
    use KeyGroup::{App, First, Looking, Making, Playing};
    use Scope::{Any, Dungeon, Garden, Strip};
    &[
        bind("west",          step(West),                          Any,     First,   "move"),
        bind("south",         step(South),                         Any,     First,   "move"),
        bind("north",         step(North),                         Any,     First,   "move"),
        bind("east",          step(East),                          Any,     First,   "move"),
        bind("jump",          Action::Jump,                        Strip,   First,   "jump"),
        bind("new-seed",      Action::NewSeed,                     Any,     First,   "make another"),
        bind("previous-seed", Action::PreviousSeed,                Any,     First,   "bring the last one back"),
        bind("reveal",        Action::Reveal,                      Any,     First,   "change what is shown"),
        bind("explore",       Action::Explore,                     Dungeon, First,   "explore; a click travels"),
        bind("recipe",        Action::PickRecipe,                  Any,     First,   "choose a recipe"),
        bind("help",          Action::Help,                        Any,     First,   "this help"),
        bind("quit",          Action::Quit,                        Any,     First,   "quit; a game is saved"),
        bind("north-west",    Action::Diagonal(North, West),       Dungeon, Playing, "move diagonally"),
        bind("north-east",    Action::Diagonal(North, East),       Dungeon, Playing, "move diagonally"),
        bind("south-west",    Action::Diagonal(South, West),       Dungeon, Playing, "move diagonally"),
        bind("south-east",    Action::Diagonal(South, East),       Dungeon, Playing, "move diagonally"),
        bind("go-to-goal",    Action::GoToGoal,                    Dungeon, Playing, "travel to the goal"),
        bind("drink",         Action::Play(Command::Drink),        Dungeon, Playing, "drink a potion"),
        bind("swap-weapon",   Action::Play(Command::SwapWeapon),   Dungeon, Playing, "wield another weapon"),
        bind("hook",          Action::Play(Command::Use(Power::Hook)), Dungeon, Playing, "use a hookshot or whip"),
        bind("lull",          Action::Play(Command::Use(Power::Lull)), Dungeon, Playing, "use a flute or bell"),
        bind("buy",           Action::Play(Command::Buy),          Dungeon, Playing, "buy the ware underfoot"),
        bind("wait",          Action::Play(Command::Wait),         Dungeon, Playing, "wait a turn"),
        bind("walk",          Action::Walk,                        Dungeon, Playing, "walk mode: nothing hurts"),
        bind("hop",           Action::Hop,                         Strip,   Playing, "a low jump"),
        bind("sprint",        Action::Sprint,                      Strip,   Playing, "run or walk"),
        bind("autoplay",      Action::Autoplay,                    Any,     Playing, "autoplay"),
        bind("replay-trap",   Action::ReplayTrap,                  Dungeon, Playing, "replay a softlock"),
        bind("restart",       Action::Restart,                     Any,     Playing, "start this one again"),
        bind("new-run",       Action::NewRun,                      Any,     Playing, "start a run of levels"),
        bind("resume-run",    Action::ResumeRun,                   Any,     Playing, "resume the saved run"),
        bind("adapt",         Action::Adapt,                       Dungeon, Playing, "let runs adapt, or not"),
        bind("overview",      Action::Overview,                    Dungeon, Looking, "the whole map, or close up"),
        bind("next-floor",    Action::NextFloor,                   Dungeon, Looking, "look at the next floor"),
        bind("mission",       Action::Mission,                     Dungeon, Looking, "the mission beside the map"),
        bind("mission-graph", Action::Tool(ToolKind::Mission),     Dungeon, Looking, "the mission, full screen"),
        bind("inspect",       Action::Tool(ToolKind::Inspect),     Dungeon, Looking, "inspect a tile"),
        bind("outline",       Action::Outline,                     Dungeon, Looking, "a faint plan in the dark"),
        bind("log",           Action::Log,                         Dungeon, Looking, "the message log"),
        bind("explain",       Action::Tool(ToolKind::Explain),     Any,     Looking, "step through its making"),
        bind("siblings",      Action::Siblings,                    Garden,  Looking, "a row of siblings"),
        bind("previous-generation", Action::PreviousGeneration,    Garden,  Looking, "an L-system's generations"),
        bind("next-generation", Action::NextGeneration,            Garden,  Looking, "an L-system's generations"),
        bind("deeper",        Action::Deeper,                      Garden,  Making,  "more or less depth"),
        bind("shallower",     Action::Shallower,                   Garden,  Making,  "more or less depth"),
        bind("narrower",      Action::Narrower,                    Garden,  Making,  "change the angle"),
        bind("wider",         Action::Wider,                       Garden,  Making,  "change the angle"),
        bind("edit-rules",    Action::EditRules,                   Garden,  Making,  "edit the axiom and rules"),
        bind("type-seed",     Action::TypeSeed,                    Any,     Making,  "type a seed"),
        bind("gallery",       Action::Tool(ToolKind::Gallery),     Any,     Making,  "pick from many seeds"),
        bind("tune",          Action::Tool(ToolKind::Tune),        Any,     Making,  "change the parameters"),
        bind("relayout",      Action::Reroll(Phase::Layout),       Dungeon, Making,  "reroll the layout"),
        bind("redecorate",    Action::Reroll(Phase::Decoration),   Dungeon, Making,  "reroll the decoration"),
        bind("breed",         Action::Breed,                       Any,     Making,  "breed from favourites"),
        bind("edit",          Action::Edit,                        Any,     Making,  "edit the recipe"),
        bind("dungeon",       Action::Tab(Tab::Dungeon),           Any,     App,     "dungeons"),
        bind("strip",         Action::Tab(Tab::Strip),             Any,     App,     "platform strips"),
        bind("garden",        Action::Tab(Tab::Garden),            Any,     App,     "plants and figures"),
        bind("terrain",       Action::Tab(Tab::Terrain),           Any,     App,     "terrain and rocks"),
        bind("next-tab",      Action::NextTab,                     Any,     App,     "the next of these"),
        bind("save",          Action::Save,                        Any,     App,     "save to levels/"),
        bind("open",          Action::Open,                        Any,     App,     "open from levels/"),
    ]
};
