//! The measurable properties of a result. Requirements, objectives and `mossgate analyze` all use them.

use rustc_hash::FxHashSet;

use super::{Artifact, place};
use crate::base::error::{Error, Result};
use crate::game::{Bot, Game};
use crate::level::Level;
use crate::level::entity::EntityKind;
use crate::nature::drawing::Drawing;
use crate::nature::height_map::Relief;
use crate::nature::plant::{TRAITS, traits};
use crate::skirmish::{MOUNTAIN, Skirmish};
use crate::strip::level::Strip;
use crate::strip::measure::difficulty;

/// A property that can be measured. Each kind of result has only some of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// How many rooms a dungeon has.
    Rooms,
    /// The moves in its solution.
    Solution,
    /// Its links beyond those of a tree.
    Loops,
    /// The share of the solution's room visits that are returns.
    Backtracking,
    /// How many entities need an item.
    Locks,
    /// How much helps the player, as against how much harms.
    Leniency,
    /// The share that is walkable or, in a rock, solid.
    Fill,
    /// What the bot takes in playing the level through.
    Damage,
    /// How far it is from the curve or target that it was made for.
    CurveError,
    /// A mission's nodes, a string's symbols, a drawing's segments, a floor plan's shapes, or the number of strategy maps.
    Size,
    /// The share of the rooms that the solution passes through, or how straight a strip runs.
    Linearity,
    /// The mean number of places to stand in a column of a strip.
    Density,
    /// A strip's hazards, from 0 to 100.
    Difficulty,
    /// The share of the rooms that have three links or more, or how much a plant forks.
    Branching,
    /// The tiles in its largest lake, chasm or the like.
    Landmark,
    /// The moves of its solution that are beside or in that landmark.
    Shore,
    /// The moves of its solution from the first sight of the goal to the end.
    Foresight,
    /// Its largest room's tiles, over the median room's.
    Scale,
    /// The share of its rooms with no entity, furniture or landmark.
    Empty,
    /// The tiles across a floor of a dungeon.
    Width,
    /// The tiles down a floor of a dungeon, how tall a plant is, or the mean of a height map.
    Height,
    /// How well a plant's sides balance.
    Symmetry,
    /// How many of a plant's leaves are not shaded.
    Light,
    /// The share of a plant's forks that have no more than two branches.
    Stability,
}

