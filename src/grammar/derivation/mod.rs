//! Probabilistic context-free grammars whose derivations are kept, so that a search can edit them.
//!
//! A right side is a small tree written depth first, with side branches in round brackets:
//! `N = "[2] monster:20..60 N | ( key:1..40 ) lock"`. The numbers are a terminal's difficulties. Every
//! terminal but a bracket is a *room*, and one with a difficulty is a *task*. Where there are several kinds of
//! difficulty, a terminal may give each its own: `lair{combat:40..90, traps:10}`.

mod notation;
mod tree;

pub use self::tree::Derivation;
use self::tree::DerivationToken;
use crate::base::name::{Symbol, id_type};
use crate::base::random::Rng;

/// The most kinds of difficulty that a task can have.
pub const MAX_KINDS: usize = 4;
/// The length in tokens past which no edit takes a derivation.
const MAX_TOKENS: usize = 4_000;
/// Once a random derivation is this long, each non-terminal takes its shortest way out.
const FINISH_AFTER_TOKENS: usize = MAX_TOKENS / 2;

id_type! {
    /// A non-terminal, which is also the rule that expands it.
    NonTerminalId
}
id_type! {
    /// A terminal's place in its grammar. The brackets come first.
    TerminalId
}

/// A grammar in which every non-terminal can finish.
#[derive(Clone, Debug)]
pub struct ContextFreeGrammar {
    axiom: Vec<DerivationToken>,
    /// By [`TerminalId`].
    terminals: Vec<Symbol>,
    /// By [`NonTerminalId`].
    rules: Vec<ContextFreeRule>,
}

#[derive(Clone, Debug)]
struct ContextFreeRule {
    name: String,
    /// Only those with a weight above zero.
    alternatives: Vec<ContextFreeAlternative>,
    /// Its shortest finished derivation.
    shortest: Derivation,
}

/// One right side of a rule.
#[derive(Clone, Debug)]
struct ContextFreeAlternative {
    weight: f64,
    tokens: Vec<DerivationToken>,
}

impl ContextFreeRule {
    fn draw_alternative(&self, rng: &mut Rng) -> &[DerivationToken] {
        let weights = self.alternatives.iter().map(|alternative| alternative.weight);
        let chosen = rng.weighted(weights).unwrap_or(0);
        &self.alternatives[chosen].tokens
    }
}

impl ContextFreeGrammar {
    /// The axiom, with nothing expanded.
    pub fn start(&self) -> Derivation {
        Derivation { tokens: self.axiom.clone() }
    }

    /// A random finished derivation.
    pub fn derive(&self, rng: &mut Rng) -> Derivation {
        Derivation { tokens: self.expand_randomly(&self.axiom, 0, rng) }
    }

    /// Expands every non-terminal by the rules' weights, and draws the difficulties. `tokens_elsewhere` is
    /// the length of the rest of the derivation that the result will go into.
    fn expand_randomly(
        &self,
        tokens: &[DerivationToken],
        tokens_elsewhere: usize,
        rng: &mut Rng,
    ) -> Vec<DerivationToken> {
        let mut expanded: Vec<DerivationToken> = Vec::new();
        // What is still to be expanded, with the leftmost token on top.
        let mut stack: Vec<DerivationToken> = tokens.iter().rev().copied().collect();
        while let Some(token) = stack.pop() {
            match token {
                DerivationToken::Unexpanded(id) => {
                    let rule = &self.rules[id.index()];
                    if tokens_elsewhere + expanded.len() + stack.len() > FINISH_AFTER_TOKENS {
                        expanded.extend(&rule.shortest.tokens);
                    } else {
                        expanded.push(DerivationToken::Open(id));
                        stack.push(DerivationToken::Close);
                        stack.extend(rule.draw_alternative(rng).iter().rev());
                    }
                }
                DerivationToken::Terminal(id, Some(mut difficulties)) => {
                    for difficulty in &mut difficulties {
                        difficulty.randomise(rng);
                    }
                    expanded.push(DerivationToken::Terminal(id, Some(difficulties)));
                }
                _ => expanded.push(token),
            }
        }
        expanded
    }

