//! Rules such as `WBB => WAW | [2] WA*`, and their turned and mirrored variants.

use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Span};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::scanner::Scanner;

/// Matches any glyph on the left, and keeps it on the right.
const WILD: char = '*';

/// A glyph's place in an [`Alphabet`].
pub type Code = u8;

/// A set of codes, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Codes(u64);

impl Codes {
    pub fn has(self, code: Code) -> bool {
        self.0 >> code & 1 == 1
    }
}

/// The glyphs, sets and layers that a grammar names.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    pub glyphs: Vec<char>,
    pub sets: Vec<(char, Codes)>,
    /// The ground is layer 0, and not in the list.
    pub layers: Vec<Symbol>,
}

impl Alphabet {
    pub fn code(&mut self, glyph: char) -> Result<Code> {
        let known = self.glyphs.iter().position(|&known| known == glyph);
        limits::GLYPHS.check(self.glyphs.len() + usize::from(known.is_none()))?;
        Ok(known.unwrap_or_else(|| (self.glyphs.len(), self.glyphs.push(glyph)).0) as Code)
    }

    /// The glyphs of `text`, with each set standing for its members.
    pub fn codes(&mut self, text: &str) -> Result<Codes> {
        text.chars().try_fold(Codes::default(), |codes, glyph| {
            let set = self.sets.iter().find(|(name, _)| *name == glyph).map(|(_, set)| set.0);
            Ok(Codes(codes.0 | set.map_or_else(|| self.code(glyph).map(|code| 1 << code), Ok)?))
        })
    }
}

/// Which of the square's eight symmetries apply: for each quarter turn, plain and then mirrored.
#[derive(Clone, Copy, Debug)]
pub struct Symmetry(u8);

impl Symmetry {
    pub const ALL: Self = Self(0xff);

    /// The `symmetry` of `node`, or else the one inherited.
    pub fn within(self, node: &Node) -> Result<Self> {
        let names =
            [("()", 0x01), ("(x)", 0x03), ("(y)", 0x21), ("(x)(y)", 0x33), ("(xy+)", 0x55), ("(xy)", 0xff)];
        Ok(node.optional("symmetry", |name| name.choice("symmetry", &names))?.map_or(self, Self))
    }
}

/// Where a cell lies in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub layer: usize,
    pub at: Pos,
}

/// A rule in one orientation, without its wildcards.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: Symbol,
    pub size: Pos,
    pub reads: Vec<(Place, Codes)>,
    pub rights: Vec<(f64, Vec<(Place, Code)>)>,
    pub chance: f64,
}

struct Picture {
    layer: usize,
    glyphs: Grid<char>,
    span: Span,
}

/// Tile rules have no names of their own, so they go by their text.
pub fn name(node: &Node) -> String {
    let side = |key| node.get(key).and_then(|side| side.text().ok()).unwrap_or_default();
    node.text().map_or_else(|_| format!("{} => {}", side("in"), side("out")), str::to_owned)
}

