//! Which key does what.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::actions::{Action, BINDINGS, Binding, Scope};
use crate::base::document::{Entry, Node};
use crate::base::error::{Error, Result};

const NAMED: [(&str, KeyCode); 14] = [
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
    ("space", KeyCode::Char(' ')),
    ("enter", KeyCode::Enter),
    ("tab", KeyCode::Tab),
    ("backspace", KeyCode::Backspace),
    ("delete", KeyCode::Delete),
    ("insert", KeyCode::Insert),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pageup", KeyCode::PageUp),
    ("pagedown", KeyCode::PageDown),
];
const PREFIXES: [(&str, KeyModifiers); 2] = [("ctrl-", KeyModifiers::CONTROL), ("alt-", KeyModifiers::ALT)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key(KeyCode, KeyModifiers);

impl Key {
    fn read(node: &Node) -> Result<Self> {
        let text = node.text()?;
        let prefixed = PREFIXES.iter().find_map(|(prefix, held)| Some((text.strip_prefix(prefix)?, *held)));
        let (name, held) = prefixed.unwrap_or((text, KeyModifiers::NONE));
        let function = name
            .strip_prefix(['f', 'F'])
            .and_then(|number| number.parse().ok())
            .filter(|number| (1..=12).contains(number));
        let code = (name.parse().ok().filter(|letter: &char| !letter.is_control()).map(KeyCode::Char))
            .or(function.map(KeyCode::F))
            .or(NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, code)| *code));
        match (code, held) {
            (Some(KeyCode::Char('c' | 'l' | 'z')), KeyModifiers::CONTROL) => {
                Err(node.error("this key keeps its usual meaning in a terminal"))
            }
            (Some(code), _) => Ok(Self(code, held)),
            (None, _) => Err(Error::unknown("key", name, NAMED.map(|known| known.0)).at(&node.span)),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        PREFIXES
            .iter()
            .filter(|(_, held)| *held == self.1)
            .try_for_each(|(prefix, _)| f.write_str(prefix))?;
        match (NAMED.iter().position(|(_, code)| *code == self.0), self.0) {
            (Some(arrow @ 0..4), _) => f.write_str(["↑", "↓", "←", "→"][arrow]),
            (Some(other), _) => f.write_str(NAMED[other].0),
            (None, code) => code.fmt(f),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Keymap(Vec<(Key, &'static Binding)>);

impl Keymap {
    /// Each entry replaces its action's keys, and takes its own from whatever had them before.
    pub fn rebind(&mut self, entries: &[Entry]) -> Result<()> {
        let mut fresh: Vec<(Key, &Binding)> = Vec::new();
        for entry in entries {
            let unknown = || {
                Error::unknown("action", &entry.key, BINDINGS.iter().map(|it| it.name)).at(&entry.key_span)
            };
            let binding = BINDINGS.iter().find(|binding| binding.name == entry.key).ok_or_else(unknown)?;
            self.0.retain(|(_, old)| old.name != binding.name);
            for node in entry.node.items() {
                let key = Key::read(node)?;
                if let Some((_, other)) =
                    fresh.iter().find(|(taken, other)| *taken == key && other.scope == binding.scope)
                {
                    return Err(node.error(format!("`{key}` is already the key for `{}`", other.name)));
                }
                self.0.retain(|(taken, old)| {
                    *taken != key || ![Scope::Any, old.scope].contains(&binding.scope)
                });
                fresh.push((key, binding));
            }
        }
        self.0.extend(fresh);
        Ok(())
    }

    pub fn action(&self, press: KeyEvent, scope: Scope) -> Option<Action> {
        self.binding(Key(press.code, press.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT)), scope)
            .map(|it| it.action)
    }

    fn binding(&self, key: Key, scope: Scope) -> Option<&'static Binding> {
        let within = |scope| self.0.iter().find(|(own, binding)| *own == key && binding.scope == scope);
        within(scope).or_else(|| within(Scope::Any)).map(|(_, binding)| *binding)
    }

    /// The keys that have this meaning in `scope`.
    pub fn keys(&self, binding: &Binding, scope: Scope) -> impl Iterator<Item = Key> {
        let own = self.0.iter().filter(|(_, own)| own.name == binding.name).map(|(key, _)| *key);
        own.filter(move |&key| self.binding(key, scope).is_some_and(|it| it.name == binding.name))
    }

    /// The names of the actions that have no key.
    pub fn keyless(&self) -> Vec<&'static str> {
        BINDINGS
            .iter()
            .filter(|binding| self.keys(binding, binding.scope).next().is_none())
            .map(|binding| binding.name)
            .collect()
    }

    /// Puts the key of each `{action}` in its place.
    pub fn fill(&self, text: &str) -> String {
        BINDINGS.iter().filter(|_| text.contains('{')).fold(text.to_owned(), |text, binding| {
            let key = self
                .keys(binding, binding.scope)
                .next()
                .map_or_else(|| "(no key)".to_owned(), |key| key.to_string());
            text.replace(&format!("{{{}}}", binding.name), &key)
        })
    }
}
