//! Evolves plants as Gabriela Ochoa did (1998): the genome is the right side of the one rule for `F`.

use std::ops::Range;

use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::observer::Observer;
use crate::base::random::Rng;
use crate::grammar::lsystem::LString;
use crate::nature::drawing::{Drawing, Page};
use crate::nature::turtle::Turtle;
use crate::search::{Method, Problem, Search};

pub const TRAITS: [&str; 5] = ["height", "symmetry", "light", "stability", "branching"];
const LONGEST: usize = 30;
/// A plant is grown as deep as it can be with no more segments than this.
const SEGMENTS: usize = 1400;
const DEEPEST: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Genome {
    axiom: Vec<u8>,
    /// The second is used in `other` tenths of all rewritings.
    rules: [Vec<u8>; 2],
    other: u8,
    angle: u8,
}

/// Which parts evolve besides the first rule.
#[derive(Clone, Copy, Debug, Default)]
pub struct Freedom {
    pub axiom: bool,
    pub angle: bool,
    pub probabilities: bool,
}

/// The bracketed subtrees, and each symbol outside brackets too.
fn subtrees(rule: &[u8]) -> Vec<Range<usize>> {
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for (index, symbol) in rule.iter().enumerate() {
        match symbol {
            b'[' => open.push(index),
            b']' => found.extend(open.pop().map(|start| start..index + 1)),
            _ => found.push(index..index + 1),
        }
    }
    found
}

/// A few symbols, or a few in brackets.
fn block(rng: &mut Rng) -> Vec<u8> {
    let blocks = [
        "F", "FF", "+F", "-F", "F+", "F-", "[+F]", "[-F]", "[F]", "[+FF]", "[-FF]", "[+F-F]", "[-F+F]",
        "[++F]", "[--F]", "[+F][-F]",
    ];
    blocks[rng.below(blocks.len())].into()
}

fn branch_or_symbol(rule: &[u8], rng: &mut Rng) -> Range<usize> {
    let all = subtrees(rule);
    let branches: Vec<_> = all.iter().filter(|range| range.len() > 1).cloned().collect();
    rng.pick(&branches).or(rng.pick(&all)).cloned().unwrap_or(0..0)
}

/// Leaves it as it is if the result would be too long, or draw too little.
fn replace(rule: &mut Vec<u8>, range: Range<usize>, new: &[u8], least: usize) {
    let changed = [&rule[..range.start], new, &rule[range.end..]].concat();
    if changed.len() <= LONGEST && strokes(&changed) >= least {
        *rule = changed;
    }
}

fn strokes(rule: &[u8]) -> usize {
    rule.iter().filter(|&&symbol| symbol == b'F').count()
}

impl Default for Genome {
    /// Where the slides start.
    fn default() -> Self {
        Self { axiom: b"F".into(), rules: [b"F[-F]F[+F]F".into(), b"F[+F][-F]".into()], other: 0, angle: 25 }
    }
}

impl Genome {
    pub fn mutated(&self, freedom: Freedom, rng: &mut Rng) -> Self {
        let mut next = self.clone();
        let (rule, least) = match rng.below(10) {
            0 if freedom.angle => {
                return Self {
                    angle: (usize::from(self.angle) + rng.below(17)).clamp(18, 68) as u8 - 8,
                    ..next
                };
            }
            1 if freedom.probabilities => return Self { other: rng.below(6) as u8, ..next },
            2 if freedom.axiom => (&mut next.axiom, 1),
            3 | 4 if freedom.probabilities => (&mut next.rules[1], 3),
            _ => (&mut next.rules[0], 3),
        };
        let symbol = rng.pick(&subtrees(rule)).cloned().unwrap_or(0..0);
        match rng.below(4) {
            0 => replace(rule, symbol, [&b"F"[..], b"+", b"-", b""][rng.below(4)], least),
            1 => replace(rule, symbol.end..symbol.end, &block(rng), least),
            _ => {
                let range = branch_or_symbol(rule, rng);
                replace(rule, range, &block(rng), least);
            }
        }
        next
    }

    /// With one of its bracketed subtrees exchanged for one of the other's.
    pub fn crossed(&self, other: &Self, rng: &mut Rng) -> Self {
        let (mut child, own, given) =
            (self.clone(), branch_or_symbol(&self.rules[0], rng), branch_or_symbol(&other.rules[0], rng));
        replace(&mut child.rules[0], own, &other.rules[0][given], 3);
        child
    }

    fn depth(&self) -> usize {
        let growth = strokes(&self.rules[0]).max(if self.other > 0 { strokes(&self.rules[1]) } else { 0 });
        (1..=DEEPEST).rfind(|&depth| strokes(&self.axiom) * growth.pow(depth as u32) <= SEGMENTS).unwrap_or(1)
    }

    pub fn grow(&self, page: Page) -> Drawing {
        let (mut symbols, mut rng) = (self.axiom.clone(), Rng::new(0));
        for _ in 0..self.depth() {
            let mut next = Vec::with_capacity(8 * symbols.len());
            for symbol in &symbols {
                next.extend_from_slice(if *symbol == b'F' {
                    &self.rules[usize::from(rng.below(10) < self.other.into())]
                } else {
                    std::slice::from_ref(symbol)
                });
            }
            symbols = next;
        }
        let mut turtle = Turtle::default();
        (turtle.angle, turtle.foliage, turtle.page) = (self.angle.into(), true, page);
        Drawing {
            genome: Some(Box::new(self.clone())),
            ..turtle.run(&LString::plain(symbols, Vec::new()), &mut rng).unwrap_or_default()
        }
    }

