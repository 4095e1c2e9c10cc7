//! Reads a level from TOML or JSON.
//!
//! In the full form, `map` holds terrain alone. In the short form it also holds the start, the goal, and
//! glyphs that the legend defines as entities. A file may mix the two.

use super::mission_file;
use crate::base::document::{Fields, Node, Value};
use crate::base::error::{Error, Result, Source};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::text::normalise;
use crate::game::appearance::{GOAL, PLAYER};
use crate::level::builder::LevelBuilder;
use crate::level::entity::{Entity, ONE_TILE};
use crate::level::entity_table::{read_entity, read_flag, read_name};
use crate::level::extent::TileRun;
use crate::level::fields::{take_field, take_field_if, take_flag};
use crate::level::terrain::{FLOOR, Terrain, WALL};
use crate::level::validate::{Flaw, LevelPart, check_area, check_inside};
use crate::level::{Floor, Level, Link, NEWEST_FORMAT, Room, SETTING_KEYS, Window, keys};
use crate::search::curve::CurveFit;

impl Level {
    /// Reads a level file, TOML or JSON. `file_name` appears in errors.
    pub fn parse(file_name: &str, text: &str) -> Result<Self> {
        read(&Node::from_either(&Source::new(file_name, &normalise(text)))?)
    }
}

/// An entity, and the table that defines it, for errors to point at.
struct DefinedEntity<'a> {
    entity: Entity,
    definition: &'a Node,
}

pub fn read(file: &Node) -> Result<Level> {
    let format = file.read_format(NEWEST_FORMAT)?;
    file.require("kind")?.choice("kind of level", &[("dungeon", ())])?;
    let mut level = Level::default();
    read_details(file, &mut level)?;

    let mut entities = read_map(file, format, &mut level)?;
    entities.extend(file.list_of("entities", |definition| {
        let at = read_position(definition.require("at")?, &level)?;
        Ok(DefinedEntity { entity: read_entity(definition, at, format)?, definition })
    })?);
    let entity_definitions: Vec<&Node> = entities.iter().map(|defined| defined.definition).collect();
    level.entities = entities.into_iter().map(|defined| defined.entity).collect();

    level.floors = take_floors(&mut level);
    level.rooms = file.list_of("rooms", |room| read_room(room, &level))?;
    level.links = file.list_of("links", |link| read_link(link, &level))?;
    level.mission = file.optional("mission", mission_file::read_in_level)?;
    level.solution = file.optional("solution", read_moves)?;
    level.recipe = file.optional("recipe", Node::text)?.map(str::to_owned);
    level.seed = file.optional("seed", read_name)?;
    LevelBuilder::from_parts(level).finish().map_err(|flaw| locate_flaw(flaw, file, &entity_definitions))
}

/// Points the builder's error at the part of the file that caused it.
fn locate_flaw(flaw: Flaw, file: &Node, entity_definitions: &[&Node]) -> Error {
    let node = match flaw.part {
        LevelPart::Map => file.get("map"),
        LevelPart::Start => file.get("start"),
        LevelPart::Goal => file.get("goal"),
        LevelPart::Entity(index) => entity_definitions.get(index).copied(),
        LevelPart::Room(index) => file.get("rooms").and_then(|rooms| rooms.items().get(index)),
        LevelPart::Link(index) => file.get("links").and_then(|links| links.items().get(index)),
    };
    flaw.error.at(&node.unwrap_or(file).span)
}

/// Reads the keys that are not reserved. Those that mossgate writes itself become typed fields, and the
/// rest stay custom.
fn read_details(file: &Node, level: &mut Level) -> Result<()> {
    let mut extra = file.custom_fields(&keys::LEVEL, &keys::LEVEL_OPTIONAL)?;
    level.windows = take_windows(&mut extra);
    level.regions =
        take_field_if(&mut extra, "regions", |regions: &Vec<_>| !regions.is_empty()).unwrap_or_default();
    level.curve_fit = CurveFit::take_from(&mut extra);
    for key in SETTING_KEYS {
        if file.get(key).is_some()
            && let Some(value) = extra.shift_remove(key)
        {
            level.settings.insert(key.to_owned(), value);
        }
    }
    level.extra = extra;
    Ok(())
}

