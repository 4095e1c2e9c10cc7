//! Derivation trees, stored flat so that they are cheap to copy, hash and splice.
//!
//! ```text
//!      N                 Open(N)  monster  Open(N)  key  Close  Close
//!     / \                0        1        2        3    4      5
//!   monster  N
//!            |           A node is named by the index of its `Open`, here 0 or 2,
//!           key          and its subtree runs to the matching `Close`.
//! ```

use std::ops::{Range, RangeInclusive};

use super::{MAX_KINDS, MAX_TOKENS, NonTerminalId, TerminalId};
use crate::base::random::Rng;
use crate::grammar::syntax::BRACKETS;

/// A task's difficulty, with the range that its terminal allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TaskDifficulty {
    value: u8,
    min: u8,
    max: u8,
}

impl TaskDifficulty {
    /// At the bottom of its range.
    pub(super) fn new(range: RangeInclusive<u8>) -> Self {
        Self { value: *range.start(), min: *range.start(), max: *range.end() }
    }

    pub fn value(self) -> f64 {
        self.value.into()
    }

    pub fn can_vary(self) -> bool {
        self.min < self.max
    }

    /// Takes the whole number in its range that is nearest to `wanted`.
    pub fn set_nearest(&mut self, wanted: f64) {
        self.value = ((wanted + 0.5) as u8).clamp(self.min, self.max);
    }

    pub(super) fn randomise(&mut self, rng: &mut Rng) {
        if self.can_vary() {
            self.value = rng.in_range(&(self.min.into()..=self.max.into())) as u8;
        }
    }
}

/// One item of a flattened tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum DerivationToken {
    /// A non-terminal that is not yet expanded.
    Unexpanded(NonTerminalId),
    /// One that is. What it became lies between here and the matching `Close`.
    Open(NonTerminalId),
    Close,
    /// A task has a difficulty of each kind.
    Terminal(TerminalId, Option<[TaskDifficulty; MAX_KINDS]>),
}

impl DerivationToken {
    fn is_room(self) -> bool {
        matches!(self, Self::Terminal(id, _) if id.index() >= BRACKETS.len())
    }

    fn is_task(self) -> bool {
        matches!(self, Self::Terminal(_, Some(_)))
    }

    fn difficulty(self, kind: usize) -> Option<f64> {
        match self {
            Self::Terminal(_, Some(difficulties)) => Some(difficulties[kind].value()),
            _ => None,
        }
    }
}

/// A derivation tree, which may be unfinished.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Derivation {
    pub(super) tokens: Vec<DerivationToken>,
}

/// What one non-terminal of the axiom became.
pub struct AxiomSection {
    pub node: usize,
    /// Its part of [`Derivation::difficulties`].
    pub tasks: Range<usize>,
}

impl Derivation {
    /// The tokens from `node` to its `Close`. For a leaf, that token alone.
    pub(super) fn subtree(&self, node: usize) -> Range<usize> {
        let mut depth = 0;
        for (offset, token) in self.tokens[node..].iter().enumerate() {
            match token {
                DerivationToken::Open(_) => depth += 1,
                DerivationToken::Close => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                return node..node + offset + 1;
            }
        }
        node..self.tokens.len()
    }

    /// The nodes directly below `node`, in order.
    pub(super) fn children(&self, node: usize) -> Vec<usize> {
        let mut children = Vec::new();
        let mut index = node + 1;
        while self.tokens.get(index).is_some_and(|&token| token != DerivationToken::Close) {
            if matches!(self.tokens[index], DerivationToken::Open(_)) {
                children.push(index);
            }
            index = self.subtree(index).end;
        }
        children
    }

    /// Any expanded non-terminal.
    pub fn random_node(&self, rng: &mut Rng) -> Option<usize> {
        self.random_index(0..self.tokens.len(), |token| matches!(token, DerivationToken::Open(_)), rng)
    }

    /// A node below `node` with the same non-terminal, so that either can stand in for the other.
    pub(super) fn random_descendant_like(&self, node: usize, rng: &mut Rng) -> Option<usize> {
        self.random_index(node + 1..self.subtree(node).end, |token| token == self.tokens[node], rng)
    }

    fn random_index(
        &self,
        within: Range<usize>,
        is_wanted: impl Fn(DerivationToken) -> bool,
        rng: &mut Rng,
    ) -> Option<usize> {
        let mut candidates = within.filter(|&index| is_wanted(self.tokens[index]));
        let chosen = rng.below(candidates.clone().count());
        candidates.nth(chosen)
    }

    /// Replaces `node` with a descendant that has the same non-terminal, which drops the rooms around that.
    pub fn hoist(&mut self, node: usize, rng: &mut Rng) {
        if let Some(descendant) = self.random_descendant_like(node, rng) {
            let kept = self.tokens[self.subtree(descendant)].to_vec();
            self.tokens.splice(self.subtree(node), kept);
        }
    }

    /// A copy with one subtree replaced by one of `donor` with the same non-terminal, where that can be done.
    pub fn crossover(&self, donor: &Self, rng: &mut Rng) -> Self {
        let mut child = self.clone();
        let Some(node) = self.random_node(rng) else { return child };
        let donor_node = donor.random_index(0..donor.tokens.len(), |token| token == self.tokens[node], rng);
        let Some(donor_node) = donor_node else { return child };
        let donated = &donor.tokens[donor.subtree(donor_node)];
        if self.tokens.len() + donated.len() < MAX_TOKENS {
            child.tokens.splice(self.subtree(node), donated.iter().copied());
        }
        child
    }

    /// The nodes at the top of the tree, in order.
    pub fn axiom_sections(&self) -> Vec<AxiomSection> {
        let mut sections = Vec::new();
        let mut index = 0;
        let mut first_task = 0;
        while index < self.tokens.len() {
            let subtree = &self.tokens[self.subtree(index)];
            let task_count = subtree.iter().filter(|token| token.is_task()).count();
            if subtree.len() > 1 {
                sections.push(AxiomSection { node: index, tasks: first_task..first_task + task_count });
            }
            index += subtree.len();
            first_task += task_count;
        }
        sections
    }

    /// Of the tasks, in the order of a depth-first walk that takes side branches first.
    pub fn difficulties(&self, kind: usize) -> Vec<f64> {
        self.tokens.iter().filter_map(|token| token.difficulty(kind)).collect()
    }

    /// In the order of [`Self::difficulties`].
    pub fn difficulties_mut(&mut self, kind: usize) -> impl Iterator<Item = &mut TaskDifficulty> {
        self.tokens.iter_mut().filter_map(move |token| match token {
            DerivationToken::Terminal(_, Some(difficulties)) => Some(&mut difficulties[kind]),
            _ => None,
        })
    }

    pub fn task_count(&self) -> usize {
        self.tokens.iter().filter(|token| token.is_task()).count()
    }

    pub fn room_count(&self) -> usize {
        self.tokens.iter().filter(|token| token.is_room()).count()
    }

    pub fn unexpanded_count(&self) -> usize {
        self.unexpanded().count()
    }

    /// The non-terminals that are not yet expanded, each with its index.
    pub(super) fn unexpanded(&self) -> impl Iterator<Item = (usize, NonTerminalId)> {
        self.tokens.iter().enumerate().filter_map(|(index, token)| match token {
            DerivationToken::Unexpanded(id) => Some((index, *id)),
            _ => None,
        })
    }

    /// All that comes before the first unexpanded non-terminal.
    pub fn finished_prefix(&self) -> Self {
        let end = self.unexpanded().next().map_or(self.tokens.len(), |(index, _)| index);
        Self { tokens: self.tokens[..end].to_vec() }
    }
}
