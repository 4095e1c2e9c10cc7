//! Tests of opening files.

mod damage;
mod fuzz;
