//! The measured properties of a result, and demands on them.

use std::fmt;

use rustc_hash::FxHashSet;

use super::Artifact;
use crate::base::document::{Entry, Value};
use crate::base::error::{Error, Result};
use crate::base::text::short_decimal;
use crate::game::{Bot, Game};
use crate::level::Level;
use crate::level::entity::EntityKind;
use crate::nature::plant::{TRAITS, traits};
use crate::skirmish::MOUNTAIN;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    Rooms,
    Solution,
    Loops,
    Backtracking,
    Locks,
    Leniency,
    Fill,
    Damage,
    CurveError,
    Size,
    Linearity,
    Density,
    Difficulty,
    Branching,
    Height,
    Symmetry,
    Light,
    Stability,
}

impl Metric {
    pub const ALL: [(&str, Self); 18] = [
        ("rooms", Self::Rooms),
        ("solution", Self::Solution),
        ("loops", Self::Loops),
        ("backtracking", Self::Backtracking),
        ("locks", Self::Locks),
        ("leniency", Self::Leniency),
        ("fill", Self::Fill),
        ("damage", Self::Damage),
        ("error", Self::CurveError),
        ("size", Self::Size),
        ("linearity", Self::Linearity),
        ("density", Self::Density),
        ("difficulty", Self::Difficulty),
        ("branching", Self::Branching),
        ("height", Self::Height),
        ("symmetry", Self::Symmetry),
        ("light", Self::Light),
        ("stability", Self::Stability),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }

    pub fn named(name: &str) -> Result<Self> {
        let name =
            if ["solution_length", "solution-length", "length"].contains(&name) { "solution" } else { name };
        let found = Self::ALL.iter().find(|known| known.0 == name).map(|known| known.1);
        found.ok_or_else(|| Error::unknown("property", name, Self::ALL.map(|known| known.0)))
    }

    pub fn of(self, artifact: &Artifact) -> Result<f64> {
        let value = match (self, artifact) {
            (_, Artifact::Dungeon(level)) => self.of_level(level),
            (Self::Size, Artifact::Mission(mission)) => Some(mission.nodes.len() as f64),
            (Self::CurveError, Artifact::Mission(mission)) => mission.curve_fit.as_ref().map(|fit| fit.error),
            (Self::Linearity, Artifact::Strip(strip)) => Some(strip.linearity()),
            (Self::Leniency, Artifact::Strip(strip)) => Some(strip.leniency()),
            (Self::Density, Artifact::Strip(strip)) => Some(strip.density()),
            (Self::Difficulty, Artifact::Strip(strip)) => Some(crate::strip::measure::difficulty(&strip.map)),
            (Self::Size, Artifact::Text(text)) => Some(text.split_whitespace().count() as f64),
            (Self::Size, Artifact::Drawing(drawing)) => Some(drawing.segments.len() as f64),
            (_, Artifact::Drawing(drawing)) => {
                TRAITS.iter().position(|name| *name == self.name()).map(|index| traits(drawing)[index])
            }
            (Self::CurveError, Artifact::Relief(relief)) => relief.error,
            (Self::Height, Artifact::Relief(relief)) => {
                let heights = relief.normalised();
                Some(heights.cells().iter().sum::<f64>() / heights.cells().len().max(1) as f64)
            }
            (Self::Fill, Artifact::Rock(rock)) => Some(share(&rock.voxels.solid, |&solid| solid)),
            (Self::Size, Artifact::Skirmish(maps)) => Some(maps.front.len() as f64),
            (Self::Fill, Artifact::Skirmish(maps)) => {
                maps.front.first().map(|field| share(field.map.cells(), |&glyph| glyph != MOUNTAIN))
            }
            (Self::Fill, Artifact::Tiles(tiles)) => Some(share(tiles.top().cells(), |&glyph| glyph == '.')),
            _ => None,
        };
        value.ok_or_else(|| {
            Error::input(format!("what this recipe makes has no `{}` to measure", self.name()))
        })
    }

