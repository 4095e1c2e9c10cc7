//! `include` and `from`: what several recipes share.

use super::builtin::{PARTS, RECIPES};
use crate::base::document::{Entry, Node, Value};
use crate::base::error::{Error, Result, Source};
use crate::base::limits;

/// A step with the parts that it includes merged in. Later parts win, and the step wins over all.
pub fn expand(step: &Node, recipe: &Node) -> Result<Node> {
    let mut merged = Vec::new();
    for (count, name) in (1..).zip(step.get("include").map_or(&[][..], Node::items)) {
        limits::PARTS.check(count).map_err(|error| error.at(&name.span))?;
        merge(&mut merged, part(name, recipe)?.entries()?);
    }
    merge(&mut merged, step.entries()?);
    Ok(Node { span: step.span.clone(), value: Value::Table(merged) })
}

/// A recipe on top of the built-in one that it is `from`, if any.
pub fn inherit(recipe: Node) -> Result<Node> {
    let Some(name) = recipe.get("from") else { return Ok(recipe) };
    let base = inherit(Node::from_toml(&Source::new(
        &format!("{}.toml", name.text()?),
        name.choice("recipe", RECIPES)?,
    ))?)?;
    let mut merged = base.entries()?.to_vec();
    let mut own = recipe.entries()?.to_vec();
    // A bare value changes only a parameter's default, and keeps its range and help.
    for entry in own.iter_mut().filter(|entry| entry.key == "params") {
        let Value::Table(params) = &mut entry.node.value else { continue };
        for param in params.iter_mut().filter(|param| param.node.entries().is_err()) {
            if let Some(Value::Table(mut fields)) =
                base.get("params").and_then(|known| known.get(&param.key)).map(|known| known.value.clone())
            {
                for default in fields.iter_mut().filter(|field| field.key == "default") {
                    let value = match (&default.node.value, &param.node.value) {
                        (Value::Float(_), Value::Integer(whole)) => Value::Float(*whole as f64),
                        (_, value) => value.clone(),
                    };
                    default.node = Node { span: param.node.span.clone(), value };
                }
                param.node.value = Value::Table(fields);
            }
        }
    }
    merge(&mut merged, &own);
    merged.retain(|entry| entry.key != "from");
    Ok(Node { span: recipe.span, value: Value::Table(merged) })
}

/// The recipe's own part of that name, or else the built-in one.
fn part(name: &Node, recipe: &Node) -> Result<Node> {
    let (wanted, own) = (name.text()?, recipe.table("part")?);
    if let Some(entry) = own.iter().find(|entry| entry.key == wanted) {
        return Ok(entry.node.clone());
    }
    let known = own.iter().map(|entry| entry.key.as_str()).chain(PARTS.iter().map(|(name, _)| *name));
    let text = builtin(wanted).ok_or_else(|| Error::unknown("part", wanted, known).at(&name.span))?;
    Node::from_toml(&Source::new(&format!("parts/{wanted}.toml"), text))?
        .require("part")?
        .require(wanted)
        .cloned()
}

fn builtin(name: &str) -> Option<&'static str> {
    PARTS.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

/// Tables such as `rules` are joined key by key; anything else is replaced.
fn merge(into: &mut Vec<Entry>, entries: &[Entry]) {
    for entry in entries {
        let Some(old) = into.iter_mut().find(|old| old.key == entry.key) else {
            into.push(entry.clone());
            continue;
        };
        match (&mut old.node.value, &entry.node.value) {
            (Value::Table(old), Value::Table(new)) => {
                old.retain(|old| new.iter().all(|new| new.key != old.key));
                old.extend_from_slice(new);
            }
            _ => *old = entry.clone(),
        }
    }
}

/// The texts of the built-in parts that a recipe uses.
pub fn included(recipe: &Node) -> impl Iterator<Item = &'static str> {
    let steps = recipe.get("step").map_or(&[][..], Node::items);
    let names = move || {
        steps
            .iter()
            .filter_map(|step| step.get("include"))
            .flat_map(Node::items)
            .filter_map(|name| name.text().ok())
    };
    let is_own = |name| recipe.get("part").is_some_and(|parts| parts.get(name).is_some());
    PARTS
        .iter()
        .filter(move |(part, _)| names().any(|name| name == *part) && !is_own(part))
        .map(|(_, text)| *text)
}
