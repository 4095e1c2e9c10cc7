//! Replaces each `$name` in a recipe with the value of that parameter.

use super::params::{Param, is_name_char};
use super::size_limit::SizeCounter;
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result};

/// `$` is also a symbol in grammars, where a letter or two may well follow it. An unknown name that is
/// longer than this is taken for a misspelt parameter.
const MAX_SYMBOLS_AFTER_DOLLAR: usize = 2;

/// Fills in every `$name` under `node`. A string that is nothing else takes the parameter's type.
pub fn fill_params(node: &mut Node, params: &[Param]) -> Result<()> {
    fill_node(node, params, &mut SizeCounter::default())
}

fn fill_node(node: &mut Node, params: &[Param], size: &mut SizeCounter) -> Result<()> {
    match &mut node.value {
        Value::List(items) => {
            for item in items {
                fill_node(item, params, size)?;
            }
        }
        Value::Table(entries) => {
            // In a map, `$` is a glyph like any other.
            for entry in entries.iter_mut().filter(|entry| entry.key != "map") {
                fill_node(&mut entry.node, params, size)?;
            }
        }
        Value::Text(text) if text.contains('$') => node.value = fill_text(node, params, size)?,
        _ => {}
    }
    Ok(())
}

/// The value of a string once its parameters are filled in.
fn fill_text(node: &Node, params: &[Param], size: &mut SizeCounter) -> Result<Value> {
    let text = node.text()?;
    let mut filled = String::new();
    let mut rest = text;
    while let Some((before, after_dollar)) = rest.split_once('$') {
        filled.push_str(before);
        let name_length = after_dollar.find(|letter| !is_name_char(letter)).unwrap_or(after_dollar.len());
        let (name, after_name) = after_dollar.split_at(name_length);
        let is_whole_text = name.len() + 1 == text.len();

        if let Some(param) = params.iter().find(|param| param.name() == name) {
            let value = param.value();
            size.add_bytes(value.len(), node)?;
            if is_whole_text {
                return Ok(param.typed_value());
            }
            filled.push_str(&value);
            rest = after_name;
        } else if name.starts_with(char::is_alphabetic)
            && (is_whole_text || name.len() > MAX_SYMBOLS_AFTER_DOLLAR)
        {
            let end = text.len() - after_name.len();
            let span = node.span_of(end - name.len() - 1..end);
            return Err(Error::unknown("parameter", name, params.iter().map(Param::name)).at(&span));
        } else {
            // It is a plain `$`, which can also be written `$$`.
            filled.push('$');
            rest = after_dollar.strip_prefix('$').unwrap_or(after_dollar);
        }
    }
    filled.push_str(rest);
    Ok(Value::Text(filled))
}
