//! Translates the nodes of a MarkovJunior model into the keys of the `canvas` and `tiles` steps.

use super::element::ModelElement;
use super::table::TableBuilder;
use crate::base::document::{Entry, Node, Value};
use crate::base::error::Result;
use crate::formats::translation::escape_parameters;

/// Each `neighborhood` of a convolution, and our name for it.
const NEIGHBOURHOODS: [(&str, &str); 2] = [("Moore", "moore"), ("VonNeumann", "von-neumann")];

/// A model, with the glyphs that its patterns may use.
pub struct ModelTranslator<'a> {
    root: ModelElement<'a>,
    /// What a cell can hold. The grid starts full of the first.
    values: Vec<char>,
    /// The glyphs that stand for several values.
    union_symbols: Vec<char>,
    /// Their definitions, as the entries of `sets`.
    unions: Vec<Entry>,
}

impl<'a> ModelTranslator<'a> {
    pub fn new(root: ModelElement<'a>) -> Result<Self> {
        let values = root.require("values")?.text()?.chars().filter(|&glyph| glyph != ' ').collect();
        let mut translator = Self { root, values, union_symbols: Vec::new(), unions: Vec::new() };
        for union in root.descendants().filter(|element| element.tag() == "union") {
            let symbol = union.require("symbol")?.glyph()?;
            let members = translator.glyphs(union, "values")?;
            translator.unions.push(Entry { key: symbol.to_string(), key_span: union.span(), node: members });
            translator.union_symbols.push(symbol);
        }
        Ok(translator)
    }

    /// A grid full of the first value. `origin` puts the second at its centre.
    pub fn canvas_step(&self) -> Result<Node> {
        let centre = if self.root.flag("origin")? { Some(self.nth_value(1)?) } else { None };
        let step = TableBuilder::new(self.root.span())
            .text("use", "canvas")
            .text("width", "$width")
            .text("height", "$height")
            .node("fill", self.nth_value(0)?)
            .optional("centre", centre);
        Ok(step.build())
    }

    pub fn tiles_step(&self) -> Result<Node> {
        let step = TableBuilder::new(self.root.span())
            .text("use", "tiles")
            .text("steps", "$steps")
            .value("sets", Value::Table(self.unions.clone()));
        // The outermost branch runs once, where an inner one would repeat, so it becomes the step itself.
        let step = match self.root.tag() {
            "markov" | "sequence" => self.add_instruction(step, self.root)?,
            _ => step.value("priority", Value::List(vec![self.instruction(self.root)?])),
        };
        Ok(step.build())
    }

    fn nth_value(&self, index: usize) -> Result<Node> {
        let span = self.root.span();
        let glyph = self.values.get(index).ok_or_else(|| span.error("`values` is too short"))?;
        Ok(Node { span, value: Value::Text(glyph.to_string()) })
    }

    fn instruction(&self, element: ModelElement<'_>) -> Result<Node> {
        self.add_instruction(TableBuilder::new(element.span()), element).map(TableBuilder::build)
    }

    /// Adds to `table` the keys that do what `element` does.
    fn add_instruction(&self, table: TableBuilder, element: ModelElement<'_>) -> Result<TableBuilder> {
        match element.tag() {
            "markov" => self.add_branch(table, "priority", element),
            "sequence" => self.add_branch(table, "sequence", element),
            "one" => self.add_rewrite(table, "one", element),
            "all" => self.add_rewrite(table, "all", element),
            "prl" => self.add_rewrite(table, "parallel", element),
            "convolution" => self.add_convolution(table, element),
            "path" => Ok(table.node("path", self.path(element)?)),
            tag => Err(element.span().error(format!("`<{tag}>` belongs inside another node"))),
        }
    }

    fn add_branch(&self, table: TableBuilder, key: &str, branch: ModelElement<'_>) -> Result<TableBuilder> {
        let children = branch.children().map(|child| self.instruction(child)).collect::<Result<_>>()?;
        Ok(table.value(key, Value::List(children)).optional("symmetry", branch.attribute("symmetry")))
    }

    fn add_rewrite(&self, table: TableBuilder, key: &str, rewrite: ModelElement<'_>) -> Result<TableBuilder> {
        // MarkovJunior counts a turn of `prl` or `convolution` even if nothing applied.
        let limit = if rewrite.tag() == "prl" { "tries" } else { "steps" };
        Ok(table
            .value(key, self.rules(rewrite)?)
            .optional("symmetry", rewrite.attribute("symmetry"))
            .optional(limit, rewrite.steps()))
    }

