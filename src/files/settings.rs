//! Where the user's keys and colours are.

use std::fs::File;
use std::path::PathBuf;

use etcetera::BaseStrategy;

use super::open::read;
use crate::base::document::Node;
use crate::base::error::{Result, Source};

pub fn settings_path() -> PathBuf {
    let usual = || {
        let folder = etcetera::choose_base_strategy().map(|places| places.config_dir().join("mossgate"));
        folder.unwrap_or_default().join("config.toml")
    };
    std::env::var_os("MOSSGATE_CONFIG").filter(|path| !path.is_empty()).map_or_else(usual, PathBuf::from)
}

/// `None` if the user has no such file.
pub fn read_settings() -> Result<Option<Node>> {
    let path = settings_path();
    let name = path.to_string_lossy();
    path.exists().then(|| Node::from_toml(&Source::new(&name, &read(&name, File::open(&path))?))).transpose()
}
