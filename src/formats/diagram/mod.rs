//! A mission drawn as a graph, in text, SVG or PNG. All three are laid out on cells.

mod plot;
mod png;
mod shapes;
mod svg;

use crate::base::error::Result;
use crate::base::text::{pluralise, printable};
use crate::diagram::{
    Badge, BadgeKind, BoxForm, Diagram, DiagramEdge, DiagramLayout, DiagramOptions, EdgeTarget, EntityMark,
    Heading, LevelDiagram, LineKind,
};
use crate::game::appearance::{Appearances, meaning};
use crate::game::item_colours::ItemColours;
use crate::level::Level;
use crate::level::entity::{Channel, Entity, EntityKind, Item};
use crate::level::mission::Mission;
use crate::search::curve::CurveFit;

/// The columns of a drawing in text, and of one in an image.
const TEXT_WIDTH: i32 = 80;
const IMAGE_WIDTH: i32 = 140;
/// Text that would take more cells than this, some four screens, has boxes without frames.
const TEXT_CELLS: usize = 12_000;
/// A large graph gets this many columns times the root of its nodes, which keeps it about square.
const COLUMNS_PER_ROOT_NODE: i32 = 14;
/// Up to this many nodes, a drawing grows only downward.
const MOST_NODES_IN_WIDTH: usize = 100;
/// No more edges than this are listed as not drawn.
const MAX_LISTED_EDGES: usize = 20;

/// A diagram with the words that go under it.
#[derive(Clone)]
pub struct MissionSheet {
    diagram: Diagram,
    /// The items and what needs them, and the floors, each with its meaning.
    items: Vec<(Badge, String)>,
    /// What a heavy line means.
    heavy: &'static str,
    remarks: Vec<String>,
    /// It is plotted with the diagram.
    fit: Option<CurveFit>,
}

/// What an entry of the legend explains.
enum LegendSample {
    Line(LineKind),
    Badge(Badge),
}

impl MissionSheet {
    pub fn of_mission(mission: &Mission) -> Self {
        let remarks = mission.curve_fit.iter().map(|fit| format!("error {:.4}", fit.error)).collect();
        Self {
            diagram: Diagram::of_mission(mission),
            items: Vec::new(),
            heavy: "directly behind",
            remarks,
            fit: mission.curve_fit.clone(),
        }
    }

    pub fn of_level(level: &Level) -> Self {
        let appearances = Appearances::new(level);
        let colours = ItemColours::new(level);
        let shade = |Entity { kind, .. }: &Entity| {
            let item = kind.gives().or(kind.needs().first()).map(Item::as_str);
            colours.get(item.or(kind.channel().map(Channel::as_str))?)
        };
        let look = |entity: &Entity| {
            let appearance = appearances.of(entity);
            EntityMark { glyph: appearance.glyph, hue: appearance.hue, shade: shade(entity) }
        };
        let mut items = Vec::new();
        for entity in &level.entities {
            let (kind, appearance, words) = match (&entity.kind, entity.kind.gives()) {
                (_, Some(item)) => (BadgeKind::Item, appearances.item(item), item.to_string()),
                (EntityKind::Switch { .. }, _) => (BadgeKind::Item, appearances.of(entity), meaning(entity)),
                (EntityKind::Barrier { .. }, _) => (BadgeKind::Lock, appearances.of(entity), meaning(entity)),
                _ => continue,
            };
            let mut badge = Badge::new(kind, &appearance.glyph.to_string(), appearance.hue);
            badge.shade = shade(entity);
            items.push((badge, words));
        }
        items.sort_by(|first, second| first.1.cmp(&second.1));
        items.dedup();
        for (index, floor) in level.floors.iter().enumerate() {
            items.push((Badge::floor(index), printable(&floor.name)));
        }
        let diagram = LevelDiagram::new(level, &look).diagram;
        Self {
            diagram,
            items,
            heavy: "main route",
            remarks: super::ascii::level_remarks(level),
            fit: level.curve_fit.clone(),
        }
    }

