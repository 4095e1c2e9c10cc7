//! A shape grammar with no mission, after figure 6 of Dormans's "Adventures in Level Design": a random open
//! connector is rewritten into shapes that bring connectors of their own, or into wall.

use super::connector::Connector;
use super::plan::Plan;
use super::rules::{PlusWord, ShapeDerivation, ShapeGrammar, ShapeUses};
use super::template::ShapeSettings;
use super::variant::{CONNECTOR, FLOOR, Piece, Variant};
use crate::base::document::Node;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::geometry::Pos;
use crate::base::grid::Grid;
use crate::base::limits;
use crate::base::name::Symbol;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;
use crate::grammar::canvas::Tiles;

/// What weights can depend on, in the order of [`Growth::derive`].
const VARIABLES: [&str; 3] = ["progress", "depth", "open"];
/// How many right sides are drawn for a connector before it is given up as having no room.
const DRAWS: usize = 12;
/// The same for the axiom, without which there is no plan.
const AXIOM_DRAWS: usize = 100;
/// The longest corridor that is dug to close a loop, in tiles.
const LOOP_REACH: usize = 4;
const DEFAULT_SIZE: Pos = Pos::new(77, 31);
const DEFAULT_COUNT: usize = 60;
/// A tile of floor and its walls.
const MIN_SIDE: usize = 3;

/// The settings of the `connectors` step.
#[derive(Clone, Debug)]
pub struct ConnectorGrammar {
    grammar: ShapeGrammar,
    axiom: Symbol,
    size: Pos,
    /// Once there are this many shapes, no more connectors are rewritten.
    count: usize,
    is_mirrored: bool,
    /// The chance that a connector which is left over is joined to floor that it faces.
    loops: f64,
    keeps_dead_ends: bool,
}

impl ConnectorGrammar {
    pub const KEYS: &[&str] = &[
        "axiom",
        "rules",
        "shapes",
        "insets",
        "registers",
        "reuse",
        "legend",
        "width",
        "height",
        "count",
        "mirror",
        "loops",
        "dead_ends",
    ];

    pub fn read(step: &Node, settings: &ShapeSettings<'_>) -> Result<Self> {
        let axiom = step.require("axiom")?;
        let (name, rules) = (axiom.text()?, step.table("rules")?);
        if rules.iter().all(|rule| rule.key != name) {
            return Err(
                Error::unknown("rule", name, rules.iter().map(|rule| rule.key.as_str())).at(&axiom.span)
            );
        }
        let side =
            |key| step.optional(key, |side| Ok(side.integer(MIN_SIDE..=limits::PLAN_SIDE.max)? as i32));
        Ok(Self {
            grammar: ShapeGrammar::read_with(step, settings, &VARIABLES, PlusWord::Rule)?,
            axiom: name.into(),
            size: Pos::new(
                side("width")?.unwrap_or(DEFAULT_SIZE.x),
                side("height")?.unwrap_or(DEFAULT_SIZE.y),
            ),
            count: step
                .optional("count", |count| count.integer(1..=limits::NODES.max))?
                .unwrap_or(DEFAULT_COUNT),
            is_mirrored: step.optional("mirror", Node::boolean)?.unwrap_or(false),
            loops: step.optional("loops", |chance| chance.number(0.0..=1.0))?.unwrap_or(0.0),
            keeps_dead_ends: step.optional("dead_ends", Node::boolean)?.unwrap_or(true),
        })
    }

    pub fn run(&self, rng: &mut Rng, observer: &mut Observer<'_>) -> Result<Tiles> {
        let mut growth = Growth {
            settings: self,
            plan: Plan::new(self.size, self.is_mirrored),
            uses: ShapeUses::default(),
            open: Vec::new(),
            left_over: Vec::new(),
            shapes: 0,
            rng,
        };
        growth.begin(observer)?;
        while growth.shapes < self.count && !growth.open.is_empty() {
            let open = growth.open.swap_remove(growth.rng.below(growth.open.len()));
            growth.rewrite(open, observer)?;
            limits::PLAN_WORK.check(growth.plan.work)?;
        }
        let loops = growth.close_loops();
        if !self.keeps_dead_ends {
            growth.plan.fill_dead_ends();
        }
        let mut tiles = Tiles::new(growth.plan.picture());
        tiles.notes.insert("shapes".to_owned(), growth.shapes.into());
        tiles.notes.insert("loops".to_owned(), loops.into());
        Ok(tiles)
    }
}

