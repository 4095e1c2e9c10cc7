//! `use = "prove"`: proves that a dungeon can be won.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::layout::{self, Draft};
use crate::proof::Budget;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

/// It fits a 32-bit `usize`, so a recipe loads alike on every machine.
const MAX_BUDGET: usize = 2_000_000_000;

/// Turns the latest draft into a finished level. Loading adds one to any recipe that ends in a draft.
#[derive(Debug)]
pub struct ProveStep {
    budget: Budget,
    /// Whether a level that is not playable fails the attempt.
    requires_playable: bool,
}

impl StepDefinition for ProveStep {
    const NAME: &str = "prove";
    const KEYS: &[&str] = &["budget", "demand"];

    fn read(node: &Node) -> Result<Self> {
        let budget = node.optional("budget", |budget| budget.integer(1..=MAX_BUDGET))?;
        let requires_playable = node.optional("demand", Node::boolean)?.unwrap_or(true);
        Ok(Self { budget: budget.map_or_else(Budget::default, Budget), requires_playable })
    }
}

impl Step for ProveStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Draft]
    }

    fn yields(&self) -> Model {
        Model::Level
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let draft = work.models.take::<Draft>()?;
        let level = layout::prove(draft, self.budget, self.requires_playable)?;
        work.models.insert(level);
        Ok(())
    }

    #[cfg(feature = "app")]
    fn is_lenient(&self) -> bool {
        !self.requires_playable
    }

    /// Most recipes do not write this step, so its number would mean nothing to their authors.
    fn title(&self) -> Option<&'static str> {
        Some("the proof")
    }
}

impl Default for ProveStep {
    fn default() -> Self {
        Self { budget: Budget::default(), requires_playable: true }
    }
}
