//! A recipe's parameters, and how `$name` is filled in.

use std::fmt;

use super::size_limit::Bulk;
use crate::base::document::{Entry, Node, Value, json_number};
use crate::base::error::{Error, Result};

use crate::base::text::short_decimal;

#[derive(Clone, Debug, PartialEq)]
enum Setting {
    Flag(bool),
    Whole(i64),
    Real(f64),
    Text(String),
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => flag.fmt(f),
            Self::Whole(whole) => whole.fmt(f),
            Self::Real(real) => real.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl Setting {
    fn to_value(&self) -> Value {
        match self {
            Self::Flag(flag) => Value::Bool(*flag),
            Self::Whole(whole) => Value::Integer(*whole),
            Self::Real(real) => Value::Float(*real),
            Self::Text(text) => Value::Text(text.clone()),
        }
    }

    fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Flag(flag) => (*flag).into(),
            Self::Whole(whole) => (*whole).into(),
            Self::Real(real) => (*real).into(),
            Self::Text(text) => text.as_str().into(),
        }
    }
}

/// Something that a recipe lets its user set. Its type is that of its default.
#[derive(Clone, Debug, PartialEq)]
pub struct Param {
    name: String,
    help: String,
    default: Setting,
    value: Setting,
    min: Option<f64>,
    max: Option<f64>,
    choices: Vec<String>,
}

fn is_name_letter(letter: char) -> bool {
    letter.is_ascii_lowercase() || letter.is_ascii_digit() || letter == '_'
}

