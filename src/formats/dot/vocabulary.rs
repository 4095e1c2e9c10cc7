//! What the words in a DOT label mean: our own, and the letters of the Zelda corpus.

use rustc_hash::FxHashSet;

use crate::base::name::Symbol;
use crate::grammar::graph::Attributes;

/// Each word that stands alone in a room's label, and the task that it means.
const TASK_WORDS: [(&str, &str); 25] = [
    ("start", "entrance"),
    ("entrance", "entrance"),
    ("s", "entrance"),
    ("goal", "goal"),
    ("exit", "goal"),
    ("t", "goal"),
    ("small key", "small-key"),
    ("small-key", "small-key"),
    ("k", "small-key"),
    ("monster", "monster"),
    ("enemy", "monster"),
    ("e", "monster"),
    ("guardian", "guardian"),
    ("mini-boss", "mini-boss"),
    ("m", "mini-boss"),
    ("boss", "boss"),
    ("b", "boss"),
    ("treasure", "treasure"),
    ("i", "treasure"),
    ("trap", "trap"),
    ("potion", "rest"),
    ("puzzle", "puzzle"),
    ("p", "puzzle"),
    ("hub", "hub"),
    ("room", "room"),
];

/// The tasks that can be followed by what they give, as in `key red` or `boss crown`.
const GIVING_TASKS: [&str; 7] = ["key", "item", "lever", "switch", "guardian", "mini-boss", "boss"];

/// The words that an item or a channel follows, on nodes and on edges.
pub const WORDS_WITH_ARGUMENT: [&str; 6] = ["key", "item", "lever", "switch", "lock", "barrier"];

/// After a giving task these name the room and not an item, as in `key room`.
const PLACE_WORDS: [&str; 9] = ["room", "chamber", "hall", "lair", "arena", "den", "cave", "area", "fight"];

/// The items that a file's locks need and the channels of its barriers, in lower case.
pub type NeededItems = FxHashSet<String>;

/// The item of the Zelda corpus's `K`.
const BOSS_KEY: &str = "boss key";
/// The item of the Zelda corpus's `I`.
const KEY_ITEM: &str = "key item";
/// The item of a key or a lock that names none.
const DEFAULT_ITEM: &str = "key";

/// One thing in a room.
pub struct RoomContent {
    pub task: Symbol,
    /// The item or channel that it gives.
    pub item: Option<String>,
}

impl RoomContent {
    pub fn new(task: &str) -> Self {
        Self { task: task.into(), item: None }
    }

    fn giving(task: &str, item: &str) -> Self {
        Self { task: task.into(), item: Some(item.to_owned()) }
    }

    /// What one word of a room's label means. Case matters only in single letters.
    pub fn from_word(word: &str) -> Option<Self> {
        for (known, task) in TASK_WORDS {
            if known == word || (known.len() > 1 && known.eq_ignore_ascii_case(word)) {
                return Some(Self::new(task));
            }
        }
        match word {
            "K" => Some(Self::giving("key", BOSS_KEY)),
            "I" => Some(Self::giving("item", KEY_ITEM)),
            _ if is_zelda_switch(word) => Some(Self::giving("lever", word)),
            _ => GIVING_TASKS.into_iter().find_map(|task| {
                let item = argument_after(task, word)?;
                Some(Self::giving(task, or_default_item(item)))
            }),
        }
    }

    /// What `word` means if it is the name of a room that only starts like `boss crown`, as `Boss Room`
    /// and `Guardian Statue` do. An item that some lock needs is never taken for part of a name.
    pub fn from_room_name(word: &str, needed: &NeededItems) -> Option<Self> {
        let (task, rest) =
            GIVING_TASKS.into_iter().find_map(|task| Some((task, argument_after(task, word)?)))?;
        let folded = rest.to_lowercase();
        if needed.contains(&folded) {
            return None;
        }
        if word.eq_ignore_ascii_case(BOSS_KEY) && needed.contains(BOSS_KEY) {
            return Some(Self::giving("key", word));
        }
        let is_place = folded.rsplit(' ').next().is_some_and(|last| PLACE_WORDS.contains(&last));
        let is_title = word.starts_with(char::is_uppercase) && rest.starts_with(char::is_uppercase);
        let is_monster = TASK_WORDS.iter().any(|(known, _)| *known == task);
        if is_place || (is_monster && is_title) { Self::from_word(task) } else { None }
    }

