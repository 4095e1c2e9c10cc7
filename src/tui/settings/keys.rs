//! Which key does what.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::actions::{Action, BINDINGS, Binding, Scope};
use crate::base::document::{Entry, Node};
use crate::base::error::{Error, Result};
use crate::tui::system::keyboard::in_latin;

const NAMED_KEYS: [(&str, KeyCode); 14] = [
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

/// A key, with Ctrl or Alt if one is held. Shift is part of the character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    code: KeyCode,
    held: KeyModifiers,
}

impl Chord {
    fn read(node: &Node) -> Result<Self> {
        let text = node.text()?;
        let prefixed = PREFIXES.iter().find_map(|(prefix, held)| Some((text.strip_prefix(prefix)?, *held)));
        let (name, held) = prefixed.unwrap_or((text, KeyModifiers::NONE));
        let Some(code) = code_named(name) else {
            return Err(Error::unknown("key", name, NAMED_KEYS.map(|(known, _)| known)).at(&node.span));
        };
        if held == KeyModifiers::CONTROL && matches!(code, KeyCode::Char('c' | 'l' | 'z')) {
            return Err(node.error("this key keeps its usual meaning in a terminal"));
        }
        Ok(Self { code, held })
    }
}

fn code_named(name: &str) -> Option<KeyCode> {
    if let Ok(letter) = name.parse::<char>() {
        return (!letter.is_control()).then_some(KeyCode::Char(letter));
    }
    if let Some(Ok(number @ 1..=12)) = name.strip_prefix(['f', 'F']).map(str::parse) {
        return Some(KeyCode::F(number));
    }
    NAMED_KEYS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, code)| *code)
}

impl fmt::Display for Chord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((prefix, _)) = PREFIXES.iter().find(|(_, held)| *held == self.held) {
            f.write_str(prefix)?;
        }
        match self.code {
            KeyCode::Up => f.write_str("↑"),
            KeyCode::Down => f.write_str("↓"),
            KeyCode::Left => f.write_str("←"),
            KeyCode::Right => f.write_str("→"),
            code => match NAMED_KEYS.iter().find(|(_, known)| *known == code) {
                Some((name, _)) => f.write_str(name),
                None => code.fmt(f),
            },
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Keymap(Vec<(Chord, &'static Binding)>);

impl Keymap {
    /// Each entry replaces its action's keys, and takes its own from whatever had them before.
    pub fn rebind(&mut self, entries: &[Entry]) -> Result<()> {
        let mut added: Vec<(Chord, &Binding)> = Vec::new();
        for entry in entries {
            let Some(binding) = BINDINGS.iter().find(|binding| binding.name == entry.key) else {
                let names = BINDINGS.iter().map(|binding| binding.name);
                return Err(Error::unknown("action", &entry.key, names).at(&entry.key_span));
            };
            self.0.retain(|(_, old)| old.name != binding.name);
            for node in entry.node.items() {
                let key = Chord::read(node)?;
                let clash = added.iter().find(|(taken, other)| *taken == key && other.scope == binding.scope);
                if let Some((_, other)) = clash {
                    return Err(node.error(format!("`{key}` is already the key for `{}`", other.name)));
                }
                // A key for one screen only hides one for anywhere, which still works on the others.
                let displaces = |old: &Binding| binding.scope == Scope::Any || binding.scope == old.scope;
                self.0.retain(|(taken, old)| !(*taken == key && displaces(old)));
                added.push((key, binding));
            }
        }
        self.0.extend(added);
        Ok(())
    }

    pub fn action(&self, event: KeyEvent, scope: Scope) -> Option<Action> {
        let held = event.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT);
        let bound = |code| self.binding(Chord { code, held }, scope);
        Some(bound(event.code).or_else(|| bound(in_latin(event.code)))?.action)
    }

    fn binding(&self, key: Chord, scope: Scope) -> Option<&'static Binding> {
        let within = |scope| self.0.iter().find(|(own, binding)| *own == key && binding.scope == scope);
        within(scope).or_else(|| within(Scope::Any)).map(|(_, binding)| *binding)
    }

    /// The keys that have this meaning in `scope`.
    pub fn keys(&self, binding: &Binding, scope: Scope) -> impl Iterator<Item = Chord> {
        let bound = self.0.iter().filter(|(_, own)| own.name == binding.name).map(|(key, _)| *key);
        bound.filter(move |&key| self.binding(key, scope).is_some_and(|found| found.name == binding.name))
    }

    /// The first key of an action.
    pub fn key_for(&self, action: Action, scope: Scope) -> Option<Chord> {
        self.keys(BINDINGS.iter().find(|binding| binding.action == action)?, scope).next()
    }

    /// The names of the actions that have no key.
    pub fn keyless(&self) -> Vec<&'static str> {
        let is_keyless = |binding: &&Binding| self.keys(binding, binding.scope).next().is_none();
        BINDINGS.iter().filter(is_keyless).map(|binding| binding.name).collect()
    }

    /// Puts the key of each `{action}` in its place.
    pub fn fill(&self, text: &str) -> String {
        let mut text = text.to_owned();
        for binding in BINDINGS {
            if !text.contains('{') {
                break;
            }
            let key = match self.keys(binding, binding.scope).next() {
                Some(key) => key.to_string(),
                None => "(no key)".to_owned(),
            };
            text = text.replace(&format!("{{{}}}", binding.name), &key);
        }
        text
    }
}
