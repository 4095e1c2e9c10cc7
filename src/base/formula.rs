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

/// Spelling, precedence and meaning. A spelling comes before those that are its prefix.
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
/// The precedence of `^`, the one operator that groups from the right. A sign binds as tightly: `-x^2` is `-(x^2)`.
const POWER: u8 = 6;

const UNARY_FUNCTIONS: [(&str, Unary); 10] = [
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
const BINARY_FUNCTIONS: [(&str, Binary); 2] = [("max", libm::fmax), ("min", libm::fmin)];

impl Formula {
    /// Reads as much of the text as forms a formula over `variables`.
    pub fn parse(scanner: &mut Scanner<'_>, variables: &[&str]) -> Result<Self> {
        Self::parse_with(scanner, &mut |name| {
            let index = variables.iter().position(|known| *known == name);
            let functions =
                UNARY_FUNCTIONS.iter().map(|(name, _)| *name).chain(BINARY_FUNCTIONS.map(|(name, _)| name));
            index.ok_or_else(|| Error::unknown("name", name, variables.iter().copied().chain(functions)))
        })
    }

    /// As [`Self::parse`], asking `resolve` for the index of each variable met.
    pub fn parse_with(
        scanner: &mut Scanner<'_>,
        resolve: &mut dyn FnMut(&str) -> Result<usize>,
    ) -> Result<Self> {
        FormulaParser { scanner, resolve, operands: 0 }.expression(0)
    }

    pub fn eval(&self, values: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(index) => values.get(*index).copied().unwrap_or(0.0),
            Self::Unary(apply, operand) => apply(operand.eval(values)),
            Self::Binary(apply, sides) => apply(sides[0].eval(values), sides[1].eval(values)),
        }
    }

    /// This and [`Self::binary`] work out at once whatever has no variable in it.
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
    operands: usize,
}

impl FormulaParser<'_, '_> {
    /// Precedence climbing: reads on for as long as the operators bind at least this tightly.
    fn expression(&mut self, min_precedence: u8) -> Result<Formula> {
        let mut left = self.operand()?;
        // The right side of the last operator, if that was `<` or the like, with its count of operands.
        let mut last_compared: Option<(Formula, usize)> = None;
        // An arrow ends a rule's condition; it is not a minus.
        while !self.scanner.next_is("->")
            && let Some(&(spelling, precedence, apply)) =
                OPERATORS.iter().find(|op| self.scanner.next_is(op.0))
            && precedence >= min_precedence
        {
            self.scanner.eat(spelling);
            let operands_before = self.operands;
            let right = self.expression(if precedence == POWER { POWER } else { precedence + 1 })?;
            let is_ordering = spelling.starts_with(['<', '>']);
            let compared = is_ordering.then(|| (right.clone(), self.operands - operands_before));
            left = match std::mem::replace(&mut last_compared, compared).filter(|_| is_ordering) {
                // As in mathematics, `1 < x < 3` is both comparisons. The middle is then there twice.
                Some((middle, operands)) => {
                    self.operands = self.operands.saturating_add(operands);
                    Formula::binary(|a, b| a * b, left, Formula::binary(apply, middle, right))
                }
                None => Formula::binary(apply, left, right),
            };
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Formula> {
        self.operands += 1;
        limits::FORMULA_PARTS.check(self.operands).map_err(|error| error.at(&self.scanner.last_span()))?;
        if self.scanner.eat("-") {
            return Ok(Formula::unary(|value| -value, self.expression(POWER)?));
        }
        if self.scanner.eat("!") {
            return Ok(Formula::unary(|value| truth(value == 0.0), self.expression(POWER)?));
        }
        if self.scanner.eat("(") {
            return self.expression_until(")");
        }
        if let Some(number) = self.scanner.number() {
            return Ok(Formula::Number(number));
        }
        let plain = (one_of(char::is_alphabetic), take_while(0.., |c: char| c.is_alphanumeric() || c == '_'));
        let node_attribute = ('@', take_while(1.., |c: char| c.is_alphanumeric() || c == '_' || c == '.'));
        let name = self.scanner.take(alt((plain, node_attribute)));
        self.named(name.ok_or_else(|| self.scanner.expected("a number, a name or `(`"))?)
    }

    /// A function call, a constant or a variable.
    fn named(&mut self, name: &str) -> Result<Formula> {
        if let Some(&(_, apply)) = UNARY_FUNCTIONS.iter().find(|function| function.0 == name) {
            self.scanner.require("(")?;
            return Ok(Formula::unary(apply, self.expression_until(")")?));
        }
        if let Some(&(_, apply)) = BINARY_FUNCTIONS.iter().find(|function| function.0 == name) {
            self.scanner.require("(")?;
            return Ok(Formula::binary(apply, self.expression_until(",")?, self.expression_until(")")?));
        }
        match name {
            "pi" => Ok(Formula::Number(std::f64::consts::PI)),
            "true" | "false" => Ok(Formula::Number(truth(name == "true"))),
            _ => (self.resolve)(name)
                .map(Formula::Variable)
                .map_err(|error| error.at(&self.scanner.last_span())),
        }
    }

    fn expression_until(&mut self, closer: &str) -> Result<Formula> {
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
