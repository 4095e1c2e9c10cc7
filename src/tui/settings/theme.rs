//! Every style of the app. By default only the 16 basic colours, on the terminal's own background.

use ratatui::style::{Color, Modifier, Style};

use crate::base::document::Node;
use crate::base::error::Result;
use crate::level::terrain::Hue;
use crate::nature::picture::Rgb;

/// All but the last are the hues, in their order.
const NAMES: [&str; 7] = ["red", "green", "yellow", "blue", "magenta", "cyan", "accent"];

#[derive(Clone, Copy, Debug, Default)]
pub struct Theme {
    pub colourless: bool,
    palette: [Color; NAMES.len()],
}

impl Theme {
    pub fn recolour(&mut self, colours: &Node) -> Result<()> {
        colours.allow_keys(&NAMES)?;
        for (name, colour) in NAMES.iter().zip(&mut self.palette) {
            let read = |node: &Node| {
                node.text()
                    .map_or_else(|_| node.to_json().to_string(), str::to_owned)
                    .parse()
                    .map_err(|_| node.expected("a colour, such as `light-red`, `208` or `#ff8800`"))
            };
            *colour = colours.optional(name, read)?.unwrap_or(*colour);
        }
        Ok(())
    }

    pub fn hue(self, hue: Option<Hue>) -> Style {
        match hue.filter(|_| !self.colourless) {
            None => Style::new(),
            Some(Hue::Grey) => self.faint(),
            Some(hue) => Style::new().fg(self.palette[hue as usize]),
        }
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

    /// The nearest to a letter's colour in MarkovJunior's palette.
    pub fn pixel(self, letter: char) -> Option<Color> {
        Some(match letter.to_ascii_uppercase() {
            _ if self.colourless => return None,
            'B' => Color::Black,
            'W' => Color::White,
            'A' => Color::Gray,
            'D' => Color::DarkGray,
            'R' => Color::LightRed,
            'N' | 'M' => Color::Red,
            'G' | 'L' => Color::LightGreen,
            'E' | 'J' => Color::Green,
            'Y' | 'F' => Color::LightYellow,
            'O' | 'H' => Color::Yellow,
            'U' => Color::LightBlue,
            'I' | 'Z' => Color::Blue,
            'P' | 'V' => Color::Magenta,
            'K' | 'X' => Color::LightMagenta,
            'S' | 'T' => Color::Cyan,
            'C' | 'Q' => Color::LightCyan,
            _ => return None,
        })
    }

    /// The basic colour of about the same hue. A grey is the terminal's own.
    pub fn nearest(self, Rgb(colour): Rgb) -> Style {
        let (low, high) = (colour.into_iter().min().unwrap_or(0), colour.into_iter().max().unwrap_or(0));
        let [red, green, blue] = colour.map(|part| u32::from(part - low) * 100 > u32::from(high - low) * 40);
        self.hue(match (red, green, blue) {
            _ if high - low < 40 => None,
            (true, false, false) => Some(Hue::Red),
            (true, true, _) if colour[0] >= colour[1] => Some(Hue::Yellow),
            (true, false, true) => Some(Hue::Magenta),
            (false, _, true) if colour[2].abs_diff(colour[1]) > 40 => Some(Hue::Blue),
            (false, _, true) => Some(Hue::Cyan),
            _ => Some(Hue::Green),
        })
    }

    pub fn accent(self) -> Style {
        Style { fg: (!self.colourless).then_some(self.palette[NAMES.len() - 1]), ..self.strong(None) }
    }
}
