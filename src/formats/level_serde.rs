//! serde for [`Level`], by way of the level file's own writer and reader.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::Value;

use super::{json, level_file};
use crate::base::document::Node;
use crate::base::error::{Result, Source};
use crate::base::text::printable;
use crate::level::Level;

/// Writes the same fields as the level's JSON file.
///
/// A format that is not [human-readable](Serializer::is_human_readable) gets that file as one string.
/// Custom fields can hold anything, and formats such as bincode and postcard cannot read back a value
/// whose type they are not told.
impl Serialize for Level {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let file = Value::from(json::level_fields(self));
        if serializer.is_human_readable() {
            file.serialize(serializer)
        } else {
            serializer.serialize_str(&file.to_string())
        }
    }
}

/// Reads what [`Serialize`] writes, or a level file in short form, with all the checks and limits of
/// [`Level::parse`]. So the empty [`Level::default`] does not read back.
///
/// ```
/// use mossgate::Level;
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct SavedGame {
///     turn: u32,
///     level: Level,
/// }
///
/// let level = Level::parse("hall.toml", "format = 1\nkind = 'dungeon'\nmap = ['@..>']")?;
/// let text = serde_json::to_string(&SavedGame { turn: 7, level: level.clone() })?;
/// assert_eq!(serde_json::from_str::<SavedGame>(&text)?.level, level);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<'de> Deserialize<'de> for Level {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let text = if deserializer.is_human_readable() {
            // Inside a flattened struct or a tagged enum, serde calls every format human-readable when
            // reading. So the string that a binary format wrote can turn up here too.
            json::unquoted(&Value::deserialize(deserializer)?)
        } else {
            String::deserialize(deserializer)?
        };
        read_json(&text).map_err(|error| de::Error::custom(printable(&error.one_line())))
    }
}

/// Reads from text, and not from a [`Value`], because the limits on size and depth are checked on text.
fn read_json(text: &str) -> Result<Level> {
    level_file::read(&Node::from_json(&Source::new("level", text))?)
}

#[cfg(test)]
mod tests {
    use serde::de::Visitor;
    use serde::de::value::Error;
    use serde::ser::Impossible;

    use super::*;

    /// Stands in for bincode and postcard: it is not human-readable, and must be told what type to read.
    /// It holds one string.
    struct StringOnlyFormat(String);

    fn refuse<T>() -> std::result::Result<T, Error> {
        Err(de::Error::custom("only a string is supported"))
    }

    macro_rules! refuse_to_serialize {
        ($($method:ident $(<$generic:ident>)? ($($argument:ty),*) -> $output:ident;)*) => {$(
            fn $method $(<$generic: Serialize + ?Sized>)? (
                self, $(_: $argument),*
            ) -> std::result::Result<Self::$output, Error> {
                refuse()
            }
        )*};
    }

    impl Serializer for &mut StringOnlyFormat {
        type Ok = ();
        type Error = Error;
        type SerializeSeq = Impossible<(), Error>;
        type SerializeTuple = Impossible<(), Error>;
        type SerializeTupleStruct = Impossible<(), Error>;
        type SerializeTupleVariant = Impossible<(), Error>;
        type SerializeMap = Impossible<(), Error>;
        type SerializeStruct = Impossible<(), Error>;
        type SerializeStructVariant = Impossible<(), Error>;

        fn is_human_readable(&self) -> bool {
            false
        }

        fn serialize_str(self, text: &str) -> std::result::Result<(), Error> {
            self.0 = text.to_owned();
            Ok(())
        }

        refuse_to_serialize! {
            serialize_bool(bool) -> Ok; serialize_char(char) -> Ok; serialize_bytes(&[u8]) -> Ok;
            serialize_i8(i8) -> Ok; serialize_i16(i16) -> Ok; serialize_i32(i32) -> Ok;
            serialize_u8(u8) -> Ok; serialize_u16(u16) -> Ok; serialize_u32(u32) -> Ok;
            serialize_i64(i64) -> Ok; serialize_u64(u64) -> Ok;
            serialize_f32(f32) -> Ok; serialize_f64(f64) -> Ok;
            serialize_none() -> Ok; serialize_some<T>(&T) -> Ok;
            serialize_unit() -> Ok; serialize_unit_struct(&str) -> Ok;
            serialize_unit_variant(&str, u32, &str) -> Ok;
            serialize_newtype_struct<T>(&str, &T) -> Ok;
            serialize_newtype_variant<T>(&str, u32, &str, &T) -> Ok;
            serialize_seq(Option<usize>) -> SerializeSeq;
            serialize_tuple(usize) -> SerializeTuple;
            serialize_tuple_struct(&str, usize) -> SerializeTupleStruct;
            serialize_tuple_variant(&str, u32, &str, usize) -> SerializeTupleVariant;
            serialize_map(Option<usize>) -> SerializeMap;
            serialize_struct(&str, usize) -> SerializeStruct;
            serialize_struct_variant(&str, u32, &str, usize) -> SerializeStructVariant;
        }
    }

    impl<'de> Deserializer<'de> for StringOnlyFormat {
        type Error = Error;

        fn is_human_readable(&self) -> bool {
            false
        }

        fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> std::result::Result<V::Value, Error> {
            visitor.visit_string(self.0)
        }

        fn deserialize_any<V: Visitor<'de>>(self, _: V) -> std::result::Result<V::Value, Error> {
            refuse()
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str bytes byte_buf option unit unit_struct
            newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
        }
    }

    #[test]
    fn a_binary_format_gets_the_json_file_as_one_string() {
        let file = include_str!("../../tests/stored/dungeon-1.json");
        let level = Level::parse("dungeon-1.json", file).unwrap();
        let mut stored = StringOnlyFormat(String::new());
        level.serialize(&mut stored).unwrap();
        assert_eq!(stored.0, file.trim_end());
        assert_eq!(Level::deserialize(stored).unwrap(), level);
    }

    #[test]
    fn a_level_from_a_binary_format_is_checked() {
        let stored = StringOnlyFormat(r#"{"format": 1, "kind": "dungeon", "map": ["@.."]}"#.to_owned());
        let error = Level::deserialize(stored).unwrap_err();
        assert!(error.to_string().starts_with("the level has no goal"), "{error}");
    }
}
