//! Finds and reads the file of the user's keys and colours.

use std::path::PathBuf;

use etcetera::BaseStrategy;

use super::open::read_file;
use crate::base::document::Node;
use crate::base::error::{Result, Source};

/// The file that `MOSSGATE_CONFIG` names, or else `config.toml` in the user's config folder.
pub fn settings_path() -> PathBuf {
    if let Some(path) = std::env::var_os("MOSSGATE_CONFIG")
        && !path.is_empty()
    {
        return PathBuf::from(path);
    }
    let folder = etcetera::choose_base_strategy().map(|folders| folders.config_dir().join("mossgate"));
    folder.unwrap_or_default().join("config.toml")
}

/// `None` if the user has no such file.
pub fn read_settings() -> Result<Option<Node>> {
    let path = settings_path();
    if !path.exists() {
        return Ok(None);
    }
    let source = Source::new(&path.to_string_lossy(), &read_file(&path)?);
    Node::from_toml(&source).map(Some)
}
