//! Lays out any graph: draws it in the plane, puts a room on each node, digs each edge, and then
//! squeezes and nudges the rooms together. An edge that cannot be dug is left for stairs.

use super::corridor::{Effort, route, stub};
use super::occupancy::Occupancy;
use super::squeeze::squeeze;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::limits;
use crate::base::random::Rng;
use crate::grammar::shape::template::{Connector, Piece, Variant};
use crate::layout::planar::{self, Pair, Point};

/// The drawing is made with round rooms, and stretched across by this much.
const STRETCH: f64 = 1.8;
const MARGIN: i32 = 24;
/// Each try after a failure is this much roomier.
const GROWTH: f64 = 1.25;
const TRIES: usize = 7;
/// Steps of route finding, for each room: in all tries together, and then in nudging.
const DIGGING: usize = 12_000;
const NUDGING: usize = 800;
/// Tiles looked at in the search for seams, for each room.
const CARVING: usize = 100_000;

/// An edge to dig.
#[derive(Clone, Copy, Debug)]
pub struct ConnectionRequest {
    pub from: usize,
    pub to: usize,
    /// The tiles that its gates take.
    pub gates: usize,
    /// Whether it may simply be left out.
    pub optional: bool,
}

#[derive(Clone, Debug)]
pub enum Connection {
    /// From one room to the other, doorways included.
    Corridor(Vec<Pos>),
    /// For stairs. If there are gates, a dead end out of the `from` room holds them and the stairs.
    Stairs(Vec<Pos>),
}

impl Connection {
    pub fn tiles(&self) -> &[Pos] {
        let (Self::Corridor(tiles) | Self::Stairs(tiles)) = self;
        tiles
    }
}

pub struct Network<'a> {
    pub rooms: Vec<Piece<'a>>,
    /// By demand.
    pub outcomes: Vec<Connection>,
    demands: &'a [ConnectionRequest],
    board: Occupancy,
}

impl<'a> Network<'a> {
    pub fn build(shapes: &'a [Variant], demands: &'a [ConnectionRequest], rng: &mut Rng) -> Result<Self> {
        let pair = |demand: &ConnectionRequest| (demand.from.min(demand.to), demand.from.max(demand.to));
        let mut edges: Vec<(Pair, usize)> =
            demands.iter().map(|it| (pair(it), if it.optional { 1 } else { 1000 + it.gates })).collect();
        edges.sort_by_key(|&(pair, cost)| (pair, std::cmp::Reverse(cost)));
        edges.dedup_by_key(|edge| edge.0);
        let radii: Vec<f64> = shapes
            .iter()
            .map(|shape| (f64::from(shape.size.x) / STRETCH + f64::from(shape.size.y)) / 4.0)
            .collect();
        let drawing = planar::draw(&radii, &edges, rng);
        let mut undug: Vec<bool> =
            demands.iter().map(|it| drawing.left_out.binary_search(&pair(it)).is_ok()).collect();
        let mut order: Vec<usize> = (0..demands.len()).collect();
        let span = |demand: &ConnectionRequest| {
            spot(drawing.points[demand.from], 1.0).distance(spot(drawing.points[demand.to], 1.0))
        };
        order.sort_by_key(|&index| span(&demands[index]));

        let (mut scale, mut work, mut best) =
            (1.15, DIGGING * (shapes.len() + 20), None::<(usize, f64, Vec<usize>, Vec<usize>)>);
        for _ in 0..TRIES {
            let mut network = Self::place(shapes, demands, &drawing.points, scale)?;
            let failed = network.dig(&order, &undug, &mut work);
            if failed.is_empty() {
                return Ok(network.nudged());
            }
            let cost = failed.iter().map(|&index| if demands[index].optional { 1 } else { 1000 }).sum();
            if best.as_ref().is_none_or(|best| cost < best.0) {
                best = Some((cost, scale, order.clone(), failed.clone()));
            }
            if work == 0 {
                break;
            }
            // Those that were shut out go first next time.
            order.sort_by_key(|index| !failed.contains(index));
            scale *= GROWTH;
        }
        let (_, mut scale, order, mut failed) = best.unwrap_or_default();
        for _ in 0..TRIES {
            // A dead end that found no place needs more space; anything else becomes stairs.
            if failed.iter().fold(false, |stuck, &index| std::mem::replace(&mut undug[index], true) | stuck) {
                scale *= GROWTH;
            }
            let mut network = Self::place(shapes, demands, &drawing.points, scale)?;
            failed = network.dig(&order, &undug, &mut (DIGGING * (shapes.len() + 20)));
            if failed.iter().all(|&index| !undug[index] && network.give_up(index)) {
                return Ok(network.nudged());
            }
        }
        Err(Error::unmet("a room has more locked connections than its walls can hold"))
    }

