//! Reading and changing single keys of a recipe's steps, as the garden's keys do.

use super::{Recipe, params};
use crate::base::document::{Entry, Node, Value};
use crate::base::error::{Result, Source};

fn is_kind(step: &Node, kind: &str) -> bool {
    step.get("use").is_some_and(|name| name.text().is_ok_and(|name| name == kind))
}

impl Recipe {
    pub(crate) fn has_step(&self, kind: &str) -> bool {
        self.stages.iter().any(|stage| stage.kind == kind)
    }

    /// A key of the first step of that kind, with its parameters filled in.
    pub(crate) fn setting(&self, kind: &str, key: &str) -> Option<Node> {
        let mut node =
            self.document.get("step")?.items().iter().find(|step| is_kind(step, kind))?.get(key)?.clone();
        params::fill(&mut node, &self.params).ok().map(|()| node)
    }

    /// A copy with that key changed. Its text says so, and has the parameters as they are now set.
    pub(crate) fn with_setting(&self, kind: &str, key: &str, value: Value) -> Result<Self> {
        let mut document = self.document.to_json();
        let value = Node { span: self.document.span.clone(), value }.to_json();
        let steps = self.document.get("step").map_or(&[][..], Node::items);
        let index = steps.iter().position(|step| is_kind(step, kind));
        let mut set = |path: String, value: serde_json::Value| {
            document.pointer_mut(&path).map(|old| *old = value).is_some()
        };
        for Entry { key, node, .. } in self.document.table("params")? {
            let changed =
                self.params.iter().find(|param| param.name() == key).and_then(|param| param.changed());
            changed.map(|value| {
                set(
                    format!("/params/{key}{}", if node.get("default").is_some() { "/default" } else { "" }),
                    value,
                )
            });
        }
        // Where the key is just a parameter, it is that which changes, so `--set` still works on it.
        let named = index.and_then(|index| steps[index].get(key)?.text().ok()?.strip_prefix('$'));
        if !named.is_some_and(|name| set(format!("/params/{name}/default"), value.clone())) {
            let step =
                index.and_then(|index| document.pointer_mut(&format!("/step/{index}"))?.as_object_mut());
            step.map(|step| step.insert(key.to_owned(), value));
        }
        let source =
            Source::new(&self.source.name, &Node::from_value(document, &self.document.span).to_toml());
        Ok(Self { file: self.file.clone(), ..Self::from_document(Node::from_toml(&source)?, source)? })
    }
}
