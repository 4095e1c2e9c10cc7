//! Tiled's XML, indented as Tiled does.

use super::element::Element;

pub fn write(map: &Element) -> String {
    let mut xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
    write_element(map, 0, &mut xml);
    xml
}

fn write_element(element: &Element, depth: usize, xml: &mut String) {
    let indent = " ".repeat(depth);
    let tag = &element.tag;
    xml.push_str(&format!("{indent}<{tag}"));
    for (name, value) in &element.attributes {
        xml.push_str(&format!(" {name}=\"{}\"", escape(value).replace('\n', "&#10;")));
    }
    if !element.children.is_empty() {
        xml.push_str(">\n");
        for child in &element.children {
            write_element(child, depth + 1, xml);
        }
        xml.push_str(&format!("{indent}</{tag}>\n"));
    } else if element.text.is_empty() {
        xml.push_str("/>\n");
    } else {
        xml.push_str(&format!(">{}</{tag}>\n", escape(&element.text)));
    }
}

/// Whether a letter is left as it is. XML forbids most control characters, and the last two of these.
pub fn is_allowed(letter: char) -> bool {
    letter == '\n' || !(letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ if is_allowed(letter) => escaped.push(letter),
            _ => escaped.push(char::REPLACEMENT_CHARACTER),
        }
    }
    escaped
}
