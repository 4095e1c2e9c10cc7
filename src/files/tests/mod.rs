//! Tests of opening files.

mod fuzz;
