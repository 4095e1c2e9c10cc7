//! Gives each terrain of a level tiles that no other has, and paints with them.

use rustc_hash::FxHashSet;

use super::brush::{Brush, Match};
use super::built_in::{TileId, Tileset, is_standard, tinted_name};
use super::matching::match_terrain;
use super::sheet::Sheet;
use super::{Art, Gid, roll};
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::level::Level;
use crate::level::terrain::{FLOOR, Legend, Terrain, WALL};

impl Art<'_> {
    /// Finds a brush for each terrain. It comes before any sprite is asked for.
    pub fn prepare_terrain(&mut self, level: &Level) -> Result<()> {
        let standard = Legend::standard()?;
        // The standard terrain that the level lacks is there to be painted with in Tiled.
        let unused = standard.iter().filter(|terrain| level.legend.get(terrain.glyph).is_none());
        let terrains: Vec<Terrain> = level.legend.iter().chain(unused).cloned().collect();
        let standard_of =
            |terrain: &Terrain| standard.get(terrain.glyph).filter(|known| is_standard(terrain, known));

        if let Some(own) = self.own {
            let find = |terrain| {
                let usual = standard_of(terrain);
                let sprite_name = usual.and_then(|usual| self.built_in.name_for_terrain_glyph(usual.glyph));
                let names =
                    [Some(terrain.name.as_str()), usual.map(|usual| usual.name.as_str()), sprite_name];
                match_terrain(own, terrain, &names.into_iter().flatten().collect::<Vec<_>>())
            };
            self.add_brushes(own, Gid(1), &terrains.iter().map(find).collect::<Vec<_>>());
            let on_map: FxHashSet<char> = level.map.cells().iter().copied().chain([FLOOR]).collect();
            for terrain in &terrains {
                if on_map.contains(&terrain.glyph) && !self.brushes.contains_key(&terrain.glyph) {
                    self.missing.insert(format!("`{}`", terrain.name));
                }
            }
        }
        if self.uses_built_in() {
            let sheet = &self.built_in.sheet;
            let find = |terrain| match built_in_label(self.built_in, terrain, standard_of(terrain)) {
                Some(label) => match_terrain(sheet, terrain, &[&label]),
                None => Match { terrain, tiles: Vec::new(), colours: Default::default() },
            };
            let matches: Vec<_> = terrains.iter().map(find).collect();
            self.add_brushes(sheet, self.built_in_gid(0, TileId::new(0)), &matches);
            for (index, terrain) in terrains.iter().enumerate() {
                self.add_spare_brush(index, terrain, standard_of(terrain).is_some());
            }
        }
        self.terrains = terrains;
        Ok(())
    }

    /// `matches` has an entry for every terrain. Those that have a brush keep it.
    fn add_brushes(&mut self, sheet: &Sheet, first: Gid, matches: &[Match<'_>]) {
        for (index, found) in matches.iter().enumerate() {
            if !self.brushes.contains_key(&found.terrain.glyph) {
                let brush =
                    Brush::new(sheet, first, found, matches, |gid| !self.terrain_of_tile.contains_key(&gid));
                self.add_brush(index, found.terrain.glyph, brush);
            }
        }
    }

    /// If all the tiles that suit the terrain are taken, it gets one from a further copy of the tileset.
    fn add_spare_brush(&mut self, index: usize, terrain: &Terrain, is_standard: bool) {
        if self.brushes.contains_key(&terrain.glyph) {
            return;
        }
        let suitable = self.built_in.for_terrain(terrain, is_standard);
        let choices = (0..=index as u32).flat_map(|copy| suitable.iter().map(move |&tile| (copy, tile)));
        let mut gids = choices.map(|(copy, tile)| self.built_in_gid(copy, tile));
        if let Some(gid) = gids.find(|gid| !self.terrain_of_tile.contains_key(gid)) {
            self.add_brush(index, terrain.glyph, Brush::of_tile(gid));
        }
    }

    fn add_brush(&mut self, index: usize, glyph: char, brush: Brush) {
        if !brush.tiles.is_empty() {
            self.terrain_of_tile.extend(brush.tiles.iter().map(|&gid| (gid, index)));
            self.brushes.insert(glyph, brush);
        }
    }

    /// The tile of the terrain `glyph` at a place of the level.
    pub fn terrain_tile(&mut self, level: &Level, glyph: char, at: Pos) -> Option<Gid> {
        let neighbours = || {
            // The floor under a wall has no edges.
            if glyph == FLOOR && level.map[at] == WALL {
                return [FLOOR; 8];
            }
            at.neighbours8().map(|next| level.map.get(next).copied().unwrap_or(WALL))
        };
        self.brushes.get_mut(&glyph)?.variants(neighbours).pick(|| roll(self.seed, at, glyph))
    }
}

/// What the built-in tileset calls a terrain, if anything. A designer's cliffs are walls of their colour.
fn built_in_label(tileset: &Tileset, terrain: &Terrain, standard: Option<&Terrain>) -> Option<String> {
    match standard {
        Some(standard) if standard.colour == terrain.colour => Some(standard.name.clone()),
        Some(standard) => Some(tinted_name(&standard.name, terrain.colour?)),
        None if tileset.shows(&terrain.name) => Some(terrain.name.clone()),
        None if terrain.opaque && !terrain.walkable => Some(tinted_name("wall", terrain.colour?)),
        None => None,
    }
}
