//! The one way to a finished level, for the parsers, the generators and the library's users alike.

use super::entity::Entity;
use super::rules::Board;
use super::terrain::{FLOOR, GOAL, Legend, START, Terrain, WALL};
use super::validate::{self, Flaw};
use super::{Level, Link, Room, SETTING_KEYS};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;

/// Makes a level in code, or changes one.
///
/// No method but [`build`](Self::build) can fail: a mistake is remembered and reported there.
///
/// ```
/// use mossgate::{Entity, EntityKind, LevelBuilder, Pos, Verdict};
///
/// let lock = EntityKind::Door { needs: vec!["brass key".into()], consumes: false, secret: false };
/// let level = LevelBuilder::from_rows(["#######", "#@...>#", "#######"])
///     .entity(Entity::new(Pos::new(2, 1), EntityKind::Key { gives: "brass key".into() }))
///     .entity(Entity::new(Pos::new(4, 1), lock))
///     .build()?;
/// assert_eq!(level.prove().verdict, Verdict::Playable);
///
/// let keyless = level.edit().remove_entity(Pos::new(2, 1)).build()?;
/// assert_eq!(keyless.prove().verdict, Verdict::Unwinnable);
/// # Ok::<(), mossgate::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LevelBuilder {
    level: Level,
    has_start: bool,
    has_goal: bool,
    first_mistake: Option<Error>,
}

impl Level {
    /// A builder that begins with a copy of this level.
    pub fn edit(&self) -> LevelBuilder {
        LevelBuilder::from_parts(self.clone())
    }
}

impl LevelBuilder {
    /// Solid wall, with no start or goal yet.
    pub fn new(width: i32, height: i32) -> Self {
        let mut builder =
            Self { level: Level::default(), has_start: false, has_goal: false, first_mistake: None };
        match check_size(width, height) {
            Ok(()) => builder.level.map = Grid::filled(width, height, WALL),
            Err(error) => builder.note_mistake(error),
        }
        builder
    }

    /// A map drawn as text. `#` and a space are wall, `.` is floor, and `@` and `>` are floor with the
    /// start and the goal on it. Any other glyph is terrain, as for [`tile`](Self::tile). Short rows are
    /// filled up with wall.
    pub fn from_rows(rows: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let rows: Vec<Vec<char>> = rows.into_iter().map(|row| row.as_ref().chars().collect()).collect();
        let side = |length: usize| i32::try_from(length).unwrap_or(i32::MAX);
        let mut builder = Self::new(side(rows.iter().map(Vec::len).max().unwrap_or(0)), side(rows.len()));
        for at in builder.level.map.bounds().tiles() {
            match rows[at.y as usize].get(at.x as usize) {
                None | Some(' ') => {}
                Some(&START) if builder.has_start => builder.note_mistake(second("start", at)),
                Some(&GOAL) if builder.has_goal => builder.note_mistake(second("goal", at)),
                Some(&START) => _ = builder.tile(at, FLOOR).start(at),
                Some(&GOAL) => _ = builder.tile(at, FLOOR).goal(at),
                Some(&glyph) => _ = builder.tile(at, glyph),
            }
        }
        builder
    }

    /// Takes over a level that a parser or a generator has put together.
    pub(crate) fn from_parts(level: Level) -> Self {
        Self { level, has_start: true, has_goal: true, first_mistake: None }
    }

    /// Sets a tile to `#`, `.`, a built-in terrain such as `~`, or one given to [`terrain`](Self::terrain).
    pub fn tile(&mut self, at: Pos, glyph: char) -> &mut Self {
        match validate::check_inside(&self.level, at) {
            Ok(()) => self.level.map[at] = glyph,
            Err(error) => self.note_mistake(error),
        }
        self
    }

    /// Sets every tile of the rectangle with these two corners, which are part of it.
    pub fn fill(&mut self, corner: Pos, opposite: Pos, glyph: char) -> &mut Self {
        self.tile(corner, glyph).tile(opposite, glyph);
        if self.level.map.contains(corner) && self.level.map.contains(opposite) {
            for at in Rect::new(corner, 1, 1).union(Rect::new(opposite, 1, 1)).tiles() {
                self.level.map[at] = glyph;
            }
        }
        self
    }

