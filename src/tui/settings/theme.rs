//! Every style of the app, and the last pass that fits a frame to the terminal's colours.
//!
//! With 256 colours or more the app paints its own dark background, so it looks the same under any terminal
//! theme. With 16 it keeps to the terminal's background, and to hues that read on both light and dark.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use super::basic_colour::BasicColour;
use super::colour_depth::{ColourDepth, nearest_indexed};
use crate::base::colour::Rgb;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::level::terrain::Hue;

/// All but the last are the hues, in their order.
const NAMES: [&str; 7] = ["red", "green", "yellow", "blue", "magenta", "cyan", "accent"];
/// How far faint text is blended into its background.
const FAINTNESS: f64 = 0.45;

#[derive(Clone, Copy, Debug, Default)]
pub struct Theme {
    pub depth: ColourDepth,
    colours: [Color; NAMES.len()],
}

impl Theme {
    /// The app's own background and text.
    pub const PAPER: Rgb = Rgb([12, 12, 16]);
    pub const INK: Rgb = Rgb([208, 208, 212]);

    pub fn recolour(&mut self, table: &Node) -> Result<()> {
        table.allow_keys(&NAMES)?;
        for (name, colour) in NAMES.iter().zip(&mut self.colours) {
            let Some(node) = table.get(name) else { continue };
            let text = node.text().map_or_else(|_| node.to_json().to_string(), str::to_owned);
            *colour = text
                .parse()
                .map_err(|_| node.expected("a colour, such as `light-red`, `208` or `#ff8800`"))?;
        }
        Ok(())
    }

    /// Whether there are enough colours for backgrounds, light and shade.
    pub fn has_shades(self) -> bool {
        self.depth >= ColourDepth::Indexed
    }

    pub fn hue(self, hue: Option<Hue>) -> Style {
        match hue {
            None => Style::new(),
            Some(Hue::Grey) => self.faint(),
            Some(hue) => Style::new().fg(self.colours[hue as usize]),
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
            _ if self.depth == ColourDepth::None => return None,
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

    /// Text in this colour or, without shades, in the basic hue that is nearest.
    pub fn ink(self, colour: Rgb) -> Style {
        if self.has_shades() { Style::new().fg(rgb(colour)) } else { self.hue(nearest_hue(colour)) }
    }

    /// Never bold, since many terminals show a bold colour as its lighter twin.
    pub fn basic(self, BasicColour { hue, is_twin }: BasicColour) -> Style {
        let own = self.hue(hue).fg.unwrap_or_default();
        Style::new().fg(if is_twin { twin_of(own) } else { own }).not_bold()
    }

    pub fn accent(self) -> Style {
        self.strong(None).fg(self.colours[NAMES.len() - 1])
    }

    /// Turns the colours of a finished frame into those that the terminal has.
    pub fn fit_to_terminal(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if !self.has_shades() {
                cell.fg = self.without_shades(cell.fg);
                cell.bg = self.without_shades(cell.bg);
                continue;
            }
            let bg = own_shade(cell.bg, Self::PAPER);
            let mut fg = own_shade(cell.fg, Self::INK);
            // Terminals differ in how they dim, and some do not.
            if let (Some(ink), Some(paper), true) = (fg, bg, cell.modifier.contains(Modifier::DIM)) {
                fg = Some(ink.toward(paper, FAINTNESS));
                cell.modifier.remove(Modifier::DIM);
            }
            let fitted =
                |colour| if self.depth == ColourDepth::Full { rgb(colour) } else { nearest_indexed(colour) };
            cell.fg = fg.map_or(cell.fg, fitted);
            cell.bg = bg.map_or(cell.bg, fitted);
        }
    }

    fn without_shades(self, colour: Color) -> Color {
        match colour {
            _ if self.depth == ColourDepth::None => Color::Reset,
            // One that the user asked for is left alone: they may know the terminal better.
            Color::Rgb(red, green, blue) if !self.colours.contains(&colour) => {
                self.hue(nearest_hue(Rgb([red, green, blue]))).fg.unwrap_or_default()
            }
            _ => colour,
        }
    }
}

fn twin_of(colour: Color) -> Color {
    const TWINS: [[Color; 2]; 6] = [
        [Color::Red, Color::LightRed],
        [Color::Green, Color::LightGreen],
        [Color::Yellow, Color::LightYellow],
        [Color::Blue, Color::LightBlue],
        [Color::Magenta, Color::LightMagenta],
        [Color::Cyan, Color::LightCyan],
    ];
    let pair = TWINS.into_iter().find(|pair| pair.contains(&colour));
    pair.map_or(colour, |[dark, light]| if colour == dark { light } else { dark })
}

pub fn rgb(Rgb([red, green, blue]): Rgb) -> Color {
    Color::Rgb(red, green, blue)
}

/// The basic colours as they read on the app's own background. `None` for one given by its number.
fn own_shade(colour: Color, default: Rgb) -> Option<Rgb> {
    Some(Rgb(match colour {
        Color::Reset => default.0,
        Color::Rgb(red, green, blue) => [red, green, blue],
        Color::Indexed(_) => return None,
        Color::Black => [0, 0, 0],
        Color::DarkGray => [96, 96, 104],
        Color::Gray => [176, 176, 182],
        Color::White => [250, 250, 250],
        Color::Red => [224, 88, 84],
        Color::Green => [124, 196, 108],
        Color::Yellow => [226, 186, 88],
        Color::Blue => [72, 112, 216],
        Color::Magenta => [198, 120, 212],
        Color::Cyan => [88, 190, 200],
        Color::LightRed => [255, 128, 116],
        Color::LightGreen => [164, 232, 140],
        Color::LightYellow => [255, 228, 128],
        Color::LightBlue => [116, 164, 255],
        Color::LightMagenta => [240, 160, 240],
        Color::LightCyan => [148, 232, 240],
    }))
}

/// `None` for a grey, which is left to the terminal's own text colour.
pub fn nearest_hue(colour: Rgb) -> Option<Hue> {
    const LEAST_CHROMA: u8 = 32;
    if colour.chroma() < LEAST_CHROMA {
        return None;
    }
    Some(match colour.hue_degrees() as u32 {
        20..70 => Hue::Yellow,
        70..160 => Hue::Green,
        160..205 => Hue::Cyan,
        205..255 => Hue::Blue,
        255..340 => Hue::Magenta,
        _ => Hue::Red,
    })
}
