//! The `landmarks` step: lakes, rivers, chasms, moats, great halls and roots that span several rooms.
//!
//! As in Brian Walker's Brogue, a landmark is laid over rooms and walls alike. Here the mission says where,
//! and the level's links stay exactly as they were: where water takes the place of a wall, the rooms can
//! see each other but are still apart, and where it takes the floor, bridges and ledges keep every way open.
//!
//! | stage | module |
//! |---|---|
//! | what a recipe asks for | [`kind`] |
//! | the room that it lies round, and the rooms that it gives a view of | [`anchor`] |
//! | the tiles that it must leave alone | [`limits`], with [`shores`] |
//! | the tiles that it covers | [`outline`] |
//! | what stays dry, so that every way is still open | [`crossings`] |
//! | the new terrain, and new places for what stood there | [`flood`] |
//! | windows in what still hides a sight | [`sightline`] |
//! | in place of the last four: walls taken down between rooms | [`hall`] |

mod anchor;
mod crossings;
mod flood;
mod hall;
mod kind;
mod limits;
mod outline;
mod shores;
mod sightline;

use self::anchor::{Anchor, anchor_at, anchor_on_route};
use self::crossings::plan_crossings;
use self::kind::{Form, LandmarkKind, MAX_COUNT};
use self::limits::Limits;
pub use self::outline::Stroke;
use self::outline::outline;
use self::shores::OpenedTerrain;
use super::blueprint::PlanId;
use super::draft::Draft;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::name::Symbol;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::level::terrain::{Legend, Terrain};

/// Outlines tried for one landmark before it is left out.
const OUTLINE_TRIES: usize = 4;

/// The settings of a `landmarks` step.
#[derive(Clone, Debug)]
pub struct Landmarks {
    kinds: Vec<LandmarkKind>,
    /// How many of the kinds that name no task are laid on the route.
    count: usize,
    /// The tasks whose rooms should be seen across a landmark.
    sights: Vec<Symbol>,
    /// Whether a gate that `crosses` a landmark's terrain gives way to that terrain.
    opens_terrain: bool,
    new_terrains: Vec<Terrain>,
}

impl Landmarks {
    pub const KEYS: &[&str] = &["kinds", "count", "sights", "opens", "legend"];

    pub fn read(step: &Node) -> Result<Self> {
        let legend = Legend::for_step(step)?;
        Ok(Self {
            kinds: step
                .table("kinds")?
                .iter()
                .map(|entry| LandmarkKind::read(entry, &legend))
                .collect::<Result<_>>()?,
            count: step.optional("count", |count| count.integer(0..=MAX_COUNT))?.unwrap_or(1),
            sights: step.list_of("sights", |task| task.text().map(Symbol::from))?,
            opens_terrain: step.optional("opens", Node::boolean)?.unwrap_or(false),
            new_terrains: Legend::additions(step)?,
        })
    }

    pub fn needs_drawing(&self) -> bool {
        self.kinds.iter().any(|kind| kind.form == Form::Drawing)
    }

    /// `drawing` has its root at the origin, and reaches about 1 from there.
    pub fn run(&self, draft: &mut Draft, drawing: &[Stroke], rng: &mut Rng, observer: &mut Observer<'_>) {
        for terrain in &self.new_terrains {
            draft.level.legend.insert(terrain.clone());
        }
        let glyphs = self.kinds.iter().filter(|_| self.opens_terrain).filter_map(|kind| kind.terrain);
        let opened = OpenedTerrain::find_all(draft, glyphs);
        let mut layer = LandmarkLayer { draft, drawing, opened, sights: &self.sights, taken: Vec::new() };

        for kind in &self.kinds {
            let mut rooms = layer.rooms_named(&kind.at);
            rooms.retain(|_| rng.chance(kind.chance));
            for room in rooms.into_iter().take(kind.limit) {
                let anchor = anchor_at(layer.draft, room, kind, &self.sights);
                layer.lay(kind, anchor, rng, observer);
            }
        }
        let weights = || self.kinds.iter().map(|kind| if kind.at.is_empty() { kind.chance } else { 0.0 });
        for index in 0..self.count {
            rng.begin_choice("landmark", index);
            let Some(kind) = rng.weighted(weights()).map(|index| &self.kinds[index]) else { break };
            if let Some(anchor) = anchor_on_route(layer.draft, kind, &self.sights, &layer.taken, rng) {
                layer.lay(kind, anchor, rng, observer);
            }
        }
    }
}

/// A draft that is getting its landmarks.
struct LandmarkLayer<'a> {
    draft: &'a mut Draft,
    drawing: &'a [Stroke],
    opened: Vec<OpenedTerrain>,
    sights: &'a [Symbol],
    /// The middles of those so far.
    taken: Vec<Pos>,
}

impl LandmarkLayer<'_> {
    fn rooms_named(&self, names: &[Symbol]) -> Vec<PlanId> {
        self.draft.room_ids().filter(|&room| self.draft.is_named(room, names)).collect()
    }

    fn lay(&mut self, kind: &LandmarkKind, mut anchor: Anchor, rng: &mut Rng, observer: &mut Observer<'_>) {
        if let Some(opened) = self.opened.iter().find(|opened| Some(opened.glyph) == kind.terrain) {
            anchor.fords = opened.gates_out_of(self.draft, anchor.room);
        }
        let changed = match kind.form {
            Form::Hall => hall::open_hall(self.draft, kind, anchor.room, self.sights, rng),
            _ => self.lay_terrain(kind, &anchor, rng).unwrap_or_default(),
        };
        let Some(area) = Rect::bounding(changed.iter().copied()) else { return };
        self.taken.push(anchor.centre);
        observer.emit(|listener| listener.on_rule(kind.name.as_str()));
        observer.emit(|listener| listener.on_site(area, &|at| changed.contains(&at)));
        observer.emit(|listener| listener.on_frame(&|| Preview::Grid(self.draft.level.map.clone())));
    }

    /// Returns the tiles that it changed, or `None` with nothing changed.
    fn lay_terrain(&mut self, kind: &LandmarkKind, anchor: &Anchor, rng: &mut Rng) -> Option<Vec<Pos>> {
        let terrain = kind.terrain?;
        let opened = self.opened.iter().find(|opened| opened.glyph == terrain);
        let limits = Limits::new(self.draft, kind, anchor, opened);
        if self.draft.level.legend.is_walkable(terrain) {
            let tiles = outline(self.draft, kind, anchor, &limits, self.drawing, rng);
            return Some(flood::overlay(self.draft, kind, terrain, &tiles));
        }
        let plan = (0..OUTLINE_TRIES).find_map(|_| {
            let tiles = outline(self.draft, kind, anchor, &limits, self.drawing, rng);
            plan_crossings(self.draft, &tiles, &limits, opened)
        })?;
        let mut changed = flood::flood(self.draft, kind, terrain, &plan, anchor, rng);
        let windows = sightline::open_sightlines(self.draft, anchor, &changed);
        changed.extend(windows);
        Some(changed)
    }
}
