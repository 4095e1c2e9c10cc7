//! The designer's tools. One at a time is open in place of the screen, and has the keys that move.

mod explain;
pub mod gallery;
mod inspect;
mod mission;
mod tune;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use self::explain::Explain;
use self::gallery::Gallery;
use self::inspect::Inspect;
use self::mission::MissionTool;
use self::tune::Tune;
use super::component::{Component, KeyPress, Reply};
use super::context::Context;
use super::generation::Job;
use super::screens::{Screen, Thumbnail};
use crate::base::random::Seed;
use crate::recipe::Recipe;
use crate::recipe::story::{Origins, Story};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ToolKind {
    Explain,
    Inspect,
    Mission,
    Gallery,
    Tune,
}

impl ToolKind {
    /// Why it cannot be opened on this screen, if it cannot.
    pub fn refusal(self, screen: &Screen, context: &Context) -> Option<&'static str> {
        let dungeon = screen.dungeon();
        match self {
            Self::Gallery => None,
            Self::Inspect => dungeon.is_none().then_some("Only a dungeon can be inspected."),
            Self::Mission if dungeon.is_some_and(|dungeon| dungeon.shown.game.level.mission.is_some()) => {
                None
            }
            Self::Mission => Some("This level has no mission."),
            _ if dungeon.is_some_and(|dungeon| dungeon.run.is_some()) => Some("Not during a run."),
            _ if context.recipe().is_none() => {
                Some("A file does not hold its making. {type-seed} and its seed make it again.")
            }
            _ if screen.is_dark(context) => {
                Some("That would show the whole level. {reveal} leaves the dark.")
            }
            _ if matches!(screen, Screen::Garden(garden) if garden.is_breeding()) => {
                Some("No recipe makes these seedlings yet. Enter opens one as a recipe.")
            }
            Self::Explain | Self::Tune => None,
        }
    }
}

pub enum Tool {
    Explain(Box<Explain>),
    Inspect(Box<Inspect>),
    Mission(Box<MissionTool>),
    Gallery(Box<Gallery>),
    Tune(Box<Tune>),
}

/// What the worker makes for a tool.
pub enum ToolProduct {
    Story(Box<Story>),
    Origins(Origins),
    Gallery(Vec<(Seed, Thumbnail)>),
}

impl Tool {
    /// Says why not, if it has no use on this screen. `recipe` is the one that new seeds are made with.
    pub fn open(kind: ToolKind, screen: &Screen, recipe: Recipe, context: &mut Context) -> Option<Self> {
        if let Some(refusal) = kind.refusal(screen, context) {
            context.tell(refusal);
            return None;
        }
        let is_dark = screen.is_dark(context);
        let shown = || screen.dungeon().map(|dungeon| dungeon.shown.clone());
        Some(match kind {
            ToolKind::Gallery => Self::Gallery(Box::new(Gallery::new(recipe, screen.seed_to_offer(context)))),
            ToolKind::Inspect => Self::Inspect(Box::new(Inspect::new(shown()?, is_dark))),
            ToolKind::Mission => Self::Mission(Box::new(MissionTool::new(shown()?, is_dark))),
            ToolKind::Explain => Self::Explain(Box::default()),
            ToolKind::Tune => Self::Tune(Box::new(Tune::new(context.recipe()?.clone()))),
        })
    }

    /// Follows a change of screen: it may ask for more, or close.
    pub fn refresh(&mut self, screen: &Screen, recipe: Recipe, context: &Context) -> Reply {
        if self.kind().refusal(screen, context).is_some() {
            return Reply::Close;
        }
        match (self, screen.dungeon(), context.order()) {
            (Self::Explain(explain), _, Some(_)) => explain.order(context),
            (Self::Inspect(inspect), Some(dungeon), order) => {
                inspect.follow(dungeon.shown.clone());
                order.map_or(Reply::Handled, |order| Reply::order(order.with_job(Job::Origins)))
            }
            (Self::Mission(tool), Some(dungeon), _) => {
                tool.follow(dungeon.shown.clone(), dungeon.is_dark(context));
                Reply::Handled
            }
            (Self::Gallery(gallery), ..) => gallery.follow(recipe),
            (Self::Tune(tune), _, Some(order)) => {
                tune.follow(order.recipe.clone());
                Reply::Handled
            }
            _ => Reply::Close,
        }
    }

    pub fn receive(&mut self, product: ToolProduct) {
        match (self, product) {
            (Self::Explain(explain), ToolProduct::Story(story)) => explain.show(*story),
            (Self::Inspect(inspect), ToolProduct::Origins(origins)) => inspect.origins = origins,
            (Self::Gallery(gallery), ToolProduct::Gallery(thumbnails)) => gallery.thumbnails = thumbnails,
            _ => {}
        }
    }

    pub fn kind(&self) -> ToolKind {
        match self {
            Self::Explain(_) => ToolKind::Explain,
            Self::Inspect(_) => ToolKind::Inspect,
            Self::Mission(_) => ToolKind::Mission,
            Self::Gallery(_) => ToolKind::Gallery,
            Self::Tune(_) => ToolKind::Tune,
        }
    }

    /// The part of `area` in which the screen still shows.
    pub fn area_left_over(&self, area: Rect, context: &Context) -> Option<Rect> {
        match self {
            Self::Tune(tune) => Some(tune.split(area, context)[0]),
            _ => None,
        }
    }

    pub fn component(&self) -> &dyn Component {
        match self {
            Self::Explain(tool) => tool.as_ref(),
            Self::Inspect(tool) => tool.as_ref(),
            Self::Mission(tool) => tool.as_ref(),
            Self::Gallery(tool) => tool.as_ref(),
            Self::Tune(tool) => tool.as_ref(),
        }
    }

    pub fn component_mut(&mut self) -> &mut dyn Component {
        match self {
            Self::Explain(tool) => tool.as_mut(),
            Self::Inspect(tool) => tool.as_mut(),
            Self::Mission(tool) => tool.as_mut(),
            Self::Gallery(tool) => tool.as_mut(),
            Self::Tune(tool) => tool.as_mut(),
        }
    }
}

/// For a key that a tool has no use of its own for.
fn close_on_escape(key: KeyPress) -> Reply {
    if key.code() == KeyCode::Esc { Reply::Close } else { Reply::Ignored }
}
