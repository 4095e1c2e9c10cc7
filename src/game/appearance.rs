//! How each entity looks: its glyph, colour and sprite. The text output, the images and the app all ask here.
//!
//! A key is a small letter and its lock the same letter as a capital, so they match without colour.

use rustc_hash::FxHashMap;

use super::GameConfig;
use super::gear::Loot;
use crate::base::geometry::Dir;
use crate::base::grid::Grid;
use crate::level::Level;
use crate::level::entity::{Channel, Entity, EntityKind, Item, list_items};
use crate::level::terrain::Hue;
pub use crate::level::terrain::{GOAL, START as PLAYER};

/// A monster of no known species, and one that carries an item.
pub const MONSTER: char = 'm';
const BOSS: char = 'M';
const VALVE_SOUTH: char = 'v';
/// A lock that needs several kinds of item, and so has no one letter.
const MIXED_LOCK: char = '&';
const UNKNOWN: char = '?';
/// For every item, in a level whose terrain has used up the alphabet.
const LAST_RESORT_KEY: char = 'k';

/// Given out in turn to items and channels whose names have no colour in them.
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
    const fn new(glyph: char, hue: Hue) -> Self {
        Self { glyph, hue: Some(hue) }
    }

    const fn plain(glyph: char) -> Self {
        Self { glyph, hue: None }
    }
}

/// The letters and colours that one level's items and channels have been given.
#[derive(Clone, Debug)]
pub struct Appearances {
    items: FxHashMap<Item, Appearance>,
    channels: Vec<Channel>,
}

impl Appearances {
    pub fn new(level: &Level) -> Self {
        let mut appearances = Self { items: FxHashMap::default(), channels: Vec::new() };
        let mut letters = LetterPool::new(level);
        for entity in &level.entities {
            if let Some(channel) = entity.channel()
                && !appearances.channels.contains(channel)
            {
                appearances.channels.push(channel.clone());
            }
            for item in entity.kind.gives().into_iter().chain(entity.kind.needs()) {
                if !appearances.items.contains_key(item) {
                    let hue = hue_for(item.as_str(), appearances.items.len());
                    appearances.items.insert(item.clone(), Appearance::new(letters.take_for(item), hue));
                }
            }
        }
        appearances
    }

    pub fn item(&self, item: &Item) -> Appearance {
        self.items.get(item).copied().unwrap_or(Appearance::plain(UNKNOWN))
    }

    /// An entity as it is before play begins.
    pub fn of(&self, entity: &Entity) -> Appearance {
        match &entity.kind {
            EntityKind::Key { gives } | EntityKind::Lever { gives } => self.item(gives),
            EntityKind::Monster { .. } => Appearance::new(monster_glyph(entity), Hue::Red),
            EntityKind::Door { needs, secret, .. } => self.door(needs, *secret),
            EntityKind::Valve { dir } => Appearance::new(valve_glyph(*dir), Hue::Cyan),
            EntityKind::Switch { channel } => Appearance::new('/', self.channel_hue(channel)),
            EntityKind::Barrier { channel, open_when: true } => {
                Appearance::new('=', self.channel_hue(channel))
            }
            EntityKind::Barrier { channel, open_when: false } => {
                Appearance::new('-', self.channel_hue(channel))
            }
            EntityKind::Stairs { .. } => Appearance::new('<', Hue::Cyan),
            EntityKind::Treasure => Appearance::new('$', Hue::Yellow),
            EntityKind::Potion => Appearance::new('!', Hue::Magenta),
            EntityKind::Trap => Appearance::new('_', Hue::Red),
            kind if kind.is_checkpoint() => Appearance::new('*', Hue::Cyan),
            _ if let Some(loot) = Loot::of(entity) => {
                Appearance::new('*', if loot.price.is_some() { Hue::Yellow } else { Hue::Cyan })
            }
            EntityKind::Other { .. } => Appearance::plain(UNKNOWN),
        }
    }

    fn door(&self, needs: &[Item], secret: bool) -> Appearance {
        match needs.first() {
            None if secret => Appearance::plain('%'),
            None => Appearance::new('+', Hue::Yellow),
            Some(first) if needs.iter().any(|item| item != first) => {
                Appearance::new(MIXED_LOCK, Hue::Magenta)
            }
            Some(item) => {
                let key = self.item(item);
                Appearance { glyph: key.glyph.to_ascii_uppercase(), ..key }
            }
        }
    }

