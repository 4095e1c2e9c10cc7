//! Where a shape's walls may be opened, and how wide.

use super::variant::{CONNECTOR, FLOOR, WALL, WIDE_CONNECTOR, is_wall};
use crate::base::geometry::{Dir, Pos, Rect};
use crate::base::grid::Grid;

pub const MAX_DOOR_WIDTH: i32 = 3;

/// A place in a wall that can become a doorway.
#[derive(Clone, Copy, Debug)]
pub struct Connector {
    /// The doorway's top left tile.
    pub at: Pos,
    /// The way out.
    pub facing: Dir,
    /// Whether it is in the middle of its stretch of wall.
    pub centred: bool,
    /// The width of doorway that it asks for.
    pub width: i32,
    /// The widest that it allows, to match a connector that asks for more.
    pub max_width: i32,
    /// Whether a room has it drawn. Only then may it narrow the doorway of a wider connector.
    pub is_drawn: bool,
}

impl Connector {
    pub fn doorway(&self, width: i32) -> Rect {
        match self.facing {
            Dir::North | Dir::South => Rect::new(self.at, width, 1),
            Dir::East | Dir::West => Rect::new(self.at, 1, width),
        }
    }

    /// The doorway and the sections of a straight corridor beyond it: `length` in all.
    pub fn straight_corridor(&self, width: i32, length: usize) -> Vec<Rect> {
        let step = self.facing.offset();
        std::iter::successors(Some(self.doorway(width)), |section| Some(section.shifted(step)))
            .take(length)
            .collect()
    }
}

/// The direction along a wall in which a doorway reaches from its `at`.
fn along(facing: Dir) -> Dir {
    match facing {
        Dir::North | Dir::South => Dir::East,
        Dir::East | Dir::West => Dir::South,
    }
}

/// Marks each line of two or three `+` as one wide connector. A longer line offers a choice of places.
pub fn mark_wide_connectors(picture: &Grid<char>) -> Grid<char> {
    let framed = FramedPicture::new(picture);
    Grid::from_fn(picture.width(), picture.height(), |at| match framed.wall_run(at) {
        Some(run) if picture[at] == CONNECTOR && (2..=MAX_DOOR_WIDTH).contains(&run.length()) => {
            WIDE_CONNECTOR
        }
        _ => picture[at],
    })
}

/// A line of wall tiles that may be opened, as seen from one of them.
struct WallRun {
    facing: Dir,
    /// How many lie on either side of that one.
    before: i32,
    after: i32,
}

impl WallRun {
    fn length(&self) -> i32 {
        self.before + 1 + self.after
    }
}

/// A picture with wall all round it, whether or not that was drawn.
pub struct FramedPicture<'a> {
    glyphs: &'a Grid<char>,
    /// The inside, and one tile more on each side. It may reach beyond `glyphs`.
    pub frame: Rect,
    pub has_drawn_connectors: bool,
}

impl<'a> FramedPicture<'a> {
    pub fn new(glyphs: &'a Grid<char>) -> Self {
        let inside = glyphs.bounds().tiles().filter(|&at| !is_wall(glyphs[at]));
        let frame = Rect::bounding(inside).unwrap_or(glyphs.bounds()).expanded(1);
        let has_drawn_connectors = glyphs.cells().iter().any(|&glyph| is_wall(glyph) && glyph != WALL);
        Self { glyphs, frame, has_drawn_connectors }
    }

    pub fn glyph(&self, at: Pos) -> char {
        self.glyphs.get(at).copied().unwrap_or(WALL)
    }

    pub fn is_inside(&self, at: Pos) -> bool {
        !is_wall(self.glyph(at))
    }

    pub fn connectors(&self, door_width: i32) -> impl Iterator<Item = Connector> {
        self.frame.tiles().filter_map(move |at| self.connector(at, door_width))
    }

    /// The connector that the wall tile `at` begins, if any, where doors are at least `door_width` wide.
    pub fn connector(&self, at: Pos, door_width: i32) -> Option<Connector> {
        let run = self.wall_run(at)?;
        let is_one_doorway = self.glyph(at) == WIDE_CONNECTOR && run.length() <= MAX_DOOR_WIDTH;
        if self.has_drawn_connectors && (is_one_doorway || run.length() < door_width) {
            return if run.before == 0 { self.whole_run_as_connector(at, &run, door_width) } else { None };
        }

        let spare_after = run.after + 1 - door_width;
        let max_width =
            if self.has_drawn_connectors { door_width } else { MAX_DOOR_WIDTH.min(run.after + 1) };
        // A wall with an odd tile to spare has two connectors in the middle.
        let centred = run.before.abs_diff(spare_after) <= 1;
        (spare_after >= 0).then_some(Connector {
            at,
            facing: run.facing,
            centred,
            width: door_width,
            is_drawn: self.has_drawn_connectors,
            max_width,
        })
    }

    /// If the run is narrower than `door_width`, the doorway takes in some of the wall beside it.
    fn whole_run_as_connector(&self, first: Pos, run: &WallRun, door_width: i32) -> Option<Connector> {
        let width = run.length().max(door_width);
        let extra = width - run.length();
        let starting = |back: i32| {
            let at = ray(first, along(run.facing).opposite()).nth(back as usize).unwrap_or(first);
            Connector { at, facing: run.facing, centred: true, width, max_width: width, is_drawn: true }
        };
        let evenly_first = [extra / 2].into_iter().chain(0..=extra);
        evenly_first.map(starting).find(|connector| {
            connector.doorway(width).tiles().all(|tile| self.way_out(tile) == Some(run.facing))
        })
    }

    fn wall_run(&self, at: Pos) -> Option<WallRun> {
        let facing = self.connector_facing(at)?;
        let count = |dir| {
            ray(at, dir).skip(1).take_while(|&tile| self.connector_facing(tile) == Some(facing)).count()
                as i32
        };
        Some(WallRun { facing, before: count(along(facing).opposite()), after: count(along(facing)) })
    }

    /// If the picture has no `+`, any wall with a way out may be opened, unless it looks out on another
    /// part of the shape.
    fn connector_facing(&self, at: Pos) -> Option<Dir> {
        let outward = self.way_out(at)?;
        let may_open = if self.has_drawn_connectors {
            self.glyph(at) != WALL
        } else {
            ray(at, outward).take_while(|&tile| self.frame.contains(tile)).all(|tile| !self.is_inside(tile))
        };
        may_open.then_some(outward)
    }

    /// The way out through a wall tile that touches the inside on exactly one side, and there on plain floor.
    fn way_out(&self, at: Pos) -> Option<Dir> {
        let mut inner_sides = Dir::ALL.into_iter().filter(|&dir| self.is_inside(at.step(dir)));
        let inward = inner_sides.next()?;
        let is_clear =
            !self.is_inside(at) && inner_sides.next().is_none() && self.glyph(at.step(inward)) == FLOOR;
        is_clear.then_some(inward.opposite())
    }
}

/// `start` and the tiles in a straight line from it, without end.
fn ray(start: Pos, dir: Dir) -> impl Iterator<Item = Pos> {
    std::iter::successors(Some(start), move |at| Some(at.step(dir)))
}
