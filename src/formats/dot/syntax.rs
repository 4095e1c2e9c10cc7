//! A DOT file flattened to nodes and arcs with their attributes.
//!
//! The crates for this are under the GPL or refuse common forms such as `a -- { b c }`, and none
//! says where in the file a label stood.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::error::{Error, Result, Source, Span};
use crate::base::limits;

/// Later ones win.
#[derive(Clone, Debug, Default)]
pub struct Fields(pub Vec<Rc<(String, String, Span)>>);

impl Fields {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|field| field.0 == name).map(|field| field.1.as_str())
    }

    pub fn span(&self, name: &str) -> Option<&Span> {
        self.0.iter().find(|field| field.0 == name).map(|field| &field.2)
    }

    fn set(&mut self, field: (String, String, Span)) -> Result<()> {
        self.0.retain(|known| known.0 != field.0);
        limits::DOT_ATTRIBUTES.check(self.0.len() + 1).map_err(|error| error.at(&field.2))?;
        self.0.push(Rc::new(field));
        Ok(())
    }
}

#[derive(Debug, Default)]
pub struct Flat {
    pub directed: bool,
    pub fields: Fields,
    pub nodes: Vec<(String, Fields)>,
    pub arcs: Vec<(usize, usize, Fields)>,
}

pub fn parse(source: &Arc<Source>) -> Result<Flat> {
    limits::DOT_BYTES.check(source.text.len())?;
    let mut parser =
        Parser { source, rest: &source.text, flat: Flat::default(), numbers: FxHashMap::default() };
    parser.keyword("strict");
    parser.flat.directed = parser.keyword("digraph");
    if !parser.flat.directed && !parser.keyword("graph") {
        return Err(parser.expected("`graph` or `digraph`"));
    }
    parser.id()?;
    parser.block([Fields::default(), Fields::default()], 1)?;
    parser.eat(";");
    parser.skip();
    if parser.rest.is_empty() { Ok(parser.flat) } else { Err(parser.expected("nothing after the graph")) }
}

struct Parser<'a> {
    source: &'a Arc<Source>,
    rest: &'a str,
    flat: Flat,
    numbers: FxHashMap<String, usize>,
}

fn is_name_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "_.".contains(letter) || !(letter.is_ascii() || letter.is_whitespace())
}

