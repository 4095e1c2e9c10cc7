//! The glyph and colour of each entity, shared by the text output and the app.
//!
//! A key is a small letter and its lock the same letter as a capital, so they match without colour.

use rustc_hash::FxHashMap;

use super::GameConfig;
use crate::base::grid::Grid;
use crate::level::Level;
use crate::level::entity::{Channel, Entity, EntityKind, Item, list_items};
use crate::level::terrain::Hue;

pub const PLAYER: char = '@';
pub const GOAL: char = '>';

const ITEM_HUES: [Hue; 6] = [Hue::Yellow, Hue::Cyan, Hue::Magenta, Hue::Green, Hue::Red, Hue::Blue];

/// Words in an item's name that settle its colour, beyond the colours' own names.
const COLOUR_WORDS: [(&str, Hue); 6] = [
    ("amber", Hue::Yellow),
    ("gold", Hue::Yellow),
    ("jade", Hue::Green),
    ("purple", Hue::Magenta),
    ("ice", Hue::Cyan),
    ("fire", Hue::Red),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Appearance {
    pub glyph: char,
    pub hue: Option<Hue>,
}

impl Appearance {
    pub fn is_lock(self) -> bool {
        self.glyph == '&' || (self.glyph.is_ascii_uppercase() && self.glyph != 'M')
    }
}

#[derive(Clone, Debug)]
pub struct Appearances {
    items: FxHashMap<Item, Appearance>,
    channels: Vec<Channel>,
}

impl Appearances {
    pub fn new(level: &Level) -> Self {
        let mut marks = Self { items: FxHashMap::default(), channels: Vec::new() };
        let is_taken = |letter: &char| {
            "mv".contains(*letter)
                || GameConfig::get().monster.iter().any(|species| species.glyph == *letter)
                || level.legend.iter().any(|kind| kind.glyph.eq_ignore_ascii_case(letter))
        };
        let letters: Vec<char> = ('a'..='z').filter(|letter| !is_taken(letter)).collect();
        let mut free = Vec::new();
        for entity in &level.entities {
            if let EntityKind::Switch { channel } | EntityKind::Barrier { channel, .. } = &entity.kind
                && !marks.channels.contains(channel)
            {
                marks.channels.push(channel.clone());
            }
            for item in entity.kind.gives().into_iter().chain(entity.kind.needs()) {
                if marks.items.contains_key(item) {
                    continue;
                }
                // With more items than letters, the letters come round again.
                if free.is_empty() {
                    free.clone_from(&letters);
                }
                let own =
                    item.as_str().chars().find_map(|letter| free.iter().position(|free| *free == letter));
                let glyph = if free.is_empty() { 'k' } else { free.remove(own.unwrap_or(0)) };
                let hue = named_hue(item.as_str()).unwrap_or(ITEM_HUES[marks.items.len() % ITEM_HUES.len()]);
                marks.items.insert(item.clone(), Appearance { glyph, hue: Some(hue) });
            }
        }
        marks
    }

    pub fn item(&self, item: &Item) -> Appearance {
        self.items.get(item).copied().unwrap_or(Appearance { glyph: '?', hue: None })
    }

    pub fn of(&self, entity: &Entity) -> Appearance {
        let (glyph, hue) = match &entity.kind {
            EntityKind::Key { gives } | EntityKind::Lever { gives } => return self.item(gives),
            EntityKind::Monster { .. } => (monster_glyph(entity), Some(Hue::Red)),
            EntityKind::Door { needs, secret, .. } => match needs.first() {
                None if *secret => ('%', None),
                None => ('+', Some(Hue::Yellow)),
                Some(first) if needs.iter().any(|item| item != first) => ('&', Some(Hue::Magenta)),
                Some(item) => (self.item(item).glyph.to_ascii_uppercase(), self.item(item).hue),
            },
            EntityKind::Valve { dir } => (['^', '}', 'v', '{'][*dir as usize], Some(Hue::Cyan)),
            EntityKind::Switch { channel } => ('/', Some(self.channel(channel))),
            EntityKind::Barrier { channel, open_when } => {
                (if *open_when { '=' } else { '-' }, Some(self.channel(channel)))
            }
            EntityKind::Stairs { .. } => ('<', Some(Hue::Cyan)),
            EntityKind::Treasure => ('$', Some(Hue::Yellow)),
            EntityKind::Potion => ('!', Some(Hue::Magenta)),
            EntityKind::Trap => ('_', Some(Hue::Red)),
            kind if kind.is_checkpoint() => ('*', Some(Hue::Cyan)),
            EntityKind::Other { .. } => ('?', None),
        };
        Appearance { glyph, hue }
    }

    fn channel(&self, channel: &Channel) -> Hue {
        let index = self.channels.iter().position(|known| known == channel).unwrap_or(0);
        named_hue(channel.as_str()).unwrap_or(ITEM_HUES[index % ITEM_HUES.len()])
    }

    /// The whole level, with nothing for the walls that are never seen.
    pub fn picture(&self, level: &Level) -> Grid<char> {
        let mut picture = Grid::from_fn(level.width(), level.height(), |at| {
            if level.is_buried(at) { ' ' } else { level.map[at] }
        });
        let entities = level.entities.iter().map(|entity| (entity.at, self.of(entity).glyph));
        entities
            .chain([(level.goal, GOAL), (level.start, PLAYER)])
            .for_each(|(at, glyph)| picture.get_mut(at).into_iter().for_each(|tile| *tile = glyph));
        picture
    }

    /// Each kind of entity in the level once, with its meaning. A key comes just before its lock.
    pub fn legend(&self, level: &Level) -> Vec<(Appearance, String)> {
        let mut lines: Vec<_> =
            level.entities.iter().map(|entity| (self.of(entity), meaning(entity))).collect();
        lines.sort_by_cached_key(|(Appearance { glyph, .. }, meaning)| {
            (glyph.is_alphabetic(), glyph.to_ascii_lowercase(), glyph.is_uppercase(), meaning.clone())
        });
        lines.dedup();
        lines
    }
}

fn named_hue(name: &str) -> Option<Hue> {
    let mut words = name.split([' ', '-', '_']);
    words
        .find_map(|word| Hue::NAMES.iter().chain(&COLOUR_WORDS).find(|known| known.0 == word))
        .map(|known| known.1)
}

/// A boss, or any other that carries an item, stands out from the common ones.
fn monster_glyph(monster: &Entity) -> char {
    let species = monster.name.as_deref().and_then(|name| GameConfig::get().named(name));
    if monster.kind.gives().is_some() { 'M' } else { species.map_or('m', |species| species.glyph) }
}

/// An entity in a few words.
pub fn meaning(entity: &Entity) -> String {
    match &entity.kind {
        EntityKind::Key { gives } => gives.to_string(),
        EntityKind::Lever { gives } if gives.as_str().contains("lever") => gives.to_string(),
        EntityKind::Lever { gives } => format!("lever: {gives}"),
        EntityKind::Monster { gives: Some(item) } => format!("{} with {item}", entity.title()),
        EntityKind::Door { needs, secret: true, .. } if needs.is_empty() => "secret door".to_owned(),
        EntityKind::Door { needs, consumes, .. } if !needs.is_empty() => {
            let what = entity.name.as_deref().unwrap_or("lock");
            format!("{what}, {} {}", if *consumes { "spends" } else { "needs" }, list_items(needs))
        }
        EntityKind::Valve { .. } => "one-way door".to_owned(),
        EntityKind::Switch { channel } => format!("{channel} switch"),
        EntityKind::Barrier { channel, open_when } => {
            format!("{channel} barrier, {} at first", if *open_when { "shut" } else { "open" })
        }
        _ => entity.title().to_owned(),
    }
}
