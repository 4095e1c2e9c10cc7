//! The user's keys and colours, on top of the defaults.

mod actions;
mod keys;
mod theme;

pub use self::actions::{Action, BINDINGS, Scope};
pub use self::keys::Keymap;
pub use self::theme::Theme;
use crate::base::document::Node;
use crate::base::error::{Result, Source};

pub struct Settings {
    pub keymap: Keymap,
    pub theme: Theme,
}

impl Settings {
    pub const DEFAULTS: &str = include_str!("../../../config/settings.toml");

    pub fn read(own: Option<&Node>) -> Result<Self> {
        let mut settings = Self { keymap: Keymap::default(), theme: Theme::default() };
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
        file.allow_keys(&["format", "keys", "colours"])?;
        self.keymap.rebind(file.table("keys")?)?;
        if let Some(colours) = file.get("colours") {
            self.theme.recolour(colours)?;
        }
        Ok(())
    }
}
