//! The bounds that keep any input from exhausting time, memory or the stack.

use super::error::{Error, Result};

/// A bound, with the words that name it in a refusal.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub max: usize,
    what: &'static str,
}

impl Limit {
    const fn new(most: usize, what: &'static str) -> Self {
        Self { max: most, what }
    }

    pub fn check(self, amount: usize) -> Result<()> {
        if amount <= self.max {
            return Ok(());
        }
        Err(Error::input(format!("past the limit of {} {}", self.max, self.what)))
    }
}

pub const FILE_BYTES: Limit = Limit::new(32 << 20, "bytes in a file");
pub const TOKENS: Limit = Limit::new(2_000_000, "words, strings and signs in a TOML or JSON file");
pub const DOCUMENT_NESTING: Limit = Limit::new(76, "levels of nesting");
pub const KEYS: Limit = Limit::new(2_000, "keys in a table");
pub const STEPS: Limit = Limit::new(200, "steps in a recipe");
pub const RULE_TEXT: Limit = Limit::new(1 << 15, "bytes in a rule or any other one value of a recipe");
pub const RECIPE_TEXT: Limit =
    Limit::new(1 << 20, "bytes in a recipe, with its parts and parameters filled in");
pub const PARTS: Limit = Limit::new(16, "parts included in one step");
pub const ENTITIES: Limit = Limit::new(50_000, "entities in a level");
pub const NEEDS: Limit = Limit::new(256, "items that one door needs");
pub const GATE_SIDE: Limit = Limit::new(16, "tiles on a side of a gate or a doorway");
pub const FLOORS: Limit = Limit::new(16, "floors");
pub const TILED_CELLS: Limit = Limit::new(1 << 25, "tiles times floors in a map for Tiled");
pub const LAYER_CELLS: Limit = Limit::new(1 << 24, "tiles in all the layers of a map from Tiled");
pub const TILED_PARTS: Limit = Limit::new(1_000_000, "elements and attributes in files from Tiled");
pub const TILED_NESTING: Limit = Limit::new(16, "levels of nesting in JSON from Tiled");
pub const TILED_OBJECTS: Limit = Limit::new(150_000, "objects in a map from Tiled");
pub const OBJECT_BYTES: Limit = Limit::new(128 << 20, "bytes in a map's objects, with their templates");
pub const LINKED_FILES: Limit = Limit::new(1_000, "tilesets, templates and shapes in files of their own");
pub const PAINTED_TERRAIN: Limit = Limit::new(2_000, "kinds of terrain in a map from Tiled");
pub const GRID_SIDE: Limit = Limit::new(4096, "tiles on a side of a grid");
pub const FORMULA_PARTS: Limit = Limit::new(200, "terms and brackets in a formula");
pub const SYMBOLS: Limit = Limit::new(100_000, "symbols in a string grammar's string");
pub const NODES: Limit = Limit::new(5_000, "nodes in a graph");
pub const EDGES: Limit = Limit::new(50_000, "edges in a graph");
pub const RULE_NODES: Limit = Limit::new(64, "nodes on one side of a graph rule");
pub const REWRITES: Limit = Limit::new(100_000, "rule applications in one step");
pub const MATCHING: Limit = Limit::new(100_000_000, "comparisons in one step's search for matches");
pub const SHAPE_SIDE: Limit = Limit::new(60, "tiles on a side of a shape");
pub const INSET_DEPTH: Limit = Limit::new(8, "insets and their rules, one inside another");
pub const SHAPE_RULES: Limit = Limit::new(200, "shape rules applied for one room");
pub const PLAN_SIDE: Limit = Limit::new(500, "tiles on a side of a floor plan");
pub const PLAN_WORK: Limit = Limit::new(500_000_000, "tiles looked at in fitting shapes to connectors");
pub const PLACED_SHAPES: Limit = Limit::new(500_000, "markers and shapes placed in one figure");
pub const NESTING: Limit = Limit::new(32, "levels of nesting");
pub const GLYPHS: Limit = Limit::new(64, "different glyphs in a tile grammar and its grid");
pub const LAYERS: Limit = Limit::new(8, "layers in a tile grammar");
pub const TILE_MATCHES: Limit = Limit::new(1 << 27, "rule variants times cells in a tile grammar");
pub const TILE_WORK: Limit = Limit::new(4_000_000_000, "cells looked at by a tile grammar");
pub const TWO_STATE_WORK: Limit =
    Limit::new(usize::saturating_mul(100_000, 1_000_000), "cells times steps in a two-state automaton");
