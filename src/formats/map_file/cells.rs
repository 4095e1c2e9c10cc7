//! From the text of a plain map to a grid of its glyphs, whatever they turn out to mean.

use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::base::limits;

/// What stands between the cells of a table in CSV, JSON or a program's source.
const SEPARATORS: [char; 9] = [' ', '\t', ',', ';', '[', ']', '{', '}', '"'];
/// A smaller picture may have a gap in every other column by chance.
const MIN_SPACED_SIDE: usize = 3;

/// Whether `text` opens with the header of Nathan Sturtevant's Moving AI benchmarks.
pub fn is_moving_ai(text: &str) -> bool {
    let mut words = text.split_whitespace();
    words.next() == Some("type") && matches!(words.nth(1), Some("height" | "width"))
}

/// Short rows are made up with spaces.
pub fn read(text: &str) -> Result<Grid<char>> {
    if is_moving_ai(text) {
        return read_moving_ai(text);
    }
    let lines = rows_of(text.lines())?;
    let rows = table_of_digits(&lines).or_else(|| spaced_out(&lines));
    if let Some(number) = long_number_in_table(&lines).filter(|_| rows.is_none()) {
        return Err(Error::input(format!(
            "this table has a tile `{number}`, and a map's tiles are one character each"
        ))
        .hint("renumber the tiles from 0 to 9, or export the map from Tiled as `.tmx`"));
    }
    grid_of(&rows.unwrap_or(lines))
}

/// A blank row within the map is one of its rows, unless the whole text is double-spaced.
fn rows_of<'a>(lines: impl Iterator<Item = &'a str>) -> Result<Vec<String>> {
    let mut rows: Vec<String> = Vec::new();
    let mut blank_rows = 0;
    for line in lines.map(str::trim_end).skip_while(|line| line.is_empty()) {
        if line.is_empty() {
            blank_rows += 1;
            continue;
        }
        limits::GRID_SIDE.check(rows.len() + blank_rows + 1)?;
        rows.resize(rows.len() + std::mem::take(&mut blank_rows), String::new());
        rows.push(line.to_owned());
    }
    if rows.len() > MIN_SPACED_SIDE && rows.iter().skip(1).step_by(2).all(String::is_empty) {
        rows.retain(|row| !row.is_empty());
    }
    Ok(rows)
}

fn grid_of(rows: &[String]) -> Result<Grid<char>> {
    limits::GRID_SIDE.check(rows.iter().map(|row| row.chars().count()).max().unwrap_or(0))?;
    let rows: Vec<Vec<char>> = rows.iter().map(|row| row.chars().collect()).collect();
    Ok(Grid::from_rows(&rows, ' '))
}

fn read_moving_ai(text: &str) -> Result<Grid<char>> {
    let mut lines = text.lines();
    let header: Vec<&str> = lines.by_ref().take_while(|line| line.trim() != "map").collect();
    let grid = grid_of(&rows_of(lines)?)?;
    for (key, found) in [("height", grid.height()), ("width", grid.width())] {
        let stated = header.iter().find_map(|line| line.trim().strip_prefix(key)).unwrap_or("none").trim();
        if stated.parse() != Ok(found) {
            return Err(Error::input(format!(
                "the header gives a {key} of {stated}, and the map's is {found}"
            )));
        }
    }
    Ok(grid)
}

/// The rows of a table such as `1, 0, 1` or `[[1, 0], [0, 1]]`, if they are of one length.
fn table_of_digits(lines: &[String]) -> Option<Vec<String>> {
    let mut rows = Vec::new();
    for line in lines.iter().flat_map(|line| line.split(']')) {
        let mut row = String::new();
        for cell in line.split(SEPARATORS).filter(|cell| !cell.is_empty()) {
            // NumPy prints its whole numbers as `1.`.
            let digits = cell.strip_suffix(".0").or(cell.strip_suffix('.')).unwrap_or(cell);
            row.push(digits.parse().ok().filter(char::is_ascii_alphanumeric)?);
        }
        if !row.is_empty() {
            rows.push(row);
        }
    }
    let width = rows.first()?.len();
    let is_table = width > 1 && rows.len() > 1 && rows.iter().all(|row| row.len() == width);
    (is_table && rows.len() <= limits::GRID_SIDE.max).then_some(rows)
}

/// Read a character at a time, such a table would have its commas for tiles.
fn long_number_in_table(lines: &[String]) -> Option<&str> {
    let mut cells = lines.iter().flat_map(|line| line.split(SEPARATORS)).filter(|cell| !cell.is_empty());
    let has_separators = lines.iter().any(|line| line.contains([',', ';', '\t']));
    let is_table = has_separators && cells.clone().all(|cell| cell.parse::<f64>().is_ok());
    cells.find(|cell| is_table && cell.len() > 1)
}

/// The rows of a picture that is printed with a gap after each cell, to make it look square.
fn spaced_out(lines: &[String]) -> Option<Vec<String>> {
    let gap = lines.first()?.chars().nth(1).filter(|gap| matches!(gap, ' ' | '\t' | ','))?;
    let has_gaps = |line: &String| {
        line.chars().count() > MIN_SPACED_SIDE && line.chars().skip(1).step_by(2).all(|glyph| glyph == gap)
    };
    (lines.len() >= MIN_SPACED_SIDE && lines.iter().all(has_gaps))
        .then(|| lines.iter().map(|line| line.chars().step_by(2).collect()).collect())
}
