//! The map at full size, with a camera that follows the player.

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use super::ShownGame;
use crate::base::geometry::Pos;
use crate::game::Seen;
use crate::game::appearance::{Appearance, GOAL, PLAYER};
use crate::level::entity::{EntityId, EntityKind};
use crate::level::terrain::{FLOOR, Hue, Terrain, WALL};
use crate::tui::context::Switches;
use crate::tui::settings::Theme;
use crate::tui::widgets::Viewport;

pub struct MapView<'a> {
    pub shown: &'a ShownGame,
    pub switches: Switches,
    pub theme: Theme,
}

/// How terrain looks on screen.
pub fn ground(terrain: &Terrain, theme: Theme) -> (char, Style) {
    match terrain.glyph {
        FLOOR => ('·', theme.hue(terrain.colour)),
        glyph if glyph.is_control() => ('?', theme.hue(terrain.colour)),
        glyph => (glyph, theme.hue(terrain.colour)),
    }
}

/// How a mark looks on screen. A lock is a block of colour, to tell it from a monster.
pub fn marked(mark: Appearance, is_lock: bool, theme: Theme) -> (char, Style) {
    let glyph = match mark.glyph {
        '^' => '↑',
        '}' => '→',
        'v' => '↓',
        '{' => '←',
        '+' => return ('+', theme.hue(mark.hue)),
        other => other,
    };
    (glyph, if is_lock { theme.solid(mark.hue) } else { theme.strong(mark.hue) })
}

impl MapView<'_> {
    pub fn seen(&self, at: Pos) -> Seen {
        match self.shown.game.seen.get(at) {
            Some(_) if self.switches.reveal || self.shown.game.state.won => Seen::Now,
            seen => seen.copied().unwrap_or(Seen::Never),
        }
    }

    /// The player, the goal or an entity, whether or not it has been seen.
    pub fn feature(&self, at: Pos) -> Option<(char, Style)> {
        let monster = self
            .shown
            .game
            .monsters
            .iter()
            .find(|monster| monster.at == at)
            .filter(|_| self.seen(at) == Seen::Now || self.shown.game.harmless);
        match self.shown.game.board.entity_at(at) {
            _ if at == self.shown.game.state.at => Some((PLAYER, self.theme.solid(None))),
            _ if monster.is_some() => monster.map(|monster| {
                (
                    monster.species.glyph,
                    if monster.awake {
                        self.theme.strong(Some(Hue::Red))
                    } else {
                        self.theme.hue(Some(Hue::Red))
                    },
                )
            }),
            _ if at == self.shown.game.level.goal => Some((GOAL, self.theme.solid(Some(Hue::Green)))),
            entity => self.entity(entity?),
        }
    }

    fn entity(&self, id: EntityId) -> Option<(char, Style)> {
        let (shown, theme) = (self.shown, self.theme);
        let (entity, used) =
            (&shown.game.level.entities[id.index()], shown.game.state.inventory.has_used(id));
        let mark = shown.marks.of(entity);
        Some(match entity.kind {
            EntityKind::Door { .. } if entity.crosses.is_some() => {
                if used {
                    ('≈', theme.hue(Some(Hue::Blue)))
                } else {
                    (mark.glyph, theme.solid(Some(Hue::Blue)))
                }
            }
            EntityKind::Door { .. } if used => ('\'', theme.hue(mark.hue)),
            // A secret door shows only to someone standing close to monster.
            EntityKind::Door { secret: true, .. }
                if !self.switches.reveal && entity.at.distance(shown.game.state.at) > 3 =>
            {
                ground(shown.game.level.legend.terrain(WALL), theme)
            }
            EntityKind::Lever { .. } if used => ('\\', theme.hue(mark.hue)),
            EntityKind::Barrier { .. } if shown.game.board.is_shut_barrier(id, shown.game.state.channels) => {
                ('=', theme.solid(mark.hue))
            }
            EntityKind::Barrier { .. } => ('-', theme.hue(mark.hue)),
            EntityKind::Trap
                if !shown.game.harmless
                    && !self.switches.reveal
                    && entity.at.distance(shown.game.state.at) > 3 =>
            {
                return None;
            }
            EntityKind::Other { .. } => marked(mark, false, theme),
            _ if used => return None,
            _ => marked(mark, !entity.kind.needs().is_empty(), theme),
        })
    }

    /// Whether a tile is part of the faint plan of what has not been seen.
    pub fn is_outlined(&self, at: Pos) -> bool {
        let level = &self.shown.game.level;
        let is_secret =
            |id: EntityId| matches!(level.entities[id.index()].kind, EntityKind::Door { secret: true, .. });
        level.map.get(at) == Some(&WALL) && !level.is_buried(at)
            || self.shown.game.board.entity_at(at).is_some_and(is_secret)
    }

    fn tile(&self, at: Pos) -> Option<(char, Style)> {
        let look =
            || self.feature(at).unwrap_or_else(|| ground(self.shown.game.level.terrain(at), self.theme));
        match self.seen(at) {
            Seen::Never => {
                (self.switches.outline && self.is_outlined(at)).then_some(('░', self.theme.faint()))
            }
            _ if self.shown.game.level.is_buried(at) => None,
            Seen::Now => Some(look()),
            Seen::Before => {
                Some(look()).map(|(glyph, style)| (glyph, style.not_bold().patch(self.theme.faint())))
            }
        }
    }
}

impl<'a> MapView<'a> {
    pub fn revealed(shown: &'a ShownGame, theme: Theme) -> Self {
        Self { shown, switches: Switches { reveal: true, ..Switches::default() }, theme }
    }

    pub fn draw(&self, viewport: Viewport, buffer: &mut Buffer) {
        for (cell, at) in viewport.cells() {
            if let Some((glyph, style)) = self.tile(at) {
                buffer[cell].set_char(glyph).set_style(style);
            }
        }
    }
}
