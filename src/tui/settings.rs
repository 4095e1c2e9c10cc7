//! The user's keys and colours, on top of the defaults.

use super::keys::Keymap;
use super::theme::Theme;
use crate::base::document::Node;
use crate::base::error::{Result, Source};

pub struct Settings {
    pub keymap: Keymap,
    pub theme: Theme,
}

impl Settings {
    pub const DEFAULTS: &str = include_str!("../../config/settings.toml");

    pub fn read(own: Option<&Node>) -> Result<Self> {
        let mut settings = Self { keymap: Keymap::default(), theme: Theme::default() };
        for file in [&Node::from_toml(&Source::new("settings.toml", Self::DEFAULTS))?].into_iter().chain(own)
        {
            file.optional("format", |_| file.check_format())?;
            settings.keymap.rebind(file.allow_keys(&["format", "keys", "colours"])?.table("keys")?)?;
            file.optional("colours", |colours| settings.theme.recolour(colours))?;
        }
        Ok(settings)
    }
}
