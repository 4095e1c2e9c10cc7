//! Tiled's JSON as the tree of elements that its XML would give.
//!
//! Values stay as text until they are needed. A parsed value for each tile would take far more memory.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::formats::tiled::element::Element;

/// The type of a `property` whose value is a class, as JSON. This form has no types for the members.
pub const JSON_TYPE: &str = "json";

/// The key of each list whose items are children, and their tag.
const LISTS: [(&str, &str); 7] = [
    ("tilesets", "tileset"),
    ("layers", "layer"),
    ("objects", "object"),
    ("tiles", "tile"),
    ("chunks", "chunk"),
    ("colors", "wangcolor"),
    ("wangtiles", "wangtile"),
];

/// `tag` is that of the root, unless it names another as its `type`.
pub fn parse(file_name: &str, text: &str, tag: &str) -> Result<Element> {
    let read_root = || {
        let mut root = element_of(tag, from_text(text)?, 0)?;
        if let Some(kind) = root.get("type") {
            root.tag = kind.to_owned();
        }
        Ok(root)
    };
    read_root().map_err(|error: Error| error.context(file_name))
}

fn from_text<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| Error::input(format!("not valid JSON: {error}")))
}

type Members<'a> = BTreeMap<String, &'a RawValue>;

fn element_of(tag: &str, members: Members<'_>, depth: usize) -> Result<Element> {
    limits::TILED_NESTING.check(depth)?;
    limits::XML_ATTRIBUTES.check(members.len())?;
    let mut element = Element::new(tag);
    for (key, value) in members {
        add_member(&mut element, &key, value.get(), depth + 1)?;
    }
    if tag == "layer" {
        return Ok(as_layer(element));
    }
    Ok(element)
}

fn add_member(element: &mut Element, key: &str, json: &str, depth: usize) -> Result<()> {
    let wrong = |wanted: &str| Error::input(format!("`{key}` should be {wanted}"));
    let list = |tag: &str| -> Result<Vec<Element>> {
        let items: Vec<Members<'_>> = from_text(json).map_err(|_| wrong("a list of objects"))?;
        items.into_iter().map(|item| element_of(tag, item, depth)).collect()
    };
    if json == "null" {
        return Ok(());
    }
    if let Some((_, tag)) = LISTS.iter().find(|(known, _)| *known == key) {
        element.children.extend(list(tag)?);
        return Ok(());
    }
    match key {
        "properties" => element.children.push(Element::new(key).holding(list("property")?)),
        "wangsets" => element.children.push(Element::new(key).holding(list("wangset")?)),
        "object" | "tileset" => {
            element.children.push(element_of(key, from_text(json).map_err(|_| wrong("an object"))?, depth)?);
        }
        "point" | "ellipse" if json == "true" => element.children.push(Element::new(key)),
        "polygon" | "polyline" => {
            let pair = |point: &Element| ["x", "y"].map(|axis| point.get(axis).unwrap_or("0")).join(",");
            let points: Vec<String> = list("point")?.iter().map(pair).collect();
            element.children.push(Element::new(key).with("points", points.join(" ")));
        }
        "text" => element.children.push(Element::new(key)),
        "data" => element.text = scalar(json.trim_start_matches('[').trim_end_matches(']'))?,
        "wangid" => element.set(key, json.trim_matches(['[', ']'])),
        // A `type` comes before this, since the keys are in order.
        "value" if json.starts_with('{') => {
            element.set("type", JSON_TYPE);
            element.set(key, json);
        }
        "value" if json.starts_with('[') => element.children = list("item")?,
        _ if json.starts_with(['{', '[']) => {}
        _ => element.set(key, scalar(json)?),
    }
    Ok(())
}

fn scalar(json: &str) -> Result<String> {
    if json.starts_with('"') { from_text(json) } else { Ok(json.to_owned()) }
}

/// In XML, a layer's type is its tag, and its tiles are in a `data` element.
fn as_layer(mut layer: Element) -> Element {
    let kind = layer.get("type").unwrap_or("tilelayer").to_owned();
    layer.attributes.retain(|(name, _)| name != "type");
    if kind != "tilelayer" {
        return Element { tag: kind, ..layer };
    }
    let (chunks, others) = layer.children.drain(..).partition(|child| child.tag == "chunk");
    let mut data =
        Element { text: std::mem::take(&mut layer.text), children: chunks, ..Element::new("data") };
    data.set("encoding", layer.get("encoding").unwrap_or("csv"));
    data.set("compression", layer.get("compression").unwrap_or_default());
    Element { children: others, ..layer }.holding([data])
}
