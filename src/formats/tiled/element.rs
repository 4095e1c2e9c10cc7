//! The tree that a Tiled map or tileset is made of.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::base::error::{Error, Result};

/// A map, a layer, an object or any other part of a file, with the names that it has in Tiled's XML.
#[derive(Clone, Debug, Default)]
pub struct Element {
    pub tag: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    pub text: String,
}

impl Element {
    pub fn new(tag: &str) -> Self {
        Self { tag: tag.to_owned(), ..Self::default() }
    }

    #[must_use]
    pub fn with(mut self, name: &str, value: impl Display) -> Self {
        self.set(name, value);
        self
    }

    #[must_use]
    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// Adds an attribute, or replaces its value.
    pub fn set(&mut self, name: &str, value: impl Display) {
        match self.attributes.iter_mut().find(|(known, _)| known == name) {
            Some((_, old)) => *old = value.to_string(),
            None => self.attributes.push((name.to_owned(), value.to_string())),
        }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    /// An attribute that is a whole number in `range`, if it is there.
    pub fn whole(&self, name: &str, range: RangeInclusive<i32>) -> Result<Option<i32>> {
        let Some(text) = self.get(name) else { return Ok(None) };
        match text.parse() {
            Ok(number) if range.contains(&number) => Ok(Some(number)),
            _ => Err(Error::input(format!(
                "`{name}` of `<{}>` should be a whole number from {} to {}",
                self.tag,
                range.start(),
                range.end()
            ))),
        }
    }

    pub fn require_whole(&self, name: &str, range: RangeInclusive<i32>) -> Result<i32> {
        self.whole(name, range)?.ok_or_else(|| Error::input(format!("`<{}>` needs `{name}`", self.tag)))
    }

    /// The name and text of each of its properties. A text of several lines is not an attribute.
    pub fn properties(&self) -> impl Iterator<Item = (&str, &str)> {
        let properties = self.all("properties").flat_map(|list| list.all("property"));
        properties.filter_map(|property| {
            Some((property.get("name")?, property.get("value").unwrap_or(&property.text)))
        })
    }

    /// Its children with this tag.
    pub fn all<'a>(&'a self, tag: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.tag == tag)
    }

    /// Adds `property` elements, each in place of any that has its name.
    pub fn set_properties(&mut self, properties: &[Self]) {
        if properties.is_empty() {
            return;
        }
        let index = self.children.iter().position(|child| child.tag == "properties").unwrap_or_else(|| {
            self.children.insert(0, Self::new("properties"));
            0
        });
        let list = &mut self.children[index].children;
        list.retain(|old| properties.iter().all(|new| new.get("name") != old.get("name")));
        list.extend_from_slice(properties);
    }
}
