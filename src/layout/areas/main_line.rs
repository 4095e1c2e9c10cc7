//! Chooses places for gates along the tree's longest path, and works out how each area lies.

use std::cmp::Reverse;

use super::tree::{AreaBorder, AreaTree};
use crate::base::error::{Error, Result};

/// A chokepoint this much wider is worth being one area nearer to an even share.
const WIDTH_PER_UNEVEN_AREA: f64 = 4.0;
/// In a tree with more areas than this, one area more or less matters less, in proportion.
const FULL_WEIGHT_AREAS: f64 = 16.0;
/// The fewest areas in a zone that ends at a gate.
const MIN_ZONE_AREAS: usize = 2;

/// How an area lies in the tree.
pub struct AreaFacts {
    pub area: usize,
    /// Its distance from the root.
    pub depth: usize,
    pub is_on_main_line: bool,
    pub ends_main_line: bool,
    /// The tiles of border to close if its way in is to be the only one. Low at a chokepoint.
    pub cut_width: usize,
    /// n if its way in is the nth gate, or else 0.
    pub gate: usize,
    /// How many gates lie before it.
    pub zone: usize,
    /// Its rank in its zone: 1 is furthest from the main line. The root comes last.
    pub remoteness_rank: usize,
}

/// The facts of every area in the tree. Fails if there is no space for `gate_count` gates.
pub fn describe_areas(tree: &AreaTree, borders: &[AreaBorder], gate_count: usize) -> Result<Vec<AreaFacts>> {
    let main_line = tree.main_line();
    let cut_widths = tree.cut_widths(borders);
    let gates = choose_gates(tree, &main_line, &cut_widths, gate_count)?;

    let mut zones = vec![0; tree.parents.len()];
    let mut distances_from_line = vec![0; tree.parents.len()];
    for &area in &tree.order {
        let Some(parent) = tree.parents[area] else { continue };
        zones[area] = gates[area].max(zones[parent]);
        let is_on_main_line = main_line[tree.depths[area]] == area;
        if !is_on_main_line {
            distances_from_line[area] = distances_from_line[parent] + 1;
        }
    }

    let mut ranked = tree.order.clone();
    ranked.sort_by_key(|&area| (zones[area], area == tree.root(), Reverse(distances_from_line[area])));
    let mut facts = Vec::new();
    for zone in ranked.chunk_by(|&a, &b| zones[a] == zones[b]) {
        for (index, &area) in zone.iter().enumerate() {
            facts.push(AreaFacts {
                area,
                depth: tree.depths[area],
                is_on_main_line: distances_from_line[area] == 0,
                ends_main_line: area == tree.deepest(),
                cut_width: cut_widths[area],
                gate: gates[area],
                zone: zones[area],
                remoteness_rank: index + 1,
            });
        }
    }
    Ok(facts)
}

/// By area: n if its way in is the nth gate, or else 0.
///
/// The gates are chosen one by one from the root. Each is at a narrow place, and close to where it would
/// give the zone before it an even share of the areas that are left.
fn choose_gates(
    tree: &AreaTree,
    main_line: &[usize],
    cut_widths: &[usize],
    gate_count: usize,
) -> Result<Vec<usize>> {
    let area_count = tree.order.len();
    let subtree_sizes = tree.subtree_sizes();
    let evenness_weight = (FULL_WEIGHT_AREAS / area_count as f64).min(1.0);
    let mut gates = vec![0; tree.parents.len()];
    // Where on the main line the zone before the next gate begins.
    let mut zone_start = 0;
    for gate in 1..=gate_count {
        let later_gates = gate_count - gate;
        let areas_left = subtree_sizes[main_line[zone_start]];
        let even_share = areas_left as f64 / (later_gates + 2) as f64;

        let mut best = None;
        let mut best_cost = f64::INFINITY;
        for (index, &area) in main_line.iter().enumerate().skip(zone_start + 1) {
            let zone_size = areas_left - subtree_sizes[area];
            let leaves_space =
                subtree_sizes[area] > MIN_ZONE_AREAS * later_gates && index + later_gates < main_line.len();
            let unevenness = (zone_size as f64 - even_share).abs();
            let cost = cut_widths[area] as f64 + WIDTH_PER_UNEVEN_AREA * unevenness * evenness_weight;
            if zone_size >= MIN_ZONE_AREAS && leaves_space && cost < best_cost {
                best = Some(index);
                best_cost = cost;
            }
        }
        zone_start = best
            .ok_or_else(|| Error::unmet(format!("{area_count} areas are too few for {gate_count} gates")))?;
        gates[main_line[zone_start]] = gate;
    }
    Ok(gates)
}
