//! The app's dealings with the operating system.

pub mod editor;
pub mod events;
pub mod file_watcher;
pub mod keyboard;
pub mod terminal;
