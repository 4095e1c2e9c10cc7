//! `path`: draws a shortest path between two kinds of cell.

use std::collections::VecDeque;

use super::code_grid::Field;
use super::rule::{Alphabet, Code, Codes, Place};
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::random::Rng;

#[derive(Clone, Debug)]
pub struct Path {
    from: Codes,
    to: Codes,
    on: Codes,
    draw: Code,
    /// Whether it keeps its heading where it can.
    straight: bool,
    /// Whether it starts from the furthest `from` rather than the nearest.
    longest: bool,
    diagonal: bool,
}

impl Path {
    pub fn read(node: &Node, alphabet: &mut Alphabet) -> Result<Self> {
        node.allow_keys(&["from", "to", "on", "draw", "straight", "longest", "diagonal"])?;
        let mut codes = |key| alphabet.codes(node.require(key)?.text()?);
        let flag = |key| node.optional(key, Node::boolean).map(Option::unwrap_or_default);
        Ok(Self {
            from: codes("from")?,
            to: codes("to")?,
            on: codes("on")?,
            draw: alphabet.code(node.require("draw")?.glyph()?)?,
            straight: flag("straight")?,
            longest: flag("longest")?,
            diagonal: flag("diagonal")?,
        })
    }

    /// Draws one path, without its ends, and tells whether that changed anything.
    pub fn draw(&self, field: &mut Field<'_>, rng: &mut Rng) -> bool {
        field.work += 8 * field.area;
        let near = |at: Pos| at.neighbours8().into_iter().step_by(if self.diagonal { 1 } else { 2 });
        let index = |at| field.offset(Place { layer: 0, at });
        let mut distances = Grid::from_fn(field.size.x, field.size.y, |at| {
            self.to.has(field.cells[index(at)]).then_some(0u32)
        });
        let mut open: VecDeque<(Pos, u32)> =
            distances.iter().filter_map(|(at, distance)| Some((at, (*distance)?))).collect();
        let (mut starts, mut best) = (Vec::new(), 0);
        while let Some((at, distance)) =
            open.pop_front().filter(|(_, distance)| self.longest || best == 0 || *distance < best)
        {
            for next in near(at) {
                if distances.get(next) != Some(&None) {
                    continue;
                }
                let code = field.cells[index(next)];
                let (passable, is_start) =
                    (self.on.has(code) && field.allows(index(next)), self.from.has(code));
                distances[next] = (passable || is_start).then_some(distance + 1);
                open.extend(passable.then_some((next, distance + 1)));
                if is_start {
                    starts.retain(|_| best == distance + 1);
                    starts.push(next);
                    best = distance + 1;
                }
            }
        }
        let Some(mut at) = rng.pick(&starts).copied() else { return false };
        let (mut heading, mut cells) = (Pos::default(), Vec::new());
        for distance in (1..best).rev() {
            let onward: Vec<Pos> =
                near(at).filter(|&next| distances.get(next) == Some(&Some(distance))).collect();
            let ahead = Some(at + heading).filter(|ahead| self.straight && onward.contains(ahead));
            let Some(next) = ahead.or_else(|| rng.pick(&onward).copied()) else { break };
            (heading, at) = (next - at, next);
            cells.push(index(at));
        }
        cells.into_iter().fold(false, |changed, index| field.set(index, self.draw) | changed)
    }
}
