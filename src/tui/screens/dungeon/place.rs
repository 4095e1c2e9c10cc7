//! Names the region that the hero is in, and the purpose of the room.

use super::ShownGame;
use crate::level::{Level, Room, RoomId};

/// Where the hero is, in a sentence.
pub struct Place {
    pub words: String,
    /// Whether the latest step led into it.
    pub is_new: bool,
}

impl Place {
    /// `None` outside any region, where a shape's name says only what its outline is.
    pub fn of_hero(shown: &ShownGame) -> Option<Self> {
        let level = &shown.game.level;
        let room = find_room(level, shown.latest_room()?)?;
        let region = level.region_of(room)?;
        let before = shown.room_left().and_then(|id| find_room(level, id));
        let title = region.title.clone().unwrap_or_else(|| format!("the {}", region.name));
        let purpose = room.shape.as_ref().map(|shape| shape.as_str().replace('-', " "));
        let is_new_region = before.is_none_or(|before| before.region != room.region);
        let words = match purpose {
            Some(purpose) if is_new_region => format!("You enter {title}, by the {purpose}."),
            Some(purpose) => format!("The {purpose}, in {title}."),
            None if is_new_region => format!("You enter {title}."),
            None => format!("In {title}."),
        };
        Some(Self { words, is_new: before.is_none_or(|before| before.id != room.id) })
    }
}

fn find_room<'a>(level: &'a Level, id: &RoomId) -> Option<&'a Room> {
    level.rooms.iter().find(|room| room.id == *id)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Game;
    use crate::recipe::Recipe;

    #[test]
    fn the_region_is_announced_once_and_each_room_by_its_purpose() {
        let text = "format = 1\n[[step]]\nuse = 'graph'\n\
            axiom = 'entrance -> hall(region=crypt) -> goal'\n\
            [[step]]\nuse = 'shape'\ninclude = ['tasks', 'passages', 'rooms', 'places']\n\
            rules = { hall = 'ossuary', goal = 'royal-tomb' }";
        let level =
            Recipe::from_toml("own.toml", text).unwrap().generate(&1.into()).unwrap().into_dungeon().unwrap();
        let mut shown = ShownGame::new(Game::new(level.clone(), 0));
        assert!(Place::of_hero(&shown).is_none());
        let mut told = Vec::new();
        for index in [1, 1, 2] {
            shown.remember_room();
            shown.game.state.at = level.rooms[index].at;
            told.extend(Place::of_hero(&shown).map(|place| (place.words, place.is_new)));
        }
        let expected = [
            ("You enter the crypt, by the ossuary.", true),
            ("The ossuary, in the crypt.", false),
            ("The royal tomb, in the crypt.", true),
        ];
        assert_eq!(told, expected.map(|(words, is_new)| (words.to_owned(), is_new)));
    }
}