impl Metric {
    /// Each with its name.
    pub const ALL: [(&str, Self); 24] = [
        Self::Rooms.with_name(),
        Self::Solution.with_name(),
        Self::Loops.with_name(),
        Self::Backtracking.with_name(),
        Self::Locks.with_name(),
        Self::Leniency.with_name(),
        Self::Fill.with_name(),
        Self::Damage.with_name(),
        Self::CurveError.with_name(),
        Self::Size.with_name(),
        Self::Linearity.with_name(),
        Self::Density.with_name(),
        Self::Difficulty.with_name(),
        Self::Branching.with_name(),
        Self::Landmark.with_name(),
        Self::Shore.with_name(),
        Self::Foresight.with_name(),
        Self::Scale.with_name(),
        Self::Empty.with_name(),
        Self::Width.with_name(),
        Self::Height.with_name(),
        Self::Symmetry.with_name(),
        Self::Light.with_name(),
        Self::Stability.with_name(),
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Rooms => "rooms",
            Self::Solution => "solution",
            Self::Loops => "loops",
            Self::Backtracking => "backtracking",
            Self::Locks => "locks",
            Self::Leniency => "leniency",
            Self::Fill => "fill",
            Self::Damage => "damage",
            Self::CurveError => "error",
            Self::Size => "size",
            Self::Linearity => "linearity",
            Self::Density => "density",
            Self::Difficulty => "difficulty",
            Self::Branching => "branching",
            Self::Landmark => "landmark",
            Self::Shore => "shore",
            Self::Foresight => "foresight",
            Self::Scale => "scale",
            Self::Empty => "empty",
            Self::Width => "width",
            Self::Height => "height",
            Self::Symmetry => "symmetry",
            Self::Light => "light",
            Self::Stability => "stability",
        }
    }

    const fn with_name(self) -> (&'static str, Self) {
        (self.name(), self)
    }

    /// The metric that has this name or alias.
    pub fn named(name: &str) -> Result<Self> {
        if matches!(name, "solution_length" | "solution-length" | "length") {
            return Ok(Self::Solution);
        }
        match Self::ALL.iter().find(|(known, _)| *known == name) {
            Some((_, metric)) => Ok(*metric),
            None => Err(Error::unknown("property", name, Self::ALL.map(|(known, _)| known))),
        }
    }

    /// Measures `artifact`. It is an error if that has no such property.
    pub fn of(self, artifact: &Artifact) -> Result<f64> {
        let value = match (artifact, self) {
            (Artifact::Dungeon(level), _) => self.of_level(level),
            (Artifact::Strip(strip), _) => self.of_strip(strip),
            (Artifact::Drawing(drawing), _) => self.of_drawing(drawing),
            (Artifact::Relief(height_map), _) => self.of_height_map(height_map),
            (Artifact::Skirmish(maps), _) => self.of_skirmish(maps),
            (Artifact::Mission(mission), Self::Size) => Some(mission.nodes.len() as f64),
            (Artifact::Mission(mission), Self::CurveError) => mission.curve_fit.as_ref().map(|fit| fit.error),
            (Artifact::Text(text), Self::Size) => Some(text.split_whitespace().count() as f64),
            (Artifact::Rock(rock), Self::Fill) => Some(share(&rock.voxels.solid, |&solid| solid)),
            (Artifact::Tiles(tiles), Self::Fill) => Some(share(tiles.top().cells(), |&glyph| glyph == '.')),
            (Artifact::Tiles(tiles), Self::Size) => {
                tiles.notes.get("shapes").and_then(|count| count.as_f64())
            }
            (Artifact::Tiles(tiles), Self::Loops) => {
                tiles.notes.get("loops").and_then(|count| count.as_f64())
            }
            _ => None,
        };
        value.ok_or_else(|| {
            Error::input(format!("what this recipe makes has no `{}` to measure", self.name()))
        })
    }

    fn of_level(self, level: &Level) -> Option<f64> {
        let rooms = level.rooms.len();
        match self {
            Self::Size => level.mission.as_ref().map(|mission| mission.nodes.len() as f64),
            Self::Solution => Some(level.solution.as_ref().map_or(0, Vec::len) as f64),
            Self::Locks => Some(count_entities(level, |kind| !kind.needs().is_empty())),
            Self::Fill => Some(share(level.map.cells(), |&glyph| level.legend.is_walkable(glyph))),
            Self::CurveError => level.curve_fit.as_ref().map(|fit| fit.error),
            Self::Leniency => Some(leniency(level)),
            Self::Damage => Some(bot_damage(level)),
            Self::Width => Some(level.floor_bounds_at(level.start).width().into()),
            Self::Height => Some(level.floor_bounds_at(level.start).height().into()),
            Self::Landmark => Some(place::largest_landmark(level).len() as f64),
            Self::Shore => Some(place::moves_by_landmark(level) as f64),
            Self::Foresight => Some(place::moves_after_seeing_goal(level) as f64),
            // The rest are about rooms, which a level from a plain map does not have.
            _ if rooms == 0 => None,
            Self::Rooms => Some(rooms as f64),
            Self::Loops => Some((level.links.len() + 1).saturating_sub(rooms) as f64),
            Self::Linearity => Some(count_distinct(&room_visits(level)) as f64 / rooms as f64),
            Self::Branching => Some(count_junctions(level) as f64 / rooms as f64),
            Self::Backtracking => Some(backtracking(level)),
            Self::Scale => Some(place::room_scale(level)),
            Self::Empty => Some(place::empty_share(level)),
            Self::Density | Self::Difficulty | Self::Symmetry | Self::Light | Self::Stability => None,
        }
    }

    fn of_strip(self, strip: &Strip) -> Option<f64> {
        match self {
            Self::Linearity => Some(strip.linearity()),
            Self::Leniency => Some(strip.leniency()),
            Self::Density => Some(strip.density()),
            Self::Difficulty => Some(difficulty(&strip.map)),
            _ => None,
        }
    }

    fn of_drawing(self, drawing: &Drawing) -> Option<f64> {
        if self == Self::Size {
            return Some(drawing.segments.len() as f64);
        }
        let index = TRAITS.iter().position(|name| *name == self.name())?;
        Some(traits(drawing)[index])
    }

    fn of_height_map(self, height_map: &Relief) -> Option<f64> {
        match self {
            Self::CurveError => height_map.error,
            Self::Height => {
                let heights = height_map.normalised();
                Some(heights.cells().iter().sum::<f64>() / heights.cells().len().max(1) as f64)
            }
            _ => None,
        }
    }

    fn of_skirmish(self, maps: &Skirmish) -> Option<f64> {
        match self {
            Self::Size => Some(maps.front.len() as f64),
            Self::Fill => maps.front.first().map(|best| share(best.map.cells(), |&glyph| glyph != MOUNTAIN)),
            _ => None,
        }
    }
}

