//! Arithmetic in recipes. Uses `libm`, so that results are the same on every platform.

use winnow::combinator::alt;
use winnow::token::{one_of, take_while};

use super::error::{Error, Result};
use super::limits;
use super::scanner::Scanner;

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

/// A parsed formula. Comparisons give 1 or 0.
#[derive(Clone, Debug)]
pub enum Formula {
    Number(f64),
    /// An index into the values given to [`Formula::eval`].
    Variable(usize),
    Unary(Unary, Box<Formula>),
    Binary(Binary, Box<[Formula; 2]>),
}

const fn truth(holds: bool) -> f64 {
    if holds { 1.0 } else { 0.0 }
}

/// Spelling, binding strength and meaning. A spelling comes before those that are its prefix.
const OPERATORS: [(&str, u8, Binary); 14] = [
    ("||", 1, |a, b| truth(a != 0.0 || b != 0.0)),
    ("&&", 2, |a, b| truth(a != 0.0 && b != 0.0)),
    ("==", 3, |a, b| truth(a == b)),
    ("!=", 3, |a, b| truth(a != b)),
    ("<=", 3, |a, b| truth(a <= b)),
    (">=", 3, |a, b| truth(a >= b)),
    ("<", 3, |a, b| truth(a < b)),
    (">", 3, |a, b| truth(a > b)),
    ("+", 4, |a, b| a + b),
    ("-", 4, |a, b| a - b),
    ("*", 5, |a, b| a * b),
    ("/", 5, |a, b| a / b),
    ("%", 5, libm::fmod),
    ("^", POWER, libm::pow),
];
const POWER: u8 = 6;

const OF_ONE: [(&str, Unary); 10] = [
    ("abs", libm::fabs),
    ("ceil", libm::ceil),
    ("cos", libm::cos),
    ("exp", libm::exp),
    ("floor", libm::floor),
    ("ln", libm::log),
    ("round", libm::round),
    ("sin", libm::sin),
    ("sqrt", libm::sqrt),
    ("tan", libm::tan),
];
const OF_TWO: [(&str, Binary); 2] = [("max", libm::fmax), ("min", libm::fmin)];

impl Formula {
    /// Reads as much of the text as forms a formula over `variables`.
    pub fn parse(scanner: &mut Scanner<'_>, variables: &[&str]) -> Result<Self> {
        Self::parse_with(scanner, &mut |name| {
            let index = variables.iter().position(|known| *known == name);
            let functions = OF_ONE.iter().map(|(name, _)| *name).chain(OF_TWO.map(|(name, _)| name));
            index.ok_or_else(|| Error::unknown("name", name, variables.iter().copied().chain(functions)))
        })
    }

    /// As [`Self::parse`], asking `resolve` for the index of each variable met.
    pub fn parse_with(
        scanner: &mut Scanner<'_>,
        resolve: &mut dyn FnMut(&str) -> Result<usize>,
    ) -> Result<Self> {
        FormulaParser { scanner, resolve, parts: 0 }.expression(0)
    }

    pub fn eval(&self, values: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(index) => values.get(*index).copied().unwrap_or(0.0),
            Self::Unary(apply, operand) => apply(operand.eval(values)),
            Self::Binary(apply, sides) => apply(sides[0].eval(values), sides[1].eval(values)),
        }
    }

    fn unary(apply: Unary, operand: Self) -> Self {
        match operand {
            Self::Number(number) => Self::Number(apply(number)),
            _ => Self::Unary(apply, Box::new(operand)),
        }
    }

    fn binary(apply: Binary, left: Self, right: Self) -> Self {
        match (&left, &right) {
            (Self::Number(a), Self::Number(b)) => Self::Number(apply(*a, *b)),
            _ => Self::Binary(apply, Box::new([left, right])),
        }
    }
}

struct FormulaParser<'r, 'a> {
    scanner: &'r mut Scanner<'a>,
    resolve: &'r mut dyn FnMut(&str) -> Result<usize>,
    /// Operands read so far. Bounding them bounds the depth of the recursion.
    parts: usize,
}

impl FormulaParser<'_, '_> {
    fn expression(&mut self, weakest: u8) -> Result<Formula> {
        let mut left = self.operand()?;
        // An arrow ends a rule's condition; it is not a minus.
        while !self.scanner.next_is("->")
            && let Some(&(spelling, strength, apply)) = OPERATORS.iter().find(|op| self.scanner.next_is(op.0))
            && strength >= weakest
        {
            self.scanner.eat(spelling);
            let right = self.expression(if strength == POWER { POWER } else { strength + 1 })?;
            left = Formula::binary(apply, left, right);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Formula> {
        self.parts += 1;
        limits::FORMULA_PARTS.check(self.parts).map_err(|error| error.at(&self.scanner.last_span()))?;
        if self.scanner.eat("-") {
            return Ok(Formula::unary(|value| -value, self.expression(POWER)?));
        }
        if self.scanner.eat("!") {
            return Ok(Formula::unary(|value| truth(value == 0.0), self.expression(POWER)?));
        }
        if self.scanner.eat("(") {
            return self.until(")");
        }
        if let Some(number) = self.scanner.number() {
            return Ok(Formula::Number(number));
        }
        let plain = (one_of(char::is_alphabetic), take_while(0.., |c: char| c.is_alphanumeric() || c == '_'));
        let of_node = ('@', take_while(1.., |c: char| c.is_alphanumeric() || c == '_' || c == '.'));
        let name = self.scanner.take(alt((plain, of_node)));
        self.named(name.ok_or_else(|| self.scanner.expected("a number, a name or `(`"))?)
    }

    fn named(&mut self, name: &str) -> Result<Formula> {
        if let Some(&(_, apply)) = OF_ONE.iter().find(|function| function.0 == name) {
            self.scanner.require("(")?;
            return Ok(Formula::unary(apply, self.until(")")?));
        }
        if let Some(&(_, apply)) = OF_TWO.iter().find(|function| function.0 == name) {
            self.scanner.require("(")?;
            return Ok(Formula::binary(apply, self.until(",")?, self.until(")")?));
        }
        match name {
            "pi" => Ok(Formula::Number(std::f64::consts::PI)),
            "true" | "false" => Ok(Formula::Number(truth(name == "true"))),
            _ => (self.resolve)(name)
                .map(Formula::Variable)
                .map_err(|error| error.at(&self.scanner.last_span())),
        }
    }

    fn until(&mut self, closer: &str) -> Result<Formula> {
        let inner = self.expression(0)?;
        self.scanner.require(closer)?;
        Ok(inner)
    }
}

#[cfg(test)]
mod tests {
    use crate::base::document::toml;

    fn eval(text: &str) -> Result<f64, String> {
        let formula = toml(&format!("f = '{text}'")).require("f").unwrap().formula(&["x"]);
        formula.map(|formula| formula.eval(&[3.0])).map_err(|error| error.message().to_owned())
    }

    #[test]
    fn operators_bind_as_in_mathematics() {
        for (text, value) in [
            ("1 + 2 * x", 7.0),
            ("10 - x - 1", 6.0),
            ("-x^2", -9.0),
            ("2^x^2", 512.0),
            ("max(x, 4) / .5", 8.0),
            ("x <= 3 && !(x > 5)", 1.0),
        ] {
            assert_eq!(eval(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn mistakes_are_named() {
        assert_eq!(eval("sqt(x)").unwrap_err(), "unknown name `sqt`; did you mean `sqrt`?");
        assert_eq!(eval("(x + 1").unwrap_err(), "expected `)` after this");
        assert!(eval(&"(".repeat(100_000)).unwrap_err().contains("limit of 200"));
    }
}
