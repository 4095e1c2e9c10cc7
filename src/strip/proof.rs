//! The verdict on a strip.

use super::level::Strip;
use super::physics::{Course, Fate, StripInput};
use super::solve::Skill;
use crate::base::verdict::Verdict;

/// A verdict on a [`Strip`], with its evidence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StripProof {
    /// What was found. It is never [`Verdict::Softlock`], since a strip can always be tried again.
    pub verdict: Verdict,
    /// For a playable strip, inputs that win, one for each tick.
    pub solution: Option<Vec<StripInput>>,
    /// Why the strip is not playable, in a sentence.
    pub reason: Option<String>,
}

impl Strip {
    /// Finds out whether the strip can be won, by playing it with every enemy.
    ///
    /// It tries the stored [`solution`](Self::solution) first. Its work is bounded, and the verdict is
    /// [`Verdict::Unknown`] if it finds no way to win and the tiles do not rule one out.
    ///
    /// ```
    /// let strip = mossgate::Strip::parse("gap.txt", "M----F\nXX--XX\n")?;
    /// assert_eq!(strip.prove().verdict, mossgate::Verdict::Playable);
    /// # Ok::<(), mossgate::Error>(())
    /// ```
    pub fn prove(&self) -> StripProof {
        Course::new(self.clone()).prove()
    }
}

impl Course {
    pub fn prove(&self) -> StripProof {
        if let Some(reason) = self.why_unwinnable() {
            return StripProof { verdict: Verdict::Unwinnable, solution: None, reason: Some(reason) };
        }
        if let Some(solution) = self.find_solution() {
            return StripProof { verdict: Verdict::Playable, solution: Some(solution), reason: None };
        }
        let reason = "the solver found no way, but cannot rule one out".to_owned();
        StripProof { verdict: Verdict::Unknown, solution: None, reason: Some(reason) }
    }

    fn find_solution(&self) -> Option<Vec<StripInput>> {
        if let Some(stored) = self.strip.solution()
            && self.replay(stored).fate == Fate::Won
        {
            return Some(stored.to_vec());
        }
        // Coarse play is far cheaper to search, and wins most strips.
        [Skill::EASY, Skill::GOOD, Skill::PERFECT].into_iter().find_map(|skill| self.solve(skill))
    }
}
