//! Context follows the plant, not the string: to the left it is the path to the root, and to the right
//! it skips side branches and ends at the tip.

use super::notation::Pattern;
use super::word::LString;

pub struct Surroundings<'a> {
    word: &'a LString,
    /// By symbol: the one before it on the way to the root, and the next that counts on its own
    /// branch. `NONE` where there is none.
    rootward: Vec<u32>,
    onward: Vec<u32>,
    /// By symbol: the next that is not ignored, and the `]` that ends its branch.
    next: Vec<u32>,
    closing: Vec<u32>,
}

const NONE: u32 = u32::MAX;

impl<'a> Surroundings<'a> {
    /// Two passes, after which no search for a neighbour has to walk.
    pub fn new(word: &'a LString, ignored: &[u8]) -> Self {
        let count = word.symbols.len();
        let (mut rootward, mut last, mut forks) = (Vec::with_capacity(count), NONE, Vec::new());
        for (index, &symbol) in (0..).zip(&word.symbols) {
            rootward.push(last);
            match symbol {
                b'[' => forks.push(last),
                b']' => last = forks.pop().unwrap_or(NONE),
                _ if ignored.contains(&symbol) => {}
                _ => last = index,
            }
        }
        let (mut onward, mut next, mut closing) = (vec![NONE; count], vec![NONE; count], vec![NONE; count]);
        let (mut ahead, mut adjacent, mut end, mut forks) = (NONE, NONE, NONE, Vec::new());
        for (index, &symbol) in word.symbols.iter().enumerate().rev() {
            (onward[index], next[index], closing[index]) = (ahead, adjacent, end);
            match symbol {
                b']' => forks
                    .push((std::mem::replace(&mut ahead, NONE), std::mem::replace(&mut end, index as u32))),
                b'[' => (ahead, end) = forks.pop().unwrap_or((NONE, NONE)),
                _ if ignored.contains(&symbol) => continue,
                _ => ahead = index as u32,
            }
            adjacent = index as u32;
        }
        Self { word, rootward, onward, next, closing }
    }

    fn fits(&self, index: u32, pattern: Pattern) -> Option<usize> {
        let index = index as usize;
        (self.word.symbols.get(index) == Some(&pattern.symbol)
            && self.word.numbers(index).len() == pattern.arity)
            .then_some(index)
    }

    /// Adds the context's numbers to `values`, if it matches.
    pub fn left(&self, mut index: usize, context: &[Pattern], values: &mut Vec<f64>) -> Option<()> {
        let start = values.len();
        for &pattern in context.iter().rev() {
            index = self.fits(self.rootward[index], pattern)?;
            values.extend(self.word.numbers(index).iter().rev());
        }
        values[start..].reverse();
        Some(())
    }

    pub fn right(&self, mut index: usize, context: &[Pattern], values: &mut Vec<f64>) -> Option<()> {
        for &pattern in context {
            let links = match pattern.symbol {
                b'[' => &self.next,
                b']' => &self.closing,
                _ => &self.onward,
            };
            index = self.fits(links[index], pattern)?;
            values.extend(self.word.numbers(index));
        }
        Some(())
    }
}