    fn of_level(self, level: &Level) -> Option<f64> {
        let count = |wanted: fn(&EntityKind) -> bool| {
            level.entities.iter().filter(|entity| wanted(&entity.kind)).count() as f64
        };
        let route = level.solution.as_deref().unwrap_or_default();
        Some(match self {
            Self::Density
            | Self::Difficulty
            | Self::Height
            | Self::Symmetry
            | Self::Light
            | Self::Stability => return None,
            Self::Rooms | Self::Loops | Self::Backtracking | Self::Linearity | Self::Branching
                if level.rooms.is_empty() =>
            {
                return None;
            }
            Self::Linearity => FxHashSet::from_iter(visits(level)).len() as f64 / level.rooms.len() as f64,
            Self::Branching => {
                let mut ends: Vec<_> = level.links.iter().flat_map(|link| [&link.from, &link.to]).collect();
                ends.sort_unstable();
                ends.chunk_by(PartialEq::eq).filter(|ways| ways.len() > 2).count() as f64
                    / level.rooms.len() as f64
            }
            Self::Rooms => level.rooms.len() as f64,
            Self::Size => level.mission.as_ref()?.nodes.len() as f64,
            Self::Solution => route.len() as f64,
            Self::Loops => (level.links.len() + 1).saturating_sub(level.rooms.len()) as f64,
            Self::Locks => count(|kind| !kind.needs().is_empty()),
            Self::Fill => share(level.map.cells(), |&glyph| level.legend.is_walkable(glyph)),
            Self::CurveError => level.curve_fit.as_ref()?.error,
            Self::Leniency => {
                let (help, harm) = (
                    count(|kind| matches!(kind, EntityKind::Potion | EntityKind::Treasure)),
                    count(|kind| matches!(kind, EntityKind::Monster { .. } | EntityKind::Trap)),
                );
                if harm == 0.0 { 1.0 } else { help / (help + harm) }
            }
            Self::Backtracking => {
                let visits = visits(level);
                1.0 - visits.iter().collect::<FxHashSet<_>>().len().max(1) as f64 / visits.len().max(1) as f64
            }
            Self::Damage => {
                let (mut game, mut bot) = (Game::new(level.clone(), 0), Bot::new(Bot::AVERAGE, 0));
                // It is revived on the spot, so that the figure covers the whole level.
                while bot.play(&mut game) {
                    game.hero.health = game.hero.health.max(1);
                }
                game.hero.damage.into()
            }
        })
    }
}

/// The rooms that the solution passes through, in order.
fn visits(level: &Level) -> Vec<u32> {
    let (mut walk, rooms) = (level.walk(), level.room_of_each_tile());
    let mut visits: Vec<_> =
        level.solution.iter().flatten().filter_map(|&dir| (walk.step(dir), rooms[walk.at()]).1).collect();
    visits.dedup();
    visits
}

fn share<T>(items: &[T], wanted: impl Fn(&T) -> bool) -> f64 {
    items.iter().filter(|item| wanted(item)).count() as f64 / items.len().max(1) as f64
}

/// A range that a property must fall in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Requirement {
    pub metric: Metric,
    least: f64,
    most: f64,
}

impl Requirement {
    /// `loops=2..5`, `loops=2..`, `loops=3`, `loops>=2`, `loops<5` and the like.
    pub fn parse(text: &str) -> Result<Self> {
        let wrong = || {
            Error::input(format!("`{text}` is not a demand"))
                .hint("write it as `loops=2..5`, `locks>=3` or `solution<200`")
        };
        let (name, rest) = text.split_at(text.find(['=', '<', '>']).ok_or_else(wrong)?);
        let (sign, value) = rest.split_at(rest.find(|letter| !"=<> ".contains(letter)).ok_or_else(wrong)?);
        let number =
            |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(wrong);
        let end = |text: &str, open| if text.trim().is_empty() { Ok(open) } else { number(text) };
        let (least, most) = match (sign.replace(' ', "").trim_start_matches('='), value.split_once("..")) {
            ("", Some((least, most))) => {
                (end(least, f64::MIN)?, end(most.trim_start_matches('='), f64::MAX)?)
            }
            ("", None) => (number(value)?, number(value)?),
            (">=", None) => (number(value)?, f64::MAX),
            (">", None) => (number(value)? + 1e-9, f64::MAX),
            ("<=", None) => (f64::MIN, number(value)?),
            ("<", None) => (f64::MIN, number(value)? - 1e-9),
            _ => return Err(wrong()),
        };
        if least > most {
            return Err(Error::input(format!("the range in `{text}` runs backwards")));
        }
        Ok(Self { metric: Metric::named(name.trim())?, least, most })
    }

    pub(super) fn read(entry: &Entry) -> Result<Self> {
        Metric::named(&entry.key).map_err(|error| error.at(&entry.key_span))?;
        let value = match &entry.node.value {
            Value::Text(text) => text.clone(),
            _ => {
                entry.node.items().iter().map(|end| end.to_json().to_string()).collect::<Vec<_>>().join("..")
            }
        };
        Self::parse(&format!("{}={value}", entry.key)).map_err(|error| error.at(&entry.node.span))
    }

    /// 0 if `value` meets it; else how far off it is, for its size.
    pub fn miss(&self, value: f64) -> f64 {
        let nearest = value.clamp(self.least, self.most);
        (value - nearest).abs() / nearest.abs().max(value.abs()).max(1e-9)
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, least, most) = (self.metric.name(), short_decimal(self.least), short_decimal(self.most));
        let is_strict = |bound: f64, shown: &str| {
            shown.parse().is_ok_and(|shown: f64| shown != bound && (shown - bound).abs() < 1e-8)
        };
        match (self.least > f64::MIN, self.most < f64::MAX) {
            (true, false) => {
                write!(f, "{name}{}{least}", if is_strict(self.least, &least) { ">" } else { ">=" })
            }
            (false, _) => write!(f, "{name}{}{most}", if is_strict(self.most, &most) { "<" } else { "<=" }),
            _ if least == most => write!(f, "{name}={least}"),
            _ => write!(f, "{name}={least}..{most}"),
        }
    }
}
