//! The matches of one instruction's rules, kept up to date from the log of changes.
//!
//! A match that has stopped holding stays in the list until it is next looked at.

use fixedbitset::FixedBitSet;

use super::code_grid::Field;
use super::program::Manner;
use super::rule::{Code, Codes, Place, Rule};
use crate::base::geometry::{Pos, Rect};
use crate::base::observer::{Event, Observer, RuleSite};
use crate::base::random::Rng;

/// A rule with its cells as offsets into one field.
struct Fitted<'a> {
    rule: &'a Rule,
    reads: Vec<(usize, Codes)>,
    rights: Vec<Vec<(usize, Code)>>,
    /// The last corner at which it lies wholly inside.
    last: Pos,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    rule: u32,
    corner: u32,
}

pub struct Matches<'a> {
    rules: Vec<Fitted<'a>>,
    /// By code: the rules, and the places in them, at which it could complete a match.
    triggers: Vec<Vec<(u32, Place)>>,
    found: Vec<Match>,
    listed: FixedBitSet,
    seen: Option<usize>,
    /// The cells written in this turn of `all`.
    written: FixedBitSet,
}

impl Fitted<'_> {
    fn holds(&self, field: &Field<'_>, corner: usize) -> bool {
        self.reads.iter().all(|&(offset, codes)| codes.has(field.cells[corner + offset]))
            && (field.mask.is_none()
                || self.rights.iter().flatten().all(|(offset, _)| field.allows(corner + offset)))
    }

    fn right(&self, rng: &mut Rng) -> &[(usize, Code)] {
        let chosen = if self.rights.len() == 1 {
            Some(0)
        } else {
            rng.weighted(self.rule.rights.iter().map(|right| right.0))
        };
        chosen.map_or(&[], |index| &self.rights[index])
    }

    fn report(&self, right: &[(usize, Code)], corner: usize, field: &Field<'_>, observer: &mut Observer<'_>) {
        if observer.is_listening() {
            let place = |index: usize| field.place(index as u32).at;
            observer.emit(Event::Rule(self.rule.name.as_str()));
            observer.emit(Event::Site(RuleSite {
                area: Rect::new(place(corner), self.rule.size.x, self.rule.size.y),
                writes: &|at| right.iter().any(|(offset, _)| place(corner + offset) == at),
            }));
        }
    }
}

