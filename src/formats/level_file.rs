//! Reads a level, in full or short form, from TOML or JSON.

use rustc_hash::FxHashSet;

use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source};
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::text::normalise;
use crate::game::appearance::{GOAL, PLAYER};
use crate::grammar::graph::EdgeKind;
use crate::level::entity::{Entity, EntityKind, Item};
use crate::level::mission::{Mission, Relation, Task};
use crate::level::terrain::{FLOOR, Terrain, WALL};
use crate::level::{Level, Link, Room};

const KEYS: [&str; 13] = [
    "format", "kind", "map", "legend", "start", "goal", "entities", "rooms", "links", "mission", "solution",
    "recipe", "seed",
];

impl Level {
    /// Reads a level file, TOML or JSON. `file_name` appears in errors.
    pub fn parse(file_name: &str, text: &str) -> Result<Self> {
        read(&Node::from_either(&Source::new(file_name, &normalise(text)))?)
    }
}

pub fn read(file: &Node) -> Result<Level> {
    file.check_format()?;
    file.require("kind")?.choice("kind of level", &[("dungeon", ())])?;
    let mut level = Level {
        extra: file.custom_fields(&KEYS, &["legend", "entities", "start", "goal"])?,
        ..Level::default()
    };
    let mut placed = read_map(file, &mut level)?;
    for node in file.get("entities").map_or(&[][..], Node::items) {
        placed.push((entity(node, position(node.require("at")?, &level)?)?, node));
    }
    check_entities(&level, &placed)?;
    level.entities = placed.into_iter().map(|(entity, _)| entity).collect();
    level.rooms = file.list_of("rooms", |node| {
        Ok(Room {
            id: id(node.require("id")?)?,
            at: position(node.require("at")?, &level)?,
            extra: node.custom_fields(&["id", "at"], &[])?,
        })
    })?;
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
    Ok(level)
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
            at if !level.is_walkable(at) => {
                Err(node.error(format!("the {what} is on a tile that cannot be walked on")))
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
    let outside =
        |at| node.error(format!("{at} is outside the map, which is {} by {}", level.width(), level.height()));
    node.pos().and_then(|at| if level.map.contains(at) { Ok(at) } else { Err(outside(at)) })
}

/// A name, which a person may well write as a bare number.
fn id<T: for<'a> From<&'a str>>(node: &Node) -> Result<T> {
    match node.value {
        Value::Integer(number) => Ok(number.to_string().as_str().into()),
        _ => node.text().map(T::from),
    }
}

fn entity(node: &Node, at: Pos) -> Result<Entity> {
    let flag = |key| node.optional(key, Node::boolean).map(Option::unwrap_or_default);
    let directions = [("N", Dir::North), ("E", Dir::East), ("S", Dir::South), ("W", Dir::West)];
    let (kind, keys): (_, &[&str]) = match node.require("type")?.text()? {
        "key" => (EntityKind::Key { gives: id(node.require("gives")?)? }, &["gives"]),
        "lever" => (EntityKind::Lever { gives: id(node.require("gives")?)? }, &["gives"]),
        "monster" => (EntityKind::Monster { gives: node.optional("gives", id)? }, &["gives"]),
        "door" => {
            limits::NEEDS
                .check(node.get("needs").map_or(0, |needs| needs.items().len()))
                .map_err(|error| error.at(&node.span))?;
            let door = EntityKind::Door {
                needs: node.list_of("needs", id)?,
                consumes: flag("consumes")?,
                secret: flag("secret")?,
            };
            (door, &["needs", "consumes", "secret"])
        }
        "valve" => {
            (EntityKind::Valve { dir: node.require("dir")?.choice("direction", &directions)? }, &["dir"])
        }
        "switch" => (EntityKind::Switch { channel: id(node.require("channel")?)? }, &["channel"]),
        "barrier" => {
            let barrier = EntityKind::Barrier {
                channel: id(node.require("channel")?)?,
                open_when: node.require("open_when")?.boolean()?,
            };
            (barrier, &["channel", "open_when"])
        }
        "stairs" => (EntityKind::Stairs { to: node.require("to")?.pos()? }, &["to"]),
        other => {
            // Any type is allowed, but a slip such as `dor` must not pass for an ornament.
            let types = ["key", "lever", "monster", "door", "valve", "switch", "barrier", "stairs"];
            let has_rule =
                ["gives", "needs", "dir", "channel", "to"].iter().any(|key| node.get(key).is_some());
            if has_rule && crate::base::error::nearest(other, types).is_some() {
                return Err(Error::unknown("type", other, types).at(&node.require("type")?.span));
            }
            (EntityKind::from_type_name(other), &[])
        }
    };
    let extra = node.custom_fields(&[keys, &["type", "at", "name", "room"]].concat(), keys)?;
    Ok(Entity {
        at,
        kind,
        name: node.optional("name", Node::text)?.map(str::to_owned),
        room: node.optional("room", id)?,
        extra,
    })
}

fn check_entities(level: &Level, placed: &[(Entity, &Node)]) -> Result<()> {
    let (mut tiles, mut channels) = (FxHashSet::default(), FxHashSet::default());
    for (Entity { at, kind, .. }, node) in placed {
        if !tiles.insert(at) {
            return Err(node.error(format!("a second entity at {at}")).hint("a tile holds at most one"));
        }
        match kind {
            EntityKind::Stairs { to } if !level.is_walkable(*to) => {
                return Err(node.error(format!("these stairs lead to {to}, which cannot be walked on")));
            }
            EntityKind::Switch { channel } | EntityKind::Barrier { channel, .. } => {
                channels.insert(channel);
                limits::CHANNELS.check(channels.len()).map_err(|error| error.at(&node.span))?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn link(node: &Node, level: &Level) -> Result<Link> {
    Ok(Link {
        from: id(node.require("from")?)?,
        to: id(node.require("to")?)?,
        gated: node.optional("gated", Node::boolean)?.unwrap_or(false),
        at: node.optional("at", |at| position(at, level))?,
        extra: node.custom_fields(&["from", "to", "gated", "at"], &[])?,
    })
}

pub fn mission(node: &Node) -> Result<Mission> {
    let nodes = node.list_of("nodes", |task| {
        Ok(Task {
            id: id(task.require("id")?)?,
            label: id(task.require("label")?)?,
            difficulty: task.optional("difficulty", |node| node.number(f64::MIN..=f64::MAX))?.unwrap_or(0.0),
            room: task.optional("room", id)?,
            extra: task.custom_fields(&["id", "label", "difficulty", "room"], &[])?,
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
    Ok(Mission { nodes, edges, notes: Default::default() })
}
