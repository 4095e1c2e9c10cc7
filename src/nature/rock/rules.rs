//! A rock's rules, and how they are written: `axiom -> ABCD/.AA.; A -> AAB./CCCC`.

use crate::base::document::Node;
use crate::base::error::Result;

pub const RULES: usize = 4;
pub const OCTANTS: usize = 8;
pub const EMPTY: u8 = 0;
/// By symbol.
const GLYPHS: [char; 1 + RULES] = ['.', 'A', 'B', 'C', 'D'];
const NAMES: [&str; 1 + RULES] = ["axiom", "A", "B", "C", "D"];

/// The axiom, then the rules. For each octant of a cube, they give [`EMPTY`] or the rule that fills it.
/// x varies fastest, then y.
pub type RockGenome = [[u8; OCTANTS]; 1 + RULES];

/// `None` if the text is blank. A letter with no rule stays as it is, and so is solid.
pub fn read(node: &Node) -> Result<Option<RockGenome>> {
    let mut given = [None; 1 + RULES];
    for item in node.items() {
        for rule in item.text()?.split([';', '\n']).map(str::trim).filter(|rule| !rule.is_empty()) {
            let (index, octants) = parse_rule(rule).ok_or_else(|| {
                item.error(format!("`{rule}` is not a rock's rule"))
                    .hint("write `axiom` or one of `ABCD`, then eight of `ABCD.`, as in `A -> AB.C/DD.A`")
            })?;
            if given[index].replace(octants).is_some() {
                return Err(item.error(format!("`{}` has two rules", NAMES[index])));
            }
        }
    }
    if given.iter().all(Option::is_none) {
        return Ok(None);
    }
    if given[0].is_none() {
        return Err(node.error("the rules have no axiom").hint("add one, such as `axiom -> AAAA/AAAA`"));
    }
    Ok(Some(std::array::from_fn(|index| given[index].unwrap_or([index as u8; OCTANTS]))))
}

fn parse_rule(rule: &str) -> Option<(usize, [u8; OCTANTS])> {
    let (name, glyphs) = rule.split_once("->")?;
    let mut octants = Vec::new();
    for glyph in glyphs.chars().filter(|glyph| !matches!(glyph, ' ' | '/')) {
        octants.push(GLYPHS.iter().position(|&known| known == glyph)? as u8);
    }
    Some((NAMES.iter().position(|&known| known == name.trim())?, octants.try_into().ok()?))
}

/// As [`read`] takes them.
pub fn write(genome: &RockGenome) -> String {
    let glyphs =
        |symbols: &[u8]| symbols.iter().map(|&symbol| GLYPHS[usize::from(symbol)]).collect::<String>();
    let mut rules = Vec::new();
    for (name, octants) in NAMES.iter().zip(genome) {
        let (back, front) = octants.split_at(OCTANTS / 2);
        rules.push(format!("{name} -> {}/{}", glyphs(back), glyphs(front)));
    }
    rules.join("; ")
}