/// A rule as a string, or as a table with `in` and `out`. Variants that come out alike count once.
pub fn read(node: &Node, alphabet: &mut Alphabet, symmetry: Symmetry) -> Result<Vec<Rule>> {
    let (chance, left, rights) = match node.value {
        Value::Table(_) => {
            node.allow_keys(&["in", "out", "chance", "symmetry"])?;
            let side = |key| {
                node.require(key)
                    .and_then(|side| Ok(vec![picture(side.text()?, side.span.clone(), alphabet)?]))
            };
            (
                node.optional("chance", |chance| chance.number(0.0..=1.0))?.unwrap_or(1.0),
                side("in")?,
                vec![(1.0, side("out")?)],
            )
        }
        _ => node.scanner()?.parse_all(|scanner| {
            let weighted =
                |scanner: &mut Scanner<'_>| Ok((scanner.weight(&[])?.eval(&[]), side(scanner, alphabet)?));
            let (chance, left) = weighted(scanner)?;
            scanner.require("=>")?;
            Ok((chance, left, scanner.separated("|", weighted)?))
        })?,
    };
    let size = left[0].glyphs.bounds().max;
    if let Some(odd) =
        rights.iter().flat_map(|right| &right.1).chain(&left).find(|it| it.glyphs.bounds().max != size)
    {
        return Err(odd
            .span
            .error(format!("every pattern of a rule has the same size, here {} by {}", size.x, size.y)));
    }
    let mut rule =
        Rule { name: name(node).as_str().into(), size, reads: Vec::new(), rights: Vec::new(), chance };
    for (place, glyph, span) in cells(&left) {
        rule.reads
            .push((place, alphabet.codes(glyph.encode_utf8(&mut [0; 4])).map_err(|error| error.at(span))?));
    }
    for (weight, pictures) in &rights {
        let write = |(place, glyph, span): (Place, char, &Span)| match alphabet
            .sets
            .iter()
            .any(|(name, _)| *name == glyph)
        {
            true => Err(span.error(format!("`{glyph}` is a set, so it can be matched but not written"))),
            false => Ok((place, alphabet.code(glyph).map_err(|error| error.at(span))?)),
        };
        rule.rights.push((*weight, cells(pictures).map(write).collect::<Result<_>>()?));
    }
    let (symmetry, mut variants) = (symmetry.within(node)?, Vec::new());
    for turn in 0..4 {
        let size = rule.size;
        for (mirror, variant) in
            [rule.moved(size, |at| at), rule.moved(size, |at| Pos::new(size.x - 1 - at.x, at.y))]
                .into_iter()
                .enumerate()
        {
            if symmetry.0 >> (2 * turn + mirror) & 1 == 1 && !variants.contains(&variant) {
                variants.push(variant);
            }
        }
        rule = rule.moved(Pos::new(size.y, size.x), |at| Pos::new(at.y, size.x - 1 - at.x));
    }
    Ok(variants)
}

fn cells(pictures: &[Picture]) -> impl Iterator<Item = (Place, char, &Span)> {
    pictures.iter().flat_map(|Picture { layer, glyphs, span }| {
        glyphs
            .iter()
            .filter(|(_, glyph)| **glyph != WILD)
            .map(move |(at, &glyph)| (Place { layer: *layer, at }, glyph, span))
    })
}

/// One pattern for each layer that the side names.
fn side(scanner: &mut Scanner<'_>, alphabet: &Alphabet) -> Result<Vec<Picture>> {
    let mut pictures: Vec<Picture> = Vec::new();
    while pictures.is_empty() || !(scanner.is_done() || scanner.next_is("=>") || scanner.next_is("| ")) {
        let next = picture(scanner.glyphs()?, scanner.last_span(), alphabet)?;
        if pictures.iter().any(|known| known.layer == next.layer) {
            return Err(next
                .span
                .error("expected ` => ` or ` | ` before this")
                .hint("a pattern for another layer starts with its name, as in `props:$`"));
        }
        pictures.push(next);
    }
    Ok(pictures)
}

fn picture(text: &str, span: Span, alphabet: &Alphabet) -> Result<Picture> {
    let on_layer = |(index, name): (usize, &Symbol)| {
        Some((index + 1, text.strip_prefix(name.as_str())?.strip_prefix(':')?))
    };
    let (layer, text) = alphabet.layers.iter().enumerate().find_map(on_layer).unwrap_or((0, text));
    let rows: Vec<Vec<char>> = text.split('/').map(|row| row.chars().collect()).collect();
    limits::SHAPE_SIDE.check(rows.len().max(rows[0].len())).map_err(|error: Error| error.at(&span))?;
    if rows.iter().any(|row| row.is_empty() || row.len() != rows[0].len()) {
        return Err(span.error("the rows of a pattern have the same length, and `/` parts them"));
    }
    Ok(Picture { layer, glyphs: Grid::from_rows(&rows, WILD), span })
}

impl Rule {
    fn moved(&self, size: Pos, to: impl Fn(Pos) -> Pos) -> Self {
        fn each<T: Copy>(cells: &[(Place, T)], to: impl Fn(Pos) -> Pos) -> Vec<(Place, T)> {
            let mut moved: Vec<_> =
                cells.iter().map(|&(place, value)| (Place { at: to(place.at), ..place }, value)).collect();
            moved.sort_by_key(|(place, _)| *place);
            moved
        }
        let rights = self.rights.iter().map(|(weight, writes)| (*weight, each(writes, &to))).collect();
        Self { name: self.name.clone(), size, reads: each(&self.reads, &to), rights, chance: self.chance }
    }
}