    /// Puts each room at the free place nearest its point, the largest first.
    fn place(
        shapes: &'a [Variant],
        demands: &'a [ConnectionRequest],
        points: &[Point],
        scale: f64,
    ) -> Result<Self> {
        let furthest =
            points.iter().map(|point| (point.x * STRETCH).abs().max(point.y.abs())).fold(1.0, f64::max);
        let scale = scale.min((limits::GRID_SIDE.max as f64 / 2.0 - 100.0) / furthest);
        let spots: Vec<Pos> = points.iter().map(|&point| spot(point, scale)).collect();
        let largest = shapes.iter().map(|shape| shape.size.x.max(shape.size.y)).max().unwrap_or(0);
        let bounds = Rect::bounding(spots.iter().copied())
            .ok_or_else(|| Error::input("the graph is empty"))?
            .expanded(MARGIN + largest);
        let side = bounds.width().max(bounds.height());
        limits::GRID_SIDE.check(side as usize)?;
        let rooms = shapes.iter().map(|variant| Piece { variant, origin: Pos::default() }).collect();
        let mut network = Self {
            rooms,
            outcomes: vec![Connection::Stairs(Vec::new()); demands.len()],
            demands,
            board: Occupancy::new(side),
        };
        let mut order: Vec<usize> = (0..shapes.len()).collect();
        order.sort_by_key(|&room| std::cmp::Reverse(shapes[room].tiles.len()));
        for room in order {
            let variant = &shapes[room];
            let corner =
                Rect::new(spots[room] - bounds.min - Pos::new(variant.size.x / 2, variant.size.y / 2), 1, 1);
            let mut nearby = (0..side)
                .flat_map(|distance| corner.expanded(distance).border())
                .map(|origin| Piece { variant, origin });
            network.rooms[room] = nearby
                .find(|piece| network.board.fits(piece))
                .ok_or_else(|| Error::unmet("found no place for a room"))?;
            network.board.toggle_piece(&network.rooms[room]);
        }
        Ok(network)
    }

    /// Returns the demands that it could not meet.
    fn dig(&mut self, order: &[usize], undug: &[bool], work: &mut usize) -> Vec<usize> {
        let mut failed: Vec<usize> =
            order.iter().copied().filter(|&index| undug[index] && !self.give_up(index)).collect();
        for &index in order.iter().filter(|&&index| !undug[index]) {
            let ConnectionRequest { from, to, .. } = self.demands[index];
            let longest =
                70 + 2 * self.rooms[from].bounds().centre().distance(self.rooms[to].bounds().centre());
            match self.corridor(index, longest, true, work) {
                Some(tiles) => self.set(index, Connection::Corridor(tiles)),
                None => failed.push(index),
            }
        }
        failed
    }

    fn connectors(&self, room: usize) -> Vec<Connector> {
        self.rooms[room].connectors().collect()
    }

    fn corridor(&self, index: usize, longest: i32, guided: bool, work: &mut usize) -> Option<Vec<Pos>> {
        let ConnectionRequest { from, to, gates, .. } = self.demands[index];
        let allowed = (40 * longest.max(0) as usize).min(*work);
        let mut effort = Effort {
            shortest: gates,
            longest,
            steps: allowed,
            guide: guided.then(|| [from, to].map(|room| self.rooms[room].bounds().centre())),
        };
        let found = route(&self.board, &self.connectors(from), &self.connectors(to), &mut effort);
        *work = work.saturating_sub(allowed - effort.steps + 20);
        found
    }

    /// Leaves a demand for stairs, and tells whether its gates found a place.
    fn give_up(&mut self, index: usize) -> bool {
        let ConnectionRequest { from, gates, optional, .. } = self.demands[index];
        // After the gates, a tile to step off the stairs onto, and the stairs.
        let tiles = if gates == 0 || optional {
            Some(Vec::new())
        } else {
            stub(&self.board, &self.connectors(from), gates + 2)
        };
        tiles.map(|tiles| self.set(index, Connection::Stairs(tiles))).is_some()
    }