    pub fn rules(&self) -> String {
        let [first, second] = self.rules.each_ref().map(|rule| String::from_utf8_lossy(rule));
        if self.other == 0 {
            format!("F -> {first}")
        } else {
            format!("F -> {first} : 0.{}; F -> {second} : 0.{}", 10 - self.other, self.other)
        }
    }

    /// A recipe that grows the same plant or, if it has probabilities, its siblings.
    pub fn recipe(&self) -> String {
        let (axiom, rules, depth) = (String::from_utf8_lossy(&self.axiom), self.rules(), self.depth());
        let params = format!(
            "axiom = \"{axiom}\"\nrules = \"{rules}\"\ndepth = {depth}\nangle = {}.0\nfoliage = true\n",
            self.angle
        );
        format!("format = 1\nabout = \"An evolved plant\"\nfrom = \"lsystem\"\n\n[params]\n{params}")
    }
}

/// Each from 0 to 1, in the order of [`TRAITS`].
pub fn traits(plant: &Drawing) -> [f64; 5] {
    let (children, ends) = (plant.children(), || plant.segments.iter().map(|segment| segment.to));
    let height = ends().map(|end| end.y).fold(0.0, f64::max);
    // Left against right in each of eight layers, weighted by leverage.
    let mut layers = [[0.0; 2]; 8];
    ends().for_each(|end| {
        layers[((8.0 * end.y / (height + 1e-9)) as usize).min(7)][usize::from(end.x > 0.0)] += end.x.abs()
    });
    let total =
        |pick: fn(f64, f64) -> f64| layers.iter().map(|&[left, right]| pick(left, right)).sum::<f64>();
    // A leaf gathers light if nothing is above it, in its half-step column.
    let mut tops = std::collections::BTreeMap::new();
    for (end, &count) in ends().zip(&children) {
        let top = tops.entry((2.0 * end.x).floor() as i64).or_insert((f64::MIN, false));
        *top = if end.y > top.0 { (end.y, count == 0) } else { *top };
    }
    let lit = tops.values().filter(|(y, is_leaf)| *is_leaf && *y > 0.0).count() as f64;
    let (forks, count) =
        (children.iter().filter(|&&count| count > 1).count() as f64, children.len().max(1) as f64);
    let overloaded = children.iter().filter(|&&count| count > 2).count() as f64;
    [
        height / (height + 30.0),
        total(f64::min) / total(f64::max).max(1e-9),
        lit / (lit + 25.0),
        1.0 - overloaded / forks.max(1.0),
        (2.0 * forks / count).min(1.0),
    ]
}

/// The `evolve-plant` step.
#[derive(Clone, Debug)]
pub struct PlantEvolver {
    weights: [f64; 5],
    freedom: Freedom,
    search: Search,
    page: Page,
}

impl PlantEvolver {
    pub const KEYS: &[&str] = &[
        "height",
        "symmetry",
        "light",
        "stability",
        "branching",
        "evolve_axiom",
        "evolve_angle",
        "evolve_probabilities",
        "method",
        "budget",
        "population",
        "columns",
        "rows",
        "style",
    ];

    pub fn read(step: &Node) -> Result<Self> {
        let mut weights = [1.0; 5];
        for (weight, name) in weights.iter_mut().zip(TRAITS) {
            *weight = step.optional(name, |node| node.number(-100.0..=100.0))?.unwrap_or(1.0);
        }
        let flag = |key| step.optional(key, Node::boolean).map(Option::unwrap_or_default);
        let freedom = Freedom {
            axiom: flag("evolve_axiom")?,
            angle: flag("evolve_angle")?,
            probabilities: flag("evolve_probabilities")?,
        };
        let search = Search { method: Method::Genetic, budget: 600, population: 30, enough: f64::MIN }
            .read(step, false)?;
        Ok(Self { weights, freedom, search, page: Page::read(step)? })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Drawing> {
        let found = self.search.run(&mut &*self, rng, observer)?;
        Ok(found.first().ok_or_else(|| Error::unmet("no plant was grown"))?.genome.grow(self.page))
    }
}

impl Problem for &PlantEvolver {
    type Genome = Genome;

    fn random(&mut self, rng: &mut Rng) -> Genome {
        (0..6).fold(Genome::default(), |genome, _| genome.mutated(self.freedom, rng))
    }

    fn mutate(&self, genome: &Genome, rng: &mut Rng) -> Genome {
        genome.mutated(self.freedom, rng)
    }

    fn cross(&self, first: &Genome, second: &Genome, rng: &mut Rng) -> Genome {
        first.crossed(second, rng)
    }

    /// Whatever the weights, a plant is the worse for each part of it that is underground.
    fn costs(&mut self, genome: &Genome) -> Result<Vec<f64>> {
        let plant = genome.grow(self.page);
        let buried = plant.segments.iter().filter(|segment| segment.to.y < 0.0).count() as f64
            / plant.segments.len().max(1) as f64;
        Ok(traits(&plant)
            .iter()
            .zip(self.weights)
            .map(|(value, weight)| weight.abs() * buried - weight * value)
            .collect())
    }
}
