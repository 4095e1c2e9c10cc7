//! The `grid` step: lays a mission out in equal cells, one room to each, with doors in the middle of
//! their walls.
//!
//! [`embed`] gives each room its cell, [`cell`] fits a shape into that, and [`paint`] digs it.

mod cell;
mod embed;
mod paint;

use self::cell::{CellGeometry, side_toward};
use self::embed::{GridRoom, Reach, count_ways_to_come, embed};
use self::paint::{FittedRoom, GridPainter};
use super::blueprint::Blueprint;
use super::build_order::BuildOrder;
use super::draft::Draft;
use super::furnish::{RoomFloor, furnish};
use super::paint::BoardPainter;
use super::placement::{FloorId, RoomRequest};
use super::shape_layout::ShapeLayout;
use super::shortcuts::ShortcutDigger;
use super::site::Site;
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::limits;
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::base::text::pluralise;
use crate::grammar::graph::Graph;
use crate::grammar::shape::rules::ShapeDerivation;
use crate::grammar::shape::{Piece, ShapeUses, Variant};

/// Derivations tried for a room's shape before it gets a bare one.
const SHAPE_TRIES: usize = 20;
/// With its walls. A corridor through a smaller cell would touch the rooms round it.
const LEAST_CELL_SIDE: i32 = 5;

/// The settings of a `grid` step.
#[derive(Clone, Debug)]
pub struct GridLayout {
    settings: ShapeLayout,
    farthest: Reach,
}

impl GridLayout {
    pub const KEYS: &[&str] = &[
        "shapes",
        "rules",
        "registers",
        "tasks",
        "legend",
        "loops",
        "doors",
        "loose",
        "corridors",
        "width",
        "height",
        "door_width",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        // The shapes are read for narrow doors, since the grid is enlarged as a whole.
        let entries = step.entries()?.iter().filter(|entry| entry.key != "door_width").cloned().collect();
        let narrow = ShapeLayout::read(&Node { span: step.span.clone(), value: Value::Table(entries) })?;
        let has_corridors = step.optional("corridors", Node::boolean)?.unwrap_or(true);
        Ok(Self {
            settings: ShapeLayout { site: Site::read(step)?, ..narrow },
            farthest: if has_corridors { Reach::Stairs } else { Reach::SideBySide },
        })
    }

    pub fn run(&self, graph: &Graph, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Draft> {
        let blueprint = Blueprint::new(graph, &self.settings.tasks)?;
        limits::ROOMS.check(blueprint.rooms.len())?;
        for way in &blueprint.ways {
            way.check_fits_doorway()?;
        }
        let order = BuildOrder::new(&blueprint, self.settings.attachment)?;
        check_sides(&blueprint, &order)?;
        let cells = self.measure_cells(&order.requests, rng)?;
        let placed = self.place(&order.requests, cells, rng)?;

        let bare = Variant::plain(cells.size.x - 2, cells.size.y - 2, 1);
        let mut plan = GridPlan {
            blueprint: &blueprint,
            order: &order,
            placed,
            rooms: Vec::new(),
            derivations: Vec::new(),
        };
        self.choose_shapes(&mut plan, cells, &bare, rng)?;

        let floors = vec![FloorId::new(0); blueprint.rooms.len()];
        let board = BoardPainter::new(&self.settings, &blueprint, &floors, cells.tiles_of(plan.extent()))?;
        let mut painter = GridPainter { board, cells, door_chance: self.settings.door_chance };
        let room_floors = plan.paint(&mut painter, rng, observer)?;
        let mut digger = plan.shortcut_digger(&painter.board.draft, self.settings.loop_chance);
        painter.add_loops(&plan.rooms, &mut digger, rng);

        let mut draft = painter.board.draft;
        for (floor, derivation) in room_floors.into_iter().zip(&plan.derivations) {
            furnish(&mut draft, &blueprint, floor, &derivation.things, rng)?;
        }
        Ok(draft)
    }

    /// A cell is large enough for one shape from each room's rule.
    fn measure_cells(&self, requests: &[RoomRequest], rng: &mut Rng) -> Result<CellGeometry> {
        let mut size = Pos::new(LEAST_CELL_SIDE, LEAST_CELL_SIDE);
        for request in requests {
            let derivation =
                self.settings.grammar.derive(&request.symbol, request.context, &ShapeUses::default(), rng)?;
            if let Some(variant) = room_variants(&derivation).first() {
                size = Pos::new(size.x.max(variant.size.x), size.y.max(variant.size.y));
            }
        }
        Ok(CellGeometry { size, scale: self.settings.site.door_width })
    }

    fn place(&self, requests: &[RoomRequest], cells: CellGeometry, rng: &mut Rng) -> Result<Vec<GridRoom>> {
        let site = self.settings.site.bounds;
        let bounds = cells.cells_within(site);
        let rooms = pluralise(requests.len(), "room");
        let most =
            bounds.width.unwrap_or(i32::MAX).saturating_mul(bounds.height.unwrap_or(i32::MAX)) as usize;
        if requests.len() > most {
            let cell = cells.tiles_of(Rect::new(Pos::default(), 1, 1));
            let (width, height) = (cell.width(), cell.height());
            return Err(Error::unmet(format!(
                "{rooms} of {width}×{height} do not fit in {site}; at most {most} would"
            ))
            .hint("lower `rooms` or `door_width`, or raise `width` or `height`"));
        }
        embed(requests, bounds, self.farthest, rng).ok_or_else(|| {
            let hint = if site.is_bounded() {
                "lower `rooms`, or raise `width` or `height`"
            } else {
                "allow `corridors`, or use the `layout` step"
            };
            Error::unmet(format!("found no cells for the ways between {rooms}")).hint(hint)
        })
    }

    fn choose_shapes<'a>(
        &'a self,
        plan: &mut GridPlan<'a>,
        cells: CellGeometry,
        bare: &'a Variant,
        rng: &mut Rng,
    ) -> Result<()> {
        let mut uses = ShapeUses::default();
        for (index, sides) in plan.door_sides().iter().enumerate() {
            let (request, cell) = (&plan.order.requests[index], plan.placed[index].cell);
            let fit = |variant| cells.fit(variant, cell, sides);
            let (piece, derivation) = match self.derive_shape(request, &uses, fit, rng)? {
                Some(derived) => derived,
                None => (
                    fit(bare).ok_or_else(|| Error::unmet("a cell has no place for a door"))?,
                    ShapeDerivation::default(),
                ),
            };
            uses.add(&derivation);
            plan.rooms.push(FittedRoom { plan: plan.order.rooms[index].plan, cell, piece });
            plan.derivations.push(derivation);
        }
        Ok(())
    }

