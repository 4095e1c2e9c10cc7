//! A floor as a plan in flat colours: light walls, one pixel thick, round dark ground, as on the map.
//!
//! Each pixel stands for the tile at its centre. A mean of its tiles would blur, and a wall in every pixel
//! that holds one would leave no floor. So a wall that falls between two centres is drawn in just one of
//! the two pixels. With shades a cell is four pixels, in quarter blocks; without, it is two, since
//! consoles' fonts have no quarters.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::looks::Weight;
use super::map::{MapView, SPOTLIGHT, Thing};
use crate::base::colour::Rgb;
use crate::base::geometry::{self, Dir, Pos};
use crate::base::grid::Grid;
use crate::game::Seen;
use crate::level::terrain::WALL;
use crate::tui::settings::{Theme, rgb};
use crate::tui::widgets::{Viewport, size_of};

/// By the quarters that are filled, as bits in reading order.
const QUARTER_BLOCKS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];
/// How much of a glyph's colour shows in its tile's pixel.
const GROUND_GLYPH_SHARE: f64 = 0.12;
pub const OBSTACLE_GLYPH_SHARE: f64 = 0.55;

/// Where a cell has more kinds than it has colours, the later ones win.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum PlanPixel {
    Outside,
    /// By its glyph in the level's map, as is the next.
    Ground(char),
    /// Water, woods and the like.
    Obstacle(char),
    LitRoom,
    Wall,
}

pub struct Plan<'a> {
    view: &'a MapView<'a>,
    area: Rect,
    /// Pixels to a column.
    across: i32,
    /// The tile at a place that is given in columns and half rows.
    tile_at: &'a dyn Fn(f64, f64) -> Pos,
}

impl<'a> Plan<'a> {
    pub fn new(view: &'a MapView<'a>, area: Rect, tile_at: &'a dyn Fn(f64, f64) -> Pos) -> Self {
        Self { view, area, across: if view.theme.has_shades() { 2 } else { 1 }, tile_at }
    }

    pub fn draw(&self, buffer: &mut Buffer) {
        let size = size_of(self.area);
        let open = Grid::from_fn(self.across * size.x, 2 * size.y, |pixel| self.is_open(self.centre(pixel)));
        let pixels = Grid::from_fn(open.width(), open.height(), |pixel| self.pixel(pixel, &open));
        for (cell, at) in (Viewport { area: self.area, corner: Pos::default() }).cells() {
            let (left, top) = (self.across * at.x, 2 * at.y);
            let right = left + self.across - 1;
            let quarters = [(left, top), (right, top), (left, top + 1), (right, top + 1)];
            let tile = self.centre(Pos::new(left, top));
            self.draw_cell(&mut buffer[cell], tile, quarters.map(|(x, y)| pixels[Pos::new(x, y)]));
        }
    }

    fn centre(&self, pixel: Pos) -> Pos {
        (self.tile_at)((f64::from(pixel.x) + 0.5) / f64::from(self.across), f64::from(pixel.y) + 0.5)
    }

    /// Whether a tile is known, and taken for a wall. A secret door may be.
    fn is_wall(&self, at: Pos) -> bool {
        let game = &self.view.shown.game;
        self.view.seen(at) != Seen::Never
            && match game.board.entity_at(at) {
                Some(_) => self.view.thing_at(at) == Some(Thing::Ground(WALL)),
                None => game.level.map[at] == WALL,
            }
    }

    fn is_open(&self, at: Pos) -> bool {
        self.view.seen(at) != Seen::Never && !self.is_wall(at)
    }

    /// The tiles from one pixel's centre to another's.
    fn between(&self, one: Pos, other: Pos) -> impl Iterator<Item = Pos> {
        let span = geometry::Rect::bounding([self.centre(one), self.centre(other)]).unwrap_or_default();
        span.intersection(self.view.bounds).tiles()
    }

