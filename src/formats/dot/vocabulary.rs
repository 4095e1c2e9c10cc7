//! What the words in a DOT label mean: our own, and the letters of the Zelda corpus.

use super::syntax::DotAttributes;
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

/// The item of the Zelda corpus's `K`.
const BOSS_KEY: &str = "boss key";
/// The item of the Zelda corpus's `I`.
const KEY_ITEM: &str = "key item";
/// The item of a key or a lock that names none.
const DEFAULT_ITEM: &str = "key";

/// The words of a node's or an arc's label, which commas and line breaks separate.
pub fn label_words(attributes: &DotAttributes) -> impl Iterator<Item = &str> {
    let label = attributes.value("label").unwrap_or_default();
    // `\N` is Graphviz's default label, the node's name.
    label.split([',', '\n']).map(str::trim).filter(|word| !word.is_empty() && *word != "\\N")
}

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

    /// The words to suggest in place of an unknown one.
    pub fn suggested_words() -> impl Iterator<Item = &'static str> {
        let whole_words = TASK_WORDS.into_iter().map(|(word, _)| word).filter(|word| word.len() > 1);
        whole_words.chain(["key", "item", "lever", "switch"])
    }
}

/// A barrier on an arc.
#[derive(Clone, Debug, PartialEq)]
pub struct ArcBarrier {
    pub channel: String,
    pub open_when_off: bool,
}

/// What an arc's label puts in the player's way.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ArcPassage {
    /// The items to hold, sorted so that two lists can be compared.
    pub needs: Vec<String>,
    /// How many small keys it spends.
    pub small_keys: usize,
    pub barrier: Option<ArcBarrier>,
    pub secret: bool,
    pub one_way: bool,
    pub window: bool,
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
            "secret" | "b" => self.secret = true,
            "one-way" | "valve" => self.one_way = true,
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
        self.needs.sort();
    }

    /// Whether it has no lock and no barrier.
    pub fn is_free(&self) -> bool {
        self.needs.is_empty() && self.small_keys == 0 && self.barrier.is_none()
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

/// `S`, `S1`, `S2` and so on.
fn is_zelda_switch(word: &str) -> bool {
    word.strip_prefix('S').is_some_and(|number| number.bytes().all(|digit| digit.is_ascii_digit()))
}

fn or_default_item(item: &str) -> &str {
    if item.is_empty() { DEFAULT_ITEM } else { item }
}
