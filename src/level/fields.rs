//! Custom fields: what other programs and people keep in a level, and mossgate only carries along.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::base::document::{Fields, exact_integer};

/// Takes `key` out of `fields` as a `T`, if that holds its value exactly.
///
/// Some keys that mossgate writes, such as a room's `task`, were never reserved: a stored level may
/// use them for something else. Such a value stays a custom field, so the level opens whole.
pub fn take_field<T: Serialize + DeserializeOwned>(fields: &mut Fields, key: &str) -> Option<T> {
    take_field_if(fields, key, |_| true)
}

/// The same, if the value also makes sense as ours.
pub fn take_field_if<T: Serialize + DeserializeOwned>(
    fields: &mut Fields,
    key: &str,
    makes_sense: impl Fn(&T) -> bool,
) -> Option<T> {
    let written = with_whole_numbers(fields.get(key)?);
    let value = T::deserialize(&written).ok().filter(makes_sense)?;
    if with_whole_numbers(&serde_json::to_value(&value).ok()?) != written {
        return None;
    }
    fields.shift_remove(key);
    Some(value)
}

/// With each number such as `3.0` as `3`.
fn with_whole_numbers(value: &Value) -> Value {
    match value {
        Value::Number(number) if number.is_f64() => {
            number.as_f64().and_then(exact_integer).map_or_else(|| value.clone(), Value::from)
        }
        Value::Array(items) => items.iter().map(with_whole_numbers).collect(),
        Value::Object(fields) => fields.iter().map(|(key, field)| (key, with_whole_numbers(field))).collect(),
        _ => value.clone(),
    }
}

/// A `false` is left as a custom field, since it would not be written again.
pub fn take_flag(extra: &mut Fields, key: &str) -> bool {
    let is_set = extra.get(key).and_then(serde_json::Value::as_bool) == Some(true);
    if is_set {
        extra.shift_remove(key);
    }
    is_set
}

/// Gives a type with an `extra` map the methods that read and write its custom fields.
macro_rules! custom_fields {
    ($owner:ty) => {
        impl $owner {
            /// A custom field: one that mossgate keeps in every format and does not act on.
            pub fn field(&self, name: &str) -> Option<&serde_json::Value> {
                self.extra.get(name)
            }

            /// Every custom field, in the order written.
            pub fn fields(&self) -> impl Iterator<Item = (&str, &serde_json::Value)> {
                self.extra.iter().map(|(name, value)| (name.as_str(), value))
            }
        }
    };
    ($owner:ty, settable) => {
        $crate::level::fields::custom_fields!($owner);

        impl $owner {
            /// Sets a custom field. [`LevelBuilder::build`](crate::LevelBuilder::build) refuses one
            /// that a level file could not hold.
            #[must_use]
            pub fn with_field(mut self, name: &str, value: impl Into<serde_json::Value>) -> Self {
                self.extra.insert(name.to_owned(), value.into());
                self
            }
        }
    };
}
pub(crate) use custom_fields;
