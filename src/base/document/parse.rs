//! From the text of a TOML or JSON file to its tree.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind;

use super::{Entry, JSON_ONLY_KEY, Node, Value};
use crate::base::error::{Result, Source, Span};
use crate::base::limits;

impl Node {
    pub fn from_toml(source: &Arc<Source>) -> Result<Self> {
        check_size(source).map_err(|error| error.context(&source.name))?;
        let table = DeTable::parse(&source.text).map_err(|error| {
            let range = error.span().unwrap_or(0..0);
            let start = range.start.min(source.text.len().saturating_sub(1));
            Span::new(source, start..range.end.max(start + 1)).error(error.message())
        })?;
        let node = convert_toml(source, Spanned::new(0..0, DeValue::Table(table.into_inner())))?;
        node.check_table_sizes()?;
        Ok(node)
    }

    pub fn from_json(source: &Arc<Source>) -> Result<Self> {
        check_size(source).map_err(|error| error.context(&source.name))?;
        let value = serde_json::from_str(&source.text).map_err(|error| {
            let lines = source.text.split_inclusive('\n').take(error.line().saturating_sub(1));
            let end = lines.map(str::len).sum::<usize>() + error.column().max(1);
            Span::new(source, end - 1..end).error(error.to_string())
        })?;
        let node = convert_json(&Span::new(source, 0..0), value);
        node.check_table_sizes()?;
        Ok(node)
    }

    /// Keys are looked up by a linear search, so a huge table would take quadratic time to read.
    fn check_table_sizes(&self) -> Result<()> {
        match &self.value {
            Value::List(items) => {
                for item in items {
                    item.check_table_sizes()?;
                }
            }
            Value::Table(entries) => {
                limits::KEYS.check(entries.len()).map_err(|error| error.at(&self.span))?;
                for entry in entries {
                    entry.node.check_table_sizes()?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// JSON if it starts with a brace, else TOML.
    pub fn from_either(source: &Arc<Source>) -> Result<Self> {
        if source.text.trim_start().starts_with('{') {
            Self::from_json(source)
        } else {
            Self::from_toml(source)
        }
    }

    /// With every value said to stand at `span`.
    pub fn from_value(value: serde_json::Value, span: &Span) -> Self {
        convert_json(span, value)
    }
}

/// A tree takes a hundred times the memory of its text, so the tokens are counted before it is built.
/// TOML's lexer does for JSON too.
fn check_size(source: &Source) -> Result<()> {
    limits::FILE_BYTES.check(source.text.len())?;
    let mut count = 0;
    let mut brackets = 0usize;
    // Each dot of a key such as `a.b.c` nests a table, as a bracket does.
    let mut dots = 0;
    for token in toml_parser::Source::new(&source.text).lex() {
        match token.kind() {
            TokenKind::Whitespace => continue,
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => brackets += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                brackets = brackets.saturating_sub(1);
            }
            TokenKind::Dot => dots += 1,
            TokenKind::Equals | TokenKind::Comma | TokenKind::Newline => dots = 0,
            _ => {}
        }
        count += 1;
        limits::TOKENS.check(count)?;
        limits::DOCUMENT_NESTING.check(brackets + dots)?;
    }
    Ok(())
}

fn convert_toml(source: &Arc<Source>, value: Spanned<DeValue<'_>>) -> Result<Node> {
    let span = Span::new(source, value.span());
    let value = match value.into_inner() {
        DeValue::Boolean(flag) => Value::Bool(flag),
        DeValue::String(text) => Value::Text(text.into_owned()),
        DeValue::Datetime(date) => Value::Text(date.to_string()),
        DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix())
            .map(Value::Integer)
            .map_err(|_| span.error("this number is too large"))?,
        DeValue::Float(real) => match real.as_str().parse::<f64>() {
            Ok(real) if real.is_finite() => Value::Float(real),
            _ => return Err(span.error("expected a finite number")),
        },
        DeValue::Array(items) => {
            Value::List(items.into_iter().map(|item| convert_toml(source, item)).collect::<Result<_>>()?)
        }
        DeValue::Table(table) => {
            let mut entries = Vec::with_capacity(table.len());
            for (key, value) in table {
                let key_span = Span::new(source, key.span());
                entries.push(Entry {
                    key: key.into_inner().into_owned(),
                    key_span,
                    node: convert_toml(source, value)?,
                });
            }
            json_only(&entries).unwrap_or(Value::Table(entries))
        }
    };
    Ok(Node { span, value })
}

/// The value that a table stands for, if it has just the [`JSON_ONLY_KEY`].
fn json_only(entries: &[Entry]) -> Option<Value> {
    let [entry] = entries else { return None };
    match entry.node.text().ok().filter(|_| entry.key == JSON_ONLY_KEY)? {
        "null" => Some(Value::Null),
        digits => digits.parse().ok().map(Value::Unsigned),
    }
}

/// JSON values have no place of their own: all point at the file.
fn convert_json(file: &Span, value: serde_json::Value) -> Node {
    use serde_json::Value as Json;
    let value = match value {
        Json::Null => Value::Null,
        Json::Bool(flag) => Value::Bool(flag),
        Json::Number(number) => match (number.as_i64(), number.as_u64()) {
            (Some(integer), _) => Value::Integer(integer),
            (None, Some(large)) => Value::Unsigned(large),
            (None, None) => Value::Float(number.as_f64().unwrap_or(0.0)),
        },
        Json::String(text) => Value::Text(text),
        Json::Array(items) => Value::List(items.into_iter().map(|item| convert_json(file, item)).collect()),
        Json::Object(fields) => {
            let entry = |(key, value)| Entry { key, key_span: file.clone(), node: convert_json(file, value) };
            Value::Table(fields.into_iter().map(entry).collect())
        }
    };
    Node { span: file.clone(), value }
}
