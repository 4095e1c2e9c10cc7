//! `include` and `from`: how a recipe reuses parts and other recipes.

use super::builtin;
use crate::base::document::{Entry, Node, Value};
use crate::base::error::{Error, Result, Source};
use crate::base::limits;

/// A recipe's steps as they are written, whatever their `when` says.
pub fn written_steps(recipe: &Node) -> &[Node] {
    recipe.get("step").map_or(&[], Node::items)
}

/// The names of the parts that a step includes.
fn included_names(step: &Node) -> &[Node] {
    step.get("include").map_or(&[], Node::items)
}

/// A step with the parts that it includes merged in. Later parts win, and the step wins over all.
pub fn expand(step: &Node, recipe: &Node) -> Result<Node> {
    let mut merged = Vec::new();
    for (index, name) in included_names(step).iter().enumerate() {
        limits::PARTS.check(index + 1).map_err(|error| error.at(&name.span))?;
        merge(&mut merged, find_part(name, recipe)?.entries()?);
    }
    merge(&mut merged, step.entries()?);
    Ok(Node { span: step.span.clone(), value: Value::Table(merged) })
}

/// The recipe's own part of that name, or else the built-in one.
fn find_part(name_node: &Node, recipe: &Node) -> Result<Node> {
    let name = name_node.text()?;
    let own_parts = recipe.table("part")?;
    if let Some(entry) = own_parts.iter().find(|entry| entry.key == name) {
        return Ok(entry.node.clone());
    }
    let Some(text) = builtin::part(name) else {
        let own_names = own_parts.iter().map(|entry| entry.key.as_str());
        let builtin_names = builtin::PARTS.iter().map(|(name, _)| *name);
        return Err(Error::unknown("part", name, own_names.chain(builtin_names)).at(&name_node.span));
    };
    let file = Node::from_toml(&Source::new(&format!("parts/{name}.toml"), text))?;
    file.require("part")?.require(name).cloned()
}

/// The texts of the built-in parts that a recipe includes and does not define itself.
pub fn included_builtin_texts(recipe: &Node) -> Vec<&'static str> {
    let included: Vec<&str> =
        written_steps(recipe).iter().flat_map(included_names).filter_map(|name| name.text().ok()).collect();
    let mut texts = Vec::new();
    for (name, text) in builtin::PARTS {
        let is_own = recipe.get("part").is_some_and(|parts| parts.get(name).is_some());
        if included.contains(name) && !is_own {
            texts.push(*text);
        }
    }
    texts
}

/// A recipe merged on top of the built-in one that it is `from`, if any.
pub fn inherit(recipe: Node) -> Result<Node> {
    let Some(name) = recipe.get("from") else { return Ok(recipe) };
    let file_name = format!("{}.toml", name.text()?);
    let text = name.choice("recipe", builtin::RECIPES)?;
    let base = inherit(Node::from_toml(&Source::new(&file_name, text))?)?;

    let mut own_entries = recipe.entries()?.to_vec();
    if let Some(entry) = own_entries.iter_mut().find(|entry| entry.key == "params")
        && let Value::Table(params) = &mut entry.node.value
        && let Some(base_params) = base.get("params")
    {
        for param in params {
            inherit_param(param, base_params);
        }
    }

    let mut merged = base.entries()?.to_vec();
    merge(&mut merged, &own_entries);
    merged.retain(|entry| entry.key != "from");
    Ok(Node { span: recipe.span, value: Value::Table(merged) })
}

/// A bare value, such as `rooms = 30`, changes only a parameter's default. This gives it the range and
/// the help that the parameter has in `base_params`.
fn inherit_param(param: &mut Entry, base_params: &Node) {
    if matches!(param.node.value, Value::Table(_)) {
        return;
    }
    let Some(Node { value: Value::Table(base_fields), .. }) = base_params.get(&param.key) else { return };
    let mut fields = base_fields.clone();
    if let Some(default) = fields.iter_mut().find(|field| field.key == "default") {
        let value = match (&default.node.value, &param.node.value) {
            // A parameter has the type of its default, and `1` for `0.5` is not meant to change that.
            (Value::Float(_), Value::Integer(integer)) => Value::Float(*integer as f64),
            (_, value) => value.clone(),
        };
        default.node = Node { span: param.node.span.clone(), value };
    }
    param.node.value = Value::Table(fields);
}

/// Adds `entries` to `merged`. Tables such as `rules` are joined key by key; anything else is replaced.
fn merge(merged: &mut Vec<Entry>, entries: &[Entry]) {
    for entry in entries {
        let Some(existing) = merged.iter_mut().find(|existing| existing.key == entry.key) else {
            merged.push(entry.clone());
            continue;
        };
        match (&mut existing.node.value, &entry.node.value) {
            (Value::Table(old_fields), Value::Table(new_fields)) => {
                old_fields.retain(|old| new_fields.iter().all(|new| new.key != old.key));
                old_fields.extend_from_slice(new_fields);
            }
            _ => *existing = entry.clone(),
        }
    }
}
