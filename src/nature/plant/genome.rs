//! A plant's L-system: how it is mutated, crossed and grown.

use std::ops::{Range, RangeInclusive};

use crate::base::random::Rng;
use crate::grammar::lsystem::LString;
use crate::nature::drawing::{Drawing, Page};
use crate::nature::turtle::Turtle;

/// In symbols. Without a limit, rules would bloat.
const MAX_RULE_LENGTH: usize = 30;
/// A rule with fewer `F`s grows too little to make a plant.
const MIN_RULE_SEGMENTS: usize = 3;
const MIN_AXIOM_SEGMENTS: usize = 1;
/// A plant is grown as deep as it can be within these, so that every plant costs about as much to score.
const MAX_SEGMENTS: usize = 1400;
const MAX_DEPTH: usize = 5;
/// In degrees: the angles that look like a plant's, and the most that one mutation changes them.
const MIN_ANGLE: i32 = 10;
const MAX_ANGLE: i32 = 60;
const MAX_ANGLE_CHANGE: i32 = 8;
const STARTING_ANGLES: RangeInclusive<usize> = 16..=40;
const STARTING_MUTATIONS: usize = 10;
/// The second rule is never used more often than the first.
const MAX_SECOND_RULE_TENTHS: usize = 5;

/// What a mutation may turn a symbol into.
const SYMBOLS: [&str; 4] = ["F", "+", "-", ""];
/// What a mutation may insert, or put in the place of a branch.
const BLOCKS: [&str; 16] = [
    "F", "FF", "+F", "-F", "F+", "F-", "[+F]", "[-F]", "[F]", "[+FF]", "[-FF]", "[+F-F]", "[-F+F]", "[++F]",
    "[--F]", "[+F][-F]",
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Genome {
    axiom: Vec<u8>,
    rules: [Vec<u8>; 2],
    /// In how many of ten rewritings the second rule is used.
    second_rule_tenths: u8,
    /// In degrees.
    angle: u8,
}

/// Which parts evolve besides the first rule.
#[derive(Clone, Copy, Debug, Default)]
pub struct Freedom {
    pub axiom: bool,
    pub angle: bool,
    pub probabilities: bool,
}

impl Default for Genome {
    /// A simple weed, from which evolution starts.
    fn default() -> Self {
        let rules = [b"F[-F]F[+F]F".into(), b"F[+F][-F]".into()];
        Self { axiom: b"F".into(), rules, second_rule_tenths: 0, angle: 25 }
    }
}

impl Genome {
    /// Far enough from the default one that searches set out in different directions, but still a plant.
    pub fn random(freedom: Freedom, rng: &mut Rng) -> Self {
        let mut genome = Self::default();
        for _ in 0..STARTING_MUTATIONS {
            genome = genome.mutated(freedom, rng);
        }
        if freedom.angle {
            genome.angle = rng.in_range(&STARTING_ANGLES) as u8;
        }
        genome
    }

    /// A copy with one part changed. The turn of a part that may not evolve goes to the first rule.
    pub fn mutated(&self, freedom: Freedom, rng: &mut Rng) -> Self {
        let mut child = self.clone();
        match rng.below(10) {
            0 if freedom.angle => child.angle = mutated_angle(self.angle, rng),
            1 if freedom.probabilities => {
                child.second_rule_tenths = rng.below(MAX_SECOND_RULE_TENTHS + 1) as u8;
            }
            2 if freedom.axiom => mutate_rule(&mut child.axiom, MIN_AXIOM_SEGMENTS, rng),
            3 | 4 if freedom.probabilities => mutate_rule(&mut child.rules[1], MIN_RULE_SEGMENTS, rng),
            _ => mutate_rule(&mut child.rules[0], MIN_RULE_SEGMENTS, rng),
        }
        child
    }

    /// A copy with one of its branches exchanged for one of the other's.
    pub fn crossed(&self, other: &Self, rng: &mut Rng) -> Self {
        let removed = random_branch(&self.rules[0], rng);
        let given = random_branch(&other.rules[0], rng);
        let mut child = self.clone();
        try_replace(&mut child.rules[0], removed, &other.rules[0][given], MIN_RULE_SEGMENTS);
        child
    }

    fn depth(&self) -> usize {
        let mut growth = count_segments(&self.rules[0]);
        if self.second_rule_tenths > 0 {
            growth = growth.max(count_segments(&self.rules[1]));
        }
        let segments_at = |depth: usize| count_segments(&self.axiom) * growth.pow(depth as u32);
        (1..=MAX_DEPTH).rfind(|&depth| segments_at(depth) <= MAX_SEGMENTS).unwrap_or(1)
    }

    pub fn grow(&self, page: Page) -> Drawing {
        // The seed is fixed, so that a genome always gives the plant that it was scored on.
        let mut rng = Rng::new(0);
        let mut symbols = self.axiom.clone();
        for _ in 0..self.depth() {
            symbols = self.rewrite(&symbols, &mut rng);
        }
        let turtle = Turtle::with_foliage(self.angle.into(), page);
        let drawing = turtle.run(&LString::plain(symbols, Vec::new()), &mut rng).unwrap_or_default();
        Drawing { genome: Some(Box::new(self.clone())), ..drawing }
    }

    fn rewrite(&self, symbols: &[u8], rng: &mut Rng) -> Vec<u8> {
        let mut rewritten = Vec::with_capacity(symbols.len() * self.rules[0].len());
        for &symbol in symbols {
            if symbol != b'F' {
                rewritten.push(symbol);
            } else if rng.below(10) < usize::from(self.second_rule_tenths) {
                rewritten.extend_from_slice(&self.rules[1]);
            } else {
                rewritten.extend_from_slice(&self.rules[0]);
            }
        }
        rewritten
    }

    /// The rules as the `lsystem` step reads them.
    pub fn rules(&self) -> String {
        let [first, second] = self.rules.each_ref().map(|rule| String::from_utf8_lossy(rule));
        match self.second_rule_tenths {
            0 => format!("F -> {first}"),
            tenths => format!("F -> {first} : 0.{}; F -> {second} : 0.{tenths}", 10 - tenths),
        }
    }

    /// A recipe that grows the same plant or, if it has probabilities, its siblings.
    pub fn recipe(&self) -> String {
        let axiom = String::from_utf8_lossy(&self.axiom);
        let rules = self.rules();
        let depth = self.depth();
        let angle = self.angle;
        format!(
            "format = 1\nabout = \"An evolved plant\"\nfrom = \"lsystem\"\n\n[params]\n\
             axiom = \"{axiom}\"\nrules = \"{rules}\"\ndepth = {depth}\nangle = {angle}.0\nfoliage = true\n"
        )
    }
}

fn mutated_angle(angle: u8, rng: &mut Rng) -> u8 {
    let change = rng.below(2 * MAX_ANGLE_CHANGE as usize + 1) as i32 - MAX_ANGLE_CHANGE;
    (i32::from(angle) + change).clamp(MIN_ANGLE, MAX_ANGLE) as u8
}

/// Turns a subtree into one symbol, inserts a block after it or, half the time, replaces a branch.
fn mutate_rule(rule: &mut Vec<u8>, min_segments: usize, rng: &mut Rng) {
    let subtree = rng.pick(&subtrees(rule)).cloned().unwrap_or(0..0);
    let (range, choices) = match rng.below(4) {
        0 => (subtree, &SYMBOLS[..]),
        1 => (subtree.end..subtree.end, &BLOCKS[..]),
        _ => (random_branch(rule, rng), &BLOCKS[..]),
    };
    let replacement = choices[rng.below(choices.len())];
    try_replace(rule, range, replacement.as_bytes(), min_segments);
}

/// The parts that can be replaced with the brackets still matching: each branch, and each other symbol.
fn subtrees(rule: &[u8]) -> Vec<Range<usize>> {
    let mut open_brackets = Vec::new();
    let mut found = Vec::new();
    for (index, symbol) in rule.iter().enumerate() {
        match symbol {
            b'[' => open_brackets.push(index),
            b']' => {
                if let Some(start) = open_brackets.pop() {
                    found.push(start..index + 1);
                }
            }
            _ => found.push(index..index + 1),
        }
    }
    found
}

/// A part in brackets or, if there is none, a symbol.
fn random_branch(rule: &[u8], rng: &mut Rng) -> Range<usize> {
    let all = subtrees(rule);
    let branches: Vec<_> = all.iter().filter(|range| range.len() > 1).cloned().collect();
    // Both are always drawn: skipping one would change what every seed grows.
    let branch = rng.pick(&branches);
    let fallback = rng.pick(&all);
    branch.or(fallback).cloned().unwrap_or(0..0)
}

/// Leaves the rule as it is if the result would be too long, or draw too little.
fn try_replace(rule: &mut Vec<u8>, range: Range<usize>, replacement: &[u8], min_segments: usize) {
    let changed = [&rule[..range.start], replacement, &rule[range.end..]].concat();
    if changed.len() <= MAX_RULE_LENGTH && count_segments(&changed) >= min_segments {
        *rule = changed;
    }
}

fn count_segments(rule: &[u8]) -> usize {
    rule.iter().filter(|&&symbol| symbol == b'F').count()
}