impl Parser<'_> {
    fn offset(&self) -> usize {
        self.source.text.len() - self.rest.len()
    }

    fn expected(&self, what: &str) -> Error {
        let start = self.offset().min(self.source.text.trim_end().len().saturating_sub(1));
        Span::new(self.source, start..start + 1).error(format!("not valid DOT: expected {what}"))
    }

    /// Space and comments.
    fn skip(&mut self) {
        loop {
            self.rest = self.rest.trim_start();
            let comments = [("/*", "*/"), ("//", "\n"), ("#", "\n")];
            let Some((inside, end)) =
                comments.iter().find_map(|(start, end)| Some((self.rest.strip_prefix(start)?, end)))
            else {
                return;
            };
            self.rest = inside.split_once(end).unwrap_or_default().1;
        }
    }

    fn eat(&mut self, literal: &str) -> bool {
        self.skip();
        self.rest.strip_prefix(literal).map(|rest| self.rest = rest).is_some()
    }

    fn keyword(&mut self, word: &str) -> bool {
        self.skip();
        let (name, rest) =
            self.rest.split_at(self.rest.find(|letter| !is_name_letter(letter)).unwrap_or(self.rest.len()));
        name.eq_ignore_ascii_case(word).then(|| self.rest = rest).is_some()
    }

    /// A name, a number, text in quotes or HTML in angle brackets.
    fn id(&mut self) -> Result<Option<String>> {
        let mut text = String::new();
        if self.eat("<") {
            let mut depth = 1;
            let end = self
                .rest
                .find(|letter| (depth += i32::from(letter == '<') - i32::from(letter == '>'), depth == 0).1);
            let (html, rest) = self.rest.split_at(end.ok_or_else(|| self.expected("a closing `>`"))?);
            self.rest = &rest[1..];
            return Ok(Some(
                html.split('<')
                    .map(|part| part.split_once('>').map_or(part, |it| it.1))
                    .collect::<Vec<_>>()
                    .join("\n"),
            ));
        }
        while self.eat("\"") {
            let mut letters = self.rest.chars();
            loop {
                match letters.next().ok_or_else(|| self.expected("a closing `\"` for this"))? {
                    '"' => break,
                    '\\' => match letters.next() {
                        Some('n' | 'l' | 'r') => text.push('\n'),
                        Some(plain @ ('"' | '\\')) => text.push(plain),
                        Some('\n') | None => {}
                        Some(other) => text.extend(['\\', other]),
                    },
                    letter => text.push(letter),
                }
            }
            self.rest = letters.as_str();
            if !self.eat("+") {
                return Ok(Some(text));
            }
        }
        let sign =
            usize::from(self.rest.strip_prefix('-').is_some_and(|rest| rest.starts_with(is_name_letter)));
        let end = self.rest[sign..]
            .find(|letter| !is_name_letter(letter))
            .map_or(self.rest.len(), |end| sign + end);
        let (name, rest) = self.rest.split_at(end);
        self.rest = rest;
        Ok((end > 0).then(|| name.to_owned()))
    }

    fn value(&mut self, name: String) -> Result<(String, String, Span)> {
        self.skip();
        let start = self.offset();
        let value = self.id()?.ok_or_else(|| self.expected("a value"))?;
        let end = self.source.text[..self.offset()].trim_end().len();
        let span = Span::new(self.source, start..end);
        limits::DOT_TEXT.check(name.len().max(value.len())).map_err(|error| error.at(&span))?;
        Ok((name, value, span))
    }

    fn attributes(&mut self, fields: &mut Fields) -> Result<()> {
        while self.eat("[") {
            while !self.eat("]") {
                let name = self.id()?.ok_or_else(|| {
                    self.expected("an attribute or `]`").hint("put a label of several words in quotes")
                })?;
                if !self.eat("=") {
                    return Err(self.expected("`=`").hint("put a label with spaces or hyphens in quotes"));
                }
                fields.set(self.value(name)?)?;
                let _ = self.eat(",") || self.eat(";");
            }
        }
        Ok(())
    }

    /// Statements in braces. `defaults` are for nodes and for arcs. Returns the nodes mentioned.
    fn block(&mut self, mut defaults: [Fields; 2], depth: usize) -> Result<Vec<usize>> {
        limits::NESTING.check(depth)?;
        if !self.eat("{") {
            return Err(self.expected("`{`"));
        }
        let mut mentioned = Vec::new();
        while !self.eat("}") {
            let before = self.rest;
            if let Some(kind) = ["node", "edge"].iter().position(|word| self.keyword(word)) {
                self.attributes(&mut defaults[kind])?;
            } else if self.keyword("graph") {
                let mut fields = std::mem::take(&mut self.flat.fields);
                self.attributes(&mut fields)?;
                self.flat.fields = fields;
            } else if let Some(name) = self.id()?.filter(|_| self.eat("=")) {
                let field = self.value(name)?;
                self.flat.fields.set(field)?;
            } else {
                self.rest = before;
                mentioned.extend(self.chain(&defaults, depth)?);
            }
            let _ = self.eat(";") || self.eat(",");
        }
        mentioned.sort_unstable();
        mentioned.dedup();
        Ok(mentioned)
    }

    /// A node, or groups of nodes with edges between them, and their attributes.
    fn chain(&mut self, defaults: &[Fields; 2], depth: usize) -> Result<Vec<usize>> {
        let mut groups = vec![self.group(defaults, depth)?];
        while self.eat("--") || self.eat("->") {
            groups.push(self.group(defaults, depth)?);
        }
        let mut fields = if groups.len() > 1 { defaults[1].clone() } else { Fields::default() };
        self.attributes(&mut fields)?;
        for &node in groups[0].iter().filter(|_| groups.len() == 1) {
            fields.0.iter().try_for_each(|field| self.flat.nodes[node].1.set((**field).clone()))?;
        }
        for ends in groups.windows(2) {
            limits::EDGES.check(self.flat.arcs.len() + ends[0].len() * ends[1].len())?;
            self.flat.arcs.extend(
                ends[0]
                    .iter()
                    .flat_map(|&from| ends[1].iter().map(move |&to| (from, to)))
                    .map(|(from, to)| (from, to, fields.clone())),
            );
        }
        Ok(groups.concat())
    }

    fn group(&mut self, defaults: &[Fields; 2], depth: usize) -> Result<Vec<usize>> {
        if self.keyword("subgraph") {
            self.id()?;
        }
        let Some(name) = self.id()? else {
            return if self.rest.starts_with('{') {
                self.block(defaults.clone(), depth + 1)
            } else {
                Err(self.expected("a node or `}`"))
            };
        };
        // A port says only where Graphviz should attach the edge.
        while self.eat(":") {
            self.id()?;
        }
        limits::DOT_TEXT.check(name.len())?;
        let number = *self.numbers.entry(name).or_insert_with_key(|name| {
            self.flat.nodes.push((name.clone(), defaults[0].clone()));
            self.flat.nodes.len() - 1
        });
        limits::NODES.check(self.flat.nodes.len())?;
        Ok(vec![number])
    }
}
