//! `use = "loot"`: adds gear, gold and a shop.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::game::{LootPlan, add_loot};
use crate::layout::Draft;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

const DEFAULT_PLAN: LootPlan = LootPlan { gear: 2, gold: 2, wares: 3, guards: 50 };
const MAX_COUNT: usize = 100;
const MAX_GUARDS: usize = 300;

/// Makes side rooms worth a detour. Nothing that it adds bears on the proof.
#[derive(Debug)]
pub struct LootStep(LootPlan);

impl StepDefinition for LootStep {
    const NAME: &str = "loot";
    const KEYS: &[&str] = &["gear", "gold", "wares", "guards"];

    fn read(node: &Node) -> Result<Self> {
        let count = |key| node.optional(key, |count| count.integer(0..=MAX_COUNT));
        let guards = node.optional("guards", |threat| threat.integer(0..=MAX_GUARDS))?;
        Ok(Self(LootPlan {
            gear: count("gear")?.unwrap_or(DEFAULT_PLAN.gear),
            gold: count("gold")?.unwrap_or(DEFAULT_PLAN.gold),
            wares: count("wares")?.unwrap_or(DEFAULT_PLAN.wares),
            guards: guards.map_or(DEFAULT_PLAN.guards, |threat| threat as u32),
        }))
    }
}

impl Step for LootStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Draft]
    }

    fn yields(&self) -> Model {
        Model::Draft
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let draft = work.models.get_mut::<Draft>()?;
        draft.list_room_tiles();
        add_loot(&mut draft.level, self.0, &mut work.rng);
        Ok(())
    }
}
