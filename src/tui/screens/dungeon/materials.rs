//! What each part of a level is made of and lit by: the level's palette, or that of a region over it.

use rustc_hash::FxHashMap;

use super::looks::{Look, Weight, terrain_look};
use crate::base::colour::Rgb;
use crate::base::geometry::{Dir, Pos};
use crate::base::grid::Grid;
use crate::game::palette::Palette;
use crate::level::Level;

/// How far a line of like tiles is followed to see which way it runs.
const LONGEST_RUN: usize = 30;

#[derive(Clone)]
pub struct Materials {
    pub ambient: Rgb,
    pub torch_light: Option<Rgb>,
    pub torch: Look,
    /// By the glyph in the level's map.
    terrain: FxHashMap<char, Look>,
}

impl Materials {
    fn new(level: &Level, lights: &Palette, paints: &Palette, tints_walls: bool) -> Self {
        let terrain = level.legend.iter().map(|kind| (kind.glyph, terrain_look(kind, paints, tints_walls)));
        Self {
            ambient: lights.ambient,
            torch_light: lights.torch,
            torch: Look::new(lights.entity("torch").unwrap_or_default(), '?', Weight::Bold),
            terrain: terrain.collect(),
        }
    }

    /// Terrain that the region's palette says nothing of stays as it is in the rest of the level.
    fn of_region(level: &Level, palette: &Palette, name: &str) -> Option<Self> {
        Some(Self::new(level, &Palette::named(name).ok()?, &palette.under(name).ok()?, false))
    }

    pub fn terrain(&self, glyph: char) -> Look {
        let unknown = || Look::new(Default::default(), '?', Weight::Plain);
        self.terrain.get(&glyph).copied().unwrap_or_else(unknown)
    }
}

#[derive(Clone)]
pub struct MaterialMap {
    /// For tiles in no region, or in one whose palette is missing or unknown.
    pub usual: Materials,
    /// In the order of the level's regions.
    regional: Vec<Option<Materials>>,
    /// By tile, the index of the nearest room's region. It is empty if the level has no regions.
    regions: Grid<Option<u32>>,
}

impl MaterialMap {
    pub fn new(level: &Level, palette: &Palette, tints_walls: bool) -> Self {
        let regional =
            level.regions.iter().map(|region| Materials::of_region(level, palette, region.palette.as_ref()?));
        Self {
            usual: Materials::new(level, palette, palette, tints_walls),
            regional: regional.collect(),
            regions: level.region_of_each_tile(),
        }
    }

    pub fn at(&self, at: Pos) -> &Materials {
        let region = self.regions.get(at).copied().flatten();
        region.and_then(|index| self.regional[index as usize].as_ref()).unwrap_or(&self.usual)
    }
}

/// Whether the line of like tiles through `at` runs north and south. A bridge runs between its banks, however
/// wide it is; anything else runs the way that it is longer.
pub fn runs_upright(level: &Level, at: Pos) -> bool {
    let measure = |ways: [Dir; 2]| {
        let (mut banks, mut length) = (0, 0);
        for way in ways {
            let mut end = at.step(way);
            for _ in 0..LONGEST_RUN {
                if level.map.get(end) != level.map.get(at) {
                    break;
                }
                end = end.step(way);
                length += 1;
            }
            banks += usize::from(level.is_walkable(at) && level.is_walkable(end));
        }
        (banks, length)
    };
    measure([Dir::North, Dir::South]) > measure([Dir::East, Dir::West])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::terrain::WALL;
    use crate::recipe::Recipe;

    #[test]
    fn a_room_and_its_walls_take_its_regions_palette() {
        let text = "format = 1\n[[step]]\nuse = 'graph'\n\
            axiom = 'entrance -> hall(region=grove) -> goal(region=odd)'\n\
            [[step]]\nuse = 'shape'\ninclude = ['tasks', 'passages', 'rooms', 'places']\n\
            regions.odd = { palette = 'unheard-of' }";
        let level =
            Recipe::from_toml("own.toml", text).unwrap().generate(&1.into()).unwrap().into_dungeon().unwrap();
        let map = MaterialMap::new(&level, &Palette::named("temple").unwrap(), false);
        let wall_of = |name| Palette::named(name).unwrap().terrain("wall").unwrap().bg;
        for (room, palette) in level.rooms.iter().zip(["temple", "grove", "temple"]) {
            assert_eq!(map.at(room.at).terrain(WALL).bg, wall_of(palette));
            assert_eq!(map.at(room.at).torch_light.is_none(), palette == "grove");
        }
        let walls = level.rooms[1].tiles().flat_map(Pos::neighbours8).filter(|&at| level.map[at] == WALL);
        let (own, other): (Vec<_>, Vec<_>) = walls.partition(|&at| map.at(at).torch_light.is_none());
        assert!(own.len() > other.len());
    }

    #[test]
    fn a_bridge_runs_between_its_banks_even_if_it_is_wider_than_long() {
        let text = "format = 1\nkind = 'dungeon'\nstart = [0, 0]\ngoal = [0, 2]\n\
            map = ['.......', '~[[[~.~', '....[[.', '~~~~~~~']\n\
            legend.'~' = { name = 'chasm', walkable = false }\nlegend.'[' = { name = 'bridge', walkable = true }";
        let level = Level::parse("own.toml", text).unwrap();
        assert!(runs_upright(&level, Pos::new(2, 1)));
        assert!(!runs_upright(&level, Pos::new(4, 2)));
    }
}
