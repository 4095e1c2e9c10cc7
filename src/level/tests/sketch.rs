//! Levels drawn as text, for tests.

use crate::base::geometry::Dir;
use crate::base::grid::Grid;
use crate::level::Level;
use crate::level::entity::{Channel, Entity, EntityKind};
use crate::level::terrain::Terrain;

/// Spaces separate the rows. `a`–`c` are keys and `A`–`C` their locks; `k` is a small key, `D` spends
/// one, `E` spends two and `F` wants one shown; `{ } ^ v` are valves; `/` opens `=` and shuts `-`,
/// `\` does so for `[` and `]`; equal digits are stairs to each other. `~` is water that needs `a`,
/// and `%` lava that needs `b`; `i` is a key `c` that also flips what `/` does, and `j` flips as `\` does.
pub fn sketch(map: &str) -> Level {
    let rows: Vec<Vec<char>> = map.split_whitespace().map(|row| row.chars().collect()).collect();
    let glyphs = Grid::from_rows(&rows, '#');
    let ground = glyphs.map(|&glyph| if "#~%".contains(glyph) { glyph } else { '.' });
    let mut level = Level { map: ground, ..Level::default() };
    for (glyph, name, item) in [('~', "water", "a"), ('%', "lava", "b")] {
        if map.contains(glyph) {
            level.legend.insert(Terrain { needs: vec![item.into()], ..Terrain::new(glyph, name, false) });
        }
    }
    let door = |item: &str, count, consumes| EntityKind::Door {
        needs: vec![item.into(); count],
        consumes,
        secret: false,
    };
    for (at, &glyph) in glyphs.iter() {
        let name = glyph.to_ascii_lowercase().to_string();
        let channel = if "/=-i".contains(glyph) { "one".into() } else { "two".into() };
        let flips = "ij".contains(glyph).then(|| Channel::clone(&channel));
        let kind = match glyph {
            'i' => EntityKind::Key { gives: "c".into() },
            'j' => EntityKind::Lever { gives: "j".into() },
            'a'..='c' | 'k' => EntityKind::Key { gives: name.as_str().into() },
            'A'..='C' => door(&name, 1, false),
            'D' => door("k", 1, true),
            'E' => door("k", 2, true),
            'F' => door("k", 1, false),
            '+' => EntityKind::door(false),
            '$' => EntityKind::Treasure,
            '^' | '}' | 'v' | '{' => EntityKind::Valve { dir: Dir::ALL["^}v{".find(glyph).unwrap()] },
            '/' | '\\' => EntityKind::Switch { channel },
            '=' | '-' | '[' | ']' => EntityKind::Barrier { channel, open_when: "=[".contains(glyph) },
            '0'..='9' => {
                let twin = glyphs.iter().find(|&(other, &same)| same == glyph && other != at);
                EntityKind::Stairs { to: twin.map_or(at, |twin| twin.0) }
            }
            _ => {
                match glyph {
                    '@' => level.start = at,
                    '>' => level.goal = at,
                    _ => {}
                }
                continue;
            }
        };
        level.entities.push(Entity { flips, ..Entity::new(at, kind) });
    }
    level
}