pub const COUNTING_WORK: Limit = Limit::new(2_000_000_000, "cells times steps times counting rules");
pub const XML_BYTES: Limit = Limit::new(1 << 18, "bytes in an XML model");
pub const XML_ATTRIBUTES: Limit = Limit::new(64, "attributes on one element");
#[cfg(feature = "app")]
pub const TILESET_BYTES: Limit = Limit::new(4 << 20, "bytes in a tileset");
pub const TILE_IDS: Limit = Limit::new(1 << 20, "tiles in a tileset");
pub const DESCRIBED_TILES: Limit =
    Limit::new(10_000, "tiles with a class, properties or an image of their own");
pub const TILE_PROPERTIES: Limit = Limit::new(64, "properties on a tile");
pub const TILE_PIXELS: Limit = Limit::new(512, "pixels on a side of a tile");
pub const WANG_SETS: Limit = Limit::new(64, "Wang sets");
pub const WANG_COLOURS: Limit = Limit::new(254, "colours in a Wang set");
pub const WANG_TILES: Limit = Limit::new(8_192, "tiles in all Wang sets");
pub const IMAGE_SIDE: Limit = Limit::new(1 << 15, "pixels on a side of an image");
#[cfg(feature = "app")]
pub const ART_BYTES: Limit = Limit::new(256 << 20, "bytes in a tileset's images");
#[cfg(feature = "app")]
pub const ART_PIXELS: Limit = Limit::new(1 << 26, "pixels in a tileset's images");
pub const PIXELS_DRAWN: Limit = Limit::new(1 << 28, "pixels drawn for one image");
pub const DOT_BYTES: Limit = Limit::new(1 << 20, "bytes in a DOT file");
pub const DOT_NAME: Limit = Limit::new(1_000, "bytes in a DOT name");
pub const DOT_VALUES: Limit = Limit::new(8 << 20, "bytes in a DOT file's values, with defaults filled in");
pub const DOT_ATTRIBUTES: Limit = Limit::new(64, "attributes on one thing in a DOT file");
pub const ROOMS: Limit = Limit::new(2_000, "rooms in a graph to lay out");
pub const CONNECTIONS: Limit = Limit::new(10_000, "connections in a graph to lay out");
pub const DERIVATION: Limit = Limit::new(500, "symbols on one side of a context-free rule");
pub const DEPTH: Limit = Limit::new(1_000, "rewritings of an L-system");
pub const L_RULES: Limit = Limit::new(1_000, "rules in an L-system");
pub const L_SYMBOLS: Limit = Limit::new(100_000_000, "symbols from a deterministic L-system");
pub const L_MODULES: Limit = Limit::new(10_000_000, "symbols and numbers from an L-system");
#[cfg(feature = "app")]
pub const L_WATCHED: Limit = Limit::new(500_000, "symbols and numbers in a generation to watch");
pub const L_WORK: Limit = Limit::new(100_000_000, "rules tried by an L-system");
pub const L_FILE_BYTES: Limit = Limit::new(1 << 20, "bytes in a Fractint file");
pub const SEGMENTS: Limit = Limit::new(3_000_000, "segments, leaves and open branches in a drawing");
pub const TUBES: Limit = Limit::new(500_000, "segments in an OBJ file");
pub const BNF_BYTES: Limit = Limit::new(1 << 18, "bytes in a BNF grammar");
pub const BNF_RULES: Limit = Limit::new(2_000, "rules in a BNF grammar");
pub const BNF_SIZE: Limit = Limit::new(1_000_000, "steps and characters in a BNF derivation");
pub const STRIP_ROWS: Limit = Limit::new(64, "rows in a strip");
pub const CHANNELS: Limit = Limit::new(64, "switch channels in a level");
