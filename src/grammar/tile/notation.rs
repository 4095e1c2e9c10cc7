//! Reads a tile rule, from text such as `WBB => WAW | [2] WA*` or from a table with `in` and `out`.
//!
//! ```text
//! [0.5] #./.. props:*-/** => props:*k/** | [2] ##/..
//!  |    |     |              |              |
//!  |    |     |              |              a second right side, with its weight
//!  |    |     |              a right side
//!  |    |     a pattern for the layer `props`
//!  |    a pattern for the ground, with `/` between its rows
//!  the rule's chance
//! ```

use super::alphabet::{CodeSet, GlyphCode, TileAlphabet};
use super::rule::{LayerPos, TileOutput, TileRule};
use crate::base::document::{Node, Value};
use crate::base::error::{Result, Span};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::scanner::Scanner;

/// Matches any glyph on the left, and keeps it on the right.
const WILDCARD: char = '*';

/// Tile rules have no names of their own, so they go by their text.
pub fn rule_name(node: &Node) -> String {
    if let Ok(text) = node.text() {
        return text.to_owned();
    }
    let side = |key| node.get(key).and_then(|side| side.text().ok()).unwrap_or_default();
    format!("{} => {}", side("in"), side("out"))
}

/// Reads a rule in the orientation in which it is written, and adds its glyphs to `alphabet`.
pub fn read_rule(node: &Node, alphabet: &mut TileAlphabet) -> Result<TileRule> {
    let parsed = match node.value {
        Value::Table(_) => ParsedTileRule::read_table(node, alphabet)?,
        _ => node.scanner()?.parse_all(|scanner| ParsedTileRule::parse(scanner, alphabet))?,
    };
    let size = parsed.common_size()?;
    let reads = parsed.left.encode_reads(alphabet)?;
    let mut outputs = Vec::new();
    for right in &parsed.rights {
        outputs.push(TileOutput { weight: right.weight, writes: right.encode_writes(alphabet)? });
    }
    Ok(TileRule { name: rule_name(node).as_str().into(), size, reads, outputs, chance: parsed.left.weight })
}

/// A rule as it is written, with glyphs and not yet codes.
struct ParsedTileRule {
    left: TileRuleSide,
    rights: Vec<TileRuleSide>,
}

impl ParsedTileRule {
    fn read_table(table: &Node, alphabet: &TileAlphabet) -> Result<Self> {
        table.allow_keys(&["in", "out", "chance", "symmetry"])?;
        let chance = table.optional("chance", |chance| chance.number(0.0..=1.0))?.unwrap_or(1.0);
        let left = TileRuleSide::read(table.require("in")?, chance, alphabet)?;
        let right = TileRuleSide::read(table.require("out")?, 1.0, alphabet)?;
        Ok(Self { left, rights: vec![right] })
    }

    fn parse(scanner: &mut Scanner<'_>, alphabet: &TileAlphabet) -> Result<Self> {
        let left = TileRuleSide::parse(scanner, alphabet)?;
        scanner.require("=>")?;
        let rights = scanner.separated("|", |scanner| TileRuleSide::parse(scanner, alphabet))?;
        Ok(Self { left, rights })
    }

    /// The size of the first pattern, which all the others must have too.
    fn common_size(&self) -> Result<Pos> {
        let size = self.left.patterns[0].glyphs.size();
        let sides = self.rights.iter().chain([&self.left]);
        for pattern in sides.flat_map(|side| &side.patterns) {
            if pattern.glyphs.size() != size {
                let message =
                    format!("every pattern of a rule has the same size, here {} by {}", size.x, size.y);
                return Err(pattern.span.error(message));
            }
        }
        Ok(size)
    }
}

struct TileRuleSide {
    /// On the left side, this is the rule's chance.
    weight: f64,
    /// One for each layer that the side names, and at least one.
    patterns: Vec<LayerPattern>,
}

impl TileRuleSide {
    /// Reads a side that is a single pattern.
    fn read(node: &Node, weight: f64, alphabet: &TileAlphabet) -> Result<Self> {
        let pattern = LayerPattern::parse(node.text()?, node.span.clone(), alphabet)?;
        Ok(Self { weight, patterns: vec![pattern] })
    }

    fn parse(scanner: &mut Scanner<'_>, alphabet: &TileAlphabet) -> Result<Self> {
        let weight = scanner.weight(&[])?.eval(&[]);
        let mut patterns: Vec<LayerPattern> = Vec::new();
        loop {
            let pattern = LayerPattern::parse(scanner.glyphs()?, scanner.last_span(), alphabet)?;
            if patterns.iter().any(|earlier| earlier.layer == pattern.layer) {
                let error = pattern.span.error("expected ` => ` or ` | ` before this");
                return Err(error.hint("a pattern for another layer starts with its name, as in `props:$`"));
            }
            patterns.push(pattern);
            if scanner.is_done() || scanner.next_is("=>") || scanner.next_is("| ") {
                return Ok(Self { weight, patterns });
            }
        }
    }

    fn encode_reads(&self, alphabet: &mut TileAlphabet) -> Result<Vec<(LayerPos, CodeSet)>> {
        let mut reads = Vec::new();
        for pattern in &self.patterns {
            for (cell, glyph) in pattern.cells() {
                let accepted = alphabet.intern_all([glyph]).map_err(|error| error.at(&pattern.span))?;
                reads.push((cell, accepted));
            }
        }
        Ok(reads)
    }

    fn encode_writes(&self, alphabet: &mut TileAlphabet) -> Result<Vec<(LayerPos, GlyphCode)>> {
        let mut writes = Vec::new();
        for pattern in &self.patterns {
            for (cell, glyph) in pattern.cells() {
                if alphabet.set_named(glyph).is_some() {
                    let message = format!("`{glyph}` is a set, so it can be matched but not written");
                    return Err(pattern.span.error(message));
                }
                let code = alphabet.intern(glyph).map_err(|error| error.at(&pattern.span))?;
                writes.push((cell, code));
            }
        }
        Ok(writes)
    }
}

/// A rectangle of glyphs on one layer.
struct LayerPattern {
    layer: usize,
    glyphs: Grid<char>,
    span: Span,
}

impl LayerPattern {
    fn parse(text: &str, span: Span, alphabet: &TileAlphabet) -> Result<Self> {
        let (layer, text) = split_off_layer(text, alphabet);
        let rows: Vec<Vec<char>> = text.split('/').map(|row| row.chars().collect()).collect();
        let width = rows[0].len();
        limits::SHAPE_SIDE.check(rows.len().max(width)).map_err(|error| error.at(&span))?;
        if rows.iter().any(|row| row.is_empty() || row.len() != width) {
            return Err(span.error("the rows of a pattern have the same length, and `/` separates them"));
        }
        Ok(Self { layer, glyphs: Grid::from_rows(&rows, WILDCARD), span })
    }

    /// The cells that are not wildcards.
    fn cells(&self) -> impl Iterator<Item = (LayerPos, char)> {
        let fixed = self.glyphs.iter().filter(|&(_, &glyph)| glyph != WILDCARD);
        fixed.map(|(at, &glyph)| (LayerPos { layer: self.layer, at }, glyph))
    }
}

/// The layer that `text` starts by naming, as in `props:`, and the rest. Without a name it is the ground.
fn split_off_layer<'a>(text: &'a str, alphabet: &TileAlphabet) -> (usize, &'a str) {
    for (index, name) in alphabet.layers.iter().enumerate() {
        if let Some(after_name) = text.strip_prefix(name.as_str())
            && let Some(rest) = after_name.strip_prefix(':')
        {
            return (index + 1, rest);
        }
    }
    (0, text)
}
