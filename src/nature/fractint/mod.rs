//! The L-systems of Fractint's `.l` files, and the turtle that draws them.

mod commands;
mod entries;
mod pen;
mod system;

pub use self::entries::entries;
use self::system::FractintSystem;
use super::drawing::{Drawing, Page};
use crate::base::document::Node;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::observer::Observer;

/// The settings of the `fractint` step: one entry of a file.
#[derive(Clone, Debug)]
pub struct Fractint {
    /// A broken entry is reported when it is run, so that its file can still be opened.
    system: Result<FractintSystem>,
    depth: Option<usize>,
    page: Page,
}

impl Fractint {
    pub const KEYS: &[&str] = &["text", "entry", "depth", "columns", "rows", "style"];

    pub fn read(step: &Node) -> Result<Self> {
        let entries = entries(step.require("text")?.text()?);
        let wanted = step.require("entry")?.text()?;
        let Some((name, body)) = entries.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted)) else {
            return Err(Error::unknown("entry", wanted, entries.iter().map(|(name, _)| name.as_str())));
        };
        // A depth of -1 asks for the default.
        let depth = match step.optional("depth", |node| node.number(-1.0..=1e9))? {
            Some(depth) if depth >= 0.0 => Some(depth as usize),
            _ => None,
        };
        let system =
            FractintSystem::read(body).map_err(|error| error.context(format_args!("entry `{name}`")));
        Ok(Self { system, depth, page: Page::read(step)? })
    }

    pub fn run(&self, observer: &mut Observer<'_>) -> Result<Drawing> {
        let system = self.system.as_ref().map_err(Error::clone)?;
        let depth = self.depth.unwrap_or_else(|| system.default_depth());
        let symbols = system.rules.expand(&system.axiom, depth, limits::L_SYMBOLS.max)?;
        let segments = pen::draw(&symbols, system.turns_per_circle)?;
        let drawing = Drawing { segments, page: self.page, depth: Some(depth), ..Drawing::default() };
        let blank = drawing.is_blank().then(|| {
            format!("nothing draws at depth {depth}: the string has no `F` or `D` that makes a line")
        });
        for note in system.notes.iter().chain(&blank) {
            observer.emit(|listener| listener.on_notice(note));
        }
        Ok(drawing)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::document::toml;

    const FILE: &str = r#"{ Some prose, with no name. }
Broken { ; never closed
  Axiom F
Turns {
  angle=5;
  axiom g
  AXIOM f|F!+F[@iq4F]G
  }
Rules { Angle 4
  Axiom x"
  x=F+
  X=Dy ; joined end to end
  "=\90C12@2D
  y=
}"#;

    fn ends(entry: &str) -> Result<Vec<[i32; 2]>> {
        let drawing = Fractint::read(&toml(&format!("text = '''{FILE}'''\nentry = '{entry}'\ndepth = 2")))?
            .run(&mut Observer::default())?;
        Ok(drawing
            .segments
            .iter()
            .map(|segment| [segment.to.x, segment.to.y].map(|part| (part * 10.0).round() as i32))
            .collect())
    }

    #[test]
    fn entries_run_by_fractints_rules_and_a_broken_one_spoils_no_other() {
        assert_eq!(
            entries(FILE).iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>(),
            ["Broken", "Turns", "Rules"]
        );
        assert_eq!(ends("turns").unwrap(), [[10, 0], [2, -6], [-6, 0], [-10, 3]]);
        assert_eq!(ends("Rules").unwrap(), [[10, 0], [20, 0], [20, 20]]);
        assert_eq!(
            ends("Broken").unwrap_err().message(),
            "entry `Broken`: it needs an `Angle` and an `Axiom`"
        );
    }
}