    /// Says what a glyph stands for, in place of any earlier meaning.
    pub fn terrain(&mut self, terrain: Terrain) -> &mut Self {
        match terrain.check_wall_and_floor() {
            Ok(()) => self.level.legend.insert(terrain),
            Err(error) => self.note_mistake(error),
        }
        self
    }

    /// Sets where the player begins.
    pub fn start(&mut self, at: Pos) -> &mut Self {
        self.level.start = at;
        self.has_start = true;
        self
    }

    /// Sets the tile that wins.
    pub fn goal(&mut self, at: Pos) -> &mut Self {
        self.level.goal = at;
        self.has_goal = true;
        self
    }

    /// Adds an entity. A tile holds at most one.
    pub fn entity(&mut self, entity: Entity) -> &mut Self {
        self.level.entities.push(entity);
        self
    }

    /// Takes away the entity on a tile, if there is one.
    pub fn remove_entity(&mut self, at: Pos) -> &mut Self {
        self.level.entities.retain(|entity| !entity.area().contains(at));
        self
    }

    /// Adds a room.
    pub fn room(&mut self, room: Room) -> &mut Self {
        self.level.rooms.push(room);
        self
    }

    /// Adds a link between two rooms.
    pub fn link(&mut self, link: Link) -> &mut Self {
        self.level.links.push(link);
        self
    }

    /// Sets a custom field of the level itself.
    pub fn field(&mut self, name: &str, value: impl Into<serde_json::Value>) -> &mut Self {
        let fields =
            if SETTING_KEYS.contains(&name) { &mut self.level.settings } else { &mut self.level.extra };
        fields.insert(name.to_owned(), value.into());
        self
    }

    /// The entities so far, to move, change or remove.
    pub fn entities_mut(&mut self) -> &mut Vec<Entity> {
        &mut self.level.entities
    }

    /// The rooms so far.
    pub fn rooms_mut(&mut self) -> &mut Vec<Room> {
        &mut self.level.rooms
    }

    /// The links so far.
    pub fn links_mut(&mut self) -> &mut Vec<Link> {
        &mut self.level.links
    }

    /// Checks the level, and says which part of it is at fault.
    pub(crate) fn finish(self) -> std::result::Result<Level, Flaw> {
        validate::check(&self.level)?;
        Ok(self.level)
    }

    /// The part of [`Self::build`] that needs no file format.
    pub(crate) fn assemble(&self) -> Result<Level> {
        if let Some(mistake) = &self.first_mistake {
            return Err(mistake.clone());
        }
        for (is_set, what, glyph) in [(self.has_start, "start", START), (self.has_goal, "goal", GOAL)] {
            if !is_set {
                let hint = format!("put `{glyph}` in the rows, or call `{what}`");
                return Err(Error::input(format!("the level has no {what}")).hint(hint));
            }
        }
        let mut builder = self.clone();
        builder.add_built_in_terrain()?;
        let mut level = builder.finish().map_err(|flaw| flaw.error)?;
        validate::check_room_names(&level)?;

        level.drop_stale_solution();
        Ok(level)
    }

    fn add_built_in_terrain(&mut self) -> Result<()> {
        for terrain in Legend::standard()?.iter() {
            if self.level.legend.get(terrain.glyph).is_none()
                && self.level.map.cells().contains(&terrain.glyph)
            {
                self.level.legend.insert(terrain.clone());
            }
        }
        Ok(())
    }

    fn note_mistake(&mut self, error: Error) {
        self.first_mistake.get_or_insert(error);
    }
}

impl Level {
    /// An edit may have spoilt the route that the level came with.
    pub(crate) fn drop_stale_solution(&mut self) {
        if let Some(moves) = &self.solution
            && !Board::new(self).replay(moves).is_some_and(|end| end.won)
        {
            self.solution = None;
        }
    }
}

fn check_size(width: i32, height: i32) -> Result<()> {
    if width < 1 || height < 1 {
        return Err(Error::input(format!("a map of {width} by {height} has no tiles")));
    }
    limits::GRID_SIDE.check(width.max(height) as usize)
}

fn second(what: &str, at: Pos) -> Error {
    Error::input(format!("a second {what}, at {at}"))
}
