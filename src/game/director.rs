//! Judges how the player is doing, and bends the difficulty curve to suit.

use serde::{Deserialize, Serialize};

use crate::base::document::Node;
use crate::base::error::Result;
use crate::search::curve::Curve;

/// A recipe's `[run]` table.
#[derive(Clone, Debug)]
pub struct CampaignRules {
    pub depths: u32,
    pub lives: u32,
    /// From the gentlest to the hardest, each as written and as read.
    pub curves: Vec<(String, Curve)>,
    pub between_levels: bool,
    pub at_checkpoints: bool,
    /// Added to the curve at each depth after the first.
    pub deeper: f64,
    /// The damage that one point of difficulty is meant to do.
    comfort: f64,
}

impl CampaignRules {
    pub fn read(node: &Node) -> Result<Self> {
        node.allow_keys(&["depths", "lives", "curves", "switch", "deeper", "comfort"])?;
        let curves = node.list_of("curves", |curve| Ok((curve.text()?.to_owned(), Curve::read(curve)?)))?;
        if curves.is_empty() {
            return Err(node.error("a run needs `curves`, from the gentlest to the hardest"));
        }
        let places = node
            .list_of("switch", |place| place.choice("place", &[("levels", true), ("checkpoints", false)]))?;
        Ok(Self {
            depths: node.optional("depths", |depths| depths.integer(1..=100))?.unwrap_or(3) as u32,
            lives: node.optional("lives", |lives| lives.integer(1..=100))?.unwrap_or(3) as u32,
            curves,
            between_levels: places.contains(&true),
            at_checkpoints: places.contains(&false),
            deeper: node.optional("deeper", |deeper| deeper.number(-50.0..=50.0))?.unwrap_or(0.0),
            comfort: node.optional("comfort", |comfort| comfort.number(0.001..=10.0))?.unwrap_or(0.13),
        })
    }
}

/// The curve in force.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Director {
    /// Its place in the policy's list.
    pub curve: usize,
    pub shift: i32,
}

/// The most that one decision, and all of them, may shift a curve by.
const STEP: f64 = 12.0;
const FURTHEST: i32 = 40;
/// Beyond this shift it moves to the next curve instead.
const SWAP: i32 = 18;
/// Taking this many times the turns of the shortest route is only exploring.
const LEISURELY: f64 = 3.0;

impl Director {
    pub fn new(policy: &CampaignRules) -> Self {
        Self { curve: policy.curves.len() / 2, shift: 0 }
    }

    /// `planned` is the difficulty that the stretch would have had with no adaptation, summed over its
    /// tasks, and `pace` the turns taken over those needed. Returns what it decided, in words.
    pub fn assess(
        &mut self,
        policy: &CampaignRules,
        planned: f64,
        damage: u32,
        deaths: u32,
        pace: f64,
    ) -> String {
        let expected = (policy.comfort * planned).max(4.0);
        let strain =
            f64::from(damage) / expected + 0.5 * f64::from(deaths) + 0.1 * (pace - LEISURELY).clamp(0.0, 3.0);
        let change = if (strain - 1.0).abs() < 0.15 {
            0
        } else {
            (STEP * (1.0 - strain) * 1.5).clamp(-STEP, STEP) as i32
        };
        self.shift = (self.shift + change).clamp(-FURTHEST, FURTHEST);
        let next = self
            .curve
            .checked_add_signed(self.shift.signum() as isize)
            .filter(|&next| next < policy.curves.len() && self.shift.abs() >= SWAP);
        let decision = match next {
            Some(next) => {
                // The new curve takes over as much of the shift as it accounts for.
                let mean = |index: usize| policy.curves[index].1.0.iter().sum::<f64>() / 100.0;
                let gain = (mean(next) - mean(self.curve)) as i32;
                (self.curve, self.shift) = (next, (self.shift - gain).clamp(-FURTHEST, FURTHEST));
                format!("the curve is now `{}`", policy.curves[next].0)
            }
            None if change == 0 => "no change".to_owned(),
            None => format!(
                "what lies ahead is {} by {}",
                if change > 0 { "raised" } else { "eased" },
                change.abs()
            ),
        };
        format!("Damage {damage} of {expected:.0} expected, deaths {deaths}, pace {pace:.1}: {decision}.")
    }
}