    fn add_convolution(&self, table: TableBuilder, convolution: ModelElement<'_>) -> Result<TableBuilder> {
        let neighbours = convolution.require("neighborhood")?.choice("neighborhood", &NEIGHBOURHOODS)?;
        let edge = if convolution.flag("periodic")? { "wrap" } else { "dead" };
        Ok(table
            .value("count", self.rules(convolution)?)
            .text("neighbours", neighbours)
            .text("edge", edge)
            .optional("tries", convolution.steps()))
    }

    fn path(&self, path: ModelElement<'_>) -> Result<Node> {
        // Without a `color`, it is drawn in the first of the values that it starts from.
        let from = path.require("from")?;
        let colour = match path.attribute("color") {
            Some(_) => self.glyphs(path, "color")?,
            None => Node { span: path.span(), value: Value::Text(from.text()?.chars().take(1).collect()) },
        };
        let table = TableBuilder::new(path.span())
            .node("from", self.glyphs(path, "from")?)
            .node("to", self.glyphs(path, "to")?)
            .node("on", self.glyphs(path, "on")?)
            .node("draw", colour)
            .value("straight", Value::Bool(path.flag("inertia")?))
            .value("longest", Value::Bool(path.flag("longest")?))
            .value("diagonal", Value::Bool(path.flag("edges")?));
        Ok(table.build())
    }

    /// The list of a node's rules. A node with no children is its own single rule.
    fn rules(&self, parent: ModelElement<'_>) -> Result<Value> {
        let mut elements: Vec<_> = parent.children().collect();
        if elements.is_empty() {
            elements.push(parent);
        }
        let mut rules = Vec::new();
        for element in elements {
            let rule = self.rule(element, parent.tag())?;
            // On a flat grid, a rule of several layers never matches.
            if !element.is_layered() {
                rules.push(rule);
            }
        }
        Ok(Value::List(rules))
    }

    fn rule(&self, rule: ModelElement<'_>, parent_tag: &str) -> Result<Node> {
        if rule.tag() != "rule" && rule.tag() != parent_tag {
            return Err(rule.span().error(format!("`<{parent_tag}>` holds only rules")));
        }
        rule.check_layers()?;
        if parent_tag == "convolution" {
            self.check_counting_rule(rule)?;
        }
        let mut table = TableBuilder::new(rule.span())
            .node("in", self.glyphs(rule, "in")?)
            .node("out", self.glyphs(rule, "out")?);
        if matches!(parent_tag, "prl" | "convolution") {
            table = table.optional("chance", rule.attribute("p"));
        }
        if parent_tag != "convolution" {
            table = table.optional("symmetry", rule.attribute("symmetry"));
        } else if let Some(counts) = rule.attribute("sum") {
            table = table.node("of", self.glyphs(rule, "values")?).node("counts", counts);
        }
        Ok(table.build())
    }

    /// A convolution knows no unions and no wildcard, and counts its `values` only for a `sum`.
    fn check_counting_rule(&self, rule: ModelElement<'_>) -> Result<()> {
        if rule.attribute("values").is_some() && !rule.is_root() {
            rule.require("sum")?;
        }
        for node in ["in", "out", "values"].into_iter().filter_map(|name| rule.attribute(name)) {
            if let Some(stray) =
                node.text()?.chars().find(|glyph| *glyph != ' ' && !self.values.contains(glyph))
            {
                return Err(node.error(format!("`{stray}` is not among the model's `values`")));
            }
        }
        Ok(())
    }

    /// An attribute that may hold only values, unions, the wildcard `*`, `/` between rows and a space
    /// between layers.
    fn glyphs(&self, element: ModelElement<'_>, name: &str) -> Result<Node> {
        let node = element.require(name)?;
        let is_known = |glyph: &char| {
            self.values.contains(glyph)
                || self.union_symbols.contains(glyph)
                || matches!(glyph, '*' | '/' | ' ')
        };
        match node.text()?.chars().find(|glyph| !is_known(glyph)) {
            Some(unknown) => Err(node.error(format!("`{unknown}` is not among the model's `values`"))),
            None => Ok(Node { value: Value::Text(escape_parameters(node.text()?)), span: node.span }),
        }
    }
}
