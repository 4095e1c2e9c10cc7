//! A recipe's parameters: their types, ranges and values.

#[cfg(feature = "app")]
mod tuning;

use std::fmt;

use serde_json::Value as Json;

use crate::base::document::{Entry, Node, Value};
use crate::base::error::{Error, Result};

/// The largest size of a `min` or `max`. Every whole number up to it is exact as an `f64`.
const MAX_BOUND: f64 = 1e15;

/// The value of a parameter.
#[derive(Clone, Debug, PartialEq)]
enum ParamValue {
    Bool(bool),
    Integer(i64),
    Float(f64),
    Text(String),
}

impl ParamValue {
    fn read(node: &Node) -> Result<Self> {
        match &node.value {
            Value::Bool(flag) => Ok(Self::Bool(*flag)),
            Value::Integer(integer) => Ok(Self::Integer(*integer)),
            Value::Float(float) => Ok(Self::Float(*float)),
            Value::Text(text) => Ok(Self::Text(text.clone())),
            _ => Err(node.expected("a number, text, true or false")),
        }
    }

    fn to_json(&self) -> Json {
        match self {
            Self::Bool(flag) => Json::from(*flag),
            Self::Integer(integer) => Json::from(*integer),
            Self::Float(float) => Json::from(*float),
            Self::Text(text) => Json::from(text.as_str()),
        }
    }
}

impl fmt::Display for ParamValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(flag) => flag.fmt(f),
            Self::Integer(integer) => integer.fmt(f),
            Self::Float(float) => float.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// Something that a recipe lets its user set. Its type is that of its default.
#[derive(Clone, Debug, PartialEq)]
pub struct Param {
    name: String,
    help: String,
    default: ParamValue,
    value: ParamValue,
    min: Option<f64>,
    max: Option<f64>,
    /// If there are any, the value must be one of them.
    choices: Vec<String>,
}

/// Whether a parameter's name may have this character.
pub(super) fn is_name_char(letter: char) -> bool {
    letter.is_ascii_lowercase() || letter.is_ascii_digit() || letter == '_'
}

impl Param {
    /// Reads an entry of `[params]`: a table, or just a default.
    pub(super) fn read(entry: &Entry) -> Result<Self> {
        let Entry { key: name, key_span, node } = entry;
        if !name.starts_with(|first: char| first.is_ascii_lowercase()) || !name.chars().all(is_name_char) {
            let message = "a parameter's name is small letters, digits and `_`, starting with a letter";
            return Err(key_span.error(message));
        }
        let default_node = match node.value {
            Value::Table(_) => {
                node.allow_keys(&["default", "min", "max", "choices", "help"])?.require("default")?
            }
            _ => node,
        };
        let default = ParamValue::read(default_node)?;
        let mut param = Self {
            name: name.clone(),
            help: node.optional("help", Node::text)?.unwrap_or_default().to_owned(),
            value: default.clone(),
            default,
            min: node.optional("min", |min| min.number(-MAX_BOUND..=MAX_BOUND))?,
            max: node.optional("max", |max| max.number(-MAX_BOUND..=MAX_BOUND))?,
            choices: node.list_of("choices", |choice| choice.text().map(str::to_owned))?,
        };
        // The default has to pass the same checks as any other value.
        param.set(&param.value()).map_err(|error| error.at(&default_node.span))?;
        Ok(param)
    }

    /// As in `--set NAME=…`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it does, in a line.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// What it is set to, as text that [`Recipe::set`](crate::Recipe::set) accepts.
    pub fn value(&self) -> String {
        self.value.to_string()
    }

    /// What it is set to, as a value in a document.
    pub(super) fn typed_value(&self) -> Value {
        match &self.value {
            ParamValue::Bool(flag) => Value::Bool(*flag),
            ParamValue::Integer(integer) => Value::Integer(*integer),
            ParamValue::Float(float) => Value::Float(*float),
            ParamValue::Text(text) => Value::Text(text.clone()),
        }
    }

    /// Its value, unless that is the default.
    pub(crate) fn changed(&self) -> Option<Json> {
        (self.value != self.default).then(|| self.value.to_json())
    }

    /// What it can be set to, such as "a whole number from 5 to 1000".
    pub(crate) fn domain(&self) -> String {
        if !self.choices.is_empty() {
            return format!("one of {}", self.choices.join(", "));
        }
        let kind = match self.default {
            ParamValue::Bool(_) => "true or false",
            ParamValue::Integer(_) => "a whole number",
            ParamValue::Float(_) => "a number",
            ParamValue::Text(_) => "text",
        };
        match (self.min, self.max) {
            (Some(min), Some(max)) => format!("{kind} from {min} to {max}"),
            (Some(min), None) => format!("{kind}, at least {min}"),
            (None, Some(max)) => format!("{kind}, at most {max}"),
            (None, None) => kind.to_owned(),
        }
    }

    /// On an error nothing changes.
    pub(super) fn set(&mut self, text: &str) -> Result<()> {
        self.value = self.parse(text)?;
        Ok(())
    }

    fn parse(&self, text: &str) -> Result<ParamValue> {
        let text = if self.choices.is_empty() { text } else { self.find_choice(text)? };
        let value = match self.default {
            ParamValue::Bool(_) => text.trim().parse().ok().map(ParamValue::Bool),
            ParamValue::Integer(_) => {
                let integer = text
                    .trim()
                    .parse()
                    .ok()
                    .or_else(|| crate::base::document::exact_integer(text.trim().parse().ok()?));
                integer.filter(|&integer| self.is_in_range(integer as f64)).map(ParamValue::Integer)
            }
            ParamValue::Float(_) => {
                let float = text.trim().parse::<f64>().ok();
                float.filter(|&float| self.is_in_range(float)).map(ParamValue::Float)
            }
            ParamValue::Text(_) => Some(ParamValue::Text(text.to_owned())),
        };
        value.ok_or_else(|| Error::input(format!("`{}` is {}, not `{text}`", self.name, self.domain())))
    }

    /// The choice that is spelt exactly so, or else the last that differs only in case.
    fn find_choice(&self, text: &str) -> Result<&str> {
        let exact = self.choices.iter().find(|choice| *choice == text);
        match exact.or_else(|| self.choices.iter().rfind(|choice| choice.eq_ignore_ascii_case(text))) {
            Some(choice) => Ok(choice),
            None => {
                let what = format!("`{}`", self.name);
                Err(Error::unknown(&what, text, self.choices.iter().map(String::as_str)))
            }
        }
    }

    fn is_in_range(&self, number: f64) -> bool {
        number.is_finite()
            && self.min.is_none_or(|min| min <= number)
            && self.max.is_none_or(|max| number <= max)
    }
}
