//! Reading and changing single settings of a recipe's steps, as the garden's keys do.
//!
//! Every change is one that `--set` can make too, so that the app can show the command for its result.

use std::sync::Arc;

use serde_json::Value as Json;

use super::load::load_steps;
pub use super::step::StepSetting;
use super::steps::KINDS;
use super::{Recipe, given_model, parts, substitute};
use crate::base::document::{Node, Value};
use crate::base::error::{Error, Result, Source};

/// Where a setting is kept in a recipe's document. The key need not be written there yet.
#[derive(Clone, Copy)]
struct SettingPlace<'a> {
    /// Among the steps as they are written.
    step_index: usize,
    step_name: &'a str,
    key: &'a str,
}

impl SettingPlace<'_> {
    /// As in `--set turtle.angle=60`.
    fn name(self) -> String {
        format!("{}.{}", self.step_name, self.key)
    }
}

impl Recipe {
    /// Whether one of its steps has `setting`, be it written or left at its default.
    pub(crate) fn has_setting(&self, setting: StepSetting) -> bool {
        let mut kinds = KINDS.iter().filter(|kind| kind.key_of(setting).is_some());
        kinds.any(|kind| self.step_names().any(|name| name == kind.name))
    }

    /// The key and the value of `setting`, if it is written. Parameters are filled in.
    pub(crate) fn step_setting(&self, setting: StepSetting) -> Option<(&'static str, Node)> {
        let place = self.locate(setting)?;
        Some((place.key, self.value_at(place)?))
    }

    /// A copy with `setting` changed. Where its key is just a parameter, it is that which changes.
    pub(crate) fn with_step_setting(&self, setting: StepSetting, value: Value) -> Result<Self> {
        let place = self.locate(setting).ok_or_else(|| Error::input("no step has that setting"))?;
        let text = match value {
            Value::Integer(integer) => integer.to_string(),
            Value::Float(float) => float.to_string(),
            Value::Text(text) => text,
            _ => return Err(Error::input("a setting is a number or text")),
        };
        let mut edited = self.clone();
        let param_name = self.written_at(place).and_then(|node| node.text().ok()?.strip_prefix('$'));
        match param_name.filter(|name| self.params.iter().any(|param| param.name() == *name)) {
            Some(name) => edited.set(name, &text)?,
            None => edited.write_setting(setting, place, &text)?,
        }
        Ok(edited)
    }

    /// Applies the `--set` options. Each names a parameter, or a step's setting as in `turtle.angle`.
    pub(crate) fn apply_settings(&mut self, settings: &[(String, String)]) -> Result<()> {
        let (of_steps, params): (Vec<_>, Vec<_>) = settings.iter().partition(|(name, _)| name.contains('.'));
        self.set_all(params.iter().map(|(name, value)| (name.as_str(), value.as_str())))?;
        for (name, value) in of_steps {
            let known = self.settings();
            let Some(&(_, setting, place)) = known.iter().find(|(known, ..)| known == name) else {
                return Err(Error::unknown("setting", name, known.iter().map(|(known, ..)| known.as_str())));
            };
            self.write_setting(setting, place, value)?;
        }
        Ok(())
    }

    /// As [`Self::to_toml`], with the parameters' present values as their defaults.
    pub(crate) fn to_toml_as_set(&self) -> String {
        if self.params.iter().all(|param| param.changed().is_none()) {
            return self.to_toml();
        }
        let mut document = self.document.to_json();
        self.write_params_as_defaults(&mut document);
        Self { source: self.source_of(document), ..self.clone() }.to_toml()
    }

    /// The built-in recipe with parameters set, if `text` is no more than that. Otherwise a new recipe.
    pub(crate) fn from_toml_or_builtin(file_name: &str, text: &str) -> Result<Self> {
        let own = Self::from_toml(file_name, text)?;
        let written = Node::from_toml(&Source::new(file_name, text))?;
        let only_sets = written.allow_keys(&["format", "about", "from", "params"]).is_ok();
        let Some(base) = written.get("from").filter(|_| only_sets) else { return Ok(own) };
        let mut builtin = Self::builtin(base.text()?)?;
        let values: Vec<_> = own.params.iter().map(|param| (param.name(), param.value())).collect();
        let is_set = builtin.set_all(values.iter().map(|(name, value)| (*name, value.as_str()))).is_ok();
        Ok(if is_set { builtin } else { own })
    }

    /// The settings of its steps, each after its name on the command line.
    fn settings(&self) -> Vec<(String, StepSetting, SettingPlace<'static>)> {
        let mut settings = Vec::new();
        for kind in KINDS {
            for &(setting, key) in kind.settings {
                settings
                    .extend(self.place_in_first(kind.name, key).map(|place| (place.name(), setting, place)));
            }
        }
        settings
    }

