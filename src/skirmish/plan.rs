//! From a genome to the plan of a map: clearings, and the passes that join them.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::DVec2;
use petgraph::unionfind::UnionFind;

use super::genome::{MapGenome, Trait};
use super::spec::MapSpec;
use super::symmetry::heading;

/// The kinds of clearing with a fixed job. The rest lie wherever their genes say.
pub const MAIN: usize = 0;
pub const NATURAL: usize = 1;
pub const FIRST_FREE: usize = 2;

/// The values that a gene of 0 and a gene of 1 stand for.
type Span = (f64, f64);

/// In radians: how far the main strays from the seed's bearing, and the natural from the way to the centre.
const MAIN_SWING: Span = (-0.25, 0.25);
const NATURAL_SWING: Span = (-1.35, 1.35);
/// As a share of the way from the centre to the edge.
const MAIN_OUTWARDNESS: Span = (0.85, 1.0);
/// These are in units of the spacing of clearings.
const NATURAL_DISTANCE: Span = (0.95, 1.1);
const HOME_RADIUS: Span = (0.5, 0.75);
const RADIUS: Span = (0.42, 0.8);
const EDGE_MARGIN: f64 = 0.46;
const ELBOW_ROOM: f64 = 0.95;
const MAIN_ELBOW_ROOM: f64 = 1.1;
const CENTRE_ELBOW_ROOM: f64 = 1.0;
const WIDEST_PASS: f64 = 0.9;
/// These are in tiles.
const RIDGE_THICKNESS: Span = (2.8, 6.0);
pub const NARROWEST_PASS: f64 = 3.2;
const WIDEST_PASS_OF_NATURAL: f64 = 5.5;
const RAMP_WIDTH: f64 = 3.4;
/// With a lower gene, there is no clearing in the centre, or no pass between two neighbours.
const NO_CENTRE_BELOW: f64 = 0.3;
const NO_PASS_BELOW: f64 = 0.25;
/// The share of the widest pass that a map's openness allows.
const OPENNESS: Span = (0.0, 1.3);
const SPREADING_ROUNDS: usize = 6;

pub struct Clearing {
    /// Clearings of one kind are images of each other.
    pub kind: usize,
    pub centre: DVec2,
    pub radius: f64,
    pub passes: Vec<Pass>,
}

/// A straight way to the centre of another clearing.
pub struct Pass {
    pub to: usize,
    pub width: f64,
}

pub struct Plan {
    /// By kind and then by player. The one in the centre, if any, is last.
    pub clearings: Vec<Clearing>,
    pub has_centre: bool,
    pub ridge_thickness: f64,
}

impl Plan {
    pub fn new(genome: &MapGenome, spec: &MapSpec) -> Self {
        let centre_gene = genome.of_trait(Trait::Centre);
        let has_centre = centre_gene >= NO_CENTRE_BELOW;
        let mut centres = first_centres(genome, spec);
        for _ in 0..SPREADING_ROUNDS {
            spread(&mut centres, has_centre, spec);
        }
        let mut clearings = Vec::new();
        for (kind, &first) in centres.iter().enumerate() {
            let span = if kind < FIRST_FREE { HOME_RADIUS } else { RADIUS };
            let radius = within(span, genome.of_clearing(kind).size) * spec.spacing;
            for player in 0..spec.settings.players {
                let centre = spec.symmetry.image(first, player);
                clearings.push(Clearing { kind, centre, radius, passes: Vec::new() });
            }
        }
        if has_centre {
            let radius = within(RADIUS, centre_gene) * spec.spacing;
            clearings.push(Clearing { kind: centres.len(), centre: DVec2::ZERO, radius, passes: Vec::new() });
        }
        let ridge_thickness = within(RIDGE_THICKNESS, genome.of_trait(Trait::RidgeThickness));
        let mut plan = Self { clearings, has_centre, ridge_thickness };
        plan.open_passes(genome, spec);
        plan
    }

