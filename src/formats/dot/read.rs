//! Reads a designer's graph as a mission, and makes a recipe that lays it out.

use std::collections::BTreeMap;
use std::sync::Arc;

use petgraph::stable_graph::NodeIndex;

use super::syntax::{self, Fields, Flat};
use super::vocabulary::{Content, Passage, room_word, room_words, words};
use crate::base::error::{Error, Result, Source, Span};
use crate::grammar::graph::{Attribute, Attributes, Edge, EdgeKind, Graph, Vertex};
use crate::recipe::Recipe;

/// These only say how Graphviz should draw a thing.
const LOOKS: [&str; 10] =
    ["label", "shape", "style", "color", "constraint", "arrowhead", "dir", "kind", "task", "id"];

const MOST_WARNINGS: usize = 50;

/// The recipe, and a warning for each thing that was not understood.
pub fn read(source: &Arc<Source>) -> Result<(Recipe, Vec<Error>)> {
    let in_file = |error: Error| error.at(&Span::new(source, 0..0));
    let flat = syntax::parse(source).map_err(in_file)?;
    let mut reader = Reader { flat: &flat, graph: Graph::default(), warnings: Vec::new() };
    reader.rooms().map_err(in_file)?;
    reader.connections().map_err(in_file)?;
    let warnings = reader.warnings.into_iter().map(in_file).collect();
    Ok((Recipe::for_graph(&source.name, reader.graph)?, warnings))
}

struct Reader<'a> {
    flat: &'a Flat,
    /// Node n is the file's node n. What a room holds beyond its first task comes after them all.
    graph: Graph,
    warnings: Vec<Error>,
}

fn word(attributes: &mut Attributes, name: &str, value: &str) {
    attributes.set(&name.into(), Attribute::Word(value.into()));
}

/// Our own files carry a mission's attributes as they are.
fn copy(fields: &Fields, attributes: &mut Attributes) {
    for (name, value, _) in
        fields.0.iter().map(|field| &**field).filter(|(name, ..)| !LOOKS.contains(&name.as_str()))
    {
        let number = value.parse().ok().filter(|number: &f64| {
            number.is_finite() && !["item", "needs", "spends", "barrier"].contains(&name.as_str())
        });
        attributes.set(
            &name.as_str().into(),
            number.map_or_else(|| Attribute::Word(value.as_str().into()), Attribute::Number),
        );
    }
}

