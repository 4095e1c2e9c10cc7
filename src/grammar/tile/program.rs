//! The `tiles` step as it is read: a tree of instructions.

use super::path::Path;
use super::rule::{self, Alphabet, Rule, Symmetry};
use crate::base::document::Node;
use crate::base::error::{Result, Span};
use crate::base::limits;
use crate::grammar::automaton::Counting;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// One random match.
    One,
    /// A random set of matches whose writes do not overlap.
    All,
    /// Every match, as it stood before any was applied.
    Parallel,
}

#[derive(Clone, Debug)]
pub enum Action {
    Rewrite(Manner, Vec<Rule>),
    Count(Counting),
    Path(Path),
}

#[derive(Clone, Debug)]
pub enum Instruction {
    /// With the most turns that it may take.
    Act(Action, usize),
    /// Each child until it is spent.
    Sequence(Vec<Instruction>),
    /// Always the first child that applies.
    Priority(Vec<Instruction>),
}

#[derive(Clone, Debug)]
pub struct TileGrammar {
    pub(super) alphabet: Alphabet,
    pub(super) root: Instruction,
    /// The most turns in all.
    pub(super) steps: Option<usize>,
}

const KINDS: [&str; 7] = ["one", "all", "parallel", "count", "path", "sequence", "priority"];

impl TileGrammar {
    pub const KEYS: &[&str] = &["sequence", "priority", "sets", "layers", "symmetry", "steps"];

    pub fn read(step: &Node) -> Result<Self> {
        let mut alphabet = Alphabet {
            layers: step.list_of("layers", |name| Ok(name.text()?.into()))?,
            ..Alphabet::default()
        };
        limits::LAYERS.check(alphabet.layers.len())?;
        for set in step.table("sets")? {
            let members = alphabet.codes(set.node.text()?).map_err(|error| error.at(&set.node.span))?;
            alphabet.sets.push((set.glyph()?, members));
        }
        let root = branch(step, &mut alphabet, Symmetry::ALL.within(step)?)?;
        Ok(Self { alphabet, root, steps: turns(step)? })
    }

    /// The rewriting rules in a step or an instruction, by name.
    pub fn rules_in(node: &Node) -> Vec<(String, Span)> {
        let under = |keys: &'static [&str]| keys.iter().filter_map(|key| node.get(key)).flat_map(Node::items);
        let own = under(&["one", "all", "parallel"]).map(|it| (rule::name(it), it.span.clone()));
        own.chain(under(&["sequence", "priority"]).flat_map(Self::rules_in)).collect()
    }
}

/// `steps = 0` means no limit of the recipe's own.
fn turns(node: &Node) -> Result<Option<usize>> {
    Ok(node.optional("steps", |steps| steps.integer(0..=2_000_000_000))?.filter(|&steps| steps > 0))
}

fn branch(node: &Node, alphabet: &mut Alphabet, symmetry: Symmetry) -> Result<Instruction> {
    let mut children = |key| node.list_of(key, |child| instruction(child, alphabet, symmetry));
    match (node.get("sequence"), node.get("priority")) {
        (Some(_), None) => children("sequence").map(Instruction::Sequence),
        (None, Some(_)) => children("priority").map(Instruction::Priority),
        _ => Err(node
            .error("expected either `sequence` or `priority`")
            .hint("as in `sequence = [{ one = \"#. => ..\" }]`")),
    }
}

fn instruction(node: &Node, alphabet: &mut Alphabet, symmetry: Symmetry) -> Result<Instruction> {
    let Some(entry) = node.entries()?.iter().find(|entry| KINDS.contains(&entry.key.as_str())) else {
        node.allow_keys(&[&KINDS[..], &["steps", "symmetry", "edge", "neighbours"]].concat())?;
        return Err(node.error(format!("expected one of {}", KINDS.join(", "))));
    };
    let (kind, body, symmetry) = (entry.key.as_str(), &entry.node, symmetry.within(node)?);
    node.allow_keys(&match kind {
        "sequence" | "priority" => vec![kind, "symmetry"],
        "count" => vec![kind, "steps", "edge", "neighbours"],
        "path" => vec![kind, "steps"],
        _ => vec![kind, "steps", "symmetry"],
    })?;
    let mut rewrite = |manner| {
        let mut rules = Vec::new();
        for written in body.items() {
            rules.extend(rule::read(written, alphabet, symmetry)?);
            if manner != Manner::Parallel && rules.last().is_some_and(|rule| rule.chance != 1.0) {
                return Err(written
                    .error("only a `parallel` rule can have a chance")
                    .hint("limit `one` and `all` with `steps`"));
            }
        }
        Ok(Action::Rewrite(manner, rules))
    };
    let action = match kind {
        "one" => rewrite(Manner::One)?,
        "all" => rewrite(Manner::All)?,
        "parallel" => rewrite(Manner::Parallel)?,
        "path" => Action::Path(Path::read(body, alphabet)?),
        "count" => {
            let counting = Counting::read(body, node)?;
            counting
                .glyphs()
                .try_for_each(|glyph| alphabet.code(glyph).map(drop))
                .map_err(|error| error.at(&body.span))?;
            Action::Count(counting)
        }
        _ => return branch(node, alphabet, symmetry),
    };
    Ok(Instruction::Act(action, turns(node)?.unwrap_or(usize::MAX)))
}
