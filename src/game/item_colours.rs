//! The colour of each item and channel of a level, which the app and the drawn mission share.

use std::sync::LazyLock;

use crate::base::colour::Rgb;
use crate::base::document::Node;
use crate::base::error::{Result, Source, Span};
use crate::level::Level;
use crate::level::entity::Item;

pub const DEFAULT_PALETTE: &str = "default";

pub static BUILT_IN_PALETTES: LazyLock<Result<Node>> = LazyLock::new(|| {
    Node::from_toml(&Source::new("palettes.toml", include_str!("../../config/palettes.toml")))
});

/// By name. Those whose name asks for their colour come first.
#[derive(Clone, Debug, Default)]
pub struct ItemColours(pub Vec<(String, Rgb)>);

impl ItemColours {
    /// Items and channels with a colour in their name get it. The rest get those that are left, in turn.
    pub fn new(level: &Level) -> Self {
        let words = colour_words(level);
        let mut seen = rustc_hash::FxHashSet::default();
        let mut colours = Vec::new();
        let mut unnamed = Vec::new();
        for name in item_names(level).filter(|name| seen.insert(*name)) {
            match words.iter().find(|(word, _)| words_of(name).any(|own| own == word)) {
                Some((_, colour)) => colours.push((name.to_owned(), *colour)),
                None => unnamed.push(name.to_owned()),
            }
        }
        let all = words.iter().map(|(_, colour)| *colour);
        let left: Vec<Rgb> =
            all.clone().filter(|colour| colours.iter().all(|(_, taken)| taken != colour)).collect();
        colours.extend(unnamed.into_iter().zip(left.into_iter().chain(all.cycle())));
        Self(colours)
    }

    pub fn get(&self, name: &str) -> Option<Rgb> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, colour)| *colour)
    }
}

/// The names of a level's items and channels, each as often as it is used.
pub fn item_names(level: &Level) -> impl Iterator<Item = &str> {
    level.entities.iter().flat_map(|entity| {
        let items = entity.kind.gives().into_iter().chain(entity.kind.needs()).map(Item::as_str);
        items.chain(entity.kind.channel().map(|channel| channel.as_str()))
    })
}

pub fn words_of(name: &str) -> impl Iterator<Item = &str> {
    name.split([' ', '-', '_'])
}

/// A level's `palette`, which has no place in any file.
pub fn written_palette(value: serde_json::Value) -> Node {
    Node::from_value(value, &Span::new(&Source::new("", ""), 0..0))
}

/// The `items` of the default palette, with those of the level's own laid over them.
fn colour_words(level: &Level) -> Vec<(String, Rgb)> {
    let standard = BUILT_IN_PALETTES.as_ref().ok().and_then(|all| all.get(DEFAULT_PALETTE));
    let own = level.field("palette").cloned().map(written_palette);
    let mut words: Vec<(String, Rgb)> = Vec::new();
    for palette in standard.into_iter().chain(&own) {
        for entry in palette.table("items").unwrap_or_default() {
            let Ok(colour) = Rgb::read(&entry.node) else { continue };
            words.retain(|(word, _)| *word != entry.key);
            words.push((entry.key.clone(), colour));
        }
    }
    words
}
