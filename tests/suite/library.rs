//! The library, used as a game developer uses it.
