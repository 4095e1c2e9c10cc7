//! The map at full size, with a camera that follows the player.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::base::geometry::Pos;
use crate::game::Seen;
use crate::game::appearance::{Appearance, GOAL, PLAYER};
use crate::level::entity::{EntityId, EntityKind};
use crate::level::terrain::{FLOOR, Hue, Terrain, WALL};
use crate::tui::app::Switches;
use crate::tui::game::ShownGame;
use crate::tui::theme::Theme;

pub struct MapView<'a> {
    pub game: &'a ShownGame,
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
        match self.game.play.seen.get(at) {
            Some(_) if self.switches.reveal || self.game.play.state.won => Seen::Now,
            seen => seen.copied().unwrap_or(Seen::Never),
        }
    }

    /// The player, the goal or an entity, whether or not it has been seen.
    pub fn feature(&self, at: Pos) -> Option<(char, Style)> {
        let monster = self
            .game
            .play
            .monsters
            .iter()
            .find(|it| it.at == at)
            .filter(|_| self.seen(at) == Seen::Now || self.game.play.harmless);
        match self.game.play.board.entity_at(at) {
            _ if at == self.game.play.state.at => Some((PLAYER, self.theme.solid(None))),
            _ if monster.is_some() => monster.map(|it| {
                (
                    it.species.glyph,
                    if it.awake { self.theme.strong(Some(Hue::Red)) } else { self.theme.hue(Some(Hue::Red)) },
                )
            }),
            _ if at == self.game.play.level.goal => Some((GOAL, self.theme.solid(Some(Hue::Green)))),
            entity => self.entity(entity?),
        }
    }

    fn entity(&self, id: EntityId) -> Option<(char, Style)> {
        let (game, theme) = (self.game, self.theme);
        let (entity, used) = (&game.play.level.entities[id.index()], game.play.state.inventory.has_used(id));
        let mark = game.marks.of(entity);
        Some(match entity.kind {
            EntityKind::Door { .. } if entity.crosses.is_some() => {
                if used {
                    ('≈', theme.hue(Some(Hue::Blue)))
                } else {
                    (mark.glyph, theme.solid(Some(Hue::Blue)))
                }
            }
            EntityKind::Door { .. } if used => ('\'', theme.hue(mark.hue)),
            // A secret door shows only to someone standing close to it.
            EntityKind::Door { secret: true, .. }
                if !self.switches.reveal && entity.at.distance(game.play.state.at) > 3 =>
            {
                ground(game.play.level.legend.terrain(WALL), theme)
            }
            EntityKind::Lever { .. } if used => ('\\', theme.hue(mark.hue)),
            EntityKind::Barrier { .. } if game.play.board.is_shut_barrier(id, game.play.state.channels) => {
                ('=', theme.solid(mark.hue))
            }
            EntityKind::Barrier { .. } => ('-', theme.hue(mark.hue)),
            EntityKind::Trap
                if !game.play.harmless
                    && !self.switches.reveal
                    && entity.at.distance(game.play.state.at) > 3 =>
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
        let level = &self.game.play.level;
        let is_secret =
            |id: EntityId| matches!(level.entities[id.index()].kind, EntityKind::Door { secret: true, .. });
        level.map.get(at) == Some(&WALL) && !level.is_buried(at)
            || self.game.play.board.entity_at(at).is_some_and(is_secret)
    }

    fn tile(&self, at: Pos) -> Option<(char, Style)> {
        let look =
            || self.feature(at).unwrap_or_else(|| ground(self.game.play.level.terrain(at), self.theme));
        match self.seen(at) {
            Seen::Never => {
                (self.switches.outline && self.is_outlined(at)).then_some(('░', self.theme.faint()))
            }
            _ if self.game.play.level.is_buried(at) => None,
            Seen::Now => Some(look()),
            Seen::Before => {
                Some(look()).map(|(glyph, style)| (glyph, style.not_bold().patch(self.theme.faint())))
            }
        }
    }
}

/// The first tile shown along one axis: a small map is centred, a large one keeps to the focus.
pub fn camera(focus: i32, map: i32, window: i32) -> i32 {
    if map <= window { (map - window) / 2 } else { (focus - window / 2).clamp(0, map - window) }
}

impl MapView<'_> {
    /// Returns the tile in the top left of `area`.
    pub fn draw(&self, focus: Pos, area: Rect, buffer: &mut Buffer) -> Pos {
        let level = &self.game.play.level;
        let corner = Pos::new(
            camera(focus.x, level.width(), area.width.into()),
            camera(focus.y, level.height(), area.height.into()),
        );
        for cell in area.positions() {
            if let Some((glyph, style)) =
                self.tile(corner + Pos::new((cell.x - area.x).into(), (cell.y - area.y).into()))
            {
                buffer[cell].set_char(glyph).set_style(style);
            }
        }
        corner
    }
}
