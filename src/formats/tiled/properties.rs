//! Fields of any JSON type as Tiled's properties, which are only strings, numbers and booleans.

use serde_json::Value;

use super::element::Element;
use super::tmx::is_allowed;
use crate::base::document::Fields;
use crate::formats::json::unquoted;

/// The property that says how to read those of the others that are not what they seem. It is a JSON
/// object from a property's name to the [`Encoding::name`].
pub const ENCODINGS: &str = "mossgate:types";
/// Goes before the name of a field that could not be a property under its own.
pub const FIELD_PREFIX: &str = "field:";

/// The largest whole number that Tiled's `float` holds exactly.
pub const MAX_EXACT_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;

/// What has the properties.
#[derive(Clone, Copy)]
pub enum Owner {
    Map,
    Object,
    Tile,
}

impl Owner {
    /// pytmx refuses a whole file if a property is named like one of its owner's attributes. A tile's it
    /// overwrites.
    fn reserves(self, name: &str) -> bool {
        let names = match self {
            Self::Map => {
                "background_color filename height hexsidelength images infinite layers nextlayerid \
                 nextobjectid objectgroups objects orientation properties renderorder staggeraxis \
                 staggerindex tiledversion tileheight tilesets tilewidth version width"
            }
            Self::Object => {
                "closed gid height id image name parent properties rotation template type visible width x y"
            }
            Self::Tile => "colliders frames height id source trans type width",
        };
        names.split(' ').any(|reserved| reserved == name)
    }
}

/// How a value is written as a string.
#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    /// A list of strings, joined by commas.
    Strings,
    /// A list of numbers, booleans and nulls, joined by commas.
    Values,
    Json,
}

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Strings, Self::Values, Self::Json];

    /// `None` if Tiled has the value's type.
    fn of(value: &Value) -> Option<Self> {
        let is_writable = |text: &str| text.chars().all(is_allowed);
        let is_list_item = |text: &str| {
            is_writable(text) && !text.is_empty() && text == text.trim() && !text.contains([',', '[', '{'])
        };
        let is_plain_value = |item: &Value| item.is_number() || item.is_boolean() || item.is_null();
        match value {
            Value::Bool(_) => None,
            Value::Number(number) if number.is_f64() => None,
            Value::Number(number) if number.as_i64().is_some_and(|n| n.unsigned_abs() <= MAX_EXACT_FLOAT) => {
                None
            }
            Value::String(text) if is_writable(text) => None,
            Value::Array(items) if items.iter().all(|item| item.as_str().is_some_and(is_list_item)) => {
                Some(Self::Strings)
            }
            Value::Array(items) if items.iter().all(is_plain_value) => Some(Self::Values),
            _ => Some(Self::Json),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Strings => "strings",
            Self::Values => "values",
            Self::Json => "json",
        }
    }
}

/// The `property` elements for mossgate's `own` fields and then a designer's `custom` ones.
pub fn properties(owner: Owner, own: &Fields, custom: &Fields) -> Vec<Element> {
    let mut elements = Vec::new();
    let mut encodings = Fields::new();
    let own_fields = own.iter().map(|field| (field, true));
    for ((name, value), is_own) in own_fields.chain(custom.iter().map(|field| (field, false))) {
        let is_taken = owner.reserves(name) || name == ENCODINGS || (!is_own && own.contains_key(name));
        let prefix = if is_taken || name.starts_with(FIELD_PREFIX) { FIELD_PREFIX } else { "" };
        let name = format!("{prefix}{name}");
        let encoding = Encoding::of(value);
        elements.push(property(&name, value, encoding));
        // A reader knows which of our own fields are lists.
        if let Some(encoding) = encoding.filter(|&encoding| !is_own || encoding == Encoding::Json) {
            encodings.insert(name, encoding.name().into());
        }
    }
    if !encodings.is_empty() {
        elements.push(property(ENCODINGS, &encodings.into(), Some(Encoding::Json)));
    }
    elements
}

fn property(name: &str, value: &Value, encoding: Option<Encoding>) -> Element {
    let (tiled_type, text) = match (encoding, value) {
        (Some(Encoding::Json), _) => ("string", json_text(value)),
        (_, Value::Array(items)) => ("string", items.iter().map(unquoted).collect::<Vec<_>>().join(",")),
        (_, Value::Bool(_)) => ("bool", value.to_string()),
        // Tiled's `int` has 32 bits.
        _ if value.as_i64().is_some_and(|whole| i32::try_from(whole).is_ok()) => ("int", value.to_string()),
        (_, Value::Number(_)) => ("float", value.to_string()),
        _ => ("string", unquoted(value)),
    };
    Element::new("property").with("name", name).with("type", tiled_type).with("value", text)
}

/// JSON, with an escape for each letter that XML cannot hold.
fn json_text(value: &Value) -> String {
    let mut text = String::new();
    for letter in value.to_string().chars() {
        if is_allowed(letter) {
            text.push(letter);
        } else {
            text.push_str(&format!("\\u{:04x}", u32::from(letter)));
        }
    }
    text
}
