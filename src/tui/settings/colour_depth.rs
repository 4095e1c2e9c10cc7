//! How many colours a terminal has, and the nearest of them to any colour.

use ratatui::style::Color;

use crate::base::colour::Rgb;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum ColourDepth {
    None,
    /// The 16 whose shades are up to the terminal's theme.
    #[default]
    Basic,
    /// xterm's 256.
    Indexed,
    Full,
}

impl ColourDepth {
    /// As in the settings, where `auto` leaves it to [`Self::detect`].
    pub const NAMES: [(&str, Option<Self>); 5] = [
        ("auto", None),
        ("full", Some(Self::Full)),
        ("256", Some(Self::Indexed)),
        ("16", Some(Self::Basic)),
        ("none", Some(Self::None)),
    ];

    /// `variable` reads the environment.
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        /// These have full colour, and their `TERM` gets through ssh where `COLORTERM` does not.
        const FULL_TERMS: [&str; 6] = ["direct", "kitty", "alacritty", "foot", "wezterm", "ghostty"];
        let variable = |name| variable(name).unwrap_or_default();
        let term = variable("TERM");
        if !variable("NO_COLOR").is_empty() || term == "dumb" || term.starts_with("vt") {
            Self::None
        } else if ["truecolor", "24bit"].contains(&variable("COLORTERM").as_str())
            || FULL_TERMS.iter().any(|name| term.contains(name))
            || (cfg!(windows) && term.is_empty())
        {
            Self::Full
        } else if term.contains("256") {
            Self::Indexed
        } else {
            Self::Basic
        }
    }
}

/// The nearest in xterm's cube of 6×6×6 colours or its ramp of 24 greys.
pub fn nearest_indexed(colour: Rgb) -> Color {
    const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    const FIRST_IN_CUBE: u8 = 16;
    const FIRST_GREY: u8 = 232;
    // The greys run from 8 to 238, 10 apart.
    let mean = colour.0.iter().map(|&part| u32::from(part)).sum::<u32>() / 3;
    let grey_step = (mean.saturating_sub(3) / 10).min(23) as u8;
    let mut best = (distance(colour, [8 + 10 * grey_step; 3]), FIRST_GREY + grey_step);
    // The eight corners of the cube's cell that the colour lies in.
    let below = colour.0.map(|part| CUBE_LEVELS[1..5].iter().filter(|&&level| level <= part).count() as u8);
    for corner in 0..8 {
        let steps = [below[0] + (corner >> 2), below[1] + (corner >> 1 & 1), below[2] + (corner & 1)];
        let index = FIRST_IN_CUBE + 36 * steps[0] + 6 * steps[1] + steps[2];
        best = best.min((distance(colour, steps.map(|step| CUBE_LEVELS[usize::from(step)])), index));
    }
    Color::Indexed(best.1)
}

/// A wrong tint counts for more than a wrong brightness: sandstone may be too pale, but not pink.
fn distance(Rgb(one): Rgb, other: [u8; 3]) -> i32 {
    let [red, green, blue] = [0, 1, 2].map(|part| i32::from(one[part]) - i32::from(other[part]));
    let brightness = (red + green + blue) / 3;
    brightness.pow(2) + (red - green).pow(2) + (green - blue).pow(2) + (blue - red).pow(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_environment_settles_the_depth() {
        for (variables, depth) in [
            ("TERM=xterm-256color COLORTERM=truecolor", ColourDepth::Full),
            ("TERM=xterm-kitty", ColourDepth::Full),
            ("TERM=tmux-256color NO_COLOR=", ColourDepth::Indexed),
            ("TERM=linux", ColourDepth::Basic),
            ("TERM=xterm COLORTERM=truecolor NO_COLOR=1", ColourDepth::None),
            ("TERM=vt100", ColourDepth::None),
        ] {
            let read = |name: &str| {
                let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
                pairs.find(|(own, _)| *own == name).map(|(_, value)| value.to_owned())
            };
            assert_eq!(ColourDepth::detect(read), depth, "{variables}");
        }
    }

    #[test]
    fn xterms_own_colours_keep_their_numbers() {
        assert_eq!(nearest_indexed(Rgb([255, 135, 0])), Color::Indexed(208));
        assert_eq!(nearest_indexed(Rgb([38, 38, 38])), Color::Indexed(235));
        assert_eq!(nearest_indexed(Rgb([0, 0, 0])), Color::Indexed(16));
    }
}
