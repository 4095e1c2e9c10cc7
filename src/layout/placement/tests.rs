//! Tests of placing rooms one after another.

use super::*;
use crate::base::geometry::Rect;
use crate::base::random::Rng;
use crate::grammar::shape::ShapeContext;
use crate::grammar::shape::tests::grammar;

/// Requests for rooms that each open off the one before.
fn chain(length: usize) -> Vec<RoomRequest> {
    let request = |index: usize| RoomRequest {
        symbol: "x".into(),
        context: ShapeContext { exits: 1, ..ShapeContext::default() },
        parent: index.checked_sub(1).map(BuildIndex::new),
        gates: 0,
        floor: FloorId::new(0),
        is_front: false,
        attach_zone: None,
        host_zone: None,
        joins: Vec::new(),
        loop_targets: Vec::new(),
        later_neighbours: 1,
        descendants: length - 1 - index,
    };
    (0..length).map(request).collect()
}

#[test]
fn a_chain_of_rooms_never_overlaps_and_each_opens_off_its_parent() {
    let grammar = grammar("any = '[2] box | hall any'");
    let rooms = place_rooms(&grammar, &chain(60), SizeBounds::default(), 1000, &mut Rng::new(5)).unwrap();
    for (index, room) in rooms.iter().enumerate().skip(1) {
        assert_eq!(room.passages[0].from, BuildIndex::new(index - 1));
        let floor = Rect::bounding(room.piece.tiles().map(|(at, _)| at)).unwrap();
        for earlier in &rooms[..index] {
            assert!(!earlier.piece.bounds().overlaps(floor), "room {index}");
        }
    }
}
