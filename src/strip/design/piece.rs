//! The drawn pieces that strips are laid from. `config/strip-pieces.txt` explains its own notation.

use std::sync::LazyLock;

use crate::base::geometry::Pos;
use crate::strip::glyph;
use crate::strip::physics::ActorKind;

const STRETCH_MARK: char = '^';

pub static FAMILIES: LazyLock<Vec<Family>> = LazyLock::new(|| {
    include_str!("../../../config/strip-pieces.txt").split("\n= ").skip(1).map(Family::parse).collect()
});

/// What a strip wants a family for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It can be taught, and then varied.
    Motif,
    /// It has a high road over a low one.
    Route,
    Filler,
}

/// Pieces that share an idea.
pub struct Family {
    pub name: &'static str,
    pub role: Role,
    pub forms: Vec<Piece>,
}

/// Names a piece by its places in [`FAMILIES`] and [`Family::forms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PieceId {
    pub family: usize,
    pub form: usize,
}

pub struct Piece {
    pub columns: Vec<PieceColumn>,
    /// Where an enemy may stand, from left to right, with `y` counted up from the bottom row.
    pub enemies: Vec<(Pos, char)>,
    /// The rows of its tallest column.
    pub height: i32,
    /// The rows of ground in its first and last columns.
    pub entry: i32,
    pub exit: i32,
}

pub struct PieceColumn {
    /// From the bottom up, without the air on top.
    pub tiles: Vec<char>,
    pub stretches: bool,
}

impl PieceId {
    pub fn piece(self) -> &'static Piece {
        &FAMILIES[self.family].forms[self.form]
    }

    pub fn role(self) -> Role {
        FAMILIES[self.family].role
    }
}

impl Family {
    fn parse(text: &'static str) -> Self {
        let (heading, drawing) = text.split_once('\n').unwrap_or_default();
        let (name, role) = match heading.trim().split_once(' ') {
            Some((name, "motif")) => (name, Role::Motif),
            Some((name, "route")) => (name, Role::Route),
            _ => (heading.trim(), Role::Filler),
        };
        // Each form's rows, from the bottom up.
        let mut forms: Vec<Vec<Vec<char>>> = Vec::new();
        for line in drawing.lines().rev() {
            for (index, row) in line.split_whitespace().enumerate() {
                forms.resize(forms.len().max(index + 1), Vec::new());
                forms[index].push(row.chars().collect());
            }
        }
        let forms = forms.iter().filter_map(|rows| rows.split_first());
        Self { name, role, forms: forms.map(|(marks, rows)| Piece::new(marks, rows)).collect() }
    }
}

impl Piece {
    fn new(marks: &[char], rows: &[Vec<char>]) -> Self {
        let mut columns = Vec::new();
        let mut enemies = Vec::new();
        for (x, &mark) in marks.iter().enumerate() {
            let mut tiles: Vec<char> = rows.iter().filter_map(|row| row.get(x).copied()).collect();
            for y in 0..tiles.len() {
                if ActorKind::of(tiles[y]).is_some() {
                    enemies.push((Pos::new(x as i32, y as i32), tiles[y]));
                    let is_before_hill = tiles.get(y + 1) == Some(&glyph::BACKDROP);
                    tiles[y] = if is_before_hill { glyph::BACKDROP } else { glyph::AIR };
                }
            }
            tiles.truncate(tiles.iter().rposition(|&tile| tile != glyph::AIR).unwrap_or(0) + 1);
            columns.push(PieceColumn { tiles, stretches: mark == STRETCH_MARK });
        }
        Self {
            height: columns.iter().map(|column| column.tiles.len() as i32).max().unwrap_or(0),
            entry: columns.first().map_or(0, PieceColumn::ground_rows),
            exit: columns.last().map_or(0, PieceColumn::ground_rows),
            columns,
            enemies,
        }
    }

    /// Where its column `x` comes to lie, once each that stretches is `stretch` wider.
    pub fn stretched_x(&self, x: usize, stretch: i32) -> i32 {
        x as i32 + stretch * self.columns[..x].iter().filter(|column| column.stretches).count() as i32
    }

    pub fn width(&self, stretch: i32) -> i32 {
        self.stretched_x(self.columns.len(), stretch)
    }
}

impl PieceColumn {
    fn ground_rows(&self) -> i32 {
        self.tiles.iter().take_while(|&&tile| tile == glyph::GROUND).count() as i32
    }
}
