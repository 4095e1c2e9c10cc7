//! Which attributes of a mission's nodes and edges are a designer's data, and how they reach an entity.

use serde_json::Value;

use crate::base::document::json_number;
use crate::base::error::nearest;
use crate::base::name::Symbol;
use crate::grammar::graph::{Attribute, Attributes};
use crate::level::entity::{Entity, EntityKind, EntityType};

/// What mossgate's own steps set or read, on nodes and on edges.
const OWN_ON_NODES: &str =
    "added_by area difficulty floor id item label named_by order pattern piece region room room_name task";
const OWN_ON_EDGES: &str =
    "barrier flip free from id kind link_name needs off secret spends stairs task to valve view width window";

/// What Graphviz reads or writes, on both and on each.
const GRAPHVIZ: &str = "URL class color colorscheme comment fillcolor fontcolor fontname fontsize href label \
    layer nojustify penwidth pos shape showboxes style target tooltip xlabel xlp";
const GRAPHVIZ_ON_NODES: &str = "distortion fixedsize gradientangle group height image imagepos imagescale \
    labelloc margin ordering orientation peripheries pin rects regular root samplepoints shapefile sides \
    skew sortv vertices width z";
const GRAPHVIZ_ON_EDGES: &str = "arrowhead arrowsize arrowtail constraint decorate dir edgeURL edgehref \
    edgetarget edgetooltip headURL head_lp headclip headhref headlabel headport headtarget headtooltip \
    labelURL labelangle labeldistance labelfloat labelfontcolor labelfontname labelfontsize labelhref \
    labeltarget labeltooltip len lhead lp ltail minlen samehead sametail tailURL tail_lp tailclip tailhref \
    taillabel tailport tailtarget tailtooltip weight";

/// The fields that say what an entity is, where it is or what it does. No attribute may set one.
const ENTITY_FIELDS: &str = "at between channel consumes dir flips gives needs open_when room secret stocked \
    terrain to type";

/// The part of a graph that an attribute is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GraphPart {
    Node,
    Edge,
}

impl GraphPart {
    /// The attributes that mossgate's own steps set or read.
    #[cfg(feature = "app")]
    pub fn own_attributes<'a>(self) -> impl Iterator<Item = &'a str> {
        (if self == Self::Node { OWN_ON_NODES } else { OWN_ON_EDGES }).split(' ')
    }

    /// Whether neither mossgate nor Graphviz has a use for an attribute of this name.
    pub fn is_data(self, name: &str) -> bool {
        let lists = match self {
            Self::Node => [OWN_ON_NODES, GRAPHVIZ, GRAPHVIZ_ON_NODES],
            Self::Edge => [OWN_ON_EDGES, GRAPHVIZ, GRAPHVIZ_ON_EDGES],
        };
        // Graphviz's drawing instructions are named like `_ldraw_`.
        !name.ends_with("draw_") && !lists.into_iter().any(|list| is_listed(name, list))
    }
}

fn is_listed(name: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// Sets a field of `entity` for each attribute that is data and is not listed as `bookkeeping`.
///
/// One that the entity cannot take is left out and is no error, since a recipe may use any name.
pub fn pass_on(attributes: &Attributes, part: GraphPart, bookkeeping: &[Symbol], entity: &mut Entity) {
    for (name, attribute) in attributes.iter() {
        if bookkeeping.contains(name) || !part.is_data(name.as_str()) || !can_take(entity, name.as_str()) {
            continue;
        }
        match (name.as_str(), attribute) {
            ("name", Attribute::Word(word)) => entity.name = Some(word.to_string()),
            ("name", Attribute::Number(number)) => entity.name = Some(number.to_string()),
            (name, _) => _ = entity.extra.insert(name.to_owned(), to_value(attribute)),
        }
    }
}

fn can_take(entity: &Entity, name: &str) -> bool {
    let rule_keys = entity.kind.entity_type().map(EntityType::keys).unwrap_or_default();
    match name {
        // A monster's name picks its species, and a gate's size the tiles that it shuts.
        "name" => !matches!(entity.kind, EntityKind::Monster { .. }),
        "size" => !entity.kind.fills_doorway(),
        // A level with a near miss of a rule's field would be refused when it is read.
        _ => !is_listed(name, ENTITY_FIELDS) && nearest(name, rule_keys.iter().copied()).is_none(),
    }
}

fn to_value(attribute: &Attribute) -> Value {
    match attribute {
        Attribute::Number(number) => json_number(*number),
        Attribute::Word(word) => word.as_str().parse().map_or_else(|_| word.as_str().into(), Value::Bool),
    }
}
