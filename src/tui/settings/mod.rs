//! The user's keys and colours, on top of the defaults.

mod actions;
mod basic_colour;
mod colour_depth;
mod keys;
mod theme;

pub use self::actions::{Action, BINDINGS, Binding, KeyGroup, Scope};
pub use self::basic_colour::BasicColour;
pub use self::colour_depth::ColourDepth;
pub use self::keys::Keymap;
pub use self::theme::{Theme, nearest_hue, rgb};
use crate::base::document::{Node, Value};
use crate::base::error::{Result, Source};

pub struct Settings {
    pub keymap: Keymap,
    pub theme: Theme,
    /// `None` leaves it to the terminal.
    pub colour_depth: Option<ColourDepth>,
}

impl Settings {
    pub const DEFAULTS: &str = include_str!("../../../config/settings.toml");

    pub fn read(own: Option<&Node>) -> Result<Self> {
        let mut settings = Self { keymap: Keymap::default(), theme: Theme::default(), colour_depth: None };
        settings.apply(&Node::from_toml(&Source::new("settings.toml", Self::DEFAULTS))?)?;
        if let Some(own) = own {
            settings.apply(own)?;
        }
        Ok(settings)
    }

    fn apply(&mut self, file: &Node) -> Result<()> {
        if file.get("format").is_some() {
            file.check_format()?;
        }
        file.allow_keys(&["format", "colour-depth", "keys", "colours"])?;
        if let Some(depth) = file.get("colour-depth") {
            // A number needs no quotes.
            let name = Node {
                span: depth.span.clone(),
                value: Value::Text(depth.to_json().to_string().replace('"', "")),
            };
            self.colour_depth = name.choice("colour depth", &ColourDepth::NAMES)?;
        }
        self.keymap.rebind(file.table("keys")?)?;
        if let Some(colours) = file.get("colours") {
            self.theme.recolour(colours)?;
        }
        Ok(())
    }
}