    fn channel_hue(&self, channel: &Channel) -> Hue {
        hue_for(channel.as_str(), self.channels.iter().position(|known| known == channel).unwrap_or(0))
    }

    /// The whole level, with nothing for the walls that are never seen.
    pub fn picture(&self, level: &Level) -> Grid<char> {
        let mut picture = Grid::from_fn(level.width(), level.height(), |at| {
            if level.is_buried(at) { ' ' } else { level.map[at] }
        });
        let entities = level.entities.iter().flat_map(|entity| {
            let glyph = self.of(entity).glyph;
            entity.area().tiles().map(move |at| (at, glyph))
        });
        for (at, glyph) in entities.chain([(level.goal, GOAL), (level.start, PLAYER)]) {
            if let Some(tile) = picture.get_mut(at) {
                *tile = glyph;
            }
        }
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

/// The small letters that stand for no monster or terrain of a level, and so are left for its items.
struct LetterPool {
    all: Vec<char>,
    free: Vec<char>,
}

impl LetterPool {
    fn new(level: &Level) -> Self {
        let is_taken = |letter: char| {
            [MONSTER, VALVE_SOUTH].contains(&letter)
                || GameConfig::get().monster.iter().any(|species| species.glyph == letter)
                || level.legend.iter().any(|terrain| terrain.glyph.eq_ignore_ascii_case(&letter))
        };
        Self { all: ('a'..='z').filter(|&letter| !is_taken(letter)).collect(), free: Vec::new() }
    }

    /// The first free letter of the item's name, or else any. With more items than letters, they come round again.
    fn take_for(&mut self, item: &Item) -> char {
        if self.all.is_empty() {
            return LAST_RESORT_KEY;
        }
        if self.free.is_empty() {
            self.free.clone_from(&self.all);
        }
        let own = item.as_str().chars().find_map(|letter| self.free.iter().position(|&free| free == letter));
        self.free.remove(own.unwrap_or(0))
    }
}

/// The colour in the name of the `index`th item or channel, or else the next in turn.
fn hue_for(name: &str, index: usize) -> Hue {
    for word in name.split([' ', '-', '_']) {
        if let Some((_, hue)) = Hue::NAMES.iter().chain(&COLOUR_WORDS).find(|(known, _)| *known == word) {
            return *hue;
        }
    }
    ITEM_HUES[index % ITEM_HUES.len()]
}

/// A boss, or any other that carries an item, stands out from the common ones.
fn monster_glyph(monster: &Entity) -> char {
    if monster.kind.gives().is_some() {
        return BOSS;
    }
    let species = monster.name.as_deref().and_then(|name| GameConfig::get().named(name));
    species.map_or(MONSTER, |species| species.glyph)
}

fn valve_glyph(dir: Dir) -> char {
    match dir {
        Dir::North => '^',
        Dir::East => '}',
        Dir::South => VALVE_SOUTH,
        Dir::West => '{',
    }
}

/// An entity's sprite in `config/tileset.toml`. One that is tinted takes the hue of its [`Appearance`].
pub fn sprite_name(entity: &Entity) -> &str {
    match &entity.kind {
        EntityKind::Valve { dir: Dir::North } => "valve-N",
        EntityKind::Valve { dir: Dir::East } => "valve-E",
        EntityKind::Valve { dir: Dir::South } => "valve-S",
        EntityKind::Valve { dir: Dir::West } => "valve-W",
        EntityKind::Door { needs, .. } if !needs.is_empty() => "lock",
        EntityKind::Door { secret: true, .. } => "secret",
        EntityKind::Monster { .. } if monster_glyph(entity) == BOSS => "boss",
        EntityKind::Barrier { open_when: false, .. } => "lowered",
        EntityKind::Other { .. } => "other",
        kind => kind.type_name(),
    }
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
            let verb = if *consumes { "spends" } else { "needs" };
            format!("{what}, {verb} {}", list_items(needs))
        }
        EntityKind::Valve { .. } => "one-way door".to_owned(),
        EntityKind::Switch { channel } => format!("{channel} switch"),
        EntityKind::Barrier { channel, open_when } => {
            format!("{channel} barrier, {} at first", if *open_when { "shut" } else { "open" })
        }
        _ if let Some(price) = Loot::of(entity).and_then(|loot| loot.price) => {
            format!("{}, {price} gold", entity.title())
        }
        _ => entity.title().to_owned(),
    }
}
