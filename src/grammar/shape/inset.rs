//! A step's `insets`: small shapes that other shapes hold, and the rules that choose among them.

use super::variant::{CONNECTOR, WALL};
use super::vary::Substitutions;
use crate::base::document::{Entry, Node, Value};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::random::Rng;
use crate::base::scanner::Scanner;

/// A weighted choice such as `[2] fountain | pond`, by places in the step's table.
#[derive(Clone, Debug)]
pub struct InsetRule(Vec<(f64, usize)>);

impl InsetRule {
    pub fn read(node: &Node, names: &[&str]) -> Result<Self> {
        let alternative = |scanner: &mut Scanner<'_>| {
            let weight = scanner.weight(&[])?.eval(&[]);
            let name = scanner.require_word("an inset")?;
            match names.iter().position(|&known| known == name) {
                Some(index) => Ok((weight, index)),
                None => Err(Error::unknown("inset", name, names.iter().copied()).at(&scanner.last_span())),
            }
        };
        Ok(Self(node.scanner()?.parse_all(|scanner| scanner.separated("|", alternative))?))
    }

    fn choices(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&(_, index)| index)
    }
}

#[derive(Debug)]
enum Inset {
    Rule(InsetRule),
    Drawn { picture: Grid<char>, substitutions: Substitutions },
}

impl Inset {
    fn read(node: &Node, names: &[&str]) -> Result<Self> {
        if !matches!(node.value, Value::Table(_)) {
            return Ok(Self::Rule(InsetRule::read(node, names)?));
        }
        let map = node.allow_keys(&["map", "vary"])?.require("map")?;
        let rows: Vec<Vec<char>> =
            map.rows()?.iter().map(|row| row.replace(' ', "#").chars().collect()).collect();
        let side = rows.iter().map(Vec::len).fold(rows.len(), usize::max);
        limits::SHAPE_SIDE.check(side).map_err(|error| error.at(&map.span))?;
        let picture = Grid::from_rows(&rows, WALL);
        if picture.cells().is_empty() || picture.cells().contains(&CONNECTOR) {
            return Err(map.expected("one glyph or more, other than `+`"));
        }
        Ok(Self::Drawn { substitutions: Substitutions::read(node, picture.cells(), names)?, picture })
    }

    /// The insets that it names.
    fn inner(&self) -> Vec<usize> {
        match self {
            Self::Rule(rule) => rule.choices().collect(),
            Self::Drawn { substitutions, .. } => {
                substitutions.inset_rules().flat_map(InsetRule::choices).collect()
            }
        }
    }
}

/// None of them holds itself, however indirectly.
#[derive(Debug, Default)]
pub struct Insets {
    names: Vec<String>,
    insets: Vec<Inset>,
}

impl Insets {
    pub fn read(step: &Node) -> Result<Self> {
        let entries = step.table("insets")?;
        let names: Vec<&str> = entries.iter().map(|entry| entry.key.as_str()).collect();
        let insets = entries.iter().map(|entry| Inset::read(&entry.node, &names)).collect::<Result<_>>()?;
        let insets = Self { names: names.into_iter().map(str::to_owned).collect(), insets };
        insets.check_depth(entries)?;
        Ok(insets)
    }

    /// Strikes off those that name no others, then those that name only these, and so on.
    fn check_depth(&self, entries: &[Entry]) -> Result<()> {
        let mut is_left = vec![true; self.insets.len()];
        for _ in 0..limits::INSET_DEPTH.max {
            is_left =
                self.insets.iter().map(|inset| inset.inner().iter().any(|&inner| is_left[inner])).collect();
        }
        let Some((entry, _)) = entries.iter().zip(is_left).find(|&(_, is_left)| is_left) else {
            return Ok(());
        };
        let most = limits::INSET_DEPTH.max;
        Err(entry.key_span.error(format!("`{}` nests more than {most} deep, or holds itself", entry.key)))
    }

    pub fn names(&self) -> Vec<&str> {
        self.names.iter().map(String::as_str).collect()
    }

    /// Every glyph that the insets held by `substitutions` can have.
    pub fn outcomes(&self, substitutions: &Substitutions) -> Vec<char> {
        let mut waiting: Vec<usize> = substitutions.inset_rules().flat_map(InsetRule::choices).collect();
        let mut is_seen = vec![false; self.insets.len()];
        let mut glyphs = Vec::new();
        while let Some(index) = waiting.pop() {
            if std::mem::replace(&mut is_seen[index], true) {
                continue;
            }
            waiting.extend(self.insets[index].inner());
            if let Inset::Drawn { picture, substitutions } = &self.insets[index] {
                glyphs.extend(substitutions.outcomes(picture.cells()));
            }
        }
        glyphs
    }

    /// Draws one of `rule`'s insets in the middle of `area`. Those that are too large are passed over.
    pub fn fill(&self, target: &mut Grid<char>, area: Rect, rule: &InsetRule, rng: &mut Rng) {
        let fits = |index: usize| match &self.insets[index] {
            Inset::Rule(_) => true,
            Inset::Drawn { picture, .. } => {
                picture.width() <= area.width() && picture.height() <= area.height()
            }
        };
        let weights = rule.0.iter().map(|&(weight, index)| if fits(index) { weight } else { 0.0 });
        let Some(chosen) = rng.weighted(weights) else { return };
        match &self.insets[rule.0[chosen].1] {
            Inset::Rule(inner) => self.fill(target, area, inner, rng),
            Inset::Drawn { picture, substitutions } => {
                let varied = substitutions.apply(picture, self, rng);
                let margin =
                    Pos::new((area.width() - varied.width()) / 2, (area.height() - varied.height()) / 2);
                for at in varied.bounds().tiles() {
                    target[area.min + margin + at] = varied[at];
                }
            }
        }
    }
}
