//! Pointing at a tile, to learn what is there and why.

use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::game::appearance::meaning;
use crate::level::RoomId;
use crate::level::{Level, Room};
use crate::recipe::story::Origins;

pub struct Inspect {
    pub cursor: Pos,
    pub origins: Origins,
    rooms: Grid<Option<u32>>,
}

impl Inspect {
    pub fn new(cursor: Pos) -> Self {
        Self { cursor, origins: Origins::default(), rooms: Grid::default() }
    }

    pub fn survey(&mut self, level: &Level) {
        self.rooms = level.room_of_each_tile();
        self.point(self.cursor);
    }

    pub fn point(&mut self, at: Pos) {
        self.cursor =
            Pos::new(at.x.min(self.rooms.width() - 1).max(0), at.y.min(self.rooms.height() - 1).max(0));
    }

    /// Whether a tile is in the same room as the cursor.
    pub fn is_near(&self, at: Pos) -> bool {
        self.rooms.get(at).is_some_and(|room| room.is_some() && Some(room) == self.rooms.get(self.cursor))
    }

    /// A pillar or a wall goes with a room beside it.
    fn room<'a>(&self, level: &'a Level) -> Option<&'a Room> {
        let index = [self.cursor]
            .into_iter()
            .chain(self.cursor.neighbours8())
            .find_map(|at| *self.rooms.get(at)?)?;
        level.rooms.get(index as usize)
    }

    /// Headings, each with what there is to say under it.
    pub fn facts(&self, level: &Level) -> Vec<(String, String)> {
        let entity = level.entities.iter().find(|entity| entity.at == self.cursor).map(meaning);
        let ends = [(level.start, "the start"), (level.goal, "the goal")]
            .into_iter()
            .filter(|(at, _)| *at == self.cursor);
        let things: Vec<String> = ends
            .map(|(_, name)| name.to_owned())
            .chain(entity)
            .chain([level.terrain(self.cursor).name.clone()])
            .collect();
        let mut facts = vec![(format!("Tile {}", self.cursor), things.join(", on "))];
        if let Some(room) = self.room(level) {
            let shape = room.shape.as_ref();
            facts.push((
                format!("Room {}", room.id),
                shape.map(|shape| format!("shape {shape}")).unwrap_or_default(),
            ));
            facts.extend(tasks(level, &room.id));
        }
        let causes = self.origins.at(self.cursor);
        facts.extend(
            causes.map(|cause| (format!("Step {}, {}", cause.step + 1, cause.kind), cause.rules.join(" › "))),
        );
        facts
    }
}

fn tasks(level: &Level, room: &RoomId) -> impl Iterator<Item = (String, String)> {
    let tasks = level
        .mission
        .iter()
        .flat_map(|mission| &mission.nodes)
        .filter(move |task| task.room.as_ref() == Some(room));
    tasks.map(|task| {
        let rules = [(task.added_by(), "added by"), (task.named_by(), "named by")]
            .map(|(rule, words)| Some(format!("{words} rule {}", rule?)));
        let difficulty = (task.difficulty > 0.0).then(|| format!("difficulty {:.0}", task.difficulty));
        (
            format!("Task {}", task.label),
            rules.into_iter().chain([difficulty]).flatten().collect::<Vec<_>>().join(", "),
        )
    })
}
