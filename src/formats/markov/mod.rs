//! Reads a MarkovJunior model as a recipe of two steps: a canvas and a tile grammar.

use std::sync::Arc;

use roxmltree::{Document, Node as Element};

use crate::base::document::{Entry, Node, Value};
use crate::base::error::{Error, Result, Source, Span, nearest};
use crate::base::limits;
use crate::recipe::Recipe;

const NODES: [&str; 7] = ["one", "all", "prl", "markov", "sequence", "convolution", "path"];
const ATTRIBUTES: [&str; 19] = [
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
const UNSUPPORTED: [&str; 5] = ["file", "fin", "fout", "search", "vertices"];

const PARAMS: &str = r#"
width = { default = 39, min = 1, max = 4096, help = "cells across" }
height = { default = 39, min = 1, max = 4096, help = "cells down" }
steps = { default = 0, min = 0, max = 2000000000, help = "the most turns to take; 0 runs to the end" }
"#;

pub fn read(source: &Arc<Source>) -> Result<Recipe> {
    check_nesting(source)?;
    limits::XML_BYTES.check(source.text.len())?;
    // A declaration may have nothing before it, even a blank line. Under another name it is ignored.
    let text = source.text.replacen("<?xml", "<?old", 1);
    let document = Document::parse(&text).map_err(|error| {
        let lines = source.text.split_inclusive('\n').take(error.pos().row as usize - 1);
        let start = (lines.map(str::len).sum::<usize>() + error.pos().col as usize - 1)
            .min(source.text.len().saturating_sub(1));
        Span::new(source, start..start + 1).error(format!("not valid XML: {error}"))
    })?;
    let root = document.root_element();
    let mut reader = Reader { source, values: Vec::new(), sets: Vec::new() };
    root.descendants().filter(Element::is_element).try_for_each(|element| reader.check(element))?;
    reader.values = reader.need(root, "values")?.text()?.chars().filter(|glyph| *glyph != ' ').collect();
    let (span, mut sets) = (reader.span(root), Vec::new());
    for union in root.descendants().filter(|element| element.has_tag_name("union")) {
        let symbol = reader.need(union, "symbol")?.glyph()?;
        sets.push(Entry {
            key: symbol.to_string(),
            key_span: reader.span(union),
            node: reader.glyphs(union, "values")?,
        });
        reader.sets.push(symbol);
    }
    let text = |text: &str| Node { span: span.clone(), value: Value::Text(text.to_owned()) };
    let value = |index: usize| {
        reader
            .values
            .get(index)
            .map(|glyph| text(&glyph.to_string()))
            .ok_or_else(|| span.error("`values` is too short"))
    };
    let centre = if reader.flag(root, "origin")? { Some(value(1)?) } else { None };
    let canvas = [
        ("use", Some(text("canvas"))),
        ("width", Some(text("$width"))),
        ("height", Some(text("$height"))),
        ("fill", Some(value(0)?)),
        ("centre", centre),
    ];

    // The outermost branch runs once, where an inner one would repeat.
    let mut tiles = match reader.instruction(root)? {
        branch if root.has_tag_name("markov") || root.has_tag_name("sequence") => branch,
        action => {
            table(&span, [("priority", Some(Node { span: span.clone(), value: Value::List(vec![action]) }))])
        }
    };
    let sets = Node { span: span.clone(), value: Value::Table(sets) };
    if let Value::Table(entries) = &mut tiles.value {
        let more = table(
            &span,
            [("use", Some(text("tiles"))), ("steps", Some(text("$steps"))), ("sets", Some(sets))],
        );
        entries.splice(0..0, more.entries()?.iter().cloned());
    }
    let steps = Node { span: span.clone(), value: Value::List(vec![table(&span, canvas), tiles]) };
    let format = Node { span: span.clone(), value: Value::Integer(1) };
    let params = Node::from_toml(&Source::new(&source.name, PARAMS))?;
    let recipe = table(&span, [("format", Some(format)), ("params", Some(params)), ("step", Some(steps))]);
    let as_toml = recipe.to_toml();
    Recipe::from_document(recipe, Source::new(&source.name, &as_toml))
}

/// The XML parser recurses, so depth is checked before it sees the text.
fn check_nesting(source: &Source) -> Result<()> {
    let mut depth = 0usize;
    let mut rest = source.text.as_str();
    while let Some((_, tag)) = rest.split_once('<') {
        // What looks like a tag inside one of these is none.
        let aside = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")]
            .into_iter()
            .find_map(|(opener, closer)| Some((tag.strip_prefix(opener)?, closer)));
        if let Some((inside, closer)) = aside {
            rest = inside.split_once(closer).unwrap_or_default().1;
            continue;
        }
        let mut quote = None;
        let end = tag.find(|letter| {
            quote = if quote == Some(letter) {
                None
            } else {
                quote.or(Some(letter).filter(|it| "\"'".contains(*it)))
            };
            letter == '>' && quote.is_none()
        });
        rest = &tag[end.unwrap_or(tag.len())..];
        let opens = !tag.starts_with('/') && !tag[..end.unwrap_or(0)].ends_with('/');
        depth = (depth + usize::from(opens)).saturating_sub(usize::from(tag.starts_with('/')));
        limits::NESTING.check(depth).map_err(|error| error.context(&source.name))?;
    }
    Ok(())
}

fn table<const N: usize>(span: &Span, fields: [(&str, Option<Node>); N]) -> Node {
    let entries = fields
        .into_iter()
        .filter_map(|(key, node)| Some(Entry { key: key.to_owned(), key_span: span.clone(), node: node? }));
    Node { span: span.clone(), value: Value::Table(entries.collect()) }
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    values: Vec<char>,
    sets: Vec<char>,
}

impl Reader<'_> {
    fn span(&self, element: Element<'_, '_>) -> Span {
        let start = element.range().start;
        Span::new(self.source, start..start + 1 + element.tag_name().name().len())
    }

    fn check(&self, element: Element<'_, '_>) -> Result<()> {
        let name = element.tag_name().name();
        if !NODES.contains(&name) && name != "rule" && name != "union" {
            return Err(self
                .span(element)
                .error(format!("`<{name}>` is not supported"))
                .hint(format!("mossgate runs 2D models made of {} and union", NODES.join(", "))));
        }
        for attribute in element.attributes().filter(|attribute| !ATTRIBUTES.contains(&attribute.name())) {
            let (name, span) = (attribute.name(), Span::new(self.source, attribute.range()));
            if UNSUPPORTED.contains(&name) && !attribute.value().eq_ignore_ascii_case("false") {
                return Err(span.error(format!("the attribute `{name}` is not supported")));
            }
            if name.len() > 2 && nearest(name, ATTRIBUTES).is_some_and(|near| near != "comment") {
                return Err(Error::unknown("attribute", name, ATTRIBUTES).at(&span));
            }
        }
        Ok(())
    }

    fn get(&self, element: Element<'_, '_>, name: &str) -> Option<Node> {
        let attribute = element.attribute_node(name)?;
        Some(Node {
            span: Span::new(self.source, attribute.range()),
            value: Value::Text(attribute.value().to_owned()),
        })
    }

    fn need(&self, element: Element<'_, '_>, name: &str) -> Result<Node> {
        self.get(element, name).ok_or_else(|| {
            self.span(element).error(format!("`<{}>` needs `{name}`", element.tag_name().name()))
        })
    }

    fn flag(&self, element: Element<'_, '_>, name: &str) -> Result<bool> {
        let Some(node) = self.get(element, name) else { return Ok(false) };
        node.text()?.trim().to_lowercase().parse().map_err(|_| node.expected("True or False"))
    }

    /// An attribute that holds only the model's values and unions.
    fn glyphs(&self, element: Element<'_, '_>, name: &str) -> Result<Node> {
        let node = self.need(element, name)?;
        match node.text()?.chars().find(|glyph| {
            !self.values.contains(glyph) && !self.sets.contains(glyph) && !"*/".contains(*glyph)
        }) {
            Some(' ') => {
                Err(node.error("a space parts the layers of a 3D pattern, and only 2D models are supported"))
            }
            Some(stray) => Err(node.error(format!("`{stray}` is not among the model's `values`"))),
            // In a recipe, `$` starts a parameter.
            None => Ok(Node { value: Value::Text(node.text()?.replace('$', "$$")), span: node.span }),
        }
    }

    fn instruction(&self, element: Element<'_, '_>) -> Result<Node> {
        let (name, span) = (element.tag_name().name(), self.span(element));
        let node = |value| Some(Node { span: span.clone(), value });
        let children =
            || element.children().filter(|child| child.is_element() && !child.has_tag_name("union"));
        let rules = || {
            let rules: Vec<_> =
                if children().next().is_some() { children().collect() } else { vec![element] };
            rules
                .into_iter()
                .map(|rule| self.rule(rule, name))
                .collect::<Result<_>>()
                .map(|rules| node(Value::List(rules)))
        };
        let (symmetry, steps) =
            (("symmetry", self.get(element, "symmetry")), ("steps", self.get(element, "steps")));
        Ok(match name {
            "markov" | "sequence" => {
                let children = children().map(|child| self.instruction(child)).collect::<Result<_>>()?;
                table(
                    &span,
                    [
                        (if name == "markov" { "priority" } else { name }, node(Value::List(children))),
                        symmetry,
                    ],
                )
            }
            "one" | "all" => table(&span, [(name, rules()?), symmetry, steps]),
            "prl" => table(&span, [("parallel", rules()?), symmetry, steps]),
            "convolution" => {
                let neighbours = self
                    .need(element, "neighborhood")?
                    .choice("neighborhood", &[("Moore", "moore"), ("VonNeumann", "von-neumann")])?;
                let edge = if self.flag(element, "periodic")? { "wrap" } else { "dead" };
                table(
                    &span,
                    [
                        ("count", rules()?),
                        ("neighbours", node(Value::Text(neighbours.into()))),
                        ("edge", node(Value::Text(edge.into()))),
                        steps,
                    ],
                )
            }
            "path" => {
                let glyphs = |name| self.glyphs(element, name).map(Some);
                let flag = |name| self.flag(element, name).map(|flag| node(Value::Bool(flag)));
                let first = self.need(element, "from")?.text()?.chars().take(1).collect();
                let draw =
                    if element.has_attribute("color") { glyphs("color")? } else { node(Value::Text(first)) };
                let ends = [
                    ("from", glyphs("from")?),
                    ("to", glyphs("to")?),
                    ("on", glyphs("on")?),
                    ("draw", draw),
                    ("straight", flag("inertia")?),
                    ("longest", flag("longest")?),
                    ("diagonal", flag("edges")?),
                ];
                table(&span, [("path", Some(table(&span, ends)))])
            }
            _ => return Err(span.error(format!("`<{name}>` belongs inside another node"))),
        })
    }

    fn rule(&self, rule: Element<'_, '_>, within: &str) -> Result<Node> {
        if !rule.has_tag_name("rule") && !rule.has_tag_name(within) {
            return Err(self.span(rule).error(format!("`<{within}>` holds only rules")));
        }
        let (left, right) =
            (("in", Some(self.glyphs(rule, "in")?)), ("out", Some(self.glyphs(rule, "out")?)));
        let chance = ("chance", self.get(rule, "p").filter(|_| ["prl", "convolution"].contains(&within)));
        if within != "convolution" {
            return Ok(table(
                &self.span(rule),
                [left, right, chance, ("symmetry", self.get(rule, "symmetry"))],
            ));
        }
        let counts = self.get(rule, "sum");
        let of = counts.is_some().then(|| self.glyphs(rule, "values")).transpose()?;
        Ok(table(&self.span(rule), [left, right, chance, ("of", of), ("counts", counts)]))
    }
}
