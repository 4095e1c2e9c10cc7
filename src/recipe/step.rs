//! What a step is. The steps themselves are in `steps/`.
//!
//! Nothing outside a step's own file tests its name. What other code needs to know of a step is a method
//! of [`Step`] or a constant of [`StepDefinition`].

use std::fmt::Debug;

use super::model::Model;
use super::work::Work;
use crate::base::document::Node;
use crate::base::error::Result;

/// The keys that every step takes.
pub const COMMON_KEYS: &[&str] = &["use", "include", "when", "retry"];

/// One stage of a recipe: it reads some models and makes one.
pub trait Step: Debug + Send + Sync {
    /// The models that earlier steps must have made. This is checked when the recipe is loaded.
    fn needs(&self) -> Vec<Model>;

    /// The model that it makes or changes.
    fn yields(&self) -> Model;

    /// Does the step's work, and leaves the result in `work.models`.
    fn run(&self, work: &mut Work<'_, '_>) -> Result<()>;

    /// Tells a step that can work on either kind of grid which of them is the latest. It is called once,
    /// before `needs` and `yields`.
    fn set_surface(&mut self, _surface: Surface) -> Result<()> {
        Ok(())
    }

    /// The rules to watch for never firing. Those under `rules` in an included part are left out, since a
    /// recipe may well need only some of a part.
    ///
    /// `written` is the step as it stands in the recipe; `expanded` has its parts and parameters filled in.
    #[cfg(feature = "app")]
    fn own_rules(&self, written: &Node, _expanded: &Node) -> Vec<OwnRule> {
        let rules = written.table("rules").unwrap_or_default();
        rules.iter().map(|rule| OwnRule { name: rule.key.clone(), span: rule.key_span.clone() }).collect()
    }

    /// Whether it changes where things stand in a dungeon, and so is rerolled with the layout.
    fn is_part_of_layout(&self) -> bool {
        false
    }

    /// What errors call it, in place of its number and name.
    fn title(&self) -> Option<&'static str> {
        None
    }

    /// Whether it lets through levels that are not playable.
    #[cfg(feature = "app")]
    fn is_lenient(&self) -> bool {
        false
    }

    /// Whether every run is a long search, so that lint should try few seeds.
    #[cfg(feature = "app")]
    fn is_slow(&self) -> bool {
        false
    }

    /// Whether it yields a string of a grammar's symbols, in which one in capitals is left unexpanded.
    #[cfg(feature = "app")]
    fn yields_grammar_symbols(&self) -> bool {
        false
    }

    /// Whether it makes a room for each symbol of the mission, by its `rules` and `tasks` tables.
    #[cfg(feature = "app")]
    fn makes_rooms_from_symbols(&self) -> bool {
        false
    }

    /// Whether its result, written as TOML, is itself a recipe.
    #[cfg(feature = "app")]
    fn is_exported_as_recipe(&self) -> bool {
        false
    }

    /// The attributes of the mission that its rules set and test.
    #[cfg(feature = "app")]
    fn attribute_uses(&self) -> Vec<crate::grammar::graph::words::AttributeUse<'_>> {
        Vec::new()
    }
}

/// How a step is written in a recipe. It is apart from [`Step`] since `dyn Step` cannot have constants.
pub trait StepDefinition: Step + Sized + 'static {
    /// The value of `use` that selects it.
    const NAME: &str;
    /// The keys that it takes.
    const KEYS: &[&str];
    /// More keys, for a step that joins two readers.
    const EXTRA_KEYS: &[&str] = &[];
    /// The settings that the app can change, each with its key.
    #[cfg(feature = "app")]
    const SETTINGS: &[(StepSetting, &str)] = &[];

    /// Reads the step's table, which is known to have no other keys.
    fn read(node: &Node) -> Result<Self>;
}

/// The kind of grid that a step paints on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surface {
    /// A plain tile grid.
    Tiles,
    /// The map of a dungeon that is not yet proven.
    Draft,
}

/// Something about a figure that the app can show and change, whichever step holds it.
#[cfg(feature = "app")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepSetting {
    /// How many times the figure is rewritten or subdivided.
    Depth,
    /// How far a turtle turns, in degrees.
    Angle,
    /// The string that an L-system starts from.
    Axiom,
    /// The rules of an L-system.
    Rules,
    /// Which entry of a Fractint file is drawn.
    Entry,
}

/// A rule's name, and where it is written.
#[cfg(feature = "app")]
#[derive(Debug)]
pub struct OwnRule {
    pub name: String,
    pub span: crate::base::error::Span,
}

/// A [`StepDefinition`] as a value, so that all of them fit in one table.
pub struct StepKind {
    pub name: &'static str,
    #[cfg(feature = "app")]
    pub settings: &'static [(StepSetting, &'static str)],
    keys: &'static [&'static str],
    extra_keys: &'static [&'static str],
    reader: fn(&Node) -> Result<Box<dyn Step>>,
}

impl StepKind {
    pub const fn of<S: StepDefinition>() -> Self {
        Self {
            name: S::NAME,
            #[cfg(feature = "app")]
            settings: S::SETTINGS,
            keys: S::KEYS,
            extra_keys: S::EXTRA_KEYS,
            reader: |node| Ok(Box::new(S::read(node)?)),
        }
    }

    /// The keys that it takes beyond those of every step.
    pub fn own_keys(&self) -> Vec<&'static str> {
        [self.keys, self.extra_keys].concat()
    }

    /// The key under which it keeps `setting`, if it has that setting.
    #[cfg(feature = "app")]
    pub fn key_of(&self, setting: StepSetting) -> Option<&'static str> {
        self.settings.iter().find(|(known, _)| *known == setting).map(|(_, key)| *key)
    }

    /// Reads a step of this kind, and refuses unknown keys.
    pub fn read(&self, node: &Node) -> Result<Box<dyn Step>> {
        let mut keys = self.own_keys();
        keys.extend(COMMON_KEYS);
        node.allow_keys(&keys)?;
        (self.reader)(node)
    }
}
