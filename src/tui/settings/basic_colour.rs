//! Sharing out the terminal's 16 colours, so that things which differ in colour still do.

use super::theme::nearest_hue;
use crate::base::colour::Rgb;
use crate::level::terrain::Hue;

/// Dark blue is hard to see on black, and light yellow on white, so those twins come last.
const HUES: [Hue; 6] = [Hue::Red, Hue::Magenta, Hue::Green, Hue::Cyan, Hue::Blue, Hue::Yellow];
const GOOD_TWINS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BasicColour {
    /// `None` is the terminal's own text colour.
    pub hue: Option<Hue>,
    /// Whether it is the lighter or darker one of the hue, which the theme does not use.
    pub is_twin: bool,
}

impl BasicColour {
    pub const NEUTRAL: Self = Self { hue: None, is_twin: false };

    /// Each in turn gets its nearest hue, or the twin of that, or else any that is free. Only when none
    /// is left do two get the same.
    pub fn share_out(colours: impl IntoIterator<Item = Rgb>) -> Vec<(Rgb, Self)> {
        let mut given: Vec<(Rgb, Self)> = Vec::new();
        for colour in colours {
            if given.iter().any(|(known, _)| *known == colour) {
                continue;
            }
            let nearest = Self { hue: nearest_hue(colour), is_twin: false };
            let twin =
                Self { is_twin: nearest.hue.is_some_and(|hue| HUES[..GOOD_TWINS].contains(&hue)), ..nearest };
            let others = [false, true].map(|is_twin| HUES.map(|hue| Self { hue: Some(hue), is_twin }));
            let mut choices = [nearest, twin].into_iter().chain(others.into_iter().flatten());
            let free = choices.find(|choice| given.iter().all(|(_, taken)| taken != choice));
            given.push((colour, free.unwrap_or(nearest)));
        }
        given
    }
}
