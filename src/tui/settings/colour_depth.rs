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
    let nearest_level =
        |part: u8| (0..6).min_by_key(|&step| CUBE_LEVELS[usize::from(step)].abs_diff(part)).unwrap_or(0);
    let steps: [u8; 3] = colour.0.map(nearest_level);
    let in_cube = steps.map(|step| CUBE_LEVELS[usize::from(step)]);
    // The greys run from 8 to 238, 10 apart.
    let mean = colour.0.iter().map(|&part| u32::from(part)).sum::<u32>() / 3;
    let grey_step = (mean.saturating_sub(3) / 10).min(23) as u8;
    let grey = [8 + 10 * grey_step; 3];
    let distance = |other: [u8; 3]| -> u32 {
        colour.0.iter().zip(other).map(|(part, other)| u32::from(part.abs_diff(other)).pow(2)).sum()
    };
    // The cube has few dark colours, so by distance alone most of a dungeon would be grey.
    let is_colourful = colour.chroma() >= 40;
    if is_colourful || distance(in_cube) < distance(grey) {
        Color::Indexed(FIRST_IN_CUBE + 36 * steps[0] + 6 * steps[1] + steps[2])
    } else {
        Color::Indexed(FIRST_GREY + grey_step)
    }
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