/// The grammar's non-terminal.
#[derive(Clone, Copy)]
struct OpenConnector<'a> {
    connector: Connector,
    rule: &'a Symbol,
    /// How many rewritings led to it.
    depth: usize,
}

/// A plan while it grows.
struct Growth<'a> {
    settings: &'a ConnectorGrammar,
    plan: Plan,
    uses: ShapeUses<'a>,
    open: Vec<OpenConnector<'a>>,
    /// The connectors that became wall.
    left_over: Vec<Connector>,
    shapes: usize,
    rng: &'a mut Rng,
}

impl<'a> Growth<'a> {
    /// Puts the axiom's first shape in the middle.
    fn begin(&mut self, observer: &mut Observer<'_>) -> Result<()> {
        let axiom = &self.settings.axiom;
        for _ in 0..AXIOM_DRAWS {
            if let Some(derivation) = self.derive(axiom, 0)?
                && let Some(pieces) = self.place(&derivation, None).filter(|pieces| !pieces.is_empty())
            {
                self.accept(&derivation, &pieces, 0);
                self.report(&derivation, None, observer);
                return Ok(());
            }
            limits::PLAN_WORK.check(self.plan.work)?;
        }
        let Pos { x: width, y: height } = self.settings.size;
        let hint = if self.settings.is_mirrored {
            "with `mirror`, the first shape must be its own mirror image, and of an odd width"
        } else {
            "raise `width` and `height`, or give the rule a smaller shape"
        };
        Err(Error::input(format!(
            "the axiom `{axiom}` gives no shape that fits in {width} by {height} tiles"
        ))
        .hint(hint))
    }

    fn rewrite(&mut self, open: OpenConnector<'a>, observer: &mut Observer<'_>) -> Result<()> {
        let OpenConnector { connector, rule, depth } = open;
        for _ in 0..DRAWS {
            let Some(derivation) = self.derive(rule, depth)? else { continue };
            let Some(pieces) = self.place(&derivation, Some(connector)) else { continue };
            if pieces.is_empty() {
                self.left_over.push(connector);
            }
            self.accept(&derivation, &pieces, depth);
            self.report(&derivation, Some(connector), observer);
            return Ok(());
        }
        self.left_over.push(connector);
        Ok(())
    }