    /// A shape from the room's rule that `fit` finds a place for, if one turns up.
    fn derive_shape<'a>(
        &'a self,
        request: &RoomRequest,
        uses: &ShapeUses<'a>,
        fit: impl Fn(&'a Variant) -> Option<Piece<'a>>,
        rng: &mut Rng,
    ) -> Result<Option<(Piece<'a>, ShapeDerivation<'a>)>> {
        for _ in 0..SHAPE_TRIES {
            let derivation = self.settings.grammar.derive(&request.symbol, request.context, uses, rng)?;
            let pieces: Vec<Piece<'_>> = room_variants(&derivation).iter().filter_map(&fit).collect();
            if let Some(&piece) = rng.pick(&pieces) {
                return Ok(Some((piece, derivation)));
            }
        }
        Ok(None)
    }
}

/// The orientations of a derivation's last shape. Those before it are passages, which a grid has no place for.
fn room_variants<'a>(derivation: &ShapeDerivation<'a>) -> &'a [Variant] {
    derivation.shapes.last().map_or(&[], |&(template, stretch)| template.variants(stretch))
}

fn check_sides(blueprint: &Blueprint, order: &BuildOrder) -> Result<()> {
    for (room, later) in order.rooms.iter().zip(count_ways_to_come(&order.requests)) {
        let (plan, ways) = (blueprint.room(room.plan), room.ways.len() + later);
        if ways > Dir::ALL.len() {
            return Err(Error::unmet(format!(
                "room {} (`{}`) has {ways} ways, and a cell has four sides",
                plan.id, plan.symbol
            ))
            .hint("split the room in two, or use the `layout` step"));
        }
    }
    Ok(())
}

/// A blueprint whose rooms have cells. The lists are in build order.
struct GridPlan<'a> {
    blueprint: &'a Blueprint,
    order: &'a BuildOrder,
    placed: Vec<GridRoom>,
    rooms: Vec<FittedRoom<'a>>,
    derivations: Vec<ShapeDerivation<'a>>,
}

impl GridPlan<'_> {
    fn extent(&self) -> Rect {
        self.placed.last().map(|room| room.extent).unwrap_or_default()
    }

    /// By room, the sides on which it needs a door.
    fn door_sides(&self) -> Vec<Vec<Dir>> {
        let mut sides = vec![Vec::new(); self.placed.len()];
        for (index, room) in self.placed.iter().enumerate() {
            for route in &room.routes {
                let from = self.placed[route.from.index()].cell;
                sides[route.from.index()].push(side_toward(from, *route.via.first().unwrap_or(&room.cell)));
                if !route.by_stairs {
                    sides[index].push(side_toward(room.cell, *route.via.last().unwrap_or(&from)));
                }
            }
        }
        sides
    }

    /// Digs each room with its ways to earlier ones, and returns the rooms' tiles.
    fn paint(
        &self,
        painter: &mut GridPainter<'_>,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> Result<Vec<RoomFloor>> {
        let mut floors = Vec::new();
        for (index, room) in self.rooms.iter().enumerate() {
            let mut floor = painter.dig_room(room);
            for (route, &way) in self.placed[index].routes.iter().zip(&self.order.rooms[index].ways) {
                let (way, ends) = (&self.blueprint.ways[way], [&self.rooms[route.from.index()], room]);
                if route.by_stairs {
                    painter.dig_stairs(way, ends, route, &mut floor)?;
                } else if !painter.dig_way(way, ends, &route.via, rng) {
                    return Err(Error::unmet("a room has no place for a door"));
                }
            }
            floors.push(floor);
            let area =
                painter.cells.tiles_of(Rect::new(room.cell, 1, 1)).shifted(painter.board.offset(room.plan));
            let draft = &mut painter.board.draft;
            draft.level.rooms[room.plan.index()].cell = Some(room.cell - self.extent().min);
            draft.report_room(room.plan, &self.derivations[index].rules, area, observer);
        }
        Ok(floors)
    }

    fn shortcut_digger(&self, draft: &Draft, chance: f64) -> ShortcutDigger {
        let mut zones = vec![None; self.rooms.len()];
        for (room, request) in self.rooms.iter().zip(&self.order.requests) {
            zones[room.plan.index()] = request.host_zone;
        }
        let mut digger = ShortcutDigger::new(draft, zones, chance);
        for (room, placed) in self.rooms.iter().zip(&self.placed) {
            for route in &placed.routes {
                digger.note_joined(self.order.plan_of(route.from), room.plan);
            }
        }
        digger
    }
}