    /// `open` tells for each pixel whether its centre is.
    fn pixel(&self, pixel: Pos, open: &Grid<bool>) -> PlanPixel {
        let at = self.centre(pixel);
        let is_walled_from = |other| self.between(pixel, other).any(|at| self.is_wall(at));
        if !open[pixel] {
            let mut around = pixel.neighbours8().into_iter();
            let is_outline = around.any(|other| open.get(other) == Some(&true) && is_walled_from(other));
            // A corridor that passes between the centres is a line.
            let has_corridor = || self.between(pixel, pixel + Pos::new(1, 1)).any(|at| self.is_open(at));
            let is_thin = |dir: Dir| open.get(pixel.step(dir)) != Some(&true);
            let is_line = || is_thin(Dir::East) && is_thin(Dir::South) && self.is_wall(at) && has_corridor();
            return if is_outline || is_line() {
                PlanPixel::Wall
            } else if self.view.is_outlined(at) {
                PlanPixel::Ground(WALL)
            } else {
                PlanPixel::Outside
            };
        }
        // It draws a wall on its east or south, and one that is off the edge, if no other pixel will.
        let must_draw = |dir: Dir| match open.get(pixel.step(dir)) {
            Some(&is_open) => is_open && matches!(dir, Dir::East | Dir::South),
            None => true,
        };
        if Dir::ALL.into_iter().any(|dir| must_draw(dir) && is_walled_from(pixel.step(dir))) {
            return PlanPixel::Wall;
        }
        self.ground(at)
    }

    /// A lone pillar or tree would only be a speck, there or not by chance, so it counts as ground.
    fn ground(&self, at: Pos) -> PlanPixel {
        let map = &self.view.shown.game.level.map;
        let glyph = map[at];
        let is_mass = || at.neighbours4().into_iter().any(|other| map.get(other) == Some(&glyph));
        if self.view.is_in_lit_room(at) {
            PlanPixel::LitRoom
        } else if self.view.shown.looks.terrain(glyph).weight != Weight::Faint && is_mass() {
            PlanPixel::Obstacle(glyph)
        } else {
            PlanPixel::Ground(glyph)
        }
    }

    /// `at` is a tile of the cell, which settles whose materials it has.
    fn colour(&self, pixel: PlanPixel, at: Pos) -> Rgb {
        let terrain = |glyph, share| {
            let look = self.view.shown.looks.materials.at(at).terrain(glyph);
            look.bg.unwrap_or(Theme::PAPER).toward(look.fg, share)
        };
        match pixel {
            PlanPixel::Outside => Theme::PAPER,
            PlanPixel::Ground(WALL) => Theme::PAPER.toward(Theme::INK, 0.15),
            PlanPixel::Ground(glyph) => terrain(glyph, GROUND_GLYPH_SHARE),
            PlanPixel::Obstacle(glyph) => terrain(glyph, OBSTACLE_GLYPH_SHARE),
            PlanPixel::LitRoom => SPOTLIGHT,
            PlanPixel::Wall => terrain(WALL, 0.0),
        }
    }

    fn draw_cell(&self, cell: &mut Cell, at: Pos, quarters: [PlanPixel; 4]) {
        let (theme, looks) = (self.view.theme, &self.view.shown.looks);
        let front = quarters.into_iter().max().unwrap_or(PlanPixel::Outside);
        let filled: usize = (0..4).filter(|&index| quarters[index] == front).map(|index| 1 << index).sum();
        let block = QUARTER_BLOCKS[filled];
        let (glyph, style) = match front {
            PlanPixel::Outside => return,
            _ if theme.has_shades() => {
                let back = quarters.into_iter().filter(|&other| other != front).max().unwrap_or(front);
                (block, Style::new().fg(rgb(self.colour(front, at))).bg(rgb(self.colour(back, at))))
            }
            // Without shades only walls are blocks, so that nothing else is taken for one.
            PlanPixel::Wall => (block, theme.faint()),
            PlanPixel::LitRoom => ('•', theme.accent()),
            PlanPixel::Obstacle(glyph) => looks.terrain(glyph).styled(theme),
            PlanPixel::Ground(WALL) => ('░', theme.faint()),
            PlanPixel::Ground(_) => return,
        };
        cell.set_char(glyph).set_style(style);
    }
}
