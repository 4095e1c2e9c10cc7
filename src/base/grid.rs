//! A rectangular array of cells.

use std::ops::{Index, IndexMut};

use super::geometry::{Pos, Rect};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Grid<T> {
    width: i32,
    height: i32,
    cells: Vec<T>,
}

impl<T> Grid<T> {
    pub fn from_fn(width: i32, height: i32, mut cell: impl FnMut(Pos) -> T) -> Self {
        let width = width.max(0);
        let height = height.max(0);
        let mut cells = Vec::with_capacity(width as usize * height as usize);
        for y in 0..height {
            cells.extend((0..width).map(|x| cell(Pos::new(x, y))));
        }
        Self { width, height, cells }
    }

    pub fn width(&self) -> i32 {
        self.width
    }

    pub fn height(&self) -> i32 {
        self.height
    }

    /// Columns and rows.
    pub fn size(&self) -> Pos {
        Pos::new(self.width, self.height)
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(Pos::default(), self.width, self.height)
    }

    pub fn contains(&self, at: Pos) -> bool {
        // A negative number becomes a huge one, so one comparison checks both ends.
        (at.x as u32) < self.width as u32 && (at.y as u32) < self.height as u32
    }

    /// Where a tile inside the grid lies in [`Self::cells`].
    pub fn offset(&self, at: Pos) -> usize {
        at.y as usize * self.width as usize + at.x as usize
    }

    pub fn get(&self, at: Pos) -> Option<&T> {
        self.contains(at).then(|| &self[at])
    }

    pub fn get_mut(&mut self, at: Pos) -> Option<&mut T> {
        self.contains(at).then(|| &mut self[at])
    }

    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    pub fn cells_mut(&mut self) -> &mut [T] {
        &mut self.cells
    }

    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        self.cells.chunks(self.width.max(1) as usize)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Pos, &T)> {
        (0..)
            .zip(self.rows())
            .flat_map(|(y, row)| row.iter().enumerate().map(move |(x, cell)| (Pos::new(x as i32, y), cell)))
    }

    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Grid<U> {
        let cells = self.cells.iter().map(convert).collect();
        Grid { width: self.width, height: self.height, cells }
    }
}

impl<T: Copy> Grid<T> {
    pub fn filled(width: i32, height: i32, value: T) -> Self {
        let width = width.max(0);
        let height = height.max(0);
        Self { width, height, cells: vec![value; width as usize * height as usize] }
    }

    /// Short rows are made up with `padding`.
    pub fn from_rows(rows: &[Vec<T>], padding: T) -> Self {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        Self::from_fn(width as i32, rows.len() as i32, |at| {
            rows[at.y as usize].get(at.x as usize).copied().unwrap_or(padding)
        })
    }

    /// A quarter turn clockwise.
    pub fn rotated(&self) -> Self {
        Self::from_fn(self.height, self.width, |at| self[Pos::new(at.y, self.height - 1 - at.x)])
    }

    /// Left and right exchanged.
    pub fn mirrored(&self) -> Self {
        Self::from_fn(self.width, self.height, |at| self[Pos::new(self.width - 1 - at.x, at.y)])
    }
}

impl<T> Index<Pos> for Grid<T> {
    type Output = T;
    fn index(&self, at: Pos) -> &T {
        debug_assert!(self.contains(at));
        &self.cells[self.offset(at)]
    }
}

impl<T> IndexMut<Pos> for Grid<T> {
    fn index_mut(&mut self, at: Pos) -> &mut T {
        debug_assert!(self.contains(at));
        let offset = self.offset(at);
        &mut self.cells[offset]
    }
}