/// The share of `items` that pass the test; 0 if there are none.
fn share<T>(items: &[T], test: impl Fn(&T) -> bool) -> f64 {
    items.iter().filter(|item| test(item)).count() as f64 / items.len().max(1) as f64
}

fn count_entities(level: &Level, test: impl Fn(&EntityKind) -> bool) -> f64 {
    level.entities.iter().filter(|entity| test(&entity.kind)).count() as f64
}

/// Potions and treasure, as a share of those, monsters and traps.
fn leniency(level: &Level) -> f64 {
    let helpful = count_entities(level, |kind| matches!(kind, EntityKind::Potion | EntityKind::Treasure));
    let harmful = count_entities(level, |kind| matches!(kind, EntityKind::Monster { .. } | EntityKind::Trap));
    if harmful == 0.0 { 1.0 } else { helpful / (helpful + harmful) }
}

/// How many rooms have three links or more.
fn count_junctions(level: &Level) -> usize {
    let mut ends: Vec<_> = level.links.iter().flat_map(|link| [&link.from, &link.to]).collect();
    ends.sort_unstable();
    ends.chunk_by(PartialEq::eq).filter(|ends_at_room| ends_at_room.len() > 2).count()
}

fn backtracking(level: &Level) -> f64 {
    let visits = room_visits(level);
    if visits.is_empty() {
        return 0.0;
    }
    1.0 - count_distinct(&visits) as f64 / visits.len() as f64
}

/// The rooms that the solution passes through, in order. A room is listed again on each return.
fn room_visits(level: &Level) -> Vec<u32> {
    let room_at = level.room_of_each_tile();
    let mut walk = level.walk();
    let mut visits = Vec::new();
    for &dir in level.solution.iter().flatten() {
        walk.step(dir);
        if let Some(room) = room_at[walk.at()] {
            visits.push(room);
        }
    }
    visits.dedup();
    visits
}

fn count_distinct(rooms: &[u32]) -> usize {
    rooms.iter().collect::<FxHashSet<_>>().len()
}

/// The damage that a bot of average skill takes.
fn bot_damage(level: &Level) -> f64 {
    let mut game = Game::new(level.clone(), 0);
    let mut bot = Bot::new(Bot::AVERAGE_SKILL, 0);
    while bot.play(&mut game) {
        // It is revived on the spot, so that the figure covers the whole level.
        game.hero.health = game.hero.health.max(1);
    }
    f64::from(game.hero.damage)
}
