//! Tiled's XML as a tree of elements.

use roxmltree::{Document, Node, ParsingOptions};

use crate::base::error::{Result, Source};
use crate::formats::tiled::element::Element;
use crate::formats::xml_nesting::{check_depth, syntax_error};

pub fn parse(file_name: &str, text: &str) -> Result<Element> {
    let source = Source::new(file_name, text);
    check_depth(&source)?;
    // Early versions of Tiled wrote a DOCTYPE. Entities are still refused, since they can expand without end.
    let options = ParsingOptions { allow_dtd: !text.contains("<!ENTITY"), ..Default::default() };
    // A declaration may have nothing before it, even a blank line. Under another name it is ignored.
    let text = text.replacen("<?xml", "<?old", 1);
    let document =
        Document::parse_with_options(&text, options).map_err(|error| syntax_error(&source, &error))?;
    Ok(element_of(document.root_element()))
}

pub fn element_of(node: Node<'_, '_>) -> Element {
    let mut element = Element::new(node.tag_name().name());
    for attribute in node.attributes() {
        element.set(attribute.name(), attribute.value());
    }
    element.children = node.children().filter(Node::is_element).map(element_of).collect();
    if element.children.is_empty() {
        // A comment parts a text in two.
        element.text = node.children().filter(Node::is_text).filter_map(|part| part.text()).collect();
    }
    element
}