    /// `None` if it ran into a shape's `limit`.
    fn derive(&mut self, rule: &Symbol, depth: usize) -> Result<Option<ShapeDerivation<'a>>> {
        let values =
            vec![self.shapes as f64 / self.settings.count as f64, depth as f64, self.open.len() as f64];
        match self.settings.grammar.derive_with(rule, values, &self.uses, self.rng) {
            Err(error) if error.kind() == ErrorKind::Unmet => Ok(None),
            Err(error) => Err(error.context(format_args!("rule `{rule}`")).hint(format!(
                "`{rule}` within a rule is rewritten at once; `+{rule}` leaves it for the open connectors"
            ))),
            Ok(derived) => Ok(Some(derived)),
        }
    }

    /// Digs the shapes, each at a connector of the one before. If one has no room, none is dug.
    fn place(&mut self, derivation: &ShapeDerivation<'a>, at: Option<Connector>) -> Option<Vec<Piece<'a>>> {
        let mut pieces: Vec<Piece<'a>> = Vec::new();
        let mut dug = Vec::new();
        for &(template, stretch) in &derivation.shapes {
            let variants = template.variants(stretch);
            let found = match (pieces.last(), at) {
                (Some(last), _) => self.fit(variants, last.connectors().collect()),
                (None, Some(connector)) => self.fit(variants, vec![connector]),
                (None, None) => self.fit_in_middle(variants),
            };
            let Some((piece, doorway)) = found else {
                for at in dug {
                    self.plan.fill(at);
                }
                return None;
            };
            for (at, glyph) in piece.tiles().chain(doorway.into_iter().map(|at| (at, FLOOR))) {
                self.plan.dig(at, glyph);
                dug.push(at);
            }
            pieces.push(piece);
        }
        Some(pieces)
    }

    /// The first variant that fits, so the shape stands as it is drawn if it can. It has no doorway.
    fn fit_in_middle(&mut self, variants: &'a [Variant]) -> Option<(Piece<'a>, Vec<Pos>)> {
        let centre = self.plan.centre();
        let centred = |variant: &'a Variant| Piece {
            variant,
            origin: centre - Pos::new(variant.size.x / 2, variant.size.y / 2),
        };
        variants.iter().map(centred).find(|&piece| self.plan.fits(piece)).map(|piece| (piece, Vec::new()))
    }

    /// A random way to join a shape to one of `exits`, and the tiles of the doorway.
    fn fit(&mut self, variants: &'a [Variant], mut exits: Vec<Connector>) -> Option<(Piece<'a>, Vec<Pos>)> {
        self.rng.shuffle(&mut exits);
        exits.retain(|&exit| !self.plan.is_image(exit.at) && self.plan.is_shut(exit));
        for exit in exits {
            let mut pieces = Vec::new();
            for variant in variants {
                let entrances = &variant.connectors[exit.facing.opposite() as usize];
                for entrance in entrances.iter().filter(|entrance| entrance.width == exit.width) {
                    pieces.push(Piece { variant, origin: exit.at - entrance.at });
                }
            }
            self.rng.shuffle(&mut pieces);
            if let Some(piece) = pieces.into_iter().find(|&piece| self.plan.fits(piece)) {
                return Some((piece, exit.doorway(exit.width).tiles().collect()));
            }
        }
        None
    }

    /// Counts the pieces, and labels each of their unused connectors with one of the rules after a `+`.
    fn accept(&mut self, derivation: &ShapeDerivation<'a>, pieces: &[Piece<'a>], depth: usize) {
        self.uses.add(derivation);
        for piece in pieces {
            self.shapes += self.plan.copies(piece.bounds().expanded(-1));
            for connector in piece.connectors() {
                if self.plan.is_image(connector.at) || !self.plan.is_shut(connector) {
                    continue;
                }
                match self.rng.pick(&derivation.things) {
                    Some(&rule) => self.open.push(OpenConnector { connector, rule, depth: depth + 1 }),
                    None => self.left_over.push(connector),
                }
            }
        }
    }

    fn report(&self, derivation: &ShapeDerivation<'_>, at: Option<Connector>, observer: &mut Observer<'_>) {
        observer.emit(|listener| {
            for rule in &derivation.rules {
                listener.on_rule(rule.as_str());
            }
            if let Some(connector) = at {
                listener.on_site(connector.doorway(connector.width), &|_| true);
            }
            listener.on_frame(&|| Preview::Grid(self.picture()));
        });
    }

    /// The plan with its open connectors.
    fn picture(&self) -> Grid<char> {
        let mut picture = self.plan.picture();
        for OpenConnector { connector, .. } in &self.open {
            for at in connector.doorway(connector.width).tiles() {
                picture[at] = CONNECTOR;
            }
        }
        picture
    }

    /// Joins unused connectors to the floor that they face. Returns how many loops that makes.
    fn close_loops(&mut self) -> usize {
        let mut unused = std::mem::take(&mut self.left_over);
        unused.extend(self.open.drain(..).map(|open| open.connector));
        let mut loops = 0;
        for connector in unused {
            let Some(corridor) = self.plan.way_through(connector, LOOP_REACH) else { continue };
            if !self.rng.chance(self.settings.loops) {
                continue;
            }
            loops += corridor.iter().map(|&section| self.plan.copies(section)).min().unwrap_or(0);
            for at in corridor.into_iter().flat_map(|section| section.tiles()) {
                self.plan.dig(at, FLOOR);
            }
        }
        loops
    }
}
