//! TOML laid out for people: a map row or an entity to a line.

use serde_json::Value;
use toml_writer::{ToTomlKey, ToTomlValue, TomlKeyBuilder, TomlStringBuilder};

use crate::base::document::{Fields, JSON_ONLY_KEY};

/// A field that is a table gets a `[header]`, and any table below that is written inline.
pub fn write(fields: &Fields) -> String {
    let mut text = String::new();
    // The plain values go first, since after a header they would belong to its table.
    for (name, value) in fields {
        if !value.is_object() {
            push_assignment(&mut text, name, value);
        }
    }
    for (table_name, value) in fields {
        let Value::Object(table) = value else { continue };
        text += &format!("\n[{}]\n", key(table_name));
        for (name, value) in table {
            push_assignment(&mut text, name, value);
        }
    }
    text
}

/// A list gets a line for each item, unless they are all numbers.
fn push_assignment(text: &mut String, name: &str, value: &Value) {
    text.push_str(&key(name));
    match value {
        Value::Array(items) if !items.iter().all(Value::is_number) => {
            text.push_str(" = [\n");
            for item in items {
                text.push_str(&format!("  {},\n", inline(item)));
            }
            text.push_str("]\n");
        }
        _ => text.push_str(&format!(" = {}\n", inline(value))),
    }
}

/// In quotes only if it needs them.
fn key(name: &str) -> String {
    TomlKeyBuilder::new(name).as_default().to_toml_key()
}

/// A value on one line.
fn inline(value: &Value) -> String {
    match value {
        Value::String(text) => quote(text),
        Value::Array(items) => {
            let items: Vec<String> = items.iter().map(inline).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Object(fields) => {
            let assignments: Vec<String> =
                fields.iter().map(|(name, value)| format!("{} = {}", key(name), inline(value))).collect();
            format!("{{ {} }}", assignments.join(", "))
        }
        Value::Null => json_only(value),
        Value::Number(number) if number.is_u64() && !number.is_i64() => json_only(value),
        Value::Bool(_) | Value::Number(_) => value.to_string(),
    }
}

/// TOML has no null, and no whole number past 2^63.
fn json_only(value: &Value) -> String {
    format!("{{ {} = \"{value}\" }}", key(JSON_ONLY_KEY))
}

/// Prefers a literal string to escapes, so that map rows with `"` in them stay in line.
fn quote(text: &str) -> String {
    let builder = TomlStringBuilder::new(text);
    builder.as_basic_pretty().or(builder.as_literal()).unwrap_or(builder.as_basic()).to_toml_value()
}