impl Param {
    pub(super) fn read(Entry { key, key_span, node }: &Entry) -> Result<Self> {
        if !key.starts_with(|first: char| first.is_ascii_lowercase()) || !key.chars().all(is_name_letter) {
            return Err(
                key_span.error("a parameter's name is small letters, digits and `_`, starting with a letter")
            );
        }
        let written = match node.value {
            Value::Table(_) => {
                node.allow_keys(&["default", "min", "max", "choices", "help"])?.require("default")?
            }
            _ => node,
        };
        let default = match &written.value {
            Value::Bool(flag) => Setting::Flag(*flag),
            Value::Integer(whole) => Setting::Whole(*whole),
            Value::Float(real) => Setting::Real(*real),
            Value::Text(text) => Setting::Text(text.clone()),
            _ => return Err(written.expected("a number, text, true or false")),
        };
        let bound = |key| node.optional(key, |bound| bound.number(-1e15..=1e15));
        let mut param = Self {
            name: key.clone(),
            help: node.optional("help", Node::text)?.unwrap_or_default().to_owned(),
            value: default.clone(),
            default,
            min: bound("min")?,
            max: bound("max")?,
            choices: node.list_of("choices", |choice| choice.text().map(str::to_owned))?,
        };
        param.set(&param.value()).map_err(|error| error.at(&written.span))?;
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

    /// Its default.
    pub(crate) fn usual(&self) -> String {
        self.default.to_string()
    }

    pub(crate) fn choices(&self) -> &[String] {
        &self.choices
    }

    /// What it can be set to, such as "a whole number from 5 to 1000".
    pub(crate) fn domain(&self) -> String {
        let kind = match self.default {
            _ if !self.choices.is_empty() => return format!("one of {}", self.choices.join(", ")),
            Setting::Flag(_) => "true or false",
            Setting::Whole(_) => "a whole number",
            Setting::Real(_) => "a number",
            Setting::Text(_) => "text",
        };
        match (self.min, self.max) {
            (Some(min), Some(max)) => format!("{kind} from {min} to {max}"),
            (Some(min), None) => format!("{kind}, at least {min}"),
            (None, Some(max)) => format!("{kind}, at most {max}"),
            (None, None) => kind.to_owned(),
        }
    }

    /// Twice its value, or its maximum if that is less, for a whole number that has one.
    pub(crate) fn larger(&self) -> Option<String> {
        let Setting::Whole(value) = self.value else { return None };
        Some(value.saturating_mul(2).min(self.max? as i64).to_string())
    }

    /// The next value up or down, within its range. Free text has none.
    pub(crate) fn nudged(&self, by: i64) -> Option<String> {
        let within = |value: f64| value.max(self.min.unwrap_or(f64::MIN)).min(self.max.unwrap_or(f64::MAX));
        Some(match self.value {
            _ if !self.choices.is_empty() => {
                let now = self.choices.iter().position(|choice| *choice == self.value())? as i64;
                self.choices[(now + by.signum()).rem_euclid(self.choices.len() as i64) as usize].clone()
            }
            Setting::Flag(flag) => (!flag).to_string(),
            Setting::Whole(whole) => (within(whole.saturating_add(by) as f64) as i64).to_string(),
            Setting::Real(real) => {
                let stride = if self.max.is_some_and(|max| max <= 10.0) { 0.1 } else { 1.0 };
                short_decimal(within(real + stride * by as f64))
            }
            Setting::Text(_) => return None,
        })
    }

    /// Its value, unless that is the default.
    pub(crate) fn changed(&self) -> Option<serde_json::Value> {
        (self.value != self.default).then(|| self.value.to_json())
    }

    pub(crate) fn to_json(&self) -> serde_json::Value {
        let kind = match self.default {
            Setting::Flag(_) => "boolean",
            Setting::Whole(_) => "integer",
            Setting::Real(_) => "number",
            Setting::Text(_) => "string",
        };
        serde_json::json!({
            "name": self.name, "type": kind, "default": self.default.to_json(), "min": self.min.map(json_number),
            "max": self.max.map(json_number), "choices": self.choices, "help": self.help,
        })
    }

    pub(super) fn set(&mut self, text: &str) -> Result<()> {
        let chosen = self
            .choices
            .iter()
            .filter(|choice| choice.eq_ignore_ascii_case(text))
            .max_by_key(|choice| *choice == text)
            .cloned();
        let text = chosen.as_deref().unwrap_or(text);
        if !self.choices.is_empty() && chosen.is_none() {
            return Err(Error::unknown(
                &format!("`{}`", self.name),
                text,
                self.choices.iter().map(String::as_str),
            ));
        }
        let in_range = |number: f64| {
            number.is_finite()
                && self.min.is_none_or(|min| min <= number)
                && self.max.is_none_or(|max| number <= max)
        };
        let value = match self.default {
            Setting::Flag(_) => text.trim().parse().ok().map(Setting::Flag),
            Setting::Whole(_) => {
                text.trim().parse().ok().filter(|&whole| in_range(whole as f64)).map(Setting::Whole)
            }
            Setting::Real(_) => text.trim().parse().ok().filter(|&real| in_range(real)).map(Setting::Real),
            Setting::Text(_) => Some(Setting::Text(text.to_owned())),
        };
        self.value = value
            .ok_or_else(|| Error::input(format!("`{}` is {}, not `{text}`", self.name, self.domain())))?;
        Ok(())
    }
}

/// Fills in every `$name` under `node`. A string that is nothing else takes the parameter's type.
pub fn fill(node: &mut Node, params: &[Param]) -> Result<()> {
    fill_within(node, params, &mut Bulk::default())
}

fn fill_within(node: &mut Node, params: &[Param], bulk: &mut Bulk) -> Result<()> {
    match &mut node.value {
        Value::List(items) => items.iter_mut().try_for_each(|item| fill_within(item, params, bulk)),
        // In a picture, `$` is a glyph like any other.
        Value::Table(entries) => entries
            .iter_mut()
            .filter(|entry| entry.key != "map")
            .try_for_each(|entry| fill_within(&mut entry.node, params, bulk)),
        Value::Text(text) if text.contains('$') => {
            node.value = filled(node, params, bulk)?;
            Ok(())
        }
        _ => Ok(()),
    }
}

fn filled(node: &Node, params: &[Param], bulk: &mut Bulk) -> Result<Value> {
    let text = node.text()?;
    let (mut result, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('$') {
        result.push_str(before);
        let name = &after[..after.find(|letter| !is_name_letter(letter)).unwrap_or(after.len())];
        let alone = name.len() + 1 == text.len();
        rest = &after[name.len()..];
        let param = params.iter().find(|param| param.name == name);
        bulk.add(param.map_or(0, |param| param.value().len()), node)?;
        match param {
            Some(param) if alone => return Ok(param.value.to_value()),
            Some(param) => result.push_str(&param.value()),
            // `$` is also a symbol in grammars, where a letter or two may well follow it.
            None if name.starts_with(char::is_alphabetic) && (alone || name.len() > 2) => {
                let end = text.len() - rest.len();
                return Err(Error::unknown("parameter", name, params.iter().map(Param::name))
                    .at(&node.span_of(end - name.len() - 1..end)));
            }
            None => {
                result.push('$');
                rest = after.strip_prefix('$').unwrap_or(after);
            }
        }
    }
    Ok(Value::Text(result + rest))
}
