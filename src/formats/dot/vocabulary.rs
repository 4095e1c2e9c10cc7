//! What the words in a DOT label mean: our own, and the letters of the Zelda corpus.

use crate::base::name::Symbol;

/// A task, and the name of the item or channel that it gives.
pub type Content = (Symbol, Option<String>);

/// A word, with the task that it stands for and the item that it gives if it names none.
const ROOM_WORDS: [(&str, &str, Option<&str>); 27] = [
    ("start", "entrance", None),
    ("entrance", "entrance", None),
    ("s", "entrance", None),
    ("goal", "goal", None),
    ("exit", "goal", None),
    ("t", "goal", None),
    ("small key", "small-key", None),
    ("small-key", "small-key", None),
    ("k", "small-key", None),
    ("K", "key", Some("boss key")),
    ("I", "item", Some("key item")),
    ("monster", "monster", None),
    ("enemy", "monster", None),
    ("e", "monster", None),
    ("guardian", "guardian", None),
    ("mini-boss", "mini-boss", None),
    ("m", "mini-boss", None),
    ("boss", "boss", None),
    ("b", "boss", None),
    ("treasure", "treasure", None),
    ("i", "treasure", None),
    ("trap", "trap", None),
    ("potion", "rest", None),
    ("puzzle", "puzzle", None),
    ("p", "puzzle", None),
    ("hub", "hub", None),
    ("room", "room", None),
];

/// Commas and line breaks part the words of a label.
pub fn words(label: &str) -> impl Iterator<Item = &str> {
    label.split([',', '\n']).map(str::trim).filter(|word| !word.is_empty() && *word != "\\N")
}

/// What follows `first` in `word`, as in `key red` or `key:red`.
fn argument<'a>(word: &'a str, first: &str) -> Option<&'a str> {
    let rest = word
        .get(..first.len())
        .filter(|start| start.eq_ignore_ascii_case(first))
        .map(|_| &word[first.len()..])?;
    let is_gap = |letter: char| letter.is_whitespace() || ":=".contains(letter);
    (rest.is_empty() || rest.starts_with(is_gap)).then(|| rest.trim_start_matches(is_gap))
}

/// `S`, `S1`, `S2` and so on.
fn is_zelda_switch(word: &str) -> bool {
    word.strip_prefix('S').is_some_and(|number| number.bytes().all(|digit| digit.is_ascii_digit()))
}

/// A key or a lock that names no item is for this one.
fn named(item: &str) -> String {
    if item.is_empty() { "key" } else { item }.to_owned()
}

pub fn room_word(word: &str) -> Option<Content> {
    let is_it = |known: &str| known == word || (known.len() > 1 && known.eq_ignore_ascii_case(word));
    if let Some((_, task, item)) = ROOM_WORDS.iter().find(|(known, ..)| is_it(known)) {
        return Some(((*task).into(), item.map(str::to_owned)));
    }
    if is_zelda_switch(word) {
        return Some(("lever".into(), Some(word.to_owned())));
    }
    let givers = ["key", "item", "lever", "switch", "guardian", "mini-boss", "boss"];
    givers.into_iter().find_map(|task| Some((task.into(), Some(named(argument(word, task)?)))))
}

pub fn room_words() -> impl Iterator<Item = &'static str> {
    ROOM_WORDS
        .iter()
        .map(|known| known.0)
        .filter(|word| word.len() > 1)
        .chain(["key", "item", "lever", "switch"])
}

/// What an arc asks of whoever passes along it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Passage {
    pub needs: Vec<String>,
    pub small_keys: usize,
    /// The channel, and whether the barrier is open while it is off.
    pub barrier: Option<(String, bool)>,
    pub secret: bool,
    pub one_way: bool,
    pub window: bool,
}

impl Passage {
    pub const WORDS: [&str; 7] = ["door", "lock", "small lock", "barrier", "secret", "one-way", "window"];

    /// Tells whether it knows the word.
    pub fn add(&mut self, word: &str) -> bool {
        let folded = if word.len() > 1 { word.to_lowercase() } else { word.to_owned() };
        match folded.as_str() {
            // A soft lock opens when its room is cleared, which the player can always do.
            "door" | "open" | "l" => {}
            "small lock" | "small-lock" | "small key" | "k" => self.small_keys += 1,
            "K" => self.needs.push("boss key".to_owned()),
            "I" => self.needs.push("key item".to_owned()),
            "secret" | "b" => self.secret = true,
            "one-way" | "valve" => self.one_way = true,
            "window" | "s" => self.window = true,
            _ if is_zelda_switch(word) => self.needs.push(word.to_owned()),
            _ => match (argument(word, "lock").or(argument(word, "locked")), argument(word, "barrier")) {
                (Some(item), _) => self.needs.push(named(item)),
                (_, Some(channel)) => {
                    self.barrier = Some((named(channel.trim_start_matches('!')), channel.starts_with('!')))
                }
                _ => return false,
            },
        }
        self.needs.sort();
        true
    }

    pub fn is_free(&self) -> bool {
        self.needs.is_empty() && self.small_keys == 0 && self.barrier.is_none()
    }

    pub fn asks_the_same(&self, other: &Self) -> bool {
        (&self.needs, self.small_keys, &self.barrier) == (&other.needs, other.small_keys, &other.barrier)
    }
}
