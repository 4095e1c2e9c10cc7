//! A mission as an indented list, like a railway line with its branches.
//!
//! ```text
//!   entrance
//!   ├ guardian
//!   │ key
//!   lock
//!   goal
//! ```

use rustc_hash::FxHashMap;

use super::mission::Mission;
use crate::grammar::graph::EdgeKind;

/// Branches nested deeper than this are drawn at this depth.
const DEEPEST: usize = 12;

pub struct Row {
    /// The task's place in the mission.
    pub task: usize,
    pub stems: String,
    /// The edges out of it that the tree does not show.
    pub others: Vec<(EdgeKind, usize)>,
}

impl Mission {
    pub(crate) fn outline(&self) -> Vec<Row> {
        let count = self.nodes.len();
        let index: FxHashMap<_, _> =
            self.nodes.iter().enumerate().map(|(index, task)| (&task.id, index)).collect();
        let (mut onward, mut entered) = (vec![Vec::new(); count], vec![false; count]);
        for edge in self.edges.iter().filter(|edge| edge.kind != EdgeKind::Borders) {
            if let (Some(&from), Some(&to)) = (index.get(&edge.from), index.get(&edge.to)) {
                onward[from].push((edge.kind, to));
                entered[to] |= edge.kind != EdgeKind::Unlocks;
            }
        }
        // A spanning forest, breadth first, which leaves in `onward` the edges that it does not use.
        let (mut children, mut seen, mut roots, mut spread) =
            (vec![Vec::new(); count], vec![false; count], Vec::new(), Vec::new());
        for root in (0..count).filter(|&task| !entered[task]).chain(0..count) {
            let mut next = spread.len();
            if !std::mem::replace(&mut seen[root], true) {
                roots.push(root);
                spread.push(root);
            }
            while let Some(&task) = spread.get(next) {
                let fresh = onward[task].extract_if(.., |(kind, to)| {
                    *kind != EdgeKind::Unlocks && !std::mem::replace(&mut seen[*to], true)
                });
                children[task] = fresh.map(|(_, to)| to).collect();
                spread.extend(&children[task]);
                next += 1;
            }
        }
        // The goal outweighs any branch, so that the line ends there.
        let mut sizes: Vec<usize> =
            self.nodes.iter().map(|task| if task.label.as_str() == "goal" { count } else { 1 }).collect();
        for &task in spread.iter().rev() {
            children[task].sort_by_key(|&child| sizes[child]);
            sizes[task] += children[task].iter().map(|&child| sizes[child]).sum::<usize>();
        }
        let mut rows = Vec::new();
        let mut open: Vec<_> = roots.into_iter().rev().map(|root| (root, 0, false)).collect();
        while let Some((task, depth, forks)) = open.pop() {
            let stems = "│ ".repeat(depth - usize::from(forks)) + if forks { "├ " } else { "" };
            rows.push(Row { task, stems, others: std::mem::take(&mut onward[task]) });
            // The largest branch carries the line on, unless it is a lone room among others.
            let branches = &children[task];
            let carries_on =
                |child| Some(&child) == branches.last() && (branches.len() == 1 || sizes[child] > 1);
            open.extend(branches.iter().rev().map(|&child| {
                if carries_on(child) {
                    (child, depth, false)
                } else {
                    (child, (depth + 1).min(DEEPEST), true)
                }
            }));
        }
        // Where a mission is plotted on terrain, the areas only give the tasks their order.
        if self.nodes.iter().any(|task| task.extra.contains_key("area"))
            && self.edges.iter().any(|edge| edge.kind == EdgeKind::Contains)
        {
            rows.retain(|row| !self.nodes[row.task].extra.contains_key("area"));
            rows.iter_mut().for_each(|row| row.stems.clear());
        }
        rows
    }
}
