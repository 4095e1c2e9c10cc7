//! The words in the labels of a node or an arc.

use rustc_hash::FxHashSet;

use super::graph::{DotArc, DotAttribute, DotGraph, DotNode};
use super::text::{DotText, unescape};
use crate::base::error::Span;

const NODE_LABELS: [&str; 2] = ["label", "xlabel"];
const ARC_LABELS: [&str; 4] = ["label", "xlabel", "taillabel", "headlabel"];

/// What stands between two commas or line breaks, such as `key red`.
pub struct LabelWord<'a> {
    pub text: String,
    /// The label that it is in. There is none if the word is from the node's name.
    pub span: Option<&'a Span>,
}

/// A node with no `label` is drawn with its name, as if it had `label="\N"`.
pub fn node_words<'a>(dot: &DotGraph, node: &'a DotNode) -> Vec<LabelWord<'a>> {
    let name_words = split_words(&unescape(&node.name));
    let mut words = Vec::new();
    if !node.attributes.mentions("label") {
        words.extend(name_words.iter().map(|text| LabelWord { text: text.clone(), span: None }));
    }
    let name_words: FxHashSet<&String> = name_words.iter().collect();
    let names = [('N', node.name.as_str()), ('G', dot.name.as_str())];
    let has_fields = matches!(node.attributes.value("shape"), Some("record" | "Mrecord"));
    for label in NODE_LABELS.into_iter().filter_map(|name| node.attributes.find(name)) {
        let draw = if has_fields && label.name == "label" { DotText::as_record } else { DotText::as_label };
        let first_new = words.len();
        add_new_words(&draw(&label.value, &names), label, &mut words);
        if label.value.raw.contains("\\N") {
            for word in words[first_new..].iter_mut().filter(|word| name_words.contains(&word.text)) {
                word.span = None;
            }
        }
    }
    words
}

pub fn arc_words<'a>(dot: &DotGraph, arc: &'a DotArc) -> Vec<LabelWord<'a>> {
    let mut words = Vec::new();
    for label in ARC_LABELS.into_iter().filter_map(|name| arc.attributes.find(name)) {
        let (tail, head) = (dot.nodes[arc.from].name.as_str(), dot.nodes[arc.to].name.as_str());
        let whole = [tail, dot.arc_sign(), head].concat();
        let names = [('T', tail), ('H', head), ('E', whole.as_str()), ('G', dot.name.as_str())];
        add_new_words(&label.value.as_label(&names), label, &mut words);
    }
    words
}

/// One label may say `small lock` twice and mean two, but a second label only says the same thing again.
fn add_new_words<'a>(drawn: &str, label: &'a DotAttribute, words: &mut Vec<LabelWord<'a>>) {
    let earlier: FxHashSet<String> = words.iter().map(|word| word.text.clone()).collect();
    for text in split_words(drawn).into_iter().filter(|text| !earlier.contains(text)) {
        words.push(LabelWord { text, span: Some(&label.span) });
    }
}

fn split_words(text: &str) -> Vec<String> {
    let tidy = |word: &str| word.split_whitespace().collect::<Vec<_>>().join(" ");
    text.split([',', '\n']).map(tidy).filter(|word| !word.is_empty()).collect()
}
