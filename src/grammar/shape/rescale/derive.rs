//! Rewrites markers, a generation at a time, until all are too deep or too small.

use std::rc::Rc;

use glam::{DAffine2, DVec2};

use super::{Alternative, Argument, Part, RescalingGrammar, Stroke, Target};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::observer::{Observer, Preview};
use crate::base::random::Rng;

/// Keeps every coordinate finite, however often a rule enlarges.
const MAX_NUMBER: f64 = 1e9;
/// Numbers that are nearer than this differ only by rounding.
const ROUNDING: f64 = 1e-9;
const MAX_COPIES: f64 = 1000.0;
/// Where `random` is among a formula's variables.
const RANDOM: usize = 0;
const FLIP: DVec2 = DVec2::new(1.0, -1.0);

/// The grammar's non-terminal, apart from its rule.
#[derive(Clone)]
struct Marker {
    /// From the frame that its rule is written in to that of the figure.
    frame: DAffine2,
    /// How often it and its ancestors were resized.
    depth: usize,
    colour: i64,
    attributes: Rc<[f64]>,
    /// For all the choices under it. Copies share it, and so stay alike; and more depth only adds detail.
    seed: u64,
}

impl Marker {
    fn size(&self) -> f64 {
        self.frame.x_axis.length()
    }
}

impl RescalingGrammar {
    /// `sketch` draws the frames for the observer.
    pub fn run(
        &self,
        rng: &mut Rng,
        observer: &mut Observer<'_>,
        sketch: &dyn Fn(&[Stroke]) -> Preview,
    ) -> Result<Vec<Stroke>> {
        let mut figure = Figure { grammar: self, strokes: Vec::new(), markers: Vec::new(), placed: 0 };
        let attributes = self.attributes.as_slice().into();
        let first = Marker { frame: DAffine2::IDENTITY, depth: 0, colour: 0, attributes, seed: rng.bits() };
        figure.rewrite(&first, &self.axiom).map_err(|error| error.context("the axiom"))?;
        let mut generations = 0;
        while !figure.markers.is_empty() {
            generations += 1;
            // Each rule gets one frame in a generation.
            let mut waiting = std::mem::take(&mut figure.markers);
            waiting.sort_by_key(|(rule, _)| *rule);
            let mut done = 0;
            for group in waiting.chunk_by(|one, other| one.0 == other.0) {
                let rule = &self.rules[group[0].0];
                let in_rule = |error: Error| error.context(format_args!("rule `{}`", rule.name));
                if generations > limits::DEPTH.max {
                    let endless =
                        Error::input(format!("it still recurses after {} generations", limits::DEPTH.max));
                    return Err(in_rule(endless.hint("give it a `scale` under 1, or a weight that ends it")));
                }
                for (_, marker) in group {
                    figure.rewrite(marker, &rule.alternatives).map_err(in_rule)?;
                    observer.emit(|listener| listener.on_rule(rule.name.as_str()));
                }
                done += group.len();
                observer
                    .emit(|listener| listener.on_frame(&|| sketch(&figure.with_markers(&waiting[done..]))));
            }
        }
        if figure.strokes.is_empty() {
            observer.emit(|listener| {
                listener.on_notice("nothing was drawn: no rule placed a shape, and `ends` gave none");
            });
        }
        Ok(figure.strokes)
    }
}

/// A figure while it is derived.
struct Figure<'a> {
    grammar: &'a RescalingGrammar,
    strokes: Vec<Stroke>,
    /// The next generation, each after the index of its rule.
    markers: Vec<(usize, Marker)>,
    /// The markers and shapes so far, for [`limits::PLACED_SHAPES`].
    placed: usize,
}

