//! One element of a MarkovJunior model: its attributes, and whether mossgate can run it.

use std::sync::Arc;

use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source, Span, nearest};

/// The kinds of node that mossgate runs. `rule` and `union` elements go inside them.
const NODE_TAGS: [&str; 7] = ["one", "all", "prl", "markov", "sequence", "convolution", "path"];

const KNOWN_ATTRIBUTES: [&str; 19] = [
    "values",
    "origin",
    "symmetry",
    "steps",
    "in",
    "out",
    "p",
    "sum",
    "periodic",
    "neighborhood",
    "from",
    "to",
    "on",
    "color",
    "inertia",
    "longest",
    "edges",
    "symbol",
    "comment",
];

/// These change the result in MarkovJunior. Any other attribute it ignores, as we do.
const UNSUPPORTED_ATTRIBUTES: [&str; 5] = ["file", "fin", "fout", "search", "vertices"];

/// An XML element, with the file that errors about it should quote.
#[derive(Clone, Copy)]
pub struct ModelElement<'a> {
    source: &'a Arc<Source>,
    xml: roxmltree::Node<'a, 'a>,
}

impl<'a> ModelElement<'a> {
    pub fn new(source: &'a Arc<Source>, xml: roxmltree::Node<'a, 'a>) -> Self {
        Self { source, xml }
    }

    pub fn tag(self) -> &'a str {
        self.xml.tag_name().name()
    }

    /// The `<` and the name that open it.
    pub fn span(self) -> Span {
        let start = self.xml.range().start;
        Span::new(self.source, start..start + 1 + self.tag().len())
    }

    /// This element and all those inside it.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.xml.descendants().filter(roxmltree::Node::is_element).map(move |xml| Self { xml, ..self })
    }

    /// The elements directly inside it, other than unions.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let elements = self.xml.children().filter(roxmltree::Node::is_element);
        elements.map(move |xml| Self { xml, ..self }).filter(|child| child.tag() != "union")
    }

    pub fn attribute(self, name: &str) -> Option<Node> {
        let attribute = self.xml.attribute_node(name)?;
        let span = Span::new(self.source, attribute.range());
        Some(Node { span, value: Value::Text(attribute.value().to_owned()) })
    }

    pub fn require(self, name: &str) -> Result<Node> {
        self.attribute(name).ok_or_else(|| self.span().error(format!("`<{}>` needs `{name}`", self.tag())))
    }

    pub fn is_root(self) -> bool {
        self.xml.parent_element().is_none()
    }

    /// Its `steps`, unless that is negative, which sets no limit.
    pub fn steps(self) -> Option<Node> {
        let is_negative = self.xml.attribute("steps")?.trim().parse::<i32>().is_ok_and(i32::is_negative);
        self.attribute("steps").filter(|_| !is_negative)
    }

    /// Whether it is a rule of a 3D model, where a space separates the layers of a pattern.
    pub fn is_layered(self) -> bool {
        self.xml.attribute("in").is_some_and(|pattern| pattern.contains(' '))
    }

    /// Refuses a rule with a space in it, unless all the layers of its two sides have one shape.
    pub fn check_layers(self) -> Result<()> {
        let [input, output] = ["in", "out"].map(|side| {
            let layers = self.xml.attribute(side).unwrap_or_default().split(' ');
            Vec::from_iter(
                layers.map(|layer| Vec::from_iter(layer.split('/').map(|row| row.chars().count()))),
            )
        });
        let is_flat = input.len() == 1 && output.len() == 1;
        if is_flat || (input == output && input.iter().all(|layer| *layer == input[0])) {
            return Ok(());
        }
        Err(self.span().error("a space separates the layers of a 3D pattern, and this rule's differ in size"))
    }

    /// An attribute that is `True` or `False`, in any case. An absent one is false.
    pub fn flag(self, name: &str) -> Result<bool> {
        let Some(node) = self.attribute(name) else { return Ok(false) };
        node.text()?.trim().to_lowercase().parse().map_err(|_| node.expected("True or False"))
    }

    /// Refuses whatever would make MarkovJunior's result differ from ours, and misspelt attributes.
    pub fn check_supported(self) -> Result<()> {
        let tag = self.tag();
        if !NODE_TAGS.contains(&tag) && tag != "rule" && tag != "union" {
            let hint = format!("mossgate runs 2D models made of {} and union", NODE_TAGS.join(", "));
            return Err(self.span().error(format!("`<{tag}>` is not supported")).hint(hint));
        }
        for attribute in self.xml.attributes() {
            let name = attribute.name();
            if KNOWN_ATTRIBUTES.contains(&name) {
                continue;
            }
            let span = Span::new(self.source, attribute.range());
            if UNSUPPORTED_ATTRIBUTES.contains(&name) && !attribute.value().eq_ignore_ascii_case("false") {
                return Err(span.error(format!("the attribute `{name}` is not supported")));
            }
            if is_misspelling(name) {
                return Err(Error::unknown("attribute", name, KNOWN_ATTRIBUTES).at(&span));
            }
        }
        Ok(())
    }
}

/// A name of one or two letters is near to many, and a misspelt `comment` does no harm.
fn is_misspelling(name: &str) -> bool {
    name.len() > 2 && nearest(name, KNOWN_ATTRIBUTES).is_some_and(|known| known != "comment")
}
