//! Lock-and-key dungeons: the level, its rules of play, how it is built and how it is proven.

pub mod build;
pub mod entity;
pub mod game;
pub mod level;
pub mod marks;
pub mod mission;

pub mod proof;
pub mod rules;
pub mod sight;
#[cfg(test)]
pub mod sketch;
pub mod terrain;
pub mod walk;
