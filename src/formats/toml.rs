//! TOML laid out for people: a map row or an entity to a line.

use serde_json::Value;
use toml_writer::{ToTomlKey, ToTomlValue};

use super::json::Fields;

pub fn write(fields: &Fields) -> String {
    let mut text = String::new();
    let (tables, plain): (Vec<_>, Vec<_>) = fields.iter().partition(|(_, value)| value.is_object());
    plain.into_iter().for_each(|(name, value)| assignment(&mut text, name, value));
    for (name, table) in tables {
        text.push_str(&format!("\n[{}]\n", key(name)));
        table.as_object().into_iter().flatten().for_each(|(name, value)| assignment(&mut text, name, value));
    }
    text
}

fn assignment(text: &mut String, name: &str, value: &Value) {
    text.push_str(&key(name));
    match value {
        Value::Array(items) if items.iter().any(|item| !item.is_number()) => {
            text.push_str(" = [\n");
            items.iter().for_each(|item| text.push_str(&format!("  {},\n", inline(item))));
            text.push_str("]\n");
        }
        _ => text.push_str(&format!(" = {}\n", inline(value))),
    }
}

fn key(name: &str) -> String {
    toml_writer::TomlKeyBuilder::new(name).as_default().to_toml_key()
}

fn inline(value: &Value) -> String {
    match value {
        // A literal string where it can be: map rows with `"` in them then stay in line.
        Value::String(text) => {
            let builder = toml_writer::TomlStringBuilder::new(text);
            builder.as_basic_pretty().or(builder.as_literal()).unwrap_or(builder.as_basic()).to_toml_value()
        }
        Value::Array(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Value::Object(fields) => {
            let fields = fields.iter().map(|(name, value)| format!("{} = {}", key(name), inline(value)));
            format!("{{ {} }}", fields.collect::<Vec<_>>().join(", "))
        }
        Value::Null => "[]".to_owned(),
        Value::Bool(_) | Value::Number(_) => value.to_string(),
    }
}
