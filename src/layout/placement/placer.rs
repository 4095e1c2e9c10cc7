//! Places one room after another, each at the fittest of the places tried.

use super::corridor::{Effort, route};
use super::fitness::{Judge, best_lane};
use super::occupancy::Occupancy;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::name::{Symbol, id_type};
use crate::base::random::Rng;
use crate::grammar::shape::rules::{ShapeContext, ShapeDerivation, ShapeGrammar};
use crate::grammar::shape::template::{Connector, Piece};

/// Derivations tried for one room before earlier rooms are taken up again.
const ROUNDS: usize = 6;
/// Places tried for one derivation, and how many that fit are enough to choose from.
const TRIES: usize = 140;
const ENOUGH: usize = 20;
/// The longest corridor that is dug to join two paths.
const LONGEST_JOIN: i32 = 32;

id_type! {
    /// A room's place in the order of building.
    RoomIndex
}

id_type! {
    /// A set of rooms that the player can move among freely.
    Ward
}

/// A room to place. Those it refers to come earlier in the list.
#[derive(Clone, Debug)]
pub struct Request {
    pub symbol: Symbol,
    pub context: ShapeContext,
    /// The room to open off.
    pub parent: Option<RoomIndex>,
    /// Where another room of this ward may stand in for the parent.
    pub loose_in: Option<Ward>,
    /// The ward in which this room may stand in for others.
    pub hosts: Option<Ward>,
    /// Further rooms to dig a corridor from.
    pub joins: Vec<RoomIndex>,
    /// Rooms at which a loop through this one will close, with the doorways still to come before each.
    pub targets: Vec<(RoomIndex, usize)>,
    /// How many later rooms it must be joined to.
    pub pending: usize,
    /// How many rooms lie beyond it.
    pub beyond: usize,
}

/// The way into a room.
#[derive(Clone, Debug)]
pub struct Passage {
    pub from: RoomIndex,
    /// The last is the doorway.
    pub tiles: Vec<Pos>,
}

#[derive(Clone, Debug)]
pub struct PlacedRoom<'a> {
    pub room: Piece<'a>,
    /// The shapes between the room it opens off and its doorway.
    pub approach: Vec<Piece<'a>>,
    /// First the way from the room it opens off, then one for each of its joins.
    pub passages: Vec<Passage>,
    pub things: Vec<&'a Symbol>,
    pub rules: Vec<&'a Symbol>,
    /// The whole level's, with this room in it.
    bounds: Rect,
    /// Ground kept clear for its last branch while the others are built.
    lane: Option<Rect>,
    /// How many connectors the room it opens off had before.
    connectors_before: usize,
}

pub struct Layout<'a> {
    grammar: &'a ShapeGrammar,
    board: Occupancy,
    /// How many rooms to take up at the next dead end.
    setback: usize,
    rooms: Vec<PlacedRoom<'a>>,
    /// By room. The spare connectors of a fork belong to the room that it leads out of.
    connectors: Vec<Vec<Connector>>,
    /// By ward, in the order of building.
    hosts: Vec<Vec<RoomIndex>>,
    /// By room: the last to open off it, and the nearest ancestor that has one still to come.
    last_child: Vec<usize>,
    waiting: Vec<Option<RoomIndex>>,
}

#[derive(Clone, Default)]
struct Candidate<'a> {
    pieces: Vec<Piece<'a>>,
    doorways: Vec<Pos>,
    centred: u32,
}

impl<'a> Layout<'a> {
    /// `patience` is how many rooms it may take up again before it gives in.
    pub fn build(
        grammar: &'a ShapeGrammar,
        requests: &[Request],
        mut patience: usize,
        rng: &mut Rng,
    ) -> Result<Vec<PlacedRoom<'a>>> {
        let board = Occupancy::new(200 + (libm::sqrt(requests.len() as f64) * 36.0) as i32);
        let mut hosts =
            vec![
                Vec::new();
                requests.iter().filter_map(|request| request.hosts).max().map_or(0, |last| last.index() + 1)
            ];
        for (index, request) in requests.iter().enumerate() {
            request.hosts.into_iter().for_each(|ward| hosts[ward.index()].push(RoomIndex::new(index)));
        }
        let mut last_child = vec![0; requests.len()];
        for (index, request) in requests.iter().enumerate() {
            request
                .parent
                .iter()
                .chain(&request.joins)
                .for_each(|earlier| last_child[earlier.index()] = index);
        }
        let mut waiting: Vec<Option<RoomIndex>> = Vec::new();
        for (index, request) in requests.iter().enumerate() {
            let nearest = |parent: RoomIndex| {
                if last_child[parent.index()] > index { Some(parent) } else { waiting[parent.index()] }
            };
            waiting.push(request.parent.and_then(nearest));
        }
        let mut layout = Self {
            grammar,
            last_child,
            waiting,
            setback: 1,
            board,
            rooms: Vec::new(),
            connectors: Vec::new(),
            hosts,
        };
        let mut furthest = 0;
        // A loop that will not close is a local fault; a walled-in line may have gone wrong far back.
        let deepest =
            if 10 * requests.iter().map(|request| request.joins.len()).sum::<usize>() > requests.len() {
                16
            } else {
                128
            };
        while let Some(request) = requests.get(layout.rooms.len()) {
            if layout.place(request, rng)? {
                if layout.rooms.len() > furthest {
                    (furthest, layout.setback) = (layout.rooms.len(), layout.setback.div_ceil(2));
                }
                continue;
            }
            // Each time it is stuck before getting further, it goes back twice as far.
            let undone = layout.setback.min(layout.rooms.len());
            patience = patience.checked_sub(undone + 1).ok_or_else(|| {
                Error::unmet(format!("found no place for room {} (`{}`)", layout.rooms.len(), request.symbol))
                    .hint("give its rule smaller shapes or longer passages, or the room before it more connectors")
            })?;
            (0..undone).for_each(|_| layout.take_up());
            layout.setback = if layout.setback >= deepest { 1 } else { 2 * layout.setback };
        }

