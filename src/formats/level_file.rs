//! Reads a level, in full or short form, from TOML or JSON.

use crate::base::document::Fields;
use crate::base::document::{Node, Value};
use crate::base::error::{Result, Source};
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::text::normalise;
use crate::game::appearance::{GOAL, PLAYER};
use crate::grammar::graph::EdgeKind;
use crate::level::builder::LevelBuilder;
use crate::level::entity::EntityType;
use crate::level::entity::{Entity, EntityKind, Item};
use crate::level::fields::take_field;
use crate::level::mission::{Mission, Relation, Task};
use crate::level::terrain::{FLOOR, Terrain, WALL};
use crate::level::validate::{Flaw, LevelPart, check_inside};
use crate::level::{Level, Link, Room};
use crate::level::{SETTING_KEYS, Window, keys};
use crate::search::curve::CurveFit;

impl Level {
    /// Reads a level file, TOML or JSON. `file_name` appears in errors.
    pub fn parse(file_name: &str, text: &str) -> Result<Self> {
        read(&Node::from_either(&Source::new(file_name, &normalise(text)))?)
    }
}

pub fn read(file: &Node) -> Result<Level> {
    file.check_format()?;
    file.require("kind")?.choice("kind of level", &[("dungeon", ())])?;
    let mut extra = file.custom_fields(&keys::LEVEL, &keys::LEVEL_OPTIONAL)?;
    let mut level = Level {
        windows: take_windows(&mut extra),
        curve_fit: CurveFit::take_from(&mut extra),
        settings: SETTING_KEYS.iter().filter_map(|key| extra.shift_remove_entry(*key)).collect(),
        extra,
        ..Level::default()
    };
    let mut placed = read_map(file, &mut level)?;
    for node in file.get("entities").map_or(&[][..], Node::items) {
        placed.push((entity(node, position(node.require("at")?, &level)?)?, node));
    }
    let entity_nodes: Vec<&Node> = placed.iter().map(|(_, node)| *node).collect();
    level.entities = placed.into_iter().map(|(entity, _)| entity).collect();
    level.rooms = file.list_of("rooms", |node| room(node, &level))?;
    level.links = file.list_of("links", |node| link(node, &level))?;
    level.mission = file.optional("mission", |node| mission(node.allow_keys(&["nodes", "edges"])?))?;
    level.solution = file.optional("solution", |node| {
        let letters = node.text()?.chars().filter(|letter| !letter.is_whitespace());
        letters
            .map(|letter| {
                Dir::from_letter(letter)
                    .ok_or_else(|| node.error(format!("`{letter}` is not a move: N, E, S or W")))
            })
            .collect()
    })?;
    level.recipe = file.optional("recipe", Node::text)?.map(str::to_owned);
    level.seed = file.optional("seed", |node| id::<Item>(node).map(|seed| seed.to_string()))?;
    LevelBuilder::from_parts(level).finish().map_err(|Flaw { part, error }| {
        let node = match part {
            LevelPart::Map => file.get("map"),
            LevelPart::Start => file.get("start"),
            LevelPart::Goal => file.get("goal"),
            LevelPart::Entity(index) => entity_nodes.get(index).copied(),
            LevelPart::Room(index) => file.get("rooms").and_then(|rooms| rooms.items().get(index)),
            LevelPart::Link(index) => file.get("links").and_then(|links| links.items().get(index)),
        };
        error.at(&node.unwrap_or(file).span)
    })
}

/// An empty list is left as a custom field, since it would not be written again.
fn take_windows(extra: &mut Fields) -> Vec<Window> {
    if extra.get("windows").and_then(|windows| windows.get(0)).is_none() {
        return Vec::new();
    }
    take_field(extra, "windows").unwrap_or_default()
}

/// Likewise `false`.
fn take_flag(extra: &mut Fields, key: &str) -> bool {
    extra.get(key) == Some(&true.into()) && extra.shift_remove(key).is_some()
}

fn room(node: &Node, level: &Level) -> Result<Room> {
    let mut extra = node.custom_fields(&keys::ROOM, &[])?;
    Ok(Room {
        id: id(node.require("id")?)?,
        at: position(node.require("at")?, level)?,
        task: take_field(&mut extra, "task"),
        shape: take_field(&mut extra, "shape"),
        extra,
    })
}

/// Sets the map, legend, start and goal, and returns the entities that the map's glyphs stand for.
fn read_map<'a>(file: &'a Node, level: &mut Level) -> Result<Vec<(Entity, &'a Node)>> {
    let mut stand_ins = Vec::new();
    for entry in file.table("legend")? {
        match entry.node.get("type") {
            Some(_) => stand_ins.push((entry.glyph()?, entity(&entry.node, Pos::default())?, &entry.node)),
            None => level.legend.insert(Terrain::read(entry)?),
        }
    }
    let map = file.require("map")?;
    let rows: Vec<Vec<char>> = map.rows()?.iter().map(|row| row.chars().collect()).collect();

    level.map = Grid::from_rows(&rows, WALL);
    let (mut placed, mut marked) = (Vec::new(), [(PLAYER, "start", None), (GOAL, "goal", None)]);
    for at in level.map.bounds().tiles() {
        let glyph = level.map[at];
        let complain = |message: String| match map
            .items()
            .get(at.y as usize)
            .filter(|_| matches!(map.value, Value::List(_)))
        {
            Some(row) => {
                let offset = rows[at.y as usize][..at.x as usize].iter().map(|glyph| glyph.len_utf8()).sum();
                row.span_of(offset..offset + glyph.len_utf8()).error(message)
            }
            None => map.error(message),
        };
        level.map[at] = if let Some((_, entity, node)) = stand_ins.iter().find(|(known, ..)| *known == glyph)
        {
            placed.push((Entity { at, ..entity.clone() }, *node));
            limits::ENTITIES.check(placed.len()).map_err(|error| error.at(&map.span))?;
            FLOOR
        } else if level.legend.get(glyph).is_some() {
            glyph
        } else if let Some((_, what, place)) = marked.iter_mut().find(|(mark, ..)| *mark == glyph) {
            if place.replace(at).is_some() {
                return Err(complain(format!("a second {what}, at {at}")));
            }
            FLOOR
        } else if glyph == ' ' {
            WALL
        } else {
            let example = format!(
                "add a line such as \"{glyph}\" = {{ name = \"moss\", walkable = true }} under [legend]"
            );
            return Err(complain(format!("`{glyph}` at {at} is not in the legend")).hint(example));
        };
    }
    let [start, goal] = marked.map(|(mark, what, place)| match (file.get(what), place) {
        (Some(node), _) => match position(node, level)? {
            at if place.is_some_and(|marked| marked != at) => {
                Err(node.error(format!("the map's `{mark}` puts the {what} elsewhere")))
            }

            at => Ok(at),
        },
        (None, Some(at)) => Ok(at),
        (None, None) => Err(map
            .error(format!("the level has no {what}"))
            .hint(format!("put `{mark}` in the map, or add `{what} = [x, y]`"))),
    });
    (level.start, level.goal) = (start?, goal?);
    Ok(placed)
}

