//! Judges how the player is doing, and adapts the difficulty curve to suit.
//!
//! The measure is *strain*: 1 when a stretch of play cost what was planned, and more when it cost more.
//! Low strain shifts the curve up and high strain down. A large shift becomes a change of curve.

use serde::{Deserialize, Serialize};

use super::campaign_rules::CampaignRules;
use crate::base::text::pluralise;
use crate::search::curve::Curve;

/// So that one blow in an easy stretch does not look like a struggle.
const MIN_EXPECTED_DAMAGE: f64 = 4.0;
const STRAIN_PER_DEATH: f64 = 0.5;
/// Taking this many times the turns of the shortest route is only exploring.
const EXPLORING_PACE: f64 = 3.0;
/// A slower pace adds a little strain, up to a limit: the player may be lost, or just thorough.
const STRAIN_PER_EXCESS_PACE: f64 = 0.1;
const MAX_EXCESS_PACE: f64 = 3.0;
/// Strain this near to 1 is put down to luck.
const STRAIN_TOLERANCE: f64 = 0.15;
/// The most that one decision may raise a curve by, and ease it by. A player in trouble has few lives to
/// wait with, so easing goes faster.
const MAX_RISE: f64 = 12.0;
const MAX_EASING: f64 = 24.0;
/// With this, strain that is off by two thirds brings the largest rise.
const CHANGE_PER_STRAIN: f64 = 18.0;
/// The most that all decisions together may shift a curve by.
const MAX_SHIFT: i32 = 60;
/// From this shift on it moves to the next curve instead.
const SHIFT_TO_SWITCH_CURVE: i32 = 18;

/// How the player did over a stretch of tasks.
pub struct Performance {
    /// The difficulty that the tasks would have had with no adaptation, summed.
    pub planned_difficulty: f64,
    pub damage: u32,
    pub deaths: u32,
    /// The turns taken, over those needed.
    pub pace: f64,
}

/// The curve in force.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Director {
    /// Its index in [`CampaignRules::curves`].
    pub curve: usize,
    /// Added to every point of it.
    pub shift: i32,
}

impl Director {
    /// Starts on the middle curve.
    pub fn new(rules: &CampaignRules) -> Self {
        Self { curve: rules.curves.len() / 2, shift: 0 }
    }

    /// Shifts or switches the curve. Returns what it decided, in words.
    pub fn adapt(&mut self, rules: &CampaignRules, performance: &Performance) -> String {
        let &Performance { planned_difficulty, damage, deaths, pace } = performance;
        let expected = (rules.damage_per_difficulty * planned_difficulty).max(MIN_EXPECTED_DAMAGE);
        let strain = f64::from(damage) / expected
            + STRAIN_PER_DEATH * f64::from(deaths)
            + STRAIN_PER_EXCESS_PACE * (pace - EXPLORING_PACE).clamp(0.0, MAX_EXCESS_PACE);
        let change = change_for(strain);
        self.shift_by(change);

        let decision = if let Some(next) = self.curve_to_switch_to(rules) {
            self.switch_curve(rules, next);
            format!("the curve is now `{}`", rules.curves[next].name)
        } else if change > 0 {
            format!("what lies ahead is raised by {change}")
        } else if change < 0 {
            format!("what lies ahead is eased by {}", change.abs())
        } else {
            "no change".to_owned()
        };
        let mut report = format!("You took {damage} damage where {expected:.0} was expected");
        if deaths > 0 {
            report += &format!(", with {}", pluralise(deaths as usize, "death"));
        }
        if pace > EXPLORING_PACE {
            report += ", and were slow";
        }
        format!("{report}: {decision}.")
    }

    fn shift_by(&mut self, change: i32) {
        self.shift = (self.shift + change).clamp(-MAX_SHIFT, MAX_SHIFT);
    }

    fn curve_to_switch_to(&self, rules: &CampaignRules) -> Option<usize> {
        if self.shift >= SHIFT_TO_SWITCH_CURVE && self.curve + 1 < rules.curves.len() {
            Some(self.curve + 1)
        } else if self.shift <= -SHIFT_TO_SWITCH_CURVE {
            self.curve.checked_sub(1)
        } else {
            None
        }
    }

    /// The new curve takes over as much of the shift as it accounts for.
    fn switch_curve(&mut self, rules: &CampaignRules, next: usize) {
        let rise = mean(&rules.curves[next].curve) - mean(&rules.curves[self.curve].curve);
        self.curve = next;
        self.shift_by(-(rise as i32));
    }
}

fn change_for(strain: f64) -> i32 {
    if (strain - 1.0).abs() < STRAIN_TOLERANCE {
        return 0;
    }
    ((1.0 - strain) * CHANGE_PER_STRAIN).clamp(-MAX_EASING, MAX_RISE) as i32
}

fn mean(Curve(points): &Curve) -> f64 {
    points.iter().sum::<f64>() / points.len() as f64
}
