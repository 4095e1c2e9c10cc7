//! Reads the `tiles` step into a tree of instructions.

use super::alphabet::TileAlphabet;
use super::notation::read_rule;
use super::path::PathDrawer;
use super::rule::TileRule;
use super::symmetry::TileSymmetry;
use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::limits;
use crate::grammar::automaton::CountingAutomaton;

/// An instruction is a table with one of these keys.
const INSTRUCTION_KEYS: [&str; 7] = ["one", "all", "parallel", "count", "path", "sequence", "priority"];

/// A program that rewrites a grid of glyphs.
#[derive(Clone, Debug)]
pub struct TileGrammar {
    pub(super) alphabet: TileAlphabet,
    pub(super) root: TileInstruction,
    /// The most turns that all its actions may take together, if the recipe says.
    pub(super) max_turns: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum TileInstruction {
    /// A leaf of the tree. Each time that it applies is one turn, and each time that it is asked to is
    /// one try.
    Action { action: TileAction, max_turns: usize, max_tries: usize },
    /// Runs each child until it no longer applies.
    Sequence(Vec<TileInstruction>),
    /// Runs the first child that applies, again and again, until none does.
    Priority(Vec<TileInstruction>),
}

/// What one turn does to the grid.
#[derive(Clone, Debug)]
pub enum TileAction {
    /// `rules` holds each variant of each rule.
    Rewrite {
        mode: TileRewriteMode,
        rules: Vec<TileRule>,
    },
    /// One generation of an automaton.
    Count(CountingAutomaton),
    Path(PathDrawer),
}

/// Which matches one turn rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TileRewriteMode {
    /// One random match.
    One,
    /// A random set of matches whose writes do not overlap.
    All,
    /// Every match, as it stood before any was applied.
    Parallel,
}

impl TileGrammar {
    pub const KEYS: &[&str] = &["sequence", "priority", "sets", "layers", "symmetry", "steps"];

    pub fn read(step: &Node) -> Result<Self> {
        let mut alphabet = read_alphabet(step)?;
        let symmetry = TileSymmetry::read(step, TileSymmetry::ALL)?;
        let root = read_branch(step, &mut alphabet, symmetry)?;
        Ok(Self { alphabet, root, max_turns: read_limit(step, "steps")? })
    }
}

impl TileInstruction {
    /// How many rule variants there are in this instruction and under it.
    pub fn variant_count(&self) -> usize {
        match self {
            Self::Action { action: TileAction::Rewrite { rules, .. }, .. } => rules.len(),
            Self::Action { .. } => 0,
            Self::Sequence(children) | Self::Priority(children) => {
                children.iter().map(Self::variant_count).sum()
            }
        }
    }
}

/// Reads `layers` and `sets`. The rules add their own glyphs as they are read.
fn read_alphabet(step: &Node) -> Result<TileAlphabet> {
    let layers = step.list_of("layers", |name| Ok(name.text()?.into()))?;
    limits::LAYERS.check(layers.len())?;
    let mut alphabet = TileAlphabet::new(layers);
    for set in step.table("sets")? {
        let members =
            alphabet.intern_all(set.node.text()?.chars()).map_err(|error| error.at(&set.node.span))?;
        alphabet.define_set(set.glyph()?, members);
    }
    Ok(alphabet)
}

/// Reads `steps` or `tries`, where 0 means that the recipe sets no limit.
fn read_limit(node: &Node, key: &str) -> Result<Option<usize>> {
    let steps = node.optional(key, |steps| steps.integer(0..=2_000_000_000))?;
    Ok(steps.filter(|&steps| steps > 0))
}

/// Reads a `sequence` or a `priority`.
fn read_branch(node: &Node, alphabet: &mut TileAlphabet, symmetry: TileSymmetry) -> Result<TileInstruction> {
    let read_child = |child| read_instruction(child, alphabet, symmetry);
    match (node.get("sequence"), node.get("priority")) {
        (Some(_), None) => Ok(TileInstruction::Sequence(node.list_of("sequence", read_child)?)),
        (None, Some(_)) => Ok(TileInstruction::Priority(node.list_of("priority", read_child)?)),
        _ => Err(node
            .error("expected either `sequence` or `priority`")
            .hint("as in `sequence = [{ one = \"#. => ..\" }]`")),
    }
}

fn read_instruction(
    node: &Node,
    alphabet: &mut TileAlphabet,
    inherited_symmetry: TileSymmetry,
) -> Result<TileInstruction> {
    let Some(entry) = node.entries()?.iter().find(|entry| INSTRUCTION_KEYS.contains(&entry.key.as_str()))
    else {
        // A misspelt key gives the more useful error, so look for one first.
        node.allow_keys(
            &[&INSTRUCTION_KEYS[..], &["steps", "tries", "symmetry", "edge", "neighbours"]].concat(),
        )?;
        return Err(node.error(format!("expected one of {}", INSTRUCTION_KEYS.join(", "))));
    };
    let kind = entry.key.as_str();
    let body = &entry.node;
    let symmetry = TileSymmetry::read(node, inherited_symmetry)?;
    node.allow_keys(&allowed_keys(kind))?;
    let action = match kind {
        "one" => read_rewrite(body, TileRewriteMode::One, alphabet, symmetry)?,
        "all" => read_rewrite(body, TileRewriteMode::All, alphabet, symmetry)?,
        "parallel" => read_rewrite(body, TileRewriteMode::Parallel, alphabet, symmetry)?,
        "path" => TileAction::Path(PathDrawer::read(body, alphabet)?),
        "count" => read_count(body, node, alphabet)?,
        _ => return read_branch(node, alphabet, symmetry),
    };
    let max_turns = read_limit(node, "steps")?.unwrap_or(usize::MAX);
    let max_tries = read_limit(node, "tries")?.unwrap_or(usize::MAX);
    Ok(TileInstruction::Action { action, max_turns, max_tries })
}

/// The keys that an instruction of this kind may have.
fn allowed_keys(kind: &str) -> Vec<&str> {
    match kind {
        "sequence" | "priority" => vec![kind, "symmetry"],
        "count" => vec![kind, "steps", "tries", "edge", "neighbours"],
        "path" => vec![kind, "steps", "tries"],
        _ => vec![kind, "steps", "tries", "symmetry"],
    }
}

fn read_rewrite(
    list: &Node,
    mode: TileRewriteMode,
    alphabet: &mut TileAlphabet,
    inherited_symmetry: TileSymmetry,
) -> Result<TileAction> {
    let mut rules = Vec::new();
    for node in list.items() {
        let rule = read_rule(node, alphabet)?;
        let symmetry = TileSymmetry::read(node, inherited_symmetry)?;
        if mode != TileRewriteMode::Parallel && rule.chance != 1.0 {
            let error = node.error("only a `parallel` rule can have a chance");
            return Err(error.hint("limit `one` and `all` with `steps`"));
        }
        rules.extend(symmetry.variants(&rule));
    }
    Ok(TileAction::Rewrite { mode, rules })
}

fn read_count(rules: &Node, instruction: &Node, alphabet: &mut TileAlphabet) -> Result<TileAction> {
    let automaton = CountingAutomaton::read(rules, instruction)?;
    for glyph in automaton.glyphs() {
        alphabet.intern(glyph).map_err(|error| error.at(&rules.span))?;
    }
    Ok(TileAction::Count(automaton))
}