/// An empty list is left as a custom field, since it would not be written again.
fn take_windows(extra: &mut Fields) -> Vec<Window> {
    if extra.get("windows").and_then(|windows| windows.get(0)).is_none() {
        return Vec::new();
    }
    take_field(extra, "windows").unwrap_or_default()
}

fn take_floors(level: &mut Level) -> Vec<Floor> {
    let map = level.map.bounds();
    let are_floors = |floors: &Vec<Floor>| {
        (1..=limits::FLOORS.max).contains(&floors.len())
            && floors.iter().all(|floor| floor.bounds.is_within(map))
    };
    take_field_if(&mut level.extra, "floors", are_floors).unwrap_or_default()
}

/// Sets the map, legend, start and goal, and returns the entities that the map's glyphs stand for.
fn read_map<'a>(file: &'a Node, format: i64, level: &mut Level) -> Result<Vec<DefinedEntity<'a>>> {
    let entity_glyphs = read_legend(file, format, level)?;
    let map = file.require("map")?;
    let rows: Vec<Vec<char>> = map.rows()?.iter().map(|row| row.chars().collect()).collect();
    level.map = Grid::from_rows(&rows, WALL);

    let mut entities = Vec::new();
    let mut start = EndMarker { glyph: PLAYER, key: "start", found_at: None };
    let mut goal = EndMarker { glyph: GOAL, key: "goal", found_at: None };
    for at in level.map.bounds().tiles() {
        let glyph = level.map[at];
        if let Some((_, template)) = entity_glyphs.iter().find(|(known, _)| *known == glyph) {
            let entity = Entity { at, ..template.entity.clone() };
            entities.push(DefinedEntity { entity, definition: template.definition });
            limits::ENTITIES.check(entities.len()).map_err(|error| error.at(&map.span))?;
            level.map[at] = FLOOR;
        } else if level.legend.get(glyph).is_none() {
            level.map[at] = match glyph {
                PLAYER => start.record(at, map).map(|()| FLOOR)?,
                GOAL => goal.record(at, map).map(|()| FLOOR)?,
                ' ' => WALL,
                _ => return Err(unknown_glyph(map, at, glyph)),
            };
        }
    }
    level.start = start.resolve(file, map, level)?;
    level.goal = goal.resolve(file, map, level)?;
    Ok(entities)
}

/// Adds the legend's terrain to the level, and returns by glyph its entities: the entries with a `type`.
fn read_legend<'a>(file: &'a Node, format: i64, level: &mut Level) -> Result<Vec<(char, DefinedEntity<'a>)>> {
    let mut entity_glyphs = Vec::new();
    for entry in file.table("legend")?.iter().filter(|entry| !entry.node.is_null()) {
        let definition = &entry.node;
        if definition.get("type").is_some() {
            let glyph = entry.glyph()?;
            let entity = read_entity(definition, Pos::default(), format)?;
            entity_glyphs.push((glyph, DefinedEntity { entity, definition }));
        } else {
            level.legend.insert(Terrain::read(entry, format)?);
        }
    }
    Ok(entity_glyphs)
}

/// The start or the goal, which a file gives by a glyph in its map, by a key, or by both.
struct EndMarker {
    glyph: char,
    key: &'static str,
    found_at: Option<Pos>,
}

impl EndMarker {
    /// Notes that the glyph stands at `at`.
    fn record(&mut self, at: Pos, map: &Node) -> Result<()> {
        if self.found_at.is_some() {
            return Err(error_at_tile(map, at, format!("a second {}, at {at}", self.key)));
        }
        self.found_at = Some(at);
        Ok(())
    }

