//! Counting rules, such as `. => ~ if ~, 5..8`: floor with five to eight of `~` or `,` round it floods.

use super::{Edge, Neighbours};
use crate::base::document::{Node, Value};
use crate::base::error::Result;
use crate::base::geometry::Pos;
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

#[derive(Clone, Debug)]
struct Rule {
    from: char,
    to: char,
    counted: Vec<char>,
    /// Bit n is set if the rule holds for a count of n.
    counts: u16,
    chance: f64,
}

#[derive(Clone, Debug)]
pub struct Counting {
    rules: Vec<Rule>,
    edge: Edge,
    neighbours: Neighbours,
}

impl Rule {
    fn read(node: &Node) -> Result<Self> {
        if let Value::Table(_) = node.value {
            node.allow_keys(&["in", "out", "of", "counts", "chance"])?;
            return Ok(Self {
                from: node.require("in")?.glyph()?,
                to: node.require("out")?.glyph()?,
                counted: node.optional("of", Node::text)?.unwrap_or_default().chars().collect(),
                counts: node
                    .optional("counts", |node| node.scanner()?.parse_all(counts))?
                    .unwrap_or(u16::MAX),
                chance: node.optional("chance", |chance| chance.number(0.0..=1.0))?.unwrap_or(1.0),
            });
        }
        node.scanner()?.parse_all(|scanner| {
            let glyph = |scanner: &mut Scanner<'_>| {
                scanner.glyphs()?.parse().map_err(|_| scanner.last_span().error("expected one glyph"))
            };
            let (chance, from) = (scanner.weight(&[])?.eval(&[]), glyph(scanner)?);
            scanner.require("=>")?;
            let mut rule = Self { from, to: glyph(scanner)?, counted: Vec::new(), counts: u16::MAX, chance };
            if scanner.eat("if") {
                (rule.counted, rule.counts) = (scanner.glyphs()?.chars().collect(), counts(scanner)?);
            }
            Ok(rule)
        })
    }
}

/// `0,1,4..8`.
fn counts(scanner: &mut Scanner<'_>) -> Result<u16> {
    let ranges = scanner.separated(",", Scanner::range)?;
    Ok((0..=8).filter(|count| ranges.iter().any(|range| range.contains(count))).map(|count| 1 << count).sum())
}

impl Counting {
    /// `options` holds `edge` and `neighbours`.
    pub fn read(rules: &Node, options: &Node) -> Result<Self> {
        let rules = rules.items().iter().map(Rule::read).collect::<Result<_>>()?;
        Ok(Self { rules, edge: Edge::read(options)?, neighbours: Neighbours::read(options)? })
    }

    pub fn len(&self) -> usize {
        self.rules.len()
    }

    pub fn is_certain(&self) -> bool {
        self.rules.iter().all(|rule| rule.chance >= 1.0)
    }

    pub fn glyphs(&self) -> impl Iterator<Item = char> {
        self.rules.iter().flat_map(|rule| rule.counted.iter().copied().chain([rule.from, rule.to]))
    }

    /// One generation. In each cell the first rule that holds wins. `code` turns a glyph into a cell.
    pub fn changes<T: Copy + Eq>(
        &self,
        cells: &[T],
        size: Pos,
        code: impl Fn(char) -> T,
        rng: &mut Rng,
    ) -> Vec<(usize, T)> {
        let (width, height) = (size.x as usize, size.y as usize);
        let (mut changes, mut decided) = (Vec::new(), vec![false; cells.len()]);
        // With a halo, so that counting needs no special cases.
        let stride = width + 2;
        let mut marks = vec![0u8; stride * (height + 2)];
        for rule in self.rules.iter().filter(|rule| rule.from != rule.to) {
            marks.fill(u8::from(self.edge == Edge::Alive));
            for (row, cells) in marks[stride..].chunks_mut(stride).zip(cells.chunks(width)) {
                row[1..=width].fill(0);
                for counted in rule.counted.iter().map(|&glyph| code(glyph)) {
                    row[1..]
                        .iter_mut()
                        .zip(cells)
                        .for_each(|(mark, cell)| *mark |= u8::from(*cell == counted));
                }
                if self.edge == Edge::Wrap {
                    (row[0], row[width + 1]) = (row[width], row[1]);
                }
            }
            if self.edge == Edge::Wrap {
                marks.copy_within(height * stride..(height + 1) * stride, 0);
                marks.copy_within(stride..2 * stride, (height + 1) * stride);
            }
            let (from, to, corners) =
                (code(rule.from), code(rule.to), u8::from(self.neighbours == Neighbours::Moore));
            let mut sums = vec![0; width];
            for y in 0..height {
                let [up, level, down] = [0, 1, 2].map(|row| &marks[(y + row) * stride..][..stride]);
                for (x, sum) in sums.iter_mut().enumerate() {
                    *sum = up[x + 1]
                        + level[x]
                        + level[x + 2]
                        + down[x + 1]
                        + corners * (up[x] + up[x + 2] + down[x] + down[x + 2]);
                }
                for (index, &sum) in (y * width..).zip(&sums) {
                    if (cells[index] == from) & (rule.counts >> sum & 1 == 1)
                        && !decided[index]
                        && (rule.chance >= 1.0 || rng.chance(rule.chance))
                    {
                        decided[index] = true;
                        changes.push((index, to));
                    }
                }
            }
        }
        changes
    }
}