    /// The words to suggest in place of an unknown one.
    pub fn suggested_words() -> Vec<&'static str> {
        let whole_words = TASK_WORDS.into_iter().map(|(word, _)| word).filter(|word| word.len() > 1);
        whole_words.chain(["key", "item", "lever", "switch"]).collect()
    }
}

/// A barrier on an arc.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ArcBarrier {
    pub channel: String,
    pub open_when_off: bool,
}

/// What an arc's label puts in the player's way.
#[derive(Clone, Debug, Default)]
pub struct ArcPassage {
    /// The items to hold. The reader sorts them, so that two lists can be compared.
    pub needs: Vec<String>,
    /// How many small keys it spends.
    pub small_keys: usize,
    pub barrier: Option<ArcBarrier>,
    pub secret: bool,
    pub one_way: bool,
    pub window: bool,
    /// The words of its label that are no obstacle.
    pub names: Vec<String>,
    /// The arc's other attributes.
    pub data: Attributes,
}

impl ArcPassage {
    /// The words to suggest in place of an unknown one.
    pub const SUGGESTED_WORDS: [&str; 7] =
        ["door", "lock", "small lock", "barrier", "secret", "one-way", "window"];

    /// Applies one word of an arc's label, and tells whether the word is known. Case matters only in
    /// single letters.
    pub fn apply_word(&mut self, word: &str) -> bool {
        let folded = if word.len() > 1 { word.to_lowercase() } else { word.to_owned() };
        match folded.as_str() {
            // `l` is a soft lock. It opens when its room is cleared, which the player can always do.
            "door" | "open" | "l" => {}
            "small lock" | "small-lock" | "small key" | "k" => self.small_keys += 1,
            "K" => self.add_need(BOSS_KEY),
            "I" => self.add_need(KEY_ITEM),
            "secret" | "secret door" | "secret passage" | "b" => self.secret = true,
            "one-way" | "one way" | "valve" => self.one_way = true,
            "window" | "s" => self.window = true,
            _ if is_zelda_switch(word) => self.add_need(word),
            _ => return self.apply_word_with_argument(word),
        }
        true
    }

    /// As [`Self::apply_word`], for the likes of `lock red` and `barrier !blue`.
    fn apply_word_with_argument(&mut self, word: &str) -> bool {
        if let Some(item) = argument_after("lock", word).or(argument_after("locked", word)) {
            self.add_need(or_default_item(item));
            return true;
        }
        let Some(channel) = argument_after("barrier", word) else { return false };
        self.barrier = Some(ArcBarrier {
            channel: or_default_item(channel.trim_start_matches('!')).to_owned(),
            open_when_off: channel.starts_with('!'),
        });
        true
    }

    fn add_need(&mut self, item: &str) {
        self.needs.push(item.to_owned());
    }

    /// Whether it has no lock and no barrier.
    pub fn is_free(&self) -> bool {
        self.needs.is_empty() && self.small_keys == 0 && self.barrier.is_none()
    }

    /// All that it does to the player. Two passages with the same effect are one.
    pub fn effect(&self) -> impl Ord + use<> {
        (self.needs.clone(), self.small_keys, self.barrier.clone(), self.secret, self.one_way, self.window)
    }

    pub fn has_same_gates(&self, other: &Self) -> bool {
        self.needs == other.needs && self.small_keys == other.small_keys && self.barrier == other.barrier
    }
}

/// What follows `keyword` in `word`: `red` in `key red` or `key:red`, and an empty text in `key`.
fn argument_after<'a>(keyword: &str, word: &'a str) -> Option<&'a str> {
    let (start, rest) = word.split_at_checked(keyword.len())?;
    let is_gap = |letter: char| letter.is_whitespace() || matches!(letter, ':' | '=');
    let is_whole_keyword =
        start.eq_ignore_ascii_case(keyword) && (rest.is_empty() || rest.starts_with(is_gap));
    is_whole_keyword.then(|| rest.trim_start_matches(is_gap))
}

/// Whether a word on an arc is one of the Zelda corpus's that cannot be a compass point.
pub fn is_zelda_obstacle(word: &str) -> bool {
    matches!(word, "k" | "K" | "I" | "l" | "b") || (word != "S" && is_zelda_switch(word))
}

/// `S`, `S1`, `S2` and so on.
fn is_zelda_switch(word: &str) -> bool {
    word.strip_prefix('S').is_some_and(|number| number.bytes().all(|digit| digit.is_ascii_digit()))
}

fn or_default_item(item: &str) -> &str {
    if item.is_empty() { DEFAULT_ITEM } else { item }
}