fn position(node: &Node, level: &Level) -> Result<Pos> {
    let at = node.pos()?;
    check_inside(level, at).map_err(|error| error.at(&node.span))?;
    Ok(at)
}

/// A name, which a person may well write as a bare number.
fn id<T: for<'a> From<&'a str>>(node: &Node) -> Result<T> {
    match node.value {
        Value::Integer(number) => Ok(number.to_string().as_str().into()),
        _ => node.text().map(T::from),
    }
}

fn entity(node: &Node, at: Pos) -> Result<Entity> {
    let kind = entity_kind(node)?;
    let rule_keys = kind.entity_type().map_or(&[][..], EntityType::keys);
    let mut extra = node.custom_fields(&[rule_keys, &keys::ENTITY].concat(), rule_keys)?;
    Ok(Entity {
        at,
        kind,
        name: node.optional("name", Node::text)?.map(str::to_owned),
        room: node.optional("room", id)?,
        crosses: take_field(&mut extra, "terrain"),
        between: take_field(&mut extra, "between"),
        stocked: take_flag(&mut extra, "stocked"),
        extra,
    })
}

fn entity_kind(node: &Node) -> Result<EntityKind> {
    let flag = |key| node.optional(key, Node::boolean).map(Option::unwrap_or_default);
    let directions = [("N", Dir::North), ("E", Dir::East), ("S", Dir::South), ("W", Dir::West)];
    let type_node = node.require("type")?;
    let type_name = type_node.text()?;
    Ok(match EntityType::named(type_name) {
        Some(EntityType::Key) => EntityKind::Key { gives: id(node.require("gives")?)? },
        Some(EntityType::Lever) => EntityKind::Lever { gives: id(node.require("gives")?)? },
        Some(EntityType::Monster) => EntityKind::Monster { gives: node.optional("gives", id)? },
        Some(EntityType::Door) => EntityKind::Door {
            needs: node.list_of("needs", id)?,
            consumes: flag("consumes")?,
            secret: flag("secret")?,
        },
        Some(EntityType::Valve) => {
            EntityKind::Valve { dir: node.require("dir")?.choice("direction", &directions)? }
        }
        Some(EntityType::Switch) => EntityKind::Switch { channel: id(node.require("channel")?)? },
        Some(EntityType::Barrier) => EntityKind::Barrier {
            channel: id(node.require("channel")?)?,
            open_when: node.require("open_when")?.boolean()?,
        },
        Some(EntityType::Stairs) => EntityKind::Stairs { to: node.require("to")?.pos()? },
        Some(EntityType::Treasure | EntityType::Potion | EntityType::Trap | EntityType::Checkpoint)
        | None => {
            keys::check_type_name(type_name, |key| node.get(key).is_some())
                .map_err(|error| error.at(&type_node.span))?;
            EntityKind::from_type_name(type_name)
        }
    })
}

fn link(node: &Node, level: &Level) -> Result<Link> {
    let mut extra = node.custom_fields(&keys::LINK, &[])?;
    Ok(Link {
        from: id(node.require("from")?)?,
        to: id(node.require("to")?)?,
        gated: node.optional("gated", Node::boolean)?.unwrap_or(false),
        at: node.optional("at", |at| position(at, level))?,
        stairs: take_flag(&mut extra, "stairs"),
        extra,
    })
}

pub fn mission(node: &Node) -> Result<Mission> {
    let nodes = node.list_of("nodes", |task| {
        let mut extra = task.custom_fields(&["id", "label", "difficulty", "room"], &[])?;
        Ok(Task {
            id: id(task.require("id")?)?,
            label: id(task.require("label")?)?,
            difficulty: task.optional("difficulty", |node| node.number(f64::MIN..=f64::MAX))?.unwrap_or(0.0),
            room: task.optional("room", id)?,
            order: take_field(&mut extra, "order"),
            extra,
        })
    })?;
    let edges = node.list_of("edges", |edge| {
        Ok(Relation {
            from: id(edge.require("from")?)?,
            to: id(edge.require("to")?)?,
            kind: edge
                .optional("kind", |kind| kind.choice("kind of edge", &EdgeKind::NAMES))?
                .unwrap_or(EdgeKind::Follows),
            extra: edge.custom_fields(&["from", "to", "kind"], &[])?,
        })
    })?;
    Ok(Mission { nodes, edges, ..Mission::default() })
}
