//! The boxes that open over the map, and how they take keys.

use std::path::{Path, PathBuf};

use crossterm::event::{KeyCode, KeyEvent};

use crate::recipe::Recipe;

pub enum Dialog {
    Help {
        scroll: u16,
    },
    /// The cursor is between `text` and `rest`.
    Prompt {
        purpose: Purpose,
        text: String,
        rest: String,
    },
    Picker {
        title: &'static str,
        choices: Vec<Choice>,
        selected: usize,
    },
    Overwrite(PathBuf),
    Log {
        scroll: u16,
    },
    /// Death or victory. With `lives` left, the game goes on behind it.
    Ending {
        won: bool,
        lives: u32,
    },
    /// A report too long for the status line.
    Notice(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Seed,
    FileName,
    RecipeName,
    /// Of the parameter that is being tuned.
    Value,
    /// An L-system's, which take effect as they are typed.
    Rules,
}

pub struct Choice {
    pub name: String,
    pub note: String,
    /// What to open. Without one, it is an entry of the file on show.
    pub source: Option<PathBuf>,
}

/// What a dialog closed with.
pub enum Answer {
    Nothing,
    Text(Purpose, String),
    Open(PathBuf),
    Entry(String),
    Overwrite(PathBuf),
}

impl Dialog {
    pub fn prompt(purpose: Purpose, text: String) -> Self {
        Self::Prompt { purpose, text, rest: String::new() }
    }

    pub fn recipes(current: Option<&str>) -> Self {
        let choice = |name: &str| {
            let note = Recipe::builtin(name).map(|recipe| recipe.about().to_owned()).unwrap_or_default();
            Choice { name: name.to_owned(), note, source: Some(name.into()) }
        };
        let selected = Recipe::builtin_names().position(|name| Some(name) == current).unwrap_or(0);
        Self::Picker { title: "Recipes", choices: Recipe::builtin_names().map(choice).collect(), selected }
    }

    pub fn levels(folder: &Path) -> Self {
        let is_level = |path: &PathBuf| {
            path.extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("toml") || it.eq_ignore_ascii_case("json"))
        };
        let mut paths: Vec<PathBuf> = std::fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(is_level)
            .collect();
        if paths.is_empty() {
            return Self::Notice(format!("There are no levels in {}/ yet.", folder.display()));
        }
        paths.sort();
        let choice = |source: PathBuf| Choice {
            name: source.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            note: String::new(),
            source: Some(source),
        };
        Self::Picker { title: "Open", choices: paths.into_iter().map(choice).collect(), selected: 0 }
    }

    /// `None` while it stays open.
    pub fn press(&mut self, key: KeyEvent) -> Option<Answer> {
        let shift: isize = match key.code {
            KeyCode::Up | KeyCode::Char('k' | 'w') => -1,
            KeyCode::Down | KeyCode::Char('j' | 's') => 1,
            KeyCode::PageUp => -10,
            KeyCode::PageDown => 10,
            _ => 0,
        };
        match (self, key.code) {
            (_, KeyCode::Esc) => return Some(Answer::Nothing),
            (Self::Prompt { text, rest, .. }, KeyCode::Left) => {
                text.pop().into_iter().for_each(|letter| rest.insert(0, letter))
            }
            (Self::Prompt { text, rest, .. }, KeyCode::Right) if !rest.is_empty() => {
                text.push(rest.remove(0))
            }
            (Self::Prompt { rest, .. }, KeyCode::Delete) if !rest.is_empty() => _ = rest.remove(0),
            (Self::Prompt { text, rest, .. }, KeyCode::Home) => *rest = std::mem::take(text) + rest,
            (Self::Prompt { text, rest, .. }, KeyCode::End) => text.push_str(&std::mem::take(rest)),
            (Self::Prompt { purpose, text, rest }, KeyCode::Enter) => {
                return Some(Answer::Text(*purpose, std::mem::take(text) + rest));
            }
            (Self::Prompt { text, .. }, KeyCode::Backspace) => _ = text.pop(),
            (Self::Prompt { text, .. }, KeyCode::Char('u')) if !key.modifiers.is_empty() => text.clear(),
            (Self::Prompt { text, .. }, KeyCode::Char(letter)) if text.len() < 2000 => text.push(letter),
            (Self::Prompt { .. }, _) => {}
            (Self::Picker { choices, selected, .. }, KeyCode::Enter) => {
                return Some(
                    choices[*selected]
                        .source
                        .clone()
                        .map_or_else(|| Answer::Entry(choices[*selected].name.clone()), Answer::Open),
                );
            }
            (Self::Picker { .. }, KeyCode::Char('q')) => return Some(Answer::Nothing),
            (Self::Picker { choices, selected, .. }, _) => {
                *selected = selected.saturating_add_signed(shift).min(choices.len() - 1)
            }
            (Self::Ending { .. }, KeyCode::Enter | KeyCode::Char(' ')) => return Some(Answer::Nothing),
            // A move that was already on its way must not sweep it away unread.
            (Self::Ending { .. }, _) => {}
            (Self::Help { scroll } | Self::Log { scroll }, _) if shift != 0 => {
                *scroll = scroll.saturating_add_signed(shift as i16)
            }
            (Self::Overwrite(path), KeyCode::Char('y' | 'Y')) => {
                return Some(Answer::Overwrite(std::mem::take(path)));
            }
            (Self::Help { .. } | Self::Log { .. } | Self::Overwrite(_) | Self::Notice(_), _) => {
                return Some(Answer::Nothing);
            }
        }
        None
    }
}
