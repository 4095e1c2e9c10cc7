//! Pieces of notation that several kinds of grammar share.

use crate::base::error::Result;
use crate::base::scanner::Scanner;

/// The round brackets around a side branch, which are symbols of their own.
pub const BRACKETS: [&str; 2] = ["(", ")"];

/// Takes the next word or round bracket, if there is one.
pub fn take_symbol<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    scanner.word().or_else(|| scanner.take("(")).or_else(|| scanner.take(")"))
}

/// A weight in square brackets that reads no variables, or 1 if there is none.
pub fn parse_fixed_weight(scanner: &mut Scanner<'_>) -> Result<f64> {
    Ok(scanner.weight(&[])?.eval(&[]))
}
