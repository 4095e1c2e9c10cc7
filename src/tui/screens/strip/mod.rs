//! A strip being played in real time.

mod gamepad;
mod legend;
mod picture;
mod scene;
mod sky;
mod sprites;
mod thumbnail;
mod view;

use crossterm::event::{KeyCode, KeyEventKind};
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use self::gamepad::{Button, Gamepad};
use self::scene::Scene;
pub use self::thumbnail::StripThumbnail;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::verdict::Verdict;
use crate::strip::level::Strip;
use crate::strip::physics::{Course, Fate, World};
use crate::tui::component::{Component, KeyPress, Reply};
use crate::tui::context::Context;
use crate::tui::generation::Film;
use crate::tui::settings::{Action, Theme};
use crate::tui::tools::ToolKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum StripMode {
    /// Time stands still until a move, so the app can sleep.
    Paused,
    Playing,
    Autoplay,
    /// The film of its evolution is on show.
    Evolution,
}

pub struct StripScreen {
    pub course: Course,
    pub world: World,
    verdict: Verdict,
    /// Where the solver's inputs take the player, tick by tick.
    path: Vec<Pos>,
    shows_path: bool,
    film: Film,
    mode: StripMode,
    gamepad: Gamepad,
}

impl StripScreen {
    pub fn new(strip: Strip, mut film: Film) -> Self {
        film.end_with(strip.map.clone());
        let mut course = Course::new(strip);
        let outcome = course.prove();
        let mut replay = course.begin();
        let mut path = Vec::new();
        for &input in outcome.solution.iter().flatten() {
            course.step(&mut replay, input);
            path.push(replay.player.at);
        }
        course.strip.solution = outcome.solution;
        Self {
            world: course.begin(),
            course,
            verdict: outcome.verdict,
            path,
            shows_path: false,
            film,
            mode: StripMode::Paused,
            gamepad: Gamepad::default(),
        }
    }

    pub fn pause(&mut self) {
        self.mode = StripMode::Paused;
        self.gamepad.let_go();
    }

    pub fn release(&mut self, key: KeyPress) {
        if let Some(button) = Button::of(key) {
            self.gamepad.release(button);
        }
    }

    pub fn legend(&self, theme: Theme) -> Vec<Line<'static>> {
        legend::legend(&self.scene(), theme)
    }

    fn scene(&self) -> Scene<'_> {
        Scene {
            course: &self.course,
            world: &self.world,
            draft: self.film.frame().filter(|_| self.mode == StripMode::Evolution),
            path: if self.shows_path { &self.path } else { &[] },
        }
    }

    fn restart(&mut self, mode: StripMode) {
        self.world = self.course.begin();
        self.gamepad.let_go();
        self.mode = mode;
    }

    fn press_button(&mut self, button: Button) {
        let is_retry = self.world.fate == Fate::Dead && button.is_jump();
        if self.mode == StripMode::Evolution || is_retry {
            self.restart(StripMode::Paused);
        } else {
            self.gamepad.press(button);
            self.mode = StripMode::Playing;
        }
    }
}

impl Component for StripScreen {
    fn draw(&self, frame: &mut Frame<'_>, area: Rect, context: &Context) {
        view::draw(frame, area, self, context.theme);
    }

    fn press(&mut self, key: KeyPress, _area: Rect, context: &mut Context) -> Result<Reply> {
        let is_repeat = key.event.kind == KeyEventKind::Repeat;
        match (Button::of(key), key.action, key.code()) {
            // A held jump is one jump.
            (Some(button), ..) if is_repeat && button.is_jump() => {}
            (Some(button), ..) => self.press_button(button),
            _ if is_repeat => return Ok(Reply::Ignored),
            (_, Some(Action::Sprint), _) => self.gamepad.runs = !self.gamepad.runs,
            (_, Some(Action::Reveal), _) => self.shows_path = !self.shows_path,
            (_, Some(Action::Restart), _) | (_, None, KeyCode::Enter) => self.restart(StripMode::Paused),
            (_, Some(Action::Autoplay), _) => {
                let starts = self.mode != StripMode::Autoplay && !self.path.is_empty();
                self.restart(if starts { StripMode::Autoplay } else { StripMode::Paused });
            }
            (_, Some(Action::Tool(ToolKind::Explain)), _) if self.mode != StripMode::Evolution => {
                self.pause();
                self.film.rewind();
                self.mode = StripMode::Evolution;
            }
            (_, Some(Action::Tool(ToolKind::Explain)), _) | (_, None, KeyCode::Esc) => self.pause(),
            _ => return Ok(Reply::Ignored),
        }
        context.message = None;
        Ok(Reply::Handled)
    }

    fn is_moving(&self) -> bool {
        match self.mode {
            StripMode::Paused => false,
            StripMode::Playing | StripMode::Autoplay => self.world.fate == Fate::Playing,
            StripMode::Evolution => self.film.is_playing(),
        }
    }

    fn tick(&mut self, _context: &mut Context) -> Result<Reply> {
        let scripted =
            self.course.strip.solution.as_ref().and_then(|inputs| inputs.get(self.world.tick as usize));
        match (self.mode, scripted) {
            (StripMode::Paused, _) => {}
            (StripMode::Evolution, _) => self.film.advance(),
            (StripMode::Autoplay, Some(&input)) => self.course.step(&mut self.world, input),
            (StripMode::Playing | StripMode::Autoplay, _) => {
                let input = self.gamepad.next_input(self.world.may_jump || self.world.jump_ticks_left > 0);
                self.course.step(&mut self.world, input);
            }
        }
        Ok(Reply::Handled)
    }

    fn advice(&self, _context: &Context) -> String {
        const COMMON: &str = "{sprint} run  {restart} retry  {autoplay} autoplay  {reveal} path";
        if self.mode == StripMode::Evolution {
            "Each section's best so far, as it evolved. {explain} or a move goes back to playing.".to_owned()
        } else if self.gamepad.hears_releases {
            ["{west}{east} move  {jump} jump", COMMON, "{explain} evolution  Esc pause"].join("  ")
        } else {
            ["{west}{east} go {south} stop  {jump} jump  {hop} hop", COMMON, "{explain} evolve"].join("  ")
        }
    }
}
