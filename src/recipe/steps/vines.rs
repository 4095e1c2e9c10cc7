//! `use = "vines"`: decorates rooms with a drawing.

use crate::base::document::Node;
use crate::base::error::Result;
use crate::base::geometry::{Pos, Rect};
use crate::base::grid::Grid;
use crate::base::name::Symbol;
use crate::base::random::Rng;
use crate::layout::Draft;
use crate::level::terrain::FLOOR;
use crate::nature::drawing::Drawing;
use crate::nature::picture::Camera;
use crate::recipe::model::Model;
use crate::recipe::step::{Step, StepDefinition};
use crate::recipe::work::Work;

// Both are terrains in the built-in legend.
const ROOT: char = ')';
const VINE: char = ';';
/// The glyphs that a picture draws branches with. Any other is a leaf.
const BRANCH_GLYPHS: &str = "|/\\_-";

/// Lays the latest drawing on the floor of some rooms: its branches as roots, and its leaves as vines.
#[derive(Debug)]
pub struct VinesStep {
    /// Rooms of these shapes are decorated.
    shapes: Vec<Symbol>,
}

impl StepDefinition for VinesStep {
    const NAME: &str = "vines";
    const KEYS: &[&str] = &["shapes"];

    fn read(node: &Node) -> Result<Self> {
        Ok(Self { shapes: node.list_of("shapes", |shape| shape.text().map(Symbol::from))? })
    }
}

impl Step for VinesStep {
    fn needs(&self) -> Vec<Model> {
        vec![Model::Drawing, Model::Draft]
    }

    fn yields(&self) -> Model {
        Model::Draft
    }

    fn run(&self, work: &mut Work<'_, '_>) -> Result<()> {
        let drawing = work.models.get::<Drawing>()?;
        let draft = work.models.get::<Draft>()?;
        let rooms = draft.rooms_shaped(&self.shapes);
        if rooms.is_empty() {
            return Ok(());
        }
        let mut map = draft.level.map.clone();
        for room in rooms {
            draw_on_floor(&mut map, room, drawing, &mut work.rng);
        }
        work.models.get_mut::<Draft>()?.decorate(&map)
    }
}

/// Fits the drawing to `room`, and copies it onto the bare floor there.
fn draw_on_floor(map: &mut Grid<char>, room: Rect, drawing: &Drawing, rng: &mut Rng) {
    // The plant is seen from either side, and grows from the top wall or the bottom one.
    let yaw = random_half_turn(rng);
    let pitch = random_half_turn(rng);
    let size = Pos::new(room.width(), room.height());
    let picture = drawing.picture(Camera { yaw, pitch }, size, false, usize::MAX);
    for (offset, cell) in picture.iter() {
        let Some((glyph, _colour)) = *cell else { continue };
        let at = room.min + offset;
        if map[at] == FLOOR {
            map[at] = if BRANCH_GLYPHS.contains(glyph) { ROOT } else { VINE };
        }
    }
}

/// 0 or 180 degrees.
fn random_half_turn(rng: &mut Rng) -> f64 {
    if rng.below(2) == 0 { 0.0 } else { 180.0 }
}
