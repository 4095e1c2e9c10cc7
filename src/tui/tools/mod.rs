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
        let is_run = screen.dungeon().is_some_and(|dungeon| dungeon.run.is_some());
        let tool = match (kind, screen.dungeon(), context.recipe()) {
            (ToolKind::Gallery, ..) => Self::Gallery(Box::new(Gallery::new(recipe, context.seed()))),
            (ToolKind::Inspect, Some(dungeon), _) => {
                Self::Inspect(Box::new(Inspect::new(dungeon.shown.clone(), dungeon.is_dark(context))))
            }
            (ToolKind::Mission, Some(dungeon), _) if dungeon.shown.game.level.mission.is_some() => {
                Self::Mission(Box::new(MissionTool::new(dungeon.shown.clone(), dungeon.is_dark(context))))
            }
            (ToolKind::Mission, ..) => {
                context.tell("This level has no mission.");
                return None;
            }
            _ if is_run => {
                context.tell("Not during a run.");
                return None;
            }
            (ToolKind::Explain, _, Some(_)) => Self::Explain(Box::default()),
            (ToolKind::Tune, _, Some(shown)) => Self::Tune(Box::new(Tune::new(shown.clone()))),
            _ => {
                context.tell("A file does not hold its making. {type-seed} and its seed make it again.");
                return None;
            }
        };
        Some(tool)
    }

    /// Follows a change of screen: it may ask for more, or close.
    pub fn refresh(&mut self, screen: &Screen, recipe: Recipe, context: &Context) -> Reply {
        match (self, screen.dungeon(), context.order()) {
            (Self::Explain(explain), _, Some(_)) => explain.order(context),
            (Self::Inspect(inspect), Some(dungeon), order) => {
                inspect.follow(dungeon.shown.clone());
                order.map_or(Reply::Handled, |order| Reply::order(order.with_job(Job::Origins)))
            }
            (Self::Mission(tool), Some(dungeon), _) if dungeon.shown.game.level.mission.is_some() => {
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