    fn set(&mut self, index: usize, outcome: Connection) {
        self.outcomes[index].tiles().iter().chain(outcome.tiles()).for_each(|&tile| self.board.toggle(tile));
        self.outcomes[index] = outcome;
    }

    /// Takes the slack out of the corridors, by turns moving whole parts of the map and single rooms.
    fn nudged(mut self) -> Self {
        let mut own = vec![Vec::new(); self.rooms.len()];
        for (index, demand) in
            self.demands.iter().enumerate().filter(|(index, _)| !self.outcomes[*index].tiles().is_empty())
        {
            own[demand.from].push(index);
            own[demand.to].push(index);
        }
        let mut work = NUDGING * (self.rooms.len() + 20);
        let mut carving = (CARVING * (self.rooms.len() + 20)).max(self.rooms.len() * self.rooms.len() * 300);
        let kept: Vec<usize> = self.demands.iter().map(|demand| demand.gates.max(1)).collect();
        for pass in 0..=24 {
            if pass % 3 == 0 && carving > 0 {
                self.toggle_all();
                squeeze(&mut self.rooms, &mut self.outcomes, &kept, &mut carving);
                self.toggle_all();
            }
            let middle = Rect::bounding(self.rooms.iter().map(|room| room.bounds().centre()))
                .map_or(Pos::default(), Rect::centre);
            for (room, own) in own.iter().enumerate() {
                if work > 0
                    && own.iter().all(|&index| matches!(self.outcomes[index], Connection::Corridor(_)))
                {
                    self.nudge(room, own, middle, pass, &mut work);
                }
            }
        }
        self
    }

    fn toggle_all(&mut self) {
        self.rooms.iter().for_each(|room| self.board.toggle_piece(room));
        self.outcomes.iter().flat_map(Connection::tiles).for_each(|&tile| self.board.toggle(tile));
    }

    fn nudge(&mut self, room: usize, own: &[usize], middle: Pos, pass: usize, work: &mut usize) {
        let (old, centre) = (self.rooms[room], self.rooms[room].bounds().centre());
        let before: Vec<Connection> = own.iter().map(|&index| self.outcomes[index].clone()).collect();
        // Along a corridor to take up its slack, or on every third pass toward the middle.
        let pulled = own.iter().zip(&before).filter(|(_, it)| it.tiles().len() > 1).cycle().nth(pass);
        let pull = match pulled.map(|(&index, it)| (self.demands[index].from == room, it.tiles())) {
            Some((true, [near, .., far]) | (false, [far, .., near])) if pass % 3 != 2 => *far - *near,
            _ => Pos::new((middle.x - centre.x).clamp(-3, 3), (middle.y - centre.y).clamp(-2, 2)),
        };
        own.iter().for_each(|&index| self.set(index, Connection::Stairs(Vec::new())));
        self.board.toggle_piece(&old);
        let half = Pos::new(pull.x / 2, pull.y / 2);
        let shifts = [
            pull,
            Pos::new(pull.x, 0),
            Pos::new(0, pull.y),
            half,
            Pos::new(pull.x.signum(), 0),
            Pos::new(0, pull.y.signum()),
        ];
        let mut places = shifts
            .into_iter()
            .filter(|&shift| shift != Pos::default())
            .map(|shift| Piece { origin: old.origin + shift, ..old });
        if let Some(moved) = places.find(|piece| self.board.fits(piece)) {
            self.rooms[room] = moved;
            self.board.toggle_piece(&moved);
            let sprawl = |at: Pos| (at.x - middle.x).abs() + 2 * (at.y - middle.y).abs();
            let mut spare = before.iter().map(|it| it.tiles().len() as i32).sum::<i32>()
                + (sprawl(centre) - sprawl(moved.bounds().centre())).div_euclid(2);
            let all_dug = own.iter().all(|&index| {
                let found = self.corridor(index, spare, false, work);
                spare -= found.as_ref().map_or(0, Vec::len) as i32;
                found.map(|tiles| self.set(index, Connection::Corridor(tiles))).is_some() && spare >= 0
            });
            if all_dug {
                return;
            }
            own.iter().for_each(|&index| self.set(index, Connection::Stairs(Vec::new())));
            self.board.toggle_piece(&moved);
        }
        self.rooms[room] = old;
        self.board.toggle_piece(&old);
        own.iter().zip(before).for_each(|(&index, outcome)| self.set(index, outcome));
    }
}

fn spot(point: Point, scale: f64) -> Pos {
    Pos::new((point.x * scale * STRETCH) as i32, (point.y * scale) as i32)
}
