//! The designer's tools. One at a time is open over the scene, and has the keys that move.

pub mod explain;
pub mod gallery;
pub mod inspect;
pub mod tune;

use crossterm::event::KeyCode;
use ratatui::layout::Position;

use self::explain::Explain;
use self::gallery::Gallery;
use self::inspect::Inspect;
use self::tune::Tune;
use super::actions::Action;
use super::app::{App, Scene};
use super::dialog::{Dialog, Purpose};
use super::order::{Job, Occasion, Order, Product};
use crate::base::error::Result;
use crate::base::geometry::{Dir, Pos};
use crate::game::Command;

pub enum Tool {
    Explain(Explain),
    Inspect(Inspect),
    Gallery(Gallery),
    Tune(Box<Tune>),
}

/// A key, as all the tools understand it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nudge {
    Step(Dir),
    /// Forward or back by many.
    Leap(i8),
    /// To the end or the start.
    End(i8),
    Accept,
    Clear,
}

impl Nudge {
    fn of(key: KeyCode, action: Option<Action>) -> Option<Self> {
        Some(match (action, key) {
            (Some(Action::Play(Command::Move(dir))), _) => Self::Step(dir),
            (_, KeyCode::PageDown) => Self::Leap(1),
            (_, KeyCode::PageUp) => Self::Leap(-1),
            (_, KeyCode::End) => Self::End(1),
            (_, KeyCode::Home) => Self::End(-1),
            (_, KeyCode::Enter) => Self::Accept,
            (_, KeyCode::Backspace | KeyCode::Delete) => Self::Clear,
            _ => return None,
        })
    }
}

impl Tool {
    /// The action that opens and closes it.
    fn action(&self) -> Action {
        match self {
            Self::Explain(_) => Action::Explain,
            Self::Inspect(_) => Action::Inspect,
            Self::Gallery(_) => Action::Gallery,
            Self::Tune(_) => Action::Tune,
        }
    }

    pub fn is_moving(&self) -> bool {
        matches!(self, Self::Explain(Explain { plays: true, .. }))
    }

    /// What was made for a tool that has since been closed is dropped.
    pub fn receive(&mut self, product: Product) {
        match (self, product) {
            (Self::Explain(explain), Product::Story(story)) => explain.show(story),
            (Self::Inspect(inspect), Product::Origins(origins)) => inspect.origins = origins,
            (Self::Gallery(gallery), Product::Gallery(exhibits)) => gallery.exhibits = exhibits,
            _ => {}
        }
    }
}

impl App {
    pub(super) fn open_tool(&mut self, action: Action) -> Result<()> {
        (self.pilot, self.message) = (None, None);
        if self.tool.take().is_some_and(|open| open.action() == action) {
            return Ok(());
        }
        self.tool = match (action, &self.scene) {
            (Action::Inspect, _) if self.run.is_some() => None,
            (Action::Inspect, Scene::Dungeon(game)) => Some(Tool::Inspect(Inspect::new(game.play.state.at))),
            (Action::Gallery, _) => Some(Tool::Gallery(Gallery::new(self.seed()))),
            (Action::Explain, _) if self.origin.is_some() => Some(Tool::Explain(Explain::default())),
            (Action::Tune, _) if self.origin.is_some() => {
                Some(Tool::Tune(Box::new(Tune::new(self.recipe()?))))
            }
            _ => None,
        };
        if self.tool.is_none() {
            self.tell(if self.run.is_some() {
                "Not during a run."
            } else {
                "A file does not hold its making. {type-seed} and its seed make it again."
            });
        }
        self.refresh_tool()
    }

