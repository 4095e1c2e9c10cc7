//! Colours.

use super::document::Node;
use super::error::Result;

/// Red, green and blue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub fn read(node: &Node) -> Result<Self> {
        let digits = node.text()?.strip_prefix('#').filter(|digits| digits.len() == 6);
        let Some(value) = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()) else {
            return Err(node.expected("a colour such as \"#3c8c32\""));
        };
        let [_, red, green, blue] = value.to_be_bytes();
        Ok(Self([red, green, blue]))
    }

    /// Brighter or darker by `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        Self(self.0.map(|part| (f64::from(part) * factor) as u8))
    }

    /// `share` of the way to `other`.
    pub fn toward(self, other: Self, share: f64) -> Self {
        let share = share.clamp(0.0, 1.0);
        Self(std::array::from_fn(|channel| {
            let from = f64::from(self.0[channel]);
            let to = f64::from(other.0[channel]);
            (from + (to - from) * share) as u8
        }))
    }
}

impl std::fmt::Display for Rgb {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

/// What the app shades its pictures with.
#[cfg(feature = "app")]
impl Rgb {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);

    /// From 0 to 1, as the eye has it (Rec. 601).
    pub fn brightness(self) -> f64 {
        let [red, green, blue] = self.0.map(f64::from);
        (0.299 * red + 0.587 * green + 0.114 * blue) / 255.0
    }

    /// How far it is from grey.
    pub fn chroma(self) -> u8 {
        let [red, green, blue] = self.0;
        red.max(green).max(blue) - red.min(green).min(blue)
    }

    /// Its place on the colour wheel: red is 0, green 120 and blue 240.
    pub fn hue_degrees(self) -> f64 {
        let [red, green, blue] = self.0.map(f64::from);
        (3f64.sqrt() * (green - blue)).atan2(2.0 * red - green - blue).to_degrees().rem_euclid(360.0)
    }
}