        Ok(layout.rooms)
    }

    fn place(&mut self, request: &Request, rng: &mut Rng) -> Result<bool> {
        for round in 0..ROUNDS {
            let derivation = self.grammar.derive(&request.symbol, request.context, rng)?;
            let Some(&(template, stretch)) = derivation.shapes.last() else {
                return Err(Error::input(format!("the shape rule for `{}` gave no shape", request.symbol))
                    .hint("end each alternative with a room"));
            };
            let best = match request.parent {
                Some(parent) => self.fittest(request, parent, &derivation, round, rng),
                None => rng.pick(template.variants(stretch)).map(|variant| {
                    let pieces = vec![Piece { variant, origin: self.board.bounds().centre() }];
                    (None, Candidate { pieces, ..Candidate::default() })
                }),
            };
            if best.is_some_and(|(host, candidate)| self.put_down(request, host, candidate, derivation)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn fittest(
        &mut self,
        request: &Request,
        parent: RoomIndex,
        derivation: &ShapeDerivation<'a>,
        round: usize,
        rng: &mut Rng,
    ) -> Option<(Option<RoomIndex>, Candidate<'a>)> {
        let (mut best, mut best_fitness, mut found) = (None, f64::MIN, 0);
        let (mut candidate, judge) = (Candidate::default(), self.judge(request, parent));
        for _ in 0..TRIES {
            let host = self.host(request, parent, round, rng);
            let Some(&connector) = rng.pick(&self.connectors[host.index()]) else { continue };
            let fits = self.extend(&mut candidate, connector, derivation, rng);
            let down = candidate.pieces.len() - usize::from(fits);
            self.toggle(&candidate.pieces[..down], &candidate.doorways[..down]);
            if !fits {
                continue;
            }
            let fitness = judge.fitness(&self.board, &candidate.pieces, candidate.centred, host == parent);
            if fitness > best_fitness {
                // The one that it replaces lends its buffers to the next try.
                let beaten = best.replace((Some(host), candidate));
                (candidate, best_fitness) = (beaten.map(|(_, beaten)| beaten).unwrap_or_default(), fitness);
            }
            found += 1;
            if found == ENOUGH {
                break;
            }
        }
        best
    }

    fn judge<'r>(&self, request: &'r Request, parent: RoomIndex) -> Judge<'r> {
        let index = self.rooms.len();
        let waiting = std::iter::successors(Some(parent), |room| self.waiting[room.index()]);
        let lanes = waiting
            .filter(|room| {
                self.last_child[room.index()] > index
                    && request.targets.iter().all(|&(target, hops)| target != *room || hops > 2)
            })
            .filter_map(|room| self.rooms[room.index()].lane);
        let targets = request.joins.iter().map(|&join| (join, 1)).chain(request.targets.iter().copied());
        let partners = targets.map(|(other, hops)| (self.rooms[other.index()].room.bounds(), hops));
        Judge {
            request,
            caution: libm::sqrt(self.setback as f64),
            level: self.rooms[index - 1].bounds,
            lanes: lanes.collect(),
            partners: partners.collect(),
        }
    }

    /// The parent, or more and more often as the rounds go by, a late room of its ward.
    fn host(&self, request: &Request, parent: RoomIndex, round: usize, rng: &mut Rng) -> RoomIndex {
        let ward =
            request.loose_in.and_then(|ward| self.hosts.get(ward.index())).map_or(&[][..], Vec::as_slice);
        let built = &ward[..ward.partition_point(|room| room.index() < self.rooms.len())];
        let late = &built[built.len().saturating_sub(6 << round)..];
        if rng.below(3 + round) < 2 { parent } else { rng.pick(late).copied().unwrap_or(parent) }
    }

    /// Puts down the derivation's shapes one after another from `connector`, as far as they fit.
    /// The last is only tried, since nothing more has to fit round it.
    fn extend(
        &mut self,
        candidate: &mut Candidate<'a>,
        mut connector: Connector,
        derivation: &ShapeDerivation<'a>,
        rng: &mut Rng,
    ) -> bool {
        candidate.pieces.clear();
        candidate.doorways.clear();
        candidate.centred = 0;
        for (index, &(template, stretch)) in derivation.shapes.iter().enumerate() {
            if self.board.taken(connector.at.step(connector.facing)) {
                return false;
            }
            let back = connector.facing.opposite() as usize;
            let variants = template.variants(stretch);
            let first = rng.below(variants.len());
            let facing_back =
                variants[first..].iter().chain(variants).find(|variant| !variant.connectors[back].is_empty());
            let Some((variant, entry)) =
                facing_back.and_then(|variant| Some((variant, rng.pick(&variant.connectors[back])?)))
            else {
                return false;
            };
            let piece = Piece { variant, origin: connector.at - entry.at };
            let beside = connector.facing.perpendicular().map(|side| connector.at.step(side));
            if !self.board.fits(&piece) || beside.iter().any(|&side| self.board.taken(side)) {
                return false;
            }
            candidate.pieces.push(piece);
            candidate.doorways.push(connector.at);
            candidate.centred += u32::from(connector.centred) + u32::from(entry.centred);
            if index + 1 < derivation.shapes.len() {
                self.toggle(&[piece], &[connector.at]);
                let onward = || piece.connectors().filter(|onward| onward.at != connector.at);
                let Some(next) = onward().nth(rng.below(onward().count())) else { return false };
                connector = next;
            }
        }
        true
    }

    fn put_down(
        &mut self,
        request: &Request,
        host: Option<RoomIndex>,
        mut candidate: Candidate<'a>,
        derivation: ShapeDerivation<'a>,
    ) -> bool {
        self.toggle(&candidate.pieces, &candidate.doorways);
        let Some(room) = candidate.pieces.pop() else { return false };
        let bounds = candidate
            .pieces
            .iter()
            .map(Piece::bounds)
            .chain(self.rooms.last().map(|last| last.bounds))
            .fold(room.bounds(), Rect::union);
        let lane =
            best_lane(&self.board, room.bounds(), bounds, request.beyond).filter(|_| request.pending > 1);
        let mut connectors_before = 0;
        if let Some(host) = host {
            let spare = candidate
                .pieces
                .iter()
                .flat_map(Piece::connectors)
                .filter(|spare| !candidate.doorways.contains(&spare.at));
            connectors_before = self.connectors[host.index()].len();
            self.connectors[host.index()].extend(spare);
        }
        let passages = Vec::from_iter(host.map(|from| Passage { from, tiles: candidate.doorways }));
        let ShapeDerivation { things, rules, .. } = derivation;
        self.connectors.push(room.connectors().collect());
        self.rooms.push(PlacedRoom {
            room,
            approach: candidate.pieces,
            passages,
            things,
            rules,
            bounds,
            lane,
            connectors_before,
        });
        let index = self.rooms.len() - 1;
        for &from in &request.joins {
            let Some(tiles) = route(
                &self.board,
                &self.connectors[from.index()],
                &self.connectors[index],
                &mut Effort {
                    shortest: 1,
                    longest: LONGEST_JOIN + self.setback as i32,
                    steps: 100 + 40 * self.setback,
                    guide: None,
                },
            ) else {
                self.take_up();
                return false;
            };
            self.toggle(&[], &tiles);
            let placed = &mut self.rooms[index];
            placed.bounds = Rect::bounding(tiles.iter().copied())
                .map_or(placed.bounds, |dug| dug.expanded(1).union(placed.bounds));
            placed.passages.push(Passage { from, tiles });
        }
        true
    }

    fn take_up(&mut self) {
        let Some(placed) = self.rooms.pop() else { return };
        self.connectors.pop();
        self.toggle(&placed.approach, &[]);
        self.toggle(&[placed.room], &[]);
        placed.passages.iter().for_each(|passage| self.toggle(&[], &passage.tiles));
        if let Some(passage) = placed.passages.first() {
            self.connectors[passage.from.index()].truncate(placed.connectors_before);
        }
    }

    fn toggle(&mut self, pieces: &[Piece<'_>], tiles: &[Pos]) {
        pieces.iter().for_each(|piece| self.board.toggle_piece(piece));
        tiles.iter().for_each(|&tile| self.board.toggle(tile));
    }
}
