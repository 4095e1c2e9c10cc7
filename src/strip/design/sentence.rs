//! Reads a sentence of the design grammar, such as `rise(2) pits(1,0,2) gap(70,3,2,2,2)`.

use super::chunk::{CHUNK_NAMES, Chunk, ChunkKind};
use super::piece::FAMILIES;
use crate::base::error::{Error, Result};

/// A grammar can say anything, so numbers are bounded against overflow.
const MAX_NUMBER: i32 = 1_000_000;
const MAX_ARGUMENTS: usize = 5;
const MAX_STRETCH: i32 = 2;
/// A jump climbs 4, so this leaves a margin.
const MAX_STEP: i32 = 3;

const RISE: &str = "rise";
const FALL: &str = "fall";
const MOTIF: &str = "motif";

#[derive(Default)]
pub struct Sentence {
    pub beats: Vec<Beat>,
    /// With `x` as a percentage.
    pub chunks: Vec<Chunk>,
}

/// A piece that is asked for, and the step up or down to it.
#[derive(Clone, Copy, Debug)]
pub struct Beat {
    pub step: i32,
    /// An index into [`FAMILIES`], or `None` for the strip's motif.
    pub family: Option<usize>,
    /// Its remainder picks the form, and its quotient the place of the first enemy.
    pub variant: usize,
    pub stretch: i32,
    pub enemies: usize,
}

impl Sentence {
    pub fn parse(text: &str) -> Result<Self> {
        let mut sentence = Self::default();
        let mut step = 0;
        for call in text.split(')').map(str::trim_ascii).filter(|call| !call.is_empty()) {
            let (name, arguments) = call.split_once('(').unwrap_or((call, ""));
            let name = name.trim_ascii();
            let numbers = |count: usize| {
                parse_numbers(arguments, count)
                    .ok_or_else(|| Error::input(format!("`{call})` should have {count} whole numbers")))
            };
            let family = FAMILIES.iter().position(|family| family.name == name);
            if name == RISE || name == FALL {
                let [rows, ..] = numbers(1)?;
                step = (if name == RISE { step + rows } else { step - rows }).clamp(-MAX_STEP, MAX_STEP);
            } else if name == MOTIF || family.is_some() {
                let [variant, stretch, enemies, ..] = numbers(3)?;
                sentence.beats.push(Beat {
                    step: std::mem::take(&mut step),
                    family,
                    variant: variant as usize,
                    stretch: stretch.min(MAX_STRETCH),
                    enemies: enemies as usize,
                });
            } else {
                let kind = chunk_kind(name)?;
                sentence.chunks.push(Chunk::new(kind, numbers(kind.argument_count())?));
            }
        }
        Ok(sentence)
    }
}

fn chunk_kind(name: &str) -> Result<ChunkKind> {
    if let Some(&(_, kind)) = CHUNK_NAMES.iter().find(|(known, _)| *known == name) {
        return Ok(kind);
    }
    let mut known = vec![RISE, FALL, MOTIF];
    known.extend(FAMILIES.iter().map(|family| family.name));
    known.extend(CHUNK_NAMES.map(|(known, _)| known));
    Err(Error::unknown("chunk", name, known))
}

/// Exactly `count` numbers, and then zeros.
fn parse_numbers(text: &str, count: usize) -> Option<[i32; MAX_ARGUMENTS]> {
    let mut numbers = [0; MAX_ARGUMENTS];
    let mut words = text.split(',');
    for number in numbers.iter_mut().take(count) {
        *number =
            words.next()?.trim_ascii().parse().ok().filter(|number| (0..=MAX_NUMBER).contains(number))?;
    }
    words.next().is_none().then_some(numbers)
}
