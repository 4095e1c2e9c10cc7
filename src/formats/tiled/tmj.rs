//! Tiled's JSON. It holds what the XML does, but with typed values, some other names, and no defaults left
//! out.

use serde_json::{Value, json};

use super::element::Element;

/// The attributes that hold text. Of the rest, those that look like numbers are numbers.
const TEXTS: [&str; 7] = ["name", "type", "class", "version", "tiledversion", "propertytype", "fontfamily"];
/// The attributes that are `0` or `1` in XML.
const FLAGS: [&str; 12] = [
    "infinite",
    "visible",
    "locked",
    "hflip",
    "vflip",
    "rotate",
    "preferuntransformed",
    "wrap",
    "bold",
    "italic",
    "underline",
    "strikeout",
];

pub fn write(map: &Element) -> String {
    object(map).text() + "\n"
}

/// A JSON object whose values are already text. A [`Value`] for each tile would take far more memory.
#[derive(Default)]
struct JsonObject(Vec<(String, String)>);

impl JsonObject {
    fn set_text(&mut self, key: &str, json: String) {
        match self.0.iter_mut().find(|(known, _)| known == key) {
            Some((_, old)) => *old = json,
            None => self.0.push((key.to_owned(), json)),
        }
    }

    fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.set_text(key, value.into().to_string());
    }

    /// Adds an item to the list under `key`.
    fn append(&mut self, key: &str, json: String) {
        let Some((_, list)) = self.0.iter_mut().find(|(known, list)| known == key && list.ends_with("}]"))
        else {
            return self.set_text(key, format!("[{json}]"));
        };
        list.pop();
        list.extend([",", &json, "]"]);
    }

    fn text(&self) -> String {
        let members: Vec<String> =
            self.0.iter().map(|(key, json)| format!("{}:{json}", json!(key))).collect();
        format!("{{{}}}", members.join(","))
    }
}

fn object(element: &Element) -> JsonObject {
    let mut fields = JsonObject::default();
    if let Value::Object(defaults) = defaults(&element.tag) {
        for (key, value) in defaults {
            fields.set(&key, value);
        }
    }
    for (name, text) in &element.attributes {
        fields.set(name, attribute_value(name, text));
    }
    if element.tag == "text" {
        fields.set("text", element.text.as_str());
    }
    for child in &element.children {
        add_child(child, &mut fields);
    }
    fields
}

/// What XML leaves unsaid, and readers of JSON expect.
fn defaults(tag: &str) -> Value {
    match tag {
        "map" => json!({ "type": "map" }),
        "layer" => json!({ "type": "tilelayer", "x": 0, "y": 0, "opacity": 1, "visible": true }),
        "group" => json!({ "type": "group", "x": 0, "y": 0, "opacity": 1, "visible": true, "layers": [] }),
        "objectgroup" => json!({
            "type": "objectgroup", "name": "", "x": 0, "y": 0, "opacity": 1, "visible": true,
            "draworder": "topdown", "objects": [],
        }),
        "object" => {
            json!({ "name": "", "type": "", "width": 0, "height": 0, "rotation": 0, "visible": true })
        }
        "tileset" => json!({ "margin": 0, "spacing": 0 }),
        "wangset" => json!({ "colors": [], "wangtiles": [] }),
        "wangcolor" => json!({ "probability": 1 }),
        _ => Value::Null,
    }
}

fn attribute_value(name: &str, text: &str) -> Value {
    match name {
        "wangid" => text.split(',').map(number).collect(),
        _ if TEXTS.contains(&name) => text.into(),
        _ if FLAGS.contains(&name) => (text == "1").into(),
        _ => number(text),
    }
}

/// Text that is no number stays text.
fn number(text: &str) -> Value {
    text.trim().parse().map_or_else(|_| text.into(), Value::Number)
}

fn add_child(child: &Element, parent: &mut JsonObject) {
    let tag = child.tag.as_str();
    let list = match tag {
        "tileset" => "tilesets",
        "layer" | "group" => "layers",
        // The shapes that a tile collides with are one layer, not a list. Only a map has `layers`.
        "objectgroup" if parent.0.iter().any(|(key, _)| key == "layers" || key == "tilesets") => "layers",
        "object" => "objects",
        "tile" => "tiles",
        "wangcolor" => "colors",
        "wangtile" => "wangtiles",
        "image" => return add_image(child, parent),
        _ => {
            if let Some(json) = child_text(child) {
                parent.set_text(tag, json);
            }
            return;
        }
    };
    parent.append(list, object(child).text());
}

/// The value of a child that is a field of its parent, or `None` if Tiled has no such element.
fn child_text(child: &Element) -> Option<String> {
    Some(match child.tag.as_str() {
        "data" => format!("[{}]", child.text.replace('\n', "")),
        "point" | "ellipse" => "true".to_owned(),
        "properties" => child.all("property").map(property).collect::<Value>().to_string(),
        "polygon" | "polyline" => {
            let pairs =
                child.get("points").unwrap_or_default().split(' ').filter_map(|pair| pair.split_once(','));
            pairs.map(|(x, y)| json!({ "x": number(x), "y": number(y) })).collect::<Value>().to_string()
        }
        "wangsets" | "animation" => {
            let items: Vec<String> = child.children.iter().map(|item| object(item).text()).collect();
            format!("[{}]", items.join(","))
        }
        "tileoffset" | "grid" | "transformations" | "objectgroup" | "text" => object(child).text(),
        _ => return None,
    })
}

fn add_image(image: &Element, parent: &mut JsonObject) {
    for (name, text) in &image.attributes {
        match name.as_str() {
            "source" => parent.set("image", text.as_str()),
            "width" | "height" => parent.set(&format!("image{name}"), number(text)),
            "trans" => parent.set("transparentcolor", format!("#{}", text.trim_start_matches('#'))),
            _ => {}
        }
    }
}

fn property(element: &Element) -> Value {
    let mut fields = json!({
        "name": element.get("name"),
        "type": element.get("type").unwrap_or("string"),
        "value": property_value(element),
    });
    if let Some(custom_type) = element.get("propertytype") {
        fields["propertytype"] = custom_type.into();
    }
    fields
}

fn property_value(element: &Element) -> Value {
    let text = element.get("value").unwrap_or(&element.text);
    match element.get("type") {
        Some("bool") => (text == "true").into(),
        Some("int" | "float" | "object") => number(text),
        Some("class") => {
            let members = element.all("properties").flat_map(|list| &list.children);
            members.map(|member| (member.get("name").unwrap_or_default(), property_value(member))).collect()
        }
        _ => text.into(),
    }
}