    /// Replaces the subtree at `node` with a new random one.
    pub fn regrow(&self, derivation: &mut Derivation, node: usize, rng: &mut Rng) {
        let DerivationToken::Open(id) = derivation.tokens[node] else { return };
        let subtree = derivation.subtree(node);
        let tokens_elsewhere = derivation.tokens.len() - subtree.len();
        let regrown = self.expand_randomly(&[DerivationToken::Unexpanded(id)], tokens_elsewhere, rng);
        derivation.tokens.splice(subtree, regrown);
    }

    /// Draws another alternative for `node` alone. What grew below it is kept, wherever the new alternative
    /// has a place for it.
    pub fn rechoose(&self, derivation: &mut Derivation, node: usize, rng: &mut Rng) {
        let DerivationToken::Open(id) = derivation.tokens[node] else { return };
        let mut children = derivation.children(node);
        let mut chosen = vec![DerivationToken::Open(id)];
        for &token in self.rules[id.index()].draw_alternative(rng) {
            let fits = |&child: &usize| matches!(token, DerivationToken::Unexpanded(wanted) if derivation.tokens[child] == DerivationToken::Open(wanted));
            match children.iter().position(fits) {
                Some(index) => chosen.extend(&derivation.tokens[derivation.subtree(children.remove(index))]),
                None => {
                    chosen.extend(self.expand_randomly(
                        &[token],
                        derivation.tokens.len() + chosen.len(),
                        rng,
                    ));
                }
            }
        }
        chosen.push(DerivationToken::Close);
        if derivation.tokens.len() + chosen.len() < MAX_TOKENS {
            derivation.tokens.splice(derivation.subtree(node), chosen);
        }
    }

    /// Regrows `node`, and puts its old subtree in place of a descendant with the same non-terminal, if
    /// there is one. This is the reverse of [`Derivation::hoist`]: it adds rooms around those that are there.
    pub fn wrap(&self, derivation: &mut Derivation, node: usize, rng: &mut Rng) {
        let old_subtree = derivation.tokens[derivation.subtree(node)].to_vec();
        self.regrow(derivation, node, rng);
        let Some(descendant) = derivation.random_descendant_like(node, rng) else { return };
        if derivation.tokens.len() + old_subtree.len() < MAX_TOKENS {
            derivation.tokens.splice(derivation.subtree(descendant), old_subtree);
        }
    }

    /// The derivation with its leftmost non-terminal expanded by each alternative in turn. There are none
    /// if it is finished or too long.
    pub fn leftmost_expansions(&self, derivation: &Derivation) -> Vec<Derivation> {
        let Some((index, id)) = derivation.unexpanded().next() else { return Vec::new() };
        if derivation.tokens.len() >= MAX_TOKENS {
            return Vec::new();
        }
        let before = &derivation.tokens[..index];
        let after = &derivation.tokens[index + 1..];
        let mut expansions = Vec::new();
        for alternative in &self.rules[id.index()].alternatives {
            let parts =
                [before, &[DerivationToken::Open(id)], &alternative.tokens, &[DerivationToken::Close], after];
            expansions.push(Derivation { tokens: parts.concat() });
        }
        expansions
    }

    /// The rooms that `derivation` ends up with if each non-terminal takes its shortest way out.
    pub fn min_room_count(&self, derivation: &Derivation) -> usize {
        let to_come = derivation.unexpanded().map(|(_, id)| self.rules[id.index()].shortest.room_count());
        derivation.room_count() + to_come.sum::<usize>()
    }

    /// The name of the rule at each node, depth first.
    pub fn rules_used(&self, derivation: &Derivation) -> impl Iterator<Item = &str> {
        derivation.tokens.iter().filter_map(|token| match token {
            DerivationToken::Open(id) => Some(self.rules[id.index()].name.as_str()),
            _ => None,
        })
    }

    /// The terminals in order, each with whether it is a task.
    pub fn terminals(&self, derivation: &Derivation) -> Vec<(Symbol, bool)> {
        let mut terminals = Vec::new();
        for token in &derivation.tokens {
            if let DerivationToken::Terminal(id, difficulty) = token {
                let symbol = self.terminals[id.index()].clone();
                terminals.push((symbol, difficulty.is_some()));
            }
        }
        terminals
    }
}
