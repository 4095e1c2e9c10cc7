//! The bound on a proof's work.

/// How much work a proof may do, in moves looked at.
///
/// It counts steps and not seconds, so a verdict is the same on any machine. The default is 100 million.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget(pub usize);

impl Default for Budget {
    fn default() -> Self {
        Self(100_000_000)
    }
}

#[derive(Debug)]
pub struct OutOfBudget;

impl Budget {
    pub(super) fn spend(&mut self, work: usize) -> Result<(), OutOfBudget> {
        self.0 = self.0.checked_sub(work).ok_or(OutOfBudget)?;
        Ok(())
    }
}