impl Reader<'_> {
    fn unknown<'k>(
        &mut self,
        place: String,
        fields: &Fields,
        word: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) {
        if self.warnings.len() < MOST_WARNINGS {
            let warning = Error::unknown("label", word, known).context(place);
            self.warnings.push(fields.span("label").into_iter().fold(warning, Error::at));
        }
    }

    fn contents(&mut self, name: &str, fields: &Fields) -> Vec<Content> {
        if let Some(task) = fields.get("task") {
            return vec![(task.into(), None)];
        }
        // With no label, a name such as `start` speaks for itself.
        let Some(label) = fields.get("label") else {
            return Vec::from_iter(room_word(name).filter(|_| name.len() > 3));
        };
        let mut contents = Vec::new();
        for word in words(label) {
            contents.extend(room_word(word).map_or_else(
                || {
                    self.unknown(format!("room {name}"), fields, word, room_words());
                    // `ep` is a slip for `e,p`.
                    let letters = word.chars().map(|letter| {
                        room_word(letter.encode_utf8(&mut [0; 4]))
                            .filter(|_| word.len() == 2 && !"st".contains(letter))
                    });
                    letters.collect::<Option<_>>().unwrap_or_default()
                },
                |content| vec![content],
            ));
        }
        contents
    }

    fn rooms(&mut self) -> Result<()> {
        let flat = self.flat;
        let mut contents: Vec<Vec<Content>> =
            flat.nodes.iter().map(|(name, fields)| self.contents(name, fields)).collect();
        let last = flat.nodes.len().checked_sub(1).ok_or_else(|| Error::input("the graph has no rooms"))?;
        for (task, what, fallback) in [("entrance", "start", 0), ("goal", "goal", last)] {
            let all = contents
                .iter_mut()
                .zip(&flat.nodes)
                .flat_map(|(contents, (name, _))| contents.iter_mut().map(move |it| (it, name)));
            let mut marked = all.filter(|(content, _)| content.0.as_str() == task);
            let is_marked = marked.next().is_some();
            for (content, name) in marked {
                self.warnings
                    .push(Error::input(format!("room {name} is a second {what}; the first is used")));
                content.0 = if task == "goal" { "treasure" } else { "room" }.into();
            }
            if !is_marked {
                self.warnings.push(Error::input(format!(
                    "no room is labelled `{what}`, so room {} is used",
                    flat.nodes[fallback].0
                )));
                contents[fallback].push((task.into(), None));
            }
        }
        let vertex = |(symbol, item): Content| {
            let mut vertex = Vertex::new(symbol);
            item.iter().for_each(|item| word(&mut vertex.attributes, "item", item));
            vertex
        };
        for (contents, (name, fields)) in contents.iter_mut().zip(&flat.nodes) {
            // The weightiest comes last, and decides the room's shape.
            contents.sort_by_key(|(task, _)| {
                ["treasure", "small-key", "lever", "key", "item", "mini-boss", "boss", "goal", "entrance"]
                    .iter()
                    .position(|it| *it == task.as_str())
            });
            let mut room = vertex(contents.pop().unwrap_or(("room".into(), None)));
            fields.get("task").into_iter().for_each(|_| copy(fields, &mut room.attributes));
            word(&mut room.attributes, "id", name);
            self.graph.add_node(room);
        }
        for (room, contents) in contents.into_iter().enumerate() {
            for content in contents {
                let inside = self.graph.add_node(vertex(content));
                self.graph.add_edge(NodeIndex::new(room), inside, EdgeKind::Contains.into());
            }
        }
        Ok(())
    }

    fn connections(&mut self) -> Result<()> {
        let flat = self.flat;
        let mut arcs: BTreeMap<(usize, usize), Vec<Passage>> = BTreeMap::new();
        let mut two_way = Vec::new();
        for (from, to, fields) in flat.arcs.iter().filter(|(from, to, _)| from != to) {
            let place = || format!("edge {}–{}", flat.nodes[*from].0, flat.nodes[*to].0);
            if let Some(kind) = fields.get("kind") {
                let known = EdgeKind::NAMES.iter().find(|(name, _)| *name == kind);
                let unknown =
                    || Error::unknown("kind", kind, EdgeKind::NAMES.map(|it| it.0)).context(place());
                let mut edge = Edge::from(known.ok_or_else(unknown)?.1);
                copy(fields, &mut edge.attributes);
                self.graph.add_edge(NodeIndex::new(*from), NodeIndex::new(*to), edge);
                continue;
            }
            let mut passage = Passage::default();
            for word in words(fields.get("label").unwrap_or_default()).filter(|word| !passage.add(word)) {
                self.unknown(place(), fields, word, Passage::WORDS);
            }
            match fields.get("dir") {
                Some("both" | "none") => two_way.push((*from, *to, passage)),
                _ => arcs.entry((*from, *to)).or_default().push(passage),
            }
        }
        let is_zelda = flat
            .nodes
            .iter()
            .any(|(_, fields)| words(fields.get("label").unwrap_or_default()).any(|word| word == "s"));
        let directed = match flat.fields.get("arcs") {
            Some(choice @ ("one-way" | "two-way")) => choice == "one-way",
            Some(other) => return Err(Error::unknown("`arcs`", other, ["one-way", "two-way"])),
            None => {
                flat.directed && (is_zelda || arcs.keys().any(|&(from, to)| arcs.contains_key(&(to, from))))
            }
        };
        while let Some(((from, to), mut forth)) = arcs.pop_first() {
            let mut back = if directed { arcs.remove(&(to, from)).unwrap_or_default() } else { Vec::new() };
            forth.dedup();
            back.dedup();
            // A window is needed only where there is no door to look through.
            if forth.iter().chain(&back).all(|passage| passage.window) {
                self.add(from, to, &Passage { window: true, ..Passage::default() });
                continue;
            }
            back.retain(|passage| !passage.window);
            for mut passage in forth.into_iter().filter(|passage| !passage.window) {
                match back.iter().position(|other| other.asks_the_same(&passage)) {
                    Some(twin) => passage.secret |= back.swap_remove(twin).secret,
                    // If the way back is free anyway, an open lock may as well let the player through it.
                    None => {
                        passage.one_way |=
                            directed && (passage.is_free() || !back.iter().any(Passage::is_free))
                    }
                }
                two_way.push((from, to, passage));
            }
            let is_free_forth =
                two_way.iter().rev().take_while(|it| (it.0, it.1) == (from, to)).any(|it| it.2.is_free());
            two_way.extend(back.into_iter().map(|passage| {
                (to, from, Passage { one_way: passage.is_free() || !is_free_forth, ..passage })
            }));
        }
        two_way.iter().for_each(|(from, to, passage)| self.add(*from, *to, passage));
        Ok(())
    }

    fn add(&mut self, from: usize, to: usize, passage: &Passage) {
        let mut edge = Edge::from(if passage.window { EdgeKind::Borders } else { EdgeKind::Tight });
        let (channel, off) = passage.barrier.clone().unwrap_or_default();
        let words = [
            ("needs", passage.needs.join("+")),
            ("spends", vec!["small key"; passage.small_keys].join("+")),
            ("barrier", channel),
        ];
        words
            .iter()
            .filter(|(_, value)| !value.is_empty())
            .for_each(|(name, value)| word(&mut edge.attributes, name, value));
        for (name, _) in
            [("off", off), ("secret", passage.secret), ("valve", passage.one_way), ("window", passage.window)]
                .into_iter()
                .filter(|it| it.1)
        {
            edge.attributes.set(&name.into(), Attribute::Number(1.0));
        }
        self.graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), edge);
    }
}
