//! Tests of the level model, and levels for the tests of other folders.

pub mod sketch;