    /// A main has one way out, to its natural. Other neighbours are joined if their gene says so, or if
    /// the map would otherwise fall apart (Kruskal's algorithm).
    fn open_passes(&mut self, genome: &MapGenome, spec: &MapSpec) {
        let players = spec.settings.players;
        for player in 0..players {
            self.join(MAIN * players + player, NATURAL * players + player, RAMP_WIDTH);
        }
        let mut candidates = Vec::new();
        for one in NATURAL * players..self.clearings.len() {
            for other in (NATURAL * players..one).filter(|&other| self.are_neighbours(one, other)) {
                let gene = genome.of_pass(self.clearings[one].kind, self.clearings[other].kind, spec);
                candidates.push((gene, one, other));
            }
        }
        candidates.sort_by(|one, other| other.0.total_cmp(&one.0));
        let widening = within(OPENNESS, genome.of_trait(Trait::Openness)) * WIDEST_PASS * spec.spacing;
        let mut joined = UnionFind::new(self.clearings.len());
        // Passes that share a gene open together, which keeps the symmetry.
        for alike in candidates.chunk_by(|one, other| one.0 == other.0) {
            let is_needed = alike.iter().any(|&(_, one, other)| !joined.equiv(one, other));
            for &(gene, one, other) in alike {
                if is_needed || gene >= NO_PASS_BELOW {
                    joined.union(one, other);
                    let width = NARROWEST_PASS + gene * gene * widening;
                    let is_of_natural = self.clearings[other].kind == NATURAL;
                    self.join(
                        one,
                        other,
                        if is_of_natural { width.min(WIDEST_PASS_OF_NATURAL) } else { width },
                    );
                }
            }
        }
    }

    fn join(&mut self, one: usize, other: usize, width: f64) {
        self.clearings[one].passes.push(Pass { to: other, width });
        self.clearings[other].passes.push(Pass { to: one, width });
    }

    /// Whether no third clearing is nearer to the point midway between two (the *Gabriel graph*).
    fn are_neighbours(&self, one: usize, other: usize) -> bool {
        /// Lets the two themselves pass, whatever the rounding.
        const TOLERANCE: f64 = 0.999;
        let midway = self.clearings[one].centre.midpoint(self.clearings[other].centre);
        let reach = midway.distance_squared(self.clearings[one].centre) * TOLERANCE;
        self.clearings.iter().all(|third| third.centre.distance_squared(midway) >= reach)
    }
}

fn within((low, high): Span, gene: f64) -> f64 {
    low + (high - low) * gene
}

/// The first player's clearings, by kind, where their genes put them.
fn first_centres(genome: &MapGenome, spec: &MapSpec) -> Vec<DVec2> {
    let at_polar = |angle: f64, outwardness: f64| {
        let ray = heading(angle) * spec.symmetry.half;
        ray * outwardness / spec.symmetry.outwardness(ray, EDGE_MARGIN * spec.spacing)
    };
    let genes = genome.of_clearing(MAIN);
    let main =
        at_polar(spec.bearing + within(MAIN_SWING, genes.angle), within(MAIN_OUTWARDNESS, genes.distance));
    let genes = genome.of_clearing(NATURAL);
    let way = heading(within(NATURAL_SWING, genes.angle)).rotate(-main.normalize_or_zero());
    let natural = main + way * within(NATURAL_DISTANCE, genes.distance) * spec.spacing;

    let mut centres = vec![main, inland(natural, spec)];
    let (start, sector) = if spec.symmetry.is_mirrored() {
        (PI, FRAC_PI_2)
    } else {
        (spec.bearing, TAU / spec.settings.players as f64)
    };
    for kind in FIRST_FREE..spec.clearings_each {
        let genes = genome.of_clearing(kind);
        // The root spreads them evenly over the area.
        centres.push(at_polar(start + sector * genes.angle, genes.distance.sqrt()));
    }
    centres
}

/// Pushes each clearing but the main away from those that crowd it, so that every genome has room for its ridges.
fn spread(centres: &mut [DVec2], has_centre: bool, spec: &MapSpec) {
    let push = |from: DVec2, to: DVec2, room: f64| {
        let room = room * spec.spacing;
        if from.distance_squared(to) >= room * room {
            return DVec2::ZERO;
        }
        (to - from).normalize_or_zero() * (room - from.distance(to)) / 2.0
    };
    for kind in NATURAL..centres.len() {
        let centre = centres[kind];
        let mut shift = if has_centre { push(DVec2::ZERO, centre, CENTRE_ELBOW_ROOM) } else { DVec2::ZERO };
        for (other_kind, &other) in centres.iter().enumerate() {
            let room = match (kind, other_kind) {
                // Free clearings make way for a natural, which has to stay by its main.
                (NATURAL, FIRST_FREE..) => continue,
                (FIRST_FREE.., MAIN) => MAIN_ELBOW_ROOM,
                _ => ELBOW_ROOM,
            };
            for player in usize::from(other_kind == kind)..spec.settings.players {
                shift += push(spec.symmetry.image(other, player), centre, room);
            }
        }
        centres[kind] = inland(centre + shift, spec);
    }
}

/// The point, drawn in from the edge if a clearing would not fit there.
fn inland(point: DVec2, spec: &MapSpec) -> DVec2 {
    point / spec.symmetry.outwardness(point, EDGE_MARGIN * spec.spacing).max(1.0)
}
