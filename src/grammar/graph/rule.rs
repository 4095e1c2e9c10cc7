//! A parsed graph rule. A node is referred to by its *slot*: its index among the nodes of its side.

use std::cmp::Ordering;

use super::model::{Attribute, Edge, EdgeKind};
use crate::base::formula::Formula;
use crate::base::name::Symbol;

/// A pattern to find, and the alternatives that may take its place.
#[derive(Clone, Debug)]
pub struct GraphRule {
    pub weight: f64,
    pub left: GraphPattern,
    pub alternatives: Vec<GraphReplacement>,
    /// The variables of the alternatives' formulas, by index.
    pub inputs: Vec<AttributeRef>,
}

/// An attribute of a matched node, written as `@1.depth`.
#[derive(Clone, Debug)]
pub struct AttributeRef {
    /// The node's slot on the left side.
    pub slot: usize,
    pub name: Symbol,
}

/// The left side of a rule.
#[derive(Clone, Debug)]
pub struct GraphPattern {
    pub nodes: Vec<NodePattern>,
    pub edges: Vec<EdgePattern>,
    /// The variables of the formulas in its own tests, by index.
    pub inputs: Vec<AttributeRef>,
}

/// What a node must be like to match.
#[derive(Clone, Debug)]
pub struct NodePattern {
    /// Any one of these will do. Empty for the wildcard.
    pub symbols: Vec<Symbol>,
    pub tests: Vec<AttributeTest>,
}

impl NodePattern {
    pub fn is_wildcard(&self) -> bool {
        self.symbols.is_empty()
    }
}

/// An edge that must lead from the node in one slot to the node in another.
#[derive(Clone, Debug)]
pub struct EdgePattern {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
    pub tests: Vec<AttributeTest>,
}

impl EdgePattern {
    /// Looks at the kind and the attributes, not at the ends. `inputs` is as for [`AttributeTest::passes`].
    pub fn matches(&self, edge: &Edge, inputs: Option<&[f64]>) -> bool {
        edge.kind == self.kind
            && self.tests.iter().all(|test| test.passes(edge.attributes.get(test.name.as_str()), inputs))
    }
}

/// A condition such as `depth < 4`.
#[derive(Clone, Debug)]
pub struct AttributeTest {
    pub name: Symbol,
    pub operator: TestOperator,
    pub value: AttributeExpr,
}

impl AttributeTest {
    /// An absent attribute counts as 0.
    ///
    /// `inputs` are the values of [`GraphPattern::inputs`], or `None` while they are not all known. Until
    /// they are, a test against a formula that is more than a number passes.
    pub fn passes(&self, actual: Option<&Attribute>, inputs: Option<&[f64]>) -> bool {
        if inputs.is_none() && !self.value.is_constant() {
            return true;
        }
        let ordering = match (actual.unwrap_or(&Attribute::Number(0.0)), &self.value) {
            (Attribute::Number(actual), AttributeExpr::Formula(formula)) => {
                actual.partial_cmp(&formula.eval(inputs.unwrap_or_default()))
            }
            (Attribute::Word(actual), AttributeExpr::Word(word)) if actual == word => Some(Ordering::Equal),
            _ => None,
        };
        self.operator.accepts(ordering)
    }
}

/// How a test compares an attribute with its value.
#[derive(Clone, Copy, Debug)]
pub enum TestOperator {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

impl TestOperator {
    /// `None` is for values with no order, such as two different words. Only `!=` accepts those.
    fn accepts(self, ordering: Option<Ordering>) -> bool {
        let Some(ordering) = ordering else { return matches!(self, Self::NotEqual) };
        match self {
            Self::Less => ordering.is_lt(),
            Self::LessOrEqual => ordering.is_le(),
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::GreaterOrEqual => ordering.is_ge(),
            Self::Greater => ordering.is_gt(),
        }
    }
}

/// A right side of a rule, or an axiom.
#[derive(Clone, Debug)]
pub struct GraphReplacement {
    pub weight: Formula,
    pub nodes: Vec<ReplacementNode>,
    pub edges: Vec<ReplacementEdge>,
}

/// A node of a right side.
#[derive(Clone, Debug)]
pub struct ReplacementNode {
    pub origin: NodeOrigin,
    pub assignments: Vec<AttributeAssignment>,
}

/// Where a node of a right side comes from.
#[derive(Clone, Debug)]
pub enum NodeOrigin {
    /// The node in this slot of the left side, with the symbol that it has.
    Kept(usize),
    /// The node in this slot of the left side, with a new symbol.
    Renamed(usize, Symbol),
    /// A new node.
    Added(Symbol),
}

/// An edge between two slots of a right side.
#[derive(Clone, Debug)]
pub struct ReplacementEdge {
    pub from: usize,
    pub to: usize,
    pub kind: EdgeKind,
    pub assignments: Vec<AttributeAssignment>,
}

/// Sets an attribute, as `depth=@1.depth+1` does.
#[derive(Clone, Debug)]
pub struct AttributeAssignment {
    pub name: Symbol,
    pub value: AttributeExpr,
}

/// What an attribute is compared with or set to.
#[derive(Clone, Debug)]
pub enum AttributeExpr {
    Word(Symbol),
    Formula(Formula),
}

impl AttributeExpr {
    pub const FALSE: Self = Self::Formula(Formula::Number(0.0));
    pub const TRUE: Self = Self::Formula(Formula::Number(1.0));

    fn is_constant(&self) -> bool {
        matches!(self, Self::Word(_) | Self::Formula(Formula::Number(_)))
    }

    /// The value to store. A formula with no finite result gives 0.
    pub fn evaluate(&self, inputs: &[f64]) -> Attribute {
        match self {
            Self::Word(word) => Attribute::Word(word.clone()),
            Self::Formula(formula) => {
                let value = formula.eval(inputs);
                Attribute::Number(if value.is_finite() { value } else { 0.0 })
            }
        }
    }
}
