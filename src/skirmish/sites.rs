//! Puts the bases and their fields of resources on the land.

use std::f64::consts::TAU;

use glam::DVec2;

use super::plan::{FIRST_FREE, MAIN, NATURAL, Plan};
use super::spec::MapSpec;
use super::symmetry::heading;
use super::{BASES, GAS, MINERALS, OPEN};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;

/// In tiles, how far a field's arc of resources is from its centre, at most; and as a share of the spacing.
const ARC_RADIUS: f64 = 3.2;
const ARC_SHARE: f64 = 0.26;
/// In tiles along that arc.
const RESOURCE_GAP: f64 = 1.15;
/// How many ways an arc may face.
const FACINGS: u8 = 12;
/// With this many minerals each, players have enough for an outpost too.
const OUTPOST_FROM: usize = 8;
/// In tiles, how far to look for free ground: first nearby, since that nearly always does.
const SEARCH_REACHES: [i32; 3] = [1, 3, 8];

/// The fields that each player has. Resources are dealt to them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// Beside the base.
    Main,
    /// The first expansion, just outside the main.
    Natural,
    /// What the players fight over.
    Middle,
    /// A later expansion, as safe or as exposed as the search makes it.
    Outpost,
}

pub struct Resource {
    pub at: Pos,
    pub glyph: char,
    pub field: Field,
}

pub struct Sites {
    /// By player.
    pub bases: Vec<Pos>,
    pub resources: Vec<Resource>,
    /// The centre of each of the first player's fields, where a base would be built.
    pub field_centres: Vec<Pos>,
}

/// Writes them on the map. `None` if one finds no free ground.
pub fn place(map: &mut Grid<char>, plan: &Plan, spec: &MapSpec) -> Option<Sites> {
    let players = spec.settings.players;
    let mut sites = Sites { bases: Vec::new(), resources: Vec::new(), field_centres: Vec::new() };
    let main = spec.unwarped(plan.clearings[MAIN * players].centre);
    for (player, &glyph) in BASES.iter().enumerate().take(players) {
        sites.bases.push(put(map, spec.symmetry.image(main, player), glyph, spec)?);
    }
    let has_outpost = spec.settings.minerals >= OUTPOST_FROM && spec.clearings_each > FIRST_FREE + 1;
    let fields = [Field::Main, Field::Natural, Field::Middle, Field::Outpost];
    let fields = &fields[..fields.len() - usize::from(!has_outpost)];
    let radius = ARC_RADIUS.min(ARC_SHARE * spec.spacing);
    for (index, &field) in fields.iter().enumerate() {
        let share_of = |total: usize| (index..total).step_by(fields.len()).count();
        let mut glyphs = vec![MINERALS; share_of(spec.settings.minerals)];
        glyphs.resize(glyphs.len() + share_of(spec.settings.gas), GAS);
        let (centre, facing) = centre_and_facing(field, plan, spec);
        sites.field_centres.push(spec.symmetry.tile(centre));
        for (place, &glyph) in glyphs.iter().enumerate() {
            let along_arc = (place as f64 - (glyphs.len() - 1) as f64 / 2.0) * RESOURCE_GAP;
            let point = centre + heading(along_arc / radius).rotate(facing) * radius;
            for player in 0..players {
                let at = put(map, spec.symmetry.image(point, player), glyph, spec)?;
                sites.resources.push(Resource { at, glyph, field });
            }
        }
    }
    Some(sites)
}

/// The centre of the first player's field, and the way from there to its resources: away from the passes.
fn centre_and_facing(field: Field, plan: &Plan, spec: &MapSpec) -> (DVec2, DVec2) {
    let of_kind = |kind: usize| &plan.clearings[kind * spec.settings.players];
    let clearing = match field {
        Field::Main => of_kind(MAIN),
        Field::Natural => of_kind(NATURAL),
        Field::Middle if plan.has_centre => {
            return (DVec2::ZERO, of_kind(MAIN).centre.normalize_or(DVec2::X));
        }
        Field::Middle => of_kind(FIRST_FREE),
        Field::Outpost => of_kind(FIRST_FREE + 1),
    };
    let ways: Vec<DVec2> = clearing
        .passes
        .iter()
        .map(|pass| (plan.clearings[pass.to].centre - clearing.centre).normalize_or_zero())
        .collect();
    let traffic = |facing: &DVec2| ways.iter().map(|way| way.dot(*facing)).fold(-1.0, f64::max);
    let facings = (0..FACINGS).map(|turn| heading(TAU * f64::from(turn) / f64::from(FACINGS)));
    let quietest = facings.min_by(|one, other| traffic(one).total_cmp(&traffic(other)));
    (spec.unwarped(clearing.centre), quietest.unwrap_or(DVec2::X))
}

/// Writes a glyph on the free tile that is nearest to a point.
fn put(map: &mut Grid<char>, point: DVec2, glyph: char, spec: &MapSpec) -> Option<Pos> {
    // Ties go to the tile with the first twin, so that every player's tie is broken alike.
    let rank = |&tile: &Pos| {
        const PRECISION: f64 = 1e6;
        ((spec.symmetry.point(tile).distance_squared(point) * PRECISION) as u64, spec.twins[tile])
    };
    // A tile on a mirror's axis, or in the very centre, is its own image, so only one player could have it.
    let is_free =
        |&tile: &Pos| map.get(tile) == Some(&OPEN) && spec.originals.iter().all(|image| image[tile] != tile);
    let at = SEARCH_REACHES.into_iter().find_map(|reach| {
        let window = Rect::new(spec.symmetry.tile(point), 1, 1).expanded(reach);
        window.tiles().filter(is_free).min_by_key(rank)
    })?;
    map[at] = glyph;
    Some(at)
}