    pub fn text(&self) -> Vec<String> {
        let layout = self.lay_out(BoxForm::fitting(&self.diagram, TEXT_CELLS), TEXT_WIDTH);
        let mut entries = Vec::new();
        for (sample, words) in self.legend() {
            let sample = match &sample {
                LegendSample::Line(LineKind::Plain) => "──",
                LegendSample::Line(LineKind::Heavy) => "━━",
                LegendSample::Line(LineKind::Dotted) => "┈┈",
                LegendSample::Line(LineKind::Dashed) => "╌▸",
                LegendSample::Badge(badge) => badge.upright_text(),
            };
            entries.push(format!("{sample} {words}"));
        }
        let mut lines = Vec::new();
        for (name, fit) in self.fit.iter().flat_map(CurveFit::plots) {
            lines.extend(plot::text(name, fit));
        }
        lines.extend(layout.lines(&self.diagram));
        lines.push(String::new());
        lines.extend(super::ascii::wrap_legend(&entries));
        lines.extend(self.footnotes(&layout));
        lines
    }

    pub fn svg(&self) -> String {
        svg::write(&self.shapes())
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        png::write(&self.shapes())
    }

    /// Locks side by side get two cells each, since their patches are wider than a letter.
    fn shapes(&self) -> shapes::ShapeList {
        let mut sheet = self.clone();
        for edge in sheet.diagram.edges.iter_mut().filter(|edge| edge.badges.len() > 1) {
            for badge in edge.badges.iter_mut().filter(|badge| badge.kind == BadgeKind::Lock) {
                badge.widen();
            }
        }
        shapes::draw(&sheet, &sheet.lay_out(BoxForm::Framed, IMAGE_WIDTH))
    }

    fn lay_out(&self, form: BoxForm, width: i32) -> DiagramLayout {
        let nodes = self.diagram.nodes.len();
        let square =
            if nodes > MOST_NODES_IN_WIDTH { COLUMNS_PER_ROOT_NODE * nodes.isqrt() as i32 } else { 0 };
        let width = width.max(square);
        DiagramLayout::new(
            &self.diagram,
            DiagramOptions { form, heading: Heading::Across, width, height: i32::MAX },
        )
    }

    /// The kinds of line and badge that are in the drawing.
    fn legend(&self) -> Vec<(LegendSample, String)> {
        let edges = &self.diagram.edges;
        let mut entries = Vec::new();
        for (kind, words) in [(LineKind::Heavy, self.heavy), (LineKind::Dashed, "unlocks")] {
            if edges.iter().any(|edge| edge.kind == kind) {
                entries.push((LegendSample::Line(kind), words.to_owned()));
            }
        }
        let marks = [
            (Badge::one_way(), "one way"),
            (Badge::secret(), "secret"),
            (Badge::window(), "window"),
            (Badge::stairs(), "stairs"),
            (Badge::contains(), "contains"),
        ];
        for (badge, words) in marks {
            if edges.iter().any(|edge| edge.badges.contains(&badge)) {
                entries.push((LegendSample::Badge(badge), words.to_owned()));
            }
        }
        entries.extend(
            self.items.iter().map(|(badge, words)| (LegendSample::Badge(badge.clone()), words.clone())),
        );
        entries
    }

    /// The remarks, and the edges that there was no room for. A gate's letter stands in for its line.
    fn footnotes(&self, layout: &DiagramLayout) -> Vec<String> {
        let edges = self.diagram.edges.iter().zip(&layout.paths);
        let missing: Vec<&DiagramEdge> = edges
            .filter(|(edge, path)| path.is_none() && matches!(edge.to, EdgeTarget::Node(_)))
            .map(|(edge, _)| edge)
            .collect();
        let mut lines = self.remarks.clone();
        if !missing.is_empty() {
            lines.push(format!("no room to draw {}:", pluralise(missing.len(), "edge")));
        }
        for edge in missing.iter().take(MAX_LISTED_EDGES) {
            let [from, to] = self.diagram.ends(edge).map(|node| self.diagram.nodes[node].title());
            lines.push(format!("  {from} {} {to}", if edge.kind == LineKind::Dashed { "~>" } else { "->" }));
        }
        if missing.len() > MAX_LISTED_EDGES {
            lines.push("  ...".to_owned());
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::recipe::Recipe;

    #[test]
    fn a_temples_items_differ_in_colour_and_its_text_fits_80_columns() {
        let level = Recipe::builtin("temple").unwrap().generate(&3.into()).unwrap().into_dungeon().unwrap();
        let sheet = MissionSheet::of_level(&level);
        let shades: Vec<_> = sheet.items.iter().map(|(badge, _)| badge.shade.unwrap()).collect();
        assert!(shades.len() > 6 && (1..shades.len()).all(|index| !shades[..index].contains(&shades[index])));
        assert!(sheet.text().iter().all(|line| line.trim_end().chars().count() <= 80));
    }
}
