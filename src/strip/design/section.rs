//! From a sentence of the design grammar to a stretch of tiles: its pieces in a row, and then its chunks.

use super::chunk::GROUND_Y;
use super::piece::{FAMILIES, PieceId, Role};
use super::scatter::Scatter;
use super::sentence::{Beat, Sentence};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::strip::glyph;
use crate::strip::level::ROWS;

/// The ground steps no higher than this many rows.
const MAX_GROUND: i32 = 7;
/// Rows of sky over the tallest piece.
const HEADROOM: i32 = 1;
/// Fewer columns than this would hold no piece, so a section that leaves so few takes them.
const MIN_COLUMNS: i32 = 8;
/// About how many columns a section's chunks are scattered over.
const SCATTER_COLUMNS: i32 = 46;
/// No enemy starts left of this column of the strip, so none stirs until the player has found the keys.
const FIRST_ENEMY_COLUMN: i32 = 18;
/// Nor in the first columns of a scatter.
const SAFE_COLUMNS: i32 = 3;
/// About how far an enemy walks between waking and meeting the player.
const ENEMY_WALK_COLUMNS: i32 = 5;

/// What a section must fit into and follow on from.
#[derive(Clone, Debug)]
pub struct Site {
    /// Its first column in the strip.
    pub left: i32,
    /// The most columns that it may take.
    pub room: i32,
    /// The rows of ground just before it.
    pub ground: i32,
    /// An index into [`FAMILIES`].
    pub motif: usize,
    /// The column at which this motif took over, and the pieces laid since.
    pub motif_left: i32,
    pub earlier: Vec<PieceId>,
}

/// A stretch of a strip.
pub struct Section {
    pub map: Grid<char>,
    pub pieces: Vec<PlacedPiece>,
    pub scatter: Option<Scatter>,
    /// Columns of plain ground that fill it out to the end of the strip.
    pub padding: i32,
    /// The rows of ground at its end.
    pub ground: i32,
}

pub struct PlacedPiece {
    pub id: PieceId,
    beat: Beat,
    left: i32,
    /// The rows of the map below its bottom row.
    lift: i32,
    /// How far the ground rises or falls to meet it.
    pub step: i32,
}

impl Section {
    /// It is at least one column wide, if the site has any room.
    pub fn build(sentence: &Sentence, site: &Site) -> Self {
        let (pieces, mut width, mut ground) = lay_pieces(&sentence.beats, site);
        let scatter_left = width;
        let mut scatter = None;
        if (sentence.beats.is_empty() || !sentence.chunks.is_empty()) && width < site.room {
            let room = site.room - width;
            let columns = room / ((room + SCATTER_COLUMNS / 2) / SCATTER_COLUMNS).max(1);
            let safe_columns = (FIRST_ENEMY_COLUMN - site.left - width).max(SAFE_COLUMNS);
            scatter = Some(Scatter::build(&sentence.chunks, columns, safe_columns));
            width += columns;
            ground = GROUND_Y;
        }
        let padding = if width == 0 || site.room - width < MIN_COLUMNS { site.room - width } else { 0 };

        let mut map = Grid::filled(width + padding, ROWS, glyph::AIR);
        for placed in &pieces {
            placed.paint(&mut map);
            placed.add_enemies(&mut map, FIRST_ENEMY_COLUMN - site.left);
        }
        if let Some(scatter) = &scatter {
            paste(&mut map, &scatter.map, scatter_left);
        }
        paint_ground(&mut map, width..width + padding, ground);
        Self { map, pieces, scatter, padding, ground }
    }
}

/// The pieces that fit, their width, and the rows of ground after them.
fn lay_pieces(beats: &[Beat], site: &Site) -> (Vec<PlacedPiece>, i32, i32) {
    let mut pieces = Vec::new();
    let (mut left, mut ground) = (0, site.ground);
    let mut is_taught = site.earlier.iter().any(|id| id.family == site.motif);
    for &beat in beats {
        let family = beat.family.unwrap_or(site.motif);
        let form_count = FAMILIES[family].forms.len();
        // The motif's lesson comes first, and only once.
        let form = match (family == site.motif, is_taught) {
            (true, false) => 0,
            (true, true) => 1 + beat.variant % (form_count - 1),
            (false, _) => beat.variant % form_count,
        };
        let id = PieceId { family, form };
        let piece = id.piece();
        let width = piece.width(beat.stretch);
        if left + width > site.room {
            continue;
        }
        let wanted_lift = (ground + beat.step).min(MAX_GROUND) - piece.entry;
        let lift = wanted_lift.min(ROWS - HEADROOM - piece.height).max(GROUND_Y - 1);
        pieces.push(PlacedPiece { id, beat, left, lift, step: lift + piece.entry - ground });
        is_taught |= family == site.motif;
        left += width;
        ground = lift + piece.exit;
    }
    (pieces, left, ground)
}

impl PlacedPiece {
    fn bottom_row(&self) -> i32 {
        ROWS - 1 - self.lift
    }

    fn paint(&self, map: &mut Grid<char>) {
        let mut x = self.left;
        for column in &self.id.piece().columns {
            let copies = if column.stretches { 1 + self.beat.stretch } else { 1 };
            let under = if column.tiles[0] == glyph::LEDGE { glyph::AIR } else { column.tiles[0] };
            for _ in 0..copies {
                let footing = std::iter::repeat_n(&under, self.lift as usize);
                for (y, &tile) in (0..ROWS).rev().zip(footing.chain(&column.tiles)) {
                    map[Pos::new(x, y)] = tile;
                }
                x += 1;
            }
        }
    }

    fn add_enemies(&self, map: &mut Grid<char>, first_column: i32) {
        let piece = self.id.piece();
        let is_lesson = self.id.role() == Role::Motif && self.id.form == 0;
        let count = if is_lesson { 0 } else { self.beat.enemies.min(piece.enemies.len()) };
        let first = self.beat.variant / FAMILIES[self.id.family].forms.len();
        for index in first..first + count {
            let (place, enemy) = piece.enemies[index % piece.enemies.len()];
            let x = self.left + piece.stretched_x(place.x as usize, self.beat.stretch);
            if x >= first_column {
                let at = Pos::new(x, self.bottom_row() - place.y);
                map[at] = if walks_into_pit(map, at) { glyph::CAREFUL_TURTLE } else { enemy };
            }
        }
    }
}

/// Whether an enemy that does not mind edges would be gone before the player came.
fn walks_into_pit(map: &Grid<char>, at: Pos) -> bool {
    let is_clear = |x: i32, y: i32| matches!(map.get(Pos::new(x, y)), Some(&(glyph::AIR | glyph::BACKDROP)));
    let mut way = (at.x - ENEMY_WALK_COLUMNS..at.x).rev().take_while(|&x| is_clear(x, at.y));
    way.any(|x| is_clear(x, ROWS - 1))
}

pub fn paint_ground(map: &mut Grid<char>, columns: std::ops::Range<i32>, rows: i32) {
    for x in columns {
        for y in ROWS - rows..ROWS {
            map[Pos::new(x, y)] = glyph::GROUND;
        }
    }
}

pub fn paste(map: &mut Grid<char>, part: &Grid<char>, left: i32) {
    for (at, &glyph) in part.iter() {
        map[at + Pos::new(left, 0)] = glyph;
    }
}