impl Figure<'_> {
    fn rewrite(&mut self, marker: &Marker, alternatives: &[Alternative]) -> Result<()> {
        let mut rng = Rng::new(marker.seed);
        let mut values = vec![0.0, marker.size(), marker.depth as f64];
        values.extend(marker.attributes.iter());
        for register in &self.grammar.registers {
            values[RANDOM] = rng.unit();
            values.push(register.eval(&values));
        }
        values[RANDOM] = rng.unit();
        let weights = alternatives.iter().map(|alternative| alternative.weight.eval(&values));
        let Some(chosen) = rng.weighted(weights) else { return Ok(()) };
        for part in &alternatives[chosen].parts {
            let mut arguments = Vec::new();
            for (argument, formula) in &part.arguments {
                values[RANDOM] = rng.unit();
                arguments.push((*argument, formula.eval(&values)));
            }
            self.place(part, &Arguments(arguments), marker, &mut Rng::new(rng.bits()))?;
        }
        Ok(())
    }

    /// Puts down every copy of a part.
    fn place(&mut self, part: &Part, arguments: &Arguments, parent: &Marker, rng: &mut Rng) -> Result<()> {
        if arguments.0.iter().any(|(_, value)| !value.is_finite()) {
            return Err(Error::input("an argument is no number").hint("look for a division by zero"));
        }
        let lines = match part.along {
            Some(outline) => self.grammar.outlines[outline].lines.iter().map(frame_of_line).collect(),
            None => vec![DAffine2::IDENTITY],
        };
        let mut marker = Marker {
            colour: parent.colour.wrapping_add(libm::floor(arguments.get(Argument::Colour, 0.0)) as i64),
            attributes: arguments.attributes(&parent.attributes),
            seed: rng.bits(),
            ..parent.clone()
        };
        for copy in arguments.frames()? {
            for &line in &lines {
                let local = copy * line;
                marker.frame = parent.frame * local;
                marker.depth = parent.depth + usize::from((local.x_axis.length() - 1.0).abs() > ROUNDING);
                if arguments.is_on(Argument::Vary) {
                    marker.seed = rng.bits();
                }
                self.add(part.target, &marker)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, target: Target, marker: &Marker) -> Result<()> {
        self.placed += 1;
        limits::PLACED_SHAPES.check(self.placed).and(limits::SEGMENTS.check(self.strokes.len())).map_err(
            |error| error.hint("lower `depth`, raise `smallest`, or give the rule a `scale` under 1"),
        )?;
        if marker.frame.to_cols_array().iter().any(|number| number.abs() > MAX_NUMBER) {
            return Err(Error::input("a shape is too large, or too far away"));
        }
        let grammar = self.grammar;
        match target {
            Target::Outline(outline) => {
                self.draw(outline, marker, grammar.outlines[outline].extent * marker.size());
            }
            Target::Rule(rule) if marker.depth <= grammar.depth && marker.size() >= grammar.smallest => {
                self.markers.push((rule, marker.clone()));
            }
            // An end may be a link in a longer line, so no picture leaves it out.
            Target::Rule(rule) if let Some(end) = grammar.rules[rule].end => {
                self.draw(end, marker, f64::INFINITY);
            }
            Target::Rule(_) => {}
        }
        Ok(())
    }

    fn draw(&mut self, outline: usize, marker: &Marker, extent: f64) {
        for &line in &self.grammar.outlines[outline].lines {
            self.strokes.push(stroke(line, marker, extent));
        }
    }

    /// The strokes so far, and a line for each marker that is still to be rewritten.
    fn with_markers(&self, waiting: &[(usize, Marker)]) -> Vec<Stroke> {
        let mut strokes = self.strokes.clone();
        for (_, marker) in waiting.iter().chain(&self.markers) {
            strokes.push(stroke([DVec2::ZERO, DVec2::X], marker, f64::INFINITY));
        }
        strokes
    }
}

fn stroke(line: [DVec2; 2], marker: &Marker, extent: f64) -> Stroke {
    let [from, to] = line.map(|point| marker.frame.transform_point2(point));
    Stroke { from, to, colour: marker.colour, size: marker.size(), extent }
}

/// The frame in which a line runs from (0, 0) to (1, 0).
fn frame_of_line(&[from, to]: &[DVec2; 2]) -> DAffine2 {
    DAffine2::from_cols(to - from, (to - from).perp(), from)
}

/// Anticlockwise. glam's own would use the platform's sine.
fn rotation(degrees: f64) -> DAffine2 {
    let (sin, cos) = libm::sincos((degrees % 360.0).to_radians());
    // A right angle is made exact, or an upright line could waver between two columns of text.
    let exact = |part: f64| if part.abs() < ROUNDING { 0.0 } else { part };
    frame_of_line(&[DVec2::ZERO, DVec2::new(exact(cos), exact(sin))])
}

/// A part's arguments, worked out for one marker.
struct Arguments(Vec<(Argument, f64)>);

impl Arguments {
    fn get(&self, wanted: Argument, default: f64) -> f64 {
        self.0.iter().find(|(argument, _)| *argument == wanted).map_or(default, |(_, value)| *value)
    }

    fn is_on(&self, switch: Argument) -> bool {
        self.get(switch, 0.0) != 0.0
    }

    fn attributes(&self, inherited: &[f64]) -> Rc<[f64]> {
        inherited
            .iter()
            .enumerate()
            .map(|(index, &value)| self.get(Argument::Attribute(index), value))
            .collect()
    }

    /// Where each copy stands in its parent's frame.
    fn frames(&self) -> Result<Vec<DAffine2>> {
        let copies = libm::round(self.get(Argument::Copies, 1.0));
        if !(0.0..=MAX_COPIES).contains(&copies) {
            return Err(Error::input(format!("`copies` is from 0 to {MAX_COPIES}, not {copies}")));
        }
        let bounded = |argument, default| self.get(argument, default).clamp(-MAX_NUMBER, MAX_NUMBER);
        let side = if self.is_on(Argument::Flip) { FLIP } else { DVec2::ONE };
        let first =
            DAffine2::from_translation(DVec2::new(bounded(Argument::X, 0.0), bounded(Argument::Y, 0.0)))
                * rotation(self.get(Argument::Turn, 0.0))
                * DAffine2::from_scale(
                    side * DVec2::new(1.0, bounded(Argument::Wide, 1.0)) * bounded(Argument::Scale, 1.0),
                );
        let mut frames = Vec::new();
        for copy in 0..copies as usize {
            let turn = rotation(360.0 * copy as f64 / copies);
            frames.push(turn * first);
            if self.is_on(Argument::Mirror) {
                frames.push(turn * DAffine2::from_scale(FLIP) * first);
            }
        }
        Ok(frames)
    }
}
