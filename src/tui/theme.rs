//! Every style of the app. Only the 16 basic colours, on the terminal's own background.

use ratatui::style::{Color, Modifier, Style};

use crate::dungeon::terrain::Hue;

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub coloured: bool,
}

impl Theme {
    pub fn from_environment() -> Self {
        Self { coloured: std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) }
    }

    pub fn hue(self, hue: Option<Hue>) -> Style {
        let colour = match hue.filter(|_| self.coloured) {
            None => return Style::new(),
            Some(Hue::Grey) => return self.faint(),
            Some(Hue::Red) => Color::Red,
            Some(Hue::Green) => Color::Green,
            Some(Hue::Yellow) => Color::Yellow,
            // Plain blue is too dark on black.
            Some(Hue::Blue) => Color::LightBlue,
            Some(Hue::Magenta) => Color::Magenta,
            Some(Hue::Cyan) => Color::Cyan,
        };
        Style::new().fg(colour)
    }

    pub fn strong(self, hue: Option<Hue>) -> Style {
        self.hue(hue).add_modifier(Modifier::BOLD)
    }

    /// Dimmed rather than dark grey, which some themes make the colour of the background.
    pub fn faint(self) -> Style {
        Style::new().add_modifier(Modifier::DIM)
    }

    /// A block of colour, for what must stand out from the wall that it is in.
    pub fn solid(self, hue: Option<Hue>) -> Style {
        self.strong(hue).add_modifier(Modifier::REVERSED)
    }

    pub fn accent(self) -> Style {
        self.strong(Some(Hue::Green))
    }
}