    /// Its tile, once the whole map has been read.
    fn resolve(&self, file: &Node, map: &Node, level: &Level) -> Result<Pos> {
        let Self { glyph, key, found_at } = *self;
        let Some(node) = file.get(key) else {
            return found_at.ok_or_else(|| {
                let hint = format!("put `{glyph}` in the map, or add `{key} = [x, y]`");
                map.error(format!("the level has no {key}")).hint(hint)
            });
        };
        let at = read_position(node, level)?;
        if found_at.is_some_and(|found| found != at) {
            return Err(node.error(format!("the map's `{glyph}` puts the {key} elsewhere")));
        }
        Ok(at)
    }
}

fn unknown_glyph(map: &Node, at: Pos, glyph: char) -> Error {
    let hint =
        format!("add a line such as \"{glyph}\" = {{ name = \"moss\", walkable = true }} under [legend]");
    error_at_tile(map, at, format!("`{glyph}` at {at} is not in the legend")).hint(hint)
}

/// Points at a tile's glyph if the map is a list of rows, and otherwise at the whole map.
fn error_at_tile(map: &Node, at: Pos, message: String) -> Error {
    if let Value::List(rows) = &map.value
        && let Some(row) = rows.get(at.y as usize)
        && let Some((offset, glyph)) = row.text().unwrap_or_default().char_indices().nth(at.x as usize)
    {
        return row.span_of(offset..offset + glyph.len_utf8()).error(message);
    }
    map.error(message)
}

fn read_room(node: &Node, level: &Level) -> Result<Room> {
    let mut extra = node.custom_fields(&keys::ROOM, &[])?;
    let map = level.map.bounds();
    let are_on_map =
        |runs: &Vec<TileRun>| !runs.is_empty() && runs.iter().all(|run| run.area().is_within(map));
    Ok(Room {
        id: read_name(node.require("id")?)?,
        at: read_position(node.require("at")?, level)?,
        task: take_field(&mut extra, "task"),
        shape: take_field(&mut extra, "shape"),
        region: take_field(&mut extra, "region"),
        cell: take_field(&mut extra, "cell"),
        bounds: take_field_if(&mut extra, "bounds", |bounds: &Rect| bounds.is_within(map)),
        tiles: take_field_if(&mut extra, "tiles", are_on_map).unwrap_or_default(),
        extra,
    })
}

fn read_link(node: &Node, level: &Level) -> Result<Link> {
    let mut extra = node.custom_fields(&keys::LINK, &[])?;
    let at = node.optional("at", |at| read_position(at, level))?;
    let is_wide_doorway = |size: &Pos| {
        *size != ONE_TILE && at.is_some_and(|at| check_area(level, Rect::new(at, size.x, size.y)).is_ok())
    };
    Ok(Link {
        from: read_name(node.require("from")?)?,
        to: read_name(node.require("to")?)?,
        gated: read_flag(node, "gated")?,
        at,
        stairs: take_flag(&mut extra, "stairs"),
        facing: take_field(&mut extra, "facing"),
        size: take_field_if(&mut extra, "size", is_wide_doorway).unwrap_or(ONE_TILE),
        extra,
    })
}

fn read_moves(node: &Node) -> Result<Vec<Dir>> {
    let mut moves = Vec::new();
    for letter in node.text()?.chars().filter(|letter| !letter.is_whitespace()) {
        let Some(dir) = Dir::from_letter(letter) else {
            return Err(node.error(format!("`{letter}` is not a move: N, E, S or W")));
        };
        moves.push(dir);
    }
    Ok(moves)
}

/// A tile that is on the level's map.
fn read_position(node: &Node, level: &Level) -> Result<Pos> {
    let at = node.pos()?;
    check_inside(level, at).map_err(|error| error.at(&node.span))?;
    Ok(at)
}