    /// Where several kinds of step have the setting, this prefers one in which it is written.
    fn locate(&self, setting: StepSetting) -> Option<SettingPlace<'static>> {
        let places: Vec<_> =
            KINDS.iter().filter_map(|kind| self.place_in_first(kind.name, kind.key_of(setting)?)).collect();
        let written = places.iter().find(|place| self.written_at(**place).is_some());
        written.or(places.first()).copied()
    }

    /// The place of `key` in the first step that has this `use` name.
    fn place_in_first<'a>(&self, step_name: &'a str, key: &'a str) -> Option<SettingPlace<'a>> {
        let steps = parts::written_steps(&self.document);
        let step_index = steps.iter().position(|step| use_name(step) == Some(step_name))?;
        Some(SettingPlace { step_index, step_name, key })
    }

    fn written_at(&self, place: SettingPlace<'_>) -> Option<&Node> {
        parts::written_steps(&self.document).get(place.step_index)?.get(place.key)
    }

    fn value_at(&self, place: SettingPlace<'_>) -> Option<Node> {
        let mut node = self.written_at(place)?.clone();
        substitute::fill_params(&mut node, &self.params).ok()?;
        Some(node)
    }

    /// Edits the document as JSON, writes that as TOML, and loads its steps anew.
    fn write_setting(&mut self, setting: StepSetting, place: SettingPlace<'_>, text: &str) -> Result<()> {
        let mut document = self.document.to_json();
        let pointer = if document["step"].is_array() {
            format!("/step/{}", place.step_index)
        } else {
            "/step".to_owned()
        };
        if let Some(Json::Object(step)) = document.pointer_mut(&pointer) {
            step.insert(place.key.to_owned(), written_value(setting, text));
        }
        let source = self.source_of(document);
        let document = Node::from_toml(&source)?;
        self.steps = load_steps(&document, &self.params, given_model(self.imported_graph.as_deref()))?.into();
        self.document = Arc::new(document);
        self.source = source;
        self.edits.insert(place.name(), text.to_owned());
        Ok(())
    }

    fn source_of(&self, document: Json) -> Arc<Source> {
        Source::new(&self.source.name, &Node::from_value(document, &self.document.span).to_toml())
    }

    fn write_params_as_defaults(&self, document: &mut Json) {
        for param in &self.params {
            let Some(value) = param.changed() else { continue };
            let Some(written) = document.pointer_mut(&format!("/params/{}", param.name())) else { continue };
            match written.get_mut("default") {
                Some(default) => *default = value,
                None => *written = value,
            }
        }
    }
}

/// `text` as a recipe has it. A setting that is no number is left as text, which may be a formula.
fn written_value(setting: StepSetting, text: &str) -> Json {
    let float = text.parse().ok().filter(|float: &f64| float.is_finite());
    let number = match setting {
        StepSetting::Depth => text.parse::<i64>().ok().map(Json::from),
        StepSetting::Angle => float.map(Json::from),
        _ => None,
    };
    number.unwrap_or_else(|| text.into())
}

fn use_name(step: &Node) -> Option<&str> {
    step.get("use")?.text().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIGURE: &str = "format = 1
        params.depth = { default = 2 }
        step = [{ use = 'lsystem', axiom = 'F', rules = 'F -> F+F', depth = '$depth' }, { use = 'turtle' }]";

    fn number(recipe: &Recipe, setting: StepSetting) -> Option<f64> {
        let (_key, node) = recipe.step_setting(setting)?;
        node.number(0.0..=360.0).ok()
    }

    #[test]
    fn a_setting_that_is_a_parameter_stays_one() {
        let recipe = Recipe::from_toml("figure.toml", FIGURE).unwrap();
        assert_eq!(number(&recipe, StepSetting::Depth), Some(2.0));
        let deeper = recipe.with_step_setting(StepSetting::Depth, Value::Integer(3)).unwrap();
        assert_eq!(number(&deeper, StepSetting::Depth), Some(3.0));
        assert_eq!(deeper.params()[0].value(), "3");
    }

    #[test]
    fn a_setting_at_its_default_can_be_written_and_parameters_keep_their_values() {
        let mut recipe = Recipe::from_toml("figure.toml", FIGURE).unwrap();
        recipe.set("depth", "4").unwrap();
        assert!(recipe.has_setting(StepSetting::Angle));
        assert_eq!(number(&recipe, StepSetting::Angle), None);
        let turned = recipe.with_step_setting(StepSetting::Angle, Value::Float(45.0)).unwrap();
        assert_eq!(number(&turned, StepSetting::Angle), Some(45.0));
        assert_eq!(number(&turned, StepSetting::Depth), Some(4.0));
    }

    #[test]
    fn each_step_has_its_own_settings_and_keys() {
        let recipe = Recipe::builtin("terrain").unwrap();
        assert_eq!(recipe.step_setting(StepSetting::Depth).unwrap().0, "detail");
        assert!(!recipe.has_setting(StepSetting::Entry));
        assert!(recipe.with_step_setting(StepSetting::Angle, Value::Float(45.0)).is_err());
    }
}