    /// Brings the open tool up to date with the scene.
    pub(super) fn refresh_tool(&mut self) -> Result<()> {
        let order =
            self.origin.as_ref().map(|(order, _)| Order { occasion: Occasion::Fresh, ..order.clone() });
        match (&mut self.tool, order, &self.scene) {
            (Some(Tool::Explain(explain)), Some(order), _) => {
                let job = Job::Story(explain.wanted);
                return self.order(Order { job, ..order });
            }
            (Some(Tool::Inspect(inspect)), order, Scene::Dungeon(game)) => {
                *inspect = Inspect::new(inspect.cursor);
                inspect.survey(&game.play.level);
                return order.map_or(Ok(()), |order| self.order(Order { job: Job::Origins, ..order }));
            }
            (Some(Tool::Gallery(gallery)), ..) => {
                let first = gallery.first.clone();
                return self.order(Order { job: Job::Gallery, ..Order::new(self.unrolled_recipe()?, first) });
            }
            (Some(Tool::Tune(tune)), Some(order), _) => tune.follow(order.recipe),
            _ => self.tool = None,
        }
        Ok(())
    }

    pub(super) fn advance_tool(&mut self) -> Result<()> {
        let Some(Tool::Explain(explain @ Explain { plays: true, .. })) =
            self.tool.as_mut().filter(|_| !self.maker.is_busy())
        else {
            return Ok(());
        };
        explain.advance();
        self.refresh_tool()
    }

    pub(super) fn click_tool(&mut self, cell: Position, tile: Option<Pos>) -> Result<()> {
        match &mut self.tool {
            Some(Tool::Inspect(inspect)) => tile.into_iter().for_each(|tile| inspect.point(tile)),
            Some(Tool::Gallery(gallery))
                if let Some(&(index, _)) = gallery.frames.iter().find(|(_, area)| area.contains(cell)) =>
            {
                gallery.selected = index;
                return self.press_tool(KeyCode::Enter, None);
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn press_tool(&mut self, key: KeyCode, action: Option<Action>) -> Result<()> {
        let Some(tool) = &mut self.tool else { return Ok(()) };
        match (tool, Nudge::of(key, action), action) {
            _ if key == KeyCode::Esc && self.maker.progress().is_some() => self.maker.stop(),
            _ if key == KeyCode::Esc => (self.tool, self.live.fault) = (None, None),
            (Tool::Explain(explain), Some(nudge), _) => {
                explain.nudge(nudge);
                self.refresh_tool()?;
            }
            (Tool::Explain(explain), _, Some(Action::Autoplay)) => explain.toggle_play(),
            (Tool::Inspect(inspect), Some(Nudge::Step(dir)), _) => inspect.point(inspect.cursor.step(dir)),
            (Tool::Gallery(gallery), Some(Nudge::Accept), _) => {
                let seed = gallery.first.plus(gallery.selected as u64);
                self.tool = None;
                self.order(Order::new(self.unrolled_recipe()?, seed))?;
            }
            (Tool::Gallery(gallery), Some(Nudge::Step(dir)), _) => gallery.step(dir),
            (Tool::Gallery(gallery), _, Some(Action::NewSeed)) => {
                gallery.turn_page();
                self.refresh_tool()?;
            }
            (Tool::Tune(tune), Some(Nudge::Accept), _) => {
                self.dialog = tune.param().map(|param| Dialog::prompt(Purpose::Value, param.value()))
            }
            (Tool::Tune(tune), Some(nudge), _) => {
                tune.nudge(nudge).map_or(Ok(()), |value| self.set_parameter(&value))?
            }
            // Nothing is played behind a tool.
            (.., None | Some(Action::Play(_) | Action::Explore | Action::Autoplay | Action::ReplayTrap)) => {}
            (.., Some(action)) => self.act(action)?,
        }
        Ok(())
    }

    pub(super) fn set_parameter(&mut self, value: &str) -> Result<()> {
        let (Some(Tool::Tune(tune)), Some((order, _))) = (&mut self.tool, &self.origin) else {
            return Ok(());
        };
        self.live.fault = tune.set(value).err();
        let revised = order.revised(tune.recipe.clone(), Occasion::Revision);
        if self.live.fault.is_none() { self.order(revised) } else { Ok(()) }
    }
}
