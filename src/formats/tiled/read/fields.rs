//! Tiled's properties as fields of any JSON type. This undoes [`properties`](super::super::properties).

use serde_json::Value;

use super::json::JSON_TYPE;
use crate::base::document::{Fields, Node};
use crate::base::error::{Error, Result, Source};
use crate::base::limits;
use crate::formats::tiled::element::Element;
use crate::formats::tiled::properties::{ENCODINGS, Encoding, FIELD_PREFIX, MAX_EXACT_FLOAT};

/// The properties of a map, a layer, a tile or an object.
#[derive(Clone, Default)]
pub struct Properties {
    /// By their names in Tiled, which may have the [`FIELD_PREFIX`].
    pub values: Fields,
    /// The names of those that `mossgate:types` spoke for.
    decoded: Vec<String>,
    /// The names of those that refer to an object by its id.
    pub references: Vec<String>,
}

impl Properties {
    pub fn read(owner: &Element) -> Result<Self> {
        let mut properties = Self::default();
        for property in owner.all("properties").flat_map(|list| list.all("property")) {
            let name = property.get("name").ok_or_else(|| Error::input("a property has no name"))?;
            properties.values.insert(name.to_owned(), value_of(property).map_err(in_property(name))?);
            if property.get("type") == Some("object") {
                properties.references.push(name.to_owned());
            }
            limits::KEYS.check(properties.values.len().max(properties.references.len()))?;
        }
        if let Some(Value::String(text)) = properties.values.shift_remove(ENCODINGS) {
            properties.decode_all(&text)?;
        }
        Ok(properties)
    }

    /// A property that has since been removed, or given another type, is left as it is.
    fn decode_all(&mut self, encodings: &str) -> Result<()> {
        let encodings = parse_json(encodings).map_err(in_property(ENCODINGS))?;
        for (name, encoding) in encodings.as_object().into_iter().flatten() {
            let Some(Value::String(text)) = self.values.get(name) else { continue };
            let encoding = Encoding::ALL.into_iter().find(|known| encoding == known.name());
            let encoding =
                encoding.ok_or_else(|| Error::input(format!("`{ENCODINGS}` gives it no known type")));
            self.values[name] =
                encoding.and_then(|encoding| decode(text, encoding)).map_err(in_property(name))?;
            self.decoded.push(name.clone());
        }
        Ok(())
    }

    /// Takes what `base`, a template or a tile, has and these lack.
    pub fn inherit(&mut self, base: &Self) -> Result<()> {
        for (name, value) in &base.values {
            if !self.values.contains_key(name) {
                self.values.insert(name.clone(), value.clone());
            }
        }
        limits::KEYS.check(self.values.len())
    }

    /// Makes a list of one of mossgate's own fields. A text that does not make such a list is left.
    pub fn split(&mut self, name: &str, encoding: Encoding, fits: impl Fn(&[Value]) -> bool) {
        if let Some(Value::String(text)) = self.values.get(name)
            && !self.decoded.iter().any(|decoded| decoded == name)
            && let Ok(Value::Array(items)) = decode(text, encoding)
            && fits(&items)
        {
            self.values[name] = items.into();
        }
    }

    /// The first release did not say how its strings were to be read, so those that look like JSON or like
    /// a list of numbers are taken for that.
    pub fn guess_types(&mut self) {
        const TEXTS: [&str; 8] =
            ["recipe", "seed", "palette", "gives", "needs", "channel", "room", "between"];
        for (name, value) in self.values.iter_mut().filter(|(name, _)| !TEXTS.contains(&name.as_str())) {
            let encoding = match value.as_str() {
                Some(_) if name == "genes" => Encoding::Strings,
                Some(text) if text.starts_with(['[', '{']) => Encoding::Json,
                Some(text) if text.contains(',') => Encoding::Values,
                _ => continue,
            };
            if let Ok(decoded) = decode(value.as_str().unwrap_or_default(), encoding) {
                *value = decoded;
            }
        }
    }

    /// Roughly, the bytes that they take up.
    pub fn weight(&self) -> usize {
        self.values.iter().map(|(name, value)| name.len() + weight(value)).sum()
    }

    pub fn take(&mut self, name: &str) -> Option<Value> {
        self.values.shift_remove(name)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.values.get(name)?.as_str()
    }

    /// Without their prefixes.
    pub fn into_fields(self) -> Fields {
        let unprefixed = |name: String| name.strip_prefix(FIELD_PREFIX).map(str::to_owned).unwrap_or(name);
        self.values.into_iter().map(|(name, value)| (unprefixed(name), value)).collect()
    }
}

fn weight(value: &Value) -> usize {
    size_of::<Value>()
        + match value {
            Value::String(text) => text.len(),
            Value::Array(items) => items.iter().map(weight).sum(),
            Value::Object(fields) => fields.iter().map(|(name, value)| name.len() + weight(value)).sum(),
            _ => 0,
        }
}

fn in_property(name: &str) -> impl Fn(Error) -> Error {
    move |error| error.context(format_args!("property `{name}`"))
}

fn value_of(property: &Element) -> Result<Value> {
    // A text of several lines is not an attribute.
    let text = property.get("value").unwrap_or(&property.text);
    let wrong = |wanted: &str| Error::input(format!("`{text:.40}` is not {wanted}"));
    match property.get("type").unwrap_or("string") {
        "string" | "color" | "file" => Ok(text.into()),
        "bool" => match text.trim() {
            "true" | "1" => Ok(true.into()),
            "false" | "0" => Ok(false.into()),
            _ => Err(wrong("true or false")),
        },
        "int" | "object" => text.trim().parse::<i64>().map(Value::from).map_err(|_| wrong("a whole number")),
        "float" => parse_float(text.trim()).ok_or_else(|| wrong("a number")),
        "class" => Ok(Properties::read(property)?.values.into()),
        "list" => property.all("item").map(value_of).collect(),
        JSON_TYPE => parse_json(text),
        other => Err(Error::input(format!("`{other}` is no type of property that mossgate knows"))),
    }
}

/// A whole number that is too large for Tiled's `int` is written as a `float`.
fn parse_float(text: &str) -> Option<Value> {
    let number = text.parse::<f64>().ok().filter(|number| number.is_finite())?;
    let is_large = i32::try_from(number as i64).is_err() && number.abs() <= MAX_EXACT_FLOAT as f64;
    let is_whole = number.fract() == 0.0 && !text.ends_with(".0");
    Some(if is_large && is_whole { (number as i64).into() } else { number.into() })
}

fn decode(text: &str, encoding: Encoding) -> Result<Value> {
    match encoding {
        Encoding::Strings => {
            limits::TOKENS.check(text.matches(',').count())?;
            Ok(text.split(',').map(str::trim).filter(|item| !item.is_empty()).collect())
        }
        Encoding::Values => parse_json(&format!("[{text}]"))
            .map_err(|_| Error::input("it should be numbers, `true` or `false`, with commas between them")),
        Encoding::Json => parse_json(text),
    }
}

fn parse_json(text: &str) -> Result<Value> {
    match Node::from_json(&Source::new("JSON", text)) {
        Ok(node) => Ok(node.to_json()),
        Err(error) => Err(Error::input(format!("it should be JSON: {}", error.message()))),
    }
}
