use super::*;
use crate::base::geometry::Rect;
use crate::base::random::Rng;
use crate::grammar::shape::ShapeContext;
use crate::grammar::shape::tests::grammar;

#[test]
fn a_chain_of_rooms_never_overlaps_and_each_opens_off_its_parent() {
    let grammar = grammar("any = '[2] box | hall any'");
    let request = |index: usize| Request {
        symbol: "x".into(),
        context: ShapeContext { exits: 1, ..ShapeContext::default() },
        parent: index.checked_sub(1).map(RoomIndex::new),
        loose_in: None,
        hosts: None,
        joins: Vec::new(),
        targets: Vec::new(),
        pending: 1,
        beyond: 59 - index,
    };
    let requests: Vec<_> = (0..60).map(request).collect();
    let rooms = Layout::build(&grammar, &requests, 1000, &mut Rng::new(5)).unwrap();
    for (index, placed) in rooms.iter().enumerate().skip(1) {
        assert_eq!(placed.passages[0].from, RoomIndex::new(index - 1));
        let floor = Rect::bounding(placed.room.tiles().map(|(at, _)| at)).unwrap();
        assert!(
            rooms[..index].iter().all(|other| other
                .room
                .bounds()
                .intersection(floor)
                .tiles()
                .next()
                .is_none())
        );
    }
}
