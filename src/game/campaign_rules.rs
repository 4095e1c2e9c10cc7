//! A recipe's `[run]` table.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::search::curve::Curve;

const DEFAULT_DEPTHS: usize = 3;
const DEFAULT_LIVES: usize = 3;
const DEFAULT_DAMAGE_PER_DIFFICULTY: f64 = 0.18;

#[derive(Clone, Debug)]
pub struct CampaignRules {
    pub depths: u32,
    pub lives: u32,
    /// From the gentlest to the hardest. There is at least one.
    pub curves: Vec<NamedCurve>,
    pub adapts_between_levels: bool,
    pub adapts_at_checkpoints: bool,
    /// Added to the curve at each depth after the first.
    pub shift_per_depth: f64,
    /// The damage that one point of difficulty is meant to do.
    pub damage_per_difficulty: f64,
}

#[derive(Clone, Debug)]
pub struct NamedCurve {
    /// As the recipe writes it.
    pub name: String,
    pub curve: Curve,
}

/// Where the difficulty may change.
#[derive(Clone, Copy, PartialEq)]
enum SwitchPlace {
    Levels,
    Checkpoints,
}

const SWITCH_PLACES: [(&str, SwitchPlace); 2] =
    [("levels", SwitchPlace::Levels), ("checkpoints", SwitchPlace::Checkpoints)];

impl CampaignRules {
    pub fn read(table: &Node) -> Result<Self> {
        table.allow_keys(&["depths", "lives", "curves", "switch", "deeper", "comfort"])?;
        let curves = table.list_of("curves", |node| {
            Ok(NamedCurve { name: node.text()?.to_owned(), curve: Curve::read(node)? })
        })?;
        if curves.is_empty() {
            return Err(table.error("a run needs `curves`, from the gentlest to the hardest"));
        }
        let places = table.list_of("switch", |node| node.choice("place", &SWITCH_PLACES))?;
        let depths = table.optional("depths", |node| node.integer(1..=100))?;
        let lives = table.optional("lives", |node| node.integer(1..=100))?;
        let deeper = table.optional("deeper", |node| node.number(-50.0..=50.0))?;
        let comfort = table.optional("comfort", |node| node.number(0.001..=10.0))?;
        Ok(Self {
            depths: depths.unwrap_or(DEFAULT_DEPTHS) as u32,
            lives: lives.unwrap_or(DEFAULT_LIVES) as u32,
            curves,
            adapts_between_levels: places.contains(&SwitchPlace::Levels),
            adapts_at_checkpoints: places.contains(&SwitchPlace::Checkpoints),
            shift_per_depth: deeper.unwrap_or(0.0),
            damage_per_difficulty: comfort.unwrap_or(DEFAULT_DAMAGE_PER_DIFFICULTY),
        })
    }
}
