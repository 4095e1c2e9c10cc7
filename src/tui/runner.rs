//! A strip being played in real time.

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind};

use super::actions::Action;
use super::film::Film;
use crate::base::geometry::{Dir, Pos};
use crate::base::verdict::Verdict;
use crate::game::Command;
use crate::strip::level::Strip;
use crate::strip::physics::{Course, Fate, Input, World};

/// How long one press holds the jump button, where releases are not reported.
const FULL_JUMP: u8 = 9;
const HOP: u8 = 2;
/// A jump pressed this many ticks before landing still happens.
const EARLY: u8 = 4;

pub struct Runner {
    pub course: Course,
    pub world: World,
    pub verdict: Verdict,
    /// Where the solver's inputs take the player, tick by tick.
    pub path: Vec<Pos>,
    pub shows_path: bool,
    pub autoplays: bool,
    /// The evolution that made it, and whether that is on show.
    pub film: Film,
    pub shows_film: bool,
    /// Whether the terminal has been seen to report releases. If not, a direction holds until changed.
    pub has_releases: bool,
    pub runs: bool,
    started: bool,
    held: u8,
    /// Ticks for which a press of jump waits for the ground, and then for which it is held.
    jump: (u8, u8),
}

impl Runner {
    pub fn new(strip: Strip, mut film: Film) -> Self {
        film.end_with(strip.map.clone());
        let mut course = Course::new(strip);
        let outcome = course.prove();
        let mut world = course.begin();
        let path = outcome
            .solution
            .iter()
            .flatten()
            .map(|&input| (course.step(&mut world, input), world.player.at).1)
            .collect();
        course.strip.solution = outcome.solution;
        let (shows_path, autoplays, shows_film, has_releases, runs, started, held, jump) = Default::default();
        Self {
            world: course.begin(),
            course,
            verdict: outcome.verdict,
            path,
            shows_path,
            autoplays,
            film,
            shows_film,
            has_releases,
            runs,
            started,
            held,
            jump,
        }
    }

    /// Time stands still before the first key and after the end, so the app can sleep.
    pub fn is_moving(&self) -> bool {
        if self.shows_film {
            self.film.is_playing()
        } else {
            self.started && self.world.fate == Fate::Playing
        }
    }

    fn retry(&mut self, autoplays: bool) {
        (self.world, self.held, self.jump) = (self.course.begin(), 0, (0, 0));
        (self.autoplays, self.started, self.shows_film) = (autoplays, autoplays, false);
    }

    pub fn pause(&mut self) {
        (self.started, self.held) = (false, 0);
    }

    pub fn tick(&mut self) {
        if self.shows_film {
            return self.film.advance();
        }
        let (waiting, holding) = &mut self.jump;
        if self.world.may_jump || self.world.lift > 0 {
            *waiting = 0;
        }
        let jumps = *waiting == 0 && *holding > 0;
        *holding = if *waiting == 1 { 0 } else { *holding - u8::from(jumps) };
        *waiting = waiting.saturating_sub(1);
        let own = Input(self.held | (u8::from(jumps) * Input::JUMP) | (u8::from(self.runs) * Input::RUN));
        let scripted = self
            .course
            .strip
            .solution
            .as_ref()
            .and_then(|inputs| inputs.get(self.world.tick as usize))
            .filter(|_| self.autoplays);
        if self.started {
            self.course.step(&mut self.world, scripted.copied().unwrap_or(own));
        }
    }

    /// Tells whether the key was one of its own.
    pub fn press(&mut self, key: KeyEvent, action: Option<Action>) -> bool {
        let (button, hold) = match action {
            Some(Action::Play(Command::Move(Dir::West))) => (Input::LEFT, 0),
            Some(Action::Play(Command::Move(Dir::East))) => (Input::RIGHT, 0),
            Some(Action::Play(Command::Move(Dir::South))) => (0, 0),
            Some(Action::Play(Command::Move(Dir::North)) | Action::Jump) => (Input::JUMP, FULL_JUMP),
            Some(Action::Hop) => (Input::JUMP, HOP),
            _ => return key.kind == KeyEventKind::Press && self.command(key.code, action),
        };
        match (key.kind, button) {
            (KeyEventKind::Release, Input::JUMP) => {
                (self.has_releases, self.jump.1) = (true, self.jump.1.min(1))
            }
            (KeyEventKind::Release, _) => (self.has_releases, self.held) = (true, self.held & !button),
            (KeyEventKind::Repeat, Input::JUMP) => {}
            _ => {
                // After a death, a jump is an instant retry.
                if self.shows_film || (self.world.fate == Fate::Dead && button == Input::JUMP) {
                    self.retry(false);
                } else if button == Input::JUMP {
                    (self.jump, self.started) = ((EARLY, hold), true);
                } else {
                    (self.held, self.started) = (button, true);
                }
                self.autoplays = false;
            }
        }
        true
    }

    fn command(&mut self, key: KeyCode, action: Option<Action>) -> bool {
        match (action, key) {
            (Some(Action::Sprint), _) => self.runs ^= true,
            (Some(Action::Reveal), _) => self.shows_path ^= true,
            (Some(Action::Restart), _) | (None, KeyCode::Enter) => self.retry(false),
            (Some(Action::Autoplay), _) => self.retry(!self.autoplays && !self.path.is_empty()),
            (Some(Action::Explain), _) => {
                self.shows_film ^= true;
                self.film.rewind();
                self.pause();
            }
            (None, KeyCode::Esc) => self.pause(),
            _ => return false,
        }
        true
    }
}