impl<'a> Matches<'a> {
    pub fn new(rules: &'a [Rule], field: &Field<'_>) -> Self {
        let fit = |rule: &'a Rule| Fitted {
            rule,
            reads: rule.reads.iter().map(|&(place, codes)| (field.offset(place), codes)).collect(),
            rights: rule
                .rights
                .iter()
                .map(|right| right.1.iter().map(|&(place, code)| (field.offset(place), code)).collect())
                .collect(),
            last: field.size - rule.size,
        };
        let triggers = |code| {
            let reads =
                (0..).zip(rules).flat_map(|(index, rule)| rule.reads.iter().map(move |read| (index, read)));
            reads
                .filter(|(_, (_, codes))| codes.has(code as Code))
                .map(|(index, (place, _))| (index, *place))
                .collect()
        };
        Self {
            rules: rules.iter().map(fit).collect(),
            triggers: (0..field.alphabet.glyphs.len()).map(triggers).collect(),
            found: Vec::new(),
            listed: FixedBitSet::with_capacity(rules.len() * field.area),
            seen: None,
            written: FixedBitSet::new(),
        }
    }

    /// Takes one turn, and tells whether anything matched.
    pub fn apply(
        &mut self,
        manner: Manner,
        field: &mut Field<'_>,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
    ) -> bool {
        self.refresh(field);
        if manner == Manner::One {
            return self.apply_one(field, rng, observer);
        }
        field.work += 4 * self.found.len();
        let Self { rules, found, listed, written, .. } = self;
        found.retain(|&Match { rule, corner }| {
            let holds = rules[rule as usize].holds(field, corner as usize);
            listed.set(rule as usize * field.area + corner as usize, holds);
            holds
        });
        let mut writes = Vec::new();
        if manner == Manner::All {
            rng.shuffle(found);
            written.grow(field.cells.len());
        } else {
            found.sort_unstable();
        }
        let mut any = false;
        for &Match { rule, corner } in &*found {
            let rule = &rules[rule as usize];
            if rule.rule.chance < 1.0 && !rng.chance(rule.rule.chance) {
                continue;
            }
            let chosen = rule.right(rng);
            let right = chosen.iter().map(|&(offset, code)| (corner as usize + offset, code));
            any = true;
            if manner == Manner::Parallel {
                writes.extend(right.filter(|&(index, code)| field.cells[index] != code));
            } else if right.clone().any(|(index, _)| written.contains(index)) {
                continue;
            } else {
                writes.extend(right.inspect(|&(index, _)| written.insert(index)));
            }
            rule.report(chosen, corner as usize, field, observer);
        }
        for (index, code) in writes {
            field.set(index, code);
            if manner == Manner::All {
                written.remove(index);
            }
        }
        any
    }

    fn apply_one(&mut self, field: &mut Field<'_>, rng: &mut Rng, observer: &mut Observer<'_>) -> bool {
        while !self.found.is_empty() {
            let index = rng.below(self.found.len());
            let (number, corner) = (self.found[index].rule as usize, self.found[index].corner as usize);
            let rule = &self.rules[number];
            if rule.holds(field, corner) {
                let right = rule.right(rng);
                right.iter().for_each(|&(offset, code)| _ = field.set(corner + offset, code));
                rule.report(right, corner, field, observer);
                return true;
            }
            self.found.swap_remove(index);
            self.listed.remove(number * field.area + corner);
        }
        false
    }

    fn refresh(&mut self, field: &mut Field<'_>) {
        let Self { rules, triggers, found, listed, .. } = self;
        let mut work = 0;
        let mut offer = |rule: u32, corner: usize| {
            if rules[rule as usize].holds(field, corner) && !listed.put(rule as usize * field.area + corner) {
                found.push(Match { rule, corner: corner as u32 });
            }
        };
        if let Some(changes) = self.seen.and_then(|mark| field.changes_since(mark)) {
            for &index in changes {
                let (changed, triggers) =
                    (field.place(index), &triggers[usize::from(field.cells[index as usize])]);
                work += 2 * triggers.len();
                for &(rule, place) in triggers.iter().filter(|(_, place)| place.layer == changed.layer) {
                    let (corner, last) = (changed.at - place.at, rules[rule as usize].last);
                    if (0..=last.x).contains(&corner.x) && (0..=last.y).contains(&corner.y) {
                        offer(rule, field.offset(Place { layer: 0, at: corner }));
                    }
                }
            }
        } else {
            let mut counts = [0; 64];
            field.cells.iter().for_each(|&code| counts[usize::from(code) % 64] += 1);
            for (number, rule) in (0..).zip(rules.iter()).filter(|(_, rule)| rule.last.x >= 0) {
                // The rarest cell of the pattern rules most corners out by itself.
                let commonness = |codes: Codes| {
                    (0..field.alphabet.glyphs.len())
                        .filter(|&code| codes.has(code as Code))
                        .map(|code| counts[code])
                        .sum::<usize>()
                };
                let rarest = rule.reads.iter().min_by_key(|(_, codes)| commonness(*codes));
                work += field.area;
                for start in (0..=rule.last.y).map(|y| (y * field.size.x) as usize) {
                    let row =
                        &field.cells[start + rarest.map_or(0, |read| read.0)..][..=rule.last.x as usize];
                    let likely = row
                        .iter()
                        .enumerate()
                        .filter(|(_, code)| rarest.is_none_or(|(_, codes)| codes.has(**code)));
                    likely.for_each(|(x, _)| offer(number, start + x));
                }
            }
        }
        field.work += work;
        self.seen = Some(field.now());
    }
}
